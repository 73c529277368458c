"""Turns a rule set into closures, each when it is first needed."""

from collections.abc import Callable
from typing import Any, TypeVar

from classifier.engine import closures
from classifier.engine.arithmetic import COMPARISONS, MIRRORED, function
from classifier.engine.closures import UNKNOWN, Code, Constant, Slot, closure
from classifier.engine.ranges import settle
from classifier.engine.values import Closure, Given, Values
from classifier.language import nodes as n
from classifier.language.ruleset import RuleSet
from classifier.numbers import NP

_K = TypeVar("_K")
_V = TypeVar("_V")


class OnDemand(dict[_K, _V]):
    def __init__(self, make: Callable[[_K], _V]) -> None:
        self.make = make

    def __missing__(self, key: _K) -> _V:
        value = self[key] = self.make(key)
        return value


def takes_given(rules: RuleSet, name: str) -> bool:
    """Whether a given value stands as it is, rather than going through a `derive`."""
    formula = rules.formula(name)
    if formula is None:
        return True
    value, guard = formula.alternatives[0] if isinstance(formula, n.First) else (formula, None)
    return guard is None and isinstance(value, n.Name) and value.given and value.name == name


def assumed(field: n.Measure | n.Choice) -> Any:
    return field.default if isinstance(field, n.Choice) else field.details.assume


class Compiler:
    """Compiles for any sample, or for those that give exactly the fields in `shape`.

    Knowing the shape drops the derivations and checks that its samples cannot reach.
    """

    def __init__(self, rules: RuleSet, shape: frozenset[str] | None = None) -> None:
        self.rules = rules
        self.shape = shape
        self._codes = OnDemand(self._definition)
        self.makers = OnDemand[str, Closure](lambda name: closure(self._codes[name]))
        self.closures = OnDemand[n.Expression, Closure](lambda node: closure(self.code(node)))
        names = rules.derives if shape is None else rules.derives.keys() & shape
        self._rederived = [name for name in names if not takes_given(rules, name)]

    def start(self, given: Given) -> Values:
        values = Values(given)
        values.rules = self.rules
        values.given = given
        values.makers = self.makers
        values.closures = self.closures
        for name in self._rederived:
            values.pop(name, None)
        return values

    def code(self, node: n.Expression) -> Code:
        match node:
            case n.Number():
                return Constant(node.value)
            case n.NotPlastic():
                return Constant(NP)
            case n.Name():
                return self._given(node.name) if node.given else self._reference(node.name)
            case n.Call():
                apply = function(self.rules, node.function)
                return closures.numeric(apply, [self.code(each) for each in node.arguments])
            case n.Compare():
                return self._compare(node)
            case n.Is():
                return self._is(node)
            case n.Not():
                return closures.mapped(
                    {True: False, False: True, None: None}.get, self.code(node.operand)
                )
            case n.Junction():
                operands = [self.code(each) for each in node.operands]
                return closures.junction(node.operator == "or", operands)
            case n.First():
                return closures.first(
                    [
                        (self.code(value), self.code(guard) if guard else Constant(True))
                        for value, guard in node.alternatives
                    ]
                )

    def _given(self, name: str) -> Code:
        if self.shape is not None and name not in self.shape:
            return UNKNOWN
        if self.shape is not None and name not in self._rederived:
            return Slot(name)
        return lambda values: values.given.get(name)

    def _reference(self, name: str) -> Code:
        definition = self.rules.definitions[name]
        if isinstance(definition, n.Threshold):
            return Constant(definition.value)
        if self.shape is None or isinstance(definition, n.Decision):
            return Slot(name)
        if name in self.shape and name not in self._rederived:
            return Slot(name)
        code = self._codes[name]
        return code if isinstance(code, Constant | Slot) else Slot(name)

    def _definition(self, name: str) -> Code:
        """How the name gets its value when `start` did not put one there."""
        definition = self.rules.definitions[name]
        match definition:
            case n.Threshold():
                return Constant(definition.value)
            case n.Let():
                return self.code(definition.value)
            case n.Decision():
                tests = [self.code(each) for each in self.rules.expressions(name)]
                return closures.decide(definition, tests)
            case n.Table():
                return UNKNOWN
        formula = self.rules.formula(name)
        default = UNKNOWN if assumed(definition) is None else Constant(assumed(definition))
        if formula is None:
            return default
        return closures.first([(self.code(formula), Constant(True)), (default, Constant(True))])

    def _compare(self, node: n.Compare) -> Code:
        operator, operands = node.operator, [self.code(node.left), self.code(node.right)]
        if isinstance(operands[0], Constant):
            operator = MIRRORED[operator]
            operands.reverse()
        code = closures.numeric(COMPARISONS[operator], operands)
        if node not in self.rules.bounded:
            return code
        exact = closure(code)
        return lambda values: settle(values, node) if (truth := exact(values)) is None else truth

    def _is(self, node: n.Is) -> Code:
        states = frozenset(node.states)
        if_missing = True if n.MISSING in states else None

        def test(value: Any) -> bool | None:
            if isinstance(value, n.Row):
                value = value.outcome.symbol if value.kind == "when" and value.outcome else None
            if value is None:
                return if_missing
            return isinstance(value, str) and value in states

        return closures.mapped(test, self.code(node.subject))
