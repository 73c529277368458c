"""Settles a comparison on missing values when their bounds leave only one answer."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import product

from classifier.engine.arithmetic import COMPARISONS, function
from classifier.engine.values import Values
from classifier.language import nodes as n

Ends = tuple[Decimal, Decimal]
_ANYTHING: Ends = Decimal("-Infinity"), Decimal("Infinity")
# These functions have their extremes at the corners of their arguments' ranges.
CORNERED = ("+", "-", "*", "neg", "round")


def settle(values: Values, node: n.Compare) -> bool | None:
    left, right = ends_of(values, node.left), ends_of(values, node.right)
    if left is None or right is None:
        return None
    if node.operator in ("=", "!="):
        if left[1] < right[0] or right[1] < left[0]:
            return node.operator == "!="
        return node.operator == "=" if len({*left, *right}) == 1 else None
    holds = COMPARISONS[node.operator]
    one_end, other_end = holds(left[0], right[1]), holds(left[1], right[0])
    return one_end if one_end == other_end else None


def ends_of(values: Values, node: n.Expression) -> Ends | None:
    """Return the lowest and the highest that a number can be, even if it is missing."""
    if values.of(node) is not None or values.is_open(node):
        return _without_bounds(values, node)
    if isinstance(node, n.Name) and not node.given:
        return _of_name(values, node.name)
    if isinstance(node, n.Call) and node.function in CORNERED:
        return _of_call(values, node)
    return None


def _without_bounds(values: Values, node: n.Expression) -> Ends | None:
    if not values.is_open(node):
        value = values.of(node)
        return (value, value) if isinstance(value, Decimal) else None
    states, numbers = values.possible(node)
    if states or numbers is None:
        return None
    return numbers.interval.low.nudged, numbers.interval.high.nudged


def _of_name(values: Values, name: str) -> Ends | None:
    # Kept among the sample's values, since many comparisons ask. No name has a space in it.
    key = f"ends of {name}"
    if key not in values:
        definition = values.rules.definitions[name]
        if isinstance(definition, n.Let):
            values[key] = ends_of(values, definition.value)
        else:
            values[key] = _of_measure(values, name) if isinstance(definition, n.Measure) else None
    found: Ends | None = values[key]
    return found


def _of_measure(values: Values, name: str) -> Ends | None:
    details = values.rules.details(name)
    lows = [end for end in (_ANYTHING[0], details.low, details.above) if end is not None]
    declared = max(lows), _ANYTHING[1] if details.high is None else details.high
    every = [declared, *_bounds(values, name)]
    low, high = max(low for low, _ in every), min(high for _, high in every)
    return (low, high) if low <= high else None


def _bounds(values: Values, name: str) -> Iterator[Ends]:
    for bound in values.rules.bounds.get(name, ()):
        # A bound rests on values, never on other bounds.
        ends = _without_bounds(values, bound.value)
        if ends and (bound.guard is None or values.of(bound.guard)):
            yield (_ANYTHING[0], ends[1]) if bound.is_upper else (ends[0], _ANYTHING[1])


def _of_call(values: Values, node: n.Call) -> Ends | None:
    ends = [each for argument in node.arguments if (each := ends_of(values, argument))]
    if len(ends) < len(node.arguments):
        return None
    apply = function(values.rules, node.function)
    try:
        results = [end for corner in product(*ends) if (end := apply(*corner)) is not None]
    except ArithmeticError:
        return _ANYTHING
    return min(results), max(results)
