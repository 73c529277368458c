"""Reads a tin's water content by the one rule that every test follows.

A written w is the laboratory's rounding of the tin's masses, so it stands. Where the masses
contradict it, they are used instead, with a warning.
"""

from decimal import Decimal
from typing import NamedTuple

from classifier.cells import number_in
from classifier.lab.lab_test import Method, Reduction, WorkedLine, mean_line
from classifier.lab.readings import MA, MB, MC, ImpossibleReading, W, required_number
from classifier.lab.tolerance import DOES_NOT_FOLLOW, is_near
from classifier.numbers import mean, show, to_places
from classifier.sample import Reading
from classifier.text import Message, Text, at, join_list

ALLOWANCE = Decimal("0.15")
MASSES = MA, MB, MC
COLUMNS = *MASSES, W


class Tin(NamedTuple):
    w: Decimal
    is_written: bool
    """False means that `w` is the one which the masses give."""
    weighed: Decimal | None = None
    formula: str = ""
    doubts: tuple[Message, ...] = ()


def read_tin(reading: Reading) -> Tin:
    """A sheet whose mean rests on the masses gives its w as `reported_tin_w`, only to be checked."""
    cells = reading.cells
    is_weighed = all(number_in(cells.get(mass.name)) is not None for mass in MASSES)
    if not is_weighed and (W.name in cells or MA.name not in cells):
        return Tin(required_number(reading, W), is_written=True)
    wet, dry, empty = (required_number(reading, mass) for mass in MASSES)
    if not wet >= dry > empty:
        masses = f"ma {wet}, mb {dry}, mc {empty}"
        raise ImpossibleReading(
            reading,
            f"{masses}: wet soil and tin must weigh the most, and the empty tin the least.",
            f"{masses}: 湿潤（ma）≧ 乾燥（mb）＞ 容器（mc）のはずです。",
        )
    weighed = 100 * (wet - dry) / (dry - empty)
    formula = f"100 (ma − mb)/(mb − mc) = 100×({wet} − {dry})/({dry} − {empty})"
    tin = Tin(weighed, False, weighed, formula)
    written = (
        required_number(reading, W) if W.name in cells else number_in(cells.get("reported_tin_w"))
    )
    if written is not None and not is_near(written, weighed, ALLOWANCE):
        return tin._replace(doubts=(_contradiction(reading, written, to_places(weighed, 2)),))
    return (
        tin._replace(w=written, is_written=True) if written is not None and W.name in cells else tin
    )


def _contradiction(reading: Reading, written: Decimal, weighed: Decimal) -> Message:
    text = Text(
        f"w is written as {written}, but the masses give {weighed}, which is used.",
        f"含水比は {written} と書かれていますが、質量からは {weighed} になります。こちらを使いました。",
    )
    return Message("warning", DOES_NOT_FOLLOW, at(reading.place, text))


def reduce_tins(readings: list[Reading], noun: Text) -> tuple[Reduction, list[Decimal]]:
    """Return a reduction with a row for each tin but no result yet, and the tins' water contents."""
    reduction, contents = Reduction(columns=COLUMNS), []
    for number, reading in enumerate(readings, 1):
        tin = read_tin(reading)
        if tin.weighed is not None:
            label = Text(f"w, {noun} {number}", f"w（{noun.ja} {number}）")
            line = WorkedLine(label, tin.formula, f"{to_places(tin.weighed, 2)} %")
            reduction.working.append(line)
        masses = {mass.name: number_in(reading.cells.get(mass.name)) for mass in MASSES}
        reduction.rows.append({**masses, "w": tin.w if tin.is_written else to_places(tin.w, 2)})
        reduction.messages += tin.doubts
        contents.append(tin.w)
    return reduction, contents


def average_tins(readings: list[Reading], noun: Text, symbol: str, method: Method) -> Reduction:
    """Return the tins' mean water content, as the result that the method's key names."""
    reduction, contents = reduce_tins(readings, noun)
    value = reduction.results[method.key] = to_places(mean(contents), 1)
    each = join_list(show(to_places(content, 2)) for content in contents)
    reduction.origin = Text(f"mean of {each}", f"{each.ja} の平均")
    reduction.methods.append(method)
    reduction.working.append(mean_line(symbol, [row["w"] for row in reduction.rows], f"{value} %"))
    return reduction
