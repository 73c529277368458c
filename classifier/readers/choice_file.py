"""Reads the table that `--columns` names: a `heading` and a `field` in each row."""

import io
import json
from collections.abc import Iterator
from pathlib import Path

from classifier import decoding
from classifier.cells import match_key, read_text
from classifier.errors import InputError, reason
from classifier.readers import files
from classifier.readers.tables import delimited
from classifier.readers.tables.grid import fill_merged_cells, text_of
from classifier.text import Notify, Text, clip, in_file, message_in_file, warning

_HEADING, _FIELD = ("heading", "見出し"), ("field", "項目")
_NO_HEADINGS = Text(
    "it needs the columns heading and field. 'soilclass inspect INPUT -o columns.csv' writes such a table.",
    "heading 列と field 列が必要です。soilclass inspect 入力 -o columns.csv で作れます。",
)


def read(path: str, notify: Notify) -> dict[str, str]:
    """Return the field for each heading. A heading with two fields is left to be guessed."""
    try:
        with files.as_input_error():
            pairs = list(_read_pairs(_read_rows(Path(path).read_bytes())))
    except InputError as problem:
        raise InputError(in_file(path, reason(problem))) from None
    fields: dict[str, set[str]] = {}
    for heading, field in pairs:
        fields.setdefault(heading, set()).add(field)
    for heading in (heading for heading, given in fields.items() if len(given) > 1):
        twice = warning(
            "column_chosen_twice",
            f"'{clip(heading)}' is given two fields, so neither is used. Keep one of its rows.",
            f"「{clip(heading)}」に 2 通りの項目が指定されているため、どちらも使いません。1 行だけ残してください。",
        )
        notify(message_in_file(path, twice))
    return {heading: given.pop() for heading, given in fields.items() if len(given) == 1}


def _read_rows(data: bytes) -> list[list[str]]:
    if data.startswith(files.WORKBOOK_STARTS):
        from classifier.readers.tables.workbook import open_sheets

        sheet = next(open_sheets(io.BytesIO(data)), None)
        rows = list(fill_merged_cells(sheet, [])) if sheet else []
    else:
        text = decoding.decode(data, "cp932")
        if text.lstrip().startswith(("[", "{")):
            return _read_json(text)
        rows = list(delimited.read("", io.StringIO(text, newline=""), _match_heading).rows)
    return [[text_of(cell) for cell in row.cells] for row in rows]


def _read_json(text: str) -> list[list[str]]:
    """Read the JSON or JSON Lines that `inspect` writes."""
    lines = ",".join(line for line in text.splitlines() if line.strip())
    try:
        records = json.loads(text if text.lstrip().startswith("[") else f"[{lines}]")
        rows = [[str(each["heading"] or ""), str(each["field"] or "")] for each in records]
    except (ValueError, KeyError, TypeError, RecursionError):
        raise InputError(_NO_HEADINGS) from None
    return [[_HEADING[0], _FIELD[0]], *rows]


def _match_heading(cell: str) -> str | None:
    return cell if match_key(cell) in (*_HEADING, *_FIELD) else None


def _read_pairs(rows: list[list[str]]) -> Iterator[tuple[str, str]]:
    for start, cells in enumerate(rows):
        keys = list(map(match_key, cells))
        places = [
            keys.index(word) for words in (_HEADING, _FIELD) for word in words if word in keys
        ]
        if len(places) == 2:
            for row in rows[start + 1 :]:
                heading, field = (read_text(row[i]) if i < len(row) else None for i in places)
                if heading:
                    yield heading, field or ""
            return
    raise InputError(_NO_HEADINGS)
