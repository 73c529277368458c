"""Lists the template's sheets, and recognises their example rows in a table.

Templates that people have stored hold these rows too, so an example's values must never change.
"""

from collections.abc import Mapping
from functools import cache

from classifier.cells import number_in
from classifier.lab.lab_test import TemplateSheet
from classifier.lab.methods import LAB_TESTS

SAMPLES_SHEET = TemplateSheet(
    "試料",
    "id depth depth_to stone gravel sand silt clay fines d_max uc wl wp w origin "
    "reported_symbol reported_name",
    ("例-1 3.15 3.45 0 6.2 27.6 40.1 26.1 66.2 9.5 _ 54.5 24.6 41.3 _ _ _",),
)
_CURVE_SHEET = TemplateSheet(
    "粒径加積曲線",
    "id size passing",
    (
        "例-2 4.75 100",
        "例-2 2 96.5",
        "例-2 0.85 82.0",
        "例-2 0.425 51.3",
        "例-2 0.25 24.8",
        "例-2 0.106 6.9",
        "例-2 0.075 3.8",
    ),
)
TEMPLATE_SHEETS = (
    SAMPLES_SHEET,
    _CURVE_SHEET,
    *(test.template for test in LAB_TESTS.values() if test.template),
)
EXAMPLE_IDS = frozenset(row.split()[0] for sheet in TEMPLATE_SHEETS for row in sheet.examples)
_BOREHOLE = "B-1"


def examples_on(sheet: TemplateSheet) -> list[dict[str, str]]:
    """Return each example row by field, in the order of the columns. The borehole follows the id."""
    rows = []
    for line in sheet.examples:
        cells = ("" if cell == "_" else cell for cell in line.split())
        row = dict(zip(sheet.fields.split(), cells, strict=True))
        rows.append({"id": row["id"], "borehole": _BOREHOLE} | row)
    return rows


def _filled_cells(values: Mapping[str, object]) -> dict[str, object]:
    """Return the cells that are filled, with numbers as numbers, since a spreadsheet saves 82.0 as 82."""
    filled: dict[str, object] = {}
    for field, cell in values.items():
        if text := "" if cell is None else str(cell).strip():
            number = number_in(cell)
            filled[field] = text if number is None else number
    return filled


@cache
def _examples() -> list[dict[str, object]]:
    return [_filled_cells(row) for sheet in TEMPLATE_SHEETS for row in examples_on(sheet)]


def is_example(values: Mapping[str, object]) -> bool:
    """Return True for an unchanged example. With one cell changed, added or emptied it is the user's."""
    name = values.get("id")
    if not isinstance(name, str) or name not in EXAMPLE_IDS:
        return False
    # In older templates, only the sheet of samples has a borehole.
    return {"borehole": _BOREHOLE} | _filled_cells(values) in _examples()
