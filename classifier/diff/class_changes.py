"""Finds samples whose results differ under two rule sets, or proves that there are none.

It asks in turn about the samples that are refused, the class, each level, each value that is reported
or shown, and the samples that fall into a gap or an overlap. Cells are taken to be read alike.
"""

from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from functools import partial
from itertools import islice
from typing import NamedTuple

from classifier.check.gaps import encode
from classifier.classification.change import Change, change, differences
from classifier.classification.classifier import Classifier
from classifier.classification.result import Classification
from classifier.engine.closures import OnDemand
from classifier.engine.paths import Path, SpelledClass, as_result, every_path, possible_rows, spell
from classifier.engine.values import Given, RowFault
from classifier.explanation.naming import shown_symbol
from classifier.lab.curve import size_of
from classifier.language import nodes as n
from classifier.language.ruleset import RuleSet
from classifier.proof import formula as f
from classifier.proof.budget import Budget, GaveUp
from classifier.proof.demand import Demand
from classifier.proof.encoding import Encoding, passes_validation
from classifier.proof.formula import Formula, all_of, any_of, negation
from classifier.proof.witness import SampleSearch, Unproved, evaluate
from classifier.text import Text

_MAX_PATHS = 20_000
_QUESTION_STEPS = 1_000_000


class ChangedSample(NamedTuple):
    sample: Given
    change: Change

    def parts(self) -> dict[str, tuple[object, object]]:
        """Return the parts of the result that differ, each before and after."""
        return differences(_parts(self.change.old), _parts(self.change.new))


def changed_sample(old: Classifier, new: Classifier, sample: Given) -> ChangedSample | None:
    was, now = old.classify(sample), new.classify(sample)
    if _parts(was) == _parts(now):
        return None
    return ChangedSample(sample, change(was, now) or Change(was, now, None, None))


def _parts(result: Classification) -> dict[str, object]:
    """Return every part of a result that must be equal for two rule sets to be alike."""
    parts: dict[str, object] = {"status": result.status}
    if result.outcome:
        parts |= result.outcome._asdict() | {"show": shown_symbol(result)}
    for name, level in result.levels().items():
        if level:
            parts[f"level {name}"] = " ".join(level)
    for name, value in result.reported().items():
        parts[f"report {name}"] = f"{value.ja} / {value}" if isinstance(value, Text) else value
    return parts


_Found = ChangedSample | Unproved | None


class _Output(NamedTuple):
    """An output is a class that a rule set gives: its result, a level, or a reported decision."""

    encoding: Encoding
    decision: str
    unrefined: bool
    applies: Formula
    key: Callable[[SpelledClass], object]
    """The key gives what the user sees of the class, or None if nothing is seen."""

    def classes(self) -> dict[object, list[Formula]]:
        """Map each class that may be seen to the paths that give it, the complete paths first."""
        rules = self.encoding.rules
        rows = partial(possible_rows, unrefined=self.unrefined)
        paths = list(islice(every_path(rules, self.decision, rows), _MAX_PATHS + 1))
        if len(paths) > _MAX_PATHS:
            raise GaveUp
        found: dict[object, list[Formula]] = {}
        for path in sorted(paths, key=lambda each: sum(row.kind != "when" for row in each)):
            if (key := self.key(spell(rules, path))) is not None:
                found.setdefault(key, []).append(self._takes(path))
        return found

    def _takes(self, path: Path) -> Formula:
        return all_of(*(self.encoding.is_taken(row, self.unrefined) for row in path), self.applies)


