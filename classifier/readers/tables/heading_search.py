"""Finds where a table's headings are: in which row, or in which column if it lies the other way."""

import re
from collections.abc import Sequence
from itertools import pairwise, zip_longest
from typing import NamedTuple

from classifier.cells import is_blank, plain
from classifier.headings.units import looks_like_unit
from classifier.readers.tables.grid import GridRow, MergedCell, has_text, text_at, text_of
from classifier.readers.tables.heading_cells import (
    HeadingCells,
    is_grade,
    is_number,
    is_range_end,
    is_sieve_series,
    may_be_sieves,
)
from classifier.readers.tables.long_tables import RETAINED_FIELDS
from classifier.readers.tables.row_kinds import are_unknown_units, distinct_texts, is_unit_label
from classifier.readers.tables.side_by_side import find_panels
from classifier.sample import DEPTHS, DESCRIPTIVE

_LABEL_COLUMNS = 12
_SIZE_RANGE = re.compile(r"[(\[]?[<>≦≧]? ?[\d.~ -]+(mm|μm)\w*[)\]]? ?%?")
_OVER_SIEVES = {None, "passing", "size", "retained", *RETAINED_FIELDS}
_OVER_WORDS = {None, "origin", *DESCRIPTIVE} - {"id", "borehole"}
_GROUP_ROWS = 2
_FIRST_ROWS = 10
_FORM_ROWS = 30


class Layout(NamedTuple):
    place: int
    """The place is the index of the row of headings, or of the column of labels if the table is turned."""
    is_turned: bool = False

    def headings_in(self, head: list[GridRow]) -> list[str]:
        if self.is_turned:
            return [text_at(row.cells, self.place) for row in head]
        return list(map(text_of, head[self.place].cells))


def find_heading_row(known: HeadingCells, head: list[GridRow]) -> int | None:
    """Find the first row that names over half as many fields as any, or heads a table of its own."""
    if (start := _find_sieve_form(known, head)) is not None:
        return start
    scores = [len(known.fields(row.cells)) for row in head]
    for index, (upper, lower) in enumerate(pairwise(head[:_FIRST_ROWS])):
        scores[index] = max(scores[index], _count_wrapped_fields(known, upper.cells, lower.cells))
    best = max(scores, default=0)
    start = next((i for i, score in enumerate(scores) if score * 2 > best), None)
    earlier = enumerate(pairwise(head[: start or 0]))
    return next((i for i, rows in earlier if _starts_small_table(known, *rows)), start)


def _find_sieve_form(known: HeadingCells, head: list[GridRow]) -> int | None:
    """Find `Sieve, % passing` over one sample's sieves, among a form's other labels."""
    for index, (row, below) in enumerate(pairwise(head[:_FORM_ROWS])):
        fields = known.fields(row.cells)
        if "passing" not in fields and "size" in fields and "passing" in known.fields(below.cells):
            fields = [*fields, "passing"]
            row, below = below, head[min(index + 2, len(head) - 1)]
        if sorted(fields) == ["passing", "size"]:
            place = list(map(known.field, row.cells)).index("passing")
            return index if place and not has_text(below.cells[place + 1 :]) else None
    return None


def _count_wrapped_fields(known: HeadingCells, upper: list[object], lower: list[object]) -> int:
    """Count the fields that two rows name together, if they are headings broken over two lines."""
    pairs = [(text_of(a), text_of(b)) for a, b in zip_longest(upper, lower) if text_of(b)]
    if not pairs or not _ends_wrapped_headings(known, pairs):
        return 0
    return len(known.fields([" ".join(pair) for pair in pairs]))


def _starts_small_table(known: HeadingCells, upper: GridRow, lower: GridRow) -> bool:
    """Return True if the upper row has two headings, and the lower a test's result under one."""
    fields = [known.field(cell) for cell in upper.cells]
    if len(known.fields(upper.cells)) < 2 or any(map(is_number, upper.cells)):
        return False
    return any(
        field not in (None, *DESCRIPTIVE, *DEPTHS) and is_number(cell)
        for field, cell in zip(fields, lower.cells, strict=False)
    )


def guess_heading_row(head: list[GridRow]) -> int | None:
    """Return the first row with the most words, for a table in which we know no heading."""
    counts = [
        sum(not is_number(text) for text in distinct_texts(row.cells)) for row in head[:_FIRST_ROWS]
    ]
    return counts.index(max(counts)) if counts else None


def find_group_rows(known: HeadingCells, above: list[list[object]]) -> list[list[object]]:
    """Return the rows just above the headings that hold groups' labels rather than titles."""
    found: list[list[object]] = []
    for cells in reversed(above[-_GROUP_ROWS:]):
        texts = [text_of(cell) for cell in cells]
        is_title = len(distinct_texts(cells)) < 2 and any(texts[:2]) and not known.fields(cells)
        if is_title:
            break
        found.insert(0, cells)
    return found


