"""Holds text in English and Japanese together, and makes text safe to show on a terminal."""

import re
from collections.abc import Callable, Iterable, Sequence
from typing import Literal, NamedTuple, Self
from unicodedata import east_asian_width

Lang = Literal["en", "ja"]
Level = Literal["error", "warning", "note"]

PATH_LENGTH = 260
_QUOTE_LENGTH = 100
_MAX_PADDED = 80
# Control characters, direction overrides and lone surrogates.
_UNPRINTABLE = re.compile(
    "[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)


class Text(str):
    """A Text is an English string that carries its Japanese in `ja`."""

    __slots__ = ("ja",)
    ja: str

    def __new__(cls, en: str, ja: str | None = None) -> Self:
        text = str.__new__(cls, en)
        text.ja = str(en) if ja is None else ja
        return text


class Message(NamedTuple):
    """A message tells the user something about a sample or a file."""

    level: Level
    code: str
    text: str


Notify = Callable[[Message], None]


class FieldMessage(Message):
    """A FieldMessage also names the field that it concerns, but still unpacks as three items."""

    field: str


def attach_field(field: str, message: Message) -> Message:
    marked = FieldMessage(*message)
    marked.field = field
    return marked


def field_of(message: Message) -> str:
    return message.field if isinstance(message, FieldMessage) else ""


def say(text: str, lang: Lang) -> str:
    return text.ja if lang == "ja" and isinstance(text, Text) else str(text)


def ja(text: str) -> str:
    return say(text, "ja")


def pick(lang: Lang, en: str, japanese: str) -> str:
    return japanese if lang == "ja" else en


def both(write: Callable[[Lang], str]) -> Text:
    """Build a Text by calling `write` once for each language."""
    return Text(write("en"), write("ja"))


def join_list(items: Iterable[str]) -> Text:
    items = list(items)
    return Text(", ".join(items), "、".join(map(ja, items)))


def at(place: str, text: str) -> Text:
    """Prefix a text with the place that it is about."""
    return Text(f"{place}: {text}", f"{ja(place)}: {ja(text)}")


def in_file(path: str, text: str) -> Text:
    return at(clip(path, PATH_LENGTH), text)


def message_in_file(path: str, message: Message) -> Message:
    return message._replace(text=in_file(path, message.text))


def error(code: str, en: str, japanese: str) -> Message:
    return Message("error", code, Text(en, japanese))


def warning(code: str, en: str, japanese: str) -> Message:
    return Message("warning", code, Text(en, japanese))


def note(code: str, en: str, japanese: str) -> Message:
    return Message("note", code, Text(en, japanese))


def printable(text: str) -> str:
    """Return the text on one line, with anything that could drive a terminal escaped."""
    return _UNPRINTABLE.sub(
        lambda found: " " if found[0] in "\t\r\n" else ascii(found[0])[1:-1], text
    )


def width(text: str) -> int:
    """Count the columns that the text takes on a terminal."""
    return sum(2 if east_asian_width(character) in "WF" else 1 for character in text)


def clip(value: object, length: int = _QUOTE_LENGTH) -> str:
    """Shorten and escape a user's input, so that a message can quote it."""
    text = str(value)
    return printable(text if len(text) <= length else text[:length] + "…")


def did_you_mean(word: str, known: Iterable[str]) -> Text:
    """Suggest the closest known word, or return empty text if none is close."""
    from difflib import get_close_matches

    cutoff = 0.6 if word.isascii() else 0.5  # one wrong kanji in two is an ordinary slip
    close = get_close_matches(word[:_QUOTE_LENGTH], list(known), 1, cutoff)
    if not close:
        return Text("")
    return Text(f"Did you mean '{close[0]}'?", f"「{close[0]}」の誤りではありませんか。")


def align_columns(rows: Sequence[Sequence[str]]) -> list[str]:
    """Pad cells into columns that line up in Japanese too. A very long cell widens no others."""
    widths = [
        max((w for cell in column if (w := width(cell)) <= _MAX_PADDED), default=0)
        for column in zip(*rows, strict=True)
    ]
    return [
        "  ".join(c + " " * (w - width(c)) for c, w in zip(row, widths, strict=True)).rstrip()
        for row in rows
    ]
