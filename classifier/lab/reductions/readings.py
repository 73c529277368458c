"""Reads the numbers of a raw reading, and refuses impossible ones by name."""

from decimal import Decimal
from typing import NamedTuple

from classifier.lab.cells import BadCell, read_number
from classifier.lab.sample import Reading
from classifier.lab.vocabulary import label
from classifier.text import Message, Text, at, clip


class Impossible(Exception):
    def __init__(self, reading: Reading, en: str, ja: str) -> None:
        self.message = Message("error", "bad_reading", at(reading.place, Text(en, ja)))


class Reduced(NamedTuple):
    values: dict[str, Decimal | str]
    origin: Text
    doubts: list[Message]


def optional(reading: Reading, name: str) -> Decimal | None:
    cell = reading.cells.get(name)
    try:
        value = read_number(cell)
    except BadCell as problem:
        raise refused(reading, name, problem.why) from None
    if isinstance(value, str):
        raise refused(reading, name, Text("it must be a number", "数値にしてください"))
    return value


def required(reading: Reading, name: str, *, may_be_zero: bool = False) -> Decimal:
    value = optional(reading, name)
    if value is None:
        raise Impossible(reading, f"{name} is missing.", f"{label(name)}が未入力です。")
    if value < 0 or not (value or may_be_zero):
        why = Text("it cannot be negative", "負にはなりません")
        raise refused(
            reading,
            name,
            why if may_be_zero else Text("it must be above 0", "0 より大きいはずです"),
        )
    return value


def refused(reading: Reading, name: str, why: Text) -> Impossible:
    typed = clip(reading.cells.get(name))
    return Impossible(
        reading, f"{name} is '{typed}': {why}.", f"{label(name)}「{typed}」: {why.ja}。"
    )


def carried(readings: list[Reading], *names: str) -> list[Reading]:
    """Fills in what is the same for the whole test and was written once."""
    once: dict[str, object] = {}
    for reading in reversed(readings):
        once |= {name: reading.cells[name] for name in names if name in reading.cells}
    return [reading._replace(cells={**once, **reading.cells}) for reading in readings]
