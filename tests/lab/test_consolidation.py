import csv
import math
import random
from decimal import Decimal
from functools import cache

import pytest
from lab_runs import example_fields, example_rows, outcome_of, outcome_of_rows, outcome_of_table

from classifier.api import read_samples
from classifier.lab.consolidation.time_fitting import degree_of_consolidation
from classifier.lab.pchip import Pchip
from classifier.output.charts.mechanical import charts_of

TIMES = (0.05, 0.1, 0.15, 0.2, 0.3, 0.5, 0.7, 1, 1.5, 2, 3, 5, 7, 10, 15, 20, 30, 60, 120, 1440)
# The solids are 1 cm high, so a millimetre on the dial is 0.1 of e.
RING = {"specimen_height": 2, "specimen_diameter": 6, "rho_s": 2.5, "dry_mass": 70.6858}
FINALS = {10: 0.1, 20: 0.2, 40: 0.35, 80: 0.7, 160: 1.6, 320: 2.8, 640: 3.9, 1280: 4.9}


@cache
def terzaghi(tv):
    roots = [(2 * m + 1) * math.pi / 2 for m in range(400)]
    return 1 - sum(2 / root**2 * math.exp(-(root**2) * tv) for root in roots)


def ideal_rows(cv=200):
    rows, start = [], 0
    for pressure, final in FINALS.items():
        path = (2 - (start + final) / 20) / 2
        rows.append({"pressure": pressure, "minutes": 0, "dial": start})
        for minutes in TIMES:
            dial = start + (final - start) * terzaghi(cv * minutes / 1440 / path**2)
            rows.append({"minutes": minutes, "dial": round(dial, 5)})
        start = final
    rows[0] |= RING
    return rows


def worked(rows, form="step_loading", reported=None, **cells):
    return outcome_of_rows(form, rows, reported, **cells)


def column(outcome, key):
    return [float(row[key]) for row in outcome.reduction.rows if row[key] is not None]


@pytest.mark.parametrize("tv", [0.001, 0.049, 0.05, 0.197, 0.848, 3])
def test_the_degree_of_consolidation_is_terzaghis(tv):
    assert degree_of_consolidation(tv) == pytest.approx(terzaghi(tv), abs=1e-7)


@pytest.mark.parametrize("seed", range(5))
def test_the_time_curve_is_scipys_pchip(seed):
    interpolate = pytest.importorskip("scipy.interpolate")
    chance = random.Random(seed)
    xs, ys = sorted(chance.sample(range(30), 7)), [chance.randint(0, 5) for _ in range(7)]
    places = [chance.uniform(xs[0], xs[-1]) for _ in range(60)]
    expected = list(interpolate.PchipInterpolator(xs, ys)(places))
    assert list(map(Pchip(xs, ys).value, places)) == pytest.approx(expected)


@pytest.mark.parametrize("method", ["root_t", "curve_rule", "曲線定規法"])
@pytest.mark.parametrize("cv", [30, 200, 1500])
def test_both_fits_recover_cv_from_the_theory(method, cv):
    outcome = worked(ideal_rows(cv), cv_method=method)
    assert column(outcome, "cv") == pytest.approx([cv] * 8, rel=0.04)
    assert column(outcome, "primary_ratio") == pytest.approx([1] * 8, abs=0.02)


def test_a_stage_by_hand_with_its_recorded_t90():
    rows = ideal_rows()
    rows[5 * 21]["t90"] = 4
    row = worked(rows).reduction.rows[5]
    # H goes from 1.84 to 1.72 cm under 160 kN/m² more.
    expected = [320, 0.72, 4.21e-4, 4, 241.8, 1.16e-9]
    assert [float(row[key]) for key in ("p", "e", "mv", "t90", "cv", "k")] == expected


def test_the_first_stage_starts_from_its_corrected_zero():
    rows = ideal_rows()
    rows[0]["dial"] = -4
    assert column(worked(rows), "e")[0] == 0.99
    rows[0]["corrected_zero"] = 0.05
    assert column(worked(rows), "e")[0] == 0.995


