"""Reads one cell, however it is spelt: a number, NP, a depth, text, or "not measured"."""

import math
import re
import unicodedata
from collections.abc import Callable
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple, TypeVar

from classifier.numbers import MAX_DIGITS, NP, TOO_LONG, parse_decimal
from classifier.text import Text, clip

MAX_CELL = 100_000
CELL_TOO_LONG = Text(
    f"longer than the limit of {MAX_CELL:,} characters for a cell",
    f"セルの上限 {MAX_CELL:,} 文字を超えています",
)
MAX_REMEMBERED, MAX_REMEMBERED_LENGTH = 5000, 40
"""A column caches the values of at most this many cells, each shorter than this length."""

_Value = TypeVar("_Value")

_DASHES = str.maketrans(dict.fromkeys("−‐‑‒–—―ー─", "-") | dict.fromkeys("\u200b\ufeff\u2060"))
LOOKALIKES = str.maketrans("’′`´〜[]{}〔〕【】ω", "''''~()()()()w", "^")
_NUMBER = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
_NOT_MEASURED = re.compile(
    r"[-*/・…]*|\.{2,}|#?n/?a|n\.a\.?|<na>|nan|nat|null|none|未測定|未実施|未試験|なし|測定不能|測定不可"
)
# NV, "no value", is how American laboratories write the liquid limit of such a soil.
_NOT_PLASTIC = re.compile(r"\(?n[./・ ]*p\.?\)?|n\.?v\.?|non[- ]?plastic|非塑性")
_DIGITS = r"[1-9][0-9]{0,2}(?:,[0-9]{3})+|(?:[0-9]{1,20}(?:\.[0-9]{1,20})?|\.[0-9]{1,20})(?:e[-+]?[0-2]?[0-9])?"
_AMOUNT = rf"(-?(?:{_DIGITS})) ?(?:%|(?!e[0-9])[a-z][a-z/23]*|回)?"
_SIGNS = {
    "≤": "<=",
    "≦": "<=",
    "以下": "<=",
    "≥": ">=",
    "≧": ">=",
    "以上": ">=",
    "未満": "<",
    "超": ">",
}
_LIMIT_BEFORE = re.compile(rf"([<>]=?|[≤≥≦≧]) ?{_AMOUNT}")
_LIMIT_AFTER = re.compile(rf"{_AMOUNT} ?(以下|未満|以上|超)過?")
_LEVEL = r"(g\.?l\.?[-+±]?|-)?([0-9]+\.?[0-9]*|\.[0-9]+)m?"
_DEPTH = re.compile(rf"\(?{_LEVEL}(?:(?:[~〜-]|to)(?:{_LEVEL})?)?\)?m?")
_LINE_BREAK = re.compile(r"(?<=[0-9m])\s*\n\s*(?=[0-9g])")


class BadCell(ValueError):
    """A cell cannot be read. `is_fatal` is False if the sample can do without the cell."""

    def __init__(self, why: Text, code: str = "bad_value", *, is_fatal: bool = True) -> None:
        self.why = why
        self.code = code
        self.is_fatal = is_fatal


class Unreadable(NamedTuple):
    """An Unreadable stands in for a faulty cell, which is an error only if the rules need it."""

    text: str
    why: Text
    code: str = "bad_value"

    def __str__(self) -> str:
        return self.text


class RewrittenText(str):
    """This text was converted from a cell, which it keeps so that messages can quote that."""

    written = ""


class _RewrittenNumber(Decimal):
    written = ""


def keep_written(value: object, cell: object) -> object:
    """Return a cell's converted value, marked with what the cell said."""
    if value is cell or not isinstance(value, str | Decimal):
        return value
    marked = RewrittenText(value) if isinstance(value, str) else _RewrittenNumber(value)
    marked.written = as_written(cell)
    return marked


def as_written(cell: object) -> str:
    """Return a cell as the file has it, before its unit or its decimal comma was converted."""
    written = cell.written if isinstance(cell, RewrittenText | _RewrittenNumber) else ""
    return written or read_text(cell) or ""


def cache_by_cell(read: Callable[[object], _Value]) -> Callable[[object], _Value]:
    """Cache `read` for one column, where the same short texts come again and again."""
    remembered = lru_cache(MAX_REMEMBERED)(read)

    def read_once(cell: object) -> _Value:
        if type(cell) is str and len(cell) < MAX_REMEMBERED_LENGTH:
            return remembered(cell)
        return read(cell)

    return read_once


def merge_cells(one: object, other: object) -> object:
    """Merge two cells that give one field. Return an Unreadable if their values differ."""
    if is_blank(one) or is_blank(other):
        return other if is_blank(one) and other not in (None, "") else one
    if _comparable_value(one) == _comparable_value(other):
        return one
    why = Text(
        "two different values are given. Remove or correct one",
        "異なる値が 2 つあります。どちらかを削除するか訂正してください",
    )
    return Unreadable(
        " / ".join(clip(as_written(cell), 45) for cell in (one, other)), why, "contradiction"
    )


def _comparable_value(cell: object) -> object:
    try:
        return read_number(cell)
    except BadCell:
        return plain(str(cell)).casefold()


