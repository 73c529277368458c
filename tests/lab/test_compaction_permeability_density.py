import math
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lab_runs import example_fields, outcome_of_rows, outcome_of_table
from scipy.interpolate import CubicSpline

from classifier import read_samples
from classifier.lab.compaction_curve import DensityPoint, curve_through
from classifier.lab.methods import LAB_TESTS
from classifier.output.charts.mechanical import charts_of
from classifier.output.charts.shapes import Label, Stroke


def outcome(form, fields, rows, reported=None, **cells):
    pairs = (zip(fields.split(), row.split(), strict=True) for row in rows)
    return outcome_of_rows(
        form, [{k: v for k, v in row if v != "_"} for row in pairs], reported, **cells
    )


def points(densities, reported=None, **cells):
    rows = [f"{10 + 2 * index} {each}" for index, each in enumerate(densities.split())]
    return outcome("compaction_points", "w rho_d", rows, reported, **cells)


def example(form, reported=None, **changed):
    _, fields, (first, *rest) = LAB_TESTS[form].template
    row = dict(zip(fields.split(), first.split(), strict=True)) | changed
    return outcome(form, fields, [" ".join(row.values()), *rest], reported)


def results(found):
    return {name: float(value) for name, value in found.reduction.results.items()}


def codes(messages):
    return [each.code for each in messages]


def test_a_symmetric_curve_peaks_at_its_middle():
    assert results(points("1.5 1.6 1.65 1.6 1.5")) == {"rho_d_max": 1.65, "w_opt": 14}


@given(st.floats(13, 19), st.lists(st.floats(-0.002, 0.002), min_size=7, max_size=7))
def test_the_peak_is_that_of_scipys_spline(optimum, scatter):
    ws = [10, 12.1, 13.8, 16, 18.3, 20, 22.4]
    densities = [1.8 - 0.004 * (w - optimum) ** 2 + by for w, by in zip(ws, scatter, strict=True)]
    spline = CubicSpline(ws, densities, bc_type="natural")
    top = max(spline.derivative().roots(extrapolate=False), key=spline)
    found = curve_through(list(map(DensityPoint, ws, densities))).optimum
    assert found == pytest.approx((top, float(spline(top))))


@pytest.mark.parametrize(
    "densities", ["1.5", "1.5 1.6", "1.7 1.6 1.5", "1.5 1.5 1.5", "1.5 1.6 1.58 1.7"]
)
def test_an_end_is_no_peak(densities):
    found = points(densities)
    assert (results(found), codes(found.messages)) == ({}, ["no_peak"])


def test_the_wetter_peak_is_used_unless_it_is_scatter():
    two = points("1.60 1.70 1.62 1.61 1.67 1.55")
    assert (round(results(two)["w_opt"]), codes(two.messages)) == (18, ["two_peaks"])
    assert round(results(points("1.60 1.70 1.65 1.62 1.622 1.61"))["w_opt"]) == 12


def test_tins_of_one_point_are_averaged():
    fields = "compaction_point filled_mould mould_mass mould_volume ma mb mc"
    found = outcome("compaction", fields, ["1 5980 4000 1000 119 110 10", "1 5980 _ _ 121 110 10"])
    assert found.reduction.rows == [{"w": 10, "rho_t": Decimal("1.98"), "rho_d": Decimal("1.8")}]


def test_doubts_about_the_curve():
    assert codes(points("1.7 1.8 1.9 1.95 1.7 1.6", rho_s="2.65").messages) == [
        "above_zero_air_voids"
    ]
    close = outcome("compaction_points", "w rho_d", ["10 1.5", "14 1.6", "14.1 1.63", "20 1.5"])
    assert codes(close.messages) == ["peak_above_points", "few_points"]


