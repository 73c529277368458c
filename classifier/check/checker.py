"""Gathers all that `rules check` finds in a rule set.

examples.py runs its examples, gaps.py proves its decisions, and fallbacks.py looks at each `else`.
"""

from collections.abc import Iterator
from typing import NamedTuple

from classifier.check.examples import run_examples
from classifier.check.fallbacks import fallbacks
from classifier.check.findings import FAULTS, Finding
from classifier.check.gaps import Prover
from classifier.classification.classifier import Classifier
from classifier.language import nodes as n
from classifier.language.kinds import expressions_of
from classifier.language.ruleset import RuleSet, every_row
from classifier.text import Text

__all__ = ["FAULTS", "CheckResult", "Finding", "check"]

_MAX_LINES_LISTED = 20


class CheckResult(NamedTuple):
    rules: RuleSet
    findings: list[Finding]

    @property
    def is_sound(self) -> bool:
        return all(finding.kind not in FAULTS for finding in self.findings)


def check(classifier: Classifier) -> CheckResult:
    rules = classifier.rules
    findings, reached = run_examples(classifier)
    used = _used_names(rules)
    prover = Prover(classifier)
    for decision in rules.decisions.values():
        if decision.name in used:
            faults = prover.faults(decision)
            findings += faults
            if _is_own(rules, decision) and all(each.kind != "unproved" for each in faults):
                findings += _unreached_rows(prover, decision, reached)
    statements = {name: rules.defining_statement(name) for name in used}
    own = [name for name in used if rules.formula(name) and _is_own(rules, statements[name])]
    findings += fallbacks(prover, own)
    findings += [
        Finding("unused", d.at, Text(f"'{name}' is never used.", f"「{name}」は使われていません。"))
        for name, d in rules.definitions.items()
        if name not in used and d.at.file is rules.files[0] and not name.endswith(n.AS_NUMBER)
    ]
    findings.sort(key=lambda each: (each.kind not in FAULTS, each.kind == "example"))
    return CheckResult(rules, findings)


def _is_own(rules: RuleSet, statement: n.Definition | n.Derive) -> bool:
    """Return False for a statement taken from another standard, which that one must look after."""
    if statement.at.file is rules.files[0]:
        return True
    is_built_on = "." in statement.name
    return len(rules.lineage) == 1 and not is_built_on


def _unreached_rows(prover: Prover, decision: n.Decision, reached: set[n.Row]) -> Iterator[Finding]:
    is_written = decision.unknown.at != decision.at
    rows = (*decision.rows, decision.unknown) if is_written else decision.rows
    unreached = [row for row in rows if row not in reached]
    dead = prover.dead_rows(unreached)
    rules = prover.classifier.rules
    charted = [plot.view.decision.name for plot in rules.plots.values()]
    drawn = rules.reach([*charted, *_inserted_names(rules)], parts=True)
    # A chart or a text asks for its decision itself. No example can reach a row that only they do.
    for row in prover.dead_rows(dead, is_always_asked=True) if decision.name in drawn else dead:
        text = Text("this row can never match.", "この行に当てはまる試料はありません。")
        yield Finding("dead_row", row.at, text, (row,))
    if live := tuple(row for row in unreached if row not in dead):
        numbers = [str(row.at.line) for row in live[:_MAX_LINES_LISTED]]
        lines = ", ".join([*numbers, "…"] if len(live) > len(numbers) else numbers)
        which = "the row at line" if len(live) == 1 else f"{len(live)} rows, at lines"
        text = Text(
            f"in '{decision.name}', no example reaches {which} {lines}.",
            f"判定「{decision.name}」の {lines.replace(', ', '、')} 行目を通る example がありません。",
        )
        yield Finding("unexampled_row", live[0].at, text, live)


def _inserted_names(rules: RuleSet) -> list[str]:
    """Return the names that `show` and the rows' remarks insert."""
    rows = (row for decision in rules.decisions.values() for row in every_row(decision))
    texts = [(row.at, row.remark.text) for row in rows if row.remark]
    texts += [(rules.result.at, rules.result.show or "")] if rules.result else []
    names = (one.name for at, text in texts for one in n.inserted_in(at, text))
    return [name for name in names if name in rules.definitions]


def _used_names(rules: RuleSet) -> dict[str, None]:
    roots = list(rules.reported)
    for statement in rules.statements:
        if isinstance(statement, n.Check | n.ClassLevel | n.Bound):
            roots += rules.mentions(expressions_of(statement))
        if isinstance(statement, n.Plot):
            roots += [axis.name for axis in statement.axes]
        if isinstance(statement, n.ClassLevel | n.Plot):
            roots.append(statement.view.decision.name)
        elif isinstance(statement, n.Check):
            roots += n.PLACEHOLDER.findall(statement.text + statement.text.ja)
        elif isinstance(statement, n.ResultOf):
            roots.append(statement.decision.name)
    roots += _inserted_names(rules)
    return rules.reach((name.removeprefix("given ") for name in roots), parts=True)
