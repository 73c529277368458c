"""Runs a rule set over one sample's validated values.

For each set of given fields, the rules become a tree of comparisons whose leaves are the rows
chosen. A branch is built when a sample first takes it.
"""

from typing import Any, NamedTuple

from classifier.engine.compiler import Compiler
from classifier.engine.paths import Class, Path, final, spell, taken, viewed
from classifier.engine.tracer import TooLarge, Tracer
from classifier.engine.values import Given, RowFault, Values
from classifier.language.nodes import Check, ClassLevel, Outcome, Row
from classifier.language.ruleset import RuleSet

# Bounds the memory that wildly varied rows can take. Past it, the rules are simply evaluated.
MAX_NODES = 20_000
_NO_CLASS = Class(None, partial=False)


class Decided(NamedTuple):
    """The way that a sample went through the rules."""

    fired: tuple[Check, ...] = ()
    rows: tuple[Row, ...] = ()
    """Those that were chosen, in order: the trace."""
    path: Path = ()
    found: Class = _NO_CLASS
    levels: tuple[Outcome | None, ...] = ()
    valid: bool = False
    fault: RowFault | ArithmeticError | None = None
    outlines: dict[Any, Any] | None = None
    """Room for whoever words the trace to keep what does not change from sample to sample."""


class Program:
    def __init__(self, rules: RuleSet) -> None:
        self.rules = rules
        self.compiler = Compiler(rules)
        self.room = MAX_NODES
        # A fork is a list, for speed: where False, True and undecided lead, then its test.
        self._trees: dict[Any, Any] = {}

    def run(self, given: Given) -> Decided:
        node = self._trees.get(tuple(given))
        try:
            while type(node) is list:
                node = node[node[3](given)]
            return node or self._explore(given)
        except ArithmeticError as overflow:
            return Decided(fault=overflow)

    def values(self, given: Given, decided: Decided) -> Values:
        """The numbers behind a result, each worked out when it is asked for."""
        values = self.compiler.start(given)
        values.update({row.decision: row for row in decided.rows})
        return values

    def _explore(self, given: Given) -> Decided:
        if self.room > 0:
            tracer = Tracer(self.compiler, given)
            try:
                return self._planted(tracer, self._decide(tracer))
            except TooLarge:
                self.room = 0
        return self._decide(self.compiler.start(given))

    def _planted(self, tracer: Tracer, leaf: Decided) -> Decided:
        # Two threads may build one branch at once. Either's is right, and the other's is dropped.
        fork: Any = self._trees
        way: object = tuple(tracer.given)
        fork.setdefault(way, None)
        for test, answer in tracer.tests:
            if (inner := fork[way]) is None:
                inner = fork[way] = [None, None, None, test]
                self.room -= 1
            fork, way = inner, answer
        fork[way] = leaf
        self.room -= 1
        return leaf

    def _decide(self, values: Tracer | Values) -> Decided:
        rules = self.rules
        fired = tuple(check for check in rules.checks if values.evaluate(check.condition))
        if refusals := tuple(check for check in fired if check.level == "error"):
            return Decided(refusals)
        try:
            levels = tuple(_level(values, level) for level in rules.levels)
            path = taken(values, rules.result.decision.name) if rules.result else ()
            for name in rules.reported:
                taken(values, name) if name in rules.decisions else values[name]
        except RowFault as fault:
            return Decided(fired, _rows(values), fault=fault.with_traceback(None))
        found = final(rules, spell(rules, path)) if path else _NO_CLASS
        return Decided(fired, _rows(values), path, found, levels, valid=True, outlines={})


def _level(values: Tracer | Values, level: ClassLevel) -> Outcome | None:
    if level.guard and not values.evaluate(level.guard):
        return None
    outcome, partial = viewed(values, level.view)
    return None if partial else outcome


def _rows(values: Tracer | Values) -> tuple[Row, ...]:
    return tuple(value for value in values.values() if type(value) is Row)
