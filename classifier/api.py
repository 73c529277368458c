"""Defines the public functions and classes, as a thin front to the rest of the package."""

import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cache, lru_cache
from typing import Any

from classifier.classification.classifier import Classifier, shipped_headings
from classifier.classification.intake import SampleContext
from classifier.classification.result import Classification, Status
from classifier.engine.limits import Limit
from classifier.engine.values import Given
from classifier.errors import InputError
from classifier.errors import RuleError as RuleError
from classifier.errors import SoilclassError as SoilclassError
from classifier.explanation import notes, trace
from classifier.explanation.messages import messages_of
from classifier.explanation.naming import rules_line
from classifier.explanation.trace import Step
from classifier.language import shipped
from classifier.language.editions import load_warnings
from classifier.language.loader import load, restore
from classifier.language.ruleset import StoredRules
from classifier.numbers import NP
from classifier.output.records import result_record
from classifier.sample import DEPTHS, Sample
from classifier.text import Lang, Message


class Result:
    """A result is one sample's class. Its attributes are the keys of the result record."""

    __slots__ = ("_result",)

    def __init__(self, _result: Classification) -> None:
        self._result = _result

    def __repr__(self) -> str:
        return f"<Result {self.status}: {self.symbol} {self.name}>"

    def __reduce__(self) -> tuple[Any, ...]:
        result = self._result
        return _restored_result, (result.rules.stored, result.given, result.context)

    @property
    def id(self) -> str | None:
        return self._result.about("id")

    @property
    def borehole(self) -> str | None:
        return self._result.about("borehole")

    @property
    def depth(self) -> float | None:
        depth = self._result.about("depth")
        return None if depth is None else float(depth)

    @property
    def status(self) -> Status:
        return self._result.status

    @property
    def symbol(self) -> str | None:
        outcome = self._result.evaluation.final_class.outcome
        return outcome.symbol if outcome else None

    @property
    def name(self) -> str | None:
        outcome = self._result.evaluation.final_class.outcome
        return outcome.name if outcome else None

    @property
    def name_en(self) -> str | None:
        outcome = self._result.evaluation.final_class.outcome
        return outcome.name_en if outcome else None

    @property
    def levels(self) -> dict[str, dict[str, str] | None]:
        return {name: result_record.pair(level) for name, level in self._result.levels().items()}

    @property
    def needs(self) -> list[str]:
        return self._result.needs()

    @property
    def candidates(self) -> list[str]:
        return self._result.candidates()

    @property
    def values(self) -> dict[str, float | str]:
        return {name: result_record.plain(value) for name, value in self._result.values().items()}

    @property
    def messages(self) -> list[Message]:
        return [Message(level, code, str(text)) for level, code, text in messages_of(self._result)]

    @property
    def trace(self) -> list[Step]:
        return trace.steps(self._result, "en")

    @property
    def log(self) -> dict[str, Any] | None:
        return result_record.log_record(self._result)

    def to_dict(self, lang: Lang = "en") -> dict[str, Any]:
        """Return the result record, ready for JSON."""
        return result_record.record(self._result, lang)

    def explain(self, lang: Lang = "en") -> str:
        """Explain each decision with its numbers, one line a step, and name the rules used."""
        steps = notes.as_text(notes.explain(self._result, lang))
        return f"{steps}\n\n{rules_line(self._result.rules, lang)}"


