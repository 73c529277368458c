"""Takes one sample through the steps: reduce its readings, validate its cells, run the rules."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from functools import cache
from typing import Any

from classifier.borehole import PlaceInLog
from classifier.cells import is_blank
from classifier.classification.compiled import CompiledRules
from classifier.classification.intake import SampleContext, declared_fields
from classifier.classification.result import Classification
from classifier.engine.limits import NO_LIMITS
from classifier.engine.program import Evaluation
from classifier.engine.values import Given
from classifier.errors import InputError
from classifier.headings.recognition import Headings
from classifier.lab.curve import PREFIX
from classifier.lab.sample_tests import SampleTests
from classifier.language import shipped
from classifier.language.loader import load
from classifier.numbers import show
from classifier.sample import DEPTHS, DESCRIPTIVE, Sample
from classifier.text import Message, Text, clip, did_you_mean, field_of

LOGGED_FIELDS = ("n_value", "water_table")
"""A boring log gives these to a sample that has none of its own."""
_ANY_DIP = Decimal(100)
_REFUSED = Evaluation()


class Classifier(CompiledRules):
    def classify(self, cells: Mapping[Any, Any]) -> Classification:
        return self.evaluate(*self.intake.accept(cells))

    def evaluate(self, given: Given, context: SampleContext | None) -> Classification:
        if context and context.messages and any(each.level == "error" for each in context.messages):
            return Classification(self, given, context, _REFUSED)
        limits = context.limits if context else NO_LIMITS
        return Classification(self, given, context, self.program.run(given, limits))

    def classify_sample(self, sample: Sample) -> Classification:
        if sample.computed:
            return self._classify_again(sample)
        return self._classify_cells(sample, sample.values)

    def _classify_again(self, sample: Sample) -> Classification:
        """Classify a row that soilclass wrote. An earlier result counts only if it cannot be redone."""
        cells = {key: cell for key, cell in sample.values.items() if key not in sample.computed}
        earlier = {
            name: cell
            for name in self.rules.fields
            if name in sample.computed and not is_blank(cell := sample.values.get(name))
        }
        result = self._classify_cells(sample, cells)
        known = result.values() if earlier else {}
        lacking = {name: cell for name, cell in earlier.items() if name not in known}
        return self._classify_cells(sample, cells | lacking) if lacking else result

    def _classify_cells(self, sample: Sample, cells: Mapping[str, object]) -> Classification:
        messages = list(sample.messages)
        origins: dict[str, Text] = {}
        if tests := self.tests_of(sample):
            cells, origins = tests.cells, dict(tests.origins)
            messages += tests.messages
        if sample.log:
            cells, logged = _fill_from_log(cells, sample.log)
            origins |= logged
        given, context = self.intake.accept(cells)
        context = context or SampleContext()
        for each in context.messages:
            # A delivery's class rests on its reported fractions, so a bad curve need not cost it.
            is_spared = bool(sample.filing) and {"gravel", "sand"} <= given.keys()
            is_about_curve = field_of(each).startswith(PREFIX)
            is_lowered = is_spared and is_about_curve and each.level == "error"
            messages.append(Message("warning", each.code, each.text) if is_lowered else each)
        context.messages, context.origins, context.sample = messages, origins, sample
        context.tests = tests
        return self.evaluate(given, context)

    def tests_of(self, sample: Sample) -> SampleTests | None:
        """Return the sample's laboratory tests, or None if it has no readings."""
        if not (sample.readings or sample.runs):
            return None
        return SampleTests(sample, self.rules.curve.dip if self.rules.curve else _ANY_DIP)

    def undeclared_error(self, name: str) -> InputError:
        known = [*self.rules.fields, *DESCRIPTIVE, *DEPTHS]
        standard = self.rules.header.name
        cure = did_you_mean(name, known) or Text(
            f"Its fields are {', '.join(known)}.", f"使える項目は {'、'.join(known)} です。"
        )
        return InputError(
            Text(
                f"{standard} has no field '{clip(name)}'. {cure}",
                f"{standard} に「{clip(name)}」という項目はありません。{cure.ja}",
            )
        )


def _fill_from_log(
    cells: Mapping[str, object], place: PlaceInLog
) -> tuple[dict[str, object], dict[str, Text]]:
    """Return the cells with the log's values added, and the origin of each value that was added."""
    filled, origins = dict(cells), {}
    if (test := place.test) and is_blank(cells.get("n_value")):
        filled["n_value"] = f">={test.blows}" if test.is_refusal else test.n_value
        origins["n_value"] = Text(
            f"boring log: {test.shown} at {show(test.top)} m",
            f"柱状図の深さ {show(test.top)} m の値 {test.shown.ja}",
        )
    if (water := place.log.water) and is_blank(cells.get("water_table")):
        filled["water_table"] = water.depth
        origins["water_table"] = Text(
            f"boring log: {water.basis}", f"柱状図の孔内水位（{water.basis.ja}）"
        )
    return filled, origins


def joint_headings(classifiers: Sequence[Classifier]) -> Headings:
    """Return the headings of several rule sets together, so that a file is read only once."""
    own = [each.intake.headings for each in classifiers]
    fields = {name: field for headings in own for name, field in headings.declared.items()}
    standards = [name for headings in own for name in headings.standards]
    return Headings(fields, standards, [name for headings in own for name in headings.reported])


@cache
def shipped_headings() -> Headings:
    """Return the headings of every shipped standard."""
    every = (declared_fields(load(name)) for name in shipped.standard_names())
    return Headings({name: field for fields in every for name, field in fields.items()})
