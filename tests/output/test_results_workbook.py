import openpyxl
import pytest

SAMPLES = """borehole,id,depth,gravel,sand,fines,wl,wp,rho_t,w,分類記号,layer
B-1,=1+1,1.5,0,20.04,79.96,60,25,1.7,45,CL,Ac
B-1,007,2,0,30,70,,,,,,Ac
"""


def last_sheet(soilclass, write, command, lang, content=SAMPLES):
    write("in.csv", content)
    soilclass(command, "in.csv", "-o", "out.xlsx", "--lang", lang)
    _, _, sheet = openpyxl.load_workbook("out.xlsx")
    headings, *rows = sheet.iter_rows()
    return [dict(zip((each.value for each in headings), row, strict=True)) for row in rows]


def test_the_class_stands_beside_the_sample_under_headings_with_units(soilclass, write):
    first, second = last_sheet(soilclass, write, "classify", "ja")
    assert list(first)[:5] == ["地点名", "試料番号", "深さ (m)", "分類記号", "分類名"]
    assert (first["試料番号"].value, first["試料番号"].data_type) == ("=1+1", "s")
    assert (first["分類記号"].value, second["試料番号"].value) == ("CHS", "007")
    sand = first["砂分\n(0.075～2mm)\n(%)"]
    assert (sand.value, sand.number_format) == (20.04, "0.0")
    assert second["備考"].value == "必要な値: 液性限界、塑性限界"
    assert not any("土粒子" in heading for heading in first)


def test_an_audit_shows_the_reported_symbol_and_the_verdict(soilclass, write):
    first, _ = last_sheet(soilclass, write, "audit", "ja")
    assert [first[name].value for name in ("分類結果", "報告値", "判定")] == ["CHS", "CL", "相違"]


@pytest.mark.parametrize(
    ("command", "content", "quantity", "column", "value"),
    [
        ("properties", SAMPLES, "塑性指数 Ip", "値", 35),
        ("layers", SAMPLES, "液性限界 wL", "平均", 60),
        ("reduce", "id,ma,mb,mc\nA,70,60,10\n", "自然含水比 w", "計算値", 20),
    ],
    ids=["properties", "layers", "reduce"],
)
def test_many_values_get_a_row_each(soilclass, write, command, content, quantity, column, value):
    rows = last_sheet(soilclass, write, command, "ja", content)
    assert [row[column].value for row in rows if row["項目"].value == quantity] == [value]


def test_every_sheet_prints_one_page_wide_under_its_headings(soilclass, write):
    last_sheet(soilclass, write, "classify", "en")
    for sheet in openpyxl.load_workbook("out.xlsx"):
        assert sheet.sheet_properties.pageSetUpPr.fitToPage
        assert (sheet.page_setup.fitToHeight, sheet.print_title_rows) == (0, "$1:$1")


@pytest.mark.parametrize("lang", ["en", "ja"])
def test_reading_it_back_gives_each_sample_once(soilclass, write, lang):
    last_sheet(soilclass, write, "classify", lang)
    records = soilclass("classify", "out.xlsx", "--format", "jsonl").records
    assert [record["id"] for record in records] == ["=1+1", "007"]
