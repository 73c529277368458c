"""The closures that expressions become. Logic has three values: True, False and None."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from classifier.engine.values import Closure, RowFault, Values
from classifier.language.nodes import Decision, Row
from classifier.numbers import NP


class Constant(NamedTuple):
    value: Any


class Slot(NamedTuple):
    """A plain look-up, which its user does in line to save a call."""

    name: str


Code = Constant | Slot | Closure
UNKNOWN = Constant(None)


def closure(code: Code) -> Closure:
    if isinstance(code, Constant):
        value = code.value
        return lambda _: value
    if isinstance(code, Slot):
        name = code.name
        return lambda values: values[name]
    return code


def numeric(apply: Callable[..., Any], operands: Sequence[Code]) -> Code:
    """Applies a function to numbers. NP is no number, so it gives unknown."""
    constants = [code.value for code in operands if isinstance(code, Constant)]
    if any(value is None or value is NP for value in constants):
        return UNKNOWN
    if len(operands) == 2:
        return _binary(apply, *operands)
    parts = [closure(code) for code in operands]

    def many(values: Values) -> Any:
        arguments = []
        for part in parts:
            argument = part(values)
            if argument is None or argument is NP:
                return None
            arguments.append(argument)
        return apply(*arguments)

    return many


def _binary(apply: Callable[[Decimal, Decimal], Any], left: Code, right: Code) -> Closure:
    first, second = closure(left), closure(right)
    if isinstance(right, Constant):
        b = right.value
        if isinstance(left, Slot):
            name = left.name
            return lambda v: None if (a := v[name]) is None or a is NP else apply(a, b)
        return lambda v: None if (a := first(v)) is None or a is NP else apply(a, b)
    if isinstance(left, Constant):
        number = left.value
        return lambda v: None if (b := second(v)) is None or b is NP else apply(number, b)
    if isinstance(left, Slot) and isinstance(right, Slot):
        one, two = left.name, right.name
        return lambda v: (
            None
            if (a := v[one]) is None or a is NP or (b := v[two]) is None or b is NP
            else apply(a, b)
        )
    return lambda v: (
        None
        if (a := first(v)) is None or a is NP or (b := second(v)) is None or b is NP
        else apply(a, b)
    )


def mapped(apply: Callable[[Any], Any], operand: Code) -> Code:
    if isinstance(operand, Constant):
        return Constant(apply(operand.value))
    if isinstance(operand, Slot):
        name = operand.name
        return lambda values: apply(values[name])
    return lambda values: apply(operand(values))


def junction(decisive: bool, operands: Sequence[Code]) -> Code:
    """`and` is decided by the first False, `or` by the first True."""
    otherwise = not decisive
    if any(isinstance(code, Constant) and code.value is decisive for code in operands):
        return Constant(decisive)
    open_ = [c for c in operands if not (isinstance(c, Constant) and c.value is otherwise)]
    if all(isinstance(code, Constant) for code in open_):
        return UNKNOWN if open_ else Constant(otherwise)
    if len(open_) == 1:
        return open_[0]
    parts = [closure(code) for code in open_]

    def join(values: Values) -> bool | None:
        result: bool | None = otherwise
        for part in parts:
            truth: bool | None = part(values)
            if truth is decisive:
                return decisive
            if truth is None:
                result = None
        return result

    return join


def first(alternatives: Sequence[tuple[Code, Code]]) -> Code:
    """Takes pairs of a value and its guard."""
    live = []
    for value, guard in alternatives:
        always = isinstance(guard, Constant)
        if value is UNKNOWN or (isinstance(guard, Constant) and not guard.value):
            continue
        live.append((value, None if always else closure(guard)))
    if not live:
        return UNKNOWN
    if len(live) == 1 and live[0][1] is None:
        return live[0][0]
    pairs = [(closure(value), guard) for value, guard in live]

    def choose(values: Values) -> Any:
        for value, guard in pairs:
            if guard is None or guard(values):
                found = value(values)
                if found is not None:
                    return found
        return None

    return choose


def decide(decision: Decision, conditions: Sequence[Code]) -> Closure:
    tests = [
        (closure(code), row)
        for code, row in zip(conditions, decision.rows, strict=True)
        if not (isinstance(code, Constant) and code.value is False)
    ]

    def choose(values: Values) -> Row:
        chosen = fallback = None
        for test, row in tests:
            truth = test(values)
            if truth:
                if chosen:
                    raise RowFault(decision, [row for test, row in tests if test(values)])
                chosen = row
            elif truth is None:
                fallback = decision.unknown
        if outcome := chosen or fallback:
            return outcome
        raise RowFault(decision, [])

    return choose
