"""Long tables: one row a point of a curve, or a raw reading of a test."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from classifier.lab.cells import is_blank, number_in, read_text
from classifier.lab.curve import field_name
from classifier.lab.headings import is_pan, sieve_size
from classifier.lab.sample import Reading, Sample
from classifier.readers.merge import joined
from classifier.text import clip, error, ja

CURVE = "curve"
_TIN = ("ma", "mb", "mc")


class Test(NamedTuple):
    needs: tuple[str, ...]
    """The columns that show a table to hold this test. The first shows it of a row."""
    takes: tuple[str, ...] = ()


TESTS = {
    CURVE: Test(("passing", "size")),
    "sieve": Test(("retained", "size"), ("dry_mass", "subsample_mass")),
    "hydrometer": Test(
        ("reading", "minutes"),
        ("temperature", "effective_depth", "dry_mass", "meniscus", "correction"),
    ),
    "liquid_limit": Test(("blows",), ("w", *_TIN)),
    "plastic_limit": Test(("thread",), ("w", *_TIN)),
    "pycnometer": Test(("ms", "ma", "mb"), ("temperature", "mf", "temperature_ma", "rho_s")),
    "water_content": Test(_TIN, ("w",)),
}


def tests_in(fields: Iterable[str]) -> dict[str, Test]:
    present = set(fields)
    found = {name: test for name, test in TESTS.items() if present.issuperset(test.needs)}
    # A count of blows beside finished limits is no flow curve.
    return {
        k: test for k, test in found.items() if test.needs[1:] or present.intersection(test.takes)
    }


def reading_fields(fields: Iterable[str]) -> set[str]:
    return {field for test in tests_in(fields).values() for field in (*test.needs, *test.takes)}


def gathered(rows: Iterable[Sample], keys: Mapping[str, str]) -> Iterator[Sample]:
    """One sample for each id. A row with no id or borehole goes on from the one above.

    `keys` gives the field for each column's title.
    """
    per_reading = reading_fields(keys.values())
    samples: dict[tuple[str | None, str | None, float | None], list[Sample]] = {}
    borehole = name = depth = None
    for row in rows:
        borehole, name = row.borehole or borehole, row.id or name
        if "id" not in row.values and row.depth is not None:
            depth = row.depth
        samples.setdefault((borehole, name, depth), []).append(_as_reading(row))
    for (borehole, name, _), parts in samples.items():
        sample = joined(parts)
        # A column that changes from row to row is about a reading, not about the sample.
        columns = {
            title: cell
            for title, cell in sample.columns.items()
            if keys.get(title) not in per_reading
            and all(part.columns.get(title) in (cell, None, "") for part in parts)
        }
        values = {**sample.values, "id": name} | ({"borehole": borehole} if borehole else {})
        yield replace(
            sample, values=values, columns=columns, source=sample.source[:1], is_long=True
        )


def _as_reading(row: Sample) -> Sample:
    tests, own = tests_in(row.values), reading_fields(row.values)
    cells = {k: cell for k, cell in row.values.items() if k in own and not is_blank(cell)}
    values = {k: cell for k, cell in row.values.items() if k not in own}
    if not cells:
        return replace(row, values=values)
    test = next((name for name, test in tests.items() if test.needs[0] in cells), next(iter(tests)))
    if "size" in cells and number_in(cells["size"]) is None:
        cells["size"] = sieve_size(str(cells["size"])) or cells["size"]
    if test != CURVE:
        return replace(row, values=values, readings=(Reading(test, cells, row.source[0].place),))
    size = number_in(cells.get("size"))
    if size is not None and size > 0:
        return replace(row, values=values | {field_name(size): cells.get("passing")})
    if "passing" not in cells or is_pan(cells.get("size")):
        return replace(row, values=values)
    typed, place = clip(read_text(cells.get("size")) or ""), row.source[0].place
    problem = error(
        "bad_value",
        f"size is '{typed}' in {place}: it must be a size in mm, above 0.",
        f"{ja(place)}の粒径「{typed}」: 0 より大きい mm の値にしてください。",
    )
    return replace(row, values=values, messages=(*row.messages, problem))