def test_a_dial_set_to_zero_for_every_stage():
    rows, start = ideal_rows(), 0
    for row in rows:
        start = row["dial"] if "pressure" in row else start
        row["dial"] = round(row["dial"] - start, 5)
    assert column(worked(rows), "e") == column(worked(ideal_rows()), "e")


def test_mikasas_pc_is_that_of_scipys_spline():
    interpolate = pytest.importorskip("scipy.interpolate")
    xs, es = [math.log10(p) for p in FINALS], [1 - dial / 10 for dial in FINALS.values()]
    spline, cc = interpolate.CubicSpline(xs, es, bc_type="natural"), 0.12 / math.log10(2)
    slope = 0.1 + cc / 4
    (x,) = spline.derivative().solve(-slope, extrapolate=False)
    pc = 10 ** ((es[4] + cc * xs[4] - spline(x) - x * slope / 2) / (cc - slope / 2))
    results = worked(ideal_rows()).reduction.results
    assert results["compression_index"] == Decimal("0.399")
    assert float(results["pc"]) == pytest.approx(pc, abs=0.06)


def test_casagrandes_line_halves_the_angle_at_the_sharpest_bend():
    found = worked(ideal_rows(), pc_method="Casagrande").reduction.yielding
    assert 10**found.log_p == pytest.approx(80)
    assert 2 * math.atan(1.5 * found.slope) == pytest.approx(math.atan(1.5 * found.tangent))
    on_cc_line = 0.84 - 0.12 * math.log2(found.pc / 160)
    assert 0.93 - found.slope * math.log10(found.pc / 80) == pytest.approx(on_cc_line, abs=1e-4)


def test_the_user_chooses_the_cc_line():
    results = worked(ideal_rows(), cc_from="320", cc_to="1280").reduction.results
    assert results["compression_index"] == Decimal("0.349")


def test_unloading_and_reloading_do_not_shape_the_curve():
    loop = [{"pressure": 0, "dial": 3}, {"pressure": 640, "dial": 4.8}]
    outcome = worked(ideal_rows() + loop)
    assert outcome.reduction.results == worked(ideal_rows()).reduction.results
    assert [key for key, cell in outcome.reduction.rows[8].items() if cell is not None] == [
        "p",
        "e",
        "mv",
    ]


@pytest.mark.parametrize(
    ("finals", "codes"),
    [
        ([0.1], ["no_compression_index"]),
        ([1, 2, 3, 4], ["no_pc"]),
        ([0.1, 0.2, 0.4, 1.6], ["pc_few_stages"]),
        ([0.02, 0.04, 0.07, 0.2, 0.5, 0.8, 1.1], ["pc_by_casagrande"]),
    ],
)
def test_a_poor_curve_says_so(finals, codes):
    rows = [{**RING, "pressure": 10 * 2**n, "dial": dial} for n, dial in enumerate(finals)]
    assert [each.code for each in worked(rows).messages] == codes


def test_a_stage_that_never_levels_off_has_no_cv():
    rows = [{**RING, "pressure": 10, "minutes": n * n, "dial": n / 10} for n in range(8)]
    assert worked(rows).messages[0].code == "no_cv"


@pytest.mark.parametrize(
    ("form", "index", "change", "named"),
    [
        ("step_loading", 0, {"dry_mass": 600}, "row 1: dry_mass is '600'"),
        ("step_loading", 0, {"specimen_height": 0}, "row 1: specimen_height is '0'"),
        ("step_loading", 7, {"minutes": 0.01}, "row 8: minutes is '0.01'"),
        ("step_loading", 2, {"dial": 26}, "row 3: dial is '26'"),
        ("step_loading", 3, {"dial": 0.01}, "row 4: dial is '0.01'"),
        ("step_loading", 3, {"pressure": -40}, "row 4: pressure is '-40'"),
        ("step_loading", 5, {"t90": 2000}, "row 6: t90 is '2000'"),
        ("constant_strain", 4, {"compression": 1.9}, "row 5: compression is '1.9'"),
        ("constant_strain", 4, {"base_pressure": 210}, "row 5: base_pressure is '210'"),
        ("constant_strain", 4, {"minutes": 1}, "row 5: minutes is '1'"),
    ],
)
def test_an_impossible_reading_is_named(form, index, change, named):
    rows = example_rows(form)
    rows[index] |= change
    (message,) = worked(rows, form).messages
    assert (message.code, message.text[: len(named)]) == ("bad_reading", named)


