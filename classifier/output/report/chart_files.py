"""Renders a job's charts as PNG and SVG files, for pasting into other documents."""

import re
from collections.abc import Iterator

from classifier.output.charts.borehole import borehole_figure
from classifier.output.charts.grading import grading_curves
from classifier.output.charts.images import render_files
from classifier.output.charts.shapes import LEGEND, Chart
from classifier.output.report.job import Borehole, ReportJob
from classifier.output.report.layout import PAGE_WIDTH
from classifier.output.report.parts.sheets import draw_overview
from classifier.output.report.report import ProgressBar, check_picture_count

_OVERVIEW_NAMES = "triangle", "plasticity", "plasticity-usual-range"
_OVERVIEW_WIDTH = 148


def render_chart_files(job: ReportJob, progress: ProgressBar) -> Iterator[tuple[str, bytes]]:
    charts = list(_draw_charts(job))
    check_picture_count(len(charts))
    for stem, chart in progress(charts):
        for suffix, content in render_files(chart).items():
            yield f"{stem}.{suffix}", content


def _draw_charts(job: ReportJob) -> Iterator[tuple[str, Chart]]:
    if job.samples:
        yield from zip(_OVERVIEW_NAMES, draw_overview(job, _OVERVIEW_WIDTH), strict=False)
    for number, borehole in enumerate(job.boreholes, 1):
        stem = f"{number:03}-" + re.sub(r"[^\w-]+", "_", borehole.name)[:40].strip("_")
        figure = borehole_figure(job.rules, borehole.log, borehole.plotted_samples, job.lang)
        for kind, charts in (("grading", _draw_gradings(job, borehole)), ("depth", figure)):
            for page, chart in enumerate(charts, 1):
                yield f"{stem}-{kind}-{page}", chart


def _draw_gradings(job: ReportJob, borehole: Borehole) -> Iterator[Chart]:
    """Draw the grading curves, as many to a chart as there are markers."""
    samples = borehole.plotted_samples
    for start in range(0, len(samples), len(LEGEND)):
        marked = [(each, style) for style, each in enumerate(samples[start : start + len(LEGEND)])]
        if chart := grading_curves(job.rules, marked, job.lang, PAGE_WIDTH):
            yield chart
