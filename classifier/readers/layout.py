"""Finds a table's headings, whichever way round it lies."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import lru_cache
from itertools import pairwise, zip_longest
from typing import NamedTuple

from classifier.lab import vocabulary
from classifier.lab.cells import is_blank, number_in, plain
from classifier.lab.headings import Heading, Headings, is_unit
from classifier.readers.grid import Merged, Row, text_of

_LABEL_COLUMNS = 12
_SIEVES = frozenset(
    map(Decimal, [*vocabulary.ASTM_SIEVES.values(), "0.063", "9.5", "19", "26.5", "37.5", "53"])
)
_SIZE_RANGE = re.compile(r"[(\[]?[<>≦≧]?[\d.~-]+ ?(mm|μm)\w*[)\]]? ?%?")


class Column(NamedTuple):
    title: str
    heading: Heading | None


class Layout:
    def __init__(self, headings: Headings) -> None:
        self._recognise = lru_cache(4096)(headings.recognise)

    def fields(self, cells: Sequence[object]) -> list[str]:
        """The different fields that some cells name. A series of sieves counts as one."""
        found = dict.fromkeys(filter(None, map(self._field, cells)))
        return [*found, "sieves"] if _is_series(cells) else list(found)

    def heading_row(self, head: list[Row]) -> int | None:
        scores = [len(self.fields(row.cells)) for row in head]
        best = max(scores, default=0)
        return next((i for i, score in enumerate(scores) if score * 2 > best), None)

    def label_column(self, head: list[Row], heading_row: int | None) -> int | None:
        """The column of labels, if the table has one sample a column."""
        columns = list(zip_longest(*(row.cells[:_LABEL_COLUMNS] for row in head)))
        if heading_row is None or not columns:
            return None
        index = max(range(len(columns)), key=lambda i: len(self.fields(columns[i])))
        across = len(self.fields(head[heading_row].cells))
        for row in head[:3]:
            # Ids down one column and words like these down the next are not labels either.
            *left, own = [*row.cells, *[None] * _LABEL_COLUMNS][: index + 1]
            if "id" in self.fields(left) and text_of(own) and not self._field(own):
                return None
        labelled = [i for i, cell in enumerate(columns[index]) if self._field(cell)]
        # Under a heading, words like 砂 and 粘土 are soil names rather than labels.
        if across > 1 and all(heading_row < i for i in labelled[1:]):
            return None
        return index if len(self.fields(columns[index])) > across else None

    def turned_blocks(self, rows: list[Row], labels: int) -> Iterator[list[Row]]:
        """Each block of a table with one sample a column, turned to one a row."""
        block: list[list[object]] = []
        first = None
        for row in rows:
            fields = [self._field(cell) for cell in row.cells[: labels + 1]]
            field = next(filter(None, fields), None)
            first = first or field
            if field and field == first and self._starts_block(row, block, labels):
                yield from _turned(block)
                block = []
            is_labelled = any(map(text_of, row.cells[: labels + 1]))
            if (first and (is_labelled or len(block) < 3)) or _is_sieve_label(row, labels):
                block.append(row.cells)
        yield from _turned(block)

    def _starts_block(self, row: Row, block: list[list[object]], labels: int) -> bool:
        """Not when the row is the lower half of a merged label."""
        above = block[-1][: labels + 1] if block else []
        return not any(isinstance(cell, Merged) and cell in above for cell in row.cells)

    def continues_headings(self, above: Sequence[object], cells: Sequence[object]) -> bool:
        """Whether a row under some headings holds units, symbols or more headings."""
        pairs = [
            (self._field(heading), text)
            for heading, cell in zip_longest(above, cells)
            if not (isinstance(cell, Merged) and cell is heading)
            and not is_blank(text := text_of(cell))
        ]
        marks = [
            (field, text)
            for field, text in pairs
            if is_unit(text) or self._field(text) or _SIZE_RANGE.fullmatch(plain(text))
        ]
        # To take a sample for headings would lose it without a word.
        if any(pair[0] in ("id", "borehole") and pair not in marks for pair in pairs):
            return False
        under_numbers = {field for field, text in pairs if _number(text) is not None}
        if under_numbers:
            return under_numbers <= {None, "passing", "size"} and _is_series(cells)
        is_merged_rest = not pairs and any(isinstance(cell, Merged) for cell in cells)
        return is_merged_rest or len(marks) * 2 > len(pairs) or any(is_unit(t) for _, t in marks)

    def columns(self, above: list[object], rows: list[list[object]]) -> list[Column]:
        """Reads headings that may be spread over a row above and rows below."""
        series = any(_is_series(cells) for cells in rows)
        found: list[Column] = []
        width = max(map(len, rows))
        stacks = list(zip_longest(above[:width], *rows))
        for index, (upper, *cells) in enumerate(stacks):
            own = list(dict.fromkeys(filter(None, map(text_of, cells))))
            top = text_of(upper)
            if top and all(map(is_unit, own)):
                own, top = [top, *own], ""
            title = own[0] if own else ""
            tries = [" ".join(own), *own[:1], f"{top} {title}", *own[1:]] if own else []
            tries = [text for text in tries if series or _number(text) is None]
            heading = next(filter(None, map(self._recognise, tries)), None)
            is_spanned = index and isinstance(cells[0], Merged) and stacks[index - 1][1] is cells[0]
            if found and (is_spanned or not own) and len(own) < 2:
                heading = _beside(found, heading, is_spanned=bool(is_spanned))
            found.append(
                Column(" ".join(own) if own[1:] and not is_unit(own[1]) else title, heading)
            )
        return found

    def _field(self, cell: object) -> str | None:
        text = text_of(cell)
        if not text or _number(text) is not None:
            return None
        heading = self._recognise(text)
        return heading and heading.field


def names_depth(title: str) -> bool:
    return bool(re.search("深|depth", title, re.IGNORECASE))


def _beside(before: list[Column], heading: Heading | None, *, is_spanned: bool) -> Heading | None:
    """A heading that covers several columns may give each a different field."""
    title, earlier = before[-1]
    if earlier and earlier.field == "id" and names_depth(title):
        return Heading("depth")
    if is_spanned and heading and heading.field == "depth":
        return heading._replace(field="depth_to")
    return heading


def _number(text: str) -> Decimal | None:
    return number_in(text.replace(",", "."))


def _is_series(cells: Sequence[object]) -> bool:
    """Bare numbers are sieves when they run in order and several are usual sizes."""
    sizes = [size for cell in cells if (size := _number(text_of(cell)))]
    usual = _SIEVES.intersection(sizes)
    steps = {a < b for a, b in pairwise(sizes)}
    return len(usual) > 1 and min(usual) < 1 and (len(steps) == 1 or len(usual) > 4)


def _is_sieve_label(row: Row, labels: int) -> bool:
    return any(number_in(text_of(cell)) in _SIEVES for cell in row.cells[labels : labels + 1])


def _turned(block: list[list[object]]) -> Iterator[list[Row]]:
    if block:
        yield [Row(number, list(cells)) for number, cells in enumerate(zip_longest(*block), 1)]
