"""Finds the maximum dry density and the optimum water content by compaction, JIS A 1210."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import NamedTuple

from classifier.cells import number_in, read_text
from classifier.fields.field import Field
from classifier.fields.table import SAMPLE_FIELDS
from classifier.lab import tins
from classifier.lab.compaction_curve import (
    CompactionCurve,
    DensityPoint,
    curve_through,
    zero_air_voids,
)
from classifier.lab.lab_test import (
    Cells,
    Figures,
    LabTest,
    Method,
    Reduction,
    TemplateSheet,
    WorkedLine,
    at_places,
    mean_line,
)
from classifier.lab.methods.wet_density import RHO_D, RHO_T, check_density, dry_density
from classifier.lab.readings import RHO_S, W, fill_in, refusal, required_number
from classifier.lab.tolerance import check_row, is_near, mismatch
from classifier.numbers import mean, show, to_places
from classifier.sample import Reading
from classifier.text import Message, Text, at, join_list, note, warning

FILLED_MOULD = Field(
    "filled_mould", Text("filled mould", "試料とモールドの質量"), unit="g",
    words="試料+モールド質量|mould and soil|mold and soil",
)  # fmt: skip
MOULD_MASS = Field(
    "mould_mass", Text("mould mass", "モールド質量"), unit="g", sign="not_negative",
    words="モールドの質量|mold mass",
)  # fmt: skip
MOULD_VOLUME = Field(
    "mould_volume", Text("mould volume", "モールド容量"), unit="cm³", words="モールドの容量|mold volume"
)  # fmt: skip
POINT = Field("compaction_point", Text("compaction point", "締固め測点"), words="締固め測点番号")

_SPLINE = Method(
    "curve",
    "natural_spline",
    Text("peak of a natural cubic spline", "締固め曲線（3 次スプライン）の頂点による"),
)
_USUAL_POINTS = 6
_OVERSHOOT = 0.03  # g/cm³ above the highest point, which only points too close together cause
_PAST_SATURATION = 0.02  # g/cm³ above zero air voids, which scatter does not explain
_ROW_ALLOWANCE = Decimal("0.003")
# A curve drawn by hand may differ from the spline by so much.
_PEAK_ALLOWANCES = {"rho_d_max": Decimal("0.01"), "w_opt": Decimal(1)}
_FLAT_TOP = 0.003


class CompactedPoint(NamedTuple):
    tins: list[Reading]
    w: Decimal
    rho_t: Decimal | None
    rho_d: Decimal


@dataclass(kw_only=True)
class Compaction(Reduction):
    points: list[CompactedPoint]
    curve: CompactionCurve
    rho_s: Decimal | None


def reduce(readings: list[Reading], cells: Cells) -> Compaction:
    readings = fill_in(readings, MOULD_MASS, MOULD_VOLUME)
    working: list[WorkedLine] = []
    doubts: list[Message] = []
    points = [
        _point(number, rows, _water_content(f"w ({number})", rows, working, doubts), working)
        for number, rows in enumerate(_by_point(readings), 1)
    ]
    curve = curve_through([DensityPoint(float(each.w), float(each.rho_d)) for each in points])
    rho_s = _particle_density(readings[0].cells, cells)
    results: dict[str, Decimal | str] = {}
    if peak := curve.optimum:
        rho_d_max, w_opt = at_places(peak.rho_d, 3), at_places(peak.w, 1)
        results = {"rho_d_max": rho_d_max, "w_opt": w_opt}
        level = Text(
            f"where the natural cubic spline through the {len(points)} points has dρd/dw = 0",
            f"{len(points)} 点を通る自然 3 次スプラインで dρd/dw = 0 となる含水比",
        )
        height = Text(f"the spline at w = {w_opt}", f"w = {w_opt} でのスプラインの値")
        working += [
            WorkedLine("wopt", level, f"{w_opt} %"),
            WorkedLine("ρdmax", height, f"{rho_d_max} g/cm³"),
        ]
    return Compaction(
        results=results,
        methods=[_SPLINE],
        columns=(W, RHO_T, RHO_D),
        rows=[{"w": each.w, "rho_t": each.rho_t, "rho_d": each.rho_d} for each in points],
        working=working,
        messages=[*doubts, *_curve_doubts(curve), *_saturation_doubts(points, rho_s)],
        points=points,
        curve=curve,
        rho_s=rho_s,
    )


def _by_point(readings: list[Reading]) -> list[list[Reading]]:
    """Group neighbouring rows with the same point number and weighing, as the tins of one point."""
    points: list[list[Reading]] = []
    for reading in readings:
        if points and _is_further_tin(reading, points[-1][0]):
            points[-1].append(reading)
        else:
            points.append([reading])
    return points


def _is_further_tin(reading: Reading, first: Reading) -> bool:
    number = read_text(reading.cells.get(POINT.name))
    if not number or number != read_text(first.cells.get(POINT.name)):
        return False
    return all(
        number_in(reading.cells[column.name]) == number_in(first.cells.get(column.name))
        for column in (FILLED_MOULD, RHO_T, RHO_D)
        if column.name in reading.cells
    )


def _point(
    number: int, rows: list[Reading], w: Decimal, working: list[WorkedLine]
) -> CompactedPoint:
    first = rows[0]
    if first.test == COMPACTION.name:
        rho_t = _weighed_density(f"ρt ({number})", first, working)
    elif RHO_T.name in first.cells:
        rho_t = _written_density(first, RHO_T)
    else:
        return CompactedPoint(rows, w, None, _written_density(first, RHO_D))
    rho_d, line = dry_density(f"ρd ({number})", rho_t, w)
    working.append(line)
    return CompactedPoint(rows, w, rho_t, rho_d)


def _water_content(
    label: str, rows: list[Reading], working: list[WorkedLine], doubts: list[Message]
) -> Decimal:
    contents = []
    for tin in map(tins.read_tin, rows):
        doubts += tin.doubts
        contents.append(tin.w if tin.is_written else to_places(tin.w, 1))
        if not tin.is_written:
            working.append(WorkedLine(label, tin.formula, f"{contents[-1]} %"))
    if len(contents) == 1:
        return contents[0]
    w = to_places(mean(contents), 1)
    working.append(mean_line(label, list(map(show, contents)), f"{w} %"))
    return w


def _written_density(reading: Reading, column: Field) -> Decimal:
    density = required_number(reading, column)
    grounds = Text(f"{column.name} {show(density)}", f"{column.label.ja} {show(density)}")
    return check_density(reading, density, grounds)


def _weighed_density(label: str, reading: Reading, working: list[WorkedLine]) -> Decimal:
    filled, volume = required_number(reading, FILLED_MOULD), required_number(reading, MOULD_VOLUME)
    empty = required_number(reading, MOULD_MASS)
    m2, m1, held = show(filled), show(empty), show(volume)
    if filled <= empty:
        why = Text(f"it must be above mould_mass, {m1}", f"モールド質量 {m1} より大きいはずです")
        raise refusal(reading, FILLED_MOULD, why)
    grounds = Text(
        f"filled_mould {m2}, mould_mass {m1}, mould_volume {held}",
        f"{FILLED_MOULD.label.ja} {m2}、{MOULD_MASS.label.ja} {m1}、{MOULD_VOLUME.label.ja} {held}",
    )
    rho_t = check_density(reading, (filled - empty) / volume, grounds)
    working.append(WorkedLine(label, f"(m2 − m1)/V = ({m2} − {m1})/{held}", f"{rho_t} g/cm³"))
    return rho_t


def _particle_density(*sources: Cells) -> Decimal | None:
    """Return the sheet's ρs, or else the sample's. The results do not rest on it."""
    found = (number_in(cells.get(RHO_S.name)) for cells in sources)
    return next((each for each in found if each and each > 0), None)


def _curve_doubts(curve: CompactionCurve) -> Iterator[Message]:
    if curve.optimum is None:
        yield warning(
            "no_peak",
            "The dry density is highest at an end of the curve, so there is no ρdmax or wopt. "
            "Add points on that side.",
            "乾燥密度が曲線の端で最大になるため、最大乾燥密度と最適含水比は求まりません。"
            "その側に測点を追加してください。",
        )
        return
    if len(curve.peaks) > 1:
        each = join_list(f"{peak.w:.1f} %" for peak in curve.peaks)
        yield warning(
            "two_peaks",
            f"The compaction curve has peaks at w = {each}. The wettest is used.",
            f"締固め曲線の山が複数あります（w = {each.ja}）。最も湿潤側の山を使いました。",
        )
    if (over := curve.optimum.rho_d - max(each.rho_d for each in curve.points)) > _OVERSHOOT:
        yield warning(
            "peak_above_points",
            f"The curve's peak is {over:.3f} g/cm³ above the highest point. Check it on the chart.",
            f"曲線の頂点が、最も高い測点より {over:.3f} g/cm³ 高くなっています。図で確認してください。",
        )
    if (count := len(curve.points)) < _USUAL_POINTS:
        yield note(
            "few_points",
            f"The compaction curve has {count} points, where 6 to 8 are usual.",
            f"締固め曲線の測点が {count} 点です。通常は 6～8 点とります。",
        )


def _saturation_doubts(points: list[CompactedPoint], rho_s: Decimal | None) -> Iterator[Message]:
    if rho_s is None:
        return
    for point in points:
        most = zero_air_voids(float(point.w), float(rho_s))
        if float(point.rho_d) > most + _PAST_SATURATION:
            text = Text(
                f"ρd {point.rho_d} is above zero air voids, {most:.3f} at w {show(point.w)}. "
                f"Check the masses, w and ρs {show(rho_s)}.",
                f"乾燥密度 {point.rho_d} がゼロ空気間隙曲線（含水比 {show(point.w)} で {most:.3f}）を"
                f"超えています。質量、含水比、土粒子密度 {show(rho_s)} を確認してください。",
            )
            yield Message("warning", "above_zero_air_voids", at(point.tins[0].place, text))


def audit(reduction: Compaction, reported: Figures) -> Iterator[Message]:
    for point in reduction.points:
        yield from _point_mismatches(point)
    for name, value in reduction.results.items():
        if name in reported and not _could_be_drawn(name, reported[name], reduction.curve):
            yield mismatch(SAMPLE_FIELDS[name].term, reported[name], Decimal(value))


def _point_mismatches(point: CompactedPoint) -> Iterator[Message]:
    first = point.tins[0]
    yield from check_row(W, first, point.w, tins.ALLOWANCE)
    if point.rho_t is not None:
        yield from check_row(RHO_T, first, point.rho_t, _ROW_ALLOWANCE)
        # A table that has both densities reports the dry one.
        first = first._replace(cells={"reported_rho_d": first.cells.get("rho_d"), **first.cells})
        yield from check_row(RHO_D, first, point.rho_d, _ROW_ALLOWANCE)


def _could_be_drawn(field: str, reported: Decimal, curve: CompactionCurve) -> bool:
    """Return True if the figure is near any peak or the highest point, since the peak is a judgement."""
    tops = [*curve.peaks, max(curve.points, key=lambda point: point.rho_d)]
    values = (at_places(top.w if field == "w_opt" else top.rho_d, 3) for top in tops)
    if any(is_near(reported, value, _PEAK_ALLOWANCES[field]) for value in values):
        return True
    return field == "w_opt" and _is_on_flat_top(float(reported), curve)


def _is_on_flat_top(w: float, curve: CompactionCurve) -> bool:
    assert curve.spline
    assert curve.optimum
    is_tested = curve.spline.xs[0] <= w <= curve.spline.xs[-1]
    return is_tested and abs(curve.optimum.rho_d - curve.spline.value(w)) <= _FLAT_TOP


_TEMPLATE = TemplateSheet(
    "締固め",
    "id compaction_point filled_mould mould_mass mould_volume rho_s w ma mb mc",
    (
        "例-4 1 5735 4120 1000 2.700 18.2 _ _ _",
        "例-4 2 5838 _ _ _ 21.0 _ _ _",
        "例-4 3 5931 _ _ _ 23.9 _ _ _",
        "例-4 4 5974 _ _ _ 26.8 _ _ _",
        "例-4 5 5961 _ _ _ 29.9 _ _ _",
        "例-4 6 5929 _ _ _ 33.1 _ _ _",
    ),
)
COMPACTION = LabTest(
    name="compaction",
    title=Text("compaction", "締固め試験"),
    required=(FILLED_MOULD,),
    optional=(POINT, MOULD_MASS, MOULD_VOLUME, *tins.COLUMNS),
    gives=(SAMPLE_FIELDS["rho_d_max"], SAMPLE_FIELDS["w_opt"]),
    reduce=reduce,
    audit=audit,
    template=_TEMPLATE,
)
# A table may also give each point's density in place of its masses.
COMPACTION_POINTS = replace(
    COMPACTION,
    name="compaction_points",
    shown_as=COMPACTION.name,
    required=(W, POINT),
    optional=(RHO_D, RHO_T),
    template=None,
)
