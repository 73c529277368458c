"""Settles each column's field: by the user's choice, or by its heading and its neighbours'.

A bare No., P10 and 粒径 mean what the columns around them allow. Between `guess_columns` and
`settle_columns`, checking/ holds each guess against the column's numbers.
"""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from classifier.cells import plain
from classifier.headings import vocabulary
from classifier.headings.by_size import OTHER_RANGE
from classifier.headings.choices import LEFT_OUT
from classifier.headings.heading import Heading
from classifier.headings.parts import split_heading, word_key
from classifier.lab.curve import size_of
from classifier.readers import earlier_results
from classifier.readers.tables import long_tables
from classifier.readers.tables.grid import text_at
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
_OURS = Text(
    "soilclass wrote it, and works it out again", "soilclass が出力した列です。値は求め直します"
)
_OTHER_HALF = {"gravel": "sand", "sand": "gravel"}


class SettledColumn(NamedTuple):
    title: str
    """The title is unique in its table."""
    heading: Heading
    """An unused column's heading has no field, and gives the reason."""
    source: Column
    is_chosen: bool = False
    has_chosen_unit: bool = False
    is_computed: bool = False
    """A computed column holds the results of an earlier run of soilclass."""
    is_read_as_before: bool = False
    """Such a column was chosen by `read_as`, and not by the user, so it displaces no other."""
    adds_to_others: bool = False
    """Such a column follows our results, and fills the gaps in any other that gives its field."""
    remark: Message | None = None
    """A remark tells the user of a doubt about a column that is still used."""
    is_withheld: bool = False
    """A withheld column must not reach the field that its title names."""

    def use_with_doubt(self, doubt: Text) -> "SettledColumn":
        title = clip(" ".join(self.title.split()))
        return self._replace(
            remark=warning(
                "column_doubted",
                f"The column '{title}' is used, but {doubt}.",
                f"列「{title}」は使いましたが、{doubt.ja}。",
            )
        )

    def leave_out(self, why: str, *, is_expected: bool = False) -> "SettledColumn":
        heading = Heading(None, self.heading.unit, why_not=why, is_expected=is_expected)
        return self._replace(heading=heading, is_withheld=True)


def guess_columns(
    columns: list[Column], known: HeadingCells, rows: Sequence[list[object]]
) -> list[SettledColumn]:
    titles = _make_unique(column.title for column in columns)
    found = [_settle_alone(*each, known) for each in zip(titles, columns, strict=True)]
    ours = earlier_results.find_columns(titles, known.headings.reported)
    if not ours:
        return found
    places = find_read_as(titles)
    choices = earlier_results.read_choices(text_at(row, index) for row in rows for index in places)
    for index, column in enumerate(found):
        name = earlier_results.without_prefix(column.title)
        if column.is_chosen:
            continue
        if index in ours or index in places:
            found[index] = _as_earlier_result(
                column, name, known, is_audit="verdict" in ours.values()
            )
        elif column.title in choices:
            found[index] = _as_read_before(column, choices[column.title], known)
        elif index > min(ours) and _is_field_name(name, known):
            found[index] = _as_read_before(column, name, known)._replace(adds_to_others=True)
    return found


def find_read_as(titles: Sequence[str]) -> list[int]:
    names = map(earlier_results.without_prefix, titles)
    return [index for index, name in enumerate(names) if name == earlier_results.READ_AS]


def settle_columns(found: list[SettledColumn], known: HeadingCells) -> list[SettledColumn]:
    reading_fields = long_tables.reading_fields(filter(None, (c.heading.field for c in found)))
    found = [_settle_by_neighbours(each, found, reading_fields, known) for each in found]
    fields = [each.heading.field for each in found]
    holders = _choose_holders(found, known)
    settled = []
    for index, column in enumerate(found):
        heading, field = column.heading, column.heading.field
        if field is None or column.is_chosen:
            pass
        elif column.is_computed and any(
            each.adds_to_others and each.heading.field == field for each in found
        ):
            heading, column = heading.set_aside(_OURS), column._replace(is_withheld=True)
        elif field == "c" and len(column.title) == 1 and not _may_take_c(fields, known):
            heading, column = heading.set_aside(_UNKNOWN), column._replace(is_withheld=True)
        elif _is_stray_reading(field, reading_fields, known):
            is_id = field == "size" and index == 0 and "id" not in holders
            # `粒径, 2, 0.425, 0.075`: the corner names the sieves, and the ids stand under it.
            heading = Heading("id") if is_id else heading.set_aside(_NO_READINGS)
        elif heading.is_weak and size_of(field) and not _has_plain_sieve(found):
            heading = heading.set_aside(_NO_SIEVES)
        elif column not in holders.get(field, ()):
            heading = heading.set_aside(_duplicate_reason(holders[field][0].title))
            column = column._replace(is_withheld=column.is_computed or not column.heading.is_weak)
        settled.append(column._replace(heading=heading))
    return settled


