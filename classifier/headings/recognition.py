"""Finds the field and the unit that a heading names.

parts.py takes the heading apart. It is recognised when every word in it is known, and all of
them agree on one field: 液性限界 and wL do, while 最適含水比 has a word that is not ours.
"""

import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from classifier.cells import number_in, plain
from classifier.fields.field import Field
from classifier.headings import by_size, units, vocabulary
from classifier.headings.heading import SIEVE_NUMBER, Heading
from classifier.headings.parts import HeadingParts, split_heading, split_words, word_key
from classifier.headings.sieves import NUMBERED
from classifier.lab.curve import field_name

_MAX_LENGTH = 200
_SHORTEST_SLIP = 3
_SHORTHAND = re.compile(
    r"(?i)(?:% ?|percent |pct_?|(?:passing|fines) ?\(?)?(?:p_?|- ?)(200|40|10|4)\)?[ (%)]*"
)


class DeclaredField(NamedTuple):
    """A heading may name a rule file's field by any of these aliases."""

    aliases: tuple[str, ...]
    unit: str


def _by_word(
    words: Callable[[Field], Iterable[str]], *, is_weak: bool = False
) -> dict[str, Heading]:
    return {
        word_key(word): Heading(field.name, is_weak=is_weak)
        for field in vocabulary.FIELDS.values()
        for word in words(field)
    }


@cache
def _reserved_words() -> dict[str, Heading]:
    return (
        _by_word(lambda field: field.reserved_weak, is_weak=True)
        | _by_word(lambda field: field.reserved)
        | _by_word(lambda field: [field.name] if field.reserved else [])
        | {symbol: Heading(symbol) for symbol in vocabulary.AMBIGUOUS}
    )


@cache
def _other_words() -> dict[str, Heading]:
    standards = {
        word_key(word): Heading("reported_symbol", is_weak=True, standard=name)
        for name, words in vocabulary.STANDARDS.items()
        for word in words.split("|")
    }
    return (
        _by_word(lambda field: field.weak, is_weak=True)
        | _by_word(lambda field: field.words)
        | _by_word(lambda field: [field.name])
        | standards
    )


@cache
def _senses(*tables: str) -> dict[str, str]:
    """Return what each word that names no field does in a heading."""
    return {
        word_key(word): sense
        for sense in tables
        for word in vocabulary.SMALL_WORDS[sense].split("|")
    }


