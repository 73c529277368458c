"""Shows results for `classify`, `properties` and `explain`."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Any

from classifier.cells import is_blank
from classifier.classification.result import Classification
from classifier.engine.program import Evaluation
from classifier.explanation import naming, notes
from classifier.explanation.messages import format_messages, messages_of
from classifier.explanation.naming import STATUSES, rules_line, shown_symbol
from classifier.explanation.notes import ExplanationLine
from classifier.explanation.trace import figure
from classifier.lab.curve import size_of
from classifier.language.nodes import NO_NUMBER
from classifier.language.ruleset import RuleSet
from classifier.numbers import show
from classifier.output.records.formats import to_json
from classifier.output.records.result_record import RecordEncoder, record
from classifier.output.records.view import FlatRow, table
from classifier.readers.earlier_results import CLASS_COLUMNS, STATUS_COLUMNS
from classifier.text import Lang, Message, Text, align_columns, clip, ja, pick, printable, say

PLACE_HEADINGS = Text("borehole", "地点名"), Text("id", "試料番号"), Text("depth m", "深さ m")
SYMBOL, NAME = Text("symbol", "分類記号"), Text("name", "分類名")
_NOTHING_FOLLOWS = Text(
    "Nothing follows from these values. Give densities, w, limits or sizes.",
    "この入力から求められる値はありません。密度、含水比、コンシステンシー、粒径などを入力してください。",
)
_NAME_LENGTH = 60
_FINEST_SIEVE = Decimal("0.063")
_FIXED = (*CLASS_COLUMNS, *STATUS_COLUMNS)


def place(result: Classification) -> list[str]:
    """Return the cells under PLACE_HEADINGS. A sample with no id goes by its place in the file."""
    depth = result.about("depth")
    name = result.about("id") or (result.source[0].place if result.source else "")
    return [
        clip(result.about("borehole") or "", _NAME_LENGTH),
        name if isinstance(name, Text) else clip(name, _NAME_LENGTH),
        "" if depth is None else show(depth),
    ]


def own_columns(result: Classification) -> Mapping[str, object]:
    """Return the user's columns. A sample that spanned many rows shows what they came to."""
    sample = result.context.sample
    if sample is None or not (sample.is_long or sample.readings):
        return sample.columns if sample else {}
    found = {
        name: value
        for name, value in result.values().items()
        if name not in result.rules.reported and sample.columns.get(name) in (None, "")
    }
    return {**sample.columns, **found}


def _later_columns(result: Classification, own: Mapping[str, object]) -> Mapping[str, object]:
    """Return the inputs that no column shows, so that the row reads back to the same values.

    A hydrometer has other sizes in each sample, so it gives only what the rules took from it.
    """
    context = result.context
    if context.sample is None or not (context.sample.unshown or context.origins):
        return {}
    unshown = dict(context.sample.unshown)
    later = {name: cell for name, cell in unshown.items() if not size_of(name)}
    of_curve = context.grading.values if context.grading and len(later) < len(unshown) else ()
    limits = {name: f"{each.sign}{each.number}" for name, each in context.limits.items()}
    sieves = {k: v for k, v in context.points.items() if (size_of(k) or 0) >= _FINEST_SIEVE}
    taken = {**limits, **sieves, **context.results, **result.given}
    later |= {name: taken[name] for name in (*context.origins, *of_curve) if name in taken}
    reported = result.rules.reported
    return {k: cell for k, cell in later.items() if is_blank(own.get(k)) and k not in reported}


