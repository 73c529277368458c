"""Describes a number that rests on limits, so that what cancels out is seen to.

With `wl=>60` and `wp=20`, Ip is kept as `wl - 20`, not as "over 40". That is how Ip is known to lie
above the A-line for every such wL, although both are without end.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property, partial

from classifier.engine.intervals import End, Interval, added, image
from classifier.numbers import EXACT, ROUNDED


@dataclass(frozen=True, eq=False)
class Unknown:
    """An unknown is one number in an interval: a limit, or a result that is not linear in limits."""

    interval: Interval


@dataclass(frozen=True)
class Range:
    """A range is a constant plus some unknowns, each with its factor."""

    constant: Decimal
    terms: tuple[tuple[Unknown, Decimal], ...] = ()

    @staticmethod
    def over(interval: Interval) -> "Range":
        if interval.low == interval.high:
            return Range(interval.low.number)
        return Range(Decimal(0), ((Unknown(interval), Decimal(1)),))

    @property
    def number(self) -> Decimal | None:
        """Return the range's only number, or None if it has several."""
        return None if self.terms else self.constant

    @cached_property
    def interval(self) -> Interval:
        found = Interval(End(self.constant), End(self.constant))
        for unknown, factor in self.terms:
            found = added(found, image(partial(EXACT.multiply, factor), unknown.interval))
        return found

    def plus(self, other: "Range") -> "Range":
        factors = dict(self.terms)
        for unknown, factor in other.terms:
            factors[unknown] = EXACT.add(factors.get(unknown, 0), factor)
        terms = tuple(term for term in factors.items() if term[1])
        return Range(EXACT.add(self.constant, other.constant), terms)

    def minus(self, other: "Range") -> "Range":
        return self.plus(other.times(Decimal(-1)))

    def times(self, number: Decimal) -> "Range":
        terms = tuple((unknown, EXACT.multiply(factor, number)) for unknown, factor in self.terms)
        return Range(EXACT.multiply(self.constant, number), terms if number else ())

    def crossings(self) -> Iterator[tuple[Unknown, Decimal]]:
        """Yield the values of each unknown at which the range starts or ceases to take in zero."""
        for term in self.terms:
            unknown, factor = term
            rest = Range(self.constant, tuple(each for each in self.terms if each is not term))
            for end in rest.interval:
                if end.number.is_finite():
                    yield unknown, ROUNDED.divide(EXACT.minus(end.number), factor)
