"""Turns a curve that is given as percent retained into percent passing."""

from dataclasses import replace
from decimal import Decimal
from itertools import accumulate, pairwise

from classifier.cells import as_written, is_blank, number_in
from classifier.headings.by_size import CUMULATIVE, RETAINED
from classifier.lab.curve import PREFIX, field_name
from classifier.numbers import own_context, show
from classifier.readers.conventions import is_whole
from classifier.sample import Sample
from classifier.text import Message, clip, error, note, warning

_ALL = Decimal(100)
_ON_EACH = note(
    "curve_from_retained",
    "Percent passing is 100 less the percentages retained on that sieve and all coarser ones.",
    "通過率は、各ふるいの残留率を粗いほうから足し合わせ、100 から引いて求めました。",
)
_CUMULATIVE = note(
    "curve_from_retained",
    "Percent passing is 100 less the cumulative percent retained.",
    "通過率は、100 から加積残留率を引いて求めました。",
)
_COULD_BE_EITHER = warning(
    "curve_from_retained",
    "The percentages retained are read as those on each sieve alone. If they are cumulative, "
    "head them 'cumulative retained'.",
    "残留率は、ふるいごとの値として読みました。累積値なら、見出しを「加積残留率」にしてください。",
)


def is_retained(field: str) -> bool:
    return field.startswith((RETAINED, CUMULATIVE))


@own_context
def convert_to_passing(sample: Sample) -> Sample:
    cells = {k: cell for k, cell in sample.values.items() if is_retained(k) and not is_blank(cell)}
    values = {k: cell for k, cell in sample.values.items() if not is_retained(k)}
    passing = {k for k, cell in values.items() if k.startswith(PREFIX) and not is_blank(cell)}
    # A cumulative figure gives a point by itself. One sieve's share needs all the coarser ones.
    cumulative = {k: cell for k, cell in cells.items() if k.startswith(CUMULATIVE)}
    cells = cumulative or ({} if len(passing) > 1 else cells)
    by_size = sorted(
        ((Decimal(k.rpartition("_")[2]), cell) for k, cell in cells.items()),
        key=lambda each: -each[0],
    )
    shares = []
    for size, cell in by_size:
        share = number_in(cell)
        if share is None or not 0 <= share <= _ALL:
            return replace(
                sample, values=values, messages=(*sample.messages, _share_error(size, cell))
            )
        shares.append(share)
    if not shares:
        return replace(sample, values=values)
    totals, message = (shares, _CUMULATIVE) if cumulative else _cumulate(shares)
    for (size, _), total in zip(by_size, totals, strict=True):
        if field_name(size) not in passing:
            values[field_name(size)] = max(_ALL - total, Decimal(0))
    return replace(sample, values=values, messages=(*sample.messages, message))


def _cumulate(shares: list[Decimal]) -> tuple[list[Decimal], Message]:
    """Make plain "retained" shares cumulative, unless they never fall and add up to over 100."""
    totals = list(accumulate(shares))
    never_falls = all(a <= b for a, b in pairwise(shares))
    if totals[-1] <= _ALL or is_whole(totals[-1]):
        return totals, _COULD_BE_EITHER if never_falls and totals != shares else _ON_EACH
    if never_falls:
        return shares, _CUMULATIVE
    total = show(totals[-1])
    return totals, error(
        "bad_value",
        f"The percentages retained add up to {total}, more than 100. Check them.",
        f"残留率の合計が {total} で、100 を超えています。値を確認してください。",
    )


def _share_error(size: Decimal, cell: object) -> Message:
    typed = clip(as_written(cell))
    return error(
        "bad_value",
        f"The percent retained on {show(size)} mm is '{typed}': it must be from 0 to 100.",
        f"{show(size)}mm の残留率「{typed}」: 0 以上 100 以下の数値にしてください。",
    )
