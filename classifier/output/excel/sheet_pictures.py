"""Puts PNG pictures of charts on a worksheet, without Pillow, which a browser does not have."""

from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate

from openpyxl.drawing.image import Image
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, TwoCellAnchor

from classifier.output.charts.shapes import Chart
from classifier.output.excel.sheet_rows import chart_places

DrawChart = Callable[[Chart], bytes]
_EMU_PER_MM = 36_000


class _Picture(Image):
    def __init__(self, png: bytes, anchor: TwoCellAnchor) -> None:
        self.png, self.format, self.anchor = png, "png", anchor

    def _data(self) -> bytes:
        return self.png


def pictures(
    charts: Sequence[Chart],
    png: DrawChart,
    edges: Sequence[float],
    first_row: int,
    heights: Sequence[float],
) -> Iterator[Image]:
    """Both corners are tied to cells, so that no program can let a picture cover a table."""
    tops = [0, *accumulate(heights)]
    scale = min(1, tops[-1] / max(chart.height for chart in charts))

    def corner(x: float, y: float) -> AnchorMarker:
        (column, across), (row, down) = _place(x, edges), _place(y, tops)
        return AnchorMarker(column, across, first_row + row, down)

    for chart, (left, right, height) in zip(charts, chart_places(charts, scale), strict=True):
        yield _Picture(png(chart), TwoCellAnchor("oneCell", corner(left, 0), corner(right, height)))


def _place(length: float, edges: Sequence[float]) -> tuple[int, int]:
    """The cell that a length ends in, and how far into it. It stops short of the next page."""
    length = max(0, min(length, edges[-1] - 0.3))
    index = bisect_right(edges, length) - 1
    return index, round((length - edges[index]) * _EMU_PER_MM)
