"""Resolves the names that stand for words and symbols, which the parser cannot tell from others."""

from collections.abc import Sequence
from dataclasses import replace

from classifier.language import nodes as n
from classifier.language.kinds import expressions_of
from classifier.language.rewriting import rewrite

# No rule file can write these suffixes, so they cannot clash with a user's names.
_LEVEL, _SYMBOL = " (level)", " (symbol)"


def resolve_words(own: list[n.Node], others: Sequence[n.Node]) -> list[n.Node]:
    """Make `organic` in `derive origin = organic if …` a word, whatever else has that name."""
    inner = [n.without_replace(each) for each in own]
    choices = {each.name: each for each in (*others, *inner) if isinstance(each, n.Choice)}

    def as_word(value: n.Expression, choice: n.Choice) -> n.Expression:
        if isinstance(value, n.Name) and not value.given and value.name in choice.words:
            return n.Word(value.at, value.name)
        return value

    def change(node: n.Node) -> n.Node:
        if isinstance(node, n.Replacement):
            return replace(node, statement=change(node.statement))
        if not isinstance(node, n.Derive) or node.name not in choices:
            return node
        value, choice = node.value, choices[node.name]
        if not isinstance(value, n.First):
            return replace(node, value=as_word(value, choice))
        alternatives = tuple(n.Alternative(as_word(v, choice), g) for v, g in value.alternatives)
        return replace(node, value=replace(value, alternatives=alternatives))

    return list(map(change, own))


def level_symbol(level: n.ClassLevel, alias: str) -> n.ClassSymbol:
    name = f"{alias}.{level.name}{_LEVEL}"
    return n.ClassSymbol(level.at, name, level.label, level.view, level.guard)


def resolve_level_tests(own: list[n.Node], others: Sequence[n.Node]) -> list[n.Node]:
    """Make `jgs.middle is "SF"` test the level, even if a decision has the same name."""
    levels = {each.name for each in others if isinstance(each, n.ClassSymbol)}

    def change(node: n.Node) -> n.Node:
        if isinstance(node, n.Is) and node.subject.name + _LEVEL in levels:
            return _with_subject(node, node.subject.name + _LEVEL)
        return node

    return [rewrite(each, change) for each in own] if levels else own


def resolve_symbol_tests(statements: list[n.Node]) -> list[n.Node]:
    """Make `is` test the whole symbol of a decision that builds its symbol from others.

    Levels that nothing tests are dropped.
    """
    composed = {
        each.name: each
        for each in statements
        if isinstance(each, n.Decision)
        and any(row.outcome and "{" in row.outcome.symbol for row in each.rows)
    }
    symbols: dict[str, n.ClassSymbol] = {}
    subjects: set[str] = set()

    def is_of_whole_symbol(node: n.Expression) -> bool:
        # In a file's own decisions, `is missing` alone asks only whether a row was chosen.
        return (
            isinstance(node, n.Is)
            and node.subject.name in composed
            and (node.states != (n.MISSING,) or "." in node.subject.name)
        )

    def change(node: n.Node) -> n.Node:
        if not isinstance(node, n.Is) or not is_of_whole_symbol(node):
            return node
        decision = composed[node.subject.name]
        name = decision.name + _SYMBOL
        view = n.DecisionView(n.Name(decision.at, decision.name), unrefined=False)
        symbols[name] = n.ClassSymbol(decision.at, name, decision.label, view, None)
        return _with_subject(node, name)

    changed = []
    for statement in statements:
        nodes = list(n.walk(*expressions_of(statement)))
        subjects.update(node.name for node in nodes if isinstance(node, n.Name))
        needs_change = any(map(is_of_whole_symbol, nodes))
        changed.append(rewrite(statement, change) if needs_change else statement)
    kept = [s for s in changed if not isinstance(s, n.ClassSymbol) or s.name in subjects]
    return [*kept, *symbols.values()]


def _with_subject(test: n.Is, name: str) -> n.Is:
    return replace(test, subject=replace(test.subject, name=name))
