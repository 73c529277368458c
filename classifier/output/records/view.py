"""Defines what every view in output/views offers, and lays out their tables for a terminal."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple, Protocol, TypeVar, runtime_checkable

from classifier.language.ruleset import RuleSet
from classifier.text import printable

_Item = TypeVar("_Item", contravariant=True)


class FlatRow(NamedTuple):
    """A flat row is one row of a CSV file or a workbook."""

    user_columns: Mapping[str, object]
    """The user's columns stay exactly as they were read."""
    result_cells: Sequence[object]
    is_finding: bool = False
    later_columns: Mapping[str, object] = {}
    """These inputs are in none of the user's columns. They come last, so that no column moves."""


class View(Protocol[_Item]):
    columns: Sequence[str]
    """The columns are the headings of `FlatRow.result_cells`."""

    def record(self, item: _Item) -> dict[str, Any]: ...

    def flat(self, item: _Item) -> FlatRow: ...

    def reasons(self, item: _Item) -> Iterable[Sequence[str]]:
        """Return the rows for a workbook's second sheet: sample, step, because, outcome, rule."""

    def text(self, items: Iterable[_Item]) -> Iterator[str]:
        """Yield the text for people. The writer puts a line break after each piece."""


@runtime_checkable
class RuledView(Protocol):
    """A ruled view shows results, and names the rules that gave them."""

    rule_sets: Sequence[RuleSet]


@runtime_checkable
class SelfEncodingView(Protocol[_Item]):
    """A self-encoding view has a quicker way to a record's JSON than encoding it whole."""

    def record_as_json(self, item: _Item) -> str: ...


def table(headings: Sequence[str], rows: Sequence[Sequence[str]], right: Sequence[int] = ()) -> str:
    """Lay out a table that lines up in Japanese, leaving out the columns that are empty."""
    from tabulate import tabulate

    kept = [i for i in range(len(headings)) if any(row[i] for row in rows)]
    return tabulate(
        [[printable(row[i]) for i in kept] for row in rows],
        [headings[i] for i in kept],
        disable_numparse=True,
        colalign=["right" if i in right else "left" for i in kept],
    )
