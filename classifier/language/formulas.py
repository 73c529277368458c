"""Follows the names in formulas before linking, while a name may be unknown or go in a circle."""

from collections.abc import Iterable, Iterator, Mapping
from graphlib import CycleError, TopologicalSorter

from classifier.language import nodes as n
from classifier.language.kinds import expressions_of


def names_in(statement: n.Node) -> Iterator[str]:
    """Yield the names whose values a statement's expressions use."""
    nodes = n.walk(*expressions_of(statement))
    return (node.name for node in nodes if isinstance(node, n.Name) and not node.given)


def names_inserted(statement: n.Node) -> list[str]:
    """Return what stands between braces in a check's text."""
    text = statement.text + statement.text.ja if isinstance(statement, n.Check) else ""
    return n.PLACEHOLDER.findall(text)


def lets_beneath(names: Iterable[str], definitions: Mapping[str, n.Definition]) -> set[str]:
    """Return each `let` among the names, and each that those use in turn."""
    found: set[str] = set()
    pending = list(names)
    while pending:
        name = pending.pop()
        if name not in found and isinstance(definitions.get(name), n.Let):
            found.add(name)
            pending += names_in(definitions[name])
    return found


def lets_under_data(
    statements: Iterable[n.Node], definitions: Mapping[str, n.Definition]
) -> set[str]:
    """Return each `let` that a `derive`, a bound or a check rests on. These cannot see bounds."""
    data = (each for each in statements if isinstance(each, n.Derive | n.Bound | n.Check))
    return lets_beneath((name for each in data for name in names_in(each)), definitions)


def in_order(statements: Iterable[n.Node]) -> list[str] | None:
    """Return the names in formulas, each after those that it uses, or None if there is a circle."""
    formulas = (each for each in statements if isinstance(each, n.Let | n.Derive))
    uses = {each.name: list(names_in(each)) for each in formulas}
    try:
        return list(TopologicalSorter(uses).static_order())
    except CycleError:
        return None
