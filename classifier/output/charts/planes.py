"""Draws the triangle and the plasticity chart, with the boundaries of the loaded rules."""

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from classifier.classification.classifier import Classifier
from classifier.language.ruleset import RuleSet
from classifier.output.charts.axes import Axes, Margins, Scale, round_step
from classifier.output.charts.class_areas import map_regions
from classifier.output.charts.placement import choose_clearest, find_roomy_spots, label_line
from classifier.output.charts.plotted import MarkedSamples, PlottedSample
from classifier.output.charts.shapes import FAINT, GREY, Chart, Label, Point, Stroke, marker
from classifier.text import Lang, pick, say

_HEIGHT = math.sqrt(3) / 2
_USUAL_AXES = {"triangle": ("gravel", "sand", "fines"), "plasticity": ("wl", "ip")}
_WL_SPAN, _IP_SPAN = 200, 120
_MARGINS_IN_EMS = Margins(
    left=4.4,
    top=1,
    right=1.5,
    bottom=4,
    number_size=1,
    title_size=1.15,
    x_numbers_below=1.1,
    x_title_below=2.9,
    y_numbers_gap=0.5,
    y_title_from_edge=1,
)
"""The plasticity chart comes in many sizes, so its margins grow with its text."""
_CROWD = 150
_MAIN_LINE_SHARE, _SHORTEST_LABELLED = 0.2, 5


class _Plane(NamedTuple):
    kind: str
    x: Scale
    y: Scale

    def at(self, x: float, y: float) -> Point:
        """Return a point's place. The triangle's y runs up its left side, so it leans right."""
        lean = self.y.share(y) / 2 if self.kind == "triangle" else 0
        return self.x.start + self.x.length * (self.x.share(x) + lean), self.y.at(y)


def _plotted_fields(classifier: Classifier, kind: str, lang: Lang) -> tuple[list[str], list[str]]:
    """Return the names of the fields that a chart plots, and their titles."""
    rules = classifier.rules
    plot = rules.plots.get(kind)
    names = [axis.name for axis in plot.axes] if plot else list(_USUAL_AXES[kind])
    titles = []
    for name in names:
        known = name in rules.fields
        short, unit = rules.details(name)[:2] if known else (None, "")
        parts = say(rules.label(name), lang) if known else name, short, unit and f"({unit})"
        titles.append(" ".join(filter(None, parts)))
    return names, titles


class _Backdrop(NamedTuple):
    """A backdrop holds what the rules put on a chart, in places on the paper."""

    edges: list[Stroke]
    spots: dict[str, list[Point]]
    """Each region's label may go at any of its spots."""
    named_lines: list[tuple[str, Point, Point]]


@lru_cache(32)
def _backdrop(classifier: Classifier, plane: _Plane) -> _Backdrop:
    plot = classifier.rules.plots.get(plane.kind)
    if plot is None:
        return _Backdrop([], {}, [])
    right, top = plane.x.high, plane.y.high
    if plane.kind == "triangle":
        outline = [(0.0, 0.0), (right, 0.0), (0.0, top)]
        found = map_regions(classifier.program, plot, outline, lambda x, y: (right - x - y, x, y))
    else:
        outline = [(0.0, 0.0), (right, 0.0), (right, top), (top, top)]  # Ip cannot exceed wL.
        found = map_regions(classifier.program, plot, outline, lambda x, y: (x, y))
    edges = [(plane.at(*a), plane.at(*b)) for a, b in found.edges]
    walls = edges + list(pairwise(plane.at(*at) for at in (*outline, outline[0])))
    spots = {
        symbol: find_roomy_spots([[plane.at(*at) for at in cell] for cell in cells], walls)
        for symbol, cells in found.regions.items()
    }
    named_lines = []
    for name, along in found.named_lines:
        ends = [end for edge in along for end in edge]
        named_lines.append((name, plane.at(*min(ends)), plane.at(*max(ends))))
    return _Backdrop([Stroke(edge, 0.3) for edge in edges], spots, named_lines)


def _line_title(rules: RuleSet, name: str, lang: Lang) -> str:
    """Return a line's title, or nothing if it has only a programmer's name in ASCII."""
    label = rules.label(name)
    return "" if name.endswith(label.ja) and label.ja.isascii() else say(label, lang)


def _draw_regions_and_samples(
    chart: Chart,
    backdrop: _Backdrop,
    points: list[tuple[PlottedSample, int, Point]],
    size: float,
    line_labels: Sequence[Label] = (),
) -> None:
    edges, spots, _ = backdrop
    radius = size * (0.2 if len(points) > _CROWD else 0.4)
    taken = [at for *_, at in points]
    chart.add(*edges, *(each.link(marker(*at, style, radius)) for each, style, at in points))
    chart.add(*line_labels)
    taken += [(label.x, label.y) for label in line_labels]
    for symbol, places in spots.items():
        reach = len(symbol) * size * 0.33 + radius, size * 0.5 + radius
        taken.append(choose_clearest(places, taken, reach))
        chart.add(Label(*taken[-1], symbol, size, halo=True))


