"""Works out one triaxial specimen's size after consolidation, its curve and its stresses at failure."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from classifier.fields.field import Field
from classifier.lab.lab_test import WorkedLine, at_places
from classifier.lab.readings import (
    DIAMETER,
    HEIGHT,
    VOLUME,
    optional_float,
    optional_number,
    refusal,
    required_number,
)
from classifier.lab.shear.envelopes import MohrCircle
from classifier.lab.shear.specimens import CONFINING, SpecimenReadings, shape_doubts
from classifier.lab.shear.stress_strain import (
    CurvePoint,
    LoadStep,
    from_origin,
    load_steps,
    peak_doubts,
    peak_of,
    stress_of,
    value_at,
)
from classifier.sample import Reading
from classifier.text import Message, Text, note, warning

EXCESS_PRESSURE = Field(
    "excess_pressure", Text("excess pore pressure", "過剰間隙水圧"), "ue", "kN/m²", sign="any",
    words="間隙水圧増分|ue",
)  # fmt: skip
VOLUME_CHANGE = Field(
    "volume_change", Text("volume change", "体積変化量"), unit="cm³", sign="any", words="ΔV"
)
VOLUME_STRAIN = Field("volume_strain", Text("volume strain", "体積ひずみ"), unit="%", sign="any")
CONSOLIDATION_VOLUME = Field(
    "consolidation_volume", Text("consolidation volume", "圧密による体積変化量"), unit="cm³", words="ΔVc"
)  # fmt: skip
CONSOLIDATION_HEIGHT = Field(
    "consolidation_height", Text("consolidation height", "圧密による軸変位量"), unit="cm", words="ΔHc"
)  # fmt: skip
# Only a delivery's sheet has these.
SETUP_HEIGHT = Field("setup_height", Text("setup height", "設置・飽和過程の軸変位量"), unit="cm")
SETUP_VOLUME = Field("setup_volume", Text("setup volume", "設置・飽和過程の体積変化量"), unit="cm³")

_NO_MEASURED_HEIGHT = note(
    "height_estimated",
    "ΔHc was not measured, so the height after consolidation is H0 (1 − ΔVc/3V0).",
    "圧密による軸変位量がないため、圧密後の高さを H0 (1 − ΔVc/3V0) で求めました。",
)
_NO_PORE_PRESSURE = warning(
    "no_pore_pressure",
    "excess_pressure was not read at failure, so this specimen has no part in c_eff and phi_eff.",
    "破壊時の過剰間隙水圧がないため、この供試体は c′ と φ′ の計算に使いませんでした。",
)
_PRESSURE_PLAY = 0.1  # the share of q by which σr′ may come out below zero


class ConsolidatedSize(NamedTuple):
    height: float
    volume: float
    height_formula: str
    volume_formula: str

    @property
    def area(self) -> float:
        return self.volume / self.height


class TriaxialSpecimen(NamedTuple):
    given: SpecimenReadings
    confining: float
    size: ConsolidatedSize
    curve: list[CurvePoint]
    peak: CurvePoint
    volume_at_peak: float | None
    """Only a drained test has this ΔV."""
    excess_at_peak: float | None
    effective_path: list[MohrCircle]
    """The path has the effective stresses at each reading of the pore pressure."""
    doubts: list[Message]

    @property
    def total(self) -> MohrCircle:
        return MohrCircle(self.confining, self.peak.stress)

    @property
    def effective(self) -> MohrCircle | None:
        if self.excess_at_peak is None:
            return None
        return MohrCircle(self.confining - self.excess_at_peak, self.peak.stress)


def reduce_specimen(given: SpecimenReadings, condition: str | None) -> TriaxialSpecimen:
    confining = float(required_number(given.first, CONFINING))
    doubts: list[Message] = []
    notes: list[Message] = []
    size = _consolidated_size(given.first, doubts, notes)
    steps = load_steps(given, size.height, doubts)
    points = [CurvePoint(step.strain, stress_of(step, size.area)) for step in steps]
    volumes = [_volume_change(step, size.volume) for step in steps] if condition == "CD" else []
    if volumes:
        points = [
            CurvePoint(point.strain, point.stress / (1 - change / size.volume))
            for point, change in zip(points, volumes, strict=True)
        ]
    curve = from_origin(points)
    peak = peak_of(curve)
    doubts += [*notes, *peak_doubts(curve, peak)]
    pressures = (
        [optional_float(s.reading, EXCESS_PRESSURE) for s in steps] if condition == "CUb" else []
    )
    excess = _at_peak(points, pressures, peak)
    if pressures and excess is None:
        doubts.append(_NO_PORE_PRESSURE)
    if excess is not None and confining - excess < -_PRESSURE_PLAY * peak.stress:
        why = Text(
            f"at failure it cannot exceed sigma_c, {confining:g}. Give it less the back pressure",
            f"破壊時に圧密応力 {confining:g} を超えることはありません。背圧を引いた値にしてください",
        )
        nearest = min(steps, key=lambda step: abs(step.strain - peak.strain))
        raise refusal(nearest.reading, EXCESS_PRESSURE, why)
    path = [
        MohrCircle(confining - pressure, point.stress)
        for point, pressure in zip(points, pressures, strict=False)
        if pressure is not None
    ]
    volume = _at_peak(points, list(volumes), peak)
    return TriaxialSpecimen(given, confining, size, curve, peak, volume, excess, path, doubts)


def _at_peak(
    points: list[CurvePoint], values: list[float | None], peak: CurvePoint
) -> float | None:
    known = {
        point: value for point, value in zip(points, values, strict=False) if value is not None
    }
    if peak in known:  # coarse gauges give several readings one strain
        return known[peak]
    return value_at([(point.strain, value) for point, value in known.items()], peak.strain)


def _loss(reading: Reading, column: Field, whole: float) -> float:
    """Return the height or volume that the specimen lost. A swelling is a negative loss."""
    loss = optional_float(reading, column) or 0.0
    if abs(loss) >= whole:
        why = Text(
            f"it must be less than the whole specimen's {whole:.2f}",
            f"供試体全体の {whole:.2f} より小さいはずです",
        )
        raise refusal(reading, column, why)
    return loss


def _consolidated_size(
    first: Reading, doubts: list[Message], notes: list[Message]
) -> ConsolidatedSize:
    height = float(required_number(first, HEIGHT))
    if VOLUME.name in first.cells:
        volume = float(required_number(first, VOLUME))
    else:
        volume = math.pi * float(required_number(first, DIAMETER)) ** 2 / 4 * height
    if optional_number(first, DIAMETER) is not None:
        required_number(first, DIAMETER)  # an impossible one is refused even beside a volume
    doubts += shape_doubts(height, math.sqrt(4 * volume / height / math.pi))
    height -= _loss(first, SETUP_HEIGHT, height)
    volume -= _loss(first, SETUP_VOLUME, volume)
    drained = _loss(first, CONSOLIDATION_VOLUME, volume)
    of_volume = f"(V0 − ΔVc)/Hc = ({volume:.2f} − {drained:g})"
    if drained and optional_number(first, CONSOLIDATION_HEIGHT) is None:
        notes.append(_NO_MEASURED_HEIGHT)
        settled = height * drained / (3 * volume)
        of_height = f"H0 (1 − ΔVc/3V0) = {height:g}×(1 − {drained:g}/(3×{volume:.2f}))"
    else:
        settled = _loss(first, CONSOLIDATION_HEIGHT, height)
        of_height = f"H0 − ΔHc = {height:g} − {settled:g}"
    return ConsolidatedSize(height - settled, volume - drained, of_height, of_volume)


def _volume_change(step: LoadStep, volume: float) -> float:
    reading = step.reading
    if optional_number(reading, VOLUME_CHANGE) is None:
        if VOLUME_STRAIN.name in reading.cells:
            return volume * _loss(reading, VOLUME_STRAIN, 100) / 100
        if step.force > 0:
            required_number(reading, VOLUME_CHANGE)
    return _loss(reading, VOLUME_CHANGE, volume)


def specimen_working(specimen: TriaxialSpecimen) -> Iterator[WorkedLine]:
    name, size, (strain, strength) = f"No.{specimen.given.name}", specimen.size, specimen.peak
    yield WorkedLine(f"{name} Hc", size.height_formula, f"{size.height:.3f} cm")
    yield WorkedLine(
        f"{name} Ac", f"{size.volume_formula}/{size.height:.3f}", f"{size.area:.2f} cm²"
    )
    yield WorkedLine(
        f"{name} εf",
        f"100 ΔH/Hc = 100×{strain * size.height / 100:.3f}/{size.height:.3f}",
        f"{at_places(strain, 2)} %",
    )
    change = specimen.volume_at_peak
    force = strength * size.area * (1 - (change or 0) / size.volume) / 10 / (1 - strain / 100)
    symbols, numbers = (
        "10 P (1 − ε/100)/Ac",
        f"10×{force:.1f}×(1 − {strain:.2f}/100)/{size.area:.2f}",
    )
    if change is not None:
        symbols += "/(1 − ΔV/Vc)"
        numbers += f"/(1 {_less(change)}/{size.volume:.2f})"
    yield WorkedLine(f"{name} q", f"{symbols} = {numbers}", f"{at_places(strength, 1)} kN/m²")
    if (excess := specimen.excess_at_peak) is not None:
        yield WorkedLine(
            f"{name} σr′",
            f"σc − ue = {specimen.confining:g} {_less(excess)}",
            f"{at_places(specimen.confining - excess, 1)} kN/m²",
        )
        yield WorkedLine(
            f"{name} Af",
            f"ue/q = {excess:.2f}/{strength:.1f}",
            f"{at_places(excess / strength, 2)}",
        )


def _less(value: float) -> str:
    return f"{'+' if value < 0 else '−'} {abs(value):.2f}"
