"""Reads each column's heading, which may be spread over some rows above and below."""

import re
from itertools import takewhile, zip_longest
from typing import NamedTuple

from classifier.cells import plain
from classifier.headings.heading import Heading
from classifier.headings.units import factor, is_unit, looks_like_unit
from classifier.headings.vocabulary import PARTS
from classifier.lab.curve import SIZES_AND_COEFFICIENTS, size_of
from classifier.readers.tables import group_labels
from classifier.readers.tables.grid import MergedCell, has_text, text_at, text_of
from classifier.readers.tables.heading_cells import (
    USUAL_SIEVES,
    HeadingCells,
    are_sieve_numbers,
    bare_number,
    insert_number_sign,
    is_grade,
    is_range_end,
    may_be_sieves,
)
from classifier.readers.tables.row_kinds import DITTO, are_units, are_unknown_units, may_be_unit
from classifier.sample import DEPTHS

_FINE_SIEVES = [size for size in USUAL_SIEVES if size != int(size)]
# `地下水位, GL-2m` above the headings is a label with its value, and no group.
_VALUE = re.compile(r"(?i)(?:[gte]\.?[lph]\.?)? ?[-+=]? ?[0-9.]+ ?(?:m|ft)?")
_SIEVE_SHORTHAND = (-200, -40, -10, -4)
_PARTS_OF: dict[str, tuple[str, ...]] = {
    **PARTS,
    "fines": ("silt", "clay"),
    "size": SIZES_AND_COEFFICIENTS,
}


class Column(NamedTuple):
    title: str
    heading: Heading | None
    words: tuple[str, ...] = ()
    """The words are every line of the heading, including its unit."""
    group: str = ""
    """The group is the nearest label over the heading."""
    unit: str = ""
    """The unit is what a row of units or a group's label says, whether or not we know it."""


def read_columns(
    known: HeadingCells, above: list[list[object]], rows: list[list[object]], titles: str
) -> list[Column]:
    """Read the headings in `rows`. `above` holds the groups' labels, and `titles` any other text."""
    has_sieves = any(may_be_sieves(row) or any(map(size_of, known.fields(row))) for row in rows)
    are_numbered = any(map(are_sieve_numbers, rows))
    width = max(map(len, rows))
    labelled = [group_labels.spread_labels(row, width) for row in (*above, *rows[:-1])][::-1]
    everything = " ".join([titles, *(text_of(cell) for row in (*above, *rows) for cell in row)])
    nearest = above[-1][:width] if above else []
    is_form_head = any(_VALUE.fullmatch(plain(text_of(cell))) for cell in nearest)
    of_units = [
        _resolve_dittos(row) for row in rows[1:] if are_units(row) or are_unknown_units(known, row)
    ]
    if are_units(nearest):
        of_units.append(nearest)
    columns: list[Column] = []
    left: object = None
    for index, (upper, *cells) in enumerate(zip_longest(nearest, *rows)):
        if not has_text((upper, *cells)):
            upper = _find_field_above(known, above, index)
        group, words = _read_words(known, upper, cells)
        labels = [row[index] for row in labelled]
        spelt = list(map(insert_number_sign, words)) if are_numbered else words
        heading = _recognise_words(known, group, spelt, labels, has_sieves=has_sieves)
        is_spanned = isinstance(cells[0], MergedCell) and cells[0] is left
        if columns and _has_no_heading_of_its_own(words, is_spanned=is_spanned):
            heading = _infer_from_left(known, columns, heading, is_spanned=is_spanned)
        if heading:
            own, over = (words, words) if is_form_head else ([group, *words], labels)
            heading = group_labels.exclude_other_quantity(heading, own, over) or heading
        if heading and heading.field:
            heading = _apply_labels(known, heading, words, [*labels, everything])
        over_it = next(filter(None, labels), "")
        unit = _find_own_unit(known, words, [text_at(row, index) for row in of_units])
        unit = unit or group_labels.find_unknown_unit(over_it, heading)
        columns.append(Column(_title(words), heading, tuple(words), over_it, unit))
        left = cells[0]
    return columns


def _resolve_dittos(row: list[object]) -> list[object]:
    resolved: list[object] = []
    for text in map(text_of, row):
        resolved.append(resolved[-1] if resolved and text in DITTO else text)
    return resolved


def _find_own_unit(known: HeadingCells, words: list[str], in_rows_of_units: list[str]) -> str:
    """Return the line of a heading that can only be its unit, unlike `Limit` under `Liquid`."""
    unknown = (word for word in words[1:] if looks_like_unit(word) and not is_unit(word))
    for text in (*unknown, *in_rows_of_units):
        if is_unit(text):
            return text.strip("()（）[]")
        upper = " ".join(takewhile(text.__ne__, words))
        whole = known.recognise(f"{upper} {text}")
        is_word = bool(whole and whole.field) or is_range_end(text) or is_grade(text)
        # Over nothing or under 摩擦角, φ is the symbol. Under D50 it is a unit.
        if upper and not is_word and (looks_like_unit(text) or may_be_unit(known, text)):
            return text
    return ""


def _find_field_above(known: HeadingCells, above: list[list[object]], index: int) -> object:
    """Find a heading with nothing under it, such as 試料番号 in the top row of three."""
    cells = (row[index] for row in above if index < len(row))
    return next(filter(known.field, cells), None)


