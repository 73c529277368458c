"""Settles a comparison on missing values when their bounds or limits leave only one answer."""

from collections.abc import Iterator
from decimal import Decimal
from functools import cached_property
from itertools import product

from classifier.engine.arithmetic import COMPARISONS, function
from classifier.engine.values import Values
from classifier.language import nodes as n
from classifier.numbers import ROUNDED

Range = tuple[Decimal, Decimal]
_ANYTHING: Range = Decimal("-Infinity"), Decimal("Infinity")
# These functions have their extremes at the corners of their arguments' ranges.
CORNERED = ("+", "-", "*", "neg", "round")
_MONOTONE = (*CORNERED, "min", "max", "/")


def settle(values: Values, node: n.Compare) -> bool | None:
    finder = _RangeFinder(values, uses_bounds=node in values.rules.bounded)
    left, right = finder.range(node.left), finder.range(node.right)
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
    return _RangeFinder(values, uses_bounds=True).range(node)


class _RangeFinder:
    """A range finder works out the lowest and the highest that a missing value can be.

    Without `uses_bounds`, only what rests on a limit has a range. The rules' own bounds rest on
    derived values, so whatever derives a value must do without them.
    """

    def __init__(self, values: Values, *, uses_bounds: bool) -> None:
        self.values, self.uses_bounds = values, uses_bounds

    @cached_property
    def _by_limits(self) -> "_RangeFinder":
        return _RangeFinder(self.values, uses_bounds=False) if self.uses_bounds else self

    def range(self, node: n.Expression) -> Range | None:
        value = self.values.of(node)
        if value is not None:
            return (value, value) if isinstance(value, Decimal) else None
        if isinstance(node, n.Name):
            return self._as_given(node.name) if node.given else self._of_name(node.name)
        if isinstance(node, n.Call):
            if node.function in CORNERED:
                return self._of_call(node)
            if node.function in _MONOTONE and self.values.limits:
                return self._by_limits._of_call(node)
        return None

    def _as_given(self, name: str) -> Range | None:
        limit = self.values.limits.get(name)
        return _intersect([(limit.low, limit.high), self._declared_range(name)]) if limit else None

    def _of_name(self, name: str) -> Range | None:
        # Kept among the sample's values, since many comparisons ask. No name has a space in it.
        key = f"range of {name}" if self.uses_bounds else f"limits of {name}"
        if key not in self.values:
            definition = self.values.rules.definitions[name]
            if isinstance(definition, n.Let):
                self.values[key] = self.range(definition.value)
            else:
                is_measure = isinstance(definition, n.Measure)
                self.values[key] = self._of_measure(name) if is_measure else None
        found: Range | None = self.values[key]
        return found

    def _of_measure(self, name: str) -> Range | None:
        limited = [self._as_given(name), self._as_derived(name)] if self.values.limits else []
        known = [each for each in limited if each]
        if not (known or self.uses_bounds):
            return None
        return _intersect(
            [self._declared_range(name), *known, *(self._bounds(name) if self.uses_bounds else ())]
        )

    def _as_derived(self, name: str) -> Range | None:
        """Return a measure's range by the first of its formulas to which a limit gives a range."""
        options = n.alternatives(self.values.rules.formula(name))
        ranges = (self._by_limits.range(value) for value, guard in options if guard is None)
        return next(filter(None, ranges), None)

    def _declared_range(self, name: str) -> Range:
        details = self.values.rules.details(name)
        lows = [end for end in (_ANYTHING[0], details.low, details.above) if end is not None]
        return max(lows), _ANYTHING[1] if details.high is None else details.high

    def _bounds(self, name: str) -> Iterator[Range]:
        for bound in self.values.rules.bounds.get(name, ()):
            ends = self._by_limits.range(bound.value)
            if ends and (bound.guard is None or self.values.of(bound.guard)):
                yield (_ANYTHING[0], ends[1]) if bound.is_upper else (ends[0], _ANYTHING[1])

    def _of_call(self, node: n.Call) -> Range | None:
        ends = [each for argument in node.arguments if (each := self.range(argument))]
        if len(ends) < len(node.arguments):
            return None
        if node.function == "/":
            return _quotients(*ends)
        apply = function(self.values.rules, node.function)
        corners = zip(*ends, strict=True) if node.function in ("min", "max") else product(*ends)
        try:
            results = [end for corner in corners if (end := apply(*corner)) is not None]
        except ArithmeticError:
            return _ANYTHING
        return min(results), max(results)


def _quotients(dividend: Range, divisor: Range) -> Range | None:
    """Return the range of a quotient such as D60 / D10, or None if a part may be negative."""
    if dividend[0] < 0 or divisor[0] < 0 or not divisor[1] or dividend[0].is_infinite():
        return None
    is_open = not divisor[0] or dividend[1].is_infinite()
    high = _ANYTHING[1] if is_open else ROUNDED.divide(dividend[1], divisor[0])
    return Decimal(0) if divisor[1].is_infinite() else ROUNDED.divide(dividend[0], divisor[1]), high


def _intersect(ranges: list[Range]) -> Range | None:
    low, high = max(low for low, _ in ranges), min(high for _, high in ranges)
    return (low, high) if low <= high else None
