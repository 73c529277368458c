"""What a heading was found to mean, and how the cells under it are brought to our units."""

import re
from decimal import Decimal
from typing import NamedTuple

from classifier.borehole import scaled_blows
from classifier.cells import number_in, plain
from classifier.headings import units
from classifier.headings.sieves import sieve_in_cell
from classifier.numbers import own_context

SIEVE_NUMBER = "No."
"""Stands as the unit of a column headed Sieve No."""
_INCH = Decimal("2.5")  # the full drive is 12 inches there
_DRIVE = re.compile(r"([0-9]{1,3}) ?回? ?/ ?([0-9]{1,3}(?:\.[0-9]{1,2})?) ?(cm|mm|\"|in)?")
_SANK = re.compile("(ロッド|ハンマ-?|モンケン)?自沈|wo[hr]")


class Heading(NamedTuple):
    field: str | None
    """None for a heading that we know but cannot use. `why_not` then says why."""
    unit: str = ""
    """As the heading states it."""
    our_unit: str = ""
    is_level: bool = False
    """GL-m, under which -5.0 is 5 m deep."""
    is_weak: bool = False
    """It gives way to a plainer heading for the same field."""
    has_size_range: bool = False
    standard: str = ""
    """The standard whose classes the column holds, if the heading names one."""
    why_not: str = ""
    is_expected: bool = False
    """Whether leaving it unused is no cause for a warning."""

    @property
    def converts(self) -> bool:
        """Whether its cells may need `converted`. A percentage has no other unit."""
        return self.field == "n_value" or self.our_unit not in ("", "%")

    def set_aside(self, why: str) -> "Heading":
        return Heading(None, self.unit, why_not=why, is_expected=True)

    def converted(self, cell: object) -> object:
        if self.field == "n_value":
            return _n_value(cell)
        if cell is None or cell == "" or not self.converts:
            return cell
        if self.field == "size" and (size := self._sieve(cell)):
            return size
        if self.is_level:
            cell = _below_ground(cell)
        if self.unit in ("", self.our_unit) and str(cell).replace(".", "").isdigit():
            return cell
        return units.in_our_unit(cell, self.unit, self.our_unit)

    def _sieve(self, cell: object) -> Decimal | None:
        if number_in(cell) is None:
            return sieve_in_cell(str(cell))
        if self.unit == SIEVE_NUMBER:
            return sieve_in_cell(f"No.{cell}")
        is_in_inches = units.factor(self.unit, "in") == 1
        return sieve_in_cell(f"{cell} in") if is_in_inches else None


def _below_ground(cell: object) -> object:
    """-5.0, or -5.0～-5.45."""
    if (number := number_in(cell)) is not None:
        return number.copy_abs() if number < 0 else cell
    return re.sub(r"(^|[~(]\s*)-(?=[0-9])", r"\1", plain(cell)) if isinstance(cell, str) else cell


@own_context
def _n_value(cell: object) -> object:
    if not isinstance(cell, str):
        return cell
    text = plain(cell).lower()
    if _SANK.fullmatch(text):
        return Decimal(0)
    drive = _DRIVE.fullmatch(text)
    if not drive:
        return cell
    blows, length, unit = Decimal(drive[1]), Decimal(drive[2]), drive[3]
    if not length:
        return f">={blows}"
    if unit == "mm":
        length /= 10
    elif unit in ('"', "in"):
        length *= _INCH
    return scaled_blows(blows, length)
