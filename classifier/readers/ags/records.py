"""Looks up the cells of one row of an AGS group by heading, and converts them to our units."""

from collections.abc import Mapping, Sequence
from functools import reduce
from typing import NamedTuple

from classifier.cells import Unreadable, is_blank, merge_cells, number_in
from classifier.headings import units
from classifier.headings.heading import Heading
from classifier.text import Text, clip

_OUR_UNITS = {"SAMP_TOP": "m", "SPEC_DPTH": "m", "GRAT_SIZE": "mm", "GRAD_SIZE": "mm"}


class AgsRecord(NamedTuple):
    """A record's `columns` give all the indexes of each heading, since some files repeat one."""

    group: str
    line: int
    columns: Mapping[str, Sequence[int]]
    cells: Sequence[str]
    units: Sequence[str]

    def text(self, heading: str) -> str:
        """Return the heading's first filled cell, as it is written."""
        return next(filter(None, (self.cells[i] for i in self.columns.get(heading, ()))), "")

    def value(self, heading: str) -> object:
        """Return the heading's cell in our unit, or an Unreadable that says why it cannot be."""
        if heading not in self.columns:
            return None
        cells = (_convert(heading, self.cells[i], self.units[i]) for i in self.columns[heading])
        value = reduce(merge_cells, cells)
        if isinstance(value, Unreadable) and value.code == "contradiction":
            why = Text(
                f"line {self.line} has {heading} twice, with different values. Remove one",
                f"{self.line} 行目に {heading} が 2 つあり、値が異なります。どちらかを削除してください",
            )
            return value._replace(why=why)
        return value


def _convert(heading: str, cell: str, unit: str) -> object:
    ours = _OUR_UNITS.get(heading)
    number = number_in(cell)
    if ours is None or number is None or is_blank(unit):
        return cell
    stated = units.normal_form(unit).strip("().")
    if units.factor(stated, ours) is None:
        why = Text(
            f"the unit of {heading}, '{clip(unit)}', is not a length that we know. "
            "Write m, ft, mm, um or in",
            f"{heading} の単位「{clip(unit)}」は読み取れません。m、ft、mm、um、in のいずれかにしてください",
        )
        return Unreadable(f"{cell} {unit}", why)  # alone, the number would pass for metres
    return str(Heading("size" if ours == "mm" else "depth", stated, ours).convert(cell))
