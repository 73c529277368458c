"""Sorts one sample's records into specimens, and says which specimens go together.

A specimen is known by SPEC_REF and SPEC_DPTH, though files often leave out either or both.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import groupby

from classifier.cells import Unreadable, merge_cells, number_in
from classifier.numbers import own_context
from classifier.readers.ags.records import AgsRecord

Values = dict[str, object]
ReadValues = Callable[[AgsRecord], Values]

_MIN_POINTS = 3


@dataclass(eq=False)
class AgsSpecimen:
    """A specimen holds the records of one test, and the values that they give by field."""

    ref: str
    depth: Decimal | None
    records: list[AgsRecord]
    values: Values


def find_curves(records: Sequence[AgsRecord], read: ReadValues) -> list[AgsSpecimen]:
    """Sort grading records into one specimen for each curve, in the file's order."""
    found: list[AgsSpecimen] = []
    specimens = [each for rows in _group_by_label(records) for each in _split_repeats(rows, read)]
    for specimen in sorted(specimens, key=_count_missing_labels):
        hosts = [curve for curve in found if _may_be_part_of(specimen, curve)]
        if all(_contradict(specimen.values, host.values) for host in hosts):
            found.append(specimen)
            continue
        # Where there are several curves, each may be followed by rows of its own.
        runs = _unbroken_runs(specimen.records) if len(hosts) > 1 else [specimen.records]
        for run in runs:
            part = _build_specimen(run, read)
            if host := _choose_host(part, hosts):
                host.records += part.records
                _merge_values(host.values, part.values)
            else:
                found.append(part)
    return sorted(found, key=lambda curve: curve.records[0].line)


def find_tests(records: Sequence[AgsRecord], read: ReadValues) -> list[AgsSpecimen]:
    """Give each named specimen one set of results. Unnamed rows that differ are separate tests."""
    found = []
    for rows in _group_by_label(records):
        whole = _build_specimen(rows, read)
        if not whole.ref and any(_contradict(read(rows[0]), read(row)) for row in rows[1:]):
            found += [_build_specimen([row], read) for row in rows]
        else:
            found.append(whole)
    return found


def find_water_tests(records: Sequence[AgsRecord], read: ReadValues) -> list[AgsSpecimen]:
    """Keep the first water content of each specimen, since its others may differ."""
    return [_build_specimen(rows[:1], read) for rows in _group_by_label(records)]


@own_context
def nearest(
    specimen: AgsSpecimen, others: Sequence[AgsSpecimen], top: Decimal | None
) -> list[AgsSpecimen]:
    """Return the specimens nearest in depth, and of those the one with the same SPEC_REF, if any."""

    def distance(other: AgsSpecimen) -> tuple[Decimal, bool]:
        same_ref = other.ref == specimen.ref
        if same_ref and other.ref and None in (specimen.depth, other.depth):
            return Decimal(0), False
        here = top if specimen.depth is None else specimen.depth
        there = top if other.depth is None else other.depth
        gap = Decimal("Infinity") if here is None or there is None else abs(here - there)
        # Two specimens that both lack a name are not thereby the same.
        return gap, not (same_ref and other.ref)

    least = min(map(distance, others), default=None)
    return [other for other in others if distance(other) == least]


def _label(record: AgsRecord) -> tuple[str, Decimal | None]:
    return record.text("SPEC_REF"), number_in(record.value("SPEC_DPTH"))


def _group_by_label(records: Iterable[AgsRecord]) -> Iterable[list[AgsRecord]]:
    rows: dict[object, list[AgsRecord]] = {}
    for record in records:
        ref, depth = _label(record)
        # Depths that cannot be read still tell two specimens apart.
        place = record.text("SPEC_DPTH") if depth is None else depth
        rows.setdefault((ref, place), []).append(record)
    return rows.values()


def _build_specimen(records: list[AgsRecord], read: ReadValues) -> AgsSpecimen:
    values: Values = {}
    for record in records:
        _merge_values(values, read(record))
    return AgsSpecimen(*_label(records[0]), records, values)


def _merge_values(values: Values, more: Mapping[str, object]) -> None:
    for field, cell in more.items():
        values[field] = merge_cells(values.get(field), cell)


def _contradict(one: Values, other: Values) -> bool:
    shared = one.keys() & other.keys()
    return any(isinstance(merge_cells(one[field], other[field]), Unreadable) for field in shared)


def _split_repeats(records: list[AgsRecord], read: ReadValues) -> list[AgsSpecimen]:
    """Start another curve wherever the rows go through the sieves again from the first.

    A size or two written twice starts none, and stays a contradiction.
    """
    first_size = read(records[0]).keys()
    rounds: list[list[AgsRecord]] = []
    for record in records:
        if read(record).keys() == first_size:
            rounds.append([])
        rounds[-1].append(record)
    if any(len(rows) < _MIN_POINTS for rows in rounds):
        rounds = [records]
    return [_build_specimen(rows, read) for rows in rounds]


def _count_missing_labels(specimen: AgsSpecimen) -> int:
    return (not specimen.ref) + (specimen.depth is None)


def _may_be_part_of(rows: AgsSpecimen, curve: AgsSpecimen) -> bool:
    """Return True if the labels fit: pipette rows may omit the sieves' SPEC_REF or SPEC_DPTH."""
    return rows.ref in ("", curve.ref) and rows.depth in (None, curve.depth)


def _unbroken_runs(records: list[AgsRecord]) -> list[list[AgsRecord]]:
    runs = groupby(enumerate(records), key=lambda each: each[1].line - each[0])
    return [[record for _, record in run] for _, run in runs]


def _choose_host(part: AgsSpecimen, hosts: list[AgsSpecimen]) -> AgsSpecimen | None:
    """Choose the closest curve in the file. Of two, prefer one not yet continued, then the upper."""
    ends = part.records[0].line, part.records[-1].line

    def closeness(host: AgsSpecimen) -> tuple[int, bool, int]:
        gap = min(abs(record.line - end) for record in host.records for end in ends)
        is_continued = _label(host.records[-1]) != (host.ref, host.depth)
        return gap, is_continued, host.records[0].line

    fitting = [host for host in hosts if not _contradict(part.values, host.values)]
    return min(fitting, key=closeness, default=None)
