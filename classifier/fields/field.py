"""Defines `Field`, which takes from the shipped rule files whatever they already declare."""

from functools import cache, cached_property
from typing import Literal

from classifier.language import nodes as n
from classifier.language import shipped
from classifier.language.parser import parse
from classifier.text import Text

Sign = Literal["positive", "not_negative", "any"]
_DECLARING_FILES = ("common/measures.rules", "properties.rules")


class Field:
    """A field is one named value of a sample, or one column of a test's readings.

    Leave out the label, symbol and unit of a measure that a shipped rule file declares. They are
    then read from that file when they are first needed.

    `words` are the headings that mean the field, separated by |. Its name and its own label do so
    too. `weak` ones give way to a plainer heading for the same field. `reserved` and
    `reserved_weak` ones even win over a rule file's labels, so add none: a stored rule file could
    lose its column.

    A number is printed to `places` decimals, or to `figures` within those. `sign` says which
    numbers are possible, and `sizes` between which grain sizes a fraction lies, in mm. A column
    whose numbers are mostly outside `plausible` holds another quantity, or is in another unit.
    """

    def __init__(
        self,
        name: str,
        label: Text | None = None,
        symbol: str = "",
        unit: str = "",
        *,
        words: str = "",
        weak: str = "",
        reserved: str = "",
        reserved_weak: str = "",
        places: int | None = None,
        figures: int | None = None,
        sign: Sign | None = None,
        sizes: tuple[str | None, str | None] | None = None,
        plausible: tuple[float, float] | None = None,
    ) -> None:
        self.name, self.places, self.figures, self.sizes = name, places, figures, sizes
        self.plausible = plausible
        self._label, self._symbol, self._unit, self._sign = label, symbol, unit, sign
        self.words = [label.ja, str(label), *_split(words)] if label else _split(words)
        self.weak = _split(weak)
        self.reserved, self.reserved_weak = _split(reserved), _split(reserved_weak)

    @property
    def label(self) -> Text:
        declared = self._declaration
        return declared.label if declared else self._label or Text(self.name)

    @cached_property
    def details(self) -> n.Details:
        """Return the symbol, unit, decimals and range, in the form that a rule file gives them."""
        declared = self._declaration
        if isinstance(declared, n.Measure | n.Let):
            return declared.details
        return n.Details(self._symbol, self._unit)

    @property
    def symbol(self) -> str:
        return self.details.short or ""

    @property
    def unit(self) -> str:
        return self._unit or self.details.unit

    @property
    def sign(self) -> Sign:
        """Return which numbers the field can hold. A field is positive unless it says otherwise."""
        if self._sign:
            return self._sign
        return "not_negative" if self.details.low == 0 else "positive"

    @property
    def heading(self) -> str:
        """Return the Japanese heading that the template gives the field."""
        return self.reserved[0] if self.reserved else self.label.ja

    @property
    def term(self) -> Text:
        """Return what a message calls the field: its name in English, and its label in Japanese."""
        return Text(self.name, self.label.ja)

    @cached_property
    def _declaration(self) -> n.Measure | n.Choice | n.Let | None:
        for file in () if self._label else _DECLARING_FILES:
            if declared := _parse_declarations(file).get(self.name):
                return declared
        return None


def properties_columns() -> list[str]:
    """Return the names that the shipped `properties` reports, in their order."""
    reports = (s for s in _parse("properties.rules") if isinstance(s, n.ReportedNames))
    return [name.name for report in reports for name in report.names]


def _split(words: str) -> list[str]:
    return words.split("|") if words else []


@cache
def _parse(name: str) -> list[n.Node]:
    text = (shipped.folder("rules") / name).read_text(encoding="utf-8")
    return parse(n.RuleFile(name, text))


@cache
def _parse_declarations(name: str) -> dict[str, n.Measure | n.Choice | n.Let]:
    return {s.name: s for s in _parse(name) if isinstance(s, n.Measure | n.Choice | n.Let)}