def find_end_of_headings(known: HeadingCells, head: list[GridRow], start: int) -> int:
    """Return the index of the first row under the headings and their units."""
    end = start + 1
    while end < len(head) and _continues_headings(known, head[start].cells, head[end].cells):
        end += 1
    return end


def list_layouts(known: HeadingCells, head: list[GridRow], start: int | None) -> list[Layout]:
    """List the ways that a table may lie, the likeliest first. `start` is its row of headings."""
    across = 0 if start is None else _count_fields_across(known, head, start)
    straight = [] if start is None else [Layout(start)]
    columns = list(zip_longest(*(row.cells[:_LABEL_COLUMNS] for row in head)))
    is_side_by_side = start is not None and find_panels(known, head, start)
    if not columns or is_side_by_side or _find_sieve_form(known, head) is not None:
        return straight
    counts = [_count_labels(known, column) for column in columns]
    down = max(counts)
    turned = Layout(counts.index(down), is_turned=True)
    if down < 2 or any(_heads_column_beside_ids(known, row, turned.place) for row in head[:3]):
        return straight
    if _heads_sieves(known, head[start:], columns[turned.place]):
        return straight
    return [turned, *straight] if down > across else [*straight, turned]


def _count_fields_across(known: HeadingCells, head: list[GridRow], start: int) -> int:
    below = head[start + 1].cells if start + 1 < len(head) else []
    cells = head[start].cells
    return max(len(known.fields(cells)), _count_wrapped_fields(known, cells, below))


def _count_labels(known: HeadingCells, column: Sequence[object]) -> int:
    fields = known.fields(column)
    return len(fields) + (fields == ["size"] and may_be_sieves(column))


def _heads_column_beside_ids(known: HeadingCells, row: GridRow, index: int) -> bool:
    """Return True for 土質 in `試料番号, 土質`: the words under it are values, not labels."""
    *left, own = [*row.cells, *[None] * _LABEL_COLUMNS][: index + 1]
    return "id" in known.fields(left) and bool(text_of(own)) and known.field(own) in _OVER_WORDS


def _heads_sieves(known: HeadingCells, rows: list[GridRow], column: Sequence[object]) -> bool:
    """Return True if 通過率 and ふるい目 are two lines of a heading over sizes, and no labels."""
    return set(known.fields(column)) == {"passing", "size"} and any(
        is_sieve_series(row.cells) and not any(map(known.field, row.cells)) for row in rows[:3]
    )


def _continues_headings(
    known: HeadingCells, above: Sequence[object], cells: Sequence[object]
) -> bool:
    """Return True if a row under some headings holds units, symbols or more headings."""
    pairs = [
        (text_of(heading), text)
        for heading, cell in zip_longest(above, cells)
        if not (isinstance(cell, MergedCell) and cell is heading)
        and not is_blank(text := text_of(cell))
    ]
    if not pairs:  # the rest of merged headings, or a dash for each that has no symbol
        return has_text(cells)
    if _ends_wrapped_headings(known, pairs):
        return True
    filled = [(known.field(heading), text) for heading, text in pairs]
    # A sample that was mistaken for headings would be lost silently.
    if any(
        field in ("id", "borehole") and not _is_heading_part(known, text) for field, text in filled
    ):
        return False
    fields_over_numbers = {field for field, text in filled if is_number(text)}
    if fields_over_numbers:
        return fields_over_numbers <= _OVER_SIEVES and is_sieve_series(cells)
    parts = [text for _, text in filled if _is_heading_part(known, text)]
    has_id_column = any(known.field(heading) in ("id", "borehole") for heading in above)
    if any(map(is_unit_label, parts)) or (has_id_column and are_unknown_units(known, cells)):
        return True
    if len(filled) > 1 and not any(field for field, _ in filled):
        return bool(parts)  # `含水比, c, φ` under 三軸圧縮, and nothing under our own headings
    return len(parts) * 2 > len(filled) or any(map(looks_like_unit, parts))


def _ends_wrapped_headings(known: HeadingCells, pairs: list[tuple[str, str]]) -> bool:
    """Return True if the lower words complete the upper, as `Limit` does under `Liquid`."""
    if any(is_number(text) for _, text in pairs):
        return False
    completed = [upper for upper, text in pairs if upper and known.field(f"{upper} {text}")]
    return len(completed) * 2 > len(pairs) and not all(map(known.field, completed))


def _is_heading_part(known: HeadingCells, text: str) -> bool:
    """Return True for a lower line of a heading, such as `%`, `wL`, `自` or `(2～75mm)`."""
    return bool(
        looks_like_unit(text)
        or known.field(text)
        or is_range_end(text)
        or is_grade(text)
        or is_unit_label(text)
        or _SIZE_RANGE.fullmatch(plain(text))
    )
