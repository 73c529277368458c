"""`soilclass reduce`, from a file to what is printed."""

import csv
import io

import openpyxl
import pytest
from builders import data_sheet, fill_in, tags

TIN = "id,ma,mb,mc\nA,30,20,10\n"
PHYSICAL = ("water_content", "particle_density", "limits", "grading")


def reduced(soilclass, *arguments):
    return soilclass("reduce", *arguments, "--format", "jsonl")


def codes(record):
    return [(each["level"], each["code"]) for each in record["messages"]]


def water_sheet(mean, mb):
    return data_sheet("土の含水比試験", tags(サンプル=tags(ma=30, mb=mb, mc=10), 平均値w=mean))


@pytest.fixture
def template(soilclass, tmp_path):
    soilclass("template", "t.xlsx")
    fill_in(tmp_path / "t.xlsx")
    return "t.xlsx"


@pytest.mark.parametrize("lang", ["en", "ja"])
def test_the_working_for_people(soilclass, template, golden, lang):
    sheets = "含水比", "土粒子の密度", "液性限界", "塑性限界", "ふるい分析", "沈降分析"
    only = [word for sheet in sheets for word in ("--sheet", sheet)]
    golden(f"reduce-{lang}", soilclass("reduce", template, *only, "--lang", lang).out)


def test_the_results_are_those_that_are_classified(soilclass, template):
    classified = soilclass("classify", template, "--format", "jsonl").records
    values = next(each["values"] for each in classified if each["id"] == "P-3")
    physical = [each for each in reduced(soilclass, template).records if each["test"] in PHYSICAL]
    results = {name: value for each in physical for name, value in each["results"].items()}
    assert {"w", "rho_s", "ip", "clay", "d60"} <= results.keys()
    assert results == {name: values[name] for name in results}


def test_a_sheets_result_is_reported_and_never_copied(soilclass, write):
    (record,) = reduced(soilclass, write("TS001001.XML", water_sheet("55.5", 20))).records
    assert (record["id"], record["borehole"], record["depth"]) == ("P-1", "B-1", 2.15)
    assert (record["results"], record["reported"]) == ({"w": 100}, {"w": 55.5})
    assert record["rows"] == [{"ma": 30, "mb": 20, "mc": 10, "w": 100}]


def test_a_sheet_that_stands_in_has_one_record(soilclass, write):
    (record,) = reduced(soilclass, write("TS001001.XML", water_sheet("", 20))).records
    assert (record["results"], record["reported"]) == ({"w": 100}, {})


def test_an_error_keeps_what_the_sheet_reports(soilclass, write):
    finished = reduced(soilclass, write("TS001001.XML", water_sheet("55.5", 40)))
    (record,) = finished.records
    assert (finished.status, record["results"], record["reported"]) == (1, {}, {"w": 55.5})


def test_masses_give_the_water_content_and_warn_if_they_contradict_a_written_one(soilclass, write):
    write("w.csv", "id,ma,mb,mc,w\nA,30,20,10,100.1\nB,30,20,10,60.0\n")
    agreeing, contradicted = reduced(soilclass, "w.csv").records
    assert (agreeing["results"], codes(agreeing)) == ({"w": 100}, [])
    assert contradicted["results"] == {"w": 100}
    assert codes(contradicted) == [("warning", "does_not_follow")]


def test_an_impossible_reading_costs_its_own_test_alone(soilclass, write):
    write("w.csv", TIN + "B,20,30,10\n")
    finished = reduced(soilclass, "w.csv")
    good, bad = finished.records
    assert (finished.status, good["results"], codes(good)) == (1, {"w": 100}, [])
    assert (bad["method"], bad["rows"], codes(bad)) == (None, [], [("error", "bad_reading")])
    assert "row 3" in finished.err
    assert "1 test reduced, 1 test in error" in finished.err
    assert "error: row 3: ma 20, mb 30" in soilclass("reduce", "w.csv").out


def test_one_limit_stands_when_the_other_is_impossible(soilclass, write):
    write("l.csv", "id,blows,thread,w\nA,0,,40\nA,30,,38\nA,,1,20\n")
    finished = reduced(soilclass, "l.csv")
    assert (finished.status, finished.records[0]["results"]) == (1, {"wp": 20})


@pytest.mark.parametrize("thread", ["NP", "45"])
def test_a_soil_that_is_not_plastic(soilclass, write, thread):
    write("l.csv", f"id,blows,thread,w\nA,20,,41\nA,25,,40\nA,31,,39\nA,,1,{thread}\n")
    assert reduced(soilclass, "l.csv").records[0]["results"]["ip"] == "NP"


def test_the_coefficients_of_a_sand(soilclass, write):
    write("s.csv", "id,size,retained,dry_mass\nA,2,0,100\nA,0.85,40,\nA,0.425,30,\nA,0.25,20,\n")
    results = reduced(soilclass, "s.csv").records[0]["results"]
    assert (results["uc"], results["uc_prime"]) == (3.4, 0.85)
    assert "fines" not in results


def test_a_fault_of_the_class_is_none_of_the_tests(soilclass, write):
    finished = reduced(soilclass, write("w.csv", TIN), "gravel=60", "sand=60")
    assert (finished.status, codes(finished.records[0])) == (0, [])


def test_a_file_without_readings_says_so(soilclass, borehole):
    finished = soilclass("reduce", borehole, "--format", "json")
    assert (finished.status, finished.out) == (0, "[\n]\n")
    assert "No test has raw readings" in finished.err


def test_csv_and_workbook_keep_the_rows(soilclass, write):
    write("w.csv", TIN)
    (row,) = csv.DictReader(io.StringIO(soilclass("reduce", "w.csv", "--format", "csv").out))
    assert (row["w"], row["rows"]) == ("100.0", "ma=30 mb=20 mc=10 w=100.00")
    soilclass("reduce", "w.csv", "-o", "out.xlsx", "--lang", "ja")
    results, reasons, _ = (list(sheet.values) for sheet in openpyxl.load_workbook("out.xlsx"))
    assert dict(zip(*results, strict=True))["w"] == 100
    assert reasons[-1][:4] == ("A  含水比試験", "w", "平均 = (100.00)/1", "100.0 %")
