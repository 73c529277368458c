"""Lays out the classification data sheets, one for every six samples of a borehole.

Each has the values that the classes rest on, the charts that the rules plot, and the grading
curves. The charts of all the samples follow the last sheet.
"""

from collections.abc import Iterator

from classifier.output.charts import planes
from classifier.output.charts.grading import grading_curves
from classifier.output.charts.plotted import add_legend, has_marker
from classifier.output.charts.shapes import LEGEND, Chart
from classifier.output.report.heights import (
    figures_height,
    note_height,
    room_under_heading,
    stretch_rows,
    table_height,
)
from classifier.output.report.job import ReportJob
from classifier.output.report.layout import PAGE_HEIGHT, PAGE_WIDTH, Cell, Figures, Section, Table
from classifier.output.report.sample_table import (
    SAMPLE_WIDTH,
    SAMPLES_A_PAGE,
    SamplePage,
    is_of_grading,
    sample_pages,
)
from classifier.text import Text

TITLE = Text("Classification data sheets", "分類データシート")
_OVERVIEW = Text("Classification of all samples", "全試料の分類図")
_USUAL_RANGE = Text("Plasticity chart, usual range", "塑性図（通常の範囲）")

_GRADING = ("stone", "gravel", "sand", "fines", "silt", "clay", "d_max", "uc")
_CONSISTENCY = ("wl", "wp", "ip")
_ON_THE_FORM = (*_GRADING, *_CONSISTENCY)
_WIDTHS = (57, 12, *[SAMPLE_WIDTH] * SAMPLES_A_PAGE)
_LOWEST_ROW = 4.3
_PLANE_WIDTH, _SMALLEST_PLANE, _OVERVIEW_WIDTH = PAGE_WIDTH / 2, 66, 138
_TALLEST_CURVES, _LOWEST_CURVES = 52, 30
_BETWEEN_SHEETS = 6


def sections(job: ReportJob) -> Iterator[Section]:
    if not job.rules.result:
        return
    count, room_left = 0, 0.0
    for page in sample_pages(job):
        count += 1
        section, height = _lay_out_sheet(page)
        # Without charts, two sheets fit on one paper.
        follows = height + _BETWEEN_SHEETS <= room_left
        room_left = room_left - _BETWEEN_SHEETS - height if follows else PAGE_HEIGHT - height
        yield section._replace(starts_a_sheet=not follows)
    if count > 1 and job.rules.plots:
        yield _lay_out_overview(job)


def _lay_out_sheet(page: SamplePage) -> tuple[Section, float]:
    """Return a sheet and its height. The charts give way to a long table, which fills the rest."""
    job, heading, remarks = page.job, page.heading(), page.remarks()
    further = page.further_fields(_ON_THE_FORM)
    further += [name for name in job.rules.reported if name not in (*_ON_THE_FORM, *further)]
    fields = dict.fromkeys([*_GRADING, *filter(is_of_grading, further), *_CONSISTENCY, *further])
    rows = [*page.sample_rows(), *map(page.row, fields), *page.class_rows()]
    table = Table(_WIDTHS, [row.lay_out() for row in rows], 2, row_height=_LOWEST_ROW)
    room = room_under_heading(heading) - note_height(remarks)
    figures = _draw_figures(page, room - table_height(table) - _LOWEST_ROW)
    if figures:
        table = table._replace(rows=[*table.rows, _marker_row(page, figures)])
    room -= sum(map(figures_height, figures))
    if job.rules.plots:
        table = stretch_rows(table, room)
    section = Section(job.say(job.rules.header.title), heading, [table, *figures, remarks])
    return section, PAGE_HEIGHT - room + table_height(table)


def _draw_figures(page: SamplePage, room: float) -> list[Figures]:
    """Draw the largest figures that fit the room."""
    job = page.job
    marked = [(each, style) for style, each in enumerate(page.samples)]
    width, curves_height = _PLANE_WIDTH, _TALLEST_CURVES
    while True:
        charts = planes.draw_planes(job.classifier, marked, job.lang, width)
        curves = grading_curves(job.rules, marked, job.lang, PAGE_WIDTH, curves_height)
        figures = [Figures(each) for each in (charts, [curves] if curves else []) if each]
        excess = sum(map(figures_height, figures)) - room
        if excess <= 0 or width <= _SMALLEST_PLANE:
            return figures
        if curves and curves_height > _LOWEST_CURVES:
            curves_height = max(_LOWEST_CURVES, curves_height - int(excess) - 1)
        else:
            width -= 9


def _marker_row(page: SamplePage, figures: list[Figures]) -> list[Cell]:
    charts = [chart for each in figures for chart in each.charts]
    markers = [
        LEGEND[style] if any(has_marker(chart, style) for chart in charts) else ""
        for style in range(len(page.samples))
    ]
    return page.text_row(Text("Marker", "凡例記号"), markers).lay_out()


def draw_overview(job: ReportJob, width: float) -> list[Chart]:
    """Chart every sample, with a marker for each borehole if there are markers enough."""
    classifier, lang = job.classifier, job.lang
    groups = [each for each in job.boreholes if each.plotted_samples]
    is_keyed = 1 < len(groups) <= len(LEGEND)
    marked = [
        (each, i if is_keyed else 0)
        for i, group in enumerate(groups)
        for each in group.plotted_samples
    ]
    charts = [
        draw(classifier, marked, lang, width) for draw in (planes.triangle, planes.plasticity)
    ]
    if (usual := planes.in_usual_range(classifier, marked)) != marked:
        # Peat stretches the chart until ordinary soils crowd into its corner.
        charts.append(planes.plasticity(classifier, usual, lang, width))
        charts[-1].title = job.say(_USUAL_RANGE)
    for chart in charts:
        add_legend(chart, [group.name for group in groups] if is_keyed else [], 2.6)
    return charts


def _lay_out_overview(job: ReportJob) -> Section:
    triangle, *plasticity = draw_overview(job, _OVERVIEW_WIDTH)
    if len(plasticity) > 1:  # the whole range and the usual one stand side by side
        _, *plasticity = draw_overview(job, _PLANE_WIDTH)
    rows = {"triangle": [triangle], "plasticity": plasticity}
    blocks = [Figures(charts) for kind, charts in rows.items() if kind in job.rules.plots]
    return Section(job.say(_OVERVIEW), job.heading(job.samples), blocks)
