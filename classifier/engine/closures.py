"""Evaluates rules the plain way, turning each expression into a closure when first needed.

Logic has three values: True, False and None. NP is no number, so arithmetic on it gives None.
"""

from collections.abc import Callable
from decimal import Decimal
from typing import Any, TypeVar

from classifier.engine.arithmetic import COMPARISONS, function
from classifier.engine.bounds import settle
from classifier.engine.limits import NO_LIMITS
from classifier.engine.paths import decided_symbol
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

    def start(self, given: Given) -> Values:
        return self.prepare(Values(), given)

    def prepare(self, values: Values, given: Given) -> Values:
        values.rules = self.rules
        values.given = given
        values.limits = NO_LIMITS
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
        return compute if default is None else _with_default(compute, default)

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
                return _with_bounds(node, exact) if node in self.rules.bounded else exact
            case n.Is():
                test = state_test(node)
                return lambda values: test(parts[0](values))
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


def _with_default(compute: Closure, default: Decimal | str) -> Closure:
    return lambda values: default if (value := compute(values)) is None else value


def _with_bounds(node: n.Compare, exact: Closure) -> Closure:
    return lambda values: settle(values, node) if (truth := exact(values)) is None else truth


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
