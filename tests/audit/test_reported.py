import re

import pytest

from classifier.audit.auditor import Auditor
from classifier.classification.classifier import Classifier
from classifier.language.loader import load, load_texts

LEAN_CLAY = "uscs", "passing_4.75=100 fines=90.0 wl=40.0 wp=20.0"
SILTY_CLAYEY_SAND = "uscs", "passing_4.75=100 fines=30.0 wl=24.0 wp=18.0"
A_6 = "aashto", "fines=55.0 wl=40.0 wp=15.0"
FAT_CLAY = "jgs0051", "gravel=0.0 sand=10.0 wl=60.0 wp=25.0"


def judged(auditor, cells):
    item = auditor.audit(auditor.classifier.classify(cells))
    return " ".join([item.verdict, *(message.code for message in item.messages)])


@pytest.mark.parametrize(
    ("sample", "outcome", "written"),
    [
        (LEAN_CLAY, "agrees", "Lean Clay (CL)|LEAN CLAY, CL|CL - Lean clay|CL-Lean clay|Lean clay"),
        (LEAN_CLAY, "agrees", "CH/CL|cl / ch|(CL/CH)|(CL)/(CH)|CL or CH|CL-CH|CL/CH (Lean clay)"),
        (LEAN_CLAY, "agrees", "Lean clay (CL) / Fat clay (CH)|CL;Lean clay (CL)|;CL|CL;CL"),
        (LEAN_CLAY, "agrees name_mismatch", "CL (Fat clay)|CL;CH|CL (Lean clay);Silt"),
        (LEAN_CLAY, "differs", "Fat Clay (CH)|CL-ML Silty clay|MH/CH|Silty, clayey sand (SC-SM)"),
        (LEAN_CLAY, "differs unknown_class", "CL/XX|CL-XX|CL-SM|CL (CH)|CL(10)|CL/"),
        (SILTY_CLAYEY_SAND, "agrees", "sm-sc|(SM-SC)|SM-SC (Silty clayey sand)|S"),
        (SILTY_CLAYEY_SAND, "differs", "GM-GC|SM-SP|SM|G"),
        (A_6, "agrees", "A-6 (10)|Ａ－６（１０）|(A-6(10))|A-6(10) Clayey soils|A-4(3)/A-6(10)"),
        (A_6, "differs", "A-6(9)|Clayey soil (A-6(2))|A-4(10)/A-6(3)|A-7|A-2|A-1"),
        (("aashto", "fines=80.0 wl=60.0 wp=25.0"), "agrees", "A-7(30)"),
        (("aashto", "fines=30.0 wl=40.0 wp=15.0"), "agrees", "A-2|A-2(2)"),
        (FAT_CLAY, "agrees", "砂混じり粘土（高液性限界）（ＣＨ－Ｓ）|CH-S砂混り粘土|{C}粘土|{M/C}"),
        (FAT_CLAY, "agrees", "CL-S/CH-S|CL～CH|Fm|Sm|Fm;細粒土|;土質材料"),
        (FAT_CLAY, "agrees name_mismatch", "シルト(CH-S)|Fm;粗粒土"),
        (FAT_CLAY, "differs", "Cm|;砂質土|sm|ML/MH"),
        (FAT_CLAY, "observed", "Sm-R|Pm|Am|火山灰質粘性土（Ⅰ型）VH1"),
        (("jgs0051", "stone=20 gravel=60 sand=30"), "differs", "Sm|Rm"),
        (("jgs0051", "origin=waste"), "agrees", "Am|A|人工材料"),
        (("jgs0051", "origin=peat fines=20"), "differs", "Cm|Am"),
        (("jsf-m111-1989", "gravel=2 sand=70 wl=NP"), "agrees", "シルト質砂(SM)|SC/SM|;砂粒土"),
    ],
)
def test_ways_of_writing_a_class(sample, outcome, written):
    """Each way is a symbol's cell, and after a semicolon the name's."""
    standard, pairs = sample
    auditor = Auditor(Classifier(load(standard)))
    values = dict(pair.split("=") for pair in pairs.split())
    for way in written.split("|"):
        symbol, _, name = way.partition(";")
        cells = values | {"reported_symbol": symbol, "reported_name": name}
        assert (way, judged(auditor, cells)) == (way, outcome)


def test_a_users_own_show_is_read_and_its_number_checked_as_it_is_shown():
    text = """standard s "s" edition "1" measure a  let third decimals 1 = a / 3
        result k show "{k}:{third}"  decide k source "s" when a >= 0 -> "K" "k" """
    auditor = Auditor(Classifier(load_texts({"s.rules": text})))
    verdicts = [judged(auditor, {"a": "10.0", "reported_symbol": s}) for s in ("K:3.3", "K:3.5")]
    assert verdicts == ["agrees", "differs"]


def test_a_wrong_group_index_is_the_reason_given(soilclass):
    finished = soilclass("audit", "--standard", A_6[0], *A_6[1].split(), "reported_symbol=A-6(2)")
    assert "needs group index = 2 (off by 8)" in finished.out


MISNAMED = "id,fines,wl,wp,分類記号,分類名\n1,98,60,25,CH,シルト\n2,98,60,25,MH,粘土\n"


def test_a_name_that_does_not_fit_never_shows_as_agreeing(soilclass, write):
    write("t.csv", MISNAMED)
    lines = [line.split() for line in soilclass("audit", "t.csv", "--lang", "ja").out.splitlines()]
    assert lines[-4:-2] == [["相違", "1"], ["分類名の食い違い", "2"]]
    assert not any("一致" in line for line in lines)
    records = soilclass("audit", "t.csv", "--format", "jsonl").records
    assert [record["verdict"] for record in records] == ["agrees", "differs"]


def test_nor_does_it_in_the_report(soilclass, write):
    folder = write("t.csv", MISNAMED).parent
    soilclass("report", "t.csv", "-o", "r.html", "--lang", "ja")
    page = (folder / "r.html").read_text(encoding="utf-8")
    assert re.search(r">分類名の食い違い</t[hd]>\s*<td[^>]*>2<", page)
    assert ">一致<" not in page


@pytest.mark.parametrize(("limit", "codes"), [("-1", []), ("30.0", ["flow_curve_short"])])
def test_one_abandoned_trial_is_no_fault_in_an_np_sheet(soilclass, write, limit, codes):
    root = "土の液性限界塑性限界試験データシート情報"
    write(
        "t.xml",
        f'<{root} DTD_version="03"><標題情報><位置情報><試料番号>1</試料番号></位置情報></標題情報>'
        "<試験情報><液性限界試験><落下回数>8</落下回数><液性限界試験_w>28</液性限界試験_w></液性限界試験>"
        f"<試験結果><液性限界>{limit}</液性限界><塑性限界>-1</塑性限界></試験結果></試験情報></{root}>",
    )
    [record] = soilclass("audit", "t.xml", "fines=98", "--format", "jsonl").records
    assert [message["code"] for message in record["messages"]] == codes
