"""Finds Cc and pc on the curve of e against log p, and keeps the lines that were drawn to get them.

Places on the curve are (log p, e), and a slope is the fall of e in one log cycle.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from classifier.fields.field import Field
from classifier.lab.lab_test import Cells, Method, Reduction, WorkedLine, at_places
from classifier.lab.readings import operators_choices, optional_number, read_choice, refusal
from classifier.lab.spline import NaturalSpline
from classifier.sample import Reading
from classifier.text import Message, Text, note, warning

PC_METHOD = Field("pc_method", Text("pc method", "圧密降伏応力の求め方"))
CC_FROM = Field("cc_from", Text("cc from", "圧縮指数の区間の始点"), unit="kN/m²")
CC_TO = Field("cc_to", Text("cc to", "圧縮指数の区間の終点"), unit="kN/m²")
CHOICES = PC_METHOD, CC_FROM, CC_TO

CASAGRANDE_SCALE = 1.5
"""0.1 of e is drawn 0.15 log cycles long."""
_PC_METHODS = {
    "mikasa": "三笠 みかさ ミカサ",
    "casagrande": "キャサグランデ カサグランデ キャサグランド",
}
_PC_WORDS = {
    "mikasa": Text("pc by Mikasa's construction", "圧密降伏応力は三笠法"),
    "casagrande": Text("pc by Casagrande's construction", "圧密降伏応力はキャサグランデ法"),
}
_SEARCH_STEPS = 1000
_STAGES_EACH_SIDE = 3
_ROUNDED_PRESSURE = 0.01  # in log cycles, so that 2511 names the stage at 2510.5


class CcLine(NamedTuple):
    """The Cc line is the chord between two values of log p."""

    start: float
    end: float
    e_at_start: float
    cc: float

    def e_at(self, log_p: float) -> float:
        return self.e_at_start - self.cc * (log_p - self.start)


class YieldConstruction(NamedTuple):
    """From a point of the curve, a line of the given slope meets the Cc line at pc."""

    method: str
    log_p: float
    e: float
    tangent: float
    slope: float
    pc: float


@dataclass(kw_only=True)
class Consolidation(Reduction):
    points: list[tuple[float, float]]
    """Every p and e is here, in the order of the test."""
    spline: NaturalSpline | None = None
    line: CcLine | None = None
    yielding: YieldConstruction | None = None


def add_cc_and_pc(reduction: Consolidation, cells: Cells, gap: float) -> None:
    """Read the curve. Only points at least `gap` log cycles past every earlier pressure shape it."""
    method = read_choice(cells, PC_METHOD, _PC_METHODS)
    spline = _loading_spline(reduction.points, gap)
    line = _cc_line(spline, operators_choices(cells)) if spline else None
    if spline is None or line is None or line.cc <= 0:
        reduction.messages.append(_NO_CC)
        return
    yielding = None if method == "casagrande" else by_mikasa(spline, line)
    if yielding is None and method != "mikasa":
        yielding = by_casagrande(spline, line)
        if yielding and method is None:
            reduction.messages.append(_NOT_MIKASA)
    reduction.spline, reduction.line, reduction.yielding = spline, line, yielding
    reduction.results["compression_index"] = at_places(line.cc, 3)
    reduction.working.append(_cc_working(line))
    if yielding:
        reduction.results["pc"] = at_places(yielding.pc, 1)
        reduction.methods.append(
            Method(PC_METHOD.name, yielding.method, _PC_WORDS[yielding.method])
        )
        reduction.working += _pc_working(line, yielding)
        reduction.messages += _few_stages(spline, yielding.pc)
    else:
        reduction.messages.append(_NO_PC)
    start, end = f"{10**line.start:.5g}", f"{10**line.end:.5g}"
    since = Text(f"Cc from p = {start} kN/m²", f"圧縮指数の区間は p = {start} kN/m² から")
    until = Text(f"to {end} kN/m²", f"{end} kN/m² まで")
    reduction.methods += Method(CC_FROM.name, start, since), Method(CC_TO.name, end, until)


def _loading_spline(points: Sequence[tuple[float, float]], gap: float) -> NaturalSpline | None:
    xs: list[float] = []
    ys: list[float] = []
    for p, e in points:
        if p > 0 and (not xs or math.log10(p) >= xs[-1] + gap):
            xs.append(math.log10(p))
            ys.append(e)
    return NaturalSpline(xs, ys) if len(xs) > 1 else None


def chord(spline: NaturalSpline, start: float, end: float) -> CcLine:
    e = spline.value(start)
    return CcLine(start, end, e, (e - spline.value(end)) / (end - start))


def neighbouring_chords(spline: NaturalSpline) -> list[CcLine]:
    return [chord(spline, start, end) for start, end in pairwise(spline.xs)]


def _cc_line(spline: NaturalSpline, choices: Reading) -> CcLine:
    start, end = (_chosen_end(spline, choices, column) for column in (CC_FROM, CC_TO))
    if start is None and end is None:
        return max(neighbouring_chords(spline), key=lambda line: line.cc)
    column = CC_FROM if end is None else CC_TO
    if end is None:
        end = spline.xs[-1]
    if start is None:
        start = max((x for x in spline.xs if x < end - _ROUNDED_PRESSURE), default=end)
    if start >= end:
        why = Text(
            "the Cc line must run from a lower pressure to a higher one",
            "圧縮指数の区間は、始点の圧力を終点より小さくしてください",
        )
        raise refusal(choices, column, why)
    return chord(spline, start, end)


def _chosen_end(spline: NaturalSpline, choices: Reading, column: Field) -> float | None:
    pressure = optional_number(choices, column)
    if pressure is None:
        return None
    low, high = spline.xs[0], spline.xs[-1]
    log_p = math.log10(pressure) if pressure > 0 else -math.inf
    if not low - _ROUNDED_PRESSURE <= log_p <= high + _ROUNDED_PRESSURE:
        why = Text(
            f"it must be within the loading, {10**low:.5g} to {10**high:.5g} kN/m²",
            f"載荷した範囲（{10**low:.5g}～{10**high:.5g} kN/m²）の圧力にしてください",
        )
        raise refusal(choices, column, why)
    return min(max(log_p, low), high)


def by_mikasa(spline: NaturalSpline, line: CcLine) -> YieldConstruction | None:
    """Construct pc from the last place before the Cc line at which the curve has the slope Cc′."""
    tangent = 0.1 + 0.25 * line.cc
    if tangent >= line.cc:
        return None
    for high, low in pairwise(reversed(_places(spline, line))):
        flatter, steeper = -spline.slope(low), -spline.slope(high)
        if flatter <= tangent < steeper:
            log_p = low + (high - low) * (tangent - flatter) / (steeper - flatter)
            return _meet_cc_line("mikasa", spline, line, log_p, tangent / 2)
    return None


def by_casagrande(
    spline: NaturalSpline, line: CcLine, scale: float = CASAGRANDE_SCALE
) -> YieldConstruction | None:
    def bend(log_p: float) -> float:
        return -spline.curvature(log_p) / math.hypot(1, scale * spline.slope(log_p)) ** 3

    log_p = max([*_places(spline, line), *(x for x in spline.xs if x < line.end)], key=bend)
    if bend(log_p) < 1e-6:
        return None
    bisector = math.tan(math.atan(-scale * spline.slope(log_p)) / 2) / scale
    return _meet_cc_line("casagrande", spline, line, log_p, bisector)


def _places(spline: NaturalSpline, line: CcLine) -> list[float]:
    first = spline.xs[0]
    return [first + (line.end - first) * i / _SEARCH_STEPS for i in range(_SEARCH_STEPS + 1)]


def _meet_cc_line(
    method: str, spline: NaturalSpline, line: CcLine, log_p: float, slope: float
) -> YieldConstruction | None:
    if slope >= line.cc:
        return None
    e = spline.value(log_p)
    log_pc = log_p + (line.e_at(log_p) - e) / (line.cc - slope)
    if not spline.xs[0] <= log_pc <= spline.xs[-1]:
        return None
    return YieldConstruction(method, log_p, e, -spline.slope(log_p), slope, 10**log_pc)


def _cc_working(line: CcLine) -> WorkedLine:
    fall = f"({line.e_at_start:.4f} − {line.e_at(line.end):.4f})"
    formula = f"(ea − eb)/log(pb/pa) = {fall}/log({10**line.end:.5g}/{10**line.start:.5g})"
    return WorkedLine("Cc", formula, str(at_places(line.cc, 3)))


def _pc_working(line: CcLine, found: YieldConstruction) -> list[WorkedLine]:
    p = f"{10**found.log_p:.5g}"
    point = f"pA = {p} kN/m², eA = {found.e:.4f}"
    if found.method == "mikasa":
        label = Text("pc (Mikasa)", "pc（三笠法）")
        lines = [
            WorkedLine("Cc′", f"0.1 + 0.25 Cc = 0.1 + 0.25×{line.cc:.3f}", f"{found.tangent:.4f}"),
            WorkedLine("A", Text("where the curve's slope is Cc′", "勾配が Cc′ の接点"), point),
            WorkedLine("s", f"Cc′/2 = {found.tangent:.4f}/2", f"{found.slope:.4f}"),
        ]
    else:
        label = Text("pc (Casagrande)", "pc（キャサグランデ法）")
        halved = f"tan(atan({CASAGRANDE_SCALE}×{found.tangent:.4f})/2)/{CASAGRANDE_SCALE}"
        bisector = Text(f"the bisector's slope, {halved}", f"二等分線の勾配 {halved}")
        lines = [
            WorkedLine("A", Text("the curve's sharpest bend", "曲率が最大の点"), point),
            WorkedLine("s", bisector, f"{found.slope:.4f}"),
        ]
    above = f"{line.e_at(found.log_p):.4f}"
    formula = (
        f"pA×10^((eL − eA)/(Cc − s)) = "
        f"{p}×10^(({above} − {found.e:.4f})/({line.cc:.4f} − {found.slope:.4f}))"
    )
    return [
        *lines,
        WorkedLine("eL", Text("the Cc line at pA", "pA での Cc の直線の高さ"), above),
        WorkedLine(label, formula, f"{at_places(found.pc, 1)} kN/m²"),
    ]


def _few_stages(spline: NaturalSpline, pc: float) -> list[Message]:
    below = sum(x < math.log10(pc) for x in spline.xs)
    above = len(spline.xs) - below
    if min(below, above) >= _STAGES_EACH_SIDE:
        return []
    return [
        warning(
            "pc_few_stages",
            f"pc is uncertain: the loading has {below} of its points below pc and {above} above, "
            f"and {_STAGES_EACH_SIDE} are wanted on each side.",
            f"載荷の測点が圧密降伏応力の前に {below} 点、後に {above} 点です。"
            f"前後に {_STAGES_EACH_SIDE} 点ずつないため、圧密降伏応力は不確かです。",
        )
    ]


_NO_CC = warning(
    "no_compression_index",
    "Cc and pc need two loading pressures or more, between which the specimen compresses.",
    "圧縮指数と圧密降伏応力を求めるには、圧縮の進む載荷圧力が 2 つ以上必要です。",
)
_NO_PC = warning(
    "no_pc",
    "The construction gives no pc within the loading. Try another pc_method, or cc_from and cc_to.",
    "作図しても、載荷した範囲に圧密降伏応力が求まりません。pc_method や cc_from、cc_to を変えてみてください。",
)
_NOT_MIKASA = note(
    "pc_by_casagrande",
    "Mikasa's construction cannot be drawn on this curve, so pc is Casagrande's.",
    "この曲線では三笠法の作図ができないため、圧密降伏応力はキャサグランデ法で求めました。",
)
