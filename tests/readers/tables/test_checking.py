"""Each guess about a table is held against its numbers. tests/cases/guesses.toml has more of these."""

import csv
import io
import json
import re
import shlex

import pytest
from builders import codes, results, workbook

from classifier import load_standard, read_samples

PROPERTIES = load_standard("properties")


def table(text):
    return text.replace(" / ", "\n")


@pytest.fixture
def read(write):
    def run(text, name="t.csv", **options):
        samples = read_samples(write(name, table(text)), standard=PROPERTIES, **options)
        return [PROPERTIES.classify(sample) for sample in samples]

    return run


@pytest.fixture
def said(soilclass, write):
    return lambda text, *flags: soilclass("properties", write("t.csv", table(text)), *flags).err


@pytest.mark.parametrize(
    ("text", "field", "value"),
    [
        ("id,fines (g/kg) / a,85", "fines", 8.5),
        ("id,Sand (wt%) / a,85", "sand", 85),
        ("項目,単位,A / 細粒分,‰,85 / 液性限界,%,47", "fines", 8.5),
        ("項目,A,単位 / 細粒分,85,g kg-1 / 液性限界,47,%", "fines", 8.5),
        (",%,g/kg / id,sand,fines / a,90,85", "fines", 8.5),
        ("id,x,Texture (g/kg), / ,,Sand,Fines / a,1,900,85", "fines", 8.5),
        ("id,depth,fines,w / 文字,実数,実数,実数 / -,m,g/kg,% / a,1,85,20", "fines", 8.5),
        ("id,qu (bar) / a,1.5", "qu", 150),
        ("項目,単位,A / 砂分,g/kg,900 / 細粒分,〃,85", "fines", 8.5),
        ("id,sand,fines,PI,qu / ,%,重量%,(LL-PL),平均値 / a,20,80,20,36", "fines", 80),
        ("id,Depth,Unit,fines / a,3.5,Fill,80", "depth", 3.5),
        ("id,N,ρt,w,ρs / a,40,1.95,22,2.65", "n_value", 40),
        ("id,fines,w,2,1,0.5 / a,80,40,39,41,40", "passing_2", None),
        ("id,石分,D50 / a,60,120 / b,60,110", "d50", 120),
        ("id,Fc,D50 / a,0.1,0.2 / b,0.3,0.2 / c,0.8,0.3", "fines", 0.1),
        ("粒度,A / 砂,70 / シルト,20", "sand", 70),
        ("id,qu,unit / a,1,kgf/cm2", "qu", 98.0665),
        ("id,w,depth,depth unit / a,20,10,ft", "depth", 3.048),
        ("id,Fc,LL,PL,PI,FL / a,64,40,27,13,0.8", "wp", 27),
        ("id,Fc,LL,w,PL,FL / a,64,40,30,27,0.8", "wp", 27),
        ("id,Fc,Ip,PL / a,64,13,16.5", "wp", 16.5),
        ("id,Fc,塑性限界 / a,64,16.5", "fines", 64),
        ("id,fines,n / a,98,12", "n_value", 12),
        ("id,fines,N / -,%,回 / a,98,12", "n_value", 12),
        ("id,Cu,LL,D10,D30,D60,x,Cc / a,6,30,0.1,0.25,0.6,4,1.04", "uc_prime", 1.04),
        ("id,5,1.2,0.5,0.075 / a,100,92,64,28", "fines", 28),
        ("粒径,A / 5,100 / 2.5,90 / 1.2,80 / 0.5,60 / 0.2,30 / 0.075,10", "fines", 10),
        ("id,4.75,2,0.85,0.425,0.25,0.075,92,42,17 / a,100,92,80,64,50,28,48,27,11", "stone", None),
        ("id,gravel,sand,fines,5,1 / a,40,45,15,12,11", "passing_1", None),
        ("id,fines,LL,PL,PI / a,90,25.0,27.4,-2.4", "ip", "NP"),
    ],
)
def test_what_fits_is_read_without_a_doubt(read, text, field, value):
    result = read(text)[0]
    assert (result.values.get(field), result.status != "invalid") == (value, True)
    assert not {"column_not_used", "column_doubted"} & set(codes(result))


