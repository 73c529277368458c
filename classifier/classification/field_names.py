"""Reads a boring log's field name, such as 礫混じり砂質シルト, by the words in field-names.rules."""

import re
from functools import cache, lru_cache

from classifier.cells import plain
from classifier.language import nodes as n
from classifier.language import shipped
from classifier.language.parser import parse

RULE_FILE = "logs/field-names.rules"
_BRACKETED = re.compile(r"[(\[【<]([^()\[\]【】<>]*)[)\]】>]")
_NUMBERING = re.compile(r"[\W0-9A-Za-z_]+$")
_LONGEST = 200
_MAX_NAMES = 1000


def main_soil(name: str) -> str | None:
    """Return a word of the choice `main_soil`, or None if the name says nothing."""
    return _by_last_word("main_soil", name)


def pattern(name: str) -> str | None:
    """Return a word of the choice `pattern`, or None if the name says nothing."""
    return _by_last_word("pattern", name) or next(iter(_by_any_word("pattern", name)), None)


@lru_cache(_MAX_NAMES)
def suggested_origins(name: str) -> list[str]:
    """Return the words of the choice `logged_origin` that the name holds."""
    return _by_any_word("logged_origin", name)


@cache
def _statements() -> list[n.Node]:
    """Parse the file without loading the standard it builds on, since only its words are wanted."""
    path = shipped.folder("rules") / RULE_FILE
    return parse(n.RuleFile(RULE_FILE, path.read_text(encoding="utf-8")))


@cache
def _spellings(choice: str) -> list[tuple[str, str]]:
    """Return each spelling of a choice, with the word that it stands for."""
    [found] = (s for s in _statements() if isinstance(s, n.Choice) and s.name == choice)
    return [(plain(text), word) for word, texts in found.words.items() for text in texts]


def _normalise(name: str) -> str:
    text = "".join(plain(name[:_LONGEST]).split())
    for spelling in (each for each in _statements() if isinstance(each, n.Spelling)):
        for variant in spelling.variants:
            text = text.replace(plain(variant), plain(spelling.usual))
    return text


def _by_last_word(choice: str, name: str) -> str | None:
    """Return the word that a name ends in. Brackets, as in 盛土（砂質シルト）, are tried last."""
    text = _normalise(name)
    for part in (_BRACKETED.sub("", text), *reversed(_BRACKETED.findall(text))):
        for ending in (part, _NUMBERING.sub("", part)):
            for spelling, word in _spellings(choice):
                if ending.endswith(spelling):
                    return word
    return None


def _by_any_word(choice: str, name: str) -> list[str]:
    text = _normalise(name)
    return list(dict.fromkeys(word for spelling, word in _spellings(choice) if spelling in text))
