"""Says how a document prints a quantity: its label, symbol, unit and decimals."""

import re
from decimal import Decimal
from typing import NamedTuple

from classifier.fields.field import Field
from classifier.headings.vocabulary import find_field
from classifier.language.ruleset import RuleSet
from classifier.layers.strengths import BY_KIND
from classifier.numbers import SHOWN_FIGURES, to_figures
from classifier.output.report.layout import Cell
from classifier.text import Lang, Text, say

_MOST_PLACES = 6


class ShownQuantity(NamedTuple):
    label: Text
    symbol: str = ""
    unit: str = ""
    places: int | None = None
    figures: int | None = None
    """A value that spans powers of ten has so many figures, but no more decimals than `places`."""

    def name(self, lang: Lang) -> str:
        """Return the label with its symbol, as in 液性限界 wL, unless the label holds it, as N値 does."""
        label = say(self.label, lang)
        if re.search(rf"(?<![A-Za-z]){re.escape(self.symbol)}(?![A-Za-z])", label) and self.symbol:
            return label
        return f"{label} {self.symbol}".strip()

    def heading(self, lang: Lang) -> str:
        """Return the name with its unit, as in 液性限界 wL (%)."""
        return f"{self.name(lang)} ({self.unit})" if self.unit else self.name(lang)

    def cell(self, value: Decimal | str | None, lang: Lang) -> Cell:
        if not isinstance(value, Decimal):
            return Cell(value and say(value, lang))
        return Cell(value, places=self.places_for(value))

    def places_for(self, value: Decimal) -> int | None:
        """Return the decimals to print, or None where the number is best shown as it is, as 2.5e-9 is."""
        if self.figures is None or not value:
            return self.places
        needed = max(0, self.figures - 1 - to_figures(value, self.figures).adjusted())
        if self.places is not None:
            return min(needed, self.places)
        return needed if needed <= _MOST_PLACES else None


def quantity(name: str, rules: RuleSet) -> ShownQuantity:
    """Describe a quantity as the rules in use declare it. Its field gives what they leave out."""
    field = BY_KIND.get(name) or find_field(name)
    label, details = field.label, field.details
    if name in rules.definitions:
        # A user's rules may have a `c` or an `e` of their own, which another unit gives away.
        if rules.details(name).unit != details.unit:
            field = Field(name, Text(name))
        is_labelled = rules.label(name).ja != name
        label, details = rules.label(name) if is_labelled else field.label, rules.details(name)
    if details.figures:
        places, figures = None, min(details.figures, SHOWN_FIGURES)
    elif details.decimals is not None:
        places, figures = details.decimals, None
    else:
        places, figures = field.places, field.figures
        if places is None:
            places = 1 if details.unit == "%" else field.details.decimals
    symbol = details.short or field.symbol or ("" if "mm" in label else _size_range(field))
    return ShownQuantity(
        Text(label[:1].upper() + label[1:], label.ja), symbol, details.unit, places, figures
    )


def _size_range(field: Field) -> str:
    """Return a fraction's sizes, which the society's forms print where a symbol would stand."""
    if field.sizes is None:
        return ""
    low, high = field.sizes
    return f"({low}～{high}mm)" if low and high else f"(>{low}mm)" if low else f"(<{high}mm)"
