"""Lays out the grid of samples: which columns and lines it has, and what each cell shows."""

from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from classifier.cells import plain, read_text
from classifier.classification.result import Classification
from classifier.explanation.messages import format_messages, messages_of
from classifier.explanation.trace import figure
from classifier.language import nodes as n
from classifier.numbers import show
from classifier.text import Lang, Text
from classifier.web.loaded import LoadedSamples
from classifier.web.request import GridQuery
from classifier.web.rules_in_use import fields_used
from classifier.web.work import Work

PAGE_SIZE = 50
IDENTITY = (
    ("borehole", Text("borehole", "地点名"), ""),
    ("id", Text("id", "試料番号"), ""),
    ("depth", Text("depth", "深さ"), "m"),
)
_REPORTED_SYMBOL = ("reported_symbol", Text("reported symbol", "報告された記号"), "")


class GridColumn(NamedTuple):
    field: str
    label: str
    unit: str
    choice: n.Choice | None = None
    is_result: bool = False
    """A result is worked out by the rules, so it cannot be corrected."""


class GridCell(NamedTuple):
    column: GridColumn
    text: str
    """The text comes from the file, or from a correction."""
    derived: str
    """The value that the rules derive is shown where there is no text."""
    original: str | None
    """A corrected cell keeps the file's text here. Any other cell has None."""


class GridLine(NamedTuple):
    key: str
    result: Classification
    identity: list[GridCell]
    cells: list[GridCell]
    remarks: list[str]


def columns_of(loaded: LoadedSamples) -> list[GridColumn]:
    """List what the rules report, what they read, and any other of their fields that a sample gives."""
    rules = loaded.classifier.rules
    direct, _ = fields_used(rules)
    filled = {
        name for each in loaded.samples.values() for name, cell in each.values.items() if cell
    }
    wanted = {field.name for field in direct} | filled
    results = [name for name in rules.reported if name not in rules.fields or name not in filled]
    columns = [
        GridColumn(name, rules.label(name), rules.details(name).unit, is_result=True)
        for name in results
    ]
    for name, field in rules.fields.items():
        choice = field if isinstance(field, n.Choice) else None
        is_option = choice is not None and choice.is_option
        if name in wanted and name not in ("depth", *results) and not is_option:
            columns.append(GridColumn(name, field.label, rules.details(name).unit, choice))
    if "reported_symbol" in filled:
        columns.append(GridColumn(*_REPORTED_SYMBOL))
    return columns


def line_of(
    key: str, loaded: LoadedSamples, work: Work, columns: Iterable[GridColumn], lang: Lang
) -> GridLine:
    result, read = loaded.result(key, work), loaded.samples[key].values
    values, corrections = result.values(), work.corrections.get(key, {})

    def make_cell(column: GridColumn) -> GridCell:
        name = column.field
        in_file = _format_cell(read.get(name))
        derived = _format_value(result, name, values.get(name))
        if name in corrections:
            return GridCell(column, corrections[name], derived, in_file)
        return GridCell(column, in_file, derived, None)

    identity = [make_cell(GridColumn(*each)) for each in IDENTITY]
    remarks = format_messages((m for m in messages_of(result) if m.level != "note"), lang)
    return GridLine(key, result, identity, [make_cell(column) for column in columns], remarks)


def _format_cell(cell: object) -> str:
    return f"{cell:f}" if isinstance(cell, Decimal) else read_text(cell) or ""


def _format_value(result: Classification, name: str, value: Decimal | str | None) -> str:
    if not isinstance(value, Decimal):
        return value or ""
    return figure(result.rules, name, value) if name in result.rules.definitions else show(value)


def filter_keys(loaded: LoadedSamples, work: Work, query: GridQuery) -> list[str]:
    """Return the keys of the samples that match the search and the filter."""
    words = plain(query.search).casefold().split()

    def is_shown(key: str) -> bool:
        result = loaded.result(key, work)
        if query.only == "corrected" and not work.corrections.get(key):
            return False
        if query.only == "problems" and not _has_problem(result):
            return False
        if not words:
            return True
        names = (result.about("borehole"), result.about("id"), *(result.outcome or ()))
        text = plain(" ".join(filter(None, names))).casefold()
        return all(word in text for word in words)

    return list(filter(is_shown, loaded.samples))


def _has_problem(result: Classification) -> bool:
    return result.status != "classified" or any(m.level != "note" for m in messages_of(result))
