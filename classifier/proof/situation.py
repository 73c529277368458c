"""Turns a sample's values into what a proof may know of it, with its numbers set apart.

Each known number is replaced by a `Parameter`. Samples that differ only in their numbers are then in
the same `Situation`, and share its formulas.
"""

from collections.abc import Hashable, Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

from classifier.engine.closures import OnDemand
from classifier.engine.values import Values
from classifier.language import nodes as n
from classifier.language.ruleset import RuleSet
from classifier.proof import curve
from classifier.proof import formula as f
from classifier.proof.encoding import Encoding, Parameter, SampleFacts, term_of
from classifier.proof.formula import Formula

Setting = tuple[Encoding, list[Formula]]
"""A setting is the rules with what is known put in, and what any completion must satisfy."""


class Situation(NamedTuple):
    """A situation is all that a proof may know of a sample."""

    tied: frozenset[str]
    """The tied fields are the missing ones that bear on the question."""
    supplied: frozenset[str]
    """The supplied fields are the tied ones that a completion may give."""
    known: frozenset[tuple[str, Any, Any]]
    """Each known name comes with its value, and with what was given for it."""
    points: frozenset[tuple[Decimal, Parameter]] | None
    """The points are None if a completion need not lie on a curve."""
    limits: frozenset[tuple[str, str, Parameter]]

    def supply_only(self, names: frozenset[str]) -> "Situation":
        return self._replace(supplied=names | {name for name, _, _ in self.limits})

    def parameters(self) -> list[Parameter]:
        parts = (*self.known, *(self.points or ()), *self.limits)
        return sorted({each for part in parts for each in part if isinstance(each, Parameter)})


class Ties:
    """Ties say how the fields of a rule set bear on each other."""

    def __init__(self, rules: RuleSet) -> None:
        self.rules = rules
        self.refusals = {
            check: set(rules.reach(rules.mentions([check.condition])))
            for check in rules.checks
            if check.level == "error"
        }
        self.on_curve = curve.places(rules)
        self.families = self._tied_fields()
        self.rounded = {
            name
            for name, each in rules.definitions.items()
            if isinstance(each, n.Let) and any(map(_is_rounding, n.walk(each.value)))
        }

    def _tied_fields(self) -> dict[str, frozenset[str]]:
        """Map each field to those that a `derive`, a `refuse` or the curve ties it to."""
        fields = self.rules.fields
        families = {name: frozenset([name]) for name in fields}
        derives = [self.rules.reach([name]).keys() for name in self.rules.derives]
        on_curve = {place.name for place in self.on_curve}
        for names in (*derives, *self.refusals.values(), on_curve):
            family = frozenset().union(*(families[name] for name in names if name in fields))
            families.update(dict.fromkeys(family, family))
        return families

    def setting(
        self, situation: Situation, numbers: Mapping[str, Decimal] | None = None
    ) -> Setting:
        """Encode a situation. Its parameters stay variables, unless their `numbers` are given."""

        def put_in(value: Any) -> Any:
            return numbers[value.name] if numbers and isinstance(value, Parameter) else value

        settled = {name: put_in(value) for name, value, _ in situation.known}
        given = {name: put_in(value) for name, _, value in situation.known if value is not None}
        parameters = [] if numbers else situation.parameters()
        encoding = Encoding(self.rules, SampleFacts(settled, given, situation.supplied, parameters))
        possible = encoding.can_be_given(sorted(situation.supplied))
        # A limit stands for a number, which every completion therefore has.
        for name, sign, end in sorted(situation.limits):
            is_given = encoding.states(name, as_given=True)[""]
            possible += [is_given, f.compare(f.variable(name), sign, term_of(put_in(end)))]
        if situation.points is not None:
            points = {size: term_of(put_in(each)) for size, each in sorted(situation.points)}
            possible += curve.fits(encoding, self.on_curve, points, situation.tied)
        possible += encoding.do_not_fire(
            check for check, names in self.refusals.items() if names & situation.tied
        )
        return encoding, [formula for formula in possible if formula is not True]


def _is_rounding(node: n.Expression) -> bool:
    return isinstance(node, n.Call) and node.function == "round"


class KnownValues:
    """This object turns one sample's known values into situations, and keeps their numbers."""

    def __init__(self, ties: Ties, values: Values, points: Mapping[str, Decimal]) -> None:
        self._ties, self._values = ties, values
        self.numbers: dict[str, Decimal] = {}
        """Each number is kept under the name of the parameter that stands for it."""
        self.fractions = OnDemand[str, Fraction](lambda name: Fraction(self.numbers[name]))
        self._entries = OnDemand(self._entry)
        self._limits = frozenset(
            (name, limit.sign, self._parameter(f"limit of {name}", limit.number))
            for name, limit in values.limits.items()
        )
        self._points = self._curve_points(points)

    def situation(self, tied: frozenset[str], known: Iterable[str]) -> Situation:
        is_on_curve = any(place.name in tied for place in self._ties.on_curve)
        return Situation(
            tied,
            tied,
            frozenset(self._entries[name] for name in known),
            self._points if is_on_curve else None,
            frozenset(limit for limit in self._limits if limit[0] in tied),
        )

    def outline(self, names: Iterable[str]) -> Hashable:
        """Return a key that is equal for samples in the same situations, as far as these names go."""
        known_value = self._values.known_value
        known = tuple(self._entries[name] for name in names if known_value(name) is not None)
        return known, self._points, self._limits

    def _entry(self, name: str) -> tuple[str, Any, Any]:
        value = self._values[name]
        given: Any = self._values.given.get(name)
        is_as_given = value == given
        if isinstance(value, Decimal):
            is_whole = name in self._ties.rounded and value == value.to_integral_value()
            value = self._parameter(f"known {name}", value, is_whole=is_whole)
        if isinstance(given, Decimal):
            given = value if is_as_given else self._parameter(f"known given {name}", given)
        return name, value, given

    def _parameter(self, name: str, number: Decimal, *, is_whole: bool = False) -> Parameter:
        # No flag or variable of an encoding begins with this mark.
        parameter = Parameter(f"#{name}", is_whole)
        self.numbers[parameter.name] = number
        return parameter

    def _curve_points(
        self, points: Mapping[str, Decimal]
    ) -> frozenset[tuple[Decimal, Parameter]] | None:
        """Return the curve's points, or None if what is known lies on no curve to begin with."""
        rules = self._ties.rules
        measured = {
            size: percent
            for name, percent in points.items()
            if (size := curve.size_of_point(rules, name))
        }
        placed = [
            (place, value)
            for place in self._ties.on_curve
            if isinstance(value := self._values.known_value(place.name), Decimal)
        ]
        if not curve.lie_on_one(rules, placed, measured):
            return None
        return frozenset(
            (size, self._parameter(f"point {size}", percent)) for size, percent in measured.items()
        )