def _read_words(known: HeadingCells, upper: object, cells: list[object]) -> tuple[str, list[str]]:
    """Return the text above a column, and its own words. A bare `%`, `自` or `No.` takes in both."""
    group = text_of(upper)
    words = list(dict.fromkeys(filter(None, map(text_of, cells))))
    if group and all(map(is_unit, words)):
        return "", [group, *words]
    if group and is_range_end(words[0]):
        return group, [group, *words]
    if group and known.field(words[0]) == "id" and known.field(f"{group} {words[0]}") == "borehole":
        return group, [group, *words]
    return group, words


def _recognise_words(
    known: HeadingCells, group: str, words: list[str], labels: list[str], *, has_sieves: bool
) -> Heading | None:
    """Recognise a heading by all its words, then by each, with the unit from a line of its own."""
    names = [word for word in words if not is_unit(word)] or words
    if not names:
        return None
    unit = " ".join(word for word in words if word not in names)
    first, *lower = names
    if lower and bare_number(lower[-1]) and known.field(first) == "passing" and has_sieves:
        tries = [" ".join(names), " ".join(lower), lower[-1]]  # 通過率 over ふるい目 over 50
    elif lower and _is_group_label(known, first, lower):
        tries = [*lower, first]
    else:
        tries = [" ".join(names), first, f"{group} {first}", *lower]
    # `Depth` over `Top` and `Bottom`, or `Sieve` over `(in)` and `(mm)`.
    tries = [
        *(f"{text} {unit}".strip() for text in tries),
        *(f"{each} {first}" for each in labels if each),
    ]
    for text in (*_complete_word(names[-1], labels, has_sieves=has_sieves), *tries):
        may_be_heading = has_sieves or bare_number(text) in (None, *_SIEVE_SHORTHAND, *_FINE_SIEVES)
        if may_be_heading and (heading := known.recognise(text)):
            return heading
    return None


def _complete_word(word: str, labels: list[str], *, has_sieves: bool) -> list[str]:
    """Complete what would be misread alone: `Fine` under `Sand`, or `75` under `ふるい目 (μm)`."""
    if is_grade(word):
        return [f"{label} {word}" for label in labels if label]
    if has_sieves and bare_number(word) and (unit := group_labels.find_unit(labels[:1], "mm")):
        return [f"{word} {unit}"] if (factor(unit, "mm") or 1) < 1 else []
    return []


def _is_group_label(known: HeadingCells, first: str, lower: list[str]) -> bool:
    """Return True for `コーン指数` over `含水比`, `細粒分` over `シルト`, or `粒径` over `D10`."""
    members = _PARTS_OF.get(known.field(first) or "", ())
    return group_labels.is_other_test(first) or any(known.field(word) in members for word in lower)


def _apply_labels(
    known: HeadingCells, heading: Heading, words: list[str], labels: list[str]
) -> Heading | None:
    """Apply a heading's labels. The last is all the text around, for sieves and depths only."""
    if size := size_of(heading.field or ""):
        return group_labels.apply_sieve_labels(heading, size, [" ".join(words), *labels])
    if unusable := group_labels.exclude_other_test(heading, " ".join(words), labels[:-1]):
        return unusable
    if heading.our_unit and not heading.unit:
        # A label that is a field itself, such as `深さ (cm)`, is a neighbour and not a group.
        fields = (None, "size", *DEPTHS) if heading.field in DEPTHS else (None, "size")
        of_groups = [label for label in labels[:-1] if known.field(label) in fields]
        if heading.field in DEPTHS:
            of_groups = list(filter(group_labels.names_depth, of_groups))
        else:
            of_groups = [label for label in of_groups if group_labels.may_head(label, heading)]
        unit = group_labels.find_unit(of_groups, heading.our_unit)
        if heading.field in DEPTHS:
            unit = unit or group_labels.find_depth_unit(labels[-1])
        return heading._replace(unit=unit)
    return heading


def _title(words: list[str]) -> str:
    if len(words) > 1 and not is_unit(words[1]):
        return " ".join(words)
    return words[0] if words else ""


def _has_no_heading_of_its_own(words: list[str], *, is_spanned: bool) -> bool:
    """Return True if a heading is empty, or `至`, or under the right half of a merged heading."""
    starts_bare = is_spanned or not words or is_range_end(words[0])
    return starts_bare and all(is_unit(word) or is_range_end(word) for word in words[1:])


def _infer_from_left(
    known: HeadingCells, before: list[Column], heading: Heading | None, *, is_spanned: bool
) -> Heading | None:
    """Infer the depth beside `試料番号（深さ）`, or the bottom in `深度,,` over `1.15,～,1.45`."""
    title, earlier, *_ = before[-1]
    if earlier and earlier.field == "id" and group_labels.names_depth(title):
        return known.headings.in_unit(earlier._replace(field="depth", is_weak=False), earlier.unit)
    tops = [each.heading for each in before[-2:] if each.heading and each.heading.field == "depth"]
    if tops and earlier and earlier.field in DEPTHS and (is_spanned or heading is None):
        return tops[0]._replace(field="depth_to")
    return heading
