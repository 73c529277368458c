"""Describes a chart as a list of shapes, measured in millimetres from the paper's top left."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from classifier.text import printable, width

Point = tuple[float, float]

BLACK, GREY, FAINT, WHITE = "#000000", "#777777", "#dddddd", "#ffffff"
LEGEND = "○●△▲□■"
"""Markers differ in shape and fill, never in colour."""
_CORNERS = (16, 3, 4)
BASELINE = 0.36
"""A label's letters stand this many ems below its point."""
HALO = 0.6
"""The white stroke around the letters of a label with a halo is this wide."""
DPI = 240
PALETTE = bytes(17 * shade for shade in range(16) for _ in "rgb")
"""A picture has sixteen greys, which are enough for smooth edges and halve the file."""


class Stroke(NamedTuple):
    points: Sequence[Point]
    width: float = 0.2
    colour: str = BLACK
    fill: str | None = None


class Label(NamedTuple):
    x: float
    y: float
    """The middle of the line of text is at this height."""
    text: str
    size: float
    anchor: Literal["start", "middle", "end"] = "middle"
    angle: float = 0
    halo: bool = False


class Link(NamedTuple):
    """A link holds the shapes that stand for one sample, and leads to its explanation."""

    shapes: Sequence[Stroke | Label]
    title: str
    target: str


@dataclass
class Chart:
    title: str
    width: float
    height: float
    shapes: list[Stroke | Label | Link] = field(default_factory=list)

    def add(self, *shapes: Stroke | Label | Link) -> None:
        self.shapes += shapes

    def flatten(self) -> Iterator[Stroke | Label]:
        """Yield the shapes without their links, which a picture cannot hold."""
        for shape in self.shapes:
            yield from shape.shapes if isinstance(shape, Link) else [shape]


def marker(x: float, y: float, style: int, radius: float) -> Stroke:
    """Return the marker that `LEGEND[style]` shows."""
    corners = _CORNERS[style // 2]
    reach = radius * (1 + 1 / corners)
    turns = [2 * math.pi * (i + 0.5) / corners for i in range(corners)]
    points = [(x + reach * math.sin(turn), y + reach * math.cos(turn)) for turn in turns]
    return Stroke(points, 0.2, BLACK, BLACK if style % 2 else WHITE)


def box(left: float, top: float, right: float, bottom: float) -> list[Point]:
    return [(left, top), (right, top), (right, bottom), (left, bottom), (left, top)]


def shorten(text: str, room: float, size: float) -> str:
    """Shorten text to fit a width. The front is cut, since ids are most alike there."""
    text, columns = printable(text[-200:]), int(room / size / 0.56)
    if width(text) <= columns:
        return text
    while text and width(text) > columns - 2:
        text = text[1:]
    return "…" + text
