"""Holds one sample's result. The class is decided at once, and the rest when it is asked for."""

from decimal import Decimal
from itertools import zip_longest
from typing import Literal, overload

from classifier.borehole import PlaceInLog
from classifier.cells import is_blank
from classifier.classification.compiled import CompiledRules
from classifier.classification.intake import SampleContext
from classifier.engine.grounds import fields_behind_dead_ends, needs
from classifier.engine.limits import Limits
from classifier.engine.paths import chosen_path, spell
from classifier.engine.program import Evaluation
from classifier.engine.values import Given, Values
from classifier.lab.curve import size_of
from classifier.language import nodes as n
from classifier.language.ruleset import RuleSet
from classifier.numbers import is_unending, tidy
from classifier.sample import DEPTHS, Sample, Source
from classifier.text import Text

Status = Literal["classified", "partial", "invalid"]
_NO_CONTEXT = SampleContext()


class Classification:
    __slots__ = (
        "__weakref__",
        "_reported",
        "_rule_values",
        "compiled",
        "context",
        "evaluation",
        "given",
    )

    def __init__(
        self,
        compiled: CompiledRules,
        given: Given,
        context: SampleContext | None,
        evaluation: Evaluation,
    ) -> None:
        self.compiled = compiled
        self.given = given
        self.context = context or _NO_CONTEXT
        self.evaluation = evaluation
        self._rule_values: Values | None = None
        self._reported: dict[str, Decimal | str] | None = None

    @property
    def rule_values(self) -> Values:
        """Return the value of every name in the rules, for this sample."""
        if self._rule_values is None:
            values = self.compiled.program.start(self.given, self.limits)
            if not self.limits:  # under limits, an undecided decision still has its possible rows
                values.update({row.decision: row for row in self.evaluation.chosen_rows})
            self._rule_values = values
        return self._rule_values

    @property
    def limits(self) -> Limits:
        return self.context.limits

    @property
    def status(self) -> Status:
        evaluation = self.evaluation
        if not evaluation.is_valid:
            return "invalid"
        if evaluation.path:
            return "partial" if evaluation.final_class.partial else "classified"
        if any(row.outcome == n.NO_NUMBER for row in evaluation.chosen_rows):
            return "classified"  # that a table has no value for the sample is an answer
        reported = self.reported().keys()
        is_lacking = reported <= self.given.keys() and not reported >= set(self.rules.reported)
        return "partial" if is_lacking else "classified"

    @property
    def outcome(self) -> n.Outcome | None:
        return self.evaluation.final_class.outcome

    @property
    def symbol(self) -> str | None:
        return self.outcome.symbol if self.outcome else None

    @property
    def rules(self) -> RuleSet:
        return self.compiled.rules

    @property
    def sample(self) -> Sample | None:
        return self.context.sample

    @property
    def source(self) -> tuple[Source, ...]:
        return self.sample.source if self.sample else ()

    @property
    def log(self) -> PlaceInLog | None:
        return self.context.sample.log if self.context.sample else None

    @property
    def field_name(self) -> str | None:
        """Return what the engineer saw: the sample's own 現場土質名, or else its layer's in the log."""
        own = self.about("field_name")
        if not is_blank(own):
            return own
        return self.log.layer.name if self.log and self.log.layer else None

    @overload
    def about(self, name: Literal["depth", "depth_to"]) -> Decimal | None: ...  # type: ignore[overload-overlap]
    @overload
    def about(self, name: str) -> str | None: ...
    def about(self, name: str) -> Decimal | str | None:
        """Return a field that only describes the sample, such as its id or depth."""
        return self.context.depth(name) if name in DEPTHS else self.context.texts.get(name)

    def levels(self) -> dict[str, n.Outcome | None]:
        names = (level.name for level in self.rules.levels)
        return dict(zip_longest(names, self.evaluation.levels))

    def needs(self) -> list[str]:
        undecided = [row.decision for row in self.evaluation.path if row.kind == "unknown"]
        undecided += self.rules.reported
        if not (undecided and self.evaluation.is_valid):
            return []
        found = needs(self.rule_values, undecided, even_np=False)
        if not found and self.status == "partial":
            found = needs(self.rule_values, undecided, even_np=True)
            return found or fields_behind_dead_ends(self.rule_values, undecided)
        return found

    def candidates(self) -> list[str]:
        if self.status != "partial" or not self.rules.result:
            return []
        return self.compiled.possibilities.symbols(
            self.rule_values, self.rules.result.decision.name, self.context.points
        )

    def reported(self) -> dict[str, Decimal | str]:
        """Return the known values among those that the rules report. A decision gives its name."""
        if self._reported is None:
            self._reported = self._find_reported()
        return self._reported.copy()

    def _find_reported(self) -> dict[str, Decimal | str]:
        found: dict[str, Decimal | str] = {}
        rules = self.compiled.rules
        for name in rules.reported if self.evaluation.is_valid else ():
            if name in rules.decisions and rules.decisions[name].gives_numbers:
                if (number := self.rule_values[name].number) is not None:
                    found[name] = number
            elif name in rules.decisions:
                outcome, _ = spell(rules, chosen_path(self.rule_values, name))
                if outcome and outcome.name:
                    found[name] = Text(outcome.name_en, outcome.name)
            elif (value := self.rule_values[name]) is not None:
                is_computed = isinstance(value, Decimal) and name not in self.given
                found[name] = tidy(value) if is_computed else value
        return found

    def values(self) -> dict[str, Decimal | str]:
        context, rules = self.context, self.rules
        end = context.depth("depth_to") if context.depths else None
        found: dict[str, Decimal | str] = {} if end is None else {"depth_to": end}
        if self.evaluation.is_valid:
            found |= self._known_values()
        else:
            found |= {name: self.given[name] for name in rules.fields if name in self.given}
        if rules.reported:
            found |= self.reported()
        if context.results:
            found |= {k: v for k, v in context.results.items() if k not in rules.reported}
        if context.points:
            found |= sorted(context.points.items(), key=lambda item: size_of(item[0]) or 0)
        return found

    def _known_values(self) -> dict[str, Decimal | str]:
        known: dict[str, Decimal | str] = {}
        for name, formula, has_default in self.compiled.known_fields(tuple(self.given)):
            value = None
            if formula:
                # An assumed value is not a known one.
                value = self.rule_values.of(formula) if has_default else self.rule_values.peek(name)
            if value is not None:
                known[name] = tidy(value) if is_unending(value) else value
            elif name in self.given:
                known[name] = self.given[name]
        return known
