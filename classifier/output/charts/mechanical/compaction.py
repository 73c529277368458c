"""Draws a compaction curve, with its peak and zero air voids."""

from classifier.lab.compaction_curve import zero_air_voids
from classifier.lab.methods.compaction import Compaction
from classifier.numbers import show
from classifier.output.charts.axes import TEXT_SIZE, Axes, linear_scale
from classifier.output.charts.shapes import GREY, Chart, Label, marker
from classifier.text import Lang, pick

_WIDTH, _HEIGHT = 74, 62
_STEPS = 120
_MARGIN_OF_W, _MARGIN_OF_DENSITY = 0.5, 0.02
_LINE_HEIGHT = 4
_ASSUMED_RHO_S = 2.7
"""This is assumed only so that the line can be drawn, and the chart says so."""


def charts(test: Compaction, lang: Lang) -> list[Chart]:
    curve, rho_s = test.curve, float(test.rho_s or _ASSUMED_RHO_S)
    contents = [point.w for point in curve.points]
    driest, wettest = min(contents), max(contents)
    drawn = [(w, curve.spline.value(w)) for w in _steps(driest, wettest)] if curve.spline else []
    # The wet end of zero air voids is its lowest, so with it some of the line is always in view.
    heights = [rho_d for _, rho_d in (*curve.points, *drawn)] + [zero_air_voids(wettest, rho_s)]
    frame = Axes(
        pick(lang, "Compaction curve", "締固め曲線"),
        linear_scale(
            pick(lang, "water content w (%)", "含水比 w (%)"),
            [max(driest - _MARGIN_OF_W, 0), wettest + _MARGIN_OF_W],
        ),
        linear_scale(
            pick(lang, "dry density ρd (g/cm³)", "乾燥密度 ρd (g/cm³)"),
            [min(heights) - _MARGIN_OF_DENSITY, max(heights) + 2 * _MARGIN_OF_DENSITY],
        ),
        _WIDTH,
        _HEIGHT,
    )
    saturated = [(w, zero_air_voids(w, rho_s)) for w in _steps(frame.x.low, frame.x.high)]
    frame.line(saturated, 0.45, GREY)
    frame.line(drawn, 0.35)
    captions = [_saturation_caption(test, lang)]
    if peak := curve.optimum:
        frame.line([(frame.x.low, peak.rho_d), peak, (peak.w, frame.y.low)], 0.15)
        results = test.results
        captions.insert(0, f"▲ ρdmax {results['rho_d_max']} g/cm³, wopt {results['w_opt']} %")
    frame.chart.add(*(marker(*frame.at(*point), 0, 0.8) for point in curve.points))
    if peak:
        frame.chart.add(marker(*frame.at(*peak), 3, 0.8))
    for caption in captions:
        frame.chart.add(Label(frame.left, frame.chart.height + 1, caption, TEXT_SIZE, "start"))
        frame.chart.height += _LINE_HEIGHT
    return [frame.chart]


def _steps(low: float, high: float) -> list[float]:
    return [low + (high - low) * step / _STEPS for step in range(_STEPS + 1)]


def _saturation_caption(test: Compaction, lang: Lang) -> str:
    if test.rho_s is None:
        return pick(
            lang,
            f"grey: zero air voids, with ρs assumed to be {_ASSUMED_RHO_S}",
            f"灰色の線: ゼロ空気間隙曲線（ρs = {_ASSUMED_RHO_S} と仮定）",
        )
    rho_s = show(test.rho_s)
    return pick(
        lang, f"grey: zero air voids, ρs {rho_s}", f"灰色の線: ゼロ空気間隙曲線（ρs = {rho_s}）"
    )
