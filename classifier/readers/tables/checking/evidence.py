"""Gives the checks a table's first rows, column by column, as numbers in our units."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import cached_property

from classifier.cells import is_blank, number_in
from classifier.readers.tables.column_fields import SettledColumn
from classifier.readers.tables.grid import text_at

_MOST = 2 / 3


class Evidence:
    def __init__(self, columns: Sequence[SettledColumn], rows: Sequence[list[object]]) -> None:
        self.columns, self.rows = columns, rows
        self._numbers: dict[int, list[Decimal | None]] = {}

    def texts(self, index: int) -> list[str]:
        """Return a column's filled cells."""
        return [text for row in self.rows if not is_blank(text := text_at(row, index))]

    def numbers(self, index: int) -> list[Decimal | None]:
        """Return a column's number in each row, or None where the row has none."""
        if index not in self._numbers:
            convert = self.columns[index].heading.convert
            cells = (text_at(row, index).replace(",", ".") for row in self.rows)
            self._numbers[index] = [number_in(convert(cell)) for cell in cells]
        return self._numbers[index]

    def amounts(self, index: int) -> list[Decimal]:
        """Return a column's numbers above 0, since 0 and -1 are often marks for "not obtained"."""
        return [number for number in self.numbers(index) if number and number > 0]

    @cached_property
    def by_field(self) -> list[dict[str, Decimal]]:
        """Return each row's numbers by field, or by a short title such as e0 where that is none."""
        rows: list[dict[str, Decimal]] = [{} for _ in self.rows]
        for index, column in enumerate(self.columns):
            is_symbol = len(column.title) == 2 and column.source.heading is None
            if field := column.heading.field or (column.title if is_symbol else None):
                for row, number in zip(rows, self.numbers(index), strict=True):
                    if number is not None:
                        row.setdefault(field, number)
        return rows


def mostly(answers: Iterable[bool], at_least: int = 1) -> bool:
    """Return True if over two thirds of the answers are True, and there are enough of them."""
    answers = list(answers)
    return len(answers) >= at_least and sum(answers) > len(answers) * _MOST
