"""One sample's result. The class is decided at once; the rest is worked out when asked for."""

from __future__ import annotations

from collections.abc import Mapping
from decimal import Decimal
from itertools import islice
from typing import TYPE_CHECKING, Any, Literal

from classifier.engine.compiler import assumed
from classifier.engine.grounds import facts, needs
from classifier.engine.paths import final, spell, viewed
from classifier.engine.values import RowFault
from classifier.engine.wording import Wording
from classifier.lab.curve import size_of
from classifier.lab.sample import Sample, Source
from classifier.language import nodes as n
from classifier.language.ruleset import RuleSet
from classifier.numbers import is_unending, tidied
from classifier.text import Lang, Message, Text, both, clip, error, listed, note, pick, say, warning

if TYPE_CHECKING:
    from classifier.classification.classifier import Classifier
    from classifier.classification.intake import Accepted
    from classifier.engine.program import Evaluation

Status = Literal["classified", "partial", "invalid"]
_NO_ORIGINS: Mapping[str, Text] = {}


class Classification:
    __slots__ = ("accepted", "classifier", "evaluation", "origins", "outcome", "sample", "status")

    def __init__(
        self,
        classifier: Classifier,
        accepted: Accepted,
        evaluation: Evaluation | None,
        sample: Sample | None = None,
        origins: Mapping[str, Text] = _NO_ORIGINS,
    ) -> None:
        self.classifier = classifier
        self.accepted = accepted
        self.evaluation = evaluation
        self.sample = sample
        self.origins = origins
        """Where the values that were reduced from readings came from."""
        self.outcome: n.Outcome | None = None
        self.status: Status = "invalid"
        if evaluation and evaluation.valid:
            self.outcome, partial = evaluation.found
            if not evaluation.path:
                partial = self.reported().keys() <= accepted.given.keys()
            self.status = "partial" if partial else "classified"

    @property
    def rules(self) -> RuleSet:
        return self.classifier.rules

    @property
    def symbol(self) -> str | None:
        return self.outcome.symbol if self.outcome else None

    @property
    def source(self) -> tuple[Source, ...]:
        return self.sample.source if self.sample else ()

    def about(self, name: str) -> Any:
        """A field that only describes the sample, such as its id or depth."""
        return self.accepted.about.get(name)

    def name(self, lang: Lang) -> str:
        """The class's name for people. English keeps the Japanese beside it."""
        if not self.outcome:
            return ""
        _, name, english = self.outcome
        return name if lang == "ja" or name == english else f"{name}  {english}"

    def shown_symbol(self) -> str:
        result = self.rules.result
        if not (self.evaluation and self.outcome and result and result.show):
            return self.symbol or ""
        shown = Wording(self.evaluation.values, "en").fill(result.show, result.at)
        return self.outcome.symbol if "?" in shown else shown

    def rows(self) -> list[n.Row]:
        """The rows that the evaluation chose, in order."""
        if not self.evaluation:
            return []
        chosen = islice(self.evaluation.values.values(), self.evaluation.extent)
        return [row for row in chosen if type(row) is n.Row]

    def levels(self) -> dict[str, n.Outcome | None]:
        levels: dict[str, n.Outcome | None] = {level.name: None for level in self.rules.levels}
        if self.evaluation and self.evaluation.valid:
            values = self.evaluation.values
            for level in self.rules.levels:
                if level.guard is None or values.of(level.guard):
                    outcome, partial = viewed(values, level.view)
                    levels[level.name] = None if partial else outcome
        return levels

    def needs(self) -> list[str]:
        if not (self.evaluation and self.evaluation.valid):
            return []
        open_ = [row.decision for row in self.evaluation.path if row.kind == "unknown"]
        open_ += self.rules.reported
        if not open_:
            return []
        values = self.evaluation.values
        found = needs(values, open_, even_np=False)
        return found if found or self.status != "partial" else needs(values, open_, even_np=True)

    def candidates(self) -> list[str]:
        if self.status != "partial" or not (self.evaluation and self.rules.result):
            return []
        paths = self.classifier.possibilities.completions(
            self.evaluation.values, self.rules.result.decision.name
        )
        outcomes = (final(self.rules, spell(self.rules, path)).outcome for path in paths)
        return list(dict.fromkeys(outcome.symbol for outcome in outcomes if outcome))

    def reported(self) -> dict[str, Decimal | str]:
        """The known values among those that the rules report. A decision gives its name."""
        found: dict[str, Decimal | str] = {}
        if self.evaluation and self.evaluation.valid:
            values = self.evaluation.values
            for name in self.rules.reported:
                if name in self.rules.decisions:
                    outcome, _ = viewed(values, n.View(n.Name(self.rules.header.at, name), False))
                    if outcome and outcome.name:
                        found[name] = Text(outcome.name_en, outcome.name)
                elif (value := values[name]) is not None:
                    is_computed = isinstance(value, Decimal) and name not in self.accepted.given
                    found[name] = tidied(value) if is_computed else value
        return found

    def values(self) -> dict[str, Decimal | str]:
        known = dict(self.accepted.given)
        if self.evaluation and self.evaluation.valid:
            values = self.evaluation.values
            for name, derive in self.rules.derives.items():
                value = values.peek(name)
                is_assumed = value is not None and value is self.rules.details(name).assume
                if value is not None and not (is_assumed and values.of(derive.value) is None):
                    known[name] = tidied(value) if is_unending(value) else value
        ordered = {name: known[name] for name in self.rules.fields if name in known}
        others = {k: v for k, v in self.accepted.about.items() if isinstance(v, Decimal)}
        others.pop("depth", None)
        points = dict(sorted(others.items(), key=lambda item: size_of(item[0]) or 0))
        return ordered | self.reported() | points

    def messages(self) -> list[Message]:
        messages = list(self.accepted.messages)
        evaluation = self.evaluation
        if evaluation is None:
            return messages
        for check in evaluation.fired:
            messages.append(Message(check.level, check.code, self._filled(check)))
        if evaluation.fault:
            messages.append(self._fault(evaluation.fault))
        elif evaluation.valid:
            messages += [row.remark for row in self.rows() if row.remark]
            if self.sample:
                messages += self._misspellings(self.sample)
            if self.rules.reported:
                messages += self._estimates()
        return messages

    def _filled(self, check: n.Check) -> Text:
        assert self.evaluation
        wording = Wording(self.evaluation.values, "en")
        return both(lambda lang: wording.fill(say(check.text, lang), check.at))

    def _misspellings(self, sample: Sample) -> list[Message]:
        alike = self.classifier.intake.misspelt(sample.values)
        fields = self.rules.fields
        return [
            warning(
                "misspelt_heading",
                f"The column '{clip(heading)}' is not used. Did you mean '{name}'?",
                f"列「{clip(heading)}」は使われていません。「{fields[name].label.ja}」の誤りではありませんか。",
            )
            for name, heading in alike.items()
            if name in fields and (assumed(fields[name]) is not None or name in self.needs())
        ]

    def _estimates(self) -> list[Message]:
        given = self.accepted.given
        names = [k for k in self.reported() if k not in given and self.rules.details(k).estimate]
        if not names:
            return []
        labels = listed(self.rules.label(name) for name in names).ja
        return [
            note(
                "estimate",
                f"Estimates, not measurements: {', '.join(names)}.",
                f"次の値は測定値ではなく推定値です: {labels}",
            )
        ]

    def _fault(self, fault: RowFault | ArithmeticError) -> Message:
        assert self.evaluation
        values = self.evaluation.values
        if not isinstance(fault, RowFault):
            return error(
                "overflow",
                "A formula in the rules gives a number too large to hold. Check the values.",
                "規則の式の結果が大きすぎて扱えません。値を確認してください。",
            )
        decision = fault.decision
        rows = fault.rows or decision.rows
        lines = ", ".join(str(row.at.line) for row in rows[:20]) + ", …" * (len(rows) > 20)
        grounds = facts(values, *(row.condition for row in rows))

        def text(lang: Lang) -> str:
            because = say(listed(Wording(values, lang).because(grounds)[:8]), lang)
            if fault.rows:
                en = f"{len(rows)} rows of '{decision.name}' match (lines {lines})"
                ja = f"判定「{decision.name}」で {len(rows)} つの行（{lines} 行目）が当てはまります"
            else:
                en = f"no row of '{decision.name}' matches (lines {lines})"
                ja = f"判定「{decision.name}」のどの行（{lines} 行目）にも当てはまりません"
            return f"{decision.at}: " + pick(
                lang,
                f"{en}: {because}. Run 'soilclass rules check' on the rule file.",
                f"{ja}（{because}）。soilclass rules check で規則ファイルを確認してください。",
            )

        return error("overlap" if fault.rows else "gap", text("en"), text("ja"))
