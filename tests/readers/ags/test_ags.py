import io
import sys

import pytest
from builders import ags, codes, results
from hypothesis import given
from hypothesis import strategies as st

from classifier import InputError, read_samples
from classifier.readers.ags.groups import read_groups
from classifier.readers.ags.lines import read_lines


def curve(specimen, *points):
    return [[specimen, size, percent] for size, percent in points]


GRAT = [
    ["GRAT_SIZE", "GRAT_PERP"],
    *curve("1", (0.063, 30), (0.15, 40), (0.6, 60), (2, 70), (75, 80), (125, 100)),
]


LLPL = [["LLPL_LL", "LLPL_PL", "LLPL_REM"], ["2", "", "NP", "dried at 50°C\r\nthen sieved"]]


def test_ags4_reads_our_boundaries_from_the_curve_under_75_mm(write):
    [result] = results(write("a.ags", ags(GRAT=GRAT, LLPL=LLPL), "latin-1"))
    assert (result.borehole, result.id, result.depth, result.symbol) == ("BH1", "B3", 1.5, "SM-G")
    assert (result.values["stone"], result.values["gravel"]) == (20, 12.5)
    assert 37.5 < result.values["fines"] < 41


def test_ags4_never_mixes_two_curves(write):
    second = curve("2", (0.063, 1), (0.15, 3), (0.6, 50), (2, 100))
    assert [r.symbol for r in results(write("a.ags", ags(GRAT=GRAT + second)))] == ["SF-G", "SP"]


def test_ags4_sizes_in_micrometres_and_contradictory_limits(write):
    text = ags(GRAT=[GRAT[0], *curve("1", (75, 90), (425, 95), (2000, 100))])
    text = text.replace('"DATA"', '"UNIT","","m","","","","","um","%"\r\n"DATA"', 1)
    assert results(write("a.ags", text))[0].values["fines"] == 90
    twice = [LLPL[0], ["1", "40", "20", ""], ["1", "70", "20", ""]]
    assert codes(results(write("b.ags", ags(LLPL=twice)))[0]) == ["contradiction"]


CLAY = [GRAT[0], *curve("1", (2, 100), (0.425, 99), (0.063, 97))]
LIMITS = ["LLPL_REM", "LLPL_LL", "LLPL_PL"]
AGS3 = """"**HOLE"
"*HOLE_ID","*HOLE_REM"
"BH1","5" casing","too many"

"**CLSS"
"*HOLE_ID","*SAMP_TOP","*SAMP_REF",
"*?CLSS_REM","*CLSS_NMC","*CLSS_LL","*CLSS_PL","*CLSS_PD"
"<UNITS>","ft","",
"","%","%","%","Mg/m3"
"BH1","10","1",",","31","40","",""
"<CONT>","","","more","","","20",""
"BH1","20","2","","","","","2.65"
"BH1","30","3","","55"
"<CONT>","","","","","70","30",""
"""


def with_units(text, top="m", size="mm"):
    return text.replace('"DATA"', f'"UNIT","","{top}","","","","","{size}","%"\r\n"DATA"', 1)


def classify(soilclass, path):
    return soilclass("classify", path, "--format", "jsonl")


def test_python_ags4_is_not_needed(write, monkeypatch):
    monkeypatch.setitem(sys.modules, "python_ags4", None)
    assert results(write("a.ags", ags(GRAT=GRAT)))[0].symbol == "SF-G"


@given(st.lists(st.lists(st.text('ab1 ,"°*<'), min_size=3, max_size=3), min_size=1, max_size=4))
def test_cells_are_those_that_python_ags4_reads(rows):
    library = pytest.importorskip("python_ags4.AGS4")
    headings = ["LOCA_ID", "LLPL_REM", "LLPL_LL"]
    lines = [["GROUP", "LLPL"], ["HEADING", *headings], *(["DATA", *row] for row in rows)]
    text = "".join(
        ",".join('"' + cell.replace('"', '""') + '"' for cell in line) + "\r\n" for line in lines
    )
    theirs = library.AGS4_to_dict(io.StringIO(text))[0]["LLPL"]
    [group] = read_groups(read_lines(text.encode(), None), {"LLPL"})
    for heading in headings:
        ours = [record.text(heading) for record in group.records()]
        assert ours == [cell.strip() for cell in theirs[heading]]


