"""Works out what a sample's limits stand for, before the rules are run on them.

A limit gives way to a value that the other values derive. It also loses the values that would make
the sample invalid: beside a gravel of 60, `fines=>20` cannot be 70.
"""

from collections.abc import Callable
from decimal import Decimal
from functools import lru_cache, partial

from classifier.engine.closures import ClosureCompiler, default_of
from classifier.engine.grounds import is_assumed, names_behind
from classifier.engine.intervals import Interval, hull
from classifier.engine.limited_values import Influence, LimitedValues, Scope, whole_range
from classifier.engine.limits import Limits
from classifier.engine.ranges import Range
from classifier.engine.values import Given, Values
from classifier.language import nodes as n

_MAX_PIECES = 40
_MAX_SETS_OF_LIMITS = 100
_Start = Callable[[Scope], LimitedValues]


class Narrower:
    def __init__(self, compiler: ClosureCompiler) -> None:
        self.compiler, self.rules = compiler, compiler.rules
        self._influence = lru_cache(_MAX_SETS_OF_LIMITS)(partial(Influence, self.rules))
        self._refusals = [each.condition for each in self.rules.checks if each.level == "error"]
        formulas = map(self.rules.formula, self.rules.definitions)
        self._guards = [guard for each in formulas for _, guard in n.alternatives(each) if guard]

    def start(self, given: Given, limits: Limits) -> LimitedValues:
        start = partial(LimitedValues, self.compiler, given, limits, self._influence(tuple(limits)))
        whole = {name: whole_range(self.rules, name, limit) for name, limit in limits.items()}
        derived: Given = {}
        for name in self.rules.derives:
            if (field := self.rules.field_behind(name)) in limits:
                others = Scope({other: each for other, each in whole.items() if other != field})
                if (value := _derived_value(start({}, others), name)) is not None:
                    derived[name] = value
        values_in = partial(start, derived)
        scope = Scope({name: each for name, each in whole.items() if name not in derived})
        scope = self._narrow_given(values_in, scope)
        if len(scope.given) > 1:
            scope = self._narrow_derived(values_in, scope)
        values = values_in(scope)
        values.cases = self._cases(values_in, scope)
        return values

    def _is_in_doubt(self, values: LimitedValues) -> bool:
        """Return True if a refusal holds for some of the values, and perhaps not for all."""
        truths = map(values.possible, self._refusals)
        return any(each.is_open and True in each.states for each in truths)

    def _narrow_given(self, values_in: _Start, scope: Scope) -> Scope:
        def trial(name: str, numbers: Range) -> LimitedValues:
            return values_in(Scope({**ranges, name: numbers}))

        ranges = dict(scope.given)
        for name, numbers in scope.given.items():
            ranges[name] = Range.over(self._unrefused(partial(trial, name), numbers.interval))
        return Scope(ranges)

    def _narrow_derived(self, values_in: _Start, scope: Scope) -> Scope:
        """Several limits can be too much together and not one by one. That shows in their sum."""

        def trial(name: str, numbers: Range) -> LimitedValues:
            values = values_in(Scope(scope.given, within))
            values.suppose_range(name, numbers)
            return values

        within: dict[str, Interval] = {}
        now = values_in(scope)
        for name in self.rules.derives if self._is_in_doubt(now) else ():
            states, numbers = now.possible_for(name)
            if numbers and numbers.terms and not states:
                kept = self._unrefused(partial(trial, name), numbers.interval)
                within |= {name: kept} if kept != numbers.interval else {}
        return Scope(scope.given, within)

    def _unrefused(self, trial: Callable[[Range], LimitedValues], whole: Interval) -> Interval:
        """Trim off the values that are sure to be refused. If all are, return some of them."""
        pending, kept, refused = [whole], [], whole
        for _ in range(_MAX_PIECES):
            if not pending:
                break
            piece = pending.pop()
            numbers = Range.over(piece)
            values = trial(numbers)
            if any(map(values.of, self._refusals)):
                refused = piece
            elif self._is_in_doubt(values) and (cuts := values.crossings(numbers)):
                pending += piece.split_at(cuts[0])
            else:
                kept.append(piece)
        return hull([*kept, *pending] or [refused])

    def _cases(self, values_in: _Start, scope: Scope) -> list[LimitedValues]:
        """Cut the limits where the condition of some formula's alternative turns."""
        trial = values_in(scope)
        for guard in filter(trial.influence.nodes.__getitem__, self._guards):
            trial.possible(guard)
        cases = [scope.given]
        for name, numbers in scope.given.items():
            pieces = [numbers.interval]
            for cut in dict.fromkeys(trial.crossings(numbers)):
                pieces = [part for piece in pieces for part in piece.split_at(cut)]
            if len(cases) * len(pieces) <= _MAX_PIECES:
                cases = [{**case, name: Range.over(piece)} for case in cases for piece in pieces]
        return [values_in(scope._replace(given=case)) for case in cases] if cases[1:] else []


def _derived_value(values: Values, name: str) -> Decimal | str | None:
    """Return a measure's value if given values derive it, with no limit, assumption or estimate."""
    value: Decimal | str | None = values.peek(name)
    behind = names_behind(values, [name]) if value is not None else set()
    rests_on_limit = any(each in values.limits for each in behind - {name})
    if rests_on_limit or any(_is_guess(values, each) for each in behind):
        return None
    is_constant = behind.isdisjoint(values.given)  # `given x else 5` is an assumption too
    return None if is_constant else value


def _is_guess(values: Values, name: str) -> bool:
    definition = values.rules.definitions[name]
    field = definition if isinstance(definition, n.Measure | n.Choice) else None
    if name in values.given or (isinstance(field, n.Choice) and field.is_option):
        return False
    is_default = field is not None and default_of(field) is not None and is_assumed(values, name)
    return is_default or values.rules.details(name).estimate is not None
