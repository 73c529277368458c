"""Takes a heading apart into its words, units and sizes, in whatever order and brackets they come.

`砂分 (75μm~2mm%)` has the word 砂分, the unit % and two sizes. What they mean together is
decided in recognition.py.
"""

import re
from collections.abc import Container
from functools import cache
from typing import NamedTuple

from classifier.headings import units
from classifier.headings.sieves import StatedSize, extract_sizes, normalise_text

_FOOTNOTE = re.compile(r"\(?[*※注†][0-9]*\)?$|[*※†][0-9]?|(?<=[^\d\s(])\([0-9]\)$")
_METHOD = re.compile(
    r"(?<![a-z])(?:JIS ?A|JGS|ASTM ?[CD]|AASHTO ?T|BS|(?:EN )?ISO)[ -]?[0-9]{2,5}(?:[-:][0-9]+)?",
    re.I,
)
_GROUND_LEVEL = re.compile(r"(?<![a-z])(?:G\.?L\.?(?=m?(?![a-z]))|bgs|bgl)\s*[-±]?", re.I)
# The long patterns are compiled when first used, which spares the start-up.
_PREPOSITION = rf"(?i)(?<![a-z])in[ _]+(?=(?:{units.COMPOUND}|{units.SIMPLE})\b|%)"
_UNIT = rf"""(?ix)
    (?:{units.COMPOUND})(?![a-z0-9])
    | (?<![0-9])%|%(?!粒|径)
    | (?<=[0-9])(?:mm|μm)(?![a-z])
    | (?<=\()[sn](?=\))
    | (?<![a-z0-9/'])(?![sn](?![a-z0-9])|%|回数|in[-_\ ]?(?:situ|place))(?:{units.SIMPLE})(?![a-z0-9/])
    """
_SEPARATOR = re.compile(r"[\s_.・:;,、/()<>〈〉《》「」『』≦≧≤≥=~&+#-]+")
_OVER = re.compile(r"[>≧≥+]\s*(?:[0-9.#]|no)|以上|超|over|above|greater|plus", re.I)
_UNDER = re.compile(r"[<≦≤]|以下|未満|under|below|less", re.I)
_MAX_WORDS = 8
_SHORT_WORD = 4


class HeadingParts(NamedTuple):
    name: str
    """The name is what is left when the other parts are taken out."""
    units: tuple[str, ...]
    sizes: tuple[StatedSize, ...] = ()
    is_level: bool = False
    """A level is a heading that says GL, under which a depth may have a minus sign."""
    is_over: bool = False
    """A heading such as `>2mm` is about the grains over its size."""


def split_heading(heading: str, *, with_sizes: bool = False) -> HeadingParts:
    """Split a heading into its parts. Digits stay in the name, as in D50, unless `with_sizes`."""
    text = _FOOTNOTE.sub("", units.respell(normalise_text(heading)))
    if text.count(")") > text.count("("):
        text = re.sub(r"[0-9]\)", "", text, count=1)  # a footnote's mark, as in シルト分1)
    text, levels = _GROUND_LEVEL.subn(" ", _METHOD.sub(" ", text))
    text = re.sub(_PREPOSITION, " ", re.sub(r"\s*/\s*|(?<=[0-9])\s+(?=%)", _strip_match, text))
    is_over = bool(_OVER.search(text)) and not _UNDER.search(text)
    sizes, text = extract_sizes(text) if with_sizes else ([], text)
    stated = tuple(dict.fromkeys(re.findall(_UNIT, text)))
    return HeadingParts(re.sub(_UNIT, " ", text), stated, tuple(sizes), bool(levels), is_over)


def _strip_match(found: re.Match[str]) -> str:
    return found[0].strip()


def word_key(text: str) -> str:
    """Strip a heading's word of its case, width, brackets and separators."""
    return _SEPARATOR.sub("", normalise_text(text).casefold())


def split_words(name: str, words: Container[str], fillers: Container[str]) -> list[str] | None:
    """Split a name into the fewest known words. Return None if it holds an unknown one.

    Japanese has no spaces, and headings are often spaced out, so spaces are no guide. But a short
    English filler must stand alone, or `sandin` would be sand.
    """
    pieces = _SEPARATOR.split(re.sub("(?<=[a-z])(?=[A-Z])", " ", name).casefold())
    key = "".join(pieces)
    breaks = {len("".join(pieces[:count])) for count in range(len(pieces) + 1)}

    def is_break(index: int) -> bool:
        return index in breaks or not re.fullmatch("[a-z]{2}", key[index - 1 : index + 1])

    def is_word(start: int, end: int) -> bool:
        word = key[start:end]
        stands_alone = is_break(start) and is_break(end)
        if word in words:
            return stands_alone or len(word) > 1
        return word in fillers and (stands_alone or len(word) > _SHORT_WORD)

    @cache
    def split_from(start: int) -> tuple[str, ...] | None:
        if start == len(key):
            return ()
        ways = [
            (key[start:end], *rest)
            for end in range(len(key), start, -1)
            if is_word(start, end) and (rest := split_from(end)) is not None
        ]
        return min(ways, key=len, default=None)

    found = split_from(0)
    return None if found is None or len(found) > _MAX_WORDS else list(found)
