"""Checks a laboratory's symbol and name against the sample's numbers."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import product
from typing import Literal, NamedTuple

from classifier.audit.against_log import log_difference, log_support
from classifier.audit.catalogue import Catalogue, CatalogueEntry
from classifier.audit.grading_figures import check_grading
from classifier.audit.reported_class import ReportedClassReader
from classifier.cells import is_blank
from classifier.classification.classifier import Classifier
from classifier.classification.intake import SampleContext
from classifier.classification.result import Classification
from classifier.engine.closures import default_of
from classifier.engine.grounds import is_assumed
from classifier.engine.values import Given, Values
from classifier.explanation.notes import ExplanationLine
from classifier.explanation.why_not import Obstacle, ObstacleFinder
from classifier.language import nodes as n
from classifier.numbers import last_place, own_context
from classifier.proof.candidates import CompletionJudge
from classifier.text import Lang, Message, Text, clip, did_you_mean, warning

Verdict = Literal["differs", "rounding", "observed", "invalid", "unlabelled", "agrees"]
COUNTED: dict[str, Text] = {
    "differs": Text("differs", "相違"),
    "invalid": Text("invalid", "データ不備"),
    "name_mismatch": Text("name mismatch", "分類名の食い違い"),
    "rounding": Text("rounding", "丸めの範囲"),
    "observed": Text("observed", "数値では確認できず"),
    "unlabelled": Text("unlabelled", "記号なし"),
    "agrees": Text("agrees", "一致"),
}
"""An audit counts each verdict, and the names that do not fit their symbols."""
VERDICTS = {key: label for key, label in COUNTED.items() if key != "name_mismatch"}
_MAX_ROUNDED = 6
_JUST_UNDER_HALF = Decimal("0.499999")


class AuditResult(NamedTuple):
    result: Classification
    reported_symbol: str | None
    verdict: Verdict
    obstacles: list[Obstacle]
    messages: list[Message]
    """The messages are the audit's own. The result has others."""
    log_differs: Message | None = None
    """This note says that the log names another kind of soil. It is no finding."""
    log_supports: Message | None = None
    """This note cites the log for an `observed` class that rests on an origin."""

    @property
    def further_messages(self) -> list[Message]:
        """Return what the audit adds to the result's own messages."""
        own = (*self.messages, self.log_supports, self.log_differs)
        return [each for each in own if each and each not in self.result.context.messages]

    def reasons(self, lang: Lang) -> list[ExplanationLine]:
        """Explain the steps at which the numbers leave the reported class."""
        return ObstacleFinder(self.result.rule_values).lines(self.obstacles, lang)

    @property
    def counted_as(self) -> list[str]:
        """Return the sample's keys in COUNTED. A name that does not fit never counts as "agrees"."""
        if all(message.code != "name_mismatch" for message in self.messages):
            return [self.verdict]
        return ["name_mismatch"] if self.verdict == "agrees" else [self.verdict, "name_mismatch"]

    @property
    def is_finding(self) -> bool:
        return self.verdict not in ("agrees", "unlabelled") or bool(self.messages)


