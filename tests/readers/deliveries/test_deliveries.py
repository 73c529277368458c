import io
import zipfile
from pathlib import Path

import pytest
from builders import codes, data_sheet, results, summary, tags, xml

CLASSIFICATION = "地盤材料の工学的分類"
LIMITS = "土の液性限界塑性限界試験"


def sample(name, serial, depth="2.15", **grading):
    return tags(試料情報=tags(試料番号=name, 試料連番=serial, 上端深度=depth), 粒度=tags(**grading))


FILES = {
    "TEST/STB0001.XML": summary(
        sample("P-1", "1", 礫分="1.0", 砂分="28.0", 均等係数="-1"),
        sample("P-1", "2", "9.00", 礫分="0.0", 砂分="80.0", シルト分="20.0"),
    ),
    "TEST/BRG0001/TS001001.XML": data_sheet(
        LIMITS, tags(試験結果=tags(液性限界="60.0", 塑性限界="25.0"))
    ),
    "TEST/BRG0001/TS002001.XML": data_sheet(
        LIMITS, tags(試験結果=tags(塑性限界="-1")), "002", encoding="utf-8"
    ).replace(b"2.15", b"9.00"),
    "TEST/BRG0001/TS001002.XML": data_sheet("土の一軸圧縮試験", ""),
    "TEST/BRG0001/TS001002.PDF": b"%PDF-1.4",
}


@pytest.fixture
def delivery(write, tmp_path):
    for name, content in FILES.items():
        write(f"site/{name}", content)
    return tmp_path / "site"


def test_sheets_are_joined_by_folder_and_serial(delivery):
    found = results(delivery)
    assert [(r.borehole, r.id, r.depth, r.symbol, codes(r)) for r in found] == [
        ("B-1", "P-1", 2.15, "CHS", []),
        ("B-1", "P-1", 9, "SM", []),
    ]
    assert "clay" not in found[1].values


def test_skipped_files_are_counted(soilclass, delivery):
    assert "no results that we read: 1" in soilclass("classify", delivery).err


def test_a_nested_test_folder_is_another_delivery(delivery, write):
    write("site/TEST/TEST/STB0001.XML", FILES["TEST/STB0001.XML"])
    assert [result.symbol for result in results(delivery)] == ["CHS", "SM", "FS", "SF"]


def test_a_zip_with_cp932_names(write):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, content in FILES.items():
            archive.writestr(f"XXXX/{name}", content)
    found = results(write("d.zip", file.getvalue().replace(b"XXXX", "納品".encode("cp932"))))
    assert [result.symbol for result in found] == ["CHS", "SM"]
    assert found[0].to_dict()["source"][0]["file"].endswith("d.zip/納品/TEST/STB0001.XML")


def test_the_classification_sheet_is_preferred_and_a_disagreement_is_told(delivery, write):
    write(
        "site/TEST/BRG0001/C.XML",
        data_sheet(CLASSIFICATION, tags(礫分="1.2", 砂分="8.8", 細粒分="90.0")),
    )
    first = results(delivery)[0]
    assert (first.symbol, codes(first)) == ("CH-S", ["sheets_disagree"])
    assert "sand is 8.8 in C.XML but 28.0 in STB0001.XML" in first.messages[0].text


def test_an_old_summary_without_serials_joins_by_id_and_depth(delivery, write):
    place = tags(地点名="B-1", フォルダ名="BRG0001", 試料番号="P-1", 上端深度="2.150")
    test = tags(位置情報=place, 粒度=tags(礫分="0", 砂分="2"))
    write("site/TEST/STB0001.XML", xml("SOILTESTLIST", tags(試験情報=test)))
    assert [result.symbol for result in results(delivery)] == ["CH", None]


def test_a_serial_used_twice_does_not_fuse_two_samples(write):
    twice = summary(
        sample("P-1", "1", 礫分="0", 砂分="99"), sample("P-2", "1", "5.0", 礫分="99", 砂分="0")
    )
    assert [result.symbol for result in results(write("STB0001.XML", twice))] == ["S", "G"]


def test_a_damaged_zip_inside_a_zip_costs_no_other_member(soilclass, write):
    with zipfile.ZipFile("d.zip", "w") as archive:
        archive.writestr("a.csv", "id,sand\nA,99")
        archive.writestr("old.zip", b"PK\3\4")
        archive.writestr("NONAME", "")
    write("d.zip", Path("d.zip").read_bytes().replace(b"NONAME", b"\0ONAME"))
    finished = soilclass("classify", "d.zip", "--format", "jsonl")
    assert (len(finished.records), "d.zip/old.zip: the file is damaged" in finished.err) == (
        1,
        True,
    )


def test_a_broken_file_costs_no_other(soilclass, delivery, write):
    write("site/TEST/BRG0001/BAD.XML", data_sheet(CLASSIFICATION, "<open>"))
    finished = soilclass("classify", delivery, "--format", "jsonl")
    assert (finished.status, len(finished.records)) == (1, 2)
    assert "BAD.XML: not well-formed XML" in finished.err


