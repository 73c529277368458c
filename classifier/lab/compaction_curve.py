"""Draws the compaction curve through water contents and dry densities, and finds its peaks."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import fmean
from typing import NamedTuple

from classifier.lab.spline import NaturalSpline

# In g/cm³. A lesser rise after the highest point is scatter, and no second peak.
_LEAST_RISE = 0.01


class DensityPoint(NamedTuple):
    w: float
    rho_d: float


class CompactionCurve(NamedTuple):
    points: list[DensityPoint]
    spline: NaturalSpline | None
    """A single water content has no spline."""
    peaks: list[DensityPoint]
    """The highest peak comes first, then any wetter ones. An end of the curve is no peak."""

    @property
    def optimum(self) -> DensityPoint | None:
        return self.peaks[-1] if self.peaks else None


def curve_through(points: Sequence[DensityPoint]) -> CompactionCurve:
    """Draw the curve. Points with the same water content count as their mean."""
    at_each: dict[float, list[float]] = {}
    for point in sorted(points):
        at_each.setdefault(point.w, []).append(point.rho_d)
    if len(at_each) < 2:
        return CompactionCurve(list(points), None, [])
    spline = NaturalSpline(list(at_each), [fmean(each) for each in at_each.values()])
    return CompactionCurve(list(points), spline, _peaks(spline))


def zero_air_voids(w: float, rho_s: float) -> float:
    """Return the dry density of the saturated soil, with ρw = 1 g/cm³."""
    return 1 / (1 / rho_s + w / 100)


def _peaks(spline: NaturalSpline) -> list[DensityPoint]:
    # Between two neighbours of the outline the curve only rises or only falls.
    outline = [DensityPoint(w, spline.value(w)) for w in sorted({*spline.xs, *_level_at(spline)})]
    top = max(range(len(outline)), key=lambda index: outline[index].rho_d)
    peaks = [outline[top]] if 0 < top < len(outline) - 1 else []
    valley = outline[top].rho_d
    for point, following in pairwise(outline[top + 1 :]):
        valley = min(valley, point.rho_d)
        if point.rho_d > following.rho_d and point.rho_d - valley >= _LEAST_RISE:
            peaks.append(point)
            valley = point.rho_d
    return peaks


def _level_at(spline: NaturalSpline) -> Iterator[float]:
    """Yield the water contents at which the slope is 0. In each piece it is a quadratic, a x² + b x + c."""
    for left, right in pairwise(spline.xs):
        b, c = spline.curvature(left), spline.slope(left)
        a = (spline.curvature(right) - b) / (right - left) / 2
        if (discriminant := b * b - 4 * a * c) < 0:
            continue
        # This form of the roots keeps its digits when a is nearly 0.
        q = -(b + math.copysign(math.sqrt(discriminant), b)) / 2
        roots = [top / bottom for top, bottom in ((q, a), (c, q)) if bottom]
        yield from (left + root for root in roots if 0 < root < right - left)
