"""Water content, and the two limits that are measured as water contents."""

from decimal import Decimal

from classifier.lab.cells import BadCell, read_number
from classifier.lab.reductions.readings import Impossible, Reduced, refused, required
from classifier.lab.sample import Reading
from classifier.numbers import NP, mean, show, to_places
from classifier.text import Text, listed, warning

STANDARD_BLOWS = Decimal(25)
_FEWEST_TRIALS = 3


def tin(reading: Reading) -> Decimal:
    """The water content that is written down, else the one that the masses give."""
    if "w" in reading.cells or "ma" not in reading.cells:
        return required(reading, "w", may_be_zero=True)
    wet, dry = required(reading, "ma"), required(reading, "mb")
    empty = required(reading, "mc", may_be_zero=True)
    if not wet >= dry > empty:
        masses = f"ma {wet}, mb {dry}, mc {empty}"
        raise Impossible(
            reading,
            f"{masses}: wet soil and tin must weigh the most, and the empty tin the least.",
            f"{masses}: 湿潤（ma）≧ 乾燥（mb）＞ 容器（mc）のはずです。",
        )
    return 100 * (wet - dry) / (dry - empty)


def water_content(readings: list[Reading]) -> Reduced:
    return _averaged("w", readings)


def plastic_limit(readings: list[Reading]) -> Reduced:
    return _not_plastic("wp", readings) or _averaged("wp", readings)


def liquid_limit(readings: list[Reading]) -> Reduced:
    if found := _not_plastic("wl", readings):
        return found
    blows = [required(reading, "blows") for reading in readings]
    for reading, count in zip(readings, blows, strict=True):
        if count != int(count):
            raise refused(reading, "blows", Text("it must be a whole number", "整数のはずです"))
    xs, ys = [count.log10() for count in blows], [tin(reading) for reading in readings]
    origin = Text(
        f"flow curve through {len(xs)} trials, at {STANDARD_BLOWS} blows",
        f"{len(xs)} 点の流動曲線の落下回数 {STANDARD_BLOWS} 回の値",
    )
    if len(set(blows)) < 2:
        few = warning(
            "flow_curve_short",
            "A flow curve needs trials at two or more numbers of blows, so there is no wL.",
            "落下回数の異なる点が 2 つ以上ないため、液性限界を求められません。",
        )
        return Reduced({}, origin, [few])
    mean_x, mean_y = mean(xs), mean(ys)
    spread = sum(((x - mean_x) ** 2 for x in xs), Decimal(0))
    slope = sum((x - mean_x) * (y - mean_y) for x, y in zip(xs, ys, strict=True)) / spread
    doubts = []
    if not min(blows) <= STANDARD_BLOWS <= max(blows):
        span = f"{min(blows)}–{max(blows)}"
        doubts.append(
            warning(
                "blows_one_sided",
                f"The blows ({span}) do not straddle {STANDARD_BLOWS}, so wL is extrapolated.",
                f"落下回数（{span}）が {STANDARD_BLOWS} 回をはさんでいないため、液性限界は外挿です。",
            )
        )
    if slope >= 0:
        doubts.append(
            warning(
                "flow_curve_rises",
                "The flow curve does not fall as the blows grow. Check the trials.",
                "落下回数が増えても含水比が下がっていません。測定値を確認してください。",
            )
        )
    if len(xs) < _FEWEST_TRIALS:
        doubts.append(
            warning(
                "flow_curve_short",
                "wL rests on two trials alone.",
                "液性限界の測点が 2 つだけです。",
            )
        )
    limit = mean_y + slope * (STANDARD_BLOWS.log10() - mean_x)
    return Reduced({"wl": to_places(limit, 1)}, origin, doubts)


def _averaged(field: str, readings: list[Reading]) -> Reduced:
    contents = [tin(reading) for reading in readings]
    each = listed(show(to_places(content, 2)) for content in contents)
    value = to_places(mean(contents), 1)
    return Reduced({field: value}, Text(f"mean of {each}", f"{each.ja} の平均"), [])


def _not_plastic(field: str, readings: list[Reading]) -> Reduced | None:
    try:
        is_np = all(read_number(reading.cells.get("w")) is NP for reading in readings)
    except BadCell:
        return None
    return Reduced({field: NP}, Text("the test", "試験結果"), []) if is_np else None
