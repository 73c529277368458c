"""Gathers a result's errors, warnings and notes, from its file, its cells and the rules' checks."""

from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from weakref import WeakKeyDictionary

from classifier.classification.result import Classification
from classifier.engine.closures import default_of
from classifier.engine.grounds import facts
from classifier.engine.values import RowFault
from classifier.explanation.from_log import origin_hints, water_level_doubts
from classifier.explanation.range_words import interval_words
from classifier.explanation.wording import Wording
from classifier.language.nodes import Check, Span
from classifier.numbers import show
from classifier.text import (
    Lang,
    Message,
    Text,
    both,
    clip,
    error,
    join_list,
    note,
    pick,
    say,
    warning,
)

LEVELS = {
    "error": Text("error", "エラー"),
    "warning": Text("warning", "警告"),
    "note": Text("note", "注記"),
}
_MAX_LINES, _MAX_FACTS = 20, 8
_OVERFLOW = error(
    "overflow",
    "A formula in the rules gives a number too large to hold. Check the values.",
    "規則の式の結果が大きすぎて扱えません。値を確認してください。",
)
# Wording a check is slow, and most outputs ask for a result's messages more than once.
_CHECK_MESSAGES: WeakKeyDictionary[Classification, list[Message]] = WeakKeyDictionary()


def messages_of(result: Classification) -> Sequence[Message]:
    evaluation, context = result.evaluation, result.context
    messages = context.messages.copy()
    if evaluation.fired_checks:
        if result not in _CHECK_MESSAGES:
            # One line of a shared file may fire for several standards, and is said once.
            by_line = {each.at: each for each in evaluation.fired_checks}
            _CHECK_MESSAGES[result] = [_of_check(result, each) for each in by_line.values()]
        messages += _CHECK_MESSAGES[result]
    if fault := evaluation.fault:
        messages.append(_of_fault(result, fault) if isinstance(fault, RowFault) else _OVERFLOW)
    elif evaluation.is_valid:
        if evaluation.remarked_rows:
            messages += _remarks(result)
        if context.limits:
            messages += _limits(result)
        if sample := context.sample:
            intake = result.compiled.intake
            if intake.has_met_unknown and (
                misspelt := intake.misspelt_headings(tuple(sample.values))
            ):
                messages += _misspellings(result, misspelt, sample.computed)
            if sample.log or "field_name" in context.texts:
                messages += origin_hints(result)
                messages += water_level_doubts(result)
        if result.compiled.rules.reported:
            messages += _estimates(result)
    return messages


def errors_of(result: Classification) -> list[Message]:
    return [message for message in messages_of(result) if message.level == "error"]


def format_messages(messages: Iterable[Message], lang: Lang) -> list[str]:
    return [f"{say(LEVELS[level], lang)}: {say(text, lang)}" for level, _, text in messages]


def _of_check(result: Classification, check: Check) -> Message:
    return Message(check.level, check.code, _filled(result, check.text, check.at))


def _remarks(result: Classification) -> Iterator[Message]:
    for row in result.evaluation.remarked_rows:
        if remark := row.remark:
            has_values = "{" in remark.text or "{" in say(remark.text, "ja")
            yield (
                remark._replace(text=_filled(result, remark.text, row.at)) if has_values else remark
            )


def _filled(result: Classification, template: str, at: Span) -> Text:
    return both(lambda lang: Wording(result.rule_values, lang).fill(say(template, lang), at))


def _limits(result: Classification) -> Iterator[Message]:
    values = result.rule_values
    for name, limit in values.limits.items():
        words, label = interval_words(limit.interval), result.rules.label(name)
        _, numbers = values.possible_for(name)
        if numbers and not numbers.interval.within(limit.interval):
            made = (
                Text(show(numbers.constant))
                if not numbers.terms
                else interval_words(numbers.interval)
            )
            yield warning(
                "limit_differs",
                f"{label} is given as {words}, but the other values make it {made}, which is used.",
                f"{label.ja}は {words.ja}とありますが、ほかの値からは {made.ja} になります。こちらを使いました。",
            )
        else:
            yield note(
                "given_as_limit",
                f"{label} is known only to be {words}. It decides what that is enough for.",
                f"{label.ja}は {words.ja}としか分からないため、それだけで決まる判定にのみ使いました。",
            )


def _misspellings(
    result: Classification, misspelt: Mapping[str, str], ours: Container[str]
) -> list[Message]:
    fields = result.rules.fields
    return [
        warning(
            "misspelt_heading",
            f"The column '{clip(heading)}' is not used. Did you mean '{name}'?",
            f"列「{clip(heading)}」は使われていません。「{fields[name].label.ja}」の誤りではありませんか。",
        )
        for name, heading in misspelt.items()
        if heading not in ours
        and name in fields
        and (default_of(fields[name]) is not None or name in result.needs())
    ]


def _estimates(result: Classification) -> list[Message]:
    rules = result.rules
    names = [k for k in result.reported() if k not in result.given and rules.details(k).estimate]
    en = f"Estimates, not measurements: {join_list(map(rules.label, names))}."
    ja = f"次の値は測定値ではなく推定値です: {join_list(map(rules.label, names)).ja}"
    return [note("estimate", en, ja)] if names else []


def _of_fault(result: Classification, fault: RowFault) -> Message:
    decision = fault.decision
    rows = fault.rows or decision.rows
    lines = ", ".join(str(row.at.line) for row in rows[:_MAX_LINES])
    if len(rows) > _MAX_LINES:
        lines += ", …"
    grounds = facts(result.rule_values, *(row.condition for row in rows[:_MAX_LINES]))
    if fault.rows:
        en = f"{len(rows)} rows of '{decision.name}' match (lines {lines})"
        ja = f"判定「{decision.name}」で {len(rows)} つの行（{lines} 行目）が当てはまります"
    else:
        en = f"no row of '{decision.name}' matches (lines {lines})"
        ja = f"判定「{decision.name}」のどの行（{lines} 行目）にも当てはまりません"

    def text(lang: Lang) -> str:
        because = say(
            join_list(Wording(result.rule_values, lang).because(grounds)[:_MAX_FACTS]), lang
        )
        return f"{decision.at}: " + pick(
            lang,
            f"{en}: {because}. Run 'soilclass rules check' on the rule file.",
            f"{ja}（{because}）。soilclass rules check で規則ファイルを確認してください。",
        )

    return Message("error", "overlap" if fault.rows else "gap", both(text))
