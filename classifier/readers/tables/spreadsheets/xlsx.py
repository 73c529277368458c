"""Reads an Excel workbook into worksheets.

It goes to the XML itself, because openpyxl refuses a whole workbook for Strict Open XML or for one
broken print title, and cannot tell a formula's saved 0 from a typed one. Elements are found by
their names alone, since Strict Open XML differs only in its namespaces.
"""

import posixpath
import re
from collections.abc import Iterator
from typing import IO, NamedTuple
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from defusedxml.ElementTree import fromstring, iterparse
from openpyxl.utils import column_index_from_string, range_boundaries

from classifier.errors import InputError
from classifier.readers import files
from classifier.readers.tables.grid import LAST_ROW, MAX_COLUMNS, TOO_WIDE, MergedRange, Worksheet
from classifier.readers.tables.spreadsheets.cell_values import (
    NO_RESULT,
    date_cell,
    number_cell,
    text_cell,
)
from classifier.readers.tables.spreadsheets.number_formats import BUILT_IN

_TRUE = ("1", "true")
_MERGE = re.compile(rb"""mergeCell [^>]*?ref=["']([A-Z]{1,3}\d{1,7}:[A-Z]{1,3}\d{1,7})""")
_ESCAPE = re.compile(r"_x(00[0-9A-Fa-f]{2})_")


class _PackagePart(NamedTuple):
    """A part is one file in the workbook's zip."""

    kind: str
    path: str


class _BookTables(NamedTuple):
    """All the sheets of a workbook share these tables."""

    strings: list[str]
    formats: dict[str, str]
    """The number formats are keyed by a cell's style."""
    is_1904: bool
    is_uncalculated: bool


def sheets(stream: IO[bytes]) -> Iterator[Worksheet]:
    archive = files.open_zip(stream)
    main = _path_of("officeDocument", _find_parts(archive, "")) or "xl/workbook.xml"
    book, parts = fromstring(archive.read(main)), _find_parts(archive, main)
    tables = _BookTables(
        _read_shared_strings(archive, _path_of("sharedStrings", parts)),
        _read_number_formats(archive, _path_of("styles", parts)),
        is_1904=_is_set(book, "workbookPr", "date1904"),
        is_uncalculated=_is_set(book, "calcPr", "fullCalcOnLoad"),
    )
    for sheet in book.iterfind("{*}sheets/{*}sheet"):
        key = next((value for name, value in sheet.items() if name.endswith("}id")), "")
        if key in parts and parts[key].kind == "worksheet":
            path = parts[key].path
            hidden_rows: set[int] = set()
            yield Worksheet(
                sheet.get("name", ""),
                _read_rows(archive, path, tables, hidden_rows),
                _find_merged_ranges(archive, path),
                sheet.get("state", "visible") != "visible",
                hidden_rows,
            )


def _is_set(book: Element, tag: str, flag: str) -> bool:
    return any(each.get(flag) in _TRUE for each in book.iterfind("{*}" + tag))


def _find_parts(archive: ZipFile, owner: str) -> dict[str, _PackagePart]:
    """Return the parts that `owner` refers to and the zip holds, by the id of each reference."""
    folder, name = posixpath.split(owner)
    held = {path.lower(): path for path in archive.namelist()}
    listing = held.get(posixpath.join(folder, "_rels", f"{name}.rels").lower())
    parts = {}
    for link in fromstring(archive.read(listing)) if listing else ():
        target = posixpath.normpath(posixpath.join(folder, link.get("Target", "")))
        if path := held.get(target.lstrip("/").lower()):
            parts[link.get("Id", "")] = _PackagePart(posixpath.basename(link.get("Type", "")), path)
    return parts


def _path_of(kind: str, parts: dict[str, _PackagePart]) -> str | None:
    return next((part.path for part in parts.values() if part.kind == kind), None)


def _stream_elements(archive: ZipFile, path: str, tag: str) -> Iterator[Element]:
    """Yield elements one at a time, so that a large part is never in memory whole."""
    ending = "}" + tag
    with archive.open(path) as xml:
        for _, element in iterparse(xml):
            if element.tag.endswith(ending):
                yield element
                element.clear()


