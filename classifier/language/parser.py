"""Parses one rule file, and words its syntax errors."""

import os
import re
import unicodedata
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from lark import Lark, Token, UnexpectedCharacters, UnexpectedToken
from lark.lark import PostLex

from classifier.language import builder, shipped
from classifier.language.diagnostics import RuleFault
from classifier.language.nodes import Node, RuleFile, Span
from classifier.text import Text, clip, did_you_mean, listed

_LOOKALIKES = dict(zip("≧≦×÷−–‐、", "≥≤*/---,", strict=True))
_QUOTES = '"“”＂'
_TYPED = re.compile(rf'"[^"\n]*"|[{_QUOTES}][^{_QUOTES}\n]*[{_QUOTES}]|[#＃].*|[^\x00-\x7f]')
_BRACKETS = re.compile(r'"[^"\n]*"|#.*|[()]')
_TERMINALS = {
    "NAME": Text("a name", "名前"),
    "SLUG": Text("a name", "名前"),
    "NUMBER": Text("a number", "数値"),
    "STRING": Text('text in "quotes"', '"…" で囲んだ文字列'),
    "COMPARE": Text("a comparison such as < or >=", "< や >= などの比較"),
    "_ARROW": Text("'->'", "「->」"),
}
_OPENERS = ("when", "unknown", "also", "decide", "refine", "let", "threshold", "measure", "example")
_NEW_STATEMENT = Text(
    "a new statement such as 'measure', 'let' or 'decide'", "新しい文（measure、let、decide など）"
)


class _WholeWords(PostLex):
    """Lexing a name in every state keeps `andb` from being read as `and b`."""

    always_accept = ("NAME",)

    def process(self, stream: Iterator[Token]) -> Iterator[Token]:
        return stream


def parse(file: RuleFile) -> list[Node]:
    text = _TYPED.sub(_plain, file.text)
    _check_brackets(file, text)
    reading = builder.current_file.set(file)
    try:
        statements: list[Node] = _parser().parse(text)  # type: ignore[assignment]
    except UnexpectedCharacters as problem:
        raise _stray_character(Span(file, problem.line, problem.column, 1), problem.char) from None
    except UnexpectedToken as problem:
        raise _unexpected(file, text, problem) from None
    finally:
        builder.current_file.reset(reading)
    return statements


@cache
def _parser() -> Lark:
    grammar = (shipped.folder("grammar") / "rules.lark").read_text(encoding="utf-8")
    options = {"parser": "lalr", "postlex": _WholeWords(), "transformer": builder.Builder()}
    try:
        return Lark(grammar, cache=str(_cache_file()), **options)
    except (OSError, RuntimeError):
        return Lark(grammar, **options)


def _cache_file() -> Path:
    """Lark's tables are a pickle, so they stay out of the shared temporary folder."""
    base = os.environ.get("LOCALAPPDATA") or os.environ.get("XDG_CACHE_HOME")
    folder = (Path(base) if base else Path.home() / ".cache") / "soilclass"
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    return folder / "grammar.cache"


def _plain(found: re.Match[str]) -> str:
    """What a Japanese keyboard typed, one character for one so that columns hold."""
    typed = found[0]
    if typed[0] in "#＃":
        return "#" + typed[1:]
    if len(typed) > 1:
        return f'"{typed[1:-1]}"'
    if typed in _QUOTES:
        return '"'
    if unicodedata.category(typed) == "No":
        return "?"  # NFKC would turn the power in x² into the name x2
    normal = _LOOKALIKES.get(typed) or unicodedata.normalize("NFKC", typed)
    return normal if len(normal) == 1 else typed


def _span_at(file: RuleFile, offset: int) -> Span:
    line = file.text.count("\n", 0, offset) + 1
    return Span(file, line, offset - file.text.rfind("\n", 0, offset), 1)


def _check_brackets(file: RuleFile, text: str) -> None:
    depth = 0
    for found in _BRACKETS.finditer(text):
        depth += (found[0] == "(") - (found[0] == ")")
        if depth > builder.MAX_NESTING:
            raise builder.too_deep(_span_at(file, found.start()))


def _stray_character(at: Span, character: str) -> RuleFault:
    if character == '"':
        return RuleFault(
            at,
            Text("this text is never closed", "文字列が閉じられていません"),
            Text('End it with " on the same line.', '同じ行のうちに " で閉じてください。'),
        )
    typed = clip(at.file.text.split("\n")[at.line - 1][at.column - 1])
    return RuleFault(
        at,
        Text(f"unexpected '{typed}'", f"ここに「{typed}」は書けません"),
        Text(
            "Remove it, or put it in quotes if it is text. Write numbers like 0.5, without a unit.",
            '削除するか、文字列なら "…" で囲んでください。数値は 0.5 のように単位なしで書きます。',
        ),
    )


def _unexpected(file: RuleFile, text: str, problem: UnexpectedToken) -> RuleFault:
    token = problem.token
    accepted = set(problem.accepts or problem.expected)
    spelled = {
        terminal.name: terminal.pattern.value
        for terminal in _parser().terminals
        if terminal.name in accepted and terminal.name not in _TERMINALS
    }
    wanted = [_TERMINALS[name] for name in sorted(accepted & _TERMINALS.keys())]
    if "DECIDE" in accepted:
        rows = [Text("a row that starts with 'when'", "when で始まる行")] * ("WHEN" in accepted)
        wanted = [*wanted, *rows, _NEW_STATEMENT]
    else:
        wanted += [Text(f"'{word}'", f"「{word}」") for word in sorted(spelled.values())]
    options = listed(wanted)
    cure = did_you_mean(token.value, filter(str.isalpha, spelled.values())) or Text(
        f"Expected here: {options}.", f"ここに書けるもの: {options.ja}"
    )
    start = token.start_pos or 0
    if token.type == "$END":
        ends = Text(
            "the file ends in the middle of a statement", "文の途中でファイルが終わっています"
        )
        return RuleFault(_span_at(file, token.end_pos or 0), ends, cure)
    line_start = text.rfind("\n", 0, start) + 1
    lead = text[line_start:start].strip()
    is_taken_for_a_name = lead in _OPENERS and token.type != "STRING" and "NAME" not in accepted
    if is_taken_for_a_name:
        start, cure = line_start, Text("Complete it.", "続きを書いてください。")
    if is_taken_for_a_name or (not lead and accepted.isdisjoint(["DECIDE", "WHEN"])):
        # The fault is what the line before left out.
        before = re.sub(r'("[^"\n]*")|#.*', lambda m: m[1] or " " * len(m[0]), text[:start])
        unfinished = Text("this line is unfinished", "この行は途中で終わっています")
        return RuleFault(_span_at(file, len(before.rstrip())), unfinished, cure)
    found = clip(token.value)
    return RuleFault(
        _span_at(file, start)._replace(length=len(token)),
        Text(f"unexpected '{found}'", f"ここに「{found}」は書けません"),
        cure,
    )
