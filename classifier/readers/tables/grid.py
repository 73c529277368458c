"""Defines the rows of cells that every kind of table is read into, and a workbook's sheets."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from classifier.cells import CELL_TOO_LONG, MAX_CELL
from classifier.errors import NoSamples
from classifier.text import Message, Text, clip, error

MAX_COLUMNS = 16_384
HEAD_ROWS = 100
"""A table's layout is guessed and checked from this many rows."""
LAST_ROW = 1_048_576
_MAX_MERGED_COLUMNS = 256
TOO_WIDE = Text(
    f"more than the limit of {MAX_COLUMNS:,} columns",
    f"列数が上限の {MAX_COLUMNS:,} を超えています",
)
LONG_CELL = error("cell_too_long", f"A cell is {CELL_TOO_LONG}.", f"{CELL_TOO_LONG.ja}。")


class MergedCell:
    """One MergedCell object fills every cell of a merged range."""

    def __init__(self, value: object) -> None:
        self.value = value


@dataclass(slots=True)
class GridRow:
    number: int
    cells: list[object]
    problem: Message | None = None


class Grid(NamedTuple):
    file: str
    rows: Iterator[GridRow]
    sheet: str | None = None
    """Text has no sheet, and there a row with too few or too many cells has lost its alignment."""
    decimal_mark: str = ""
    """The decimal mark is empty unless the file plainly uses one."""
    is_turned: bool = False
    encoding: str | None = None

    def name_line(self, number: int) -> Text:
        """Name a row by its number, or a column by its letters if the table has been turned."""
        if not self.is_turned:
            return Text(f"row {number}", f"{number} 行目")
        letters = ""
        while number:
            number, rest = divmod(number - 1, 26)
            letters = chr(ord("A") + rest) + letters
        return Text(f"column {letters}", f"{letters} 列")

    def name_place(self, number: int) -> Text:
        line = self.name_line(number)
        if self.sheet is None:
            return line
        return Text(f"sheet {self.sheet}, {line}", f"シート「{self.sheet}」{line.ja}")


class MergedRange(NamedTuple):
    """A merged range counts rows and columns from 0, and includes its ends."""

    top: int
    left: int
    bottom: int
    right: int


class Worksheet(NamedTuple):
    name: str
    rows: Iterable[tuple[int, list[object]]]
    """Each row comes with its index from 0. Empty rows may be left out."""
    spans: list[MergedRange]
    is_hidden: bool
    hidden_rows: Collection[int]
    """These indexes are complete only once the rows have been read. Some may be of empty rows."""


def fill_merged_cells(sheet: Worksheet, filled: list[int]) -> Iterator[GridRow]:
    """Yield a sheet's rows with merged cells filled in, and list those with content in `filled`."""
    waiting = sorted(sheet.spans, reverse=True)
    active: list[tuple[MergedRange, MergedCell]] = []
    for index, cells in sheet.rows:
        active = [each for each in active if each[0].bottom >= index]
        while waiting and waiting[-1].top <= index:
            span = waiting.pop()
            if span.top == index and span.left < len(cells) and cells[span.left] is not None:
                active.append((span, MergedCell(cells[span.left])))
        if any(cell is not None for cell in cells):
            filled.append(index)
        is_long = any(type(cell) is str and len(cell) > MAX_CELL for cell in cells)
        for span, shared in active:
            end = min(span.right + 1, span.left + _MAX_MERGED_COLUMNS)
            cells += [None] * (end - len(cells))
            cells[span.left : end] = [shared] * (end - span.left)
        yield GridRow(index + 1, cells, LONG_CELL if is_long else None)


def value_of(cell: object) -> object:
    return cell.value if isinstance(cell, MergedCell) else cell


def text_of(cell: object) -> str:
    if type(cell) is str:
        return cell.strip()
    value = value_of(cell)
    return "" if value is None else str(value).strip()


def text_at(cells: Sequence[object], index: int) -> str:
    return text_of(cells[index]) if index < len(cells) else ""


def has_text(cells: Iterable[object]) -> bool:
    return any(map(text_of, cells))


def no_samples_error(seen: Iterable[str]) -> NoSamples:
    headings = clip(", ".join(filter(None, seen)), 200)
    return NoSamples(
        Text(
            f"no samples found. Headings seen: {headings or 'none'}. A table needs headings such "
            "as 試料番号, 礫分 and 砂分, with rows under them. 'soilclass inspect' shows the columns, "
            "and --column HEADING=FIELD says what each is.",
            f"試料が見つかりません。見つかった見出し: {headings or 'なし'}。試料番号、礫分、砂分などの"
            "見出しと、その下の行が必要です。soilclass inspect で列を確認し、--column 見出し=項目 で指定できます。",
        )
    )
