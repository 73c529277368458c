"""Settles the headings of fields/two_meanings.py by the signs in their table.

In `Fc, Ip, FL, PL` there is an FL and no liquid limit, so PL is the liquefaction index.
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal

from classifier.fields.two_meanings import OF_OTHER_SCALES, TWO_MEANINGS, Meaning, TwoMeanings
from classifier.headings import units, vocabulary
from classifier.headings.heading import Heading
from classifier.headings.parts import split_heading, word_key
from classifier.numbers import last_place
from classifier.readers.tables.checking.evidence import Evidence, mostly
from classifier.readers.tables.column_fields import SettledColumn, choice_flag, how_to_choose
from classifier.readers.tables.heading_cells import HeadingCells
from classifier.text import Text, clip, ja, note

_ROUNDING = Decimal("0.03")
_FAR = Decimal("1.5")
_ROWS_TO_DENY = 3
"""With fewer rows, figures that are far from their formula may be slips, which `audit` should see."""
_MAX_LENGTH = 200
_BY_ITS_NUMBERS = Text("by its numbers", "数値から見て")
_BY_ITS_UNIT = Text("by its unit", "単位から見て")


def check_meanings(evidence: Evidence, known: HeadingCells) -> Iterator[tuple[int, SettledColumn]]:
    names = [_names_of(column) for column in evidence.columns]
    for index, column in enumerate(evidence.columns):
        if symbol := _doubtful_symbol(column, known):
            entry = TWO_MEANINGS[symbol]
            meaning, sign = _Signs(evidence, names, index, entry).weigh()
            if meaning is not entry.ours or entry.needs_a_sign:
                yield index, _give_meaning(column, entry, meaning, sign, known)


def check_scale(evidence: Evidence, _: HeadingCells) -> Iterator[tuple[int, SettledColumn]]:
    """Warn of a plain Sand, Silt or Clay beside a heading such as Mud, which our scale lacks."""
    columns = evidence.columns
    sign = next(
        (c for c in columns if any(_fits(OF_OTHER_SCALES, name) for name in _names_of(c))), None
    )
    for index, column in enumerate(columns if sign else ()):
        field = vocabulary.FIELDS.get(column.heading.field or "")
        is_guess = not (column.is_chosen or column.heading.has_size_range)
        if sign and field and field.name in ("sand", "silt", "clay") and is_guess:
            ends = "–".join(size or "0" for size in field.sizes or ())
            other, flag = clip(" ".join(sign.title.split())), choice_flag(column, field.name)
            doubt = Text(
                f"beside '{other}' its boundaries may not be our {ends} mm. If they are, give {flag}. "
                "If not, give the percent passing each sieve",
                f"列「{other}」があるため、粒径の範囲が {ends}mm ではないかもしれません。この範囲なら {flag} を指定し、"
                "違うなら各ふるいの通過率で入力してください",
            )
            yield index, column.use_with_doubt(doubt)


def _name_of(line: str) -> str:
    return word_key(split_heading(line[:_MAX_LENGTH]).name)


def _names_of(column: SettledColumn) -> set[str]:
    """Return what the signs may call a column: its field, and each line of its heading or group."""
    lines = (*column.source.words, column.source.title, column.source.group)
    return {column.heading.field or "", *map(_name_of, lines)} - {""}


def _doubtful_symbol(column: SettledColumn, known: HeadingCells) -> str | None:
    """Return the symbol with two meanings that heads the column, if nothing plainer does."""
    lines, field = column.source.words or (column.source.title,), column.heading.field
    symbol = next((name for name in map(_name_of, lines) if name in TWO_MEANINGS), None)
    if symbol is None or column.is_chosen or column.is_computed:
        return None
    entry = TWO_MEANINGS[symbol]
    if any(known.field(line) == entry.ours.field and _name_of(line) != symbol for line in lines):
        return None
    if entry.needs_a_sign:
        is_open = field in (symbol, entry.ours.field) and symbol not in known.headings.declared
        return symbol if is_open else None
    # If the rules are not known yet, they may later find the column by its heading.
    may_be_read_later = column.source.heading is None and not known.headings.declared
    return symbol if field == entry.ours.field or may_be_read_later else None


class _Signs:
    def __init__(
        self, evidence: Evidence, names: list[set[str]], index: int, entry: TwoMeanings
    ) -> None:
        self.evidence, self.names, self.index, self.entry = evidence, names, index, entry

    def weigh(self) -> tuple[Meaning | None, Text]:
        """Return the meaning with the strongest sign, and that sign in words."""
        ours, others = self.entry.ours, self.entry.others
        is_free = not self._is_given_by_another(ours)
        # A dense sand's N-value may well equal its porosity, so a capital N needs more rows.
        fewest = _ROWS_TO_DENY if self.evidence.columns[self.index].source.title == "N" else 1
        for meaning in (*others, ours) if is_free else others:
            if mostly((self._is_close(*pair) for pair in self._against_formula(meaning)), fewest):
                return meaning, _BY_ITS_NUMBERS
            if meaning.has_unit and self._has_unit():
                return meaning, _BY_ITS_UNIT
        far = [not b / _FAR <= a <= b * _FAR for a, b in self._against_formula(ours)]
        for meaning in others:
            if found := self._find_neighbour(meaning):
                return meaning, found
        if is_free and not mostly(far, _ROWS_TO_DENY) and (found := self._find_neighbour(ours)):
            return ours, found
        if is_free and not mostly(far) and (found := self._find_beside(ours)):
            return ours, found
        amounts = self.evidence.amounts(self.index)
        for meaning in others:
            if found := self._find_beside(meaning):
                return meaning, found
            if meaning.under and mostly((amount < meaning.under for amount in amounts), 2):
                return meaning, _BY_ITS_NUMBERS
        return None if self.entry.needs_a_sign else ours, Text("")

    def _is_given_by_another(self, meaning: Meaning) -> bool:
        """Return True if a column with a plainer heading, or one further left, gives the field."""
        return any(
            column.heading.field == meaning.field
            and not column.is_computed
            and (index < self.index or self.names[index] != self.names[self.index])
            for index, column in enumerate(self.evidence.columns)
            if index != self.index
        )

    def _against_formula(self, meaning: Meaning) -> Iterator[tuple[Decimal, Decimal]]:
        """Yield the column's number and the formula's, for each row that has both."""
        if meaning.formula is None:
            return
        numbers = self.evidence.numbers(self.index)
        for number, row in zip(numbers, self.evidence.by_field, strict=True):
            with suppress(KeyError, ArithmeticError):
                if number and number > 0:
                    yield number, meaning.formula(row)

    @staticmethod
    def _is_close(number: Decimal, expected: Decimal) -> bool:
        """Return True if they differ only by rounding. A percentage may be written as a ratio."""
        is_same = abs(number - expected) <= max(abs(expected) * _ROUNDING, last_place(number))
        return is_same or (number < 1 and abs(100 * number - expected) <= expected * _ROUNDING)

    def _has_unit(self) -> bool:
        column = self.evidence.columns[self.index]
        unit = column.heading.unit or column.source.unit
        if unit:
            return units.is_unit(unit) and not units.factor(unit, "回")
        return mostly(text.endswith(("%", "％")) for text in self.evidence.texts(self.index))

    def _find_neighbour(self, meaning: Meaning) -> Text | None:
        """Find the meaning's sign in the next column on either side, past the other of a pair."""
        for side in (range(self.index - 1, -1, -1), range(self.index + 1, len(self.names))):
            index = next((i for i in side if not self._is_of_pair(i)), None)
            if index is None:
                continue
            if self._matches(meaning.next_to, index) and (
                meaning is self.entry.ours or not meaning.field or abs(index - self.index) == 1
            ):
                return self._beside(index)
            is_pair = self._is_of_pair(self.index - 1) or self._is_of_pair(self.index + 1)
            if is_pair and self._matches(meaning.as_pair_next_to, index):
                return self._beside(index)
        return None

    def _is_of_pair(self, index: int) -> bool:
        columns = self.evidence.columns
        return 0 <= index < len(columns) and columns[index].heading.field in vocabulary.AMBIGUOUS

    def _find_beside(self, meaning: Meaning) -> Text | None:
        for index, column in enumerate(self.evidence.columns):
            if index == self.index:
                labels = (*column.source.words, column.source.group)
                labels = tuple(each for each in labels if _name_of(each) not in TWO_MEANINGS)
                if found := next((x for x in labels if _fits(meaning.beside, _name_of(x))), None):
                    return Text(f"under '{clip(found)}'", f"「{clip(found)}」の欄にあるので")
            elif self._matches(meaning.beside, index):
                is_empty = bool(self.evidence.rows) and not self.evidence.texts(index)
                if not (is_empty and meaning is self.entry.ours):
                    return self._beside(index)
        return None

    def _matches(self, pattern: str, index: int) -> bool:
        return any(_fits(pattern, name) for name in self.names[index])

    def _beside(self, index: int) -> Text:
        title = clip(self.evidence.columns[index].title)
        return Text(f"beside '{title}'", f"列「{title}」と並んでいるので")


def _fits(pattern: str, name: str) -> bool:
    return bool(pattern and re.fullmatch(pattern, name))


def _give_meaning(
    column: SettledColumn,
    entry: TwoMeanings,
    meaning: Meaning | None,
    sign: Text,
    known: HeadingCells,
) -> SettledColumn:
    assert entry.ours.field
    if meaning is entry.ours:
        return column._replace(heading=Heading(meaning.field))
    cure = how_to_choose(column, entry.ours.field)
    if meaning is None:
        why = Text(
            f"it could be either of two quantities. {cure}", f"2 通りの意味があります。{cure.ja}"
        )
    elif meaning.field:
        title, label = clip(column.title), vocabulary.label(meaning.field)
        remark = note(
            "column_meaning",
            f"The column '{title}' is read as {meaning.field}, since it stands {sign}. {cure}.",
            f"列「{title}」は、{sign.ja}{label}として読みました。{cure.ja}。",
        )
        return column._replace(heading=Heading(meaning.field), remark=remark)
    else:
        what = meaning.label or ""
        why = Text(
            f"{sign} it is probably {what}. {cure}", f"{sign.ja}{ja(what)}と思われます。{cure.ja}"
        )
    return column.leave_out(why)
