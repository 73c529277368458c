"""Lays out the depth scale of the borehole figure, and the grids that its columns draw against it."""

from collections.abc import Iterator
from decimal import Decimal

from classifier.numbers import show
from classifier.output.charts.axes import Scale, draw_grid
from classifier.output.charts.callouts import SIZE
from classifier.output.charts.shapes import Label, Stroke
from classifier.text import Lang, pick

AXIS, TOP = 8, 13
TITLES, KEYS, _NUMBERS = 2.2, 6.0, 9.6
"""The three lines of text above the columns stand this far down."""


def depth_scale(first: int, last: int, height: float) -> Scale:
    return Scale("", first, last, 1).lay(TOP, height)


def draw_depth_axis(depths: Scale, lang: Lang) -> Iterator[Stroke | Label]:
    yield Label(0.3, TITLES, pick(lang, "depth", "深さ"), SIZE, "start")
    yield Label(0.3, KEYS, "(m)", SIZE, "start")
    yield Stroke([(AXIS, depths.start), (AXIS, depths.end)], 0.35)
    for y, text in depths.ticks():
        yield Stroke([(AXIS - 1, y), (AXIS, y)])
        yield Label(AXIS - 1.5, y, text, SIZE, "end")


def draw_column(values: Scale, depths: Scale) -> Iterator[Stroke | Label]:
    """Draw a column's title, numbers and grid."""
    yield Label((values.start + values.end) / 2, TITLES, values.title, SIZE)
    yield from (Label(x, _NUMBERS, text, 1.9) for x, text in values.ticks())
    yield from draw_grid(values, depths, 0.2)


def metres(depth: Decimal) -> str:
    """Format a depth to the centimetre, unless it was given more finely."""
    return f"{depth:.2f}" if len(show(depth).partition(".")[2]) <= 2 else show(depth)
