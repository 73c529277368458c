"""Writes the report as a workbook that prints on A4, with a sheet for each part.

report_columns.py finds a sheet's columns, report_rows.py its rows, and report_pages.py its pages.
"""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from itertools import accumulate, pairwise
from typing import IO

from classifier.output.charts.shapes import Chart
from classifier.output.excel.report_columns import SheetColumns
from classifier.output.excel.report_pages import paginate
from classifier.output.excel.report_rows import PlacedCell, SheetRow, place_charts
from classifier.output.excel.writer import (
    PIXEL,
    PIXELS_A_DIGIT,
    PLAIN,
    Corner,
    Sheet,
    Style,
    Workbook,
)
from classifier.output.report.layout import Document, Part, Section
from classifier.output.report.report import ProgressBar, check_picture_count
from classifier.text import Lang, Message

_NORMAL_FONT = "Arial", 9.5
"""This font's digits are seven pixels wide both on the screen and on paper."""
_POINTS_A_PIXEL = 0.75
_MOST_PAGES = 1000  # a sheet takes 1,026 page breaks


def write_report(
    stream: IO[bytes],
    document: Document,
    lang: Lang,
    draw: Callable[[Chart], bytes] | None = None,
    progress: ProgressBar = iter,
) -> list[Message]:
    """Write the workbook, and return a warning if a cell was too long for Excel.

    Pillow draws the charts, unless `draw` is given to make their PNG.
    """
    charts = document.charts()
    check_picture_count(len(charts))
    pngs = {id(chart): (draw or _draw_with_pillow)(chart) for chart in progress(charts)}
    book = Workbook(lang)
    book.set_title(document.title)
    book.set_normal_font(*_NORMAL_FONT)
    empty = Part("", document.title, [Section(document.title, [], [])])
    with book.save_to(stream):
        for part in document.parts or [empty]:
            columns = SheetColumns(part.sections)
            pages = list(paginate(part.sections, columns))
            for first in range(0, len(pages), _MOST_PAGES):
                sheet = book.add_sheet(part.title)
                sheet.set_up_printing(document.footer, is_landscape=False)
                _write_pages(sheet, pages[first : first + _MOST_PAGES], columns.edges, pngs)
    return book.warnings()


def _draw_with_pillow(chart: Chart) -> bytes:
    from classifier.output.charts.png import png

    return png(chart)


def _write_pages(
    sheet: Sheet, pages: Sequence[list[SheetRow]], edges: Sequence[float], pngs: dict[int, bytes]
) -> None:
    sheet.hide_grid()
    sheet.set_widths(pixels / PIXELS_A_DIGIT for pixels in _round_to_pixels(edges))
    for page in pages:
        if sheet.row_count:
            sheet.break_page()
        heights = _round_to_pixels([0, *accumulate(row.height for row in page)])
        grid: list[list[tuple[object, Style]]] = [[(None, PLAIN)] * (len(edges) - 1) for _ in page]
        for index, row in enumerate(page):
            if row.charts:
                under = [pixels * PIXEL for pixels in heights[index : index + row.chart_rows]]
                _add_pictures(sheet, row.charts, pngs, edges, [0, *accumulate(under)])
            for cell in row.cells:
                _place_cell(sheet, cell, grid[index : index + cell.down])
            sheet.append(grid[index], heights[index] * _POINTS_A_PIXEL)
    sheet.set_print_area()


def _place_cell(sheet: Sheet, cell: PlacedCell, rows: list[list[tuple[object, Style]]]) -> None:
    """Put a cell into the rows that it spans, of which the first is the sheet's next."""
    if not cell.columns:  # its column was too narrow to keep
        return
    if len(cell.columns) > 1 or len(rows) > 1:
        sheet.merge(cell.columns, len(rows))
        if cell.style.border:  # the cells that it covers carry its border
            covered = None, cell.style._replace(number_format="")
            for row in rows:
                row[cell.columns.start : cell.columns.stop] = [covered] * len(cell.columns)
    rows[0][cell.columns.start] = cell.value, cell.style


def _add_pictures(
    sheet: Sheet,
    charts: Sequence[Chart],
    pngs: dict[int, bytes],
    edges: Sequence[float],
    tops: Sequence[float],
) -> None:
    """Put charts side by side over the sheet's next rows, whose edges are `tops`."""

    def find_corner(x: float, y: float) -> Corner:
        row, down = _locate(y, tops)
        return Corner(*_locate(x, edges), sheet.row_count + row, down)

    scale = min(1, tops[-1] / max(chart.height for chart in charts))
    for chart, (left, right, height) in zip(charts, place_charts(charts, scale), strict=True):
        sheet.add_picture(pngs[id(chart)], find_corner(left, 0), find_corner(right, height))


def _locate(length: float, edges: Sequence[float]) -> tuple[int, float]:
    """Return the cell that a length ends in and how far into it, short of the next page."""
    length = max(0, min(length, edges[-1] - 0.3))
    index = bisect_right(edges, length) - 1
    return index, length - edges[index]


def _round_to_pixels(edges: Sequence[float]) -> list[int]:
    """Return the lengths between edges. Excel would round each alone, and the errors add up."""
    return [round(end / PIXEL) - round(start / PIXEL) for start, end in pairwise(edges)]
