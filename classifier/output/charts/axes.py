"""Turns values into places on the paper, and draws the grid, numbers and titles around a plot.

Every chart measures with `Scale`. `Axes` frames two scales as a rectangular chart.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from classifier.output.charts.shapes import BLACK, FAINT, Chart, Label, Point, Stroke, box

TEXT_SIZE = 2.6
_MOST_TICKS = 7


class Scale(NamedTuple):
    title: str
    low: float
    high: float
    step: float | None = None
    """Ticks are this far apart. A scale with no step is logarithmic, and ends on powers of ten."""
    is_reversed: bool = False
    start: float = 0
    length: float = 1
    """On the paper, `low` falls at `start` and `high` this far on. Up the page is negative."""

    @property
    def end(self) -> float:
        return self.start + self.length

    def lay(self, start: float, length: float) -> "Scale":
        """Return the scale laid along a stretch of paper, from the far end if it is reversed."""
        if self.is_reversed:
            start, length = start + length, -length
        return self._replace(start=start, length=length)

    def share(self, value: float) -> float:
        if self.step is None:
            return math.log10(value / self.low) / math.log10(self.high / self.low)
        return (value - self.low) / (self.high - self.low)

    def at(self, value: float | Decimal) -> float:
        return self.start + self.length * self.share(float(value))

    def nearest(self, value: float | Decimal) -> float:
        """Return the place of a value, or of the nearer end if the value is off the scale."""
        return self.at(min(max(float(value), self.low), self.high))

    def ticks(self) -> Iterator[tuple[float, str]]:
        """Yield the place and number of each tick. A log scale numbers only its powers of ten."""
        if self.step is not None:
            for index in range(int(round((self.high - self.low) / self.step, 6)) + 1):
                value = round(self.low + self.step * index, 12) + 0.0  # Adding 0.0 turns -0 into 0.
                yield self.at(value), f"{value:g}"
            return
        for power in range(round(math.log10(self.low)), round(math.log10(self.high))):
            yield self.at(10.0**power), f"{10.0**power:g}"
            yield from ((self.at(digit * 10.0**power), "") for digit in range(2, 10))
        yield self.end, f"{self.high:g}"


def round_step(span: float, most: int) -> float:
    """Return the smallest of 1, 2, 5, 10… that cuts a span into at most `most` steps."""
    power = 10.0 ** math.floor(math.log10(span / most))
    return next(power * each for each in (1, 2, 5, 10) if span / (power * each) <= most)


def linear_scale(title: str, values: Iterable[float], *, is_reversed: bool = False) -> Scale:
    """Return a scale with round ends that holds the values. Include 0 to have it start there."""
    values = list(values)
    low, high = min(values), max(values)
    step = round_step(high - low or abs(high) or 1, _MOST_TICKS)
    first = math.floor(low / step)
    return Scale(
        title, first * step, max(math.ceil(high / step), first + 1) * step, step, is_reversed
    )


def log_scale(title: str, values: Iterable[float]) -> Scale:
    powers = [math.log10(value) for value in values if value > 0]
    first = math.floor(min(powers))
    return Scale(title, 10.0**first, 10.0 ** max(math.ceil(max(powers)), first + 1))


def draw_grid(x: Scale, y: Scale, frame_width: float) -> Iterator[Stroke]:
    """Draw a faint line at each tick of two scales, and a frame around them."""
    yield from (Stroke([(at, y.start), (at, y.end)], 0.1, FAINT) for at, _ in x.ticks())
    yield from (Stroke([(x.start, at), (x.end, at)], 0.1, FAINT) for at, _ in y.ticks())
    top, bottom = sorted((y.start, y.end))
    yield Stroke(box(x.start, top, x.end, bottom), frame_width)


class Margins(NamedTuple):
    """The margins surround a plot, and hold its numbers and titles."""

    left: float = 14
    top: float = 3
    right: float = 4
    bottom: float = 11
    number_size: float = TEXT_SIZE
    title_size: float = TEXT_SIZE
    x_numbers_below: float = 2.6
    x_title_below: float = 7.5
    y_numbers_gap: float = 1
    y_title_from_edge: float = 2.5


_USUAL_MARGINS = Margins()


class Axes:
    def __init__(
        self,
        title: str,
        x: Scale,
        y: Scale,
        width: float,
        height: float,
        margins: Margins = _USUAL_MARGINS,
    ) -> None:
        """Start a chart whose plot is `width` by `height` inside the margins."""
        self.left, self.top = margins.left, margins.top
        self.right, self.bottom = self.left + width, self.top + height
        self.x, self.y = x.lay(self.left, width), y.lay(self.bottom, -height)
        self.chart = Chart(title, self.right + margins.right, self.bottom + margins.bottom)
        self.chart.add(*draw_grid(self.x, self.y, 0.35), *self._label_scales(margins))

    def at(self, x: float, y: float) -> Point:
        return self.x.at(x), self.y.at(y)

    def line(self, points: Sequence[Point], width: float = 0.25, colour: str = BLACK) -> None:
        """Draw a line through pairs of values, and cut it where it leaves the frame."""
        run: list[Point] = []
        for start, end in pairwise(self.at(*point) for point in points):
            piece = self._clip(start, end)
            if run and (piece is None or piece[0] != run[-1]):
                self.chart.add(Stroke(run, width, colour))
                run = []
            if piece:
                run += piece[1:] if run else piece
        if run:
            self.chart.add(Stroke(run, width, colour))

    def _clip(self, start: Point, end: Point) -> tuple[Point, Point] | None:
        first, last = 0.0, 1.0
        for axis, (low, high) in enumerate(((self.left, self.right), (self.top, self.bottom))):
            change = end[axis] - start[axis]
            if not change:
                if not low - 1e-9 <= start[axis] <= high + 1e-9:
                    return None
                continue
            ends = sorted(((low - start[axis]) / change, (high - start[axis]) / change))
            first, last = max(first, ends[0]), min(last, ends[1])
        if first > last:
            return None

        def along(share: float) -> Point:
            return start[0] + (end[0] - start[0]) * share, start[1] + (end[1] - start[1]) * share

        return start if first == 0 else along(first), end if last == 1 else along(last)

    def _label_scales(self, margins: Margins) -> Iterator[Label]:
        size = margins.number_size
        for x, text in self.x.ticks():
            if text:
                yield Label(x, self.bottom + margins.x_numbers_below, text, size)
        for y, text in self.y.ticks():
            if text:
                yield Label(self.left - margins.y_numbers_gap, y, text, size, "end")
        x, y = (self.left + self.right) / 2, (self.top + self.bottom) / 2
        yield Label(x, self.bottom + margins.x_title_below, self.x.title, margins.title_size)
        yield Label(margins.y_title_from_edge, y, self.y.title, margins.title_size, angle=90)
