"""Mends the numbers that laboratories write by habit, whichever reader gave the sample.

A -1 or a 0 may stand for "not obtained", a spreadsheet may give a negative Ip, the fines may be
written under both silt and clay, and fractions may be of the whole with its stone. Words and dashes
for "not measured" are in cells.py.
"""

from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal

from classifier.cells import cache_by_cell, number_in
from classifier.headings.vocabulary import label
from classifier.lab.curve import SIZES_AND_COEFFICIENTS
from classifier.numbers import NP, last_place, own_context, show, to_places
from classifier.sample import Sample
from classifier.text import Message, join_list, warning

LIMITS = ("wl", "wp", "ip")
_FRACTIONS = ("gravel", "sand", "astm_gravel", "astm_sand", "fines", "silt", "clay")
_MAY_BE_ZERO = frozenset({*SIZES_AND_COEFFICIENTS, "wp"})
_ALL = Decimal(100)
_SLACK = 1  # how far a sum may be from 100 and still show how its parts were meant

Values = dict[str, object]
_number_in = cache_by_cell(number_in)


def meaning_of_minus_one(field: str) -> str | None:
    """Return what the national XML means by -1: NP in a limit, and else nothing."""
    return NP if field in LIMITS else None


def is_whole(*parts: Decimal | None) -> bool:
    """Return True if the parts that are known come to 100."""
    return abs(sum(filter(None, parts), Decimal(0)) - _ALL) <= _SLACK


def mend_sample(sample: Sample) -> Sample:
    return _mend_habits(sample) if _may_need_mending(sample.values) else sample


def _may_need_mending(values: Mapping[str, object]) -> bool:
    """Return False quickly for an ordinary row, since every row comes this way."""
    if values.get("stone") and _number_in(values["stone"]):
        return True
    if values.get("silt") and values.get("clay") and _is_written_twice(values):
        return True
    if values.get("ip") and (_number_in(values["ip"]) or 0) < 0:
        return True
    return any(map(_is_zero, map(values.get, _MAY_BE_ZERO.intersection(values))))


def _is_zero(cell: object) -> bool:
    if type(cell) is str and (not cell or cell[-1] in "123456789" or cell[0] in "123456789"):
        return False
    return number_in(cell) == 0


def _is_written_twice(values: Mapping[str, object]) -> bool:
    silt = _number_in(values.get("silt"))
    return bool(silt) and silt == _number_in(values.get("clay"))


@own_context
def _mend_habits(sample: Sample) -> Sample:
    values = dict(sample.values)
    _drop_negative_ip(values)
    steps = (_drop_zero_sizes, _drop_zero_plastic_limit, _join_silt_and_clay, _take_stone_out)
    messages = [message for step in steps if (message := step(values))]
    return replace(sample, values=values, messages=(*sample.messages, *messages))


def _drop_zero_sizes(values: Values) -> Message | None:
    zeros = [field for field in SIZES_AND_COEFFICIENTS if _is_zero(values.get(field))]
    if not zeros:
        return None
    values.update(dict.fromkeys(zeros))
    return warning(
        "zero_not_obtained",
        f"{join_list(zeros)}: 0 is read as not obtained. Leave such a cell empty.",
        f"{join_list(map(label, zeros)).ja}の 0 は「求められなかった」と読みました。値がないときは空欄にしてください。",
    )


def _drop_zero_plastic_limit(values: Values) -> Message | None:
    """Drop a wP of 0 beside a real wL. With an Ip of 0 too it stays, as the rules read that as NP."""
    wl, ip = number_in(values.get("wl")), number_in(values.get("ip"))
    if not (_is_zero(values.get("wp")) and wl) or ip == 0:
        return None
    values["wp"] = None
    if ip == wl:
        values["ip"] = None  # a spreadsheet's wL − 0
    return warning(
        "zero_not_obtained",
        "wp: 0 is read as not measured. If the soil is not plastic, write NP.",
        "塑性限界の 0 は未測定と読みました。非塑性なら NP と書いてください。",
    )


def _drop_negative_ip(values: Values) -> None:
    """Drop a negative Ip that is only wL − wP. The rules then take the soil as NP, and say so."""
    wl, wp, ip = (number_in(values.get(field)) for field in LIMITS)
    if wl is None or wp is None or ip is None:
        return
    if ip < 0 and wl <= wp and abs(wl - wp - ip) <= max(map(last_place, (wl, wp, ip))):
        values["ip"] = None


def _join_silt_and_clay(values: Values) -> Message | None:
    """Read one number under both as the fines, where only that sums to 100, as in `1, 87, 12, 12`."""
    each, fines = number_in(values.get("silt")), number_in(values.get("fines"))
    if each is None or not _is_written_twice(values):
        return None
    stone = number_in(values.get("stone"))
    coarse = _coarse(values)
    if fines is None and len(coarse) == 2:
        fits_once = is_whole(*coarse, each) or is_whole(stone, *coarse, each)
        fits_twice = is_whole(*coarse, each, each) or is_whole(stone, *coarse, each, each)
    elif fines is None:
        fits_once = is_whole(*coarse, each)
        fits_twice = sum(coarse, 2 * each) <= _ALL + _SLACK
    else:
        fits_once, fits_twice = fines == each, abs(fines - 2 * each) <= _SLACK
    if fits_twice or not fits_once:
        return None
    values.update(fines=each, silt=None, clay=None)
    return warning(
        "fines_written_twice",
        f"silt and clay are both {show(each)}, which adds up only if that is the two together. "
        "It is read as the fines.",
        f"シルト分と粘土分がどちらも {show(each)} です。両方の合計とみなすと計算が合うので、細粒分として読みました。",
    )


def _coarse(values: Values) -> list[Decimal]:
    """Return gravel and sand, by whichever split is given."""
    splits = (("gravel", "sand"), ("astm_gravel", "astm_sand"))
    given = ([n for f in split if (n := number_in(values.get(f))) is not None] for split in splits)
    return max(given, key=len)


def _take_stone_out(values: Values) -> Message | None:
    """Rescale fractions that come to 100 only with the stone, as `20, 48, 24, 8` do."""
    stone, fines, silt, clay = (
        number_in(values.get(f)) for f in ("stone", "fines", "silt", "clay")
    )
    if fines is None and silt is not None:
        fines = silt + (clay or 0)
    coarse = _coarse(values)
    if not stone or fines is None or len(coarse) < 2:
        return None
    if is_whole(*coarse, fines) or not is_whole(stone, *coarse, fines):
        return None
    soil = sum(coarse, fines)
    for field in _FRACTIONS:
        if (share := number_in(values.get(field))) is not None:
            values[field] = to_places(share * _ALL / soil, 1) if soil else None
    return warning(
        "fractions_rescaled",
        f"The fractions come to 100 only with the stone of {show(stone)}, so they are of the whole. "
        "They are rescaled to the part under 75 mm.",
        f"石分 {show(stone)} を含めて合計が 100 になるので、全試料に対する割合とみなし、"
        "75mm 未満の部分に対する割合に換算しました。",
    )
