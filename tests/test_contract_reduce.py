"""What `reduce` has released. Each list here may grow, and may never shrink or change."""

import csv
import io

import pytest
from builders import fill_in
from lab_runs import as_csv, example_rows

from classifier.cli.commands import soilclass as command_line

RECORD = "id borehole depth source test method results reported rows messages"
# Each test's results, and the keys of its rows.
PHYSICAL = {
    "water_content": ("w", "ma mb mc w"),
    "particle_density": ("rho_s", "ms ma mb temperature rho_w rho_s"),
    "limits": ("wl wp ip", "part blows ma mb mc w"),
    "grading": (
        "gravel sand fines silt clay d20 d30 d50 d60 passing_2 passing_0.075",
        "part size retained passing minutes reading temperature effective_depth",
    ),
}
MECHANICAL = {
    "wet_density": ("rho_t", "rho_t"),
    "unconfined": ("qu", "qu strain e50"),
    "triaxial": ("c phi c_eff phi_eff", "sigma_c strength strain"),
    "compaction": ("rho_d_max w_opt", "w rho_d"),
    "consolidation": ("compression_index pc", "p e mv t90 cv k"),
    "permeability": ("k15", "k15"),
}


def test_flags():
    flags = {name for each in command_line.commands["reduce"].params for name in each.opts}
    expected = "inputs --column --columns --encoding --merge --sheet "
    assert flags == set(f"{expected} --format --lang --output -o --rules --standard".split())


def test_the_keys_of_the_physical_tests(soilclass, tmp_path):
    soilclass("template", "t.xlsx")
    fill_in(tmp_path / "t.xlsx")
    finished = soilclass("reduce", "t.xlsx", "--format", "jsonl")
    assert finished.status == 0
    assert all(list(record) == RECORD.split() for record in finished.records)
    for test, (results, row) in PHYSICAL.items():
        record = next(each for each in finished.records if each["test"] == test)
        assert set(results.split()) <= record["results"].keys(), test
        assert set(row.split()) <= record["rows"][0].keys(), test


@pytest.mark.parametrize(
    "form", [*sorted(MECHANICAL.keys() - {"consolidation"}), "step_loading", "constant_strain"]
)
def test_the_keys_of_the_mechanical_tests(soilclass, write, form):
    finished = soilclass("reduce", write("t.csv", as_csv(example_rows(form))), "--format", "jsonl")
    (record,) = finished.records
    assert (finished.status, list(record)) == (0, RECORD.split())
    results, row = MECHANICAL[record["test"]]
    assert set(results.split()) <= record["results"].keys()
    # A test at a constant rate of strain has no stages to time.
    keys = set(row.split()) - ({"t90"} if form == "constant_strain" else set())
    assert keys <= record["rows"][0].keys()


def test_a_pair_makes_the_operators_choice(soilclass, write):
    arguments = "reduce", write("t.csv", as_csv(example_rows("step_loading"))), "--format", "jsonl"
    (record,) = soilclass(*arguments, "pc_method=casagrande").records
    assert "pc_method=casagrande" in record["method"]
    misspelt = soilclass(*arguments, "pc_method=casagrand")
    assert (misspelt.status, misspelt.records[0]["results"]) == (1, {})
    assert "mikasa or casagrande" in misspelt.err


def test_columns_are_the_same_in_both_languages(soilclass, write):
    write("w.csv", "id,ma,mb,mc\nA,30,20,10\n")
    for lang in ("en", "ja"):
        out = soilclass("reduce", "w.csv", "--format", "csv", "--lang", lang).out
        assert " ".join(next(csv.reader(io.StringIO(out)))) == (
            "id borehole depth test method w reported_w rows messages file"
        )
