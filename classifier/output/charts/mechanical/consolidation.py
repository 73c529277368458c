"""Draws the charts that both consolidation tests have: e–log p with the construction of pc, and cv and mv."""

import math
from collections.abc import Sequence

from classifier.lab.consolidation.compression_curve import CcLine, Consolidation, YieldConstruction
from classifier.lab.methods.constant_strain import ConstantStrain
from classifier.output.charts.axes import TEXT_SIZE, Axes, linear_scale, log_scale
from classifier.output.charts.shapes import GREY, Chart, Label, Point, marker
from classifier.text import Lang, pick

WIDTH, HEIGHT = 74, 56
_MOST_MARKERS = 40
_MOST_POINTS = 400
_CURVE_STEPS = 120
_REACH = 0.35  # log cycles by which a construction line overshoots


def mark_points(frame: Axes, points: Sequence[Point], style: int = 0, radius: float = 0.6) -> None:
    for point in points[:: len(points) // _MOST_MARKERS + 1]:
        frame.chart.add(marker(*frame.at(*point), style, radius))


def write_in_corner(frame: Axes, *lines: str) -> None:
    """Write the lines at the top right, which a falling curve leaves empty."""
    for row, text in enumerate(lines):
        y = frame.top + 3 + 3.6 * row
        frame.chart.add(Label(frame.right - 1.5, y, text, TEXT_SIZE, "end", halo=True))


def constant_strain_charts(test: ConstantStrain, lang: Lang) -> list[Chart]:
    loading = [(s.before.p, s.after.p, s.cv, s.mv) for s in test.steps if s.increase > 0]
    return [*compression_charts(test, lang), *coefficient_charts(loading, lang)]


def compression_charts(curve: Consolidation, lang: Lang) -> list[Chart]:
    points = [(p, e) for p, e in curve.points if p > 0]
    if not points:
        return []
    ratios = [e for _, e in points]
    headroom = max(ratios) + (max(ratios) - min(ratios)) * 0.15
    frame = Axes(
        pick(lang, "Compression curve, e–log p", "圧縮曲線（e–log p）"),
        log_scale(pick(lang, "Pressure p (kN/m²)", "圧密圧力 p (kN/m²)"), (p for p, _ in points)),
        linear_scale(pick(lang, "Void ratio e", "間隙比 e"), [*ratios, headroom]),
        WIDTH,
        HEIGHT,
    )
    peak = points.index(max(points))
    frame.line(points[peak :: len(points) // _MOST_POINTS + 1], 0.2, GREY)
    if curve.spline and curve.line:
        first, last = curve.spline.xs[0], curve.spline.xs[-1]
        xs = [first + (last - first) * step / _CURVE_STEPS for step in range(_CURVE_STEPS + 1)]
        frame.line([(10**x, curve.spline.value(x)) for x in xs], 0.35)
        _construct(frame, curve.line, curve.yielding, lang)
    mark_points(frame, points)
    return [frame.chart]


def _construct(frame: Axes, line: CcLine, found: YieldConstruction | None, lang: Lang) -> None:
    log_pc = math.log10(found.pc) if found else line.start
    ends = (min(log_pc, line.start) - _REACH, line.end + _REACH)
    frame.line([(10**x, line.e_at(x)) for x in ends], 0.15)
    if found is None:
        write_in_corner(frame, f"Cc = {line.cc:.3f}")
        return

    def ray(slope: float, back: float) -> None:
        runs = (-back, max(log_pc - found.log_p, 0) + _REACH)
        frame.line([(10 ** (found.log_p + run), found.e - slope * run) for run in runs], 0.15)

    ray(found.tangent, _REACH)
    ray(found.slope, 0)
    name = pick(lang, "Mikasa", "三笠法")
    if found.method == "casagrande":
        ray(0, 0)
        name = pick(lang, "Casagrande", "キャサグランデ法")
    meeting = (found.pc, line.e_at(log_pc))
    frame.line([meeting, (found.pc, frame.y.low)], 0.15, GREY)
    mark_points(frame, [(10**found.log_p, found.e)], 3, 0.5)
    mark_points(frame, [meeting], 1)
    x, y = frame.at(found.pc, frame.y.low)
    frame.chart.add(Label(x + 0.8, y - 2, "pc", TEXT_SIZE, "start", halo=True))
    write_in_corner(frame, f"pc = {found.pc:.1f} kN/m²", name, f"Cc = {line.cc:.3f}")


def coefficient_charts(
    steps: Sequence[tuple[float, float, float | None, float | None]], lang: Lang
) -> list[Chart]:
    """Draw cv and mv. Each step of loading has its pressures before and after, its cv and its mv."""
    means = [math.sqrt(before * after) or after / 2 for before, after, _, _ in steps]
    pressure = pick(lang, "Mean pressure (kN/m²)", "平均圧密圧力 (kN/m²)")
    cvs, mvs = [cv for _, _, cv, _ in steps], [mv for _, _, _, mv in steps]
    charts = []
    for title, axis, values in (
        (pick(lang, "Coefficient of consolidation", "圧密係数"), "cv (cm²/d)", cvs),
        (pick(lang, "Coefficient of volume compressibility", "体積圧縮係数"), "mv (m²/kN)", mvs),
    ):
        points = [(p, y) for p, y in zip(means, values, strict=True) if p and y and y > 0]
        if points:
            x, y = log_scale(pressure, means), log_scale(axis, (y for _, y in points))
            frame = Axes(title, x, y, WIDTH, HEIGHT * 0.7)
            frame.line(points[:: len(points) // _MOST_POINTS + 1])
            mark_points(frame, points)
            charts.append(frame.chart)
    return charts
