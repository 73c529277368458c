"""An explanation that reads like a colleague's pencil notes: one line a step."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from classifier.classification.result import Classification
from classifier.classification.trace import formula_step, quantity, row_outcome
from classifier.engine.grounds import Fact, drawn_on
from classifier.engine.scatter import flips
from classifier.engine.wording import Wording, short
from classifier.lab.curve import size_of
from classifier.language import nodes as n
from classifier.numbers import show
from classifier.text import Lang, Text, listed, pick, printable, say, width

LEVELS = {
    "error": Text("error", "エラー"),
    "warning": Text("warning", "警告"),
    "note": Text("note", "注記"),
}
STATUSES = {
    "classified": Text("classified", "分類済み"),
    "partial": Text("partial", "試験不足"),
    "invalid": Text("invalid", "データ不備"),
}
_MAX_CANDIDATES = 16
_MAX_PADDED = 80


class Line(NamedTuple):
    label: str
    because: str
    outcome: str
    place: str


class Explanation(NamedTuple):
    title: str
    inputs: list[Line]
    steps: list[Line]
    notes: list[str]


def explain(result: Classification, lang: Lang) -> Explanation:
    if not (result.decided.valid or result.decided.rows):
        return Explanation(title(result, lang), [], [], _notes(result, lang))
    decisions, formulas = _decisions(result, lang), _formulas(result, result.reported(), lang)
    steps = decisions + formulas if result.rules.result else formulas + decisions
    return Explanation(title(result, lang), _inputs(result, lang), steps, _notes(result, lang))


def as_text(explanation: Explanation) -> str:
    blocks = [aligned(explanation.inputs), aligned(explanation.steps), explanation.notes]
    indented = ["\n".join(f"  {printable(line)}" for line in block) for block in blocks if block]
    return "\n\n".join([printable(explanation.title), *indented])


def aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    """Columns that line up in Japanese. One long cell does not widen the rest."""
    widths = [
        max((w for cell in column if (w := width(cell)) <= _MAX_PADDED), default=0)
        for column in zip(*rows, strict=True)
    ]
    return [
        "  ".join(c + " " * (w - width(c)) for c, w in zip(row, widths, strict=True)).rstrip()
        for row in rows
    ]


def label(result: Classification) -> str:
    """The sample, as people know it."""
    depth = result.about("depth")
    borehole, name = result.about("borehole"), result.about("id")
    parts = None if name and borehole and borehole in name else borehole, name
    return "  ".join(filter(None, [*parts, None if depth is None else f"{show(depth)} m"]))


def title(result: Classification, lang: Lang) -> str:
    status = "" if result.status == "classified" else f"[{say(STATUSES[result.status], lang)}]"
    parts = label(result), result.shown_symbol(), result.name(lang), status
    return "  ".join(filter(None, parts)) or say(result.rules.header.title, lang)


def _inputs(result: Classification, lang: Lang) -> list[Line]:
    """The values that were not given as they stand: reduced, read from a curve, or derived."""
    rules, grading, values = result.rules, result.extras.grading, result.values()
    roots = [*(row.decision for row in result.decided.rows), *result.reported()]
    if grading:  # all that a curve gives, but for what only other standards ask for
        roots += [name for name in rules.derives if not rules.details(name).ask]
    used = drawn_on(result.worked, roots)
    origins = {
        k: v for k, v in (grading.origins if grading else {}).items() if k in used or not size_of(k)
    }
    lines = [
        Line(
            short(rules, name, lang) if name in rules.fields else _point(result, name, lang),
            say(origin, lang),
            quantity(rules, name, values[name]) if name in rules.fields else f"{values[name]} %",
            "",
        )
        for name, origin in {**result.extras.origins, **origins}.items()
        if name in values
    ]
    names = [name for name in rules.derives if name in used and name not in rules.reported]
    return lines + _formulas(result, [name for name in names if name in values], lang)


def _point(result: Classification, name: str, lang: Lang) -> str:
    curve = result.rules.curve
    return say(curve.point_label(f"{size_of(name):f}"), lang) if curve and size_of(name) else name


def _formulas(result: Classification, names: Iterable[str], lang: Lang) -> list[Line]:
    rules, lines = result.rules, []
    for name in names:
        if step := formula_step(result, name, lang):
            mark = pick(lang, " (estimate)", "（推定）") if rules.details(name).estimate else ""
            lines.append(
                Line(
                    say(rules.label(name), lang),
                    say(listed(step.because), lang),
                    f"{step.outcome}{mark}",
                    f"{step.file}:{step.line}  {step.source}".strip(),
                )
            )
    return lines


def _decisions(result: Classification, lang: Lang) -> list[Line]:
    """Leaves out what an earlier line said, and the steps that only pass a class on."""
    values, rules = result.worked, result.rules
    wording = Wording(values, lang)
    said: set[str] = set()

    def is_news(fact: Fact) -> bool:
        if isinstance(fact, n.Compare):
            return True
        text = wording.fact(fact)
        is_new = text not in said and fact.subject.name not in rules.decisions
        said.add(text)
        return is_new

    lines = []
    for row in result.decided.rows:
        because = wording.because(list(filter(is_news, wording.row_facts(row))))
        if row.kind == "unknown":
            because = [text for text in because if text not in said]
            said.update(because)
        if because:
            outcome = row_outcome(result, row, lang)
            nothing = pick(lang, "undecided", "未確定") if row.kind == "unknown" else "—"
            name = say(rules.label(row.decision), lang)
            source = "" if rules.result else say(rules.decisions[row.decision].source, lang)
            place = f"{row.at}  {source}".strip()
            lines.append(Line(name, say(listed(because), lang), outcome or nothing, place))
    return lines


def _notes(result: Classification, lang: Lang) -> list[str]:
    rules = result.rules
    notes = [
        f"{say(LEVELS[level], lang)}: {say(text, lang)}"
        for level, code, text in result.messages()
        if code != "estimate"
    ]
    for name in result.reported():
        if (estimate := rules.details(name).estimate) and name not in result.given:
            notes.append(f"{say(rules.label(name), lang)}: {say(estimate, lang)}")
    if (rules.result or result.status == "partial") and (needs := needed(result, lang)):
        if result.status == "partial":
            notes.append(pick(lang, f"Needs: {needs}", f"必要な値: {needs}"))
        else:
            notes.append(pick(lang, f"Would be refined by: {needs}", f"細区分に使える値: {needs}"))
    if candidates := result.candidates():
        more = len(candidates) - _MAX_CANDIDATES
        rest = pick(lang, f" and {more} more", f" ほか {more} 件") if more > 0 else ""
        symbols = say(listed(candidates[:_MAX_CANDIDATES]), lang)
        notes.append(pick(lang, "Still possible: ", "候補: ") + symbols + rest)
    if result.outcome:
        for name, change, symbol in flips(result.classifier.program, result.worked, result.decided):
            what, by = short(rules, name, lang), show(change.copy_abs())
            en, ja = ("higher", "大きければ") if change > 0 else ("lower", "小さければ")
            notes.append(
                pick(
                    lang,
                    f"Near a boundary: {symbol} if {what} were {by} {en}",
                    f"境界に近い: {what}{' ' * what.isascii()}があと {by} {ja} {symbol}",
                )
            )
    return notes


def needed(result: Classification, lang: Lang) -> str:
    return say(listed(Text(name, result.rules.label(name).ja) for name in result.needs()), lang)
