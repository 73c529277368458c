"""Describes the specimen in its ring, for both consolidation tests."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from classifier.cells import number_in
from classifier.fields.field import Field
from classifier.fields.table import SAMPLE_FIELDS
from classifier.lab.lab_test import Cells, WorkedLine, at_figures
from classifier.lab.readings import (
    DIAMETER,
    DRY_MASS,
    HEIGHT,
    MINUTES,
    RHO_S,
    fill_in,
    refusal,
    required_number,
)
from classifier.sample import Reading
from classifier.text import Text

MINUTES_A_DAY = 1440
TITLE = Text("consolidation", "圧密試験")
RESULTS = SAMPLE_FIELDS["compression_index"], SAMPLE_FIELDS["pc"]
RING = HEIGHT, DIAMETER, DRY_MASS, RHO_S
# The rows of both tests have these columns.
P, E = Field("p", Text("p"), unit="kN/m²"), SAMPLE_FIELDS["e"]
MV, CV, K = Field("mv"), Field("cv"), Field("k", Text("permeability", "透水係数"), "k", "m/s")


class RingSpecimen(NamedTuple):
    """The lengths are in cm."""

    area: float
    height: float
    solid_height: float
    working: list[WorkedLine]

    def void_ratio(self, height: float) -> float:
        return height / self.solid_height - 1


def specimen_of(readings: Sequence[Reading], cells: Cells) -> RingSpecimen:
    """Return the specimen. Where the readings lack ρs, the sample's serves, or else a sheet's Hs."""
    first = fill_in(readings, *RING)[0]
    if RHO_S.name not in first.cells and number_in(cells.get(RHO_S.name)):
        first = first._replace(cells={**first.cells, RHO_S.name: cells[RHO_S.name]})
    height, diameter = (
        float(required_number(first, HEIGHT)),
        float(required_number(first, DIAMETER)),
    )
    area = math.pi * diameter**2 / 4
    recorded = number_in(first.cells.get("solid_height"))
    if RHO_S.name not in first.cells and recorded and 0 < recorded < height:
        solids = float(recorded)
        formula: str = Text("as recorded, for want of ρs", "ρs がないため記録値を使用")
    else:
        mass, density = required_number(first, DRY_MASS), required_number(first, RHO_S)
        solids = float(mass) / (float(density) * area)
        formula = f"ms/(ρs A) = {mass}/({density}×{area:.2f})"
    if solids >= height:
        why = Text(
            f"the solids alone would be {solids:.4g} cm high, in a specimen of {height:g} cm. "
            "Check the mass, the particle density and the size",
            f"実質高さが {solids:.4g} cm となり、供試体の高さ {height:g} cm 以上です。"
            "質量、土粒子密度、寸法を確認してください",
        )
        raise refusal(first, DRY_MASS, why)
    working = [
        WorkedLine("A", f"π D²/4 = π×{diameter:g}²/4", f"{area:.2f} cm²"),
        WorkedLine("Hs", formula, f"{solids:.4f} cm"),
        WorkedLine("e0", f"H0/Hs − 1 = {height:g}/{solids:.4f} − 1", f"{height / solids - 1:.3f}"),
    ]
    return RingSpecimen(area, height, solids, working)


def check_height(specimen: RingSpecimen, height: float, reading: Reading, column: Field) -> None:
    if specimen.solid_height < height < 2 * specimen.height:
        return
    why = Text(
        f"the specimen would be {height:.4g} cm high, from {specimen.height:g} cm with "
        f"{specimen.solid_height:.4g} cm of solids. Check that the reading is in {column.unit}",
        f"供試体の高さが {height:.4g} cm になります（初期高さ {specimen.height:g} cm、"
        f"実質高さ {specimen.solid_height:.4g} cm）。単位が {column.unit} か確認してください",
    )
    raise refusal(reading, column, why)


def check_time(reading: Reading, minutes: float, before: float) -> None:
    if minutes < before:
        why = Text(
            f"it is earlier than the reading before, at {before:g} min",
            f"直前の測定（{before:g} 分）より前の時間です",
        )
        raise refusal(reading, MINUTES, why)


def permeability(cv: float | None, mv: float | None) -> float | None:
    """Return k in m/s, from cv in cm²/d and mv in m²/kN."""
    return cv * mv * 9.81 / 8.64e8 if cv and mv and mv > 0 else None


def permeability_line(label: str, cv: float, mv: float, k: float) -> WorkedLine:
    formula = f"cv mv γw/(8.64×10⁸) = {at_figures(cv, 4)}×{mv:.2e}×9.81/(8.64×10⁸)"
    return WorkedLine(label, formula, f"{k:.2e} m/s")
