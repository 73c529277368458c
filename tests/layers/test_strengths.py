import csv
import io

import pytest
from builders import data_sheet, summary, tags


def shear(code, c, phi, words=""):
    kind = tags(せん断試験条件コード=code, せん断試験条件=words)
    return tags(せん断=kind + tags(せん断強さ_全応力=c, せん断抵抗角_全応力=phi))


def listed(*shears):
    return summary(
        *(
            tags(試料情報=tags(試料番号=f"P-{i}", 試料連番=i, 上端深度="2.15")) + each
            for i, each in enumerate(shears, 1)
        )
    )


def strengths(soilclass, *inputs):
    [layer] = soilclass("layers", *inputs, "layer=A", "--format", "jsonl").records
    return {k: v["mean"] for k, v in layer["values"].items() if k.split("_")[0] in ("c", "phi")}


UU, CD = shear("B0521", 60, 0), shear("B0524", 4, 36)
OF_UU, OF_CD = {"c_uu": 60, "phi_uu": 0}, {"c_cd": 4, "phi_cd": 36}


@pytest.mark.parametrize(
    ("shears", "expected"),
    [
        ([UU + CD], OF_UU | OF_CD),
        ([UU, shear("B0524", 4, 36, "CU")], OF_UU | OF_CD),
        ([UU, shear("", 4, 36)], OF_UU),
        ([UU, shear("B0561", 4, 36, "土の圧密定圧(CD)一面せん断試験")], OF_UU),
        ([UU, shear("", 4, 36, "土の圧密排水（ＣＤ）三軸圧縮試験")], OF_UU | OF_CD),
        ([UU, shear("B0524", -1, -1)], {"c": 60, "phi": 0} | OF_UU),
        ([shear("", 10, 20), shear("", 20, 30)], {"c": 15, "phi": 25}),
        (
            [shear("B0522", 10, 14), shear("B0523", 20, 16)],
            {"c": 15, "phi": 15, "c_cu": 15, "phi_cu": 15},
        ),
    ],
)
def test_a_summarys_strengths_go_by_their_kind(soilclass, write, shears, expected):
    assert strengths(soilclass, write("STB0001.XML", listed(*shears))) == expected


@pytest.mark.parametrize(("code", "c"), [("B0524", 5), ("", 4)])
def test_a_sheet_takes_the_place_of_its_own_kind_in_the_summary(soilclass, write, code, c):
    figures = tags(強度定数=tags(全応力=tags(正規圧密_c=c, 正規圧密_φ=36)))
    sheet = data_sheet("土の三軸圧縮試験UU_CU_CUb_CD", figures, encoding="utf-8").decode()
    write("TEST/BRG0001/TS.XML", sheet.replace("<位置情報>", tags(試験コード=code) + "<位置情報>"))
    write("TEST/STB0001.XML", listed(UU + CD))
    assert strengths(soilclass, "TEST") == OF_UU | OF_CD | {"c_cd": c}


def test_a_table_of_readings_has_its_kind(soilclass, write):
    rows = [
        f"a,UU,{number},10,5,{number * 50},{reading}"
        for number in (1, 2, 3)
        for reading in ("0,0", "0.1,100", "0.2,200", "0.3,150")
    ]
    head = "id,三軸試験条件,specimen_no,specimen_height,specimen_diameter,sigma_c,compression,axial_force"
    write("t.csv", "\n".join([head, *rows]))
    write("u.csv", "id,三軸試験条件,粘着力,せん断抵抗角\nb,CD,4,36\n")
    assert strengths(soilclass, "t.csv", "u.csv") == {"c_uu": 49.9, "phi_uu": 0} | OF_CD


TABLE = "地層,三軸試験条件,粘着力,せん断抵抗角,w\nA,UU,60,0,\nA,CD,4,36,\nB,CU,12.5,17,30\n"


def test_the_columns_by_kind_come_last_and_the_plain_ones_stay(soilclass, write):
    write("t.csv", TABLE)
    mixed, single = csv.DictReader(io.StringIO(soilclass("layers", "t.csv", "--format", "csv").out))
    means = " ".join(name.removesuffix("_mean") for name in mixed if name.endswith("_mean"))
    assert means == "c phi w c_uu phi_uu c_cu phi_cu c_cd phi_cd"
    assert (mixed["c_mean"], single["c_mean"]) == ("", "12.5")


@pytest.mark.parametrize(
    ("lang", "label", "remark"),
    [("en", "CU cohesion c", "unknown kinds"), ("ja", "粘着力（CU） c", "条件別に集計")],
)
def test_the_report_names_the_kind_and_shows_a_number_once(soilclass, write, lang, label, remark):
    folder = write("t.csv", TABLE).parent
    soilclass("report", "t.csv", "--parts", "layers", "-o", "r.html", "--lang", lang)
    page = (folder / "r.html").read_text(encoding="utf-8")
    assert (page.count(label), page.count(">12.5<"), page.count(remark)) == (1, 3, 1)
