"""Turns one specimen's forces and compressions into a stress–strain curve, and finds its peak.

Unconfined and triaxial compression share this. Strains are in %, and stresses in kN/m².
"""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from classifier.lab.readings import (
    COMPRESSION,
    FORCE,
    NEGATIVE,
    ImpossibleReading,
    refusal,
    required_number,
)
from classifier.lab.shear.specimens import SpecimenReadings
from classifier.lab.tolerance import is_near
from classifier.sample import Reading
from classifier.text import Message, Text, ja, note, warning

STRAIN_LIMIT = 15.0
STRAIN_ALLOWANCE = 0.5
_STRENGTH_ALLOWANCE = 0.03  # of the strength
_GAUGE_PLAY = 0.5  # the strain by which a displacement gauge may step back
_LOAD_DRIFT = 0.1  # the share of the largest force by which a load cell may read below zero
_UNLIKELY_STRAIN = 35.0


class LoadStep(NamedTuple):
    strain: float
    force: float
    reading: Reading


class CurvePoint(NamedTuple):
    strain: float
    stress: float


def load_steps(specimen: SpecimenReadings, height: float, doubts: list[Message]) -> list[LoadStep]:
    """Return the readings in order of rising strain."""
    steps = [
        _step(reading, height)
        for reading in specimen.readings
        if FORCE.name in reading.cells or COMPRESSION.name in reading.cells
    ]
    _check_forces(specimen, steps)
    kept: list[LoadStep] = []
    dropped = []
    for step in steps:
        reached = kept[-1].strain if kept else 0.0
        if step.strain >= reached - _GAUGE_PLAY:
            kept.append(step._replace(strain=max(step.strain, reached)))
        elif step.force > 0:  # rows of zeros only pad a sheet out
            dropped.append(step)
    if not any(step.force > 0 and step.strain <= STRAIN_LIMIT + _GAUGE_PLAY for step in kept):
        raise ImpossibleReading(
            kept[-1].reading,
            "No force was read up to 15 % of strain. Check that compression and height are in cm.",
            "ひずみ 15 % までに圧縮力の測定値がありません。圧縮量と高さが cm 単位か確認してください。",
        )
    if dropped:
        doubts.append(_falls_back(dropped))
    if kept[-1].strain > _UNLIKELY_STRAIN and not doubts:
        doubts.append(_too_far(kept[-1].strain))
    return kept


def _step(reading: Reading, height: float) -> LoadStep:
    strain = 100 * float(required_number(reading, COMPRESSION, any_sign=True)) / height
    if strain < -_GAUGE_PLAY:
        raise refusal(reading, COMPRESSION, NEGATIVE)
    if strain >= 100:
        why = Text(
            f"it must be less than the height, {height:g} cm. Check that it is in cm",
            f"供試体の高さ {height:g} cm より小さいはずです。cm 単位か確認してください",
        )
        raise refusal(reading, COMPRESSION, why)
    return LoadStep(strain, float(required_number(reading, FORCE, any_sign=True)), reading)


def _check_forces(specimen: SpecimenReadings, steps: list[LoadStep]) -> None:
    largest = max((step.force for step in steps), default=0.0)
    for step in steps:
        if step.force < -_LOAD_DRIFT * max(largest, 0):
            raise refusal(step.reading, FORCE, NEGATIVE)
    if largest <= 0:
        raise ImpossibleReading(
            specimen.first,
            f"Specimen {specimen.name} has no {FORCE.name} above 0.",
            f"供試体 {specimen.name} に 0 より大きい{FORCE.label.ja}がありません。",
        )


def _falls_back(dropped: list[LoadStep]) -> Message:
    place = dropped[0].reading.place
    return warning(
        "compression_falls_back",
        f"The compression falls back at {place}, so {len(dropped)} of the readings are not used. "
        "Check that reading and the one before it.",
        f"{ja(place)}で圧縮量が減っているため、{len(dropped)} 個の測定値を使いませんでした。"
        "この測定値と直前の測定値を確認してください。",
    )


def _too_far(strain: float) -> Message:
    return warning(
        "strain_too_large",
        f"The strain reaches {strain:.0f} %. Check that the compression is in cm.",
        f"ひずみが {strain:.0f} % に達しています。圧縮量が cm 単位か確認してください。",
    )


def stress_of(step: LoadStep, area: float) -> float:
    """Return the stress on a specimen that bulges and keeps its volume."""
    return 10 * step.force * (1 - step.strain / 100) / area


def from_origin(points: list[CurvePoint]) -> list[CurvePoint]:
    return points if points[0].strain == 0 else [CurvePoint(0.0, 0.0), *points]


def value_at(series: Sequence[tuple[float, float]], strain: float) -> float | None:
    """Interpolate between pairs of strain and value. Return None outside them."""
    for (left, low), (right, high) in pairwise(series):
        if left < strain < right:
            return low + (high - low) * (strain - left) / (right - left)
    return next((value for at, value in series if at == strain), None)


def peak_of(curve: Sequence[CurvePoint]) -> CurvePoint:
    """Return the largest stress up to 15 % of strain, that at 15 % included."""
    candidates = [point for point in curve if point.strain <= STRAIN_LIMIT]
    if (at_limit := value_at(curve, STRAIN_LIMIT)) is not None:
        candidates.append(CurvePoint(STRAIN_LIMIT, at_limit))
    return max(candidates, key=lambda point: point.stress)


def peak_doubts(curve: Sequence[CurvePoint], peak: CurvePoint) -> Iterator[Message]:
    if peak == curve[-1] and peak.strain < STRAIN_LIMIT - _GAUGE_PLAY:
        yield note(
            "peak_not_reached",
            f"The readings end at their largest stress, at {peak.strain:.2f} % of strain. "
            "The strength may be higher.",
            f"ひずみ {peak.strain:.2f} % で応力が最大のまま測定が終わっています。"
            "強さはこれより大きい可能性があります。",
        )


def is_strength(reported: Decimal, strength: float) -> bool:
    return is_near(reported, strength, strength * _STRENGTH_ALLOWANCE)


def is_at_peak(reported: Decimal, curve: Sequence[CurvePoint], peak: CurvePoint) -> bool:
    """Return True if the reported strain is near the peak's, or anywhere on a flat top."""
    if is_near(reported, peak.strain, STRAIN_ALLOWANCE):
        return True
    stress = value_at(curve, float(reported))
    return stress is not None and stress >= peak.stress * (1 - _STRENGTH_ALLOWANCE)
