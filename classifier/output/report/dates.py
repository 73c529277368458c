"""Finds the period that the samples' dates cover, for the heading of a page.

Dates are compared as days and shown as they were written. A cell counts only if all of it is
understood, so `9/10/24`, which could be any of three days, never becomes the end of a period.
"""

import re
from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from classifier.cells import plain

_YEAR_BEFORE_ERA = {
    **dict.fromkeys(("令和", "令", "㋿", "R"), 2018),
    **dict.fromkeys(("平成", "平", "㍻", "H"), 1988),
    **dict.fromkeys(("昭和", "昭", "㍼", "S"), 1925),
}
_ERA = "|".join(_YEAR_BEFORE_ERA)
_YEAR = rf"(?:(?P<era>{_ERA})\.? *(?P<era_year>元|0?[1-9]|[1-9]\d)|(?P<year>(?:19|20)\d\d))"
_MONTH, _DAY = r"(?P<month>\d\d?) *[-/.月] *", r"(?P<day>\d\d?)(?!\d)"
# A weekday may follow, and a spreadsheet's date cell may come with a time.
_ENDING = r"(?: *日)?(?: *\([^()\d]{1,9}\))?(?:[ T]\d\d?:\d\d(?::\d\d)?)?"
_DATE = re.compile(rf"{_YEAR} *[-/.年] *{_MONTH}{_DAY}{_ENDING}", re.I | re.A)
_COMPACT_DATE = re.compile(rf"{_YEAR}(?P<month>\d\d)(?P<day>\d\d)(?!\d){_ENDING}", re.I | re.A)
_WHOLE_MONTH = re.compile(rf"{_YEAR} *[-/年] *(?P<month>\d\d?) *月?", re.I | re.A)
_SHORT_DATE = re.compile(rf"(?:{_MONTH})?{_DAY}", re.A)
_BETWEEN_DATES = re.compile(r"\s*(?:[-~〜,、・;/]|から|to)\s*|\s+", re.I)
_LONGEST_CELL = 500


class _WrittenDate(NamedTuple):
    day: date
    text: str


def merge_dates(cells: Sequence[str]) -> list[str]:
    """Return the period that the dates cover, and then each cell that is not understood."""
    read = {cell: _read_dates(cell) for cell in cells}
    if not any(read.values()):
        # A month has no certain place among days, so months make a period only by themselves.
        read = {cell: _read_month(cell) for cell in cells}
    dates = [each for found in read.values() for each in found]
    others = [cell for cell, found in read.items() if not found]
    if not dates:
        return others
    first, last = (end(dates, key=lambda each: each.day) for end in (min, max))
    if len(read) - len(others) == 1 and dates == sorted(dates):
        period = next(cell for cell, found in read.items() if found)
    else:
        period = first.text if first.day == last.day else f"{first.text}～{last.text}"
    return [period, *others]


def _read_dates(cell: str) -> list[_WrittenDate]:
    """Read a date, or a range or list of dates. Return none if the cell holds anything else."""
    dates: list[_WrittenDate] = []
    rest, previous = cell, None
    while len(cell) <= _LONGEST_CELL:
        found, earliest = _match_date(rest), date.min
        if previous and not found and (short := _SHORT_DATE.match(_narrow(rest))):
            # As in 2024/9/28～10/2, a date leaves out what it shares with the one before it.
            rest = dates[-1].text[: previous.start("month" if short["month"] else "day")] + rest
            found, earliest = _match_date(rest), dates[-1].day
        if not found or not (day := _day_of(found)) or day < earliest:
            break
        dates.append(_WrittenDate(day, rest[: found.end()]))
        if found.end() == len(rest):
            return dates
        if not (between := _BETWEEN_DATES.match(found.string, found.end())):
            break
        # The 2 of 2024-09-01-2 or of 2024/9/1 2 is no day, so only a whole date may follow there.
        is_joined = between[0].strip() not in found[0]
        rest, previous = rest[between.end() :], found if is_joined else None
    return []


def _read_month(cell: str) -> list[_WrittenDate]:
    found = _WHOLE_MONTH.fullmatch(_narrow(cell))
    return [_WrittenDate(day, cell)] if found and (day := _day_of(found)) else []


def _match_date(text: str) -> re.Match[str] | None:
    narrow = _narrow(text)
    return _DATE.match(narrow) or _COMPACT_DATE.match(narrow)


def _narrow(text: str) -> str:
    """Make characters half-width one for one, so that a match has the same place in the text."""
    return "".join(half if len(half := plain(each) or " ") == 1 else each for each in text)


def _day_of(found: re.Match[str]) -> date | None:
    if era := found["era"]:
        year = _YEAR_BEFORE_ERA[era.upper()] + int(found["era_year"].replace("元", "1"))
    else:
        year = int(found["year"])
    try:
        return date(year, int(found["month"]), int(found.groupdict().get("day", 1)))
    except ValueError:
        return None
