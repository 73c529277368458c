"""Writes the workbook of a command's results, with a last sheet that is for people to print."""

import pickle
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from typing import IO, Any, TypeVar

from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter

from classifier.output.excel import workbook
from classifier.output.excel.printing import (
    GRID,
    append_wrapped,
    number_format,
    set_up_printing,
)
from classifier.output.excel.result_lists import ResultList, result_list
from classifier.output.records.view import View
from classifier.output.report.layout import Cell
from classifier.readers.tables.own_sheets import FOR_PRINTING
from classifier.text import Lang, Message, say, width

_Item = TypeVar("_Item")
_IN_MEMORY = 1 << 22
_WIDTHS_FROM = 2000
_NARROWEST, _WIDEST, _WIDEST_HEADING = 5, 30, 8
"""In digits. Longer text is wrapped."""
_TYPE_SIZE = 9
_DIGIT = 0.88
"""A digit of our type, in those of the workbook's normal font, which measure a column."""
_PORTRAIT_WIDTH = 110

_Look = tuple[str, str, bool, str]
"""A cell's role, alignment, whether it is marked, and number format."""
_Row = list[tuple[str | float | None, _Look]]


def write(
    stream: IO[bytes], view: View[_Item], items: Iterable[_Item], lang: Lang
) -> list[Message]:
    """Returns a warning if a cell was too long for Excel."""
    listing = result_list(view, lang)
    if listing is None:
        return workbook.write(stream, view, items, lang)
    with tempfile.SpooledTemporaryFile(_IN_MEMORY) as file:
        sheet = _SheetToPrint(listing, file, lang)
        return workbook.write(stream, view, sheet.noting(items), lang, sheet.add_to)


class _SheetToPrint:
    """Its rows wait in a file until it is known which columns have anything in them."""

    def __init__(self, listing: ResultList, file: IO[bytes], lang: Lang) -> None:
        self.listing, self.file, self.lang = listing, file, lang
        self.count = 0
        self.widths: dict[int, int] = {}
        self.styles: dict[_Look, Any] = {}

    def noting(self, items: Iterable[_Item]) -> Iterator[_Item]:
        for item in items:
            for cells in self.listing.rows(item):
                self._measure(cells)
                pickle.dump(list(map(_plain, cells)), self.file)
                self.count += 1
            yield item

    def _measure(self, cells: Sequence[Cell]) -> None:
        for index, cell in enumerate(cells):
            is_wanted = self.count < _WIDTHS_FROM or index not in self.widths
            if is_wanted and cell.value not in (None, ""):
                self.widths[index] = max(self.widths.get(index, 0), _longest_line(cell.text))

    def add_to(self, book: Any, cutter: workbook.CellCutter, footer: str) -> None:
        kept = sorted(self.widths) or list(range(len(self.listing.headings)))
        headings = [self.listing.headings[index] for index in kept]
        widths = [self._width(index) for index in kept]
        self.file.seek(0)
        per_sheet = workbook.MAX_ROWS - 1
        for first in range(0, max(self.count, 1), per_sheet):
            sheet = self._start(book, headings, widths, footer)
            for number in range(2, min(self.count - first, per_sheet) + 2):
                row: _Row = pickle.load(self.file)
                values = cutter.fit((row[index][0] for index in kept), sheet.title, number)
                looks = (row[index][1] for index in kept)
                cells = [self._cell(sheet, *each) for each in zip(values, looks, strict=True)]
                append_wrapped(sheet, number, cells, widths, _TYPE_SIZE)

    def _width(self, index: int) -> int:
        of_heading = min(_longest_line(self.listing.headings[index]), _WIDEST_HEADING)
        return max(_NARROWEST, of_heading, min(self.widths.get(index, 0), _WIDEST))

    def _start(self, book: Any, headings: list[str], widths: list[int], footer: str) -> Any:
        sheet = book.create_sheet(say(FOR_PRINTING, self.lang))
        padded = [digits * _DIGIT + 1.5 for digits in widths]
        for number, each in enumerate(padded, 1):
            sheet.column_dimensions[get_column_letter(number)].width = each
        set_up_printing(sheet, footer, is_landscape=sum(padded) > _PORTRAIT_WIDTH)
        sheet.freeze_panes, sheet.print_title_rows = "A2", "1:1"
        look = "heading", "center", False, "General"
        cells = [self._cell(sheet, heading, look) for heading in headings]
        append_wrapped(sheet, 1, cells, widths, _TYPE_SIZE)
        return sheet

    def _cell(self, sheet: Any, value: object, look: _Look) -> Any:
        cell = workbook.cell_for(sheet, value)
        if look not in self.styles:
            role, align, is_marked, cell.number_format = look
            is_text = cell.number_format == "General"
            cell.font, cell.border = Font("Arial", _TYPE_SIZE, role == "strong"), GRID
            cell.alignment = Alignment(
                align, "center", wrap_text=is_text, shrink_to_fit=not is_text
            )
            if is_marked or role == "heading":
                cell.fill = PatternFill("solid", fgColor="FFFFF1C9" if is_marked else "FFEEEEEE")
            self.styles[look] = cell._style
        cell._style = self.styles[look]  # many times quicker than styling each cell
        return cell


def _plain(cell: Cell) -> tuple[str | float | None, _Look]:
    if isinstance(cell.value, Decimal):
        return float(cell.value), (cell.role, "right", cell.is_marked, number_format(cell.text))
    return cell.value, (cell.role, cell.align, cell.is_marked, "General")


def _longest_line(text: str) -> int:
    return max(map(width, text.split("\n")))
