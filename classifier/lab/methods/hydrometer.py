"""Turns hydrometer readings into the fine end of the grading curve, by JIS A 1204."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise

from classifier.cells import number_in
from classifier.fields.field import Field
from classifier.fields.table import PASSING, SAMPLE_FIELDS, SIZE
from classifier.lab import water
from classifier.lab.curve import SPLIT, field_name, point_field
from classifier.lab.grading import GRADING
from classifier.lab.lab_test import (
    Cells,
    Figures,
    LabTest,
    Method,
    Reduction,
    TemplateSheet,
    WorkedLine,
)
from classifier.lab.readings import (
    DRY_MASS,
    MINUTES,
    NOT_POSITIVE,
    RHO_S,
    TEMPERATURE,
    fill_in,
    optional_number,
    refusal,
    required_number,
)
from classifier.lab.tolerance import is_near, mismatch
from classifier.numbers import show, to_figures, to_places
from classifier.sample import Reading
from classifier.text import Message, Text, warning

SCALE = Field(
    "reading", Text("reading", "浮ひょうの読み"), "r", reserved="浮ひょうの読み|浮ひょう小数読|r"
)
EFFECTIVE_DEPTH = Field(
    "effective_depth", Text("effective depth", "有効深さ"), "L", "mm", reserved="有効深さ|有効深|L"
)
MENISCUS = Field("meniscus", Text("meniscus", "メニスカス補正値"), reserved="メニスカス補正値|Cm")
CORRECTION = Field("correction", Text("correction", "補正係数"), reserved="補正係数|F")

_ALLOWANCE = Decimal("0.5")
_ALL = Decimal(100)
_GRAVITY = 980
_CYLINDER = 1000
# The hydrometer's correction F, times 10,000, by temperature. It is linear between the points.
_CORRECTIONS = (
    *((8, -5), (12, -5), (13, 0), (16, 0), (17, 5), (19, 5), (20, 10), (22, 10)),
    *((23, 15), (24, 15), (25, 20), (26, 20), (27, 25), (28, 25), (29, 30), (31, 35)),
)

_UNSCALED = warning(
    "hydrometer_unscaled",
    "No passing_2 is known, so all of the soil is taken to pass 2 mm.",
    "2mm 通過率が不明なため、全量が 2mm を通過するものとして沈降分析を計算しました。",
)


@dataclass(kw_only=True)
class Sedimentation(Reduction):
    share: Decimal
    """This percentage of the soil passes 2 mm."""
    points: list[tuple[Reading, str, Decimal]]
    """Each reading has its point's field and its percent passing."""


def reduce(readings: list[Reading], cells: Cells) -> Sedimentation:
    share = _share_under_split(cells)
    words = Text("sedimentation by Stokes' law", "沈降分析（ストークスの法則）")
    reduction = Sedimentation(
        origin=Text("hydrometer", "沈降分析から"),
        methods=[Method("hydrometer", "stokes", words)],
        columns=(MINUTES, SCALE, TEMPERATURE, EFFECTIVE_DEPTH, SIZE, PASSING),
        messages=[_UNSCALED] if share is None else [],
        share=_ALL if share is None else share,
        points=[],
    )
    for reading in fill_in(readings, DRY_MASS, MENISCUS):
        _add_point(
            reduction, reading._replace(cells={"rho_s": cells.get("rho_s"), **reading.cells})
        )
    return reduction


def _add_point(reduction: Sedimentation, reading: Reading) -> None:
    degrees, solid = water.temperature(reading), required_number(reading, RHO_S)
    liquid, viscosity = water.density(degrees), water.viscosity(degrees)
    if solid <= liquid:
        why = Text("it must exceed that of water", "水の密度より大きいはずです")
        raise refusal(reading, RHO_S, why)
    depth, minutes, mass = (
        required_number(reading, f) for f in (EFFECTIVE_DEPTH, MINUTES, DRY_MASS)
    )
    if not minutes:
        raise refusal(reading, MINUTES, NOT_POSITIVE)
    factor = _ALL * _CYLINDER / mass * solid * liquid / (solid - liquid)
    if not reduction.rows:
        numbers = f"100×({_CYLINDER}/{mass})×{solid}×{liquid}/({solid} − {liquid})"
        formula = f"100 (V/ms) ρs ρw/(ρs − ρw) = {numbers}"
        reduction.working.append(WorkedLine(f"M({degrees} °C)", formula, show(factor, 5)))
    size = to_figures((30 * viscosity / (_GRAVITY * (solid - liquid)) * depth / minutes).sqrt(), 3)
    numbers = f"√(30×{viscosity}×{depth}/({_GRAVITY}×{show(solid - liquid, 5)}×{minutes}))"
    passing, formula = _passing(reading, factor, degrees, reduction.share)
    reduction.working += [
        WorkedLine(f"d({minutes} min)", f"√(30ηL/(g (ρs − ρw) t)) = {numbers}", f"{size:f} mm"),
        WorkedLine(f"P({size:f} mm)", formula, f"{passing} %"),
    ]
    row = minutes, _scale(reading), degrees, depth, size, passing
    reduction.rows.append({f.name: value for f, value in zip(reduction.columns, row, strict=True)})
    reduction.results.setdefault(field_name(size), passing)
    reduction.points.append((reading, field_name(size), passing))


