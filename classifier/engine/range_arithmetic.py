"""Computes the language's operators and functions on ranges. No true result is ever left out."""

from collections.abc import Callable, Sequence
from decimal import ROUND_FLOOR, Decimal
from functools import reduce
from itertools import product
from typing import NamedTuple

from classifier.engine import intervals
from classifier.engine.arithmetic import COMPARISONS, function
from classifier.engine.intervals import EVERYTHING, NOT_NEGATIVE, POSITIVE, ZERO, End, Interval
from classifier.engine.ranges import Range, Unknown
from classifier.language.nodes import PointTable
from classifier.language.ruleset import RuleSet
from classifier.numbers import EXACT, ROUNDED, to_places

_RIGHT_ANGLE, _FULL_TURN = 90, 360
_RISING = {
    "sqrt": (ROUNDED.sqrt, NOT_NEGATIVE),
    "log10": (ROUNDED.log10, POSITIVE),
    "ln": (ROUNDED.ln, POSITIVE),
    "exp": (ROUNDED.exp, EVERYTHING),
}
_Function = Callable[..., Decimal | None]


class Answer(NamedTuple):
    """An answer has no range if none of the arguments' numbers gives a result."""

    range: Range | None
    may_fail: bool = False


def truths(operator: str, difference: Range) -> set[bool]:
    """Return what a comparison can come to, given its left side less its right."""
    low, high = difference.interval
    signs = {-1: low < ZERO, 0: low <= ZERO <= high, 1: high > ZERO}
    holds = COMPARISONS[operator]
    return {holds(Decimal(sign), Decimal(0)) for sign, is_possible in signs.items() if is_possible}


def compute(rules: RuleSet, name: str, arguments: Sequence[Range]) -> Answer:
    apply = function(rules, name)
    if not any(each.terms for each in arguments):
        number = apply(*(each.constant for each in arguments))
        return Answer(None, True) if number is None else Answer(Range(number))
    try:
        if table := rules.tables.get(name):
            return _look_up(table, apply, arguments[0].interval)
        if name in _RISING:
            return _rising(*_RISING[name], arguments[0].interval)
        if name in ("sin", "cos", "tan"):
            return _of_angle(apply, arguments[0].interval)
        if name in ("/", "^"):
            return (_quotient if name == "/" else _power)(*arguments)
        return Answer(_ALWAYS_ANSWER[name](*arguments))
    except ArithmeticError:
        return Answer(Range.over(EVERYTHING), True)


def _product(one: Range, other: Range) -> Range:
    if one.terms and other.terms:
        return Range.over(intervals.multiplied(one.interval, other.interval))
    return one.times(other.constant) if one.terms else other.times(one.constant)


def _quotient(dividend: Range, divisor: Range) -> Answer:
    may_fail = divisor.interval.holds(Decimal(0))
    if not divisor.terms:
        if may_fail:
            return Answer(None, True)
        reciprocal = ROUNDED.divide(1, divisor.constant)
        if EXACT.multiply(reciprocal, divisor.constant) == 1:
            return Answer(dividend.times(reciprocal))
    if dividend == divisor:
        return Answer(Range(Decimal(1)), may_fail)
    return Answer(Range.over(intervals.divided(dividend.interval, divisor.interval)), may_fail)


def _power(base: Range, exponent: Range) -> Answer:
    is_whole = not exponent.terms and exponent.constant == int(exponent.constant)
    if is_whole and int(exponent.constant) % 2 == 0:
        base = _absolute(base)
    keeps_sign = is_whole and exponent.constant > 0
    if base.interval.low < ZERO and not keeps_sign:
        return Answer(Range.over(EVERYTHING), True)
    # With one side fixed, the power only rises or only falls. Otherwise its ends count as reached.
    corners = (
        (
            ROUNDED.power(a.number, b.number),
            (a.is_reached and b.is_reached) or bool(base.terms and exponent.terms),
        )
        for a, b in product(base.interval, exponent.interval)
    )
    may_fail = base.interval.holds(Decimal(0)) and exponent.interval.low <= ZERO
    found = intervals.spanning(corners)
    return (
        Answer(Range.over(found), may_fail)
        if found.low.number < intervals.INFINITY
        else Answer(None, True)
    )


def _greater(one: Range, other: Range) -> Range:
    low, high = one.minus(other).interval
    if low >= ZERO or high <= ZERO:
        return one if low >= ZERO else other
    return Range.over(Interval(*map(max, one.interval, other.interval)))


def _negative(one: Range) -> Range:
    return one.times(Decimal(-1))


def _lesser(one: Range, other: Range) -> Range:
    return _negative(_greater(_negative(one), _negative(other)))


def _absolute(one: Range) -> Range:
    found = _greater(one, _negative(one))
    return found if found.interval.low >= ZERO else Range.over(Interval(ZERO, found.interval.high))


def _rounded(one: Range) -> Range:
    """Round a range. A whole part passes through, so `round(wl) - round(wl - 3)` is seen to be 3."""
    low, high = (
        to_places(end.nudged, 0) if end.number.is_finite() else end.number for end in one.interval
    )
    if low == high or one.interval.low < ZERO:  # below zero, a half rounds the other way
        return Range.over(Interval(End(low), End(high)))
    whole = one.constant.to_integral_value(ROUND_FLOOR)
    rest = Interval(*(End(EXACT.subtract(end, whole)) for end in (low, high)))
    unknown = Unknown(rest, origin=(one.terms, EXACT.subtract(one.constant, whole)))
    return Range(whole, ((unknown, Decimal(1)),))


_ALWAYS_ANSWER: dict[str, Callable[..., Range]] = {
    "+": Range.plus,
    "-": Range.minus,
    "*": _product,
    "neg": _negative,
    "abs": _absolute,
    "round": _rounded,
    "max": lambda *every: reduce(_greater, every),
    "min": lambda *every: reduce(_lesser, every),
}


def _rising(apply: Callable[[Decimal], Decimal], domain: Interval, asked: Interval) -> Answer:
    inside = asked.within(domain)
    return Answer(Range.over(intervals.image(apply, inside)) if inside else None, inside != asked)


def _look_up(table: PointTable, apply: _Function, asked: Interval) -> Answer:
    places = [place for place, _ in table.points]
    inside = asked.within(Interval(End(places[0]), End(places[-1])))
    if inside is None:
        return Answer(None, True)
    return _through(apply, inside, places)._replace(may_fail=inside != asked)


def _of_angle(apply: _Function, asked: Interval) -> Answer:
    low, high = asked.low.number, asked.high.number
    if EXACT.subtract(high, low) > _FULL_TURN:
        low, high = Decimal(0), Decimal(_FULL_TURN)
        asked = Interval(End(low), End(high))
    first, last = (int(EXACT.divide_int(each, _RIGHT_ANGLE)) for each in (low, high))
    return _through(apply, asked, [Decimal(_RIGHT_ANGLE * k) for k in range(first, last + 1)])


def _through(apply: _Function, asked: Interval, turns: list[Decimal]) -> Answer:
    """Apply a function that changes its direction only at `turns`."""
    places = [*asked, *map(End, filter(asked.holds, turns))]
    results = [(y, end.is_reached) for end in places if (y := apply(end.number)) is not None]
    if len(results) < len(places):
        return Answer(Range.over(EVERYTHING), True)
    return Answer(Range.over(intervals.spanning(results)))
