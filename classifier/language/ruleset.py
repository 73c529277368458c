"""Holds a standard's statements by kind, and works out which names depend on which."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from classifier.language import nodes as n
from classifier.text import Message, Text


class StoredRules(NamedTuple):
    """Stored rules are enough to load a rule set again: its texts, and the file each `use` meant."""

    files: tuple[n.RuleFile, ...]
    links: tuple[tuple[tuple[str, str], str], ...]
    shipped_names: frozenset[str]


@dataclass(eq=False)
class RuleSet:
    """A rule set is filled by the linker, and is read-only from then on."""

    header: n.Header
    files: tuple[n.RuleFile, ...]
    statements: list[n.Node]
    lineage: list[n.Header]
    """The lineage is the standard's own header, then those of the standards that it extends."""
    definitions: dict[str, n.Definition] = field(default_factory=dict)
    derives: dict[str, n.Derive] = field(default_factory=dict)
    bounds: dict[str, list[n.Bound]] = field(default_factory=dict)
    checks: list[n.Check] = field(default_factory=list)
    levels: list[n.ClassLevel] = field(default_factory=list)
    reported: list[str] = field(default_factory=list)
    reported_last: list[str] = field(default_factory=list)
    plots: dict[str, n.Plot] = field(default_factory=dict)
    spellings: list[n.Spelling] = field(default_factory=list)
    examples: list[n.Example] = field(default_factory=list)
    base_examples: list[n.Example] = field(default_factory=list)
    """These examples belong to the extended standards, so an amendment may change their results."""
    warnings: list[Message] = field(default_factory=list)
    result: n.ResultOf | None = None
    curve: n.CurveDeclaration | None = None
    stored: StoredRules = field(init=False)
    conditions: set[str] = field(default_factory=set)
    """These `let` names hold true or false."""
    bounded: set[n.Compare] = field(default_factory=set)
    """A `bound` may settle these comparisons while a value is missing."""

    @cached_property
    def hash(self) -> str:
        joined = "\0".join(file.text for file in self.files)
        return hashlib.sha256(joined.encode()).hexdigest()

    @cached_property
    def fields(self) -> dict[str, n.Measure | n.Choice]:
        """Return the measures and choices that a sample may give."""
        return {
            name: each
            for name, each in self.definitions.items()
            if isinstance(each, n.Measure | n.Choice) and not each.view_of
        }

    def field_behind(self, name: str) -> str:
        """Return the field that a view reads. Any other name is returned as it is."""
        definition = self.definitions[name]
        return (isinstance(definition, n.Measure | n.Choice) and definition.view_of) or name

    @cached_property
    def decisions(self) -> dict[str, n.Decision]:
        return {k: d for k, d in self.definitions.items() if isinstance(d, n.Decision)}

    @cached_property
    def tables(self) -> dict[str, n.PointTable]:
        """Return the tables. A call of any other name is of a function, even if a measure has it."""
        return {k: d for k, d in self.definitions.items() if isinstance(d, n.PointTable)}

    def label(self, name: str) -> Text:
        return self.definitions[name].label

    def details(self, name: str) -> n.Details:
        """Return a measure's details, with those of its `derive` laid over them."""
        return self._details.get(name, n.NO_DETAILS)

    @cached_property
    def _details(self) -> dict[str, n.Details]:
        found = {
            k: d.details
            for k, d in self.definitions.items()
            if isinstance(d, n.Measure | n.Let | n.Decision)
        }
        for name, derive in self.derives.items():
            stated = {
                k: v for k, v in derive.details._asdict().items() if v != getattr(n.NO_DETAILS, k)
            }
            found[name] = found.get(name, n.NO_DETAILS)._replace(**stated)
        return found

    def defining_statement(self, name: str) -> n.Derive | n.Definition:
        return self.derives.get(name) or self.definitions[name]

    def formula(self, name: str) -> n.Expression | None:
        definition = self.defining_statement(name)
        return definition.value if isinstance(definition, n.Derive | n.Let) else None

    def expressions(self, name: str) -> list[n.Expression]:
        """Return the expressions that are evaluated to give the name its value."""
        if name in self.decisions:
            return [row.condition for row in self.decisions[name].rows if row.condition]
        if isinstance(symbol := self.definitions[name], n.ClassSymbol):
            parts = [n.Name(symbol.at, each) for each in self.spelled_from(symbol.view)]
            return [*filter(None, [symbol.guard]), *parts]
        formula = self.formula(name)
        return [formula] if formula else []

    def spelled_from(self, view: n.DecisionView) -> list[str]:
        """Return the view's decision, and every other that its symbol may be put together from."""
        found = {view.decision.name: None}
        pending = list(found)
        while pending:
            decision = self.decisions[pending.pop()]
            for part in (part for row in (*decision.rows, decision.unknown) for part in row.parts):
                is_left_out = view.unrefined and self.decisions[part.name].is_refinement
                if part.name not in found and not is_left_out:
                    found[part.name] = None
                    pending.append(part.name)
        return list(found)

    def mentions(self, expressions: Iterable[n.Expression | None]) -> list[str]:
        """Return the names that the expressions use directly."""
        names = []
        for node in n.walk(*expressions):
            if isinstance(node, n.Name):
                names.append(node.name)
            elif isinstance(node, n.Call) and node.function in self.tables:
                names.append(node.function)
        return names

    def reach(self, names: Iterable[str], *, parts: bool = False) -> dict[str, None]:
        """Return the names and all that they rest on; with `parts`, also what their rows spell."""
        found = dict.fromkeys(names)
        pending = list(found)
        while pending:
            name = pending.pop()
            used = self.uses[name]
            if parts and name in self.decisions:
                rows = every_row(self.decisions[name])
                used = self.mentions(row.condition for row in rows)
                used += [part.name for row in rows for part in row.parts]
            for other in used:
                if other not in found:
                    found[other] = None
                    pending.append(other)
        return found

    @cached_property
    def uses(self) -> dict[str, list[str]]:
        return {name: self.mentions(self.expressions(name)) for name in self.definitions}


def every_row(decision: n.Decision) -> tuple[n.Row, ...]:
    return *decision.rows, decision.unknown, *decision.also
