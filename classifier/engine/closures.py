"""Evaluates rules the plain way, turning each expression into a closure when first needed.

Logic has three values: True, False and None. NP is no number, so arithmetic on it gives None.
"""

from collections.abc import Callable
from decimal import Decimal
from typing import Any, TypeVar

from classifier.engine.arithmetic import COMPARISONS, function
from classifier.engine.limits import NO_LIMITS, Limits
from classifier.engine.paths import decided_symbol
from classifier.engine.ranges import settle
from classifier.engine.values import Closure, Given, Values, only_row
from classifier.language import nodes as n
from classifier.language.ruleset import RuleSet
from classifier.numbers import NP

_K = TypeVar("_K")
_V = TypeVar("_V")


class OnDemand(dict[_K, _V]):
    """This dictionary computes a key's value when the key is first looked up."""

    def __init__(self, make: Callable[[_K], _V]) -> None:
        self.make = make

    def __missing__(self, key: _K) -> _V:
        value = self[key] = self.make(key)
        return value


def default_of(field: n.Measure | n.Choice) -> Decimal | str | None:
    return field.default if isinstance(field, n.Choice) else field.details.assume


def state_test(node: n.Is) -> Callable[[Any], bool | None]:
    if_missing = True if n.MISSING in node.states else None

    def test(value: Any) -> bool | None:
        if isinstance(value, n.Row):
            value = value.outcome.symbol if value.kind == "when" and value.outcome else None
        return if_missing if value is None else isinstance(value, str) and value in node.states

    return test


class ClosureCompiler:
    def __init__(self, rules: RuleSet) -> None:
        self.rules = rules
        self._makers = OnDemand(self._definition)
        self._closures = OnDemand(self._closure)

    def start(self, given: Given, limits: Limits = NO_LIMITS) -> Values:
        values = Values()
        values.rules = self.rules
        values.given = given
        values.limits = limits
        values.makers = self._makers
        values.closures = self._closures
        return values

    def _definition(self, name: str) -> Closure:
        definition, formula = self.rules.definitions[name], self.rules.formula(name)
        if isinstance(definition, n.Threshold):
            return lambda _: definition.value
        if isinstance(definition, n.Decision):
            tests = [self._closures[each] for each in self.rules.expressions(name)]
            return lambda values: only_row(definition, [test(values) for test in tests])
        if isinstance(definition, n.ClassSymbol):
            return lambda values: decided_symbol(values, definition)
        default = default_of(definition) if isinstance(definition, n.Measure | n.Choice) else None
        compute: Closure = self._closures[formula] if formula else lambda v: v.given.get(name)
        return compute if default is None else _with_default(name, compute, default)

    def _closure(self, node: n.Expression) -> Closure:
        parts = [self._closures[child] for child in n.children(node)]
        match node:
            case n.Number(_, number):
                return lambda _: number
            case n.Word(_, word):
                return lambda _: word
            case n.Name(_, name, is_given):
                return (lambda v: v.given.get(name)) if is_given else lambda values: values[name]
            case n.Call():
                return _numeric(function(self.rules, node.function), parts)
            case n.Compare():
                exact = _numeric(COMPARISONS[node.operator], parts)
                return _comparison(node, exact, is_bounded=node in self.rules.bounded)
            case n.Is():
                return _state(node, parts[0])
            case n.Not():
                return lambda values: None if (truth := parts[0](values)) is None else not truth
            case n.Junction():
                return _junction(node.operator == "or", parts)
            case n.First():
                closures = self._closures
                return _first(
                    [(closures[v], closures[g] if g else None) for v, g in node.alternatives]
                )
        return lambda _: NP


def _with_default(name: str, compute: Closure, default: Decimal | str) -> Closure:
    def value_of(values: Values) -> Any:
        value = compute(values)
        if value is not None:
            return value
        limit = values.limits.get(name)
        is_ruled_out = limit and isinstance(default, Decimal) and not limit.allows(default)
        return None if is_ruled_out else default

    return value_of


def _comparison(node: n.Compare, exact: Closure, *, is_bounded: bool) -> Closure:
    def compare(values: Values) -> bool | None:
        truth: bool | None = exact(values)
        if truth is None and (is_bounded or values.limits):
            return settle(values, node)
        return truth

    return compare


def _state(node: n.Is, subject: Closure) -> Closure:
    test, name = state_test(node), node.subject.name

    def is_in_state(values: Values) -> bool | None:
        value = subject(values)
        # What is given as a limit is some number: neither missing nor NP.
        return False if value is None and name in values.limits else test(value)

    return is_in_state


def _numeric(apply: Callable[..., Any], parts: list[Closure]) -> Closure:
    def compute(values: Values) -> Any:
        arguments = []
        for part in parts:
            argument = part(values)
            if argument is None or argument is NP:
                return None
            arguments.append(argument)
        return apply(*arguments)

    return compute


def _junction(decisive: bool, parts: list[Closure]) -> Closure:
    """Build `and`, which the first False decides, or `or`, which the first True decides."""

    def join(values: Values) -> bool | None:
        result: bool | None = not decisive
        for part in parts:
            truth: bool | None = part(values)
            if truth is decisive:
                return decisive
            if truth is None:
                result = None
        return result

    return join


def _first(alternatives: list[tuple[Closure, Closure | None]]) -> Closure:
    def choose(values: Values) -> Any:
        for value, guard in alternatives:
            if (guard is None or guard(values)) and (found := value(values)) is not None:
                return found
        return None

    return choose
