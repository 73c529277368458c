"""Shows an audit: the findings first, then the counts, then where the boring log differs."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from classifier.audit.against_log import grading_words
from classifier.audit.auditor import COUNTED, VERDICTS, AuditResult
from classifier.classification.result import Classification
from classifier.explanation.from_log import layer_words
from classifier.explanation.messages import errors_of
from classifier.explanation.naming import rules_line, shown_symbol
from classifier.language.ruleset import RuleSet
from classifier.output.records.result_record import message_record
from classifier.output.records.view import FlatRow, table
from classifier.output.views.classify import PLACE_HEADINGS, ResultsView, conditions, place
from classifier.text import Lang, Text, clip, join_list, pick, say

HEADINGS = (
    Text("verdict", "判定"),
    *PLACE_HEADINGS,
    Text("reported", "報告値"),
    Text("computed", "分類結果"),
    Text("why", "理由"),
)
LOG_HEADINGS = (
    *PLACE_HEADINGS,
    Text("in the log", "現場土質名"),
    Text("computed", "分類結果"),
    Text("grading %", "粒度 %"),
)


def log_count(count: int) -> Text:
    return Text(
        f"Samples of another kind of soil than the log says: {count}. "
        "Worth a look, but no finding.",
        f"柱状図の現場土質名と土の種類が異なる試料: {count} 件。指摘事項ではなく、参考情報です。",
    )


def log_cells(result: Classification, lang: Lang) -> list[str]:
    """Return the cells under LOG_HEADINGS."""
    layer = result.log and result.log.layer
    name = result.outcome.name if result.outcome else ""
    cells = (
        *place(result),
        layer_words(layer) if layer else "",
        f"{shown_symbol(result)} {name}".strip(),
        grading_words(result),
    )
    return [say(cell, lang) for cell in cells]


def grounds(item: AuditResult, lang: Lang) -> list[str]:
    """Say why a sample is a finding, one line a reason."""
    reasons = item.reasons(lang)
    if item.verdict == "observed" and reasons:
        parts = (part for line in reasons for part in line.because.split(pick(lang, ", ", "、")))
        lines = [say(join_list(dict.fromkeys(parts)), lang)]
    else:
        lines = [f"{line.label}: {line.because} → {line.outcome}  {line.place}" for line in reasons]
    errors = errors_of(item.result)
    cited = [item.log_supports] if item.log_supports else []
    return lines + [say(message.text, lang) for message in (*cited, *errors, *item.messages)]


def finding_cells(item: AuditResult, lang: Lang) -> list[str]:
    """Return the cells under all of HEADINGS but the last."""
    reported = item.reported_symbol or item.result.about("reported_name") or ""
    cells = (
        COUNTED[item.counted_as[0]],
        *place(item.result),
        clip(reported, 30),
        shown_symbol(item.result),
    )
    return [say(cell, lang) for cell in cells]


def rank(item: AuditResult) -> int:
    """Rank a finding: slips first, then figures that do not follow, then what was not checked."""
    order = list(VERDICTS).index(item.verdict)
    return min(order, list(VERDICTS).index("rounding")) if item.messages else order


class AuditView:
    def __init__(self, rules: RuleSet, lang: Lang) -> None:
        self.lang, self.rule_sets = lang, [rules]
        self._results = ResultsView(rules, lang)
        self.columns: Sequence[str] = [*self._results.columns, "verdict", "differences"]

    def record(self, item: AuditResult) -> dict[str, Any]:
        found = self._results.record(item.result)
        found["messages"] += [message_record(each, self.lang) for each in item.further_messages]
        return found | {
            "reported_symbol": item.reported_symbol,
            "verdict": item.verdict,
            "differences": conditions(item.reasons(self.lang)),
        }

    def flat(self, item: AuditResult) -> FlatRow:
        flat = self._results.flat(item.result, item.further_messages)
        why = " | ".join(f"{line.because} → {line.outcome}" for line in item.reasons(self.lang))
        return flat._replace(
            result_cells=[*flat.result_cells, item.verdict, why], is_finding=item.is_finding
        )

    def reasons(self, item: AuditResult) -> Iterator[Sequence[str]]:
        rows = list(self._results.reasons(item.result))
        yield from rows
        yield from ([rows[0][0], *line] for line in item.reasons(self.lang))

    def text(self, items: Iterable[AuditResult]) -> Iterator[str]:
        lang = self.lang
        counts: Counter[str] = Counter()
        findings, against_log = [], []
        for item in items:
            counts.update(item.counted_as)
            if item.log_differs:
                against_log.append(log_cells(item.result, lang))
            if item.is_finding:
                first, *rest = grounds(item, lang) or [""]
                cells = finding_cells(item, lang)
                rows = [[*cells, first], *([*[""] * len(cells), line] for line in rest)]
                findings.append((rank(item), rows))
        if findings:
            findings.sort(key=lambda each: each[0])
            ordered = [row for _, rows in findings for row in rows]
            yield table([say(heading, lang) for heading in HEADINGS], ordered, right=[3])
        elif counts.keys() == {"unlabelled"}:
            yield pick(
                lang,
                "No symbol was reported. Head its column 分類記号 or reported_symbol.",
                "照合する記号がありません。記号の列の見出しを「分類記号」にしてください。",
            )
        else:
            yield pick(lang, "No findings.", "指摘事項はありません。")
        yield ""
        totals = [
            [say(label, lang), str(counts[key])] for key, label in COUNTED.items() if counts[key]
        ]
        yield table([say(HEADINGS[0], lang), pick(lang, "samples", "試料数")], totals, right=[1])
        if against_log:
            yield f"\n{say(log_count(len(against_log)), lang)}\n"
            yield table([say(heading, lang) for heading in LOG_HEADINGS], against_log, right=[2])
        yield f"\n{rules_line(self._results.rules, lang)}"
