"""Writes sheets to fill in, with Japanese headings, units, drop-down lists and example rows."""

import csv
from decimal import Decimal
from typing import IO, Any

from classifier.headings.vocabulary import FIELDS
from classifier.lab.lab_test import TemplateSheet
from classifier.lab.readings import W
from classifier.language.loader import load
from classifier.language.nodes import Choice
from classifier.readers.tables.example_rows import (
    SAMPLES_SHEET,
    TEMPLATE_SHEETS,
    examples_on,
)
from classifier.sample import DESCRIPTIVE
from classifier.text import width

_STANDARD = "jgs0051"
_LAST_ROW = 1_048_576


def write_csv(stream: IO[str]) -> None:
    examples = (row.values() for row in examples_on(SAMPLES_SHEET))
    csv.writer(stream).writerows([_headings(SAMPLES_SHEET).values(), *examples])


def write_workbook(stream: IO[bytes]) -> None:
    from openpyxl import Workbook
    from openpyxl.utils import get_column_letter

    from classifier.output.excel.workbook import start_sheet

    definitions = load(_STANDARD).definitions
    book = Workbook(write_only=True)
    for layout in TEMPLATE_SHEETS:
        sheet = book.create_sheet(layout.title)
        headings = _headings(layout)
        for number, field in enumerate(headings, 1):
            column = get_column_letter(number)
            if field in DESCRIPTIVE:
                sheet.column_dimensions[column].number_format = "@"  # or Excel makes 1-2 a date
            if isinstance(choice := definitions.get(field), Choice):
                _add_drop_down(sheet, column, choice)
        start_sheet(sheet, list(headings.values()), (width(each) + 3 for each in headings.values()))
        for row in examples_on(layout):
            sheet.append([_example_cell(sheet, field, text) for field, text in row.items()])
    book.save(stream)


def _headings(layout: TemplateSheet) -> dict[str, str]:
    headings = {}
    for field in examples_on(layout)[0]:
        is_of_a_trial = field == W.name and layout is not SAMPLES_SHEET
        column = W if is_of_a_trial else FIELDS[field]
        unit = column.unit.replace("°C", "℃")
        headings[field] = f"{column.heading} ({unit})" if unit else column.heading
    return headings


def _add_drop_down(sheet: Any, column: str, choice: Choice) -> None:
    from openpyxl.worksheet.datavalidation import DataValidation

    words = ",".join(
        spellings[0] if spellings else word for word, spellings in choice.words.items()
    )
    sheet.data_validations.append(
        DataValidation(
            type="list",
            formula1=f'"{words}"',
            sqref=f"{column}2:{column}{_LAST_ROW}",
            allow_blank=True,
            showErrorMessage=False,  # a choice has more spellings than the list shows
        )
    )


def _example_cell(sheet: Any, field: str, text: str) -> Any:
    from classifier.output.excel.workbook import cell_for

    cell = cell_for(sheet, Decimal(text) if text[:1].isdigit() else text)
    if field in DESCRIPTIVE:
        cell.number_format = "@"
    return cell
