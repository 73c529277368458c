"""Finds the terminal's language, and makes its encoding able to show Japanese."""

import codecs
import io
import locale
import os
import sys
import unicodedata

from classifier.text import Lang

# cp932 lacks these signs, but has others that look alike.
_STAND_INS = dict(zip("≥≤−–—〜", "≧≦--―～", strict=True))
_HANDLER = "soilclass"


class PipeClosed(Exception):
    """Whoever was reading standard output has stopped."""


def detect_language(arguments: list[str]) -> Lang:
    """Find the language before click parses anything, so that help and usage errors follow it too."""
    words = [word for argument in arguments for word in argument.split("=", 1)]
    asked = [words[i + 1] for i, word in enumerate(words[:-1]) if word == "--lang"]
    names = [*asked[::-1], *map(os.environ.get, ("LC_ALL", "LC_MESSAGES", "LANG"))]
    if os.name == "nt":
        names.append(locale.setlocale(locale.LC_CTYPE))
    return "ja" if next(filter(None, names), "").lower().startswith("ja") else "en"


def prepare() -> None:
    codecs.register_error(_HANDLER, _substitute)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Soil names are Japanese, so an encoding that has none would lose the result.
            has_japanese = "礫".encode(stream.encoding, "ignore") != b""
            stream.reconfigure(
                encoding=stream.encoding if has_japanese else "utf-8", errors=_HANDLER
            )


def _substitute(problem: UnicodeError) -> tuple[str, int]:
    assert isinstance(problem, UnicodeEncodeError)
    character = problem.object[problem.start]
    near = _STAND_INS.get(character) or unicodedata.normalize("NFKC", character)
    return near.encode(problem.encoding, "replace").decode(problem.encoding), problem.start + 1
