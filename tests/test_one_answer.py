"""`classify`, `reduce`, `audit` and `report` give one answer for the same readings."""

import math
import random
import re
from dataclasses import replace
from decimal import Decimal

import pytest
from builders import data_sheet, tags
from lab_runs import as_csv, example_rows

from classifier import read_samples
from classifier.audit.auditor import Auditor
from classifier.classification.classifier import Classifier
from classifier.headings.vocabulary import FIELDS
from classifier.lab.methods import LAB_TESTS, RESULTS_UNDER_ANY_RULES
from classifier.language.loader import load
from classifier.output.report.job import ReportJob
from classifier.output.report.layout import Table
from classifier.output.report.parts.summary import ON_THE_FORM
from classifier.output.report.report import lay_out_report

JGS = Classifier(load("jgs0051"))
SEEN_BY_JGS = {*JGS.rules.fields, *RESULTS_UNDER_ANY_RULES}
# Each test's examples, with those of the tests that it takes a result from.
TABLES = {name: [name] for name, test in LAB_TESTS.items() if test.template} | {
    "hydrometer": ["particle_density", "sieving", "hydrometer"],
    "step_loading": ["particle_density", "step_loading"],
    "plastic_limit": ["liquid_limit", "plastic_limit"],
}
OF_THE_CLASS = ("sieving", "hydrometer", "liquid_limit", "plastic_limit")
SCATTERED = {
    *("ma", "mb", "mc", "w", "ms", "retained", "reading", "specimen_mass", "filled_mould"),
    *("dial", "axial_force", "excess_pressure", "head_at_end"),
}


def random_rows(test, chance):
    """The template's example with scatter. Some tins gain masses, which may contradict their w."""
    rows = example_rows(test)
    for row in rows:
        if test == "step_loading":
            row.pop("rho_s", None)
        for field in sorted(SCATTERED & row.keys()):
            spread = 0.0005 if test == "particle_density" else 0.01
            row[field] = f"{float(row[field]) * chance.gauss(1, spread):.4f}"
        if "w" in row and test != "wet_density" and chance.random() < 0.5:
            weighed = float(row["w"]) + chance.choice([0, 0.1, 3])
            row |= {"ma": f"{110 + weighed:.2f}", "mb": "110", "mc": "10"}
        row["id"] = "P-1"
    return rows


def numbers_in(part):
    tables = (b for section in part.sections for b in section.blocks if isinstance(b, Table))
    return {cell.value for table in tables for row in table.rows for cell in row}


def another_figure(field, figure):
    _, most = FIELDS[field].plausible or (0, math.inf)
    return min(figure * 2 + 30, most)


def slips(record):
    return {each["text"] for each in record["messages"] if each["code"] == "does_not_follow"}


@pytest.mark.parametrize("name", TABLES)
@pytest.mark.parametrize("seed", range(2))
def test_random_readings(soilclass, write, name, seed):
    chance = random.Random(f"{name} {seed}")
    files = [write(f"{test}.csv", as_csv(random_rows(test, chance))) for test in TABLES[name]]

    if name not in OF_THE_CLASS:  # a sample with a class is spared the search for candidates
        files.append(write("class.csv", "id,gravel,sand,fines,wl,wp\nP-1,0,10,90,60,25\n"))

    def run(command, **reported):
        table = [write("reported.csv", as_csv([{"id": "P-1", **reported}]))] if reported else []
        return soilclass(command, *files, *table, "--merge", "--format", "jsonl").records

    tests, (classified,), (audited,) = run("reduce"), run("classify"), run("audit")
    results = {field: value for test in tests for field, value in test["results"].items()}
    assert results
    assert (classified["status"] == "invalid") == any(
        each["level"] == "error" for test in tests for each in test["messages"]
    )
    for field, value in results.items():
        if field.startswith("uc"):  # `reduce` rounds the coefficients, and the rules do not
            assert classified["values"][field] == pytest.approx(value, rel=0.005, abs=0.005)
        elif field in classified["values"] or field in SEEN_BY_JGS:
            assert classified["values"][field] == value
    assert audited["values"] == classified["values"]
    tins = set().union(*map(slips, tests))
    assert slips(classified) == slips(audited) == tins

    (sample,) = read_samples(*files, merge=True)
    job = ReportJob(JGS, [JGS.classify_sample(sample)], "en")
    summary, worked = lay_out_report(job, ["summary", "tests"]).parts
    own = {
        field.name: results[field.name] for field in LAB_TESTS[name].gives if field.name in results
    }
    assert own
    assert slips(run("audit", **own)[0]) == tins
    for field, value in own.items():
        figure = Decimal(str(value))
        assert figure in numbers_in(worked)
        assert figure in numbers_in(summary) or field not in ON_THE_FORM
        # The audit flags another figure, and names the one that `reduce` gives.
        (wrong,) = run("audit", **own | {field: another_figure(field, figure)})
        grounds = " ".join(text.partition(", but ")[2] for text in slips(wrong) - tins)
        assert value in map(float, re.findall(r"\d[\d.]*(?:[eE]-\d+)?", grounds))


