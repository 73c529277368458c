"""Explains a result for `explain`, one line a step, like a colleague's pencil notes."""

from collections.abc import Collection, Iterable
from typing import NamedTuple

from classifier.classification.classifier import LOGGED_FIELDS
from classifier.classification.result import Classification
from classifier.engine.grounds import Fact, facts_behind_word, names_behind
from classifier.engine.near_boundaries import near_boundaries
from classifier.explanation.from_log import log_lines
from classifier.explanation.messages import format_messages, messages_of
from classifier.explanation.naming import format_needs, title
from classifier.explanation.trace import formula_step, quantity, spell_outcome
from classifier.explanation.wording import Wording, choice_word, is_plain_word, short, symbol_words
from classifier.lab.curve import size_of
from classifier.language import nodes as n
from classifier.numbers import show
from classifier.text import Lang, align_columns, join_list, pick, printable, say

_MAX_CANDIDATES = 16


class ExplanationLine(NamedTuple):
    label: str
    because: str
    outcome: str
    place: str


class Explanation(NamedTuple):
    title: str
    inputs: list[ExplanationLine]
    steps: list[ExplanationLine]
    notes: list[str]


def explain(result: Classification, lang: Lang) -> Explanation:
    if not (result.evaluation.is_valid or result.evaluation.chosen_rows):
        return Explanation(title(result, lang), [], [], _notes(result, lang))
    decisions, formulas = _decisions(result, lang), _formulas(result, result.reported(), lang)
    rules = result.rules
    gives_numbers = any(each.gives_numbers for each in rules.decisions.values())
    steps = decisions + formulas if rules.result or gives_numbers else formulas + decisions
    return Explanation(title(result, lang), _inputs(result, lang), steps, _notes(result, lang))


def reasons(result: Classification, lang: Lang) -> Explanation:
    """Explain a result for a client, leaving out the values that decided nothing."""
    whole = explain(result, lang)
    if is_plain_word(result.symbol or ""):
        whole = whole._replace(title=title(result, lang, with_symbol=False))
    if not whole.inputs:
        return whole
    return whole._replace(inputs=_inputs(result, lang, _decisive_names(result)))


def _decisive_names(result: Classification) -> set[str]:
    """Return the names that the chosen rows and the reported values were computed from."""
    values, rules = result.rule_values, result.rules
    wording = Wording(values, "en")
    found = (fact for row in result.evaluation.chosen_rows for fact in wording.row_facts(row))
    # A decision that a fact tests has a chosen row of its own.
    names = [
        name
        for name in rules.mentions(found)
        if not isinstance(rules.definitions[name], n.Decision | n.ClassSymbol)
    ]
    return names_behind(values, [*names, *result.reported()])


def as_text(explanation: Explanation) -> str:
    blocks = [
        align_columns(explanation.inputs),
        align_columns(explanation.steps),
        explanation.notes,
    ]
    indented = ["\n".join(f"  {printable(line)}" for line in block) for block in blocks if block]
    return "\n\n".join([printable(explanation.title), *indented])


def _inputs(
    result: Classification, lang: Lang, only: Collection[str] | None = None
) -> list[ExplanationLine]:
    """Explain the values that no cell gave: those reduced, read from a curve, or derived."""
    rules, grading, values = result.rules, result.context.grading, result.values()
    roots = [*(row.decision for row in result.evaluation.chosen_rows), *result.reported()]
    if grading:  # all that a curve gives, but for what only other standards ask for
        roots += [name for name in rules.derives if not rules.details(name).ask]
    used = names_behind(result.rule_values, roots) if only is None else only
    origins = {
        k: v for k, v in (grading.origins if grading else {}).items() if k in used or not size_of(k)
    }
    lines = [
        ExplanationLine(
            short(rules, name, lang) if name in rules.fields else _point(result, name, lang),
            say(origin, lang),
            quantity(rules, name, values[name]) if name in rules.fields else f"{values[name]} %",
            "",
        )
        for name, origin in {**result.context.origins, **origins}.items()
        if name in values and name not in LOGGED_FIELDS and (only is None or name in only)
    ]
    logged = log_lines(result, lang)
    lines += [ExplanationLine(*line) for name, line in logged if only is None or name in only]
    names = [name for name in rules.derives if name in used and name not in rules.reported]
    choices = [name for name in names if isinstance(rules.definitions[name], n.Choice)]
    numbers = [name for name in names if name in values and name not in choices]
    return lines + _formulas(result, numbers, lang) + _derived_words(result, choices, lang)


def _derived_words(result: Classification, names: list[str], lang: Lang) -> list[ExplanationLine]:
    """Explain each derived choice, even if no word followed, since that is why one is assumed."""
    rules, values, lines = result.rules, result.rule_values, []
    for name in names:
        derive = rules.derives[name]
        word = values.of(derive.value)
        because = Wording(values, lang).because(facts_behind_word(values, name))
        is_as_given = word is not None and word == result.given.get(rules.field_behind(name))
        if not is_as_given and (word or because):
            outcome = choice_word(rules, name, word, lang) if word else "—"
            label, text = say(rules.label(name), lang), say(join_list(because), lang)
            lines.append(ExplanationLine(label, text, outcome, str(derive.at)))
    return lines


