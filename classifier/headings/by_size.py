"""Interprets a heading that states sizes, as a sieve's column or as a fraction with its range."""

from collections.abc import Collection
from decimal import Decimal

from classifier.headings import units, vocabulary
from classifier.headings.heading import Heading
from classifier.headings.parts import HeadingParts
from classifier.lab.curve import field_name
from classifier.numbers import EXACT, trim_zeros
from classifier.text import Text

RETAINED, CUMULATIVE = "retained_", "cumulative_retained_"
"""Before a size, these name the percent retained on that sieve, alone or with all coarser ones."""
MASSES = Text(
    "it holds masses. Give percentages, or one row a sieve with size and retained",
    "質量の列です。百分率にするか、1 行 1 ふるいで「粒径」と「残留質量」を書いてください",
)
OTHER_RANGE = Text(
    "its size range is not that of our fraction. Give the percent passing each sieve instead",
    "粒径の範囲が基準の区分と違います。各ふるいの通過率で入力してください",
)
# Older sieves are read as today's.
_FORMER = {Decimal(old): Decimal(new) for old, new in vocabulary.FORMER_SIEVES.items()}
SAME_SIEVE = Decimal("1.03")
"""Two sizes within this ratio are one sieve, as 25 and 25.4 mm are."""


def millimetres(parts: HeadingParts) -> list[Decimal] | None:
    """Return the heading's sizes in mm, or None if one is no size, such as No.3.

    A bare number takes the heading's unit.
    """
    by = next(filter(None, (units.factor(unit, "mm") for unit in parts.units)), Decimal(1))
    sizes = [
        number if has_unit else trim_zeros(EXACT.multiply(number, by))
        for number, has_unit in parts.sizes
        if number
    ]
    return sizes if len(sizes) == len(parts.sizes) and by <= 1 else None


def states_their_unit(parts: HeadingParts) -> bool:
    return any(size.has_unit for size in parts.sizes) or any(
        units.factor(unit, "mm") for unit in parts.units
    )


def percent_unit(parts: HeadingParts) -> str:
    """Return the unit of the column's cells, as distinct from the unit of its sizes."""
    return next((unit for unit in parts.units if not units.factor(unit, "mm")), "")


def sieve_column(
    parts: HeadingParts, sizes: list[Decimal], senses: Collection[str]
) -> Heading | None:
    """Interpret `% Passing No. 200 (0.075 mm)`. `senses` are what SIEVE_WORDS says its words mean."""
    if max(sizes) > EXACT.multiply(min(sizes), SAME_SIEVE):
        return None
    unit, name = percent_unit(parts), field_name(sizes[0])
    is_share = unit == "%" or "share" in senses
    if unit not in ("", "%") or ("mass" in senses and "retained" in senses and not is_share):
        return Heading(None, unit, why_not=MASSES)
    if parts.is_over or "retained" in senses:
        name = retained_field(sizes[0], is_cumulative=parts.is_over or "cumulative" in senses)
    return Heading(name, unit, "%")


def retained_field(size: Decimal, *, is_cumulative: bool) -> str:
    return f"{CUMULATIVE if is_cumulative else RETAINED}{trim_zeros(size):f}"


def fraction_column(field: str | None, sizes: list[Decimal], unit: str) -> Heading | None:
    """Interpret `礫分 (4.75～75mm)`, which is ASTM's gravel. With no `field`, go by the range."""
    stated = {_FORMER.get(size, size) for size in sizes}
    bounds = {name: set(map(Decimal, ends)) for name, ends in vocabulary.FRACTION_BOUNDS.items()}
    if field is None:
        named = next((name for name, ends in bounds.items() if ends == stated), None)
        return Heading(named, unit, "%", has_size_range=True) if named else None
    for name in (field, f"astm_{field}"):
        if stated <= bounds.get(name, set()):
            return Heading(name, unit, "%", has_size_range=True)
    if field in ("fines", "clay") and len(stated) == 1:
        return Heading(field_name(stated.pop()), unit, "%")
    return Heading(None, unit, why_not=OTHER_RANGE)
