"""Estimates how tall a block prints, in millimetres, so that a form can fill its page and no more.

The sizes are those of the style sheets in html/templates/. Fonts differ, so the estimates err on the tall side.
"""

from collections.abc import Iterator, Sequence

from classifier.output.report.layout import PAGE_HEIGHT, PAGE_WIDTH, Figures, Paragraph, Table
from classifier.output.wrapping import POINT, break_name, count_lines

_LINE = 1.25
_TITLE, _MARGIN, _CAPTION, _SPARE = 11.5, 2, 3.6, 3
_HEADING_WIDTHS = (102, 42)
_TALLEST_ROW = 8


def room_under_heading(heading: Sequence[tuple[str, str]]) -> float:
    values = [value for _, value in heading]
    lines = [
        zip(values[i : i + 2], _HEADING_WIDTHS, strict=False) for i in range(0, len(values), 2)
    ]
    used = sum(max(_lines_height(text, width, 8) for text, width in line) + 1.7 for line in lines)
    return PAGE_HEIGHT - _TITLE - used - _MARGIN - _SPARE


def note_height(note: Paragraph) -> float:
    return _lines_height(note.text, PAGE_WIDTH, 7) + _MARGIN


def figures_height(figures: Figures) -> float:
    return max(chart.height for chart in figures.charts) + _CAPTION + _MARGIN


def table_height(table: Table) -> float:
    return _height_of_rows(list(_row_heights(table)), table.row_height)


def stretch_rows(table: Table, room: float) -> Table:
    """Make a table's rows as tall as the room allows."""
    needs, tenths = list(_row_heights(table)), _TALLEST_ROW * 10
    while tenths > min(needs) * 10 and _height_of_rows(needs, tenths / 10) > room:
        tenths -= 1
    return table._replace(row_height=tenths / 10)


def _height_of_rows(needs: Sequence[float], least: float) -> float:
    return sum(max(need, least) for need in needs) + _MARGIN


def _row_heights(table: Table) -> Iterator[float]:
    """Yield the height that each row needs. A cell that spans rows is taken to have enough."""
    for cells in table.rows:
        # A row may lack its first cells, which others span, so widths count from the right.
        end, tallest = len(table.widths), 0.0
        for cell in reversed(cells):
            width = sum(table.widths[end - cell.across : end])
            end -= cell.across
            if cell.down == 1:
                size = 6.5 if cell.role == "small" else 8
                text = cell.value if isinstance(cell.value, str) else ""
                tallest = max(tallest, _lines_height(text, width, size))
        yield tallest + 0.7


def _lines_height(text: str, width: float, points: float) -> float:
    em = points * POINT
    room = (width - 1.9) / em
    return count_lines(break_name(text, room), room) * em * _LINE
