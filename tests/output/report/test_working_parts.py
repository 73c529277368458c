"""The report's boreholes, layers, tests, audit and reasons."""

import re
from dataclasses import replace

import pytest
from lab_runs import as_csv, example_rows

from classifier import Sample, read_samples
from classifier.classification.classifier import Classifier
from classifier.language.loader import load
from classifier.output.html.report import render_document
from classifier.output.report.job import ReportJob
from classifier.output.report.layout import Figures, Paragraph, Table
from classifier.output.report.report import lay_out_report

MINE = ["boreholes", "layers", "tests", "audit", "reasons"]
CURVE = {
    f"passing_{size}": passing
    for size, passing in {4.75: 100, 2: 98, 0.425: 70, 0.25: 40, 0.106: 8, 0.075: 3}.items()
}


def made(samples, parts, lang="ja", standard="jgs0051"):
    classifier = Classifier(load(standard))
    samples = [each if isinstance(each, Sample) else Sample(each) for each in samples]
    return lay_out_report(
        ReportJob(classifier, map(classifier.classify_sample, samples), lang), parts
    )


def blocks(report, kind):
    sections = (section for part in report.parts for section in part.sections)
    return [each for section in sections for each in section.blocks if isinstance(each, kind)]


def rows(report):
    return [[cell.text for cell in row] for table in blocks(report, Table) for row in table.rows]


def words(report):
    """Less the places in the rule files."""
    texts = [each.text for each in blocks(report, Paragraph)]
    texts += [text for row in rows(report) for text in row]
    return re.sub(r"\S+\.rules:\d+", "", "\n".join(texts))


def test_a_part_without_data_is_left_out():
    report = made([{"fines": 100, "wl": 60, "wp": 25}], MINE)
    assert [part.name for part in report.parts] == ["reasons"]


def test_a_reason_has_only_the_sizes_that_decided():
    report = made([{"id": "A", **CURVE}], ["reasons"])
    labels = {row[0] for row in rows(report)}
    assert {"D10", "D60", "均等係数"} <= labels
    assert not {"D20", "D30", "D50", "曲率係数"} & labels
    assert blocks(report, Paragraph)[0].anchor == "s1"


def test_a_reason_says_options_and_equalities_in_words():
    text = words(made([{"stone": 0, "gravel": 0, "sand": 70, "wl": 40, "wp": 20}], ["reasons"]))
    assert "石分は 0" in text
    assert "細粒分の呼び方: 塑性図" in text
    assert "粗細" not in text


@pytest.mark.parametrize(
    "standard",
    ["jgs0051", "jsf-m111-1989", "excavated-soil", "liquefaction-bridge", "liquefaction-building"],
)
def test_japanese_reasons_and_findings_have_no_english(standard):
    site = {"depth": 5, "water_table": 1, "deposit": "fill", "qc": 500}
    samples = [
        {**CURVE, **site},
        {"fines": 100, "wl": 130, "wp": 50},
        {"gravel": 0, "sand": 70, "origin": "improved", **site},
    ]
    if standard == "jgs0051":
        samples.append(
            {"fines": 100, "wl": 60, "wp": 25, "origin": "無機質", "reported_symbol": "OH"}
        )
    text = words(made(samples, ["audit", "reasons"], standard=standard))
    assert re.findall(r"[a-z_]{3,}|\bw[lp]\b", text) == []


def test_english_reasons_name_missing_tests_in_words():
    assert "Needs: liquid limit, plastic limit" in words(
        made([{"gravel": 0, "sand": 9}], ["reasons"], "en")
    )


def test_the_audit_counts_and_explains():
    clay = {"fines": 100, "wl": 60, "wp": 25}
    samples = [
        {"id": "A", "reported_symbol": "CL", **clay},
        {"id": "B", "reported_symbol": "CH", "reported_name": "シルト", **clay},
    ]
    found = rows(made(samples, ["audit"]))
    assert [row[:2] for row in found[1:3]] == [["相違", "1"], ["分類名の食い違い", "1"]]
    assert found[4][:6] == ["相違", "", "A", "", "CL", "CH"]
    assert "wL < 50 が必要" in found[4][6]
    assert "「シルト」" in found[5][6]


def test_layers_have_statistics_and_a_key_of_what_is_drawn():
    samples = [
        {"layer": "Ac", "gravel": 0, "sand": 2, "wl": 60, "wp": 25},
        {"layer": "Ac", "gravel": 0, "sand": 4, "wl": 70, "wp": 25},
        {"layer": "As", "gravel": 0, "sand": 90},
    ]
    report = made(samples, ["layers"])
    assert ["液性限界 wL", "%", "2", "60.0", "65.0", "70.0", "7.1"] in rows(report)
    assert "4.75" not in words(report)
    keys = [
        {getattr(shape, "text", "") for shape in chart.shapes} & {"Ac", "As"}
        for chart in blocks(report, Figures)[0].charts
    ]
    assert keys == [{"Ac", "As"}, {"Ac"}]
    assert "地層別の分類図" in words(report)


def test_every_layer_gets_a_marker():
    samples = [{"layer": f"L{n}", "gravel": 0, "sand": 60 + n} for n in range(8)]
    assert len(blocks(made(samples, ["layers"]), Figures)) == 2


def test_a_test_stands_beside_its_reported_result(tmp_path):
    path = tmp_path / "w.csv"
    path.write_text("id,test,ma,mb,mc\nA,water_content,50,40,20\n", encoding="utf-8")
    report = made(
        [replace(s, values={**s.values, "w": "51.0"}) for s in read_samples(path)], ["tests"]
    )
    assert rows(report)[1:3] == [["計算値", "50.0"], ["報告値", "51.0"]]
    assert "方法: 各容器の平均" in words(report)


@pytest.mark.parametrize(
    ("lang", "expected"),
    [("ja", "三笠法"), ("en", "Cc from p = 160 kN/m², to 320 kN/m²")],
)
def test_a_method_is_said_in_words(write, lang, expected):
    choices = {"pc_method": "mikasa", "cc_from": 160, "cc_to": 320}
    path = write("c.csv", as_csv([row | choices for row in example_rows("step_loading")]))
    said = words(made(read_samples(path), ["tests"], lang))
    assert expected in said
    assert "_" not in said


def test_no_folder_is_shown_and_text_stays_text(tmp_path):
    folder = tmp_path / "private"
    folder.mkdir()
    (folder / "office.rules").write_text(
        'standard office "社内" edition "1"\nuse "common/measures.rules"\nresult soil\n'
        'decide soil "土" "soil" source "社内"\n  when fines < 10 -> "A" "甲"\n  when fines > 20 -> "B" "乙"\n',
        encoding="utf-8",
    )
    (folder / "t.csv").write_text(
        "id,borehole,layer,depth,fines,reported_symbol\n"
        "<i>1,<i>b,<i>l,1,5,<i>s\n2,<i>b,<i>l,2,15,A\n,<i>b,,3,x,A\n",
        encoding="utf-8",
    )
    report = made(read_samples(folder / "t.csv"), MINE, standard=str(folder / "office.rules"))
    page = render_document(report, "ja")
    assert "office.rules:5" in page
    assert "private" not in page
    assert "&lt;i&gt;1" in page
    assert "<i>" not in page
