import csv

import pytest
from builders import boring_log, drive, tags, water
from openpyxl import load_workbook

LAYERS = [(2, "盛土"), (6, "砂"), (9, "粘土")]
DRIVES = drive(2.15, 4, 30) + drive(3.15, 8, 30) + drive(4.15, 12, 30) + drive(7.15, 50, 0)


@pytest.fixture
def layers(soilclass, write):
    def run(table, *more):
        write("BED0001.XML", boring_log("B-1", LAYERS, DRIVES + water(1.5)))
        write("t.csv", table)
        return soilclass("layers", "t.csv", "BED0001.XML", *(more or ("--format", "jsonl")))

    return run


def test_a_logs_layer_has_all_its_penetration_tests(layers):
    fill, sand, clay = layers("地点名,深さ,礫分,砂分\nB-1,2.15,0,70\n").records
    assert list(fill.values()) == ["盛土", "B-1", 0, 2, 0, {}, {}]
    assert (sand["count"], sand["symbols"]) == (1, {"SF": 1})
    assert sand["values"]["n_value"] == {"n": 3, "min": 4, "mean": 8, "max": 12, "sd": 4}
    assert clay["values"] == {"n_value": {"n": 1, "min": 50, "mean": 50, "max": 50, "sd": None}}


def test_the_samples_own_n_values_win(layers):
    done = layers("地点名,深さ,砂分,N値\nB-1,2.15,70,20\nB-1,5,70,50/0\nB-1,3.15,70,\n")
    found = done.records[1]["values"]["n_value"]
    assert (found["n"], found["min"], found["mean"], found["max"]) == (3, 8, 26, 50)


def test_a_group_has_its_samples_n_values_and_spans_boreholes(layers):
    done = layers(
        "地点名,試料番号,深さ,地層,砂分\nB-1,a,2.15,As,70\nB-2,b,3,Ａｓ,60\nB-1,c,3,,70\n"
    )
    [group] = done.records
    assert list(group.values())[:5] == ["As", None, None, None, 2]
    assert (group["values"]["n_value"]["n"], group["values"]["sand"]["mean"]) == (1, 65)
    assert "left out: 1 (B-1  c  3 m)" in done.err


@pytest.mark.parametrize("standard", ["jgs0051", "properties", "liquefaction-building"])
def test_values_are_of_the_soil_whichever_the_standard(layers, standard):
    table = (
        "地点名,深さ,下端深度,qu (MPa),間隙比,乾燥密度,passing_0.425\nB-1,7,7.8,0.1,1.5,1.1,90\n"
    )
    values = layers(table, "--standard", standard, "--format", "jsonl").records[2]["values"]
    assert [values[name]["mean"] for name in ("qu", "e", "rho_d")] == [100, 1.5, 1.1]
    assert values.keys().isdisjoint(["depth", "depth_to", "water_table", "passing_0.425"])


def test_what_gives_no_number_is_told_and_costs_nothing_else(layers):
    done = layers("地層,礫分,砂分,qu\nA,80,80,10\nA,0,70,abc\nA,0,60,>200\nA,0,50,40\n")
    [group] = done.records
    assert (done.status, group["count"], group["values"]["sand"]["n"]) == (1, 4, 3)
    assert (group["values"]["qu"]["n"], group["values"]["qu"]["mean"]) == (1, 40)
    assert "qu is 'abc'" in done.err
    assert "qu is only known to be > 200" in done.err


def test_a_log_alone_is_enough_and_a_copy_counts_once(soilclass, write):
    for name in ("a.xml", "b.xml"):
        write(name, boring_log("B-1", LAYERS))
    done = soilclass("layers", "a.xml", "b.xml", "--format", "jsonl")
    assert (done.status, [each["count"] for each in done.records]) == (0, [0, 0, 0])


def test_the_mean_of_three_specimens_in_a_version_1_log(soilclass, write):
    strengths = {f"土質試験結果_一軸圧縮強さ{i}": qu for i, qu in enumerate((80, 80, 81), 1)}
    result = tags(土質試験結果=tags(土質試験結果_上端深度=7, **strengths))
    log = write("BED0001.XML", boring_log("B-1", LAYERS, result, "1.10"))
    clay = soilclass("layers", log, "--format", "jsonl").records[2]
    assert clay["values"]["qu"]["mean"] == 80.3333


def test_with_no_layers_it_says_what_to_give(soilclass, borehole):
    done = soilclass("layers", borehole)
    assert (done.status, done.out) == (2, "")
    assert "a column headed 地層" in done.err


TABLE = "地点名,試料番号,深さ,礫分,砂分\nB-1,P-1,2.15,0,70.5\nB-1,P-2,3.15,10,60\nB-1,P-3,4,80,80\n"


@pytest.mark.parametrize("lang", ["en", "ja"])
def test_the_table(layers, golden, lang):
    golden(f"layers-{lang}", layers(TABLE, "--lang", lang).out)


def test_csv_and_workbook_have_a_row_a_layer(layers, tmp_path):
    rows = list(csv.DictReader(layers(TABLE, "--format", "csv").out.splitlines()))
    assert [row["sand_mean"] for row in rows] == ["", "65.25", ""]
    layers(TABLE, "-o", "out.xlsx")
    results, reasons, _ = load_workbook(tmp_path / "out.xlsx")
    headings, _, cells, _ = results.values
    sand = dict(zip(headings, cells, strict=True))
    assert (sand["count"], sand["sand_n"], sand["sand_mean"]) == (3, 2, 65.25)
    assert ("B-1  P-1  2.15 m", "layer", "砂 (2–6 m)", "SF", None) in reasons.values


def test_an_estimate_is_marked_as_one(layers):
    shown = layers("地層,液性限界,塑性限界\nAc,60,30\n", "--standard", "properties").out
    assert "compression index, low (estimate)" in shown
    assert "liquid limit (estimate)" not in shown
