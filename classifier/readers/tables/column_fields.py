"""Settles each column's field: by the user's choice, or by its heading and its neighbours'.

Cc, a bare No., P10 and 粒径 mean what the columns around them allow.
"""

import re
from collections.abc import Iterable
from typing import NamedTuple

from classifier.cells import plain
from classifier.headings import vocabulary
from classifier.headings.by_size import OTHER_RANGE
from classifier.headings.heading import Heading
from classifier.headings.parts import split_heading, word_key
from classifier.lab.curve import SIZES_AND_COEFFICIENTS, size_of
from classifier.readers.tables import long_tables
from classifier.readers.tables.heading_cells import HeadingCells
from classifier.readers.tables.stacked_headings import Column
from classifier.text import Message, Text, clip, ja, join_list, warning

_UNKNOWN = Text("the heading is not one that we know", "この見出しに当たる項目が分かりません")
UNTITLED = Text("it has no heading", "見出しがありません")
_NO_READINGS = Text(
    "it is a raw reading, and the other columns of its test are not here",
    "試験の読み値ですが、その試験に必要なほかの列がありません",
)
_NO_SIEVES = Text(
    "it could be a sieve, but no other column is one",
    "ふるいの列かもしれませんが、ほかにふるいの列がありません",
)
_OTHER_HALF = {"gravel": "sand", "sand": "gravel"}
_MECHANICS = re.compile(r"pc'?|py|e0|c[srv]|mv|ocr|φu?|圧密降伏応力.*|内部摩擦角.*")


class SettledColumn(NamedTuple):
    title: str
    """The title is unique in its table."""
    heading: Heading
    """An unused column's heading has no field, and gives the reason."""
    is_chosen: bool = False
    is_withheld: bool = False
    """A withheld column must not reach the field that its title names."""


def settle_columns(columns: list[Column], known: HeadingCells) -> list[SettledColumn]:
    titles = _make_unique(column.title for column in columns)
    found = [_settle_alone(*each, known) for each in zip(titles, columns, strict=True)]
    reading_fields = long_tables.reading_fields(filter(None, (c.heading.field for c in found)))
    found = [_settle_by_neighbours(each, found, reading_fields, known) for each in found]
    fields = [each.heading.field for each in found]
    holders = _choose_holders(found, known)
    settled = []
    for index, column in enumerate(found):
        heading, field = column.heading, fields[index]
        if field is None or column.is_chosen:
            pass
        elif field in vocabulary.AMBIGUOUS and field not in known.headings.declared:
            meant = vocabulary.AMBIGUOUS[field]
            is_meant = (
                meant not in holders
                and _is_among_gradings(fields, index)
                and not _is_beside_mechanics(found, index)
            )
            unclear = Heading(None, why_not=_ambiguous_reason(meant))
            heading = Heading(meant) if is_meant else unclear
            if field == "cc" and "pc" in fields[max(index - 1, 0) : index + 2]:
                heading = Heading("compression_index")
        elif field == "c" and len(column.title) == 1 and not _may_take_c(fields, known):
            heading, column = heading.set_aside(_UNKNOWN), column._replace(is_withheld=True)
        elif _is_stray_reading(field, reading_fields, known):
            is_id = field == "size" and index == 0 and "id" not in holders
            # `粒径, 2, 0.425, 0.075`: the corner names the sieves, and the ids stand under it.
            heading = Heading("id") if is_id else heading.set_aside(_NO_READINGS)
        elif heading.is_weak and size_of(field) and not _has_plain_sieve(found):
            heading = heading.set_aside(_NO_SIEVES)
        elif column not in holders[field]:
            heading = heading.set_aside(_duplicate_reason(holders[field][0].title))
            column = column._replace(is_withheld=not column.heading.is_weak)
        settled.append(column._replace(heading=heading))
    return settled


def column_warnings(columns: list[SettledColumn], known: HeadingCells) -> list[Message]:
    """Return the warnings about the columns, which every sample of the table gets."""
    unusable = [
        _unused_warning(title, heading.why_not)
        for title, heading, *_ in columns
        if heading.field is None and not heading.is_expected
    ]
    return unusable + (_warn_if_maybe_astm(columns) if "uscs" in known.headings.standards else [])


def default_title(number: int) -> str:
    return f"column_{number}"


def _make_unique(titles: Iterable[str]) -> list[str]:
    seen: dict[str, None] = {}
    for number, title in enumerate(titles, 1):
        is_taken = not title or title in seen
        seen[f"{title} {default_title(number)}".lstrip() if is_taken else title] = None
    return list(seen)


def _settle_alone(title: str, column: Column, known: HeadingCells) -> SettledColumn:
    whole = " ".join(column.words) or column.title
    names = [title, column.title, whole, *column.words[::-1]]
    if chosen := known.choices.apply(filter(None, names), whole, column.heading):
        return SettledColumn(title, chosen, is_chosen=True, is_withheld=True)
    if column.heading:
        return SettledColumn(title, column.heading, is_withheld=column.heading.field is None)
    stated = split_heading(whole[:200])
    unit = stated.units[-1] if stated.units and word_key(stated.name) else ""
    why = _UNKNOWN if column.title else UNTITLED
    return SettledColumn(title, Heading(None, unit).set_aside(why))


