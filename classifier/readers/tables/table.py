"""Reads a grid as samples: finds which way its table lies, and hands the rows to row_reader.py."""

from collections.abc import Iterator
from functools import partial
from itertools import islice

from classifier.errors import InputError, NoSamples
from classifier.readers.inspection import FileReport, ReadingPlan
from classifier.readers.tables import heading_search, side_by_side
from classifier.readers.tables.checking.layout import choose_layout
from classifier.readers.tables.grid import (
    HEAD_ROWS,
    Grid,
    GridRow,
    has_text,
    no_samples_error,
    text_of,
)
from classifier.readers.tables.heading_cells import HeadingCells
from classifier.readers.tables.heading_search import Layout
from classifier.readers.tables.row_reader import RowReader
from classifier.readers.tables.turned import turn_blocks
from classifier.sample import Sample
from classifier.text import Message, Text, at, clip, message_in_file, warning

_TABLE = Text("a table", "表")
_ONLY_EXAMPLES = Text(
    "it holds only the template's example rows. Write your own results over them.",
    "ひな形の例の行しかありません。例の行を試験結果に書き換えてください。",
)


def read(grid: Grid, plan: ReadingPlan) -> Iterator[Sample]:
    known = HeadingCells(plan)
    report = FileReport(grid.file, _TABLE, grid.sheet, grid.encoding)
    plan.reports.append(report)
    head = list(islice((row for row in grid.rows if has_text(row.cells)), HEAD_ROWS))
    reader = RowReader(grid, known, plan.notify, report)
    chosen = choose_layout(known, head, partial(_read_on_trial, grid, known, head))
    if chosen is None:
        _refuse_faulty(grid, head[:1])
        start = heading_search.guess_heading_row(head)
        if start is None:
            raise no_samples_error([])
        # The likeliest headings are still reported, so that the user can say what they are.
        report.headings_at = grid.name_line(head[start].number)
        reader.survey(head, start)
        raise no_samples_error(map(text_of, head[start].cells))
    layout, rival = chosen
    samples = _read_by_layout(reader, head, layout)
    first = next(samples, None)
    if first is None and report.example_rows:
        raise NoSamples(_ONLY_EXAMPLES)
    if first is None:
        raise no_samples_error(layout.headings_in(head))
    if rival:
        plan.notify(message_in_file(grid.file, _doubt_of_direction(grid, head, rival)))
    yield first
    yield from samples


def _read_on_trial(
    grid: Grid, known: HeadingCells, head: list[GridRow], layout: Layout
) -> list[Sample] | None:
    """Read only the first rows, and tell nobody. Return None on meeting the template's examples."""
    known = known.with_choices(known.choices.for_trial())
    reader = RowReader(grid._replace(rows=iter(())), known, lambda _: None, FileReport("", ""))
    try:
        samples = list(_read_by_layout(reader, head, layout))
    except InputError:
        return []
    return None if reader.report.example_rows else samples


def _read_by_layout(reader: RowReader, head: list[GridRow], layout: Layout) -> Iterator[Sample]:
    grid, known, report = reader.grid, reader.known, reader.report
    if layout.is_turned:
        rows, labels = [*head, *grid.rows], layout.place
        _refuse_faulty(grid, rows)
        turned = grid._replace(is_turned=True, rows=iter(()))
        report.is_turned, report.headings_at = True, turned.name_line(labels + 1)
        reader = RowReader(turned, known, reader.notify, report)
        for block in turn_blocks(known, rows, labels):
            yield from reader.read(block.rows, labels, block.titles)
        return
    start = layout.place
    _refuse_faulty(grid, head[start : start + 1])
    report.headings_at = grid.name_line(head[start].number)
    panels = side_by_side.find_panels(known, head, start)
    if not panels:
        yield from reader.read(head, start)
    rows = [*head[start:], *grid.rows]
    for panel in panels:
        reader = RowReader(grid._replace(rows=iter(())), known, reader.notify, report)
        reader.fill_down.form_head = panel.about
        yield from reader.read(panel.cut_rows(rows), 0)


def _doubt_of_direction(grid: Grid, head: list[GridRow], rival: Layout) -> Message:
    number = rival.place + 1 if rival.is_turned else head[rival.place].number
    place = grid._replace(is_turned=rival.is_turned).name_place(number)
    seen = clip(", ".join(filter(None, rival.headings_in(head))))
    return warning(
        "direction_doubted",
        "most of the samples are impossible, so the table may lie the other way round. If its "
        f"headings are in {place} ({seen}), say what they are with --column HEADING=FIELD.",
        "試料の多くがあり得ない値になるため、表の向きを取り違えているかもしれません。"
        f"見出しが {place.ja}（{seen}）なら、--column 見出し=項目 で項目を指定してください。",
    )


def _refuse_faulty(grid: Grid, rows: list[GridRow]) -> None:
    """Refuse the whole table for an error in rows that every sample depends on."""
    for row in rows:
        if row.problem and row.problem.level == "error":
            raise InputError(at(grid.name_place(row.number), row.problem.text))
