"""Fills a layer's box with the pattern that rules/logs/field-names.rules names for it."""

import math
from collections.abc import Iterator

from classifier.output.charts.shapes import Point, Stroke

WIDTH = 9
_ROW, _THINNEST = 2.2, 0.7
_RING = [(0.7 * math.cos(i * math.pi / 5), 0.7 * math.sin(i * math.pi / 5)) for i in range(11)]

# A motif is a line width, and lines about its centre.
MOTIFS: dict[str, tuple[float, list[list[Point]]]] = {
    "rings": (0.15, [_RING]),
    "dots": (0.35, [[(-0.9, -0.5), (-0.55, -0.5)], [(0.55, 0.5), (0.9, 0.5)]]),
    "dashes": (0.15, [[(-0.9, 0), (0.9, 0)]]),
    "lines": (0.1, [[(-1.5, -0.55), (1.5, -0.55)], [(-1.5, 0.55), (1.5, 0.55)]]),
    "waves": (0.15, [[(-1, 0.3), (-0.5, -0.3), (0, 0.3), (0.5, -0.3), (1, 0.3)]]),
    "tufts": (0.15, [[(-0.6, -0.6), (0, 0.6), (0, -0.7), (0, 0.6), (0.6, -0.6)]]),
    "hatching": (0.2, [[(-1.5, 1.1), (0, -1.1)], [(0, 1.1), (1.5, -1.1)]]),
    "crosses": (0.15, [[(-0.7, -0.7), (0.7, 0.7)], [(-0.7, 0.7), (0.7, -0.7)]]),
}
_UNBROKEN = ("lines", "hatching", "dots")
"""Every other pattern has its rows staggered."""


def draw_pattern(pattern: str | None, left: float, top: float, bottom: float) -> Iterator[Stroke]:
    """Fill a layer three motifs wide. Leave it blank if it has no pattern or is very thin."""
    if pattern not in MOTIFS or bottom - top < _THINNEST:
        return
    width, lines = MOTIFS[pattern]
    rows = max(1, round((bottom - top) / _ROW))
    pitch = (bottom - top) / rows
    for row in range(rows):
        y = top + (row + 0.5) * pitch
        is_staggered = row % 2 and pattern not in _UNBROKEN
        for across in (3, 6) if is_staggered else (1.5, 4.5, 7.5):
            for line in lines:
                yield Stroke(
                    [(left + across + dx, y + dy * pitch / _ROW) for dx, dy in line], width
                )