DOUBTS = [
    ("id,w,qu / ,%,zork / a,55,36", "qu", "zork"),
    ("id,qu / ,zork / a,36", "qu", "zork"),
    (",,粒径 (φ) / id,fines,D50 / a,10,2", "d50", "φ"),
    ("id,Fc,Ip,CSR,CRR,PL / a,64,13,0.2,0.3,5", "wp", "liquefaction index"),
    ("id,Fc,LL,FL,PL,PI / a,64,,0.8,4.5,13", "wp", "liquefaction index"),
    ("試料番号,A / 細粒分,64 / Ip,13 / FL値,0.8 / PL,16.5", "wp", "liquefaction index"),
    ("id,Fc,液状化指数 / ,,PL / a,64,16.5", "wp", "liquefaction index"),
    ("id,fines,n / -,%,% / a,98,78", "n_value", "porosity"),
    ("id,fines,rho_d,Gs,n / a,98,1.0,2.65,62.3", "n_value", "porosity"),
    ("id,fines,e,n / a,98,3.55,0.78", "n_value", "porosity"),
    ("id,fines,N / a,98,0.12 / b,90,0.31", "n_value", "another quantity"),
    ("id,fines,N / a,98,4512345", "n_value", "4512345"),
    ("id,fines,D50,Cu,Pb / a,30,0.2,45,12", "uc", "copper"),
    ("id,Sand,Clay,FC,WP / a,40,20,31,14", "wp", "wilting point"),
    ("id,fines,WL / a,40,1.2 / b,40,3.5", "wl", "water level"),
    ("id,Fc,Ip,安全率FL,PL / a,64,13,0.8,16.5", "wp", "liquefaction index"),
    ("id,fines,D50,Cu / ,%,mm,kPa / a,90,0.01,45", "uc", "a strength"),
    ("id,fines,e0,n / a,98,3.55,78", "n_value", "porosity"),
    ("id,w,Gs,n / a,130,2.7,78", "n_value", "porosity"),
    ("id,w,N値 / ,%,div / a,30,7", "n_value", "div"),
    ("id,fines,Dry unit weight / a,40,16.2", "rho_d", "16.2"),
    ("id,fines,D50 / a,5,250", "d50", "250"),
    ("id,gravel,sand,D50 / a,0,40,45 / b,0,20,18", "d50", "larger than the fractions allow"),
    ("id,sand,silt,clay / a,0.6,0.3,0.1", "sand", "by 100"),
]


@pytest.mark.parametrize(("text", "field", "doubt"), DOUBTS)
def test_a_doubted_column_is_left_out_until_the_named_flag_is_given(read, text, field, doubt):
    result = read(text)[0]
    assert field not in result.values
    flag = rf'--column "([^"]*)=({field}\b[^"]*)"'
    [message] = (each.text for each in result.messages if re.search(flag, each.text))
    assert doubt in message
    heading, choice = re.search(flag, message).groups()
    assert field in read(text, columns={heading: choice})[0].values


@pytest.mark.parametrize("heading", ["qu (div)", "D50 (φ)", "w [m3/m3]", "Sand, mg/L"])
def test_an_unknown_unit_in_a_heading_is_never_dropped(read, heading):
    field = heading.split()[0].strip(",").lower()
    for columns in ({}, {heading: field}):
        [result] = read(f'id,LL,"{heading}" / a,40,3', columns=columns)
        assert (field in result.values, codes(result)[0]) == (False, "column_not_used")


@pytest.mark.parametrize(
    "text",
    [
        "id,fines,LL,PL / a,0.92,64,26",
        "id,Sand,Mud,D50 / a,31,69,0.03",
        "id,fines,w / a,40,0.35 / b,40,0.42",
    ],
)
def test_a_column_that_may_be_right_is_used_with_a_warning(read, text):
    result = read(text)[0]
    assert codes(result)[0] == "column_doubted"
    assert {"fines", "sand"} & result.values.keys()


def test_json_and_rules_that_come_later_get_the_same_checks(write):
    path = write("t.jsonl", json.dumps({"fines": 98, "e": 3.55, "n": 78}))
    assert "n_value" not in PROPERTIES.classify(next(read_samples(path))).values


SIEVES = ["#4", "#10", "#20", "#40", "#200"]


@pytest.mark.parametrize("is_turned", [True, False])
@pytest.mark.parametrize(
    "sizes",
    [
        "Aperture 4.76 2 0.84 0.42 0.074",
        "microns 4750 2000 850 425 75",
        "inches 0.187 0.0787 0.0331 0.0165 0.0029",
        "Mesh 4 10 20 40 200",
    ],
)
def test_the_sieves_sizes_are_no_sample(read, sizes, is_turned):
    rows = [["Sieve", *SIEVES], ["A", *["100", "94", "80", "62", "3"]], sizes.split()]
    rows = zip(*rows, strict=True) if is_turned else rows
    [result] = read(" / ".join(map(",".join, rows)))
    assert (result.id, result.values["fines"]) == ("A", 3)


MASSES = "Sieve,Opening (mm),Wt,dry_mass / #4,4.75,0,200 / #10,2,20, / #40,0.42,60, / "
MASSES += "#100,0.15,70, / #200,0.074,44, / Pan,,6,"


def test_a_table_that_is_impossible_either_way_names_the_doubt_and_takes_the_cure(said, read):
    assert "other way round. If its headings are in row 1 (Sieve, Opening (mm), Wt" in said(MASSES)
    [result] = read(MASSES, columns={"Wt": "retained"})
    assert result.values["passing_0.074"] == 3


