"""The commands on samples, under an amendment and under a standard that builds on another."""

import pytest

from classifier.classification.classifier import Classifier
from classifier.language.loader import load
from classifier.output.charts.class_areas import map_regions

OFFICE = 'standard office "社内基準" edition "2026"\nextends "jgs0051.rules"\nreplace threshold B線 = 55\n'
SITE = """standard site "A" edition "1"
extends "office.rules"
measure li "強熱減量" "ignition loss" unit "%" from 0 to 100
derive origin = given origin else organic if li >= 5
"""
CLAY = "fines=100 wl=52 wp=20 --rules site.rules"
EXCAVATED = "--standard excavated-soil"


@pytest.fixture
def run(soilclass, write):
    write("office.rules", OFFICE)
    write("site.rules", SITE)
    return lambda command: soilclass(*command.split())


def words(text):
    return " ".join(text.split())


def test_the_chart_draws_the_moved_line(write):
    classifier = Classifier(load(write("office.rules", OFFICE)))
    outline = [(0.0, 0.0), (200.0, 0.0), (200.0, 120.0), (120.0, 120.0)]
    plot = classifier.rules.plots["plasticity"]
    found = map_regions(classifier.program, plot, outline, lambda x, y: (x, y))
    assert {a[0] for a, b in found.edges if a[0] == b[0]} == {55}


def test_outputs_say_what_is_amended(run, tmp_path):
    named = "A (site, 1), amending 社内基準 (office, 2026), which amends Engineering"
    assert named in run(f"classify {CLAY}").out
    run(f"report {CLAY} -o r.html")
    assert named in (tmp_path / "r.html").read_text("utf-8")


@pytest.mark.parametrize(
    "link", ['extends "jgs0051.rules"', 'use "jgs0051.rules" as jgs report fines']
)
def test_an_edited_base_is_marked(run, write, link):
    write("jgs0051.rules", load("jgs0051").files[0].text.replace("0.73", "0.7"))
    write("ours.rules", f'standard ours "A" edition "1"\n{link}')
    done = run("classify fines=100 --rules ours.rules")
    assert "(jgs0051, JGS 0051-2009) [edited" in done.out
    assert done.err.count("Change the edition") == 1


def test_a_line_that_changes_nothing_is_told_once(run, write):
    write("office.rules", OFFICE.replace("replace ", ""))
    assert run("rules diff office.rules site.rules fines=100").err.count("changes nothing") == 1


def test_a_derived_origin_is_explained(run):
    derived = words(run(f"explain {CLAY} li=8 --why-not CL").out)
    assert "origin ignition loss 8 ≥ 5 organic site.rules:4" in derived
    assert "needs ignition loss < 5 (off by 3)" in derived
    assert "起源 強熱減量 8 ≥ 5 有機質" in words(run(f"explain {CLAY} li=8 --lang ja").out)
    assumed = words(run(f"explain {CLAY} li=4 --why-not OL").out)
    assert "origin ignition loss 4 < 5 —" in assumed
    assert "needs ignition loss ≥ 5 (off by 1)" in assumed
    assert "ignition loss" not in run(f"explain {CLAY} li=8 origin=volcanic").out


@pytest.mark.parametrize(
    ("sample", "verdict"),
    [
        ("li=8 reported_symbol=OL", "agrees"),
        ("li=8 reported_symbol=CL", "differs"),
        ("li=5.0 reported_symbol=CL", "rounding"),
        ("reported_symbol=OL", "observed"),
        ("reported_symbol=CH", "differs"),
    ],
)
def test_a_derived_origin_is_no_assumption_to_the_audit(run, sample, verdict):
    assert run(f"audit {CLAY} {sample} --format jsonl").records[0]["verdict"] == verdict


def test_nobody_is_asked_for_an_origin_that_is_derived(run):
    peaty = "classify fines=100 wl=130 wp=60 --rules site.rules"
    assert "probably organic" in run(peaty).err
    assert "probably organic" not in run(f"{peaty} li=8").err


def test_a_diff_names_the_derived_origin(run):
    out = run("rules diff office.rules site.rules fines=100 wl=52 wp=20 li=8").out
    assert "taken as inorganic → origin: organic, ignition loss 8 ≥ 5" in out


def test_amended_properties(run, write):
    write(
        "p.rules", 'standard p "P" edition "1" extends "properties.rules" replace threshold g = 10'
    )
    [record] = run("properties rho_t=1.8 --rules p.rules --format jsonl").records
    assert record["values"]["gamma_t"] == 18


def test_reasons_reach_the_numbers_of_the_standard_that_is_used(run, write):
    sample = "gravel=0 sand=84.5 qc=650"
    assert (
        "needs fines < 15 (off by 0.5)" in run(f"explain {sample} {EXCAVATED} --why-not 第1種").out
    )
    write(
        "e.rules",
        'standard e "E" edition "1" extends "excavated-soil.rules" replace threshold 第2種 = 600',
    )
    assert "qc 650 ≥ 600" in run(f"rules diff excavated-soil e.rules {sample}").out


@pytest.mark.parametrize(
    ("reported", "verdict"),
    [("第３ａ種", "agrees"), ("第3種", "agrees"), ("第2b種", "differs"), ("第1種", "differs")],
)
def test_auditing_excavated_soil(run, reported, verdict):
    done = run(
        f"audit gravel=0 sand=70 qc=650 reported_symbol={reported} {EXCAVATED} --format jsonl"
    )
    assert done.records[0]["verdict"] == verdict


@pytest.mark.parametrize(
    "heading",
    [
        "コーン指数(qc kN/m2)",
        "コーン指数 qc (kN/㎡)",
        "ｺｰﾝ指数",
        "qc",
        "Cone index (kPa)",
        "コーン指数ｑｃ（ｋＮ／ｍ２）",
    ],
)
def test_headings_of_the_cone_index(run, write, heading):
    write("in.csv", f"id,礫分,砂分,{heading}\nA,0,70,650\nB,0,70,1448以上\n")
    records = run(f"classify in.csv {EXCAVATED} --format jsonl").records
    assert [each["symbol"] for each in records] == ["第3a種", "第2b種"]
