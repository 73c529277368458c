"""Says in a formula when bounds settle a comparison on missing values, as engine/bounds.py does.

With `bound gravel <= 100 - fines` and no gravel, `gravel < 5` is settled if the fines are known
and 100 - fines < 5.
"""

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from itertools import product
from typing import NamedTuple, Protocol

from classifier.engine.bounds import CORNERED
from classifier.engine.closures import OnDemand
from classifier.language import nodes as n
from classifier.language.ruleset import RuleSet
from classifier.proof import arithmetic
from classifier.proof import formula as f
from classifier.proof.fingerprints import Fingerprints
from classifier.proof.formula import Formula, Linear, Quantity, all_of, any_of, implies, negation

_MAX_ENDS = 200
_Ends = list[tuple[Formula, Linear]]
"""Each end comes with when it applies. The tightest that applies counts; with none, it is open."""


class _Extent(NamedTuple):
    exists: Formula
    lows: _Ends
    highs: _Ends


class _Encoder(Protocol):
    """An encoder is the part of `Encoding` that is needed here, since that module imports this."""

    rules: RuleSet
    prints: Fingerprints

    @property
    def quantity(self) -> Mapping[n.Expression, Quantity]: ...

    def holds(self, guard: n.Expression | None) -> Formula: ...

    def round_term(self, term: Linear) -> Linear: ...

    def auxiliary(
        self, identity: str, meaning: Callable[[Linear], Iterable[Formula]], whole: bool
    ) -> Linear: ...


