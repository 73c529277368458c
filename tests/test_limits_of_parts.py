"""Logs, mechanical tests, chains of rule files and the report each refuse what is past their limit."""

import io
import zipfile

import pytest
from builders import HEAD, boring_log, drive, rules
from lab_runs import outcome_of_rows

from classifier import InputError, RuleError
from classifier.cli.run import Run
from classifier.language.loader import load_texts
from classifier.output.report import report
from classifier.output.report.job import ReportJob
from classifier.readers.tables.spreadsheets import ods

SAMPLE = "id,borehole,depth,gravel,sand,fines\nP-1,B-1,{},0,70,30\n"
REPORT_V = "measure v\nreport v"


def layers(count):
    return [(bottom, "砂") for bottom in range(1, count + 1)]


@pytest.mark.parametrize(
    ("log", "en", "ja"),
    [
        (boring_log("B-1", layers(1001)), "1,001 layers, over the limit of 1,000", "上限の 1,000"),
        (
            boring_log("B-1", layers(2), drive(1, 5, 30) * 1001),
            "1,001 penetration tests, over the limit of 1,000",
            "上限の 1,000",
        ),
        (boring_log("B-1", [("1e9", "砂")]), "limit of 10,000 m", "上限の 10,000 m"),
        (boring_log("B-1", layers(2), drive("1e9", 5, 30)), "limit of 10,000 m", "上限の 10,000 m"),
    ],
    ids=["layers", "tests", "deep layer", "deep test"],
)
def test_a_log_past_a_limit_costs_no_class(soilclass, write, log, en, ja):
    inputs = write("BED0001.XML", log), write("in.csv", SAMPLE.format(1))
    for lang, words in (("en", en), ("ja", ja)):
        finished = soilclass("classify", *inputs, "--format", "jsonl", "--lang", lang)
        assert (finished.status, finished.records[0]["symbol"]) == (0, "SF")
        assert words in finished.err


def test_a_log_at_its_limits_is_read(soilclass, write):
    log = write("BED0001.XML", boring_log("B-1", layers(1000), drive(1, 5, 30) * 1000))
    assert "limit" not in soilclass("classify", log, write("in.csv", SAMPLE.format(1))).err


def test_a_sample_far_below_its_log_adds_one_page(soilclass, write, tmp_path):
    inputs = (
        write("BED0001.XML", boring_log("B-1", layers(5))),
        write("in.csv", SAMPLE.format("2900")),
    )
    soilclass("report", *inputs, "--parts", "boreholes", "-o", "out.html")
    assert (tmp_path / "out.html").read_text("utf-8").count("<svg") == 2


@pytest.mark.parametrize(
    ("form", "field", "limit", "what"),
    [
        ("constant_strain", "minutes", 100_000, "readings"),
        ("compaction", "compaction_point", 1000, "readings"),
        ("water_content", "w", 1000, "readings"),
        ("step_loading", "pressure", 100, "stages"),
        ("unconfined", "specimen_no", 100, "specimens"),
        ("triaxial", "specimen_no", 100, "specimens"),
    ],
)
def test_a_laboratory_test(form, field, limit, what):
    size = {"specimen_height": "2", "specimen_diameter": "6", "dry_mass": "60", "rho_s": "2.7"}
    outcome = outcome_of_rows(form, [{**size, field: str(n)} for n in range(1, limit + 2)])
    (message,) = outcome.messages
    assert f"row {limit + 1}: The test passes the limit of {limit:,} {what}." in message.text
    assert f"上限の {limit:,} " in message.text.ja


def test_lines_that_name_other_rule_files():
    def loaded(count):
        return load_texts({"a.rules": HEAD + 'use "b.rules"\n' * count, "b.rules": REPORT_V})

    assert "v" in loaded(1000).fields
    with pytest.raises(RuleError, match="limit of 1,000 'use' and 'extends' lines"):
        loaded(1001)


def test_standards_that_each_build_on_the_next_one_twice():
    texts = {
        f"{n}.rules": HEAD + f'use "{n + 1}.rules" as a\nuse "{n + 1}.rules" as b'
        for n in range(40)
    }
    with pytest.raises(RuleError, match="limit of 200,000 statements"):
        load_texts(texts | {"40.rules": HEAD + 'extends "jgs0051.rules"'})


def test_samples_of_a_report(soilclass, borehole, monkeypatch, tmp_path):
    monkeypatch.setattr(report, "MAX_SAMPLES", 2)
    for lang, words in (("en", "limit of 2 samples"), ("ja", "上限の 2 件")):
        finished = soilclass("report", borehole, "-o", "out.html", "--lang", lang)
        assert (finished.status, words in finished.err) == (2, True)
    assert not list(tmp_path.iterdir())
    classifier = rules(REPORT_V)
    with pytest.raises(InputError, match="limit of 2 samples"):  # as the workbench calls it
        report.lay_out_report(ReportJob(classifier, [classifier.classify({"v": 1})] * 3, "en"))


@pytest.mark.parametrize("output", [("-o", "out.xlsx"), ("-o", "out.html", "--charts", "charts")])
def test_pictures_of_a_report(soilclass, write, monkeypatch, tmp_path, output):
    monkeypatch.setattr(report, "MAX_PICTURES", 1)
    path = write("in.csv", SAMPLE.format(1))
    finished = soilclass("report", path, *output)
    assert (finished.status, "over the limit of 1 for Excel" in finished.err) == (2, True)
    assert [each for each in tmp_path.rglob("*") if each.is_file()] == [path]
    assert soilclass("report", path, "-o", "out.html").status == 0


def test_the_progress_of_a_workbook_counts_its_pictures(soilclass, write, monkeypatch, tmp_path):
    finished = []

    def steps(_, items):
        yield from items
        finished.append(len(items))

    monkeypatch.setattr(Run, "steps", steps)
    soilclass("report", write("in.csv", SAMPLE.format(1)), "--parts", "sheets", "-o", "out.xlsx")
    with zipfile.ZipFile(tmp_path / "out.xlsx") as book:
        assert finished == [1, sum(name.endswith(".png") for name in book.namelist())]


def test_an_ods_row_that_is_repeated_to_the_end_of_the_sheet():
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr(
            "content.xml",
            '<t:table xmlns:t="urn:oasis:names:tc:opendocument:xmlns:table:1.0" '
            'xmlns:x="urn:oasis:names:tc:opendocument:xmlns:text:1.0">'
            '<t:table-row t:number-rows-repeated="1000000">'
            '<t:table-cell t:number-columns-repeated="9999"><x:p>1</x:p></t:table-cell>'
            "</t:table-row></t:table>",
        )
    with pytest.raises(InputError, match="limit of 2,000,000 cells"):
        list(ods.sheets(file))
