"""Sets a worksheet up to print on A4, with a footer and page numbers, borders and decimals."""

import math
from collections.abc import Sequence
from typing import Any

from openpyxl.styles import Border, Side
from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.properties import PageSetupProperties

from classifier.text import clip, printable

_RULE = Side("thin", "FF777777")
GRID = Border(_RULE, _RULE, _RULE, _RULE)
_A4 = 9
_INCH = 25.4
_TALLEST_ROW = 409
_LINE = 1.45
_MOST_DECIMALS = 30
_MAX_FOOTER = 200
"""Excel takes 255 characters, with the codes."""


def number_format(shown: str) -> str:
    """The format that shows a number as in `1.20` or `3.4e-7`."""
    digits, _, exponent = shown.lower().partition("e")
    decimals = "0" * min(len(digits.partition(".")[2]), _MOST_DECIMALS)
    return ("0." + decimals if decimals else "0") + ("E+00" if exponent else "")


def set_up_printing(sheet: Any, footer: str, *, is_landscape: bool = False) -> None:
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    setup = sheet.page_setup
    setup.paperSize, setup.fitToWidth, setup.fitToHeight = _A4, 1, 0
    setup.orientation = "landscape" if is_landscape else "portrait"
    side, top, bottom, edge = (each / _INCH for each in (12, 9, 13, 6))
    sheet.page_margins = PageMargins(side, side, top, bottom, edge, edge)
    left, right = sheet.oddFooter.left, sheet.oddFooter.right
    if footer:
        # In a footer, & starts a code.
        left.text, left.size = clip(printable(footer).replace("&", "＆"), _MAX_FOOTER), 6
    right.text, right.size = "&P / &N", 8


def append_wrapped(
    sheet: Any, number: int, cells: Sequence[Any], widths: Sequence[float], size: float
) -> None:
    """Appends row `number`, tall enough for its text: not every program fits rows on opening.

    `widths` are in digits of the type, whose size is in points.
    """
    lines = 1
    for cell, room in zip(cells, widths, strict=False):
        text = cell.value
        if isinstance(text, str) and (2 * len(text) > room or "\n" in text):
            lines = max(lines, sum(_line_count(line, room) for line in text.split("\n")))
    if lines > 1:
        sheet.row_dimensions[number].height = min(_TALLEST_ROW, round(lines * size * _LINE + 1))
    sheet.append(cells)
    sheet.row_dimensions.pop(number, None)  # it is written, and memory must not grow


def _line_count(line: str, room: float) -> int:
    """A kanji is three bytes and two digits wide. A line that is broken leaves its end unused."""
    digits = (len(line) + len(line.encode(errors="replace"))) / 2
    return 1 if digits <= room else math.ceil(digits / (0.9 * room))
