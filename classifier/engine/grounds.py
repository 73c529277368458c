"""Finds what a value rests on: the facts behind a condition, the fields behind an unknown."""

from collections.abc import Iterable
from contextlib import suppress
from itertools import islice

from classifier.engine.paths import chosen_path
from classifier.engine.values import RowFault, Values
from classifier.language import nodes as n
from classifier.numbers import NP

Fact = n.Compare | n.Is


def facts(values: Values, *conditions: n.Expression | None) -> list[Fact]:
    """Return the comparisons and `is` tests that make the conditions true, false or unknown."""
    found: list[Fact] = []
    seen: set[n.Expression] = set()
    pending = [condition for condition in reversed(conditions) if condition]
    while pending:
        node = pending.pop()
        if node in seen:
            continue
        seen.add(node)
        if isinstance(node, Fact):
            found.append(node)
        else:
            pending += reversed(deciding_parts(values, node))
    return found


def deciding_parts(values: Values, node: n.Expression) -> list[n.Expression]:
    """Return the parts of an expression that gave it its value for this sample."""
    match node:
        case n.Junction():
            truth = values.of(node)
            alike = (operand for operand in node.operands if values.of(operand) is truth)
            if truth is not (node.operator == "or"):
                return list(alike)
            # Evaluation stops at the first operand that decides. Under limits, several may share that.
            return list(islice(alike, 1)) or list(filter(values.is_open, node.operands))
        case n.Name():
            return values.rules.expressions(node.name)
        case n.First():
            return _deciding_alternatives(values, node)
    return list(n.children(node))


def _deciding_alternatives(values: Values, node: n.First) -> list[n.Expression]:
    if used := used_alternative(values, node):
        return [part for part in used if part]
    return [
        part
        for value, guard in node.alternatives
        if guard is None or values.of(guard) is not False
        for part in (guard, value)
        if part
    ]


def is_about_undecided(values: Values, fact: Fact) -> bool:
    """Return True if a fact tests a decision that is undecided."""
    subject = values.of(fact.subject) if isinstance(fact, n.Is) else None
    return isinstance(subject, n.Row) and subject.kind == "unknown"


def used_alternative(values: Values, formula: n.Expression | None) -> n.Alternative | None:
    """Return the alternative that gave a formula its value."""
    for option in n.alternatives(formula):
        applies = option.guard is None or values.of(option.guard)
        if applies and values.of(option.value) is not None:
            return option
        if values.limits and _may_be_used(values, option):
            return option if applies and None not in values.possible(option.value).states else None
    return None


def _may_be_used(values: Values, option: n.Alternative) -> bool:
    may_apply = option.guard is None or True in values.possible(option.guard).states
    return may_apply and (values.is_open(option.value) or values.of(option.value) is not None)


def facts_behind_word(values: Values, choice: str) -> list[Fact]:
    """Return the facts of each condition that was tried in deriving a choice's word."""
    formula = values.rules.formula(choice)
    used, found = used_alternative(values, formula), []
    for option in n.alternatives(formula):
        found += facts(values, option.guard)
        if option == used:
            break
    return list(dict.fromkeys(found))


def is_assumed(values: Values, name: str) -> bool:
    """Return True if a field is neither given nor derived from what is."""
    formula = values.rules.formula(name)
    if name in values.given or name in values.limits:
        return False
    return formula is None or (values.of(formula) is None and not values.is_open(formula))


def names_behind(values: Values, names: Iterable[str]) -> set[str]:
    """Return the names, with all those that their values were in fact computed from."""
    rules, found = values.rules, set(names)
    pending = list(found)
    while pending:
        name = pending.pop()
        formula = rules.formula(name)
        if formula and rules.field_behind(name) in rules.fields:
            fresh = set(rules.mentions(used_alternative(values, formula) or ())) - found
        else:
            fresh = set(rules.uses[name]) - found
        found |= fresh
        pending += fresh
    return found


def needs(values: Values, names: Iterable[str], *, even_np: bool) -> list[str]:
    """Return the fields whose absence, or whose being only a limit, leaves these names unknown."""
    search = _Search(values, even_np=even_np)
    search.run(names)
    return search.in_order(search.wanted)


