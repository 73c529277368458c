"""Recognises what a Japanese keyboard, or a habit from elsewhere, puts into a rule file.

Given a syntax error or an unknown name, it says what to write instead. A slip is only ever a hint:
`ー` and `以上` may be parts of good names, such as コーン指数.
"""

import re
import unicodedata
from collections.abc import Callable, Container
from typing import NamedTuple

from classifier.language.diagnostics import RuleFault, unexpected_text_error
from classifier.language.nodes import Span
from classifier.text import Text

_NEAR = 100
_DASH = "[ー―—─━]"
_NUMBER = r"\d+(?:\.\d+)?"
_SIGNS = {
    "以上": ">=",
    "以下": "<=",
    "以内": "<=",
    "未満": "<",
    "より大きい": ">",
    "より小さい": "<",
    "を超える": ">",
    "超過": ">",
    "超え": ">",
    "超": ">",
}
_COMPARISON = "|".join(_SIGNS)
_AND, _OR = "かつ|且つ|および|及び", "または|又は|もしくは|あるいは"
_TEXT_OR_COMMENT = re.compile(r'["“”][^"“”]*["“”]|#.*')

_LONG_VOWEL = Text(
    "'ー' is the long vowel mark, not a minus sign.", "「ー」は長音記号で、マイナスではありません。"
)
_ARROW = Text(
    "Write the arrow as -> or →. With Japanese input on, the - key gives the long vowel mark 'ー'.",
    "矢印は -> か → と書きます。日本語入力のままでは、- のキーが長音記号「ー」になります。",
)
_NO_CATCH_ALL = Text(
    "There is no catch-all. Give the row its own condition: when … -> …",
    "「それ以外」の行は書けません。when に続けて条件を書いてください。",
)


class _Slip(NamedTuple):
    pattern: str
    cure: Text | Callable[[re.Match[str]], Text]
    misleads_parser: bool = False
    """Such a slip reads as a name, so the parser may stop somewhere else on its line."""


def _cure(right: str) -> Text:
    return Text(f"Write: {right}", f"正しくは: {right}")


def _minus_cure(right: str) -> Text:
    cure = _cure(right)
    return Text(f"{_LONG_VOWEL} {cure}", _LONG_VOWEL.ja + cure.ja)


def _comparison_cure(word: str, limit: str | None, subject: str = "…") -> Text:
    right = f"{subject} {_SIGNS[word]} {limit or '…'}"
    return Text(
        f"Write '{word}' as a sign before the value: {right}",
        f"「{word}」は、値の前に記号で書きます: {right}",
    )


def _range_cure(found: re.Match[str]) -> Text:
    return _cure(f"{found[1]} <= … < {found[2]}")


_SLIPS = (
    _Slip(rf"(?<![ァ-ヶ]){_DASH}+ ?>|{_DASH}>(?= *\")", _ARROW, misleads_parser=True),
    _Slip(r"=>|⇒", _cure("-> / >=")),
    _Slip(r"ならば|なら|のとき|の場合|[⇨➡➔]", _cure("->")),
    _Slip(r"=<", _cure("<=")),
    _Slip(r"==", _cure("=")),
    _Slip(r"<>", _cure("!=")),
    _Slip(
        rf"(?<![\w.])({_NUMBER}) ?%? ?({_COMPARISON})",
        lambda found: _comparison_cure(found[2], found[1]),
        misleads_parser=True,
    ),
    _Slip(rf"({_NUMBER}) ?[~〜] ?({_NUMBER})", _range_cure),
    _Slip(rf"&&?|\bAND\b|{_AND}", _cure("and")),
    _Slip(rf"\|\||\bOR\b|{_OR}", _cure("or")),
    _Slip(_COMPARISON, lambda found: _comparison_cure(found[0], None)),
    _Slip(r"\b(else|otherwise|default|それ以外|その他)\b(?=\s*(->|→))", _NO_CATCH_ALL),
    _Slip(r"ではない|でない|以外", _cure("not … / … is not …")),
    _Slip(r"「.*?」|『.*?』|｢.*?｣|'.*?'|[‘’].*?’", _cure('"…"')),
    _Slip(r"(?<![ァ-ヶ])ー", _minus_cure("-")),
    _Slip(r"[―—─━]", _cure("-")),
    _Slip(r"(\d+)[。、](\d+)", lambda found: _cure(f"{found[1]}.{found[2]}")),
    _Slip(
        r"・", Text("Write * to multiply, or / to divide.", "掛け算は *、割り算は / と書きます。")
    ),
    _Slip(r"(?<=\d) ?\(", _cure("* (")),
)


def find_slip(at: Span) -> RuleFault | None:
    """Find the slip at which the parser stopped, or else one on that line which misled it."""
    typed = at.line_text
    line = _mask_texts(typed)
    first, last = at.column - 1, at.column - 1 + at.length
    nearby = [
        (slip, found)
        for slip in _SLIPS
        for found in re.compile(slip.pattern).finditer(line, max(0, first - _NEAR), last + _NEAR)
    ]
    here = [(slip, found) for slip, found in nearby if found.start() < last and first < found.end()]
    misleading = [(slip, found) for slip, found in nearby if slip.misleads_parser]
    if not (here or misleading):
        return None
    slip, found = (here or misleading)[0]
    return unexpected_text_error(
        at._replace(column=found.start() + 1, length=len(found[0])),
        typed[found.start() : found.end()].strip(),
        slip.cure if isinstance(slip.cure, Text) else slip.cure(found),
    )


def _mask_texts(line: str) -> str:
    """Make a line half-width and mask its texts and comments, keeping every column in place."""
    forms = ((each, unicodedata.normalize("NFKC", each)) for each in line)
    plain = "".join(normal if len(normal) == 1 else each for each, normal in forms)
    return _TEXT_OR_COMMENT.sub(lambda found: '"'.ljust(len(found[0]), '"'), plain)


def slip_in_name(name: str, known: Container[str]) -> Text:
    """Return the cure for a name that is really an expression, such as `wlー20`, or empty text."""
    if len(name) > _NEAR:
        return Text("")

    def is_value(word: str) -> bool:
        return word in known or bool(re.fullmatch(_NUMBER, word))

    def is_difference(words: str) -> bool:
        return all(map(is_value, filter(None, words.split("ー"))))

    for found in re.finditer("ー", name):
        left, right = name[: found.start()], name[found.end() :]
        if (not left or is_value(left)) and (is_value(right) or is_difference(right)):
            rest = right if is_value(right) else right.replace("ー", " - ")
            return _minus_cure(f"{left} - {rest}".strip() if left else f"-{rest}")
    if limit := re.fullmatch(rf"(.+?)[がは]?({_NUMBER})?({_COMPARISON})", name):
        if limit[2]:
            return _comparison_cure(limit[3], limit[2], limit[1] if limit[1] in known else "…")
        if limit[1] in known:
            return _comparison_cure(limit[3], limit[1])
    for words, right in ((_AND, "and"), (_OR, "or")):
        parts = re.split(words, name)
        if len(parts) > 1 and any(map(is_value, parts)):
            return _cure(f" {right} ".join(parts).strip())
    return Text("")
