"""Finds the liquid limit from the flow curve and the plastic limit from the threads, by JIS A 1205."""

from collections.abc import Iterator
from decimal import Decimal
from functools import lru_cache

from classifier.cells import is_np
from classifier.fields.field import Field
from classifier.fields.table import SAMPLE_FIELDS
from classifier.lab import tins, tolerance
from classifier.lab.lab_test import (
    Cells,
    LabTest,
    Method,
    Reduction,
    TemplateSheet,
    WholeTest,
    WorkedLine,
)
from classifier.lab.readings import W, refusal, required_number
from classifier.numbers import NP, ROUNDED, mean, to_places
from classifier.sample import Reading
from classifier.text import Message, Text, warning

BLOWS = Field("blows", Text("blows", "落下回数"), "N", reserved="落下回数|打撃回数|number of blows")
THREAD = Field("thread", Text("thread", "ひも番号"), reserved="ひも番号")
_WL, _WP, _IP = (SAMPLE_FIELDS[name] for name in ("wl", "wp", "ip"))
_STANDARD_BLOWS = Decimal(25)
_FEWEST_TRIALS = 3
_log = lru_cache(256)(ROUNDED.log10)  # It is slow, and the same counts come again and again.


def _reduce_trials(readings: list[Reading], _: Cells) -> Reduction:
    if _is_not_plastic(readings):
        words = Text("no liquid limit could be found", "液性限界は求められない")
        return _not_plastic(readings, _WL, words)
    blows = [required_number(reading, BLOWS) for reading in readings]
    for reading, count in zip(readings, blows, strict=True):
        if count != int(count):
            raise refusal(reading, BLOWS, Text("it must be a whole number", "整数のはずです"))
    reduction, contents = tins.reduce_tins(readings, Text("trial", "測点"), prefers_written=True)
    reduction.columns = BLOWS, *reduction.columns
    reduction.rows = [{"blows": n, **row} for n, row in zip(blows, reduction.rows, strict=True)]
    words = Text(
        "liquid limit from a least-squares flow curve", "液性限界は流動曲線（最小二乗法）による"
    )
    reduction.methods.append(Method("wl", "least_squares", words))
    if len(set(blows)) < 2:
        reduction.messages.append(_NO_FLOW_CURVE)
        return reduction
    mean_x, mean_y, slope = _flow_curve(blows, contents)
    limit = reduction.results["wl"] = to_places(
        mean_y + slope * (_log(_STANDARD_BLOWS) - mean_x), 1
    )
    reduction.origin = Text(
        f"flow curve through {len(blows)} trials, at {_STANDARD_BLOWS} blows",
        f"{len(blows)} 点の流動曲線の落下回数 {_STANDARD_BLOWS} 回の値",
    )
    at_one_blow, sign = to_places(mean_y - slope * mean_x, 2), "−" if slope < 0 else "+"
    line = f"a + b log N = {at_one_blow} {sign} {to_places(abs(slope), 2)}×log {_STANDARD_BLOWS}"
    formula = Text(f"least squares, {line}", f"流動曲線（最小二乗法） {line}")
    reduction.working.append(WorkedLine("wL", formula, f"{limit} %"))
    reduction.messages += _flow_curve_doubts(blows, slope)
    return reduction


def _flow_curve(blows: list[Decimal], ys: list[Decimal]) -> tuple[Decimal, Decimal, Decimal]:
    """Return the mean of log blows, the mean water content, and the slope of the line through them."""
    xs = [_log(count) for count in blows]
    mean_x, mean_y = mean(xs), mean(ys)
    spread = sum(((x - mean_x) ** 2 for x in xs), Decimal(0))
    slope = sum((x - mean_x) * (y - mean_y) for x, y in zip(xs, ys, strict=True)) / spread
    return mean_x, mean_y, slope


_NO_FLOW_CURVE = warning(
    "flow_curve_short",
    "A flow curve needs trials at two or more numbers of blows, so there is no wL.",
    "落下回数の異なる点が 2 つ以上ないため、液性限界を求められません。",
)


