"""One sample's result. The class is decided at once; the rest is worked out when asked for."""

from __future__ import annotations

from decimal import Decimal
from itertools import zip_longest
from typing import TYPE_CHECKING, Any, Literal

from classifier.classification.intake import Extras
from classifier.classification.messages import messages_of
from classifier.engine.grounds import needs
from classifier.engine.paths import final, spell, taken
from classifier.engine.program import Decided
from classifier.engine.values import Given, Values
from classifier.engine.wording import Wording
from classifier.lab.curve import size_of
from classifier.lab.sample import Sample, Source
from classifier.language import nodes as n
from classifier.language.ruleset import RuleSet
from classifier.numbers import is_unending, tidied
from classifier.text import Lang, Message, Text

if TYPE_CHECKING:
    from classifier.classification.classifier import Classifier

Status = Literal["classified", "partial", "invalid"]
_NO_EXTRAS = Extras()


class Classification:
    __slots__ = ("_worked", "classifier", "decided", "extras", "given")

    def __init__(
        self, classifier: Classifier, given: Given, extras: Extras | None, decided: Decided
    ) -> None:
        self.classifier = classifier
        self.given = given
        self.extras = extras or _NO_EXTRAS
        self.decided = decided
        self._worked: Values | None = None

    @property
    def worked(self) -> Values:
        """Every name in the rules, as it stands for this sample."""
        if self._worked is None:
            self._worked = self.classifier.program.values(self.given, self.decided)
        return self._worked

    @property
    def status(self) -> Status:
        if not self.decided.valid:
            return "invalid"
        if self.decided.path:
            return "partial" if self.decided.found.partial else "classified"
        return "partial" if self.reported().keys() <= self.given.keys() else "classified"

    @property
    def outcome(self) -> n.Outcome | None:
        return self.decided.found.outcome

    @property
    def symbol(self) -> str | None:
        return self.outcome.symbol if self.outcome else None

    @property
    def rules(self) -> RuleSet:
        return self.classifier.rules

    @property
    def sample(self) -> Sample | None:
        return self.extras.sample

    @property
    def source(self) -> tuple[Source, ...]:
        return self.sample.source if self.sample else ()

    def about(self, name: str) -> Any:
        """A field that only describes the sample, such as its id or depth."""
        return self.extras.about.get(name)

    def name(self, lang: Lang) -> str:
        """The class's name for people. English keeps the Japanese beside it."""
        _, name, english = self.outcome or ("", "", "")
        return name if lang == "ja" or name == english else f"{name}  {english}"

    def shown_symbol(self) -> str:
        result = self.rules.result
        if not (self.outcome and result and result.show):
            return self.symbol or ""
        shown = Wording(self.worked, "en").fill(result.show, result.at)
        return self.outcome.symbol if "?" in shown else shown

    def levels(self) -> dict[str, n.Outcome | None]:
        return dict(zip_longest((level.name for level in self.rules.levels), self.decided.levels))

    def needs(self) -> list[str]:
        open_ = [row.decision for row in self.decided.path if row.kind == "unknown"]
        open_ += self.rules.reported
        if not (open_ and self.decided.valid):
            return []
        found = needs(self.worked, open_, even_np=False)
        return (
            needs(self.worked, open_, even_np=True)
            if not found and self.status == "partial"
            else found
        )

    def candidates(self) -> list[str]:
        if self.status != "partial" or not self.rules.result:
            return []
        paths = self.classifier.possibilities.completions(
            self.worked, self.rules.result.decision.name
        )
        outcomes = (final(self.rules, spell(self.rules, path)).outcome for path in paths)
        return list(dict.fromkeys(outcome.symbol for outcome in outcomes if outcome))

    def reported(self) -> dict[str, Decimal | str]:
        """The known values among those that the rules report. A decision gives its name."""
        found: dict[str, Decimal | str] = {}
        for name in self.rules.reported if self.decided.valid else ():
            if name in self.rules.decisions:
                outcome, _ = spell(self.rules, taken(self.worked, name))
                if outcome and outcome.name:
                    found[name] = Text(outcome.name_en, outcome.name)
            elif (value := self.worked[name]) is not None:
                is_computed = isinstance(value, Decimal) and name not in self.given
                found[name] = tidied(value) if is_computed else value
        return found

    def values(self) -> dict[str, Decimal | str]:
        known = dict(self.given)
        for name, derive in self.rules.derives.items() if self.decided.valid else ():
            # The formula, not the name, since an assumed value is not a known one.
            if (value := self.worked.of(derive.value)) is not None:
                known[name] = tidied(value) if is_unending(value) else value
        ordered = {name: known[name] for name in self.rules.fields if name in known}
        bottom = {"depth_to": end} if (end := self.about("depth_to")) is not None else {}
        points = dict(sorted(self.extras.points.items(), key=lambda item: size_of(item[0]) or 0))
        return bottom | ordered | self.reported() | points

    def messages(self) -> list[Message]:
        return messages_of(self)
