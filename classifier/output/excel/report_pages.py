"""Shares a worksheet's rows out among sheets of paper, so that no figure or small table is cut."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from classifier.output.excel.report_columns import SheetColumns
from classifier.output.excel.report_rows import SheetRow, lay_out_section
from classifier.output.report.layout import PAGE_HEIGHT, Section

_BETWEEN_SECTIONS = 4.0
_NEARLY_EMPTY = PAGE_HEIGHT / 4

_Page = list[list[SheetRow]]
"""A page holds groups of rows that stay together."""


def paginate(sections: Sequence[Section], columns: SheetColumns) -> Iterator[list[SheetRow]]:
    rows: list[SheetRow] = []
    for section in sections:
        if rows and section.starts_a_sheet:
            yield from _break_pages(rows)
            rows = []
        elif rows:
            rows.append(SheetRow(_BETWEEN_SECTIONS, _BETWEEN_SECTIONS / 2))
        rows += lay_out_section(section, columns)
    yield from _break_pages(rows)


def _break_pages(rows: Sequence[SheetRow]) -> Iterator[list[SheetRow]]:
    """Break rows into pages, and squeeze the last page if that saves a nearly empty one."""
    pages: list[_Page] = [[]]
    left = _least_height(rows)
    for group in _group_rows(rows):
        page = _rows_of(pages[-1])
        is_full = _height(page) + _height(group) > PAGE_HEIGHT
        if page and is_full and _least_height(page) + left > PAGE_HEIGHT and _has_content(group):
            pages.append([])
        pages[-1].append(group)
        left -= _least_height(group)
    if len(pages) > 1:
        _fill_last_page(*pages[-2:])
    return (_squeeze(_rows_of(page)) for page in pages)


def _rows_of(page: _Page) -> list[SheetRow]:
    headings = page[0][0].headings if page else ()
    return [*headings, *(row for group in page for row in group)]


def _fill_last_page(before: _Page, last: _Page) -> None:
    """Move rows on to a nearly empty last page, while the page before stays the fuller."""
    while _height(_rows_of(last)) < _NEARLY_EMPTY or not _has_content(last[0]):
        if _height(_rows_of(before[:-1])) < _height(_rows_of([before[-1], *last])):
            return
        last.insert(0, before.pop())


def _group_rows(rows: Sequence[SheetRow]) -> Iterator[list[SheetRow]]:
    """Group the rows that stay together, unless no page can hold them."""
    group: list[SheetRow] = []
    for row in rows:
        if (
            group
            and row.cells
            and _least_height(_rows_of([group])) + row.least_height > PAGE_HEIGHT
        ):
            yield group
            group = []
        group.append(row)
        if not row.stays_with_next:
            yield group
            group = []


def _squeeze(page: list[SheetRow]) -> list[SheetRow]:
    excess, spare = _height(page) - PAGE_HEIGHT, _height(page) - _least_height(page)
    if excess <= 0 or spare <= 0:
        return page
    share = min(1, excess / spare)
    return [
        replace(row, height=row.height - share * (row.height - row.least_height)) for row in page
    ]


def _has_content(rows: Sequence[SheetRow]) -> bool:
    return any(row.cells or row.charts for row in rows)


def _height(rows: Sequence[SheetRow]) -> float:
    return sum(row.height for row in rows)


def _least_height(rows: Sequence[SheetRow]) -> float:
    return sum(row.least_height for row in rows)
