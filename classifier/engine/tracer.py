"""Evaluates the rules for one sample, and notes the questions for a new branch of the tree.

A question is noted only if its answer could differ for another sample on this branch. With fines
of 20, `fines < 15` is noted; after it `fines < 5` is not, since its answer follows.
"""

from collections.abc import Callable
from decimal import Decimal
from functools import partial
from operator import itemgetter
from typing import Any, NamedTuple

from classifier.engine.arithmetic import ALWAYS_ANSWER, COMPARISONS, MIRRORED, function
from classifier.engine.bounds import settle
from classifier.engine.closures import ClosureCompiler, default_of, state_test
from classifier.engine.intervals import AT, EVERYTHING, JUST_ABOVE, JUST_BELOW, End
from classifier.engine.paths import decided_symbol
from classifier.engine.tree import UNDECIDED, Question
from classifier.engine.values import Given, only_row
from classifier.language import nodes as n
from classifier.language.printer import print_expression
from classifier.numbers import NP

_MAX_TERM_SIZE = 200


class _Interval:
    """An interval says where the answers so far put a number. Both ends are included."""

    lowest, highest = EVERYTHING


class TooLarge(Exception):
    """A formula, written out in full, would be slower than its definitions one by one."""


class _Varying(NamedTuple):
    """A varying number differs between samples. Its `key` is a field's name or a formula."""

    key: object
    compute: Callable[[Given], Any]
    size: int = 1


class SharedFunctions(NamedTuple):
    """All branches share the functions made so far, by key, which keeps the tree small."""

    questions: dict[object, Question]
    formulas: dict[object, Callable[[Given], Any]]


class Tracer(dict[str, Any]):
    """A tracer is like `Values`, but keeps each number of the sample as the way to compute it."""

    def __init__(self, compiler: ClosureCompiler, shared: SharedFunctions, given: Given) -> None:
        self.compiler, self.rules, self.given = compiler, compiler.rules, given
        self._questions, self._formulas = shared
        self.answered: list[tuple[Question, int]] = []
        self._answers: dict[object, int] = {}
        self._intervals: dict[object, _Interval] = {}

    def __missing__(self, name: str) -> Any:
        definition, formula = self.rules.definitions[name], self.rules.formula(name)
        value: Any
        if isinstance(definition, n.Decision):
            truths = [self.evaluate(each) for each in self.rules.expressions(name)]
            value = only_row(definition, truths)
        elif isinstance(definition, n.Threshold):
            value = definition.value
        elif isinstance(definition, n.ClassSymbol):
            value = decided_symbol(self, definition)
        else:
            value = self.evaluate(formula) if formula else self._given_value(name)
            if value is None and isinstance(definition, n.Measure | n.Choice):
                value = default_of(definition)
        self[name] = value
        return value

    def evaluate(self, node: n.Expression) -> Any:
        # A match statement takes several times as long, and each new branch comes here 400 times.
        if type(node) is n.Name:
            return self._given_value(node.name) if node.given else self[node.name]
        if type(node) is n.Number:
            return node.value
        if type(node) is n.Compare:
            return self._compare(node)
        if type(node) is n.Junction:
            return self._junction(node)
        if type(node) is n.Is:
            return state_test(node)(self.evaluate(node.subject))
        if type(node) is n.Call:
            return self._call(node)
        if type(node) is n.Not:
            return None if (truth := self.evaluate(node.operand)) is None else not truth
        if type(node) is n.First:
            return self._first(node)
        return node.word if type(node) is n.Word else NP

    def _junction(self, node: n.Junction) -> Any:
        decisive, is_unknown = node.operator == "or", False
        for operand in node.operands:
            truth = self.evaluate(operand)
            if truth is decisive:
                return decisive
            if truth is None:
                is_unknown = True
        return None if is_unknown else not decisive

    def _first(self, node: n.First) -> Any:
        for value, guard in node.alternatives:
            if (not guard or self.evaluate(guard)) and (found := self.evaluate(value)) is not None:
                return found
        return None

    def _ask(self, key: object, question: Question) -> int:
        if key not in self._answers:
            question = self._questions.setdefault(key, question)
            self._answers[key] = question(self.given)
            self.answered.append((question, self._answers[key]))
        return self._answers[key]

    def _given_value(self, name: str) -> Any:
        if name not in self.given:
            return None
        field = self.rules.fields[name]
        if isinstance(field, n.Choice):
            return next(w for w in field.words if self._ask((name, w), _is_word(name, w)))
        if field.details.takes_np and self._ask((name, NP), _is_np(name)):
            return NP
        return _Varying(name, itemgetter(name))

    def _call(self, node: n.Call) -> Any:
        arguments = []
        for each in node.arguments:
            arguments.append(self.evaluate(each))
            if arguments[-1] is None or arguments[-1] is NP:
                return None
        apply = function(self.rules, node.function)
        if _Varying not in map(type, arguments):
            return apply(*arguments)
        size = 1 + sum(each.size for each in arguments if isinstance(each, _Varying))
        if size > _MAX_TERM_SIZE:
            raise TooLarge
        key = (
            node.function,
            *(each.key if isinstance(each, _Varying) else each for each in arguments),
        )
        if key not in self._formulas:
            self._formulas[key] = _compose(apply, arguments)
        compute = self._formulas[key]
        if node.function in ALWAYS_ANSWER or self._ask(key, lambda g: compute(g) is not None):
            return _Varying(key, compute, size)
        return None

    def _compare(self, node: n.Compare) -> bool | None:
        operator, left = node.operator, self.evaluate(node.left)
        right = None if left is None or left is NP else self.evaluate(node.right)
        if right is None or right is NP:
            return self._settle(node) if node in self.rules.bounded else None
        if isinstance(left, Decimal):
            if isinstance(right, Decimal):
                return COMPARISONS[operator](left, right)
            left, operator, right = right, MIRRORED[operator], left
        if operator in ("=", "!="):
            is_at_most = self._is_below(left, right, is_strict=False)
            is_equal = is_at_most and not self._is_below(left, right, is_strict=True)
            return is_equal if operator == "=" else not is_equal
        if operator in ("<", "<="):
            return self._is_below(left, right, is_strict=operator == "<")
        return not self._is_below(left, right, is_strict=operator == ">=")

    def _is_below(self, left: _Varying, right: _Varying | Decimal, *, is_strict: bool) -> bool:
        """Return True if left < right, or if not strict, left <= right. Ask only if need be."""
        key, number = left.key, right
        if isinstance(number, _Varying):
            key, number = ("<", left.key, number.key), Decimal(0)  # their difference, against 0
        limit = End(number, JUST_BELOW if is_strict else AT)
        interval = self._intervals.setdefault(key, _Interval())
        if interval.highest <= limit:
            return True
        if interval.lowest > limit:
            return False
        if self._ask((key, limit), _comparison(left, right, is_strict)):
            interval.highest = limit
            return True
        interval.lowest = End(number, AT if is_strict else JUST_ABOVE)
        return False

    def _settle(self, node: n.Compare) -> bool | None:
        start = self.compiler.start

        def question(given: Given) -> int:
            truth = settle(start(given), node)
            return UNDECIDED if truth is None else truth

        answer = self._ask(print_expression(node), question)
        return None if answer == UNDECIDED else bool(answer)


