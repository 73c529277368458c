"""Checks a sample's reported fractions, sizes and Uc against its grading curve and one another."""

from collections.abc import Iterator, Mapping
from decimal import Decimal

from classifier.cells import number_in
from classifier.fields.table import SAMPLE_FIELDS
from classifier.lab.curve import SIZE_FIELDS, GradingCurve, is_wide
from classifier.lab.grading import FRACTIONS
from classifier.lab.tolerance import is_between, is_near, mismatch
from classifier.numbers import last_place, own_context, to_figures, trim_zeros
from classifier.text import Message, Text

# What may pass beyond the rounding of the reported figure. docs/audit.md gives the grounds.
_FRACTION_SLACK = Decimal("0.2")
_CURVE_PERCENT_SLACK = Decimal(2)
_CURVE_SIZE_SLACK = Decimal("1.1")
_RATIO_SLACK = Decimal("1.06")
_CURVE = Text("the grading curve", "粒径加積曲線")


@own_context
def check_grading(values: Mapping[str, object], curve: GradingCurve | None) -> list[Message]:
    of_curve = [*_check_fractions(values, curve), *_check_sizes(values, curve)] if curve else []
    return [*of_curve, *_check_uc(values)]


def _check_fractions(values: Mapping[str, object], curve: GradingCurve) -> Iterator[Message]:
    for name, sizes in FRACTIONS.items():
        reported = number_in(values.get(name))
        ends = [curve.passing(size) for size in reversed(sizes) if size]
        if reported is None or None in ends:
            continue
        top, *bottom = filter(None, ends)
        value = top.value - sum(each.value for each in bottom)
        is_read = any(len(end.between) > 1 for end in (top, *bottom))
        if not is_near(
            trim_zeros(reported), value, _CURVE_PERCENT_SLACK if is_read else _FRACTION_SLACK
        ):
            yield mismatch(SAMPLE_FIELDS[name].term, reported, value, _CURVE)


def _check_sizes(values: Mapping[str, object], curve: GradingCurve) -> Iterator[Message]:
    ranges = {field: _size_range(curve, percent) for field, percent in SIZE_FIELDS.items()}
    if (fine := ranges["d10"]) and (coarse := ranges["d60"]):
        ranges["uc"] = coarse[0] / fine[2], coarse[1] / fine[1], coarse[2] / fine[0]
    for field, found in ranges.items():
        reported = number_in(values.get(field))
        if reported is not None and found and not is_between(reported, found[0], found[2]):
            yield mismatch(SAMPLE_FIELDS[field].term, reported, to_figures(found[1], 3), _CURVE)


def _check_uc(values: Mapping[str, object]) -> Iterator[Message]:
    """Check Uc against the reported sizes. Some laboratories cut digits off, so a whole one may pass."""
    d10, d60, uc = (number_in(values.get(field)) for field in ("d10", "d60", "uc"))
    if d10 and d60 and uc and d10 > last_place(d10):
        low, high = d60 / (d10 + last_place(d10)), d60 / (d10 - last_place(d10))
        if not is_between(
            uc, low / _RATIO_SLACK - last_place(uc) / 2, high * _RATIO_SLACK + last_place(uc) / 2
        ):
            yield mismatch(SAMPLE_FIELDS["uc"].term, uc, to_figures(d60 / d10, 3), Text("D60/D10"))


def _size_range(curve: GradingCurve, percent: Decimal) -> tuple[Decimal, Decimal, Decimal] | None:
    """Return the least, the likeliest and the most that someone might read for a size."""
    middle = curve.size(percent)
    if middle is None:
        return None
    if is_wide(curve, middle):  # the laboratory had points in between, such as a hydrometer's
        ends = [curve.sizes[index] for index in middle.between]
        return min(ends), middle.value, max(ends)
    low, high = (curve.size(percent + sign * _CURVE_PERCENT_SLACK) for sign in (-1, 1))
    least = low.value if low else middle.value / 2
    return least / _CURVE_SIZE_SLACK, middle.value, (high or middle).value * _CURVE_SIZE_SLACK
