import pytest
from builders import boring_log

HEAD = "地点名,試料番号,深さ,礫分,砂分,液性限界,塑性限界,分類記号\n"


@pytest.fixture
def audit(soilclass, write):
    def run(field_name, cells, *more):
        write("t.csv", f"{HEAD}B-1,P-1,3,{cells}\n")
        write("BED0001.XML", boring_log("B-1", [(5, field_name)]))
        return soilclass("audit", "t.csv", "BED0001.XML", *more)

    return run


def notes(record):
    return [each["code"] for each in record["messages"] if each["level"] == "note"]


@pytest.mark.parametrize("standard", ["jgs0051", "uscs", "aashto"])
@pytest.mark.parametrize(
    ("field_name", "cells", "differs"),
    [
        ("シルト質砂", "0,70,,,", False),
        ("砂質シルト", "0,70,,,", True),
        ("砂礫", "30,40,,,", True),
        ("砂", "0,10,60,25,", True),
        ("盛土", "0,70,,,", False),
        ("砂礫", ",,60,25,", False),
        ("粘土", "80,80,,,", False),
    ],
)
def test_another_kind_of_soil_gets_a_note(audit, standard, field_name, cells, differs):
    [record] = audit(field_name, cells, "--standard", standard, "--format", "jsonl").records
    assert ("log_differs" in notes(record)) == differs


def test_a_difference_from_the_log_is_no_finding(audit):
    done = audit("砂質シルト", "0,70,,,SF")
    findings, apart = done.out.split("the log says: 1.")
    assert (done.status, findings.startswith("No findings."), "P-1" in findings) == (0, True, False)
    assert "砂質シルト (0–5 m)" in apart
    assert "gravel 0, sand 70, fines 30" in apart
    as_csv = audit("砂質シルト", "0,70,,,SF", "--format", "csv", "--lang", "ja")
    assert "別の種類の土です" in as_csv.out
    assert ",agrees," in as_csv.out
    assert "異なる試料: 1 件" in as_csv.err


@pytest.mark.parametrize(
    ("field_name", "cells", "is_cited"),
    [
        ("有機質シルト", "0,3,80,40,OH", True),
        ("泥炭", "0,3,80,40,Pt", True),
        ("関東ローム", "0,3,90,50,VH2", True),
        ("黒ボク", "0,3,90,50,OV", True),
        ("関東ローム", "0,3,80,40,OH", False),
        ("シルト", "0,3,80,40,OH", False),
        ("有機質シルト", "0,3,,,CH", False),
    ],
)
def test_an_observed_origin_cites_a_log_that_supports_it(audit, field_name, cells, is_cited):
    [record] = audit(field_name, cells, "--format", "jsonl").records
    assert (record["verdict"], "log_supports" in notes(record)) == ("observed", is_cited)
    assert (f"it has {field_name} (0–5 m)" in audit(field_name, cells).out) == is_cited