def column_warnings(columns: list[SettledColumn], known: HeadingCells) -> list[Message]:
    """Return the warnings about the columns, which every sample of the table gets."""
    unusable = [
        _unused_warning(column.title, column.heading.why_not)
        for column in columns
        if column.heading.field is None and not column.heading.is_expected
    ]
    unusable += [each.remark for each in columns if each.remark and each.remark.level == "warning"]
    return unusable + (_warn_if_maybe_astm(columns) if "uscs" in known.headings.standards else [])


def choice_flag(column: SettledColumn, field: str, unit: str = "") -> str:
    """Return the --column that gives a column a field, quoted for any shell."""
    title = clip(" ".join(column.title.split()))
    return f'--column "{title}={field} ({unit})"' if unit else f'--column "{title}={field}"'


def how_to_choose(column: SettledColumn, field: str, unit: str = "") -> Text:
    label, flag = vocabulary.find_field(field).label, choice_flag(column, field, unit)
    if unit:
        return Text(
            f"If it is in {unit}, give {flag}", f"{unit} の値なら {flag} を指定してください"
        )
    return Text(f"If it is the {label}, give {flag}", f"{label.ja}なら {flag} を指定してください")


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
    names = list(filter(None, names))
    if chosen := known.choices.apply(names, whole, column.heading):
        has_unit = known.choices.gives_unit(names)
        return SettledColumn(
            title, chosen, column, is_chosen=True, has_chosen_unit=has_unit, is_withheld=True
        )
    if column.heading:
        return SettledColumn(
            title, column.heading, column, is_withheld=column.heading.field is None
        )
    stated = split_heading(whole[:200])
    unit = stated.units[-1] if stated.units and word_key(stated.name) else ""
    why = _UNKNOWN if column.title else UNTITLED
    return SettledColumn(title, Heading(None, unit).set_aside(why), column)


def _is_field_name(name: str, known: HeadingCells) -> bool:
    return name in known.headings.declared or name in vocabulary.FIELDS or bool(size_of(name))


def _as_read_before(column: SettledColumn, choice: str, known: HeadingCells) -> SettledColumn:
    heading = known.recognise(choice) if choice else LEFT_OUT
    if heading is None:  # a measure of other rules
        return column
    return column._replace(
        heading=heading,
        is_chosen=True,
        has_chosen_unit=True,
        is_read_as_before=True,
        is_withheld=True,
    )


def _as_earlier_result(
    column: SettledColumn, name: str, known: HeadingCells, *, is_audit: bool
) -> SettledColumn:
    """Read one of our own columns by its exact name, and not as a heading: its n is no N-value."""
    if _is_field_name(name, known):
        heading = Heading(name, is_weak=True)
    elif column.heading.field == "reported_symbol" and not is_audit:
        return column  # so that `audit` can hold an earlier run against today's rules
    else:
        heading = column.heading.set_aside(_OURS)
    return column._replace(heading=heading, is_computed=True, is_withheld=True)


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


def _choose_holders(
    columns: list[SettledColumn], known: HeadingCells
) -> dict[str, list[SettledColumn]]:
    """Choose the columns that give each field: the user's, else the plain ones, else one other."""
    claims: dict[str, list[SettledColumn]] = {}
    for column in columns:
        if column.heading.field and not column.adds_to_others:
            claims.setdefault(column.heading.field, []).append(column)
    return {
        field: [each for each in claimants if each.is_chosen and not each.is_read_as_before]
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


def _warn_if_maybe_astm(columns: list[SettledColumn]) -> list[Message]:
    """Warn of an English table's plain Gravel and Sand, if nothing says what stays on 4.75 mm."""
    if any(each.heading.field in ("astm_gravel", "astm_sand", "passing_4.75") for each in columns):
        return []
    plain_ones = {
        clip(" ".join(each.title.split())): choice_flag(each, f"astm_{each.heading.field}")
        for each in columns
        if each.heading.field in ("gravel", "sand")
        and not (each.is_chosen or each.heading.has_size_range)
        and plain(each.title).isascii()
    }
    if not plain_ones:
        return []
    names = join_list(plain_ones)
    cure = " ".join(plain_ones.values())
    return [
        warning(
            "maybe_astm",
            f"{names}: read as split at 2 mm. If the split is ASTM's, at 4.75 mm, give {cure}",
            f"{names.ja} は 2mm で分けた値として読みました。ASTM の 4.75mm で分けた値なら、{cure} を指定してください。",
        )
    ]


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
