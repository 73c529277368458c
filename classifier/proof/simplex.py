"""Tells whether linear inequalities can all hold, as they are added and taken back one by one.

It is the simplex method of Dutertre and de Moura (2006), over exact fractions. Each left-hand side
is a variable with bounds, and values are moved until every bound is kept, or one cannot be.
"""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import count
from math import ceil, floor
from typing import NamedTuple

from classifier.proof.budget import Budget
from classifier.proof.formula import Atom, equal_to

_Terms = tuple[tuple[str, int], ...]
_Value = tuple[Fraction, Fraction]
"""A value is a number and a count of infinitesimals beside it. Under 5 is at most (5, -1)."""
_ZERO = Fraction(0)
_MAX_PLACES = 18


class _End(NamedTuple):
    value: _Value
    reason: int


class Inequalities:
    def __init__(self, budget: Budget) -> None:
        self._budget = budget
        self._variables: dict[_Terms, int] = {}
        self._values: list[_Value] = []
        self._rows: dict[int, dict[int, Fraction]] = {}
        """A row gives a basic variable as a sum of the others, which always keep their bounds."""
        self._lows: dict[int, _End] = {}
        self._highs: dict[int, _End] = {}
        self._history: list[tuple[dict[int, _End], int, _End | None]] = []
        self._suspects: set[int] = set()
        """The suspects are the variables that may be out of bounds."""

    def mark(self) -> int:
        return len(self._history)

    def take_back(self, mark: int) -> None:
        while len(self._history) > mark:
            bounds, variable, earlier = self._history.pop()
            if earlier is None:
                del bounds[variable]
            else:
                bounds[variable] = earlier

    def value(self, name: str) -> Fraction:
        return self._values[self._variable(((name, 1),))][0]

    def add(self, atom: Atom, reason: int) -> list[int] | None:
        """Add an inequality. If two bounds now cross, return their reasons."""
        hair = Fraction(atom.strict)
        is_high = atom.terms[0][1] > 0
        if is_high:
            variable, value = self._variable(atom.terms), (atom.limit, -hair)
        else:
            variable = self._variable(tuple((name, -factor) for name, factor in atom.terms))
            value = -atom.limit, hair

        def is_tighter_than(other: _Value) -> bool:
            return value < other if is_high else value > other

        own, opposite = (self._highs, self._lows) if is_high else (self._lows, self._highs)
        if variable in own and not is_tighter_than(own[variable].value):
            return None
        if variable in opposite and is_tighter_than(opposite[variable].value):
            return [reason, opposite[variable].reason]
        self._history.append((own, variable, own.get(variable)))
        own[variable] = _End(value, reason)
        if variable in self._rows:
            self._suspects.add(variable)
        elif is_tighter_than(self._values[variable]):
            self._move(variable, value)
        return None

    def contradiction(self) -> list[int] | None:
        """Return the reasons of some inequalities that cannot all hold, or None if all can."""
        while self._suspects:
            variable = min(self._suspects)  # always the lowest, so that it never goes in a circle
            value = self._values[variable]
            low, high = self._lows.get(variable), self._highs.get(variable)
            must_rise = low is not None and value < low.value
            broken = low if must_rise else high if high and value > high.value else None
            if broken is None:
                self._suspects.remove(variable)
                continue
            reasons = [broken.reason]
            for other, factor in sorted(self._rows[variable].items()):
                stop = (self._highs if (factor > 0) == must_rise else self._lows).get(other)
                if stop is None or stop.value != self._values[other]:
                    step = _plus(broken.value, value, Fraction(-1))
                    self._move(other, _plus(self._values[other], step, 1 / factor))
                    self._pivot(variable, other)
                    break
                reasons.append(stop.reason)
            else:
                return reasons
        return None

    def _variable(self, terms: _Terms) -> int:
        if terms not in self._variables:
            row: dict[int, Fraction] = {}
            value = _ZERO, _ZERO
            for name, factor in terms if len(terms) > 1 else ():
                part = self._variable(((name, 1),))
                _add_to(row, self._rows.get(part, {part: Fraction(1)}), Fraction(factor))
                value = _plus(value, self._values[part], Fraction(factor))
            self._variables[terms] = len(self._values)
            if row:
                self._rows[len(self._values)] = row
            self._values.append(value)
        return self._variables[terms]

    def _move(self, variable: int, value: _Value) -> None:
        step = _plus(value, self._values[variable], Fraction(-1))
        self._values[variable] = value
        dependent = [other for other, row in self._rows.items() if variable in row]
        for other in dependent:
            self._values[other] = _plus(self._values[other], step, self._rows[other][variable])
        self._suspects.update(dependent)
        self._budget.spend(2 + 2 * len(dependent))

    def _pivot(self, leaving: int, entering: int) -> None:
        """Solve the row of `leaving` for `entering`, and substitute that into every row."""
        row = self._rows.pop(leaving)
        own = row.pop(entering)
        solved = {other: -factor / own for other, factor in row.items()} | {leaving: 1 / own}
        dependent = [each for each in self._rows.values() if entering in each]
        for each in dependent:
            _add_to(each, solved, each.pop(entering))
        self._rows[entering] = solved
        self._suspects.discard(leaving)
        self._suspects.add(entering)
        self._budget.spend(len(solved) * (1 + len(dependent)))


def _plus(value: _Value, step: _Value, times: Fraction) -> _Value:
    return value[0] + step[0] * times, value[1] + step[1] * times if step[1] else value[1]


def _add_to(row: dict[int, Fraction], other: dict[int, Fraction], times: Fraction) -> None:
    for variable, factor in other.items():
        total = row[variable] + factor * times if variable in row else factor * times
        if total:
            row[variable] = total
        else:
            del row[variable]


def round_solution(
    atoms: Iterable[Atom], names: Sequence[str], budget: Budget
) -> dict[str, Fraction]:
    """Solve atoms that can all hold, in round numbers. The first names come out roundest."""
    system = Inequalities(budget)
    for atom in atoms:
        system.add(atom, 0)
    solution = {}
    for name in names:
        system.contradiction()
        for value in _round_numbers_near(system.value(name)):
            mark = system.mark()
            ends = equal_to(name, value)
            budget.spend(1)
            if not any(system.add(end, 0) for end in ends) and not system.contradiction():
                solution[name] = value
                break
            system.take_back(mark)
    return solution


def _round_numbers_near(value: Fraction) -> Iterator[Fraction]:
    """Yield nearby tens, fives, ones, halves and so on. Zero looks odd, so it is never first."""
    for places in count(-1):
        if places == _MAX_PLACES:
            yield value
        for unit in (Fraction(10) ** -places, Fraction(10) ** -places / 2):
            near = (floor(value / unit) + 1) * unit, (ceil(value / unit) - 1) * unit
            exact = [value] if (value / unit).denominator == 1 else []
            yield from sorted(
                [*exact, *near], key=lambda each: (each < 0, not each, abs(each - value))
            )
