"""Evaluates rules for a sample that has limits, over all the values within them at once.

It mirrors closures.py, but each step keeps every outcome that some value could give. A name has a
value only if just one is left. So a limit never passes for missing, and never lets a later
alternative or an assumed value in.
"""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from itertools import combinations, islice
from typing import Any, NamedTuple

from classifier.engine import range_arithmetic
from classifier.engine.bounds import settle
from classifier.engine.closures import ClosureCompiler, OnDemand, default_of, state_test
from classifier.engine.intervals import Interval
from classifier.engine.limits import Limit, Limits
from classifier.engine.paths import decided_symbol, every_path, spell
from classifier.engine.possible import Possible, any_of
from classifier.engine.ranges import Range
from classifier.engine.values import Given, RowFault, Values, only_row
from classifier.language import nodes as n
from classifier.language.ruleset import RuleSet

_MAX_PATHS = 1000
_ANY_SYMBOL = object()
_ANY_TRUTH = frozenset([True, False, None])
_NO_VALUE = Possible.only(None)


class Scope(NamedTuple):
    """A scope says which values of a sample's limits are being considered."""

    given: Mapping[str, Range]
    """Each limited measure has the numbers that it may have been given."""
    derived_within: Mapping[str, Interval] = {}
    """Outside its interval, each of these derived measures would be refused."""


def whole_range(rules: RuleSet, name: str, limit: Limit) -> Range:
    return Range.over(limit.permitted(rules.details(name)) or limit.interval)


class Influence:
    """An influence says which names and expressions some limits can bear on."""

    def __init__(self, rules: RuleSet, limited: Iterable[str]) -> None:
        users: dict[str, list[str]] = {}
        for name, used in rules.uses.items():
            bounds = (part for b in rules.bounds.get(name, ()) for part in (b.value, b.guard))
            for other in (*used, *rules.mentions(bounds)):
                users.setdefault(other, []).append(name)
        self.names = set(limited)
        pending = list(self.names)
        while pending:
            fresh = set(users.get(pending.pop(), ())) - self.names
            self.names |= fresh
            pending += fresh
        self.nodes = OnDemand[n.Expression, bool](self._bears_on)
        self.in_derives: dict[n.Expression, str] = {}
        """Each name in a `derive` comes with the field, or the used standard's view, that it means."""
        for name, derive in rules.derives.items():
            alias = name.removesuffix(rules.field_behind(name))
            for one in (node for node in n.walk(derive.value) if isinstance(node, n.Name)):
                view = alias + one.name
                self.in_derives[one] = view if view in rules.definitions else one.name

    def _bears_on(self, node: n.Expression) -> bool:
        if isinstance(node, n.Name):
            return node.name in self.names
        return any(self.nodes[child] for child in n.children(node))