@pytest.mark.parametrize(
    ("fields", "row", "k15"),
    [
        ("head outflow", "20 800", 10 * 800 / (20 * 50 * 100) / 100),
        ("standpipe_area head_at_start head_at_end", "2 100 50", 20 * math.log(2) / 5000 / 100),
    ],
)
def test_permeability_by_either_head(fields, row, k15):
    fields = f"specimen_height specimen_area seconds temperature {fields}"
    for degrees, ratio in ((15, 1), (12, 1.085), (23, 0.819)):
        found = outcome("permeability", fields, [f"10 50 100 {degrees} {row}"])
        assert results(found)["k15"] == pytest.approx(k15 * ratio, rel=0.003)


def test_wet_density_is_the_mean_of_the_cylinders():
    fields = "specimen_mass specimen_height specimen_diameter w"
    found = outcome("wet_density", fields, [f"{100 * math.pi} 8 5 25", f"{90 * math.pi} _ _ _"])
    assert results(found) == {"rho_t": 1.9}
    assert [row["rho_d"] for row in found.reduction.rows] == [Decimal("1.6"), None]


@pytest.mark.parametrize(
    ("form", "field", "cell"),
    [
        ("compaction", "filled_mould", "4000"),
        ("compaction", "mould_volume", "1"),
        ("compaction", "w", "-3"),
        ("permeability", "head_at_end", "150"),
        ("permeability", "seconds", "0"),
        ("permeability", "temperature", "291"),
        ("wet_density", "specimen_diameter", "35"),
        ("wet_density", "specimen_mass", "NP"),
    ],
)
def test_an_impossible_reading_is_named(form, field, cell):
    (message,) = example(form, **{field: cell}).messages
    assert message.code == "bad_reading"
    assert message.text.startswith("row 1")
    assert field in message.text


@pytest.mark.parametrize(
    ("form", "field", "near", "far"),
    [
        ("compaction", "rho_d_max", "1.46", "1.49"),
        ("compaction", "w_opt", "26.0", "28.5"),
        ("permeability", "k15", "2.0e-9", "2.0e-8"),
        ("wet_density", "rho_t", "1.71", "1.78"),
    ],
)
def test_audit_flags_only_what_is_far(form, field, near, far):
    assert example(form).messages == []
    assert example(form, {field: near}).audit() == []
    assert codes(example(form, {field: far}).audit()) == ["does_not_follow"]


def test_the_chart_has_the_peak_and_zero_air_voids():
    (chart,) = charts_of(points("1.5 1.6 1.65 1.6 1.5", rho_s="2.65").reduction, "en")
    words = [shape.text for shape in chart.shapes if isinstance(shape, Label)]
    assert words[-2:] == ["▲ ρdmax 1.650 g/cm³, wopt 14.0 %", "grey: zero air voids, ρs 2.65"]
    assert any(isinstance(shape, Stroke) and shape.width == 0.45 for shape in chart.shapes)


CELLS = st.sampled_from(
    ["_", "0", "-1", "1e-30", "1e30", "x", "NP", "21.0", "21.00000000000000001"]
)


@given(st.sampled_from(["compaction", "permeability", "wet_density"]), st.data())
def test_any_cell_gives_a_result_or_an_error(form, data):
    fields = example_fields(form)
    changed = data.draw(st.dictionaries(st.sampled_from(fields), CELLS, max_size=3))
    found = example(form, {field.name: "1e9" for field in LAB_TESTS[form].gives}, **changed)
    if found.reduction.has_error:
        assert codes(found.messages) == ["bad_reading"]
    else:
        assert len(found.audit()) == len(found.reduction.results)
        assert all(chart.width <= 92 for chart in charts_of(found.reduction, "ja"))


def test_a_second_tin_is_no_natural_water_content(write):
    head = "id,compaction_point,filled_mould,mould_mass,mould_volume,ma,mb,mc\n"
    rows = "C,1,5980,4000,1000,119,110,10\n,1,,,,121,110,10\n"
    (sample,) = read_samples(write("tins.csv", head + rows))
    assert [row["w"] for row in outcome_of_table(sample).reduction.rows] == [10]
