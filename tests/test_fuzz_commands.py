"""Spoilt logs, sheets, AGS files and workbooks, through the commands that read them.

No command may have a fault, and a spoilt log or mechanical sheet may not cost a sample its class.
"""

import contextlib
import copy
import io
import json
import re
import tempfile
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import pytest
import xlwt
from builders import ags, boring_log, data_sheet, drive, summary, tags, water, workbook
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from classifier.cli.main import main
from classifier.lab.methods import LAB_TESTS

# A command costs more than a file does, so each example is a batch of files.
FEW = settings(max_examples=settings.default.max_examples // 100, phases=[Phase.generate])
BATCH = range(1, 7)
RANDOM = st.randoms(use_true_random=True)
ODD = [
    *("", " ", "0", "-1", "-5", "1", "2", "0.001", "99", "9999", "1e9", "1e29", "1e-29", "-1e29"),
    *("1e999", "9" * 40, "NaN", "inf", "NP", "<5", "1,5", "５０", "²", "2～3", "自沈", "x" * 300),
]


def fields(text):
    """Elements from `tag=text` pairs."""
    return "".join(f"<{tag}>{value}</{tag}>" for tag, value in re.findall(r"(\S+)=(\S+)", text))


def each(tag, bodies):
    return "".join(f"<{tag}>{body}</{tag}>" for body in bodies)


def compression(force, length, scale):
    steps = (0, 0), (0.1, 50), (0.2, 80), (0.4, 100), (0.8, 104), (1.5, 95)
    rows = (f"{length}={x} {force}={y * scale} ue={y / 5} ΔV={x}" for x, y in steps)
    return each("軸圧縮過程", map(fields, rows))


def stage(number):
    shares = {0: 0, 0.1: 0.15, 0.5: 0.33, 1: 0.47, 2: 0.66, 5: 0.87, 20: 0.96, 1440: 1}
    start = number * number / 10
    pairs = (
        fields(f"経過時間={minutes} 変位計の読み={start + share * (2 * number + 1) / 10:.3f}")
        for minutes, share in shares.items()
    )
    return each("圧密量測定", pairs) + fields(
        f"圧密圧力={20 * 2**number} t90=5 圧密度0読み={start} 圧密度90読み={start + 0.08:.2f} "
        "最終読み=1 圧密量=0.1 間隙比=1.1 体積圧縮係数=4E-4 圧密係数=200 透水係数k=1E-9"
    )


def triaxial_specimen(number):
    return tags(
        供試体No=number,
        試験条件=fields(f"セル圧={200 + 50 * number} 背圧=200 圧密応力={50 * number}"),
        初期状態=fields("初期状態_平均高さ=10 初期状態_平均直径=5 初期状態_体積=196.3"),
        設置飽和過程=fields("設置飽和過程_軸変位量=0.01 設置飽和過程_体積変化量=1"),
        圧密後=fields("圧密後_軸変位量=0.1 圧密後_体積変化量=4"),
        試験結果=fields("圧縮強さ_σa_σr_max=100 軸ひずみεaf=4"),
    ) + compression("軸圧縮力", "軸変位量", 1 + number)


SHEETS = {
    "土の湿潤密度試験": each(
        "供試体",
        [
            fields("供試体の質量=131 平均直径=3.5 平均高さ=8 平均含水比=48")
            + tags(試験結果=tags(湿潤密度=1.7))
        ]
        * 2,
    )
    + tags(平均値=fields("平均値ρt=1.70")),
    "突固めによる土の締固め試験": tags(
        モールド=fields("モールド質量=4120 モールド容量=1000"),
        試料情報=fields("土粒子の密度=2.7"),
        試験結果=fields("最大乾燥密度=1.46 最適含水比=25"),
    )
    + each(
        "測定",
        (
            fields(f"試料_モールド質量={mass} 平均含水比={w} 湿潤密度=1.8 乾燥密度=1.4")
            + tags(含水比=tags(ma=110 + w, mb=110, mc=10))
            for mass, w in ((5735, 18), (5931, 24), (5974, 27), (5929, 33))
        ),
    ),
    "土の段階載荷による圧密試験": tags(
        試料情報=fields("土粒子の密度=2.68"),
        供試体=tags(
            試験前=fields("直径=6 高さ=2"), 炉乾燥後=fields("炉乾燥質量=60 実質高さ=0.792")
        ),
        試験結果=fields("圧縮指数=0.4 圧密降伏応力=80"),
    )
    + each("載荷", map(stage, range(5))),
    "土の一軸圧縮試験": each(
        "供試体",
        (
            tags(初期状態=fields("平均直径=5 平均高さ=10"))
            + tags(試験結果=fields("一軸圧縮強さ=49 破壊ひずみ=4 変形係数=2.5"))
            + compression("圧縮力", "圧縮量", scale)
            for scale in (1, 2)
        ),
    ),
    "土の三軸圧縮試験UU_CU_CUb_CD": each("供試体", map(triaxial_specimen, (1, 2, 3)))
    + tags(
        強度定数=tags(
            全応力=fields("正規圧密_c=15 正規圧密_φ=20 過圧密_c=20 過圧密_φ=10"),
            有効応力=fields("正規圧密_c_dash=5 正規圧密_φ_dash=30"),
        )
    ),
    "土の透水試験": tags(
        供試体寸法=fields("供試体寸法_断面積=50 供試体寸法_長さ=10 スタンドパイプ_断面積=0.5"),
        代表値k15="1E-4",
    )
    + each(
        "測定",
        (
            fields("t2-t1=100 測定時の水温=15 k15=1E-4") + heads
            for heads in (tags(定水位=fields("h=20 Q=100")), tags(変水位=fields("h1=150 h2=100")))
        ),
    ),
}
LOG = boring_log(
    "B-1",
    [("1.0", "盛土"), ("3.5", "シルト質砂"), ("6.0", "粘土"), ("9.0", "砂礫")],
    "".join([drive("1.15", 3, 30), drive("2.15", 8, 30), drive("7.15", 50, 12), water("1.5", "10")])
    + fields(
        "孔口標高=5.2 緯度_度=36 緯度_分=3 緯度_秒=5 経度_度=136 経度_分=1 経度_秒=2 測地系=0"
    ),
)
GRADING = "礫分=0 砂分=70 シルト分=20 粘土分=10"


def summary_of(numbers):
    return summary(
        *(fields(f"試料番号=P-{n} 試料連番={n:03} 上端深度=2.15 {GRADING}") for n in numbers)
    )


def run_commands(files):
    """Returns the records of `classify`."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for path, content in files.items():
            (folder / "in" / path).parent.mkdir(parents=True, exist_ok=True)
            (folder / "in" / path).write_bytes(content)
        for command in ("classify", "reduce", "audit", "layers", "report"):
            output = folder / f"{command}.{'html' if command == 'report' else 'jsonl'}"
            with contextlib.redirect_stderr(io.StringIO()) as said:
                main([command, str(folder / "in"), "-o", str(output), "--lang", "en"])
            assert "has a fault" not in said.getvalue()
            assert "Traceback" not in said.getvalue()
        records = folder / "classify.jsonl"
        lines = records.read_bytes().splitlines() if records.exists() else []
        return [json.loads(line) for line in lines]


def spoilt_elements(root, chance):
    """Elements are emptied, dropped or doubled, or given odd numbers: one, or all of its name."""
    for _ in range(chance.randint(1, 4)):
        pairs = [(parent, child) for parent in root.iter() for child in parent]
        if not pairs:
            return
        tag = chance.choice(sorted({child.tag for _, child in pairs}))
        named = [pair for pair in pairs if pair[1].tag == tag]
        odd, way = chance.choice(ODD), chance.random()
        for parent, child in named if chance.random() < 0.4 else [chance.choice(named)]:
            if way < 0.15:
                parent.remove(child)
            elif way < 0.3:
                parent.append(copy.deepcopy(child))
            elif child.attrib and way < 0.8:
                child.set(chance.choice(sorted(child.attrib)), odd)
            else:
                child[:], child.text = [], odd


def spoilt_xml(content, chance, within):
    root = ElementTree.fromstring(content.decode("cp932"))
    spoilt_elements(root.find(within), chance)
    return ElementTree.tostring(root, "utf-8")


def assert_classes_are_kept(files):
    classes = [(record["status"], record["symbol"]) for record in run_commands(files)]
    assert classes == [("classified", "SF")] * len(BATCH)


def sheet(title, code="B0523", number=1):
    content = data_sheet(title, SHEETS[title], f"{number:03}", f"P-{number}").decode("cp932")
    return content.replace("<標題情報>", f"<標題情報>{tags(試験コード=code)}").encode("cp932")


@pytest.mark.parametrize("title", SHEETS)
def test_the_sheets_are_sound_until_they_are_spoilt(soilclass, write, title):
    path = write("TEST/BRG0001/TS001001.XML", sheet(title))
    (record,) = soilclass("reduce", path, "--format", "jsonl").records
    assert record["results"]


@FEW
@given(RANDOM)
def test_logs(chance):
    files = {}
    for n in BATCH:
        files[f"{n}/TEST/STB0001.XML"] = summary_of([n])
        files[f"{n}/DATA/BED0001.XML"] = spoilt_xml(LOG, chance, ".")
    assert_classes_are_kept(files)


@FEW
@given(RANDOM)
def test_mechanical_sheets(chance):
    files = {"TEST/STB0001.XML": summary_of(BATCH), "DATA/BED0001.XML": LOG}
    for n in BATCH:
        for serial, title in enumerate(SHEETS, 1):
            whole = sheet(title, chance.choice(["B0521", "B0522", "B0523", "B0524", ""]), n)
            files[f"TEST/BRG0001/TS{n:03}{serial:03}.XML"] = spoilt_xml(whole, chance, "試験情報")
    assert_classes_are_kept(files)


def spoilt_table(number, chance):
    """A template's example of readings, with the sample's grading on its first row."""
    sheets = [t.template for t in LAB_TESTS.values() if t.template and not t.decides_class]
    _, headings, lines = chance.choice(sheets)
    rows = [["" if cell == "_" else cell for cell in line.split()[1:]] for line in lines]
    # These are the sample's own values too, and a bad one rightly makes it invalid.
    columns = [i for i, name in enumerate(headings.split()[1:]) if name not in ("w", "rho_s")]
    for _ in range(chance.randint(1, 3)):
        chance.choice(rows)[chance.choice(columns)] = f'"{chance.choice(ODD)}"'
    gradings = ["0,70,30", *[",,"] * len(rows)]
    body = (f"P-{number},{','.join(row)},{own}" for row, own in zip(rows, gradings, strict=False))
    return "\n".join([",".join([*headings.split(), "gravel,sand,fines"]), *body]).encode()


@FEW
@given(RANDOM)
def test_long_tables(chance):
    assert_classes_are_kept({f"{n}.csv": spoilt_table(n, chance) for n in BATCH})


AGS4 = ags(
    GRAT=[["GRAT_SIZE", "GRAT_PERP"], ["1", "0.063", "30"], ["1", "2", "70"], ["1", "75", "100"]],
    LLPL=[["LLPL_LL", "LLPL_PL", "LLPL_PI", "LLPL_425"], ["1", "45", "22", "23", "60"]],
    LNMC=[["LNMC_MC"], ["1", "31"]],
    LPDN=[["LPDN_PDEN"], ["1", "2.65"]],
).replace('"DATA"', '"UNIT","","m","","","","","mm","%"\r\n"DATA"', 1)
AGS3 = """"**GRAD"
"*HOLE_ID","*SAMP_TOP","*SAMP_REF","*SPEC_DPTH","*GRAD_SIZE","*GRAD_PERP"
"<UNITS>","m","","m","mm","%"
"BH1","10","1","10.1","0.063","60"
"BH1","10","1","10.1","2","100"

"**CLSS"
"*HOLE_ID","*SAMP_TOP","*SAMP_REF",
"*CLSS_NMC","*CLSS_LL","*CLSS_PL","*CLSS_PD"
"<UNITS>","m","","%","%","%","Mg/m3"
"BH1","10","1","31","40","","2.65"
"<CONT>","","","","","20",""
"""


def spoilt_lines(text, chance):
    lines = [line.split(",") for line in text.splitlines()]
    words = [cell for line in lines for cell in line]
    for _ in range(chance.randint(1, 4)):
        line, way = chance.choice(lines), chance.random()
        if way < 0.15:
            lines.remove(line)
        elif way < 0.3:
            lines.insert(chance.randrange(len(lines)), list(line))
        else:
            odd = f'"{chance.choice(ODD)}"'
            at = chance.randrange(len(line) + 1)
            line[at : at + 1] = chance.choice([[], ['"'], [chance.choice(words)], [odd], [odd]])
    return "\r\n".join(map(",".join, lines)).encode()


@FEW
@given(RANDOM)
def test_ags(chance):
    run_commands({f"{n}.ags": spoilt_lines(AGS3 if n % 2 else AGS4, chance) for n in BATCH})


ROWS = [["id", "depth", "gravel", "sand", "fines"], ["A", 1.5, 0, 70, 30], ["B", 2, 5, 90, 0.05]]


def xlsx_parts():
    book = workbook(ROWS, merges=["F1:G2"], formats={"E3": "0.0%", "B2": '"GL-"0.00;[<1]0.0'})
    with zipfile.ZipFile(io.BytesIO(book)) as archive:
        names = [name for name in archive.namelist() if not re.search("theme|docProps", name)]
        return {name: archive.read(name) for name in names}


def ods_parts():
    def cell(value):
        kind = "string" if isinstance(value, str) else "percentage" if value == 0.05 else "float"
        return (
            f'<table:table-cell office:value-type="{kind}" office:value="{value}" '
            'table:number-columns-repeated="1" table:number-rows-spanned="1" '
            f'table:number-columns-spanned="1"><text:p>{value}<text:s text:c="1"/></text:p>'
            "</table:table-cell>"
        )

    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    rows = "".join(
        f'<table:table-row table:number-rows-repeated="1">{"".join(map(cell, row))}</table:table-row>'
        for row in ROWS
    )
    table = f'<table:table table:name="a">{rows}</table:table>'
    return {"content.xml": f"<office:a {spaces}>{table}</office:a>".encode(), "mimetype": b""}


def spoilt_package(parts, chance):
    chosen = chance.choice([each for each in parts if parts[each]])
    root = ElementTree.fromstring(parts[chosen])
    spoilt_elements(root, chance)
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for part, content in (parts | {chosen: ElementTree.tostring(root)}).items():
            if part != chosen or chance.random() < 0.95:
                archive.writestr(part, content)
    return file.getvalue()


def spoilt_xls(chance):
    book, file = xlwt.Workbook(), io.BytesIO()
    cells = book.add_sheet("a")
    for row, values in enumerate(ROWS):
        for column, value in enumerate(values):
            cells.write(
                row, column, value, xlwt.easyxf(num_format_str='0.0"m"' if column == 1 else "0")
            )
    cells.merge(0, 1, 5, 6)
    book.save(file)
    content = bytearray(file.getvalue())
    used = [at for at, byte in enumerate(content) if byte not in (0, 255)]  # the rest is padding
    for at in chance.sample(used, chance.randint(1, 4)):
        content[at + chance.randint(0, 1)] = chance.choice([0, 1, 127, 255, chance.randrange(256)])
    return bytes(content)


@pytest.mark.parametrize("suffix", ["xlsx", "ods", "xls"])
@FEW
@given(chance=RANDOM)
def test_workbooks(suffix, chance):
    parts = {"xlsx": xlsx_parts(), "ods": ods_parts()}.get(suffix)
    books = (spoilt_package(parts, chance) if parts else spoilt_xls(chance) for _ in BATCH)
    run_commands({f"{n}.{suffix}": book for n, book in enumerate(books)})
