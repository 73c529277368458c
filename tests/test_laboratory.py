import math
from decimal import Decimal

import pytest
from builders import codes, results
from hypothesis import given
from hypothesis import strategies as st
from scipy.interpolate import PchipInterpolator

from classifier import classify
from classifier.lab.curve import Curve
from classifier.lab.reductions import water

SIEVES = ["0.005", "0.02", "0.075", "0.106", "0.25", "0.425", "0.85", "2", "4.75", "9.5"]


def graded(**points):
    return classify(
        {f"passing_{size[1:].replace('_', '.')}": value for size, value in points.items()}
    )


@given(st.dictionaries(st.sampled_from(SIEVES), st.integers(0, 1000), min_size=2))
def test_the_curve_is_scipys_pchip(points):
    sizes, percents = sorted(map(Decimal, points)), sorted(Decimal(p) / 10 for p in points.values())
    curve = Curve(dict(zip(sizes, percents, strict=True)))
    theirs = PchipInterpolator([math.log10(size) for size in sizes], list(map(float, percents)))
    for x, y in curve.outline(4):
        assert y == pytest.approx(theirs(x), abs=1e-9)
    if read := curve.size(Decimal(30)):
        assert theirs(math.log10(read.value)) == pytest.approx(30, abs=0.3)
    else:
        assert not percents[0] <= 30 <= percents[-1]


def test_nothing_is_extrapolated():
    values = graded(_2=90, _0_425=50, _0_075=20).values
    assert values["d20"] == 0.075
    assert not {"d10", "uc", "clay", "passing_4.75"} & values.keys()


def test_a_small_dip_is_levelled_and_a_large_one_refused():
    small, large = (graded(_2=100, _0_25=70, _0_075=40, _0_05=top) for top in (40.5, 40.6))
    assert (small.values["passing_0.05"], codes(small)) == (40, ["curve_dip"])
    assert (large.status, codes(large)) == ("invalid", ["curve_falls"])


def test_a_given_value_is_preferred_to_the_curve():
    values = classify(
        {"passing_2": 100, "passing_0.425": 60, "passing_0.075": 3, "d60": 0.4, "fines": 3.5}
    ).values
    assert (values["d60"], values["fines"], values["sand"]) == (0.4, 3.5, 96.5)


def test_reading_across_a_wide_gap_gets_a_warning():
    assert codes(graded(_4_75=90, _0_075=10)) == ["curve_sparse"]


def test_water_at_20_degrees():
    assert float(water.density(Decimal(20))) == pytest.approx(0.99820, abs=5e-6)
    assert water.viscosity(Decimal(20)) == Decimal("0.001002")
    assert float(water.viscosity(Decimal(10))) == pytest.approx(1.307e-3, abs=2e-6)


HYDROMETER = "id,minutes,reading,temperature,effective_depth,dry_mass,meniscus,rho_s,passing_2\n"


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("id,ma,mb,mc\nA,60,50,10\nA,62,50,10", {"w": 27.5}),
        ("id,ms,ma,mb,temperature\nA,27,150,167,20", {"rho_s": 2.695}),
        # ma at 10 °C holds 100 g of water, which is 99.850 g at 20 °C.
        ("id,ms,ma,mb,temperature,mf,temperature_ma\nA,27,150,166.85,20,50,10", {"rho_s": 2.695}),
        ("id,blows,w\nA,5,50\nA,25,45\nA,125,40", {"wl": 45}),
        ("id,blows,ma,mb,mc\nA,5,25,20,10\nA,25,24.5,20,10\nA,125,24,20,10", {"wl": 45}),
        ("id,thread,w\nA,1,20.1\nA,2,20.4", {"wp": 20.3}),
        ("id,thread,w\nA,1,NP", {"wp": "NP"}),
        (
            "id,size,retained,dry_mass\nA,2,20,200\nA,0.425,60,\nA,0.075,100,\nA,pan,20,",
            {"gravel": 10, "fines": 10},
        ),
        (
            "id,size,retained,dry_mass,subsample_mass\nA,2,200,1000,50\nA,0.425,10,,\nA,0.075,15,,",
            {"fines": 40},
        ),
        # M = 100 × 1000/50 × 2.65 × 0.9982/1.6518 = 3203, and P = 0.8 × M × 0.0215.
        (HYDROMETER + "A,1,0.0200,20,130,50,0.0005,2.65,80", {"passing_0.0491": 55.1}),
        (HYDROMETER + "A,1,0200,20,130,50,0.0005,2.65,80", {"passing_0.0491": 55.1}),
    ],
)
def test_reductions(write, content, expected):
    [result] = results(write("t.csv", content))
    assert {name: result.values.get(name) for name in expected} == expected
    assert set(codes(result)) <= {"curve_sparse"}


def test_the_w_of_a_trial_is_not_the_natural_water_content(write):
    [result] = results(write("t.csv", "id,blows,w\nA,5,50\nA,25,45\nA,125,40"))
    assert "w" not in result.values


@pytest.mark.parametrize(
    ("content", "code", "words"),
    [
        ("id,blows,w\nA,30,50\nA,35,48\nA,40,46", "blows_one_sided", "30–40"),
        ("id,blows,w\nA,10,40\nA,20,45\nA,40,50", "flow_curve_rises", "does not fall"),
        ("id,blows,w\nA,25,40", "flow_curve_short", "no wL"),
        ("id,size,retained,dry_mass\nA,2,20,200\nA,pan,150,", "masses_do_not_add_up", "170 g"),
        ("id,size,retained,dry_mass\nA,2,250,200", "bad_reading", "row 2: 250 g"),
        ("id,ma,mb,mc\nA,60,50,10\nA,40,50,10", "bad_reading", "row 3: ma 40"),
        ("id,blows,w\nA,0,40\nA,20,45", "bad_reading", "row 2: blows is '0'"),
        ("id,ms,ma,mb,temperature\nA,27,150,180,20", "bad_reading", "mb must lie"),
        (HYDROMETER + "A,1,0.02,35,130,50,0,2.65,80", "bad_reading", "give F"),
    ],
)
def test_doubtful_and_impossible_readings(write, content, code, words):
    [result] = results(write("t.csv", content))
    assert codes(result) == [code]
    assert words in result.messages[0].text
    assert (result.status == "invalid") == (code == "bad_reading")


def test_the_templates_classify_as_they_stand(soilclass):
    for name, symbols in (("t.csv", ["CHS-G"]), ("t.xlsx", ["CHS-G", "SP", "CLS"])):
        assert soilclass("template", name).status == 0
        records = soilclass("classify", name, "--format", "jsonl").records
        assert [(r["symbol"], r["messages"]) for r in records] == [(s, []) for s in symbols]
        assert soilclass("template", name).status == 2
