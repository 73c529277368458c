"""Says in formulas what a grading curve means for a sample's values.

Reading a curve makes it rise, so a proof may rely on `rises`. Fractions that do not fit the curve
are accepted, so a proof may not rely on `fits`: that only says what a real soil can be.
"""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from decimal import Decimal
from fractions import Fraction
from itertools import combinations, permutations
from typing import NamedTuple

from classifier.language import nodes as n
from classifier.language.ruleset import RuleSet
from classifier.numbers import EXACT
from classifier.proof import formula as f
from classifier.proof.encoding import Encoding, has
from classifier.proof.formula import Formula, Linear, all_of, implies

# Only these names are read as a curve, whatever the rules call theirs.
_POINT = re.compile(r"passing_((0|[1-9][0-9]*)(\.[0-9]*[1-9])?)")
_NONE, _ALL = f.constant(0), f.constant(100)


class CurvePlace(NamedTuple):
    """A place is a field that is the percentage passing a size, or the percentage over it."""

    name: str
    size: Decimal
    is_passing: bool


class _Point(NamedTuple):
    size: Decimal
    is_number: Formula
    passing: Linear
    is_missing: bool


def size_of_point(rules: RuleSet, name: str) -> Decimal | None:
    """Return the size in a name that a curve can give: passing_2, but never passing_2.0."""
    found = _POINT.fullmatch(name) if rules.curve else None
    return Decimal(found[1]) if found else None


def points_of(rules: RuleSet) -> list[CurvePlace]:
    sizes = ((name, size_of_point(rules, name)) for name in rules.fields)
    return [CurvePlace(name, size, True) for name, size in sizes if size]


def rises(rules: RuleSet) -> Iterator[Formula]:
    """Yield what holds of the given points, once the curve has been levelled and read."""
    names = [point.name for point in sorted(points_of(rules), key=lambda point: point.size)]
    for fine, coarse in combinations(names, 2):
        low, high = f.variable(fine), f.variable(coarse)
        yield implies(all_of(has(fine), has(coarse)), f.compare(low, "<=", high))
        yield implies(all_of(has(fine), f.compare(low, ">=", _ALL)), has(coarse))
        yield implies(all_of(has(coarse), f.compare(high, "<=", _NONE)), has(fine))
        for between in names[names.index(fine) + 1 : names.index(coarse)]:
            yield implies(all_of(has(fine), has(coarse)), has(between))


def places(rules: RuleSet) -> list[CurvePlace]:
    """Return the curve's points, and the fractions that a `derive` reads straight from one."""
    points = {point.name: point for point in points_of(rules)}
    found = list(points.values())
    for name, derive in rules.derives.items():
        for value, guard in n.alternatives(derive.value):
            is_rest = isinstance(value, n.Call) and _is_rest_of_all(value)
            read = n.children(value)[1] if is_rest else value
            point = points.get(read.name) if isinstance(read, n.Name) else None
            if point and not guard and name not in points:
                found.append(CurvePlace(name, point.size, not is_rest))
    return list(dict.fromkeys(found))


def _is_rest_of_all(node: n.Call) -> bool:
    whole = node.arguments[0]
    return node.function == "-" and isinstance(whole, n.Number) and whole.value == 100


def lie_on_one(
    rules: RuleSet, known: Iterable[tuple[CurvePlace, Decimal]], measured: Mapping[Decimal, Decimal]
) -> bool:
    """Return True if these values and points lie on one curve. Each may be off by the dip."""
    if rules.curve is None:
        return False
    points = list(measured.items())
    for place, value in known:
        points.append((place.size, value if place.is_passing else EXACT.subtract(100, value)))
    slack = EXACT.multiply(2, rules.curve.dip)
    return all(
        low <= EXACT.add(high, slack)
        for (fine, low), (coarse, high) in permutations(points, 2)
        if fine <= coarse and low > high
    )


def fits(
    encoding: Encoding,
    on_curve: Iterable[CurvePlace],
    measured: Mapping[Decimal, Linear],
    missing: Collection[str],
) -> list[Formula]:
    """Say that the missing fields lie on one curve with all the rest, as `lie_on_one` tests."""
    if encoding.rules.curve is None:
        return []
    slack = f.constant(2 * Fraction(encoding.rules.curve.dip))
    points = [_Point(size, True, percent, False) for size, percent in measured.items()]
    for name, size, is_passing in on_curve:
        value = encoding.values[name]
        passing = value.term if is_passing else f.plus(_ALL, value.term, -1)
        points.append(_Point(size, value.is_number, passing, name in missing))
    return [
        implies(
            all_of(fine.is_number, coarse.is_number),
            f.compare(fine.passing, "<=", f.plus(coarse.passing, slack)),
        )
        for fine, coarse in permutations(points, 2)
        if fine.size <= coarse.size and (fine.is_missing or coarse.is_missing)
    ]