class Headings:
    """This recognises the usual headings, and those of the fields that some rules declare."""

    def __init__(
        self,
        declared: Mapping[str, DeclaredField] | None = None,
        standards: Collection[str] = (),
        reported: Sequence[str] = (),
    ) -> None:
        self.declared = declared or {}
        self.standards = standards
        """These are the names of the standards in use."""
        self.reported = reported
        """The standards in use write columns with these names."""
        own = {word_key(a): Heading(name) for name, d in self.declared.items() for a in d.aliases}
        names = {word_key(name): Heading(name) for name in self.declared}
        self._words = _other_words() | own | _reserved_words() | names
        self._words.pop("", None)

    def known_words(self) -> list[str]:
        """Return every field and its Japanese label, for suggestions."""
        fields = [*self.declared, *vocabulary.FIELDS]
        labels = [each.aliases[0] for each in self.declared.values()]
        return [*fields, *labels, *map(vocabulary.label, vocabulary.FIELDS)]

    def find_similar_field(self, heading: str) -> str | None:
        """Return the field that an unknown heading may be a slip for."""
        from difflib import get_close_matches

        if self.recognise(heading):
            return None
        typed = word_key(re.sub(r"\(.*\)|%", "", plain(heading[:_MAX_LENGTH])))
        if typed.isascii() and len(typed) < _SHORTEST_SLIP:
            return None  # two letters, such as Cs, are a symbol of their own
        close = get_close_matches(typed, self._words, 1, 0.7 if typed.isascii() else 0.5)
        return self._words[close[0]].field if close else None

    def recognise(self, heading: str) -> Heading | None:
        if heading in self.declared:
            return self.in_unit(Heading(heading), "")
        if len(heading) > _MAX_LENGTH:
            return None
        if found := self._words.get(word_key(heading)):
            return self.in_unit(found, "")
        return (
            self._by_name(heading)
            or self._by_range_end(heading)
            or _by_shorthand(heading)
            or self._by_sizes(heading)
            or self._in_unknown_unit(heading)
        )

    def in_unit(self, found: Heading, unit: str) -> Heading | None:
        """Return the heading with its cells in that unit, or as unusable if they will not convert."""
        field = found.field or ""
        if unit and field in vocabulary.AMBIGUOUS and field not in self.declared:
            return None  # Cu (kN/m²) is a strength
        if unit == "%" and field == "retained":
            field = "percent_retained"
        if unit == "%" and field == "mc" and field not in self.declared:
            field = "w"  # moisture content, and not a container's mass
        declared = self.declared.get(field)
        spelt = (declared and declared.unit) or vocabulary.unit(field) or found.our_unit
        ours = units.normal_form(spelt)
        if unit and ours and unit != SIEVE_NUMBER and units.factor(unit, ours) is None:
            return Heading(None, unit, why_not=units.cannot_convert(unit, spelt))
        return found._replace(field=field or None, unit=unit, our_unit=ours)

    def _by_name(self, heading: str) -> Heading | None:
        parts = split_heading(heading)
        found = self._by_words(parts, _senses("filler", "share", "label"))
        if found is None or len({units.normal_form(unit) for unit in parts.units}) > 1:
            return None
        is_level = parts.is_level and found.field in ("depth", "depth_to")
        unit = parts.units[0] if parts.units else found.unit
        return self.in_unit(found._replace(is_level=is_level), unit)

    def _in_unknown_unit(self, heading: str) -> Heading | None:
        """Recognise `qu (div)` as a column that cannot be used, so that it gets a warning."""
        name, unit = units.unit_in_brackets(heading)
        found = self.recognise(name) if unit and not units.is_unit(unit) else None
        if found is None or not found.field or not found.our_unit or found.is_weak:
            return None
        return self.in_unit(found, unit)

    def _by_range_end(self, heading: str) -> Heading | None:
        """Recognise `From (m)` and `To (ft)`. Without the unit, they could be the ends of anything."""
        parts = split_heading(heading)
        field = {"from": "depth", "to": "depth_to"}.get(word_key(parts.name))
        if not field or len(parts.units) != 1 or (units.factor(parts.units[0], "cm") or 0) < 1:
            return None
        return self.in_unit(Heading(field, is_weak=True, is_level=parts.is_level), parts.units[0])

    def _by_words(self, parts: HeadingParts, senses: Mapping[str, str]) -> Heading | None:
        words = split_words(parts.name, self._words, senses)
        if not words:
            return None
        # "Sample" and "No." name a field only where nothing else does.
        names = [word for word in words if word not in senses]
        names = names or [word for word in words if word in self._words][:1]
        found = _common_field([self._words[word] for word in names])
        others = {senses[word] for word in words if word not in names}
        if found and "label" in others:
            return _with_number_sign(found)
        if found and "share" in others and found.field == "retained":
            return Heading("percent_retained")
        return found

    def _by_sizes(self, heading: str) -> Heading | None:
        parts = split_heading(heading, with_sizes=True)
        sizes = by_size.millimetres(parts)
        if not sizes or parts.is_level:
            return None
        has_unit = by_size.states_their_unit(parts)
        senses = _senses("filler", "range", "share", "sieve", "retained", "cumulative", "mass")
        words = split_words(parts.name, (), senses)
        unit = by_size.percent_unit(parts)
        if words is None:
            found = self._by_words(parts, senses)
            is_fraction = found and found.field in vocabulary.FRACTION_BOUNDS
            if found and is_fraction and (has_unit or len(sizes) > 1):
                fraction = by_size.fraction_column(found.field, sizes, unit)
                return self.in_unit(fraction, unit) if fraction and fraction.field else fraction
            return None
        said = {senses[word] for word in words}
        is_bare_number = number_in(heading.replace(",", ".")) is not None
        if is_bare_number:
            is_size = not unit and not plain(heading).startswith("-") and len(sizes) == 1
            return Heading(field_name(sizes[0])) if is_size else None
        if not (has_unit or said & {"sieve", "retained"}) or "sample" in words or "試料" in words:
            return None
        return by_size.sieve_column(parts, sizes, said) or by_size.fraction_column(
            None, sizes, unit
        )


def _common_field(named: list[Heading]) -> Heading | None:
    """Return the one field that a name, its symbol and its translation all stand for."""
    if len(named) < 2:
        return named[0] if named else None
    fields = {vocabulary.AMBIGUOUS.get(each.field or "", each.field) for each in named}
    field = fields.pop() if len(fields) == 1 else vocabulary.TOGETHER.get(frozenset(fields))
    if field is None:
        return None
    standard = max(each.standard for each in named)
    is_weak = bool(standard) or all(each.is_weak for each in named)
    return Heading(field, is_weak=is_weak, standard=standard)


def _with_number_sign(found: Heading) -> Heading | None:
    """Return a heading's meaning with No. or 番号 after it: `Boring No.` has one, and `Sand No.` none."""
    if found.field == "size":
        return Heading("size", SIEVE_NUMBER, is_weak=True)
    return found if found.field in ("id", "borehole") else None


def _by_shorthand(heading: str) -> Heading | None:
    """Recognise P200 and -200. P4 and P10 may as well be samples, so they count only beside other sieves."""
    found = _SHORTHAND.fullmatch(plain(heading))
    if not found:
        return None
    unit = "%" if "%" in plain(heading) else ""
    return Heading(field_name(NUMBERED[found[1]]), unit, "%", is_weak=found[1] != "200")
