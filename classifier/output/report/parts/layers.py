"""Lays out each layer's classes, its statistics and its place on the charts.

The engineer's own layers make one section, and otherwise each log with samples has its own.
"""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import groupby

from classifier.language.ruleset import RuleSet
from classifier.layers.by_layer import LayerSummary, LayerTable, Statistics, by_layer
from classifier.layers.layer_values import N_VALUE, rules_declaring
from classifier.output.charts import planes
from classifier.output.charts.depth_scale import metres
from classifier.output.charts.plotted import PlottedSample, draw_legend
from classifier.output.charts.shapes import LEGEND, Link
from classifier.output.report.job import ReportJob
from classifier.output.report.layout import Block, Cell, Figures, Paragraph, Section, Table
from classifier.output.report.quantities import quantity
from classifier.output.views import layers as view
from classifier.text import Text, clip, printable

TITLE = Text("Soil properties by layer", "地層別の土質特性")
_LAYER = Text("layer", "地層")
_CHARTS = Text("Charts by layer", "地層別の分類図")
_WIDTHS = 46, 50, 14, 12, 16, 16, 16, 16
_ROW_HEIGHT = 4.2
_CHART_WIDTH = 92
_LEGEND_SIZE = 2.2
_MOST_SPANNED = 30
"""A layer's name cannot span more rows than a page holds."""

_Members = list[PlottedSample]


def sections(job: ReportJob) -> Iterator[Section]:
    found = by_layer([each.result for each in job.samples], job.logs)
    plotted = {id(each.result): each for each in job.samples}
    boreholes = {each.log: each for each in job.boreholes if each.log}
    made = []
    for log, group in groupby(found.layers, lambda layer: layer.log):
        layers = [layer for layer in group if layer.results or layer.values]
        if not layers:
            continue
        members = [[plotted[id(result)] for result in layer.results] for layer in layers]
        samples = [each for some in members for each in some]
        blocks: list[Block] = [_tabulate_layers(job, layers), *_remarks(job, layers)]
        borehole = boreholes.get(log) if log else None
        if charts := list(_draw_charts(job, layers, members)):
            # They may fall on the next page, above another borehole's table.
            whose = f"{borehole.name}  " if borehole else ""
            blocks += Paragraph(whose + job.say(_CHARTS), "heading"), *charts
        heading = job.heading(samples, borehole)
        made.append(Section(job.say(TITLE), heading, blocks, starts_a_sheet=False))
    if made and found.left_out:
        made[-1] = made[-1]._replace(blocks=[*made[-1].blocks, _count_left_out(job, found)])
    yield from made


def _tabulate_layers(job: ReportJob, layers: Sequence[LayerSummary]) -> Table:
    rows = [[Cell(job.say(label), "heading") for label in (_LAYER, *view.VALUE_HEADINGS)]]
    hidden = _foreign_fractions(job.rules)
    for layer in layers:
        lines = [
            _value_cells(job, name, found)
            for name, found in view.shown_values(layer).items()
            if name not in hidden
        ]
        lines = lines or [[Cell("—", across=len(view.VALUE_HEADINGS))]]
        for start in range(0, len(lines), _MOST_SPANNED):
            first, *others = lines[start : start + _MOST_SPANNED]
            name = Cell(_describe_layer(job, layer), "label", "left", down=1 + len(others))
            rows += [name, *first], *others
    return Table(_WIDTHS, rows, heading_rows=1, row_height=_ROW_HEIGHT)


def _foreign_fractions(rules: RuleSet) -> set[str]:
    """Return the fractions at another standard's sieves, which would crowd the usual ones."""
    used = rules.reach([*rules.decisions, *rules.reported])
    return {name for name in ("astm_gravel", "astm_sand") if name not in used}


def _describe_layer(job: ReportJob, layer: LayerSummary) -> str:
    lines = [clip(layer.name) or "—"]
    if layer.top is not None and layer.bottom is not None:
        lines.append(f"{metres(layer.top)}～{metres(layer.bottom)} m")
    if layer.results:
        lines.append(printable(job.say(view.sample_words(layer))))
    return "\n".join(lines)


def _value_cells(job: ReportJob, name: str, found: Statistics) -> list[Cell]:
    owner = rules_declaring(name, job.rules)
    kind = quantity(name, job.rules)
    label = kind.name(job.lang)
    if owner and owner.details(name).estimate:
        label += job.say(Text(" (estimate)", "（推定値）"))
    low, high = (kind.cell(each, job.lang) for each in (found.min, found.max))
    # A mean of numbers that are shown as they were given still has to end somewhere.
    rounded = kind
    if kind.places is None and kind.figures is None:
        rounded = kind._replace(places=1) if name == N_VALUE else kind._replace(figures=3)
    if name == N_VALUE:
        low, high = (_n_value_cell(each) for each in (found.min, found.max))
    mean, spread = (rounded.cell(each, job.lang) for each in (found.mean, found.sd))
    numbers = Cell(Decimal(found.n)), low, mean, high, spread
    return [
        Cell(label, "label", "left"),
        Cell(kind.unit),
        *(each._replace(align="right") for each in numbers),
    ]


def _n_value_cell(value: Decimal) -> Cell:
    """Show an N value whole, unless scaling it to 30 cm has given it a fraction."""
    return Cell(value, places=0 if value == value.to_integral_value() else 1)


def _remarks(job: ReportJob, layers: Sequence[LayerSummary]) -> Iterator[Paragraph]:
    for layer in layers:
        for remark in view.remarks(layer):
            yield Paragraph(f"{job.say(view.layer_title(layer))}: {job.say(remark)}", "note")


def _draw_charts(
    job: ReportJob, layers: Sequence[LayerSummary], members: Sequence[_Members]
) -> Iterator[Figures]:
    """Draw a pair of charts for as many layers as there are markers, except those with no point."""
    sampled = [
        (clip(job.say(view.layer_title(layer))), some)
        for layer, some in zip(layers, members, strict=True)
        if some
    ]
    for start in range(0, len(sampled), len(LEGEND)):
        keyed = sampled[start : start + len(LEGEND)]
        marked = [(each, style) for style, (_, some) in enumerate(keyed) for each in some]
        charts = []
        for draw in (planes.triangle, planes.plasticity):
            chart = draw(job.classifier, marked, job.lang, _CHART_WIDTH)
            drawn = {shape.target for shape in chart.shapes if isinstance(shape, Link)}
            key = [
                (style, name)
                for style, (name, some) in enumerate(keyed)
                if any(each.anchor in drawn for each in some)
            ]
            if key:
                # A layer's name comes with its depths, so only two fit on a line.
                draw_legend(chart, key, _LEGEND_SIZE, across=2, left=5, width=chart.width - 6)
                charts.append(chart)
        if charts:
            yield Figures(charts)


def _count_left_out(job: ReportJob, found: LayerTable) -> Paragraph:
    count = len(found.left_out)
    text = Text(
        f"Samples of the whole job that are in no layer, and so left out: {count}.",
        f"全地点の試料のうち、どの地層にも入らない {count} 試料は集計していません。",
    )
    return Paragraph(job.say(text), "note")
