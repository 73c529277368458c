"""Computes the language's operators and functions. Where there is no answer, None is returned."""

import operator
from bisect import bisect_left
from collections.abc import Callable
from decimal import Decimal
from functools import partial

from classifier.engine import angles
from classifier.language.nodes import PointTable
from classifier.language.ruleset import RuleSet
from classifier.numbers import EXACT, ROUNDED, own_context, to_places

COMPARISONS: dict[str, Callable[[Decimal, Decimal], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "!=": operator.ne,
}
NEGATED = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "=": "!=", "!=": "="}
MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<=", "=": "=", "!=": "!="}
ALWAYS_ANSWER = frozenset({"+", "-", "*", "neg", "abs", "min", "max", "round"})


def _power(base: Decimal, exponent: Decimal) -> Decimal | None:
    if (not base and exponent <= 0) or (base < 0 and exponent != int(exponent)):
        return None
    return ROUNDED.power(base, exponent)


@own_context
def _look_up(table: PointTable, x: Decimal) -> Decimal | None:
    points = table.points
    if not points[0][0] <= x <= points[-1][0]:
        return None
    index = bisect_left(points, x, key=lambda point: point[0])
    (x0, y0), (x1, y1) = points[index - 1], points[index]
    if x == x1:
        return y1
    if table.is_log:
        return y0 * (y1 / y0) ** ((x / x0).ln() / (x1 / x0).ln())
    return y0 + (y1 - y0) * (x - x0) / (x1 - x0)


_FUNCTIONS: dict[str, Callable[..., Decimal | None]] = {
    "+": EXACT.add,
    "-": EXACT.subtract,
    "*": EXACT.multiply,
    "/": lambda left, right: ROUNDED.divide(left, right) if right else None,
    "^": _power,
    "neg": EXACT.minus,
    "abs": EXACT.abs,
    "min": min,
    "max": max,
    "round": lambda value: to_places(value, 0),
    "sqrt": lambda value: ROUNDED.sqrt(value) if value >= 0 else None,
    "log10": lambda value: ROUNDED.log10(value) if value > 0 else None,
    "ln": lambda value: ROUNDED.ln(value) if value > 0 else None,
    "exp": ROUNDED.exp,
    "sin": angles.sin,
    "cos": angles.cos,
    "tan": angles.tan,
}


def function(rules: RuleSet, name: str) -> Callable[..., Decimal | None]:
    table = rules.tables.get(name)
    return partial(_look_up, table) if table else _FUNCTIONS[name]
