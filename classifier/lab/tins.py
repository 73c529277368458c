"""Reads a tin's water content, in the same way for a table and for a delivery's sheet.

A tin may have its three masses, a written w, or both. A w that the masses contradict gives way to
them, with a warning. Masses that are impossible give way to the w, with a warning too.
"""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from decimal import Decimal
from typing import NamedTuple

from classifier.cells import is_blank, number_in
from classifier.lab.lab_test import Method, Reduction, WorkedLine, mean_line
from classifier.lab.readings import MA, MB, MC, ImpossibleReading, W, required_number
from classifier.lab.tolerance import DOES_NOT_FOLLOW, is_near
from classifier.numbers import mean, show, to_places
from classifier.sample import Reading
from classifier.text import Message, Text, at, ja, join_list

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


def read_tin(reading: Reading, *, prefers_written: bool = False) -> Tin:
    """Return the tin's water content, or raise ImpossibleReading if it has none.

    Where the masses and the written w agree, `prefers_written` picks the w. Laboratories work out
    the liquid and plastic limits from their rounded w, and the other tests from the masses.
    """
    cells = reading.cells
    if W.name not in cells and MA.name in cells:
        return _weigh(reading)
    written = Tin(required_number(reading, W), is_written=True)
    masses = [cells.get(mass.name) for mass in MASSES]
    if any(map(is_blank, masses)) or all(number_in(mass) == 0 for mass in masses):
        return written
    try:
        tin = _weigh(reading)
    except ImpossibleReading as problem:
        why = problem.message.text
        text = Text(f"{why} The written w is used.", f"{ja(why)}記入された含水比を使いました。")
        return written._replace(doubts=(Message("warning", problem.message.code, text),))
    if not is_near(written.w, tin.w, ALLOWANCE):
        return tin._replace(doubts=(_contradiction(reading, written.w, to_places(tin.w, 2)),))
    return tin._replace(w=written.w, is_written=True) if prefers_written else tin


def check_tins(readings: Iterable[Reading]) -> Iterator[Message]:
    """Yield the warnings about tins whose masses and written w disagree, without reducing the test."""
    for reading in readings:
        if W.name in reading.cells:
            with suppress(ImpossibleReading):
                yield from read_tin(reading).doubts


def _weigh(reading: Reading) -> Tin:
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
    return Tin(weighed, False, weighed, formula)


def _contradiction(reading: Reading, written: Decimal, weighed: Decimal) -> Message:
    text = Text(
        f"w is written as {written}, but the masses give {weighed}, which is used.",
        f"含水比は {written} と書かれていますが、質量からは {weighed} になります。こちらを使いました。",
    )
    return Message("warning", DOES_NOT_FOLLOW, at(reading.place, text))


def reduce_tins(
    readings: list[Reading], noun: Text, *, prefers_written: bool
) -> tuple[Reduction, list[Decimal]]:
    """Return a reduction with a row for each tin but no result yet, and the tins' water contents."""
    reduction, contents = Reduction(columns=COLUMNS), []
    for number, reading in enumerate(readings, 1):
        tin = read_tin(reading, prefers_written=prefers_written)
        if tin.weighed is not None:
            label = Text(f"w, {noun} {number}", f"w（{noun.ja} {number}）")
            line = WorkedLine(label, tin.formula, f"{to_places(tin.weighed, 2)} %")
            reduction.working.append(line)
        masses = {mass.name: number_in(reading.cells.get(mass.name)) for mass in MASSES}
        reduction.rows.append({**masses, "w": tin.w if tin.is_written else to_places(tin.w, 2)})
        reduction.messages += tin.doubts
        contents.append(tin.w)
    return reduction, contents


def average_tins(
    readings: list[Reading],
    noun: Text,
    symbol: str,
    method: Method,
    *,
    prefers_written: bool = False,
) -> Reduction:
    """Return the tins' mean water content, as the result that the method's key names."""
    reduction, contents = reduce_tins(readings, noun, prefers_written=prefers_written)
    value = reduction.results[method.key] = to_places(mean(contents), 1)
    each = join_list(show(to_places(content, 2)) for content in contents)
    reduction.origin = Text(f"mean of {each}", f"{each.ja} の平均")
    reduction.methods.append(method)
    reduction.working.append(mean_line(symbol, [row["w"] for row in reduction.rows], f"{value} %"))
    return reduction