class Auditor:
    def __init__(self, classifier: Classifier) -> None:
        self.classifier = classifier
        self.catalogue = Catalogue(classifier.rules)
        self._reader = ReportedClassReader(self.catalogue)
        self._assumed = [
            name
            for name, field in classifier.rules.fields.items()
            if default_of(field) is not None
            and not (isinstance(field, n.Choice) and field.is_option)
        ]

    def audit(self, result: Classification) -> AuditResult:
        return self._against_numbers(result)._replace(log_differs=log_difference(result))

    def _against_numbers(self, result: Classification) -> AuditResult:
        texts = result.about("reported_symbol"), result.about("reported_name")
        symbol, name = (None if is_blank(text) else text for text in texts)
        tests, grading = result.context.tests, result.context.grading
        messages = tests.audit() if tests else []
        if result.sample:
            messages += check_grading(result.sample.values, grading and grading.curve)
        if result.status == "invalid":
            return AuditResult(result, symbol, "invalid", [], messages)
        entries = self._read_reported(symbol, name, messages)
        if not entries:
            return AuditResult(result, symbol, "differs" if symbol else "unlabelled", [], messages)
        verdict = self._verdict(result, entries)
        if verdict == "agrees":
            return AuditResult(result, symbol, verdict, [], messages)
        obstacles = ObstacleFinder(result.rule_values, lenient=True).nearest(
            entry.path for entry in entries
        )
        if verdict == "differs" and self._within_rounding(result, entries):
            verdict = "rounding"
        item = AuditResult(result, symbol, verdict, obstacles, messages)
        if verdict == "observed" and result.field_name:
            return item._replace(log_supports=log_support(result, self._origins(result, entries)))
        return item

    def _origins(self, result: Classification, entries: list[CatalogueEntry]) -> list[str]:
        """Return the origins with which the reported class would fit, if the default does not."""
        field = self.classifier.rules.fields.get("origin")
        if not isinstance(field, n.Choice):
            return []
        fitting = [
            word for word in field.words if self._would_fit(result, {"origin": word}, entries)
        ]
        return [] if default_of(field) in fitting else fitting

    def _would_fit(
        self, result: Classification, changes: Given, entries: list[CatalogueEntry]
    ) -> bool:
        """Return True if the reported class would fit the sample with these values changed."""
        context = SampleContext()
        context.limits = result.limits
        other = self.classifier.evaluate(result.given | changes, context)
        return other.evaluation.is_valid and self._verdict(other, entries) != "differs"

    def _read_reported(
        self, symbol: str | None, name: str | None, messages: list[Message]
    ) -> list[CatalogueEntry]:
        written = symbol or name
        if not written:
            return []
        reported = self._reader.read(written)
        if not reported.entries:
            messages.append(self._unknown_class(written))
            return []
        names = [*reported.names, name] if symbol and name else reported.names
        messages += [
            _name_mismatch(each, reported.symbol or written, reported.entries)
            for each in dict.fromkeys(names)
            if not self._reader.fits(each, reported.entries)
        ]
        return reported.entries

    def _unknown_class(self, written: str) -> Message:
        standard = self.classifier.rules.header.name
        hint = did_you_mean(written, self.catalogue.symbols)
        return warning(
            "unknown_class",
            f"'{clip(written)}' is not a class of {standard}. {hint}".strip(),
            f"「{clip(written)}」は {standard} の分類にありません。{hint.ja}",
        )

    def _verdict(self, result: Classification, entries: list[CatalogueEntry]) -> Verdict:
        values = result.rule_values
        if any(entry.path == result.evaluation.path for entry in entries):
            return "agrees"
        fitting = list(self._fitting_entries(values, entries))
        if fitting:
            is_checked = result.status == "classified" or any(
                self._only_refinements_open(values, entry) for entry in fitting
            )
            return "agrees" if is_checked else "observed"
        unassumed = self.classifier.program.start(values.given, values.limits)
        unassumed.suppose({name: None for name in self._assumed if is_assumed(values, name)})
        return "observed" if any(self._fitting_entries(unassumed, entries)) else "differs"

    def _fitting_entries(
        self, values: Values, entries: list[CatalogueEntry]
    ) -> Iterator[CatalogueEntry]:
        """Yield the entries that nothing known contradicts."""
        judge = CompletionJudge(self.classifier.possibilities, values)
        for entry in entries:
            truths = {row: _truth(values, row) for row in entry.path}
            if False not in truths.values() and judge.allows(
                row for row, truth in truths.items() if truth is None
            ):
                yield entry

    def _only_refinements_open(self, values: Values, entry: CatalogueEntry) -> bool:
        rows = {row.decision: row for row in entry.path}
        pending = [entry.path[0]]
        while pending:
            row = pending.pop()
            if not values.rules.decisions[row.decision].is_refinement:
                if _truth(values, row) is None:
                    return False
                pending += [rows[part.name] for part in row.parts]
        return True

    @own_context
    def _within_rounding(self, result: Classification, entries: list[CatalogueEntry]) -> bool:
        """Return True if the reported class fits numbers that the given ones may be rounded from."""
        values, rules = result.rule_values, self.classifier.rules
        obstacles = ObstacleFinder(values, lenient=True)
        grounds = [each.fact for entry in entries for each in obstacles.nearest([entry.path])]
        used = rules.reach(rules.mentions(each for each in grounds if isinstance(each, n.Compare)))
        numbers = {k: v for k in used if isinstance(v := values.given.get(k), Decimal)}
        ends = [list(self._ends(*each)) for each in list(numbers.items())[:_MAX_ROUNDED]]
        return any(
            self._would_fit(result, dict(zip(numbers, corner, strict=False)), entries)
            for corner in product(*ends)
        )

    def _ends(self, name: str, value: Decimal) -> Iterator[Decimal]:
        details, half = self.classifier.rules.details(name), last_place(value) * _JUST_UNDER_HALF
        yield value
        if details.low is None or value - half >= details.low:
            yield value - half
        if details.high is None or value + half <= details.high:
            yield value + half


def _name_mismatch(name: str, symbol: str, entries: list[CatalogueEntry]) -> Message:
    usual = min(entries, key=lambda entry: sum(row.kind != "when" for row in entry.path)).outcome
    return warning(
        "name_mismatch",
        f"The name '{clip(name)}' does not fit {clip(symbol)}, which is {usual.name}.",
        f"分類名「{clip(name)}」は {clip(symbol)}（{usual.name}）と合いません。",
    )


def _truth(values: Values, row: n.Row) -> bool | None:
    if row.condition:
        truth: bool | None = values.of(row.condition)
        return truth
    may_be_left_out = row.kind == "also" or values.rules.decisions[row.decision].is_refinement
    return may_be_left_out or values.peek(row.decision) is row