def _read_shared_strings(archive: ZipFile, path: str | None) -> list[str]:
    return [_read_string(each) for each in _stream_elements(archive, path, "si")] if path else []


def _read_string(item: Element) -> str:
    """Join a string's runs, without the furigana that Japanese Excel keeps beside them."""
    runs = (*item.iterfind("{*}t"), *item.iterfind("{*}r/{*}t"))
    return _unescape("".join(run.text or "" for run in runs))


def _unescape(text: str) -> str:
    return re.sub("\r\n?", "\n", _ESCAPE.sub(lambda found: chr(int(found[1], 16)), text))


def _read_number_formats(archive: ZipFile, path: str | None) -> dict[str, str]:
    if path is None:
        return {}
    styles = fromstring(archive.read(path))
    codes = BUILT_IN | {
        int(each.get("numFmtId", 0)): each.get("formatCode", "")
        for each in styles.iterfind("{*}numFmts/{*}numFmt")
    }
    return {
        str(index): codes.get(int(style.get("numFmtId", 0)), "")
        for index, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
    }


def _find_merged_ranges(archive: ZipFile, path: str) -> list[MergedRange]:
    """Find merged ranges by a quick search, since they follow the rows but are needed first."""
    references: set[bytes] = set()
    with archive.open(path) as xml:
        tail = b""
        while chunk := xml.read(1 << 20):
            references.update(_MERGE.findall(tail + chunk))
            tail = chunk[-2000:]
    return [_parse_range(reference.decode()) for reference in references]


def _parse_range(reference: str) -> MergedRange:
    left, top, right, bottom = ((end or 1) - 1 for end in range_boundaries(reference))
    return MergedRange(top, left, bottom, right)


def _read_rows(
    archive: ZipFile, path: str, tables: _BookTables, hidden_rows: set[int]
) -> Iterator[tuple[int, list[object]]]:
    index = -1
    arrays: list[MergedRange] = []
    for row in _stream_elements(archive, path, "row"):
        index = int(float(row.get("r", index + 2))) - 1
        if index >= LAST_ROW:
            return
        arrays = [each for each in arrays if each.bottom >= index]
        if cells := _read_cells(row, tables, arrays):
            if row.get("hidden") in _TRUE:
                hidden_rows.add(index)
            yield index, cells


def _read_cells(row: Element, tables: _BookTables, arrays: list[MergedRange]) -> list[object]:
    """Read a row. `arrays` gathers array formulas' ranges, which only their first cell states."""
    namespace = row.tag.removesuffix("row")
    cells: list[object] = []
    column = -1
    for cell in row.findall(namespace + "c"):
        letters = cell.get("r", "").rstrip("0123456789")
        column = column_index_from_string(letters) - 1 if letters else column + 1
        formula = cell.find(namespace + "f")
        if formula is not None and formula.get("t") == "array":
            arrays.append(_parse_range(formula.get("ref", "A1")))
        is_formula = formula is not None or any(a.left <= column <= a.right for a in arrays)
        stored = cell.findtext(namespace + "v")
        if is_formula and _lacks_result(cell, stored, tables):
            value: object = NO_RESULT
        else:
            value = _read_value(cell, stored, tables)
        if value is not None:
            if column >= MAX_COLUMNS:
                raise InputError(TOO_WIDE)
            cells += [None] * (column + 1 - len(cells))
            cells[column] = value
    return cells


def _lacks_result(cell: Element, stored: str | None, tables: _BookTables) -> bool:
    """Return True if a formula was never calculated: such programs store nothing, or 0."""
    if cell.get("t", "n") != "n":
        return False
    return not stored or (tables.is_uncalculated and float(stored) == 0)


def _read_value(cell: Element, stored: str | None, tables: _BookTables) -> object:
    kind, number_format = cell.get("t", "n"), tables.formats.get(cell.get("s", "0"), "")
    if kind == "inlineStr":
        return text_cell("".join(map(_read_string, cell.iterfind("{*}is"))), number_format)
    if not stored:
        return None
    if kind == "n":
        return number_cell(float(stored), number_format, is_1904=tables.is_1904)
    if kind == "s":
        return text_cell(tables.strings[int(stored)], number_format)
    if kind == "b":
        return stored in _TRUE
    if kind == "d":
        return date_cell(stored)
    return text_cell(_unescape(stored))
