"""Chooses a table's layout: the likeliest one whose headings are no data, and whose samples could be real."""

import re
from collections import Counter
from collections.abc import Callable, Mapping
from itertools import takewhile, zip_longest
from typing import NamedTuple

from classifier.cells import BadCell, number_in, read_number
from classifier.headings import vocabulary
from classifier.lab.curve import size_of
from classifier.numbers import own_context
from classifier.readers.conventions import is_whole
from classifier.readers.tables import heading_search
from classifier.readers.tables.checking.sieves import rises_towards_fines
from classifier.readers.tables.grid import GridRow, MergedCell, text_at, text_of
from classifier.readers.tables.heading_cells import (
    HeadingCells,
    is_number,
    is_sieve_series,
    may_be_sieves,
)
from classifier.readers.tables.heading_search import Layout
from classifier.readers.tables.turned import is_corner
from classifier.sample import DEPTHS, DESCRIPTIVE, OF_THE_JOB, Sample

_NOT_RESULTS = (*DESCRIPTIVE, *OF_THE_JOB, *DEPTHS, "origin")
_OVER_THE_WHOLE = 105
_OVER_FRACTIONS = re.compile("(?i)粒度|組成|fraction|grad|texture|size")
_NAMES_A_SHARE = re.compile("(?i)分|率|[%％]|fines|content")


class ChosenLayout(NamedTuple):
    layout: Layout
    rival: Layout | None = None
    """The rival is the other way round, if neither way gave samples that could be real."""


@own_context
def choose_layout(
    known: HeadingCells, head: list[GridRow], read_on_trial: Callable[[Layout], list[Sample] | None]
) -> ChosenLayout | None:
    """Return None if the table has no headings that we know, either way round."""
    start = _find_headings(known, head)
    found = heading_search.list_layouts(known, head, start)
    layouts = [
        each for each in found if not (each.is_turned and _labels_are_data(known, head, each))
    ]
    if len(layouts) < 2:
        return ChosenLayout(layouts[0]) if layouts else None
    are_impossible = []
    for layout in layouts:
        samples = read_on_trial(layout)
        if samples is None:  # our own template, whose layout is no guess
            return ChosenLayout(layout)
        are_impossible.append(_are_mostly_impossible(samples))
        if not are_impossible[-1] and not _are_named_by_headings(known, head, layout, start):
            return ChosenLayout(layout)
    if are_impossible[0] and not are_impossible[1]:
        return ChosenLayout(layouts[1])
    first, rival = layouts
    is_real_rival = sum(bool(known.field(text)) for text in rival.headings_in(head)) > 1
    return ChosenLayout(first, rival if are_impossible[0] and is_real_rival else None)


def _find_headings(known: HeadingCells, head: list[GridRow]) -> int | None:
    """Find the row of headings, passing over rows of data that happen to hold a known word."""
    start = heading_search.find_heading_row(known, head)
    if start is None or not _is_data(known, head, start):
        return start
    rows = [GridRow(row.number, []) if _has_values(row.cells) else row for row in head]
    return heading_search.find_heading_row(known, rows)


def _has_values(cells: list[object]) -> bool:
    return any(map(is_number, cells)) and not is_sieve_series(cells)


def _is_data(known: HeadingCells, head: list[GridRow], index: int) -> bool:
    """Return True for `1, LL, 31, 20.1` among other rows with LL, or right under a row of words."""
    cells = head[index].cells
    if not _has_values(cells):
        return False
    places = [i for i, cell in enumerate(cells) if known.field(cell)]
    filled = [cell for cell in cells if text_of(cell)]
    is_mostly_numbers = sum(map(is_number, filled)) * 2 > len(filled)
    below = takewhile(lambda row: _has_values(row.cells), head[index + 1 :])
    if any(
        row.cells != cells and known.field(text_at(row.cells, i)) for row in below for i in places
    ):
        return True
    above = head[index - 1].cells if index else []
    over = [upper for upper, cell in zip_longest(above, cells) if text_of(cell)]
    is_under_words = all(text_of(upper) and not is_number(upper) for upper in over)
    return is_mostly_numbers and len(places) == 1 and is_under_words and not may_be_sieves(cells)


