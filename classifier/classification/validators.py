"""Builds, for each kind of field, a function that returns a cell's value or raises BadCell."""

from collections.abc import Callable, Iterable
from decimal import Decimal
from string import digits
from typing import NamedTuple

# pydantic's validator, without its model layer, whose import would use up our start-up time.
from pydantic_core import SchemaValidator, ValidationError, core_schema

from classifier.cells import (
    BadCell,
    Unreadable,
    is_blank,
    match_key,
    number_in,
    plain,
    read_depth,
    read_limit,
    read_number,
    read_text,
)
from classifier.engine.limits import Limit
from classifier.language import nodes as n
from classifier.numbers import NP, show
from classifier.text import Text, ja, join_list


def depth(cell: object) -> tuple[Decimal, Decimal | None] | None:
    top, bottom = read_depth(cell)
    if top is not None and top < 0:
        raise BadCell(
            Text(
                "a depth cannot be negative. Write 5.0 or GL-5.0 for 5 m below ground",
                "深さは負にできません。地表下 5m なら 5.0 か GL-5.0 と書いてください",
            )
        )
    return None if top is None else (top, bottom)


def result(cell: object) -> Decimal | None:
    """Read a test's result that no rule uses. In 電子納品, -1 means that there is none."""
    number = number_in(cell)
    return None if number == -1 else number


def _length(cell: object) -> Decimal | str | None:
    """Read a length in metres, which people may write as a depth: GL-2.5m."""
    is_level = isinstance(cell, str) and match_key(cell).startswith("gl")
    return read_depth(cell)[0] if is_level else read_number(cell, "m")


def measure(
    details: n.Details, *, takes_limits: bool = False
) -> Callable[[object], Decimal | str | Limit | None]:
    schema = core_schema.decimal_schema(
        ge=details.low, gt=details.above, le=details.high, strict=True, allow_inf_nan=True
    )
    validate = SchemaValidator(schema).validate_python
    unit, takes_np = details.unit, details.takes_np

    def read(cell: object) -> Decimal | str | Limit | None:
        try:
            value = read_number(cell, unit) if unit != "m" else _length(cell)
        except BadCell as problem:
            if takes_limits and not problem.is_fatal and (found := read_limit(cell)):
                return _within(details, Limit(*found))
            raise
        if value is None or (value is NP and takes_np):
            return value
        try:
            validate(value)
        except ValidationError:
            raise BadCell(_describe_expected(details)) from None
        return value

    return read


def _within(details: n.Details, limit: Limit) -> Limit:
    """Return the limit, or raise BadCell if no permitted value meets it, as with over 100 %."""
    if limit.permitted(details) is None:
        raise BadCell(_describe_expected(details), is_fatal=False)
    return limit


def _describe_expected(details: n.Details) -> Text:
    ends = (
        (details.low, "at least {}", "{} 以上"),
        (details.above, "above {}", "{} より大きい"),
        (details.high, "at most {}", "{} 以下"),
    )
    en = " and ".join(text.format(show(end)) for end, text, _ in ends if end is not None)
    japanese = "、".join(text.format(show(end)) for end, _, text in ends if end is not None)
    if japanese and not japanese.endswith("い"):
        japanese += "の"
    if en:
        en = f", {en}"
    return Text(
        f"it must be a number{en}. Check the value and its unit",
        f"{japanese}数値にしてください。単位も確認してください",
    )


class WordFromSymbol(NamedTuple):
    """This word of a choice was not written in the cell, but follows from the symbol there."""

    word: str


def choice(field: n.Choice) -> Callable[[object], str | WordFromSymbol | None]:
    words = {
        match_key(each): word for word, others in field.words.items() for each in (*others, word)
    }
    unclear = {match_key(text): each.words for each in field.unclear for text in each.spellings}

    def read(cell: object) -> str | WordFromSymbol | None:
        if isinstance(cell, Unreadable):
            raise BadCell(cell.why, cell.code)
        text = read_text(cell) or ""
        key = match_key(text)
        if key in words:
            return words[key]
        if is_blank(cell):
            return None
        if key in unclear:
            raise BadCell(_which_of(field, unclear[key]))
        if field.symbols is None:
            raise BadCell(_one_of(field))
        if word := _word_of_symbol(field.symbols, text):
            return WordFromSymbol(word)
        # Every office has symbols of its own, so one that we cannot read is no fault in the data.
        raise BadCell(_no_known_symbol(field), is_fatal=False)

    return read


def _word_of_symbol(symbols: n.ChoiceSymbols, text: str) -> str | None:
    """Return the word that a whole cell's symbol tells: As1 and Ds-2層 do, but not Dune sand."""
    stem = plain(text).removesuffix(plain(symbols.ending)).rstrip()
    if stem[-1:].isdigit():
        stem = stem.rstrip(digits).rstrip().removesuffix("-").rstrip()
    for initial in symbols.initials:
        start = plain(initial.text)
        letters = stem.removeprefix(start)
        is_whole = stem.startswith(start) and set(letters) <= set(plain(symbols.letters))
        if is_whole and (letters or initial.may_stand_alone):
            return initial.word
    return None


def format_word(field: n.Choice, word: str) -> Text:
    """Return a choice's word, with its first spelling for Japanese readers."""
    spellings = field.words[word]
    return Text(word, f"{spellings[0]}（{word}）" if spellings else word)


def _one_of(field: n.Choice) -> Text:
    words = join_list(format_word(field, word) for word in field.words)
    return Text(f"it must be one of {words}", f"{words.ja}のいずれかにしてください")


def _which_of(field: n.Choice, words: Iterable[str]) -> Text:
    options = [format_word(field, word) for word in words]
    return Text(
        f"that could be {' or '.join(options)}. Write which it is",
        f"{'、'.join(map(ja, options))}のどれに当たるか決められません。当てはまるものを書いてください",
    )


def _no_known_symbol(field: n.Choice) -> Text:
    words = join_list(format_word(field, word) for word in field.words)
    return Text(
        f"that does not tell which of {words} it is. If you know, write that word",
        f"{words.ja}のどれに当たるか判断できません。分かる場合はその語を書いてください",
    )
