"""Turns a section into the rows of a worksheet, each with its height. Lengths are millimetres."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from classifier.output.charts.shapes import Chart
from classifier.output.excel.report_columns import SheetColumns
from classifier.output.excel.writer import SIDE_PADDING, Style
from classifier.output.report.layout import PAGE_WIDTH, Cell, Figures, Paragraph, Section, Table
from classifier.output.wrapping import POINT, break_name, count_lines, fit_type_size

_LINE, _JAPANESE_LINE = 1.25, 1.42
_PADDING = 0.4
_GAP, _LEAST_GAP = 1.6, 0.8
_TALLEST_ROW = 130  # Excel's limit is 409 points
_FIGURE_ROW = 12
_SMALLEST_FIGURE = 0.8
_SMALL_TABLE = 60
_ROWS_TOGETHER = 3
_MOST_DECIMALS = 30

_SIZE, _SMALL_SIZE = 8, 6.5
FORM = Style("Arial", _SIZE, align="left", vertical="center", is_fitted=True)
_TITLE = FORM._replace(size=12, is_bold=True, border="box", align="center")
_JOB_HEADING = FORM._replace(border="under")
_CAPTION = FORM._replace(align="center", vertical="bottom")
_PARAGRAPHS = {
    "heading": FORM._replace(size=9, is_bold=True, vertical="bottom"),
    "plain": FORM,
    "note": FORM._replace(size=7),
}


class PlacedCell(NamedTuple):
    columns: range
    value: str | Decimal | None
    style: Style
    down: int = 1


@dataclass
class SheetRow:
    height: float
    least_height: float
    """The row may be squeezed to this height, to save a sheet of paper."""
    cells: list[PlacedCell] = field(default_factory=list)
    charts: Sequence[Chart] = ()
    """The charts stand side by side over `chart_rows` rows, of which this is the first."""
    chart_rows: int = 0
    stays_with_next: bool = False
    headings: Sequence["SheetRow"] = ()
    """The table's headings are repeated above the row if it starts a page."""


def lay_out_section(section: Section, columns: SheetColumns) -> list[SheetRow]:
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


def place_charts(charts: Sequence[Chart], scale: float = 1) -> list[tuple[float, float, float]]:
    """Return the left, right and height of each chart, evenly spaced across the page."""
    total = sum(chart.width for chart in charts)
    scale = min(scale, PAGE_WIDTH / total)
    margin = (PAGE_WIDTH - total * scale) / len(charts) / 2
    places, left = [], margin
    for chart in charts:
        places.append((left, left + chart.width * scale, chart.height * scale))
        left += chart.width * scale + 2 * margin
    return places


def style_cell(cell: Cell, table: Style, align: str) -> Style:
    """Add a cell's weight, shade and number format to the style of its table."""
    number_format = ""
    if isinstance(cell.value, Decimal):  # it shows as in HTML, such as 1.20 or 3.4e-7
        digits, _, exponent = cell.text.lower().partition("e")
        decimals = "0" * min(len(digits.partition(".")[2]), _MOST_DECIMALS)
        number_format = ("0." + decimals if decimals else "0") + ("E+00" if exponent else "")
    shade = "FFEEEEEE" if cell.role == "heading" else None
    return table._replace(
        is_bold=cell.role == "strong",
        fill="FFFFF1C9" if cell.is_marked else shade,
        align=align,
        number_format=number_format,
    )


def _gap() -> SheetRow:
    return SheetRow(_GAP, _LEAST_GAP)


def _header_rows(section: Section, columns: SheetColumns) -> Iterator[SheetRow]:
    yield from _size_rows([[PlacedCell(range(columns.count), section.title, _TITLE)]], 8, columns)
    yield _gap()
    texts = [text for pair in section.heading for text in pair]
    lines = [
        _place_texts(texts[first : first + 4], columns.heading_edges, _JOB_HEADING)
        for first in range(0, len(texts), 4)
    ]
    if lines:
        yield from _size_rows(lines, 5, columns)
        yield _gap()


def _place_texts(texts: Sequence[str], edges: Sequence[int], style: Style) -> list[PlacedCell]:
    return [PlacedCell(range(edges[n], edges[n + 1]), text, style) for n, text in enumerate(texts)]


def _paragraph_rows(paragraph: Paragraph, columns: SheetColumns) -> list[SheetRow]:
    cell = PlacedCell(range(columns.count), paragraph.text, _PARAGRAPHS[paragraph.role])
    is_heading = paragraph.role == "heading"
    rows = _size_rows([[cell]], 6.5 if is_heading else 4, columns)
    rows[-1].stays_with_next = is_heading
    return rows


