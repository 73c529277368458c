"""Puts a region's or a line's label where it crosses no boundary and covers no sample."""

import math
from collections.abc import Sequence
from itertools import pairwise

from classifier.output.charts.class_areas import middle
from classifier.output.charts.shapes import Label, Point

_MOST_TRIED = 80
_ROOM_ENOUGH = 5.0


def find_roomy_spots(cells: list[list[Point]], walls: Sequence[tuple[Point, Point]]) -> list[Point]:
    """Return points well inside some convex pieces, the most central first."""
    spots = []
    for cell in cells:
        centre = middle(cell)
        rim = [*cell, *map(middle, pairwise([*cell, cell[0]]))]
        spots += [centre, *(middle([at, *[centre] * pull]) for at in rim for pull in (1, 3))]
    spots = spots[:: len(spots) // _MOST_TRIED + 1]
    room = {spot: min(_ROOM_ENOUGH, *(_distance(spot, *wall) for wall in walls)) for spot in spots}
    best = [spot for spot in room if room[spot] >= 0.8 * max(room.values())]
    heart = middle(best)
    return sorted(best, key=lambda spot: math.dist(spot, heart))


def choose_clearest(spots: list[Point], taken: list[Point], reach: Point) -> Point:
    """Return the first of the spots that have the fewest taken points within reach."""

    def count_covered(spot: Point) -> int:
        return sum(abs(x - spot[0]) < reach[0] and abs(y - spot[1]) < reach[1] for x, y in taken)

    return min(spots, key=count_covered) if count_covered(spots[0]) else spots[0]


def label_line(text: str, start: Point, end: Point, taken: list[Point], size: float) -> Label:
    """Place a label under a line and along it, near its far end unless samples are there."""
    length = math.dist(start, end)
    dx, dy = (end[0] - start[0]) / length, (end[1] - start[1]) / length
    half = min(len(text) * size * 0.35, length / 2)
    nearest_end = length - half - size / 2
    spots = [
        (start[0] + dx * along - dy * size * 0.85, start[1] + dy * along + dx * size * 0.85)
        for along in (max(half, nearest_end * share) for share in (1, 0.85, 0.7, 0.55))
    ]
    reach = abs(dx) * half + size, abs(dy) * half + size
    angle = round(math.degrees(math.atan2(-dy, dx)), 1)
    return Label(*choose_clearest(spots, taken, reach), text, size, angle=angle, halo=True)


def _distance(spot: Point, a: Point, b: Point) -> float:
    dx, dy = b[0] - a[0], b[1] - a[1]
    along = ((spot[0] - a[0]) * dx + (spot[1] - a[1]) * dy) / (dx * dx + dy * dy or 1)
    along = min(max(along, 0), 1)
    return math.dist(spot, (a[0] + along * dx, a[1] + along * dy))
