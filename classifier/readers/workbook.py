"""Workbooks: every sheet that holds samples, with sheets of readings joined to their samples."""

import datetime
import math
import re
from collections.abc import Iterable, Iterator
from decimal import Decimal
from functools import lru_cache
from typing import IO, NamedTuple, TypeVar

from classifier.errors import InputError
from classifier.lab.cells import MAX_CELL, Unreadable
from classifier.lab.headings import Headings
from classifier.lab.sample import DEPTHS, Sample
from classifier.numbers import EXACT, to_places, trimmed
from classifier.readers import files, table
from classifier.readers.grid import LONG_CELL, Grid, Merged, NoSamples, Notify, Row
from classifier.readers.merge import merged
from classifier.text import Text, at, clip, note

_A_DATE = Text(
    "the spreadsheet has made this a date. Format the cell as text and retype it",
    "日付に変換されています。セルの書式を文字列にして入力し直してください",
)
_MAX_MERGED_COLUMNS = 256
_T = TypeVar("_T")


class Span(NamedTuple):
    """A merged range, counted from 0, with the ends included."""

    top: int
    left: int
    bottom: int
    right: int


class Sheet(NamedTuple):
    name: str
    rows: Iterable[tuple[int, list[object]]]
    """Each with its index from 0. Empty ones may be left out."""
    spans: list[Span]


def read(name: str, stream: IO[bytes], headings: Headings, notify: Notify) -> Iterator[Sample]:
    sheets: dict[str, list[Sample]] = {}
    problems: list[NoSamples] = []
    for sheet in _sheets(stream):
        sheets[sheet.name] = []
        try:
            sheets[sheet.name] += table.read(Grid(name, _rows(sheet), sheet.name), headings, notify)
        except NoSamples as problem:
            problems.append(problem)
    # A sheet that only lists ids, as our own sheet of reasons does, is not a table of samples.
    kept = [title for title, found in sheets.items() if found and _has_results(found[0], headings)]
    kept = kept or [title for title, found in sheets.items() if found]
    if not kept:
        raise problems[0] if problems else files.damaged(ValueError("no sheets"))
    if names := clip(", ".join(title for title in sheets if title not in kept)):
        skipped = note("sheets_skipped", f"no samples on: {names}", f"試料のないシート: {names}")
        notify(skipped._replace(text=at(name, skipped.text)))
    return _with_readings([sample for title in kept for sample in sheets[title]])


def _has_results(sample: Sample, headings: Headings) -> bool:
    fields = (found.field for key in sample.values if (found := headings.recognise(key)))
    return sample.is_long or any(field not in ("id", "borehole", *DEPTHS) for field in fields)


def _with_readings(samples: list[Sample]) -> Iterator[Sample]:
    """Repeat tests stay apart; only a sample that has readings or a curve of its own is joined."""
    detailed = {sample.id for sample in samples if sample.is_long}
    together = iter(merged(sample for sample in samples if sample.id in detailed))
    upcoming = next(together, None)
    for sample in samples:
        if sample.id not in detailed:
            yield sample
        elif upcoming and upcoming.source[0] is sample.source[0]:
            yield upcoming
            upcoming = next(together, None)


def _sheets(stream: IO[bytes]) -> Iterator[Sheet]:
    stream.seek(0)
    if stream.read(2) != b"PK":
        from classifier.readers.xls import sheets
    elif "mimetype" in files.open_zip(stream).namelist():
        from classifier.readers.ods import sheets
    else:
        from classifier.readers.xlsx import sheets
    stream.seek(0)
    for sheet in _guarded(sheets(stream)):
        yield sheet._replace(rows=_guarded(sheet.rows))


def _guarded(items: Iterable[_T]) -> Iterator[_T]:
    try:
        yield from items
    except (InputError, MemoryError):
        raise
    except Exception as problem:  # the workbook libraries raise anything on a damaged file
        raise files.damaged(problem) from None


def _rows(sheet: Sheet) -> Iterator[Row]:
    waiting = sorted(sheet.spans, reverse=True)
    active: list[tuple[Span, Merged]] = []
    for index, cells in sheet.rows:
        active = [each for each in active if each[0].bottom >= index]
        while waiting and waiting[-1].top <= index:
            span = waiting.pop()
            if span.top == index and span.left < len(cells) and cells[span.left] is not None:
                active.append((span, Merged(cells[span.left])))
        is_long = any(type(cell) is str and len(cell) > MAX_CELL for cell in cells)
        for span, shared in active:
            end = min(span.right + 1, span.left + _MAX_MERGED_COLUMNS)
            cells += [None] * (end - len(cells))
            cells[span.left : end] = [shared] * (end - span.left)
        yield Row(index + 1, cells, LONG_CELL if is_long else None)


def cell_value(value: object, number_format: str = "") -> object:
    """A cell as the person at the spreadsheet reads it, with no digit dropped."""
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return Unreadable(str(value).removesuffix(" 00:00:00"), _A_DATE)
    if isinstance(value, bool) or not isinstance(value, int | float):
        return None if value == "" else value
    if not math.isfinite(value) or abs(value) > 1e100:
        return str(value)
    is_percent, places, digits = _format(number_format)
    # Spreadsheets keep 15 digits; the rest is binary noise from their formulas.
    number = trimmed(Decimal(f"{value:.15g}").scaleb(2 * is_percent, EXACT))
    if digits > 1 and not places and number >= 0 and number == int(number):
        return f"{int(number):0{digits}}"
    padded = to_places(number, places)
    return padded if padded == number else number


@lru_cache(1024)
def _format(number_format: str) -> tuple[bool, int, int]:
    """Whether it shows a percentage, its decimal places, and its least whole digits."""
    bare = re.sub(r'"[^"]*"|[\\_*].|\[[^\]]*\]', "", number_format).partition(";")[0]
    found = re.search(r"(0+)(?:\.(0{1,30}))?", bare)
    if not found or "e+" in bare.lower():
        return "%" in bare, 0, 0
    return "%" in bare, len(found[2] or ""), len(found[1])
