import pickle
import re
import shutil

import pytest
from builders import boring_log, codes, drive, results, tags, water, xml

from classifier import classify, load_standard, read_samples
from classifier.classification import field_names

LAYERS = [(2, "盛土"), (4, "シルト質砂"), (9, "有機質シルト")]


def logged(write, log, depth="3.15～3.45"):
    table = write("t.csv", f"地点名,深さ,礫分,砂分\nＢ－１,{depth},0,70\n")
    [result] = results(table, write("BED0001.XML", log))
    return result


@pytest.mark.parametrize("version", ["1.10", "2.00", "2.10", "3.00", "4.00"])
def test_every_version(write, version):
    length = 120 if version == "4.00" else 12
    log = boring_log("B-1", LAYERS, drive(3.15, 50, length) + water(1.5), version)
    found = logged(write, log).log
    assert list(found.values())[:5] == ["シルト質砂", 2, 4, 125, 1.5]


@pytest.mark.parametrize(
    ("depth", "layer", "n_value"),
    [
        ("3.5～4.5", "シルト質砂", None),
        ("3.6～4.5", "有機質シルト", None),
        ("3.0～3.8", "シルト質砂", 8),
        ("3.3", "シルト質砂", 8),
        ("3.45～3.9", "シルト質砂", None),
        ("5.15～5.45", "有機質シルト", 0),
        ("6.15", "有機質シルト", 50),
        ("9.5", None, None),
        ("", None, None),
    ],
)
def test_a_samples_layer_and_blows(write, depth, layer, n_value):
    drives = drive(3.15, 8, 30) + drive(5.15, 0, 45) + drive(6.15, 50, 0)
    found = logged(write, boring_log("B-1", LAYERS, drives), depth).log
    assert (found["layer"], found["n_value"]) == (layer, n_value)


@pytest.mark.parametrize(
    ("readings", "level"),
    [
        (water(0.5, 22) + water(2.0, 12) + water(1.8, 14), 1.8),
        (water(0.5, 22) + water(0.2, 11) + water(0.7), 0.5),
        (water(-0.3, 12), 0),
        (water(-99.99, 12) + water(999.99) + water("-") + water(3, 21), None),
        (water(0.4, 99, "泥水位") + water(4.2, "", "清水位、不圧"), 4.2),
        (water(0.4) + water(3, 92, "無水掘り") + water(4.2, 12), 3),
        (water(0.4, "", "泥水位（無水掘りの後）") + water(3, "", "泥水を清水に置換"), 3),
        (water(0.4, 22, "清水位") + water(3, "", "無水位"), 3),
        (water(2, "", "逸水なし、水位変動なし"), 2),
        (
            water(5, "", "無水掘り 水位なし") + water(0, 99, "水位 無") + water(0, "", "無水位"),
            None,
        ),
        (
            water(5, "", "地下水は認められず") + water(5, "", "水位ﾅｼ") + water(5, "", "水なし"),
            None,
        ),
    ],
)
def test_the_water_level(write, readings, level):
    assert logged(write, boring_log("B-1", LAYERS, readings)).log["water_table"] == level


SCREEN, PROPERTIES = load_standard("liquefaction-bridge"), load_standard("properties")


@pytest.mark.parametrize(
    ("readings", "standard", "cells", "is_doubted"),
    [
        (water(1, 22), SCREEN, {}, True),
        (water(1, "", "泥水位") + water(2), SCREEN, {}, True),
        (water("0.00"), SCREEN, {}, True),
        (water("0.00", 12), SCREEN, {}, False),
        (water(1), SCREEN, {}, False),
        (water(1, 22) + water(2, "", "無水"), SCREEN, {}, False),
        (water(1, 22), SCREEN, {"地下水位": 2}, False),
        (water(1, 22), load_standard(), {}, False),
        (water(1, 22), PROPERTIES, {"湿潤密度": 1.8}, True),
        (water(1, 22), PROPERTIES, {"湿潤密度": 1.8, "p0": 50, "pc": 80}, False),
        (water(1, 22), PROPERTIES, {"pc": 80}, False),
    ],
)
def test_a_doubtful_level_is_told_where_the_rules_use_it(
    write, readings, standard, cells, is_doubted
):
    cells = {"地点名": "B-1", "深さ": 3, "細粒分": 20, **cells}
    table = write("t.csv", f"{','.join(cells)}\n{','.join(map(str, cells.values()))}\n")
    log = write("BED0001.XML", boring_log("B-1", LAYERS, readings))
    [sample] = read_samples(table, log)
    assert ("doubtful_water_level" in codes(standard.classify(sample))) == is_doubted


