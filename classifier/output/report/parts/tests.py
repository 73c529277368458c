"""The samples of a job in; out, each test that has readings, beside the laboratory's own results.

The arithmetic of every row is left to `reduce`: it would take several pages a test.
"""

from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal

from classifier.audit.reductions import SampleTest, reductions_of
from classifier.explanation import naming
from classifier.explanation.messages import format_messages
from classifier.explanation.methods import method_words
from classifier.lab.curve import size_of
from classifier.lab.reduced import ReducedTest
from classifier.output.charts.mechanical import charts_of
from classifier.output.charts.plotted import PlottedSample
from classifier.output.report.any_quantity import any_quantity
from classifier.output.report.folders import folder_remover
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
from classifier.output.views.reduce import worded
from classifier.text import Text, clip, printable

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

_Row = dict[str, Decimal | str | None]


def sections(job: ReportJob) -> Iterator[Section]:
    without_folders = folder_remover(job)
    for borehole in job.boreholes:
        blocks: list[Block] = []
        tested = []
        for each in borehole.plotted_samples:
            tests = reductions_of(each.result.sample) if each.result.sample else []
            if tests:
                tested.append(each)
            for test in tests:
                blocks += _of_test(job, each, test, without_folders)
        if blocks:
            heading = job.heading(tested, borehole)
            yield Section(job.say(TITLE), heading, blocks, starts_a_sheet=False)


def _of_test(
    job: ReportJob, sample: PlottedSample, test: SampleTest, without_folders: Callable[[str], str]
) -> Iterator[Block]:
    words = worded(test, job.lang)
    label = clip(naming.label(sample.result)) if sample.result.about("id") else sample.name
    yield Paragraph(f"{label}  {words.name}", "heading")
    yield from _results(job, test)
    if words.method:
        yield Paragraph(job.say(_METHOD) + job.say(method_words(words.method)), "note")
    for message in format_messages(test.messages, job.lang):
        yield Paragraph(printable(without_folders(message)), "note")
    if test.reduced and words.rows:
        yield from _rows(job, test.reduced, words.headings)
    charts = charts_of(test.mechanical, job.lang) if test.mechanical else []
    if charts:  # they may fall on the next page, above another sample's test
        yield Paragraph(f"{label}  {words.name}{job.say(_CHARTS)}", "heading")
    for start in range(0, len(charts), 2):
        yield Figures(charts[start : start + 2])


def _results(job: ReportJob, test: SampleTest) -> Iterator[Table]:
    """A quantity a column. The points of a grading curve are among the rows."""
    names = [name for name in {**test.results, **test.reported} if not size_of(name)]
    for start in range(0, len(names), _RESULTS_ACROSS):
        kinds = {n: any_quantity(n, job.rules) for n in names[start : start + _RESULTS_ACROSS]}
        headings = (Cell(kind.heading(job.lang), "heading") for kind in kinds.values())
        rows = [[Cell(None, "heading"), *headings]]
        for label, values in ((_COMPUTED, test.results), (_REPORTED, test.reported)):
            if any(name in values for name in kinds):
                cells = (kind.cell(values.get(name), job.lang) for name, kind in kinds.items())
                rows.append([Cell(job.say(label), "label"), *cells])
        width = _COLUMN * (2 if len(names) < 4 else 1)
        yield Table([width] * (1 + len(kinds)), rows, heading_rows=1, row_height=_ROW_HEIGHT)


def _rows(job: ReportJob, reduced: ReducedTest, headings: Sequence[str]) -> Iterator[Block]:
    keys = [
        column.key
        for column in reduced.columns
        if any(row.get(column.key) is not None for row in reduced.rows)
    ]
    shown = _thinned(reduced.rows)
    rows = [[_cell(job, row.get(key)) for key in keys] for row in shown]
    width = min(_COLUMN * (2 if len(keys) <= 4 else 1), PAGE_WIDTH / len(keys))
    top = [Cell(heading, "heading") for heading in headings]
    yield Table([width] * len(keys), [top, *rows], heading_rows=1, row_height=_ROW_HEIGHT)
    if len(shown) < len(reduced.rows):
        note = Text(
            f"{len(shown)} of the {len(reduced.rows)} rows are shown, evenly spaced.",
            f"全 {len(reduced.rows)} 行のうち、{len(shown)} 行を等間隔に抜き出して示しています。",
        )
        yield Paragraph(job.say(note), "note")


def _thinned(rows: Sequence[_Row]) -> Sequence[_Row]:
    """A logger records hundreds. The first and the last stay."""
    if len(rows) <= _MOST_ROWS:
        return rows
    return [rows[round(i * (len(rows) - 1) / (_MOST_ROWS - 1))] for i in range(_MOST_ROWS)]


def _cell(job: ReportJob, value: Decimal | str | None) -> Cell:
    """A row's number is already rounded as the laboratory would."""
    if isinstance(value, Text):  # our own word, whose English is also a key of the records
        return Cell(printable(job.say(value).replace("_", " ")))
    if not isinstance(value, Decimal):
        return Cell(value and printable(value))
    places = max(0, -int(value.as_tuple().exponent))
    return Cell(value, align="right", places=places if places <= _MOST_PLACES else None)