class ResultsView:
    def __init__(self, rules: RuleSet, lang: Lang) -> None:
        self.rules, self.lang = rules, lang
        self.rule_sets = [rules]
        self._encoder = RecordEncoder(lang)
        self._shared_cells: dict[Evaluation, tuple[object, ...]] = {}
        classes = CLASS_COLUMNS if rules.result else ()
        levels = [
            f"level_{each.name}" if each.name in _FIXED else each.name for each in rules.levels
        ]
        self._reported_first = [name for name in rules.reported if name not in rules.reported_last]
        self.columns: Sequence[str] = [
            *classes,
            *levels,
            *self._reported_first,
            *STATUS_COLUMNS,
            *rules.reported_last,
        ]

    def record(self, item: Classification) -> dict[str, Any]:
        return record(item, self.lang)

    def record_as_json(self, item: Classification) -> str:
        return self._encoder.encode(item)

    def flat(self, item: Classification, more: Sequence[Message] = ()) -> FlatRow:
        evaluation, messages = item.evaluation, messages_of(item)
        own = own_columns(item)
        later = _later_columns(item, own)
        if not (messages or more) and (shared := self._shared_cells.get(evaluation)):
            return FlatRow(own, shared, False, later)
        messages = [*messages, *more]
        cells: list[object] = list(item.outcome or (None,) * 3) if self.rules.result else []
        cells += [level and level.symbol for level in item.levels().values()]
        found = {k: ja(v) if isinstance(v, str) else v for k, v in item.reported().items()}
        cells += map(found.get, self._reported_first)
        cells += item.status, " ".join(item.needs())
        cells.append(" | ".join(format_messages(messages, self.lang)))
        cells += map(found.get, self.rules.reported_last)
        # With nothing to report or to ask for, the cells follow from the chosen rows alone.
        is_plain = evaluation.is_shared and not (messages or self.rules.reported)
        if is_plain and all(row.kind != "unknown" for row in evaluation.path):
            self._shared_cells[evaluation] = tuple(cells)
        is_finding = item.status == "invalid" or any(each.level != "note" for each in messages)
        return FlatRow(own, cells, is_finding, later)

    def reasons(self, item: Classification) -> Iterator[Sequence[str]]:
        found = notes.explain(item, self.lang)
        name = naming.label(item) or say(place(item)[1], self.lang)
        yield from ([name, *line] for line in (*found.inputs, *found.steps))
        yield from ([name, "", note] for note in found.notes)

    def text(self, items: Iterable[Classification]) -> Iterator[str]:
        yield from self._body(items)
        yield f"\n{rules_line(self.rules, self.lang)}"

    def _body(self, items: Iterable[Classification]) -> Iterator[str]:
        if not self.rules.result:
            yield from _separate(self._values(item) for item in items)
            return
        lang = self.lang
        others = Text("English"), Text("status", "状態"), Text("needs", "必要な値")
        levels = (level.label for level in self.rules.levels)
        headings = [say(each, lang) for each in (*PLACE_HEADINGS, SYMBOL, NAME, *others, *levels)]
        yield table(headings, [self._row(item) for item in items], right=[2])

    def _row(self, item: Classification) -> list[str]:
        _, name, english = item.outcome or ("", "", "")
        remarked = naming.remarked_levels(item, self.lang)
        return [
            *(say(cell, self.lang) for cell in place(item)),
            shown_symbol(item),
            name,
            "" if self.lang == "ja" or english == name else english,
            "" if item.status == "classified" else say(STATUSES[item.status], self.lang),
            naming.format_needs_to_type(item, self.lang) if item.status == "partial" else "",
            *(remarked.get(level.name, "") for level in self.rules.levels),
        ]

    def _values(self, item: Classification) -> str:
        rules, lang = self.rules, self.lang
        rows = []
        for name, value in item.reported().items():
            details = rules.details(name)
            is_estimate = details.estimate and name not in item.given
            rows.append(
                [
                    say(rules.label(name), lang),
                    pick(lang, name, details.short or ""),
                    say(value, lang) if isinstance(value, str) else figure(rules, name, value),
                    details.unit,
                    pick(lang, "estimate", "推定値") if is_estimate else "",
                ]
            )
        for row in item.evaluation.chosen_rows:
            if row.outcome == NO_NUMBER and (name := row.decision) in rules.reported:
                called = pick(lang, name, rules.details(name).short or "")
                none = pick(lang, NO_NUMBER.name_en, NO_NUMBER.name)
                rows.append([say(rules.label(name), lang), called, none, "", ""])
        notes = format_messages(
            (m for m in messages_of(item) if m.level == "note" and m.code != "estimate"), lang
        )
        undecided = (row.decision for row in item.evaluation.chosen_rows if row.kind == "unknown")
        is_table_open = any(rules.decisions[name].gives_numbers for name in undecided)
        if is_table_open and (needs := naming.format_needs_to_type(item, lang)):
            notes.append(pick(lang, f"Needs: {needs}", f"必要な値: {needs}"))
        elif item.status == "partial":
            notes.append(say(_NOTHING_FOLLOWS, lang))
        lines = [f"  {line}" for line in (*align_columns(rows), *notes)]
        return "\n".join(map(printable, [naming.title(item, lang), *lines]))


class ExplanationsView(ResultsView):
    """This view explains each result, and by `why_not`, what stands between it and `symbol`."""

    def __init__(
        self,
        rules: RuleSet,
        lang: Lang,
        symbol: str | None,
        why_not: Callable[[Classification], list[ExplanationLine]],
    ) -> None:
        super().__init__(rules, lang)
        self.symbol, self.why_not = symbol, why_not
        self.columns = [*self.columns, "explanation"]

    def record_as_json(self, item: Classification) -> str:
        return to_json(self.record(item))

    def record(self, item: Classification) -> dict[str, Any]:
        found = super().record(item)
        if self.symbol:
            found["why_not"] = {"symbol": self.symbol, "conditions": conditions(self.why_not(item))}
        return found

    def flat(self, item: Classification, more: Sequence[Message] = ()) -> FlatRow:
        flat = super().flat(item, more)
        return flat._replace(result_cells=[*flat.result_cells, self._explain(item)])

    def _body(self, items: Iterable[Classification]) -> Iterator[str]:
        return _separate(map(self._explain, items))

    def _explain(self, item: Classification) -> str:
        text = notes.as_text(notes.explain(item, self.lang))
        if not self.symbol or item.status == "invalid":
            return text
        symbol, lines = clip(self.symbol), align_columns(self.why_not(item))
        if not lines:
            fits = pick(
                self.lang,
                f"Nothing stands against {symbol}; the rules write this class as {item.symbol}.",
                f"{symbol} と矛盾する条件はありません。この規則での表記は {item.symbol} です。",
            )
            return f"{text}\n\n  {fits}"
        heading = pick(self.lang, f"Why not {symbol}:", f"{symbol} にならない理由:")
        return "\n".join([text, "", f"  {heading}", *(f"    {printable(line)}" for line in lines)])


def conditions(lines: Iterable[ExplanationLine]) -> list[dict[str, str]]:
    return [
        {"step": line.label, "found": line.because, "needed": line.outcome, "rule": line.place}
        for line in lines
    ]


def _separate(blocks: Iterable[str]) -> Iterator[str]:
    for index, block in enumerate(blocks):
        yield f"\n{block}" if index else block
