"""Reads JSON and JSON Lines, where each object is one sample."""

import json
from collections.abc import Iterator
from functools import lru_cache
from itertools import chain, islice
from typing import IO

from classifier.cells import MAX_CELL
from classifier.errors import InputError
from classifier.readers.inspection import FileReport, ReadingPlan
from classifier.readers.tables.column_watcher import ColumnWatcher
from classifier.readers.tables.grid import HEAD_ROWS, LONG_CELL, no_samples_error
from classifier.readers.tables.heading_cells import HeadingCells
from classifier.readers.tables.read_as import describe_reading
from classifier.readers.tables.row_values import Columns
from classifier.readers.tables.stacked_headings import Column
from classifier.sample import Sample, Source, Unshown
from classifier.text import Text, clip, error

_NOT_AN_OBJECT = Text(
    'This is not an object such as {"id": "P-1", "sand": 55}.',
    '{"id": "P-1", "sand": 55} のようなオブジェクトではありません。',
)


class _Object(list[tuple[str, object]]):
    """An object is kept as pairs, since a dict would silently drop a repeated key."""


# Numbers stay text, to keep the digits as they were written.
_DECODER = json.JSONDecoder(
    object_pairs_hook=_Object, parse_float=str, parse_int=str, parse_constant=str
)


def read(name: str, stream: IO[str], encoding: str, plan: ReadingPlan) -> Iterator[Sample]:
    known = HeadingCells(plan)
    report = FileReport(name, "JSON", encoding=encoding)
    plan.reports.append(report)

    items = _read_items(stream)
    first_items = list(islice(items, HEAD_ROWS))
    first_records = [dict(_flatten(item)) for item, _ in first_items if isinstance(item, _Object)]

    @lru_cache(256)
    def columns_for(keys: tuple[str, ...]) -> tuple[Columns, ColumnWatcher, Unshown]:
        rows = [list(map(record.get, keys)) for record in first_records]
        columns = Columns([Column(key, known.recognise(key)) for key in keys], known, rows)
        return (
            columns,
            ColumnWatcher(report, columns.settled, known),
            describe_reading(columns, known, rows),
        )

    def read_sample(item: object, place: Text) -> tuple[Sample, Columns]:
        source = (Source(name, place),)
        if not isinstance(item, _Object):
            why = item if isinstance(item, Text) else _NOT_AN_OBJECT
            return Sample({}, source, (error("bad_record", why, why.ja),)), columns_for(())[0]
        pairs = list(_flatten(item))
        columns, watcher, read_as = columns_for(tuple(key for key, _ in pairs))
        cells = [cell for _, cell in pairs]
        watcher.see(cells)
        values, messages = columns.read_row(cells, are_text=False)
        if any(len(str(cell)) > MAX_CELL for cell in cells):
            messages.append(LONG_CELL)
        own = dict(zip(columns.titles, cells, strict=True))
        return Sample(
            values, source, tuple(messages), own, computed=columns.computed, unshown=read_as
        ), columns

    found = (read_sample(item, place) for item, place in chain(first_items, items))
    head = []
    for each, columns in found:
        head.append(each)
        if columns.used:
            break
    else:
        raise no_samples_error(head[0].columns if head else [])
    samples = chain(head, (each for each, _ in found))
    yield from columns.finish_samples(samples)


def _read_items(stream: IO[str]) -> Iterator[tuple[object, Text]]:
    lines = ((number, line) for number, line in enumerate(stream, 1) if line.strip())
    head = list(islice(lines, 2))
    is_lines = len(head) > 1 and head[0][1].startswith("{") and head[1][1].startswith("{")
    if is_lines or (len(head) > 1 and isinstance(_parse(head[0][1]), _Object)):
        for number, line in chain(head, lines):
            yield _parse(line, number), Text(f"line {number}", f"{number} 行目")
        return
    stream.seek(0)
    whole = _parse(stream.read()) if head else []
    if isinstance(whole, Text):
        raise InputError(whole)
    if isinstance(whole, _Object):
        lists = [v for _, v in whole if type(v) is list and v and isinstance(v[0], _Object)]
        is_wrapper = len(lists) == 1 and not any(isinstance(v, _Object) for _, v in whole)
        whole = lists[0] if is_wrapper else [whole]
    for number, item in enumerate(whole if isinstance(whole, list) else [whole], 1):
        yield item, Text(f"item {number}", f"{number} 件目")


def _parse(text: str, first_line: int = 1) -> object:
    """Parse JSON, or return the Text that says why it cannot be parsed."""
    try:
        return _DECODER.decode(text.lstrip("\ufeff").rstrip())
    except json.JSONDecodeError as problem:
        line, column, what = problem.lineno + first_line - 1, problem.colno, clip(problem.msg)
        return Text(
            f"Not valid JSON at line {line}, column {column}: {what}.",
            f"{line} 行目 {column} 文字目が JSON として正しくありません（{what}）。",
        )
    except RecursionError:
        return Text("The JSON nests too deeply.", "JSON の入れ子が深すぎます。")


def _flatten(item: _Object) -> Iterator[tuple[str, object]]:
    """Yield an object's cells, lifting the `values` of our own records so that they read back."""
    is_ours = {"status", "values", "trace"} <= {key for key, _ in item}
    for key, value in item:
        if isinstance(value, _Object) and key == "values":
            yield from ((name, _to_cell(cell)) for name, cell in value)
        elif not is_ours or key in ("id", "borehole", "depth"):
            yield key, _to_cell(value)


def _to_cell(value: object, depth: int = 0) -> object:
    if not isinstance(value, list):
        return value
    if depth > 5:
        return "…"
    if isinstance(value, _Object):
        return "{" + ", ".join(f"{key}: {_to_cell(each, depth + 1)}" for key, each in value) + "}"
    return "[" + ", ".join(str(_to_cell(each, depth + 1)) for each in value) + "]"