def _is_word(name: str, word: str) -> Question:
    return lambda given: given[name] == word


def _is_np(name: str) -> Question:
    return lambda given: given[name] is NP


def _comparison(left: _Varying, right: _Varying | Decimal, is_strict: bool) -> Question:
    """Build a comparison. Each form is written out, since it runs for every sample."""
    field, compute = left.key, left.compute
    if isinstance(right, _Varying):
        other = right.compute
        if is_strict:
            return lambda given: compute(given) < other(given)
        return lambda given: compute(given) <= other(given)
    if isinstance(field, str):
        if is_strict:
            return lambda given: given[field] < right  # type: ignore[operator]
        return lambda given: given[field] <= right  # type: ignore[operator]
    if is_strict:
        return lambda given: compute(given) < right
    return lambda given: compute(given) <= right


def _compose(apply: Callable[..., Any], arguments: list[Any]) -> Callable[[Given], Any]:
    """Build a call on varying numbers. The usual cases are written out, to save calls."""
    match [
        each.key if isinstance(each, _Varying) and each.size == 1 else each for each in arguments
    ]:
        case [str(one), str(other)]:
            return lambda given: apply(given[one], given[other])
        case [str(one), Decimal() as number]:
            return lambda given: apply(given[one], number)
        case [str(one), _Varying(_, inner)]:
            return lambda given: apply(given[one], inner(given))
        case [_Varying(_, inner), str(other)]:
            return lambda given: apply(inner(given), given[other])
        case [_Varying(_, inner), Decimal() as number]:
            return lambda given: apply(inner(given), number)
        case [Decimal() as number, _Varying(_, inner)]:
            return lambda given: apply(number, inner(given))
        case [_Varying(_, inner), _Varying(_, second)]:
            return lambda given: apply(inner(given), second(given))
        case [str(one)]:
            return lambda given: apply(given[one])
        case [_Varying(_, inner)]:
            return lambda given: apply(inner(given))
    parts = [
        each.compute if isinstance(each, _Varying) else partial(_same, each) for each in arguments
    ]
    return lambda given: apply(*[part(given) for part in parts])


def _same(number: Decimal, _: Given) -> Decimal:
    return number
