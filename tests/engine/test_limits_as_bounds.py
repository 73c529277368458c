import pickle

import pytest
from builders import codes, rules

from classifier import classify
from classifier.explanation.messages import messages_of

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


def test_a_limit_never_makes_sound_rules_overlap():
    sound = rules(
        'measure x\nlet y = x + 1\nresult d\ndecide d source "s"\n'
        ' when y > 5 -> "A" "a"\n when y <= 5 -> "B" "b"\n when y is missing -> "?" "?"\n'
    )
    result = sound.classify({"x": ">9"})
    assert (result.symbol, result.limits, messages_of(result)) == ("?", {}, [])


def test_a_limit_survives_pickling():
    result = classify(gravel=0, fines="<5", d10="<0.075", d60=0.9)
    assert pickle.loads(pickle.dumps(result)).to_dict() == result.to_dict()


def test_a_value_beside_a_limit_replaces_it():
    result = RANKS.classify({"qc (kN/m2)": ">900", "qc": 100})
    assert (result.symbol, result.given, result.limits) == ("B", {"qc": 100}, {})