@pytest.mark.parametrize(
    ("angle", "count"),
    [
        (tags(掘進角度="90.00"), 1),
        (tags(角度="30°"), 1),
        (tags(角度="0.00"), 0),
        (tags(角度=""), 0),
    ],
)
def test_an_inclined_hole_gets_one_warning_and_keeps_its_depths(soilclass, write, angle, count):
    write("BED0001.XML", boring_log("B-1", LAYERS, angle))
    write("t.csv", "地点名,深さ,礫分,砂分\nB-1,3,0,70\nB-1,3.5,0,70\n")
    done = soilclass("classify", "t.csv", "BED0001.XML", "--format", "jsonl")
    assert (done.err.count("from the vertical"), done.records[0]["log"]["bottom"]) == (count, 4)


def test_a_position_on_the_tokyo_datum_is_converted(write):
    # The origin of Japan's longitudes and latitudes, on the old datum and as it was fixed in 2002.
    old = tags(
        緯度_度=35,
        緯度_分=39,
        緯度_秒=17.5148,
        経度_度=139,
        経度_分=44,
        経度_秒=40.502,
        測地系="00",
    )
    found = logged(write, boring_log("B-1", LAYERS, old + tags(孔口標高=26.7))).log
    expected = (35 + 39 / 60 + 29.1572 / 3600, 139 + 44 / 60 + 28.8759 / 3600, 26.7)
    assert (found["latitude"], found["longitude"], found["elevation"]) == pytest.approx(
        expected, abs=1e-4
    )


def summary(name, folder):
    place = tags(位置情報=tags(地点名=name, フォルダ名=folder))
    sample = tags(試料情報=tags(試料番号="P-1", 上端深度=3), 粒度=tags(礫分=0, 砂分=70))
    return xml("SOILTESTLIST", tags(標題情報=place, 試験情報=sample))


def test_a_delivery_joins_by_name_then_by_number_and_never_across(write, tmp_path):
    write("a/DATA/BED0001.XML", boring_log("No.1", [(5, "粘土")]))
    write("a/DATA/BED0002.XML", boring_log("No.2", [(5, "砂")]))
    write("a/TEST/STB0001.XML", summary("Ｎｏ ２", "BRG0001"))
    write("a/TEST/STB0002.XML", summary("第一孔", "BRG0002"))
    write("a/TEST/STS0001.XML", summary("土取場", "SIT0001"))
    write("b/TEST/STB0001.XML", summary("No.1", "BRG0001"))
    assert [r.log and r.log["layer"] for r in results(tmp_path)] == ["砂", "砂", None, None]


@pytest.mark.parametrize(
    ("sheet", "beside", "layer"),
    [
        ("TEST/TEST/STB0001.XML", {}, "砂"),
        ("Test/test/BRG0001/TS.XML", {"Test/GRNDTST.XML": xml("GROUNDTEST", "")}, "砂"),
        ("TEST/TEST/STB0001.XML", {"TEST/SIT0001/TS.XML": summary("土取場", "SIT0001")}, None),
        ("TEST/TEST/STB0001.XML", {"TEST/DATA/BED0001.XML": boring_log("No.1", [(5, "礫")])}, "礫"),
    ],
)
def test_a_test_folder_inside_itself_goes_with_the_data_above(
    write, tmp_path, sheet, beside, layer
):
    files = {sheet: summary("No.1", "BRG0001"), "DATA/BED0001.XML": boring_log("No.1", [(5, "砂")])}
    for name, content in (files | beside).items():
        write(f"job/{name}", content)
    job = tmp_path / "job"
    ways = [[job], [shutil.make_archive(tmp_path / "z", "zip", job)]]
    if not beside:
        ways.append([(job / sheet).parent, job / "DATA"])
    for inputs in ways:
        [result] = (each for each in results(*inputs) if each.borehole == "No.1")
        assert (result.log and result.log["layer"]) == layer


def test_each_delivery_is_told_of_its_own_logs_and_samples_that_did_not_meet(soilclass, write):
    for job, folder, name in (("a", "TEST", "甲"), ("b", "TEST", "No.b"), ("c", "x/TEST", "No.c")):
        write(f"jobs/{job}/DATA/BED0001.XML", boring_log(f"No.{job}", [(5, "砂")]))
        write(f"jobs/{job}/{folder}/STB0002.XML", summary(name, "BRG0002"))
    write("jobs/b/DATA/BED0003.XML", boring_log("spare", [(5, "砂")]))
    write("jobs/b/TEST/STS0001.XML", summary("土取場", "SIT0001"))
    write("jobs/d/TEST/STB0001.XML", summary("No.a", "BRG0001"))
    told = re.findall(
        r"jobs.(\w).*no boring log: 1.*logs: (\S+)\.", soilclass("classify", "jobs").err
    )
    assert told == [("a", "No.a"), ("c", "No.c")]


def test_a_table_takes_no_log_when_two_have_its_name(write, tmp_path):
    write("a/DATA/BED0001.XML", boring_log("No.1", [(5, "粘土")]))
    write("b/DATA/BED0001.XML", boring_log("No.1", [(5, "砂")]))
    write("t.csv", "地点名,深さ,細粒分\nNo.1,2,99\n")
    [result] = results(tmp_path)
    assert (result.log, codes(result)) == (None, ["several_logs"])


