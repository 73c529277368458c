"""Recomputes what a laboratory reports, and flags what does not follow from its own readings."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import NamedTuple

from classifier.lab.cells import number_in
from classifier.lab.curve import SIZE_FIELDS, Curve, field_name
from classifier.lab.reductions import by_test, grading, moisture, reduce_test, share_under_split
from classifier.lab.reductions.readings import Impossible
from classifier.lab.sample import Reading, Sample, Sheet, Source, file_name
from classifier.lab.vocabulary import label
from classifier.numbers import last_place, own_context, show, to_figures, to_places, trimmed
from classifier.text import Message, Text, at, ja, warning

# What may pass beyond the rounding of the reported figure. docs/laboratory.md gives the grounds.
_SLACK = {
    "water_content": Decimal("0.15"),
    "plastic_limit": Decimal("0.15"),
    "liquid_limit": Decimal("0.3"),
    "pycnometer": Decimal("0.005"),
    "sieve": Decimal("0.2"),
    "hydrometer": Decimal("0.5"),
}
_FRACTION_SLACK = Decimal("0.2")
_CURVE_PERCENT_SLACK = Decimal(2)
_CURVE_SIZE_SLACK = Decimal("1.1")
_RATIO_SLACK = Decimal("1.06")
_FINES, _CLAY = Decimal("0.075"), Decimal("0.005")

_READINGS = Text("the readings", "測定値")
_CURVE = Text("the grading curve", "粒径加積曲線")


class Pair(NamedTuple):
    test: str
    field: str
    reported: Decimal
    recomputed: Decimal


@own_context
def recheck(sample: Sample, curve: Curve | None) -> list[Message]:
    messages: list[Message] = []
    for sheet in sample.sheets or [Sheet(Source("", ""), sample.values, sample.readings)]:
        doubts: list[Message] = []
        for pair in recomputed(sheet, doubts):
            if _is_off(pair.reported, pair.recomputed, _SLACK[pair.test]):
                doubts.append(_mismatch(pair.field, pair.reported, pair.recomputed, _READINGS))
        if not sample.sheets:
            # A table's readings were reduced for its result, which has their doubts already.
            messages += [each for each in doubts if each.code == "does_not_follow"]
        else:
            name = file_name(sheet.source)
            messages += [Message("warning", each.code, at(name, each.text)) for each in doubts]
    return messages + (list(_against_curve(sample.values, curve)) if curve else [])


def recomputed(sheet: Sheet, doubts: list[Message]) -> Iterator[Pair]:
    """Each figure that the sheet reports, beside the one that its readings give."""
    for test, readings in by_test(sheet.readings).items():
        try:
            if test == "hydrometer" and sheet.source.file:
                yield from _hydrometer(sheet, readings)
                continue
            reduced = reduce_test(test, readings, sheet.values)
            yield from _tins(readings)
        except Impossible as problem:
            doubts.append(problem.message)
            continue
        doubts += reduced.doubts
        for field, value in reduced.values.items():
            if field == field_name(_FINES) and field not in sheet.values:
                field = "fines"
            reported = number_in(sheet.values.get(field))
            if reported is not None and isinstance(value, Decimal):
                yield Pair(test, field, reported, value)


def _tins(readings: list[Reading]) -> Iterator[Pair]:
    for reading in readings:
        reported = number_in(reading.cells.get("w"))
        if reported is not None and {"ma", "mb", "mc"} <= reading.cells.keys():
            masses = {name: cell for name, cell in reading.cells.items() if name != "w"}
            value = to_places(moisture.tin(reading._replace(cells=masses)), 2)
            yield Pair("water_content", f"w ({reading.place})", reported, value)


def _hydrometer(sheet: Sheet, readings: list[Reading]) -> Iterator[Pair]:
    share = share_under_split(sheet.values)
    points = grading.hydrometer_points(readings, sheet.values.get("rho_s"), share or Decimal(100))
    for reading, (size, percent) in zip(readings, points, strict=True):
        if (reported := number_in(reading.cells.get("reported_passing"))) is not None:
            # Ours stops at the share that passes 2 mm, where a sheet may run a little over.
            capped = min(reported, share or reported)
            yield Pair("hydrometer", field_name(to_figures(size, 3)), capped, to_places(percent, 1))


def _against_curve(values: Mapping[str, object], curve: Curve) -> Iterator[Message]:
    split, fines, clay = (curve.passing(size) for size in (grading.SPLIT, _FINES, _CLAY))
    for field, top, bottom in (
        ("gravel", curve.passing(curve.sizes[-1]) if curve.percents[-1] == 100 else None, split),
        ("sand", split, fines),
        ("fines", fines, None),
        ("silt", fines, clay),
        ("clay", clay, None),
    ):
        reported = number_in(values.get(field))
        if reported is not None and top and (bottom or field in ("fines", "clay")):
            value = top.value - (bottom.value if bottom else 0)
            is_read = any(len(end.between) > 1 for end in (top, bottom) if end)
            if _is_off(
                trimmed(reported), value, _CURVE_PERCENT_SLACK if is_read else _FRACTION_SLACK
            ):
                yield _mismatch(field, reported, value, _CURVE)
    ranges = {field: _size_range(curve, percent) for field, percent in SIZE_FIELDS.items()}
    if (fine := ranges["d10"]) and (coarse := ranges["d60"]):
        ranges["uc"] = coarse[0] / fine[2], coarse[1] / fine[1], coarse[2] / fine[0]
    for field, found in ranges.items():
        reported = number_in(values.get(field))
        if reported is not None and found:
            half = last_place(reported) / 2
            if not found[0] - half <= reported <= found[2] + half:
                yield _mismatch(field, reported, to_figures(found[1], 3), _CURVE)
    d10, d60, uc = (number_in(values.get(field)) for field in ("d10", "d60", "uc"))
    if d10 and d60 and uc and d10 > last_place(d10):
        low, high = d60 / (d10 + last_place(d10)), d60 / (d10 - last_place(d10))
        if not low / _RATIO_SLACK - last_place(uc) <= uc <= high * _RATIO_SLACK + last_place(uc):
            yield _mismatch("uc", uc, to_figures(d60 / d10, 3), Text("D60/D10"))


def _size_range(curve: Curve, percent: Decimal) -> tuple[Decimal, Decimal, Decimal] | None:
    """The least, the likeliest and the most that someone might read for a size."""
    middle = curve.size(percent)
    if middle is None:
        return None
    low, high = (curve.size(percent + sign * _CURVE_PERCENT_SLACK) for sign in (-1, 1))
    least = low.value if low else middle.value / 2
    return least / _CURVE_SIZE_SLACK, middle.value, (high or middle).value * _CURVE_SIZE_SLACK


def _is_off(reported: Decimal, value: Decimal, slack: Decimal) -> bool:
    return abs(reported - value) > slack + last_place(reported) / 2


def _mismatch(field: str, reported: Decimal, value: Decimal, grounds: str) -> Message:
    return warning(
        "does_not_follow",
        f"{field} is reported as {show(reported)}, but is {show(value)} by {grounds}.",
        f"{label(field)}の報告値は {show(reported)} ですが、{ja(grounds)}からは {show(value)} になります。",
    )
