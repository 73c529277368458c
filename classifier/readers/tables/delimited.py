"""Splits CSV, TSV and pasted text into a grid, finding its separator and its decimal mark."""

import csv
import re
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import IO

from classifier.cells import MAX_CELL
from classifier.decoding import DAMAGED
from classifier.readers.tables.grid import LONG_CELL, MAX_COLUMNS, TOO_WIDE, Grid, GridRow
from classifier.text import Message, error, warning

_SEPARATORS = ",\t;|，"
_HEAD = 200
_MAX_LINE = 8_000_000
_OPEN_QUOTE = error(
    "open_quote",
    'A quotation mark (") opens a cell and is not closed. Close or remove it.',
    '引用符（"）が閉じられていません。閉じるか削除してください。',
)
_GARBLED = warning(
    "garbled_text",
    "Some bytes do not fit the file's encoding. Retype the cell, or give --encoding.",
    "文字コードに合わないバイトがあります。セルを入力し直すか、--encoding を指定してください。",
)


def read(name: str, stream: IO[str], field_of: Callable[[str], str | None]) -> Grid:
    """Read text as a grid. `field_of` recognises headings, which reveal the separator."""
    lines = _read_lines(stream)
    head = list(islice(lines, _HEAD))
    if head and (hint := re.fullmatch(r'\ufeff?"?sep=([^"\w])"?\s*', head[0])):
        separator, head[0] = hint[1], "\n"
    else:
        separator = max(_SEPARATORS, key=lambda each: _score_separator(head, each, field_of))
    cells = [str(cell) for row in _split_rows(head, separator) for cell in row.cells]
    has_comma = any(re.fullmatch(r"0,\d+|\d+,(\d{1,2}|\d{4,}) ?%?", cell) for cell in cells)
    has_point = any(re.fullmatch(r"0\.\d+|\d+\.(\d{1,2}|\d{4,}) ?%?", cell) for cell in cells)
    mark = "" if has_comma == has_point else "," if has_comma else "."
    return Grid(name, _split_rows(chain(head, lines), separator), decimal_mark=mark)


def _read_lines(stream: IO[str]) -> Iterator[str]:
    while line := stream.readline(_MAX_LINE):
        rest = line
        while len(rest) == _MAX_LINE and rest[-1] not in "\r\n":
            rest = stream.readline(_MAX_LINE)  # what was kept is enough to be refused
        yield line


def _score_separator(
    head: list[str], separator: str, field_of: Callable[[str], str | None]
) -> tuple[int, int]:
    """Score a separator by the headings that it reveals, then by the lines that it splits."""
    split = [line[:2000].split(separator) for line in head[:60] if separator in line]
    cells = {cell.strip('"\r\n \ufeff') for line in split for cell in line[:40]}
    named = (field_of(cell) for cell in cells if not re.fullmatch(r"[\d.,;\s]*", cell))
    return len(set(filter(None, named))), len(split)


def _split_rows(lines: Iterable[str], separator: str) -> Iterator[GridRow]:
    source = iter(lines)
    returned: deque[str] = deque()
    taken: list[str] = []

    def take() -> str | None:
        line = returned.popleft() if returned else next(source, None)
        if line is not None:
            taken.append(line)
        return line

    number = 1
    while (line := returned.popleft() if returned else next(source, None)) is not None:
        problem: Message | None = None
        line_count = 1
        cells: list[str]
        if '"' not in line:
            cells = line.rstrip("\r\n\x1a").split(separator, MAX_COLUMNS)
        else:
            taken[:] = [line]
            cells, problem = _split_quoted(line, chain([line], iter(take, None)), separator, taken)
            if problem:
                # The lines that an open quotation mark swallowed are rows of their own.
                returned.extendleft(reversed(taken[1:]))
            else:
                line_count = len(taken)
        if len(line) > MAX_CELL and (len(line) >= _MAX_LINE or max(map(len, cells)) > MAX_CELL):
            cells, problem = [cell[:MAX_CELL] for cell in cells], LONG_CELL
        if len(cells) > MAX_COLUMNS:
            wide = error("too_many_columns", f"The row has {TOO_WIDE}.", f"{TOO_WIDE.ja}。")
            cells, problem = cells[:MAX_COLUMNS], wide
        if not problem and DAMAGED in line:
            problem = _GARBLED
        yield GridRow(number, cells, problem)  # type: ignore[arg-type]
        number += line_count


def _split_quoted(
    first: str, lines: Iterator[str], separator: str, taken: list[str]
) -> tuple[list[str], Message | None]:
    try:
        padded = f'{separator} "' in first
        cells = next(csv.reader(lines, delimiter=separator, skipinitialspace=padded, strict=True))
    except csv.Error:
        cells = next(csv.reader([first[:MAX_CELL].rstrip("\r\n")], delimiter=separator))
        if len(first) > MAX_CELL:
            return cells, LONG_CELL
        if len(taken) > 1 or first.count('"') % 2:
            return cells, _OPEN_QUOTE
    if max(map(len, cells)) > MAX_CELL:
        return [cell[:MAX_CELL] for cell in cells], LONG_CELL
    # Some programs write ="007" to keep Excel from dropping the zeros.
    return [c[2:-1] if re.fullmatch(r'="[^"]*"', c) else c for c in cells], None
