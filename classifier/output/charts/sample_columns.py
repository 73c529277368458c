"""Draws the right half of the borehole figure: samples' fractions, water contents and classes."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from classifier.explanation.naming import STATUSES, shown_symbol
from classifier.language.ruleset import RuleSet
from classifier.numbers import NP, show
from classifier.output.charts.axes import Scale, round_step
from classifier.output.charts.callouts import (
    LEADER,
    SIZE,
    Callout,
    draw_callout,
    spread,
    text_width,
    wrap,
)
from classifier.output.charts.depth_scale import KEYS, TITLES, draw_column, metres
from classifier.output.charts.plotted import PlottedSample
from classifier.output.charts.shapes import BLACK, GREY, WHITE, Label, Link, Stroke, box, marker
from classifier.text import Lang, pick, say

_FILLS = {"gravel": BLACK, "sand": "#aaaaaa", "fines": WHITE}
_WATER_CONTENTS = {"w": "w", "wl": "wL", "wp": "wP"}
_BAR, _THINNEST_BAR = 2.2, 0.8


@dataclass(frozen=True)
class SampleCallout(Callout):
    plotted: PlottedSample
    top: float
    bottom: float


class _BarPlace(NamedTuple):
    left: float
    right: float
    thickness: float


class SampleColumns:
    """The columns serve a whole borehole, so that its pages share one scale of water content."""

    def __init__(
        self,
        rules: RuleSet,
        samples: Sequence[PlottedSample],
        left: float,
        right: float,
        lang: Lang,
    ) -> None:
        self.rules, self.lang, self.right = rules, lang, right
        room = right - left
        fractions = Scale(pick(lang, "fractions (%)", "粒度 (%)"), 0, 100, 50)
        self.fractions = fractions.lay(left + 1, room * 0.23 - 1)
        self.extent = left + room * 0.53 + 2
        found = (self._label_sample(each) for each in samples)
        self.samples = sorted(filter(None, found), key=lambda each: each.depth)
        contents = (s.plotted.numbers(name) for s in self.samples for name in _WATER_CONTENTS)
        wettest = max([100, *(each[0] for each in contents if each)])
        step = round_step(wettest, 5 if wettest <= 500 else 3)
        title = pick(lang, "water content (%)", "含水比 (%)")
        water = Scale(title, 0, step * math.ceil(wettest / step), step)
        self.water = water.lay(self.fractions.end + 4.5, room * 0.3 - 4.5)

    def _label_sample(self, plotted: PlottedSample) -> SampleCallout | None:
        """Label a sample at its middle, the depth that also decides its layer."""
        top, bottom = plotted.result.about("depth"), plotted.result.about("depth_to")
        if top is None:
            return None
        if bottom is None or bottom <= top:
            bottom, depths = top, metres(top)
        else:
            depths = f"{metres(top)}～{metres(bottom)}"
        room = self.right - self.extent - LEADER - 0.5
        heading = f"{plotted.name} ({depths})"
        lines = [heading]
        if text_width(heading) > room:
            lines = [*wrap(plotted.name, room, 2), *wrap(f"({depths})", room, 1)]
        lines += wrap(self._format_class(plotted), room, 4)
        lines += wrap(self._format_numbers(plotted), room, 2)
        middle = (float(top) + float(bottom)) / 2
        return SampleCallout(middle, lines, plotted, float(top), float(bottom))

    def _format_class(self, plotted: PlottedSample) -> str:
        result = plotted.result
        outcome = result.outcome
        name = pick(self.lang, outcome.name_en or outcome.name, outcome.name) if outcome else ""
        words = [shown_symbol(result), name]
        if result.status != "classified":
            words.append(f"[{say(STATUSES[result.status], self.lang)}]")
        return " ".join(filter(None, words))

    def _format_numbers(self, plotted: PlottedSample) -> str:
        """Write out the numbers, which tell apart samples at one depth and cover what has no mark."""
        values = plotted.values
        words = [
            f"{label}\xa0{show(Decimal(values[name]))}"
            for name, label in _WATER_CONTENTS.items()
            if plotted.numbers(name)
        ]
        if any(values.get(name) is NP for name in ("wl", "wp", "ip")):
            words.append(NP)
        if any(plotted.numbers("stone") or ()):
            words.append(f"{self._label('stone')}\xa0{show(Decimal(values['stone']))}")
        return " ".join(words)

    def _label(self, name: str) -> str:
        return say(self.rules.label(name), self.lang) if name in self.rules.fields else name

    def draw(
        self, samples: Sequence[SampleCallout], scale: Scale
    ) -> Iterator[Stroke | Label | Link]:
        yield from self._draw_headings()
        yield from draw_column(self.fractions, scale)
        yield from draw_column(self.water, scale)
        for each in self.samples:
            # A long sample's extent goes on over the page's edge.
            top, bottom = scale.nearest(each.top), scale.nearest(each.bottom)
            if top < bottom:
                yield Stroke([(self.extent, top), (self.extent, bottom)], 0.6)
        ys = [scale.at(each.depth) for each in samples]
        for y in ys:
            yield Stroke([(self.fractions.end, y), (self.extent, y)], 0.08, GREY)
        rows = spread(samples, scale)
        for each, y, row, place in zip(samples, ys, rows, self._place_bars(ys), strict=True):
            yield each.plotted.link(
                *_draw_bar(each.plotted, place, y),
                *self._draw_water_contents(each.plotted, y),
                *draw_callout(each, self.extent, y, row),
            )

    def _draw_headings(self) -> Iterator[Stroke | Label]:
        lang = self.lang
        labels = [wrap(self._label(name), 9, 1)[0] for name in _FILLS]
        x = min(
            self.fractions.start, self.water.start - sum(3.2 + text_width(e, 1.9) for e in labels)
        )
        for label, fill in zip(labels, _FILLS.values(), strict=True):
            yield Stroke(box(x, KEYS - 0.9, x + 1.8, KEYS + 0.9), 0.15, fill=fill)
            yield Label(x + 2.2, KEYS, label, 1.9, "start")
            x += 3.2 + text_width(label, 1.9)
        x = (self.water.start + self.water.end) / 2 - 5
        yield Label(x - 0.6, KEYS, "wP", 1.9, "end")
        yield from _draw_limits([x, x + 4], KEYS)
        yield Label(x + 4.6, KEYS, "wL", 1.9, "start")
        yield marker(x + 11, KEYS, 1, 0.6)
        yield Label(x + 12.2, KEYS, "w", 1.9, "start")
        x = self.extent + LEADER
        yield Label(x, TITLES, pick(lang, "sample (depth, m)", "試料番号（深さ m）"), SIZE, "start")
        yield Label(x, KEYS, pick(lang, "symbol and name", "分類記号・分類名"), SIZE, "start")

    def _place_bars(self, ys: Sequence[float]) -> Iterator[_BarPlace]:
        """Place each bar of fractions. Close bars get thinner, and those at one depth share a row."""
        groups: list[list[float]] = []
        for y in ys:
            if groups and y - groups[-1][-1] < _THINNEST_BAR:
                groups[-1].append(y)
            else:
                groups.append([y])
        left, right = self.fractions.start, self.fractions.end
        for index, group in enumerate(groups):
            above = group[0] - groups[index - 1][-1] if index else _BAR
            below = groups[index + 1][0] - group[-1] if index + 1 < len(groups) else _BAR
            gap = min(0.8, 4 / len(group))
            pitch = (right - left + gap) / len(group)
            for lane in range(len(group)):
                x = left + lane * pitch
                yield _BarPlace(x, x + pitch - gap, min(_BAR, above, below))

    def has_shared_bars(self, samples: Sequence[SampleCallout], scale: Scale) -> bool:
        ys = [scale.at(each.depth) for each in samples]
        return any(place.left > self.fractions.start for place in self._place_bars(ys))

    def _draw_water_contents(self, plotted: PlottedSample, y: float) -> Iterator[Stroke]:
        xs = {
            name: self.water.at(found[0])
            for name in _WATER_CONTENTS
            if (found := plotted.numbers(name))
        }
        yield from _draw_limits([xs[name] for name in ("wp", "wl") if name in xs], y)
        if "w" in xs:
            yield marker(xs["w"], y, 1, 0.6)


def _draw_limits(xs: Sequence[float], y: float) -> Iterator[Stroke]:
    if len(xs) == 2:
        yield Stroke([(x, y) for x in xs], 0.35)
    for x in xs:
        yield Stroke([(x, y - 1), (x, y + 1)], 0.3)


def _draw_bar(plotted: PlottedSample, place: _BarPlace, y: float) -> Iterator[Stroke]:
    """Draw a bar of fractions. If some are unknown, draw only those at the bar's ends."""
    spans = {}
    if (known := plotted.numbers(*_FILLS)) and (total := sum(known)):
        edges = [0, known[0] / total, 1 - known[2] / total, 1]
        spans = {name: edges[index : index + 2] for index, name in enumerate(_FILLS)}
    else:
        if coarse := plotted.numbers("gravel"):
            spans["gravel"] = [0, coarse[0] / 100]
        if fine := plotted.numbers("fines"):
            spans["fines"] = [1 - fine[0] / 100, 1]
    for name, shares in spans.items():
        left, right = (place.left + (place.right - place.left) * share for share in shares)
        outline = box(left, y - place.thickness / 2, right, y + place.thickness / 2)
        yield Stroke(outline, 0.15, BLACK, _FILLS[name])
