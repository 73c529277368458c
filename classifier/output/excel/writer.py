"""Writes an Excel workbook row by row, so that memory does not grow with its length.

No other module writes through openpyxl. The rest say what they want as values and `Style`s.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from decimal import Decimal
from typing import IO, Any, Literal, NamedTuple

import openpyxl
from openpyxl.cell import Cell, WriteOnlyCell
from openpyxl.drawing.image import Image
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, TwoCellAnchor
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.utils.indexed_list import IndexedList
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.properties import PageSetupProperties

from classifier.output.wrapping import POINT, count_lines
from classifier.text import Lang, Message, clip, pick, printable, warning

MAX_ROWS = 1_048_576
PIXEL = 25.4 / 96
PIXELS_A_DIGIT = 7
"""Excel measures columns in digits of the workbook's normal font."""
SIDE_PADDING = 1.3
"""A cell's text cannot use this many millimetres of its width."""
_MAX_CELL = 32_767
_MAX_ROW_HEIGHT = 409
_MAX_FOOTER = 200  # Excel takes 255 characters, with the codes
_MAX_SHEET_NAME = 31
_MAX_STEM = 26  # a number may follow
# Excel reads _x0041_ as A, unless its first _ is itself written so.
_STARTS_AN_ESCAPE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")
_ESCAPED_UNDERSCORE = "_x005F_"
_NOT_IN_A_SHEET_NAME = re.compile(r"[\\/?*\[\]:']")
_NORMAL_SIZE, _NORMAL_LATIN_WIDTH = 11, 0.9
"""The normal font is Calibri, whose letters and digits are narrower than Arial's."""
_LINE_SPACING = 1.45
_NARROWEST_COLUMN, _WIDEST_COLUMN = 8, 70
_A4 = 9
_EMU_PER_MM = 36_000
_RULE = Side("thin", "FF777777")
_BORDERS = {"box": Border(_RULE, _RULE, _RULE, _RULE), "under": Border(bottom=_RULE)}


class Style(NamedTuple):
    """A style says how a cell looks. What it leaves out is as Excel has it."""

    font: str | None = None
    size: float | None = None
    is_bold: bool = False
    fill: str | None = None
    border: Literal["box", "under"] | None = None
    align: str | None = None
    vertical: str | None = None
    is_fitted: bool = False
    """Text wraps to fit the cell. A number, which would show as ###, shrinks."""
    number_format: str = ""
    """Without a format, a `Decimal` shows the decimals that it has."""


class Corner(NamedTuple):
    """A picture's corner lies `x` and `y` millimetres into a cell."""

    column: int
    x: float
    row: int
    y: float


PLAIN = Style()
TEXT = Style(number_format="@")
_HEADING = Style(is_bold=True, fill="DDE5EE")


class Workbook:
    def __init__(self, lang: Lang) -> None:
        self._book: Any = openpyxl.Workbook(write_only=True)
        self._cut_mark = pick(
            lang, "… [cut: too long for Excel]", "…［Excel の上限のため以下省略］"
        )
        self._cut_places: list[str] = []

    @contextmanager
    def save_to(self, stream: IO[bytes]) -> Iterator[None]:
        """Save the workbook at the end of the block that fills it."""
        try:
            yield
            self._book.save(stream)
        except BaseException:
            # Sheets that are left open print tracebacks when Python collects them.
            for sheet in self._book.worksheets:
                with suppress(Exception):
                    sheet.close()
                with suppress(Exception):
                    sheet._writer.close()
            raise

    def set_title(self, title: str) -> None:
        self._book.properties.title, self._book.properties.creator = printable(title), "soilclass"

    def set_normal_font(self, name: str, size: float) -> None:
        """Set the font that measures the columns, before any cell is written."""
        font = Font(name=name, size=size)
        # openpyxl has no public way to do this.
        self._book._fonts = IndexedList([font])
        self._book._named_styles["Normal"].font = font

    def add_sheet(self, title: str) -> "Sheet":
        """Add a sheet, under the nearest name to `title` that Excel allows and that is free."""
        stem = _NOT_IN_A_SHEET_NAME.sub(" ", printable(title))[:_MAX_STEM].strip() or "-"
        name, number = stem, 1
        while name.lower() in map(str.lower, self._book.sheetnames):
            number += 1
            ending = f" ({number})"
            name = stem[: _MAX_SHEET_NAME - len(ending)] + ending
        return Sheet(self, self._book.create_sheet(name))

    def cut_text(self, text: str, place: str) -> str:
        """Cut text to what a cell holds, and remember its place for the warning."""
        units = text.encode("utf-16-le")  # as Excel counts
        if len(units) <= 2 * _MAX_CELL:
            return text
        self._cut_places.append(place)
        kept = units[: 2 * (_MAX_CELL - len(self._cut_mark))]
        return kept.decode("utf-16-le", "ignore") + self._cut_mark

    def warnings(self) -> list[Message]:
        if not self._cut_places:
            return []
        places = clip(", ".join(self._cut_places))
        return [
            warning(
                "cell_cut",
                f"Excel holds {_MAX_CELL:,} characters in a cell, so the text was cut in {places}. "
                "Write CSV or JSON to keep all of it.",
                f"Excel のセルの上限は {_MAX_CELL:,} 文字のため、{places} の末尾を省略しました。"
                "全文を残すには CSV か JSON で出力してください。",
            )
        ]


