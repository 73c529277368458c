"""Reads long tables, in which each row is a point of a curve, or a raw reading of a test."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from decimal import Decimal
from functools import lru_cache
from itertools import permutations
from typing import NamedTuple

from classifier.cells import as_written, is_blank, is_pan, number_in
from classifier.fields.table import PASSING, RETAINED_SHARES, SIZE
from classifier.headings.by_size import retained_field
from classifier.lab.curve import field_name
from classifier.lab.methods import LAB_TESTS
from classifier.lab.methods.compaction import POINT
from classifier.readers.merge import CARRIED, LEFT_EMPTY, merge_rows
from classifier.sample import Reading, Sample
from classifier.text import clip, error, ja

RETAINED_FIELDS = tuple(field.name for field in RETAINED_SHARES)
_CURVE_FIELDS = (PASSING.name, *RETAINED_FIELDS)
"""Each of these, beside a size, makes a point of a curve."""


class _LongForm(NamedTuple):
    """A form lists the columns of one test, or of a curve, in a table with one reading a row."""

    required: tuple[str, ...]
    optional: tuple[str, ...]

    @property
    def marker(self) -> str:
        """Return the column that a row of this kind fills."""
        return self.required[0]


_FORMS = {field: _LongForm((field, SIZE.name), ()) for field in _CURVE_FIELDS} | {
    test.name: _LongForm(
        tuple(column.name for column in test.required),
        tuple(column.name for column in test.optional),
    )
    for test in LAB_TESTS.values()
}


def tests_in(fields: Iterable[str]) -> dict[str, _LongForm]:
    return _tests_in(frozenset(fields))


@lru_cache(256)
def _tests_in(present: frozenset[str]) -> dict[str, _LongForm]:
    """Return the tests that a table with these columns holds, the most particular first."""
    held = {name: form for name, form in _FORMS.items() if _is_held(form, present)}

    # A triaxial test has all the columns of an unconfined one, and more.
    lesser = {a for a, b in permutations(held, 2) if _is_part_of(held[a], held[b])}
    held = {name: form for name, form in held.items() if name not in lesser}

    def shares_its_marker(name: str) -> bool:
        """Return True if another test has the marker too, as a trial of the liquid limit has ma."""
        return any(
            held[name].marker in (*form.required[1:], *form.optional) for form in held.values()
        )

    return {name: held[name] for name in sorted(held, key=shares_its_marker)}


def _is_part_of(form: _LongForm, other: _LongForm) -> bool:
    return form.marker == other.marker and set(form.required) < set(other.required)


def _is_held(form: _LongForm, fields: frozenset[str]) -> bool:
    # One column is too little: a count of blows beside finished limits is no flow curve.
    return fields.issuperset(form.required) and len(fields & {*form.required, *form.optional}) > 1


def reading_fields(fields: Iterable[str]) -> set[str]:
    return {
        field for test in tests_in(fields).values() for field in (*test.required, *test.optional)
    }


def gather_samples(rows: Iterable[Sample], keys: Mapping[str, str]) -> Iterator[Sample]:
    """Yield one sample for each id. A row with no id goes on from the one above.

    `keys` gives the field for each column's title.
    """
    per_reading = reading_fields(keys.values())
    samples: dict[tuple[str | None, str | None, float | None], list[Sample]] = {}
    borehole = name = depth = None
    for row in rows:
        is_next_sample = row.id not in (None, name)
        borehole, name = row.borehole or (None if is_next_sample else borehole), row.id or name
        if "id" not in row.values and row.depth is not None:
            depth = row.depth
        samples.setdefault((borehole, name, depth), []).append(_as_reading(row))
    for (borehole, name, _), parts in samples.items():
        sample = merge_rows(parts)
        # A column that changes from row to row is about a reading, not about the sample.
        columns = {
            title: cell
            for title, cell in sample.columns.items()
            if keys.get(title) not in per_reading
            and all(part.columns.get(title) in (cell, None, "") for part in parts)
        }
        values = {**sample.values, "id": name} | ({"borehole": borehole} if borehole else {})
        # That a sample's later rows leave the borehole empty is nothing to tell.
        messages = tuple(
            m
            for m in sample.messages
            if m.code not in (CARRIED, LEFT_EMPTY) or m in parts[0].messages
        )
        yield Sample(
            values,
            sample.source[:1],
            messages,
            columns,
            sample.readings,
            is_long=True,
            unshown=sample.unshown,
        )


def _as_reading(row: Sample) -> Sample:
    tests, own = tests_in(row.values), reading_fields(row.values)
    cells = {k: cell for k, cell in row.values.items() if k in own and not is_blank(cell)}
    values = {k: cell for k, cell in row.values.items() if k not in own}
    if not cells:
        return replace(row, values=values)
    test = next((name for name, test in tests.items() if test.marker in cells), next(iter(tests)))
    if "compaction" in tests and POINT.name in cells:
        test = "compaction"  # a point's second tin, which is no natural water content
    if test not in _CURVE_FIELDS:
        return replace(row, values=values, readings=(Reading(test, cells, row.source[0].place),))
    size = number_in(cells.get("size"))
    if size is not None and size > 0:
        return replace(row, values=values | {_point(test, size): cells.get(test)})
    if test not in cells or is_pan(cells.get("size")):
        return replace(row, values=values)
    typed, place = clip(as_written(cells.get("size"))), row.source[0].place
    problem = error(
        "bad_value",
        f"size is '{typed}' in {place}: it must be a size in mm, above 0.",
        f"{ja(place)}の粒径「{typed}」: 0 より大きい mm の値にしてください。",
    )
    return replace(row, values=values, messages=(*row.messages, problem))


def _point(kind: str, size: Decimal) -> str:
    if kind == PASSING.name:
        return field_name(size)
    return retained_field(size, is_cumulative=kind == "cumulative_retained")
