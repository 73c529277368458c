"""Shows the rules that differ, for `rules diff` without samples."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from classifier.check.findings import why_unproved
from classifier.diff.comparison import ChangedSample, Difference, RuleComparison
from classifier.explanation.naming import class_of
from classifier.explanation.parting import describe_change
from classifier.language.ruleset import RuleSet
from classifier.output.records.view import FlatRow
from classifier.output.views.check import NO_VALUES
from classifier.output.views.diff_samples import change_record, format_heading
from classifier.proof.witness import format_sample
from classifier.text import Lang, Text, pick, printable, say

_EFFECTS = {
    "reading": Text(
        "Files may be read differently.", "ファイルの読み取り方が変わることがあります。"
    ),
    "audit": Text(
        "This changes no class, but may change what audit accepts.",
        "分類は変わりませんが、audit が一致とみなす表記が変わることがあります。",
    ),
    "wording": Text(
        "This changes only wording, messages or charts.", "変わるのは表示やメッセージだけです。"
    ),
    "none": Text("This changes no class.", "この違いで分類は変わりません。"),
}


class ComparisonView:
    columns: Sequence[str] = ("alike", "differences")

    def __init__(self, old: RuleSet, new: RuleSet, lang: Lang) -> None:
        self.old, self.new, self.lang = old, new, lang

    def record(self, item: RuleComparison) -> dict[str, Any]:
        def example_record(example: ChangedSample) -> dict[str, Any]:
            found = change_record(example.change, self.lang)
            return {"sample": format_sample(example.sample)} | {
                k: found[k] for k in ("old", "new", "step")
            }

        differences = [
            {
                "statement": each.title,
                "file": each.at.file.name,
                "line": each.at.line,
                "removed": each.removed,
                "added": each.added,
                "example": each.example and example_record(each.example),
                "effect": each.effect,
            }
            for each in item.differences
        ]
        return {
            "alike": item.alike,
            "differences": differences,
            "examples": list(map(example_record, item.examples)),
            "unproved": item.unproved and say(why_unproved(item.unproved), self.lang),
        }

    def flat(self, item: RuleComparison) -> FlatRow:
        return FlatRow({}, [item.alike, "\n".join(self.text([item]))])

    def reasons(self, item: RuleComparison) -> Iterator[Sequence[str]]:
        for each in item.differences:
            sample = format_sample(each.example.sample) if each.example else ""
            yield sample, each.title, "\n".join(each.removed), "\n".join(each.added), str(each.at)

    def text(self, items: Iterable[RuleComparison]) -> Iterator[str]:
        yield from format_heading(self.old, self.new, self.lang)
        for item in items:
            for each in item.differences:
                lines = [f"{each.title}  ({each.at})"]
                lines += [f"  - {line}" for line in each.removed]
                lines += [f"  + {line}" for line in each.added]
                yield from map(printable, [*lines, *self._format_effect(each), ""])
            for example in item.examples:
                yield from map(printable, [*self._format_example(example), ""])
            yield say(self._summarize(item), self.lang)

    def _format_effect(self, difference: Difference) -> list[str]:
        if difference.example:
            return self._format_example(difference.example)
        return [f"  {say(_EFFECTS[difference.effect], self.lang)}"] if difference.effect else []

    def _format_example(self, example: ChangedSample) -> list[str]:
        sample = format_sample(example.sample) or say(NO_VALUES, self.lang)
        old, new = (class_of(each, self.lang) for each in example.change[:2])
        step = describe_change(example.change, self.lang) or "; ".join(
            f"{name}: {'—' if was is None else was} → {'—' if now is None else now}"
            for name, (was, now) in example.parts().items()
        )
        title = pick(self.lang, "for example", "例")
        return [f"  {title}: {sample}", f"    {old} → {new}", f"    {step}"]

    def _summarize(self, item: RuleComparison) -> Text:
        if item.alike:
            return Text("The two classify alike.", "2 つの規則の分類結果は同じです。")
        if item.unproved:
            why = why_unproved(item.unproved)
            return Text(
                f"No sample was found whose class changes, but that is unproved: {why}. "
                "Compare your own samples.",
                f"分類が変わる試料は見つかりませんでしたが、証明はできていません。{why.ja}。"
                "手元の試料で比較してください。",
            )
        return Text(
            "The two classify some samples differently.", "分類結果が変わる試料があります。"
        )
