"""Recomputes what a laboratory reports, and flags what does not follow from its own readings."""

from collections.abc import Iterator, Mapping
from decimal import Decimal

from classifier.cells import BadCell, number_in, read_number
from classifier.headings.vocabulary import label
from classifier.lab.curve import SIZE_FIELDS, SPLIT, GradingCurve, field_name
from classifier.lab.lab_test import Recomputed
from classifier.lab.mechanical.running import audit_of, outcome_of, runs_of
from classifier.lab.not_following import mismatch
from classifier.lab.readings import ImpossibleReading
from classifier.lab.reduction import by_test
from classifier.numbers import NP, last_place, own_context, to_figures, trimmed
from classifier.sample import DataSheet, MechanicalRun, Sample, Source, file_name
from classifier.text import Message, Text, at

# What may pass beyond the rounding of the reported figure. docs/audit.md gives the grounds.
_FRACTION_SLACK = Decimal("0.2")
_CURVE_PERCENT_SLACK = Decimal(2)
_CURVE_SIZE_SLACK = Decimal("1.1")
_RATIO_SLACK = Decimal("1.06")
_FINES, _CLAY = Decimal("0.075"), Decimal("0.005")

_READINGS = Text("the readings", "測定値")
_CURVE = Text("the grading curve", "粒径加積曲線")


@own_context
def recheck(sample: Sample, curve: GradingCurve | None) -> list[Message]:
    messages: list[Message] = []
    for sheet in sample.sheets or [DataSheet(Source("", ""), sample.values, sample.readings)]:
        doubts: list[Message] = []
        for field, reported, value, allowance in recomputed(sheet, doubts):
            if _is_off(reported, value, allowance):
                doubts.append(_mismatch(field, reported, value, _READINGS))
        if not sample.sheets:
            # A table's readings were reduced for its result, which has their doubts already.
            messages += [each for each in doubts if each.code == "does_not_follow"]
        else:
            name = file_name(sheet.source)
            messages += [Message("warning", each.code, at(name, each.text)) for each in doubts]
    for run in runs_of(sample):
        messages += _of_mechanical(run, sample)
    return messages + (list(_against_curve(sample.values, curve)) if curve else [])


def _of_mechanical(run: MechanicalRun, sample: Sample) -> Iterator[Message]:
    """A test that reports nothing was reduced for the result, which has its doubts already."""
    if not run.reported:
        return
    outcome = outcome_of(run, sample.values)
    doubts = [each for each in outcome.messages if each.level != "note"]
    for each in (*doubts, *audit_of(outcome, sample.values)):
        yield Message("warning", each.code, at(file_name(run.source), each.text))


def recomputed(sheet: DataSheet, doubts: list[Message]) -> Iterator[Recomputed]:
    """Each figure that the sheet reports, beside the one that its readings give."""
    for test, readings in by_test(sheet.readings):
        if _is_np(sheet.values.get(test.gives)):
            continue  # its readings are trials that were abandoned, and give no figure
        try:
            reduced = test.reduce(readings, sheet.values)
            if test.recompute_rows:
                yield from test.recompute_rows(readings, sheet.values)
        except ImpossibleReading as problem:
            doubts.append(problem.message)
            continue
        if test.sheet_reports_rows_only and sheet.source.file:
            continue
        doubts += reduced.doubts
        for field, value in reduced.values.items():
            if field == field_name(_FINES) and field not in sheet.values:
                field = "fines"
            reported = number_in(sheet.values.get(field))
            if reported is not None and isinstance(value, Decimal):
                yield Recomputed(field, reported, value, test.allowance)


def _is_np(cell: object) -> bool:
    try:
        return read_number(cell) is NP
    except BadCell:
        return False


def _against_curve(values: Mapping[str, object], curve: GradingCurve) -> Iterator[Message]:
    split, fines, clay = (curve.passing(size) for size in (SPLIT, _FINES, _CLAY))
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


def _size_range(curve: GradingCurve, percent: Decimal) -> tuple[Decimal, Decimal, Decimal] | None:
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
    return mismatch(Text(field, label(field)), reported, value, grounds)
