"""Follows one sample through the rules, noting the few comparisons that its way depends on.

Any sample that gives the same fields and passes the same comparisons goes the same way. The
rest of what the rules ask is either the same for all of them, or follows from an earlier answer.
"""

from collections.abc import Callable
from decimal import Decimal
from functools import partial
from operator import itemgetter
from typing import Any, NamedTuple

from classifier.engine.arithmetic import ALWAYS_ANSWER, COMPARISONS, MIRRORED, function
from classifier.engine.compiler import Compiler, assumed, state_test
from classifier.engine.ranges import settle
from classifier.engine.values import Given, only_row
from classifier.language import nodes as n
from classifier.language.printer import printed
from classifier.numbers import NP

Test = Callable[[Given], int]
UNDECIDED = 2
"""A test's answer beside False and True."""

_MAX_TERM_SIZE = 200
# An end of a range, with -1 or 1 where the number itself is left out.
_End = tuple[Decimal, int]
_LOWEST, _HIGHEST = (Decimal("-Infinity"), 0), (Decimal("Infinity"), 0)


class TooLarge(Exception):
    """Written out in full, a formula would take longer than its definitions one by one."""


class _Term(NamedTuple):
    """A number that differs from sample to sample. `key` is a field's name or a formula."""

    key: object
    compute: Callable[[Any], Any]
    size: int = 1


class Tracer(dict[str, Any]):
    """Like Values, but a number that comes from the sample is kept as the way to compute it."""

    def __init__(self, compiler: Compiler, given: Given) -> None:
        self.compiler, self.rules, self.given = compiler, compiler.rules, given
        self.tests: list[tuple[Test, int]] = []
        self._answers: dict[object, int] = {}
        self._ranges: dict[object, list[_End]] = {}

    def __missing__(self, name: str) -> Any:
        definition, formula = self.rules.definitions[name], self.rules.formula(name)
        value: Any
        if isinstance(definition, n.Decision):
            value = only_row(
                definition, [self.evaluate(each) for each in self.rules.expressions(name)]
            )
        elif isinstance(definition, n.Threshold):
            value = definition.value
        else:
            value = self.evaluate(formula) if formula else self._entered(name)
            if value is None and isinstance(definition, n.Measure | n.Choice):
                value = assumed(definition)
        self[name] = value
        return value

    def evaluate(self, node: n.Expression) -> Any:
        match node:
            case n.Name():
                return self._entered(node.name) if node.given else self[node.name]
            case n.Compare():
                return self._compare(node)
            case n.Junction():
                decisive, is_unknown = node.operator == "or", False
                for operand in node.operands:
                    truth = self.evaluate(operand)
                    if truth is decisive:
                        return decisive
                    is_unknown |= truth is None
                return None if is_unknown else not decisive
            case n.Is():
                return state_test(node)(self.evaluate(node.subject))
            case n.Number():
                return node.value
            case n.Call():
                return self._call(node)
            case n.Not():
                return None if (truth := self.evaluate(node.operand)) is None else not truth
            case n.First():
                offers = (
                    self.evaluate(v)
                    for v, guard in node.alternatives
                    if not guard or self.evaluate(guard)
                )
                return next((offer for offer in offers if offer is not None), None)
        return NP

    def _ask(self, key: object, test: Test) -> int:
        if key not in self._answers:
            self._answers[key] = test(self.given)
            self.tests.append((test, self._answers[key]))
        return self._answers[key]

    def _entered(self, name: str) -> Any:
        if name not in self.given:
            return None
        field = self.rules.fields[name]
        if isinstance(field, n.Choice):
            return next(w for w in field.words if self._ask((name, w), _is_word(name, w)))
        if field.details.takes_np and self._ask((name, NP), _is_word(name, NP)):
            return NP
        low, high = field.details.low, field.details.high
        ends = [_LOWEST if low is None else (low, 0), _HIGHEST if high is None else (high, 0)]
        self._ranges.setdefault(name, ends)
        return _Term(name, itemgetter(name))

    def _call(self, node: n.Call) -> Any:
        arguments = []
        for each in node.arguments:
            arguments.append(self.evaluate(each))
            if arguments[-1] is None or arguments[-1] is NP:
                return None
        apply = function(self.rules, node.function)
        if all(isinstance(each, Decimal) for each in arguments):
            return apply(*arguments)
        size = 1 + sum(each.size for each in arguments if isinstance(each, _Term))
        if size > _MAX_TERM_SIZE:
            raise TooLarge
        key = node.function, *(each.key if isinstance(each, _Term) else each for each in arguments)
        compute = _applied(apply, arguments)
        if node.function in ALWAYS_ANSWER or self._ask(key, lambda g: compute(g) is not None):
            return _Term(key, compute, size)
        return None

    def _compare(self, node: n.Compare) -> bool | None:
        operator, left = node.operator, self.evaluate(node.left)
        right = None if left is None or left is NP else self.evaluate(node.right)
        if right is None or right is NP:
            return self._settled(node) if node in self.rules.bounded else None
        if isinstance(left, Decimal):
            if isinstance(right, Decimal):
                return COMPARISONS[operator](left, right)
            left, operator, right = right, MIRRORED[operator], left
        if operator in ("=", "!="):
            is_equal = self._below(left, right, 0) and not self._below(left, right, -1)
            return is_equal is (operator == "=")
        return self._below(left, right, -(operator in ("<", ">="))) is (operator[0] == "<")

    def _below(self, left: _Term, right: _Term | Decimal, shade: int) -> bool:
        """Whether left <= right, or with a shade of -1, left < right."""
        key = (left.key, right.key) if isinstance(right, _Term) else left.key
        edge = Decimal(0) if isinstance(right, _Term) else right, shade
        ends = self._ranges.setdefault(key, [_LOWEST, _HIGHEST])
        if not ends[0] <= edge < ends[1]:
            return ends[1] <= edge
        is_below = bool(self._ask((key, edge), _comparison(left, right, shade)))
        ends[is_below] = edge if is_below else (edge[0], shade + 1)
        return is_below

    def _settled(self, node: n.Compare) -> bool | None:
        start = self.compiler.start

        def test(given: Given) -> int:
            truth = settle(start(given), node)
            return UNDECIDED if truth is None else truth

        answer = self._ask(printed(node), test)
        return None if answer == UNDECIDED else bool(answer)


