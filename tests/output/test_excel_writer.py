"""What the results, the report and the template all rely on."""

import io
import re
from decimal import Decimal
from pathlib import Path

import openpyxl
import pytest
from openpyxl.utils.escape import unescape

from classifier.cells import Unreadable
from classifier.output.excel import results, writer
from classifier.output.excel.writer import PLAIN, Style, Workbook
from classifier.text import Text

WRAPPED = Style(vertical="top", is_fitted=True)


def written(rows, style=PLAIN):
    book, stream = Workbook("en"), io.BytesIO()
    with book.save_to(stream):
        sheet = book.add_sheet("s")
        sheet.set_widths([20] * len(rows[0]))
        for row in rows:
            sheet.append_wrapped([(value, style) for value in row])
    return openpyxl.load_workbook(stream)["s"], book.warnings()


@pytest.mark.parametrize("style", [PLAIN, WRAPPED])
def test_a_cell_keeps_nothing_of_those_above_and_beside_it(style):
    values = ["=1+1", Decimal("1.50"), None, "#N/A", True, Decimal(2), "a\x1b\r\nb", "=A1"]
    sheet, _ = written([[value, value] for value in values], style)
    for column in sheet.columns:
        assert [(cell.value, cell.data_type, cell.number_format) for cell in column] == [
            ("=1+1", "s", "General"),
            (1.5, "n", "0.00"),
            (None, "n", "General"),
            ("#N/A", "s", "General"),
            (True, "b", "General"),
            (2, "n", "General"),
            ("a\\x1b\nb", "s", "General"),
            ("=A1", "s", "General"),
        ]


def test_a_row_is_as_tall_as_its_wrapped_text():
    texts = [
        "short",
        "a\nb",
        "土" * 20,
        "several words that fill three lines of the cell",
        "土" * 999,
    ]
    sheet, _ = written([[text] for text in texts], WRAPPED)
    assert [sheet.row_dimensions[row].height for row in range(1, 6)] == [None, 33, 49, 49, 409]


def test_an_unreadable_cell_is_not_cut_in_silence():
    sheet, (warning,) = written([["a", Unreadable("x" * 40_000, Text("why"))]])
    assert sheet["B1"].value.endswith("[cut: too long for Excel]")
    assert "s!B1" in warning.text


def test_reasons_that_fill_a_sheet_go_on_under_their_headings(soilclass, write, monkeypatch):
    write("in.csv", "id,gravel,sand,fines\nA,0,90,10\nB,0,70,30\n")
    soilclass("classify", "in.csv", "-o", "whole.xlsx")
    monkeypatch.setattr(results, "MAX_ROWS", 4)
    soilclass("classify", "in.csv", "-o", "split.xlsx")
    headings, *rows = openpyxl.load_workbook("whole.xlsx")["reasons"].values
    book = openpyxl.load_workbook("split.xlsx")
    sheets = [list(sheet.values) for sheet in book if sheet.title.startswith("reasons")]
    assert book.sheetnames[1:3] == ["reasons", "reasons (2)"]
    assert {sheet[0] for sheet in sheets} == {headings}
    assert [row for sheet in sheets for row in sheet[1:]] == rows


def test_no_other_module_of_the_output_imports_openpyxl():
    modules = Path(writer.__file__).parents[1].rglob("*.py")
    imports = re.compile(r"(from|import) openpyxl")
    assert [each.name for each in modules if imports.search(each.read_text("utf-8"))] == [
        "writer.py"
    ]


def test_text_that_looks_like_an_escape_survives():
    texts = ["a_x0041_x00e9_b", "_x005F_", "_x41_", "_x0041_" * 4000]
    sheet, _ = written([[text] for text in texts])
    assert [unescape(cell) for (cell,) in sheet.values] == texts


def test_an_id_that_looks_like_an_escape_is_read_back(soilclass, write):
    write("t.csv", "id,fines\nP_x0041_,99\n")
    soilclass("classify", "t.csv", "-o", "r.xlsx")
    done = soilclass("classify", "r.xlsx", "--sheet", "results", "--format", "jsonl")
    assert done.records[0]["id"] == "P_x0041_"


def test_sheets_names_stay_within_31_characters():
    book, stream = Workbook("en"), io.BytesIO()
    with book.save_to(stream):
        for _ in range(100):
            book.add_sheet("n" * 40)
    names = openpyxl.load_workbook(stream, read_only=True).sheetnames
    assert (len(set(names)), max(map(len, names))) == (100, 31)
