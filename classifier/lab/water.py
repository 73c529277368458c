"""Gives the density and viscosity of pure water at atmospheric pressure."""

from decimal import Decimal

from classifier.fields.field import Field
from classifier.lab.readings import TEMPERATURE, refusal, required_number
from classifier.sample import Reading
from classifier.text import Text

_KELL = (999.83952, 16.945176, -7.9870401e-3, -46.170461e-6, 105.56302e-9, -280.54253e-12)


def temperature(reading: Reading, field: Field = TEMPERATURE) -> Decimal:
    degrees = required_number(reading, field)
    if degrees >= 100:
        raise refusal(reading, field, Text("it must be under 100 °C", "100 ℃未満のはずです"))
    return degrees


def density(degrees: Decimal) -> Decimal:
    """Return the density in g/cm³, by Kell (1975)."""
    t = float(degrees)
    top = sum(factor * t**power for power, factor in enumerate(_KELL))
    return Decimal(f"{top / (1 + 16.879850e-3 * t) / 1000:.6f}")


def viscosity(degrees: Decimal) -> Decimal:
    """Return the viscosity in Pa·s, by Kestin, Sokolov and Wakeham (1978), from 1.002 mPa·s at 20 °C."""
    below = 20 - float(degrees)
    series = 1.2378 - 1.303e-3 * below + 3.06e-6 * below**2 + 2.55e-8 * below**3
    return Decimal(f"{1.002e-3 * 10 ** (below / (116 - below) * series):.7f}")
