"""The summary of soil tests and the classification data sheet."""

import pytest

from classifier.classification.classifier import Classifier
from classifier.explanation.messages import messages_of
from classifier.language.loader import load
from classifier.output.charts.shapes import Label
from classifier.output.excel.report import write_report
from classifier.output.html.report import render_document
from classifier.output.report.class_names import mark_breaks, split_name
from classifier.output.report.job import ReportJob
from classifier.output.report.layout import Figures
from classifier.output.report.quantities import quantity
from classifier.output.report.report import lay_out_report
from classifier.output.wrapping import BREAK_HERE
from classifier.readers.inputs import Inputs

HARD = """\
borehole,id,depth,stone,gravel,sand,fines,uc,wl,wp,origin,passing_2,passing_0.425,qc,rho_t,w,rho_s
No.4,007,1.005,,0,20,80,,60,25,,,,1448以上,1.6,60,2.65
No.4,1-2,2～2.5,10,50,47,3,9.996,NP,NP,,,,300,,,
No.4,No.4,3,60,,,,,,,,,,,,,
No.4,=1+1,4,,,,,,450,200,泥炭,,,,,,
No.4,<b>,,,10,10,80,,90,50,volcanic,,,,,,
No.4,word,6,,abc,10,80,,,,,,,,,,
No.4,sum,7,,10,10,10,,,,,,,,,,
No.4,,8,,,,70,,,,,,,,,,
No.4,curve,9,,,,,,,,,50,80,,,,
No.4,slipped,10,,0,20,80
No.4,limit,11,,0,97,<5,,,,,,,,,,
1,No.10,1,,0,90,10,,,,,,,,,,
"""
NAMELESS = "gravel,sand,fines,e50,c_eff,phi_eff,k15\n0,90,10,3.5,2,35,1.2e-9\n"
JGS = Classifier(load("jgs0051"))


def read(classifier, *paths):
    notes = []
    inputs = Inputs(classifier.intake.headings, None, notes.append)
    results = [classifier.classify_sample(s) for s in inputs.samples([str(p) for p in paths])]
    return results, notes


@pytest.fixture
def files(tmp_path):
    for name, text in (("hard.csv", HARD), ("nameless.csv", NAMELESS)):
        (tmp_path / name).write_text(text, encoding="utf-8")
    return tmp_path / "hard.csv", tmp_path / "nameless.csv"


def sections(part, results, lang="ja", classifier=JGS):
    return lay_out_report(ReportJob(classifier, results, lang), [part]).parts[0].sections


def row(section, label):
    cells = next(r for r in section.blocks[0].rows if label in [cell.text for cell in r])
    return [cell.text for cell in cells[-6:]]


def charts(section):
    return [c for block in section.blocks if isinstance(block, Figures) for c in block.charts]


def words(chart):
    return {shape.text for shape in chart.shapes if isinstance(shape, Label)}


@pytest.mark.parametrize("lang", ["ja", "en"])
@pytest.mark.parametrize("standard", ["jgs0051", "uscs", "excavated-soil"])
def test_the_summary_reads_back_as_the_same_samples(files, tmp_path, standard, lang):
    classifier = Classifier(load(standard))
    results, _ = read(classifier, *files)
    with (tmp_path / "summary.xlsx").open("wb") as stream:
        write_report(
            stream, lay_out_report(ReportJob(classifier, results, lang), ["summary"]), lang
        )
    again, notes = read(classifier, tmp_path / "summary.xlsx")

    def told(result):
        about = map(result.about, ("borehole", "id", "depth", "depth_to"))
        return *about, result.outcome, result.status

    assert list(map(told, again)) == list(map(told, results))
    assert notes == []
    assert [m for m in messages_of(again[0]) if m.level == "warning"] == []
    assert again[-1].context.results == results[-1].context.results


def test_the_summary_has_the_phases_and_only_the_rows_that_its_page_needs(files):
    first, second, *_ = sections("summary", read(JGS, *files)[0])
    assert [row(first, label)[0] for label in ("乾燥密度 ρd", "間隙比 e", "飽和度 Sr")] == [
        "1.000",
        "1.650",
        "96.4",
    ]
    assert row(first, "起源") == ["", "", "", "泥炭", "火山灰質", ""]
    assert not {"起源", "締固め"} & {c.text for cells in second.blocks[0].rows for c in cells}
    assert "丸める前の値で分類 … 1-2" in first.blocks[-1].text


