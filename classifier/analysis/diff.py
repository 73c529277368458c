"""What differs between two rule sets, and a sample for each difference that matters."""

import time
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from classifier.analysis.changes import Change, change
from classifier.classification.classifier import Classifier
from classifier.engine.paths import Path, every_path, final, spell
from classifier.engine.values import Given
from classifier.errors import RuleError
from classifier.language import nodes as n
from classifier.language.linker import link
from classifier.language.printer import fingerprints, meaning
from classifier.language.ruleset import RuleSet
from classifier.proof import witness
from classifier.proof.elimination import GaveUp
from classifier.proof.encoding import Encoding
from classifier.proof.formula import Formula, all_of, any_of, negation

_SECONDS = 30.0
_MAX_PATHS = 20_000
_MAX_TRIED_ALONE = 20
_SAMPLES_OVERALL = 8
_KEYWORDS = {
    n.Threshold: "threshold",
    n.Let: "let",
    n.Derive: "derive",
    n.Measure: "measure",
    n.Choice: "choice",
    n.Table: "table",
    n.Decision: "decide",
    n.Bound: "bound",
    n.Curve: "curve",
    n.ClassLevel: "level",
}


class Example(NamedTuple):
    sample: Given
    change: Change


class Difference(NamedTuple):
    title: str
    at: n.Span
    removed: list[str]
    added: list[str]
    example: Example | None


class Comparison(NamedTuple):
    differences: list[Difference]
    examples: list[Example]
    """Changes of class that no one difference accounts for."""
    alike: bool | None
    """None when no sample shows a change, yet there is no proof that none can."""


def compare(old: Classifier, new: Classifier) -> Comparison:
    deadline = time.monotonic() + _SECONDS
    before, after = _statements(old.rules), _statements(new.rules)
    changed = {
        title: (before.get(title, []), after.get(title, []))
        for title in after | before
        if sorted(_lines(before.get(title, []))) != sorted(_lines(after.get(title, [])))
    }
    if not changed:
        return Comparison([], [], alike=True)
    search = _Search(old, new, deadline)
    each_alone = len(changed) <= _MAX_TRIED_ALONE
    overall = list(islice(search.examples(new.rules), 1 if each_alone else _SAMPLES_OVERALL))
    is_proved = search.is_exhaustive and not any(
        isinstance(statement, n.Bound | n.Curve | n.Choice)
        for pair in changed.values()
        for statement in (*pair[0], *pair[1])
    )
    differences = []
    for title, (was, now) in changed.items():
        hybrid = _with(old.rules, was, now) if overall and each_alone else None
        a, b = _lines(was), _lines(now)
        differences.append(
            Difference(
                title,
                (now or was)[0].at,
                [line for line in a if line not in b],
                [line for line in b if line not in a],
                next(search.examples(hybrid), None) if hybrid else None,
            )
        )
    shown = [difference.example.sample for difference in differences if difference.example]
    rest = [] if shown else overall
    return Comparison(differences, rest, False if overall else is_proved or None)


def _statements(rules: RuleSet) -> dict[str, list[n.Node]]:
    found: dict[str, list[n.Node]] = {}
    for statement in rules.statements:
        if isinstance(statement, n.Check):
            title = {"error": "refuse", "warning": "warn"}.get(statement.level, "note")
            found.setdefault(f"{title} {statement.code}", []).append(statement)
        elif isinstance(statement, n.ResultOf):
            found["result"] = [statement]
        elif keyword := _KEYWORDS.get(type(statement)):
            found.setdefault(f"{keyword} {vars(statement)['name']}", []).append(statement)
    return found


def _lines(statements: list[n.Node]) -> list[str]:
    return [line for statement in statements for line in meaning(statement)]


def _with(rules: RuleSet, was: list[n.Node], now: list[n.Node]) -> RuleSet | None:
    """The old rules with one change made, if it can stand without the others."""
    try:
        return link(rules.files, [*(each for each in rules.statements if each not in was), *now])
    except RuleError:
        return None


class _Search:
    def __init__(self, old: Classifier, new: Classifier, deadline: float) -> None:
        self.old, self.new, self.deadline = old, new, deadline
        self.is_exhaustive = True

    def examples(self, other: RuleSet) -> Iterator[Example]:
        """Samples on which `other` parts from the old rules, confirmed on the real new ones."""
        seen = set()
        try:
            for goals, encodings in self._questions(other):
                leads = witness.samples(goals, encodings, self.deadline)
                found = leads and next(filter(None, map(self._confirmed, leads)), None)
                if found and (key := (found.change.old_row, found.change.new_row)) not in seen:
                    seen.add(key)
                    yield found
                elif leads and not found:
                    self.is_exhaustive = False
        except (GaveUp, RecursionError):
            self.is_exhaustive = False
        if not seen:
            # Bounds and curves are beyond the search, but the files' examples may show them.
            for example in (*self.old.rules.examples, *self.new.rules.examples):
                given = {setting.field.name: setting.value for setting in example.given}
                if other is self.new.rules and (shown := self._confirmed(given)):
                    yield shown
                    return

    def _confirmed(self, sample: Given) -> Example | None:
        found = change(self.old.classify(sample), self.new.classify(sample))
        return found and Example(sample, found)

    def _questions(self, other: RuleSet) -> Iterator[tuple[list[Formula], list[Encoding]]]:
        rules = self.old.rules
        a, b = Encoding(rules), Encoding(other)
        ours, theirs = fingerprints(rules), fingerprints(other)
        classes = self._classes(other)
        paths = [(key, path) for key, paths in self._classes(rules).items() for path in paths]
        for key, path in sorted(paths, key=lambda each: sum(r.kind != "when" for r in each[1])):
            same = classes.get(key, [])
            prints = [ours[row.decision] for row in path]
            if all(prints != [theirs[row.decision] for row in each] for each in same):
                kept = (negation(all_of(*(b.chosen[row] for row in each))) for each in same)
                yield [*(a.chosen[row] for row in path), *kept], [a, b]
        for one, two in ((a, b), (b, a)):
            # What one refuses and the other takes.
            shared = [name for name in two.rules.fields if name in one.rules.fields]
            for accepted in (*two.acceptable(shared), *witness.validity(two)):
                yield [negation(accepted), *two.definitions], [one]
        if other.result and rules.result:
            # What fell into a gap or an overlap of the old rules, and now has a class.
            covered = any_of(*(all_of(*(a.chosen[row] for row in path)) for _, path in paths))
            for path in (path for paths in classes.values() for path in paths):
                if any(ours.get(row.decision) != theirs[row.decision] for row in path):
                    yield [*(b.chosen[row] for row in path), negation(covered)], [a, b]

    def _classes(self, rules: RuleSet) -> dict[object, list[Path]]:
        classes: dict[object, list[Path]] = {}
        if rules.result:
            paths = every_path(rules, rules.result.decision.name, lambda d: (*d.rows, d.unknown))
            for path in islice(paths, _MAX_PATHS):
                outcome = final(rules, spell(rules, path)).outcome
                classes.setdefault(outcome and outcome[:2], []).append(path)
            self.is_exhaustive &= next(paths, None) is None
        return classes
