"""Finds qu, the strain at failure and E50 by unconfined compression, JIS A 1216."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise
from statistics import fmean
from typing import NamedTuple

from classifier.cells import number_in
from classifier.fields.field import Field
from classifier.fields.table import SAMPLE_FIELDS
from classifier.lab.lab_test import (
    Cells,
    Figures,
    LabTest,
    Method,
    Reduction,
    Row,
    TemplateSheet,
    WorkedLine,
    at_figures,
    at_places,
)
from classifier.lab.readings import (
    COMPRESSION,
    DIAMETER,
    FORCE,
    HEIGHT,
    SPECIMEN,
    read_choice,
    required_number,
)
from classifier.lab.shear.specimens import (
    SPECIMEN_COLUMN,
    SpecimenReadings,
    shape_doubts,
    specimens_in,
)
from classifier.lab.shear.stress_strain import (
    STRAIN_ALLOWANCE,
    CurvePoint,
    from_origin,
    is_at_peak,
    is_strength,
    load_steps,
    peak_doubts,
    peak_of,
    stress_of,
)
from classifier.lab.tolerance import is_between, is_near, mismatch
from classifier.sample import Reading
from classifier.text import Message, Text

ORIGIN_CORRECTION = Field("origin_correction", Text("origin correction", "原点補正"))
_YES_OR_NO = {
    "yes": "true on 1 あり 有 有り する はい",
    "no": "false off 0 なし 無 無し しない いいえ",
}
_CORRECTION_WORDS = {
    "yes": Text("with the origin corrected", "原点補正あり"),
    "no": Text("with no correction of the origin", "原点補正なし"),
}
_RESULTS = _QU, _STRAIN, _E50 = tuple(
    SAMPLE_FIELDS[name] for name in ("qu", "failure_strain", "e50")
)
_COLUMNS = SPECIMEN_COLUMN, _QU, Field("strain", _STRAIN.label, _STRAIN.symbol, _STRAIN.unit), _E50
# The straight part spans at least one in so many parts of qu, so that one jumpy reading does not set it.
_STRAIGHT_PART = 5
_E50_SLACK = 1.25


class UnconfinedSpecimen(NamedTuple):
    given: SpecimenReadings
    height: float
    diameter: float
    curve: list[CurvePoint]
    """The curve's origin has been moved by `shift`."""
    shift: float
    peak: CurvePoint
    half_strain: float | None
    """ε50 is None if too few readings come before the peak."""
    doubts: list[Message]

    @property
    def e50(self) -> float | None:
        return self.peak.stress / 2 / self.half_strain / 10 if self.half_strain else None


@dataclass(kw_only=True)
class Unconfined(Reduction):
    specimens: list[UnconfinedSpecimen]


def reduce(readings: list[Reading], cells: Cells) -> Unconfined:
    correction = read_choice(cells, ORIGIN_CORRECTION, _YES_OR_NO) or "no"
    specimens = [_specimen(each, correction == "yes") for each in specimens_in(readings)]
    reduction = Unconfined(
        methods=[Method(ORIGIN_CORRECTION.name, correction, _CORRECTION_WORDS[correction])],
        columns=_COLUMNS,
        rows=[_row(each) for each in specimens],
        working=[line for each in specimens for line in _working(each)],
        messages=[each.given.about(doubt) for each in specimens for doubt in each.doubts],
        specimens=specimens,
    )
    for field, values in (
        (_QU, [each.peak.stress for each in specimens]),
        (_STRAIN, [each.peak.strain for each in specimens]),
        (_E50, [each.e50 for each in specimens if each.e50]),
    ):
        if values:
            mean = reduction.results[field.name] = _round(field, fmean(values))
        if len(values) > 1:
            terms = " + ".join(str(_round(field, value)) for value in values)
            label = Text(f"mean {field.symbol}", f"{field.symbol} の平均")
            line = WorkedLine(label, f"({terms})/{len(values)}", f"{mean} {field.unit}")
            reduction.working.append(line)
    return reduction


