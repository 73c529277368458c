"""Renders the steps of an evaluation."""

from decimal import Decimal
from typing import NamedTuple

from classifier.classification.result import Classification
from classifier.engine.grounds import alternative, facts
from classifier.engine.paths import spell, taken
from classifier.engine.values import RowFault, Values
from classifier.engine.wording import Wording
from classifier.language import nodes as n
from classifier.language.ruleset import RuleSet
from classifier.numbers import show, to_figures, to_places, trimmed
from classifier.text import Lang, pick, say


class Step(NamedTuple):
    """One decision: what it gave and why, and where the rule stands."""

    decision: str
    outcome: str | None
    because: tuple[str, ...]
    source: str
    file: str
    line: int


def steps(result: Classification, lang: Lang) -> list[Step]:
    if result.evaluation is None:
        return []
    formulas = (formula_step(result, name, lang) for name in result.reported())
    return [*(row_step(result, row, lang) for row in result.rows()), *filter(None, formulas)]


def row_step(result: Classification, row: n.Row, lang: Lang) -> Step:
    assert result.evaluation
    values = result.evaluation.values
    wording = Wording(values, lang)
    return Step(
        row.decision,
        row_outcome(values, row, lang),
        tuple(wording.because(wording.row_facts(row))),
        say(values.rules.decisions[row.decision].source, lang),
        row.at.file.name,
        row.at.line,
    )


def row_outcome(values: Values, row: n.Row, lang: Lang) -> str | None:
    outcome = row.outcome
    if row.parts:
        try:
            outcome = spell(values.rules, taken(values, row.decision)).outcome
        except (RowFault, ArithmeticError):
            return None
    if outcome is None:
        return None
    return f"{outcome.symbol} {pick(lang, outcome.name_en, outcome.name)}".strip()


def formula_step(result: Classification, name: str, lang: Lang) -> Step | None:
    """How a value was worked out; None if it was given, or is unknown."""
    assert result.evaluation
    values, rules = result.evaluation.values, result.rules
    formula = rules.formula(name)
    used = formula and alternative(values, formula)
    if not used or (
        isinstance(used.value, n.Name) and used.value.given and used.value.name == name
    ):
        return None
    wording = Wording(values, lang)
    shown = _unclamped(values, used.value)
    because = [" = ".join(dict.fromkeys([wording.labelled(shown), wording.numbered(shown)]))]
    because = because * (not isinstance(shown, n.Number | n.NotPlastic) or not used.guard)
    if isinstance(formula, n.First) and len(formula.alternatives) > 1:
        because += wording.because(facts(values, used.guard))
    at, source = used.value.at, say(rules.details(name).source or "", lang)
    return Step(
        name, quantity(rules, name, values[name]), tuple(because), source, at.file.name, at.line
    )


def _unclamped(values: Values, node: n.Expression) -> n.Expression:
    """`max(x, 0)` reads better as `x` where the 0 played no part."""
    if isinstance(node, n.Call) and node.function in ("min", "max"):
        first, *limits = node.arguments
        if all(isinstance(each, n.Number) for each in limits) and values.of(first) == values.of(
            node
        ):
            return first
    return node


def figure(rules: RuleSet, name: str, value: Decimal) -> str:
    """A value to the digits that its rule file finds sensible."""
    details = rules.details(name)
    if details.decimals is not None and value.adjusted() < 16:
        return f"{to_places(value, details.decimals):f}"
    if details.figures:
        rounded = to_figures(value, details.figures)
        padded = to_places(rounded, details.figures - 1 - rounded.adjusted()) if value else value
        return f"{padded:e}" if value and not -4 < value.adjusted() < 16 else f"{padded:f}"
    return show(value if name in rules.fields else trimmed(value))


def quantity(rules: RuleSet, name: str, value: Decimal | str) -> str:
    if not isinstance(value, Decimal):
        return value
    return f"{figure(rules, name, value)} {rules.details(name).unit}".strip()