def test_the_screens_use_the_logs_water_level_unless_one_is_given(soilclass, write):
    write("BED0001.XML", boring_log("B-1", LAYERS, water(1.5, 12) + drive(3.15, 3, 30)))
    write("t.csv", "深さ,地層記号,細粒分\n3.15,As,20\n")
    given = ["t.csv", "BED0001.XML", "地点名=B-1", "--standard", "liquefaction-building"]
    for pairs, symbol in (([], "assess"), (["water_table=5"], "exempt")):
        [record] = soilclass("classify", *given, *pairs, "--format", "jsonl").records
        assert (record["symbol"], record["log"]["water_table"]) == (symbol, 1.5)
    explained = soilclass("explain", *given).out
    assert "シルト質砂 (2–4 m)" in explained
    assert "its one reading in clear water" in explained


@pytest.mark.parametrize(
    ("log", "layer"),
    [
        (boring_log("B-1", LAYERS)[:-30], None),
        (b"", None),
        (boring_log("B-1", [(2, "盛土"), ("x", "砂"), (9, "粘土"), (12, "礫")]), None),
        (boring_log("B-1", LAYERS, drive(3.15, "多数", 30)), "シルト質砂"),
    ],
)
def test_a_faulty_log_is_a_warning_and_costs_no_sample(soilclass, write, log, layer):
    write("BED0001.XML", log)
    write("t.csv", "地点名,深さ,礫分,砂分\nB-1,3.15,0,70\n")
    done = soilclass("classify", "t.csv", "BED0001.XML", "--format", "jsonl")
    [record] = done.records
    assert (done.status, record["symbol"], (record["log"] or {}).get("layer")) == (0, "SF", layer)
    assert "warning: BED0001.XML" in done.err


def test_a_log_alone_is_named_as_one(soilclass, write):
    done = soilclass("classify", write("BED0001.XML", boring_log("B-1", LAYERS)))
    assert (done.status, "a boring log holds no test results" in done.err) == (2, True)


def test_a_log_suggests_an_origin_and_never_sets_it(write):
    result = logged(write, boring_log("B-1", LAYERS), "5")
    assert (result.symbol, codes(result)) == ("SF", ["log_suggests_origin"])
    assert pickle.loads(pickle.dumps(result)).log == result.log
    assert classify(fines=99).log is None


@pytest.mark.parametrize(
    ("name", "soil"),
    [
        ("礫混じり砂質シルト", "fine"),
        ("シルト質砂礫", "gravel"),
        ("玉石混りレキ層", "gravel"),
        ("細砂（礫混じり）", "sand"),
        ("盛土（砂質シルト）", "fine"),
        ("埋土・砂", "sand"),
        ("粘性土 2", "fine"),
        ("関東ローム", "fine"),
        ("黒ボク土", "fine"),
        ("クロボク", "fine"),
        ("盛土", None),
        ("風化砂岩", None),
        ("砂・シルト互層", None),
    ],
)
def test_the_last_word_is_the_main_soil(name, soil):
    assert field_names.main_soil(name) == soil


@pytest.mark.parametrize(
    "readings",
    [water(-9999) + water(2), water(9999) + water(2), water(0.2, "１１") + water(2)],
)
def test_other_ways_of_writing_no_water(write, readings):
    assert logged(write, boring_log("B-1", LAYERS, readings)).log["water_table"] == 2


def test_a_water_level_that_cannot_be_read_is_told(soilclass, write):
    log = write("BED0001.XML", boring_log("B-1", LAYERS, water("1.2～1.5") + water("-")))
    assert soilclass("layers", log).err.count("the water level '") == 1


@pytest.mark.parametrize(
    ("blows", "length", "n_value"), [("自沈", 45, 0), (50, "", 50), (3, "", None)]
)
def test_drives_that_are_not_two_numbers(write, blows, length, n_value):
    log = boring_log("B-1", LAYERS, drive(3.15, blows, length))
    assert logged(write, log).log["n_value"] == n_value


@pytest.mark.parametrize(("depth", "layer"), [("1", "盛土"), ("3", None), ("7", "礫")])
def test_a_bottom_typed_too_deep_does_not_swallow_the_layers_below(write, depth, layer):
    log = boring_log("B-1", [(2, "盛土"), (40, "砂"), (6, "粘土"), (9, "礫")])
    assert logged(write, log, depth).log["layer"] == layer


def test_a_bad_bottom_depth_does_not_cost_a_sample_its_layer(write):
    table = write("t.csv", "地点名,深さ,下端深度,砂分\nB-1,3,abc,70\n")
    [result] = results(table, write("BED0001.XML", boring_log("B-1", LAYERS)))
    assert result.log["layer"] == "シルト質砂"


def test_inspect_takes_a_log_alone(soilclass, write):
    done = soilclass("inspect", write("BED0001.XML", boring_log("B-1", LAYERS)).name)
    assert (done.status, done.out, done.err) == (0, "BED0001.XML: a boring log: B-1\n", "")
