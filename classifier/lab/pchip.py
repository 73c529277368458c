"""Interpolates with a cubic that never overshoots its points (PCHIP)."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import pairwise


class Pchip:
    """The curve needs two points or more, with rising `xs`. Past either end it stays level."""

    def __init__(self, xs: Sequence[float], ys: Sequence[float]) -> None:
        self.xs, self.ys = list(xs), list(ys)
        # Two grain sizes may differ by less than a float can tell.
        widths = self._widths = [max(b - a, 1e-12) for a, b in pairwise(xs)]
        chords = [(b - a) / width for (a, b), width in zip(pairwise(ys), widths, strict=True)]
        if len(chords) == 1:
            self._slopes = chords * 2
            return
        self._slopes = [
            _end_slope(widths[0], widths[1], chords[0], chords[1]),
            *map(_inner_slope, widths, widths[1:], chords, chords[1:]),
            _end_slope(widths[-1], widths[-2], chords[-1], chords[-2]),
        ]

    def value(self, x: float) -> float:
        index = min(max(bisect_right(self.xs, x) - 1, 0), len(self.xs) - 2)
        return self.on_piece(index, min(max(x, self.xs[0]), self.xs[-1]))

    def on_piece(self, index: int, x: float) -> float:
        """Return the value at x, which lies between the point at `index` and the next."""
        width = self._widths[index]
        t = (x - self.xs[index]) / width
        bend = (1 - t) * self._slopes[index] - t * self._slopes[index + 1]
        rise = self.ys[index + 1] - self.ys[index]
        return self.ys[index] + rise * t * t * (3 - 2 * t) + width * t * (1 - t) * bend


def _inner_slope(left_width: float, right_width: float, left: float, right: float) -> float:
    if left * right <= 0:
        return 0.0
    left_weight, right_weight = 2 * right_width + left_width, right_width + 2 * left_width
    return (left_weight + right_weight) / (left_weight / left + right_weight / right)


def _end_slope(near_width: float, far_width: float, near: float, far: float) -> float:
    slope = ((2 * near_width + far_width) * near - near_width * far) / (near_width + far_width)
    if slope * near <= 0:
        return 0.0
    return 3 * near if abs(slope) > 3 * abs(near) else slope