def _settle_by_neighbours(
    column: SettledColumn, columns: list[SettledColumn], readings: set[str], known: HeadingCells
) -> SettledColumn:
    """Read a lone MC as moisture, and end a plain Sand or Silt where the next fraction starts."""
    heading = column.heading
    if column.is_chosen or heading.has_size_range:
        return column
    if heading.field == "mc" and "MC" in column.title and _is_stray_reading("mc", readings, known):
        return column._replace(heading=Heading("w", our_unit="%", is_weak=True))
    if heading.field in _OTHER_HALF:
        ranged = [each.heading.field for each in columns if each.heading.has_size_range]
        own, other = f"astm_{heading.field}", f"astm_{_OTHER_HALF[heading.field]}"
        if other in ranged and all(each.heading.field != own for each in columns):
            return column._replace(heading=heading._replace(field=own))
    if heading.field == "silt" and any(map(_is_other_clay, columns)):
        return column._replace(heading=Heading(None, why_not=OTHER_RANGE), is_withheld=True)
    return column


def _is_other_clay(column: SettledColumn) -> bool:
    """Return True for a clay with another boundary, such as `Clay (<2μm)`, read as a curve's point."""
    size = size_of(column.heading.field or "")
    is_our_clay = str(size) in vocabulary.FRACTION_BOUNDS["clay"]
    if not size or is_our_clay or re.search("(?i)silt|シルト", column.title):
        return False
    return bool(re.search("(?i)clay|粘土", column.title))


def _may_take_c(fields: list[str | None], known: HeadingCells) -> bool:
    """Return True if a bare c is usable: as the cohesion beside a φ, or as the rules' own c."""
    return "phi" in fields or "c" in known.headings.declared


def _is_beside_mechanics(columns: list[SettledColumn], index: int) -> bool:
    """Return True beside a mechanical result: Cc by pc is an index, and Cu by φ a strength."""
    sides = [*columns[:index][-1:], *columns[index + 1 :][:1]]
    return any(_MECHANICS.fullmatch(word_key(split_heading(c.title[:200]).name)) for c in sides)


def _choose_holders(
    columns: list[SettledColumn], known: HeadingCells
) -> dict[str, list[SettledColumn]]:
    """Choose the columns that give each field: the user's, else the plain ones, else one other."""
    claims: dict[str, list[SettledColumn]] = {}
    for column in columns:
        if column.heading.field:
            claims.setdefault(column.heading.field, []).append(column)
    return {
        field: [each for each in claimants if each.is_chosen]
        or [each for each in claimants if each.heading.standard in known.headings.standards][:1]
        or [each for each in claimants if not each.heading.is_weak]
        or [each for each in claimants if not each.heading.standard][:1]
        or claimants[:1]
        for field, claimants in claims.items()
    }


def _is_stray_reading(field: str, reading_fields: set[str], known: HeadingCells) -> bool:
    is_reading = field in vocabulary.READINGS
    return is_reading and field not in reading_fields and field not in known.headings.declared


def _has_plain_sieve(columns: list[SettledColumn]) -> bool:
    return any(size_of(each.heading.field or "") and not each.heading.is_weak for each in columns)


def _is_among_gradings(fields: list[str | None], index: int) -> bool:
    """Return True if Cu or Cc stands beside grading results. A pair goes by its outer neighbours."""
    sides = [
        next((field for field in side if field not in vocabulary.AMBIGUOUS), None)
        for side in (fields[:index][::-1], fields[index + 1 :])
    ]
    nearby = fields[max(0, index - 1) : index + 2]
    is_pair = sum(field in vocabulary.AMBIGUOUS for field in nearby) > 1
    return "qu" not in sides and any(
        field in SIZES_AND_COEFFICIENTS
        or (is_pair and (field in vocabulary.FRACTION_BOUNDS or size_of(field or "")))
        for field in sides
    )


def _warn_if_maybe_astm(columns: list[SettledColumn]) -> list[Message]:
    """Warn of an English table's plain Gravel and Sand, if nothing says what stays on 4.75 mm."""
    if any(each.heading.field in ("astm_gravel", "astm_sand", "passing_4.75") for each in columns):
        return []
    plain_ones = {
        clip(" ".join(title.split())): heading.field
        for title, heading, is_chosen, _ in columns
        if heading.field in ("gravel", "sand")
        and not (is_chosen or heading.has_size_range)
        and plain(title).isascii()
    }
    if not plain_ones:
        return []
    names = join_list(plain_ones)
    cure = " ".join(f'--column "{title}=astm_{field}"' for title, field in plain_ones.items())
    return [
        warning(
            "maybe_astm",
            f"{names}: read as split at 2 mm. If the split is ASTM's, at 4.75 mm, give {cure}",
            f"{names.ja} は 2mm で分けた値として読みました。ASTM の 4.75mm で分けた値なら、{cure} を指定してください。",
        )
    ]


def _ambiguous_reason(meant: str) -> Text:
    word = vocabulary.label(meant)
    return Text(
        f"it could be either of two quantities. If it is {meant}, head it '{meant}' or '{word}', "
        "or say so with --column",
        f"2 通りの意味があります。{word}なら、見出しを「{word}」にするか、--column で指定してください",
    )


def _duplicate_reason(title: str) -> Text:
    return Text(
        f"the column '{clip(title)}' is used instead", f"列「{clip(title)}」のほうを使います"
    )


def _unused_warning(title: str, why: str) -> Message:
    return warning(
        "column_not_used",
        f"The column '{clip(title)}' is not used: {why}.",
        f"列「{clip(title)}」は使いません。{ja(why)}。",
    )
