"""Shows the samples whose class changes, for `rules diff` with samples."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from classifier.classification.change import Change
from classifier.explanation.naming import class_of, label, rules_name
from classifier.explanation.parting import NEW, OLD, describe_change
from classifier.explanation.trace import row_step
from classifier.language.ruleset import RuleSet
from classifier.output.records.result_record import identity, step_record
from classifier.output.records.view import FlatRow, table
from classifier.output.views.classify import PLACE_HEADINGS, own_columns, place
from classifier.text import Lang, Text, align_columns, pick, printable, say

CHANGE_HEADINGS = OLD, NEW, Text("where they part", "分かれる判定")


def format_heading(old: RuleSet, new: RuleSet, lang: Lang) -> list[str]:
    rows = [
        [say(side, lang), rules.files[0].name, rules.hash[:12], rules_name(rules, lang)]
        for side, rules in ((OLD, old), (NEW, new))
    ]
    return [*map(printable, align_columns(rows)), ""]


def change_record(item: Change, lang: Lang) -> dict[str, Any]:
    result, row = (item.new, item.new_row) if item.new_row else (item.old, item.old_row)
    if row:
        step = step_record(row_step(result, row, lang)) | {"summary": describe_change(item, lang)}
    else:
        step = dict.fromkeys(("decision", "outcome", "source", "file", "line"))
        step |= {"because": [describe_change(item, lang)], "summary": describe_change(item, lang)}
    classes = {
        side: {"symbol": each.symbol, "name": each.outcome and each.outcome.name}
        for side, each in (("old", item.old), ("new", item.new))
    }
    return identity(item.new) | classes | {"step": step}


class ChangesView:
    columns: Sequence[str] = ("old_symbol", "old_name", "new_symbol", "new_name", "step")

    def __init__(self, old: RuleSet, new: RuleSet, lang: Lang) -> None:
        self.old, self.new, self.lang = old, new, lang
        self.rule_sets = [old, new]
        self.compared = 0
        """The caller counts here every sample that it compares, changed or not."""

    def record(self, item: Change) -> dict[str, Any]:
        return change_record(item, self.lang)

    def flat(self, item: Change) -> FlatRow:
        classes = [part for each in (item.old, item.new) for part in (each.outcome or ("", ""))[:2]]
        return FlatRow(own_columns(item.new), [*classes, describe_change(item, self.lang)])

    def reasons(self, item: Change) -> Iterator[Sequence[str]]:
        row = item.new_row or item.old_row
        outcome = f"{class_of(item.old, self.lang)} → {class_of(item.new, self.lang)}"
        yield (
            label(item.new),
            "",
            describe_change(item, self.lang),
            outcome,
            str(row.at) if row else "",
        )

    def text(self, items: Iterable[Change]) -> Iterator[str]:
        lang = self.lang
        moved: list[list[str]] = []
        renamed: list[list[str]] = []
        counts: Counter[tuple[bool, str, str]] = Counter()
        for item in items:
            old, new = class_of(item.old, lang), class_of(item.new, lang)
            counts[item.keeps_symbol, old, new] += 1
            cells, step = [say(cell, lang) for cell in place(item.new)], describe_change(item, lang)
            if item.keeps_symbol:
                renamed.append([*cells, old, new, step if old == new else ""])
            else:
                moved.append([*cells, item.old.symbol or old, item.new.symbol or new, step])
        yield from format_heading(self.old, self.new, lang)
        a, b, total = len(moved), len(renamed), self.compared
        yield pick(
            lang,
            f"Samples: {total}. Symbol changes: {a}. "
            f"Same symbol, but another name or detail: {b}. Unchanged: {total - a - b}.",
            f"{total} 試料のうち、記号が変わるもの {a}、"
            f"記号は同じで名称などが変わるもの {b}、変わらないもの {total - a - b}。",
        )
        headings = [say(each, lang) for each in (*PLACE_HEADINGS, *CHANGE_HEADINGS)]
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
