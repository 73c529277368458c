"""Runs a rule set over one sample's validated values."""

from typing import NamedTuple

from classifier.engine.closures import Constant, closure
from classifier.engine.compiler import Compiler
from classifier.engine.paths import Class, Path, final, spell, taken
from classifier.engine.values import Closure, Given, RowFault, Values
from classifier.language.nodes import Check
from classifier.language.ruleset import RuleSet

# Both bound the memory that a file of wildly varied rows can take.
_MAX_SHAPES = 200
_MAX_SPELLINGS = 10_000
_NO_CLASS = Class(None, partial=False)


class Evaluation(NamedTuple):
    values: Values
    extent: int
    """How many of `values` the evaluation itself asked for."""
    fired: list[Check]
    path: Path = ()
    found: Class = _NO_CLASS
    valid: bool = False
    fault: RowFault | ArithmeticError | None = None


class _Plan(NamedTuple):
    compiler: Compiler
    checks: list[tuple[Closure, Check]]


class Program:
    def __init__(self, rules: RuleSet) -> None:
        self.rules = rules
        self.general = Compiler(rules)
        self._any_shape: _Plan | None = None
        self._plans: dict[frozenset[str], _Plan] = {}
        self._spelled: dict[Path, Class] = {}

    def run(self, given: Given) -> Evaluation:
        shape = frozenset(given)
        compiler, checks = self._plans.get(shape) or self._plan(shape)
        values = compiler.start(given)
        fired: list[Check] = []
        try:
            fired = [check for test, check in checks if test(values)]
            for check in fired:
                if check.level == "error":
                    return Evaluation(values, len(values), fired)
            path = self._decide(values)
        except (RowFault, ArithmeticError) as fault:
            return Evaluation(values, len(values), fired, fault=fault)
        found = self._spelled.get(path) or self._spell(path)
        return Evaluation(values, len(values), fired, path, found, True)

    def _decide(self, values: Values) -> Path:
        rules = self.rules
        for level in rules.levels:
            if level.guard is None or values.closures[level.guard](values):
                taken(values, level.view.decision.name, unrefined=level.view.unrefined)
        path = taken(values, rules.result.decision.name) if rules.result else ()
        for name in rules.reported:
            if name in rules.decisions:
                taken(values, name)
            else:
                values[name]
        return path

    def _spell(self, path: Path) -> Class:
        if not path:
            return _NO_CLASS
        found = final(self.rules, spell(self.rules, path))
        if len(self._spelled) < _MAX_SPELLINGS:
            self._spelled[path] = found
        return found

    def _plan(self, shape: frozenset[str]) -> _Plan:
        if len(self._plans) < _MAX_SHAPES:
            return self._plans.setdefault(shape, self._compile(Compiler(self.rules, shape)))
        self._any_shape = self._any_shape or self._compile(self.general)
        return self._any_shape

    def _compile(self, compiler: Compiler) -> _Plan:
        checks = []
        for check in self.rules.checks:
            code = compiler.code(check.condition)
            if not isinstance(code, Constant) or code.value:
                checks.append((closure(code), check))
        return _Plan(compiler, checks)
