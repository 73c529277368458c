import re
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest
from builders import JGS, rules
from openpyxl import load_workbook


def report(soilclass, *arguments):
    assert soilclass("report", *arguments, "-o", "r.html").status in (0, 1)
    return Path("r.html").read_text(encoding="utf-8")


def parts_of(html):
    return re.findall(r'<div id="(\w+)">', html)


def test_the_report_is_whole_in_one_file(soilclass, borehole):
    html = report(soilclass, borehole, "--lang", "ja")
    assert parts_of(html) == ["summary", "sheets", "boreholes", "audit", "reasons"]
    for words in ("土質試験結果一覧表", "石分", "凡例記号", "相違", "JGS 0051-2009"):
        assert words in html
    assert rules(JGS).rules.hash[:12] in html
    assert not re.search(r"<script|<link|<img|url\(|https?:", html)
    targets = set(re.findall(r'href="#(\w+)"', html))
    samples = {f"s{number}" for number in range(1, 10)}
    assert samples <= targets <= set(re.findall(r'id="(\w+)"', html))


@pytest.mark.parametrize("standard", ["uscs", "aashto", "properties", "liquefaction-bridge"])
def test_any_standard_makes_a_report(soilclass, borehole, standard):
    html = report(soilclass, borehole, "--standard", standard)
    assert len(re.findall(r'<h2 id="s\d"', html)) == 9


def test_parts_come_in_the_reports_own_order(soilclass, borehole):
    assert parts_of(report(soilclass, borehole, "--parts", "audit, summary")) == [
        "summary",
        "audit",
    ]


@pytest.mark.parametrize("lang", ["en", "ja"])
def test_the_help_names_the_parts(soilclass, lang):
    words = " ".join(soilclass("report", "--help", "--lang", lang).out.split())
    assert "summary, sheets, boreholes, layers, tests, audit, reasons" in words


def test_classifying_pairs_loads_nothing_of_the_report():
    script = (
        "import sys; from classifier.cli.main import main; main(['classify', 'sand=99']);"
        "print([name for name in sys.modules if name.startswith('classifier.output.report')])"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True)
    assert done.stdout.splitlines()[-1] == b"[]"


def test_a_part_without_data_is_named(soilclass, borehole):
    finished = soilclass("report", borehole, "--parts", "summary,tests", "-o", "r.html")
    assert "nothing for these parts: tests" in finished.err
    assert parts_of(Path("r.html").read_text(encoding="utf-8")) == ["summary"]
    assert soilclass("report", borehole, "--parts", "tests", "-o", "none.html").status == 2
    assert not Path("none.html").exists()


@pytest.mark.parametrize(
    ("arguments", "cure"),
    [
        (["-o", "r.pdf"], "Save as PDF"),
        (["-o", "r.docx"], ".html or .xlsx"),
        (["-o", "r.html", "--parts", "sumary"], "summary"),
    ],
)
def test_a_refusal_names_the_cure(soilclass, borehole, arguments, cure):
    finished = soilclass("report", borehole, *arguments)
    assert (finished.status, cure in finished.err) == (2, True)


def test_pairs_fill_in_the_heading(soilclass, borehole):
    html = report(soilclass, borehole, "調査件名=市道調査", "date=2026-04-01", "tester=試験係")
    assert all(f"<dd>{each}</dd>" in html for each in ("市道調査", "2026-04-01", "試験係"))


def test_the_summary_in_excel_reads_back_to_the_same_classes(soilclass, borehole):
    soilclass("report", borehole, "--parts", "summary", "-o", "r.xlsx", "--lang", "ja")
    assert load_workbook("r.xlsx").sheetnames == ["土質試験結果一覧表"]

    def classes(path):
        records = soilclass("classify", path, "--format", "jsonl").records
        return [(each["borehole"], each["id"], each["symbol"]) for each in records]

    assert classes("r.xlsx") == classes(borehole)


def test_names_stay_text_in_html_and_chart_files(soilclass, write):
    name = "<script>$\\frac$&../../x"
    write("t.csv", f"borehole,id,depth,2,0.425,0.075\n{name},{name},1,100,60,3\n")
    html = report(soilclass, "t.csv", "--charts", "charts")
    assert "<script>" not in html
    for chart in re.findall(r"<svg.*?</svg>", html):
        assert ElementTree.fromstring(chart).tag == "svg"
    files = sorted(Path("charts").iterdir())
    assert [file.suffix for file in files] == [".png", ".svg"] * 4
    assert files[0].read_bytes().startswith(b"\x89PNG")
    assert "<text" not in files[1].read_text(encoding="utf-8")


def test_boreholes_of_one_name_from_two_sites_stay_apart(soilclass, write):
    for name in ("a.csv", "b.csv"):
        write(name, "borehole,id,sand\nNo.1,P-1,99\n")
    assert "No.1 [b.csv]" in report(soilclass, "a.csv", "b.csv")


def test_one_project_spaced_in_two_ways_is_named_once(soilclass, write):
    write("t.csv", "project,id,sand\n市道 調査,A,99\n市道調査,B,99\n")
    assert "<dd>市道調査</dd>" in report(soilclass, "t.csv", "--parts", "summary")
