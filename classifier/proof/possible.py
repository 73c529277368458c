"""Which rows a sample could still take, once its missing values are supplied."""

import time
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from classifier.engine.paths import Path, every_path
from classifier.engine.values import Values
from classifier.language import nodes as n
from classifier.language.ruleset import RuleSet
from classifier.proof.elimination import GaveUp
from classifier.proof.encoding import Encoding
from classifier.proof.solver import solve

MAX_PATHS = 5000
_MAX_ANSWERS = 20_000
_SECONDS = 1.0


class Grounds(NamedTuple):
    """The missing fields that bear on some rows, and the known names that do."""

    missing: frozenset[str]
    known: frozenset[str]


class Possibilities:
    def __init__(self, rules: RuleSet) -> None:
        self.rules = rules
        self._refusals = {
            check: set(rules.reach(rules.mentions([check.condition])))
            for check in rules.checks
            if check.level == "error"
        }
        self._families = self._tied_fields()
        self._answers: dict[object, bool] = {}

    def completions(self, values: Values, name: str) -> Iterator[Path]:
        """The paths through a decision on which nothing required stays undecided."""

        def options(decision: n.Decision) -> Iterable[n.Row]:
            row = values.peek(decision.name)
            if row and row.kind == "when":
                return [row]
            rows = [r for r in decision.rows if r.condition and values.of(r.condition) is not False]
            return rows + [decision.unknown] * decision.is_refinement

        judge = Judge(self, values)
        return filter(judge.allows, islice(every_path(self.rules, name, options), MAX_PATHS))

    def _tied_fields(self) -> dict[str, frozenset[str]]:
        """For each field, those that a `derive` or a `refuse` ties it to."""
        fields = self.rules.fields
        families = {name: frozenset([name]) for name in fields}
        derives = [self.rules.reach([name]).keys() for name in self.rules.derives]
        for names in (*derives, *self._refusals.values()):
            family = frozenset().union(*(families[name] for name in names if name in fields))
            families.update(dict.fromkeys(family, family))
        return families

    def grounds(self, values: Values, row: n.Row) -> Grounds:
        rules = self.rules
        missing: set[str] = set()
        known: set[str] = set()
        seen: set[str] = set()
        pending = rules.mentions([row.condition]) if row.kind == "also" else [row.decision]
        while pending:
            name = pending.pop()
            if name not in seen:
                seen.add(name)
                value = values.peek(name)
                if value is not None and not (isinstance(value, n.Row) and value.kind == "unknown"):
                    known.add(name)
                elif name in rules.fields:
                    missing.add(name)
                    pending += self._families[name]
                else:
                    pending += rules.uses[name]
        return Grounds(frozenset(missing), frozenset(known))

    def can_hold(self, values: Values, rows: frozenset[n.Row], group: Grounds) -> bool:
        # Most samples ask the same question, since only the nearby values bear on it.
        key = rows, frozenset((k, values[k], k in values.given) for k in group.known)
        answer = self._answers.get(key)
        if answer is None:
            answer = self._solve(values, rows, group.missing)
            if len(self._answers) < _MAX_ANSWERS:
                self._answers[key] = answer
        return answer

    def _solve(self, values: Values, rows: frozenset[n.Row], missing: frozenset[str]) -> bool:
        encoding = Encoding(self.rules, settled=values)
        goals = [encoding.chosen[row] for row in sorted(rows, key=lambda row: row.at.line)]
        valid = encoding.valid(c for c, names in self._refusals.items() if names & missing)
        formulas = [*goals, *encoding.in_range(sorted(missing)), *encoding.definitions, *valid]
        try:
            return solve(formulas, time.monotonic() + _SECONDS) is not None
        except GaveUp:
            return True


class Judge:
    """Answers for one sample."""

    def __init__(self, possibilities: Possibilities, values: Values) -> None:
        self._possibilities = possibilities
        self._values = values
        self._grounds: dict[object, Grounds] = {}

    def allows(self, rows: Iterable[n.Row]) -> bool:
        """Whether some valid completion takes all of these rows."""
        groups: dict[frozenset[n.Row], Grounds] = {}
        for row in rows:
            if self._values.peek(row.decision) is row and row.kind == "when":
                continue
            key = row if row.kind == "also" else row.decision
            if key not in self._grounds:
                self._grounds[key] = self._possibilities.grounds(self._values, row)
            members, group = frozenset([row]), self._grounds[key]
            if not group.missing:
                continue  # unknown because of an NP, which a repeat test might overturn
            for others in [each for each in groups if groups[each].missing & group.missing]:
                other = groups.pop(others)
                members |= others
                group = Grounds(group.missing | other.missing, group.known | other.known)
            groups[members] = group
        return all(self._possibilities.can_hold(self._values, *each) for each in groups.items())
