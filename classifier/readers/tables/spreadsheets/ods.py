"""Reads an OpenDocument spreadsheet into worksheets."""

import re
from collections.abc import Iterator
from typing import IO
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import iterparse

from classifier.errors import InputError
from classifier.readers import files
from classifier.readers.tables.grid import LAST_ROW, MAX_COLUMNS, TOO_WIDE, MergedRange, Worksheet
from classifier.readers.tables.spreadsheets.cell_values import (
    LIMIT,
    NO_RESULT,
    date_cell,
    number_cell,
    text_cell,
)
from classifier.text import Text

_TABLE, _OFFICE, _TEXT, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("table", "office", "text", "style")
)
_NUMBER = re.compile(r"[0-9]+(?:[.,][0-9]+)*|(?<!\w)\.[0-9]+")
_ERROR = re.compile(r"#[A-Z/0]+[!?]?|(Err|エラー):[0-9]+")
_SPACING = {f"{_TEXT}s": " ", f"{_TEXT}tab": "\t", f"{_TEXT}line-break": "\n"}
MAX_REPEATED_CELLS = 2_000_000
"""A few bytes can repeat a row to the sheet's end. One filled-down column stays within this."""
_TOO_REPEATED = Text(
    f"repeated rows pass the limit of {MAX_REPEATED_CELLS:,} cells. "
    "Delete the rows that were filled down below the table.",
    f"同じ内容の行の繰り返しが、上限の {MAX_REPEATED_CELLS:,} セルを超えています。"
    "表の下までコピーされた行を削除してください。",
)


def sheets(stream: IO[bytes]) -> Iterator[Worksheet]:
    runs: list[tuple[range, list[object]]] = []
    spans: list[MergedRange] = []
    hidden_rows: set[int] = set()
    hiding_styles: set[str | None] = set()
    index = repeated_cells = 0
    with files.open_zip(stream).open("content.xml") as xml:
        for _, element in iterparse(xml):
            if element.tag == f"{_TABLE}table-row":
                end = min(index + _count(element, "rows-repeated"), LAST_ROW)
                if cells := _read_cells(element, index, spans):
                    repeated_cells += (end - index - 1) * sum(each is not None for each in cells)
                    if repeated_cells > MAX_REPEATED_CELLS:
                        raise InputError(_TOO_REPEATED)
                    runs.append((range(index, end), cells))
                    if element.get(f"{_TABLE}visibility", "visible") != "visible":
                        hidden_rows.update(range(index, end))
                index = end
                element.clear()
            elif element.tag == f"{_TABLE}table":
                rows = ((i, list(cells)) for indexes, cells in runs for i in indexes)
                name = element.get(f"{_TABLE}name", "")
                is_hidden = element.get(f"{_TABLE}style-name") in hiding_styles
                if not _is_cache_of_a_link(element):
                    yield Worksheet(name, rows, spans, is_hidden, hidden_rows)
                runs, spans, hidden_rows, index = [], [], set(), 0
            elif element.tag == f"{_STYLE}style" and _hides_a_table(element):
                hiding_styles.add(element.get(f"{_STYLE}name"))


def _is_cache_of_a_link(table: Element) -> bool:
    """Return True for the extra table where LibreOffice keeps values from another workbook."""
    return table.find(f"{_TABLE}table-source") is not None


def _hides_a_table(style: Element) -> bool:
    return any(each.get(f"{_TABLE}display") == "false" for each in style)


def _count(element: Element, what: str) -> int:
    return max(1, int(element.get(f"{_TABLE}number-{what}", 1)))


def _read_cells(row: Element, index: int, spans: list[MergedRange]) -> list[object]:
    cells: list[object] = []
    column = 0
    for cell in row:
        value, repeats = _read_value(cell), _count(cell, "columns-repeated")
        if value is not None:
            if column + repeats > MAX_COLUMNS:
                raise InputError(TOO_WIDE)
            cells += [None] * (column - len(cells)) + [value] * repeats
            down, across = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
            if down * across > 1:
                spans.append(MergedRange(index, column, index + down - 1, column + across - 1))
        column += repeats
    return cells


def _read_value(cell: Element) -> object:
    kind = cell.get(f"{_OFFICE}value-type")
    lines = [_read_text(line) for line in cell.findall(f"{_TEXT}p")]
    shown = "\n".join(lines)
    if kind == "date":
        return date_cell(cell.get(f"{_OFFICE}date-value", shown))
    if kind == "time":
        return date_cell(shown or "####")
    stored = cell.get(f"{_OFFICE}value")
    if cell.get(f"{_TABLE}formula") and not lines and not stored and kind != "string":
        return NO_RESULT
    if kind not in ("float", "percentage", "currency") or not stored or _ERROR.fullmatch(shown):
        return text_cell(shown or cell.get(f"{_OFFICE}string-value", ""))
    value, is_percent = float(stored), kind == "percentage"
    if not lines or set(shown) == {"#"}:  # no text was saved, or the column is too narrow
        return number_cell(value, "0%" if is_percent else "")
    if value == 0 and not shown.strip():  # its format shows a zero as an empty cell
        return None
    section = _infer_format(shown, value, is_percent=is_percent)
    return number_cell(value, f"{section};{section}")


def _read_text(element: Element) -> str:
    parts = [element.text or ""]
    for child in element:
        parts += [_SPACING.get(child.tag) or _read_text(child), child.tail or ""]
    return "".join(parts)


def _infer_format(shown: str, value: float, *, is_percent: bool) -> str:
    """Infer Excel's format from what a cell shows: 007 has leading zeros, and P-7 a prefix."""
    numbers = list(_NUMBER.finditer(shown))
    if not numbers:
        return _escape(shown)
    size = abs(value) * (100 if is_percent else 1)
    percent = "%" if is_percent else ""
    is_fraction = not size.is_integer() and re.search("[0-9]/[0-9]", shown)
    if is_fraction or re.search("[0-9][eE][-+][0-9]", shown):  # 1 1/4, or 1.2E+00
        return "0" + percent
    # The longest first, for 2.650 g/cm3; then the last, for B1-1.
    for found in sorted(numbers, key=lambda each: (len(each[0]), each.start()), reverse=True):
        whole, _, fraction = found[0].replace(",", ".").partition(".")
        if "." not in fraction and _rounds_to(size, whole, fraction):
            digits = "0" * (len(whole) if whole.startswith("0") else 1)
            digits += "." + "0" * len(fraction) if fraction else ""
            before, after = shown[: found.start()], shown[found.end() :].removeprefix(percent)
            return _escape(before) + digits + percent + _escape(after)
    is_code = len(numbers) > 1 and float(re.sub("[^0-9]", "", shown)) == size
    return _escape(shown) if is_code or LIMIT.search(shown) else "0" + percent


def _rounds_to(size: float, whole: str, fraction: str) -> bool:
    half_a_step = 0.500001 * 0.1 ** len(fraction)
    return abs(size - float(f"0{whole}.{fraction}")) <= half_a_step


def _escape(text: str) -> str:
    return "".join("\\" + character for character in text)
