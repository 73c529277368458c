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
from classifier.engine.limited_values import Fixed, Influence, LimitedValues
from classifier.engine.limits import Limits
from classifier.engine.possible import Possible
from classifier.engine.ranges import Range
from classifier.engine.values import Given, Values
from classifier.language import nodes as n

_MAX_PIECES = 40
_MAX_SETS_OF_LIMITS = 100
_Start = Callable[[Fixed], LimitedValues]


class Narrower:
    def __init__(self, compiler: ClosureCompiler) -> None:
        self.compiler, self.rules = compiler, compiler.rules
        self._influence = lru_cache(_MAX_SETS_OF_LIMITS)(partial(Influence, self.rules))
        self._refusals = [each.condition for each in self.rules.checks if each.level == "error"]
        formulas = map(self.rules.formula, self.rules.definitions)
        self._guards = [guard for each in formulas for _, guard in n.alternatives(each) if guard]

    def start(self, given: Given, limits: Limits) -> LimitedValues:
        start = partial(LimitedValues, self.compiler, given, limits, self._influence(tuple(limits)))
        whole = {
            name: _over(limit.permitted(self.rules.details(name)) or limit.interval)
            for name, limit in limits.items()
        }
        derived: Given = {}
        for name in self.rules.derives:
            if (field := self.rules.field_behind(name)) not in limits:
                continue
            others = {(other, True): each for other, each in whole.items() if other != field}
            if (value := _derived_value(start({}, others), name)) is not None:
                derived[name] = value
        values_with = partial(start, derived)
        fixed = self._narrowed(
            values_with, {(name, True): each for name, each in whole.items() if name not in derived}
        )
        values = values_with(fixed)
        values.cases = self._cases(values_with, fixed)
        return values

    def _narrowed(self, values_with: _Start, whole: Fixed) -> Fixed:
        fixed = dict(whole)
        # Several limits can be too much together and not one by one, which shows in what they derive.
        following = [(name, False) for name in self.rules.derives] if len(whole) > 1 else []
        now = values_with(fixed)
        for name, is_given in (*whole, *following):
            if not any(now.possible(each).states > {True} for each in self._refusals):
                break
            found = fixed[name, True] if is_given else now.possible_for(name)
            if found.range and found.is_open and not found.states:
                kept = self._unrefused(values_with, fixed, (name, is_given), found.range.interval)
                if kept != found.range.interval:
                    fixed[name, is_given] = _over(kept)
                    now = values_with(fixed)
        return fixed

    def _cases(self, values_with: _Start, fixed: Fixed) -> list[LimitedValues]:
        """Cut the limits where the condition of some formula's alternative turns."""
        trial = values_with(fixed)
        for guard in filter(trial.influence.nodes.__getitem__, self._guards):
            trial.possible(guard)
        cases = [fixed]
        for key, (_, numbers) in fixed.items():
            if numbers is None or not numbers.terms:
                continue
            pieces = [numbers.interval]
            for cut in dict.fromkeys(trial.crossings(numbers.terms[0][0])):
                pieces = [part for piece in pieces for part in piece.split_at(cut)]
            if len(cases) * len(pieces) <= _MAX_PIECES:
                cases = [{**case, key: _over(piece)} for case in cases for piece in pieces]
        return list(map(values_with, cases)) if len(cases) > 1 else []

    def _unrefused(
        self,
        values_with: _Start,
        fixed: Fixed,
        key: tuple[str, bool],
        whole: Interval,
    ) -> Interval:
        """Trim off the values that are sure to be refused. If all are, return some of them."""
        pending, kept, refused = [whole], [], whole
        for _ in range(_MAX_PIECES):
            if not pending:
                break
            piece = pending.pop()
            numbers = Range.over(piece)
            values = values_with({**fixed, key: Possible(range=numbers)})
            truths = [values.possible(each).states for each in self._refusals]
            may_be_refused = any(True in each for each in truths)
            if {True} in truths:
                refused = piece
            elif (
                may_be_refused and numbers.terms and (cuts := values.crossings(numbers.terms[0][0]))
            ):
                pending += piece.split_at(cuts[0])
            else:
                kept.append(piece)
        return hull([*kept, *pending] or [refused])


def _over(interval: Interval) -> Possible:
    return Possible(range=Range.over(interval))


def _derived_value(values: Values, name: str) -> Decimal | str | None:
    """Return a measure's value if given values derive it, with no limit, assumption or estimate."""
    value: Decimal | str | None = values.peek(name)
    behind = names_behind(values, [name]) if value is not None else set()
    rests_on_limit = any(each in values.limits for each in behind - {name})
    if rests_on_limit or any(_is_guess(values, each) for each in behind):
        return None
    return None if behind.isdisjoint(values.given) else value


def _is_guess(values: Values, name: str) -> bool:
    definition = values.rules.definitions[name]
    field = definition if isinstance(definition, n.Measure | n.Choice) else None
    if name in values.given or (isinstance(field, n.Choice) and field.is_option):
        return False
    is_default = field is not None and default_of(field) is not None and is_assumed(values, name)
    return is_default or values.rules.details(name).estimate is not None
