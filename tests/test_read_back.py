"""What `classify`, `properties` and `audit` write as a table reads back to the same values."""

import csv
import json
import random
import re

import pytest

SEEDS = range(2)
HEADINGS = {
    "depth": ["depth", "深さ", "Z"],
    "gravel": ["gravel", "礫分"],
    "sand": ["sand", "砂分"],
    "wl": ["wl", "LL"],
    "wp": ["wp", "塑性限界"],
    "ip": ["ip", "塑性指数"],
    "w": ["w", "含水比"],
    "rho_t": ["rho_t", "湿潤密度"],
    "rho_s": ["rho_s", "Gs"],
    "qu": ["qu"],
    "n_value": ["N", "N値"],
    "d20": ["D20"],
    "pc": ["pc"],
    "reported_symbol": ["分類記号"],
    "status": ["status", "name", "備考"],
}
UNITS = {"depth": ("ft", 3), "sand": ("g/kg", 10), "qu": ("kgf/cm2", 0.01), "d20": ("μm", 1000)}
KEYS = ("id", "borehole", "depth", "status", "symbol", "values", "verdict")


def random_row(chance):
    def tenths(low, high):
        return round(chance.uniform(low, high), 1)

    wl, wp = tenths(30, 120), tenths(15, 29)
    row = {
        "depth": tenths(1, 20), "gravel": tenths(0, 30), "sand": tenths(0, 70), "wl": wl,
        "wp": chance.choice([wp, wp, "NP"]), "ip": round(wl - wp + chance.choice([0, 0, 2]), 1),
        "w": tenths(20, 90), "rho_t": round(chance.uniform(1.4, 1.7), 3), "rho_s": 2.68,
        "qu": tenths(20, 200), "n_value": chance.choice([0, 3, "50/12"]), "d20": 0.011,
        "pc": chance.choice([120, "300以上"]), "reported_symbol": "CH", "status": "_x0041_",
    }  # fmt: skip
    return {field: cell if chance.random() < 0.9 else "" for field, cell in row.items()}


def random_table(chance):
    """Return a table and its options. It may have a title's borehole, a row of units and a Z."""
    fields = [
        field
        for field in HEADINGS
        if field in ("gravel", "sand", "wl", "wp") or chance.random() < 0.7
    ]
    titles = [chance.choice(HEADINGS[field]) for field in fields]
    units = {field: unit for field, unit in UNITS.items() if chance.random() < 0.5}
    lines = [["Bor.No.1"]] * chance.randrange(2) + [["id", *titles]]
    if units.keys() & fields:
        lines.append(["", *(units.get(field, [""])[0] for field in fields)])
    for number in range(4):
        row = random_row(chance)
        row |= {k: round(row[k] * by, 4) for k, (_, by) in units.items() if row[k] != ""}
        lines.append([f"P-{number}", *map(row.get, fields)])
    return "\n".join(",".join(map(str, line)) for line in lines), "Z" in titles


def records(soilclass, *arguments):
    done = soilclass(*arguments, "--format", "jsonl")
    return [{key: record.get(key) for key in KEYS} for record in done.records], done.err


def unused_columns(said):
    assert "The column" not in said
    return set(", ".join(re.findall(r"numbers not used: (.*?)\. ", said)).split(", ")) - {""}


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
@pytest.mark.parametrize("command", ["classify", "properties", "audit"])
@pytest.mark.parametrize("seed", SEEDS)
def test_any_table_reads_back(soilclass, write, seed, command, suffix):
    chance = random.Random(f"{seed} {command} {suffix}")
    tables = [random_table(chance) for _ in range(chance.randint(1, 2))]
    inputs = [write(f"in{number}.csv", text) for number, (text, _) in enumerate(tables)]
    inputs += ["--column", "Z=depth"] * any(has_z for _, has_z in tables)
    inputs += chance.choice([[], ["origin=organic"], ["rho_s=2.7"]])
    wanted, said_before = records(soilclass, command, *inputs)
    soilclass(command, *inputs, "-o", f"out.{suffix}")
    found, said = records(soilclass, command, f"out.{suffix}")
    assert found == wanted
    assert unused_columns(said) <= unused_columns(said_before)
    soilclass(command, f"out.{suffix}", "-o", "again.csv")
    assert records(soilclass, command, "again.csv")[0] == wanted


def test_the_porosity_that_properties_writes_is_no_n_value(soilclass, write):
    soilclass("properties", write("in.csv", "id,fines,e\nA,98,3.55"), "-o", "out.csv")
    [record], _ = records(soilclass, "properties", "out.csv")
    assert record["values"] == {"fines": 98, "e": 3.55, "n": 78.022}


def test_an_edited_input_wins_over_the_results_that_followed_from_it(soilclass, write, tmp_path):
    soilclass("properties", write("in.csv", "id,w,湿潤密度\nA,25,2.0"), "-o", "out.csv")
    write("out.csv", (tmp_path / "out.csv").read_text("utf-8").replace("A,25,", "A,60,"))
    [record], _ = records(soilclass, "properties", "out.csv")
    assert record["values"]["rho_d"] == 1.25


def test_other_rules_may_use_what_properties_wrote(soilclass, write):
    soilclass("properties", write("in.csv", "id,w,wl,wp\nA,50,70,30"), "-o", "out.csv")
    rules = write("il.rules", 'standard t "t" edition "1" measure il report il')
    [record], _ = records(soilclass, "classify", "out.csv", "--rules", rules)
    assert record["values"] == {"il": 0.5}


def test_an_ordinary_table_gains_no_column_after_the_messages(soilclass, borehole, tmp_path):
    soilclass("classify", borehole, "-o", "out.csv")
    with (tmp_path / "out.csv").open(encoding="utf-8-sig") as file:
        assert next(csv.reader(file))[-1] == "messages"


def test_an_ags_samples_curve_follows_the_messages(soilclass, write, tmp_path):
    points = {"37.5": 100, "4.75": 1, "2": 1, "0.075": 0.5, "0.0312": 0.2}
    lines = [["GROUP", "GRAT"], ["HEADING", "LOCA_ID", "SAMP_TOP", "GRAT_SIZE", "GRAT_PERP"]]
    lines += [["DATA", "BH1", "1.00", size, str(passing)] for size, passing in points.items()]
    site = write("site.ags", "\n".join(json.dumps(line)[1:-1] for line in lines))
    [wanted], _ = records(soilclass, "classify", site)
    soilclass("classify", site, "-o", "out.csv")
    del wanted["values"]["passing_0.0312"]
    assert records(soilclass, "classify", "out.csv") == ([wanted], "1 sample: 1 classified\n")
    assert ",messages,passing_0.075," in (tmp_path / "out.csv").read_text("utf-8")


def test_a_size_that_lies_between_far_sieves_is_no_finding(soilclass, write):
    path = write("in.csv", "passing_0.425,passing_0.075,passing_0.005,d50\n100,95,40,0.0055")
    [record] = soilclass("audit", path, "--format", "jsonl").records
    assert "does_not_follow" not in str(record["messages"])