def triangle(classifier: Classifier, marked: MarkedSamples, lang: Lang, width: float) -> Chart:
    size = 1.2 + width / 110
    side, top = width - 5.6 * size, 2 * size
    chart = Chart(pick(lang, "Triangle", "三角座標"), width, top + side * _HEIGHT + 4.2 * size)
    names, (left_title, right_title, top_title) = _plotted_fields(classifier, "triangle", lang)
    left, bottom = 2.8 * size, top + side * _HEIGHT
    percent = Scale("", 0, 100, 10)
    plane = _Plane("triangle", percent.lay(left, side), percent.lay(bottom, -side * _HEIGHT))
    place = plane.at
    for at in range(0, 101, 10):
        ends = place(at, 0), place(0, 100 - at), place(100 - at, at)
        others = place(at, 100 - at), place(100 - at, 0), place(0, at)
        chart.add(*(Stroke(line, 0.1, FAINT) for line in zip(ends, others, strict=True)))
        (x0, y0), (x1, y1), (x2, y2) = ends
        chart.add(
            Label(x0, y0 + 1.2 * size, str(at), size),
            Label(x1 - 0.6 * size, y1 - 0.3 * size, str(at), size, "end"),
            Label(x2 + 0.6 * size, y2 - 0.3 * size, str(at), size, "start"),
        )
    (x0, y0), (x1, y1), (x2, y2) = place(50, 0), place(0, 50), place(50, 50)
    chart.add(
        Stroke([place(0, 0), place(100, 0), place(0, 100), place(0, 0)], 0.35),
        Label(x0, y0 + 3 * size, right_title, size * 1.15),
        Label(x1 - 3.6 * size, y1 - 2 * size, left_title, size * 1.15, angle=60),
        Label(x2 + 3.6 * size, y2 - 2 * size, top_title, size * 1.15, angle=-60),
    )
    points = []
    for each, style in marked:
        if (found := each.numbers(*names)) and (total := sum(found)):
            points.append((each, style, place(100 * found[1] / total, 100 * found[2] / total)))
    _draw_regions_and_samples(chart, _backdrop(classifier, plane), points, size * 0.92)
    return chart


def in_usual_range(classifier: Classifier, marked: MarkedSamples) -> MarkedSamples:
    """Leave out the samples that would stretch the plasticity chart."""
    names, _ = _plotted_fields(classifier, "plasticity", "en")
    points = (each.numbers(*names) or (0, 0) for each, _ in marked)
    return [m for m, (x, y) in zip(marked, points, strict=True) if x <= _WL_SPAN and y <= _IP_SPAN]


def plasticity(
    classifier: Classifier,
    marked: MarkedSamples,
    lang: Lang,
    width: float,
    height: float | None = None,
) -> Chart:
    size = 1.7 + width / 200
    names, (x_title, y_title) = _plotted_fields(classifier, "plasticity", lang)
    points = [(s, style, (xy[0], xy[1])) for s, style in marked if (xy := s.numbers(*names))]
    reach = max((max(x / _WL_SPAN, y / _IP_SPAN) for *_, (x, y) in points), default=1)
    growth = max(1, math.ceil(reach * 2) / 2)
    x_span, y_span = _WL_SPAN * growth, _IP_SPAN * growth
    step = round_step(x_span, 10)
    margins = Margins(*(size * ems for ems in _MARGINS_IN_EMS))
    width = width - margins.right - margins.left
    bottom = height - margins.bottom if height else margins.top + width * _IP_SPAN / _WL_SPAN
    title = pick(lang, "Plasticity chart", "塑性図")
    x, y = Scale(x_title, 0, x_span, step), Scale(y_title, 0, y_span, step)
    axes = Axes(title, x, y, width, bottom - margins.top, margins)
    axes.line([(0, 0), (y_span, y_span)], 0.15, GREY)
    placed = [(each, style, axes.at(*xy)) for each, style, xy in points]
    backdrop = _backdrop(classifier, _Plane("plasticity", axes.x, axes.y))
    line_labels = [
        label_line(title, start, end, [at for *_, at in placed], size * 1.1)
        for name, start, end in backdrop.named_lines
        if (title := _line_title(classifier.rules, name, lang))
        and _is_main_line(start, end, width / growth)
    ]
    _draw_regions_and_samples(axes.chart, backdrop, placed, size * 0.92, line_labels)
    return axes.chart


def _is_main_line(start: Point, end: Point, usual_width: float) -> bool:
    """Return True if a line is long enough to be labelled, unlike that of the least Ip."""
    return math.dist(start, end) >= max(usual_width * _MAIN_LINE_SHARE, _SHORTEST_LABELLED)


def draw_planes(
    classifier: Classifier, marked: MarkedSamples, lang: Lang, width: float
) -> list[Chart]:
    """Draw whichever of the two charts the rules plot, both at one size."""
    if not classifier.rules.plots:
        return []
    first = triangle(classifier, marked, lang, width)
    second = plasticity(classifier, marked, lang, width, first.height)
    charts = {"triangle": first, "plasticity": second}
    return [chart for kind, chart in charts.items() if kind in classifier.rules.plots]