def _round(field: Field, value: float) -> Decimal:
    return at_figures(value, 3) if field is _E50 else at_places(value, 1 if field is _QU else 2)


def _area(diameter: float) -> float:
    return math.pi * diameter**2 / 4


def _specimen(given: SpecimenReadings, is_corrected: bool) -> UnconfinedSpecimen:
    height, diameter = (
        float(required_number(given.first, column)) for column in (HEIGHT, DIAMETER)
    )
    doubts = list(shape_doubts(height, diameter))
    steps = load_steps(given, height, doubts)
    curve = from_origin([CurvePoint(s.strain, stress_of(s, _area(diameter))) for s in steps])
    shift = 0.0
    if is_corrected:
        curve, shift = _move_origin(curve)
    peak = peak_of(curve)
    doubts += peak_doubts(curve, peak)
    half_strain = _half_strain(curve, peak)
    return UnconfinedSpecimen(given, height, diameter, curve, shift, peak, half_strain, doubts)


def _half_strain(curve: Sequence[CurvePoint], peak: CurvePoint) -> float | None:
    if not any(0 < point.strain < peak.strain for point in curve):
        return None
    return _strain_reaching(curve, peak.stress / 2)


def _strain_reaching(curve: Sequence[CurvePoint], stress: float) -> float | None:
    for low, high in pairwise(curve):
        if low.stress < stress <= high.stress:
            share = (stress - low.stress) / (high.stress - low.stress)
            return low.strain + (high.strain - low.strain) * share
    return None


def _move_origin(curve: list[CurvePoint]) -> tuple[list[CurvePoint], float]:
    """Replace a concave start by the steepest chord that starts below qu/2, and return the shift too."""
    strength = peak_of(curve).stress
    rise = strength / _STRAIGHT_PART
    chords = []
    for stress in (strength * twentieth / 20 for twentieth in range(1, 11)):
        start, end = _strain_reaching(curve, stress), _strain_reaching(curve, stress + rise)
        if start is not None and end is not None and end > start:
            chords.append((end - start, start, stress))
    if not chords:
        return curve, 0.0
    width, start, stress = min(chords)
    shift = start - stress * width / rise
    if round(shift, 2) <= 0:
        return curve, 0.0
    later = [CurvePoint(p.strain - shift, p.stress) for p in curve if p.strain > start]
    return [CurvePoint(0.0, 0.0), CurvePoint(start - shift, stress), *later], shift


def _row(specimen: UnconfinedSpecimen) -> Row:
    return {
        "specimen": specimen.given.name,
        "qu": _round(_QU, specimen.peak.stress),
        "strain": _round(_STRAIN, specimen.peak.strain),
        "e50": _round(_E50, specimen.e50) if specimen.e50 else None,
    }


def _working(specimen: UnconfinedSpecimen) -> Iterator[WorkedLine]:
    name, row, area = f"No.{specimen.given.name}", _row(specimen), _area(specimen.diameter)
    strain = specimen.peak.strain + specimen.shift
    force = specimen.peak.stress * area / 10 / (1 - strain / 100)
    yield WorkedLine(f"{name} A0", f"π D²/4 = π×{specimen.diameter:g}²/4", f"{area:.2f} cm²")
    formula = f"100 ΔH/H0 = 100×{strain * specimen.height / 100:.3f}/{specimen.height:g}"
    if specimen.shift:
        how = Text("where the straight part meets the axis", "直線部分の延長と横軸の交点")
        yield WorkedLine(f"{name} ε0", how, f"{specimen.shift:.2f} %")
        formula = f"{formula.replace(' =', ' − ε0 =')} − {specimen.shift:.2f}"
    yield WorkedLine(f"{name} εf", formula, f"{row['strain']} %")
    yield WorkedLine(
        f"{name} qu",
        f"10 P (1 − ε/100)/A0 = 10×{force:.1f}×(1 − {strain:.2f}/100)/{area:.2f}",
        f"{row['qu']} kN/m²",
    )
    if specimen.half_strain:
        yield WorkedLine(
            f"{name} E50",
            f"(qu/2)/ε50/10 = ({row['qu']}/2)/{specimen.half_strain:.3f}/10",
            f"{row['e50']} MN/m²",
        )


