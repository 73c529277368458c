"""Rounds and formats decimals, in the same way whatever the caller's decimal context is."""

import decimal
from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import cache, wraps
from typing import Final, ParamSpec, TypeVar

from classifier.text import Text

MAX_DIGITS = 30
MAX_EXPONENT = 30
SHOWN_FIGURES = 6

NP: Final = "NP"
"""NP (non-plastic) is a result that is known but is not a number. Compare it by identity."""

TOO_LONG = Text(
    f"a number may have at most {MAX_DIGITS} digits and an exponent within ±{MAX_EXPONENT}",
    f"数値は {MAX_DIGITS} 桁まで、指数は ±{MAX_EXPONENT} までです",
)

_P = ParamSpec("_P")
_R = TypeVar("_R")


@cache
def _context(figures: int) -> decimal.Context:
    return decimal.Context(
        prec=figures,
        rounding=decimal.ROUND_HALF_UP,
        Emin=-300,
        Emax=300,
        capitals=0,
        clamp=0,
        flags=[],
        traps=[decimal.InvalidOperation, decimal.DivisionByZero, decimal.Overflow],
    )


EXACT = _context(300)
"""This context is so wide that sums and products of permitted numbers are never rounded."""

ROUNDED = _context(34)
"""This context is for quotients, roots and logarithms, whose digits may never end."""


def own_context(function: Callable[_P, _R]) -> Callable[_P, _R]:
    """Run a function in the ROUNDED context, so that it can use plain operators on decimals."""

    @wraps(function)
    def run_in_context(*args: _P.args, **kwargs: _P.kwargs) -> _R:
        with decimal.localcontext(ROUNDED):
            return function(*args, **kwargs)

    return run_in_context


@own_context
def mean(numbers: Sequence[Decimal]) -> Decimal:
    return sum(numbers, Decimal(0)) / len(numbers)


def parse_decimal(text: str) -> Decimal | None:
    """Parse a well-formed number. Return None if its digits or exponent pass the limits."""
    mantissa, _, exponent = text.lower().partition("e")
    digits = mantissa.lstrip("+-").replace(".", "").lstrip("0")
    if len(digits) > MAX_DIGITS or len(exponent) > 5:
        return None
    number = Decimal(text)
    if abs(number.adjusted()) > MAX_EXPONENT:
        return None
    return number if number else number.copy_abs()


@cache
def _step(places: int) -> Decimal:
    return Decimal((0, (1,), -places))


def to_places(value: Decimal, places: int) -> Decimal:
    rounded = EXACT.quantize(value, _step(places))
    return rounded if rounded else rounded.copy_abs()


def to_figures(value: Decimal, figures: int) -> Decimal:
    return _context(figures).plus(value)


def is_unending(value: object) -> bool:
    """Return True if the value is a quotient or a root that had to be cut short."""
    return isinstance(value, Decimal) and len(value.as_tuple().digits) > MAX_DIGITS


def tidy(value: Decimal) -> Decimal:
    """Round away the digits that only division put on a computed value."""
    if value.adjusted() < -25:
        return Decimal(0)
    rounded = to_figures(value, SHOWN_FIGURES)
    return value if rounded.as_tuple() == value.as_tuple() else Decimal(f"{trim_zeros(rounded):f}")


def last_place(value: Decimal) -> Decimal:
    """Return one unit of the value's last written digit: 0.01 for 2.65, and 1 for 120."""
    return Decimal((0, (1,), min(0, int(value.as_tuple().exponent))))


def trim_zeros(value: Decimal) -> Decimal:
    """Drop the value's trailing zeros."""
    return value.normalize(EXACT)


def show(value: Decimal, figures: int = SHOWN_FIGURES) -> str:
    if len(text := EXACT.to_sci_string(value)) <= figures and "e" not in text:
        return text
    rounded = to_figures(value, figures)
    if rounded.compare_total(value):
        rounded = trim_zeros(rounded)
    return format(rounded, "f" if -7 < rounded.adjusted() < 16 else "e")