@pytest.mark.parametrize("choice", [{"pc_method": "x"}, {"cv_method": "x"}, {"cc_to": "10"}])
def test_an_impossible_choice_is_named(choice):
    (message,) = worked(ideal_rows(), **choice).messages
    assert f"{next(iter(choice))} is '" in message.text


def test_constant_strain_by_hand():
    area = 9 * math.pi
    rows = [
        {**RING, "minutes": t, "axial_force": round(s * area / 10, 4), "compression": c}
        | {"base_pressure": u}
        for t, s, c, u in [(100, 100, 0.1, 6), (200, 200, 0.2, 12)]
    ]
    row = worked(rows, "constant_strain").reduction.rows[1]
    assert [float(row[key]) for key in ("p", "e", "mv", "cv")] == [192, 0.8, 5.41e-4, 273.8]


def test_a_loggers_noise_does_not_steepen_cc():
    chance, rows = random.Random(1), []
    for step in range(2000):
        log_p = 1 + step / 1000
        compression = 0.03 * log_p + 0.37 * max(log_p - 2, 0) + chance.uniform(0, 0.0005)
        force = 10**log_p * 0.9 * math.pi
        rows.append({**RING, "axial_force": force, "compression": compression, "base_pressure": 0})
    results = worked(rows, "constant_strain").reduction.results
    assert float(results["compression_index"]) == pytest.approx(0.4, abs=0.006)
    assert float(results["pc"]) == pytest.approx(100, rel=0.05)


@pytest.mark.parametrize(
    ("reported", "flagged"),
    [
        ({"compression_index": "0.399", "pc": "100"}, []),
        ({"compression_index": "0.34", "pc": "80"}, []),
        ({"compression_index": "399", "pc": "100"}, ["compression_index"]),
        ({"compression_index": "0.2", "pc": "100"}, ["compression_index"]),
        ({"compression_index": "0.399", "pc": "200"}, ["pc"]),
        ({"compression_index": "0.399", "pc": "1.02"}, ["pc"]),
    ],
)
def test_a_judgement_is_flagged_only_when_no_method_is_near(reported, flagged):
    flags = worked(ideal_rows(), reported=reported).audit()
    assert [each.text.split()[0] for each in flags] == flagged


def sheet_outcome(write, figures, density="2.5", cells=None):
    """The sixth stage reports `figures`."""
    stages, rows = "", ideal_rows()
    for number, pressure in enumerate(FINALS):
        pairs = "".join(
            f"<圧密量測定><経過時間>{row['minutes']}</経過時間>"
            f"<変位計の読み>{row['dial']}</変位計の読み></圧密量測定>"
            for row in rows[number * 21 : number * 21 + 21]
        )
        own = figures if number == 5 else {"t90": "", "圧密係数": "-1"}
        tags = "".join(f"<{tag}>{text}</{tag}>" for tag, text in own.items())
        stages += f"<載荷>{pairs}<圧密圧力>{pressure}</圧密圧力>{tags}</載荷>"
    root = "土の段階載荷による圧密試験データシート情報"
    text = (
        f"<{root}><試験情報><試料情報><土粒子の密度>{density}</土粒子の密度></試料情報><供試体>"
        "<試験前><直径>6</直径><高さ>2</高さ></試験前><炉乾燥後><炉乾燥質量>70.69</炉乾燥質量></炉乾燥後>"
        f"</供試体>{stages}<試験結果><圧縮指数>0.40</圧縮指数><圧密降伏応力>-1</圧密降伏応力></試験結果>"
        f"</試験情報></{root}>"
    )
    (sample,) = read_samples(write("TS001001.XML", text))
    return outcome_of(sample.runs[0], cells)


