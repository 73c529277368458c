"""Classifies samples under one rule set."""

from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any

from classifier.classification.intake import Extras, Intake
from classifier.classification.result import Classification
from classifier.engine.program import Decided, Program
from classifier.errors import InputError
from classifier.lab.curve import PREFIX
from classifier.lab.headings import Headings
from classifier.lab.sample import DEPTHS, DESCRIPTIVE, Sample
from classifier.language.ruleset import RuleSet
from classifier.text import Text, clip, did_you_mean

if TYPE_CHECKING:
    from classifier.proof.possible import Possibilities


_REFUSED = Decided()


class Classifier:
    """Safe to share between threads: all that it learns is the same whoever learns it."""

    def __init__(self, rules: RuleSet) -> None:
        self.rules = rules
        self.intake = Intake(rules)
        self.program = Program(rules)

    def classify(self, cells: Mapping[Any, Any]) -> Classification:
        given, extras = self.intake.accept(cells)
        if extras and extras.messages and any(each.level == "error" for each in extras.messages):
            return Classification(self, given, extras, _REFUSED)
        return Classification(self, given, extras, self.program.run(given))

    def classify_sample(self, sample: Sample) -> Classification:
        cells, messages = sample.values, list(sample.messages)
        origins: dict[str, Text] = {}
        if sample.readings:
            from classifier.lab.reductions import reduce

            cells, origins, found = reduce(sample.values, sample.readings)
            messages += found
        given, extras = self.intake.accept(cells)
        extras = extras or Extras()
        # A delivery's class rests on its reported fractions, so a bad curve need not cost it.
        is_spared = bool(sample.sheets) and {"gravel", "sand"} <= given.keys()
        for each in extras.messages:
            is_about_curve = each.code.startswith("curve_") or each.text.startswith(PREFIX)
            is_lowered = is_spared and is_about_curve and each.level == "error"
            messages.append(each._replace(level="warning") if is_lowered else each)
        extras.messages, extras.origins, extras.sample = messages, origins, sample
        is_valid = all(message.level != "error" for message in messages)
        return Classification(
            self, given, extras, self.program.run(given) if is_valid else _REFUSED
        )

    def undeclared(self, name: str) -> InputError:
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

    @cached_property
    def possibilities(self) -> "Possibilities":
        from classifier.proof.possible import Possibilities

        return Possibilities(self.rules)


def joint_headings(classifiers: Iterable[Classifier]) -> Headings:
    """For reading a file once on behalf of several rule sets."""
    return Headings(
        {k: v for each in classifiers for k, v in each.intake.headings.declared.items()}
    )
