"""Lays out, for the client, the steps that gave each sample its class."""

from collections.abc import Iterator

from classifier.explanation.notes import reasons
from classifier.output.charts.plotted import PlottedSample
from classifier.output.report.job import ReportJob
from classifier.output.report.layout import Block, Cell, Paragraph, Section, Table
from classifier.text import Text, clip, printable

TITLE = Text("Reasons for the classes", "分類の根拠")
_WIDTHS = 30, 82, 46, 28
_ROW_HEIGHT = 3.8
_LONGEST_TITLE = 300


def sections(job: ReportJob) -> Iterator[Section]:
    for borehole in job.boreholes:
        samples = borehole.plotted_samples
        blocks = [block for each in samples for block in _explain_sample(job, each)]
        if blocks:
            heading = job.heading(samples, borehole)
            yield Section(job.say(TITLE), heading, blocks, starts_a_sheet=False)


def _explain_sample(job: ReportJob, sample: PlottedSample) -> Iterator[Block]:
    found = reasons(sample.result, job.lang)
    title = found.title if sample.result.about("id") else f"{sample.name}  {found.title}"
    yield Paragraph(clip(title, _LONGEST_TITLE), "heading", sample.anchor)
    rows = []
    for line in (*found.inputs, *found.steps):
        label, because, outcome, place = (printable(job.remove_folders(text)) for text in line)
        rows.append(
            [
                Cell(label, "label", "left"),
                Cell(because, align="left"),
                Cell(outcome, align="left"),
                Cell(place, "small", "left"),
            ]
        )
    # In the table, a note cannot be left alone at the top of the next page.
    rows += [
        [Cell(printable(job.remove_folders(note)), "small", "left", across=len(_WIDTHS))]
        for note in found.notes
    ]
    if rows:
        yield Table(_WIDTHS, rows, is_ruled=False, row_height=_ROW_HEIGHT)
