"""What a rule file puts in braces reaches people filled in, and a partial result says why."""

import pytest
from builders import rules

from classifier.check.checker import check
from classifier.explanation.messages import messages_of
from classifier.explanation.naming import shown_symbol
from classifier.explanation.trace import steps

SLOPE = rules(
    """measure h above 0  measure k
    decide ground "地山" "ground" source "s"
      when k > 0 -> "S" "砂" "sand"
      when k <= 0 -> "C" "粘土" "clay"
    decide slope source "s"
      when h <= 5 -> "A" "低い{ground}" "low {ground}" with warn low "{h} m {高さ}" "{h} m {tall}"
      when h > 5 -> "B" "{ground}"
    decide d source "s"
      when slope is "A" -> "X" "x"
      when slope is "B" -> "Y" "y"
    result d"""
)


def test_a_rows_remark_inserts_values_and_keeps_other_braces():
    texts = [messages_of(SLOPE.classify({"h": h}))[0].text for h in (3, 4)]
    assert (texts, texts[0].ja) == (["3 m {tall}", "4 m {tall}"], "3 m {高さ}")


def test_a_reason_spells_out_the_decision_that_a_row_inserts():
    samples = [{"h": 3, "k": k} for k in (1, 1, 1, -1)] + [{"h": 3}]
    reasons = [steps(SLOPE.classify(each), "en")[-1].because[0] for each in samples]
    assert reasons[2:] == ["slope: low sand", "slope: low clay", "slope: low 〈ground〉"]


@pytest.mark.parametrize(("details", "shown"), [("decimals 1", "A(3.3)"), ("figures 3", "A(3.33)")])
def test_show_honours_a_numbers_digits(details, shown):
    classifier = rules(
        f"""measure x  let third {details} = x / 3
        decide d source "s" when x > 0 -> "A" "a"
        result d show "{{d}}({{third}})" """
    )
    assert shown_symbol(classifier.classify({"x": 10})) == shown


@pytest.mark.parametrize(
    ("value", "needs"),
    [("short(x)", ["x"]), ("1 / (x - 50)", ["x"]), ("1 if x < 0", ["x"]), ("given y", ["y"])],
)
def test_a_partial_result_names_what_led_nowhere(value, needs):
    classifier = rules(
        f"""measure x  measure y assume 1  table short linear = 0: 0, 10: 1  let v = {value}
        decide d source "s" when v > 0 -> "A" "a" when v <= 0 -> "B" "b"
        result d"""
    )
    result = classifier.classify({"x": 50})
    assert (result.status, result.needs()) == ("partial", needs)


def test_reported_values_that_were_all_given_lack_nothing():
    assert rules("measure x  report x").classify({"x": 1}).status == "classified"


def test_a_class_that_a_level_does_not_cover_names_only_its_cause():
    classifier = rules(
        """use "jgs0051.rules" as jgs  measure h
        decide d source "s" when jgs.major is "S" and h < 5 -> "A" "a"
          when not (jgs.major is "S" and h < 5) -> "B" "b"
        result d"""
    )
    assert classifier.classify({"stone": 60, "gravel": 10, "sand": 80, "h": 4}).needs() == ["stone"]


def test_a_remark_that_inserts_nothing_gets_a_warning():
    assert [each.code for each in SLOPE.rules.warnings] == ["nothing_to_insert"] * 2


def test_a_table_that_only_show_uses_is_alive_and_has_its_decimals():
    classifier = rules(
        """measure x from 0
        decide n decimals 1 source "s" when x < 5 -> 1.25 when x >= 5 -> 2
        decide d source "s" when x >= 0 -> "A" "a"
        result d show "{d}({n})" """
    )
    assert [shown_symbol(classifier.classify({"x": x})) for x in (1, 7)] == ["A(1.3)", "A(2.0)"]
    assert "dead_row" not in {each.kind for each in check(classifier).findings}