class ClassChanges:
    def __init__(
        self,
        old: RuleSet,
        new: RuleSet,
        confirm: Callable[[Given], ChangedSample | None],
        budget: Budget,
    ) -> None:
        self._old, self._new = encode(old), encode(new)
        self._demands = {each: Demand(each) for each in (self._old, self._new)}
        self._confirm, self._budget = confirm, budget

    def search(self, *, of_new_fields: bool) -> Iterator[ChangedSample | Unproved]:
        """Yield samples that change. Yielding nothing proves that there are none.

        With `of_new_fields`, it is also a change if a new field refuses a column that was ignored.
        """
        refusals = partial(self._refusals, of_new_fields)
        # Refusals come first. They are few and quick, and the classes may use up the budget.
        for questions in (refusals, self._outputs, self._values, self._faults):
            try:
                yield from filter(None, questions())
            except (GaveUp, RecursionError):
                yield Unproved("size")

    def _ask(
        self,
        goals: Sequence[Formula],
        accepting: Sequence[Encoding] = (),
        failing: Encoding | None = None,
    ) -> _Found:
        """Search the samples that `accepting` take (by default both). Only `failing` may fail."""
        self._budget.spend(1)
        both = [self._old, self._new]
        accepting = accepting or both

        def rule_out(sample: Given) -> Iterator[Formula]:
            for encoding in accepting:
                fault = evaluate(encoding.rules, sample).fault
                if isinstance(fault, RowFault) and encoding is not failing:
                    yield negation(self._demands[encoding].fails(fault.decision))

        others = [each for each in both if each not in accepting]
        search = SampleSearch(Budget(_QUESTION_STEPS, self._budget), accepting, others)
        return search.find(goals, self._confirm, rule_out)

    def _outputs(self) -> Iterator[_Found]:
        before, after = _outputs_of(self._old), _outputs_of(self._new)
        for name in before | after:
            was, now = before.get(name), after.get(name)
            if was and now and _is_presented_alike(was.encoding.rules, now.encoding.rules):
                # Taking rows that are written alike is enough, and much quicker to prove.
                found = self._ask([_takes_other_rows(was, now)])
                if found is None:
                    continue
                if isinstance(found, ChangedSample):
                    yield found
            ours, theirs = (each.classes() if each else {} for each in (was, now))
            for one, other in ((ours, theirs), (theirs, ours)):
                for key, ways in one.items():
                    same = other.get(key, [])
                    for way in (each for each in ways if each not in same):
                        yield self._ask([way, *map(negation, same)])

    def _values(self) -> Iterator[_Found]:
        old, new = self._old, self._new
        for name in dict.fromkeys([*old.rules.reported, *new.rules.reported]):
            was, now = (e if name in e.rules.reported else None for e in (old, new))
            yield from (self._ask([each]) for each in _value_differs(name, was, now))
        shows = [each.rules.result and each.rules.result.show for each in (old, new)]
        if shows[0] != shows[1]:
            yield from self._new_show()
        elif old.rules.result and shows[0]:
            for written in n.PLACEHOLDER.findall(shows[0]):
                yield from self._shown_value(n.placeholder_name(old.rules.result.at, written))

    def _new_show(self) -> Iterator[_Found]:
        """Find a sample that shows a changed `show` text. It needs a class and every value in that text."""
        for encoding in (self._new, self._old):
            if (result := encoding.rules.result) and result.show:
                names = (
                    n.placeholder_name(result.at, e) for e in n.PLACEHOLDER.findall(result.show)
                )
                known = [encoding.is_known(name) for name in names]
                for ways in _outputs_of(encoding)["result"].classes().values():
                    yield self._ask([any_of(*ways), *known])

    def _shown_value(self, one: n.Name) -> Iterator[_Found]:
        if not one.given:
            goals = list(_value_differs(one.name, self._old, self._new))
            if any(self._ask([each]) for each in goals):
                # It is shown only beside a class.
                for ways in _outputs_of(self._old)["result"].classes().values():
                    yield self._ask([any_of(*goals), any_of(*ways)])

    def _faults(self) -> Iterator[_Found]:
        for one, other in ((self._new, self._old), (self._old, self._new)):
            theirs = list(map(self._demands[other].fails, other.rules.decisions.values()))
            for decision in one.rules.decisions.values():
                if (fails := self._demands[one].fails(decision)) not in theirs:
                    yield self._ask([fails], failing=one)

    def _refusals(self, of_new_fields: bool) -> Iterator[_Found]:
        for taking, refusing in ((self._old, self._new), (self._new, self._old)):
            ours = list(_conditions_of_entry(taking, taking.rules.fields))
            fields = refusing.rules.fields if of_new_fields else self._old.rules.fields
            for condition in _conditions_of_entry(refusing, fields):
                if condition not in ours:
                    yield self._ask([negation(condition)], accepting=[taking])


