"""Splits tables that stand side by side, such as a pair of columns for each sample's curve."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from classifier.readers.tables.grid import GridRow, text_of
from classifier.readers.tables.heading_cells import HeadingCells
from classifier.readers.tables.row_kinds import distinct_texts, labelled_values
from classifier.sample import DEPTHS

_ABOUT_A_SAMPLE = ("id", "borehole", *DEPTHS)


class Panel(NamedTuple):
    """One of the tables."""

    columns: Sequence[int]
    about: dict[str, object]
    """Whose curve it is, from the rows above it."""

    def rows(self, rows: Sequence[GridRow]) -> list[GridRow]:
        """With the other columns emptied, so that each column keeps its place."""
        own = set(self.columns)
        places = range(max(own) + 1)
        return [
            GridRow(row.number, [_cell(row, i) if i in own else "" for i in places], row.problem)
            for row in rows
        ]


def panels(known: HeadingCells, head: list[GridRow], start: int) -> list[Panel]:
    """Empty for an ordinary table. `start` is the heading row."""
    fields = [known.field(cell) for cell in head[start].cells]
    if fields.count("passing") > 1 and "size" in fields and "id" not in fields:
        return [Panel(own, _about(known, head[:start], under)) for own, under in _curves(fields)]
    first = next(filter(None, fields), None)
    if first in ("id", "borehole") and _repeats_from(fields, first):
        return [Panel(columns, {}) for columns in _runs(fields, first)]
    return []


def _cell(row: GridRow, index: int) -> object:
    return row.cells[index] if index < len(row.cells) else ""


def _runs(fields: list[str | None], first: str) -> list[range]:
    starts = [i for i, field in enumerate(fields) if field == first]
    return [range(a, b) for a, b in zip(starts, [*starts[1:], len(fields)], strict=True)]


def _repeats_from(fields: list[str | None], first: str) -> bool:
    """`試料, 礫分, 砂分, 試料, 礫分, 砂分`: the same headings again, and not just the id."""
    runs = [[fields[i] for i in run if fields[i]] for run in _runs(fields, first)]
    return len(runs) > 1 and len(runs[0]) > 1 and all(run == runs[0] for run in runs)


def _curves(fields: list[str | None]) -> Iterator[tuple[Sequence[int], Sequence[int]]]:
    """Each curve's columns, and those that its name may stand over."""
    for run in _runs(fields, "size"):
        passings = [i for i in run if fields[i] == "passing"]
        if len(passings) == 1:
            yield run, run
        elif passings:  # several curves share the sizes
            for passing, span in zip(passings, _spans(run, passings), strict=True):
                yield (run[0], *span), (passing, *span)


def _spans(run: range, passings: list[int]) -> list[range]:
    """A curve's other columns, such as its masses, all follow its percent passing or all precede it."""
    cuts = passings[1:] if passings[0] == run[1] else [i + 1 for i in passings[:-1]]
    return [range(a, b) for a, b in zip([run[1], *cuts], [*cuts, run.stop], strict=True)]


def _about(known: HeadingCells, above: list[GridRow], under: Sequence[int]) -> dict[str, object]:
    about: dict[str, object] = {}
    for row in reversed(above):
        cells = [_cell(row, index) for index in under]
        labelled = labelled_values(known, cells)
        texts = [t for t in distinct_texts(cells) if known.field(t) not in _ABOUT_A_SAMPLE]
        label = next((text_of(c) for c in row.cells if known.field(c) in _ABOUT_A_SAMPLE), "id")
        heading = known.recognise(label)
        if texts and not labelled and heading and heading.field:
            labelled = {heading.field: heading.converted(texts[0])}
        about = {k: v for k, v in labelled.items() if k in _ABOUT_A_SAMPLE} | about
    return about
