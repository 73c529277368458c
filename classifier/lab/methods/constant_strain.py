"""Works through consolidation at a constant strain rate, JIS A 1227.

Each reading gives p and e, each step from the one before gives mv, cv and k, and the curve Cc and pc.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from classifier.fields.field import Field
from classifier.lab.consolidation import oedometer
from classifier.lab.consolidation.audit import audit_curve
from classifier.lab.consolidation.compression_curve import CHOICES, Consolidation, add_cc_and_pc
from classifier.lab.consolidation.oedometer import (
    CV,
    MINUTES_A_DAY,
    MV,
    E,
    K,
    P,
    RingSpecimen,
    check_height,
    check_time,
    permeability,
    permeability_line,
    specimen_of,
)
from classifier.lab.lab_test import (
    Cells,
    LabTest,
    Method,
    Row,
    TemplateSheet,
    WorkedLine,
    at_figures,
    at_places,
)
from classifier.lab.readings import (
    COMPRESSION,
    FORCE,
    MINUTES,
    optional_number,
    refusal,
    required_number,
)
from classifier.sample import Reading
from classifier.text import Text

# The base pressure is negative while the specimen is unloaded.
BASE_PRESSURE = Field(
    "base_pressure", Text("base pore pressure", "底面間隙水圧"), unit="kN/m²", sign="any",
    words="底面の間隙水圧",
)  # fmt: skip

# In log cycles. A chord between closer readings shows a logger's noise, and not the soil.
_CLOSEST_POINTS = 0.1
_GAUGE_PLAY = 1.0  # kN/m² by which the base pressure may seem to pass the total stress
_MOST_WORKED = 15
_MEASURED = (FORCE, COMPRESSION, BASE_PRESSURE)


class StrainPoint(NamedTuple):
    minutes: float | None
    force: float
    stress: float
    base_pressure: float
    height: float
    e: float

    @property
    def p(self) -> float:
        return max(self.stress - 2 * self.base_pressure / 3, 0.0)


class StrainStep(NamedTuple):
    """A step runs from one reading to the next. The first reading is its own `before`."""

    before: StrainPoint
    after: StrainPoint

    @property
    def increase(self) -> float:
        return self.after.stress - self.before.stress

    @property
    def settlement(self) -> float:
        return self.before.height - self.after.height

    @property
    def mean_height(self) -> float:
        return (self.before.height + self.after.height) / 2

    @property
    def mean_base_pressure(self) -> float:
        return (self.before.base_pressure + self.after.base_pressure) / 2

    @property
    def minutes(self) -> float:
        start, end = self.before.minutes, self.after.minutes
        return 0.0 if start is None or end is None else end - start

    @property
    def mv(self) -> float | None:
        return self.settlement / self.mean_height / self.increase if self.increase else None

    @property
    def cv(self) -> float | None:
        if min(self.increase, self.mean_base_pressure, self.minutes) <= 0:
            return None
        drained = self.increase * self.mean_height**2 / (2 * self.mean_base_pressure)
        return MINUTES_A_DAY * drained / self.minutes


@dataclass(kw_only=True)
class ConstantStrain(Consolidation):
    steps: list[StrainStep]


def reduce(readings: list[Reading], cells: Cells) -> ConstantStrain:
    specimen = specimen_of(readings, cells)
    points = list(_points(readings, specimen))
    steps = list(map(StrainStep, points[:1] + points, points))
    # A logger's thousands of readings are all worked alike, so a few stand for them.
    worked = steps[:: len(steps) // (_MOST_WORKED + 1) + 1]
    words = Text("constant rate of strain", "定ひずみ速度載荷")
    reduction = ConstantStrain(
        methods=[Method("loading", "constant_strain", words)],
        columns=(P, E, MV, CV, K),
        rows=[_row(step) for step in steps],
        working=[*specimen.working, *(line for s in worked for line in _working(s, specimen))],
        points=[(each.p, each.e) for each in points],
        steps=steps,
    )
    add_cc_and_pc(reduction, cells, _CLOSEST_POINTS)
    return reduction


def _points(readings: Sequence[Reading], specimen: RingSpecimen) -> Iterator[StrainPoint]:
    measured = [row for row in readings if any(each.name in row.cells for each in _MEASURED)]
    latest = 0.0
    for row in measured or readings:
        force = float(required_number(row, FORCE))
        height = specimen.height - float(required_number(row, COMPRESSION))
        check_height(specimen, height, row, COMPRESSION)
        stress = 10 * force / specimen.area
        minutes = None
        if optional_number(row, MINUTES) is not None:
            minutes = float(required_number(row, MINUTES))
            check_time(row, minutes, latest)
            latest = minutes
        base = _base_pressure(row, stress)
        yield StrainPoint(minutes, force, stress, base, height, specimen.void_ratio(height))


def _base_pressure(row: Reading, stress: float) -> float:
    pressure = required_number(row, BASE_PRESSURE)
    if pressure > stress + _GAUGE_PLAY:
        why = Text(
            f"it is above the axial stress, {stress:.4g} kN/m². Take the back pressure off it",
            f"軸応力 {stress:.4g} kN/m² を超えています。背圧を差し引いた値にしてください",
        )
        raise refusal(row, BASE_PRESSURE, why)
    return float(pressure)


def _row(step: StrainStep) -> Row:
    mv, cv = step.mv, step.cv
    k = permeability(cv, mv)
    return {
        "p": at_places(step.after.p, 1),
        "e": at_places(step.after.e, 3),
        "mv": None if mv is None else at_figures(mv, 3),
        "cv": None if cv is None else at_figures(cv, 4),
        "k": None if k is None else at_figures(k, 3),
    }


def _working(step: StrainStep, specimen: RingSpecimen) -> Iterator[WorkedLine]:
    point, mv, cv = step.after, step.mv, step.cv
    if not point.force:
        return
    of, mean = f" (P = {point.force:g})", f"{step.mean_height:.4f}"
    stresses = f"10×{point.force:g}/{specimen.area:.2f} − 2×{point.base_pressure:g}/3"
    yield WorkedLine(f"p{of}", f"10 P/A − 2u/3 = {stresses}", f"{at_places(point.p, 1)} kN/m²")
    voids = f"H/Hs − 1 = {point.height:.4f}/{specimen.solid_height:.4f} − 1"
    yield WorkedLine(f"e{of}", voids, str(at_places(point.e, 3)))
    if mv is not None:
        formula = f"(ΔH/Hm)/Δσ = ({step.settlement:.4g}/{mean})/{step.increase:.4g}"
        yield WorkedLine(f"mv{of}", formula, f"{mv:.2e} m²/kN")
    if cv is not None:
        below = f"2×{step.mean_base_pressure:.4g}×{step.minutes:.4g}"
        formula = f"1440 Δσ Hm²/(2 um Δt) = 1440×{step.increase:.4g}×{mean}²/({below})"
        yield WorkedLine(f"cv{of}", formula, f"{at_figures(cv, 4)} cm²/d")
    if cv and mv and (k := permeability(cv, mv)):
        yield permeability_line(f"k{of}", cv, mv, k)


_TEMPLATE = TemplateSheet(
    "定ひずみ速度圧密",
    "id specimen_height specimen_diameter dry_mass rho_s minutes axial_force compression "
    "base_pressure",
    (
        "例-4 2 6 60 2.68 0 0 0 0",
        "例-4 _ _ _ _ 10 33.5 0.010 2.8",
        "例-4 _ _ _ _ 15 50.3 0.015 4.2",
        "例-4 _ _ _ _ 21 73.7 0.021 6.1",
        "例-4 _ _ _ _ 27 109.2 0.027 8.4",
        "例-4 _ _ _ _ 35 158.9 0.035 9.3",
        "例-4 _ _ _ _ 50 227.0 0.050 7.9",
        "例-4 _ _ _ _ 81 325.5 0.081 7.7",
        "例-4 _ _ _ _ 129 471.5 0.129 10.1",
        "例-4 _ _ _ _ 194 709.2 0.194 16.2",
        "例-4 _ _ _ _ 262 1066.5 0.262 25.8",
        "例-4 _ _ _ _ 331 1599.8 0.331 38.7",
        "例-4 _ _ _ _ 399 2365.8 0.399 55.1",
        "例-4 _ _ _ _ 468 3538.5 0.468 77.2",
    ),
)
CONSTANT_STRAIN = LabTest(
    name="constant_strain",
    shown_as="consolidation",
    title=oedometer.TITLE,
    required=_MEASURED,
    optional=(MINUTES, *oedometer.RING),
    choices=CHOICES,
    gives=oedometer.RESULTS,
    reduce=reduce,
    audit=audit_curve,
    template=_TEMPLATE,
    is_logged=True,
)
