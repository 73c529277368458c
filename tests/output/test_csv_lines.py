import csv
import io
from decimal import Decimal

from hypothesis import given
from hypothesis import strategies as st

from classifier.classification.classifier import Classifier
from classifier.language.loader import load
from classifier.output.records.csv_lines import write_csv
from classifier.output.records.spool import spool
from classifier.output.records.view import FlatRow
from classifier.output.views.classify import ResultsView
from classifier.sample import Sample
from classifier.text import warning


def written(flats):
    stream = io.StringIO(newline="")
    write_csv(stream, ["symbol", "status"], flats)
    return list(csv.reader(io.StringIO(stream.getvalue(), newline="")))


@given(st.lists(st.text('a1,"\r\n-=@ 砂', max_size=4), min_size=1, max_size=4))
def test_a_users_cell_is_written_as_a_results_cell_is(cells):
    own = {f"c{number}": cell for number, cell in enumerate(cells)}
    _, row = written([FlatRow(own, [*cells, "end"])])
    assert row[: len(cells)] == row[len(cells) : -1]
    assert [cell.removeprefix("'") for cell in row[: len(cells)]] == cells


def test_a_formula_is_disarmed_in_any_column_and_a_dash_is_left():
    _, row = written([FlatRow({"a": "=1", "b": "-", "c": "-A1"}, ["@x", None])])
    assert row == ["'=1", "-", "'-A1", "'@x", ""]


def test_equal_numbers_keep_their_own_digits():
    rows = written(FlatRow({}, [Decimal(text), "ok"]) for text in ("1.0", "1.00"))
    assert rows[1:] == [["1.0", "ok"], ["1.00", "ok"]]


def test_a_column_found_batches_later_is_empty_in_the_rows_before():
    flats = [
        *[FlatRow({}, ["G", "ok"])] * 600,
        *[FlatRow({"id": "P-1"}, ["S", "ok"])] * 600,
        FlatRow({"w": "30", "id": "P-2"}, ["M", "ok"]),
    ]
    rows = written(flats)
    assert [rows[i] for i in (0, 1, 700, -1)] == [
        ["id", "w", "symbol", "status"],
        ["", "", "G", "ok"],
        ["P-1", "", "S", "ok"],
        ["P-2", "30", "M", "ok"],
    ]
    with spool(flats, ["symbol", "status"]) as table:
        assert [[cell or "" for cell in cells] for cells, _ in table.rows] == rows[1:]


def test_rows_of_one_class_keep_their_own_cells_and_messages():
    classifier = Classifier(load("jgs0051"))
    view = ResultsView(classifier.rules, "en")
    cells = {"gravel": "1", "sand": "29", "fines": "70", "wl": "60.5", "wp": "25"}
    doubt = warning("doubt", "Check it.", "確認してください。")
    samples = [
        Sample(cells, messages=messages, columns={"id": name})
        for name, messages in (("P-1", ()), ("P-2", (doubt,)), ("P-3", ()))
    ]
    flats = [view.flat(classifier.classify_sample(sample)) for sample in samples]
    assert [(own["id"], ours[0], ours[-1], is_finding) for own, ours, is_finding, _ in flats] == [
        ("P-1", "CHS", "", False),
        ("P-2", "CHS", "warning: Check it.", True),
        ("P-3", "CHS", "", False),
    ]
