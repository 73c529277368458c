"""Draws samples' grading curves on a log scale, over the rules' classes of size."""

from classifier.language.ruleset import RuleSet
from classifier.output.charts.axes import Axes, Margins, Scale
from classifier.output.charts.plotted import MarkedSamples, add_legend
from classifier.output.charts.shapes import GREY, Chart, Label, Point, Stroke, box, marker
from classifier.text import Lang, pick, say

_SMALLEST, _LARGEST = -3, 2  # Powers of ten, in mm.
_SIZE = 2.4
_STEPS = 5
_MARGINS = Margins(12, 2, 4, 13.5, _SIZE, _SIZE, x_numbers_below=2.4, x_title_below=11.4)


def grading_curves(
    rules: RuleSet, marked: MarkedSamples, lang: Lang, width: float, height: float = 44
) -> Chart | None:
    """Draw the curves, or return None if there are none. `height` leaves out margins and key."""
    curves = [
        (each, style, grading.curve)
        for each, style in marked
        if (grading := each.result.context.grading) and grading.curve and grading.curve.sizes[1:]
    ]
    if not curves or rules.curve is None:
        return None
    axes = Axes(
        pick(lang, "Grading curves", "粒径加積曲線"),
        Scale(pick(lang, "size (mm)", "粒径 (mm)"), 10.0**_SMALLEST, 10.0**_LARGEST),
        Scale(pick(lang, "passing (%)", "通過質量百分率 (%)"), 0, 100, 20),
        width - _MARGINS.left - _MARGINS.right,
        height,
        _MARGINS,
    )
    chart, start, bottom = axes.chart, axes.left, axes.bottom
    for label, size in rules.curve.classes:
        end = axes.x.nearest(size)
        if axes.left < end < axes.right:
            chart.add(Stroke([(end, axes.top), (end, bottom)], 0.15, GREY))
        chart.add(
            Stroke(box(start, bottom + 4.6, end, bottom + 8.8)),
            Label((start + end) / 2, bottom + 6.7, say(label, lang), _SIZE if lang == "ja" else 2),
        )
        start = end

    def place(outline: list[Point]) -> list[Point]:
        return [axes.at(10**power, y) for power, y in outline if _SMALLEST <= power <= _LARGEST]

    for each, style, curve in curves:
        if markers := [marker(x, y, style, 0.65) for x, y in place(curve.outline(1))]:
            chart.add(each.link(Stroke(place(curve.outline(_STEPS))), *markers))
    add_legend(chart, [each.name for each, _ in marked], _SIZE)
    return chart
