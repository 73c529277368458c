"""Turns a section into the rows of a worksheet, each with its height. Lengths are millimetres."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from classifier.output.charts.shapes import Chart
from classifier.output.excel.sheet_columns import SheetColumns
from classifier.output.report.layout import PAGE_WIDTH, Cell, Figures, Paragraph, Section, Table
from classifier.output.report.wrapping import broken, fitting_size, line_count

_POINT = 25.4 / 72
_LINE, _JAPANESE_LINE = 1.25, 1.42
_PADDING, _SIDE_PADDING = 0.4, 1.3
_GAP, _LEAST_GAP = 1.6, 0.8
_TALLEST_ROW = 130
"""Excel's limit is 409 points."""
_FIGURE_ROW = 12
_SMALLEST_FIGURE = 0.8
_SMALL_TABLE = 60
_ROWS_TOGETHER = 3


class CellLook(NamedTuple):
    size: float = 8
    """In points."""
    is_bold: bool = False
    fill: str | None = None
    border: Literal["box", "under"] | None = None
    align: str = "left"
    vertical: str = "center"


class PlacedCell(NamedTuple):
    """It covers the columns from `start` up to `end`."""

    start: int
    end: int
    cell: Cell
    look: CellLook
    down: int = 1


@dataclass
class SheetRow:
    height: float
    least: float
    """It may be squeezed to this, to save a sheet of paper."""
    cells: list[PlacedCell] = field(default_factory=list)
    charts: Sequence[Chart] = ()
    """Side by side, over this row and those under it: `chart_rows` in all."""
    chart_rows: int = 0
    stays_with_next: bool = False
    headings: Sequence["SheetRow"] = ()
    """To be repeated above it if it starts a page."""


_PARAGRAPHS = {
    "heading": CellLook(9, is_bold=True, vertical="bottom"),
    "plain": CellLook(),
    "note": CellLook(7),
}
_TITLE = CellLook(12, is_bold=True, border="box", align="center")


def section_rows(section: Section, columns: SheetColumns) -> list[SheetRow]:
    rows = list(_header_rows(section, columns))
    for row in rows:
        row.stays_with_next = bool(section.blocks)
    for block in section.blocks:
        if isinstance(block, Table):
            rows += [*_table_rows(block, columns), _gap()]
        elif isinstance(block, Figures):
            rows += _figure_rows(block, columns)
        else:
            rows += _paragraph_rows(block, columns)
    rows[-1].stays_with_next = False
    return rows


def chart_places(charts: Sequence[Chart], scale: float = 1) -> list[tuple[float, float, float]]:
    """The left, right and height of each, evenly spaced across the page."""
    total = sum(chart.width for chart in charts)
    scale = min(scale, PAGE_WIDTH / total)
    margin = (PAGE_WIDTH - total * scale) / len(charts) / 2
    places, left = [], margin
    for chart in charts:
        places.append((left, left + chart.width * scale, chart.height * scale))
        left += chart.width * scale + 2 * margin
    return places


def _gap() -> SheetRow:
    return SheetRow(_GAP, _LEAST_GAP)


def _header_rows(section: Section, columns: SheetColumns) -> Iterator[SheetRow]:
    yield from _sized([[PlacedCell(0, columns.count, Cell(section.title), _TITLE)]], 8, columns)
    yield _gap()
    texts, edges = [text for pair in section.heading for text in pair], columns.of_heading
    lines = [
        [
            PlacedCell(edges[n], edges[n + 1], Cell(text), CellLook(border="under"))
            for n, text in enumerate(texts[first : first + 4])
        ]
        for first in range(0, len(texts), 4)
    ]
    if lines:
        yield from _sized(lines, 5, columns)
        yield _gap()


def _paragraph_rows(paragraph: Paragraph, columns: SheetColumns) -> list[SheetRow]:
    cell = PlacedCell(0, columns.count, Cell(paragraph.text), _PARAGRAPHS[paragraph.role])
    is_heading = paragraph.role == "heading"
    rows = _sized([[cell]], 6.5 if is_heading else 4, columns)
    rows[-1].stays_with_next = is_heading
    return rows


def _figure_rows(figures: Figures, columns: SheetColumns) -> list[SheetRow]:
    if not figures.charts:
        return []
    charts = figures.charts
    height = max(tall for _, _, tall in chart_places(charts))
    count = math.ceil(height / _FIGURE_ROW)
    each = height / count
    rows = [SheetRow(each, each * _SMALLEST_FIGURE, stays_with_next=True) for _ in range(count)]
    rows[0].charts, rows[0].chart_rows = charts, count
    return [*(_caption_rows(charts, columns) if figures.has_titles else ()), *rows, _gap()]