@pytest.mark.parametrize(
    "remark",
    ['6" core', 'a "soft" clay', '6"', "one\r\n\r\ntwo", "\r\nx", "x\r\n", '6" core\nDATA lost'],
)
def test_a_stray_quote_or_line_break_in_a_remark_costs_nothing(soilclass, write, remark):
    text = ags(LLPL=[LIMITS, ["1", remark, 40, 20]], GRAT=CLAY)
    done = classify(soilclass, write("a.ags", text))
    assert [record["symbol"] for record in done.records] == ["CL"]
    assert "left out" not in done.err


@pytest.mark.parametrize(
    "line",
    [
        '"DATA","BH1","1.50","3","B","","1","0.3"',
        '"DATA","BH1","1.50","3","B","","1","0.3","9",""',
        '"DATA","BH1","1.50","3","B","","1","0.3","9',
        '"DATA","BH1","1.50","3","B","","1","0.3","',
        '"DAT","BH1","1.50","3","B","","1","0.3","9"',
        "page 2",
    ],
)
def test_a_faulty_line_costs_that_line_and_is_named(soilclass, write, line):
    lines = ags(GRAT=CLAY, LLPL=[LIMITS, ["1", "", 40, 20]]).splitlines()
    lines.insert(3, line)
    done = classify(soilclass, write("a.ags", "\n".join(lines)))
    assert [record["symbol"] for record in done.records] == ["CL"]
    assert "line 4 (GRAT) was left out" in done.err
    assert done.err.count("left out") == 1


def test_a_damaged_group_line_does_not_hide_its_group(write):
    text = ags(GRAT=CLAY, LLPL=[LIMITS, ["1", "", 40, 20]]).replace('"GROUP","LLPL"', "")
    assert results(write("a.ags", text))[0].symbol == "CL"


def test_a_file_saved_by_a_spreadsheet(write):
    text = ags(GRAT=CLAY, LLPL=[LIMITS, ["1", "", 40, 20]]).replace('"', "")
    assert results(write("a.ags", text.replace("\r", ",,\r")))[0].symbol == "CL"


def test_one_borehole_in_two_encodings_is_one_borehole(write):
    grading = ags(GRAT=CLAY).replace("BH1", "Forêt")
    limits = ags(LLPL=[LIMITS, ["1", "50°C", 40, 20]]).replace("BH1", "Forêt")
    [result] = results(write("a.ags", grading.encode() + limits.encode("latin-1")))
    assert (result.borehole, result.symbol) == ("Forêt", "CL")


def test_ags3_continued_lines_and_a_faulty_row(soilclass, write):
    done = classify(soilclass, write("a.ags", AGS3))
    [record] = done.records
    assert record["depth"] == 3.048
    assert [record["values"][field] for field in ("w", "wl", "wp")] == [31, 40, 20]
    assert "line 13 (CLSS)" in done.err
    assert "line 14 (CLSS)" in done.err


def test_a_file_without_our_groups_says_so(write):
    with pytest.raises(InputError, match="GRAD or CLSS"):
        results(write("a.ags", '"**PROJ"\n"*PROJ_ID"\n"1"\n'))


def test_inch_sieves_go_by_their_designation(write):
    text = ags(GRAT=[GRAT[0], *curve("1", (0.002, 10), (0.75, 60), (3, 80), (6, 100))])
    assert results(write("a.ags", with_units(text, size="in")))[0].values["stone"] == 20


def test_an_unknown_unit_is_never_guessed(write):
    [result] = results(write("a.ags", with_units(ags(GRAT=CLAY), size="phi")))
    assert (result.symbol, codes(result)) == (None, ["bad_value"])
    assert "'phi'" in result.messages[0].text
    [result] = results(write("b.ags", with_units(ags(GRAT=CLAY), top="fathom")))
    assert result.depth is None
    assert any("fathom" in message.text for message in result.messages)


@pytest.mark.parametrize("pipette_first", [False, True])
def test_each_curve_keeps_its_own_unlabelled_rows(write, pipette_first):
    rows = []
    for ref, fines, size, clay in (("1", 60, 0.021, 30), ("2", 20, 0.022, 10)):
        sieves = curve(ref, (2, 100), (0.075, fines))
        pipette = curve("", (size, clay), (0.005, clay))
        rows += pipette + sieves if pipette_first else sieves + pipette
    found = read_samples(write("a.ags", ags(GRAT=[GRAT[0], *rows])))
    points = [(s.values["passing_0.075"], s.values["passing_0.005"]) for s in found]
    assert points == [("60", "30"), ("20", "10")]


