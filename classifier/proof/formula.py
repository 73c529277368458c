"""Builds Boolean formulas over flags and linear inequalities, with negation at the leaves."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from fractions import Fraction
from math import gcd, lcm
from typing import NamedTuple
from weakref import WeakValueDictionary

ONE = ""
"""A linear term keeps its constant under this key."""
Linear = Mapping[str, Fraction]


class Flag(NamedTuple):
    name: str
    positive: bool = True


class Atom(NamedTuple):
    """An atom says that the sum of its terms is under `limit`, or at most that if not `strict`."""

    terms: tuple[tuple[str, int], ...]
    limit: Fraction
    strict: bool


class Group:
    """A group says that all of its parts hold, or that any of them does."""

    __slots__ = ("__weakref__", "is_any", "names", "negation", "parts")

    def __init__(self, is_any: bool, parts: tuple[Formula, ...]) -> None:
        self.is_any = is_any
        self.parts = parts
        self.negation: Group | None = None
        self.names: frozenset[str] | None = None


Formula = bool | Flag | Atom | Group


# Equal groups are one object, so that what the solver learns of one it knows of all. Without
# this it proves by cases that two versions of a rule file agree where their text is the same.
_GROUPS: WeakValueDictionary[tuple[bool, tuple[Formula, ...]], Group] = WeakValueDictionary()


def _intern(is_any: bool, parts: tuple[Formula, ...]) -> Group:
    return _GROUPS.setdefault((is_any, parts), Group(is_any, parts))


def _group(is_any: bool, parts: Iterable[Formula]) -> Formula:
    kept = tuple(dict.fromkeys(part for part in parts if part is not (not is_any)))
    if any(part is is_any for part in kept):
        return is_any
    if len(kept) > 1:
        return _intern(is_any, kept)
    return kept[0] if kept else not is_any


def all_of(*parts: Formula) -> Formula:
    return _group(False, parts)


def any_of(*parts: Formula) -> Formula:
    return _group(True, parts)


def negation(formula: Formula) -> Formula:
    if isinstance(formula, Group):
        if formula.negation is None:
            formula.negation = _intern(not formula.is_any, tuple(map(negation, formula.parts)))
            formula.negation.negation = formula
        return formula.negation
    if isinstance(formula, Flag):
        return Flag(formula.name, not formula.positive)
    if isinstance(formula, Atom):
        return opposite(formula)
    return not formula


def opposite(atom: Atom) -> Atom:
    return Atom(tuple((name, -factor) for name, factor in atom.terms), -atom.limit, not atom.strict)


def equal_to(name: str, number: Fraction) -> tuple[Atom, Atom]:
    return Atom(((name, 1),), number, False), Atom(((name, -1),), -number, False)


def names_in(formula: Formula) -> frozenset[str]:
    """Return the names of a formula's flags and variables."""
    if isinstance(formula, Group):
        if formula.names is None:
            formula.names = frozenset().union(*map(names_in, formula.parts))
        return formula.names
    if isinstance(formula, Atom):
        return frozenset(name for name, _ in formula.terms)
    return frozenset([formula.name] if isinstance(formula, Flag) else [])


def implies(condition: Formula, consequence: Formula) -> Formula:
    return any_of(negation(condition), consequence)


def constant(value: Fraction | int) -> Linear:
    return {ONE: Fraction(value)}


def variable(name: str) -> Linear:
    return {name: Fraction(1)}


def scale(term: Linear, factor: Fraction | int) -> Linear:
    return {name: own * factor for name, own in term.items()}


def plus(left: Linear, right: Linear, factor: int = 1) -> Linear:
    total = dict(left)
    for name, own in right.items():
        total[name] = total.get(name, 0) + own * factor
    return total


def format_term(term: Linear) -> str:
    """Format a term, so that equal terms give equal text."""
    return " + ".join(f"{factor} {name}" for name, factor in sorted(term.items()) if factor)


def as_constant(term: Linear) -> Fraction | None:
    if any(factor for name, factor in term.items() if name != ONE):
        return None
    return term.get(ONE, Fraction(0))


def compare(left: Linear, operator: str, right: Linear) -> Formula:
    if operator in ("=", "!="):
        equal = all_of(compare(left, "<=", right), compare(left, ">=", right))
        return equal if operator == "=" else negation(equal)
    term = plus(left, right, -1) if operator[0] == "<" else plus(right, left, -1)
    strict = len(operator) == 1
    limit = -term.get(ONE, Fraction(0))
    factors = sorted((name, factor) for name, factor in term.items() if factor and name != ONE)
    if not factors:
        return limit > 0 if strict else limit >= 0
    # Whole, coprime factors give one spelling to each inequality.
    multiple = Fraction(
        lcm(*(factor.denominator for _, factor in factors)),
        gcd(*(factor.numerator for _, factor in factors)),
    )
    return Atom(
        tuple((name, int(factor * multiple)) for name, factor in factors), limit * multiple, strict
    )


class Quantity(NamedTuple):
    """A quantity may be missing or NP. Its term means something only where it is a number."""

    is_number: Formula
    is_np: Formula
    term: Linear

    @property
    def is_known(self) -> Formula:
        return any_of(self.is_number, self.is_np)
