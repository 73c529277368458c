"""Says what the language's arithmetic means, as far as linear inequalities can."""

from decimal import Decimal
from fractions import Fraction

from classifier.language.nodes import Details
from classifier.numbers import MAX_DIGITS
from classifier.proof import formula as f
from classifier.proof.formula import Flag, Formula, Linear, all_of, any_of

EXTREMES = ("min", "max", "abs")
_ZERO, _HALF = f.constant(0), f.constant(Fraction(1, 2))
_UP_TO_ONE = Details(low=Decimal(-1), high=Decimal(1))
# A very small power of e is rounded to 0.
_RESULTS = {"sin": _UP_TO_ONE, "cos": _UP_TO_ONE, "exp": Details(low=Decimal(0))}


def within(details: Details, term: Linear) -> Formula:
    ends = (">=", details.low), (">", details.above), ("<=", details.high)
    return all_of(
        *(f.compare(term, s, f.constant(Fraction(end))) for s, end in ends if end is not None)
    )


def relation(function: str, terms: list[Linear], result: Linear) -> Formula:
    """Say what is known of a result that is not linear in its arguments. Often that is nothing."""
    if function == "round":
        return _is_rounded(result, terms[0])
    if function in EXTREMES:
        rivals = [terms[0], f.scale(terms[0], -1)] if function == "abs" else terms
        return _is_extreme(result, "<=" if function == "min" else ">=", rivals)
    if function == "/" and (divisor := f.as_constant(terms[1])):
        return _is_near(result, f.scale(terms[0], 1 / divisor))
    return within(_RESULTS[function], result) if function in _RESULTS else True


def is_exact(function: str) -> bool:
    """Return True if `relation` fixes a function's result completely."""
    return function == "round" or function in EXTREMES


def is_defined(function: str, terms: list[Linear], identity: str) -> Formula:
    if function == "^":
        power = f.as_constant(terms[1])
        is_whole = power is not None and power > 0 and power.denominator == 1
        return is_whole or any_of(f.compare(terms[0], ">", _ZERO), Flag(identity))
    if function == "tan":
        is_acute = all_of(
            f.compare(terms[0], ">", f.constant(-90)), f.compare(terms[0], "<", f.constant(90))
        )
        return any_of(is_acute, Flag(identity))
    sign = {"/": "!=", "sqrt": ">=", "log10": ">", "ln": ">"}.get(function)
    return f.compare(terms[-1], sign, _ZERO) if sign else True


def linear(function: str, terms: list[Linear]) -> Linear | None:
    first, last = f.as_constant(terms[0]), f.as_constant(terms[-1])
    match function:
        case "+" | "-":
            return f.plus(terms[0], terms[1], 1 if function == "+" else -1)
        case "neg":
            return f.scale(terms[0], -1)
        case "*" if first is not None:
            return f.scale(terms[1], first)
        case "*" if last is not None:
            return f.scale(terms[0], last)
        case "/" if last and 10**MAX_DIGITS % last.numerator == 0:  # other quotients are rounded
            return f.scale(terms[0], 1 / last)
    return None


def _is_rounded(rounded: Linear, term: Linear) -> Formula:
    """Say that `rounded` is the term rounded to a whole number, with halves away from zero."""
    low, high = f.plus(rounded, _HALF, -1), f.plus(rounded, _HALF)
    return any_of(
        all_of(
            f.compare(term, ">=", _ZERO), f.compare(low, "<=", term), f.compare(term, "<", high)
        ),
        all_of(f.compare(term, "<", _ZERO), f.compare(low, "<", term), f.compare(term, "<=", high)),
    )


def _is_near(rounded: Linear, term: Linear) -> Formula:
    a, b = (f.scale(term, 1 + Fraction(sign, 10**MAX_DIGITS)) for sign in (-1, 1))
    return any_of(
        all_of(f.compare(a, "<=", rounded), f.compare(rounded, "<=", b)),
        all_of(f.compare(b, "<=", rounded), f.compare(rounded, "<=", a)),
    )


def _is_extreme(extreme: Linear, sign: str, terms: list[Linear]) -> Formula:
    return all_of(
        *(f.compare(extreme, sign, term) for term in terms),
        any_of(*(f.compare(term, sign, extreme) for term in terms)),
    )
