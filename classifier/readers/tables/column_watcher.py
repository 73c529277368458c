"""Watches a table's cells go by, to report each column's first value and whether it holds numbers."""

import re
from collections.abc import Mapping, Sequence

from classifier.cells import is_blank, plain
from classifier.readers.inspection import ColumnUse, FileReport
from classifier.readers.tables.column_fields import UNTITLED, SettledColumn
from classifier.readers.tables.grid import text_of
from classifier.readers.tables.heading_cells import HeadingCells

# A quantity is a number, a range or a limit, perhaps with a unit, but never a date.
_NUMBER = r"(?:GL)?[-+]?(?:[0-9]+(?:[.,][0-9]+)*|\.[0-9]+)(?:e[-+]?[0-9]+)?"
_QUANTITY = re.compile(
    rf"[(<>≦≧]?{_NUMBER}(?: ?[~〜/-] ?{_NUMBER})? ?(?:[%'\"]|[a-zμ]{{1,3}}|以上|以下|未満)?\)?",
    re.I,
)
_MAX_LENGTH = 40


class ColumnWatcher:
    def __init__(
        self, report: FileReport, columns: Sequence[SettledColumn], known: HeadingCells
    ) -> None:
        self._report = report
        self._watched: dict[int, ColumnUse] = {}
        for index, column in enumerate(columns):
            title, heading = column.title, column.heading
            standard = "" if heading.standard in known.headings.standards else heading.standard
            use = ColumnUse(
                title,
                heading.field,
                heading.unit,
                heading.why_not,
                column.is_chosen,
                standard,
                column.is_computed,
            )
            if column.remark and column.remark.level == "note":
                report.notes[column.remark] = None
            # Blocks and pages repeat their labels, each of which is reported once.
            key = title if report.is_turned or not report.headings_at else (index, title)
            self._watched[index] = report.columns.setdefault((key, heading.field), use)

    def see(self, cells: Sequence[object]) -> None:
        if not self._watched:
            return
        settled = []
        for index, use in self._watched.items():
            text = text_of(cells[index]) if index < len(cells) else ""
            if not text:
                continue
            if use.example is None and not is_blank(text):
                use.example = text
            if not use.field and _is_quantity(text):
                use.has_numbers = True
            if use.has_numbers or (use.field and use.example):
                settled.append(index)
        for index in settled:
            del self._watched[index]

    def see_untitled(self, cells: Mapping[str, object]) -> None:
        """Record the cells that lie beyond the last heading."""
        for title, cell in cells.items():
            new = ColumnUse(title, None, "", UNTITLED, example=text_of(cell))
            use = self._report.columns.setdefault(title, new)
            use.has_numbers = use.has_numbers or _is_quantity(text_of(cell))


def _is_quantity(text: str) -> bool:
    if text[:1] in "{[" and text[-1:] in "}]":  # JSON's object or array
        return bool(re.search(r"[\[ ]-?[0-9.]+[,}\]]", text))
    return len(text) < _MAX_LENGTH and bool(_QUANTITY.fullmatch(plain(text)))