class Settling:
    def __init__(self, encoding: _Encoder) -> None:
        self._encoding = encoding
        self._extents = OnDemand(self._extent)
        self.stand_ins = OnDemand(self._stand_in)
        """A stand-in is an expression's value, or while that is missing, any number in its range.

        A comparison that bounds settle comes out the same for all such numbers.
        """

    def is_settled(self, node: n.Compare) -> Formula | None:
        """Say that bounds settle a comparison, or return None if that is not linear."""
        left, right = self._extents[node.left], self._extents[node.right]
        if left is None or right is None:
            return None
        if node.operator in ("=", "!="):
            is_one_point = all_of(_always(left, "<=", right), _always(right, "<=", left))
            settled = any_of(_always(left, "<", right), _always(right, "<", left), is_one_point)
        elif node.operator in ("<", ">="):
            settled = any_of(_always(left, "<", right), _always(right, "<=", left))
        else:
            settled = any_of(_always(left, "<=", right), _always(right, "<", left))
        return all_of(left.exists, right.exists, settled)

    def _stand_in(self, node: n.Expression) -> Linear:
        encoding = self._encoding
        value = encoding.quantity[node]
        definition = None
        if isinstance(node, n.Name) and not node.given:
            definition = encoding.rules.definitions[node.name]
        if isinstance(definition, n.Let):
            return self.stand_ins[definition.value]
        if isinstance(node, n.Call) and node.function in CORNERED:
            terms = [self.stand_ins[each] for each in node.arguments]
            if node.function == "round":
                return encoding.round_term(terms[0])
            if (linear := arithmetic.linear(node.function, terms)) is not None:
                return linear
        elif not isinstance(definition, n.Measure):
            return value.term

        def meaning(term: Linear) -> Iterable[Formula]:
            yield implies(value.is_number, f.compare(term, "=", value.term))
            if isinstance(definition, n.Measure):
                yield any_of(value.is_known, self._confines(definition, term))

        return encoding.auxiliary(f"stand-in {encoding.prints.of_stand_in(node)}", meaning, False)

    def _confines(self, measure: n.Measure, term: Linear) -> Formula:
        """Say that a term is within a measure's bounds, unless they contradict each other."""
        extent = self._bounds(measure)
        inside = [implies(applies, f.compare(low, "<=", term)) for applies, low in extent.lows]
        inside += [implies(applies, f.compare(term, "<=", high)) for applies, high in extent.highs]
        return any_of(all_of(*inside), negation(extent.exists))

    def _bounds(self, measure: n.Measure) -> _Extent:
        encoding, details = self._encoding, self._encoding.rules.details(measure.name)
        lows: _Ends = []
        highs: _Ends = []
        for ends, fixed in ((lows, details.low), (lows, details.above), (highs, details.high)):
            if fixed is not None:
                ends.append((True, f.constant(Fraction(fixed))))
        for bound in encoding.rules.bounds.get(measure.name, ()):
            end = encoding.quantity[bound.value]
            applies = all_of(end.is_number, encoding.holds(bound.guard))
            (highs if bound.is_upper else lows).append((applies, end.term))
        extent = _Extent(True, lows, highs)
        return extent._replace(exists=negation(_always(extent, "<", extent)))

    def _extent(self, node: n.Expression) -> _Extent | None:
        value = self._encoding.quantity[node]
        if isinstance(node, n.Call) and node.function in CORNERED:
            return self._extent_of_call(node)
        if isinstance(node, n.Name) and not node.given:
            definition = self._encoding.rules.definitions[node.name]
            if isinstance(definition, n.Let):
                return self._extents[definition.value]
            if isinstance(definition, n.Measure):
                bounds, is_missing = self._bounds(definition), negation(value.is_known)
                point = (value.is_number, value.term)
                return _Extent(
                    any_of(value.is_number, all_of(is_missing, bounds.exists)),
                    [point, *_only_if(is_missing, bounds.lows)],
                    [point, *_only_if(is_missing, bounds.highs)],
                )
        return _Extent(value.is_number, [(True, value.term)], [(True, value.term)])

    def _extent_of_call(self, node: n.Call) -> _Extent | None:
        first, last = self._extents[node.arguments[0]], self._extents[node.arguments[-1]]
        if first is None or last is None:
            return None
        match node.function:
            case "neg":
                return _scale(first, Fraction(-1))
            case "+":
                return _sum(first, last)
            case "-":
                return _sum(first, _scale(last, Fraction(-1)))
            case "round":
                return self._round(first)
        for factor, other in ((first, last), (last, first)):
            if fixed := _as_constant(factor):
                return _scale(other, fixed)
        return None

    def _round(self, extent: _Extent) -> _Extent:
        """Round an extent as the engine does, which is only if it has both of its ends."""
        sides = extent.lows, extent.highs
        is_finite = all_of(*(any_of(*(applies for applies, _ in ends)) for ends in sides))
        lows, highs = (
            _only_if(
                is_finite, [(applies, self._encoding.round_term(end)) for applies, end in ends]
            )
            for ends in sides
        )
        return _Extent(extent.exists, lows, highs)


def _always(below: _Extent, sign: str, above: _Extent) -> Formula:
    pairs = product(below.highs, above.lows)
    return any_of(*(all_of(a, b, f.compare(high, sign, low)) for (a, high), (b, low) in pairs))


def _only_if(condition: Formula, ends: _Ends) -> _Ends:
    return [(all_of(condition, applies), end) for applies, end in ends]


def _as_constant(extent: _Extent) -> Fraction | None:
    is_point = extent.exists is True and len(extent.lows) == 1 and extent.lows == extent.highs
    return f.as_constant(extent.lows[0][1]) if is_point and extent.lows[0][0] is True else None


def _scale(extent: _Extent, factor: Fraction) -> _Extent:
    lows, highs = ([(a, f.scale(end, factor)) for a, end in e] for e in (extent.lows, extent.highs))
    return (
        _Extent(extent.exists, lows, highs) if factor > 0 else _Extent(extent.exists, highs, lows)
    )


def _sum(left: _Extent, right: _Extent) -> _Extent | None:
    sides = (left.lows, right.lows), (left.highs, right.highs)
    if any(len(ours) * len(theirs) > _MAX_ENDS for ours, theirs in sides):
        return None
    lows, highs = (
        [(all_of(a, b), f.plus(one, other)) for (a, one), (b, other) in product(*side)]
        for side in sides
    )
    return _Extent(all_of(left.exists, right.exists), lows, highs)