def plain(text: str) -> str:
    """Return the text in half-width characters, with ordinary dashes and no padding."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).translate(_DASHES)
    return text.strip()


def match_key(text: str) -> str:
    """Strip a word of its case, width, spaces and separators, so that its spellings match."""
    return re.sub(r"[\s_.・:-]", "", plain(text.translate(LOOKALIKES)).casefold())


def is_pan(cell: object) -> bool:
    """Return True if a cell in a column of sieves names the pan under the finest sieve."""
    return match_key(str(cell)) in ("pan", "受皿", "受け皿", "底", "底皿")


def is_np(cell: object) -> bool:
    return bool(_NOT_PLASTIC.fullmatch(plain(_as_text(cell)).lower()))


def is_blank(cell: object) -> bool:
    """Return True if the cell is empty or says "not measured"."""
    return cell is None or bool(_NOT_MEASURED.fullmatch(plain(_as_text(cell)).lower()))


def read_text(cell: object) -> str | None:
    if isinstance(cell, str):
        text = cell.strip()
    elif is_blank(cell):
        return None
    else:
        text = _as_text(cell).strip()
    # Our own CSV puts an apostrophe before what a spreadsheet would run as a formula.
    return (text[1:] if text.startswith(("'=", "'+", "'-", "'@")) else text) or None


def read_number(cell: object, unit: str = "") -> Decimal | str | None:
    """Return a number, NP, or None for "not measured". Raise BadCell for anything else."""
    if type(cell) is float and 1e-4 <= cell < 1e16:
        return Decimal(repr(cell))
    if type(cell) is str:
        text = cell
    elif cell is None:
        return None
    elif isinstance(cell, Unreadable):
        raise BadCell(cell.why, cell.code)
    else:
        text = _as_text(cell)
    if len(text) <= MAX_DIGITS and text.isascii() and text.replace(".", "", 1).isdigit():
        return Decimal(text)
    if len(text) > MAX_CELL:
        raise BadCell(CELL_TOO_LONG)
    spelt = plain(text).lower()
    if _NOT_MEASURED.fullmatch(spelt):
        return None
    if _NOT_PLASTIC.fullmatch(spelt):
        return NP
    digits = spelt.removeprefix("'").removesuffix(plain(unit).lower() or "%").rstrip()
    # NFKC would read 10² as 102.
    raised = any(unicodedata.category(each) == "No" for each in text.removesuffix(unit))
    if raised or not _NUMBER.fullmatch(digits):
        raise _not_a_number(spelt)
    number = parse_decimal(digits)
    if number is None:
        raise BadCell(TOO_LONG)
    return number


def read_limit(cell: object) -> tuple[str, Decimal] | None:
    """Return the sign and number of a limit: `>50`, `1448以上` or `測定不能(1,520以上)`."""
    text = plain(str(cell)[:100]).lower().removeprefix("測定不能").strip("() ")
    if found := _LIMIT_BEFORE.fullmatch(text):
        sign, digits = found.groups()
    elif found := _LIMIT_AFTER.fullmatch(text):
        digits, sign = found.groups()
    else:
        return None
    return _SIGNS.get(sign, sign), Decimal(digits.replace(",", ""))


def number_in(cell: object) -> Decimal | None:
    """Return the cell's number, or None if it holds anything else."""
    try:
        value = read_number(cell)
    except BadCell:
        return None
    return value if isinstance(value, Decimal) else None


def read_depth(cell: object) -> tuple[Decimal | None, Decimal | None]:
    """Read `5.00`, `GL-5.00m` or `(5.00～5.70m)` as a top and a bottom, in metres below ground."""
    try:
        value = read_number(cell, "m")
    except BadCell as problem:
        if problem.code == "contradiction":
            raise
        if isinstance(cell, Unreadable):
            raise BadCell(cell.why, is_fatal=False) from None
        value = NP
    if not isinstance(value, str):
        return value, None
    text = _LINE_BREAK.sub("~", plain(_as_text(cell)[:100]).lower())  # the bottom on a second line
    found = _DEPTH.fullmatch("".join(text.split()).removeprefix("~"))
    if not found or (found[1] or "").endswith("+"):
        why = Text(
            "not a depth such as 5.00 or 5.00～5.70",
            "5.00 や 5.00～5.70 のような深さではありません",
        )
        raise BadCell(why, is_fatal=False)
    return parse_decimal(found[2]), parse_decimal(found[4]) if found[4] else None


def _as_text(cell: object) -> str:
    if isinstance(cell, str):
        return cell
    if isinstance(cell, float):
        return "nan" if math.isnan(cell) else float.__repr__(cell)
    if isinstance(cell, int) and cell.bit_length() > 1000:
        return "9" * (MAX_DIGITS + 1)  # Python refuses to print an integer much longer
    return str(cell)


def _not_a_number(spelt: str) -> BadCell:
    if read_limit(spelt):
        return BadCell(Text("a limit rather than a value", "値ではなく範囲です"), is_fatal=False)
    if re.fullmatch(r"#(div/0|value|num|ref)!", spelt):
        return BadCell(Text("a spreadsheet's error", "表計算のエラー値です"), is_fatal=False)
    if re.fullmatch(r"[-0-9.,]*,[0-9.,]+ ?%?", spelt):
        return BadCell(
            Text(
                "its comma could mark decimals or thousands. Write it like 1234.5",
                "カンマが小数点か桁区切りか分かりません。1234.5 のように書いてください",
            )
        )
    return BadCell(
        Text(
            "not a number. Correct it, or leave it empty if it was not measured",
            "数値ではありません。訂正するか、未測定なら空欄にしてください",
        )
    )