def _flow_curve_doubts(blows: list[Decimal], slope: Decimal) -> Iterator[Message]:
    if not min(blows) <= _STANDARD_BLOWS <= max(blows):
        span = f"{min(blows)}–{max(blows)}"
        yield warning(
            "blows_one_sided",
            f"The blows ({span}) do not straddle {_STANDARD_BLOWS}, so wL is extrapolated.",
            f"落下回数（{span}）が {_STANDARD_BLOWS} 回をはさんでいないため、液性限界は外挿です。",
        )
    if slope >= 0:
        yield warning(
            "flow_curve_rises",
            "The flow curve does not fall as the blows grow. Check the trials.",
            "落下回数が増えても含水比が下がっていません。測定値を確認してください。",
        )
    if len(blows) < _FEWEST_TRIALS:
        yield warning(
            "flow_curve_short", "wL rests on two trials alone.", "液性限界の測点が 2 つだけです。"
        )


def _reduce_threads(readings: list[Reading], _: Cells) -> Reduction:
    if _is_not_plastic(readings):
        words = Text("no thread could be rolled", "ひも状にならず、塑性限界は求められない")
        return _not_plastic(readings, _WP, words)
    words = Text("plastic limit as the mean of the threads", "塑性限界は各測定の平均")
    noun, method = Text("thread", "ひも"), Method("wp", "mean", words)
    return tins.average_tins(readings, noun, "wP", method, prefers_written=True)


def _is_not_plastic(readings: list[Reading]) -> bool:
    return all(is_np(reading.cells.get(W.name)) for reading in readings)


def _not_plastic(readings: list[Reading], limit: Field, words: Text) -> Reduction:
    why = Text("the test could not be made", "試験ができない（非塑性）")
    return Reduction(
        results={limit.name: NP},
        origin=Text("the test", "試験結果"),
        methods=[Method(limit.name, "not_plastic", words)],
        columns=tins.COLUMNS,
        rows=[{W.name: NP} for _ in readings],
        working=[WorkedLine(limit.symbol, why, NP)],
    )


def _add_plasticity_index(reduction: Reduction, _: Decimal) -> None:
    liquid, plastic = reduction.results.get("wl"), reduction.results.get("wp")
    index: Decimal | str = NP
    formula: str
    if NP in (liquid, plastic):
        formula = Text("a limit is NP", "液性限界または塑性限界が NP")
    elif not (isinstance(liquid, Decimal) and isinstance(plastic, Decimal)):
        return
    elif plastic >= liquid:
        formula = f"wP {plastic} ≥ wL {liquid}"
    else:
        index, formula = liquid - plastic, f"wL − wP = {liquid} − {plastic}"
    reduction.results["ip"] = index
    reduction.working.append(WorkedLine("Ip", formula, str(index)))


_LIMITS = WholeTest(
    "limits",
    Text("liquid and plastic limits", "液性限界・塑性限界試験"),
    (_WL, _WP, _IP),
    _add_plasticity_index,
)
LIQUID_LIMIT = LabTest(
    name="liquid_limit",
    title=Text("liquid limit", "液性限界"),
    required=(BLOWS,),
    optional=tins.COLUMNS,
    gives=(_WL,),
    reduce=_reduce_trials,
    audit=tolerance.within(_WL, Decimal("0.3")),
    template=TemplateSheet(
        "液性限界",
        "id blows w ma mb mc",
        ("例-3 38 42.1 _ _ _", "例-3 29 43.6 _ _ _", "例-3 21 45.4 _ _ _", "例-3 14 47.7 _ _ _"),
    ),
    decides_class=True,
    part_of=_LIMITS,
)
PLASTIC_LIMIT = LabTest(
    name="plastic_limit",
    title=Text("plastic limit", "塑性限界"),
    required=(THREAD,),
    optional=tins.COLUMNS,
    gives=(_WP,),
    reduce=_reduce_threads,
    audit=tolerance.within(_WP, tins.ALLOWANCE),
    template=TemplateSheet(
        "塑性限界",
        "id thread w ma mb mc",
        ("例-3 1 22.4 _ _ _", "例-3 2 22.9 _ _ _", "例-3 3 22.6 _ _ _"),
    ),
    decides_class=True,
    part_of=_LIMITS,
)
