"""Reads an Excel 97–2003 workbook into worksheets."""

import io
from collections.abc import Iterator
from typing import IO

import xlrd

from classifier.readers.tables.grid import MergedRange, Worksheet
from classifier.readers.tables.spreadsheets.cell_values import number_cell, text_cell
from classifier.readers.tables.spreadsheets.number_formats import BUILT_IN


def sheets(stream: IO[bytes]) -> Iterator[Worksheet]:
    book = xlrd.open_workbook(
        file_contents=stream.read(), formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    formats = [_number_format(book, style.format_key) for style in book.xf_list]
    for sheet in book.sheets():
        rows = ([_read_value(book, cell, formats) for cell in row] for row in sheet.get_rows())
        spans = [
            MergedRange(top, left, end - 1, past - 1) for top, end, left, past in sheet.merged_cells
        ]
        hidden_rows = {index for index, row in sheet.rowinfo_map.items() if row.hidden}
        yield Worksheet(sheet.name, enumerate(rows), spans, bool(sheet.visibility), hidden_rows)


def _number_format(book: xlrd.Book, key: int) -> str:
    stated = book.format_map.get(key)
    return (stated.format_str if stated else None) or BUILT_IN.get(key, "")


def _read_value(book: xlrd.Book, cell: xlrd.sheet.Cell, formats: list[str]) -> object:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code.get(cell.value, "#VALUE!")
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return bool(cell.value)
    if isinstance(cell.value, str):
        return text_cell(cell.value, formats[cell.xf_index])
    return number_cell(cell.value, formats[cell.xf_index], is_1904=bool(book.datemode))
