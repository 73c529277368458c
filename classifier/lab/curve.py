"""Reads grading curves, by a monotone cubic (PCHIP) of percent passing against log size."""

import math
import re
from bisect import bisect_left
from collections.abc import Container, Iterable, Mapping
from decimal import Decimal
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from classifier.cells import plain
from classifier.fields.field import Field
from classifier.lab.pchip import Pchip
from classifier.numbers import own_context, show, to_figures, to_places, trim_zeros
from classifier.text import Message, Text, error, note, warning

PREFIX = "passing_"
LARGEST_SOIL_GRAIN = Decimal(75)
SPLIT = Decimal(2)
"""What passes this sieve, in mm, is tested as a subsample."""
SIZE_FIELDS = {f"d{percent}": Decimal(percent) for percent in (10, 20, 30, 50, 60)}
SIZES_AND_COEFFICIENTS = (*SIZE_FIELDS, "d_max", "uc", "uc_prime")
"""Laboratories write 0 for one of these that was not obtained."""
_ALL = Decimal(100)
_SIZE_NAME = re.compile("d([1-9][0-9]?|100)")
_SIZE_FIGURES = 4
_MICROMETRE_SIEVES = frozenset(map(Decimal, (425, 600, 850, 2000)))
# Neighbouring sieves differ by a factor of about 2. Past these, a reading is half a guess.
_WIDE_SIZE_RATIO = 12
_WIDE_RISE = 5


def field_name(size: Decimal) -> str:
    return f"{PREFIX}{trim_zeros(size):f}"


def size_of(name: str) -> Decimal | None:
    digits = name.removeprefix(PREFIX)
    is_size = digits != name and digits.isascii() and digits.replace(".", "", 1).isdigit()
    return Decimal(digits) if is_size else None


def percent_of(name: str, unit: str) -> Decimal | None:
    """Return 15 for `d15`, or None if the measure is not the size at which a percentage passes."""
    found = _SIZE_NAME.fullmatch(name)
    # With no unit, d1 and d2 are more likely two lengths than two sizes.
    is_size = found and (plain(unit) == "mm" or (not unit and len(found[1]) > 1))
    return Decimal(found[1]) if found and is_size else None


def point_field(name: str) -> Field:
    """Return the field of a curve's point, such as `passing_0.425`."""
    size = name.removeprefix(PREFIX)
    return Field(name, Text(f"passing {size}mm", f"{size}mm通過率"), unit="%")


class CurveReading(NamedTuple):
    """A value that is read from the curve lies between the points with these indexes."""

    value: Decimal
    between: tuple[int, ...]


class GradingCurve:
    """The points must come in rising order of size, and their percentages must never fall."""

    def __init__(self, points: Mapping[Decimal, Decimal]) -> None:
        self.sizes = list(points)
        self.percents = list(points.values())
        self._x = [math.log10(size) for size in self.sizes]
        self._y = [float(percent) for percent in self.percents]

    def passing(self, size: Decimal) -> CurveReading | None:
        index = bisect_left(self.sizes, size)
        if index == len(self.sizes):
            return CurveReading(_ALL, (index - 1,)) if self.percents[-1] == _ALL else None
        if self.sizes[index] == size:
            return CurveReading(self.percents[index], (index,))
        if index == 0:
            return CurveReading(self.percents[0], (0,)) if not self.percents[0] else None
        percent = self._cubic.on_piece(index - 1, math.log10(size))
        # Rounding may not carry it past a neighbour that was given more finely.
        rounded = to_places(Decimal(repr(percent)), 1)
        low, high = self.percents[index - 1], self.percents[index]
        return CurveReading(min(max(rounded, low), high), (index - 1, index))

    def size(self, percent: Decimal) -> CurveReading | None:
        index = bisect_left(self.percents, percent)
        if index < len(self.sizes) and self.percents[index] == percent:
            return CurveReading(self.sizes[index], (index,))
        if index in (0, len(self.sizes)):
            return None
        low, high, target = self._x[index - 1], self._x[index], float(percent)
        for _ in range(26):
            middle = (low + high) / 2
            low, high = (
                (middle, high)
                if self._cubic.on_piece(index - 1, middle) < target
                else (low, middle)
            )
        return CurveReading(to_figures(Decimal(repr(10**high)), _SIZE_FIGURES), (index - 1, index))

    @cached_property
    def _cubic(self) -> Pchip:
        return Pchip(self._x, self._y)

    def outline(self, steps: int) -> list[tuple[float, float]]:
        """Return points along the curve, as log size and percent."""
        points = [(self._x[0], self._y[0])]
        for index, (left, right) in enumerate(pairwise(self._x)):
            xs = (left + (right - left) * step / steps for step in range(1, steps + 1))
            points += [(x, self._cubic.on_piece(index, x)) for x in xs]
        return points


class Grading(NamedTuple):
    """A grading is all that a sample's points give. `origins` says where each value was read."""

    curve: GradingCurve | None
    values: dict[str, Decimal]
    origins: dict[str, Text]
    messages: list[Message]


