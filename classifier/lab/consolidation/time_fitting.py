"""Fits Terzaghi's theory to one stage's dial readings, by the √t method or by the curve rule.

The points are pairs of minutes and mm, without the one at t = 0.
"""

import math
from bisect import bisect_left
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

from classifier.lab.pchip import Pchip

TV50, TV90 = 0.197, 0.848
STRETCH = 1.15
"""The √t method's second line has abscissae so many times those of the first."""
FEWEST_READINGS = 4
_EARLIEST = 0.05  # minutes: before 3 s, the load is still going on
_CLOSEST_TIMES = 1.1  # a logger's readings are thinned to this ratio
_RULE_STEPS = 50  # positions of the curve rule in a log cycle
_RULE_MISFIT = 0.01  # of the primary compression, as a root mean square
_RULE_REACH = 0.7  # a run that ends below this degree of consolidation fits any t50

TimedDial = tuple[float, float]


class TimeFit(NamedTuple):
    d0: float
    d100: float
    t90: float
    t50: float | None = None
    """Only the curve rule reads t50."""

    @property
    def d90(self) -> float:
        return self.d0 + 0.9 * (self.d100 - self.d0)


def degree_of_consolidation(tv: float) -> float:
    if tv < 0.05:
        return math.sqrt(4 * tv / math.pi)
    roots = ((2 * m + 1) * math.pi / 2 for m in range(5))
    return 1 - sum(2 / root**2 * math.exp(-(root**2) * tv) for root in roots)


def thin_out(points: Sequence[TimedDial]) -> list[TimedDial]:
    kept: list[TimedDial] = []
    for minutes, dial in points:
        if minutes > (kept[-1][0] * _CLOSEST_TIMES if kept else 0):
            kept.append((minutes, dial))
    return kept


def root_curve(points: Sequence[TimedDial]) -> Pchip:
    return Pchip([math.sqrt(minutes) for minutes, _ in points], [dial for _, dial in points])


def by_root_t(
    points: Sequence[TimedDial], d0: float | None, t90: float | None, d90: float | None
) -> TimeFit | None:
    """Keep whichever of d0, t90 and d90 the operator recorded, and construct the rest."""
    curve = root_curve(points)
    chord = _steepest_chord(points)
    if chord is None:
        return None
    slope, end = chord
    if d0 is None:
        d0 = curve.ys[end] - slope * curve.xs[end]
    else:
        slope = (curve.ys[end] - d0) / curve.xs[end]
    if t90 is None and d90 is not None:
        t90 = time_at(curve, d90)
    if t90 is None and slope > 0:
        t90 = _first_fall(lambda x: curve.value(x) - d0 - slope / STRETCH * x, curve.xs[end:])
    if t90 is None:
        return None
    return TimeFit(d0, d0 + (curve.value(math.sqrt(t90)) - d0) / 0.9, t90)


def corrected_zero(points: Sequence[TimedDial]) -> float:
    """Return d0. With no straight part, the first reading under load is the nearest thing to it."""
    chord = _steepest_chord(points)
    if chord is None:
        return points[0][1]
    slope, end = chord
    return points[end][1] - slope * math.sqrt(points[end][0])


def time_at(curve: Pchip, dial: float) -> float | None:
    return _first_fall(lambda x: dial - curve.value(x), curve.xs)


def _steepest_chord(points: Sequence[TimedDial]) -> tuple[float, int] | None:
    """Return the slope on √t and the last index of the steepest chord that spans a doubling of time."""
    times = [minutes for minutes, _ in points]
    chords = []
    for minutes, dial in points:
        end = bisect_left(times, 2 * minutes * 0.999)
        if minutes >= _EARLIEST * 0.999 and end < len(points):
            run = math.sqrt(times[end]) - math.sqrt(minutes)
            chords.append(((points[end][1] - dial) / run, end))
    steepest = max(chords, key=lambda chord: chord[0], default=None)
    return steepest if steepest and steepest[0] > 0 else None


def _first_fall(gap: Callable[[float], float], roots: Sequence[float]) -> float | None:
    """Return the time at which a function of √t first comes down to 0."""
    for low, high in pairwise(roots):
        if gap(low) > 0 >= gap(high):
            for _ in range(40):
                middle = (low + high) / 2
                low, high = (middle, high) if gap(middle) > 0 else (low, middle)
            return high**2
    return None


def by_curve_rule(points: Sequence[TimedDial]) -> TimeFit | None:
    """Slide the theory's curve along log t, to where it follows the most readings from the first."""
    first, last = points[0][0] / 2, points[-1][0]
    steps = range(math.ceil(math.log10(last / first) * _RULE_STEPS))
    runs = [run for step in steps for run in _runs(points, first * 10 ** (step / _RULE_STEPS))]
    if not runs:
        return None
    close = [run for run in runs if run.misfit <= _RULE_MISFIT]
    if close:
        return max(close, key=lambda run: (run.length, -run.misfit)).fit
    return min(runs, key=lambda run: run.misfit).fit


class _FollowedRun(NamedTuple):
    length: int
    misfit: float
    fit: TimeFit


def _runs(points: Sequence[TimedDial], t50: float) -> list[_FollowedRun]:
    """Fit the dial to the degree of consolidation by least squares, over the first 5, 6, 7… readings."""
    runs = []
    mean_u = mean_d = uu = ud = dd = 0.0
    for count, (minutes, dial) in enumerate(points, 1):
        degree = degree_of_consolidation(TV50 * minutes / t50)
        off_u, off_d = degree - mean_u, dial - mean_d
        mean_u, mean_d = mean_u + off_u / count, mean_d + off_d / count
        uu += off_u * (degree - mean_u)
        ud += off_u * (dial - mean_d)
        dd += off_d * (dial - mean_d)
        if count > FEWEST_READINGS and degree >= _RULE_REACH and uu > 0 and ud > 0:
            primary = ud / uu
            misfit = math.sqrt(max(dd - primary * ud, 0) / count) / primary
            d0 = mean_d - primary * mean_u
            fit = TimeFit(d0, d0 + primary, t50 * TV90 / TV50, t50)
            runs.append(_FollowedRun(count, misfit, fit))
    return runs
