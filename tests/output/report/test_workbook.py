import io
import subprocess
import sys
from decimal import Decimal
from itertools import pairwise

import openpyxl
import pytest

from classifier.output.charts.shapes import Chart
from classifier.output.excel.report import write_report
from classifier.output.report.layout import (
    PAGE_HEIGHT,
    Cell,
    Document,
    Figures,
    Paragraph,
    Part,
    Section,
    Table,
)
from classifier.output.wrapping import BREAK_HERE

HEADING = [("Project", "Bridge"), ("Date", "2026-01-05")]


def book_of(*parts, footer="rules"):
    stream = io.BytesIO()
    assert write_report(stream, Document("Report", parts, footer), "en") == []
    return openpyxl.load_workbook(stream)


def sheet_of(*blocks, heading=()):
    return book_of(Part("a", "A", [Section("Title", heading, blocks)]))["A"]


def cells(sheet):
    return {c.value: c for row in sheet.iter_rows() for c in row if c.value is not None}


def pages(sheet):
    ends = [0, *(each.id for each in sheet.row_breaks.brk), max(sheet.row_dimensions)]
    return [range(start + 1, end + 1) for start, end in pairwise(ends)]


def millimetres(sheet, rows):
    return sum(sheet.row_dimensions[row].height for row in rows) * 25.4 / 72


@pytest.mark.parametrize(
    ("value", "places", "shown_as"),
    [("2.65432", 3, "0.000"), ("0", 1, "0.0"), ("19", None, "0"), ("2.5e-19", None, "0.0E+00")],
)
def test_a_number_is_whole_behind_its_format(value, places, shown_as):
    cell = cells(sheet_of(Table([30], [[Cell(Decimal(value), places=places)]])))[float(value)]
    assert (cell.data_type, cell.number_format) == ("n", shown_as)
    assert cell.border.left.style == "thin"


@pytest.mark.parametrize("text", ["=1+1", "007", "#N/A", "1-2"])
def test_text_stays_text_everywhere(text):
    sheet = sheet_of(Table([30], [[Cell(text)]]), Paragraph(text), heading=[("Project", text)])
    found = [c.data_type for row in sheet.iter_rows() for c in row if c.value == text]
    assert found == ["s"] * 3


def test_a_name_is_broken_between_its_parts_only_if_it_must_be():
    name = BREAK_HERE.join(["砂まじり", "シルト", "（高液性限界）"])
    found = cells(sheet_of(Table([80, 19], [[Cell(name)] * 2])))
    assert "砂まじりシルト（高液性限界）" in found
    assert not any(BREAK_HERE in text for text in found)
    narrow = list(found.values())[-1]
    assert narrow.value == "砂まじりシルト\n（高液性限界）"
    assert narrow.font.size == 6.5


def test_like_tables_have_plain_columns_even_under_a_heading():
    table = Table([15, 51, *[20] * 6], [[Cell(f"c{n}") for n in range(8)]])
    sheet = sheet_of(table, table, heading=HEADING)
    found = cells(sheet)
    assert [found[f"c{n}"].column for n in range(8)] == list(range(1, 9))
    assert all(each.min_row < found["c0"].row - 2 for each in sheet.merged_cells.ranges)
    assert (found["Project"].column, found["Bridge"].column) == (1, 2)


def test_unlike_tables_and_spans_are_merged_over_shared_columns():
    spanning = Table([62] * 3, [[Cell("tall", down=2), Cell("wide", across=2)], [Cell("x")] * 2])
    sheet = sheet_of(spanning, Table([93, 93], [[Cell("left"), Cell("right")]]), heading=HEADING)
    found = cells(sheet)
    merged = {each.start_cell.value: each for each in sheet.merged_cells.ranges}
    assert merged["tall"].size["rows"] == 2
    assert merged["wide"].min_col == merged["tall"].max_col + 1 < found["right"].column
    assert merged["wide"].max_col == merged["right"].max_col


def test_a_long_table_repeats_its_heading_on_each_page():
    rows = [[Cell("heading")], *([Cell(Decimal(n))] for n in range(150))]
    sheet = sheet_of(Table([50], rows, heading_rows=1))
    assert len(pages(sheet)) == 3
    assert [sheet.cell(page[0], 1).value for page in pages(sheet)[1:]] == ["heading"] * 2
    assert max(millimetres(sheet, page) for page in pages(sheet)) < PAGE_HEIGHT + 1
    assert set(range(150)) <= cells(sheet).keys()


def test_no_page_break_cuts_a_figure():
    sheet = sheet_of(*[Figures([Chart("a", 20, 100), Chart("b", 20, 60)])] * 6)
    assert len(sheet._images) == 12
    for image in sheet._images:
        top, bottom = image.anchor._from.row + 1, image.anchor.to.row + 1
        assert any(top in page and bottom in page for page in pages(sheet))


def test_a_few_rows_too_many_are_squeezed_onto_the_page():
    sheet = sheet_of(Table([50], [[Cell("x")]] * 58), Paragraph("note"))
    (page,) = pages(sheet)
    assert millimetres(sheet, page) < PAGE_HEIGHT + 1


def test_a_last_page_of_a_few_rows_takes_more_from_the_one_before():
    sheet = sheet_of(Table([50], [[Cell("x")]] * 57, row_height=4), Paragraph("x\n" * 11))
    first, last = (millimetres(sheet, page) for page in pages(sheet))
    assert first > last > PAGE_HEIGHT / 4


def test_long_text_gets_rows_within_the_limit_of_excel():
    sheet = sheet_of(Table([30], [[Cell("土" * 500)]]))
    heights = [row.height for row in sheet.row_dimensions.values()]
    assert max(heights) <= 409
    assert sum(heights) > 50 * 8


def test_a_part_goes_on_to_another_sheet_before_its_page_breaks_run_out():
    book = book_of(Part("a", "a/b: [c]", [Section("Title", [], [])] * 1030))
    assert book.sheetnames == ["a b   c", "a b   c (2)"]
    assert [len(pages(sheet)) for sheet in book] == [1000, 30]


def test_every_sheet_is_a4_one_page_wide_with_the_footer():
    for sheet in book_of(*[Part("a", "A", [Section("T", [], [])])] * 2, footer="2026 R&D"):
        setup = sheet.page_setup
        assert (setup.paperSize, setup.fitToWidth, setup.fitToHeight) == (9, 1, 0)
        assert sheet.sheet_properties.pageSetUpPr.fitToPage
        assert sheet.oddFooter.left.text.strip() == "2026 R＆D"


def test_a_report_of_no_parts_is_still_a_workbook():
    assert book_of().active["A1"].value == "Report"


def test_pictures_are_embedded_without_pillow():
    program = """
import io, sys, zipfile
sys.modules["PIL"] = None
from classifier.output.charts.shapes import Chart
from classifier.output.excel.report import write_report
from classifier.output.report import layout as l
part = l.Part("a", "A", [l.Section("T", [], [l.Figures([Chart("c", 9, 9)])])])
write_report(stream := io.BytesIO(), l.Document("R", [part], ""), "en", lambda _: b"mine")
print(zipfile.ZipFile(stream).read("xl/media/image1.png").decode())
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert done.stdout.strip() == "mine", done.stderr
