"""The view of `rules diff` with samples: those whose class changes."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from classifier.analysis.changes import Change, other_differences
from classifier.classification.explanation import STATUSES, aligned, label, needed
from classifier.classification.record import identity, step_record
from classifier.classification.result import Classification
from classifier.classification.trace import row_step
from classifier.engine.wording import Wording
from classifier.language import nodes as n
from classifier.language.ruleset import RuleSet
from classifier.output.results import PLACE_HEADINGS, own_columns, place
from classifier.output.view import Flat, table
from classifier.text import Lang, Text, listed, pick, printable, say

_OLD, _NEW = Text("old", "旧"), Text("new", "新")


def class_of(result: Classification, lang: Lang) -> str:
    if result.outcome:
        return f"{result.outcome.symbol} {result.outcome.name}"
    return f"[{say(STATUSES[result.status], lang)}]"


def parting(change: Change, lang: Lang) -> str:
    """The step at which the two part, in one line."""
    for result in (change.new, change.old):
        if errors := [message for message in result.messages() if message.level == "error"]:
            return say(errors[0].text, lang)
    if (change.old.outcome or "")[:2] == (change.new.outcome or "")[:2]:
        differences = other_differences(change.old, change.new).items()
        return "; ".join(f"{k}: {say(a, lang)} → {say(b, lang)}" for k, (a, b) in differences)
    sides = [
        (side, say(result.rules.label(row.decision), lang), _because(result, row, lang))
        for side, result, row in (
            (_OLD, change.old, change.old_row),
            (_NEW, change.new, change.new_row),
        )
        if row
    ]
    if len(sides) == 2 and sides[0][1] == sides[1][1] and sides[0][2] != sides[1][2]:
        was, now = (
            [each for each in a[2] if each not in b[2]] or a[2] for a, b in (sides, sides[::-1])
        )
        return f"{sides[1][1]}: {say(listed(was), lang)} → {say(listed(now), lang)}"
    side, step, because = sides[-1]
    only_old = pick(lang, " (old rules only)", "（旧規則のみ）") * (side is _OLD)
    return f"{step}: {say(listed(because), lang)}{only_old}{_lack(change, lang)}"


def _lack(change: Change, lang: Lang) -> str:
    """Part of a change may be only that one side asks for a test which the other does not."""
    if change.old.status == change.new.status:
        return ""
    side, result = (_OLD, change.old) if change.old.status == "partial" else (_NEW, change.new)
    lacking = needed(result, lang)
    return pick(
        lang, f" (the {side} rules need {lacking})", f"（{side.ja}規則は{lacking}がなく未確定）"
    )


def _because(result: Classification, row: n.Row, lang: Lang) -> list[str]:
    """The numbers behind a row, looking through the decisions that it tests."""
    values = result.worked
    wording = Wording(values, lang)
    rows, found = [row], []
    for each in rows:
        for fact in wording.row_facts(each):
            tested = values.peek(fact.subject.name) if isinstance(fact, n.Is) else None
            if isinstance(tested, n.Row) and tested not in rows:
                rows.append(tested)
            elif not isinstance(tested, n.Row):
                found.append(fact)
        if numeric := [f for f in found if isinstance(f, n.Compare) or values.of(f) is None]:
            return wording.because(numeric)
    return wording.because(found)


def heading(old: RuleSet, new: RuleSet, lang: Lang) -> list[str]:
    rows = [
        [
            say(side, lang),
            rules.files[0].name,
            say(rules.header.title, lang),
            rules.header.edition,
            rules.hash[:12],
        ]
        for side, rules in ((_OLD, old), (_NEW, new))
    ]
    return [*map(printable, aligned(rows)), ""]


def change_record(item: Change, lang: Lang) -> dict[str, Any]:
    result, row = (item.new, item.new_row) if item.new_row else (item.old, item.old_row)
    if row:
        step = step_record(row_step(result, row, lang)) | {"summary": parting(item, lang)}
    else:
        step = dict.fromkeys(("decision", "outcome", "source", "file", "line"))
        step |= {"because": [parting(item, lang)], "summary": parting(item, lang)}
    classes = {
        side: {"symbol": each.symbol, "name": each.outcome and each.outcome.name}
        for side, each in (("old", item.old), ("new", item.new))
    }
    return identity(item.new) | classes | {"step": step}


class ChangesView:
    columns: Sequence[str] = ("old_symbol", "old_name", "new_symbol", "new_name", "step")

    def __init__(self, old: RuleSet, new: RuleSet, lang: Lang) -> None:
        self.old, self.new, self.lang = old, new, lang
        self.compared = 0
        """How many samples were read; whoever reads them counts."""

    def record(self, item: Change) -> dict[str, Any]:
        return change_record(item, self.lang)

    def flat(self, item: Change) -> Flat:
        classes = [part for each in (item.old, item.new) for part in (each.outcome or ("", ""))[:2]]
        return Flat(own_columns(item.new), [*classes, parting(item, self.lang)])

    def reasons(self, item: Change) -> Iterator[Sequence[str]]:
        row = item.new_row or item.old_row
        outcome = f"{class_of(item.old, self.lang)} → {class_of(item.new, self.lang)}"
        yield label(item.new), "", parting(item, self.lang), outcome, str(row.at) if row else ""

    def text(self, items: Iterable[Change]) -> Iterator[str]:
        lang = self.lang
        moved: list[list[str]] = []
        renamed: list[list[str]] = []
        counts: Counter[tuple[bool, str, str]] = Counter()
        for item in items:
            old, new = class_of(item.old, lang), class_of(item.new, lang)
            counts[item.keeps_symbol, old, new] += 1
            cells = [say(cell, lang) for cell in place(item.new)]
            if item.keeps_symbol:
                renamed.append([*cells, old, new, parting(item, lang) * (old == new)])
            else:
                moved.append(
                    [*cells, item.old.symbol or old, item.new.symbol or new, parting(item, lang)]
                )
        yield from heading(self.old, self.new, lang)
        a, b, total = len(moved), len(renamed), self.compared
        yield pick(
            lang,
            f"Samples: {total}. Symbol changes: {a}. "
            f"Same symbol, but another name or detail: {b}. Unchanged: {total - a - b}.",
            f"{total} 試料のうち、記号が変わるもの {a}、"
            f"記号は同じで名称などが変わるもの {b}、変わらないもの {total - a - b}。",
        )
        step = Text("where they part", "分かれる判定")
        headings = [say(each, lang) for each in (*PLACE_HEADINGS, _OLD, _NEW, step)]
        for title, rows in (
            (Text("The symbol changes", "記号が変わる試料"), moved),
            (Text("The symbol stays", "記号は同じで名称などが変わる試料"), renamed),
        ):
            if rows:
                yield f"\n{say(title, lang)}\n\n{table(headings, rows, right=[2])}"
        if counts:
            ordered = sorted(counts.items(), key=lambda each: (each[0][0], -each[1], each[0]))
            totals = [[old, new, str(count)] for (_, old, new), count in ordered]
            headings = [*headings[3:5], pick(lang, "samples", "試料数")]
            title = Text("Counts by change", "変化ごとの試料数")
            yield f"\n{say(title, lang)}\n\n{table(headings, totals, right=[2])}"
