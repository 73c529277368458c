"""Parses one rule file into its statements."""

import os
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from lark import Lark, Token, UnexpectedCharacters, UnexpectedToken
from lark.lark import PostLex

from classifier.language import builder, shipped
from classifier.language.nodes import Node, RuleFile, Span, Use
from classifier.language.syntax_errors import explain_character, explain_token, span_at

_LOOKALIKES = dict(zip("≧≦×÷−–‐、", "≥≤*/---,", strict=True))
_QUOTES = '"“”＂'
_TYPED = re.compile(rf'"[^"\n]*"|[{_QUOTES}][^{_QUOTES}\n]*[{_QUOTES}]|[#＃].*|[^\x00-\x7f]')
_BRACKETS = re.compile(r'"[^"\n]*"|#.*|[()]')


@dataclass(eq=False)
class ParsedFile:
    file: RuleFile
    is_shipped: bool
    statements: list[Node]
    targets: dict[Node, "ParsedFile"] = field(default_factory=dict)
    """The targets are the files that the `use` and `extends` statements name."""

    def included_files(self) -> list["ParsedFile"]:
        """Return this file and all that it takes in by a plain `use`."""
        return list(dict.fromkeys([self, *(file for file, _ in self.walk_statements())]))

    def walk_statements(self) -> Iterator[tuple["ParsedFile", Node]]:
        """Yield every statement with its file. A used file's come where it is first used."""
        seen = {self}

        def visit(parsed: ParsedFile) -> Iterator[tuple[ParsedFile, Node]]:
            for statement in parsed.statements:
                if not isinstance(statement, Use) or statement.alias:
                    yield parsed, statement
                elif (used := parsed.targets[statement]) not in seen:
                    seen.add(used)
                    yield from visit(used)

        return visit(self)


class _WholeWords(PostLex):
    """This hook has names lexed in every state, so that `andb` is not read as `and b`."""

    always_accept = ("NAME",)

    def process(self, stream: Iterator[Token]) -> Iterator[Token]:
        return stream


def parse(file: RuleFile) -> list[Node]:
    text = _TYPED.sub(_normalise_typing, file.text)
    _check_brackets(file, text)
    reading = builder.current_file.set(file)
    try:
        statements: list[Node] = _parser().parse(text)  # type: ignore[assignment]
    except UnexpectedCharacters as problem:
        raise explain_character(Span(file, problem.line, problem.column, 1), problem.char) from None
    except UnexpectedToken as problem:
        raise explain_token(_parser(), file, text, problem) from None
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
    """Keep Lark's tables in the user's own folder, since a pickle is unsafe in a shared one."""
    base = os.environ.get("LOCALAPPDATA") or os.environ.get("XDG_CACHE_HOME")
    folder = (Path(base) if base else Path.home() / ".cache") / "soilclass"
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    return folder / "grammar.cache"


def _normalise_typing(found: re.Match[str]) -> str:
    """Replace what a Japanese keyboard typed, one character for one so that columns hold."""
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


def _check_brackets(file: RuleFile, text: str) -> None:
    depth = 0
    for found in _BRACKETS.finditer(text):
        if found[0] in "()":
            depth += 1 if found[0] == "(" else -1
        if depth > builder.MAX_NESTING:
            raise builder.nesting_error(span_at(file, found.start()))
