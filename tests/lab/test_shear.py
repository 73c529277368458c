"""Unconfined and triaxial compression: closed forms, SciPy, bad readings, sheets and charts."""

import math
import random
from decimal import Decimal

import pytest
from lab_runs import (
    as_csv,
    example_fields,
    example_rows,
    method,
    outcome_of,
    outcome_of_rows,
    outcome_of_table,
)

from classifier import read_samples
from classifier.lab.methods import LAB_TESTS
from classifier.lab.shear.envelopes import FITS, MohrCircle
from classifier.output.charts.mechanical import charts_of
from classifier.output.charts.shapes import Label, Stroke

AREA = math.pi * 5**2 / 4
SHAPE = ((0, 0), (1, 0.6), (2, 0.9), (4, 1), (8, 0.8))


def rows_for(curve, **once):
    """The readings of a 5 × 10 cm specimen that give this curve of strain and stress."""
    rows = [
        {"compression": f"{e / 10:.6f}", "axial_force": f"{s * AREA / 10 / (1 - e / 100):.6f}"}
        for e, s in curve
    ]
    rows[0] |= {"specimen_height": "10", "specimen_diameter": "5", **once}
    return rows


def peaked(strength, **once):
    return rows_for([(strain, share * strength) for strain, share in SHAPE], **once)


def tangent(c, phi, lateral):
    """The strength of the circle that touches the envelope."""
    angle = math.radians(phi)
    return 2 * (c * math.cos(angle) + lateral * math.sin(angle)) / (1 - math.sin(angle))


def specimens(strengths):
    return [row for at, q in strengths.items() for row in peaked(q, sigma_c=str(at))]


def results(found):
    return {name: float(value) for name, value in found.reduction.results.items()}


def codes(found):
    return [message.code for message in found.messages]


EXACT = {lateral: tangent(12, 28, lateral) for lateral in (50, 100, 200)}


def test_qu_is_the_mean_of_the_peaks():
    found = outcome_of_rows("unconfined", peaked(120) + peaked(60))
    assert results(found) == {"qu": 90, "failure_strain": 4, "e50": 5.4}
    assert [float(row["e50"]) for row in found.reduction.rows] == [7.2, 3.6]
    assert codes(found) == []


def test_a_rising_curve_is_read_at_15_percent():
    found = outcome_of_rows("unconfined", rows_for([(0, 0), (10, 50), (14, 70), (18, 90)]))
    assert results(found) == {"qu": 75, "failure_strain": 15, "e50": 0.5}


def test_the_origin_moves_only_when_asked():
    rows = rows_for([(0, 0), (1, 5), (1.5, 25), (2.5, 75), (4, 100), (6, 90)])
    assert results(outcome_of_rows("unconfined", rows)) == {
        "qu": 100,
        "failure_strain": 4,
        "e50": 2.5,
    }
    moved = outcome_of_rows("unconfined", rows, origin_correction="あり")
    assert results(moved) == {"qu": 100, "failure_strain": 3, "e50": 5}


def test_a_rings_size_is_doubted():
    rows = peaked(100, specimen_height="2", specimen_diameter="6")
    assert codes(outcome_of_rows("unconfined", rows)) == ["specimen_shape"]


def test_a_compression_that_falls_back_is_told():
    rows = peaked(100)
    rows[4]["compression"] = "0.08"
    assert codes(outcome_of_rows("unconfined", rows))[0] == "compression_falls_back"


@pytest.mark.parametrize(
    ("row", "field", "cell"),
    [
        (0, "specimen_height", "0"),
        (0, "specimen_diameter", "-5"),
        (0, "sigma_c", "-50"),
        (0, "consolidation_volume", "300"),
        (0, "consolidation_height", "10"),
        (2, "specimen_height", "9"),
        (2, "compression", "12"),
        (2, "compression", "-2"),
        (2, "axial_force", "-150"),
        (2, "axial_force", "abc"),
        (3, "excess_pressure", "150"),
    ],
)
def test_an_impossible_reading_is_named(row, field, cell):
    rows = peaked(100, sigma_c="50")
    rows[row][field] = cell
    found = outcome_of_rows("triaxial", rows)
    assert found.reduction.has_error
    assert found.messages[0].text.startswith(f"row {row + 1}: {field} is '{cell}'")


@pytest.mark.parametrize("choice", ["strength_fit", "triaxial_condition", "leave_out"])
def test_an_unknown_choice_is_refused(choice):
    found = outcome_of_rows("triaxial", specimens(EXACT), **{choice: "other"})
    assert f"{choice} is 'other'" in found.messages[0].text


def test_exact_circles_give_their_envelope():
    assert results(outcome_of_rows("triaxial", specimens(EXACT))) == {"c": 12, "phi": 28}


