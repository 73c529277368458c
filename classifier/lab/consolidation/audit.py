"""Checks a laboratory's consolidation figures against those that its readings give."""

import math
from collections.abc import Iterator
from decimal import Decimal
from itertools import combinations

from classifier.cells import number_in
from classifier.fields.field import Field
from classifier.fields.table import SAMPLE_FIELDS
from classifier.lab.consolidation.compression_curve import (
    CASAGRANDE_SCALE,
    CcLine,
    Consolidation,
    by_casagrande,
    by_mikasa,
    chord,
    neighbouring_chords,
)
from classifier.lab.consolidation.oedometer import CV, MV, E, K, RingSpecimen
from classifier.lab.consolidation.stages import StageFigures
from classifier.lab.consolidation.time_fitting import FEWEST_READINGS, root_curve, time_at
from classifier.lab.lab_test import Figures, at_figures, at_places
from classifier.lab.spline import NaturalSpline
from classifier.lab.tolerance import is_near, mismatch
from classifier.numbers import last_place
from classifier.text import Message, Text, at

# What may pass beyond the rounding of the reported figure. docs/consolidation.md gives the grounds.
_DIAL_SLACK = 0.005  # mm
_E_SLACK = 0.01
_SHARE_SLACK = 0.03
_T90_FACTOR = 2
_CC_FACTOR = 1.1
_PC_FACTOR = 1.3
_DRAWING_SCALES = (1.0, CASAGRANDE_SCALE, 2.5)
_MOST_LINES = 20
_CM_A_METRE = 100

_FINAL_DIAL = Field("final_dial", Text("the final reading (最終読み)", "最終読み"))
_SETTLEMENT = Field("settlement", Text("the compression (圧密量)", "圧密量"))


def audit_stages(stages: list[StageFigures], specimen: RingSpecimen) -> Iterator[Message]:
    """Name each slip once, and leave alone the figures that are worked out from it."""
    leeway, is_e_spoilt = 0.0, False
    for index, figures in enumerate(stages):
        doubt = _doubt_of_start(figures, is_first=index == 0)
        leeway += doubt
        found = _compare(figures, _FINAL_DIAL, figures.stage.final, _DIAL_SLACK)
        found = found or _compare(
            figures, _SETTLEMENT, figures.settlement, _DIAL_SLACK / 10 + doubt
        )
        if not found and not is_e_spoilt:
            found = _compare(figures, E, figures.e, _E_SLACK + leeway / specimen.solid_height)
        is_e_spoilt = is_e_spoilt or bool(found)
        found = found or _t90(figures) or _coefficients(figures, doubt)
        if found:
            p = f"{figures.stage.pressure:g} kN/m²"
            place = Text(f"stage {index + 1} ({p})", f"載荷段階 {index + 1}（{p}）")
            yield found._replace(text=at(place, found.text))


def _doubt_of_start(figures: StageFigures, *, is_first: bool) -> float:
    """Return how far from ours, in cm, a laboratory may fairly have begun to count the stage."""
    stage = figures.stage
    if is_first and stage.d0 is not None:
        return 0.0
    starts = [] if stage.at_loading is None else [stage.at_loading]
    if is_first:
        starts += [dial for _, dial in stage.points[:1]]
    return max((abs(dial - figures.start) / 10 for dial in starts), default=0.0)


def _t90(figures: StageFigures) -> Message | None:
    """Check that the operator's √t line ends on the curve. The line itself is a judgement."""
    stage = figures.stage
    if not (stage.t90 and stage.d90 and figures.fit and len(stage.points) >= FEWEST_READINGS):
        return None
    minutes = time_at(root_curve(stage.points), stage.d90)
    if minutes is None or abs(figures.fit.d90 - stage.d90) <= _DIAL_SLACK:
        return None
    if _is_within_factor(stage.t90, [minutes], _T90_FACTOR):
        return None
    return mismatch(Text("t90", "t90 "), Decimal(repr(stage.t90)), at_figures(minutes, 3))


