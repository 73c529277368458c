"""Shows the findings of `rules check`."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from classifier.check.checker import FAULTS, CheckResult, Finding
from classifier.output.records.view import FlatRow
from classifier.proof.witness import format_sample
from classifier.text import Lang, Text, clip, pick, printable, say

KINDS = {
    "gap": Text("gap", "隙間"),
    "overlap": Text("overlap", "重なり"),
    "unproved": Text("unproved", "未証明"),
    "example": Text("failing example", "例の不一致"),
    "effect": Text("effect", "変更の影響"),
    "fallback": Text("class on missing data", "未入力でも決まる分類"),
    "dead_row": Text("dead row", "到達しない行"),
    "unexampled_row": Text("no example", "例なし"),
    "unused": Text("unused", "未使用"),
}
NO_VALUES = Text("(no values)", "（入力なし）")
_MAX_ROWS_SHOWN = 12


def summarize(item: CheckResult, lang: Lang) -> str:
    rules = item.rules
    name, decisions = rules.files[0].name, len(rules.decisions)
    changed = {finding.at for finding in item.findings if finding.kind == "effect"}
    examples = sum(each.at not in changed for each in (*rules.examples, *rules.base_examples))
    rows = sum(len(decision.rows) for decision in rules.decisions.values())
    if item.is_sound:
        return pick(
            lang,
            f"{name}: sound, with no gap or overlap. "
            f"Decisions: {decisions}. Rows: {rows}. Examples that pass: {examples}.",
            f"{name}: 問題ありません。判定 {decisions} 個（{rows} 行）に隙間も重なりもなく、"
            f"例 {examples} 件が一致しました。",
        )
    faults = sum(finding.kind in FAULTS for finding in item.findings)
    return pick(
        lang,
        f"{name}: faults to mend: {faults}.",
        f"{name}: 修正が必要な箇所が {faults} 件あります。",
    )


class CheckView:
    columns: Sequence[str] = ("file", "sound", "findings")

    def __init__(self, lang: Lang) -> None:
        self.lang = lang

    def record(self, item: CheckResult) -> dict[str, Any]:
        findings = [
            {
                "kind": finding.kind,
                "file": finding.at.file.name,
                "line": finding.at.line,
                "rows": [row.at.line for row in finding.rows],
                "text": say(finding.text, self.lang),
                "sample": None if finding.sample is None else format_sample(finding.sample),
            }
            for finding in item.findings
        ]
        return {"file": item.rules.files[0].name, "sound": item.is_sound, "findings": findings}

    def flat(self, item: CheckResult) -> FlatRow:
        findings = "\n".join(self._format_findings(item))
        return FlatRow({}, [item.rules.files[0].name, item.is_sound, findings], not item.is_sound)

    def reasons(self, item: CheckResult) -> Iterator[Sequence[str]]:
        for each in item.findings:
            kind, text = say(KINDS[each.kind], self.lang), say(each.text, self.lang)
            yield format_sample(each.sample or {}), kind, text, "", str(each.at)

    def text(self, items: Iterable[CheckResult]) -> Iterator[str]:
        for item in items:
            yield from map(printable, self._format_findings(item))
            yield printable(summarize(item, self.lang))

    def _format_findings(self, item: CheckResult) -> Iterator[str]:
        for before, finding in zip([None, *item.findings], item.findings, strict=False):
            # Further gaps in one decision share its heading, and add only their samples.
            if not (before and before.kind == finding.kind == "gap" and before.at == finding.at):
                yield from self._format_heading(finding)
            if finding.sample is not None:
                sample = format_sample(finding.sample) or say(NO_VALUES, self.lang)
                yield f"   {pick(self.lang, 'sample', '試料')}: {sample}"

    def _format_heading(self, finding: Finding) -> Iterator[str]:
        yield f"{finding.at}: {say(KINDS[finding.kind], self.lang)}: {say(finding.text, self.lang)}"
        if finding.kind in FAULTS and len(finding.rows) <= _MAX_ROWS_SHOWN:
            for row in finding.rows:
                source = row.at.file.text.split("\n")[row.at.line - 1]
                yield f"   {row.at.line} | {clip(' '.join(source.split()))}"
