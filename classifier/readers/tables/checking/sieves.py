"""Checks the numbers that may be sieves: bare ones as headings, and those in a column of sizes.

`4.76, 2, 0.42, 0.074` over falling percentages are sieves. `92, 42, 17` are a CBR test's blows.
"""

from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise

from classifier.headings.heading import SIEVE_NUMBER
from classifier.headings.vocabulary import FIELDS
from classifier.lab.curve import SPLIT, size_of
from classifier.readers.tables.checking.evidence import Evidence
from classifier.readers.tables.column_fields import SettledColumn
from classifier.readers.tables.heading_cells import (
    USUAL_SIEVES,
    HeadingCells,
    are_sieve_numbers,
    is_number,
    is_sieve_series,
)
from classifier.text import Text

_ALL = Decimal(100)
_SLACK = 2  # percentage points, for rounding and for the step from sieves to hydrometer
_NO_CURVE = Text(
    "its heading could be a sieve's size, but its numbers are no grading curve",
    "見出しはふるい目かもしれませんが、数値が粒径加積曲線になりません",
)

Point = tuple[Decimal, Decimal]


def check_bare_sizes(evidence: Evidence, _: HeadingCells) -> Iterator[tuple[int, SettledColumn]]:
    """Set aside each run of bare sizes that is no usual series, unless its numbers make a curve."""
    columns = evidence.columns
    sizes = {i: size for i, c in enumerate(columns) if (size := size_of(c.heading.field or ""))}
    bare = [i for i in sizes if not columns[i].is_chosen and _is_bare(columns[i])]
    for run in _split_runs(bare, sizes):
        if is_sieve_series([columns[i].source.words[-1] for i in run]):
            continue
        # Alone, 0.075 is plainly a sieve. A 2 is one only beside others.
        has_others = len(run) < len(sizes)
        doubted = [
            i for i in run if sizes[i] not in USUAL_SIEVES or not (has_others or sizes[i] % 1)
        ]
        if doubted and (min(sizes.values()) > SPLIT or not _makes_curve(evidence, run)):
            for index in doubted:
                yield index, columns[index].leave_out(_NO_CURVE, is_expected=True)


def check_sieve_numbers(evidence: Evidence, _: HeadingCells) -> Iterator[tuple[int, SettledColumn]]:
    """Read `4, 10, 40, 200` in a column of sizes with no unit as ASTM's sieve numbers."""
    for index, column in enumerate(evidence.columns):
        if column.heading.field == "size" and not column.heading.unit:
            numbers = dict.fromkeys(filter(is_number, evidence.texts(index)))
            if are_sieve_numbers(list(numbers)):
                yield index, column._replace(heading=column.heading._replace(unit=SIEVE_NUMBER))


def rises_towards_fines(points: list[Point]) -> bool:
    """Return True if more passes some finer sieve than a coarser one, which no soil can do."""
    return any(fine > coarse + _SLACK for (_, fine), (_, coarse) in pairwise(sorted(points)))


def _is_bare(column: SettledColumn) -> bool:
    words = column.source.words
    return bool(words) and is_number(words[-1]) and not words[-1].startswith("-")


def _split_runs(bare: list[int], sizes: dict[int, Decimal]) -> Iterator[list[int]]:
    """Split the columns where they are not adjacent, or where the sizes turn round."""
    run: list[int] = []
    for index in bare:
        turns = len(run) > 1 and (sizes[run[0]] < sizes[run[1]]) != (sizes[run[-1]] < sizes[index])
        if run and (index != run[-1] + 1 or turns):
            yield run
            run = []
        run.append(index)
    if run:
        yield run


def _makes_curve(evidence: Evidence, run: list[int]) -> bool:
    """Return True if the run holds percentages that fit the other sieves and the fractions."""
    fits = []
    for place, row in enumerate(evidence.by_field):
        own = [number for index in run if (number := evidence.numbers(index)[place]) is not None]
        if own:
            points = [(size, number) for name, number in row.items() if (size := size_of(name))]
            points += points_of_fractions(row)
            fits.append(all(0 <= each <= _ALL for each in own) and not rises_towards_fines(points))
    return not fits or sum(fits) * 2 >= len(fits)


def points_of_fractions(row: dict[str, Decimal]) -> Iterator[Point]:
    """Yield the points of the curve that the fractions fix, such as 100 − gravel at 2 mm."""
    if "gravel" not in row and row.keys() >= {"sand", "fines"}:
        row = {**row, "gravel": _ALL - row["sand"] - row["fines"]}
    if "fines" not in row and row.keys() >= {"gravel", "sand"}:
        row = {**row, "fines": _ALL - row["gravel"] - row["sand"]}
    for name in ("gravel", "astm_gravel", "fines", "clay"):
        finest, coarsest = FIELDS[name].sizes or (None, None)
        if name in row and finest:
            yield Decimal(finest), _ALL - row[name]
        elif name in row and coarsest:
            yield Decimal(coarsest), row[name]
