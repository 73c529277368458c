"""Runs the checks of a table's columns. Each returns the columns that it changes, by index."""

from collections.abc import Sequence

from classifier.numbers import own_context
from classifier.readers.tables.checking import amounts, meanings, sieves
from classifier.readers.tables.checking.evidence import Evidence
from classifier.readers.tables.column_fields import SettledColumn
from classifier.readers.tables.heading_cells import HeadingCells

_CHECKS = (
    sieves.check_bare_sizes,
    sieves.check_sieve_numbers,
    meanings.check_meanings,
    meanings.check_scale,
    amounts.check_units,
    amounts.check_ratios,
    amounts.check_ranges,
    amounts.check_sizes_against_fractions,
)


@own_context
def check_columns(
    columns: list[SettledColumn], rows: Sequence[list[object]], known: HeadingCells
) -> list[SettledColumn]:
    evidence = Evidence(columns, rows)
    for check in _CHECKS:
        if changed := dict(check(evidence, known)):
            columns = [changed.get(index, column) for index, column in enumerate(columns)]
            evidence = Evidence(columns, rows)
    return columns