def test_sieve_numbers_in_a_column_are_no_millimetres(read):
    [result] = read(
        "Sieve,Mass retained (g),dry_mass / 4,0,200 / 10,20, / 40,60, / 100,70, / 200,44,"
    )
    assert result.values["fines"] == 3


@pytest.mark.parametrize(
    "text",
    [
        "test,taps,wet,dry / LL,31,20.1,17.2 / LL,24,21.3,18 / PL,,20.8,17.4",
        "plot,soil,ph,oc / a,Sand,5.5,1.2 / b,Clay,6,2 / c,Silt,6,2",
        "plot,kind,taps,wet / 1,LL,31,20.1",
        "plot,kind,taps,wet / 1,PL,31,20.1 / 1,LL,24,21.3 / 1,LL,17,20.8",
    ],
)
def test_known_words_among_the_data_are_no_headings(said, text):
    assert f"Headings seen: {text.partition(' / ')[0].replace(',', ', ')}." in said(text)


@pytest.mark.parametrize(
    "between",
    [
        " / Table 2: blows,1回目,2回目,3回目",
        " / ,No. of blows,Not soaked,Soaked",
        "表2 応力 / ,全応力,間隙水圧,有効応力",
        ",応力の計算,, / 区分,σ1,σ2,σ3",
    ],
)
def test_rows_under_another_tables_headings_are_named_and_not_read(read, said, between):
    first = "試料番号,礫分,砂分,細粒分 / P-1,0,78,22"
    text = f"{first} / {between} / P-1,50,12,38 / P-2,50,12,38 /  / {first}"
    assert [each.values["sand"] for each in read(text)] == [78, 78]
    assert re.search("row 4: another table starts here.* down to row 6", said(text))


def test_a_samples_words_after_an_empty_row_end_no_table(read):
    text = "id,gravel,sand / P-1,0,78 /  / T-2,spilt,broken /  / ,試料不足,欠測 /  / ,※1,※2 / P-3,50,12"
    assert [each.id for each in read(text)] == ["P-1", "T-2", None, None, "P-3"]


@pytest.mark.parametrize(
    ("text", "boreholes"),
    [
        ("BH,id,fines / B1,1,9 / ,2,9 / B2,3,9 / B2,4,9", ["B1", None, "B2", "B2"]),
        ("BH,id,fines / B1,1,9 / 〃,2,9 / ,3,9", ["B1", "B1", "B1"]),
        ("BH,id,size,passing / B1,1,2,90 / B1,1,0.075,9 / ,2,2,90 / ,2,0.075,9", ["B1", None]),
        ("BH,id,size,passing / B1,1,2,90 / ,1,0.075,9 / ,2,2,90 / ,2,0.075,9", ["B1", "B1"]),
    ],
)
def test_a_borehole_goes_on_only_where_it_is_written_once(read, text, boreholes):
    assert [each.borehole for each in read(text)] == boreholes


def test_a_merged_borehole_is_written_once(write):
    rows = [["地点名", "id", "fines"], ["B1", 1, 9], [None, 2, 9], [None, 3, 9]]
    found = results(write("t.xlsx", workbook(rows, merges=["A2:A3"])))
    assert [each.borehole for each in found] == ["B1"] * 3


@pytest.mark.parametrize(
    ("text", "cell"),
    [
        ("id;fines / a;112,5", "112,5"),
        ("id,depth (ft) / a,-5", "-5"),
        ("id,fines (g/kg) / a,1500", "1500"),
        ("id,depth (ft) / a,about 10", "about 10"),
    ],
)
def test_a_message_quotes_a_cell_as_it_was_written(said, text, cell):
    assert f"is '{cell}':" in said(text)


@pytest.mark.parametrize("limits", ["wl=0.64 wp=0.26", "wl=1.2 ip=0.8", "wl=0.64"])
def test_limits_as_ratios_are_invalid(soilclass, limits):
    [record] = soilclass("classify", "fines=92", *shlex.split(limits), "--format", "jsonl").records
    assert [each["code"] for each in record["messages"]] == ["limits_not_percent"]


def test_a_field_name_in_a_column_supports_the_reported_class(soilclass, write):
    path = write("t.csv", table("id,現場土質名,礫分,砂分,LL,PL,分類記号 / A,ローム,0,9,96,61,VH2"))
    [row] = csv.DictReader(io.StringIO(soilclass("audit", path, "--format", "csv").out))
    assert "The field name is ローム, so the soil may be volcanic" in row["messages"]
    assert "The field name, ローム, supports the reported class" in row["messages"]


def test_an_implausible_result_is_not_kept_from_the_audit_in_silence(soilclass, write):
    table = write("in.csv", "id,fines,wl,wp,最大乾燥密度\nP-1,80,45,20,15.95\n")
    assert "15.95 are not plausible" in soilclass("audit", table).err
