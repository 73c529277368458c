"""Looks for a valid sample, in round numbers, that meets some goals and that the engine confirms.

A search ends in one of three ways: a confirmed sample, a proof that there is none, or `Unproved`,
which says why there is neither.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from math import floor
from typing import Literal, NamedTuple, TypeVar

from classifier.engine.program import Evaluation, Program
from classifier.engine.values import Given
from classifier.language import nodes as n
from classifier.language.ruleset import RuleSet
from classifier.numbers import NP, ROUNDED, to_figures, trim_zeros
from classifier.proof import curve
from classifier.proof import formula as f
from classifier.proof.budget import Budget, GaveUp
from classifier.proof.encoding import Encoding, has, with_definitions
from classifier.proof.formula import Formula, any_of
from classifier.proof.simplex import round_solution
from classifier.proof.solver import Model, solve

_FIGURES = 20
_MAX_ROUNDS = 12
_MAX_TURNS = 3
_PREFERENCE_STEPS = 100_000
_Confirmed = TypeVar("_Confirmed")


class Unproved(NamedTuple):
    cause: Literal["size", "formula", "curve", "digits", "reading"]
    names: tuple[str, ...] = ()
    """The names are those of the formulas or the fields that are to blame."""


class SampleSearch:
    """A search covers the samples that the `accepting` rules take. Goals may name `others` too."""

    def __init__(
        self, budget: Budget, accepting: Sequence[Encoding], others: Sequence[Encoding] = ()
    ) -> None:
        self._budget = budget
        self._accepting = accepting
        self._encodings = [*accepting, *others]
        self._fields = {
            name: field for each in self._encodings for name, field in each.rules.fields.items()
        }

    def is_impossible(self, goals: Sequence[Formula]) -> bool:
        """Return True if it is proved that no sample meets the goals. False proves nothing."""
        try:
            return self._model(goals, self._budget) is None
        except (GaveUp, RecursionError):
            return False

    def find(
        self,
        goals: Sequence[Formula],
        confirm: Callable[[Given], _Confirmed | None],
        rule_out: Callable[[Given], Iterable[Formula]] = lambda _: (),
    ) -> _Confirmed | Unproved | None:
        """Return what `confirm` makes of a sample that meets the goals, or None if none can.

        `rule_out` may add goals for a lead that the engine did not confirm.
        """
        goals = list(goals)
        try:
            for _ in range(_MAX_ROUNDS):
                model = self._model(goals, self._budget)
                if model is None:
                    return None
                learnt: list[Formula] = []
                for lead in self._leads(goals, model):
                    if (confirmed := confirm(lead)) is not None:
                        plainer = confirm(self._without_idle_values(lead))
                        return confirmed if plainer is None else plainer
                    learnt += rule_out(lead)
                learnt += self._whole_numbers(model)
                fresh = [each for each in dict.fromkeys(learnt) if each not in goals]
                if not fresh:
                    return self._why_unconfirmed(goals, model)
                goals += fresh
        except (GaveUp, RecursionError):
            pass
        return Unproved("size")

    def _model(self, goals: Sequence[Formula], budget: Budget) -> Model | None:
        # Most questions are answered by the goals alone, which is much the quickest.
        if solve(goals, budget) is None:
            return None
        given = [formula for each in self._encodings for formula in curve.rises(each.rules)]
        valid: list[Formula] = []
        for each in self._accepting:
            given += each.can_be_given(each.rules.fields)
            valid += each.do_not_fire(
                check for check in each.rules.checks if check.level == "error"
            )
        return solve(with_definitions(self._encodings, [*goals, *given], valid), budget)

    def _leads(self, goals: Sequence[Formula], any_model: Model) -> Iterator[Given]:
        """Yield samples to try on the engine, the most ordinary first."""
        unremarkable: list[Formula] = []
        for each in self._accepting:
            unremarkable += each.do_not_fire(c for c in each.rules.checks if c.level == "warning")
            unremarkable += curve.fits(each, curve.places(each.rules), {}, each.rules.fields)
        as_given = [formula for each in self._accepting for formula in _nothing_derived(each)]
        tested = [formula for each in self._accepting for formula in _fully_tested(each)]
        plain = [*unremarkable, *as_given]
        for preferences in ([*tested, *plain], plain, unremarkable, as_given):
            try:
                budget = Budget(_PREFERENCE_STEPS, self._budget)
                model = self._model([*goals, *preferences], budget) if preferences else None
            except GaveUp:
                model = None
            if model:
                yield from self._roundings(model)
        yield from self._roundings(any_model)

    def _without_idle_values(self, sample: Given) -> Given:
        """Leave out each value that makes no difference to the chosen rows or to the warnings."""

        def course(given: Given) -> list[object]:
            runs = (evaluate(each.rules, given) for each in self._encodings)
            return [(run.chosen_rows, run.fired_checks, run.is_valid) for run in runs]

        usual = course(sample)
        for name in reversed(sample):
            fewer = {other: value for other, value in sample.items() if other != name}
            if course(fewer) == usual:
                sample = fewer
        return sample

    def _roundings(self, model: Model) -> Iterator[Given]:
        """Yield round samples of a model, fixing each value first in turn, which makes it roundest."""
        words: Given = {}
        numbers = []
        for name, field in self._fields.items():
            options = sorted(field.words) if isinstance(field, n.Choice) else [NP]
            if word := next((w for w in options if has(name, w).name in model.flags), None):
                words[name] = word
            elif has(name).name in model.flags:
                numbers.append(name)
        orders = [numbers[i:] + numbers[:i] for i in range(min(len(numbers), _MAX_TURNS) or 1)]
        if whole := self._whole_names(model):
            orders.append(whole + numbers)
        for order in orders:
            solution = round_solution(model.atoms, order, self._budget)
            values = words | {name: _decimal(solution[name]) for name in numbers}
            yield {name: values[name] for name in self._fields if name in values}

    def _whole_names(self, model: Model) -> list[str]:
        names = {name for atom in model.atoms for name, _ in atom.terms}
        return sorted(name for name in names if any(name in e.whole for e in self._encodings))

    def _whole_numbers(self, model: Model) -> Iterator[Formula]:
        """Yield "at most 40 or at least 41" for each whole variable that the model puts at 40.5."""
        names = self._whole_names(model)
        solution = round_solution(model.atoms, names, self._budget) if names else {}
        for name in names:
            if (value := solution[name]).denominator != 1:
                yield any_of(
                    f.compare(f.variable(name), "<=", f.constant(floor(value))),
                    f.compare(f.variable(name), ">=", f.constant(floor(value) + 1)),
                )

    def _why_unconfirmed(self, goals: Sequence[Formula], model: Model) -> Unproved:
        in_model = model.flags.union(*map(f.names_in, model.atoms))
        in_goals = set().union(*map(f.names_in, with_definitions(self._encodings, goals)))
        inexact = {k: text for each in self._encodings for k, text in each.inexact.items()}
        if blamed := {text for name, text in inexact.items() if name in in_goals}:
            return Unproved("formula", tuple(sorted(blamed)))
        points = {point.name for each in self._encodings for point in curve.points_of(each.rules)}
        if given := sorted(name for name in points if has(name).name in model.flags):
            return Unproved("curve", tuple(given))
        if blamed := {text for name, text in inexact.items() if name in in_model}:
            return Unproved("formula", tuple(sorted(blamed)))
        return Unproved("digits")


def _fully_tested(encoding: Encoding) -> Iterator[Formula]:
    """Say that the sample gives the measures that the rows name, as a usual one does."""
    rules = encoding.rules
    named = {name for decision in rules.decisions for name in rules.uses[decision]}
    for name, field in rules.fields.items():
        if name in named and isinstance(field, n.Measure):
            yield encoding.is_known(n.Name(field.at, name, given=True))


def _nothing_derived(encoding: Encoding) -> Iterator[Formula]:
    """Say that no measure is derived. A given one reads better, and no formula restricts it."""
    for name, derive in encoding.rules.derives.items():
        is_known, is_given = (
            encoding.is_known(n.Name(derive.at, each, given))
            for each, given in ((name, False), (encoding.rules.field_behind(name), True))
        )
        if isinstance(encoding.rules.definitions[name], n.Measure):
            yield f.implies(is_known, is_given)


def evaluate(rules: RuleSet, sample: Given) -> Evaluation:
    """Run the rules on a sample without validating it, skipping values of the wrong kind."""

    def is_taken(field: n.Measure | n.Choice | None, value: Decimal | str) -> bool:
        if isinstance(field, n.Measure):
            return isinstance(value, Decimal) or (value is NP and field.details.takes_np)
        return field is not None and value in field.words

    return _program(rules).run(
        {k: v for k, v in sample.items() if is_taken(rules.fields.get(k), v)}
    )


@lru_cache(maxsize=4)
def _program(rules: RuleSet) -> Program:
    return Program(rules)


def format_sample(sample: Given) -> str:
    """Format a sample as it would be typed after `soilclass explain`."""
    pairs = (
        f"{name}={value:f}" if isinstance(value, Decimal) else f"{name}={value}"
        for name, value in sample.items()
    )
    return " ".join(f'"{pair}"' if set(pair) & set(" ()<>'&|;") else pair for pair in pairs)


def _decimal(value: Fraction) -> Decimal:
    exact = ROUNDED.divide(Decimal(value.numerator), Decimal(value.denominator))
    return Decimal(f"{trim_zeros(to_figures(exact, _FIGURES)):f}")
