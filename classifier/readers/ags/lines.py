"""Turns an AGS file's bytes into numbered lines of cells.

The csv module alone would not do: one unescaped quotation mark makes it swallow the lines below.
"""

import io
import re
from collections.abc import Iterator
from typing import NamedTuple

from classifier import decoding

_PADDING = " \t\ufeff\x1a\0"
_ROW_START = re.compile(r'"(?!,")[^"]*"\s*(,|$)|(GROUP|HEADING|UNIT|TYPE|DATA),|\*\*\w')
_CELL = re.compile(r'\s*+(?:"((?:[^"]|"")*+)"\s*+|([^",]*+))(,|$)')
_BETWEEN_CELLS = re.compile(r'"\s*,\s*"')


class AgsLine(NamedTuple):
    """A line's `cells` omit what trailing commas add. It `is_cut` if its last cell is not closed."""

    number: int
    cells: list[str]
    trailing_commas: int
    is_cut: bool


def read_lines(data: bytes, encoding: str | None) -> Iterator[AgsLine]:
    """Yield the lines that are not empty, joining those that a line break in a remark has split."""
    parts: list[str] = []
    first = quotes = 0
    for number, text in enumerate(_decode_lines(data, encoding), 1):
        text = text.strip(_PADDING)
        if not text.strip(","):
            continue
        if parts and (_ROW_START.match(text) or not _ends_inside_a_cell(parts[-1], quotes)):
            yield _parse_line(first, " ".join(parts))
            parts = []
        if not parts:
            first, quotes = number, 0
        parts.append(text)
        quotes += text.count('"')
    if parts:
        yield _parse_line(first, " ".join(parts))


def _decode_lines(data: bytes, encoding: str | None) -> list[str]:
    """Decode each line by itself, since one file may hold both UTF-8 and Latin-1."""
    if encoding or b"\0" in data[:100]:
        text = data.decode(encoding, "replace") if encoding else decoding.decode(data, "latin-1")
        return re.split(r"\r\n?|\n", text)
    lines = data.splitlines()
    not_utf8 = b"\n".join(line for line in lines if not _is_utf8(line))
    other = decoding.detect(io.BytesIO(not_utf8)) or "latin-1"
    return [line.decode("utf-8" if _is_utf8(line) else other, "replace") for line in lines]


def _is_utf8(line: bytes) -> bool:
    try:
        line.decode()
    except UnicodeError:
        return False
    return True


def _ends_inside_a_cell(text: str, quotes: int) -> bool:
    if quotes % 2 == 1:
        return True
    # An inch mark in the remark makes the count even again.
    return text.startswith('"') and not text.rstrip(", ").endswith('"')


def _parse_line(number: int, text: str) -> AgsLine:
    body = text.rstrip(", \t")
    trailing_commas = text.count(",", len(body))
    cells = _split_well_formed(body)
    is_cut = False
    if cells is None:
        cells = _split_with_stray_quotes(body)
        is_cut = not body.endswith('"') or body.endswith('","')
    return AgsLine(number, [cell.strip() for cell in cells], trailing_commas, is_cut)


def _split_well_formed(text: str) -> list[str] | None:
    cells = []
    position = 0
    while found := _CELL.match(text, position):
        quoted, bare, comma = found.groups()
        cells.append(bare if quoted is None else quoted.replace('""', '"'))
        if not comma:
            return cells
        position = found.end()
    return None


def _split_with_stray_quotes(text: str) -> list[str]:
    """Split `"BH1","6" core","40"` only where a comma stands between two quotation marks."""
    return _BETWEEN_CELLS.split(text.removeprefix('"').removesuffix('"'))
