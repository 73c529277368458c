from decimal import Decimal

import pytest
from builders import HEAD, TESTS, rules

from classifier.check.checker import check
from classifier.classification.classifier import Classifier
from classifier.explanation.messages import messages_of
from classifier.explanation.notes import explain
from classifier.language.loader import load, load_texts

CURVE = {"passing_4.75": 100, "passing_2": 85, "passing_0.425": 50, "passing_0.25": 15}
CURVE |= {"passing_0.075": 2}
COMMON = 'use "common/measures.rules" '


def on_base(own, base, **cells):
    texts = {"own.rules": 'standard o "o" edition "1" ' + own, "base.rules": HEAD + base}
    return Classifier(load_texts(texts)).classify(cells).reported()


def test_the_frozen_file_loads_and_its_examples_hold():
    assert check(Classifier(load(TESTS / "frozen" / "numbers.rules"))).findings == []


def test_an_amendments_table_leaves_the_bases_function_alone():
    own = 'extends "base.rules" table tan linear = 0: 0, 90: 900 let c = tan(a) report c'
    assert on_base(own, "measure a let b = tan(a) report b", a=45) == {"b": 1, "c": 450}


def test_an_amendment_calls_the_bases_table():
    base = "measure a table tan linear = 0: 0, 90: 900 report a"
    assert on_base('extends "base.rules" let c = tan(a) report c', base, a=45)["c"] == 450


def test_an_alias_renames_a_let_but_not_the_function_of_its_name():
    base = "measure a let sin = sin(a) report sin"
    assert on_base('use "base.rules" as b report b.sin', base, a=30) == {"b.sin": Decimal("0.5")}


@pytest.mark.parametrize("declared", ["", 'measure depth unit "m" measure depth_to unit "m" '])
def test_depths_may_be_declared_or_not(declared):
    own = rules(declared + "let length = depth_to - depth report length")
    assert own.classify({"深さ": "2.0～2.5"}).reported() == {"length": Decimal("0.5")}
    assert own.classify({"depth": 2}).needs() == ["depth_to"]


def test_a_message_inserts_the_depth():
    own = rules('measure a report a warn w if a > 1 "at {depth} m"')
    assert [each.text for each in messages_of(own.classify({"a": 2, "depth": 3}))] == ["at 3 m"]


def test_a_files_own_depth_leaves_the_bases_alone():
    own = 'use "base.rules" as b threshold depth = 100 let y = b.x + depth report y'
    assert on_base(own, "let x = 2 * depth report x", depth=3) == {"y": 106}


def test_any_declared_size_is_read_from_the_curve():
    own = rules(
        COMMON + 'measure d15 unit "mm" measure d85 measure d2 unit "mm" report d15, d85, d2'
    )
    result = own.classify(CURVE)
    assert result.reported() == {"d15": Decimal("0.25"), "d85": 2, "d2": Decimal("0.075")}
    assert ("d85", "curve, from 2 mm (85 %)", "2", "") in explain(result, "en").inputs
    assert own.classify(CURVE | {"d85": 3}).reported()["d85"] == 3


def test_a_length_is_not_taken_for_a_size():
    own = rules(COMMON + 'measure d15 unit "m" measure d2 report d15, d2')
    assert own.classify(CURVE).reported() == {}


def test_check_allows_for_a_size_that_the_curve_puts_outside_its_range():
    own = rules(COMMON + 'measure d85 to 1 result r decide r source "s" when d85 <= 1 -> "A" "a"')
    assert own.classify(CURVE).status == "invalid"
    assert not check(own).is_sound
