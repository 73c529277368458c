import pickle
import random
from collections import Counter
from decimal import Decimal

import pytest
from builders import codes, rules
from random_limits import hold_limits

from classifier import classify, load_standard
from classifier.classification.classifier import Classifier
from classifier.explanation.messages import messages_of
from classifier.language.loader import load

RANKS = rules(
    'measure qc unit "kN/m²" from 0\nlet twice = 2 * qc\nresult d\ndecide d source "s"\n'
    ' when twice > 1600 -> "A" "a"\n when qc <= 800 -> "B" "b"\n when qc is missing -> "?" "?"\n'
)


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("1448以上", "A"),
        ("測定不能(1,520以上)", "A"),
        ("＞800", "A"),
        ("≧800", None),
        ("800以下", "B"),
        ("<801", None),
        ("200 未満", "B"),
        (">1.4 MPa", "A"),
        ("", "?"),
    ],
)
def test_a_limit_settles_what_it_can(cell, expected):
    result = RANKS.classify({"qc": cell})
    assert (result.symbol, result.needs()) == (expected, [] if expected else ["qc"])


def test_a_limit_takes_its_headings_unit():
    assert RANKS.classify({"qc (MN/m2)": "0.9以上"}).symbol == "A"
    assert RANKS.classify({"qc (kgf/cm2)": "1,000以上"}).symbol == "A"


def test_a_limit_reaches_what_is_derived_from_it():
    result = classify(gravel=0, fines="<5", d10="<0.075", d60=0.9)
    assert (result.symbol, codes(result)) == ("SW", ["given_as_limit"] * 2)
    assert "fines (under 5) < 5" in result.explain()
    assert "細粒分（5 未満） < 5" in result.explain("ja")


def test_an_assumed_value_stands_only_within_the_limit():
    assert classify(stone="<5", gravel=0, sand=90).symbol == "S-F"
    assert classify(stone=">60", gravel=0, sand=90).symbol == "Rm"


def test_a_limit_that_the_other_values_contradict():
    result = classify(gravel=0, sand=80, fines="<5")
    assert (result.symbol, codes(result)) == ("SF", ["limit_differs"])
    assert codes(classify(fines=">100")) == ["value_ignored"]


def test_what_follows_from_a_limit_is_not_missing():
    sound = rules(
        'measure x\nlet y = x + 1\nresult d\ndecide d source "s"\n'
        ' when y > 5 -> "A" "a"\n when y <= 5 -> "B" "b"\n when y is missing -> "?" "?"\n'
    )
    assert [sound.classify({"x": cell}).symbol for cell in (">9", ">1", "")] == ["A", None, "?"]


def test_a_gap_counts_only_if_a_value_within_the_limit_meets_it():
    text = (
        'measure x from 0\nresult d\ndecide e source "s"\n when x < 0 -> "E" "e"\n'
        'decide d source "s"\n when x < 5 -> "A{}" "a"\n when x >= 5 -> "B" "b"\n'
        ' unknown -> "U{{e}}" "u"'
    )
    assert rules(text.format("")).classify({"x": "<9"}).status == "partial"
    assert messages_of(rules(text.format("{e}")).classify({"x": "<3"}))[0].code == "gap"


@pytest.mark.parametrize(
    ("cells", "symbol"),
    [
        ({"fines": 100, "wl": ">60", "wp": 20}, "CH"),  # Ip outruns the A-line
        ({"fines": 100, "wl": 40, "ip": "<4"}, "ML"),  # NP at 0, and silt above it
        ({"fines": ">20", "gravel": 60}, "GF"),  # 50 or more would not add up
        ({"silt": "<5", "clay": "<5", "gravel": 60, "sand": 37, "uc": 20}, "GWS"),
        ({"gravel": ">85"}, "G"),
        ({"fines": 100, "wl": "<25", "ip": "<4"}, "ML"),
    ],
)
def test_a_class_that_holds_for_every_possible_value_is_given(cells, symbol):
    assert classify(cells).symbol == symbol


@pytest.mark.parametrize(
    "cells",
    [
        {"fines": ">60", "gravel": ">60"},
        {"fines": "<10", "gravel": "<10", "sand": "<10"},
        {"fines": 100, "wl": "<20", "ip": 30},
        {"fines": 2, "gravel": 0, "d10": ">1", "d60": "<0.5"},
    ],
)
def test_limits_that_cannot_all_hold_are_invalid(cells):
    result = classify(cells)
    assert result.status == "invalid"
    assert "?" not in result.messages[0].text


def test_rows_that_give_one_outcome_settle_it():
    result = load_standard("excavated-soil").classify(stone="<2", gravel=50, sand=37, qc=300)
    assert (result.symbol, result.status) == ("第1種", "classified")
    assert "no_class_for_stone" not in codes(result)


