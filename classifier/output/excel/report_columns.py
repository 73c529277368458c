"""Finds the columns that all of a worksheet's tables can stand on. Lengths are millimetres."""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import accumulate

from classifier.output.charts.shapes import Chart
from classifier.output.report.layout import PAGE_WIDTH, Figures, Section, Table

_SAME_EDGE = 0.9
_HEADING_EDGES = (20.0, 122.0, 144.0)
_LEAST_FIRST_LABEL, _LEAST_LABEL, _LEAST_VALUE = 14, 18, 30


class SheetColumns:
    """Column n lies between `edges[n]` and `edges[n + 1]`."""

    def __init__(self, sections: Sequence[Section]) -> None:
        wanted: set[float] = set()
        for block in (block for section in sections for block in section.blocks):
            if isinstance(block, Table):
                wanted.update(_table_edges(block))
            elif isinstance(block, Figures) and block.has_titles and block.charts:
                wanted.update(_caption_edges(block.charts))
        self.edges = _drop_slivers(wanted)
        inner = _choose_heading_edges(self.edges)
        if inner is None:
            inner = _HEADING_EDGES
            self.edges = _drop_slivers({*wanted, *inner})
        self.count = len(self.edges) - 1
        self.heading_edges = [0, *map(self._find_nearest, inner), self.count]

    def table_edges(self, table: Table) -> list[int]:
        """Return the number of the sheet's edge at each of a table's own edges."""
        return [self._find_nearest(edge) for edge in _table_edges(table)]

    def caption_edges(self, charts: Sequence[Chart]) -> list[int]:
        return [self._find_nearest(edge) for edge in _caption_edges(charts)]

    def _find_nearest(self, edge: float) -> int:
        after = min(bisect_left(self.edges, edge), self.count)
        return min(max(after - 1, 0), after, key=lambda each: abs(self.edges[each] - edge))


def _table_edges(table: Table) -> list[float]:
    scale = min(1, PAGE_WIDTH / sum(table.widths))
    return [0, *(edge * scale for edge in accumulate(table.widths))]


def _caption_edges(charts: Sequence[Chart]) -> list[float]:
    """Return the edges between charts, which share the spare width equally."""
    total = sum(chart.width for chart in charts)
    scale, spare = min(1, PAGE_WIDTH / total), max(0, PAGE_WIDTH - total) / len(charts)
    return [0, *accumulate(chart.width * scale + spare for chart in charts)]


def _drop_slivers(wanted: set[float]) -> list[float]:
    edges = [0.0]
    for edge in sorted(wanted):
        if edges[-1] + _SAME_EDGE < edge < PAGE_WIDTH - _SAME_EDGE:
            edges.append(edge)
    return [*edges, PAGE_WIDTH]


def _choose_heading_edges(edges: Sequence[float]) -> tuple[float, float, float] | None:
    """Choose a heading's edges among the tables' own, so that it splits none of their columns."""

    def label_end(start: float) -> float:
        return next((edge for edge in edges if edge >= start + _LEAST_LABEL), PAGE_WIDTH)

    first = next(edge for edge in edges if edge >= _LEAST_FIRST_LABEL)
    starts = [
        edge
        for edge in edges
        if edge >= first + _LEAST_VALUE and label_end(edge) <= PAGE_WIDTH - _LEAST_VALUE
    ]
    if not starts:
        return None
    second = min(starts, key=lambda edge: abs(edge - _HEADING_EDGES[1]))
    return first, second, label_end(second)
