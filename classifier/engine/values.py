"""Holds one sample's values, and computes each when it is first asked for."""

from collections.abc import Callable, Mapping
from decimal import Decimal
from typing import Any

from classifier.engine.limits import Limits
from classifier.engine.possible import Possible
from classifier.language.nodes import Decision, Expression, Row
from classifier.language.ruleset import RuleSet

Given = dict[str, Decimal | str]
Closure = Callable[["Values"], Any]


class RowFault(Exception):
    """A decision matched no row, or more than one."""

    def __init__(self, decision: Decision, rows: list[Row]) -> None:
        self.decision = decision
        self.rows = rows


def only_row(decision: Decision, truths: list[bool | None]) -> Row:
    matched = [row for row, truth in zip(decision.rows, truths, strict=True) if truth]
    if len(matched) == 1:
        return matched[0]
    if matched or None not in truths:
        raise RowFault(decision, matched)
    return decision.unknown


class Values(dict[str, Any]):
    """This dictionary maps a name to its number, word, truth or chosen row. None is unknown."""

    __slots__ = ("closures", "given", "limits", "makers", "rules")

    rules: RuleSet
    given: Given
    limits: Limits
    makers: Mapping[str, Closure]
    closures: Mapping[Expression, Closure]

    def __missing__(self, name: str) -> Any:
        value = self[name] = self.makers[name](self)
        return value

    def suppose(self, values: Mapping[str, Any]) -> None:
        """Set some names' values before anything is asked, to see what would follow."""
        self.update(values)

    def evaluate(self, node: Expression) -> Any:
        return self.closures[node](self)

    def of(self, node: Expression) -> Any:
        """Evaluate an expression, taking a fault as unknown, since it may lie off the path taken."""
        try:
            return self.closures[node](self)
        except (RowFault, ArithmeticError):
            return None

    def possible(self, node: Expression) -> Possible:
        """Return all that an expression can come to. Only limits leave more than one outcome."""
        return Possible.only(self.of(node))

    def possible_for(self, name: str) -> Possible:
        return Possible.only(self.peek(name))

    def is_open(self, node: Expression | None) -> bool:
        return bool(self.limits and node and self.possible(node).is_open)

    def known_value(self, name: str) -> Any:
        """Return a name's value, or None if it is unknown or is an undecided decision."""
        value = self.peek(name)
        return None if isinstance(value, Row) and value.kind == "unknown" else value

    def peek(self, name: str) -> Any:
        """Return a name's value, taking a fault as unknown."""
        try:
            return self[name]
        except (RowFault, ArithmeticError):
            return None
