"""Validates a sample's cells against the fields that a rule set declares."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from typing import Any

from classifier.cells import (
    MAX_REMEMBERED,
    MAX_REMEMBERED_LENGTH,
    BadCell,
    RewrittenText,
    as_written,
    cache_by_cell,
    merge_cells,
    read_number,
    read_text,
)
from classifier.classification import validators
from classifier.engine.limits import NO_LIMITS, Limit, Limits
from classifier.engine.values import Given
from classifier.headings import vocabulary
from classifier.headings.recognition import DeclaredField, Headings
from classifier.lab import curve as curves
from classifier.lab.methods import LAB_TESTS, RESULTS_UNDER_ANY_RULES
from classifier.lab.sample_tests import SampleTests
from classifier.language import nodes as n
from classifier.language.ruleset import RuleSet
from classifier.sample import DEPTHS, DESCRIPTIVE, OF_THE_JOB, Sample
from classifier.text import Message, Text, attach_field, clip, error, ja, note, warning

_SHADOWED = re.compile(r"\.\D")
"""A shadowed field has lost its name to another file, so no column reaches it."""
_LAYER_WORDS = frozenset(vocabulary.FIELDS["layer"].reserved)
_REMEMBERED = (str, float, RewrittenText)
_MAX_KEYS = 20_000
_MAX_TABLES = 100
_PERCENTAGE = n.Details(unit="%", low=Decimal(0), high=Decimal(100))
_GIVEN, _TEXT, _DEPTH, _POINT, _RESULT = range(5)
_TEXTS = (*DESCRIPTIVE, *OF_THE_JOB)
_OF_TESTS = RESULTS_UNDER_ANY_RULES | {f.name for test in LAB_TESTS.values() for f in test.choices}
_size_of = lru_cache(_MAX_KEYS)(curves.size_of)


class SampleContext:
    """A context holds all that a sample has beside its given values."""

    def __init__(self) -> None:
        self.texts: dict[str, str] = {}
        """The texts only describe the sample, as its id does."""
        self.depths: dict[str, tuple[Decimal, Decimal | None]] = {}
        """Each depth cell has a top, and a bottom too if it is written as a range."""
        self.limits: Limits = NO_LIMITS
        self.points: dict[str, Decimal] = {}
        self.results: dict[str, Decimal] = {}
        """The results are those of mechanical tests that the rules do not declare."""
        self.grading: curves.Grading | None = None
        self.messages: list[Message] = []
        self.origins: dict[str, Text] = {}
        """An origin says how a value that no cell gives was found."""
        self.sample: Sample | None = None
        self.tests: SampleTests | None = None

    def depth(self, name: str) -> Decimal | None:
        """Return `depth` or `depth_to`. A range in the first gives the second, if it has no cell."""
        if name in self.depths:
            return self.depths[name][0]
        return self.depths["depth"][1] if "depth" in self.depths else None


@dataclass(slots=True)
class _CellReader:
    name: str
    read: Callable[[Any], Any]
    goes_to: int


def declared_fields(rules: RuleSet) -> dict[str, DeclaredField]:
    """Return the fields for headings. The main file's come last, so they win a shared label."""
    found = {}
    for name, field in sorted(
        rules.fields.items(), key=lambda each: each[1].at.file is rules.files[0]
    ):
        if _SHADOWED.search(name):
            continue
        details = rules.details(name)
        aliases = field.label.ja, str(field.label), *filter(None, [details.short])
        found[name] = DeclaredField(aliases, details.unit)
    return found


def size_fields(rules: RuleSet) -> dict[str, Decimal]:
    """Return the sizes that are read from a curve, the usual and the declared, with their percentages."""
    return curves.SIZE_FIELDS | {
        name: percent
        for name, field in rules.fields.items()
        if isinstance(field, n.Measure) and (percent := curves.percent_of(name, field.details.unit))
    }


