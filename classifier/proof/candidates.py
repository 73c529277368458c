"""Finds which rows a sample could still take, once its missing values are supplied.

An answer is proved for one sample, and kept with the region of numbers in which that proof holds.
So a file of samples that have the same fields takes a few proofs, and each sample gets what its own
proof would give. Only quick proofs are reused, since a slow one might be given up for another sample.
"""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from classifier.engine.closures import OnDemand
from classifier.engine.paths import every_path, spell
from classifier.engine.values import Values
from classifier.language import nodes as n
from classifier.language.ruleset import RuleSet
from classifier.proof.budget import Budget, GaveUp
from classifier.proof.encoding import NeedsNumbers, with_definitions
from classifier.proof.formula import Atom
from classifier.proof.regions import (
    AnswersByRegion,
    Position,
    Region,
    only_at,
    tightest,
    where_it_holds,
)
from classifier.proof.situation import KnownValues, Setting, Situation, Ties
from classifier.proof.solver import Attempt, solve_with

_MAX_PATHS = 5000
_MAX_SETTINGS = 100
_SAMPLE_STEPS = 1_000_000
_QUESTION_STEPS = 200_000
_QUICK_STEPS = _QUESTION_STEPS // 10


class _Dependencies(NamedTuple):
    """The dependencies of some rows are the names that bear on whether they can hold."""

    asked: frozenset[str]
    """The asked fields are the missing ones that the rows test."""
    tied: frozenset[str]
    """The tied fields are the asked ones, and the missing fields that are tied to them."""
    known: frozenset[str]


class _Question(NamedTuple):
    rows: frozenset[n.Row]
    asked: frozenset[str]
    situation: Situation


class _Answer(NamedTuple):
    can_hold: bool
    steps: int


class Possibilities:
    """This object keeps the proofs that all samples under one rule set share."""

    def __init__(self, rules: RuleSet) -> None:
        self.rules = rules
        self.ties = Ties(rules)
        self.setting = lru_cache(_MAX_SETTINGS)(self.ties.setting)
        self.answers = AnswersByRegion[_Answer]()
        self._symbols = AnswersByRegion[tuple[str, ...]]()
        self._outcome = lru_cache(_MAX_PATHS)(lambda path: spell(rules, path).outcome)
        self._names_behind = OnDemand[str, list[str]](
            lambda name: list({**rules.reach([name], parts=True), **rules.fields})
        )

    def symbols(self, values: Values, name: str, points: Mapping[str, Decimal]) -> list[str]:
        """Return the symbols that a decision could still give, once nothing required is missing.

        `points` are those of the sample's curve, at any size.
        """
        judge = CompletionJudge(self, values, points)
        options = _open_rows(values, name)
        key = tuple(options.items()), judge.known.outline(self._names_behind[name])
        if kept := self._symbols.find(key, judge.position):
            return list(kept[1])
        paths = every_path(self.rules, name, lambda decision: options[decision.name])
        symbols: dict[str, None] = {}
        for path in islice(paths, _MAX_PATHS):
            outcome = self._outcome(path)
            if outcome and outcome.symbol not in symbols and judge.allows(path):
                symbols[outcome.symbol] = None
        if not judge.has_given_up:
            self._symbols.add(key, tightest(judge.relied_on), tuple(symbols))
        return list(symbols)


def _open_rows(values: Values, name: str) -> dict[str, tuple[n.Row, ...]]:
    """Return the rows that nothing known contradicts, for a decision and all that it may insert."""
    found: dict[str, tuple[n.Row, ...]] = {}
    pending = [name]
    while pending:
        decision = values.rules.decisions[pending.pop()]
        if decision.name in found:
            continue
        row = values.peek(decision.name)
        if row and row.kind == "when":
            rows = [row]
        else:
            rows = [r for r in decision.rows if r.condition and values.of(r.condition) is not False]
            rows += [decision.unknown] if decision.is_refinement else []
        found[decision.name] = tuple(rows)
        pending += [part.name for row in rows for part in row.parts]
    return found


