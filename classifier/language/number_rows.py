"""Lets formulas use a decision whose rows give numbers.

To the engine and the prover it is an ordinary decision, whose symbols are its numbers as written.
Where a formula names it, the name stands for a `let` that is made here:

    1.2 if slope is "1.2" else 1.5 if slope is "1.5"
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from classifier.language import nodes as n
from classifier.language.diagnostics import RuleFault
from classifier.language.kinds import expressions_of
from classifier.language.rewriting import rewrite
from classifier.text import Text


def check_number_rows(rows: list[n.Row], refine_at: n.Span | None) -> list[n.Row]:
    """Check the rows of a decision that gives numbers, and return them with `none` resolved."""
    if refine_at:
        raise RuleFault(
            refine_at,
            Text("a refinement cannot give numbers", "refine の行には数値を書けません"),
            Text("Write 'decide' for 'refine'.", "refine を decide に変えてください。"),
        )
    checked = []
    for row in rows:
        if row.kind != "when":
            raise RuleFault(
                row.at,
                Text(
                    f"a decision that gives numbers has no '{row.kind}' row",
                    f"数値を返す判定には、{row.kind} の行を書けません",
                ),
                Text(
                    "Remove it. For a number to fall back on, write: let NAME = DECISION else 1.5",
                    "この行を削除してください。決まらないときの値は「let 名前 = 判定 else 1.5」と書きます。",
                ),
            )
        if row.number is not None:
            checked.append(row)
        elif row.outcome == (f"{{{n.NO_NUMBER.symbol}}}",) * 3:
            checked.append(replace(row, outcome=n.NO_NUMBER, parts=()))
        else:
            raise RuleFault(
                row.at,
                Text(
                    "this row gives no number, but others of its decision do",
                    "同じ判定のほかの行は数値を返しますが、この行は数値ではありません",
                ),
                Text(
                    "Write a number after the arrow, or 'none' where the table has no value.",
                    "矢印の後に数値を書いてください。表に値がない欄は none と書きます。",
                ),
            )
    return checked


def resolve_numbers(statements: Sequence[n.Node]) -> list[n.Node]:
    """Make each such decision's name mean its number, except where `is` tests it."""
    names = {decision.name for decision in _number_decisions(statements)}
    return [_use_numbers(each, names) for each in statements] if names else list(statements)


def number_lets(statements: Sequence[n.Node]) -> Iterator[n.Let]:
    """Yield a `let` for each number that the resolved statements use."""
    if decisions := _number_decisions(statements):
        nodes = n.walk(*(each for statement in statements for each in expressions_of(statement)))
        used = {node.name for node in nodes if isinstance(node, n.Name)}
        yield from (_as_let(each) for each in decisions if each.name + n.AS_NUMBER in used)


def _number_decisions(statements: Sequence[n.Node]) -> list[n.Decision]:
    return [each for each in statements if isinstance(each, n.Decision) and each.gives_numbers]


def _use_numbers(statement: n.Node, names: set[str]) -> n.Node:
    nodes = list(n.walk(*expressions_of(statement)))
    uses = {node for node in nodes if isinstance(node, n.Name) and node.name in names}
    uses -= {node.subject for node in nodes if isinstance(node, n.Is)}

    def change(node: n.Node) -> n.Node:
        if isinstance(node, n.Name) and node in uses:
            return replace(node, name=node.name + n.AS_NUMBER)
        return node

    return rewrite(statement, change) if uses else statement


def _as_let(decision: n.Decision) -> n.Let:
    subject = n.Name(decision.at, decision.name)
    alternatives = {
        row.outcome.symbol: n.Alternative(
            n.Number(row.at, row.number), n.Is(row.at, subject, (row.outcome.symbol,))
        )
        for row in decision.rows
        if row.outcome and row.number is not None
    }
    value = n.First(decision.at, tuple(alternatives.values()))
    return n.Let(decision.at, decision.name + n.AS_NUMBER, decision.label, decision.details, value)