@own_context
def grade(
    points: Mapping[Decimal, Decimal],
    dip: Decimal,
    wanted: Iterable[Decimal],
    given: Container[str] = (),
    sizes: Mapping[str, Decimal] = SIZE_FIELDS,
) -> Grading:
    """Level the points, take the stone out, and read the sizes and the wanted sieves.

    A value that is `given` besides will not be taken from the curve, so it gets no warning.
    """
    if mistake := _wrong_units(points):
        return Grading(None, {}, {}, [mistake])
    levelled, messages = _level(points, dip)
    if not levelled:
        return Grading(None, {}, {}, messages)
    grading = Grading(GradingCurve(levelled), {}, {}, messages)
    soil = grading.curve and grading.curve.passing(LARGEST_SOIL_GRAIN)
    if soil and soil.value < _ALL:
        grading.values["stone"] = _ALL - soil.value
        grading.origins["stone"] = Text("100 − passing 75 mm", "100 − 75mm 通過率")
        if not soil.value:
            return grading._replace(curve=None)
        levelled = {
            size: to_places(percent * _ALL / soil.value, 1)
            for size, percent in levelled.items()
            if size < LARGEST_SOIL_GRAIN
        } | {LARGEST_SOIL_GRAIN: _ALL}
        messages.append(
            note(
                "curve_rescaled",
                f"{_ALL - soil.value} % is over 75 mm; the curve is rescaled to the rest.",
                f"75mm 以上が {_ALL - soil.value}% あるため、残りを 100% として曲線を換算しました。",
            )
        )
    curve = GradingCurve(levelled)
    grading.values.update({field_name(size): percent for size, percent in levelled.items()})
    reads = {field_name(size): curve.passing(size) for size in wanted if size not in levelled}
    if len(levelled) > 1:
        reads |= {name: curve.size(percent) for name, percent in sizes.items()}
    for name, read in reads.items():
        if read:
            grading.values[name] = read.value
            grading.origins[name] = _origin(curve, read)
    if doubtful := [
        name for name, read in reads.items() if read and name not in given and is_wide(curve, read)
    ]:
        names = [point_field(k).label.ja if size_of(k) else k.upper() for k in doubtful]
        messages.append(
            warning(
                "curve_sparse",
                f"{', '.join(doubtful)}: read between sieves that are far apart. Give more sieves.",
                f"{'、'.join(names)} は、間隔の広いふるいの間で読み取った値です。"
                "測定点を追加してください。",
            )
        )
    return grading._replace(curve=curve)


def _wrong_units(points: Mapping[Decimal, Decimal]) -> Message | None:
    if not _MICROMETRE_SIEVES.isdisjoint(points):
        return error(
            "curve_units",
            "Sizes such as 425 and 850 must be in μm. Write them as 0.425, or as 425μm.",
            "425 や 850 という粒径は μm のようです。0.425 か 425μm のように書いてください。",
        )
    if len(points) > 2 and max(points.values()) == 1:
        return error(
            "curve_units",
            "The curve rises to 1, so it is not in percent. Multiply it by 100.",
            "通過率の最大が 1 です。百分率ではないようですので、100 倍してください。",
        )
    return None


def _level(
    points: Mapping[Decimal, Decimal], dip: Decimal
) -> tuple[dict[Decimal, Decimal], list[Message]]:
    """Level each dip to the coarser point, because a sieve is surer than a hydrometer."""
    levelled: dict[Decimal, Decimal] = {}
    messages = []
    at, ceiling = Decimal(0), _ALL
    for size in sorted(points, reverse=True):
        percent = points[size]
        if percent <= ceiling:
            at, ceiling = size, percent
        else:
            fine, coarse = f"{show(size)} mm", f"{show(at)} mm"
            en = f"The curve falls from {show(percent)} % at {fine} to {show(ceiling)} % at {coarse}."
            ja = f"通過率が {fine} の {show(percent)}% から {coarse} の {show(ceiling)}% へ下がっています。"
            if percent - ceiling > dip:
                return {}, [
                    error(
                        "curve_falls",
                        f"{en} Check that the values are percent passing, not retained.",
                        f"{ja}残留率ではなく通過率が入っているか確認してください。",
                    )
                ]
            messages.append(warning("curve_dip", f"{en} It is levelled.", f"{ja}平らにしました。"))
        levelled[size] = ceiling
    return dict(reversed(levelled.items())), messages


def is_wide(curve: GradingCurve, read: CurveReading) -> bool:
    low, high = read.between[0], read.between[-1]
    is_steep = curve.percents[high] - curve.percents[low] > _WIDE_RISE
    return is_steep and curve.sizes[high] > curve.sizes[low] * _WIDE_SIZE_RATIO


def _origin(curve: GradingCurve, read: CurveReading) -> Text:
    points = [f"{show(curve.sizes[i])} mm ({show(curve.percents[i])} %)" for i in read.between]
    if len(points) == 1:
        return Text(f"curve, from {points[0]}", f"曲線の {points[0]} から")
    return Text(
        f"curve, between {points[0]} and {points[1]}",
        f"曲線の {points[0]} と {points[1]} の間",
    )
