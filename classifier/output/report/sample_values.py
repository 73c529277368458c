"""Gathers the values that a form prints of one sample.

A form must show all that its class rests on, so that a reader, or `classify`, can come to the same
class from the form alone. `SampleValues.needed_fields` names those fields.
"""

from collections.abc import Collection, Mapping
from decimal import Decimal
from functools import cache, lru_cache

from classifier.cells import is_blank, read_text
from classifier.classification.classifier import Classifier
from classifier.classification.result import Classification
from classifier.lab.curve import size_of
from classifier.language import nodes as n
from classifier.language import shipped
from classifier.language.loader import load
from classifier.language.ruleset import RuleSet, every_row
from classifier.numbers import NP
from classifier.output.report.quantities import quantity
from classifier.sample import DEPTHS
from classifier.text import Text, clip

Value = Decimal | str
_SIGNS = {"<=": "≦", ">=": "≧"}
_MEASURED_PHASES = ("rho_t", "rho_d", "rho_s", "w", "e")
_WORKED_OUT_PHASES = ("rho_d", "e", "sr")
_LONGEST_CELL = 20


class SampleValues:
    def __init__(self, classifier: Classifier, result: Classification) -> None:
        self.classifier, self.result = classifier, result
        self.values = (
            _typed_cells(result)
            | _translate_choices(result, result.values())
            | _format_limits(result)
        )
        if self.values.get("wp") == 0 and self.values.get("ip") == NP:
            self.values["wp"] = NP  # some laboratories write NP as 0

    def needed_fields(self, shown: Collection[str]) -> list[str]:
        """Return the fields that a form must add to those which it always shows."""
        deciding = [name for name in deciding_fields(self.result.rules) if name in self.values]
        fields = [*shown, *deciding]
        if self._gives_same_class(fields):
            return deciding
        # Other values bound the class or make the sample invalid. Add them all, and then remove
        # each that the class does not need.
        others = [name for name in self.values if name not in (*fields, *DEPTHS)]
        if not self._gives_same_class([*fields, *others]):
            if self.result.status == "invalid":
                self._mark_as_doubtful(deciding)
            return deciding
        for name in others.copy():
            if self._gives_same_class([*fields, *(each for each in others if each != name)]):
                others.remove(name)
        return deciding + others

    def phases(self) -> dict[str, Value]:
        """Work out dry density, void ratio and saturation by the `properties` standard."""
        typed = self.result.sample.values if self.result.sample else {}
        cells = {name: self.values.get(name, typed.get(name)) for name in _MEASURED_PHASES}
        if all(is_blank(cells[name]) for name in ("rho_t", "rho_d", "e")):
            return {}
        found = _load_properties().classify(cells).values()
        return {name: found[name] for name in _WORKED_OUT_PHASES if name in found}

    def is_changed_by_rounding(self) -> bool:
        """Return True if the printed numbers give another class, as a Uc of 9.996 does at 10.00."""
        rules = self.result.rules
        whole = {name: self.values[name] for name in rules.fields if name in self.values}
        printed = {name: quantity(name, rules).cell(whole[name], "en").text for name in whole}
        return not self._is_class_of(printed) and self._is_class_of(whole)

    def _gives_same_class(self, fields: Collection[str]) -> bool:
        return self._is_class_of(
            {name: self.values[name] for name in fields if name in self.values}
        )

    def _is_class_of(self, cells: Mapping[str, Value]) -> bool:
        again = self.classifier.classify({"depth": self.result.about("depth"), **cells})
        return (again.outcome, again.status) == (self.result.outcome, self.result.status)

    def _mark_as_doubtful(self, fields: Collection[str]) -> None:
        """Add ? to each number, for a fault that none shows, such as cells that have slipped."""
        for name in fields:
            if isinstance(value := self.values[name], Decimal):
                self.values[name] = f"{value:f}?"


@lru_cache(8)
def deciding_fields(rules: RuleSet) -> list[str]:
    """Return the fields that the standard's rows ask about, without those they are derived from."""
    pending = [*rules.reported, rules.result.decision.name] if rules.result else []
    found = set(pending)
    while pending:
        name = pending.pop()
        used = [] if name in rules.fields else rules.uses[name]
        if name in rules.decisions:
            rows = every_row(rules.decisions[name])
            used = [*used, *(part.name for row in rows for part in row.parts)]
        pending += set(used) - found
        found.update(used)
    return [name for name in rules.fields if name in found and name not in DEPTHS]


@cache
def _load_properties() -> Classifier:
    return Classifier(load(shipped.rule_files()["properties.rules"]))


def _translate_choices(result: Classification, values: dict[str, Value]) -> dict[str, Value]:
    """Give each choice's word its Japanese."""
    for name, value in values.items():
        field = result.rules.fields.get(name)
        if isinstance(field, n.Choice) and isinstance(value, str) and field.words.get(value):
            values[name] = Text(value, field.words[value][0])
    return values


def _format_limits(result: Classification) -> dict[str, Value]:
    return {
        name: f"{_SIGNS.get(sign, sign)}{number:f}"
        for name, (sign, number) in result.limits.items()
    }


def _typed_cells(result: Classification) -> dict[str, Value]:
    """Return an invalid sample's cells as typed, so that the refused one can be seen."""
    if result.status != "invalid" or result.sample is None:
        return {}
    return {
        name: clip(read_text(cell), _LONGEST_CELL)
        for name, cell in result.sample.values.items()
        if (name in result.rules.fields or size_of(name)) and not is_blank(cell)
    }
