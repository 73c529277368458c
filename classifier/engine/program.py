"""Runs a rule set over one sample's validated values, and gives the rows that were chosen.

A sample goes through the tree of comparisons. Where it is the first to take a branch, the rules
are evaluated in full and the branch is added.
"""

from dataclasses import dataclass

from classifier.engine.closures import ClosureCompiler
from classifier.engine.limits import NO_LIMITS, Limits
from classifier.engine.narrowing import Narrower
from classifier.engine.paths import Path, SpelledClass, as_result, chosen_path, decided_class, spell
from classifier.engine.tracer import SharedFunctions, TooLarge, Tracer
from classifier.engine.tree import ComparisonTree
from classifier.engine.values import Given, RowFault, Values
from classifier.language.nodes import Check, Outcome, Row
from classifier.language.ruleset import RuleSet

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
    remarked_rows: tuple[Row, ...] = ()
    is_valid: bool = False
    fault: RowFault | ArithmeticError | None = None
    is_shared: bool = False
    """A shared evaluation is a valid leaf of the tree, and serves every sample on its branch.

    The tree's size is bounded, so a cache that is keyed by shared evaluations is bounded too.
    """


class Program:
    def __init__(self, rules: RuleSet) -> None:
        self.rules = rules
        self.compiler = ClosureCompiler(rules)
        self.tree = ComparisonTree[Evaluation]()
        self._shared = SharedFunctions({}, {})
        self._narrower = Narrower(self.compiler)

    def start(self, given: Given, limits: Limits = NO_LIMITS) -> Values:
        """Return a sample's values, each of which is computed when it is first asked for."""
        return self._narrower.start(given, limits) if limits else self.compiler.start(given)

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
        """Run the rules with limits. A gap or an overlap counts only if a real value meets one too."""
        values = self._narrower.start(given, limits)
        evaluation = self._evaluate(values)
        if values.faults and evaluation.is_valid and self.run(values.one_sample()).fault:
            fault = values.faults[0].with_traceback(None)
            return Evaluation(evaluation.fired_checks, evaluation.chosen_rows, fault=fault)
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
        remarked = tuple(row for row in rows if row.remark)
        is_shared = isinstance(values, Tracer)
        return Evaluation(
            fired_checks, rows, path, found, levels, remarked, is_valid=True, is_shared=is_shared
        )


def _rows(values: Tracer | Values) -> tuple[Row, ...]:
    return tuple(value for value in values.values() if type(value) is Row)
