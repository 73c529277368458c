"""Joins a row that holds only a depth to the sample above it.

P-1,1.15～,0,90       P-1,0,90
   ,1.45,,            (1.15～1.45m),,
"""

from dataclasses import replace
from decimal import Decimal

from classifier.cells import BadCell, is_blank, plain, read_depth
from classifier.readers.tables.grid import MergedCell, text_of, value_of
from classifier.readers.tables.row_values import Columns
from classifier.sample import Sample


def join_line(sample: Sample, cells: list[object], columns: Columns) -> Sample | None:
    """Add the row's depth to the sample, or return None if the row is not its second line."""
    index = _find_only_cell(cells)
    if index is None or index >= len(columns.keys) or columns.is_long:
        return None
    key, text = columns.keys[index], plain(text_of(cells[index]))
    top, bottom = _try_read_depth(sample.values.get("depth"))
    if key == "id" and columns.depth_in_id and top is None and "." in text:
        field, cell = "depth", columns.depth_in_id.convert(text)
    elif key == "depth" and top is not None and bottom is None:
        # Where samples have no id, a depth alone is one that was not tested.
        says_range = "~" in plain(f"{sample.values['depth']}{text}").replace("〜", "~")
        if not (says_range or "id" in columns.keys) or not is_blank(sample.values.get("depth_to")):
            return None
        field, cell = "depth_to", columns.settled[index].heading.convert(value_of(cells[index]))
    else:
        return None
    first, second = _try_read_depth(cell)
    if first is None or (top is not None and (second is not None or first <= top)):
        return None
    return replace(
        sample, values={**sample.values, field: cell}, unshown=(*sample.unshown, (field, cell))
    )


def _find_only_cell(cells: list[object]) -> int | None:
    """Find the row's one filled cell, not counting cells merged down from the first line."""
    found = None
    for index, cell in enumerate(cells):
        if cell and not isinstance(cell, MergedCell) and text_of(cell):
            if found is not None:
                return None
            found = index
    return found


def _try_read_depth(cell: object) -> tuple[Decimal | None, Decimal | None]:
    try:
        return read_depth(cell)
    except BadCell:
        return None, None