def _labels_are_data(known: HeadingCells, head: list[GridRow], layout: Layout) -> bool:
    """Return True if a column's known words are values, as in `LL, LL, PL` or `砂, 粘土, シルト`."""
    place = layout.place
    fields = [known.field(text_at(row.cells, place)) for row in head]
    labelled = [row.cells for row, field in zip(head, fields, strict=True) if field]
    if not labelled or {"id", "borehole", "depth", "size"} & set(fields):
        return False
    first = next(index for index, field in enumerate(fields) if field)
    over = text_at(head[first - 1].cells, place) if first else ""
    has_own_heading = not (is_corner(over) or _OVER_FRACTIONS.search(over))
    run = takewhile(lambda row: _has_values(row.cells), head[first + 1 :])
    words = [text_at(labelled[0], place), *(text_at(row.cells, place) for row in run)]
    recurring = {word for word, count in Counter(words).items() if count > 1 and known.field(word)}
    is_merged = any(isinstance(cells[place], MergedCell) for cells in labelled)
    if not is_merged and (
        words[0] in recurring or (has_own_heading and len(set(words)) <= len(recurring) + 1)
    ):
        return True
    are_soils = all(_may_name_soil(known, text_at(cells, place)) for cells in labelled)
    columns = zip_longest(*(cells[place + 1 :] for cells in labelled))
    return (
        has_own_heading
        and are_soils
        and not any(is_whole(*map(number_in, each)) for each in columns)
    )


def _are_named_by_headings(
    known: HeadingCells, head: list[GridRow], layout: Layout, start: int | None
) -> bool:
    """Return True if a sample would be called 含水比, say: it is a column or row of that quantity."""
    if start is None:
        return False
    if layout.is_turned:
        names = head[start].cells[layout.place + 1 :]
    else:
        names = [row.cells[0] for row in head[start + 1 :] if row.cells]
    return any(_is_plainly_heading(known, text_of(name)) for name in names)


def _is_plainly_heading(known: HeadingCells, text: str) -> bool:
    """Return True for a result's heading that would not do as a sample's name, as E or 砂 would."""
    field = known.field(text)
    if field is None or field in (*_NOT_RESULTS, "size") or size_of(field) or len(text) == 1:
        return False
    return not _may_name_soil(known, text)


def _may_name_soil(known: HeadingCells, text: str) -> bool:
    """Return True for 砂 or Clay, which name a fraction and a soil alike, unlike 砂分 or `Clay %`."""
    return known.field(text) in vocabulary.FRACTION_BOUNDS and not _NAMES_A_SHARE.search(text)


def _are_mostly_impossible(samples: list[Sample]) -> bool:
    """Return True if most samples with results cannot be real, or if none has a result."""
    verdicts = [
        _is_impossible(results)
        for sample in samples
        if (results := _results_of(sample)) or sample.readings
    ]
    return sum(verdicts) * 2 > len(verdicts) or not verdicts


def _results_of(sample: Sample) -> dict[str, object]:
    return {
        name: cell
        for name, cell in sample.values.items()
        if (name in vocabulary.FIELDS or size_of(name))
        and name not in (*_NOT_RESULTS, *vocabulary.READINGS)
        and text_of(cell)
    }


def _is_impossible(results: Mapping[str, object]) -> bool:
    try:
        for cell in results.values():
            read_number(cell)
    except BadCell as problem:
        if problem.is_fatal:
            return True
    numbers = {name: n for name, cell in results.items() if (n := number_in(cell)) is not None}
    points = [(size, number) for name, number in numbers.items() if (size := size_of(name))]
    finest = numbers.get("fines", numbers.get("silt", 0) + numbers.get("clay", 0))
    shares = [numbers.get("gravel", 0) + numbers.get("sand", 0) + finest, *(p for _, p in points)]
    return max(shares) > _OVER_THE_WHOLE or rises_towards_fines(points)
