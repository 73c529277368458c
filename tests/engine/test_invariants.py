"""What holds for every sample."""

import operator
from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from classifier import classify
from classifier.audit.auditor import Auditor
from classifier.classification.classifier import Classifier
from classifier.language import nodes as n
from classifier.language.loader import load
from classifier.output.records.result_record import record

CLASSIFIERS = {
    name: Classifier(load(name)) for name in ("jgs0051", "jsf-m111-1989", "uscs", "aashto")
}
TREELESS = {name: Classifier(each.rules) for name, each in CLASSIFIERS.items()}
for each in TREELESS.values():
    each.program.tree.room = 0
JGS = CLASSIFIERS["jgs0051"]
AUDITOR = Auditor(JGS)


def tenths(low, high, edges=()):
    near = [round(edge * 10) + step for edge in edges for step in (-1, 0, 1)]
    usable = [each for each in near if low * 10 <= each <= high * 10] or [int(low * 10)]
    return (st.sampled_from(usable) | st.integers(int(low * 10), int(high * 10))).map(
        lambda each: Decimal(each) / 10
    )


@st.composite
def samples(draw):
    fines = draw(tenths(0, 100, (5, 12, 15, 35, 50)))
    gravel = draw(tenths(0, 100 - fines, (5, 15, (100 - fines) / 2)))
    wl = draw(tenths(10, 200, (40, 50, 80)))
    ip = draw(st.just("NP") | tenths(1, wl - 1, (4, 6, 7, Decimal("0.73") * (wl - 20))))
    return {
        "gravel": gravel,
        "sand": 100 - fines - gravel,
        "fines": fines,
        "astm_gravel": draw(tenths(0, gravel)),
        "passing_0.425": draw(tenths(fines, 100 - gravel)),
        "uc": draw(tenths(1, 50, (4, 6, 10))),
        "uc_prime": draw(tenths(0, 5, (1, 3))),
        "wl": wl,
        "wp": "NP" if ip == "NP" else wl - ip,
        "origin": draw(st.sampled_from(["inorganic"] * 4 + ["organic", "volcanic", "peat"])),
        "wl_oven_dried": draw(tenths(5, wl)),
        "fines_naming": draw(st.sampled_from(["chart", "group", "plain"])),
        "grading_rule": draw(st.sampled_from(["uc", "uc_and_curvature"])),
    }


TESTS = st.sets(st.sampled_from(["gravel", "sand", "fines", "uc", "uc_prime", "wl", "wp"]))


def without(sample, names):
    return {name: value for name, value in sample.items() if name not in names}


@pytest.mark.parametrize("name", CLASSIFIERS)
@given(sample=samples())
def test_every_valid_sample_gets_exactly_one_class(name, sample):
    result = CLASSIFIERS[name].classify(sample)
    assert result.status == "classified"
    assert result.symbol


@given(sample=samples(), hidden=TESTS)
def test_supplying_a_value_only_refines_the_class(sample, hidden):
    sample.pop("passing_0.425")
    whole, part = classify(sample), classify(without(sample, hidden))
    for level, found in part.levels.items():
        assert found in (None, whole.levels[level])
    if part.status == "partial":
        assert whole.symbol in part.candidates
        assert part.needs
    elif whole.symbol != part.symbol:
        reported = JGS.classify(sample | {"reported_symbol": part.symbol})
        assert AUDITOR.audit(reported).verdict == "agrees"


class Walker:
    """A second evaluator: no closures, no folding, fractions for decimals."""

    def __init__(self, rules, given):
        self.rules, self.given = rules, given

    def name(self, name):
        definition = self.rules.definitions[name]
        if isinstance(definition, n.Threshold):
            return Fraction(definition.value)
        if isinstance(definition, n.Decision):
            true = [row for row in definition.rows if self.value(row.condition)]
            return true[0] if true else definition.unknown
        formula = self.rules.formula(name)
        value = self.value(formula) if formula else self.entered(name)
        if value is None and isinstance(definition, n.Choice):
            return definition.default
        assumed = self.rules.details(name).assume
        return Fraction(assumed) if value is None and assumed is not None else value

    def entered(self, name):
        value = self.given.get(name)
        return Fraction(value) if isinstance(value, Decimal) else value

    def value(self, node):
        match node:
            case n.Number():
                return Fraction(node.value)
            case n.NotPlastic():
                return "NP"
            case n.Name():
                return self.entered(node.name) if node.given else self.name(node.name)
            case n.First():
                offers = (self.value(v) for v, g in node.alternatives if not g or self.value(g))
                return next((offer for offer in offers if offer is not None), None)
            case n.Is():
                state = self.value(node.subject)
                if isinstance(state, n.Row):
                    state = state.outcome.symbol if state.kind == "when" else None
                return (
                    state in node.states if state is not None else "missing" in node.states or None
                )
        parts = [self.value(child) for child in n.children(node)]
        if isinstance(node, n.Not):
            return None if parts[0] is None else not parts[0]
        if isinstance(node, n.Junction):
            rank = (min if node.operator == "and" else max)(0.5 if p is None else p for p in parts)
            return None if rank == 0.5 else rank
        if not all(isinstance(part, Fraction) for part in parts):
            return None
        return OPERATIONS[node.operator if isinstance(node, n.Compare) else node.function](*parts)

    def symbol(self, name):
        outcome = self.name(name).outcome
        parts = (
            [self.symbol(part) for part in n.PLACEHOLDER.findall(outcome.symbol)]
            if outcome
            else [None]
        )
        return None if None in parts else n.PLACEHOLDER.sub(lambda _: parts.pop(0), outcome.symbol)


OPERATIONS = {
    **dict(
        zip(
            "+-*/^<>=",
            map(vars(operator).get, ["add", "sub", "mul", "truediv", "pow", "lt", "gt", "eq"]),
            strict=True,
        )
    ),
    "<=": operator.le,
    ">=": operator.ge,
    "max": max,
    "round": lambda x: Fraction((2 * x + 1) // 2),
    "sqrt": lambda x: Fraction(Decimal(float(x)).sqrt()),
}


@pytest.mark.parametrize("name", CLASSIFIERS)
@given(
    sample=samples(),
    hidden=st.sets(st.sampled_from(["fines", "uc", "uc_prime", "wl", "wp", "origin"])),
)
def test_the_engine_agrees_with_a_plain_evaluator(name, sample, hidden):
    classifier = CLASSIFIERS[name]
    result = classifier.classify(without(sample, hidden))
    walker = Walker(classifier.rules, result.given)
    assert result.symbol == walker.symbol(classifier.rules.result.decision.name)


@pytest.mark.parametrize("name", CLASSIFIERS)
@given(sample=samples(), hidden=TESTS)
def test_the_trees_of_comparisons_change_nothing(name, sample, hidden):
    cells = without(sample, hidden)
    assert record(CLASSIFIERS[name].classify(cells), "ja") == record(
        TREELESS[name].classify(cells), "ja"
    )
