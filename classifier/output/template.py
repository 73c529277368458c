"""Sheets to fill in, with Japanese headings, units and example rows."""

import csv
from decimal import Decimal
from typing import IO

from classifier.lab.vocabulary import UNITS, label
from classifier.text import width

_UNIT_LABELS = {"g/cm3": "g/cm³", "°c": "℃"}
# For each sheet: its fields, then its example rows. The readings are all of one made-up sample.
_SAMPLES = (
    "id borehole depth depth_to stone gravel sand silt clay fines d_max uc wl wp w origin "
    "reported_symbol reported_name",
    "例-1 B-1 3.15 3.45 0 6.2 27.6 40.1 26.1 66.2 9.5 _ 54.5 24.6 41.3 _ _ _",
)
_READINGS = {
    "粒径加積曲線": (
        "id size passing",
        *("例-2 4.75 100", "例-2 2 96.5", "例-2 0.85 82.0", "例-2 0.425 51.3"),
        *("例-2 0.25 24.8", "例-2 0.106 6.9", "例-2 0.075 3.8"),
    ),
    "含水比": ("id ma mb mc", "例-3 85.20 71.05 30.12", "例-3 88.64 73.60 30.35"),
    "土粒子の密度": (
        "id ms ma mb temperature mf temperature_ma",
        "例-3 20.105 151.230 163.825 20 51.420 20",
        "例-3 19.874 149.876 162.318 21 50.118 20",
    ),
    "ふるい分析": (
        "id size retained dry_mass subsample_mass",
        *("例-3 4.75 0 500.0 80.00", "例-3 2 10.0 _ _", "例-3 0.85 1.60 _ _"),
        *(
            "例-3 0.425 3.20 _ _",
            "例-3 0.25 4.80 _ _",
            "例-3 0.106 10.40 _ _",
            "例-3 0.075 4.00 _ _",
        ),
    ),
    "沈降分析": (
        "id minutes reading temperature effective_depth dry_mass meniscus correction",
        *("例-3 1 0.0290 20 118.0 80.00 0.0005 _", "例-3 5 0.0225 20 133.0 _ _ _"),
        *("例-3 30 0.0160 20 148.0 _ _ _", "例-3 240 0.0100 20 162.0 _ _ _"),
        "例-3 1440 0.0060 20 171.0 _ _ _",
    ),
    "液性限界": (
        "id blows w ma mb mc",
        *("例-3 38 42.1 _ _ _", "例-3 29 43.6 _ _ _", "例-3 21 45.4 _ _ _", "例-3 14 47.7 _ _ _"),
    ),
    "塑性限界": (
        "id thread w ma mb mc",
        "例-3 1 22.4 _ _ _",
        "例-3 2 22.9 _ _ _",
        "例-3 3 22.6 _ _ _",
    ),
}


def write_csv(stream: IO[str]) -> None:
    csv.writer(stream).writerows(_rows(_SAMPLES))


def write_workbook(stream: IO[bytes]) -> None:
    from openpyxl import Workbook

    from classifier.output.workbook import cell_for, start_sheet

    book = Workbook(write_only=True)
    for title, lines in {"試料": _SAMPLES, **_READINGS}.items():
        sheet = book.create_sheet(title)
        headings, *rows = _rows(lines)
        sheet.column_dimensions["A"].number_format = "@"  # or Excel turns 1-2 into a date
        start_sheet(sheet, headings, (width(heading) + 3 for heading in headings))
        for row in rows:
            cells = [cell_for(sheet, Decimal(c) if c[:1].isdigit() else c) for c in row]
            cells[0].number_format = "@"
            sheet.append(cells)
    book.save(stream)


def _rows(lines: tuple[str, ...]) -> list[list[str]]:
    fields, *rows = (line.split() for line in lines)
    units = (_UNIT_LABELS.get(unit := UNITS.get(field, ""), unit) for field in fields)
    headings = [
        label(field) + (f" ({unit})" if unit else "")
        for field, unit in zip(fields, units, strict=True)
    ]
    return [headings, *([cell.strip("_") for cell in row] for row in rows)]
