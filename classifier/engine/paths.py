"""Puts a symbol and a name together from the rows that were chosen.

A row may insert other decisions, as "C{limit}" inserts the row "H" of `limit` to give CH. A path
is a row with all the rows that it inserts, so one path spells exactly one class.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple, Protocol

from classifier.language.nodes import (
    PLACEHOLDER,
    ClassLevel,
    ClassSymbol,
    Decision,
    DecisionView,
    Expression,
    Outcome,
    Row,
)
from classifier.language.ruleset import RuleSet

Path = tuple[Row, ...]


class Decider(Protocol):
    """A decider holds one sample's values, in either of the two evaluators."""

    rules: RuleSet

    def __getitem__(self, name: str, /) -> Any: ...

    def evaluate(self, node: Expression) -> Any: ...


class SpelledClass(NamedTuple):
    outcome: Outcome | None
    partial: bool
    """A class is partial if a required decision on its path is undecided."""


def chosen_path(values: Decider, name: str, *, unrefined: bool = False) -> Path:
    """Return the path that a sample takes through a decision, deciding whatever is needed."""
    rows: dict[str, Row] = {}
    pending = [name]
    while pending:
        name = pending.pop()
        if name not in rows:
            if unrefined and values.rules.decisions[name].is_refinement:
                row = rows[name] = values.rules.decisions[name].unknown
            else:
                row = rows[name] = values[name]
            if row.parts:
                pending += [part.name for part in reversed(row.parts)]
    return tuple(rows.values())


def spell(rules: RuleSet, path: Path) -> SpelledClass:
    rows = {row.decision: row for row in path}
    spelled: dict[str, Outcome | None] = {}

    def outcome(name: str) -> Outcome | None:
        if name not in spelled:
            row = rows[name]
            parts = {part.name: found for part in row.parts if (found := outcome(part.name))}
            whole = row.outcome and len(parts) == len(row.parts)
            spelled[name] = _fill(row.outcome, parts) if row.outcome and whole else None
        return spelled[name]

    partial = any(
        row.kind == "unknown" and not rules.decisions[row.decision].is_refinement for row in path
    )
    return SpelledClass(outcome(path[0].decision), partial)


def _fill(templates: Outcome, parts: dict[str, Outcome]) -> Outcome:
    def fill(slot: int) -> str:
        return PLACEHOLDER.sub(lambda found: parts[found[1]][slot], templates[slot])

    # A part that is empty leaves no stray space behind.
    return Outcome(fill(0), *(" ".join(filter(None, fill(slot).split(" "))) for slot in (1, 2)))


def class_in_view(values: Decider, view: DecisionView) -> SpelledClass:
    return spell(values.rules, chosen_path(values, view.decision.name, unrefined=view.unrefined))


def decided_class(values: Decider, level: ClassLevel | ClassSymbol) -> Outcome | None:
    """Return a level's class, or None if it is undecided or its guard does not hold."""
    if level.guard and not values.evaluate(level.guard):
        return None
    outcome, partial = class_in_view(values, level.view)
    return None if partial else outcome


def decided_symbol(values: Decider, level: ClassSymbol) -> str | None:
    outcome = decided_class(values, level)
    return outcome.symbol if outcome else None


def every_path(
    rules: RuleSet, name: str, options: Callable[[Decision], Iterable[Row]]
) -> Iterator[Path]:
    """Yield every path through a decision that takes only the rows which `options` allows."""
    stack: list[tuple[tuple[str, ...], dict[str, Row]]] = [((name,), {})]
    while stack:
        pending, rows = stack.pop()
        pending = tuple(name for name in pending if name not in rows)
        if not pending:
            yield tuple(rows.values())
            continue
        for row in reversed(list(options(rules.decisions[pending[0]]))):
            parts = tuple(part.name for part in row.parts)
            stack.append((parts + pending[1:], rows | {row.decision: row}))


def possible_rows(decision: Decision, unrefined: bool) -> tuple[Row, ...]:
    """Return the rows that a path may take. An unrefined class leaves each refinement undecided."""
    is_left_out = unrefined and decision.is_refinement
    return (decision.unknown,) if is_left_out else (*decision.rows, decision.unknown)


def as_result(rules: RuleSet, found: SpelledClass) -> SpelledClass:
    """Capitalise a class's names, if the `result` statement asks for that."""
    if found.outcome is None or not (rules.result and rules.result.capitalised):
        return found
    symbol, *names = found.outcome
    return found._replace(outcome=Outcome(symbol, *(n[:1].upper() + n[1:] for n in names)))
