from decimal import Decimal

import pytest
from builders import HEAD, rules

from classifier import RuleError
from classifier.check.checker import check
from classifier.classification.classifier import Classifier
from classifier.diff.comparison import compare
from classifier.errors import reason
from classifier.explanation.naming import shown_symbol
from classifier.explanation.notes import explain
from classifier.explanation.trace import steps
from classifier.language.loader import load_texts

TABLE = """measure h from 0
decide step "段差" "step" unit "m" decimals 2 source "s"
  when h <= 5       ->  1.5
  when 5 < h <= 10  ->  -2
  when h > 10       ->  none
"""
REPORTED = TABLE + "let twice = 2 * step report step, twice\n"
VERDICT = """measure p result v
decide v source "s"
  when p >= step     ->  "OK"  "over {step}"
  when p <  step     ->  "NG"  "under"
  when step is none  ->  "X"   "outside"
"""


def on_base(own):
    texts = {"own.rules": 'standard o "o" edition "1" ' + own, "base.rules": HEAD + REPORTED}
    return Classifier(load_texts(texts))


@pytest.mark.parametrize(
    ("cells", "values", "status", "needs"),
    [
        ({"h": 5}, {"step": Decimal("1.5"), "twice": 3}, "classified", []),
        ({"h": 6}, {"step": -2, "twice": -4}, "classified", []),
        ({"h": "<3"}, {"step": Decimal("1.5"), "twice": 3}, "classified", []),
        ({"h": 11}, {}, "classified", []),
        ({}, {}, "partial", ["h"]),
    ],
)
def test_the_number_is_reported_and_used(cells, values, status, needs):
    result = rules(REPORTED).classify(cells)
    assert (result.reported(), result.status, result.needs()) == (values, status, needs)


def test_the_trace_has_one_step_with_the_unit():
    own = rules(TABLE + "report step")
    for _ in range(3):  # later samples share the first one's wording
        [step] = steps(own.classify({"h": 2}), "en")
        assert step == ("step", "1.50 m", ("h 2 ≤ 5",), "s", "t.rules", 4)
    assert steps(own.classify({"h": 12}), "ja")[0].outcome == "該当なし"


def test_a_row_that_only_tests_a_decision_is_explained_before_what_follows():
    own = rules(
        TABLE + 'decide k source "s" when step is none -> 0 when step is not none -> 1 '
        "let half = k / 2 report half"
    )
    lines = explain(own.classify({"h": 2}), "en").steps
    assert [line.outcome for line in lines] == ["1.50 m", "1", "0.5"]


def test_another_decision_compares_the_number():
    own = rules(TABLE + VERDICT)
    assert check(own).is_sound
    assert own.classify({"h": 1, "p": 1.5}).outcome[:2] == ("OK", "over 1.5")
    assert own.classify({"h": 1, "p": 1.4}).symbol == "NG"
    assert own.classify({"h": 11}).symbol == "X"
    assert own.classify({"p": 1}).needs() == ["h"]
    assert own.classify({"p": 2}).candidates() == ["OK", "X"]


def test_it_may_be_the_result_and_a_level():
    result = rules(TABLE + 'result step show "1:{step}" level l "l" = step').classify({"h": 1})
    assert (shown_symbol(result), result.levels()["l"].symbol) == ("1:1.50", "1.5")


@pytest.mark.parametrize(("slip", "kind"), [("h < 5 ", "gap"), ("h <= 6", "overlap")])
def test_check_finds_a_gap_or_an_overlap(slip, kind):
    found = check(rules(REPORTED.replace("h <= 5", slip))).findings[0]
    assert (found.kind, "'step'" in found.text) == (kind, True)


def test_check_names_an_unused_decision_once():
    findings = check(rules(TABLE + "let x = step report h")).findings
    assert [each.text for each in findings] == ["'step' is never used.", "'x' is never used."]


def test_a_replacement_keeps_the_unit_and_diff_sees_its_number():
    rows = TABLE.partition('source "s"')[2].replace("1.5", "1.8")
    new = on_base(f'extends "base.rules" replace decide step source "s" {rows}')
    assert [each.outcome for each in steps(new.classify({"h": 1}), "en")] == ["1.80 m", "3.6"]
    [difference] = compare(rules(REPORTED), new).differences
    assert (difference.title, difference.added) == ("decide step", ["when h <= 5 -> 1.8"])
    assert difference.example.parts()["report step"] == (Decimal("1.5"), Decimal("1.8"))
    assert compare(rules(REPORTED), on_base('extends "base.rules"')).alike


def test_diff_prints_a_formula_as_it_was_written():
    [difference] = compare(rules(REPORTED), rules(REPORTED.replace("2 *", "3 *"))).differences
    assert (difference.added, difference.effect) == (["3 * step"], "class")


def test_an_alias_renames_it():
    own = on_base('use "base.rules" as b let step = b.step + b.twice report step, b.step')
    assert own.classify({"h": 6}).reported() == {"step": -6, "b.step": -2}


def test_a_decision_called_none_is_still_forwarded():
    own = rules(
        'measure h result r decide r source "s" when h > 0 -> none '
        'decide none source "s" when h > 0 -> "A" "a"'
    )
    assert own.classify({"h": 1}).symbol == "A"


def test_diagnostics(golden):
    texts = []
    for text in [
        REPORTED.replace("-2", '"A" "a"'),
        REPORTED.replace("-2", "twice"),
        REPORTED.replace("decide", "refine"),
        TABLE + "  unknown -> 1\nreport step",
        'measure h result d\ndecide d unit "m" source "s" when h > 0 -> "1.5" "a"',
        REPORTED.replace("h > 10", "step > 10"),
        REPORTED + "let x = stepp",
        REPORTED + "derive h = step",
    ]:
        with pytest.raises(RuleError) as caught:
            rules(text)
        texts += [reason(caught.value), reason(caught.value).ja]
    golden("number-rows", "\n\n".join(texts) + "\n")
