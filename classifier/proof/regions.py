"""Widens the answer for one sample's numbers to all the numbers for which the same proof holds.

With fines of 88, a gravel of 15 or more is impossible, because of `gravel >= 15` and
`gravel + fines <= 101`. Eliminating the gravel leaves `fines <= 101 - 15`. So the answer is the same
in the region `fines > 86`, and no other sample in it needs a proof.
"""

from collections import Counter
from collections.abc import Collection, Hashable, Iterable, Mapping
from fractions import Fraction
from math import gcd
from typing import Generic, TypeVar

from classifier.proof import formula as f
from classifier.proof.budget import GaveUp
from classifier.proof.formula import Atom
from classifier.proof.solver import Attempt

Region = tuple[Atom, ...]
"""A region is the numbers for which all of its inequalities hold."""

_MAX_ATOMS = 2000
_MAX_REGIONS_A_KEY = 100
_MAX_REGIONS = 20_000
_Answer = TypeVar("_Answer")


class Position(dict[Atom, bool]):
    """A position holds one sample's numbers, and maps an inequality to whether they meet it."""

    def __init__(self, numbers: Mapping[str, Fraction]) -> None:
        self.numbers = numbers

    def __missing__(self, atom: Atom) -> bool:
        total = sum(self.numbers[name] * factor for name, factor in atom.terms)
        holds = self[atom] = total < atom.limit if atom.strict else total <= atom.limit
        return holds


class AnswersByRegion(Generic[_Answer]):
    def __init__(self) -> None:
        self._kept: dict[Hashable, tuple[tuple[Region, _Answer], ...]] = {}
        self._count = 0

    def find(self, key: Hashable, position: Position) -> tuple[Region, _Answer] | None:
        for region, answer in self._kept.get(key, ()):
            if all(map(position.__getitem__, region)):
                return region, answer
        return None

    def add(self, key: Hashable, region: Region, answer: _Answer) -> None:
        if self._count >= _MAX_REGIONS:
            self._kept, self._count = {}, 0
        self._count += 1
        self._kept[key] = (*self._kept.get(key, ()), (region, answer))[-_MAX_REGIONS_A_KEY:]


def only_at(numbers: Mapping[str, Fraction]) -> Region:
    return tuple(atom for name, number in numbers.items() for atom in f.equal_to(name, number))


def where_it_holds(attempt: Attempt, position: Position, names: Collection[str]) -> Region:
    """Return the region of `names` in which the model still holds, or each contradiction stands."""
    if attempt.model:
        return _project(attempt.model.atoms, names)
    broken = (
        next((atom for atom in _project(atoms, names) if not position[atom]), None)
        for atoms in attempt.contradictions
    )
    # With none broken, the atoms contradict each other whatever the numbers are.
    return tightest(f.opposite(atom) for atom in broken if atom)


def tightest(atoms: Iterable[Atom]) -> Region:
    """Keep only the tightest of the atoms that differ only in their limit."""
    kept: dict[object, Atom] = {}
    for atom in atoms:
        other = kept.get(atom.terms)
        if other is None or (atom.limit, other.strict) < (other.limit, atom.strict):
            kept[atom.terms] = atom
    return tuple(kept.values())


def _project(atoms: Iterable[Atom], names: Collection[str]) -> Region:
    """Return what the atoms ask of these names alone, by Fourier–Motzkin elimination."""
    region = tightest(atoms)
    while name := _cheapest_to_eliminate(region, names):
        by_sign: dict[int, list[Atom]] = {-1: [], 0: [], 1: []}
        for atom in region:
            factor = dict(atom.terms).get(name, 0)
            by_sign[(factor > 0) - (factor < 0)].append(atom)
        if len(by_sign[-1]) * len(by_sign[1]) + len(by_sign[0]) > _MAX_ATOMS:
            raise GaveUp
        sums = (_without(name, low, high) for low in by_sign[-1] for high in by_sign[1])
        region = tightest([*by_sign[0], *filter(None, sums)])
    return region


def _cheapest_to_eliminate(region: Region, kept: Collection[str]) -> str | None:
    uses = Counter((name, factor > 0) for atom in region for name, factor in atom.terms)
    others = (name for name, _ in uses if name not in kept)
    return min(others, key=lambda name: uses[name, True] * uses[name, False], default=None)


def _without(name: str, low: Atom, high: Atom) -> Atom | None:
    """Add two atoms, scaled so that the name drops out. Return None if no name is left."""
    low_times, high_times = dict(high.terms)[name], -dict(low.terms)[name]
    factors = {each: factor * low_times for each, factor in low.terms}
    for each, factor in high.terms:
        factors[each] = factors.get(each, 0) + factor * high_times
    divisor = gcd(*factors.values())
    if not divisor:
        return None
    terms = tuple(sorted((each, factor // divisor) for each, factor in factors.items() if factor))
    limit = (low.limit * low_times + high.limit * high_times) / divisor
    return Atom(terms, limit, low.strict or high.strict)
