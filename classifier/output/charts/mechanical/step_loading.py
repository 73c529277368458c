"""Draws the charts of a step-loading test: e–log p, every stage against time, two stages' fits, cv and mv."""

import math

from classifier.lab.consolidation.stages import LoadingStage, StageFigures
from classifier.lab.consolidation.time_fitting import (
    STRETCH,
    TV50,
    TimeFit,
    degree_of_consolidation,
    root_curve,
)
from classifier.lab.methods.step_loading import StepLoading
from classifier.output.charts.axes import TEXT_SIZE, Axes, Scale, linear_scale, log_scale
from classifier.output.charts.mechanical.consolidation import (
    HEIGHT,
    WIDTH,
    coefficient_charts,
    compression_charts,
    mark_points,
    write_in_corner,
)
from classifier.output.charts.shapes import GREY, Chart, Label
from classifier.text import Lang, pick

_CURVE_STEPS = 80
_SHOWN_ROOTS = 2.5  # times √t90: the rest of the day would crowd the construction into a corner


def charts(test: StepLoading, lang: Lang) -> list[Chart]:
    loading = [each for each in test.stages if each.increase > 0]
    steps = [(s.stage.pressure - s.increase, s.stage.pressure, s.cv, s.mv) for s in loading]
    fits = [
        _curve_rule(stage, fit, fit.t50, lang) if fit.t50 else _root_t(stage, fit, lang)
        for stage, fit in _shown_fits(loading, test.yielding.pc if test.yielding else math.inf)
    ]
    return [
        *compression_charts(test, lang),
        *_all_stages([each.stage for each in loading if len(each.stage.points) > 1], lang),
        *fits,
        *coefficient_charts(steps, lang),
    ]


def _shown_fits(stages: list[StageFigures], pc: float) -> list[tuple[LoadingStage, TimeFit]]:
    """Return the first two stages past pc, whose cv a design uses, or else the last two."""
    fitted = [(each.stage, each.fit) for each in stages if each.fit]
    past = [(stage, fit) for stage, fit in fitted if stage.pressure > pc]
    return past[:2] if len(past) > 1 else fitted[-2:]


def _dial_scale(dials: list[float], lang: Lang) -> Scale:
    return linear_scale(pick(lang, "Dial d (mm)", "変位計の読み d (mm)"), dials, is_reversed=True)


def _time_scale(stages: list[LoadingStage], lang: Lang) -> Scale:
    times = (minutes for stage in stages for minutes, _ in stage.points)
    return log_scale(pick(lang, "Time t (min)", "経過時間 t (min)"), times)


def _all_stages(stages: list[LoadingStage], lang: Lang) -> list[Chart]:
    if not stages:
        return []
    dials = _dial_scale([dial for stage in stages for _, dial in stage.points], lang)
    title = pick(lang, "d–log t at each pressure (kN/m²)", "各圧密圧力 (kN/m²) の d–log t 曲線")
    frame = Axes(title, _time_scale(stages, lang), dials, WIDTH, HEIGHT)
    labelled = -math.inf
    for stage in stages:
        frame.line(stage.points)
        mark_points(frame, stage.points, 1, 0.2)
        x, y = frame.at(*stage.points[-1])
        if abs(y - labelled) >= TEXT_SIZE * 0.8:
            frame.chart.add(Label(x + 1, y, f"{stage.pressure:g}", 2.1, "start", halo=True))
            labelled = y
    return [frame.chart]


def _root_t(stage: LoadingStage, fit: TimeFit, lang: Lang) -> Chart:
    curve, root = root_curve(stage.points), math.sqrt(fit.t90)
    first, last = curve.xs[0], min(max(root * _SHOWN_ROOTS, curve.xs[2]), curve.xs[-1])
    points = [(x, dial) for x, dial in zip(curve.xs, curve.ys, strict=True) if x <= last]
    frame = Axes(
        pick(lang, "√t method", "√t 法") + f", p = {stage.pressure:g} kN/m²",
        linear_scale("√t (√min)", [0, last, root]),
        _dial_scale([fit.d0, fit.d100, curve.value(last), *(dial for _, dial in points)], lang),
        WIDTH,
        HEIGHT,
    )
    xs = [first + (last - first) * step / _CURVE_STEPS for step in range(_CURVE_STEPS + 1)]
    frame.line([(x, curve.value(x)) for x in xs], 0.35)
    for stretch in (1, STRETCH):
        frame.line([(0, fit.d0), (2 * root * stretch / STRETCH, 2 * fit.d90 - fit.d0)], 0.15)
    frame.line([(0, fit.d90), (root, fit.d90), (root, frame.y.high)], 0.15, GREY)
    mark_points(frame, points)
    mark_points(frame, [(0, fit.d0), (root, fit.d90)], 1)
    write_in_corner(
        frame, f"t90 = {fit.t90:.3g} min", f"d0 = {fit.d0:.3f} mm", f"d90 = {fit.d90:.3f} mm"
    )
    return frame.chart


def _curve_rule(stage: LoadingStage, fit: TimeFit, t50: float, lang: Lang) -> Chart:
    times = _time_scale([stage], lang)
    dials = _dial_scale([fit.d0, fit.d100, *(dial for _, dial in stage.points)], lang)
    title = pick(lang, "Curve rule", "曲線定規法") + f", p = {stage.pressure:g} kN/m²"
    frame = Axes(title, times, dials, WIDTH, HEIGHT)
    span, primary = times.high / times.low, fit.d100 - fit.d0
    ts = [times.low * span ** (step / _CURVE_STEPS) for step in range(_CURVE_STEPS + 1)]
    frame.line([(t, fit.d0 + primary * degree_of_consolidation(TV50 * t / t50)) for t in ts])
    half = fit.d0 + primary / 2
    frame.line([(times.low, half), (t50, half), (t50, dials.high)], 0.15, GREY)
    mark_points(frame, stage.points)
    write_in_corner(
        frame, f"t50 = {t50:.3g} min", f"d0 = {fit.d0:.3f} mm", f"d100 = {fit.d100:.3f} mm"
    )
    return frame.chart
