"""Classifies samples under one rule set."""

from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any

from classifier.classification.intake import Intake
from classifier.classification.result import Classification
from classifier.engine.program import Program
from classifier.errors import InputError
from classifier.lab.sample import DEPTHS, DESCRIPTIVE, Sample
from classifier.language.ruleset import RuleSet
from classifier.text import Text, clip, did_you_mean

if TYPE_CHECKING:
    from classifier.proof.possible import Possibilities


class Classifier:
    """Safe to share between threads: all that it learns is the same whoever learns it."""

    def __init__(self, rules: RuleSet) -> None:
        self.rules = rules
        self.intake = Intake(rules)
        self.program = Program(rules)

    def classify(self, cells: Mapping[Any, Any]) -> Classification:
        accepted = self.intake.accept(cells)
        if accepted.messages and any(message.level == "error" for message in accepted.messages):
            return Classification(self, accepted, None)
        return Classification(self, accepted, self.program.run(accepted.given))

    def classify_sample(self, sample: Sample) -> Classification:
        cells, messages = sample.values, list(sample.messages)
        origins: dict[str, Text] = {}
        if sample.readings:
            from classifier.lab.reductions import reduce

            cells, origins, found = reduce(sample.values, sample.readings)
            messages += found
        accepted = self.intake.accept(cells)
        if sample.sheets and {"gravel", "sand"} <= accepted.given.keys():
            # A delivery's class rests on its reported fractions, so a bad curve need not cost it.
            accepted.messages[:] = [
                each._replace(level="warning") if each.code == "curve_falls" else each
                for each in accepted.messages
            ]
        accepted.messages[:0] = messages
        is_valid = all(message.level != "error" for message in accepted.messages)
        evaluation = self.program.run(accepted.given) if is_valid else None
        return Classification(self, accepted, evaluation, sample, origins)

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
