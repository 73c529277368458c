"""Draws the left half of the borehole figure: a log's layers, water level and N-values."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from classifier.borehole import BoringLog, Layer, PenetrationTest, WaterLevel
from classifier.classification.field_names import pattern
from classifier.output.charts import patterns
from classifier.output.charts.axes import Scale
from classifier.output.charts.callouts import LEADER, SIZE, Callout, draw_callout, spread, wrap
from classifier.output.charts.depth_scale import AXIS, KEYS, TITLES, draw_column, metres
from classifier.output.charts.shapes import BLACK, WHITE, Label, Stroke, marker
from classifier.text import Lang, pick, say

RIGHT = 94
_COLUMN_END = AXIS + patterns.WIDTH
_NAMES_END, _WATER = 47, 51
_N_LEFT, _N_WIDTH, _N_LEADER = 55.5, 19, 76.5
_FULL_N = 50
_LONGEST_JOIN = 2.5
"""A line over a gap of more metres than this would show N-values where none was measured."""


@dataclass(frozen=True)
class DriveCallout(Callout):
    test: PenetrationTest


def layer_callouts(layers: Sequence[Layer], first: int, last: int) -> list[Callout]:
    """Label the layers between two depths. One that crosses a page's edge is named on both pages."""
    found = []
    for layer in layers:
        top, bottom = max(float(layer.top), first), min(float(layer.bottom), last)
        if top < bottom:
            room = _NAMES_END - _COLUMN_END - LEADER
            depths = wrap(f"{metres(layer.top)}～{metres(layer.bottom)}", room, 1)
            found.append(Callout((top + bottom) / 2, [*wrap(layer.name, room, 4), *depths]))
    return found


def draw_layers(
    layers: Sequence[Layer], callouts: Sequence[Callout], scale: Scale, lang: Lang
) -> Iterator[Stroke | Label]:
    yield Label((AXIS + _COLUMN_END) / 2 + 0.5, TITLES, pick(lang, "log", "柱状図"), SIZE)
    yield Label(_COLUMN_END + LEADER, TITLES, pick(lang, "field name", "現場土質名"), SIZE, "start")
    yield Label(_COLUMN_END + LEADER, KEYS, pick(lang, "depths (m)", "深さ (m)"), SIZE, "start")
    for layer in layers:
        top, bottom = scale.nearest(layer.top), scale.nearest(layer.bottom)
        if top < bottom:
            yield from patterns.draw_pattern(pattern(layer.name), AXIS, top, bottom)
            yield Stroke([(_COLUMN_END, top), (_COLUMN_END, bottom)], 0.35)
    for depth in sorted({depth for layer in layers for depth in (layer.top, layer.bottom)}):
        if scale.low <= depth <= scale.high:
            yield Stroke([(AXIS, scale.at(depth)), (_COLUMN_END + 1, scale.at(depth))], 0.4)
    for each, row in zip(callouts, spread(callouts, scale), strict=True):
        yield from draw_callout(each, _COLUMN_END, scale.at(each.depth), row)


def draw_water_level(
    water: WaterLevel | None, scale: Scale, lang: Lang
) -> Iterator[Stroke | Label]:
    yield Label(_WATER, TITLES, pick(lang, "water", "水位"), SIZE)
    yield Label(_WATER, KEYS, "(m)", SIZE)
    if water and scale.low <= water.depth <= scale.high:
        y = scale.at(water.depth)
        yield Stroke([(_WATER - 3, y), (_WATER + 3, y)], 0.35)
        yield Stroke([(_WATER, y), (_WATER - 1.2, y - 2), (_WATER + 1.2, y - 2)], 0.25, fill=WHITE)
        yield Label(_WATER, y + 1.7, metres(water.depth), SIZE)


def drive_callout(test: PenetrationTest, lang: Lang) -> DriveCallout:
    """Label a penetration test at the middle of its drive."""
    lines = wrap(say(test.shown, lang), RIGHT - _N_LEADER - LEADER, 3)
    return DriveCallout((float(test.top) + float(test.bottom)) / 2, lines, test)


def draw_n_values(
    drives: Sequence[DriveCallout], scale: Scale, lang: Lang
) -> Iterator[Stroke | Label]:
    blows = Scale(pick(lang, "N-value", "N値"), 0, _FULL_N, 10).lay(_N_LEFT, _N_WIDTH)
    yield Label(RIGHT - 3, TITLES, pick(lang, "blows/cm", "回数/cm"), SIZE, "end")
    yield from draw_column(blows, scale)
    points = [(blows.nearest(each.test.n_value), scale.at(each.depth)) for each in drives]
    for (above, below), ends in zip(pairwise(drives), pairwise(points), strict=True):
        if below.depth - above.depth <= _LONGEST_JOIN:
            yield Stroke(ends)
    for each, (x, y), row in zip(drives, points, spread(drives, scale), strict=True):
        if each.test.is_refusal or each.test.n_value > _FULL_N:
            yield Stroke([(x, y - 0.8), (x + 1.8, y), (x, y + 0.8)], fill=BLACK)
        else:
            yield marker(x, y, 1 if each.test.blows else 0, 0.6)
        yield from draw_callout(each, _N_LEADER, y, row)


def log_notes(log: BoringLog, lang: Lang) -> Iterator[str]:
    if log.tests:
        yield pick(
            lang,
            f"N is scaled to a 30 cm drive. ▶ over {_FULL_N}, or refusal; ○ sank under its own weight.",
            f"N値は貫入量 30 cm に換算。▶ は {_FULL_N} 超または貫入不能、○ は自沈。",
        )
    if log.water:
        level = f"{metres(log.water.depth)} m"
        basis = say(log.water.basis, lang)
        yield pick(lang, f"Water level {level}: {basis}.", f"孔内水位 {level}（{basis}）。")
    else:
        yield pick(lang, "The log has no water level.", "孔内水位の記録なし。")
    if log.elevation is not None:
        height = f"{metres(log.elevation)} m"
        yield pick(lang, f"Elevation of the top {height}.", f"孔口標高 {height}。")
