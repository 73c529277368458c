"""Picks the numbers that a sample gives to its layer's statistics.

Design values are wanted whichever standard is in use, so a column that every table may have, such
as N値 or 一軸圧縮強さ, is read as `properties` reads it where that standard does not declare it.
"""

from collections.abc import Iterator
from decimal import Decimal
from functools import cache
from typing import NamedTuple

from classifier.cells import is_blank
from classifier.classification.intake import Intake, SampleContext
from classifier.classification.result import Classification
from classifier.engine.limits import Limit
from classifier.engine.values import Given
from classifier.headings import vocabulary
from classifier.lab.curve import size_of
from classifier.language import nodes as n
from classifier.language.loader import load
from classifier.language.ruleset import RuleSet
from classifier.layers.strengths import Strength, strengths_of
from classifier.numbers import show
from classifier.sample import DEPTHS
from classifier.text import Message, ja, warning

N_VALUE = "n_value"
_NOT_OF_THE_SOIL = (*DEPTHS, "water_table")


class SampleNumbers(NamedTuple):
    numbers: dict[str, Decimal]
    is_n_own: bool
    """A sample's N-value is its own if it comes from a column or a pair, and not from the log."""
    is_n_least: bool
    strengths: list[Strength]


@cache
def _properties() -> Intake:
    return Intake(load("properties"))


def numbers_of(result: Classification) -> SampleNumbers:
    undeclared, context = _read_undeclared(result)
    known = result.values()
    for name in _properties().rules.fields:
        if name in undeclared:
            known.setdefault(name, undeclared[name])
    numbers = {
        name: value
        for name, value in known.items()
        if isinstance(value, Decimal) and name not in _NOT_OF_THE_SOIL and not size_of(name)
    }
    limit = context.limits.get(N_VALUE) or result.limits.get(N_VALUE)
    is_least = limit is not None and _is_least_n(N_VALUE, limit)
    if limit and is_least:
        numbers[N_VALUE] = limit.number
    sample = result.sample
    is_own = sample is not None and not is_blank(sample.values.get(N_VALUE))
    if result.log and (test := result.log.test) and not is_own:
        numbers[N_VALUE], is_least = test.n_value, test.is_refusal
    return SampleNumbers(
        numbers, is_own and N_VALUE in numbers, is_least, strengths_of(result, numbers)
    )


def unread_cells(result: Classification) -> Iterator[Message]:
    """Warn of each cell that gives no number to the statistics. The sample still counts."""
    _, context = _read_undeclared(result)
    yield from (message._replace(level="warning") for message in context.messages)
    for name, limit in {**context.limits, **result.limits}.items():
        if not _is_least_n(name, limit) and (rules := rules_declaring(name, result.rules)):
            bound = f"{limit.sign} {show(limit.number)}"
            yield warning(
                "value_ignored",
                f"{name} is only known to be {bound}, so it is left out of the statistics.",
                f"{ja(rules.label(name))}は範囲（{bound}）しか分からないため、集計に含めません。",
            )


def _is_least_n(name: str, limit: Limit) -> bool:
    """Return True for a lower limit of N. Without these, only a layer's soft part would count."""
    return name == N_VALUE and limit.sign in (">", ">=")


def rules_declaring(name: str, rules: RuleSet) -> RuleSet | None:
    """Return the rules that have a value's label and unit: these, or those of `properties`."""
    if name in rules.fields or name in rules.reported:
        return rules
    return _properties().rules if name in _properties().rules.fields else None


def _read_undeclared(result: Classification) -> tuple[Given, SampleContext]:
    intake = _properties()
    cells = {
        name: cell
        for name, cell in (result.sample.values if result.sample else {}).items()
        if name in vocabulary.FIELDS
        and vocabulary.FIELDS[name].reserved
        and name not in (*result.rules.fields, *DEPTHS)
        and isinstance(intake.rules.fields.get(name), n.Measure)
    }
    given, context = intake.accept(cells)
    return given, context or SampleContext()