def _coefficients(figures: StageFigures, doubt: float) -> Message | None:
    if not figures.mv:
        return None
    mv_share = _SHARE_SLACK + (doubt + _DIAL_SLACK / 50) / abs(figures.settlement)
    found = _compare(figures, MV, figures.mv, abs(figures.mv) * mv_share)
    t90 = number_in(figures.stage.rows[0].cells.get("t90"))
    if found or not t90 or not figures.cv:
        return found  # without the operator's t90, cv is a judgement that nothing can check
    # A t90 of 0.55 has been printed as 0.5 and used as 0.6, so a whole last digit may pass.
    cv_share = _SHARE_SLACK + float(last_place(t90) / t90)
    found = _compare(figures, CV, figures.cv, figures.cv * cv_share)
    if found or not figures.k:
        return found
    return _permeability(figures, figures.k, mv_share + cv_share)


def _permeability(figures: StageFigures, k: float, share: float) -> Message | None:
    """Check k in m/s or in cm/s, whichever is nearer, since no sheet says which it uses."""
    reported = _reported_figure(figures, K)
    if reported is not None and reported > k * math.sqrt(_CM_A_METRE):
        k *= _CM_A_METRE
    return _compare(figures, K, k, k * share)


def _reported_figure(figures: StageFigures, field: Field) -> Decimal | None:
    return number_in(figures.stage.rows[0].cells.get(f"reported_{field.name}"))


def _compare(figures: StageFigures, field: Field, value: float, slack: float) -> Message | None:
    reported = _reported_figure(figures, field)
    if reported is None:
        return None
    ours = value
    if figures.increase < 0 and field in (_SETTLEMENT, MV):
        ours = math.copysign(value, reported)  # a swelling is written with either sign
    if is_near(reported, ours, slack):
        return None
    name = field.label if field in (_FINAL_DIAL, _SETTLEMENT) else field.term
    return mismatch(name, reported, at_figures(value, 4))


def audit_curve(curve: Consolidation, reported: Figures) -> Iterator[Message]:
    """Check Cc and pc against every line and construction that an operator might draw."""
    spline, line = curve.spline, curve.line
    if spline is None or line is None:
        return
    cc, pc = reported.get("compression_index"), reported.get("pc")
    our_pc = curve.yielding.pc if curve.yielding else None
    lines = [line, *_lines_past_yield(spline, _earliest_yield(spline, our_pc, pc))]
    if cc is not None and _is_within_factor(float(cc), [each.cc for each in lines], _CC_FACTOR):
        # The laboratory drew its pc on the line that gave its Cc.
        lines = [line, *sorted(lines, key=lambda each: abs(each.cc - float(cc)))[:2]]
    elif cc is not None:
        yield mismatch(SAMPLE_FIELDS["compression_index"].term, cc, at_places(line.cc, 3))
    if pc is not None and our_pc:
        drawn = [our_pc, *_yield_stresses(spline, lines[:_MOST_LINES])]
        if not _is_within_factor(float(pc), drawn, _PC_FACTOR):
            yield mismatch(SAMPLE_FIELDS["pc"].term, pc, at_places(our_pc, 1))


def _earliest_yield(spline: NaturalSpline, ours: float | None, theirs: Decimal | None) -> float:
    """Return log p of the lower pc. The laboratory's counts only down to half of ours."""
    if ours is None:
        return spline.xs[0]
    return math.log10(max(min(ours, float(theirs or ours)), ours / 2))


def _lines_past_yield(spline: NaturalSpline, log_pc: float) -> list[CcLine]:
    """Return the steepest chord, and those between any two points past the yield."""
    steps = neighbouring_chords(spline)
    past = [each for each in steps if each.start + each.end >= 2 * log_pc][:_MOST_LINES]
    longer = [chord(spline, a.start, b.end) for a, b in combinations(past, 2)]
    return [max(steps, key=lambda each: each.cc), *past, *longer]


def _yield_stresses(spline: NaturalSpline, lines: list[CcLine]) -> Iterator[float]:
    for line in lines:
        drawn = [by_casagrande(spline, line, scale) for scale in _DRAWING_SCALES]
        yield from (each.pc for each in (by_mikasa(spline, line), *drawn) if each)


def _is_within_factor(reported: float, values: list[float], factor: float) -> bool:
    return min(values) / factor <= reported <= max(values) * factor
