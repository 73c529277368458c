"""Runs a rule set over one sample's validated values, and gives the rows that were chosen.

A sample goes through the tree of comparisons. Where it is the first to take a branch, the rules
are evaluated in full and the branch is added.
"""

from dataclasses import dataclass, replace

from classifier.engine.closures import ClosureCompiler
from classifier.engine.limits import NO_LIMITS, Limits
from classifier.engine.paths import Path, SpelledClass, as_result, chosen_path, decided_class, spell
from classifier.engine.tracer import SharedFunctions, TooLarge, Tracer
from classifier.engine.tree import ComparisonTree
from classifier.engine.values import Given, RowFault, Values
from classifier.language.nodes import Check, Outcome, Row
from classifier.language.ruleset import RuleSet
from classifier.text import Message

_NO_CLASS = SpelledClass(None, partial=False)


@dataclass(frozen=True, eq=False)
class Evaluation:
    """An evaluation holds the checks that fired and the rows that were chosen, but no numbers."""

    fired_checks: tuple[Check, ...] = ()
    chosen_rows: tuple[Row, ...] = ()
    """The chosen rows, in order, are the trace."""
    path: Path = ()
    """The path is the chosen rows that spell the final class."""
    final_class: SpelledClass = _NO_CLASS
    levels: tuple[Outcome | None, ...] = ()
    remarks: tuple[Message, ...] = ()
    is_valid: bool = False
    fault: RowFault | ArithmeticError | None = None
    is_shared: bool = False
    """A shared evaluation is a valid leaf of the tree, and serves every sample on its branch.

    The tree's size is bounded, so a cache that is keyed by shared evaluations is bounded too.
    """
    ignores_limits: bool = False
    """This is True if the sample's limits were set aside, since they led to a gap or an overlap."""


class Program:
    def __init__(self, rules: RuleSet) -> None:
        self.rules = rules
        self.compiler = ClosureCompiler(rules)
        self.tree = ComparisonTree[Evaluation]()
        self._shared = SharedFunctions({}, {})

    def run(self, given: Given, limits: Limits = NO_LIMITS) -> Evaluation:
        try:
            if limits:
                return self._run_with_limits(given, limits)
            return self.tree.find(given) or self._grow_branch(given)
        except ArithmeticError as overflow:
            return Evaluation(fault=overflow)

    def _grow_branch(self, given: Given) -> Evaluation:
        if self.tree.room > 0:
            tracer = Tracer(self.compiler, self._shared, given)
            try:
                evaluation = self._evaluate(tracer)
            except TooLarge:
                self.tree.room = 0
            else:
                self.tree.add(given, tracer.answered, evaluation)
                return evaluation
        return self._evaluate(self.compiler.start(given))

    def _run_with_limits(self, given: Given, limits: Limits) -> Evaluation:
        """Run the rules with the limits, or without them if they lead to a gap or an overlap.

        Rules are proved only for values that are given or missing, so such a fault is not theirs.
        """
        evaluation = self._evaluate(self.compiler.start(given, limits))
        if evaluation.fault:
            return replace(self.run(given), is_shared=False, ignores_limits=True)
        return evaluation

    def _evaluate(self, values: Tracer | Values) -> Evaluation:
        rules = self.rules
        fired_checks = tuple(check for check in rules.checks if values.evaluate(check.condition))
        if refusals := tuple(check for check in fired_checks if check.level == "error"):
            return Evaluation(refusals)
        try:
            levels = tuple(decided_class(values, level) for level in rules.levels)
            path = chosen_path(values, rules.result.decision.name) if rules.result else ()
            for name in rules.reported:
                # Asking for it makes the decisions that it rests on, which join the trace.
                if name in rules.decisions:
                    chosen_path(values, name)
                else:
                    values[name]
        except RowFault as fault:
            return Evaluation(fired_checks, _rows(values), fault=fault.with_traceback(None))
        found = as_result(rules, spell(rules, path)) if path else _NO_CLASS
        rows = _rows(values)
        remarks = tuple(row.remark for row in rows if row.remark)
        is_shared = isinstance(values, Tracer)
        return Evaluation(
            fired_checks, rows, path, found, levels, remarks, is_valid=True, is_shared=is_shared
        )


def _rows(values: Tracer | Values) -> tuple[Row, ...]:
    return tuple(value for value in values.values() if type(value) is Row)
