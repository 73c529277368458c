"""Writes flat rows as CSV that is safe to open in a spreadsheet.

A line is put together from two halves: the user's cells, which seldom need quoting, and the
result's, which are the same for many rows.
"""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import IO, Any

from classifier.output.records.spool import spool_batches
from classifier.output.records.view import FlatRow
from classifier.text import printable

_END = csv.excel.lineterminator
_FORMULA_STARTS = "=+-@\t\r\n ＝＋－＠"
_HARMLESS = re.compile(
    r"[-+－＋]?[\d.,]*(e[-+]?\d+)? ?[%m]?|[-－]+|\s+([^-=+@＝＋－＠\s].*)?", re.I | re.S
)
# This searches cells that stand between commas. A lone dash is how people write "not measured".
_MAY_BE_FORMULA = re.compile(f",(?!-,)[{re.escape(_FORMULA_STARTS)}]")
_MAX_RESULTS, _MAX_RESULT_LENGTH = 2000, 1000


def write_csv(stream: IO[str], columns: Sequence[str], flats: Iterable[FlatRow]) -> None:
    lines = _CsvLines(for_terminal=stream.isatty())
    with spool_batches(flats, columns, lines.halves) as (headings, batches, _):
        stream.write(lines.escape(headings) + _END)
        for halves, missing, missing_later in batches:
            gap, end = "," * missing, "," * missing_later + _END
            stream.write("".join([f"{theirs}{gap}{ours}{end}" for theirs, ours in halves]))


class _CsvLines:
    def __init__(self, *, for_terminal: bool) -> None:
        self._for_terminal = for_terminal
        self._line = io.StringIO()
        self._writer = csv.writer(self._line)
        self._results: dict[tuple[object, ...], str] = {}

    def halves(
        self, batch: list[FlatRow], theirs: list[str], later: list[str]
    ) -> list[tuple[str, str]]:
        rows = [tuple(flat.result_cells) for flat in batch]
        ours = [self._results.get(cells) or self._result_half(cells) for cells in rows]
        if later:
            lasts = (self.escape(["", *map(flat.later_columns.get, later)]) for flat in batch)
            ours = [half + last for half, last in zip(ours, lasts, strict=True)]
        return list(zip(self._user_halves(batch, theirs), ours, strict=True))

    def escape(self, cells: Iterable[object]) -> str:
        texts = map(_csv_cell, cells)
        self._line.seek(0)
        self._line.truncate()
        self._writer.writerow(map(printable, texts) if self._for_terminal else texts)
        return self._line.getvalue().removesuffix(_END)

    def _user_halves(self, batch: list[FlatRow], theirs: list[str]) -> list[str]:
        """Write the user's half of each line. It ends in a comma, unless the user has no columns."""
        if not theirs:
            return [""] * len(batch)
        rows: list[list[Any]] = [[*map(flat.user_columns.get, theirs), ""] for flat in batch]
        try:
            halves = list(map(",".join, rows))
        except TypeError:  # a workbook's numbers, or a column that some row lacks
            return list(map(self.escape, rows))
        if self._is_safe("".join(halves), len(theirs) * len(rows)):
            return halves
        return [
            half if self._is_safe(half, len(theirs)) else self.escape(cells)
            for half, cells in zip(halves, rows, strict=True)
        ]

    def _is_safe(self, text: str, cell_count: int) -> bool:
        """Return True if cells, each with a comma after it, can be written as they are."""
        needs_quotes = text.count(",") > cell_count or '"' in text or "\r" in text or "\n" in text
        return not (needs_quotes or self._for_terminal or _MAY_BE_FORMULA.search("," + text))

    def _result_half(self, cells: tuple[object, ...]) -> str:
        line = self.escape(cells)
        # 1.0 equals 1.00 but is written otherwise, so numbers are not remembered.
        is_text = all(cell is None or isinstance(cell, str) for cell in cells)
        if is_text and len(self._results) < _MAX_RESULTS and len(line) < _MAX_RESULT_LENGTH:
            self._results[cells] = line
        return line


def _csv_cell(cell: object) -> str:
    """Format a cell, with an apostrophe before text that a spreadsheet would run as a formula."""
    if type(cell) is not str:
        cell = "" if cell is None else f"{cell:f}" if isinstance(cell, Decimal) else str(cell)
    if cell and cell[0] in _FORMULA_STARTS and not _HARMLESS.fullmatch(cell):
        return "'" + cell
    return cell
