"""Reads an AGS4 or AGS3 file into samples: one for each curve, with its limits and water content."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import reduce
from typing import IO

from classifier.cells import Unreadable, is_blank, number_in
from classifier.errors import NoSamples
from classifier.lab.curve import PREFIX, field_name
from classifier.numbers import EXACT
from classifier.readers.ags import specimens
from classifier.readers.ags.groups import read_groups
from classifier.readers.ags.lines import read_lines
from classifier.readers.ags.records import AgsRecord
from classifier.readers.ags.specimens import AgsSpecimen, Values
from classifier.sample import Sample, Source
from classifier.text import Message, Notify, Text, clip, error, in_file, join_list, note, warning

_CURVE_GROUPS = ("GRAT", "GRAD")
_LIMITS = {
    "LLPL": {"wl": "LLPL_LL", "wp": "LLPL_PL", "ip": "LLPL_PI"},
    "CLSS": {"wl": "CLSS_LL", "wp": "CLSS_PL", "ip": "CLSS_PI"},
}
_WATER = {"LNMC": "LNMC_MC", "CLSS": "CLSS_NMC"}
# Its fractions have British boundaries, so they are never ours. But what passes 0.063 mm passes 0.075 mm.
_FRACTIONS = "GRAG"
_FINES, _PARTS_OF_FINES = "GRAG_FINE", ("GRAG_SILT", "GRAG_CLAY")
_ALL, _ROUNDING = Decimal(100), 1


def read(name: str, stream: IO[bytes], encoding: str | None, notify: Notify) -> Iterator[Sample]:
    stream.seek(0)
    lines = read_lines(stream.read(), encoding)
    samples: dict[tuple[str, ...], list[AgsRecord]] = {}
    for group in read_groups(lines, {*_CURVE_GROUPS, _FRACTIONS, *_LIMITS, *_WATER}):
        for fault in group.faults:
            notify(Message("warning", "faulty_line", in_file(name, fault)))
        for record in group.records():
            # CLSS also holds densities and vane tests, which are not ours.
            if record.group != "CLSS" or _has_limits(record) or _has_water(record):
                samples.setdefault(_sample_key(record), []).append(record)
    if not samples:
        raise NoSamples(
            Text(
                "it has no GRAT, GRAG, LLPL or LNMC results (in AGS3, GRAD or CLSS), "
                "and we read no strata from AGS.",
                "粒度（GRAT、GRAG）、コンシステンシー（LLPL）、含水比（LNMC）の結果がありません"
                "（AGS3 では GRAD、CLSS）。AGS の地層は読み取りません。",
            )
        )
    for key in sorted(samples):
        yield from _build_samples(name, samples[key])


def _borehole(record: AgsRecord) -> str:
    return record.text("LOCA_ID") or record.text("HOLE_ID")


def _sample_key(record: AgsRecord) -> tuple[str, ...]:
    """Sort by borehole and depth. The depth is to the centimetre, since groups' units may differ."""
    depth = number_in(record.value("SAMP_TOP"))
    top = record.text("SAMP_TOP") if depth is None else f"{float(depth):012.2f}"
    return _borehole(record), top, *map(record.text, ("SAMP_REF", "SAMP_TYPE", "SAMP_ID"))


def _build_samples(file: str, records: list[AgsRecord]) -> Iterator[Sample]:
    """Yield a Sample for each grading of one AGS sample, or else for each set of its limits."""
    top = number_in(records[0].value("SAMP_TOP"))
    reasons = [(record, _why_not_natural(record)) for record in records]
    left_out = [reason for _, reason in reasons if reason]
    natural = [record for record, reason in reasons if not reason]
    curves = specimens.find_curves(list(filter(_has_point, natural)), _read_point)
    if not curves:
        fractions = [record for record in natural if record.group == _FRACTIONS]
        curves = specimens.find_tests(list(filter(_read_fines, fractions)), _read_fines)
        left_out += filter(None, map(_why_no_fines, fractions))
    limits = specimens.find_tests(list(filter(_has_limits, natural)), _read_limits)
    waters = specimens.find_water_tests(list(filter(_has_water, natural)), _read_water)
    for tests in _pair_tests(curves, limits, top):
        if waters:
            tests.append(_choose_water(tests, waters, top))
        messages = [
            _several_specimens_note(test, len(kind))
            for kind in (curves, limits, waters)
            for test in tests
            if len(kind) > 1 and test in kind
        ]
        yield _build_sample(file, records[0], tests, [*messages, *left_out])


def _pair_tests(
    curves: list[AgsSpecimen], limits: list[AgsSpecimen], top: Decimal | None
) -> list[list[AgsSpecimen]]:
    if not curves or not limits:
        return [[test] for test in curves or limits] or [[]]
    return [[curve, test] for curve in curves for test in specimens.nearest(curve, limits, top)]


def _choose_water(
    tests: list[AgsSpecimen], waters: list[AgsSpecimen], top: Decimal | None
) -> AgsSpecimen:
    """Choose the water content nearest the curve, and among equals the one nearest the limits."""
    for test in tests:
        waters = specimens.nearest(test, waters, top)
    return waters[0]


