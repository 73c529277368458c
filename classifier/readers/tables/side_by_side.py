"""Splits tables that stand side by side, such as a pair of columns for each sample's curve."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from classifier.readers.tables.grid import GridRow, text_of
from classifier.readers.tables.heading_cells import HeadingCells
from classifier.readers.tables.row_kinds import distinct_texts, labelled_values
from classifier.sample import DEPTHS

_ABOUT_A_SAMPLE = ("id", "borehole", *DEPTHS)


class Panel(NamedTuple):
    """A panel is one of the tables that stand side by side."""

    columns: Sequence[int]
    about: dict[str, object]
    """The rows above a curve give its sample's id, borehole and depth."""

    def cut_rows(self, rows: Sequence[GridRow]) -> list[GridRow]:
        """Empty the other panels' columns in the rows, so that each column keeps its place."""
        own = set(self.columns)
        places = range(max(own) + 1)
        return [
            GridRow(row.number, [_cell(row, i) if i in own else "" for i in places], row.problem)
            for row in rows
        ]


def find_panels(known: HeadingCells, head: list[GridRow], start: int) -> list[Panel]:
    """Split a table at its heading row, `start`. Return no panels for an ordinary table."""
    fields = [known.field(cell) for cell in head[start].cells]
    if fields.count("passing") > 1 and "size" in fields and "id" not in fields:
        curves = _find_curves(fields)
        return [Panel(own, _read_labels(known, head[:start], under)) for own, under in curves]
    first = next(filter(None, fields), None)
    if first in ("id", "borehole") and _repeats_from(fields, first):
        return [Panel(columns, {}) for columns in _split_at(fields, first)]
    return []


def _cell(row: GridRow, index: int) -> object:
    return row.cells[index] if index < len(row.cells) else ""


def _split_at(fields: list[str | None], first: str) -> list[range]:
    starts = [i for i, field in enumerate(fields) if field == first]
    return [range(a, b) for a, b in zip(starts, [*starts[1:], len(fields)], strict=True)]


def _repeats_from(fields: list[str | None], first: str) -> bool:
    """Return True if all the headings repeat, as in `試料, 礫分, 砂分, 試料, 礫分, 砂分`."""
    runs = [[fields[i] for i in run if fields[i]] for run in _split_at(fields, first)]
    return len(runs) > 1 and len(runs[0]) > 1 and all(run == runs[0] for run in runs)


def _find_curves(fields: list[str | None]) -> Iterator[tuple[Sequence[int], Sequence[int]]]:
    """Yield each curve's columns, and the columns that its name may stand over."""
    for run in _split_at(fields, "size"):
        passings = [i for i in run if fields[i] == "passing"]
        if len(passings) == 1:
            yield run, run
        elif passings:  # several curves share the sizes
            for passing, span in zip(passings, _split_between_curves(run, passings), strict=True):
                yield (run[0], *span), (passing, *span)


def _split_between_curves(run: range, passings: list[int]) -> list[range]:
    """Give each curve its other columns, such as masses: all follow its passing, or all precede it."""
    cuts = passings[1:] if passings[0] == run[1] else [i + 1 for i in passings[:-1]]
    return [range(a, b) for a, b in zip([run[1], *cuts], [*cuts, run.stop], strict=True)]


def _read_labels(
    known: HeadingCells, above: list[GridRow], under: Sequence[int]
) -> dict[str, object]:
    about: dict[str, object] = {}
    for row in reversed(above):
        cells = [_cell(row, index) for index in under]
        labelled = labelled_values(known, cells)
        texts = [t for t in distinct_texts(cells) if known.field(t) not in _ABOUT_A_SAMPLE]
        label = next((text_of(c) for c in row.cells if known.field(c) in _ABOUT_A_SAMPLE), "id")
        heading = known.recognise(label)
        if texts and not labelled and heading and heading.field:
            labelled = {heading.field: heading.convert(texts[0])}
        about = {k: v for k, v in labelled.items() if k in _ABOUT_A_SAMPLE} | about
    return about
