"""Declares a command on samples, and turns its options into rules, a run and a destination."""

import os
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

import click

from classifier.classification.classifier import Classifier
from classifier.classification.result import Classification
from classifier.cli import options
from classifier.cli.destination import Destination, refuse_overwriting
from classifier.cli.run import Run
from classifier.errors import RuleError
from classifier.explanation.messages import LEVELS
from classifier.language import shipped
from classifier.language.editions import load_warnings
from classifier.language.loader import load
from classifier.language.ruleset import RuleSet
from classifier.text import Lang, Text, at, printable, say


class RuleLoader:
    """A loader prints each warning about rules once, even if two rule sets share the file."""

    def __init__(self, lang: Lang) -> None:
        self.lang = lang
        self._told: set[str] = set()

    def load(self, standard: str | Path) -> RuleSet:
        rules = load(standard)
        for message in load_warnings(rules):
            if message.text not in self._told:
                self._told.add(message.text)
                lines = say(at(LEVELS[message.level], message.text), self.lang).split("\n")
                print(*map(printable, lines), sep="\n", file=sys.stderr)
        return rules


@dataclass
class CommandOptions(options.ReadingOptions):
    lang: Lang
    inputs: Sequence[str]
    standard: str | None
    rules: str | None
    output: str | None
    kind: str | None = None

    def start(
        self, default: str = shipped.DEFAULT, *, quiet: bool = False
    ) -> tuple[Classifier, Run]:
        if self.standard and self.rules:
            raise RuleError(
                Text(
                    "Give --standard or --rules, not both.",
                    "--standard と --rules は同時に指定できません。",
                )
            )
        standard: str | Path = self.rules or self.standard or default
        if self.rules and os.path.isfile(self.rules):  # noqa: PTH113 (never raises)
            standard = Path(self.rules)  # a file comes before a standard of its name
        classifier = Classifier(RuleLoader(self.lang).load(standard))
        run = Run(self.inputs, [classifier], self.lang, quiet=quiet)
        rule_files = [file.name for file in classifier.rules.files]
        refuse_overwriting(self.output, [*run.paths, *filter(None, [self.columns]), *rule_files])
        return classifier, run

    def results(self, classifier: Classifier, run: Run) -> Iterator[Classification]:
        samples = run.samples(self)
        return (run.tally(classifier.classify_sample(sample)) for sample in samples)

    def destination(self) -> Destination:
        return Destination(self.output, self.kind, self.lang)


def sample_command(
    en: str, ja: str, *own_options: options.Decorator
) -> Callable[[Callable[..., int]], click.Command]:
    """Make a command of a function that takes CommandOptions, and then its own options by name."""

    def declare(function: Callable[..., int]) -> click.Command:
        @click.command(function.__name__, help=Text(en, ja))
        @options.combine(options.inputs, *own_options, options.results, options.lang)
        @click.pass_obj
        def command(lang: Lang, /, **given: Any) -> int:
            given["lang"] = lang
            common = {field.name: given.pop(field.name) for field in fields(CommandOptions)}
            return function(CommandOptions(**common), **given)

        return command

    return declare
