"""Describes a value that is given only as a limit, such as `1448以上` or `<0.001`.

Such a measure has no one value. limited_values.py takes all its values through the rules at once.
"""

from collections.abc import Mapping
from decimal import Decimal
from typing import NamedTuple

from classifier.engine.intervals import AT, EVERYTHING, JUST_ABOVE, JUST_BELOW, End, Interval
from classifier.language.nodes import Details

_SIDES = {"<": JUST_BELOW, "<=": AT, ">": JUST_ABOVE, ">=": AT}


class Limit(NamedTuple):
    sign: str
    """The sign is one of <, <=, > and >=."""
    number: Decimal

    @property
    def interval(self) -> Interval:
        end = End(self.number, _SIDES[self.sign])
        return Interval(low=end) if self.sign[0] == ">" else Interval(high=end)

    def permitted(self, details: Details) -> Interval | None:
        """Return the limit's values that lie in a measure's declared range, or None if none does."""
        return self.interval.within(declared(details))


def declared(details: Details) -> Interval:
    """Return the numbers that may be given for a measure."""
    low, high = EVERYTHING
    if details.low is not None:
        low = End(details.low)
    if details.above is not None:
        low = max(low, End(details.above, JUST_ABOVE))
    return Interval(low, high if details.high is None else End(details.high))


Limits = Mapping[str, Limit]
"""A sample's limits are kept by the measure's name. No measure has both a limit and a given value."""
NO_LIMITS: Limits = {}
