"""Explains Lark's syntax errors to people who are not programmers."""

import re

from lark import Lark, UnexpectedToken

from classifier.language.diagnostics import RuleFault, unexpected_text_error
from classifier.language.nodes import RuleFile, Span
from classifier.language.slips import find_slip
from classifier.text import Text, did_you_mean, join_list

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


def span_at(file: RuleFile, offset: int) -> Span:
    line = file.text.count("\n", 0, offset) + 1
    return Span(file, line, offset - file.text.rfind("\n", 0, offset), 1)


def explain_character(at: Span, character: str) -> RuleFault:
    if character == '"':
        return RuleFault(
            at,
            Text("this text is never closed", "文字列が閉じられていません"),
            Text('End it with " on the same line.', '同じ行のうちに " で閉じてください。'),
        )
    if slip := _find_slip_or_open_quote(at):
        return slip
    cure = Text(
        "Remove it, or put it in quotes if it is text. Write numbers like 0.5, without a unit.",
        '削除するか、文字列なら "…" で囲んでください。数値は 0.5 のように単位なしで書きます。',
    )
    return unexpected_text_error(at, at.line_text[at.column - 1], cure)


def explain_token(parser: Lark, file: RuleFile, text: str, problem: UnexpectedToken) -> RuleFault:
    token = problem.token
    accepted = set(problem.accepts or problem.expected)
    spelled = {
        terminal.name: terminal.pattern.value
        for terminal in parser.terminals
        if terminal.name in accepted and terminal.name not in _TERMINALS
    }
    wanted = [_TERMINALS[name] for name in sorted(accepted & _TERMINALS.keys())]
    if "DECIDE" in accepted:
        if "WHEN" in accepted:
            wanted.append(Text("a row that starts with 'when'", "when で始まる行"))
        wanted.append(_NEW_STATEMENT)
    else:
        wanted += [Text(f"'{word}'", f"「{word}」") for word in sorted(spelled.values())]
    options = join_list(wanted)
    cure = did_you_mean(token.value, filter(str.isalpha, spelled.values())) or Text(
        f"Expected here: {options}.", f"ここに書けるもの: {options.ja}"
    )
    start = token.start_pos or 0
    if token.type == "$END":
        if slip := find_slip(span_at(file, max(0, (token.end_pos or 0) - 1))):
            return slip
        ends = Text(
            "the file ends in the middle of a statement", "文の途中でファイルが終わっています"
        )
        return RuleFault(span_at(file, token.end_pos or 0), ends, cure)
    at = span_at(file, start)._replace(length=len(token))
    if slip := _find_slip_or_open_quote(at):
        return slip
    line_start = text.rfind("\n", 0, start) + 1
    lead = text[line_start:start].strip()
    is_taken_for_a_name = lead in _OPENERS and token.type != "STRING" and "NAME" not in accepted
    if is_taken_for_a_name:
        start, cure = line_start, Text("Complete it.", "続きを書いてください。")
    if is_taken_for_a_name or (not lead and accepted.isdisjoint(["DECIDE", "WHEN"])):
        # The parser stopped here only because the line before is incomplete.
        before = re.sub(r'("[^"\n]*")|#.*', lambda m: m[1] or " " * len(m[0]), text[:start])
        unfinished = Text("this line is unfinished", "この行は途中で終わっています")
        return RuleFault(span_at(file, len(before.rstrip())), unfinished, cure)
    return unexpected_text_error(at, token.value, cure)


def _find_slip_or_open_quote(at: Span) -> RuleFault | None:
    if slip := find_slip(at):
        return slip
    line = at.line_text
    if line.count('"') % 2 and "#" not in line:
        return explain_character(at._replace(column=line.rindex('"') + 1), '"')
    return None
