"""Writes the report as an Excel workbook that prints on A4: a sheet for each part."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import accumulate, pairwise
from typing import IO, Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Border, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.utils.indexed_list import IndexedList
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.pagebreak import Break

from classifier.output.charts.shapes import Chart
from classifier.output.excel.printing import GRID, number_format, set_up_printing
from classifier.output.excel.sheet_columns import SheetColumns
from classifier.output.excel.sheet_pages import paged
from classifier.output.excel.sheet_pictures import DrawChart, pictures
from classifier.output.excel.sheet_rows import CellLook, PlacedCell, SheetRow
from classifier.output.excel.workbook import CellCutter, abandon
from classifier.output.report.layout import Document, Part, Section
from classifier.output.report.report import chart_count, check_picture_count
from classifier.text import Lang, Message, printable

_FONT = "Arial"
_NORMAL = Font(name=_FONT, size=9.5)
_DIGIT = 7
"""Excel measures columns in digits of the normal font. This one's are 7 pixels, printed or not."""
_PIXELS = 96 / 25.4
_MOST_PAGES = 1000
"""A sheet takes 1,026 page breaks."""
_LONGEST_NAME = 26
_NOT_IN_A_NAME = re.compile(r"[\\/?*\[\]:']")
_BORDERS = {"box": GRID, "under": Border(bottom=GRID.bottom)}


def drawn_with_pillow(chart: Chart) -> bytes:
    from classifier.output.charts.png import png

    return png(chart)


def write(
    stream: IO[bytes], document: Document, lang: Lang, png: DrawChart = drawn_with_pillow
) -> list[Message]:
    """Returns a warning if a cell was too long for Excel."""
    check_picture_count(chart_count(document))
    book = _new_book(document.title)
    cutter = CellCutter(lang)
    empty = Part("", document.title, [Section(document.title, [], [])])
    try:
        for part in document.parts or [empty]:
            columns = SheetColumns(part.sections)
            pages = list(paged(part.sections, columns))
            for first in range(0, len(pages), _MOST_PAGES):
                sheet = book.create_sheet(_sheet_name(part.title, book.sheetnames))
                set_up_printing(sheet, document.footer)
                _SheetWriter(sheet, columns, cutter, png).write(pages[first : first + _MOST_PAGES])
        book.save(stream)
    except BaseException:
        abandon(book)
        raise
    return cutter.warnings()


def _new_book(title: str) -> Any:
    book: Any = Workbook(write_only=True)
    book.properties.title, book.properties.creator = printable(title), "soilclass"
    book._fonts = IndexedList([_NORMAL])  # openpyxl has no other way to set the normal font
    book._named_styles["Normal"].font = _NORMAL
    return book


def _sheet_name(title: str, taken: Sequence[str]) -> str:
    stem = _NOT_IN_A_NAME.sub(" ", printable(title))[:_LONGEST_NAME].strip() or "-"
    name, number = stem, 1
    while name.lower() in map(str.lower, taken):
        number += 1
        name = f"{stem} ({number})"
    return name


class _SheetWriter:
    def __init__(self, sheet: Any, columns: SheetColumns, cutter: CellCutter, png: DrawChart):
        self.sheet, self.columns, self.cutter, self.png = sheet, columns, cutter, png
        self.written = 0
        self.styles: dict[tuple[CellLook, str], Any] = {}
        self.covered: dict[int, dict[int, CellLook]] = {}
        """By row and column, the empty cells that carry a merged cell's border."""

    def write(self, pages: Sequence[Sequence[SheetRow]]) -> None:
        sheet = self.sheet
        sheet.sheet_view.showGridLines = False
        for number, pixels in enumerate(_whole_pixels(self.columns.edges), 1):
            sheet.column_dimensions[get_column_letter(number)].width = pixels / _DIGIT
        for page in pages:
            if self.written:
                sheet.row_breaks.append(Break(self.written))
            self._write_page(page)
        sheet.print_area = f"A1:{get_column_letter(self.columns.count)}{self.written}"

    def _write_page(self, page: Sequence[SheetRow]) -> None:
        heights = list(_whole_pixels([0, *accumulate(row.height for row in page)]))
        for index, row in enumerate(page):
            if row.charts:
                under = [each / _PIXELS for each in heights[index : index + row.chart_rows]]
                edges = self.columns.edges
                for picture in pictures(row.charts, self.png, edges, self.written, under):
                    self.sheet.add_image(picture)
            self.written += 1
            self.sheet.row_dimensions[self.written].height = heights[index] * 0.75
            self._write_row(row, len(page) - index)

    def _write_row(self, row: SheetRow, rows_left: int) -> None:
        values: list[object] = [None] * self.columns.count
        cells = [placed for placed in row.cells if placed.start < placed.end]
        for placed in cells:
            values[placed.start] = None if placed.cell.value == "" else placed.cell.value
            self._merge(placed._replace(down=min(placed.down, rows_left)))
        values = self.cutter.fit(values, self.sheet.title, self.written)
        for column, look in self.covered.pop(self.written, {}).items():
            values[column] = self._cell(None, look, "General")
        for placed in cells:
            is_number = isinstance(placed.cell.value, Decimal)
            shown_as = number_format(placed.cell.text) if is_number else "General"
            values[placed.start] = self._cell(values[placed.start], placed.look, shown_as)
        self.sheet.append(values)

    def _merge(self, placed: PlacedCell) -> None:
        if placed.end - placed.start == placed.down == 1:
            return
        first, last = self.written, self.written + placed.down - 1
        # `add` would hold each range against all the others.
        self.sheet.merged_cells.ranges.add(
            CellRange(None, placed.start + 1, first, placed.end, last)
        )
        for row in range(first, last + 1) if placed.look.border else ():
            columns = range(placed.start + (row == first), placed.end)
            self.covered.setdefault(row, {}).update(dict.fromkeys(columns, placed.look))

    def _cell(self, value: Any, look: CellLook, shown_as: str) -> Any:
        cell: Any = WriteOnlyCell(self.sheet, float(value) if isinstance(value, Decimal) else value)
        if isinstance(value, str):
            cell.data_type = "s"  # or text that starts with = would be a formula
        if (look, shown_as) not in self.styles:
            _apply(look, shown_as, cell)
            self.styles[look, shown_as] = cell._style
        cell._style = self.styles[look, shown_as]  # many times quicker than styling each cell
        return cell


def _apply(look: CellLook, shown_as: str, cell: Any) -> None:
    is_number = shown_as != "General"
    cell.font = Font(name=_FONT, size=look.size, bold=look.is_bold)
    # A number cannot wrap, and would show as ### in a narrow cell.
    cell.alignment = Alignment(
        look.align, look.vertical, wrap_text=not is_number, shrink_to_fit=is_number
    )
    cell.number_format = shown_as
    if look.border:
        cell.border = _BORDERS[look.border]
    if look.fill:
        cell.fill = PatternFill("solid", fgColor=f"FF{look.fill}")


def _whole_pixels(edges: Sequence[float]) -> Iterator[int]:
    """The lengths between edges. Excel would round each by itself, and the errors add up."""
    return (round(end * _PIXELS) - round(start * _PIXELS) for start, end in pairwise(edges))
