"""Finds what a value rests on: the facts behind a condition, the fields behind an unknown."""

from collections.abc import Iterable
from contextlib import suppress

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
            # Evaluation stops at the first operand that decides.
            return [next(alike)] if truth is (node.operator == "or") else list(alike)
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
    return None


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
    return name not in values.given and (formula is None or values.of(formula) is None)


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
    """Return the fields whose absence leaves these decisions and values unknown."""
    rules = values.rules
    found: dict[str, None] = {}
    seen: set[str] = set()

    def is_wanted(name: str) -> bool:
        value = values.peek(name)
        return value is None or (even_np and value is NP)

    def visit_name(name: str) -> None:
        if name in seen:
            return
        seen.add(name)
        definition = rules.definitions[name]
        if isinstance(definition, n.ClassSymbol):
            visit_symbol(definition)
        elif rules.field_behind(name) not in rules.fields:
            if values.known_value(name) is None:
                for expression in rules.expressions(name):
                    visit(expression)
        elif is_wanted(name):
            asked = [one.name for one in rules.details(name).ask if is_wanted(one.name)]
            found.update(dict.fromkeys(map(rules.field_behind, asked or [name])))

    def visit_symbol(symbol: n.ClassSymbol) -> None:
        if symbol.guard and not values.of(symbol.guard):
            visit(symbol.guard)
        elif values.peek(symbol.name) is None:
            with suppress(RowFault, ArithmeticError):
                view = symbol.view
                for row in chosen_path(values, view.decision.name, unrefined=view.unrefined):
                    if not rules.decisions[row.decision].is_refinement:
                        visit_name(row.decision)

    def visit(node: n.Expression) -> None:
        if isinstance(node, n.Name):
            visit_name(node.name)
        elif values.of(node) is None:
            for part in deciding_parts(values, node):
                visit(part)

    for name in names:
        visit_name(name)
    return [name for name in rules.fields if name in found]