SOUND = {"最終読み": "2.800", "圧密量": "0.1200", "間隙比": "0.720", "体積圧縮係数": "4.21E-4"} | {
    "t90": "4.84",
    "圧密度90読み": "2.680",
    "圧密係数": "199.9",
    "透水係数k": "9.56E-10",
}


@pytest.mark.parametrize(
    ("change", "flagged"),
    [
        ({}, None),
        ({"透水係数k": "9.56E-8"}, None),
        ({"t90": "0.5", "圧密度90読み": "", "圧密係数": "1612", "透水係数k": ""}, None),
        ({"最終読み": "2.5", "圧密量": "0.09", "間隙比": "0.750"}, "最終読み"),
        ({"圧密量": "0.2100"}, "圧密量"),
        ({"間隙比": "0.750"}, "間隙比"),
        ({"体積圧縮係数": "4.21E-3"}, "体積圧縮係数"),
        ({"t90": "48.4"}, "t90"),
        ({"圧密係数": "250"}, "圧密係数"),
        ({"透水係数k": "9.56E-9"}, "透水係数"),
    ],
)
def test_a_sheets_slip_is_named_once(write, change, flagged):
    outcome = sheet_outcome(write, SOUND | change)
    assert outcome.run.reported == {"compression_index": Decimal("0.40")}
    flags = [each.text.ja.partition("の報告値")[0].strip() for each in outcome.audit()]
    assert flags == ([f"載荷段階 6（320 kN/m²）: {flagged}"] if flagged else [])


def test_a_sheet_without_a_particle_density_takes_the_samples(write):
    assert column(sheet_outcome(write, {}, "", {"rho_s": "2.5"}), "e")[5] == 0.72
    assert "rho_s is missing" in sheet_outcome(write, {}, "").messages[0].text


@pytest.mark.parametrize(("form", "count"), [("step_loading", 6), ("constant_strain", 3)])
def test_the_templates_example_reduces_as_a_table(tmp_path, form, count):
    path = tmp_path / "test.csv"
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, example_fields(form))
        writer.writeheader()
        writer.writerows(row | {"id": "T-1"} for row in example_rows(form))
    (sample,) = read_samples(path)
    outcome = outcome_of_table(sample)
    assert outcome.messages == []
    assert float(outcome.reduction.results["compression_index"]) == pytest.approx(0.52, abs=0.02)
    assert column(outcome, "cv")[-1] == pytest.approx(155, abs=7)
    charts = charts_of(outcome.reduction, "ja")
    assert len(charts) == count
    assert max(chart.width for chart in charts) <= 92


@pytest.mark.parametrize("form", ["step_loading", "constant_strain"])
def test_spoilt_readings_give_a_result_or_an_error(form):
    chance = random.Random(7)
    odd = ["0", "-1", "1e-20", "1e20", "NP", "x", "0.001", "0.5", "3", "1440", None]
    for _ in range(80):
        rows = [row for row in example_rows(form) if chance.random() < 0.95]
        rows = rows[: chance.randint(1, 50)]
        for _ in range(chance.randint(0, 3)):
            chance.choice(rows)[chance.choice(example_fields(form))] = chance.choice(odd)
        choices = {"cv_method": chance.choice(["", "curve_rule"])}
        choices |= {chance.choice(["cc_from", "cc_to", "id", "id"]): chance.choice(["40", "640"])}
        reported = {"compression_index": chance.choice(["0", "0.5"]), "pc": chance.choice("09")}
        outcome = worked(rows, form, reported, **choices)
        assert outcome.reduction.rows or outcome.messages[0].level == "error"
        assert {each.code for each in outcome.audit()} <= {"does_not_follow"}
        assert len(charts_of(outcome.reduction, "en")) <= 6