class Standard:
    """A standard is a rule file loaded by `load_standard`. It may be shared between threads."""

    __slots__ = ("_classifier",)

    def __init__(self, _classifier: Classifier) -> None:
        self._classifier = _classifier

    def __repr__(self) -> str:
        return f"<Standard {self.name}: {self.edition}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return _restored_standard, (self._classifier.rules.stored,)

    @property
    def name(self) -> str:
        return self._classifier.rules.header.name

    @property
    def edition(self) -> str:
        return self._classifier.rules.header.edition

    @property
    def hash(self) -> str:
        """Return the SHA-256 of the rule text, with every file that it uses."""
        return self._classifier.rules.hash

    def classify(
        self, sample: Mapping[Any, Any] | Sample | None = None, /, **fields: object
    ) -> Result:
        """Classify a mapping or a sample, with any keywords laid over it.

        None and NaN mean "not measured". Impossible values give an `invalid` result. A keyword
        that the rules do not declare raises InputError, while a mapping may hold other keys.
        """
        classifier = self._classifier
        if type(sample) is dict and not fields:
            return Result(classifier.classify(sample))
        for name in fields:
            if not classifier.intake.declares(name):
                raise classifier.undeclared_error(name)
        if isinstance(sample, Sample):
            sample = replace(sample, values={**sample.values, **fields}) if fields else sample
            return Result(classifier.classify_sample(sample))
        if sample is not None and not hasattr(sample, "items"):
            raise InputError(f"classify takes a mapping or a Sample, not {type(sample).__name__}")
        cells = {} if sample is None else dict(sample.items())
        return Result(classifier.classify(cells | fields))


@lru_cache(16)
def _restored_standard(stored: StoredRules) -> Standard:
    """Compile a pickled standard's text, once a process. Stored pickles hold this function's name."""
    return Standard(Classifier(restore(stored)))


def _restored_result(stored: StoredRules, given: Given, context: SampleContext) -> Result:
    given = {name: NP if value == NP else value for name, value in given.items()}
    if hasattr(context, "about"):
        _upgrade_pickle(given, context)
    return Result(_restored_standard(stored)._classifier.evaluate(given, context))


def _upgrade_pickle(given: Given, context: SampleContext) -> None:
    """Convert a result that 0.1.0 pickled. It had depths among its texts, and limits under "\\0> qc"."""
    about = vars(context).pop("about")
    depths = {name: about.pop(name, None) for name in DEPTHS}
    context.depths = {name: (depth, None) for name, depth in depths.items() if depth is not None}
    context.texts, context.tests = about, None
    keys = [key for key in given if key.startswith("\0")]
    numbers = {tuple(key[1:].split(" ")): Decimal(given.pop(key)) for key in keys}
    context.limits = {
        name: Limit(sign, number) for (sign, name), number in numbers.items() if name not in given
    }


def load_standard(standard: str | os.PathLike[str] = shipped.DEFAULT) -> Standard:
    """Load a shipped standard by name, or a rule file by path. A faulty file raises RuleError."""
    rules = load(standard)
    for message in load_warnings(rules):
        _log(message)
    return Standard(Classifier(rules))


@cache
def _default() -> Standard:
    return load_standard()


def classify(sample: Mapping[Any, Any] | Sample | None = None, /, **fields: object) -> Result:
    """Classify a sample under JGS 0051, as `Standard.classify` does."""
    return _default().classify(sample, **fields)


def _log(message: Message) -> None:
    import logging

    if message.level != "error":  # an error is raised
        level = logging.WARNING if message.level == "warning" else logging.INFO
        logging.getLogger("soilclass").log(level, "%s", message.text)


def read_samples(
    *paths: str | os.PathLike[str],
    standard: Standard | None = None,
    encoding: str | None = None,
    merge: bool = False,
    columns: Mapping[str, str | None] | None = None,
    sheets: Sequence[str] | None = None,
) -> Iterator[Sample]:
    """Yield the samples in some files or folders.

    Give `standard` when its own measures are a table's only known headings. `columns` gives
    a field, or None, for a heading. A file that cannot be read raises InputError, once the samples
    of the other files have been yielded. What there is to tell of a whole file is logged.
    """
    from classifier.headings.choices import ColumnChoices
    from classifier.headings.recognition import Headings
    from classifier.readers.inputs import Inputs

    headings = standard._classifier.intake.headings if standard else Headings()
    choices = ColumnChoices(columns or {}, headings, shipped_headings)
    names = [sheets] if isinstance(sheets, str) else sheets or ()
    inputs = Inputs(headings, encoding, _log, choices, names)
    yield from inputs.samples([os.fspath(path) for path in paths], merge=merge)
    if inputs.failures:
        raise InputError("\n".join(inputs.failures))