@pytest.mark.parametrize("refs", [("1", ""), ("", ""), ("1", "1")])
def test_a_second_whole_curve_is_a_second_result(write, refs):
    rows = curve(refs[0], (2, 100), (0.425, 90), (0.075, 60))
    rows += curve(refs[1], (2, 100), (0.425, 50), (0.075, 20))
    found = results(write("a.ags", ags(GRAT=[GRAT[0], *rows])))
    assert [result.values["fines"] for result in found] == [60, 20]


def test_one_size_with_two_values_is_a_contradiction(write):
    [result] = results(write("a.ags", ags(GRAT=CLAY + curve("1", (2, 99)))))
    assert "contradiction" in codes(result)


@pytest.mark.parametrize(
    ("refs", "symbols"),
    [(("2", "1"), ["CH"]), (("", ""), ["CL", "CH"]), (("2", "3"), ["CL", "CH"])],
)
def test_limits_at_one_depth_are_told_apart_only_by_the_curves_specimen(write, refs, symbols):
    limits = [LIMITS, [refs[0], "", 40, 20], [refs[1], "", 60, 20]]
    assert [r.symbol for r in results(write("a.ags", ags(GRAT=CLAY, LLPL=limits)))] == symbols


@pytest.mark.parametrize(("amount", "is_used"), [("4", False), ("lime", False), ("0.0", True)])
def test_treated_soil_is_left_out_with_a_note(write, amount, is_used):
    limits = [["LLPL_LL", "LLPL_PL", "LLPL_STAB"], ["1", 40, 20, amount]]
    water = [["LNMC_MC", "LNMC_STAB"], ["1", 25, amount]]
    [result] = results(write("a.ags", ags(GRAT=CLAY, LLPL=limits, LNMC=water)))
    assert (result.values.get("wl"), result.values.get("w")) == (
        (40, 25) if is_used else (None, None)
    )
    assert codes(result).count("not_natural") == (0 if is_used else 2)


GRAG = ["GRAG_FINE", "GRAG_SILT", "GRAG_CLAY"]


@pytest.mark.parametrize(
    ("cells", "least"),
    [
        (["96.0", "1", "2"], "96.0"),
        (["", "60.1", "40.0"], "100"),
        ([">90", "", ""], "90"),
        (["", "55", "<1"], "55"),
        (["", "", ""], None),
    ],
)
def test_grag_alone_is_a_sample_with_a_lower_limit_on_its_fines(write, cells, least):
    [sample] = read_samples(write("a.ags", ags(GRAG=[GRAG, ["1", *cells]])))
    assert (sample.values.get("fines"), sample.messages) == (least and f">={least}", ())


def test_grag_that_is_no_percentage_is_told(write):
    [result] = results(write("a.ags", ags(GRAG=[GRAG, ["1", "960", "", ""]])))
    assert (result.status, codes(result)) == ("partial", ["value_ignored"])


def test_grag_goes_with_its_specimens_limits_and_gives_way_to_a_curve(write):
    grag = [GRAG, ["1", 96, "", ""], ["2", 60, "", ""]]
    limits = [["LLPL_LL", "LLPL_PL"], ["2", 30, 20], ["1", 70, 30]]
    found = read_samples(write("a.ags", ags(GRAG=grag, LLPL=limits)))
    assert [(s.values["fines"], s.values["wl"]) for s in found] == [(">=96", "70"), (">=60", "30")]
    [sample] = read_samples(write("b.ags", ags(GRAG=grag, GRAT=GRAT)))
    assert "fines" not in sample.values


def test_layers_says_that_strata_are_not_read_and_what_to_give(soilclass, write):
    write("a.ags", ags(GRAT=GRAT))
    told = soilclass("layers", "a.ags").err
    assert ("no strata from AGS" in told, "BED0001" in told) == (True, False)
    write("t.csv", "borehole,id,layer\nBH1,B3,Till\n")
    [layer] = soilclass("layers", "a.ags", "t.csv", "--merge", "--format", "jsonl").records
    assert (layer["layer"], layer["values"]["gravel"]["mean"]) == ("Till", 12.5)
