"""Formats every fault in a rule file alike: its place, the line with carets, and the cure."""

from classifier.errors import RuleError
from classifier.language.nodes import Span
from classifier.text import Lang, Text, both, clip, printable, say, width

_CONTEXT = 70


class RuleFault(RuleError):
    """A RuleFault is a RuleError that knows its place in a rule file."""

    def __init__(self, at: Span, problem: str, cure: str) -> None:
        super().__init__(both(lambda lang: _render(at, problem, cure, lang)))
        self.at = at

    def __reduce__(self) -> tuple[type[RuleError], tuple[object, ...]]:
        return RuleError, self.args


def unexpected_text_error(at: Span, typed: str, cure: str) -> RuleFault:
    shown = clip(typed)
    return RuleFault(at, Text(f"unexpected '{shown}'", f"ここに「{shown}」は書けません"), cure)


def _render(at: Span, problem: str, cure: str, lang: Lang) -> str:
    line = at.line_text
    start = at.column - 1
    left = max(0, start - _CONTEXT)
    before = ("…" if left else "") + printable(line[left:start])
    rest = printable(line[start : start + _CONTEXT])
    gutter = f"   {at.line} "
    carets = "^" * max(1, width(rest[: at.length]))
    return "\n".join(
        [
            f"{printable(at.file.name)}:{at.line}:{at.column}: {say(problem, lang)}",
            f"{gutter}| {before}{rest}",
            f"{' ' * len(gutter)}| {' ' * width(before)}{carets}",
            f"   {say(cure, lang)}",
        ]
    )
