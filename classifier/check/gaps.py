"""Proves that a decision has exactly one row for every valid sample that reaches it.

Where it has not, each gap and overlap comes with a sample on which the engine really fails.
"""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import combinations

from classifier.check.findings import Finding, why_unproved
from classifier.classification.classifier import Classifier
from classifier.classification.intake import size_fields
from classifier.engine.grounds import deciding_parts
from classifier.engine.values import Given, RowFault, Values
from classifier.lab.curve import size_of
from classifier.language import nodes as n
from classifier.language.ruleset import RuleSet
from classifier.proof.budget import Budget, GaveUp
from classifier.proof.demand import Demand
from classifier.proof.encoding import Encoding
from classifier.proof.formula import Formula, all_of, negation
from classifier.proof.witness import SampleSearch, Unproved
from classifier.sample import DEPTHS
from classifier.text import Text

DECISION_STEPS = 1_000_000
_FILE_STEPS = 4_000_000
_MAX_GAPS = 50
_MAX_OVERLAPS = 6
_CURES = {
    "size": Text("Split it into smaller decisions.", "判定をいくつかに分けてください。"),
    "formula": Text(
        "Write both sides of each boundary with the same formula.",
        "境界の両側を同じ式で書いてください。",
    ),
}
_ANY_CURE = Text(
    "Make the rows cover every value, even one that seems impossible.",
    "ありえないと思われる値も含めて、どの値も 1 つの行に当てはまるようにしてください。",
)


def encode(rules: RuleSet) -> Encoding:
    """Encode a rule set, allowing for depths and curve readings, which no `measure` validates."""
    ranges = dict.fromkeys(DEPTHS, n.Details(low=Decimal(0)))
    if rules.curve:
        percentages = ["stone", *filter(size_of, rules.fields)]
        ranges |= dict.fromkeys(percentages, n.Details(low=Decimal(0), high=Decimal(100)))
        ranges |= dict.fromkeys(size_fields(rules), n.Details(above=Decimal(0)))
    return Encoding(rules, unvalidated=ranges)


class Prover:
    def __init__(self, classifier: Classifier) -> None:
        self.classifier = classifier
        self.encoding = encode(classifier.rules)
        self.demand = Demand(self.encoding)
        self._budget = Budget(_FILE_STEPS)
        # Remarks have an allowance of their own, so that they never cost a decision its proof.
        self._remarks_budget = Budget(DECISION_STEPS)

    def search_for_remark(self) -> SampleSearch:
        return SampleSearch(self._remarks_budget, [self.encoding])

    def faults(self, decision: n.Decision) -> list[Finding]:
        search = SampleSearch(Budget(DECISION_STEPS, self._budget), [self.encoding])
        found: list[Finding | Unproved] = []
        try:
            found += self._gaps(search, decision)
            found += self._overlaps(search, decision)
        except (GaveUp, RecursionError):
            found.append(Unproved("size"))
        confirmed = [each for each in found if isinstance(each, Finding)]
        doubts = [_unproved_finding(decision, each) for each in found if isinstance(each, Unproved)]
        return confirmed + doubts[:1]

    def dead_rows(self, rows: Sequence[n.Row], *, is_always_asked: bool = False) -> list[n.Row]:
        search, encoding = self.search_for_remark(), self.encoding

        def is_dead(row: n.Row) -> bool:
            try:
                holds = encoding.holds(row.condition) if row.condition else encoding.chosen[row]
                return search.is_impossible(
                    [holds, is_always_asked or self.demand.asked[row.decision]]
                )
            except (GaveUp, RecursionError):
                return False

        return list(filter(is_dead, rows))

    def _gaps(self, search: SampleSearch, decision: n.Decision) -> Iterator[Finding | Unproved]:
        """Yield a sample for each gap. After one, look only where the rows fail for other reasons."""
        conditions = self.classifier.rules.expressions(decision.name)
        goals = [self.encoding.truth[each].false for each in conditions]
        for _ in range(_MAX_GAPS):
            found = self._failing_sample(search, decision, (), goals)
            if not isinstance(found, dict):
                yield from [found] if found else []
                return
            goals.append(self._another_gap_than(decision, found))
            yield _gap(decision, found)

    def _another_gap_than(self, decision: n.Decision, sample: Given) -> Formula:
        values = self.classifier.classify(sample).rule_values
        conditions = self.classifier.rules.expressions(decision.name)
        return negation(all_of(*(self._grounds(values, each) for each in conditions)))

    def _grounds(self, values: Values, node: n.Expression) -> Formula:
        """Say that the parts which decide a condition come out as they do for this sample."""
        if isinstance(node, n.Not | n.Junction):
            return all_of(*(self._grounds(values, part) for part in deciding_parts(values, node)))
        truth = self.encoding.truth[node]
        return truth.true if values.of(node) else truth.false

    def _overlaps(self, search: SampleSearch, decision: n.Decision) -> Iterator[Finding | Unproved]:
        count = 0
        for pair in combinations(decision.rows, 2):
            goals = [self.encoding.holds(row.condition) for row in pair]
            found = self._failing_sample(search, decision, pair, goals)
            if found is not None:
                yield found if isinstance(found, Unproved) else _overlap(decision, pair, found)
                count += 1
            if count == _MAX_OVERLAPS or found == Unproved("size"):
                return

    def _failing_sample(
        self,
        search: SampleSearch,
        decision: n.Decision,
        pair: tuple[n.Row, ...],
        goals: list[Formula],
    ) -> Given | Unproved | None:
        """Find a sample that matches both rows of the pair, or with no pair, one that matches no row."""

        def confirm(sample: Given) -> Given | None:
            fault = self.classifier.classify(sample).evaluation.fault
            if not (isinstance(fault, RowFault) and fault.decision is decision):
                return None
            if pair:
                return sample if set(pair) <= set(fault.rows) else None
            is_new_gap = not fault.rows and self._another_gap_than(decision, sample) not in goals
            return sample if is_new_gap else None

        def rule_out(sample: Given) -> Iterator[Formula]:
            # The engine stops at its first fault, and that decision has a finding of its own.
            fault = self.classifier.classify(sample).evaluation.fault
            if isinstance(fault, RowFault) and fault.decision is not decision:
                yield negation(self.demand.fails(fault.decision))

        return search.find([*goals, self.demand.asked[decision.name]], confirm, rule_out)


def _gap(decision: n.Decision, sample: Given) -> Finding:
    name, span = decision.name, f"{decision.rows[0].at.line}–{decision.rows[-1].at.line}"
    text = Text(
        f"no row of '{name}' (lines {span}) matches the sample below.",
        f"判定「{name}」のどの行（{span} 行目）も、下の試料に当てはまりません。",
    )
    return Finding("gap", decision.at, text, decision.rows, sample)


def _overlap(decision: n.Decision, pair: tuple[n.Row, ...], sample: Given) -> Finding:
    a, b = (row.at.line for row in pair)
    text = Text(
        f"in '{decision.name}', the rows at lines {a} and {b} both match the sample below.",
        f"判定「{decision.name}」の {a} 行目と {b} 行目が、どちらも下の試料に当てはまります。",
    )
    return Finding("overlap", pair[0].at, text, pair, sample)


def _unproved_finding(decision: n.Decision, unproved: Unproved) -> Finding:
    why, cure = why_unproved(unproved), _CURES.get(unproved.cause, _ANY_CURE)
    text = Text(
        f"'{decision.name}' is unproved: {why}. {cure}",
        f"判定「{decision.name}」は未証明です。{why.ja}。{cure.ja}",
    )
    return Finding("unproved", decision.at, text)