class LimitedValues(Values):
    """To the rest of the program, whatever the limits leave open looks unknown."""

    def __init__(
        self,
        compiler: ClosureCompiler,
        given: Given,
        limits: Limits,
        influence: Influence,
        derived: Given,
        scope: Scope,
    ) -> None:
        """`derived` has the limited measures that the other values give, which count as given."""
        compiler.prepare(self, given)
        self.limits, self.influence, self.scope = limits, influence, scope
        self.derived = derived
        self.update(derived)
        self.faults: list[RowFault] = []
        """A gap or an overlap leaves its decision undecided, since no real value may reach it."""
        self.open_differences: list[Range] = []
        """Each of these decides a comparison, or a `min` or `max`, that the limits leave open."""
        self.cases: list[LimitedValues] = []
        """The cases share out the limits' values, cut where a formula changes its alternative."""
        self._of_names: dict[str, Possible] = {}
        self._of_nodes: dict[n.Expression, Possible] = {}

    def __missing__(self, name: str) -> Any:
        definition = self.rules.definitions[name]
        if name in self.influence.names:
            value = self.possible_for(name).value
        else:
            try:
                value = self.makers[name](self)
            except RowFault as fault:
                self.faults.append(fault)
                value = None
        if value is None and isinstance(definition, n.Decision):
            value = definition.unknown
        self[name] = value
        return value

    def suppose(self, values: Mapping[str, Any]) -> None:
        for each in (self, *self.cases):
            each.update(values)

    def suppose_range(self, name: str, numbers: Range) -> None:
        self._of_names[name] = Possible(range=numbers)

    def evaluate(self, node: n.Expression) -> Any:
        return self.outcomes(node).value

    def of(self, node: n.Expression) -> Any:
        return self.possible(node).value

    def possible(self, node: n.Expression) -> Possible:
        try:
            return self.outcomes(node)
        except ArithmeticError:
            return _NO_VALUE

    def one_sample(self) -> Given:
        """Return the given values, with one number in the place of each limit."""
        return self.given | {k: each.interval.any_number() for k, each in self.scope.given.items()}

    def crossings(self, numbers: Range) -> list[Decimal]:
        """Return the values of a limit at which something met so far changes its outcome."""
        own = [unknown for unknown, _ in numbers.terms]
        found = (each for difference in self.open_differences for each in difference.crossings())
        return [at for unknown, at in found if unknown in own and unknown.interval.holds(at)]

    def outcomes(self, node: n.Expression) -> Possible:
        if node not in self._of_nodes:
            if self.influence.nodes[node]:
                self._of_nodes[node] = self._of_node(node)
            else:
                self._of_nodes[node] = Possible.only(self.closures[node](self))
        return self._of_nodes[node]

    def possible_for(self, name: str) -> Possible:
        if name not in self._of_names:
            # A name that is there already was supposed, or derived in its limit's place.
            is_plain = name in self or name not in self.influence.names
            self._of_names[name] = Possible.only(self[name]) if is_plain else self._define(name)
        return self._of_names[name]

    def _define(self, name: str) -> Possible:
        definition, formula = self.rules.definitions[name], self.rules.formula(name)
        if isinstance(definition, n.Decision):
            return self._rows(definition)
        if isinstance(definition, n.ClassSymbol):
            return self._symbols(definition)
        found = self.outcomes(formula) if formula else self._as_given(name)
        if found.range and name in self.scope.derived_within:
            found = found._replace(range=found.range.kept_within(self.scope.derived_within[name]))
        default = default_of(definition) if isinstance(definition, n.Measure | n.Choice) else None
        if default is None or None not in found.states:
            return found
        return any_of([found.without_none(), Possible.only(default)])

    def _as_given(self, name: str) -> Possible:
        if name in self.scope.given:
            return Possible(range=self.scope.given[name])
        return Possible.only(self.derived.get(name, self.given.get(name)))

    def _cell(self, node: n.Name) -> Possible:
        """Return `given NAME`, which a `derive` passes over if the limit gives way to that `derive`.

        With `fines=<10 gravel=60 sand=37`, the fines then come by difference. A used standard that
        cannot derive them still reads the limit.
        """
        meant = self.influence.in_derives.get(node)
        if meant in self.derived:
            return _NO_VALUE
        if meant and node.name in self.derived:
            return Possible(range=whole_range(self.rules, meant, self.limits[node.name]))
        return self._as_given(node.name)

    def _of_node(self, node: n.Expression) -> Possible:
        match node:
            case n.Name(_, name, False):
                self[name]  # a decision joins the trace when it is first asked for
                return self.possible_for(name)
            case n.Name():
                return self._cell(node)
            case n.Call():
                return self._call(node)
            case n.Compare():
                return self._compare(node)
            case n.Is():
                return self._state(node)
            case n.Not():
                truths = self.outcomes(node.operand).states
                return Possible(frozenset(None if each is None else not each for each in truths))
            case n.Junction():
                return self._case_by_case(node, self._junction(node))
        return self._case_by_case(node, self._first(node))

    def _case_by_case(self, node: n.Expression, found: Possible) -> Possible:
        """Drop the states that no case has: `ip < 6 or ip is NP` can hold where neither is sure."""
        if not (self.cases and found.states and found.is_open):
            return found
        met = any_of(case.possible(node) for case in self.cases)
        return found._replace(states=found.states & met.states)

    def _numbers(self, nodes: Iterable[n.Expression]) -> tuple[list[Range] | None, bool]:
        """Return the arguments' ranges, or None if one is no number, and whether one may be none."""
        ranges, may_lack = [], False
        for node in nodes:
            states, found = self.outcomes(node)
            if found is None:
                return None, True
            ranges.append(found)
            may_lack |= bool(states)
        return ranges, may_lack

    def _call(self, node: n.Call) -> Possible:
        ranges, may_lack = self._numbers(node.arguments)
        if ranges is None:
            return _NO_VALUE
        if node.function in ("min", "max"):
            self.open_differences += [a.minus(b) for a, b in combinations(ranges, 2)]
        elif node.function == "abs":
            self.open_differences += ranges
        found, may_fail = range_arithmetic.compute(self.rules, node.function, ranges)
        return Possible(frozenset([None] if may_lack or may_fail else []), found)

    def _compare(self, node: n.Compare) -> Possible:
        ranges, may_lack = self._numbers([node.left, node.right])
        truths: set[bool | None] = set()
        if ranges:
            difference = ranges[0].minus(ranges[1])
            truths |= range_arithmetic.truths(node.operator, difference)
            self.open_differences += [difference] if len(truths) > 1 else []
        if may_lack and node not in self.rules.bounded:
            truths.add(None)
        elif may_lack:
            # Bounds that settle nothing over the whole range may yet settle it for some values.
            truth = settle(self, node)
            truths |= _ANY_TRUTH if truth is None else {truth}
        return Possible(frozenset(truths))

    def _state(self, node: n.Is) -> Possible:
        states, numbers = self.outcomes(node.subject)
        if _ANY_SYMBOL in states:
            return Possible(_ANY_TRUTH)
        if node.subject.given and node.subject.name in self.limits:
            return Possible.only(False)  # even where the limit gives way, it is not missing
        return Possible(frozenset([*map(state_test(node), states), *([False] if numbers else [])]))

    def _junction(self, node: n.Junction) -> Possible:
        decisive = node.operator == "or"
        found: set[bool | None] = {not decisive}
        for operand in node.operands:
            truths = self.outcomes(operand).states
            found = {
                decisive if decisive in (a, b) else None if None in (a, b) else a
                for a in found
                for b in truths
            }
            if found == {decisive}:
                break
        return Possible(frozenset(found))

    def _first(self, node: n.Expression) -> Possible:
        options = []
        for value, guard in n.alternatives(node):
            truths = self.outcomes(guard).states if guard else {True}
            if True in truths:
                found = self.outcomes(value)
                options.append(found.without_none())
                if len(truths) == 1 and None not in found.states:
                    return any_of(options)
        return any_of([*options, _NO_VALUE])

    def _rows(self, decision: n.Decision) -> Possible:
        truths = [self.outcomes(each) for each in self.rules.expressions(decision.name)]
        try:
            row = only_row(decision, [each.value for each in truths])
        except RowFault as fault:
            self.faults.append(fault)
            return Possible.only(decision.unknown)
        if row.kind == "when":
            return Possible.only(row)
        rows = [r for r, each in zip(decision.rows, truths, strict=True) if True in each.states]
        # A row is named only if it is sure, so the last one left still counts as undecided.
        if len(rows) < 2 or any(None in each.states for each in truths):
            return Possible(frozenset([*rows, row]))
        # Rows that all give one outcome settle it. A remark is kept only if they all have it.
        plainest = min(rows, key=lambda each: each.remark is not None)
        is_settled = all(
            each.outcome == plainest.outcome and plainest.remark in (None, each.remark)
            for each in rows
        )
        return Possible(frozenset([plainest] if is_settled else rows))

    def _symbols(self, symbol: n.ClassSymbol) -> Possible:
        decided_symbol(self, symbol)  # its decisions join the trace
        applies = self.outcomes(symbol.guard).states if symbol.guard else {True}
        if True not in applies:
            return _NO_VALUE

        def options(decision: n.Decision) -> Iterable[n.Row]:
            is_left_out = symbol.view.unrefined and decision.is_refinement
            rows = {decision.unknown} if is_left_out else self.possible_for(decision.name).states
            return [row for row in (*decision.rows, decision.unknown) if row in rows]

        paths = list(islice(every_path(self.rules, symbol.view.decision.name, options), _MAX_PATHS))
        classes = (spell(self.rules, path) for path in paths)
        found: set[object] = {
            c.outcome.symbol if c.outcome and not c.partial else None for c in classes
        }
        if len(paths) == _MAX_PATHS:
            found |= {_ANY_SYMBOL, None}
        return Possible(frozenset(found if len(applies) == 1 else found | {None}))
