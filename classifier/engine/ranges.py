"""Describes a number that rests on limits, so that what cancels out is seen to.

With `wl=>60` and `wp=20`, Ip is kept as `wl - 20`, not as "over 40". That is how Ip is known to lie
above the A-line for every such wL, although both are without end.
"""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property, partial

from classifier.engine.intervals import EVERYTHING, End, Interval, added, image
from classifier.numbers import EXACT, ROUNDED


@dataclass(frozen=True)
class Unknown:
    """An unknown is one number in an interval: a limit, or a result that is not linear in limits."""

    interval: Interval
    origin: Hashable = field(default_factory=object)
    """Two unknowns are the same number only if they have one origin."""


@dataclass(frozen=True)
class Range:
    """A range is a constant plus some unknowns, each with its factor."""

    constant: Decimal
    terms: tuple[tuple[Unknown, Decimal], ...] = ()
    known_within: Interval = EVERYTHING
    """A refusal may keep the sum within narrower ends than its unknowns do one by one."""

    @staticmethod
    def over(interval: Interval) -> "Range":
        if interval.low == interval.high:
            return Range(interval.low.number)
        return Range(Decimal(0), ((Unknown(interval), Decimal(1)),))

    @cached_property
    def interval(self) -> Interval:
        constant = End(EXACT.add(self.constant, 0))  # never -0
        found = Interval(constant, constant)
        for unknown, factor in self.terms:
            found = added(found, image(partial(EXACT.multiply, factor), unknown.interval))
        return found.within(self.known_within) or found

    def kept_within(self, interval: Interval) -> "Range":
        found = Range(self.constant, self.terms, interval) if self.terms else self
        low, high = found.interval
        return Range(low.number) if self.terms and low == high else found

    def plus(self, other: "Range") -> "Range":
        factors = dict(self.terms)
        for unknown, factor in other.terms:
            factors[unknown] = EXACT.add(factors.get(unknown, 0), factor)
        terms = tuple(term for term in factors.items() if term[1])
        found = Range(EXACT.add(self.constant, other.constant), terms)
        if self.known_within is other.known_within is EVERYTHING:
            return found
        return found.kept_within(added(self.interval, other.interval))

    def minus(self, other: "Range") -> "Range":
        return self.plus(other.times(Decimal(-1)))

    def times(self, number: Decimal) -> "Range":
        terms = tuple((unknown, EXACT.multiply(factor, number)) for unknown, factor in self.terms)
        found = Range(EXACT.multiply(self.constant, number), terms if number else ())
        if self.known_within is EVERYTHING or not number:
            return found
        return found.kept_within(image(partial(EXACT.multiply, number), self.interval))

    def crossings(self) -> Iterator[tuple[Unknown, Decimal]]:
        """Yield the values of each unknown at which the range starts or ceases to take in zero."""
        for term in self.terms:
            unknown, factor = term
            rest = Range(self.constant, tuple(each for each in self.terms if each is not term))
            for end in rest.interval:
                if end.number.is_finite():
                    yield unknown, ROUNDED.divide(EXACT.minus(end.number), factor)
