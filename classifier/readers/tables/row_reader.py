"""Reads the rows under some headings as samples, past the notes, totals and sections among them."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice

from classifier.cells import is_blank
from classifier.headings.units import is_unit
from classifier.lab.curve import size_of
from classifier.readers.inspection import FileReport
from classifier.readers.tables import heading_search, row_kinds, second_lines
from classifier.readers.tables.checking import rows as row_checks
from classifier.readers.tables.column_fields import default_title
from classifier.readers.tables.column_watcher import ColumnWatcher
from classifier.readers.tables.example_rows import EXAMPLE_IDS, is_example
from classifier.readers.tables.fill_down import FillDown
from classifier.readers.tables.grid import (
    HEAD_ROWS,
    Grid,
    GridRow,
    MergedCell,
    has_text,
    text_at,
    text_of,
    value_of,
)
from classifier.readers.tables.heading_cells import HeadingCells
from classifier.readers.tables.read_as import describe_reading
from classifier.readers.tables.row_values import Columns
from classifier.readers.tables.stacked_headings import read_columns
from classifier.readers.tables.table_body import RowKind, TableBody
from classifier.sample import Sample, Source, whereabouts
from classifier.text import Message, Notify, Text, at, clip, error, warning

_FROM_TITLES = ("borehole", "id", "depth", "depth_to")
_EXAMPLE_KEPT = warning(
    "example_kept",
    "Some of this test's rows are still the template's examples, and are used. Check them.",
    "この試験には、ひな形の例のままの行が残っています。その行も計算に使ったので、確認してください。",
)


class RowReader:
    def __init__(self, grid: Grid, known: HeadingCells, notify: Notify, report: FileReport) -> None:
        self.grid, self.known, self.notify, self.report = grid, known, notify, report
        self.fill_down = FillDown(known)
        self.is_text = grid.sheet is None and not grid.is_turned

    def read(
        self, head: list[GridRow], start: int, titles: Sequence[list[object]] = ()
    ) -> Iterator[Sample]:
        """Read every table from row `start` of `head` on. A turned table passes its `titles`."""
        rest, is_unknown = self.grid.rows, False
        while head:
            end = heading_search.find_end_of_headings(self.known, head, start)
            head, end = row_checks.lift_units(head, end)
            above = [row.cells for row in head[:start]]
            is_turned = self.grid.is_turned
            groups = above if is_turned else heading_search.find_group_rows(self.known, above)
            for cells in titles if is_turned else above:
                self.fill_down.read_title(cells)
            text_above = " ".join(text_of(cell) for cells in (*titles, *above) for cell in cells)
            headings = [row.cells for row in head[start:end]]
            self._start_table(groups, headings, text_above, head[end:])
            unread = iter(head[end:])
            if is_unknown and not self.columns.numeric:
                self._skip_table(head[start], chain(unread, rest))
            else:
                yield from self.columns.finish_samples(self._read_body(chain(unread, rest)))
            self.fill_down.form_head = {}
            body = self.body
            if not body.next_head:
                return
            start, is_unknown = len(body.next_titles), body.is_next_unknown
            head = [*body.next_titles, *body.next_head, *unread]
            head += islice(rest, max(HEAD_ROWS - len(head), 0))

    def survey(self, head: list[GridRow], start: int) -> None:
        """Report the columns of a table that gives no sample."""
        self._start_table([], [head[start].cells], "", [])
        for row in head[start + 1 :]:
            self.watcher.see(row.cells)

    def _start_table(
        self,
        groups: list[list[object]],
        headings: list[list[object]],
        titles: str,
        below: list[GridRow],
    ) -> None:
        """Settle a table's columns, and check them against the first rows below their headings."""
        known, mark = self.known, self.grid.decimal_mark
        found = read_columns(known, groups, headings, titles)
        repeatable = [*headings, *filter(known.fields, groups)]
        # Where the table ends must be found before its numbers can be checked.
        unchecked = Columns(found, known, [], mark)
        own = [
            row
            for row, _ in TableBody(known, unchecked, repeatable, is_text=self.is_text).rows(
                iter(below)
            )
        ]
        of_sizes = [row for row in own if row_checks.holds_sizes(known, unchecked, row.cells)]
        for row in of_sizes:
            self._skip(row)
            repeatable.append(row.cells)
        rows = [row.cells for row in own if row not in of_sizes]
        self.columns = Columns(found, known, rows, mark)
        self.read_as = describe_reading(self.columns, known, rows)
        self.body = TableBody(known, self.columns, repeatable, is_text=self.is_text)
        was_once = self.fill_down.is_written_once or not self.grid.is_turned
        self.fill_down.is_written_once = was_once and not row_checks.repeats_borehole(
            self.columns, rows
        )
        self.watcher = ColumnWatcher(self.report, self.columns.settled, self.known)
        self.width = max((i + 1 for i, column in enumerate(found) if column.title), default=0)
        self.untitled = [t for t, c in zip(self.columns.titles, found, strict=True) if not c.title]
        self.report.is_long = self.report.is_long or self.columns.is_long
        self.changed_examples: set[str] = set()
        self.is_one_sample = self.columns.is_long and "id" not in self.columns.keys

    def _read_body(self, rows: Iterator[GridRow]) -> Iterator[Sample]:
        """Yield the table's samples, each only after the next row, which may be its second line."""
        waiting: Sample | None = None
        own: Iterable[tuple[GridRow, RowKind]] = self.body.rows(rows)
        if self.columns.is_long:
            own = list(own)
            self.changed_examples = self._find_changed_examples(row.cells for row, _ in own)
        for row, kind in own:
            if kind == "sample":
                sample = self._build_sample(row)
            elif waiting and (longer := second_lines.join_line(waiting, row.cells, self.columns)):
                waiting = longer
                continue
            elif kind == "merged":
                continue
            else:
                sample = self._read_unsure_row(row, is_first=waiting is None)
            if sample:
                if waiting:
                    yield waiting
                waiting = sample
        if waiting:
            yield waiting

    def _find_changed_examples(self, rows: Iterable[list[object]]) -> set[str]:
        """Find the example ids with a changed row, which makes all that test's rows the user's."""
        changed, name = set(), ""
        for cells in filter(has_text, rows):
            name = self.body.id_cell(cells) or name
            if name in EXAMPLE_IDS:
                values, _ = self.columns.read_row(cells, are_text=False)
                if not is_example(values):
                    changed.add(name)
        return changed

    def _read_unsure_row(self, row: GridRow, *, is_first: bool) -> Sample | None:
        cells = row.cells
        if self.is_one_sample and (footer := self._read_footer(cells)):
            return Sample(self.fill_down.form_head | footer, self._source(row))
        if self.body.has_numbers(cells):
            if any(map(row_kinds.is_total, (*cells[:2], self.body.id_cell(cells)))):
                self._skip(row)
                return None
        elif self.fill_down.read_section_row(cells, self._text_under(cells, "borehole")):
            return None
        elif is_first and self.body.is_legend(cells):
            self._skip(row)
            return None
        elif not self._is_sample(row):
            return None
        return self._build_sample(row)

    def _text_under(self, cells: list[object], field: str) -> str:
        return text_of(dict(zip(self.columns.keys, cells, strict=False)).get(field))

    def _read_footer(self, cells: list[object]) -> dict[str, object]:
        """Read a result such as `% Gravel =, 17.0` under one sample's sieves."""
        texts = row_kinds.distinct_texts(cells)
        field = self.known.field(texts[0]) if texts else None
        if not field or size_of(field):
            return {}
        return row_kinds.labelled_values(self.known, cells) or {field: None}

    def _is_sample(self, row: GridRow) -> bool:
        """Return True if a row without numbers is still a sample, and report it if it is skipped."""
        cells = row.cells
        texts = row_kinds.distinct_texts(cells)
        if row.problem and row.problem.level == "error":
            return True
        has_id = not is_blank(self.body.id_cell(cells))
        if not has_id and all(is_unit(text) or is_blank(text) for text in texts):
            return False
        known = [text_at(cells, i) for i in self.columns.used]
        has_values = any(not is_blank(text) and re.search(r"[^\W_m]", text) for text in known)
        has_results = any(text_at(cells, i) not in ("", texts[0]) for i in self.columns.numeric)
        is_note = row_kinds.looks_like_note(texts[0]) and len(texts) <= 2 and not has_results
        is_alone = len(texts) == 1 and len(cells) < self.width and self.is_text
        if has_values and not is_note and not (is_alone and not re.search(r"\d", texts[0])):
            return True
        if not self.grid.is_turned:
            self._skip(row)
        return False

    def _source(self, row: GridRow) -> tuple[Source, ...]:
        return (Source(self.grid.file, self.grid.name_place(row.number)),)

    def _skip(self, row: GridRow) -> None:
        text = clip(" ".join(row_kinds.distinct_texts(row.cells)))
        why = Text(f"not a sample, so skipped: {text}", f"試料ではないため読み飛ばしました: {text}")
        self.notify(Message("note", "row_skipped", at(whereabouts(self._source(row), None), why)))

    def _skip_table(self, headings: GridRow, rows: Iterator[GridRow]) -> None:
        """Pass over a later table whose headings we do not know, and say which rows that leaves unread."""
        last = headings
        for last, _ in self.body.rows(rows):
            self.watcher.see(last.cells)
        words = clip(" ".join(row_kinds.distinct_texts(headings.cells)))
        end = self.grid.name_line(last.number)
        why = Text(
            f"another table starts here, with headings that we do not know: {words}. It is skipped "
            f"down to {end}. To read it, say what its columns are with --column.",
            f"見出しの分からない別の表（{words}）があるため、{end.ja}までを読み飛ばしました。"
            "読み込むには --column で項目を指定してください。",
        )
        self.notify(
            Message("note", "row_skipped", at(whereabouts(self._source(headings), None), why))
        )

    def _build_sample(self, row: GridRow) -> Sample | None:
        columns, cells = self.columns, row.cells
        values, messages = columns.read_row(cells, are_text=self.is_text)
        if is_example(values):
            if values["id"] not in self.changed_examples:
                self.report.example_rows.append(row.number)
                return None
            messages.append(_EXAMPLE_KEPT)
        self.watcher.see(cells)
        if columns.is_long:
            self.fill_down.fill_from_form_head(values)
        if carried := self.fill_down.fill(values):
            messages.append(carried)
        extra = self._cells_beyond_headings(cells) if len(cells) > len(columns.titles) else None
        if row.problem:
            messages.append(row.problem)
        elif self.is_text and (extra or len(cells) < self.width):
            messages.append(_row_length_error(row, len(columns.titles) if extra else self.width))
        if extra and not self.is_text:
            self.watcher.see_untitled(extra)
        unshown = self.read_as
        if len(values) > len(columns.keys):  # a title or a section's row has added to them
            unshown += tuple(
                (k, values[k]) for k in _FROM_TITLES if k in values and k not in columns.shown
            )
        own = self._cells_by_title(cells)
        return Sample(
            values,
            self._source(row),
            tuple(messages),
            own | extra if extra else own,
            computed=columns.computed,
            unshown=unshown,
        )

    def _cells_beyond_headings(self, cells: list[object]) -> dict[str, object]:
        count = len(self.columns.titles)
        return {
            default_title(number): value_of(cell)
            for number, cell in enumerate(cells[count:], count + 1)
            if text_of(cell)
        }

    def _cells_by_title(self, cells: list[object]) -> dict[str, object]:
        titles = self.columns.titles
        if self.is_text:
            own = dict(zip(titles, cells))  # noqa: B905 (the keyword is slow)
        else:
            own = dict(zip(titles, map(value_of, cells), strict=False))
            for index in range(1, min(len(cells), len(titles))):
                if isinstance(cells[index], MergedCell) and cells[index] is cells[index - 1]:
                    own[titles[index]] = None  # one merged cell is not two values
        for title in self.untitled:
            if not text_of(own.get(title)):
                own.pop(title, None)
        return own


def _row_length_error(row: GridRow, width: int) -> Message:
    count = len(row.cells)
    return error(
        "row_length",
        f"Line {row.number} has {count} cells under {width} headings. "
        "Check for a lost or a stray separator.",
        f"{row.number} 行目は、見出し {width} 列に対してセルが {count} 個です。"
        "区切り文字の過不足を確認してください。",
    )