def _figure_rows(figures: Figures, columns: SheetColumns) -> list[SheetRow]:
    if not figures.charts:
        return []
    charts = figures.charts
    height = max(tall for _, _, tall in place_charts(charts))
    count = math.ceil(height / _FIGURE_ROW)
    each = height / count
    rows = [SheetRow(each, each * _SMALLEST_FIGURE, stays_with_next=True) for _ in range(count)]
    rows[0].charts, rows[0].chart_rows = charts, count
    return [*(_caption_rows(charts, columns) if figures.has_titles else ()), *rows, _gap()]


def _caption_rows(charts: Sequence[Chart], columns: SheetColumns) -> list[SheetRow]:
    line = _place_texts([chart.title for chart in charts], columns.caption_edges(charts), _CAPTION)
    rows = _size_rows([line], 4.6, columns)
    rows[-1].stays_with_next = True
    return rows


def _table_rows(table: Table, columns: SheetColumns) -> list[SheetRow]:
    lines = list(_place_cells(table, columns.table_edges(table)))
    headings = _size_rows(lines[: table.heading_rows], table.row_height, columns)
    body = _size_rows(lines[table.heading_rows :], table.row_height, columns)
    for row in body:
        row.headings = headings
    rows = [*headings, *body]
    is_small = sum(row.height for row in rows) <= _SMALL_TABLE
    ends = [*headings, *body[: _ROWS_TOGETHER - 1], *body[-_ROWS_TOGETHER:]]
    for row in rows if is_small else ends:
        row.stays_with_next = True
    return rows


def _place_cells(table: Table, edges: Sequence[int]) -> Iterator[list[PlacedCell]]:
    usual = FORM._replace(border="box") if table.is_ruled else FORM._replace(vertical="top")
    small = usual._replace(size=_SMALL_SIZE)
    free_from = [0] * len(table.widths)
    for number, cells in enumerate(table.rows):
        placed, column = [], 0
        for cell in cells:
            while free_from[column] > number:
                column += 1
            end = min(column + cell.across, len(table.widths))
            free_from[column:end] = [number + cell.down] * (end - column)
            style = style_cell(cell, small if cell.role == "small" else usual, cell.align)
            placed.append(
                PlacedCell(range(edges[column], edges[end]), cell.value, style, cell.down)
            )
            column = end
        yield placed


def _size_rows(
    lines: Sequence[Sequence[PlacedCell]], usual: float, columns: SheetColumns
) -> list[SheetRow]:
    """Make rows tall enough for their text. A cell that spans rows shares its need among them."""
    rows = [SheetRow(usual, min(usual, 3)) for _ in lines]
    needs = []
    for number, line in enumerate(lines):
        for placed in line:
            placed, need = _wrap_cell(placed, columns)
            spanned = rows[number : number + placed.down]
            rows[number].cells.append(placed._replace(down=len(spanned)))
            needs.append((spanned, need))
    for spanned, need in sorted(needs, key=lambda each: len(each[0])):
        lacking = max(0, need - sum(row.least_height for row in spanned))
        for row in spanned:
            row.least_height += lacking / len(spanned)
            row.height = max(row.height, row.least_height)
        for row in spanned[:-1]:
            row.stays_with_next = True
    return _split_tall_rows(rows)


def _wrap_cell(cell: PlacedCell, columns: SheetColumns) -> tuple[PlacedCell, float]:
    """Return a cell with its text as it will be written, and the height that it needs."""
    text, size = cell.value, cell.style.size or _SIZE
    if not isinstance(text, str):
        return cell, size * POINT * _LINE + _PADDING
    width = columns.edges[cell.columns.stop] - columns.edges[cell.columns.start]
    points = max(size * 1.1, (width - SIDE_PADDING) / POINT)
    size = fit_type_size(text, points, size)
    text = break_name(text, points / size)
    line = _LINE if text.isascii() else _JAPANESE_LINE
    need = count_lines(text, points / size) * size * POINT * line + _PADDING
    return cell._replace(value=text, style=cell.style._replace(size=size)), need


def _split_tall_rows(rows: list[SheetRow]) -> list[SheetRow]:
    """Split each row that is taller than Excel allows, and merge its cells over the pieces."""
    pieces = [math.ceil(row.height / _TALLEST_ROW) for row in rows]
    if max(pieces, default=1) == 1:
        return rows
    split = []
    for number, (row, count) in enumerate(zip(rows, pieces, strict=True)):
        row.cells = [c._replace(down=sum(pieces[number : number + c.down])) for c in row.cells]
        row.height = row.least_height = row.height / count
        split += [row, *(SheetRow(row.height, row.least_height) for _ in range(count - 1))]
    return split
