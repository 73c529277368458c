"""Estimates how text wraps in a cell, for the heights of rows in a workbook and on paper.

Widths are in ems of Arial. They err on the wide side, since the reader's fonts are not known.
"""

import math
import re
from functools import lru_cache
from unicodedata import east_asian_width

from classifier.text import printable

POINT = 25.4 / 72
BREAK_HERE = "\u200b"
"""This mark shows where a name may be broken. Text that has one is broken nowhere else."""
_SMALLEST_TYPE = 5.5
_WIDEST_CHARACTER = 1.03
_WORD = re.compile(r"[!-~]+ *|.[、。，）」]* *")
"""A word, or a Japanese character with its punctuation, stays on one line if it can."""


def _text_width(text: str) -> float:
    return sum(map(_character_width, text))


@lru_cache(maxsize=4096)
def _character_width(character: str) -> float:
    if east_asian_width(character) in "WFA":
        return _WIDEST_CHARACTER
    if character in " .,:;!'|/()[]-fijlrtI":
        return 0.33
    if character in "mwMW%@":
        return 0.95
    return 0.76 if character.isupper() else 0.59


def fit_type_size(text: str, points: float, size: float) -> float:
    """Return a smaller size of type, if that keeps each part of a name within `points`."""
    if BREAK_HERE not in text:
        return size
    widest = max(map(_text_width, text.replace("\n", BREAK_HERE).split(BREAK_HERE)))
    if widest * size <= points or widest * _SMALLEST_TYPE > points:
        return size
    return math.floor(2 * points / widest) / 2


def break_name(text: str, room: float) -> str:
    """Make text printable, with a line break at each BREAK_HERE that needs one."""
    lines = []
    for line in text.split("\n"):
        first, *others = map(printable, line.split(BREAK_HERE))
        lines.append(first)
        for piece in others:
            if lines[-1] and _text_width(lines[-1] + piece) > room:
                lines.append(piece)
            else:
                lines[-1] += piece
    return "\n".join(lines)


@lru_cache(maxsize=1024)  # the reasons repeat a few texts in every sample
def count_lines(text: str, room: float) -> int:
    count = 0
    for line in text.split("\n"):
        count, used = count + 1, 0.0
        if len(line) * _WIDEST_CHARACTER <= room or _text_width(line) <= room:
            continue
        for word in _WORD.findall(line):
            needed = _text_width(word.rstrip())
            if used and used + needed > room:
                count, used = count + 1, 0.0
            filled = max(0, math.ceil(needed / room) - 1)
            count += filled
            used += _text_width(word) - filled * room
    return count
