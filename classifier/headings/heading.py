"""Describes what a heading means, and converts the cells under it to our units."""

import re
from decimal import Decimal
from typing import NamedTuple

from classifier.borehole import scale_blows
from classifier.cells import keep_written, number_in, plain
from classifier.headings import units
from classifier.headings.sieves import read_sieve_size
from classifier.numbers import own_context

SIEVE_NUMBER = "No."
"""A column headed "Sieve No." has this for its unit."""
_INCH = Decimal("2.5")  # the full drive is 12 inches there
_DRIVE = re.compile(r"([0-9]{1,3}) ?回? ?/ ?([0-9]{1,3}(?:\.[0-9]{1,2})?) ?(cm|mm|\"|in)?")
_SANK = re.compile("(ロッド|ハンマ-?|モンケン)?自沈|wo[hr]")


class Heading(NamedTuple):
    field: str | None
    """The field is None for a heading that we know but cannot use. `why_not` then says why."""
    unit: str = ""
    """The unit is the one that the heading states."""
    our_unit: str = ""
    is_level: bool = False
    """Under a level, such as GL-m, -5.0 means 5 m deep."""
    is_weak: bool = False
    """A weak heading gives way to a plainer heading for the same field."""
    has_size_range: bool = False
    standard: str = ""
    """A heading may name the standard whose classes its column holds."""
    why_not: str = ""
    is_expected: bool = False
    """An unused column causes no warning if leaving it unused is expected."""

    @property
    def converts(self) -> bool:
        """Return True if the column's cells may need converting. Percentages seldom do."""
        if self.our_unit == "%":
            return self.unit not in ("", "%")
        return self.field == "n_value" or bool(self.our_unit)

    def set_aside(self, why: str) -> "Heading":
        """Return the heading of a column that is left unused without a warning."""
        return Heading(None, self.unit, why_not=why, is_expected=True)

    def convert(self, cell: object) -> object:
        return keep_written(self._convert(cell), cell)

    def _convert(self, cell: object) -> object:
        if self.field == "n_value":
            return _read_n_value(cell)
        if cell is None or cell == "" or not self.converts:
            return cell
        if self.field == "size" and (size := self._read_sieve(cell)):
            return size
        if self.is_level:
            cell = _drop_minus_signs(cell)
        if self.unit in ("", self.our_unit) and str(cell).replace(".", "").isdigit():
            return cell
        return units.convert_cell(cell, self.unit, self.our_unit)

    def _read_sieve(self, cell: object) -> Decimal | None:
        if number_in(cell) is None:
            return read_sieve_size(str(cell))
        if self.unit == SIEVE_NUMBER:
            return read_sieve_size(f"No.{cell}")
        is_in_inches = units.factor(self.unit, "in") == 1
        return read_sieve_size(f"{cell} in") if is_in_inches else None


def _drop_minus_signs(cell: object) -> object:
    """Turn a level such as -5.0 or -5.0～-5.45 into a depth."""
    if (number := number_in(cell)) is not None:
        return number.copy_abs() if number < 0 else cell
    return re.sub(r"(^|[~(]\s*)-(?=[0-9])", r"\1", plain(cell)) if isinstance(cell, str) else cell


@own_context
def _read_n_value(cell: object) -> object:
    """Read an N-value as a log writes it: `50/12` is 50 blows for 12 cm, so 125."""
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
    return scale_blows(blows, length)
