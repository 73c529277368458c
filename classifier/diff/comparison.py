"""Compares two rule sets, and finds a sample for each difference that matters.

edits.py lists the statements that differ. class_changes.py and reading_changes.py look for samples.
"""

from functools import partial
from typing import Literal, NamedTuple

from classifier.check.examples import example_samples
from classifier.classification.classifier import Classifier
from classifier.diff.class_changes import ChangedSample, ClassChanges, changed_sample
from classifier.diff.edits import Edit, edits
from classifier.diff.reading_changes import reading_changes
from classifier.engine.values import Given
from classifier.errors import RuleError
from classifier.language import nodes as n
from classifier.language.linker import link
from classifier.proof.budget import Budget
from classifier.proof.witness import Unproved

__all__ = ["ChangedSample", "Difference", "RuleComparison", "compare"]

_STEPS = 4_000_000
_STEPS_FOR_MORE = 400_000
"""Further samples get this budget, once one sample has shown that the two differ."""
_MAX_TRIED_ALONE = 20
_SAMPLES_OVERALL = 8

Effect = Literal["class", "reading", "audit", "wording", "none"]


class Difference(NamedTuple):
    title: str
    at: n.Span
    removed: list[str]
    added: list[str]
    example: ChangedSample | None
    effect: Effect | None = None
    """The effect is the most that the difference changes, or None if that is not known."""


class RuleComparison(NamedTuple):
    differences: list[Difference]
    examples: list[ChangedSample]
    """The examples are changes of class that no one difference accounts for."""
    alike: bool | None
    """The answer is None if no sample shows a change, yet there is no proof that none can."""
    unproved: Unproved | None = None


def compare(old: Classifier, new: Classifier) -> RuleComparison:
    changed = list(edits(old.rules, new.rules))
    each_alone = len(changed) <= _MAX_TRIED_ALONE
    overall, doubt = _search(old, new, 1 if each_alone else _SAMPLES_OVERALL)
    misread = reading_changes(old, new, Budget(_STEPS_FOR_MORE if overall else _STEPS))
    of_classes = [edit for edit in changed if "class" in edit.bearings and not _is_new_name(edit)]
    budget = Budget(_STEPS)
    differences = []
    for edit in changed:
        example = None
        if overall and changed == of_classes == [edit]:
            example = overall[0]
        elif overall and each_alone and edit in of_classes:
            example = _example_alone(old, new, edit, Budget(_STEPS_FOR_MORE, budget))
        reading = misread.get(_field_of(edit))
        if example is None and isinstance(reading, ChangedSample) and not _is_new_name(edit):
            example = reading
        effect = _effect(edit, example, reading is not None, is_proved=not (overall or doubt))
        removed, added = ([line.text for line in side] for side in (edit.removed, edit.added))
        differences.append(Difference(edit.title, edit.at, removed, added, example, effect))
    shown = overall or [each for each in misread.values() if isinstance(each, ChangedSample)]
    if shown:
        is_accounted_for = any(each.example for each in differences) and each_alone
        return RuleComparison(differences, [] if is_accounted_for else shown, alike=False)
    doubt = doubt or next((each for each in misread.values() if isinstance(each, Unproved)), None)
    return RuleComparison(differences, [], None if doubt else True, doubt)


def _search(
    old: Classifier, new: Classifier, wanted: int
) -> tuple[list[ChangedSample], Unproved | None]:
    """Return samples that part at different rows, and any doubt. With neither, none exists."""
    found: dict[object, ChangedSample] = {}
    doubt = None
    confirm, budget = partial(changed_sample, old, new), Budget(_STEPS)
    for each in ClassChanges(old.rules, new.rules, confirm, budget).search(of_new_fields=True):
        if isinstance(each, Unproved):
            doubt = doubt or each
        else:
            found.setdefault((each.change.old_row, each.change.new_row), each)
        if len(found) == wanted or (found and budget.spent > _STEPS_FOR_MORE):
            break
    if doubt and not found:
        # The files' own examples may show what the prover could not.
        samples = example_samples(old.rules) + example_samples(new.rules)
        shown = next(filter(None, map(confirm, samples)), None)
        return [shown] if shown else [], doubt
    return list(found.values()), doubt


def _is_new_name(edit: Edit) -> bool:
    """Return True if an edit adds a name, which matters only through the edits that use it."""
    return not edit.was and isinstance(edit.now[0], n.Definition)


def _example_alone(
    old: Classifier, new: Classifier, edit: Edit, budget: Budget
) -> ChangedSample | None:
    """Find a sample that this edit changes, when it is made alone with only the new names."""
    added = [
        each
        for each in new.rules.statements
        if isinstance(each, n.Definition) and each.name not in old.rules.definitions
        if each not in edit.now
    ]
    statements = [*old.rules.statements, *added]
    try:
        edited = [*(each for each in statements if each not in edit.was), *edit.now]
        hybrid = Classifier(link(old.rules.files, edited))
    except RuleError:
        return None

    def confirm(sample: Given) -> ChangedSample | None:
        return changed_sample(old, hybrid, sample) and changed_sample(old, new, sample)

    found = ClassChanges(old.rules, hybrid.rules, confirm, budget).search(of_new_fields=False)
    return next((each for each in found if isinstance(each, ChangedSample)), None)


def _field_of(edit: Edit) -> str:
    statement = (edit.now or edit.was)[0]
    is_read = isinstance(statement, n.Measure | n.Choice | n.CurveDeclaration)
    return vars(statement)["name"] if is_read else ""


def _effect(
    edit: Edit, example: ChangedSample | None, is_misread: bool, *, is_proved: bool
) -> Effect | None:
    if example:
        return "class"
    if is_misread:
        return "reading"
    # Bounds settle no comparison that a check rests on, so even a warning can change a class.
    may_change_class = "class" in edit.bearings or isinstance((edit.now or edit.was)[0], n.Check)
    if may_change_class and not is_proved:
        return None
    if "audit" in edit.bearings:
        return "audit"
    return "none" if "class" in edit.bearings else "wording"
