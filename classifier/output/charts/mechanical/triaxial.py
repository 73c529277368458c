"""Draws the charts of a triaxial test: stress–strain curves, Mohr circles with their envelope, stress paths."""

import math

from classifier.lab.lab_test import at_places
from classifier.lab.methods.triaxial import EFFECTIVE, TOTAL, StressKind, Triaxial
from classifier.lab.shear.envelopes import Envelope, MohrCircle
from classifier.output.charts.axes import Axes, Scale, linear_scale
from classifier.output.charts.mechanical.specimen_curves import (
    WIDTH,
    add_caption,
    mark_specimen,
    stress_strain_frame,
)
from classifier.output.charts.shapes import BLACK, GREY, Chart, Point
from classifier.text import Lang, pick

_ARC_PIECES = 90
_HEADROOM = 1.25
_FIT_NAMES = {
    "circles": ("fitted to the circles", "モール円に当てはめ"),
    "level": ("level", "水平"),
    "origin": ("through the origin", "原点を通る"),
    "strength": ("√2 q/3 on σc", "σc と √2 q/3 の関係"),
}


def charts(test: Triaxial, lang: Lang) -> list[Chart]:
    kinds = [kind for kind in (TOTAL, EFFECTIVE) if kind.circles(test.specimens)]
    circles = [_mohr_circles(test, kind, lang) for kind in kinds]
    return [_stress_strain(test, lang), _stress_paths(test, kinds[-1], lang), *circles]


def _stress_strain(test: Triaxial, lang: Lang) -> Chart:
    frame = stress_strain_frame(
        pick(lang, "Stress–strain curves", "主応力差–軸ひずみ曲線"),
        pick(lang, "Axial strain ε (%)", "軸ひずみ ε (%)"),
        pick(lang, "Deviator stress q (kN/m²)", "主応力差 q (kN/m²)"),
        [each.curve for each in test.specimens],
    )
    for index, each in enumerate(test.specimens):
        mark_specimen(frame, each.peak, index)
        strength, strain = at_places(each.peak.stress, 1), at_places(each.peak.strain, 2)
        caption = f"No.{each.given.name}  σc {each.confining:g}  q {strength} kN/m²  εf {strain} %"
        if each.given.name in test.left_out:
            caption += pick(lang, "  left out", "  除外")
        add_caption(frame, caption, index)
    return frame.chart


def _true_frame(title: str, x_title: str, y_title: str, points: list[Point]) -> Axes:
    """Return axes on which one kN/m² is as long across as up, so that circles are round and angles true."""
    x = linear_scale(x_title, [0, *(across for across, _ in points)])
    step = x.step or 1
    top = step * max(2, math.ceil(_HEADROOM * max(up for _, up in points) / step))
    per_unit = WIDTH / max(x.high - x.low, top)
    y = Scale(y_title, 0, top, step)
    return Axes(title, x, y, per_unit * (x.high - x.low), per_unit * top)


def _arc(circle: MohrCircle) -> list[Point]:
    turns = (math.pi * piece / _ARC_PIECES for piece in range(_ARC_PIECES + 1))
    return [
        (circle.centre + circle.radius * math.cos(turn), circle.radius * math.sin(turn))
        for turn in turns
    ]


def _mohr_circles(test: Triaxial, kind: StressKind, lang: Lang) -> Chart:
    title = pick(lang, "Mohr circles, total stress", "モールの応力円（全応力）")
    if kind is EFFECTIVE or test.condition == "CD":
        title = pick(lang, "Mohr circles, effective stress", "モールの応力円（有効応力）")
    frame = _true_frame(
        title,
        pick(lang, "Normal stress", "垂直応力") + f" σ{kind.prime} (kN/m²)",
        pick(lang, "Shear stress", "せん断応力") + " τ (kN/m²)",
        [point for circle in kind.circles(test.specimens) for point in _arc(circle)],
    )
    for index, each in enumerate(test.specimens):
        for circle in kind.circles([each]):
            frame.line(_arc(circle), colour=GREY if each.given.name in test.left_out else BLACK)
            mark_specimen(frame, (circle.centre, circle.radius), index)
    if envelope := test.envelopes.get(kind):
        _draw_line(frame, envelope.c, math.tan(math.radians(envelope.phi)))
        add_caption(frame, _constants(envelope, kind, lang))
    return frame.chart


def _draw_line(frame: Axes, intercept: float, slope: float) -> None:
    frame.line([(0, intercept), (frame.x.high, intercept + slope * frame.x.high)], 0.4)


def _constants(envelope: Envelope, kind: StressKind, lang: Lang) -> str:
    c, phi, prime = at_places(envelope.c, 1), at_places(envelope.phi, 1), kind.prime
    return f"c{prime} {c} kN/m²  φ{prime} {phi}°  ({pick(lang, *_FIT_NAMES[envelope.fit])})"


def _stress_paths(test: Triaxial, kind: StressKind, lang: Lang) -> Chart:
    paths = []
    for each in test.specimens:
        total = [MohrCircle(each.confining, point.stress) for point in each.curve]
        states = each.effective_path if kind is EFFECTIVE else total
        paths.append([(state.centre, state.radius) for state in states])
    prime = kind.prime
    frame = _true_frame(
        pick(lang, "Effective stress paths", "有効応力経路")
        if kind is EFFECTIVE
        else pick(lang, "Stress paths", "応力経路"),
        f"(σa{prime} + σr{prime})/2 (kN/m²)",
        "q/2 (kN/m²)",
        [point for path in paths for point in path],
    )
    for path in paths:
        frame.line(path)
    envelope = test.envelopes.get(kind)
    # The strength fit is no tangent to the circles, so it has no line among their tops.
    if envelope and envelope.fit != "strength":
        angle = math.radians(envelope.phi)
        _draw_line(frame, envelope.c * math.cos(angle), math.sin(angle))
        line = f"sin φ{prime} = {math.sin(angle):.3f}"
        add_caption(frame, pick(lang, f"The line's slope is {line}.", f"直線の傾き {line}"))
    for index, each in enumerate(test.specimens):
        for circle in kind.circles([each]):
            mark_specimen(frame, (circle.centre, circle.radius), index)
    return frame.chart