def fields_behind_dead_ends(values: Values, names: Iterable[str]) -> list[str]:
    """Return the fields whose values lead these names nowhere, as one beyond a table's end does."""
    search = _Search(values, even_np=True)
    search.run(names)
    pending, seen, found = search.dead_ends, set(), set()
    while pending:
        node = pending.pop()
        if node in seen:
            continue
        seen.add(node)
        name = node.name if isinstance(node, n.Name) else ""
        is_cell = isinstance(node, n.Name) and node.given
        if is_cell or (name in values.rules.fields and values.rules.formula(name) is None):
            found.add(name)
        elif isinstance(row := name and values.peek(name), n.Row) and row.condition:
            pending.append(row.condition)
        else:
            pending += deciding_parts(values, node) or n.children(node)
    behind = search.in_order(found or values.limits)
    return [name for name in behind if name in values.given or name in values.limits] or behind


class _Search:
    """A search follows whatever is unknown down to the fields that it rests on."""

    def __init__(self, values: Values, *, even_np: bool) -> None:
        self.values, self.rules, self.even_np = values, values.rules, even_np
        self.wanted: set[str] = set()
        self.dead_ends: list[n.Expression] = []
        """These came to nothing, though no part of theirs is missing."""
        self._seen: set[str] = set()

    def run(self, names: Iterable[str]) -> None:
        for name in names:
            self._visit_name(name)

    def in_order(self, names: Iterable[str]) -> list[str]:
        fields = set(map(self.rules.field_behind, names))
        return [name for name in self.rules.fields if name in fields]

    def _is_wanted(self, name: str) -> bool:
        value = self.values.peek(name)
        return value is None or (self.even_np and value is NP)

    def _visit_name(self, name: str) -> None:
        if name in self._seen:
            return
        self._seen.add(name)
        definition = self.rules.definitions[name]
        if isinstance(definition, n.ClassSymbol):
            self._visit_symbol(definition)
        elif self.rules.field_behind(name) in self.rules.fields:
            if self._is_wanted(name):
                self._want(name)
        elif self.values.known_value(name) is None:
            for expression in self.rules.expressions(name):
                self._visit(expression)

    def _want(self, name: str) -> None:
        values, rules = self.values, self.rules
        if rules.field_behind(name) in values.limits:
            self.wanted.add(name)
        elif values.is_open(rules.formula(name)):
            limited = rules.reach([name]).keys() & values.limits.keys()
            self.wanted |= set(filter(self._is_wanted, limited)) or {name}
        else:
            asked = {one.name for one in rules.details(name).ask if self._is_wanted(one.name)}
            self.wanted |= asked or {name}

    def _visit_symbol(self, symbol: n.ClassSymbol) -> None:
        values, view = self.values, symbol.view
        if symbol.guard and not values.of(symbol.guard):
            self.dead_ends += [symbol.guard] if values.of(symbol.guard) is False else []
            self._visit(symbol.guard)
        elif values.peek(symbol.name) is None:
            with suppress(RowFault, ArithmeticError):
                for row in chosen_path(values, view.decision.name, unrefined=view.unrefined):
                    # A refinement leaves a symbol open only if a limit keeps it undecided.
                    is_refinement = self.rules.decisions[row.decision].is_refinement
                    is_open = not view.unrefined and values.possible_for(row.decision).is_open
                    if is_open or not is_refinement:
                        self._visit_name(row.decision)

    def _visit(self, node: n.Expression) -> None:
        if isinstance(node, n.Name):
            self.dead_ends += [node] if node.given and self.values.of(node) is None else []
            self._visit_name(node.name)
        elif self.values.of(node) is None:
            parts = deciding_parts(self.values, node)
            if all(self._has_value(part) for part in parts):
                self.dead_ends.append(node)
            for part in parts:
                self._visit(part)

    def _has_value(self, node: n.Expression) -> bool:
        value = self.values.of(node)
        return value is not None and not (isinstance(value, n.Row) and value.kind == "unknown")
