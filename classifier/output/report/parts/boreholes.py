"""Lays out each borehole's figure: its log and its test results against depth."""

from collections.abc import Iterator

from classifier.output.charts.borehole import borehole_figure
from classifier.output.report.job import ReportJob
from classifier.output.report.layout import Figures, Section
from classifier.text import Text

TITLE = Text("Boreholes", "柱状図・深度分布図")


def sections(job: ReportJob) -> Iterator[Section]:
    # A place with no log often has one shallow sample, so those come last and share their pages.
    for borehole in sorted(job.boreholes, key=lambda each: each.log is None):
        charts = borehole_figure(job.rules, borehole.log, borehole.plotted_samples, job.lang)
        heading = job.heading(borehole.plotted_samples, borehole)
        for number, chart in enumerate(charts, 1):
            title = f"{chart.title} ({number}/{len(charts)})" if charts[1:] else chart.title
            figure = Figures([chart], has_titles=False)
            yield Section(title, heading, [figure], starts_a_sheet=False)
