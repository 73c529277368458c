"""Words each step of an evaluation, for the record's `trace` and for `explain`."""

from decimal import Decimal
from typing import NamedTuple
from weakref import WeakKeyDictionary

from classifier.classification.compiled import is_own_cell
from classifier.classification.result import Classification
from classifier.engine.grounds import Fact, facts, used_alternative
from classifier.engine.paths import every_path, spell
from classifier.engine.program import Evaluation
from classifier.engine.values import Values
from classifier.explanation.trace_template import (
    Blanked,
    TraceTemplate,
    make_template,
    split_at_blanks,
)
from classifier.explanation.wording import Wording
from classifier.language import nodes as n
from classifier.language.ruleset import RuleSet
from classifier.numbers import show, to_figures, to_places, trim_zeros
from classifier.text import Lang, pick, say


class Step(NamedTuple):
    """A step is one decision: what it gave and why, and where its rule stands."""

    decision: str
    outcome: str | None
    because: tuple[str, ...]
    source: str
    file: str
    line: int


class SharedTrace(NamedTuple):
    """A shared trace has the steps of all samples on one branch, with blanks for their numbers."""

    steps: list[Step]
    with_blanks: dict[int, list[Blanked]]
    """The reasons that have blanks are kept by the index of their step."""
    unshared: dict[int, list[Fact]]
    """The steps at these indexes have their facts worded anew for each sample."""
    template: TraceTemplate


# An entry goes when its rule set is dropped. Threads that make one at once make the same.
_SHARED_TRACES: WeakKeyDictionary[Evaluation, dict[Lang, SharedTrace]] = WeakKeyDictionary()


def steps(result: Classification, lang: Lang) -> list[Step]:
    evaluation, shared = result.evaluation, shared_trace(result, lang)
    numbers = shared.template.numbers(result.rule_values) if shared else None
    if shared is None or numbers is None:
        if evaluation.is_shared and evaluation.chosen_rows:
            _SHARED_TRACES.setdefault(evaluation, {})
        found = [row_step(result, row, lang) for row in evaluation.chosen_rows]
        return found + formula_steps(result, lang)
    found = shared.steps.copy()
    for index, texts in shared.with_blanks.items():
        decision, outcome, _, source, file, line = found[index]
        because = tuple([text.fill(numbers) for text in texts])
        found[index] = Step(decision, outcome, because, source, file, line)
    for index, grounds in shared.unshared.items():
        because = tuple(Wording(result.rule_values, lang).because(grounds))
        found[index] = found[index]._replace(because=because)
    return found + formula_steps(result, lang)


def formula_steps(result: Classification, lang: Lang) -> list[Step]:
    return [step for name in result.reported() if (step := formula_step(result, name, lang))]


def shared_trace(result: Classification, lang: Lang) -> SharedTrace | None:
    """Return None until a branch has been worded before, since many are taken only once."""
    traces = _SHARED_TRACES.get(result.evaluation)
    if traces is None:
        return None
    if lang not in traces:
        traces[lang] = _make_shared_trace(result, lang)
    return traces[lang]


def _make_shared_trace(result: Classification, lang: Lang) -> SharedTrace:
    rows = result.evaluation.chosen_rows
    shared = SharedTrace([], {}, {}, make_template(result.rule_values, rows, lang))
    for index, (row, texts) in enumerate(zip(rows, shared.template.because, strict=True)):
        shared.steps.append(_step(result, row, tuple(texts or ()), lang))
        blanked = [split_at_blanks(text) for text in texts or ()]
        if texts is None:
            shared.unshared[index] = Wording(result.rule_values, lang).row_facts(row)
        elif any(text.blanks for text in blanked):
            shared.with_blanks[index] = blanked
    return shared


def row_step(result: Classification, row: n.Row, lang: Lang) -> Step:
    wording = Wording(result.rule_values, lang)
    return _step(result, row, tuple(wording.because(wording.row_facts(row))), lang)


def _step(result: Classification, row: n.Row, because: tuple[str, ...], lang: Lang) -> Step:
    outcome = spell_outcome(result, row)
    text = outcome and f"{outcome.symbol} {pick(lang, outcome.name_en, outcome.name)}".strip()
    source = say(result.rules.decisions[row.decision].source, lang)
    return Step(row.decision, text, because, source, row.at.file.name, row.at.line)


def spell_outcome(result: Classification, row: n.Row) -> n.Outcome | None:
    """Return a row's symbol and names, with the decisions that it inserts filled in."""
    if row.number is not None:
        return n.Outcome(quantity(result.rules, row.decision, row.number), "", "")
    if row.outcome == n.NO_NUMBER:
        return n.NO_NUMBER._replace(symbol="")
    if not row.parts:
        return row.outcome
    # A part that the evaluation never asked for, as under an unrefined level, stays open.
    chosen = {each.decision: each for each in result.evaluation.chosen_rows}
    paths = every_path(result.rules, row.decision, lambda d: [chosen.get(d.name, d.unknown)])
    return spell(result.rules, next(paths)).outcome


def formula_step(result: Classification, name: str, lang: Lang) -> Step | None:
    """Return the step that computed a value, or None if the value was given or is unknown."""
    values, rules = result.rule_values, result.rules
    formula = rules.formula(name)
    used = used_alternative(values, formula)
    if not used or is_own_cell(used.value, name):
        return None
    wording = Wording(values, lang)
    shown = _without_clamp(values, used.value)
    because = [" = ".join(dict.fromkeys([wording.with_labels(shown), wording.with_numbers(shown)]))]
    if isinstance(shown, n.Number | n.NotPlastic) and used.guard:
        because = []  # the guard is the whole reason for a fixed value
    if len(n.alternatives(formula)) > 1:
        because += wording.because(facts(values, used.guard))
    at, source = used.value.at, say(rules.details(name).source or "", lang)
    return Step(
        name, quantity(rules, name, values[name]), tuple(because), source, at.file.name, at.line
    )


def _without_clamp(values: Values, node: n.Expression) -> n.Expression:
    """Return `x` for `max(x, 0)` or `min(x, 100)`, if the constant played no part."""
    if isinstance(node, n.Call) and node.function in ("min", "max"):
        first, *limits = node.arguments
        is_clamp = all(isinstance(each, n.Number) for each in limits)
        if is_clamp and values.of(first) == values.of(node):
            return first
    return node


def figure(rules: RuleSet, name: str, value: Decimal) -> str:
    """Format a value to the decimals or figures that its rule file states."""
    details = rules.details(name)
    if details.decimals is not None and value.adjusted() < 16:
        return f"{to_places(value, details.decimals):f}"
    if details.figures:
        rounded = to_figures(value, details.figures)
        padded = to_places(rounded, details.figures - 1 - rounded.adjusted()) if value else value
        return f"{padded:e}" if value and not -4 < value.adjusted() < 16 else f"{padded:f}"
    is_as_written = name in rules.fields or name in rules.decisions
    return show(value if is_as_written else trim_zeros(value))


def quantity(rules: RuleSet, name: str, value: Decimal | str) -> str:
    if not isinstance(value, Decimal):
        return value
    return f"{figure(rules, name, value)} {rules.details(name).unit}".strip()
