"""Computes sines, cosines and tangents of angles in degrees, which Decimal lacks.

Spare digits are carried and then rounded away, so sin 30 is exactly 0.5 and tan 45 exactly 1.
"""

from decimal import Decimal, localcontext

from classifier.numbers import EXACT, ROUNDED, trim_zeros

_PI = Decimal("3.14159265358979323846264338327950288419716939937510")
_WORKING = ROUNDED.copy()
_WORKING.prec += 12


def sin(degrees: Decimal) -> Decimal:
    return _round(_sine(degrees))


def cos(degrees: Decimal) -> Decimal:
    return _round(_cosine(degrees))


def tan(degrees: Decimal) -> Decimal | None:
    cosine = _cosine(degrees)
    return _round(_WORKING.divide(_sine(degrees), cosine)) if cosine else None


def _round(value: Decimal) -> Decimal:
    return trim_zeros(ROUNDED.plus(value))


def _cosine(degrees: Decimal) -> Decimal:
    return _sine(EXACT.subtract(90, degrees))


def _sine(degrees: Decimal) -> Decimal:
    # The angle is brought within ±90 while it is still exact, so that sin 180 is exactly 0.
    angle = EXACT.remainder_near(degrees, 360)
    if angle.copy_abs() > 90:
        angle = EXACT.subtract(Decimal(180).copy_sign(angle), angle)
    with localcontext(_WORKING):
        radians = angle * _PI / 180
        total, term, power = Decimal(0), radians, 1
        while total + term != total:
            total += term
            power += 2
            term *= -radians * radians / (power * (power - 1))
        return total
