"""Turns a table with one sample a column, such as the 土質試験結果一覧表, to one sample a row.

Such a table goes on in blocks down the sheet, about six samples each, with the labels repeated.
"""

import re
from collections.abc import Iterator
from itertools import zip_longest
from typing import NamedTuple

from classifier.cells import match_key, number_in
from classifier.headings import vocabulary
from classifier.headings.units import is_unit
from classifier.readers.tables.grid import GridRow, MergedCell, has_text, text_at, text_of
from classifier.readers.tables.heading_cells import USUAL_SIEVES, HeadingCells, is_number
from classifier.readers.tables.row_kinds import distinct_texts, is_form_head

_CORNER = re.compile(
    "((試験|分析|調査|測定)?項目|区分|物性値?|items?|tests?|propert(y|ies)|parameters?)?"
)


class Block(NamedTuple):
    rows: list[GridRow]
    """Each of a block's rows is a column of the sheet."""
    titles: list[list[object]]
    """The titles are the rows of the sheet that stood above the block."""


def turn_blocks(known: HeadingCells, rows: list[GridRow], labels: int) -> Iterator[Block]:
    """Split the rows into blocks and turn each. `labels` is the index of the column of labels."""
    block: list[list[object]] = []
    titles: list[list[object]] = []
    seen: list[str] = []
    known_rows = 0

    def finish_block() -> Block:
        above = _find_table_rows(titles, labels, has_ids=bool({"id", "size"} & set(seen)))
        own = [row for row in _drop_titles(block, known_rows) if not is_form_head(known, row)]
        return Block(_turn([*above, *own]), titles)

    for row in (row for row in rows if has_text(row.cells)):
        field = next(filter(None, map(known.field, row.cells[: labels + 1])), None)
        if is_form_head(known, row.cells):
            field = None
        if seen and _is_rest_of_name(known, row, block[-1][: labels + 1], labels):
            block[-1] = _join_rows(block[-1], row.cells)
            continue
        if _opens_block(field, seen) and not _is_lower_half(row, block[-1][: labels + 1]):
            yield finish_block()
            block, titles, seen = [], block[known_rows:], []
        if field:
            seen.append(field)
        if seen or _is_sieve_row(row, labels):
            block.append(row.cells)
            if field:
                known_rows = len(block)
        elif not block:
            titles.append(row.cells)
    if block:
        yield finish_block()


def is_corner(text: str) -> bool:
    """Return True for what may stand over the labels and beside the ids: 項目, say, or nothing."""
    return bool(_CORNER.fullmatch(match_key(text)))


def _opens_block(field: str | None, seen: list[str]) -> bool:
    """Return True if a label comes again that starts a block, as in `試料番号, T-7, T-8`."""
    return field in seen and field in (seen[0], "id", "borehole")


def _is_lower_half(row: GridRow, above: list[object]) -> bool:
    """Return True for the row of depths under a 試料番号（深さ） that is merged over both rows."""
    return any(isinstance(cell, MergedCell) and cell in above for cell in row.cells)


def _is_sieve_row(row: GridRow, labels: int) -> bool:
    """Return True for a row whose label is a sieve's size, such as `0.425, 60, 80`."""
    return number_in(text_at(row.cells, labels)) in USUAL_SIEVES


def _is_rest_of_name(
    known: HeadingCells, row: GridRow, labels_above: list[object], labels: int
) -> bool:
    """Return True for `(低液性限界)` right under `砂質粘土`, with no label of its own."""
    own = [
        cell
        for cell, above in zip_longest(row.cells[: labels + 1], labels_above)
        if not (isinstance(cell, MergedCell) and cell is above)
    ]
    is_under_name = "reported_name" in known.fields(labels_above)
    return is_under_name and not has_text(own) and not any(map(is_number, row.cells))


def _join_rows(upper: list[object], lower: list[object]) -> list[object]:
    return [
        one if one is other or not text_of(other) else f"{text_of(one)} {text_of(other)}".strip()
        for one, other in zip_longest(upper, lower)
    ]


def _find_table_rows(
    titles: list[list[object]], labels: int, *, has_ids: bool
) -> list[list[object]]:
    """Find the table's rows among the titles: unknown labels' numbers, and ids as in `項目, A, B`."""
    found: list[list[object]] = []
    for cells in reversed(titles):
        label = "".join(distinct_texts(cells[: labels + 1]))
        texts = distinct_texts(cells[labels + 1 :])
        if texts and not has_ids and is_corner(label) and (label or texts[1:]):
            return [[*[None] * labels, vocabulary.label("id"), *cells[labels + 1 :]], *found]
        if not (label and texts) or not all(is_number(t) or is_unit(t) for t in texts):
            break
        found.insert(0, cells)
    return found


def _drop_titles(block: list[list[object]], known_rows: int) -> list[list[object]]:
    """Drop rows without numbers past the last known label: they are notes, or the next title."""
    return block[:known_rows] + [row for row in block[known_rows:] if any(map(is_number, row))]


def _turn(block: list[list[object]]) -> list[GridRow]:
    return [GridRow(number, list(cells)) for number, cells in enumerate(zip_longest(*block), 1)]
