"""Describes all that an expression can come to, over the values that a sample's limits allow."""

from collections.abc import Iterable
from decimal import Decimal
from typing import Any, NamedTuple

from classifier.engine.intervals import hull
from classifier.engine.ranges import Range


class Possible(NamedTuple):
    states: frozenset[Any] = frozenset()
    """The states are whatever is no number: truths, words, rows, NP, and None for no value."""
    range: Range | None = None

    @staticmethod
    def only(value: Any) -> "Possible":
        if isinstance(value, Decimal):
            return Possible(range=Range(value))
        return Possible(frozenset([value]))

    @property
    def is_open(self) -> bool:
        """Return True if the limits leave more than one outcome."""
        if self.range:
            return bool(self.states or self.range.terms)
        return len(self.states) > 1

    @property
    def value(self) -> Any:
        """Return the one outcome, or None if there are several."""
        if self.is_open:
            return None
        return self.range.constant if self.range else next(iter(self.states), None)

    def without_none(self) -> "Possible":
        return self._replace(states=self.states - {None})


def any_of(options: Iterable[Possible]) -> Possible:
    found = list(options)
    ranges = list(dict.fromkeys(each.range for each in found if each.range))
    if len(ranges) > 1:
        ranges = [Range.over(hull(each.interval for each in ranges))]
    return Possible(frozenset().union(*(each.states for each in found)), next(iter(ranges), None))
