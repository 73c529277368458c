"""Finds where `A if X else B` decides a class by B, although X is unknown, or is true and A is missing.

Each finding has a sample whose class the engine would have left open, had the formula stayed unknown.
"""

from collections.abc import Iterable, Iterator
from functools import partial

from classifier.check.findings import Finding
from classifier.check.gaps import Prover
from classifier.engine.closures import OnDemand, default_of
from classifier.engine.grounds import facts, needs, used_alternative
from classifier.engine.paths import class_in_view
from classifier.engine.values import Given, RowFault, Values
from classifier.language import nodes as n
from classifier.language.printer import print_expression
from classifier.language.ruleset import RuleSet
from classifier.proof.budget import GaveUp
from classifier.proof.formula import Formula, all_of, any_of, negation
from classifier.text import Text, clip

_MAX_ROWS_TRIED = 40


def fallbacks(prover: Prover, names: Iterable[str]) -> Iterator[Finding]:
    """Yield at most one finding for each of these `let` and `derive` names."""
    for name in names:
        formula = prover.classifier.rules.formula(name)
        if isinstance(formula, n.First):
            guards = range(len(formula.alternatives) - 1)
            found = (_Fallback(prover, name, formula, index).finding() for index in guards)
            try:
                if finding := next(filter(None, found), None):
                    yield finding
            except (GaveUp, RecursionError):
                continue


class _Fallback:
    """A fallback is the alternatives of a formula that come after one guard."""

    def __init__(self, prover: Prover, name: str, formula: n.First, index: int) -> None:
        self._prover, self._rules = prover, prover.classifier.rules
        self._name, self._formula = name, formula
        self._earlier = formula.alternatives[:index]
        self._value, self._guard = formula.alternatives[index]
        self._guesses = [
            each for each in formula.alternatives[index + 1 :] if not _is_test_result(each.value)
        ]

    def finding(self) -> Finding | None:
        if self._guard is None or not (rows := self._dependent_rows()):
            return None
        prover, search = self._prover, self._prover.search_for_remark()
        for truth, goals in self._ways_to_fall(self._guard).items():
            confirm = partial(self._confirm, truth)
            for row in () if search.is_impossible(goals) else rows[:_MAX_ROWS_TRIED]:
                taken = [prover.encoding.chosen[row], prover.demand.asked[row.decision]]
                if isinstance(found := search.find([*goals, *taken], confirm), Finding):
                    return found
        return None

    def _dependent_rows(self) -> list[n.Row]:
        rules = self._rules
        return [
            row
            for decision in rules.decisions.values()
            if self._name in rules.reach([decision.name])
            for row in decision.rows
            if self._name in rules.reach(rules.mentions([row.condition]))
        ]

    def _ways_to_fall(self, guard: n.Expression) -> dict[bool | None, list[Formula]]:
        """Return the goals for a guard that is true, and for one that is unknown."""
        encoding, rules = self._prover.encoding, self._rules

        def offers(options: Iterable[n.Alternative]) -> Formula:
            return any_of(*(all_of(encoding.holds(g), encoding.is_known(v)) for v, g in options))

        tested = [name for name in rules.reach(rules.mentions([guard])) if name in rules.fields]
        untested = any_of(*(negation(encoding.is_known(n.Name(guard.at, name))) for name in tested))
        falls = [offers(self._guesses), negation(offers(self._earlier))]
        return {
            True: [encoding.holds(guard), negation(encoding.is_known(self._value)), *falls],
            None: [negation(encoding.is_known(guard)), *falls, untested],
        }

    def _confirm(self, truth: bool | None, sample: Given) -> Finding | None:
        guard, classifier = self._guard, self._prover.classifier
        result = classifier.classify(sample)
        values = result.rule_values
        if guard is None or result.status == "invalid" or values.of(guard) is not truth:
            return None
        cause = self._cause(values, guard)
        if not cause or used_alternative(values, self._formula) not in self._guesses:
            return None
        cautious = classifier.program.compiler.start(result.given)
        field = self._rules.definitions[self._name]
        cautious[self._name] = (
            default_of(field) if isinstance(field, n.Measure | n.Choice) else None
        )
        # Bounds look behind a name that has no value, so its formula must have none either.
        usual = cautious.closures
        cautious.closures = OnDemand(
            lambda node: _no_value if node is self._formula else usual[node]
        )
        for view in _classes(self._rules):
            symbol = _certain_symbol(values, view)
            if symbol is not None and _certain_symbol(cautious, view) != symbol:
                return Finding("fallback", guard.at, _text(self._name, cause, symbol), (), sample)
        return None

    def _cause(self, values: Values, guard: n.Expression) -> Text | None:
        """Say why the sample passes this alternative by, or return None if no missing test is why."""
        condition, value = (clip(print_expression(each)) for each in (guard, self._value))
        if values.of(guard):
            return Text(
                f"'{condition}' is true and '{value}' has no value",
                f"「{condition}」が成り立つのに「{value}」が求まらないとき",
            )
        lacking = needs(values, self._rules.mentions(facts(values, guard)), even_np=False)
        text = Text(
            f"without {', '.join(lacking)}, '{condition}' is unknown",
            f"{'、'.join(lacking)} がないと「{condition}」は不明ですが",
        )
        return text if lacking else None


def _no_value(_: Values) -> None:
    return None


def _is_test_result(value: n.Expression) -> bool:
    """Return True for `given x`. To fall back on what the laboratory gave is no guess."""
    return isinstance(value, n.Name) and value.given


def _classes(rules: RuleSet) -> Iterator[n.DecisionView]:
    if rules.result:
        yield n.DecisionView(rules.result.decision, unrefined=False)
    yield from (level.view for level in rules.levels)
    for name in rules.reported:
        if name in rules.decisions:
            yield n.DecisionView(n.Name(rules.header.at, name), unrefined=False)


def _certain_symbol(values: Values, view: n.DecisionView) -> str | None:
    try:
        outcome, is_partial = class_in_view(values, view)
    except (RowFault, ArithmeticError):
        return None
    return outcome.symbol if outcome and not is_partial else None


def _text(name: str, cause: Text, symbol: str) -> Text:
    return Text(
        f"{cause}, yet '{name}' takes what follows 'else', and the sample below is classed {symbol}. "
        "To leave it unknown, write 'A if X otherwise B'.",
        f"{cause.ja}、「{name}」は else の後の値になり、"
        f"下の試料が {symbol} に決まります。不明のままにするには「A if X otherwise B」と書いてください。",
    )
