"""Draws the frame, marks and legend that the unconfined and triaxial charts share."""

from collections.abc import Sequence

from classifier.lab.shear.stress_strain import CurvePoint
from classifier.output.charts.axes import TEXT_SIZE, Axes, linear_scale
from classifier.output.charts.shapes import LEGEND, Label, Point, marker, shorten

WIDTH, HEIGHT = 72, 52
_LINE_HEIGHT = 3.8
_HEADROOM = 1.05


def stress_strain_frame(
    title: str, strain_title: str, stress_title: str, curves: Sequence[Sequence[CurvePoint]]
) -> Axes:
    """Return the axes, with the curves drawn on them."""
    points = [point for curve in curves for point in curve]
    x = linear_scale(strain_title, [0, *(point.strain for point in points)])
    y = linear_scale(stress_title, [0, _HEADROOM * max(point.stress for point in points)])
    frame = Axes(title, x, y, WIDTH, HEIGHT)
    for curve in curves:
        frame.line(curve)
    return frame


def mark_specimen(frame: Axes, point: Point, index: int) -> None:
    """Mark a point with the marker of the specimen at that index."""
    frame.chart.add(marker(*frame.at(*point), index % len(LEGEND), 0.8))


def add_caption(frame: Axes, text: str, index: int | None = None) -> None:
    """Add a line under the chart, where it hides no curve."""
    chart, left = frame.chart, 4.0
    middle = chart.height + _LINE_HEIGHT / 4
    if index is not None:
        chart.add(marker(left + 1, middle, index % len(LEGEND), 0.8))
        left += 3.5
    chart.add(Label(left, middle, shorten(text, chart.width - left, TEXT_SIZE), TEXT_SIZE, "start"))
    chart.height += _LINE_HEIGHT