TINS = [
    {"ma": 53.44, "mb": 48.07, "mc": 29.95, "w": 29.75},
    {"ma": 50.76, "mb": 46.00, "mc": 30.16, "w": 30.16},
    {"ma": 56.97, "mb": 50.71, "mc": 30.23, "w": 30.68},
]


def water_sheet(write, tins, reported=""):
    body = "".join(tags(サンプル=tags(**tin)) for tin in tins) + tags(平均値w=reported)
    return write("TEST/BRG0001/TS001001.XML", data_sheet("土の含水比試験", body))


@pytest.mark.parametrize("command", ["classify", "reduce", "audit"])
@pytest.mark.parametrize(
    ("changed", "w", "codes"),
    [
        ({}, 30.1, []),
        ({"w": 40}, 30.1, ["does_not_follow"]),
        ({"ma": 0, "mb": 0, "mc": 0, "w": 35.6}, 32.1, []),
        ({"ma": 40, "w": 35.6}, 32.1, ["bad_reading"]),
    ],
    ids=["agreeing", "contradicted", "zeros", "impossible"],
)
def test_tins_give_the_same_in_a_table_and_on_a_sheet(soilclass, write, command, changed, w, codes):
    tins = [TINS[0] | changed, *TINS[1:]]
    table = write("w.csv", as_csv([{"id": "P-1", **tin} for tin in tins]))
    for file in (table, water_sheet(write, tins)):
        (record,) = soilclass(command, file, "origin=peat", "--format", "jsonl").records
        assert (record.get("results") or record["values"])["w"] == w
        assert [each["code"] for each in record["messages"]] == codes


@pytest.mark.parametrize("command", ["classify", "reduce", "audit"])
def test_a_contradicted_tin_warns_once_beside_a_reported_result(soilclass, write, command):
    sheet = water_sheet(write, [TINS[0] | {"w": 40}, *TINS[1:]], reported=30.1)
    (record,) = soilclass(command, sheet, "--format", "jsonl").records
    assert [each["code"] for each in record["messages"]] == ["does_not_follow"]


def test_a_w_of_zero_beside_masses_is_a_sheets_filler(soilclass, write):
    sheet = water_sheet(write, [tin | {"w": 0} for tin in TINS])
    (record,) = soilclass("audit", sheet, "--format", "jsonl").records
    assert (record["values"]["w"], record["messages"]) == (30.1, [])


def test_merging_never_drops_a_second_run(soilclass, write):
    table = write("w.csv", "id,ma,mb,mc\nP-1,70,60,10\n")
    done = soilclass("classify", water_sheet(write, TINS), table, "--merge", "--format", "jsonl")
    assert [record["values"]["w"] for record in done.records] == [30.1, 20]


def test_a_doubt_about_trials_is_no_finding_unless_their_result_is_reported(soilclass, write):
    trials = write("t.csv", "id,blows,w\nP,38,47.0\nP,33,48.0\nP,29,48.5\n")
    assert (
        "No findings" in soilclass("audit", trials, "fines=98", "wp=22", "reported_symbol=CL").out
    )


@pytest.mark.parametrize("name", TABLES)
def test_a_test_is_reduced_once_a_sample(write, monkeypatch, name):
    test, calls = LAB_TESTS[name], []

    def reduce(readings, cells):
        calls.append(name)
        return test.reduce(readings, cells)

    monkeypatch.setitem(LAB_TESTS, name, replace(test, reduce=reduce))
    (sample,) = read_samples(write("t.csv", as_csv(example_rows(name))))
    result = JGS.classify_sample(sample)
    Auditor(JGS).audit(result)
    lay_out_report(ReportJob(JGS, [result], "en"))
    assert calls == [name]


SIEVES = "id,size,retained,dry_mass\nA,2,40,200\nA,0.425,20,\nA,0.075,{},\n"
HYDROMETER = "id,minutes,reading,temperature,effective_depth,dry_mass,meniscus\nA,1,0.0200,20,130,50,0.0005\n"


@pytest.mark.parametrize(("command", "key"), [("classify", "values"), ("reduce", "results")])
def test_the_sieves_own_share_scales_the_hydrometer(soilclass, write, command, key):
    files = write("s.csv", SIEVES.format(20)), write("h.csv", HYDROMETER)
    pairs = "rho_s=2.65", "passing_2=90"
    (record,) = soilclass(command, *files, *pairs, "--merge", "--format", "jsonl").records
    assert record[key]["passing_0.0491"] == 55.1  # 80 % of 68.9, where 90 % would be 62.0


@pytest.mark.parametrize("command", ["classify", "reduce"])
@pytest.mark.parametrize(
    ("retained", "status", "message"),
    [(30.2, 0, ("warning", "curve_dip")), (60, 1, ("error", "curve_falls"))],
)
def test_a_dip_too_deep_to_level_is_an_error(soilclass, write, command, retained, status, message):
    files = write("s.csv", SIEVES.format(retained)), write("h.csv", HYDROMETER)
    done = soilclass(command, *files, "rho_s=2.65", "--merge", "--format", "jsonl")
    assert done.status == status
    assert message in [(each["level"], each["code"]) for each in done.records[0]["messages"]]