class CompletionJudge:
    """A judge tries to complete one sample. What is too hard to rule out stays possible."""

    def __init__(
        self,
        possibilities: Possibilities,
        values: Values,
        points: Mapping[str, Decimal] | None = None,
    ) -> None:
        self._shared = possibilities
        self._values = values
        self.known = KnownValues(possibilities.ties, values, points or {})
        self.position = Position(self.known.fractions)
        self.relied_on: list[Atom] = []
        """The answers so far hold for any sample that meets these inequalities."""
        self.has_given_up = False
        self._budget = Budget(_SAMPLE_STEPS)
        self._answers: dict[_Question, bool] = {}
        self._dependencies = OnDemand(self._dependencies_of)
        self._situations = OnDemand[_Dependencies, Situation](
            lambda group: self.known.situation(group.tied, group.known)
        )
        self._own_settings = OnDemand[Situation, Setting](
            lambda situation: possibilities.ties.setting(situation, self.known.numbers)
        )

    def allows(self, rows: Iterable[n.Row]) -> bool:
        """Return True if some valid completion of the sample takes all of these rows."""
        groups: dict[frozenset[n.Row], _Dependencies] = {}
        for row in rows:
            if self._values.peek(row.decision) is row and row.kind == "when":
                continue
            members = frozenset([row])
            group = self._dependencies[row if row.kind == "also" else row.decision]
            if not group.asked:
                continue  # unknown because of an NP, which a repeat test might overturn
            for others in [each for each in groups if groups[each].tied & group.tied]:
                members |= others
                group = _Dependencies(*map(frozenset.union, group, groups.pop(others)))
            groups[members] = group
            if not self._can_hold(members, group):
                return False
        return True

    def _is_known(self, name: str) -> bool:
        return self._values.known_value(name) is not None

    def _dependencies_of(self, subject: n.Row | str) -> _Dependencies:
        rules = self._values.rules
        pending = [subject] if isinstance(subject, str) else rules.mentions([subject.condition])
        seen: set[str] = set()
        while pending:
            name = pending.pop()
            if name not in seen and name not in rules.fields and not self._is_known(name):
                pending += rules.uses[name]
            seen.add(name)
        asked = frozenset(name for name in seen & rules.fields.keys() if not self._is_known(name))
        tied = frozenset().union(*(self._shared.ties.families[name] for name in asked))
        known = frozenset(filter(self._is_known, seen | tied))
        return _Dependencies(asked, tied - known, known)

    def _can_hold(self, rows: frozenset[n.Row], group: _Dependencies) -> bool:
        question = _Question(rows, group.asked, self._situations[group])
        if question not in self._answers:
            try:
                self._budget.spend(0)
                answer = self._answer(question)
                self._answers[question] = answer.can_hold
                self._budget.spend(answer.steps)
            except GaveUp:
                self.has_given_up = True
                return True
        return self._answers[question]

    def _answer(self, question: _Question) -> _Answer:
        kept = self._shared.answers.find(question, self.position)
        if kept is None:
            kept = self._prove(question)
            self._shared.answers.add(question, *kept)
        region, answer = kept
        self.relied_on += region
        return answer

    def _prove(self, question: _Question) -> tuple[Region, _Answer]:
        situation = question.situation
        fixed = {each.name: self.known.fractions[each.name] for each in situation.parameters()}
        budget = Budget(_QUESTION_STEPS)
        region = only_at(fixed)
        try:
            try:
                attempt = _attempt(question, self._shared.setting, fixed, budget)
            except NeedsNumbers:
                attempt = _attempt(question, self._own_settings.__getitem__, {}, budget)
                return region, _Answer(attempt.model is not None, budget.spent)
        except (GaveUp, RecursionError):
            return region, _Answer(True, budget.spent)
        if fixed and budget.spent <= _QUICK_STEPS:
            with suppress(GaveUp):
                region = where_it_holds(attempt, self.position, fixed)
        return region, _Answer(attempt.model is not None, budget.spent)


def _attempt(
    question: _Question,
    setting: Callable[[Situation], Setting],
    fixed: Mapping[str, Fraction],
    budget: Budget,
) -> Attempt:
    """Try to supply only the fields that the rows test, which is far quicker, and then all.

    The others can matter: giving one may avoid a derived value that is refused, or let a tested
    field be derived.
    """
    rows = sorted(question.rows, key=lambda row: (row.decision, row.at.line, row.at.column))
    whole = question.situation
    for situation in dict.fromkeys([whole.supply_only(question.asked), whole]):
        encoding, possible = setting(situation)
        budget.spend(sum(len(encoding.rules.decisions[row.decision].rows) for row in rows))
        goals = [encoding.chosen[row] for row in rows]
        attempt = solve_with(with_definitions([encoding], goals, possible), fixed, budget)
        if attempt.model:
            break
    return attempt
