"""Lays out each test that has readings, beside the laboratory's own results.

The arithmetic of every row is left to `reduce`: it would take several pages a test.
"""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from classifier.explanation import naming
from classifier.explanation.messages import format_messages
from classifier.lab.curve import size_of
from classifier.lab.lab_test import Reduction, Row
from classifier.lab.sample_tests import SampleTest
from classifier.output.charts.mechanical import charts_of
from classifier.output.charts.plotted import PlottedSample
from classifier.output.report.job import ReportJob
from classifier.output.report.layout import (
    PAGE_WIDTH,
    Block,
    Cell,
    Figures,
    Paragraph,
    Section,
    Table,
)
from classifier.output.report.quantities import quantity
from classifier.output.views.reduce import row_columns
from classifier.text import Text, clip, join_list, printable

TITLE = Text("Tests worked from their readings", "各試験の測定値と計算結果")
_COMPUTED = Text("computed", "計算値")
_REPORTED = Text("reported", "報告値")
_CHARTS = Text(": charts", "の図")
_METHOD = Text("Method: ", "方法: ")
_COLUMN = PAGE_WIDTH / 8
"""Tables share their columns' edges, which keeps a worksheet simple."""
_RESULTS_ACROSS = 7
_ROW_HEIGHT = 3.9
_MOST_ROWS = 40
_MOST_PLACES = 6


def sections(job: ReportJob) -> Iterator[Section]:
    for borehole in job.boreholes:
        blocks: list[Block] = []
        tested = []
        for each in borehole.plotted_samples:
            lab = each.result.context.tests
            tests = lab.whole_reductions() if lab else []
            if tests:
                tested.append(each)
            for test in tests:
                blocks += _of_test(job, each, test)
        if blocks:
            heading = job.heading(tested, borehole)
            yield Section(job.say(TITLE), heading, blocks, starts_a_sheet=False)


def _of_test(job: ReportJob, sample: PlottedSample, test: SampleTest) -> Iterator[Block]:
    reduction, name = test.reduction, job.say(test.title)
    label = clip(naming.label(sample.result)) if sample.result.about("id") else sample.name
    yield Paragraph(f"{label}  {name}", "heading")
    yield from _results(job, test)
    if methods := join_list(each.words for each in reduction.methods):
        yield Paragraph(job.say(_METHOD) + job.say(methods), "note")
    for message in format_messages(reduction.messages, job.lang):
        yield Paragraph(printable(job.remove_folders(message)), "note")
    if reduction.rows:
        yield from _rows(job, reduction)
    charts = charts_of(reduction, job.lang)
    if charts:  # they may fall on the next page, above another sample's test
        yield Paragraph(f"{label}  {name}{job.say(_CHARTS)}", "heading")
    for start in range(0, len(charts), 2):
        yield Figures(charts[start : start + 2])


def _results(job: ReportJob, test: SampleTest) -> Iterator[Table]:
    """Yield the results, one quantity a column. A grading curve's points are left to the rows."""
    names = [name for name in {**test.reduction.results, **test.reported} if not size_of(name)]
    for start in range(0, len(names), _RESULTS_ACROSS):
        kinds = {n: quantity(n, job.rules) for n in names[start : start + _RESULTS_ACROSS]}
        headings = (Cell(kind.heading(job.lang), "heading") for kind in kinds.values())
        rows = [[Cell(None, "heading"), *headings]]
        for label, values in ((_COMPUTED, test.reduction.results), (_REPORTED, test.reported)):
            if any(name in values for name in kinds):
                cells = (kind.cell(values.get(name), job.lang) for name, kind in kinds.items())
                rows.append([Cell(job.say(label), "label"), *cells])
        width = _COLUMN * (2 if len(names) < 4 else 1)
        yield Table([width] * (1 + len(kinds)), rows, heading_rows=1, row_height=_ROW_HEIGHT)


def _rows(job: ReportJob, reduction: Reduction) -> Iterator[Block]:
    keys = row_columns(reduction, job.lang)
    shown = _thin_out(reduction.rows)
    rows = [[_cell(job, row.get(key)) for key in keys] for row in shown]
    width = min(_COLUMN * (2 if len(keys) <= 4 else 1), PAGE_WIDTH / len(keys))
    top = [Cell(heading, "heading") for heading in keys.values()]
    yield Table([width] * len(keys), [top, *rows], heading_rows=1, row_height=_ROW_HEIGHT)
    if len(shown) < len(reduction.rows):
        note = Text(
            f"{len(shown)} of the {len(reduction.rows)} rows are shown, evenly spaced.",
            f"全 {len(reduction.rows)} 行のうち、{len(shown)} 行を等間隔に抜き出して示しています。",
        )
        yield Paragraph(job.say(note), "note")


def _thin_out(rows: Sequence[Row]) -> Sequence[Row]:
    """Return evenly spaced rows with the first and the last, since a logger records hundreds."""
    if len(rows) <= _MOST_ROWS:
        return rows
    return [rows[round(i * (len(rows) - 1) / (_MOST_ROWS - 1))] for i in range(_MOST_ROWS)]


def _cell(job: ReportJob, value: Decimal | str | None) -> Cell:
    """Return a row's cell. Its number is already rounded as the laboratory would round it."""
    if isinstance(value, Text):  # our own word, whose English is also a key of the records
        return Cell(printable(job.say(value).replace("_", " ")))
    if not isinstance(value, Decimal):
        return Cell(value and printable(value))
    places = max(0, -int(value.as_tuple().exponent))
    return Cell(value, align="right", places=places if places <= _MOST_PLACES else None)
