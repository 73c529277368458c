"""Makes a rule set ready to run, and keeps what it learns from one sample to the next."""

from collections.abc import Collection
from functools import cached_property, lru_cache, partial
from typing import TYPE_CHECKING, NamedTuple

from classifier.classification.intake import Intake
from classifier.engine.closures import OnDemand, default_of
from classifier.engine.program import Program
from classifier.language import nodes as n
from classifier.language.ruleset import RuleSet

if TYPE_CHECKING:
    from classifier.proof.candidates import Possibilities

_MAX_FIELD_SETS = 1000


class KnownField(NamedTuple):
    name: str
    formula: n.Expression | None
    """The formula is None if the field's value is simply what was given."""
    has_default: bool


class CompiledRules:
    """Compiled rules may be shared between threads, since every thread learns the same things."""

    def __init__(self, rules: RuleSet) -> None:
        self.rules = rules
        self.intake = Intake(rules)
        self.program = Program(rules)
        self.known_fields = lru_cache(_MAX_FIELD_SETS)(partial(_known_fields, rules))

    @cached_property
    def possibilities(self) -> "Possibilities":
        from classifier.proof.candidates import Possibilities

        return Possibilities(self.rules)


def _known_fields(rules: RuleSet, given: Collection[str]) -> list[KnownField]:
    """Return the fields that may have a value when these are given, in the order of the rules.

    Most `derive` statements come to nothing for a given table, or only repeat a cell, so they need
    not be evaluated for each row.
    """

    def name_may_be_known(name: str) -> bool:
        field, formula = rules.fields.get(name), rules.formula(name)
        if field and default_of(field) is not None:
            return True
        return may_be_known(formula) if formula else field is None or name in given

    def may_be_known(node: n.Expression) -> bool:
        if isinstance(node, n.Name):
            return node.name in given if node.given else names[node.name]
        if isinstance(node, n.First):
            return any(may_be_known(value) for value, _ in node.alternatives)
        return not isinstance(node, n.Call) or all(map(may_be_known, node.arguments))

    names = OnDemand(name_may_be_known)
    found = []
    for name, field in rules.fields.items():
        formula = rules.formula(name)
        if formula:
            first, guard = n.alternatives(formula)[0]
            is_as_given = name in given and not guard and is_own_cell(first, name)
            if is_as_given or not may_be_known(formula):
                formula = None
        if formula or name in given:
            found.append(KnownField(name, formula, default_of(field) is not None))
    return found


def is_own_cell(value: n.Expression, name: str) -> bool:
    """Return True if an alternative of the formula for `name` is just `given name`."""
    return isinstance(value, n.Name) and value.given and value.name == name
