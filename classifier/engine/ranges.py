"""Settles a comparison on missing values when their bounds leave only one answer."""

from decimal import Decimal
from itertools import product

from classifier.engine.arithmetic import COMPARISONS, function
from classifier.engine.values import Values
from classifier.language import nodes as n

Range = tuple[Decimal, Decimal]
_ANYTHING: Range = Decimal("-Infinity"), Decimal("Infinity")
# Their extremes lie at the corners of their arguments' ranges.
_CORNERED = ("+", "-", "*", "neg", "round")


def settle(values: Values, node: n.Compare) -> bool | None:
    known: dict[str, Range | None] = {}
    left, right = _range(values, node.left, known), _range(values, node.right, known)
    if left is None or right is None:
        return None
    if node.operator in ("=", "!="):
        if left[1] < right[0] or right[1] < left[0]:
            return node.operator == "!="
        return node.operator == "=" if len({*left, *right}) == 1 else None
    holds = COMPARISONS[node.operator]
    one_end, other_end = holds(left[0], right[1]), holds(left[1], right[0])
    return one_end if one_end == other_end else None


def range_of(values: Values, node: n.Expression) -> Range | None:
    return _range(values, node, {})


def _range(values: Values, node: n.Expression, known: dict[str, Range | None]) -> Range | None:
    value = values.of(node)
    if value is not None:
        return (value, value) if isinstance(value, Decimal) else None
    if isinstance(node, n.Name) and not node.given:
        if node.name not in known:
            definition = values.rules.definitions[node.name]
            if isinstance(definition, n.Measure):
                known[node.name] = _bounds(values, definition)
            elif isinstance(definition, n.Let):
                known[node.name] = _range(values, definition.value, known)
        return known[node.name]
    if isinstance(node, n.Call) and node.function in _CORNERED:
        ranges = [_range(values, argument, known) for argument in node.arguments]
        ends = [each for each in ranges if each]
        if len(ends) == len(ranges):
            apply = function(values.rules, node.function)
            try:
                corners = [end for corner in product(*ends) if (end := apply(*corner)) is not None]
            except ArithmeticError:
                return _ANYTHING
            return min(corners), max(corners)
    return None


def _bounds(values: Values, measure: n.Measure) -> Range | None:
    details = measure.details
    lows = [end for end in (_ANYTHING[0], details.low, details.above) if end is not None]
    highs = [end for end in (_ANYTHING[1], details.high) if end is not None]
    for bound in values.rules.bounds.get(measure.name, ()):
        end = values.of(bound.value)
        if isinstance(end, Decimal) and (bound.guard is None or values.of(bound.guard)):
            (highs if bound.is_upper else lows).append(end)
    low, high = max(lows), min(highs)
    return (low, high) if low <= high else None