class Sheet:
    """A sheet's rows and columns count from 0. Columns must be set up before the first row."""

    def __init__(self, book: Workbook, sheet: Any) -> None:
        # openpyxl's type stubs lack most of what a write-only sheet can do.
        self._book, self._sheet = book, sheet
        self._widths: Sequence[float] = ()
        self._cells: dict[tuple[int, Style, str], Cell] = {}
        self.row_count = 0

    def set_widths(self, digits: Iterable[float]) -> None:
        self._widths = list(digits)
        for number, each in enumerate(self._widths, 1):
            self._sheet.column_dimensions[get_column_letter(number)].width = each

    def format_as_text(self, column: int) -> None:
        dimension = self._sheet.column_dimensions[get_column_letter(column + 1)]
        dimension.number_format = TEXT.number_format

    def add_drop_down(self, column: int, words: Iterable[str]) -> None:
        """Offer words in each cell under a column's heading, without refusing any others."""
        letter = get_column_letter(column + 1)
        self._sheet.data_validations.append(
            DataValidation(
                type="list",
                formula1=f'"{",".join(words)}"',
                sqref=f"{letter}2:{letter}{MAX_ROWS}",
                allow_blank=True,
                showErrorMessage=False,
            )
        )

    def set_up_printing(self, footer: str, *, is_landscape: bool, has_grid: bool = False) -> None:
        """Print on A4, one page wide, with a footer and page numbers."""
        sheet, setup = self._sheet, self._sheet.page_setup
        sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        setup.paperSize, setup.fitToWidth, setup.fitToHeight = _A4, 1, 0
        setup.orientation = "landscape" if is_landscape else "portrait"
        side, top, bottom, edge = (millimetres / 25.4 for millimetres in (12, 9, 13, 6))
        sheet.page_margins = PageMargins(side, side, top, bottom, edge, edge)
        sheet.print_options.gridLines = has_grid or None
        left, right = sheet.oddFooter.left, sheet.oddFooter.right
        if footer:
            # In a footer, & starts a code.
            text = clip(printable(footer).replace("&", "＆"), _MAX_FOOTER)
            left.text, left.size = _escape(text), 6
        right.text, right.size = "&P / &N", 8

    def repeat_first_row(self) -> None:
        """Keep the first row in view, on the screen and on each printed page."""
        self._sheet.freeze_panes, self._sheet.print_title_rows = "A2", "1:1"

    def hide_grid(self) -> None:
        self._sheet.sheet_view.showGridLines = False

    def start_list(self, headings: Iterable[str], widths: Iterable[float]) -> None:
        """Write a row of headings that stays in view, over columns of a readable width."""
        self.set_widths(min(max(each, _NARROWEST_COLUMN), _WIDEST_COLUMN) for each in widths)
        self._sheet.freeze_panes = "A2"
        self.append((heading, _HEADING) for heading in headings)

    def append(self, cells: Iterable[tuple[object, Style]], height: float | None = None) -> None:
        """Write a row of values with their styles. Its height is in points."""
        self._write([self._fill(column, *cell) for column, cell in enumerate(cells)], height)

    def append_wrapped(self, cells: Sequence[tuple[object, Style]]) -> None:
        """Write a row that is tall enough for its text, as not every program fits rows itself."""
        row, height = [], 0
        for column, (value, style) in enumerate(cells):
            row.append(cell := self._fill(column, value, style))
            if cell and isinstance(cell.value, str):
                size = style.size or _NORMAL_SIZE
                room = self._widths[column] * PIXELS_A_DIGIT * PIXEL - SIDE_PADDING
                if not style.font and cell.value.isascii():
                    room /= _NORMAL_LATIN_WIDTH
                if (lines := count_lines(cell.value, room / (size * POINT))) > 1:
                    height = max(height, round(lines * size * _LINE_SPACING + 1))
        self._write(row, min(height, _MAX_ROW_HEIGHT) or None)

    def merge(self, columns: range, down: int) -> None:
        """Merge some columns over the next `down` rows to be written."""
        first, last = self.row_count + 1, self.row_count + down
        # `merged_cells.add` would hold each range against all the others.
        self._sheet.merged_cells.ranges.add(
            CellRange(None, columns.start + 1, first, columns.stop, last)
        )

    def add_picture(self, png: bytes, top_left: Corner, bottom_right: Corner) -> None:
        """Tie both corners of a picture to cells, so that no program lets it cover others."""
        start, end = (
            AnchorMarker(column, round(x * _EMU_PER_MM), row, round(y * _EMU_PER_MM))
            for column, x, row, y in (top_left, bottom_right)
        )
        self._sheet.add_image(_Picture(png, TwoCellAnchor("oneCell", start, end)))

    def break_page(self) -> None:
        self._sheet.row_breaks.append(Break(self.row_count))

    def add_filter(self) -> None:
        self._sheet.auto_filter.ref = self._written_range()

    def set_print_area(self) -> None:
        self._sheet.print_area = self._written_range()

    def _written_range(self) -> str:
        return f"A1:{get_column_letter(len(self._widths))}{self.row_count}"

    def _write(self, row: list[Cell | None], height: float | None) -> None:
        self.row_count += 1
        if height is not None:
            self._sheet.row_dimensions[self.row_count].height = height
        self._sheet.append(row)
        self._sheet.row_dimensions.pop(self.row_count, None)  # or memory would grow

    def _fill(self, column: int, value: object, style: Style) -> Cell | None:
        """Return a cell of the next row, with a value in it. A plain, empty one is None."""
        number_format = style.number_format
        if isinstance(value, Decimal):
            places = -int(value.as_tuple().exponent)
            if not number_format and 0 < places < 10:
                number_format = "0." + "0" * places
            value = float(value)
        elif value is None or value == "":
            if style == PLAIN:
                return None
            value = None
        # Styling a cell takes many times longer than writing it. A row goes to the file at once,
        # so each column uses its styled cells again.
        key = column, style, number_format
        if (cell := self._cells.get(key)) is None:
            cell = self._cells[key] = self._make_cell(style, number_format)
        if value is None or isinstance(value, bool | float):
            cell.value = value
        else:
            # Setting `value` would cut the text at Excel's limit, towards which no escape counts.
            cell._value = _escape(self._clean_text(str(value), column))  # type: ignore[attr-defined]
            cell.data_type = "s"  # or text that starts with = would be a formula
        return cell

    def _clean_text(self, text: str, column: int) -> str:
        if not text.isprintable():
            text = "\n".join(map(printable, text.splitlines()))
        if 2 * len(text) <= _MAX_CELL:  # Excel counts a rare kanji as two characters
            return text
        place = f"{self._sheet.title}!{get_column_letter(column + 1)}{self.row_count + 1}"
        return self._book.cut_text(text, place)

    def _make_cell(self, style: Style, number_format: str) -> Cell:
        cell = WriteOnlyCell(self._sheet)
        if style.font or style.size or style.is_bold:
            cell.font = Font(name=style.font, size=style.size, bold=style.is_bold)
        if style.fill:
            cell.fill = PatternFill("solid", fgColor=style.fill)
        if style.border:
            cell.border = _BORDERS[style.border]
        if number_format:
            cell.number_format = number_format
        cell.alignment = Alignment(
            style.align,
            style.vertical,
            wrap_text=(style.is_fitted and not number_format) or None,
            shrink_to_fit=(style.is_fitted and bool(number_format)) or None,
        )
        return cell


def _escape(text: str) -> str:
    return _STARTS_AN_ESCAPE.sub(_ESCAPED_UNDERSCORE, text) if "_x" in text else text


class _Picture(Image):
    """This is a PNG on a worksheet. openpyxl's own `Image` needs Pillow, which the page lacks."""

    def __init__(self, png: bytes, anchor: TwoCellAnchor) -> None:
        self.png, self.format, self.anchor = png, "png", anchor

    def _data(self) -> bytes:
        return self.png
