"""Writes a view as text, CSV, JSON or JSON Lines."""

import json
import re
from collections.abc import Iterable
from typing import IO, TypeVar

from classifier.output.records.view import SelfEncodingView, View

FORMATS = ("table", "csv", "json", "jsonl")
SUFFIXES = {".txt": "table", ".csv": "csv", ".json": "json", ".jsonl": "jsonl", ".xlsx": "xlsx"}

_Item = TypeVar("_Item")
to_json = json.JSONEncoder(ensure_ascii=False, check_circular=False).encode


def write(stream: IO[str], kind: str, view: View[_Item], items: Iterable[_Item]) -> None:
    if kind == "table":
        for piece in view.text(items):
            stream.write(piece + "\n")
    elif kind == "csv":
        from classifier.output.records.csv_lines import write_csv

        write_csv(stream, view.columns, map(view.flat, items))
    else:
        if isinstance(view, SelfEncodingView):
            lines = (view.record_as_json(item) for item in items)
        else:
            lines = (to_json(view.record(item)) for item in items)
        if stream.isatty():
            lines = (re.sub("[\x7f-\x9f]", lambda c: f"\\u{ord(c[0]):04x}", line) for line in lines)
        if kind == "jsonl":
            stream.writelines(line + "\n" for line in lines)
        else:
            stream.write("[")
            stream.writelines(f",\n{line}" if i else f"\n{line}" for i, line in enumerate(lines))
            stream.write("\n]\n")
