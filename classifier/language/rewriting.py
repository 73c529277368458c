"""Makes changed copies of statements, since nodes themselves never change."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

from classifier.language import nodes as n
from classifier.text import Message, Text, ja

_Node = TypeVar("_Node", bound=n.Node)
_NAMED = n.Definition | n.Name | n.Derive | n.Bound | n.NewDefault


def rewrite(statement: _Node, change: Callable[[n.Node], n.Node]) -> _Node:
    """Apply `change` to every node of a statement, innermost first, and copy only what changes."""
    # The middle of `5 <= sand < 15` is one node in two places, and must stay so.
    done: dict[n.Node, n.Node] = {}

    def visit(part: Any) -> Any:
        if isinstance(part, n.Node):
            if part not in done:
                fields = {k: visit(v) for k, v in vars(part).items() if k != "at"}
                changed = {k: v for k, v in fields.items() if v is not getattr(part, k)}
                done[part] = change(replace(part, **changed) if changed else part)
            return done[part]
        if not isinstance(part, tuple) or isinstance(part, Message):
            return part
        items = [visit(item) for item in part]
        if all(new is old for new, old in zip(items, part, strict=True)):
            return part
        return type(part)(*items) if hasattr(part, "_fields") else tuple(items)

    result: _Node = visit(statement)
    return result


def rename(statement: _Node, names: Mapping[str, str]) -> _Node:
    """Change names in a statement, both where they are defined and where they are used."""

    def change(node: n.Node) -> n.Node:
        if isinstance(node, n.Measure | n.Choice) and node.view_of in names:
            node = replace(node, view_of=names[node.view_of])
        if isinstance(node, _NAMED) and node.name in names:
            return replace(node, name=names[node.name])
        if isinstance(node, n.Call) and node.function in names:
            return replace(node, function=names[node.function])
        if isinstance(node, n.Row) and node.decision in names:
            node = replace(node, decision=names[node.decision])
        return _change_placeholders(node, change)

    return rewrite(statement, change) if names else statement


def rename_given(statement: _Node, cells: Mapping[str, n.Name]) -> _Node:
    """Put another name in the place of `given NAME`, and leave the bare NAME as it is."""

    def change(node: n.Node) -> n.Node:
        if isinstance(node, n.Name) and node.given and node.name in cells:
            return replace(cells[node.name], at=node.at)
        return _change_placeholders(node, change)

    return rewrite(statement, change)


def _change_placeholders(node: n.Node, change: Callable[[n.Node], n.Node]) -> n.Node:
    """Apply `change` to the names that a node's texts insert."""
    if not isinstance(node, n.Row | n.Check | n.ResultOf):
        return node
    at = node.at

    def change_one(found: re.Match[str]) -> str:
        one = change(n.placeholder_name(at, found[1]))
        assert isinstance(one, n.Name)
        return "{" + ("given " if one.given else "") + one.name + "}"

    change_in = partial(n.PLACEHOLDER.sub, change_one)

    def change_text(text: str) -> Text:
        return Text(change_in(text), change_in(ja(text)))

    if isinstance(node, n.Row):
        outcome = node.outcome and n.Outcome(*map(change_in, node.outcome))
        remark = node.remark and node.remark._replace(text=change_text(node.remark.text))
        return replace(node, outcome=outcome, remark=remark)
    if isinstance(node, n.Check):
        return replace(node, text=change_text(node.text))
    return replace(node, show=node.show and change_in(node.show))