def test_a_limit_that_other_limits_overrule_gets_a_warning():
    result = classify(fines=100, wl=60, wp=">40", ip=">30")
    assert (result.symbol, codes(result)) == ("MH", ["given_as_limit", "limit_differs"])
    assert "Ip (over 30)" not in result.explain()


def test_a_negative_power_near_zero_is_large():
    inverse = rules(
        'measure x result d decide d source "s"\n'
        'when (-x) ^ -1 < 1 -> "L" "l" when (-x) ^ -1 >= 1 -> "H" "h"'
    )
    assert [inverse.classify({"x": x}).symbol for x in ("<0", "<-2", ">=-5e-1")] == [
        None,
        "L",
        None,
    ]


def test_a_limit_on_pc_gives_the_settlement_of_its_values():
    cells = {"p0": 100, "thickness": 5, "delta_p": 100, "compression_index": 0.8, "e": 1.8}
    properties = load_standard("properties")
    assert properties.classify(cells, pc=">=300").values["settlement_cc"] == 0
    assert "settlement_cc" not in properties.classify(cells, pc=">=150").values


@pytest.mark.parametrize(
    ("statements", "x"),
    [
        ("derive x = given x else 100 - a", 90),
        ("derive x = given x else 90", None),
        ("measure b assume 10\nderive x = given x else 100 - b", None),
        ('derive x estimate "rough" = given x else 100 - a', None),
    ],
)
def test_a_limit_gives_way_to_given_values_and_to_no_guess(statements, x):
    result = rules(f"measure a\nmeasure x\n{statements}\nreport x").classify({"a": 10, "x": "<5"})
    assert result.reported().get("x") == x


@pytest.mark.parametrize(
    ("formula", "cell", "ends"),
    [
        ("x / 3", ">30", "over 10"),
        ("100 / x", ">=4", "over 0 and at most 25"),
        ("(x - 3) ^ 2", "<=4", "0 to 9"),
        ("round(x)", "<2.5", "0 to 2"),
        ("abs(x - 1)", "<4", "at least 0 and under 3"),
        ("sqrt(x) + x - x", "<9", "at least 0 and under 3"),
        ("bent(x)", "<=30", "5 to 50"),
        ("round(x + 3) - round(x)", ">5", "3"),
        ("sin(x)", "<=150", "0 to 1"),
        ("ln(x + 1)", ">0", "over 0"),
        ("1 if x < 5 otherwise 2", "<9", "1 to 2"),
    ],
)
def test_a_limit_goes_through_arithmetic(formula, cell, ends):
    classifier = rules(
        f"measure x from 0\ntable bent linear = 0: 20, 10: 50, 20: 5, 40: 25\nlet y = {formula}\n"
        'note y if y >= 0 "{y}"\nreport y'
    )
    assert messages_of(classifier.classify({"x": cell}))[0].text == ends


def test_a_trace_shows_what_is_left_of_a_limit():
    said = classify(fines=">20", gravel=60, stone="<5").explain()
    assert "fines (over 20 and at most 41) < 50" in said
    assert "gravel 60 > sand (under 20)" in said
    assert "not given: taken as 0" not in said


@pytest.mark.parametrize("standard", ["jgs0051", "uscs", "aashto", "excavated-soil"])
def test_a_shipped_class_for_a_limit_is_that_of_its_values(standard):
    rng, counts = random.Random(standard), Counter()

    def sample():
        fines, wl, wp = rng.choice([3, 5, 15, 35, 50, 90]), rng.choice([30, 50, 80]), 22
        gravel = rng.choice([0, (100 - fines) // 2])
        cells = {"fines": fines, "gravel": gravel, "sand": 100 - fines - gravel, "stone": 5}
        cells |= {"wl": wl, "wp": wp, "ip": wl - wp, "d10": "0.1", "d60": 1}
        return {name: Decimal(value) for name, value in cells.items() if rng.random() < 0.7}

    hold_limits(Classifier(load(standard)), [sample() for _ in range(12)], rng, counts)
    assert counts["limit decided"] + counts["limit open"] > 20


def test_a_limit_survives_pickling():
    result = classify(gravel=0, fines="<5", d10="<0.075", d60=0.9)
    assert pickle.loads(pickle.dumps(result)).to_dict() == result.to_dict()


def test_a_value_beside_a_limit_replaces_it():
    result = RANKS.classify({"qc (kN/m2)": ">900", "qc": 100})
    assert (result.symbol, result.given, result.limits) == ("B", {"qc": 100}, {})


@pytest.mark.parametrize(
    ("cell", "number"), [(">1e3", 1000), ("<1.0E-05", "0.00001"), ("-3以上", -3), ("＜－3", -3)]
)
def test_a_limit_may_have_a_sign_or_an_exponent(cell, number):
    assert rules("measure x  report x").classify({"x": cell}).limits["x"].number == Decimal(number)
