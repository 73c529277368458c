"""Marks the places where a narrow cell may break the name of a class.

The parts are those that the rules put together, and those that the script shows: a word in
hiragana ends a part, and a bracket starts one. No word of any standard is known here.
"""

import re
from collections.abc import Iterator, Mapping
from itertools import accumulate, pairwise

from classifier.classification.result import Classification
from classifier.language import nodes as n
from classifier.output.wrapping import BREAK_HERE
from classifier.text import Lang

_LONGEST_PART = 7
"""A line of a sample's column holds this many characters."""
_BETWEEN_WORDS = re.compile(r"(?<=[ぁ-ん]{2})(?=[^ぁ-ん])|(?=[（(])|(?<=[・、 ])")
_AFTER_HIRAGANA_OR_KATAKANA = re.compile(r"(?<=[ぁ-ん])(?=[^ぁ-ん])|(?<=[ァ-ー])(?=[^ァ-ー])")
_CANNOT_START_A_LINE = re.compile(r"[ぁ-んー・、）)]")


def mark_breaks(result: Classification, lang: Lang) -> str:
    if result.outcome is None:
        return ""
    name = result.outcome.name if lang == "ja" else result.outcome.name_en
    if name.isascii():
        return name
    path = result.evaluation.path
    pieces = list(_find_pieces(path[0].decision, {row.decision: row for row in path}))
    return BREAK_HERE.join(split_name(pieces if "".join(pieces) == name else [name]))


def split_name(pieces: list[str]) -> list[str]:
    """Split a name into its parts, given the pieces that the rules joined to make it."""
    name = "".join(pieces)
    places = {*accumulate(map(len, pieces)), *(m.start() for m in _BETWEEN_WORDS.finditer(name))}
    cuts = [0]
    for place in sorted(places):
        if _may_break(name[cuts[-1] :], place - cuts[-1]):
            cuts.append(place)
    return [part for a, b in pairwise([*cuts, len(name)]) for part in _split_long_part(name[a:b])]


def _find_pieces(decision: str, rows: Mapping[str, n.Row]) -> Iterator[str]:
    outcome = rows[decision].outcome
    for index, piece in enumerate(n.PLACEHOLDER.split(outcome.name if outcome else "")):
        is_placeholder = index % 2 == 1
        yield from _find_pieces(piece, rows) if is_placeholder and piece in rows else [piece]


def _may_break(text: str, place: int) -> bool:
    """Return True if a break leaves no lone character on either side, even before a bracket."""
    after = re.split(r"(?<=.)[（(]", text[place:])[0]
    return place > 1 and len(after) > 1 and not _CANNOT_START_A_LINE.match(after)


def _split_long_part(part: str) -> list[str]:
    """Split a part that no line would hold near its middle, where its script changes."""
    if len(part) <= _LONGEST_PART or part.isascii():
        return [part]
    changes = [found.start() for found in _AFTER_HIRAGANA_OR_KATAKANA.finditer(part)]
    for places in (changes, range(len(part))):
        if allowed := [place for place in places if _may_break(part, place)]:
            place = min(allowed, key=lambda each: abs(2 * each - len(part)))
            return [*_split_long_part(part[:place]), *_split_long_part(part[place:])]
    return [part]
