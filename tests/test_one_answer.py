"""`classify`, `reduce`, `audit` and `report` give one answer for the same readings."""

import random
from dataclasses import replace
from decimal import Decimal

import pytest
from lab_runs import as_csv, example_rows

from classifier import read_samples
from classifier.audit.auditor import Auditor
from classifier.classification.classifier import Classifier
from classifier.lab.methods import LAB_TESTS
from classifier.language.loader import load
from classifier.output.report.job import ReportJob
from classifier.output.report.layout import Table
from classifier.output.report.report import lay_out_report

JGS = Classifier(load("jgs0051"))
# Each test's examples, with those of the tests that it takes a result from.
TABLES = {name: [name] for name, test in LAB_TESTS.items() if test.template} | {
    "hydrometer": ["particle_density", "sieving", "hydrometer"],
    "step_loading": ["particle_density", "step_loading"],
    "plastic_limit": ["liquid_limit", "plastic_limit"],
}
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


def slips(record):
    return {each["text"] for each in record["messages"] if each["code"] == "does_not_follow"}


@pytest.mark.parametrize("name", TABLES)
@pytest.mark.parametrize("seed", range(3))
def test_random_readings(soilclass, write, name, seed):
    chance = random.Random(f"{name} {seed}")
    files = [write(f"{test}.csv", as_csv(random_rows(test, chance))) for test in TABLES[name]]

    def run(command, *pairs):
        return soilclass(command, *files, *pairs, "--merge", "--format", "jsonl").records

    tests, (classified,), (audited,) = run("reduce"), run("classify"), run("audit")
    results = {field: value for test in tests for field, value in test["results"].items()}
    assert results
    assert (classified["status"] == "invalid") == any(
        each["level"] == "error" for test in tests for each in test["messages"]
    )
    # Uc is rounded by `reduce` alone, and a point may have been levelled by the rules.
    shared = {k: v for k, v in results.items() if not k.startswith(("uc", "passing_"))}
    assert {field: classified["values"].get(field) for field in shared} == shared
    assert audited["values"] == classified["values"]
    tins = set().union(*map(slips, tests))
    assert slips(classified) == slips(audited) == tins

    # The audit accepts what `reduce` gives, and names that same figure when another is reported.
    field = LAB_TESTS[name].gives[0].name
    if field not in ("w", "fines"):  # a pair would be a tin's w, or would be one of the fractions
        assert slips(run("audit", f"{field}={results[field]}")[0]) == tins
        (wrong,) = run("audit", f"{field}={Decimal(str(results[field])) * 2 + 10}")
        (finding,) = slips(wrong) - tins
        assert float(finding.split(", but is ")[1].split()[0]) == results[field]

    (sample,) = read_samples(*files, merge=True)
    job = ReportJob(JGS, [JGS.classify_sample(sample)], "en")
    summary, worked = lay_out_report(job, ["summary", "tests"]).parts
    assert Decimal(str(results[field])) in numbers_in(summary) & numbers_in(worked)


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
