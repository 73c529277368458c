"""Writes sheets to fill in, with Japanese headings, units, drop-down lists and example rows."""

import csv
from decimal import Decimal
from typing import IO

from classifier.headings.vocabulary import FIELDS
from classifier.lab.lab_test import TemplateSheet
from classifier.lab.readings import W
from classifier.language.loader import load
from classifier.language.nodes import Choice
from classifier.readers.tables.example_rows import SAMPLES_SHEET, TEMPLATE_SHEETS, examples_on
from classifier.sample import DESCRIPTIVE
from classifier.text import width

_STANDARD = "jgs0051"


def write_csv(stream: IO[str]) -> None:
    examples = (row.values() for row in examples_on(SAMPLES_SHEET))
    csv.writer(stream).writerows([_headings(SAMPLES_SHEET).values(), *examples])


def write_workbook(stream: IO[bytes]) -> None:
    from classifier.output.excel.writer import PLAIN, TEXT, Workbook  # CSV needs no openpyxl

    definitions, book = load(_STANDARD).definitions, Workbook("ja")
    with book.save_to(stream):
        for layout in TEMPLATE_SHEETS:
            sheet = book.add_sheet(layout.title)
            headings = _headings(layout)
            for column, field in enumerate(headings):
                if field in DESCRIPTIVE:
                    sheet.format_as_text(column)  # or Excel makes 1-2 a date
                if isinstance(choice := definitions.get(field), Choice):
                    words = (each[0] if each else word for word, each in choice.words.items())
                    sheet.add_drop_down(column, words)
            sheet.start_list(headings.values(), (width(each) + 3 for each in headings.values()))
            for row in examples_on(layout):
                values = (Decimal(text) if text[:1].isdigit() else text for text in row.values())
                styles = (TEXT if field in DESCRIPTIVE else PLAIN for field in row)
                sheet.append(zip(values, styles, strict=True))


def _headings(layout: TemplateSheet) -> dict[str, str]:
    headings = {}
    for field in examples_on(layout)[0]:
        is_of_a_trial = field == W.name and layout is not SAMPLES_SHEET
        column = W if is_of_a_trial else FIELDS[field]
        unit = column.unit.replace("°C", "℃")
        headings[field] = f"{column.heading} ({unit})" if unit else column.heading
    return headings