def _build_sample(
    file: str, any_record: AgsRecord, tests: Sequence[AgsSpecimen], messages: list[Message]
) -> Sample:
    firsts = [test.records[0] for test in tests] or [any_record]
    first = firsts[0]
    values: Values = {
        "id": first.text("SAMP_ID") or first.text("SAMP_TYPE") + first.text("SAMP_REF"),
        "borehole": _borehole(first),
        "depth": first.value("SAMP_TOP"),
    }
    for test in tests:
        values |= test.values
        if test.records[0].group in _CURVE_GROUPS:
            messages += _check_sizes(test.records)
    places = (Text(f"{r.group}, line {r.line}", f"{r.group} {r.line} 行目") for r in firsts)
    sources = tuple(dict.fromkeys(Source(file, place) for place in places))
    # Programs count on the columns of `classify -o`, so the limit on the fines is not one.
    columns = {k: cell for k, cell in values.items() if k != "fines" and not k.startswith(PREFIX)}
    unshown = tuple((field, cell) for field, cell in values.items() if field not in columns)
    return Sample(values, sources, tuple(messages), columns, unshown=unshown)


def _has_point(record: AgsRecord) -> bool:
    return record.group in _CURVE_GROUPS and not is_blank(record.text(f"{record.group}_PERP"))


def _has_limits(record: AgsRecord) -> bool:
    return any(not is_blank(record.text(each)) for each in _LIMITS.get(record.group, {}).values())


def _has_water(record: AgsRecord) -> bool:
    return record.group in _WATER and not is_blank(record.text(_WATER[record.group]))


def _read_point(record: AgsRecord) -> Values:
    size = number_in(record.value(f"{record.group}_SIZE"))
    if size is None or size <= 0:
        return {}
    return {field_name(size): record.value(f"{record.group}_PERP")}


def _read_fines(record: AgsRecord) -> Values:
    """Return GRAG's fines, or else its silt and clay, as a lower limit on our fines."""
    least = _least_percent(record, _FINES)
    parts = [n for each in _PARTS_OF_FINES if (n := _least_percent(record, each)) is not None]
    if least is None and parts and (total := reduce(EXACT.add, parts)) <= _ALL + _ROUNDING:
        least = min(total, _ALL)
    return {} if least is None else {"fines": f">={least}"}


def _least_percent(record: AgsRecord, heading: str) -> Decimal | None:
    """Return the least that a percentage can be, which for `<1` is 0, or None if it is not one."""
    cell = record.value(heading)
    if isinstance(cell, str) and cell.startswith(("<", "≤")):
        return Decimal(0)
    number = number_in(cell.lstrip(">≥=") if isinstance(cell, str) else cell)
    return number if number is not None and 0 <= number <= _ALL else None


def _why_no_fines(record: AgsRecord) -> Message | None:
    headings = [each for each in (_FINES, *_PARTS_OF_FINES) if not is_blank(record.text(each))]
    if not headings or _read_fines(record):
        return None
    cells = join_list(f"{each} '{clip(record.text(each))}'" for each in headings)
    return warning(
        "value_ignored",
        f"The fines in line {record.line} ({cells}) are not used. Give one percentage from 0 to 100.",
        f"{record.line} 行目の細粒分（{cells.ja}）は使いません。0～100 の百分率にしてください。",
    )


def _read_limits(record: AgsRecord) -> Values:
    return {field: record.value(heading) for field, heading in _LIMITS[record.group].items()}


def _read_water(record: AgsRecord) -> Values:
    return {"w": record.value(_WATER[record.group])}


def _check_sizes(records: list[AgsRecord]) -> list[Message]:
    """Return one error for each kind of bad size. A size of 0 is the pan, and no fault."""
    errors: dict[str, Message] = {}
    for record in records:
        heading = f"{record.group}_SIZE"
        cell = record.value(heading)
        if (size := number_in(cell)) is not None and size >= 0:
            continue
        why = Text("it must be a size in mm", "mm の値にしてください")
        if isinstance(cell, Unreadable):
            why = cell.why
        typed = clip(record.text(heading))
        message = error(
            "bad_value",
            f"{heading} is '{typed}' in line {record.line}: {why}.",
            f"{record.line} 行目の {heading}「{typed}」: {why.ja}。",
        )
        errors.setdefault(why, message)
    return list(errors.values())


def _why_not_natural(record: AgsRecord) -> Message | None:
    stabiliser = f"{record.group}_STAB"
    if _is_some_amount(record.text(stabiliser)):
        return note(
            "not_natural",
            f"Line {record.line} is of treated soil ({stabiliser}), and is not used.",
            f"{record.line} 行目は安定処理土の結果（{stabiliser}）のため、使っていません。",
        )
    if record.text("LNMC_ISNT").lower() in ("n", "no", "false"):
        return note(
            "not_natural",
            f"The water content in line {record.line} is not the natural one (LNMC_ISNT), "
            "and is not used.",
            f"{record.line} 行目の含水比は自然含水比ではない（LNMC_ISNT）ため、使っていません。",
        )
    return None


def _is_some_amount(cell: str) -> bool:
    return not is_blank(cell) and number_in(cell) != 0 and cell.lower() not in ("n", "no", "nil")


def _several_specimens_note(specimen: AgsSpecimen, count: int) -> Message:
    record = specimen.records[0]
    label = clip(f"{record.text('SPEC_REF')} {record.text('SPEC_DPTH')}".strip())
    which = Text(f"line {record.line}", f"{record.line} 行目")
    if label:
        which = Text(f"'{label}' ({which})", f"「{label}」（{which.ja}）")
    return note(
        "several_specimens",
        f"The sample has {count} specimens in {record.group}; this result uses {which}.",
        f"{record.group} に供試体が {count} 個あります。この結果は{which.ja}を使っています。",
    )