class Intake:
    def __init__(self, rules: RuleSet) -> None:
        self.rules = rules
        self.headings = Headings(
            declared_fields(rules), [header.name for header in rules.lineage], rules.reported
        )
        self._readers: dict[object, _CellReader | None] = {}
        self._similar_field = lru_cache(_MAX_KEYS)(self.headings.find_similar_field)
        self.has_met_unknown = False
        self.misspelt_headings = lru_cache(_MAX_TABLES)(self._find_misspelt)
        self._validated: dict[str, tuple[str, dict[object, Any]]] = {}
        self._sieves = [size for name in rules.fields if (size := curves.size_of(name))]
        self._sizes = size_fields(rules)
        # 地層 heads the engineer's grouping, and also any field of the rules that has that label.
        self._fed_by_layer = [
            name
            for name, field in self.headings.declared.items()
            if name != "layer" and not _LAYER_WORDS.isdisjoint(field.aliases)
        ]
        self._declared_depths = [name for name in DEPTHS if name in rules.fields]

    def declares(self, name: str) -> bool:
        is_point = self.rules.curve is not None and bool(curves.size_of(name))
        return is_point or name in (*self.rules.fields, *_TEXTS, *DEPTHS, *_OF_TESTS)

    def accept(self, cells: Mapping[Any, Any]) -> tuple[Given, SampleContext | None]:
        """Validate a sample's cells. Return the values for the rules, and all else as a context."""
        given: Given = {}
        context = None
        validated = self._validated
        for heading, cell in cells.items():
            # This is the hot loop. Results are reported to 0.1, so most cells have been seen before.
            if type(cell) in _REMEMBERED and heading in validated:
                name, seen = validated[heading]
                value = seen.get(cell)
                if value is not None and name not in given:
                    given[name] = value
                    continue
                if value is None and cell in seen:  # a mark for "not measured"
                    continue
            reader = self._readers[heading] if heading in self._readers else self._learn(heading)
            if reader is None or cell is None or (type(cell) is str and not cell):
                continue
            context = context or SampleContext()
            if reader.goes_to == _TEXT and reader.name not in context.texts:
                if text := read_text(cell):  # any text will do, so there is nothing to check
                    context.texts[reader.name] = text
            else:
                self._read(heading, cell, reader, given, context)
        if context:
            for name in self._declared_depths:
                if (depth := context.depth(name)) is not None:
                    given[name] = depth
            if self._fed_by_layer and "layer" in context.texts:
                self._read_layer(given, context)
            if context.points:
                self._read_curve(given, context)
            if context.limits:  # a measure that has a value too, as from a curve, needs no limit
                context.limits = {k: v for k, v in context.limits.items() if k not in given}
        return given, context

    def _read(
        self, heading: str, cell: object, reader: _CellReader, given: Given, context: SampleContext
    ) -> None:
        name, read, goes_to = reader.name, reader.read, reader.goes_to
        target: dict[str, Any] = given
        if goes_to == _RESULT:  # no class rests on it, so it can be no fault
            if (number := read(cell)) is not None:
                context.results.setdefault(name, number)
            return
        if goes_to == _POINT:
            target = context.points
        elif goes_to != _GIVEN:
            target = context.depths if goes_to == _DEPTH else context.texts
        try:
            value = read(cell)
            if isinstance(value, Limit):
                context.limits = {**context.limits, name: value}
                return
            is_from_symbol = isinstance(value, validators.WordFromSymbol)
            if is_from_symbol:
                value = value.word
            if value is not None and target.setdefault(name, value) != value:
                cell = merge_cells(target[name], value)
                read_number(cell)
        except BadCell as problem:
            if self.rules.details(name).ignores_bad_cells and goes_to == _GIVEN:
                problem.is_fatal = False
                given.pop(name, None)
            context.messages.append(attach_field(name, self._bad_cell(name, cell, problem)))
            return
        if is_from_symbol:
            # Never remembered, since every sample with this symbol needs the note.
            context.messages.append(attach_field(name, self._symbol_note(name, cell, value)))
        elif goes_to == _GIVEN and type(cell) in _REMEMBERED:
            _, seen = self._validated.setdefault(heading, (name, {}))
            if len(seen) < MAX_REMEMBERED and len(str(cell)) < MAX_REMEMBERED_LENGTH:
                seen[cell] = value

    def _find_misspelt(self, headings: tuple[str, ...]) -> Mapping[str, str]:
        """Map each field that no column gives to an unknown heading that looks like it."""
        unknown = (heading for heading in headings if not self._readers.get(heading))
        alike = {self._similar_field(heading): heading for heading in unknown}
        return {
            field: heading for field, heading in alike.items() if field and field not in headings
        }

    def _read_layer(self, given: Given, context: SampleContext) -> None:
        for name in self._fed_by_layer:
            if name not in given and (reader := self._reader(name)):
                self._read(name, context.texts["layer"], reader, given, context)

    def _read_curve(self, given: Given, context: SampleContext) -> None:
        assert self.rules.curve
        sizes = {size: each for name, each in context.points.items() if (size := _size_of(name))}
        grading = context.grading = curves.grade(
            sizes, self.rules.curve.dip, self._sieves, given, self._sizes
        )
        context.messages += [attach_field(curves.PREFIX, each) for each in grading.messages]
        for name, value in grading.values.items():
            if name in given:
                grading.origins.pop(name, None)
            elif name in self.rules.fields:
                given[name] = value
        if grading.curve:
            context.points = {k: v for k, v in grading.values.items() if _size_of(k)}

    def _learn(self, heading: object) -> _CellReader | None:
        found = self.headings.recognise(heading) if isinstance(heading, str) else None
        reader = self._reader(found.field) if found and found.field else None
        if reader and found and found.is_weak:
            reader = None  # a mapping's "No" or "symbol" may be anything
        if reader and found and found.converts:
            read, convert = reader.read, found.convert
            reader.read = lambda cell: read(convert(cell))
        if reader and reader.goes_to in (_DEPTH, _POINT, _RESULT):
            reader.read = cache_by_cell(reader.read)
        if reader is None:
            self.has_met_unknown = True
        if len(self._readers) < _MAX_KEYS:
            self._readers[heading] = reader
        return reader

    def _reader(self, name: str) -> _CellReader | None:
        field = self.rules.fields.get(name)
        if name in DEPTHS:
            return _CellReader(name, validators.depth, _DEPTH)
        if self.rules.curve and (size := curves.size_of(name)):
            return _CellReader(curves.field_name(size), validators.measure(_PERCENTAGE), _POINT)
        if isinstance(field, n.Measure):
            return _CellReader(name, validators.measure(field.details, takes_limits=True), _GIVEN)
        if field:
            return _CellReader(name, validators.choice(field), _GIVEN)
        if name in RESULTS_UNDER_ANY_RULES:
            return _CellReader(name, validators.result, _RESULT)
        return _CellReader(name, read_text, _TEXT) if name in _TEXTS else None

    def _symbol_note(self, name: str, cell: object, word: str) -> Message:
        field = self.rules.fields[name]
        assert isinstance(field, n.Choice)
        typed, meant = clip(read_text(cell)), validators.format_word(field, word)
        return note(
            "read_from_symbol",
            f"{name} is taken as {meant}, from the symbol '{typed}'.",
            f"{field.label.ja}は、記号「{typed}」から{meant.ja}とみなしました。",
        )

    def _bad_cell(self, name: str, cell: object, problem: BadCell) -> Message:
        field = self.rules.fields.get(name)
        label = ja(field.label) if field else vocabulary.label(name)
        typed = clip(as_written(cell))
        en, japanese = (
            f"{name} is '{typed}': {problem.why}.",
            f"{label}「{typed}」: {problem.why.ja}。",
        )
        if problem.is_fatal:
            return error(problem.code, en, japanese)
        return warning("value_ignored", f"{en} It is not used.", f"{japanese}この値は使いません。")
