"""Refuses cycles, and nesting past the limits, before anything recurses."""

import sys
from graphlib import CycleError, TopologicalSorter

from classifier.language import nodes as n
from classifier.language.builder import MAX_NESTING, nesting_error
from classifier.language.diagnostics import RuleFault
from classifier.language.kinds import expressions_of
from classifier.language.ruleset import RuleSet, every_row
from classifier.text import Text, clip

MAX_DEFINITION_DEPTH = 100
MAX_OUTCOME_LENGTH = 1000
_FRAMES_A_LEVEL = 8
_CALLERS_FRAMES = 400


def check_depth(rules: RuleSet) -> list[str]:
    """Check the limits, and return the names in order, each after those that it uses."""
    nesting = {s: _measure_nesting(expressions_of(s)) for s in rules.statements}
    uses = {name: _names_used_by(rules, name) for name in rules.definitions}
    try:
        order = list(TopologicalSorter(uses).static_order())
    except CycleError as problem:
        cycle = [name for name in problem.args[1][:0:-1] if not name.endswith(n.AS_NUMBER)]
        path = clip(" → ".join([*cycle, cycle[0]]))
        raise RuleFault(
            rules.defining_statement(cycle[0]).at,
            Text(f"this is defined by itself: {path}", f"定義が循環しています: {path}"),
            Text(
                "Break the circle. In a 'derive', 'given NAME' is the value as it was entered.",
                "循環を解いてください。derive では「given 名前」で入力値そのものを使えます。",
            ),
        ) from None
    depth: dict[str, int] = {}
    levels: dict[str, int] = {}
    length: dict[str, int] = {}
    for name in order:
        definition = rules.defining_statement(name)
        depth[name] = max((depth[used] + 1 for used in uses[name]), default=0)
        below = max((levels[used] for used in uses[name]), default=0)
        levels[name] = below + nesting.get(definition, 0) + 1
        if isinstance(definition, n.Decision):
            length[name] = max(_longest_outcome(row, length) for row in every_row(definition))
        if depth[name] > MAX_DEFINITION_DEPTH or length.get(name, 0) > MAX_OUTCOME_LENGTH:
            raise RuleFault(
                definition.at,
                Text(
                    f"this passes the limit of {MAX_DEFINITION_DEPTH} definitions in a chain, "
                    f"or of {MAX_OUTCOME_LENGTH} characters in a name",
                    f"定義の連鎖の上限 {MAX_DEFINITION_DEPTH} 段、"
                    f"または名称の上限 {MAX_OUTCOME_LENGTH} 文字を超えています",
                ),
                Text("Shorten the chain.", "連鎖を短くしてください。"),
            )
    # The limits allow more than Python's default stack. No shipped file comes near it.
    deepest = max(levels.values(), default=0) + max(nesting.values(), default=0)
    needed = _CALLERS_FRAMES + _FRAMES_A_LEVEL * deepest
    if needed > sys.getrecursionlimit():
        sys.setrecursionlimit(needed)
    return order


def _measure_nesting(roots: list[n.Expression]) -> int:
    depth = 0
    while roots := [child for node in roots for child in n.children(node)]:
        depth += 1
        if depth > MAX_NESTING:
            raise nesting_error(roots[0].at)
    return depth


def _names_used_by(rules: RuleSet, name: str) -> list[str]:
    definition = rules.defining_statement(name)
    nodes = list(n.walk(*expressions_of(definition)))
    if isinstance(definition, n.Decision):
        nodes += [part for row in every_row(definition) for part in row.parts]
    if isinstance(definition, n.ClassSymbol):
        nodes.append(definition.view.decision)
    names = (node.name for node in nodes if isinstance(node, n.Name) and not node.given)
    return [used for used in dict.fromkeys(names) if used in rules.definitions]


def _longest_outcome(row: n.Row, known: dict[str, int]) -> int:
    return max(
        len(text) + sum(known.get(part, 0) for part in n.PLACEHOLDER.findall(text))
        for text in row.outcome or ("",)
    )
