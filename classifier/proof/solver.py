"""Decides whether formulas can all hold, by guessing, and learning from each contradiction.

It is the textbook's conflict-driven clause learning. Given "x < 5 or y", "x > 7" and "y or z", it
guesses x < 5, simplex.py says that this contradicts x > 7, and it learns never to take the
two together again. Only what a true formula needs is guessed, so a model says as little as it can.
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from classifier.proof.budget import Budget
from classifier.proof.formula import Atom, Flag, Formula, Group, equal_to, negation
from classifier.proof.simplex import Inequalities

# A literal is a formula's number. Its negation's number differs in the last bit.
_Clause = list[int]
"""A clause is literals of which at least one is true."""
_FIXED = -1
"""This reason takes a literal's place for a variable that was fixed at a number."""


class Model(NamedTuple):
    """A model is the flags that are set, and inequalities whose every solution fits the formulas."""

    flags: set[str]
    atoms: list[Atom]


class Attempt(NamedTuple):
    model: Model | None
    contradictions: list[list[Atom]]
    """A contradiction is inequalities that cannot hold together with the fixed numbers."""


class _Checkpoint(NamedTuple):
    """A checkpoint records how things stood before a guess."""

    trail_length: int
    inequalities: int
    choices: list[_Clause]


def solve(formulas: Sequence[Formula], budget: Budget) -> Model | None:
    """Return a model of the formulas, or None if they cannot all hold.

    Guesses follow the formulas' order, so put first those likeliest to contradict each other.
    """
    return solve_with(formulas, {}, budget).model


def solve_with(
    formulas: Sequence[Formula], fixed: Mapping[str, Fraction], budget: Budget
) -> Attempt:
    """Solve the formulas with some variables fixed at a number."""
    if any(formula is False for formula in formulas):
        return Attempt(None, [])
    solver = _Solver(budget, fixed)
    model = solver.solve([formula for formula in formulas if formula is not True])
    return Attempt(model, solver.contradictions)


