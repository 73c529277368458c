"""Words the step at which two rule sets part for one sample."""

from classifier.classification.change import Change, other_differences
from classifier.classification.result import Classification
from classifier.engine.grounds import Fact, facts_behind_word
from classifier.engine.paths import Path, chosen_path
from classifier.engine.values import Values
from classifier.explanation.messages import errors_of
from classifier.explanation.naming import format_needs_to_type
from classifier.explanation.wording import Wording
from classifier.language import nodes as n
from classifier.text import Lang, Text, join_list, pick, say

OLD, NEW = Text("old", "旧"), Text("new", "新")


def describe_change(change: Change, lang: Lang) -> str:
    """Word the step at which the old and the new rules part, in one line."""
    for result in (change.new, change.old):
        if errors := errors_of(result):
            return say(errors[0].text, lang)
    if (change.old.outcome or "")[:2] == (change.new.outcome or "")[:2]:
        differences = other_differences(change.old, change.new).items()
        return "; ".join(f"{k}: {say(a, lang)} → {say(b, lang)}" for k, (a, b) in differences)
    choices = _choices_that_differ(change)
    both = (OLD, change.old, change.old_row), (NEW, change.new, change.new_row)
    sides = [
        (side, say(result.rules.label(row.decision), lang), _because(result, row, choices, lang))
        for side, result, row in both
        if row
    ]
    if len(sides) == 2 and sides[0][1] == sides[1][1] and sides[0][2] != sides[1][2]:
        was, now = (
            [each for each in a[2] if each not in b[2]] or a[2] for a, b in (sides, sides[::-1])
        )
        return f"{sides[1][1]}: {say(join_list(was), lang)} → {say(join_list(now), lang)}"
    side, step, because = sides[-1]
    only_old = pick(lang, " (old rules only)", "（旧規則のみ）") if side is OLD else ""
    return f"{step}: {say(join_list(because), lang)}{only_old}{_lack(change, lang)}"


def _lack(change: Change, lang: Lang) -> str:
    """Word the tests that only one of the rule sets lacks, which may be part of the change."""
    if change.old.status == change.new.status:
        return ""
    side, result = (OLD, change.old) if change.old.status == "partial" else (NEW, change.new)
    lacking = format_needs_to_type(result, lang)
    return pick(
        lang, f" (the {side} rules need {lacking})", f"（{side.ja}規則は{lacking}がなく未確定）"
    )


def _choices_that_differ(change: Change) -> set[str]:
    """Return the choices whose words differ, as when one side derives or assumes another."""
    old, new = change.old.rule_values, change.new.rule_values
    return {
        name
        for name, field in new.rules.fields.items()
        if isinstance(field, n.Choice)
        and name in old.rules.fields
        and old.peek(name) != new.peek(name)
    }


def _because(result: Classification, row: n.Row, choices: set[str], lang: Lang) -> list[str]:
    """Word the numbers or the differing choice behind a row, looking through tested decisions."""
    values = result.rule_values
    wording = Wording(values, lang)
    rows, found = [row], []
    for each in rows:
        for fact in wording.row_facts(each):
            tested = _rows_tested(values, fact)
            rows += [other for other in tested if other not in rows]
            if not tested:
                found.append(fact)
        for fact in found:
            if isinstance(fact, n.Is) and fact.subject.name in choices:
                return wording.because([fact, *facts_behind_word(values, fact.subject.name)])
        if numeric := [f for f in found if isinstance(f, n.Compare) or values.of(f) is None]:
            return wording.because(numeric)
    return wording.because(found)


def _rows_tested(values: Values, fact: Fact) -> Path:
    """Return the rows that gave the class which a fact asks about."""
    if not isinstance(fact, n.Is):
        return ()
    subject, value = values.rules.definitions[fact.subject.name], values.peek(fact.subject.name)
    if isinstance(subject, n.ClassSymbol) and value is not None:
        return chosen_path(values, subject.view.decision.name, unrefined=subject.view.unrefined)
    return (value,) if isinstance(value, n.Row) else ()