def _is_word(name: str, word: str) -> Test:
    """A validated word is the very object that its choice holds."""
    return lambda given: given[name] is word


def _comparison(left: _Term, right: _Term | Decimal, shade: int) -> Test:
    name, compute = left.key, left.compute
    if isinstance(right, _Term):
        other = right.compute
        return (lambda g: compute(g) < other(g)) if shade else lambda g: compute(g) <= other(g)
    if isinstance(name, str):
        return (lambda g: g[name] < right) if shade else lambda g: g[name] <= right  # type: ignore[operator]
    return (lambda g: compute(g) < right) if shade else lambda g: compute(g) <= right


def _applied(apply: Callable[..., Any], arguments: list[Any]) -> Callable[[Given], Any]:
    """The usual cases are spelt out, since each call saved shows in the benchmark."""
    match [each.key if isinstance(each, _Term) and each.size == 1 else each for each in arguments]:
        case [str(one), str(other)]:
            return lambda given: apply(given[one], given[other])
        case [str(one), Decimal() as number]:
            return lambda given: apply(given[one], number)
        case [str(one), _Term(_, inner)]:
            return lambda given: apply(given[one], inner(given))
        case [_Term(_, inner), str(other)]:
            return lambda given: apply(inner(given), given[other])
        case [_Term(_, inner), Decimal() as number]:
            return lambda given: apply(inner(given), number)
        case [Decimal() as number, _Term(_, inner)]:
            return lambda given: apply(number, inner(given))
        case [_Term(_, inner), _Term(_, second)]:
            return lambda given: apply(inner(given), second(given))
        case [_Term(_, inner)]:
            return lambda given: apply(inner(given))
    parts = [
        each.compute if isinstance(each, _Term) else partial(_same, each) for each in arguments
    ]
    return lambda given: apply(*[part(given) for part in parts])


def _same(number: Decimal, _: Given) -> Decimal:
    return number
