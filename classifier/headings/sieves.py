"""Finds the grain sizes that a text names: `4.75mm`, `75μm`, `No.200`, `3/4"` or `2～75mm`."""

import re
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from classifier.cells import LOOKALIKES, plain
from classifier.headings.units import VULGAR_FRACTIONS
from classifier.numbers import EXACT, trim_zeros


def _parse_table(pairs: str) -> dict[str, Decimal]:
    return {name: Decimal(size) for name, size in (pair.split("=") for pair in pairs.split())}


# ASTM E11. A sieve in inches goes by its designation, not by 25.4 mm to the inch.
NUMBERED = _parse_table(
    "4=4.75 8=2.36 10=2 16=1.18 20=0.85 30=0.6 40=0.425 50=0.3 60=0.25 70=0.212 80=0.18 "
    "100=0.15 120=0.125 140=0.106 170=0.09 200=0.075 230=0.063 270=0.053 325=0.045"
)
_INCHES = {
    Fraction(inches): size
    for inches, size in _parse_table(
        "12=300 8=200 6=150 5=125 4=100 7/2=90 3=75 5/2=63 2=50 7/4=45 3/2=37.5 5/4=31.5 1=25 "
        "7/8=22.4 3/4=19 5/8=16 1/2=12.5 3/8=9.5 5/16=8 1/4=6.3"
    ).items()
}
_QUOTES = str.maketrans("”″“", '"""')
_NUMBER = r"(?:[0-9]{1,9}(?:[.,][0-9]{1,9})?|\.[0-9]{1,9})"
# The pattern is compiled when first used, which spares the start-up.
_SIZE = rf"""(?ix)
    (?:(?<![a-z])no\.?[ _]*|\#\s*|minus[ _]*(?=200|40|10\b))(?P<numbered>[0-9]{{1,3}})(?![0-9.])
    | (?<![0-9.])(?P<mesh>[0-9]{{1,3}})\s*(?:mesh|メッシュ|\#|号)
    | (?P<inches>(?:[0-9]{{1,2}}[- ]+)?[0-9]/[1-9][0-9]?|{_NUMBER})[- ]*(?:"|''|in(?:ch(?:es)?)?(?![a-z])\.?)
    | (?P<fraction>(?:[0-9][- ]+)?[1357]/[248])(?![0-9])
    | (?P<metric>{_NUMBER})[ _]*(?P<unit>mm|[μu]m|μ|microns?)?
    """
_MICROMETRE = Decimal("0.001")


class StatedSize(NamedTuple):
    number: Decimal | None
    """The number is in mm if it has a unit, and None for a sieve that does not exist, such as No.3."""
    has_unit: bool


def normalise_text(text: str) -> str:
    """Make the text half-width, with one kind of bracket, quotation mark and tilde."""
    text = text.translate(VULGAR_FRACTIONS).translate(_QUOTES).translate(LOOKALIKES)
    return plain(plain(text).translate(LOOKALIKES))


def extract_sizes(text: str) -> tuple[list[StatedSize], str]:
    """Return the sizes in normalised text, and the rest of the text. In `5～75μm` both are μm."""
    found = list(re.finditer(_SIZE, text))
    last_unit = next((each["unit"] for each in reversed(found) if each["unit"]), None)
    return [_read_size(each, last_unit) for each in found], re.sub(_SIZE, " ", text)


def _read_size(found: re.Match[str], last_unit: str | None) -> StatedSize:
    if number := found["numbered"] or found["mesh"]:
        return StatedSize(NUMBERED.get(number), True)
    if inches := found["inches"] or found["fraction"]:
        total = sum(map(Fraction, re.split("[- ]+", inches.replace(",", "."))), Fraction(0))
        return StatedSize(_INCHES.get(total), True)
    unit, size = found["unit"] or last_unit, Decimal(found["metric"].replace(",", "."))
    if unit and unit.lower() != "mm":
        size = trim_zeros(EXACT.multiply(size, _MICROMETRE))
    return StatedSize(size, unit is not None)


def read_sieve_size(cell: str) -> Decimal | None:
    """Read `No.200`, `3/4"`, `75μm` or `#4 (4.75 mm)` as a size in mm."""
    sizes, rest = extract_sizes(normalise_text(cell[:100]))
    if not sizes or not re.fullmatch(r"(?i)([\s()]|sieve|ふるい)*", rest):
        return None
    return sizes[0].number or None
