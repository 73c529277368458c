"""Decides whether a reported figure follows from ours, and words the warning when it does not.

A figure may always be off by half its last digit. An allowance is what may pass beyond that.
"""

from collections.abc import Callable, Iterator
from decimal import Decimal

from classifier.cells import number_in
from classifier.fields.field import Field
from classifier.lab.lab_test import Figures, Reduction
from classifier.numbers import last_place, show, trim_zeros
from classifier.sample import Reading
from classifier.text import Message, Text, at, warning

DOES_NOT_FOLLOW = "does_not_follow"
_READINGS = Text("the readings", "測定値")


def is_between(reported: Decimal, low: Decimal | float, high: Decimal | float) -> bool:
    """Return True if the figure could have been rounded from a number between the two."""
    half = last_place(reported) / 2
    return low <= reported + half and reported - half <= high


def is_near(reported: Decimal, value: Decimal | float, allowance: Decimal | float) -> bool:
    return is_between(
        reported, Decimal(value) - Decimal(allowance), Decimal(value) + Decimal(allowance)
    )


def figures_agree(one: Decimal, other: Decimal, allowance: Decimal = Decimal(0)) -> bool:
    """Return True if two rounded figures could be one number. Zeros at the end may be padding."""
    return is_near(trim_zeros(one), other, allowance + last_place(trim_zeros(other)) / 2)


def mismatch(name: Text, reported: Decimal, value: Decimal, grounds: Text = _READINGS) -> Message:
    theirs, ours = show(reported), show(value)
    return warning(
        DOES_NOT_FOLLOW,
        f"{name} is reported as {theirs}, but is {ours} by {grounds}.",
        f"{name.ja}の報告値は {theirs} ですが、{grounds.ja}からは {ours} になります。",
    )


def check_figure(
    field: Field, reported: Decimal | None, value: object, allowance: Decimal
) -> Iterator[Message]:
    if (
        reported is not None
        and isinstance(value, Decimal)
        and not is_near(reported, value, allowance)
    ):
        yield mismatch(field.term, reported, value)


def check_row(
    field: Field, reading: Reading, value: Decimal, allowance: Decimal
) -> Iterator[Message]:
    """Check the figure beside a reading, which a sheet's reader keeps as `reported_<field>`."""
    reported = number_in(reading.cells.get(f"reported_{field.name}"))
    for found in check_figure(field, reported, value, allowance):
        yield found._replace(text=at(reading.place, found.text))


def within(field: Field, allowance: Decimal) -> Callable[[Reduction, Figures], Iterator[Message]]:
    """Return the `audit` of a test with one result, which may be off by the allowance."""

    def audit(reduction: Reduction, reported: Figures) -> Iterator[Message]:
        value = reduction.results.get(field.name)
        return check_figure(field, reported.get(field.name), value, allowance)

    return audit
