"""Finds the cells that two rule sets read differently.

A new label loses the column with the old heading, a new unit rescales it, and a spelling that was
dropped is refused. Each such cell is tried in samples whose class it bears on.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from decimal import Decimal
from itertools import islice, product

from classifier.check.examples import example_samples
from classifier.check.gaps import encode
from classifier.classification.classifier import Classifier
from classifier.diff.class_changes import ChangedSample, changed_sample
from classifier.engine.values import Given
from classifier.lab.curve import field_name, size_of
from classifier.language import nodes as n
from classifier.language.ruleset import RuleSet
from classifier.numbers import NP
from classifier.proof.budget import Budget, GaveUp
from classifier.proof.demand import Demand
from classifier.proof.witness import SampleSearch, Unproved
from classifier.text import ja

_MAX_SAMPLES = 60
_ANY_NUMBER = Decimal(10)
_NO_NUMBER = "abc"
_Rewriting = Callable[[Decimal | str], Given]
"""A rewriting turns a field's value into the cells that stand in its place."""


def reading_changes(
    old: Classifier, new: Classifier, budget: Budget
) -> dict[str, ChangedSample | Unproved]:
    """Find a sample for each field that is read differently, and for the curve if it is."""
    found: dict[str, ChangedSample | Unproved] = {}
    for name in old.rules.fields | new.rules.fields:
        rewritings = [
            rewrite
            for rewrite in _rewritings(name, old.rules, new.rules)
            if _as_read(old, name, rewrite) != _as_read(new, name, rewrite)
        ]
        if rewritings:
            found[name] = _find_sample(old, new, name, rewritings, budget)
    curves = old.rules.curve, new.rules.curve
    dips = {curve.dip if curve else None for curve in curves}
    if len(dips) > 1:
        name = next(curve.name for curve in curves if curve)
        falling = _falling_curves({dip for dip in dips if dip is not None})
        found[name] = _find_sample(old, new, name, falling, budget)
    return found


def _rewritings(name: str, old: RuleSet, new: RuleSet) -> Iterator[_Rewriting]:
    sides = [rules for rules in (old, new) if name in rules.fields]
    if size_of(name) and any(rules.curve for rules in (old, new)):
        return
    if len(sides) == 1:
        # The rules that lack the field ignore its column, whatever is in it.
        yield lambda _: {name: _NO_NUMBER}
        yield lambda _: {name: NP}
    fields = [rules.fields[name] for rules in sides]
    if len({type(field) for field in fields}) > 1:
        yield lambda _: {name: _ANY_NUMBER}
    headings = [name]
    for rules, field in zip(sides, fields, strict=True):
        details = rules.details(name)
        headings += [ja(field.label), str(field.label), details.short or name]
        if details.unit:
            headings.append(f"{name} ({details.unit})")
        if isinstance(field, n.Choice):
            yield from (_as_cell(name, text) for text in _spellings(field))
    if len(sides) == 2:
        yield from map(_under_heading, dict.fromkeys(headings))
        units = [rules.details(name).unit or "%" for rules in sides]
        yield from (_with_unit(name, unit) for unit in units)
        yield lambda _: {name: _NO_NUMBER}


def _under_heading(heading: str) -> _Rewriting:
    return lambda value: {heading: value}


def _as_cell(name: str, text: str) -> _Rewriting:
    return lambda _: {name: text}


def _with_unit(name: str, unit: str) -> _Rewriting:
    return lambda value: {name: f"{value}{unit}"}


def _spellings(choice: n.Choice) -> Iterator[str]:
    for word, others in choice.words.items():
        yield from (word, *others)
    for unclear in choice.unclear:
        yield from unclear.spellings
    if symbols := choice.symbols:
        for initial, letter in product(symbols.initials, ["", *symbols.letters]):
            yield from (initial.text + letter, initial.text + letter + symbols.ending)


def _falling_curves(dips: set[Decimal]) -> list[_Rewriting]:
    def falling_curve(dip: Decimal) -> _Rewriting:
        low = max(50 - dip, Decimal(0))
        return lambda _: {field_name(Decimal(1)): low + dip, field_name(Decimal("1.5")): low}

    return [falling_curve(max(dips)), falling_curve(min(max(dips) + 1, Decimal(100)))]


def _usual_value(rules: RuleSet, name: str) -> Decimal | str:
    field = rules.fields.get(name)
    return next(iter(field.words)) if isinstance(field, n.Choice) else _ANY_NUMBER


def _as_read(classifier: Classifier, name: str, rewrite: _Rewriting) -> object:
    """Return what a heading stands for, or what a cell under the field's own name is read as."""
    [(heading, cell)] = rewrite(_ANY_NUMBER).items()
    intake = classifier.intake
    if heading != name:
        found = intake.headings.recognise(heading)
        if not (found and found.field and intake.declares(found.field)):
            return None
        return found.field, found.is_weak, found.convert(cell) if found.converts else cell
    field = classifier.rules.fields.get(name)
    if isinstance(field, n.Measure) and isinstance(cell, Decimal):
        return n.Measure  # which numbers it accepts is for the prover
    if isinstance(field, n.Measure) and str(cell)[0].isdigit():
        return field.details.unit or "%"
    given, context = intake.accept({name: cell})
    is_refused = any(each.level == "error" for each in context.messages) if context else False
    return given.get(name), is_refused


def _find_sample(
    old: Classifier, new: Classifier, name: str, rewritings: list[_Rewriting], budget: Budget
) -> ChangedSample | Unproved:
    declaring = old if name in old.rules.fields else new
    for sample in islice(_samples_that_use(declaring, name, budget), _MAX_SAMPLES):
        value = sample.get(name, _usual_value(declaring.rules, name))
        rest = {other: cell for other, cell in sample.items() if other != name}
        if changed_sample(old, new, sample):
            continue  # it would not show this difference
        for rewrite in rewritings:
            if found := changed_sample(old, new, rest | rewrite(value)):
                return found
    return Unproved("reading", (name,))


def _samples_that_use(classifier: Classifier, name: str, budget: Budget) -> Iterator[Given]:
    rules = classifier.rules
    yield from [sample for sample in example_samples(rules) if name in sample][: _MAX_SAMPLES // 3]
    yield {}
    if name in rules.fields:
        with suppress(GaveUp, RecursionError):
            yield from _sample_of_each_row(rules, name, budget)


def _sample_of_each_row(rules: RuleSet, name: str, budget: Budget) -> Iterator[Given]:
    encoding = encode(rules)
    search, demand = SampleSearch(budget, [encoding]), Demand(encoding)
    is_given = encoding.is_known(n.Name(rules.header.at, name, given=True))
    goals = [
        [encoding.is_known(n.Name(rules.header.at, each))]
        for each in rules.reported
        if each not in rules.decisions and name in rules.reach([each])
    ]
    goals += [
        [encoding.chosen[row], demand.asked[decision.name]]
        for decision in rules.decisions.values()
        if name in rules.reach([decision.name])
        for row in decision.rows
    ]
    for goal in goals:
        if isinstance(found := search.find([is_given, *goal], lambda sample: sample), dict):
            yield found
