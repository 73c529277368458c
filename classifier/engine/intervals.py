"""Describes a stretch of numbers, and the stretch that a function makes of it."""

from collections.abc import Callable, Iterable
from decimal import Decimal
from itertools import product
from typing import NamedTuple

from classifier.numbers import EXACT, ROUNDED, to_places

INFINITY = Decimal("Infinity")
JUST_BELOW, AT, JUST_ABOVE = -1, 0, 1
# No two permitted numbers are this close, so `>50` can be taken as `>= 50 + _HAIR`.
_HAIR = Decimal("1e-70")
_PLACES_ABOVE_A_HAIR = 60


class End(NamedTuple):
    """An end is at a number or just beside it, so ends compare as their places do."""

    number: Decimal
    side: int = AT

    @staticmethod
    def near(number: Decimal) -> "End":
        """Undo `nudged`."""
        if not number.is_finite() or number.adjusted() > _PLACES_ABOVE_A_HAIR:
            return End(number)
        bare = to_places(number, _PLACES_ABOVE_A_HAIR)
        return End(number) if bare == number else End(bare, int(number.compare(bare)))

    @property
    def is_reached(self) -> bool:
        return self.side == AT and self.number.is_finite()

    @property
    def nudged(self) -> Decimal:
        """Return one number that stands for the end, a hair inside it if it is left out."""
        return EXACT.fma(_HAIR, self.side, self.number) if self.side else self.number


class Interval(NamedTuple):
    low: End = End(INFINITY.copy_negate())
    high: End = End(INFINITY)

    def holds(self, number: Decimal) -> bool:
        return self.low <= End(number) <= self.high

    def within(self, other: "Interval") -> "Interval | None":
        low, high = max(self.low, other.low), min(self.high, other.high)
        return Interval(low, high) if low <= high else None

    def split_at(self, number: Decimal) -> list["Interval"]:
        """Return the parts below the number, at it and above it, but for those that are empty."""
        below, above = End(number, JUST_BELOW), End(number, JUST_ABOVE)
        parts = Interval(high=below), Interval(End(number), End(number)), Interval(low=above)
        return [part for each in parts if (part := self.within(each))]

    def any_number(self) -> Decimal:
        low, high = self.low.number, self.high.number
        if low.is_finite() and high.is_finite():
            return EXACT.divide(EXACT.add(low, high), 2)
        if low.is_finite() or high.is_finite():
            return EXACT.add(low, 1) if low.is_finite() else EXACT.subtract(high, 1)
        return Decimal(0)


ZERO = End(Decimal(0))
EVERYTHING = Interval()
NOT_NEGATIVE = Interval(low=ZERO)
POSITIVE = Interval(low=End(Decimal(0), JUST_ABOVE))


def hull(intervals: Iterable[Interval]) -> Interval:
    lows, highs = zip(*intervals, strict=True)
    return Interval(min(lows), max(highs))


def spanning(results: Iterable[tuple[Decimal, bool]]) -> Interval:
    """Return the interval over some results, each of which is either reached or only neared."""
    found = list(results)
    low, high = min(found)[0], max(found)[0]
    reached = {number for number, is_reached in found if is_reached or low == high}
    return Interval(
        End(low, AT if low in reached else JUST_ABOVE),
        End(high, AT if high in reached else JUST_BELOW),
    )


def image(apply: Callable[[Decimal], Decimal], interval: Interval) -> Interval:
    """Apply a function that only rises or only falls."""
    return spanning((apply(end.number), end.is_reached) for end in interval)


def added(one: Interval, other: Interval) -> Interval:
    low, high = (
        End(EXACT.add(a.number, b.number), a.side or b.side)
        for a, b in zip(one, other, strict=True)
    )
    return Interval(low, high)


def multiplied(one: Interval, other: Interval) -> Interval:
    def corner(a: End, b: End) -> tuple[Decimal, bool]:
        if not (a.number and b.number):
            return Decimal(0), ZERO in (a, b)
        return EXACT.multiply(a.number, b.number), a.is_reached and b.is_reached

    return spanning(corner(a, b) for a, b in product(one, other))


def divided(dividend: Interval, divisor: Interval) -> Interval:
    if divisor.low.number < 0 < divisor.high.number:
        return EVERYTHING
    towards = INFINITY.copy_negate() if divisor.low.number < 0 else INFINITY

    def corner(a: End, b: End) -> tuple[Decimal, bool]:
        if not a.number or b.number.is_infinite():
            return Decimal(0), a == ZERO
        if not b.number:
            return EXACT.multiply(a.number, towards), False
        return ROUNDED.divide(a.number, b.number), a.is_reached and b.is_reached

    return spanning(corner(a, b) for a, b in product(dividend, divisor))
