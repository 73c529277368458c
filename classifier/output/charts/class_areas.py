"""Maps a decision over a plane, so that a chart's boundaries are those of the loaded rules."""

from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from classifier.engine.paths import class_in_view
from classifier.engine.program import Program
from classifier.engine.values import Given, RowFault, Values
from classifier.language import nodes as n
from classifier.language.ruleset import RuleSet
from classifier.output.charts.shapes import Point

Polygon = list[Point]
_Line = tuple[float, float, float]
"""A line (a, b, c) holds the points where ax + by + c = 0."""

# Whole numbers, so that a rule which rounds still looks straight.
_PROBES = ((30, 10), (60, 10), (30, 20), (47, 13), (71, 26))
_GRID = 50
_MAX_LINES = 150
_TINY = 1e-6
_ON_LINE = 1e-3


class RegionMap(NamedTuple):
    edges: list[tuple[Point, Point]]
    regions: dict[str, list[Polygon]]
    """Each symbol's region is made of convex pieces."""
    named_lines: list[tuple[str, list[tuple[Point, Point]]]]
    """Each threshold or formula that an axis is compared with has its name and its edges here."""


def map_regions(
    program: Program,
    plot: n.Plot,
    outline: Polygon,
    axes: Callable[[float, float], tuple[float, ...]],
) -> RegionMap:
    """Cut the outline along every comparison, and ask the engine for each piece's class."""

    def values_at(point: Point) -> Values:
        numbers = (Decimal(f"{each:.9f}") for each in axes(*point))
        given: Given = {axis.name: each for axis, each in zip(plot.axes, numbers, strict=True)}
        values = program.compiler.start(given)
        values.suppose(given)  # an axis may have a `derive` that never looks at what is given
        return values

    def symbol_at(point: Point) -> str:
        try:
            outcome = class_in_view(values_at(point), plot.view).outcome
        except (RowFault, ArithmeticError):
            return "?"
        return outcome.symbol if outcome else ""

    cells = [outline]
    lines: dict[_Line, str | None] = {}
    for line, name in _find_lines(program, plot, values_at, outline):
        lines[line] = lines.get(line) or name
    for line in list(lines)[:_MAX_LINES]:
        cells = [piece for cell in cells for piece in _cut(cell, line)]
    sides: dict[frozenset[Point], set[str]] = {}
    regions: dict[str, list[Polygon]] = {}
    for cell in cells:
        symbol = symbol_at(middle(cell))
        regions.setdefault(symbol, []).append(cell)
        for side in pairwise([*cell, cell[0]]):
            ends = frozenset((round(x, 5), round(y, 5)) for x, y in side)
            sides.setdefault(ends, set()).add(symbol)
    edges = [(min(ends), max(ends)) for ends, symbols in sides.items() if len(symbols) > 1]
    named = [(name, _edges_along(line, edges)) for line, name in lines.items() if name]
    return RegionMap(edges, regions, [(name, along) for name, along in named if along])


def _edges_along(line: _Line, edges: list[tuple[Point, Point]]) -> list[tuple[Point, Point]]:
    a, b, c = line
    return [edge for edge in edges if all(abs(a * x + b * y + c) < _ON_LINE for x, y in edge)]


def _name_of_line(rules: RuleSet, node: n.Compare) -> str | None:
    """Return the name that a field is compared with: `a_line` for `ip >= a_line`."""
    names = [side.name for side in (node.left, node.right) if isinstance(side, n.Name)]
    defined = [name for name in names if name not in rules.fields]
    return defined[0] if len(names) == 2 and len(defined) == 1 else None


def _find_lines(
    program: Program, plot: n.Plot, values_at: Callable[[Point], Values], outline: Polygon
) -> Iterator[tuple[_Line, str | None]]:
    """Yield the line of each comparison, found by trying it at a few points, and its name."""
    rules = program.rules
    probes = [values_at(point) for point in _PROBES]
    names = rules.reach([plot.view.decision.name], parts=True)
    is_curved = False
    for node in n.walk(
        *(e for name in names if name not in rules.fields for e in rules.expressions(name))
    ):
        if not isinstance(node, n.Compare):
            continue
        pairs = [(values.of(node.left), values.of(node.right)) for values in probes]
        if not all(isinstance(side, Decimal) for pair in pairs for side in pair):
            continue
        gaps = [float(left) - float(right) for left, right in pairs]
        (x0, y0), (x1, _), (_, y2) = _PROBES[:3]
        a, b = (gaps[1] - gaps[0]) / (x1 - x0), (gaps[2] - gaps[0]) / (y2 - y0)
        c = gaps[0] - a * x0 - b * y0
        if any(
            abs(a * x + b * y + c - gap) > _TINY for (x, y), gap in zip(_PROBES, gaps, strict=True)
        ):
            is_curved = True
        elif scale := max(a, b, key=abs):
            line = round(a / scale, 9), round(b / scale, 9), round(c / scale, 9)
            yield line, _name_of_line(rules, node)
    if is_curved:  # A curved boundary is drawn in small steps.
        right, top = map(max, zip(*outline, strict=True))
        for step in range(1, _GRID):
            yield (1, 0, -right * step / _GRID), None
            yield (0, 1, -top * step / _GRID), None


def _cut(cell: Polygon, line: _Line) -> list[Polygon]:
    a, b, c = line
    sides = [0 if abs(side := a * x + b * y + c) < _TINY else side for x, y in cell]
    if min(sides) >= 0 or max(sides) <= 0:
        return [cell]
    halves: list[Polygon] = [[], []]
    for (p, s), (q, t) in pairwise(zip([*cell, cell[0]], [*sides, sides[0]], strict=True)):
        for half, is_inside in zip(halves, (s >= 0, s <= 0), strict=True):
            if is_inside:
                half.append(p)
            if s * t < 0:
                share = s / (s - t)
                half.append((p[0] + (q[0] - p[0]) * share, p[1] + (q[1] - p[1]) * share))
    return halves


def middle(points: Sequence[Point]) -> Point:
    x, y = (sum(each) / len(points) for each in zip(*points, strict=True))
    return x, y