def _conditions_of_entry(encoding: Encoding, names: Container[str]) -> Iterable[Formula]:
    rules = encoding.rules
    yield from encoding.do_not_fire(check for check in rules.checks if check.level == "error")
    for name, field in rules.fields.items():
        if name in names and isinstance(field, n.Measure) and not (rules.curve and size_of(name)):
            yield passes_validation(name, field.details)


def _outputs_of(encoding: Encoding) -> dict[str, _Output]:
    rules = encoding.rules
    found = {}
    if rules.result:
        name = rules.result.decision.name
        found["result"] = _Output(encoding, name, False, True, lambda c: as_result(rules, c))
    for level in rules.levels:
        (decision, unrefined), applies = level.view, encoding.holds(level.guard)
        found[f"level {level.name}"] = _Output(
            encoding, decision.name, unrefined, applies, _as_level
        )
    for name in rules.reported:
        if name in rules.decisions:
            found[f"report {name}"] = _Output(encoding, name, False, True, _as_reported)
    shown = n.PLACEHOLDER.findall(rules.result.show or "") if rules.result else []
    for name in shown:
        if name in rules.decisions:
            found[f"show {name}"] = _Output(encoding, name, False, True, _as_shown)
    return found


def _as_level(found: SpelledClass) -> object:
    return found.outcome if found.outcome and not found.partial else None


def _as_reported(found: SpelledClass) -> object:
    return found.outcome[1:] if found.outcome and found.outcome.name else None


def _as_shown(found: SpelledClass) -> object:
    return found.outcome.symbol if found.outcome else None


def _is_presented_alike(old: RuleSet, new: RuleSet) -> bool:
    was, now = (rules.result and rules.result.capitalised for rules in (old, new))
    return was == now


def _takes_other_rows(was: _Output, now: _Output) -> Formula:
    """Say that somewhere on the path, the new rules take no row written as the old one is."""

    def output_text(output: _Output, row: n.Row) -> object:
        is_required = not output.encoding.rules.decisions[row.decision].is_refinement
        return row.outcome, row.kind == "unknown" and is_required

    def differs_in(names: tuple[str, str]) -> Formula:
        ours = was.encoding.rules.decisions[names[0]]
        theirs = now.encoding.rules.decisions[names[1]]
        alike: dict[object, list[Formula]] = {}
        for row in possible_rows(theirs, now.unrefined):
            alike.setdefault(output_text(now, row), []).append(
                now.encoding.is_taken(row, now.unrefined)
            )
        ways = []
        for row in possible_rows(ours, was.unrefined):
            taken, same = (
                was.encoding.is_taken(row, was.unrefined),
                alike.get(output_text(was, row), []),
            )
            if taken not in same:
                ways.append(all_of(taken, negation(any_of(*same))))
            if same:
                ways.append(all_of(any_of(*(differs[p.name, p.name] for p in row.parts)), taken))
        return any_of(*ways)

    differs: dict[tuple[str, str], Formula] = OnDemand(differs_in)
    in_rows = all_of(differs[was.decision, now.decision], was.applies)
    return any_of(in_rows, _one_but_not_both(was.applies, now.applies))


def _one_but_not_both(one: Formula, other: Formula) -> Formula:
    if one == other:
        return False
    return any_of(all_of(one, negation(other)), all_of(negation(one), other))


def _value_differs(name: str, old: Encoding | None, new: Encoding | None) -> Iterator[Formula]:
    """Yield the ways in which a value can differ. A side that lacks it counts as unknown."""
    sides = [each if each and name not in each.rules.decisions else None for each in (old, new)]
    was, now = (each.states(name) if each else {} for each in sides)
    if sides[0] and sides[1] and was.get("") and now.get(""):
        a, b = sides[0].values[name], sides[1].values[name]
        yield all_of(f.compare(a.term, "!=", b.term), a.is_number, b.is_number)
    for state in was | now:
        yield _one_but_not_both(was.get(state, False), now.get(state, False))