def test_effective_circles_give_theirs():
    rows = []
    for lateral in (40, 80, 160):
        own = peaked(tangent(5, 33, lateral), sigma_c=str(2 * lateral))
        rows += [row | {"excess_pressure": str(lateral)} for row in own]
    found = results(outcome_of_rows("triaxial", rows))
    assert (found["c_eff"], found["phi_eff"]) == (5, 33)


def test_the_fits_agree_with_scipy():
    stats, optimize = (pytest.importorskip(f"scipy.{name}") for name in ("stats", "optimize"))
    chance = random.Random(1)
    for _ in range(20):
        circles = [MohrCircle(at, at + chance.uniform(20, 60)) for at in (50, 100, 200, 400)]
        centres, radii = [c.centre for c in circles], [c.radius for c in circles]
        line = stats.linregress(centres, radii)
        phi = math.asin(line.slope)
        assert FITS["circles"](circles)[1:] == pytest.approx(
            (line.intercept / math.cos(phi), math.degrees(phi))
        )
        (slope,), _ = optimize.curve_fit(lambda x, m: m * x, centres, radii)
        assert FITS["origin"](circles).phi == pytest.approx(math.degrees(math.asin(slope)))
        line = stats.linregress([c.lateral for c in circles], [r * 8**0.5 / 3 for r in radii])
        assert FITS["strength"](circles)[1:] == pytest.approx(
            (line.intercept, math.degrees(math.atan(line.slope)))
        )


def test_uu_is_level_and_a_specimen_can_be_left_out():
    rows = specimens({50: 60, 100: 64, 150: 110})
    assert results(outcome_of_rows("triaxial", rows, triaxial_condition="uu")) == {
        "c": 39,
        "phi": 0,
    }
    found = outcome_of_rows("triaxial", rows, triaxial_condition="UU", leave_out=3.0)
    assert results(found) == {"c": 31, "phi": 0}
    assert method(found.reduction) == "triaxial_condition=UU strength_fit=level leave_out=3"
    assert len(found.reduction.rows) == 3


def test_a_negative_c_is_given_only_by_a_chosen_fit():
    rows = specimens({lateral: tangent(-5, 30, lateral) for lateral in (50, 100, 200)})
    assert method(outcome_of_rows("triaxial", rows).reduction) == "strength_fit=origin"
    chosen = outcome_of_rows("triaxial", rows, strength_fit="circles")
    assert (results(chosen), codes(chosen)) == ({"c": -5, "phi": 30}, ["negative_fit"])


def test_one_specimen_has_a_strength_but_no_envelope():
    found = outcome_of_rows("triaxial", specimens({50: 80}), triaxial_condition="CU-bar")
    assert (results(found), found.reduction.rows[0]["strength"]) == ({}, 80)
    assert "no_envelope" in codes(found)


def test_an_unmeasured_height_follows_the_volume():
    rows = peaked(100, sigma_c="50", consolidation_volume=f"{AREA * 0.6:.6f}")
    found = outcome_of_rows("triaxial", rows)
    assert found.reduction.rows[0]["strain"] == Decimal("4.08")  # 0.4 cm of 9.8
    assert "height_estimated" in codes(found)


@pytest.mark.parametrize(
    ("c", "phi", "is_flagged"), [(12, 28, False), (0, 31.5, False), (12, 22, True), (120, 28, True)]
)
def test_c_and_phi_are_flagged_only_when_no_fit_is_near(c, phi, is_flagged):
    found = outcome_of_rows("triaxial", specimens(EXACT), {"c": c, "phi": phi})
    assert [m.code for m in found.audit()] == ["does_not_follow"] * is_flagged


def test_a_fit_without_one_specimen_passes():
    found = outcome_of_rows("triaxial", specimens(EXACT | {300: 200}), {"c": 12, "phi": 28})
    assert found.audit() == []


@pytest.mark.parametrize(("field", "slip"), [("qu", 110), ("failure_strain", 8), ("e50", 60)])
def test_an_unconfined_slip_is_flagged(field, slip):
    right = {"qu": 100, "failure_strain": 4, "e50": 6}
    assert outcome_of_rows("unconfined", peaked(100), right).audit() == []
    (message,) = outcome_of_rows("unconfined", peaked(100), right | {field: slip}).audit()
    assert message.text.startswith(f"{field} is reported as {slip}, but is {right[field]}")


def tags(**cells):
    return "".join(f"<{tag}>{text}</{tag}>" for tag, text in cells.items())


def sheet(write, tag, code, body):
    root = f"{tag}データシート情報"
    text = tags(**{root: tags(標題情報=tags(試験コード=code), 試験情報=body)})
    (sample,) = read_samples(write("TS001001.XML", text))
    return sample.runs[0]


