"""Describes a value that is given only as a limit, such as `1448以上` or `<0.001`.

Such a measure has no value. Its limit goes through the engine beside the given values, and
ranges.py settles the comparisons that the limit decides.
"""

from collections.abc import Mapping
from decimal import Decimal
from typing import NamedTuple

from classifier.numbers import EXACT

_INFINITY = Decimal("Infinity")
# No two permitted numbers are this close, so `>50` can be taken as `>= 50 + _HAIR`.
_HAIR = Decimal("1e-70")


class Limit(NamedTuple):
    sign: str
    """The sign is one of <, <=, > and >=."""
    number: Decimal

    @property
    def low(self) -> Decimal:
        if self.sign == ">":
            return EXACT.add(self.number, _HAIR)
        return self.number if self.sign == ">=" else _INFINITY.copy_negate()

    @property
    def high(self) -> Decimal:
        if self.sign == "<":
            return EXACT.subtract(self.number, _HAIR)
        return self.number if self.sign == "<=" else _INFINITY

    def allows(self, value: Decimal) -> bool:
        return self.low <= value <= self.high


Limits = Mapping[str, Limit]
"""A sample's limits are kept by the measure's name. No measure has both a limit and a given value."""
NO_LIMITS: Limits = {}
