"""Finds a table's headings, whichever way round it lies."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import lru_cache
from itertools import compress, pairwise, zip_longest
from typing import NamedTuple

from classifier.lab import vocabulary
from classifier.lab.cells import is_blank, number_in, plain
from classifier.lab.curve import size_of
from classifier.lab.headings import Heading, Headings, is_unit
from classifier.lab.sample import DEPTHS
from classifier.readers.grid import Merged, Row, text_of

_LABEL_COLUMNS = 12
_ENDS = ("自", "至", "上限", "下限", "from", "to")
_SIEVES = frozenset(
    map(Decimal, [*vocabulary.ASTM_SIEVES.values(), "0.063", "9.5", "19", "26.5", "37.5", "53"])
)
_FINE_SIEVES = [size for size in _SIEVES if size != int(size)]
_MICROMETRES = frozenset(map(Decimal, (850, 425, 250, 106)))
_RETAINED, _PASSING = re.compile("残留|retained", re.I), re.compile("通過|passing|finer", re.I)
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
        seen: list[str] = []
        labelled = 0
        for row in rows:
            field = next(filter(None, map(self._field, row.cells[: labels + 1])), None)
            is_again = field in seen and field in (seen[0], "id", "borehole")
            if is_again and not _goes_on(row, block[-1][: labels + 1]):
                yield from _turned(_without_titles(block, labelled))
                block, seen = [], []
            seen += [field] if field else []
            is_labelled = any(map(text_of, row.cells[: labels + 1]))
            if (seen and (is_labelled or seen[-1] == "id")) or _is_sieve_label(row, labels):
                block.append(row.cells)
                labelled = len(block) if field else labelled
        yield from _turned(_without_titles(block, labelled))

    def is_id_heading(self, text: str) -> bool:
        heading = self._recognise(text) if text else None
        return bool(heading and heading.field == "id" and not heading.is_weak)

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
            if is_unit(text)
            or self._field(text)
            or text in _ENDS
            or _SIZE_RANGE.fullmatch(plain(text))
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
        series = any(
            _is_series(row) or any(size_of(each) for each in self.fields(row)) for row in rows
        )
        words = " ".join(text_of(cell) for cells in (above, *rows) for cell in cells)
        is_retained = bool(_RETAINED.search(words)) and not _PASSING.search(words)
        found: list[Column] = []
        width = max(map(len, rows))
        stacks = list(zip_longest(above[:width], *rows))
        for index, (upper, *cells) in enumerate(stacks):
            own = list(dict.fromkeys(filter(None, map(text_of, cells))))
            top = text_of(upper)
            if top and all(map(is_unit, own)):
                own, top = [top, *own], ""
            if top and own and own[0] in _ENDS:
                own = [top, *own]
            title = own[0] if own else ""
            tries = [" ".join(own), *own[:1], f"{top} {title}", *own[1:]] if own else []
            tries = [text for text in tries if series or _number(text) in (None, *_FINE_SIEVES)]
            heading = next(filter(None, map(self._recognise, tries)), None)
            if is_retained and heading and size_of(heading.field or ""):
                heading = Heading(None)
            is_spanned = index and isinstance(cells[0], Merged) and stacks[index - 1][1] is cells[0]
            if (
                found
                and (is_spanned or title in ("", *_ENDS))
                and all(is_unit(each) or each in _ENDS for each in own[1:])
            ):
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
    # In CSV, a heading that was merged over "1.15", "～" and "1.45" is left on the first alone.
    tops = [each for _, each in before[-2:] if each and each.field == "depth"]
    if tops and earlier and earlier.field in DEPTHS and (is_spanned or heading is None):
        return tops[0]._replace(field="depth_to")
    return heading


def _number(text: str) -> Decimal | None:
    return number_in(text.replace(",", "."))


def _is_series(cells: Sequence[object]) -> bool:
    """Bare numbers are sieves when they run in order and several are usual sizes."""
    sizes = [size for cell in cells if (size := _number(text_of(cell)))]
    usual = _SIEVES.intersection(sizes)
    steps = {a < b for a, b in pairwise(sizes)}
    in_millimetres = len(usual) > 1 and min(usual) < 1 and (len(steps) == 1 or len(usual) > 4)
    return in_millimetres or len(_MICROMETRES.intersection(sizes)) > 1


def _is_sieve_label(row: Row, labels: int) -> bool:
    return any(number_in(text_of(cell)) in _SIEVES for cell in row.cells[labels : labels + 1])


def _goes_on(row: Row, above: list[object]) -> bool:
    """Whether the row is the lower half of a merged label."""
    return any(isinstance(cell, Merged) and cell in above for cell in row.cells)


def _without_titles(block: list[list[object]], labelled: int) -> list[list[object]]:
    """Past the last label that we know, words alone are notes or the next page's title."""
    has_numbers = (any(_number(text_of(c)) is not None for c in row) for row in block[labelled:])
    return block[:labelled] + list(compress(block[labelled:], has_numbers))


def _turned(block: list[list[object]]) -> Iterator[list[Row]]:
    if block:
        yield [Row(number, list(cells)) for number, cells in enumerate(zip_longest(*block), 1)]