def test_a_users_text_stays_text_and_no_folder_is_shown(files, tmp_path):
    page = render_document(
        lay_out_report(ReportJob(JGS, read(JGS, *files)[0], "ja"), ["summary", "sheets"]), "ja"
    )
    assert "&lt;b&gt;</td>" in page
    assert tmp_path.name not in page


@pytest.mark.parametrize(
    ("cells", "name"),
    [
        ({"gravel": 60, "sand": 30, "ip": "NP"}, "シルトまじり|砂質礫"),
        ({"gravel": 10, "sand": 60}, "礫まじり|細粒分質砂"),
        ({"gravel": 0, "sand": 98, "uc": 3}, "分級された砂"),
        ({"gravel": 0, "sand": 20, "wl": 60, "wp": 20}, "砂質|粘土|（高液性限界）"),
    ],
)
def test_a_name_breaks_between_its_parts(cells, name):
    assert mark_breaks(JGS.classify(cells), "ja").replace(BREAK_HERE, "|") == name


def test_a_long_name_of_one_part_leaves_no_lone_character():
    assert split_name(["液状化の検討が必要"]) == ["液状化の", "検討が必要"]


@pytest.mark.parametrize(("lang", "lines"), [("ja", {"A線", "B線"}), ("en", {"A-line"})])
def test_the_plasticity_chart_is_as_large_as_the_triangle_and_names_its_lines(
    tmp_path, lang, lines
):
    path = tmp_path / "office.rules"
    amendment = (
        'standard office "社内" edition "1"\nextends "jgs0051.rules"\nreplace threshold B線 = 55\n'
    )
    path.write_text(amendment, encoding="utf-8")
    office = Classifier(load(path))
    (sheet,) = sections("sheets", [office.classify({"fines": 90})], lang, office)
    triangle, plasticity = charts(sheet)
    assert (plasticity.width, plasticity.height) == pytest.approx((triangle.width, triangle.height))
    assert lines <= words(plasticity)
    assert "最小Ip" not in words(plasticity)


def test_legends_list_only_what_is_drawn():
    curve = {"passing_2": 100, "passing_0.425": 60, "passing_0.075": 10}
    samples = [{"id": "A", "gravel": 0, "sand": 90}, {"id": "B"}, {"id": "C", **curve}]
    (sheet,) = sections("sheets", map(JGS.classify, samples))
    assert row(sheet, "凡例記号") == ["○", "", "△", "", "", ""]
    assert words(charts(sheet)[-1]) & {"A", "B", "C"} == {"C"}


def test_a_sheet_shows_what_its_standard_rests_on(files):
    excavated = Classifier(load("excavated-soil"))
    first, *_, overview = sections("sheets", read(excavated, *files)[0], "ja", excavated)
    assert row(first, "コーン指数 qc")[:2] == ["≧1448", "300"]
    assert overview.title == "全試料の分類図"


def test_sheets_without_charts_share_their_paper():
    aashto = Classifier(load("aashto"))
    found = sections("sheets", [aashto.classify({"fines": 90})] * 13, "ja", aashto)
    assert [(each.starts_a_sheet, charts(each)) for each in found] == [
        (True, []),
        (False, []),
        (True, []),
    ]


def test_a_plastic_limit_of_zero_that_means_np_prints_as_np():
    (page,) = sections("summary", [JGS.classify({"fines": 90, "wl": 30, "wp": 0, "ip": 0})])
    assert row(page, "塑性限界 wP")[0] == "NP"


def test_a_measure_that_an_offices_rules_leave_unlabelled_has_its_usual_label(write):
    measures = 'measure wl unit "%" from 0 measure qu "一軸" "qu" unit "kN/m²" report wl, qu'
    rules = load(write("own.rules", f'standard own "own" edition "1" {measures}'))
    assert [quantity(name, rules).name("ja") for name in ("wl", "qu")] == ["液性限界 wL", "一軸 qu"]
