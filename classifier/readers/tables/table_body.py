"""Finds the rows that lie under one set of headings, up to where the next table starts."""

import re
from collections.abc import Iterator
from itertools import chain, pairwise
from typing import Any, Literal

from classifier.cells import is_blank, is_np
from classifier.readers.tables import row_kinds
from classifier.readers.tables.checking.rows import are_other_headings, is_like_id
from classifier.readers.tables.grid import GridRow, MergedCell, has_text, text_at, text_of
from classifier.readers.tables.heading_cells import HeadingCells
from classifier.readers.tables.row_values import Columns

_MAX_ID_HEADING_LENGTH = 20
_MIN_LEGENDS = 3
_MAX_TITLES = 5
_NO_ROW = GridRow(0, [])
_WORDS = re.compile(r"[^\W\d_m]{2}")

RowKind = Literal["sample", "merged", "unsure"]
"""A row is plainly a sample, only the rest of the merged cells above it, or needs a closer look."""


class TableBody:
    def __init__(
        self, known: HeadingCells, columns: Columns, headings: list[list[object]], *, is_text: bool
    ) -> None:
        """Set up a body under `headings`, the rows that each page may repeat."""
        self.known, self.columns, self.headings = known, columns, headings
        self.id_index = columns.id_index
        self._is_plain_table = is_text and not columns.is_long
        self._value_indexes = [i for i in columns.numeric if i != self.id_index]
        self._other_label_indexes = [i for i in (0, 1) if i != self.id_index]
        self.next_titles: list[GridRow] = []
        self.next_head: list[GridRow] = []
        self.is_next_unknown = False
        """The next table is unknown if its only sign was words where the numbers had been."""

    def rows(self, rows: Iterator[GridRow]) -> Iterator[tuple[GridRow, RowKind]]:
        """Yield rows up to the next table, and leave its start in `next_head` and `next_titles`."""
        previous = _NO_ROW
        maybe_titles: list[GridRow] = []
        repeated: list[GridRow] = []
        for row, below in pairwise(chain(rows, [_NO_ROW])):
            cells = row.cells
            if cells in self.headings:
                if repeated or cells == self.headings[0]:
                    repeated.append(row)
                continue
            is_set_apart = bool(maybe_titles) or 0 < previous.number < row.number - 1
            if self._is_plain_table and not is_set_apart and self._is_plainly_sample(cells):
                yield row, "sample"
                previous, repeated = row, []
                continue
            if not (row.problem or has_text(cells)):
                continue
            follows = MergedCell in map(type, cells) and self._is_merged_down(cells, previous.cells)
            last_id = self.id_cell(previous.cells)
            if not follows and self._ends_at(
                row, below, repeated, last_id, is_set_apart=is_set_apart
            ):
                if maybe_titles and self._may_be_untested(maybe_titles[0], previous):
                    yield maybe_titles.pop(0), "unsure"
                self.next_titles = maybe_titles
                self.next_head += [] if below is _NO_ROW else [below]
                return
            repeated = []
            if len(maybe_titles) < _MAX_TITLES and self._may_be_title(
                cells, last_id, is_set_apart=is_set_apart
            ):
                maybe_titles.append(row)
                continue
            for title in maybe_titles:
                yield title, "unsure"
            maybe_titles = []
            yield row, "merged" if follows else "unsure"
            previous = GridRow(row.number, previous.cells) if follows else row
        yield from ((title, "unsure") for title in maybe_titles)

    def _is_plainly_sample(self, cells: list[Any]) -> bool:
        """Return True for text such as `P-3, 12.5`: a numbered id, a number and no word for a total.

        Nearly every row is one, and no guess at titles, notes or second lines applies to it.
        """
        if len(cells) != len(self.columns.keys) or not cells[self.id_index][-1:].isdigit():
            return False
        for index in self._value_indexes:
            if cells[index][:1].isdigit():
                break
        else:
            return False
        for index in self._other_label_indexes:  # noqa: SIM110 (a generator would take longer)
            if row_kinds.is_total(cells[index]):
                return False
        return True

    def _may_be_title(self, cells: list[object], last_id: str, *, is_set_apart: bool) -> bool:
        """Return True for a lone text. Right under a sample, it must be words, and no id."""
        texts = row_kinds.distinct_texts(cells)
        if len(texts) != 1 or is_set_apart:
            return len(texts) == 1
        return bool(last_id and _WORDS.search(texts[0])) and not is_like_id(texts[0], last_id)

    def _may_be_untested(self, row: GridRow, previous: GridRow) -> bool:
        """Return True for a lone id that ends a table, where the next needs no title to be found."""
        is_id = bool(self.id_cell(row.cells)) and not row_kinds.borehole_name(
            self.id_cell(row.cells)
        )
        return is_id and row.number == previous.number + 1 and not self.is_next_unknown

    def _ends_at(
        self,
        row: GridRow,
        below: GridRow,
        repeated: list[GridRow],
        last_id: str,
        *,
        is_set_apart: bool,
    ) -> bool:
        """Return True if the row starts another table. `repeated` holds our headings, if above."""
        if self._starts_table(row.cells):
            self.next_head = [row]
        elif repeated and not self.has_numbers(row.cells) and row_kinds.are_units(row.cells):
            self.next_head = [*repeated, row]
        elif (
            is_set_apart
            and not (repeated or row.problem)
            and are_other_headings(self.known, self.columns, row.cells, below.cells, last_id)
        ):
            self.next_head, self.is_next_unknown = [row], True
        return bool(self.next_head)

    def id_cell(self, cells: list[object]) -> str:
        return text_at(cells, self.id_index)

    def has_numbers(self, cells: list[object]) -> bool:
        """Return True if a column of values holds a number, as in a row of data."""
        return any(str(cells[i])[:1].isdigit() for i in self.columns.numeric if i < len(cells))

    def is_legend(self, cells: list[object]) -> bool:
        """Return True for a row that describes the columns, such as `文字, 実数, 実数, 実数`."""
        with_units = [i for i in self.columns.numeric if self.columns.settled[i].heading.our_unit]
        words = [text for i in with_units if not is_blank(text := text_at(cells, i))]
        return (
            len(words) >= _MIN_LEGENDS
            and not any(re.search(r"\d", word) or is_np(word) for word in words)
            and not re.search(r"\d", self.id_cell(cells))
        )

    def _starts_table(self, cells: list[object]) -> bool:
        name = self.id_cell(cells)
        if name[-1:].isdigit():
            return False
        has_numbers = self.has_numbers(cells)
        if has_numbers and len(name) > _MAX_ID_HEADING_LENGTH:
            return False
        texts = list(filter(None, map(text_of, cells)))
        if self.known.is_id_heading(name):
            return len(texts) > 1
        fields = [] if has_numbers else self.known.fields(cells)
        opens_with_field = bool(self.known.fields(texts[:1]))
        return len(fields) * 2 > len(texts) and len(fields) > (1 if opens_with_field else 2)

    def _is_merged_down(self, cells: list[object], previous: list[object]) -> bool:
        """Return True if the row holds only the rest of the merged cells above it."""
        pairs = [
            (cells[i], previous[i] if i < len(previous) else None)
            for i in self.columns.used
            if text_at(cells, i) and self.columns.keys[i] not in ("depth", "qu")
        ]
        return bool(pairs) and all(
            isinstance(cell, MergedCell) and cell is up for cell, up in pairs
        )