def _caption_rows(charts: Sequence[Chart], columns: SheetColumns) -> list[SheetRow]:
    edges, look = columns.of_captions(charts), CellLook(align="center", vertical="bottom")
    line = [PlacedCell(edges[n], edges[n + 1], Cell(c.title), look) for n, c in enumerate(charts)]
    rows = _sized([line], 4.6, columns)
    rows[-1].stays_with_next = True
    return rows


def _table_rows(table: Table, columns: SheetColumns) -> list[SheetRow]:
    lines = list(_placed_cells(table, columns.of_table(table)))
    headings = _sized(lines[: table.heading_rows], table.row_height, columns)
    body = _sized(lines[table.heading_rows :], table.row_height, columns)
    for row in body:
        row.headings = headings
    rows = [*headings, *body]
    is_small = sum(row.height for row in rows) <= _SMALL_TABLE
    ends = [*headings, *body[: _ROWS_TOGETHER - 1], *body[-_ROWS_TOGETHER:]]
    for row in rows if is_small else ends:
        row.stays_with_next = True
    return rows


def _placed_cells(table: Table, edges: Sequence[int]) -> Iterator[list[PlacedCell]]:
    free_from = [0] * len(table.widths)
    for number, cells in enumerate(table.rows):
        placed, column = [], 0
        for cell in cells:
            while free_from[column] > number:
                column += 1
            end = min(column + cell.across, len(table.widths))
            free_from[column:end] = [number + cell.down] * (end - column)
            placed.append(
                PlacedCell(edges[column], edges[end], cell, _look(cell, table), cell.down)
            )
            column = end
        yield placed


def _look(cell: Cell, table: Table) -> CellLook:
    fill = "EEEEEE" if cell.role == "heading" else None
    return CellLook(
        size=6.5 if cell.role == "small" else 8,
        is_bold=cell.role == "strong",
        fill="FFF1C9" if cell.is_marked else fill,
        border="box" if table.is_ruled else None,
        align=cell.align,
        vertical="center" if table.is_ruled else "top",
    )


def _sized(
    lines: Sequence[Sequence[PlacedCell]], usual: float, columns: SheetColumns
) -> list[SheetRow]:
    """Rows that are tall enough for their text. A cell that spans rows shares its need out."""
    rows = [SheetRow(usual, min(usual, 3)) for _ in lines]
    needs = []
    for number, line in enumerate(lines):
        for placed in line:
            placed, need = _wrapped(placed, columns)
            spanned = rows[number : number + placed.down]
            rows[number].cells.append(placed._replace(down=len(spanned)))
            needs.append((spanned, need))
    for spanned, need in sorted(needs, key=lambda each: len(each[0])):
        lacking = max(0, need - sum(row.least for row in spanned))
        for row in spanned:
            row.least += lacking / len(spanned)
            row.height = max(row.height, row.least)
        for row in spanned[:-1]:
            row.stays_with_next = True
    return _split_tall_rows(rows)


def _wrapped(placed: PlacedCell, columns: SheetColumns) -> tuple[PlacedCell, float]:
    """With its text as it will be written, and the height that it needs."""
    text, size = placed.cell.value, placed.look.size
    if not isinstance(text, str):
        return placed, size * _POINT * _LINE + _PADDING
    width = columns.edges[placed.end] - columns.edges[placed.start]
    points = max(size * 1.1, (width - _SIDE_PADDING) / _POINT)
    size = fitting_size(text, points, size)
    text = broken(text, points / size)
    line = _LINE if text.isascii() else _JAPANESE_LINE
    cell, look = placed.cell._replace(value=text), placed.look._replace(size=size)
    need = line_count(text, points / size) * size * _POINT * line + _PADDING
    return placed._replace(cell=cell, look=look), need


def _split_tall_rows(rows: list[SheetRow]) -> list[SheetRow]:
    """A row that is taller than Excel allows becomes several, with its cells merged over them."""
    pieces = [math.ceil(row.height / _TALLEST_ROW) for row in rows]
    if max(pieces, default=1) == 1:
        return rows
    split = []
    for number, (row, count) in enumerate(zip(rows, pieces, strict=True)):
        row.cells = [c._replace(down=sum(pieces[number : number + c.down])) for c in row.cells]
        row.height = row.least = row.height / count
        split += [row, *(SheetRow(row.height, row.least) for _ in range(count - 1))]
    return split
