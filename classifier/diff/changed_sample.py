"""Runs one sample through two rule sets, and says whether anything in its result changes."""

from typing import NamedTuple

from classifier.classification.change import Change, change
from classifier.classification.classifier import Classifier
from classifier.classification.result import Classification
from classifier.engine.values import Given
from classifier.explanation.naming import shown_symbol
from classifier.text import Text


class ChangedSample(NamedTuple):
    sample: Given
    change: Change

    def parts(self) -> dict[str, tuple[object, object]]:
        """The parts of the result that differ, each before and after."""
        before, after = _parts(self.change.old), _parts(self.change.new)
        pairs = {name: (before.get(name), after.get(name)) for name in before | after}
        return {name: (a, b) for name, (a, b) in pairs.items() if a != b}


def changed_sample(old: Classifier, new: Classifier, sample: Given) -> ChangedSample | None:
    was, now = old.classify(sample), new.classify(sample)
    if _parts(was) == _parts(now):
        return None
    return ChangedSample(sample, change(was, now) or Change(was, now, None, None))


def _parts(result: Classification) -> dict[str, object]:
    """All that "alike" speaks of."""
    parts: dict[str, object] = {"status": result.status}
    if result.outcome:
        parts |= result.outcome._asdict() | {"show": shown_symbol(result)}
    for name, level in result.levels().items():
        if level:
            parts[f"level {name}"] = " ".join(level)
    for name, value in result.reported().items():
        parts[f"report {name}"] = f"{value.ja} / {value}" if isinstance(value, Text) else value
    return parts
