"""Draws a borehole's log, its samples or both against depth, on pages that share one scale.

Each page fits A4 under a heading. Every mark is drawn at its depth, and only labels are moved.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import NamedTuple, TypeVar

from classifier.borehole import BoringLog
from classifier.language.ruleset import RuleSet
from classifier.output.charts import log_columns
from classifier.output.charts.callouts import LINE, SIZE, Callout, spread, wrap
from classifier.output.charts.depth_scale import AXIS, depth_scale, draw_depth_axis
from classifier.output.charts.plotted import PlottedSample
from classifier.output.charts.sample_columns import SampleCallout, SampleColumns
from classifier.output.charts.shapes import Chart, Label
from classifier.text import Lang, pick

_WIDTH, _TALLEST = 186, 208
"""The depth scale leaves room for its titles and notes, and for a report's heading."""
_MOST_METRES = 26
_USUAL_MM_A_METRE = 16
_LONGEST_LEADER = 20
_MOST_ENLARGEMENT = 4
"""Shorter leaders are not worth more than this many times the pages."""
_NOTE_LINES = 4
_Item = TypeVar("_Item", bound=Callout)


class _DepthPage(NamedTuple):
    first: int
    last: int
    layers: list[Callout]
    drives: list[log_columns.DriveCallout]
    samples: list[SampleCallout]

    def _columns(self) -> list[Sequence[Callout]]:
        return [self.layers, self.drives, self.samples]

    def fits(self, height: float) -> bool:
        return all(sum(each.height for each in column) <= height for column in self._columns())

    def is_roomy(self, height: float) -> bool:
        """Return True if every label stays near its mark. Long leaders run into one another."""
        scale = depth_scale(self.first, self.last, height)
        return self.fits(height) and all(
            abs(row - scale.at(each.depth)) <= _LONGEST_LEADER
            for callouts in self._columns()
            for each, row in zip(callouts, spread(callouts, scale), strict=True)
        )


def borehole_figure(
    rules: RuleSet, log: BoringLog | None, samples: Sequence[PlottedSample], lang: Lang
) -> list[Chart]:
    """Draw one chart a page, or none if nothing has a depth."""
    columns = SampleColumns(rules, samples, log_columns.RIGHT if log else AXIS + 3, _WIDTH, lang)
    pages = _paginate(log, columns.samples, lang)
    if not pages:
        return []
    usual = _USUAL_MM_A_METRE * (pages[0].last - pages[0].first)
    heights = range(usual, _TALLEST, _USUAL_MM_A_METRE)
    height = next((h for h in heights if all(page.is_roomy(h) for page in pages)), _TALLEST)
    title = (
        pick(lang, "Borehole log", "柱状図") if log else pick(lang, "Against depth", "深度分布図")
    )
    charts = []
    for page in pages:
        scale = depth_scale(page.first, page.last, height)
        chart = Chart(title, _WIDTH, scale.end + 4)
        chart.add(*draw_depth_axis(scale, lang))
        notes: list[str] = []
        if log:
            chart.add(
                *log_columns.draw_layers(log.layers, page.layers, scale, lang),
                *log_columns.draw_water_level(log.water, scale, lang),
                *log_columns.draw_n_values(page.drives, scale, lang),
            )
            notes += log_columns.log_notes(log, lang)
        if columns.samples:
            chart.add(*columns.draw(page.samples, scale))
        is_shared = columns.has_shared_bars(page.samples, scale)
        notes += _sample_notes(len(samples), len(columns.samples), lang, is_shared=is_shared)
        for line in wrap(" ".join(notes), _WIDTH - 2 * AXIS, _NOTE_LINES):
            chart.add(Label(AXIS, chart.height + LINE / 2, line, SIZE, "start"))
            chart.height += LINE + 0.3
        charts.append(chart)
    return charts


def _sample_notes(count: int, drawn: int, lang: Lang, *, is_shared: bool) -> Iterator[str]:
    if drawn:
        yield pick(
            lang,
            "A sample's marks stand at its middle.",
            "試料の値は採取区間の中央の深さに表示。",
        )
    if is_shared:
        yield pick(
            lang,
            "Bars at one depth stand side by side in the labels' order, each 100 %.",
            "同じ深さの粒度は試料の順に左から並べ、それぞれの全幅が 100 %。",
        )
    if left_out := count - drawn:
        yield pick(
            lang,
            f"Samples with no depth, not drawn: {left_out}.",
            f"深さのない試料 {left_out} 件は表示していません。",
        )
    elif not count:
        yield pick(lang, "No samples.", "試料なし。")


def _paginate(
    log: BoringLog | None, samples: Sequence[SampleCallout], lang: Lang
) -> list[_DepthPage]:
    """Return the fewest pages with room for the labels. Failing that, repeat crowded depths."""
    drives = [log_columns.drive_callout(each, lang) for each in (log.tests if log else ())]
    drives.sort(key=lambda each: each.depth)
    depths = [each.depth for each in (*drives, *samples)] + [each.bottom for each in samples]
    if log:
        depths += [float(layer.bottom) for layer in log.layers]
        depths += [float(log.water.depth)] if log.water else []
    if not depths:
        return []
    deepest = max(1, math.ceil(max(depths)))

    def pages_of(span: int) -> list[_DepthPage]:
        drives_on, samples_on = _group_by_page(drives, span), _group_by_page(samples, span)
        # A page with no mark is left out, or a mistyped depth would cost hundreds.
        return [
            _DepthPage(
                at * span,
                (at + 1) * span,
                log_columns.layer_callouts(log.layers if log else (), at * span, (at + 1) * span),
                drives_on[at],
                samples_on[at],
            )
            for at in sorted({_page_index(depth, span) for depth in depths})
        ]

    spans = _even_spans(deepest)
    modest = [span for span in spans if span * _MOST_ENLARGEMENT >= spans[0]]
    for is_enough, tried in ((_DepthPage.is_roomy, modest), (_DepthPage.fits, spans)):
        for pages in map(pages_of, tried):
            if all(is_enough(page, _TALLEST) for page in pages):
                return pages
    return [part for page in pages_of(spans[0]) for part in _repeat(page)]


def _page_index(depth: float, span: int) -> int:
    """Return the index of a depth's page. A mark on the edge goes on the upper one."""
    return math.ceil(depth / span) - 1 if depth else 0


def _group_by_page(callouts: Sequence[_Item], span: int) -> defaultdict[int, list[_Item]]:
    pages = defaultdict(list)
    for each in callouts:
        pages[_page_index(each.depth, span)].append(each)
    return pages


def _even_spans(deepest: int) -> list[int]:
    """List the numbers of metres a page that leave the last page well filled, largest first."""
    spans = {math.ceil(deepest / math.ceil(deepest / most)) for most in range(1, _MOST_METRES + 1)}
    return sorted(spans, reverse=True)


def _repeat(page: _DepthPage) -> Iterator[_DepthPage]:
    """Repeat a page's depths on as many pages as its labels need."""
    for layers, drives, samples in zip_longest(
        _split_by_height(page.layers), _split_by_height(page.drives), _split_by_height(page.samples)
    ):
        yield _DepthPage(page.first, page.last, layers or [], drives or [], samples or [])


def _split_by_height(callouts: list[_Item]) -> list[list[_Item]]:
    parts: list[list[_Item]] = [[]]
    for each in callouts:
        if sum(earlier.height for earlier in parts[-1]) + each.height > _TALLEST:
            parts.append([])
        parts[-1].append(each)
    return parts
