"""Checks the rows that look like samples and are none, and how the borehole's column is filled."""

import re
from collections.abc import Sequence
from decimal import Decimal
from itertools import pairwise
from typing import Protocol

from classifier.cells import is_blank, is_np, plain
from classifier.headings.sieves import read_sieve_size
from classifier.headings.units import looks_like_unit
from classifier.lab.curve import size_of
from classifier.readers.tables import row_kinds
from classifier.readers.tables.checking.evidence import mostly
from classifier.readers.tables.example_rows import EXAMPLE_IDS
from classifier.readers.tables.grid import GridRow, MergedCell, text_at
from classifier.readers.tables.heading_cells import HeadingCells, bare_number, is_number

_ROUNDING = Decimal("0.06")  # 25.4 mm is the 25 mm sieve, and 0.003 in the 0.075 mm one
_PER_MILLIMETRE = (Decimal(1), Decimal(1000), Decimal("0.03937"), Decimal("0.1"))
_ROWS_ABOVE_UNITS = 3
_TITLE = re.compile(r"(?i)(table|tab\.|付?表)[ -]*[0-9]")
_CELLS_WORD = re.compile(
    r".*(不足|不能|不可|欠測|省略|微量|少量|痕跡|予定|試験中|対象外|なし|無し)|未.{1,3}"
    r"|.*(せず|らず|きず)|[#※*約].*|trace|tr\.?|nd|ns|nt|tbd|pending|missing|lost|insufficient.*"
    r"|not (tested|measured|done|run|determined|avail.*|appl.*)|no (data|sample|test|recovery|result)s?"
)


class Columns(Protocol):
    """These are the parts of `row_values.Columns` that the checks need."""

    keys: list[str]
    used: list[int]
    numeric: list[int]
    id_index: int


def lift_units(head: list[GridRow], end: int) -> tuple[list[GridRow], int]:
    """Move a row of units up from below a legend, or from the table's foot, to the headings' `end`.

    Return the rows, and where the headings end now.
    """
    for index, row in enumerate(head[end:], end):
        is_near = index < end + _ROWS_ABOVE_UNITS and not any(
            is_number(cell) for above in head[end:index] for cell in above.cells
        )
        is_last = index == len(head) - 1 and any(map(is_number, head[index - 1].cells))
        if (is_near or is_last) and _holds_only_units(row.cells):
            return [*head[:end], row, *head[end:index], *head[index + 1 :]], end + 1
    return head, end


def _holds_only_units(cells: list[object]) -> bool:
    texts = [text for text in row_kinds.distinct_texts(cells) if not is_blank(text)]
    is_labelled = any(map(row_kinds.is_unit_label, texts))
    others = [text for text in texts if not row_kinds.is_unit_label(text)]
    return (
        bool(others)
        and all(map(looks_like_unit, others))
        and (is_labelled or is_blank(text_at(cells, 0)))
    )


def holds_sizes(known: HeadingCells, columns: Columns, cells: list[object]) -> bool:
    """Return True for `Size (mm), 4.75, 2, 0.075` under the sieves' names: it is no sample."""
    sizes = {i: size for i in columns.used if (size := size_of(columns.keys[i]))}
    numbers = {i: n for i in sizes if (n := bare_number(text_at(cells, i))) is not None}
    if len(numbers) < 2:
        return False
    name = text_at(cells, columns.id_index)
    chosen = known.choices.apply([name], name, None) if name else None
    if (chosen and chosen.field in (None, "size")) or known.field(name) == "size":
        return True
    as_sizes = [{i: n / by for i, n in numbers.items()} for by in _PER_MILLIMETRE]
    as_sizes.append({i: read_sieve_size(f"No.{n}") or Decimal(0) for i, n in numbers.items()})
    return any(
        mostly(abs(size - sizes[i]) <= sizes[i] * _ROUNDING for i, size in each.items())
        for each in as_sizes[: None if len(numbers) > 2 else 1]
    )


def are_other_headings(
    known: HeadingCells, columns: Columns, cells: list[object], below: list[object], last_id: str
) -> bool:
    """Return True if different words stand where the numbers were, and head the numbers `below`."""
    name = text_at(cells, columns.id_index)
    is_title = bool(_TITLE.match(plain(name)))
    is_sample = is_like_id(name, last_id) or bool(re.search("[0-9]", name))
    if (is_sample and not is_title) or known.field(name) == "borehole":
        return False
    places = [i for i in columns.numeric if i != columns.id_index]
    words = {i: text for i in places if not is_blank(text := text_at(cells, i)) and text != name}
    if not words or any(map(_is_value, words.values())):
        return False
    has_several = len(set(words.values())) > 1
    if name and not is_title:
        return has_several and not row_kinds.looks_like_note(name)
    numbered = {i for i in places if is_number(text_at(below, i))}
    return numbered <= words.keys() and (has_several or len(numbered) == len(words) == 1)


def is_like_id(name: str, last_id: str) -> bool:
    """Return True for P-12 after P-11: the two differ only in their numbers."""
    shapes = {re.sub(r"[0-9]+", "0", plain(text)) for text in (name, last_id)}
    return bool(name) and len(shapes) == 1


def _is_value(text: str) -> bool:
    """Return True for what a sample's cell may hold: a number, a range, a limit, NP or 試料不足."""
    spelt = plain(text).lower()
    is_quantity = re.fullmatch(
        r"(gl)?[-+<>≦≧=(~ ]*[0-9.][-0-9.,~/ ]*(%|m|ft|以上|以下|未満)?\)?", spelt
    )
    return bool(is_quantity or is_np(text) or _CELLS_WORD.fullmatch(spelt))


def repeats_borehole(columns: Columns, rows: Sequence[list[object]]) -> bool:
    """Return True if adjacent rows name one borehole: then an empty cell does not mean "as above"."""
    if "borehole" not in columns.keys:
        return False
    index = columns.keys.index("borehole")
    own = [row for row in rows if text_at(row, columns.id_index) not in EXAMPLE_IDS]
    return any(
        not is_blank(name := text_at(upper, index))
        and text_at(lower, index) == name
        and not isinstance(lower[index], MergedCell)
        for upper, lower in pairwise(own)
    )
