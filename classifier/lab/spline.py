"""Interpolates with a natural cubic spline, and gives its slope and curvature anywhere."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import pairwise


class NaturalSpline:
    """The spline needs two points or more, with rising `xs`. Past either end, the end piece goes on."""

    def __init__(self, xs: Sequence[float], ys: Sequence[float]) -> None:
        if len(xs) != len(ys) or len(xs) < 2 or any(a >= b for a, b in pairwise(xs)):
            raise ValueError("a spline needs two points or more, in rising order of x")
        self.xs, self.ys = list(xs), list(ys)
        self._bends = _second_derivatives(self.xs, self.ys)

    def value(self, x: float) -> float:
        offset, (a, b, c, d) = self._piece(x)
        return a + offset * (b + offset * (c + offset * d))

    def slope(self, x: float) -> float:
        offset, (_, b, c, d) = self._piece(x)
        return b + offset * (2 * c + 3 * d * offset)

    def curvature(self, x: float) -> float:
        """Return the second derivative. How sharp a bend looks also depends on the chart's scales."""
        offset, (_, _, c, d) = self._piece(x)
        return 2 * c + 6 * d * offset

    def _piece(self, x: float) -> tuple[float, tuple[float, float, float, float]]:
        """Return how far x is into its piece, and that cubic's coefficients from the constant up."""
        i = min(max(bisect_right(self.xs, x) - 1, 0), len(self.xs) - 2)
        width, left, right = self.xs[i + 1] - self.xs[i], self._bends[i], self._bends[i + 1]
        slope = (self.ys[i + 1] - self.ys[i]) / width - width * (2 * left + right) / 6
        return x - self.xs[i], (self.ys[i], slope, left / 2, (right - left) / (6 * width))


def _second_derivatives(xs: list[float], ys: list[float]) -> list[float]:
    """Solve the tridiagonal equations by elimination. Both ends are 0."""
    widths = [b - a for a, b in pairwise(xs)]
    chords = [(b - a) / width for (a, b), width in zip(pairwise(ys), widths, strict=True)]
    factors, bends = [0.0] * len(xs), [0.0] * len(xs)
    for i in range(1, len(xs) - 1):
        pivot = 2 * (widths[i - 1] + widths[i]) - widths[i - 1] * factors[i - 1]
        factors[i] = widths[i] / pivot
        bends[i] = (6 * (chords[i] - chords[i - 1]) - widths[i - 1] * bends[i - 1]) / pivot
    for i in range(len(xs) - 2, 0, -1):
        bends[i] -= factors[i] * bends[i + 1]
    return bends
