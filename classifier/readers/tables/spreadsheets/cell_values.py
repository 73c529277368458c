"""Turns a stored value and its number format into the cell that a person reads.

A number keeps every stored digit. It becomes text where the format makes something else of it:
`"P-"0` shows 7 as P-7, while `0.0"m"` still shows a number.
"""

import datetime
import math
import re
from decimal import Decimal
from functools import lru_cache

from classifier.cells import Unreadable, plain
from classifier.numbers import EXACT, to_places, trim_zeros
from classifier.readers.tables.spreadsheets.number_formats import (
    FormatSection,
    join_literals,
    section_for_number,
    section_for_text,
)
from classifier.text import Text

NO_RESULT = Unreadable(
    "=…",
    Text(
        "a formula with no saved result. Open the workbook in Excel and save it",
        "数式の計算結果が保存されていません。Excel で開いて保存し直してください",
    ),
)
_A_DATE = Text(
    "the spreadsheet has made this a date. Format the cell as text and retype it",
    "日付に変換されています。セルの書式を文字列にして入力し直してください",
)
_ORNAMENTS = re.compile(r"[\s()\[\]~〜*※▲△¥$€£]")
_LEAD_IN = re.compile(r"(g\.?l\.?)?[-+±]?|.*[=:≒]|[約φø]|深さ|深度")
_OUR_UNIT = re.compile(r"-?|%|mm?|g|g/cm3|mg/m3|t/m3|kn/m[23]|kpa|°c?|度|回|分|min|blows")
_OTHER_UNIT = re.compile(r"ft\.?|feet|'|in\.?|inch(es)?|\"|cm|[μu]m|kg(/m3|f/cm2)?|mpa|mn/m2")
LIMIT = re.compile(r"[<>≤≥≦≧]|以上|以下|未満")
_GROUND_LEVEL = re.compile(r"g\.?l\.?([-+]?)")


def date_cell(text: str) -> Unreadable:
    return Unreadable(text.replace("T", " ").removesuffix(" 00:00:00"), _A_DATE)


def text_cell(text: str, number_format: str = "") -> str | None:
    if "_x000D_" in text:
        # Programs that copy cells pass Excel's escape on as text, even into other formats.
        text = re.sub("_x000D_\n?", "\n", text)
    section = section_for_text(number_format)
    if text and section and _changes_meaning(section, is_negative=False):
        return section.before + text + section.after
    return text or None


def number_cell(value: float, number_format: str, *, is_1904: bool = False) -> object:
    """Return a number as its cell reads. `is_1904` counts dates from that year, as old Macs did."""
    if not math.isfinite(value) or abs(value) > 1e100:
        return str(value)
    section = section_for_number(number_format, value)
    if section.is_date:
        return date_cell(_format_date(value, is_1904=is_1904))
    if not section.digits or (value == 0 and _is_padded_text(section)):
        return (section.before + section.after).strip() or None
    # Spreadsheets keep 15 digits; the rest is binary noise from their formulas.
    number = trim_zeros(Decimal(f"{value:.15g}").scaleb(2 if section.is_percent else 0, EXACT))
    padded = to_places(number, min(section.places, 30))
    digits = _format_as_code(number, section) or (padded if padded == number else number)
    if not _changes_meaning(section, is_negative=value < 0):
        return digits
    written = digits if isinstance(digits, str) else f"{digits:f}"
    if section.before.endswith("-"):
        written = written.removeprefix("-")
    return (section.before + written + section.after).strip()


def _format_date(days: float, *, is_1904: bool) -> str:
    start = datetime.datetime(1904, 1, 1) if is_1904 else datetime.datetime(1899, 12, 30)
    try:
        moment = start + datetime.timedelta(seconds=round(days * 86_400))
    except OverflowError:
        return "####"
    return str(moment.time() if 0 <= days < 1 else moment)


def _is_padded_text(section: FormatSection) -> bool:
    """Return True for a section such as accounting's `"-"??`, where ? shows a zero as a space."""
    return set(section.digits) == {"?"}


def _format_as_code(number: Decimal, section: FormatSection) -> str | None:
    """Format a whole number that is really a code: `000` shows 007, and `0"-"0` shows 1-2."""
    if len(section.digits) < 2 or not {".", "/", ","}.isdisjoint(section.digits):
        return None
    is_all_placeholders = set(section.digits) <= {"0", "#", "?"}
    if number < 0 or number != int(number) or (is_all_placeholders and section.least_digits < 2):
        return None
    if section.digits[-1][0] in "eE":
        return None
    waiting, shown = list(f"{int(number):0{section.least_digits}}"), ""
    for token in reversed(section.digits):
        if token not in ("0", "#", "?"):
            shown = join_literals([token]) + shown
        elif waiting:
            shown = waiting.pop() + shown
    return "".join(waiting) + shown


@lru_cache(1024)
def _changes_meaning(section: FormatSection, *, is_negative: bool) -> bool:
    """Return True if the text around a value says more than its heading would."""
    before, after = (
        _ORNAMENTS.sub("", plain(text).lower()) for text in (section.before, section.after)
    )
    if LIMIT.search(before + after) or _OTHER_UNIT.fullmatch(after):
        return True
    if level := _GROUND_LEVEL.fullmatch(before):
        # Only the text tells that GL+1.00 is above the ground, and that -5 shown as GL-5.00 is below.
        return is_negative or level[1] == "+"
    if _LEAD_IN.fullmatch(before) and _OUR_UNIT.fullmatch(after):
        return False
    # Beside unknown words, a number with decimals is a measurement unless it is plainly numbered.
    return not section.places or bool(re.search(r"\w-$|no\.?$", before))
