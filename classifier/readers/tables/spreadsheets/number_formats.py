"""Takes a number format apart, to find what it puts around a value.

`0.0"m";-0.0"m";"NP"` has three sections: for positive numbers, for negative ones and for zero.
"""

import operator
import re
from functools import lru_cache
from typing import NamedTuple

# Excel leaves these out of a workbook, since each language has its own form of them.
_JAPANESE_DATES = (*range(27, 37), *range(50, 59))
BUILT_IN = {
    2: "0.00",
    4: "#,##0.00",
    9: "0%",
    10: "0.00%",
    39: "#,##0.00",
    40: "#,##0.00",
    41: '#,##0;-#,##0;"-"',
    43: '#,##0.00;-#,##0.00;"-"',
} | dict.fromkeys((*range(14, 23), *range(45, 48), *_JAPANESE_DATES), "yyyy-mm-dd")
"""Built-in formats go by number. Those left out change nothing that we read."""

_MAX_LENGTH = 255
_TOKEN = re.compile(r'"[^"]*"?|[\\!_*].|\[[^\]]*\]|general|g/標準|e[+-]0+|.', re.I | re.S)
_PLACEHOLDER = re.compile(r"[0#?@]|general|g/標準|e[+-]0+", re.I)
_DATE_CODE = re.compile(r"[ymdhsge]|\[(h+|m+|s+)\]", re.I)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=) *(-?[0-9]*\.?[0-9]+)\]")
_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    "<>": operator.ne,
    ">=": operator.ge,
    ">": operator.gt,
}


class FormatSection(NamedTuple):
    before: str = ""
    digits: tuple[str, ...] = ("general",)
    """The digits are the placeholders and what stands between them. A section of text has none."""
    after: str = ""
    is_percent: bool = False
    is_date: bool = False
    condition: tuple[str, float] | None = None
    places: int = 0
    least_digits: int = 0


def section_for_number(number_format: str, value: float) -> FormatSection:
    sections = [each for each in _parse_format(number_format)[:3] if "@" not in each.digits]
    sections = sections or list(_parse_format(number_format))
    if len(sections) == 1:
        return sections[0]
    usual = [(">=" if len(sections) == 2 else ">", 0), ("<", 0)]
    for section, default in zip(sections[:-1], usual, strict=False):
        sign, bound = section.condition or default
        if _COMPARISONS[sign](value, bound):
            return section
    return sections[-1]


def section_for_text(number_format: str) -> FormatSection | None:
    last = _parse_format(number_format)[-1]
    return last if last.digits == ("@",) else None


@lru_cache(1024)
def _parse_format(number_format: str) -> tuple[FormatSection, ...]:
    groups: list[list[str]] = [[]]
    for token in _TOKEN.findall(number_format[:_MAX_LENGTH]):
        if token == ";":
            groups.append([])
        else:
            groups[-1].append(token)
    # With no text and no digits at all, as in ;;; a format only hides its cell.
    return tuple(map(_parse_section, groups)) if any(groups) else (FormatSection(),)


def _parse_section(tokens: list[str]) -> FormatSection:
    if _is_date(tokens):
        return FormatSection(is_date=True)
    found = next(filter(None, map(_CONDITION.fullmatch, tokens)), None)
    condition = (found[1], float(found[2])) if found else None
    marks = [index for index, token in enumerate(tokens) if _PLACEHOLDER.fullmatch(token)]
    if not marks:
        return FormatSection(join_literals(tokens), (), condition=condition)
    start, end = marks[0], marks[-1] + 1
    if tokens[start - 1 : start] == ["."]:
        start -= 1
    digits = tuple(tokens[start:end])
    whole, _, fraction = "".join(token for token in digits if token in "0.").partition(".")
    return FormatSection(
        before=join_literals(tokens[:start]),
        digits=digits,
        after=join_literals(tokens[end:]).lstrip(".,"),
        is_percent="%" in tokens,
        condition=condition,
        places=fraction.count("0"),
        least_digits=len(whole),
    )


def _is_date(tokens: list[str]) -> bool:
    """Return True for a date or a time such as `mm:ss.0`. In `0.0 m`, m is an unquoted unit."""
    has_digits = any(map(_PLACEHOLDER.fullmatch, tokens))
    has_date_code = any(map(_DATE_CODE.fullmatch, tokens))
    return has_date_code and (not has_digits or "s.0" in "".join(tokens).lower())


def join_literals(tokens: list[str]) -> str:
    """Join the text that tokens show, without quotes, colours, conditions and padding."""
    parts = []
    for token in tokens:
        if token[0] == '"':
            parts.append(token.strip('"'))
        elif token[0] in "\\!":
            parts.append(token[-1])
        elif token[0] not in "[_*":
            parts.append(token)
    return "".join(parts)
