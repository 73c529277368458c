"""Whatever comes in, the outcome is a result or one of our own errors."""

import contextlib
import io
import re
import zipfile
from pathlib import Path

import pytest
import xlwt
from builders import ags, data_sheet, rules, summary, tags, workbook
from hypothesis import given
from hypothesis import strategies as st

from classifier import SoilclassError
from classifier.audit.auditor import Auditor
from classifier.check.checker import check
from classifier.classification.classifier import Classifier
from classifier.explanation import notes
from classifier.language.loader import load
from classifier.output.records import result_record
from classifier.readers.files import from_stream
from classifier.readers.inputs import Inputs

FROZEN = (Path(__file__).parent / "frozen" / "every-construct.rules").read_text(encoding="utf-8")
TOKENS = re.findall(
    r'"[^"\n]*"|[\w.]+|->|[<>!]=|\n|\S', re.sub(r"#.*|^use .*", "", FROZEN, flags=re.M)
)
JGS, PROPERTIES = Classifier(load("jgs0051")), Classifier(load("properties"))
AUDITOR = Auditor(JGS)

CELLS = st.sampled_from(
    [
        "id",
        "borehole",
        "深さ",
        "gravel",
        "sand",
        "fines",
        "silt",
        "clay",
        "wl",
        "wp",
        "uc",
        "d10",
        "d60",
        "origin",
        "分類記号",
        "size",
        "passing",
        "blows",
        "w",
        "retained",
        "dry_mass",
        "ma",
        "mb",
        "mc",
        "ms",
        "temperature",
        "minutes",
        "reading",
        "effective_depth",
        "rho_s",
        "thread",
        "0.075",
        "2",
        "75",
        "4.75",
        "Cc",
        "%",
        "NP",
        "-",
        "-1",
        "0",
        "1",
        "5",
        "25",
        "50",
        "99.9",
        "100",
        "1e30",
        "1e-30",
        "1,5",
        "pan",
        "peat",
        "CH",
        "{SF}",
        '"',
        "試料番号(深さ)",
    ]
) | st.text(max_size=4)
GRIDS = st.integers(1, 8).flatmap(
    lambda n: st.lists(st.lists(CELLS, min_size=n, max_size=n), max_size=7)
)


def exercise(result):
    assert result_record.record(result, "ja")["status"] in ("classified", "partial", "invalid")
    assert notes.as_text(notes.explain(result, "en"))


def read(name, data):
    inputs = Inputs(JGS.intake.headings)
    samples = list(inputs.samples([from_stream(name, io.BytesIO(data))]))
    assert samples or inputs.failures
    for sample in samples:
        exercise(PROPERTIES.classify_sample(sample))
        exercise(AUDITOR.audit(JGS.classify_sample(sample)).result)


def edits(length, pieces):
    return st.lists(
        st.tuples(st.integers(0, length), st.integers(0, 2), pieces), min_size=1, max_size=3
    )


def spliced(whole, changes):
    for start, length, piece in changes:
        whole = whole[:start] + piece + whole[start + length :]
    return whole


@given(edits(len(TOKENS), st.lists(st.sampled_from(TOKENS) | st.text(max_size=2), max_size=1)))
def test_rule_files(changes):
    with contextlib.suppress(SoilclassError):
        classifier = rules(" ".join(spliced(TOKENS, changes)).strip())
        check(classifier)
        for example in classifier.rules.examples:
            exercise(classifier.classify({each.field.name: each.value for each in example.given}))


@given(GRIDS, st.sampled_from(",\t;"), st.sampled_from(["utf-8", "cp932", "utf-16"]))
def test_delimited_text(grid, separator, encoding):
    read("t.csv", "\n".join(map(separator.join, grid)).encode(encoding, "replace"))


@given(GRIDS, st.lists(st.sampled_from(["A1:B1", "A2:A4", "C2:D3"]), unique=True))
def test_workbooks(grid, merges):
    rows = [[re.sub(r"[^ -\ud7ff]", "", cell) for cell in row] for row in grid]
    read("t.xlsx", workbook(rows, merges=merges))


@given(
    st.sampled_from(
        [
            "blows w",
            "ma mb mc",
            "ms ma mb temperature",
            "size retained dry_mass",
            "size passing",
            "minutes reading temperature effective_depth dry_mass rho_s",
            "2 0.425 0.075 75 100",
        ]
    ),
    st.data(),
)
def test_readings(headings, data):
    numbers = st.sampled_from(
        ["", "0", "-3", "0.01", "2", "2.7", "20", "25", "60", "100", "1e30", "1e-30", "NP"]
    )
    rows = data.draw(
        st.lists(st.tuples(*[numbers] * len(headings.split())), min_size=1, max_size=4)
    )
    read(
        "t.csv",
        "\n".join(
            ",".join(row) for row in [["id", *headings.split()], *(("A", *r) for r in rows)]
        ).encode(),
    )


def zipped(**members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name.replace("_", ".")), content, zipfile.ZIP_DEFLATED)
    return file.getvalue()


def spreadsheet():
    spaces = " ".join(
        f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"'
        for n in ("table", "office", "text")
    )
    cells = (
        "<table:table-cell><text:p>sand</text:p></table:table-cell>",
        '<table:table-cell office:value-type="float" office:value="99" table:number-columns-repeated="1"/>',
    )
    rows = "".join(f"<table:table-row>{cell}</table:table-row>" for cell in cells)
    return f"<table:table {spaces}>{rows}</table:table>".encode()


def old_workbook():
    book, file = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("s")
    sheet.write(0, 0, "sand")
    sheet.write(1, 0, 99)
    book.save(file)
    return file.getvalue()


SEEDS = {
    "t.json": b'[{"id": "A", "sand": 60, "gravel": 5.5, "wl": null, "more": {"a": [1]}}]',
    "t.jsonl": b'{"id": "A", "size": 2, "passing": 90}\n{"id": "A", "size": 0.075, "passing": 9}\n',
    "s.xml": summary(
        tags(試料番号="A", 試料連番="1", 上端深度="1.0", 礫分="5", 砂分="60", 液性限界="-1")
    ),
    "t.xml": data_sheet(
        "土の含水比試験", tags(サンプル=tags(ma="60", mb="50", mc="10"), 平均値w="25.0")
    ),
    "t.ags": ags(GRAT=[["GRAT_SIZE", "GRAT_PERP"], ["1", "2", "90"], ["1", "0.063", "9"]]).encode(),
    "t.zip": zipped(a_csv="id,sand\nA,99\n"),
    "t.xlsx": workbook([["id", "sand"], ["A", 99]]),
    "t.xls": old_workbook(),
    "t.ods": spreadsheet(),
}


@pytest.mark.parametrize("name", SEEDS)
@given(data=st.data())
def test_damaged_files(name, data):
    pieces = st.binary(max_size=3) | st.sampled_from(
        [b"-", b"9" * 40, b"e9", b'"', b"\n", b"<", b"0"]
    )
    damaged = spliced(SEEDS[name], data.draw(edits(len(SEEDS[name]), pieces)))
    read(name, zipped(mimetype="", content_xml=damaged) if name == "t.ods" else damaged)
