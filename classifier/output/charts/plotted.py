"""Gives the charts a sample's name, numbers and link, and adds the key to the samples' markers."""

import math
from collections.abc import Sequence
from decimal import Decimal
from functools import cached_property

from classifier.classification.result import Classification
from classifier.explanation import naming
from classifier.output.charts.shapes import LEGEND, Chart, Label, Link, Stroke, marker, shorten
from classifier.text import clip


class PlottedSample:
    def __init__(self, result: Classification, number: int) -> None:
        self.result = result
        self.anchor = f"s{number}"
        self.name = clip(result.about("id") or f"#{number}", 60)

    @cached_property
    def values(self) -> dict[str, Decimal | str]:
        return self.result.values()

    def numbers(self, *names: str) -> list[float] | None:
        """Return the fields' numbers, or None if one is missing or the sample is invalid."""
        found = [float(v) for name in names if isinstance(v := self.values.get(name), Decimal)]
        return found if len(found) == len(names) and self.result.status != "invalid" else None

    def link(self, *shapes: Stroke | Label) -> Link:
        label = clip(naming.label(self.result)) or self.name
        return Link(shapes, f"{label}  {naming.shown_symbol(self.result)}", self.anchor)


MarkedSamples = Sequence[tuple[PlottedSample, int]]
"""Each sample comes with the index of its marker in `LEGEND`."""


def has_marker(chart: Chart, style: int) -> bool:
    """Return True if the chart draws some sample with this marker."""
    wanted = marker(0, 0, style, 1)
    return any(
        isinstance(shape, Stroke)
        and (len(shape.points), shape.fill) == (len(wanted.points), wanted.fill)
        for link in chart.shapes
        if isinstance(link, Link)
        for shape in link.shapes
    )


def add_legend(chart: Chart, names: Sequence[str], size: float) -> None:
    """Add a key to the markers in use under the chart. The names are in the order of `LEGEND`."""
    keys = [(i, name) for i, name in enumerate(names[: len(LEGEND)]) if has_marker(chart, i)]
    if keys:
        draw_legend(chart, keys, size, across=3, left=14, width=chart.width - 16)


def draw_legend(
    chart: Chart,
    keys: Sequence[tuple[int, str]],
    size: float,
    *,
    across: int,
    left: float,
    width: float,
) -> None:
    """Draw each marker and its name under the chart, which grows to hold them."""
    room = width / across
    for place, (style, name) in enumerate(keys):
        x, y = left + room * (place % across), chart.height + size * (0.8 + 1.5 * (place // across))
        chart.add(
            marker(x, y, style, size * 0.35),
            Label(x + size, y, shorten(name, room - 2 * size, size), size, "start"),
        )
    chart.height += size * 1.5 * math.ceil(len(keys) / across) + size * 0.3
