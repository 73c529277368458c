"""Sorts the readings of an unconfined or triaxial test into specimens, and checks each one's size.

A specimen's number and size may be written on one of its rows alone, and are filled in on the rest.
"""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from classifier.cells import number_in
from classifier.fields.field import Field
from classifier.lab.readings import (
    COMPRESSION,
    DIAMETER,
    HEIGHT,
    SPECIMEN,
    fill_in,
    optional_number,
    read_name,
    refusal,
    too_many,
)
from classifier.sample import Reading
from classifier.text import Message, Text, at, clip, warning

CONFINING = Field(
    "sigma_c", Text("confining pressure", "圧密応力"), "σc", "kN/m²", sign="not_negative",
    words="側方向応力|拘束圧|側圧|σc",
)  # fmt: skip
SPECIMEN_COLUMN = Field("specimen", Text("specimen", "供試体"))
MAX_SPECIMENS = 100

# Specimens are cut about twice as high as wide. A short core is still tested, so leave it room.
_LEAST_SLENDERNESS, _MOST_SLENDERNESS = 1.3, 3.5
_FRESH_START = Decimal("0.05")  # cm; a gauge that flickers goes back by less


class SpecimenReadings(NamedTuple):
    name: str
    readings: list[Reading]

    @property
    def first(self) -> Reading:
        return self.readings[0]

    def about(self, message: Message) -> Message:
        """Return the message with this specimen named before it."""
        label = Text(f"specimen {self.name}", f"供試体 {self.name}")
        return message._replace(text=at(label, message.text))


def specimens_in(readings: list[Reading], *once: Field) -> list[SpecimenReadings]:
    """Return the specimens. `once` are the columns that hold for a whole specimen, besides its size."""
    is_numbered = any(read_name(each.cells.get(SPECIMEN.name)) for each in readings)
    groups = _by_number(readings) if is_numbered else _by_fresh_start(readings)
    if len(groups) > MAX_SPECIMENS:
        cure = Text(
            "Write one specimen_no for all the rows of a specimen.",
            "同じ供試体の行には、同じ供試体番号を書いてください。",
        )
        first_over = list(groups.values())[MAX_SPECIMENS][0]
        raise too_many(first_over, Text("specimens", "供試体"), MAX_SPECIMENS, cure)
    # A specimen with no size of its own has the first that the test gives.
    sized = fill_in(readings, HEIGHT, DIAMETER)[0].cells
    size = {field: sized[field] for field in (HEIGHT.name, DIAMETER.name) if field in sized}
    specimens = []
    for name, rows in groups.items():
        filled = fill_in(rows, HEIGHT, DIAMETER, *once)
        filled = [row._replace(cells={**size, **row.cells}) for row in filled]
        _check_unchanging(filled, HEIGHT, DIAMETER, *once)
        specimens.append(SpecimenReadings(name, filled))
    return specimens


def _by_number(readings: list[Reading]) -> dict[str, list[Reading]]:
    groups: dict[str, list[Reading]] = {}
    name = "1"
    for reading in readings:
        name = read_name(reading.cells.get(SPECIMEN.name)) or name
        groups.setdefault(name, []).append(reading)
    return groups


def _by_fresh_start(readings: list[Reading]) -> dict[str, list[Reading]]:
    """Begin a specimen at each new confining pressure, and wherever the gauge starts again."""
    groups: list[list[Reading]] = []
    pressure = last = None
    for reading in readings:
        new_pressure = number_in(reading.cells.get(CONFINING.name))
        compression = number_in(reading.cells.get(COMPRESSION.name))
        has_new_pressure = None not in (pressure, new_pressure) and new_pressure != pressure
        if not groups or has_new_pressure or _starts_again(last, compression):
            groups.append([])
            pressure = last = None
        groups[-1].append(reading)
        pressure = pressure if new_pressure is None else new_pressure
        last = last if compression is None else compression
    return {str(number): rows for number, rows in enumerate(groups, 1)}


def _starts_again(last: Decimal | None, compression: Decimal | None) -> bool:
    if last is None or compression is None:
        return False
    return abs(compression) < _FRESH_START < last - compression


def _check_unchanging(rows: list[Reading], *columns: Field) -> None:
    for column in columns:
        cell = rows[0].cells.get(column.name)
        for row in rows:
            is_retyped = row.cells.get(column.name) != cell
            if is_retyped and optional_number(row, column) != optional_number(rows[0], column):
                why = Text(
                    f"this specimen already has {clip(cell)}. Give each specimen its own specimen_no",
                    f"この供試体にはすでに {clip(cell)} があります。供試体ごとに供試体番号を付けてください",
                )
                raise refusal(row, column, why)


def shape_doubts(height: float, diameter: float) -> Iterator[Message]:
    slenderness = height / diameter
    if not _LEAST_SLENDERNESS <= slenderness <= _MOST_SLENDERNESS:
        yield warning(
            "specimen_shape",
            f"H/D is {slenderness:.2f} (height {height:.2f} cm, diameter {diameter:.2f} cm), "
            "where about 2 is usual. Check the size: every stress and strain rests on it.",
            f"高さと直径の比 H/D が {slenderness:.2f}（高さ {height:.2f} cm、直径 {diameter:.2f} cm）です。"
            "通常は 2 前後です。応力とひずみはこの寸法から計算するので、確認してください。",
        )