def _point(result: Classification, name: str, lang: Lang) -> str:
    curve = result.rules.curve
    return say(curve.point_label(f"{size_of(name):f}"), lang) if curve and size_of(name) else name


def _formulas(result: Classification, names: Iterable[str], lang: Lang) -> list[ExplanationLine]:
    rules, lines = result.rules, []
    for name in names:
        if step := formula_step(result, name, lang):
            mark = pick(lang, " (estimate)", "（推定）") if rules.details(name).estimate else ""
            label, because = say(rules.label(name), lang), say(join_list(step.because), lang)
            place = f"{step.file}:{step.line}  {step.source}".strip()
            lines.append(ExplanationLine(label, because, f"{step.outcome}{mark}", place))
    return lines


def _decisions(result: Classification, lang: Lang) -> list[ExplanationLine]:
    """Explain the chosen rows, leaving out repeated facts and steps that only pass a class on."""
    values, rules = result.rule_values, result.rules
    wording = Wording(values, lang)
    mentioned: set[str] = set()

    def is_news(fact: Fact, row: n.Row) -> bool:
        if isinstance(fact, n.Compare) or rules.decisions[row.decision].gives_numbers:
            return True
        if isinstance(rules.definitions[fact.subject.name], n.ClassSymbol) and row.parts:
            return False
        text = wording.fact(fact)
        is_new = text not in mentioned and fact.subject.name not in rules.decisions
        mentioned.add(text)
        return is_new

    lines = []
    for row in result.evaluation.chosen_rows:
        because = wording.because([each for each in wording.row_facts(row) if is_news(each, row)])
        if row.kind == "unknown":
            because = [text for text in because if text not in mentioned]
            mentioned.update(because)
        if because:
            outcome = _outcome(result, row, lang)
            nothing = pick(lang, "undecided", "未確定") if row.kind == "unknown" else "—"
            name = say(rules.label(row.decision), lang)
            source = "" if rules.result else say(rules.decisions[row.decision].source, lang)
            place = f"{row.at}  {source}".strip()
            lines.append(
                ExplanationLine(name, say(join_list(because), lang), outcome or nothing, place)
            )
    return lines


def _outcome(result: Classification, row: n.Row, lang: Lang) -> str:
    """Word a row's outcome. In Japanese, one that has only an English name goes by its symbol."""
    outcome = spell_outcome(result, row)
    if outcome is None:
        return ""
    name = pick(lang, outcome.name_en, outcome.name)
    if lang == "ja" and name.isascii() and outcome.symbol[:1].isupper():
        return outcome.symbol
    return name if name and is_plain_word(outcome.symbol) else f"{outcome.symbol} {name}".strip()


def _class_words(result: Classification, symbol: str, lang: Lang) -> str:
    rules = result.rules
    return symbol_words(rules, rules.result.decision.name, symbol, lang) if rules.result else symbol


def _notes(result: Classification, lang: Lang) -> list[str]:
    rules = result.rules
    notes = format_messages((each for each in messages_of(result) if each.code != "estimate"), lang)
    for name in result.reported():
        if (estimate := rules.details(name).estimate) and name not in result.given:
            notes.append(f"{say(rules.label(name), lang)}: {say(estimate, lang)}")
    if (rules.result or result.status == "partial") and (needs := format_needs(result, lang)):
        if result.status == "partial":
            notes.append(pick(lang, f"Needs: {needs}", f"必要な値: {needs}"))
        else:
            notes.append(pick(lang, f"Would be refined by: {needs}", f"細区分に使える値: {needs}"))
    if candidates := result.candidates():
        more = len(candidates) - _MAX_CANDIDATES
        rest = pick(lang, f" and {more} more", f" ほか {more} 件") if more > 0 else ""
        symbols = say(
            join_list(_class_words(result, each, lang) for each in candidates[:_MAX_CANDIDATES]),
            lang,
        )
        notes.append(pick(lang, "Still possible: ", "候補: ") + symbols + rest)
    if result.outcome:
        for name, change, symbol in near_boundaries(
            result.compiled.program, result.rule_values, result.evaluation
        ):
            what, by = short(rules, name, lang), show(change.copy_abs())
            space = " " if what.isascii() else ""
            en, ja = ("higher", "大きければ") if change > 0 else ("lower", "小さければ")
            notes.append(
                pick(
                    lang,
                    f"Near a boundary: {symbol} if {what} were {by} {en}",
                    f"境界に近い: {what}{space}があと {by} {ja} {_class_words(result, symbol, lang)}",
                )
            )
    return notes