def audit(reduction: Unconfined, reported: Figures) -> Iterator[Message]:
    """Check a sheet one specimen at a time, and a table by its means."""
    specimens = reduction.specimens
    if not any("reported_qu" in each.given.first.cells for each in specimens):
        yield from _mismatches(reported, specimens)
        return
    for each in specimens:
        cells = each.given.first.cells
        own = {field.name: number_in(cells.get(f"reported_{field.name}")) for field in _RESULTS}
        yield from map(each.given.about, _mismatches(own, [each]))


def _mismatches(
    reported: Mapping[str, Decimal | None], specimens: list[UnconfinedSpecimen]
) -> Iterator[Message]:
    """Check the figures with the origin moved and without, since that is the operator's choice."""
    qu, strain, e50 = (reported.get(field.name) for field in _RESULTS)
    ways = [[_specimen(each.given, moved) for each in specimens] for moved in (False, True)]
    strengths = [fmean(each.peak.stress for each in way) for way in ways]
    if qu is not None and not any(is_strength(qu, strength) for strength in strengths):
        yield mismatch(_QU.term, qu, _round(_QU, fmean(s.peak.stress for s in specimens)))
        return  # the rest would only repeat it
    if strain is not None and not any(_is_failure_strain(strain, way) for way in ways):
        ours = fmean(each.peak.strain for each in specimens)
        yield mismatch(_STRAIN.term, strain, _round(_STRAIN, ours))
    if e50 is not None and all(each.e50 for way in ways for each in way):
        moduli = [fmean(each.e50 or 0 for each in way) for way in ways]
        if not is_between(e50, min(moduli) / _E50_SLACK, max(moduli) * _E50_SLACK):
            ours = fmean(each.e50 or 0 for each in specimens)
            yield mismatch(_E50.term, e50, _round(_E50, ours))


def _is_failure_strain(reported: Decimal, specimens: list[UnconfinedSpecimen]) -> bool:
    mean = fmean(each.peak.strain for each in specimens)
    return is_near(reported, mean, STRAIN_ALLOWANCE) or any(
        is_at_peak(reported, each.curve, each.peak) for each in specimens
    )


_TEMPLATE = TemplateSheet(
    "一軸圧縮",
    "id specimen_no specimen_height specimen_diameter compression axial_force",
    (
        "例-4 1 8.00 3.50 0 0",
        "例-4 _ _ _ 0.04 17.5",
        "例-4 _ _ _ 0.08 32.4",
        "例-4 _ _ _ 0.16 52.8",
        "例-4 _ _ _ 0.24 63.1",
        "例-4 _ _ _ 0.32 66.4",
        "例-4 _ _ _ 0.40 64.9",
        "例-4 _ _ _ 0.56 57.2",
        "例-4 2 8.02 3.51 0 0",
        "例-4 _ _ _ 0.04 15.8",
        "例-4 _ _ _ 0.08 29.6",
        "例-4 _ _ _ 0.16 48.7",
        "例-4 _ _ _ 0.24 58.5",
        "例-4 _ _ _ 0.36 62.9",
        "例-4 _ _ _ 0.44 61.5",
        "例-4 _ _ _ 0.60 55.0",
    ),
)
UNCONFINED = LabTest(
    name="unconfined",
    title=Text("unconfined compression", "一軸圧縮試験"),
    required=(FORCE, COMPRESSION),
    optional=(SPECIMEN, HEIGHT, DIAMETER),
    choices=(ORIGIN_CORRECTION,),
    gives=_RESULTS,
    reduce=reduce,
    audit=audit,
    template=_TEMPLATE,
    is_logged=True,
)
