"""Holds a laboratory's symbol and name against the numbers."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import product
from typing import Literal, NamedTuple

from classifier.analysis.catalogue import Catalogue, Way
from classifier.analysis.why_not import Obstacle, Obstacles
from classifier.classification.classifier import Classifier
from classifier.classification.explanation import Line
from classifier.classification.result import Classification
from classifier.engine.compiler import assumed
from classifier.engine.values import Given, Values
from classifier.lab.cells import is_blank
from classifier.lab.recheck import recheck
from classifier.language import nodes as n
from classifier.numbers import last_place, own_context
from classifier.proof.possible import Judge
from classifier.text import Lang, Message, Text, clip, did_you_mean, warning

Verdict = Literal["differs", "rounding", "observed", "invalid", "unlabelled", "agrees"]
VERDICTS: dict[Verdict, Text] = {
    "differs": Text("differs", "相違"),
    "invalid": Text("invalid", "データ不備"),
    "rounding": Text("rounding", "丸めの範囲"),
    "observed": Text("observed", "数値では確認できず"),
    "unlabelled": Text("unlabelled", "記号なし"),
    "agrees": Text("agrees", "一致"),
}
_MAX_ROUNDED = 6
_JUST_UNDER_HALF = Decimal("0.499999")


class Audited(NamedTuple):
    result: Classification
    reported_symbol: str | None
    verdict: Verdict
    obstacles: list[Obstacle]
    messages: list[Message]
    """The audit's own, beside those of the result."""

    def reasons(self, lang: Lang) -> list[Line]:
        """The steps at which the numbers leave the reported class."""
        return Obstacles(self.result.worked).lines(self.obstacles, lang)

    @property
    def is_finding(self) -> bool:
        return self.verdict not in ("agrees", "unlabelled") or bool(self.messages)


class Auditor:
    def __init__(self, classifier: Classifier) -> None:
        self.classifier = classifier
        self.catalogue = Catalogue(classifier.rules)
        self._assumed = [
            name
            for name, field in classifier.rules.fields.items()
            if assumed(field) is not None and not (isinstance(field, n.Choice) and field.is_option)
        ]

    def audit(self, result: Classification) -> Audited:
        symbol, name = (
            None if is_blank(text := result.about(field)) else text
            for field in ("reported_symbol", "reported_name")
        )
        grading = result.extras.grading
        messages = recheck(result.sample, grading and grading.curve) if result.sample else []
        if result.status == "invalid":
            return Audited(result, symbol, "invalid", [], messages)
        ways = self._claimed(symbol, name, messages)
        if not ways:
            return Audited(result, symbol, "differs" if symbol else "unlabelled", [], messages)
        verdict = self._verdict(result, ways)
        if verdict == "agrees":
            return Audited(result, symbol, verdict, [], messages)
        obstacles = Obstacles(result.worked, lenient=True).nearest(ways)
        if verdict == "differs" and self._within_rounding(result, ways):
            verdict = "rounding"
        return Audited(result, symbol, verdict, obstacles, messages)

    def _claimed(self, symbol: str | None, name: str | None, messages: list[Message]) -> list[Way]:
        catalogue, standard = self.catalogue, self.classifier.rules.header.name
        written = symbol or name
        ways = catalogue.by_symbol(symbol) if symbol else catalogue.by_name(name) if name else []
        if written and not ways:
            hint = did_you_mean(written, catalogue.symbols)
            messages.append(
                warning(
                    "unknown_class",
                    f"'{clip(written)}' is not a class of {standard}. {hint}".strip(),
                    f"「{clip(written)}」は {standard} の分類にありません。{hint.ja}",
                )
            )
        elif symbol and name and not catalogue.named(ways, name):
            usual = min(ways, key=lambda way: sum(row.kind != "when" for row in way.path)).outcome
            messages.append(
                warning(
                    "name_mismatch",
                    f"The name '{clip(name)}' does not fit {clip(symbol)}, which is {usual.name}.",
                    f"分類名「{clip(name)}」は {clip(symbol)}（{usual.name}）と合いません。",
                )
            )
        return ways

    def _verdict(self, result: Classification, ways: list[Way]) -> Verdict:
        values = result.worked
        if any(way.path == result.decided.path for way in ways):
            return "agrees"
        fitting = list(self._fitting(values, ways))
        if fitting:
            is_checked = result.status == "classified" or any(
                self._only_refinements_open(values, way) for way in fitting
            )
            return "agrees" if is_checked else "observed"
        unassumed = self.classifier.program.compiler.start(values.given)
        unassumed.update({name: None for name in self._assumed if name not in values.given})
        return "observed" if any(self._fitting(unassumed, ways)) else "differs"

    def _fitting(self, values: Values, ways: list[Way]) -> Iterator[Way]:
        """Those that nothing known contradicts."""
        judge = Judge(self.classifier.possibilities, values)
        for way in ways:
            truths = {row: _truth(values, row) for row in way.path}
            if False not in truths.values() and judge.allows(
                row for row, truth in truths.items() if truth is None
            ):
                yield way

    def _only_refinements_open(self, values: Values, way: Way) -> bool:
        rows = {row.decision: row for row in way.path}
        pending = [way.path[0]]
        while pending:
            row = pending.pop()
            if not values.rules.decisions[row.decision].is_refinement:
                if _truth(values, row) is None:
                    return False
                pending += [rows[part.name] for part in row.parts]
        return True

    @own_context
    def _within_rounding(self, result: Classification, ways: list[Way]) -> bool:
        """Tries the ends of what each number that stands in the way may have been rounded from."""
        values, rules = result.worked, self.classifier.rules
        obstacles = Obstacles(values, lenient=True)
        grounds = [each.fact for way in ways for each in obstacles.nearest([way])]
        used = rules.reach(rules.mentions(each for each in grounds if isinstance(each, n.Compare)))
        numbers = {k: v for k in used if isinstance(v := values.given.get(k), Decimal)}
        ends = [list(self._ends(*each)) for each in list(numbers.items())[:_MAX_ROUNDED]]
        for corner in product(*ends):
            moved: Given = values.given | dict(zip(numbers, corner, strict=False))
            other = Classification(self.classifier, moved, None, self.classifier.program.run(moved))
            if other.decided.valid and self._verdict(other, ways) != "differs":
                return True
        return False

    def _ends(self, name: str, value: Decimal) -> Iterator[Decimal]:
        details, half = self.classifier.rules.details(name), last_place(value) * _JUST_UNDER_HALF
        yield value
        if details.low is None or value - half >= details.low:
            yield value - half
        if details.high is None or value + half <= details.high:
            yield value + half


def _truth(values: Values, row: n.Row) -> bool | None:
    if row.condition:
        truth: bool | None = values.of(row.condition)
        return truth
    may_be_left_out = row.kind == "also" or values.rules.decisions[row.decision].is_refinement
    return may_be_left_out or values.peek(row.decision) is row