class _Solver:
    def __init__(self, budget: Budget, fixed: Mapping[str, Fraction]) -> None:
        self._budget = budget
        self.contradictions: list[list[Atom]] = []
        self._literals: dict[Formula, int] = {}
        self._formulas: list[Formula] = []
        self._clauses_with: list[list[_Clause]] = []
        self._group_clauses: dict[int, list[_Clause]] = {}
        self._trail: list[int] = []
        """The trail is the true literals, in the order in which they became true."""
        self._followed = 0
        """This many literals of the trail have had their consequences drawn."""
        self._levels: dict[int, int] = {}
        """A true literal's level is the number of guesses that came before it."""
        self._reasons: dict[int, _Clause] = {}
        self._inequalities = Inequalities(budget)
        self._choices: list[_Clause] = []
        """The choices are the clauses that may still need a guess, the next one last."""
        self._checkpoints: list[_Checkpoint] = []
        for name, number in fixed.items():
            for end in equal_to(name, number):
                self._inequalities.add(end, _FIXED)

    def solve(self, formulas: Sequence[Formula]) -> Model | None:
        for literal in map(self._literal, formulas):
            if self._follow([literal]) is not None:
                return None
        while True:
            conflict = self._propagate()
            if conflict is not None:
                if not self._learn(conflict):
                    return None
            elif not self._guess():
                true = [self._formulas[literal] for literal in self._trail]
                flags = {each.name for each in true if isinstance(each, Flag) and each.positive}
                return Model(flags, [each for each in true if isinstance(each, Atom)])

    def _literal(self, formula: Formula) -> int:
        literal = self._literals.get(formula)
        if literal is None:
            literal = len(self._formulas)
            for each in (formula, negation(formula)):
                self._literals[each] = len(self._formulas)
                self._formulas.append(each)
                self._clauses_with.append([])
            self._budget.spend(2)
        return literal

    def _set(self, literal: int, reason: _Clause) -> None:
        self._levels[literal] = len(self._checkpoints)
        self._reasons[literal] = reason
        self._trail.append(literal)

    def _add(self, clause: _Clause) -> None:
        for literal in clause:
            self._clauses_with[literal].append(clause)

    def _follow(self, clause: _Clause) -> _Clause | None:
        """Set a clause's last open literal. Return the clause if all of its literals are false."""
        true, last_open = self._levels, None
        for literal in clause:
            if literal in true:
                return None
            if literal ^ 1 not in true:
                if last_open is not None:
                    return None
                last_open = literal
        if last_open is None:
            return clause
        self._set(last_open, clause)
        return None

    def _clauses_of(self, literal: int, group: Group) -> list[_Clause]:
        """Return the clauses that a true group asks of its parts, adding them on first use."""
        if literal not in self._group_clauses:
            parts = [self._literal(part) for part in group.parts]
            clauses = [[literal ^ 1, *parts]] if group.is_any else [[literal ^ 1, p] for p in parts]
            self._group_clauses[literal] = clauses
            for clause in clauses:
                self._add(clause)
        return self._group_clauses[literal]

    def _propagate(self) -> _Clause | None:
        """Draw every consequence. Return a clause that is false, if there is one."""
        new_choices = []
        while self._followed < len(self._trail):
            literal = self._trail[self._followed]
            self._followed += 1
            formula = self._formulas[literal]
            if isinstance(formula, Atom):
                if crossed := self._never_together(self._inequalities.add(formula, literal)):
                    return crossed
            elif isinstance(formula, Group):
                clauses = self._clauses_of(literal, formula)
                if formula.is_any:
                    new_choices += clauses
            affected = self._clauses_with[literal ^ 1]
            self._budget.spend(1 + len(affected) // 4)
            for clause in affected:
                if self._follow(clause) is not None:
                    return clause
        self._choices += reversed(new_choices)
        return self._never_together(self._inequalities.contradiction())

    def _never_together(self, literals: list[int] | None) -> _Clause | None:
        if literals is None:
            return None
        if _FIXED in literals:
            literals = [literal for literal in literals if literal != _FIXED]
            formulas = (self._formulas[literal] for literal in literals)
            self.contradictions.append([each for each in formulas if isinstance(each, Atom)])
        clause = [literal ^ 1 for literal in literals]
        self._add(clause)
        return clause

    def _guess(self) -> bool:
        """Guess a literal. Return False if there is nothing left to guess."""
        true = self._levels
        while self._choices:
            clause = self._choices[-1]
            if true.keys().isdisjoint(clause):
                checkpoint = _Checkpoint(
                    len(self._trail), self._inequalities.mark(), list(self._choices)
                )
                self._checkpoints.append(checkpoint)
                self._set(next(literal for literal in clause if literal ^ 1 not in true), [])
                return True
            self._choices.pop()
        return False

    def _learn(self, conflict: _Clause) -> bool:
        """Learn a clause from a conflict and backtrack. Return False if no guess was to blame."""
        levels = self._levels
        causes = {literal ^ 1 for literal in conflict}
        level = max(levels[cause] for cause in causes)
        if level == 0:
            return False
        # Each cause since the last guess is replaced by its own causes, until one is left.
        for last in reversed(self._trail):
            if last in causes:
                causes.remove(last)
                if all(levels[cause] < level for cause in causes):
                    break
                causes.update(literal ^ 1 for literal in self._reasons[last] if literal != last)
        earlier = sorted(cause for cause in causes if levels[cause])
        lesson = [last ^ 1, *(cause ^ 1 for cause in earlier)]
        self._go_back(max((levels[cause] for cause in earlier), default=0))
        self._add(lesson)
        self._set(last ^ 1, lesson)
        return True

    def _go_back(self, level: int) -> None:
        length, inequalities, self._choices = self._checkpoints[level]
        self._budget.spend(1 + (len(self._trail) - length) // 4)
        for literal in self._trail[length:]:
            del self._levels[literal]
        del self._trail[length:], self._checkpoints[level:]
        self._inequalities.take_back(inequalities)
        self._followed = length
