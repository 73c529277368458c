"""Makes changed copies of statements, since nodes themselves never change."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, TypeVar

from classifier.language import nodes as n
from classifier.text import Message, Text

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

    def rename_in(template: str) -> str:
        def rename_one(found: re.Match[str]) -> str:
            one = n.placeholder_name(statement.at, found[1])
            return "{" + ("given " if one.given else "") + names.get(one.name, one.name) + "}"

        return n.PLACEHOLDER.sub(rename_one, template)

    def change(node: n.Node) -> n.Node:
        if isinstance(node, _NAMED) and node.name in names:
            return replace(node, name=names[node.name])
        if isinstance(node, n.Call) and node.function in names:
            return replace(node, function=names[node.function])
        if isinstance(node, n.Row):
            outcome = node.outcome and n.Outcome(*map(rename_in, node.outcome))
            return replace(node, outcome=outcome, decision=names.get(node.decision, node.decision))
        if isinstance(node, n.Check):
            return replace(node, text=Text(rename_in(node.text), rename_in(node.text.ja)))
        if isinstance(node, n.ResultOf) and node.show:
            return replace(node, show=rename_in(node.show))
        return node

    return rewrite(statement, change) if names else statement