def test_an_unconfined_sheet_settles_e50s_unit_and_is_audited_by_specimen(write):
    steps = "".join(
        tags(軸圧縮過程=tags(圧縮量=row["compression"], 荷重計の読み=float(row["axial_force"]) / 2))
        for row in peaked(100)
    )
    start = tags(試験条件=tags(校正係数K=2), 初期状態=tags(平均直径=5, 平均高さ=10)) + steps
    body = "".join(
        tags(供試体=start + tags(試験結果=tags(一軸圧縮強さ=qu, 変形係数=e50)))
        for qu, e50 in (("100.0", "6000"), ("120.0", "6.00"))
    )
    run = sheet(write, "土の一軸圧縮試験", "A1216", body)
    assert run.reported == {"qu": 110, "e50": 6}
    (message,) = outcome_of(run, {}).audit()
    assert message.text == "specimen 2: qu is reported as 120.0, but is 100.0 by the readings."


def drained_sheet(write, constants):
    body = ""
    for lateral, strength in EXACT.items():
        # 200 cm³ and 10.2 cm become 190 cm³ and 10 cm, and shearing takes 1.9 cm³ a percent.
        steps = "".join(
            tags(
                軸圧縮過程=tags(
                    軸変位量=strain / 10, 軸圧縮力=f"{share * strength * 1.9:.4f}", ΔV=1.9 * strain
                )
            )
            for strain, share in SHAPE
        )
        start = tags(
            試験条件=tags(セル圧=lateral + 200, 背圧=200, 圧密応力=""),
            初期状態=tags(初期状態_平均高さ=10.2, 初期状態_体積=200),
            設置飽和過程=tags(設置飽和過程_軸変位量=0.05, 設置飽和過程_体積変化量=2),
            圧密後=tags(圧密後_軸変位量=0.15, 圧密後_体積変化量=8),
        )
        body += tags(供試体=start + steps)
    body += tags(強度定数=tags(全応力=tags(**constants)))
    return sheet(write, "土の三軸圧縮試験UU_CU_CUb_CD", "B0524", body)


def test_a_cd_sheet_is_corrected_for_its_volume(write):
    run = drained_sheet(write, {"正規圧密_c": "", "正規圧密_φ": ""})
    assert (run.reported, results(outcome_of(run, {}))) == ({}, {"c": 12, "phi": 28})


def test_both_ranges_of_a_sheet_are_audited(write):
    run = drained_sheet(write, {"正規圧密_c": 12, "正規圧密_φ": 28, "過圧密_c": 90, "過圧密_φ": 28})
    assert run.reported == {"c": 12, "phi": 28}
    (message,) = outcome_of(run, {}).audit()
    assert message.text.startswith("c and phi are reported as 90 and 28, but are 12.0 and 28.0")


@pytest.mark.parametrize(("form", "count"), [("unconfined", 2), ("triaxial", 3)])
def test_the_examples_reduce_from_a_table(form, count, write):
    (sample,) = read_samples(write("own.csv", as_csv(example_rows(form))))
    found = outcome_of_table(sample)
    assert (len(found.reduction.rows), found.messages) == (count, [])
    assert list(found.reduction.results) == [field.name for field in LAB_TESTS[form].gives]


def test_mohr_circles_are_round():
    found = outcome_of_rows("triaxial", example_rows("triaxial"))
    for chart in charts_of(found.reduction, "en")[2:]:
        arcs = [s.points for s in chart.shapes if isinstance(s, Stroke) and len(s.points) > 50]
        assert len(arcs) == 3
        for arc in arcs:
            centre = (arc[0][0] + arc[-1][0]) / 2, arc[0][1]
            radii = [math.dist(point, centre) for point in arc]
            assert max(radii) == pytest.approx(min(radii))


def test_the_unconfined_chart_gives_its_figures():
    (chart,) = charts_of(outcome_of_rows("unconfined", peaked(100)).reduction, "ja")
    texts = [shape.text for shape in chart.shapes if isinstance(shape, Label)]
    assert "No.1  qu 100.0 kN/m²  εf 4.00 %  E50 6.00 MN/m²" in texts


@pytest.mark.parametrize("form", ["unconfined", "triaxial"])
def test_damaged_readings_give_a_result_or_an_error(form):
    chance = random.Random(2)
    cells = ("0", "-1", "1e-20", "1e20", "x", "NP", "1.52", "9.99", "50", "-0.01", None)
    for _ in range(300):
        rows = example_rows(form)[: chance.choice((1, 2, 7, 99, 99))]
        for _ in range(chance.randint(1, 4)):
            row, field = chance.choice(rows), chance.choice(example_fields(form))
            row[field] = chance.choice(cells)
            if row[field] is None:
                del row[field]
        reported = dict.fromkeys(("qu", "failure_strain", "e50", "c", "phi"), 5)
        found = outcome_of_rows(
            form, rows, reported, origin_correction=chance.choice(("yes", "no"))
        )
        if found.reduction.has_error:
            assert codes(found) == ["bad_reading"]
        else:
            assert found.reduction.rows or found.reduction.results
        assert all(message.code == "does_not_follow" for message in found.audit())
        assert all(chart.width <= 92 for chart in charts_of(found.reduction, "en"))
