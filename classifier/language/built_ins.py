"""Gives a standard the functions and depths that it uses without defining them.

A file's own names come first, so each standard is resolved before it is joined with others. A table
called `tan` in an amendment then leaves the base's `tan` a function.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from pathlib import PurePosixPath

from classifier.language import nodes as n
from classifier.language.kinds import FUNCTIONS, RESERVED, expressions_of
from classifier.language.rewriting import rename, rewrite
from classifier.language.ruleset import every_row
from classifier.text import Text

# No rule file can write this suffix, so no renaming touches a call that has it.
_BUILT_IN = " (function)"
_DEPTHS = {"depth": Text("depth", "深さ"), "depth_to": Text("depth to", "下端深度")}
_METRES = n.Details(unit="m", low=Decimal(0))


def resolve_built_ins(own: list[n.Node], others: Sequence[n.Node]) -> list[n.Node]:
    """Mark a standard's calls of built-in functions, and declare the depths that it names."""
    inner = [n.without_replace(each) for each in own]
    defined = {each.name: each for each in (*others, *inner) if isinstance(each, n.Definition)}
    tables = {name for name, each in defined.items() if isinstance(each, n.PointTable)}
    marks = {name: name + _BUILT_IN for name in FUNCTIONS.keys() - RESERVED - tables}
    depths: dict[str, n.Measure] = {}
    for one in (one for statement in inner for one in _names_in(statement)):
        if one.name in _DEPTHS and one.name not in defined and one.name not in depths:
            depths[one.name] = n.Measure(one.at, one.name, _DEPTHS[one.name], _METRES)
    return [*(_rename_calls(each, marks) for each in own), *depths.values()]


def unmark_functions(statements: Sequence[n.Node]) -> list[n.Node]:
    """Give the marked calls their names back. A table that has such a name takes its file's too."""
    called = {name for each in statements for name in _calls_in(each) if name.endswith(_BUILT_IN)}
    if not called:
        return list(statements)
    tables = {
        each.name: f"{PurePosixPath(each.at.file.name).stem}.{each.name}"
        for each in statements
        if isinstance(each, n.PointTable) and each.name + _BUILT_IN in called
    }
    names = {name: name.removesuffix(_BUILT_IN) for name in called}
    return [_rename_calls(rename(each, tables), names) for each in statements]


def _calls_in(statement: n.Node) -> set[str]:
    inner = n.without_replace(statement)
    return {node.function for node in n.walk(*expressions_of(inner)) if isinstance(node, n.Call)}


def _rename_calls(statement: n.Node, names: dict[str, str]) -> n.Node:
    def change(node: n.Node) -> n.Node:
        if isinstance(node, n.Call) and node.function in names:
            return replace(node, function=names[node.function])
        return node

    return statement if _calls_in(statement).isdisjoint(names) else rewrite(statement, change)


def _names_in(statement: n.Node) -> Iterator[n.Name]:
    """Yield the names that a statement uses as values, in its texts too."""
    yield from (node for node in n.walk(*expressions_of(statement)) if isinstance(node, n.Name))
    texts: list[str] = []
    match statement:
        case n.ReportedNames():
            yield from statement.names
        case n.Example():
            yield from (setting.field for setting in statement.given)
        case n.Measure():
            yield from statement.details.ask
        case n.Derive() | n.Bound():
            yield n.Name(statement.at, statement.name)
        case n.Check():
            texts = [statement.text]
        case n.Decision():
            texts = [row.remark.text for row in every_row(statement) if row.remark]
        case n.ResultOf():
            texts = [statement.show or ""]
    for text in texts:
        yield from n.inserted_in(statement.at, text)