def _passing(
    reading: Reading, factor: Decimal, degrees: Decimal, share: Decimal
) -> tuple[Decimal, str]:
    """Return the percent of the whole soil that passes, and its formula."""
    terms = (
        _scale(reading),
        optional_number(reading, MENISCUS) or Decimal(0),
        _correction(reading, degrees),
    )
    percent = factor * sum(terms)
    # The first reading of a pure clay and the last of a sand fall a little outside 0 to 100.
    if not -5 < percent < 110:
        shown = to_places(percent, 1)
        why = Text(f"it gives {shown} % passing", f"通過率が {shown}% になります")
        raise refusal(reading, SCALE, why)
    excess = " + ".join(map(show, terms)).replace("+ -", "− ")
    formula = f"M (r + Cm + F) P(2 mm)/100 = {show(factor, 5)}×({excess})×{show(share)}/100"
    if not 0 <= percent <= _ALL:
        span = f"0–{show(share)}"
        formula = Text(f"{formula}, kept within {span}", f"{formula}（{span} の範囲に収める）")
    return to_places(share * min(max(percent, Decimal(0)), _ALL) / _ALL, 1), formula


def _scale(reading: Reading) -> Decimal:
    """Return the reading as 0.0155, which people also write as 1.0155 and as 0155."""
    value = required_number(reading, SCALE, any_sign=True)
    if "." not in str(reading.cells["reading"]):
        return value.scaleb(-4)
    return value - 1 if value > Decimal("0.5") else value


def _correction(reading: Reading, degrees: Decimal) -> Decimal:
    given = optional_number(reading, CORRECTION)
    if given is not None:
        return given
    for (t0, f0), (t1, f1) in pairwise(_CORRECTIONS):
        if t0 <= degrees <= t1:
            return (f0 + (f1 - f0) * (degrees - t0) / (t1 - t0)).scaleb(-4)
    span = f"{_CORRECTIONS[0][0]}–{_CORRECTIONS[-1][0]}"
    why = Text(
        f"outside {span} °C, give F in a column headed correction",
        f"{span} ℃の範囲外では「補正係数」の列に F を入力してください",
    )
    raise refusal(reading, TEMPERATURE, why)


def _share_under_split(cells: Cells) -> Decimal | None:
    share = number_in(cells.get(field_name(SPLIT)))
    gravel = number_in(cells.get("gravel"))
    return 100 - gravel if share is None and gravel is not None else share


def audit(reduction: Sedimentation, reported: Figures) -> Iterator[Message]:
    """Check the percentage beside each reading, or else the reported point of the same size."""
    for reading, name, passing in reduction.points:
        beside = number_in(reading.cells.get("reported_passing"))
        theirs = reported.get(name) if beside is None else beside
        # Ours stops at the share that passes 2 mm, where a sheet may run a little over.
        if theirs is not None and not is_near(min(theirs, reduction.share), passing, _ALLOWANCE):
            yield mismatch(point_field(name).term, theirs, passing)


HYDROMETER = LabTest(
    name="hydrometer",
    title=Text("hydrometer", "沈降分析"),
    required=(SCALE, MINUTES),
    optional=(TEMPERATURE, EFFECTIVE_DEPTH, DRY_MASS, MENISCUS, CORRECTION),
    gives=(SAMPLE_FIELDS["fines"],),
    reduce=reduce,
    audit=audit,
    template=TemplateSheet(
        "沈降分析",
        "id minutes reading temperature effective_depth dry_mass meniscus correction",
        (
            "例-3 1 0.0290 20 118.0 80.00 0.0005 _",
            "例-3 5 0.0225 20 133.0 _ _ _",
            "例-3 30 0.0160 20 148.0 _ _ _",
            "例-3 240 0.0100 20 162.0 _ _ _",
            "例-3 1440 0.0060 20 171.0 _ _ _",
        ),
    ),
    decides_class=True,
    part_of=GRADING,
)