def grading_sheet(passing):
    sieves = "".join(
        tags(通過分分析_ふるい分析=tags(通過分分析_ふるい=size, 通過分分析_残留試料質量=mass))
        for size, mass in (("425", "20.0"), ("75", "50.0"))
    )
    curve = "".join(
        tags(
            粒径加積曲線_ふるい分析=tags(
                粒径加積曲線ふるい分析_粒径=size, 粒径加積曲線ふるい分析_通過百分率=percent
            )
        )
        for size, percent in (("75", ""), ("2", "100.0"), ("0.425", "80.0"), ("0.075", passing))
    )
    masses = tags(全試料_炉乾燥質量="500.0", 通過分分析試料_沈降分析試料の炉乾燥質量="100.0")
    return data_sheet("土の粒度試験", masses + sieves + curve)


def flow_sheet(wl):
    trials = "".join(
        tags(液性限界試験=tags(落下回数=n, 液性限界試験_w=w))
        for n, w in ((50, 40), (25, 44), (13, 47.8))
    )
    return data_sheet(LIMITS, trials + tags(試験結果=tags(液性限界=wl, 塑性限界="20.0")))


@pytest.mark.parametrize(
    ("sheets", "expected"),
    [
        ([grading_sheet("30.0"), flow_sheet("44.0")], []),
        (
            [grading_sheet("33.0")],
            ["passing_0.075 is reported as 33.0, but is 30.0 by the readings."],
        ),
        ([flow_sheet("46.0")], ["wl is reported as 46.0, but is 44.0 by the readings."]),
        (
            [grading_sheet("30.0"), data_sheet(CLASSIFICATION, tags(細粒分="30.8"))],
            ["fines is reported as 30.8, but is 30.0 by the grading curve."],
        ),
    ],
)
def test_audit_recomputes_the_sheets(soilclass, write, sheets, expected):
    for number, sheet in enumerate(sheets):
        write(f"TEST/BRG0001/{number}.XML", sheet)
    [record] = soilclass("audit", "TEST", "--format", "jsonl").records
    found = [
        m["text"].split("XML: ")[-1] for m in record["messages"] if m["code"] == "does_not_follow"
    ]
    assert found == expected


@pytest.mark.parametrize("passing", ["85.0", "100.1"])
def test_a_faulty_curve_does_not_cost_the_reported_fractions_their_class(write, passing):
    write("TEST/BRG0001/1.XML", data_sheet(CLASSIFICATION, tags(礫分="0.0", 砂分="70.0")))
    [result] = results(write("TEST/BRG0001/2.XML", grading_sheet(passing)).parent)
    assert (result.symbol, [message.level for message in result.messages]) == ("SF", ["warning"])


def test_silt_is_the_fines_only_where_it_completes_the_sum(write):
    [result] = results(
        write("STB0001.XML", summary(sample("P", "1", 礫分="0", 砂分="70", シルト分="18")))
    )
    assert (result.values["fines"], result.values["silt"]) == (30, 18)


@pytest.mark.parametrize(
    ("name", "root"), [("a.xml", "Diggs xmlns"), ("a.diggs", "diggs:Diggs xmlns:diggs")]
)
def test_diggs_is_named(soilclass, write, name, root):
    text = f'<?xml version="1.0"?>\n<{root}="http://diggsml.org/schemas/2.6"/>'
    done = soilclass("classify", write(name, text))
    assert (done.status, "this is DIGGS XML" in done.err) == (2, True)


def test_a_summary_gives_its_project_and_dates_of_both_forms_make_a_period(soilclass, write):
    for number, date in enumerate(("2024-10-02", "2024/9/28")):
        head = tags(標題情報=tags(調査名="見本川調査", 整理年月日=date, 地点名="B-1"))
        test = tags(試験情報=sample(f"P-{number}", number, 礫分="0", 砂分="70"))
        folder = write(f"STB000{number}.XML", xml("SOILTESTLIST", head + test)).parent
    soilclass("report", ".", "--parts", "summary", "-o", "r.html")
    page = (folder / "r.html").read_text(encoding="utf-8")
    assert "見本川調査" in page
    assert "2024/9/28～2024-10-02" in page


@pytest.mark.parametrize("command", ["classify", "audit", "reduce"])
@pytest.mark.parametrize(("limit", "blows"), [("液性限界", 8), ("塑性限界", 8), ("塑性指数", 0)])
def test_a_trial_abandoned_for_np_is_no_fault(soilclass, write, command, limit, blows):
    trial = tags(液性限界試験=tags(落下回数=blows, 液性限界試験_w=28))
    write("t.xml", data_sheet(LIMITS, trial + tags(試験結果=tags(**{limit: "-1"}))))
    done = soilclass(command, "t.xml", "fines=98", "--format", "jsonl")
    assert done.status == 0
    assert not [each for record in done.records for each in record["messages"]]
