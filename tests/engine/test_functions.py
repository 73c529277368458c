import math
from decimal import Decimal

import pytest
from builders import rules

from classifier.check.checker import check
from classifier.engine.arithmetic import function

NO_TABLES = rules("measure a report a").rules


@pytest.mark.parametrize(
    ("name", "argument", "value"),
    [
        ("sin", 30, "0.5"),
        ("sin", -180, "0"),
        ("sin", 210, "-0.5"),
        ("sin", 360 * 10**20 + 90, "1"),
        ("cos", 0, "1"),
        ("cos", 90, "0"),
        ("cos", 120, "-0.5"),
        ("tan", 45, "1"),
        ("tan", 135, "-1"),
        ("tan", 180, "0"),
        ("tan", 90, "None"),
        ("tan", -270, "None"),
        ("exp", 0, "1"),
        ("ln", 1, "0"),
        ("ln", 0, "None"),
    ],
)
def test_a_rational_value_is_exact(name, argument, value):
    assert str(function(NO_TABLES, name)(Decimal(argument))) == value


@pytest.mark.parametrize("name", ["sin", "cos", "tan"])
def test_angles_agree_with_the_standard_library(name):
    for tenths in range(-7301, 7300, 74):
        ours = function(NO_TABLES, name)(Decimal(tenths) / 10)
        assert float(ours) == pytest.approx(getattr(math, name)(math.radians(tenths / 10)))


def test_a_table_takes_the_place_of_a_function():
    own = rules("measure a table tan linear = 0: 0, 10: 100 let b = tan(a) report b")
    assert own.classify({"a": 5}).reported() == {"b": 50}


def test_a_measure_leaves_a_function_callable():
    own = rules("measure ln measure a let exp = exp(ln(a)) report exp, ln")
    assert own.classify({"a": 5}).reported() == {"exp": 5}
    assert own.classify({}).needs() == ["ln", "a"]
    assert own.rules.uses["exp"] == ["a"]


@pytest.mark.parametrize(
    "low",
    ["-1 <= sin(a) < 0.5", "tan(a) < 0.5", "0 <= exp(a) < 0.5", "ln(a) < 0.5"],
)
def test_rows_on_a_function_are_proved(low):
    call = next(word for word in low.split() if "(" in word)
    own = rules(
        f'measure a above 0 to 60 measure ln result r decide r source "s" when {low} -> "L" "l" '
        f'when {call} >= 0.5 -> "H" "h"'
    )
    assert check(own).is_sound
