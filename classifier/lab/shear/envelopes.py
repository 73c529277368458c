"""Fits c and φ to Mohr circles at failure, in the four ways that laboratories use."""

import math
from collections.abc import Callable, Sequence
from statistics import StatisticsError, fmean, linear_regression
from typing import NamedTuple

from classifier.lab.lab_test import WorkedLine, at_places
from classifier.text import Text


class MohrCircle(NamedTuple):
    """`lateral` is σr, total or effective, and `strength` is q = σa − σr."""

    lateral: float
    strength: float

    @property
    def radius(self) -> float:
        return self.strength / 2

    @property
    def centre(self) -> float:
        return self.lateral + self.radius


class Envelope(NamedTuple):
    fit: str
    c: float
    phi: float
    """The angle is in degrees."""


def _least_squares(xs: list[float], ys: list[float]) -> tuple[float, float] | None:
    """Return the slope and the intercept."""
    try:
        slope, intercept = linear_regression(xs, ys)
    except StatisticsError:
        return None
    return slope, intercept


def _circles(circles: Sequence[MohrCircle]) -> Envelope | None:
    line = _least_squares([each.centre for each in circles], [each.radius for each in circles])
    if line is None or abs(line[0]) >= 1 or len({each.lateral for each in circles}) < 2:
        return None
    phi = math.asin(line[0])
    return Envelope("circles", line[1] / math.cos(phi), math.degrees(phi))


def _level(circles: Sequence[MohrCircle]) -> Envelope:
    return Envelope("level", fmean(each.radius for each in circles), 0.0)


def _origin(circles: Sequence[MohrCircle]) -> Envelope | None:
    products = sum(each.centre * each.radius for each in circles)
    squares = sum(each.centre**2 for each in circles)
    if not 0 < products < squares:
        return None
    return Envelope("origin", 0.0, math.degrees(math.asin(products / squares)))


def _strength(circles: Sequence[MohrCircle]) -> Envelope | None:
    pressures = [each.lateral for each in circles]
    line = _least_squares(pressures, [math.sqrt(2) / 3 * each.strength for each in circles])
    if line is None or len(set(pressures)) < 2:
        return None
    return Envelope("strength", line[1], math.degrees(math.atan(line[0])))


FITS: dict[str, Callable[[Sequence[MohrCircle]], Envelope | None]] = {
    "circles": _circles,
    "level": _level,
    "origin": _origin,
    "strength": _strength,
}
"""Each fit takes one circle or more, and gives None if they allow no such line."""


def envelope_working(
    envelope: Envelope, circles: Sequence[MohrCircle], prime: str
) -> list[WorkedLine]:
    """Return the working of a fit. `prime` is ′ for effective stress, and else empty."""
    c, phi = f"{at_places(envelope.c, 1)} kN/m²", f"{at_places(envelope.phi, 1)}°"
    angle = math.radians(envelope.phi)
    if envelope.fit == "level":
        terms = " + ".join(f"{each.radius:.1f}" for each in circles)
        return [
            WorkedLine("φ", Text("taken as 0", "0 とする"), phi),
            WorkedLine("c", f"Σ(q/2)/n = ({terms})/{len(circles)}", c),
        ]
    if envelope.fit == "strength":
        points = [(each.lateral, math.sqrt(2) / 3 * each.strength) for each in circles]
        slope, intercept, axes = math.tan(angle), envelope.c, "(σc, √2 q/3)"
        of_phi, of_c = f"tan⁻¹ m = tan⁻¹ {slope:.4f}", "a"
    else:
        points = [(each.centre, each.radius) for each in circles]
        slope, intercept = math.sin(angle), envelope.c * math.cos(angle)
        axes = f"(σr{prime} + q/2, q/2)"
        of_phi = f"sin⁻¹ m = sin⁻¹ {slope:.4f}"
        of_c = f"a/cos φ{prime} = {intercept:.2f}/cos {phi}"
    listed = axes + " = " + " ".join(f"({x:.1f}, {y:.1f})" for x, y in points)
    name = Text("least squares", "最小二乗法")
    if envelope.fit == "origin":
        name, of_c = Text("line from 0", "原点を通る直線"), Text("taken as 0", "0 とする")
    return [
        WorkedLine(name, listed, f"m = {slope:.4f}, a = {intercept:.2f}"),
        WorkedLine(f"φ{prime}", of_phi, phi),
        WorkedLine(f"c{prime}", of_c, c),
    ]
