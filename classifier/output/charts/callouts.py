"""Labels the marks at a depth: wraps the text to a column, and moves it clear of its neighbours.

The marks never move. A leader runs from each mark to wherever its label went.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple
from unicodedata import east_asian_width

from classifier.output.charts.axes import Scale
from classifier.output.charts.shapes import GREY, Label, Stroke
from classifier.text import printable

SIZE, LINE = 2.1, 2.5
LEADER = 4.5
"""A leader takes this much of a column's width."""
_GAP = 0.7
_LONGEST = 400
# No line breaks inside a word or a short bracket, or before closing punctuation.
_UNBROKEN = re.compile(r"([!-~\xa0]+|（[^（）]{1,6}）|.)[、。）]? *")


@dataclass(frozen=True)
class Callout:
    depth: float
    lines: Sequence[str]

    @property
    def height(self) -> float:
        return len(self.lines) * LINE + _GAP


def text_width(text: str, size: float = SIZE) -> float:
    """Estimate the width of text generously, since the reader's font is not known."""
    return size * sum(map(_ems, text))


def _ems(character: str) -> float:
    if east_asian_width(character) in "WFA" or character in "MWmw%@":
        return 1
    if character in " \xa0.,:;()/il":
        return 0.38
    return 0.6 if character.islower() else 0.72


def wrap(text: str, room: float, most: int) -> list[str]:
    """Wrap text to at most `most` lines. Any cut is in the middle, as the ends tell names apart."""
    text = printable(text if len(text) <= _LONGEST else text[:200] + text[-200:]).strip()
    lines = _break_lines(text, room)
    if len(lines) <= most:
        return lines
    ending = text
    while text_width("…" + ending) > room:
        ending = ending[1:]
    return [*lines[: most - 1], "…" + ending]


def _break_lines(text: str, room: float) -> list[str]:
    lines = [""]
    for found in _UNBROKEN.finditer(text):
        word = found[0]
        for piece in [word] if text_width(word.rstrip()) <= room else word:
            if text_width((lines[-1] + piece).rstrip()) > room:
                lines.append("")
            lines[-1] += piece
    return [line.strip() for line in lines if line.strip()]


def spread(callouts: Sequence[Callout], depths: Scale) -> list[float]:
    """Return the middle of each label. Labels that would touch are stacked around their marks."""
    top, bottom = depths.start, depths.end
    stacks: list[_Stack] = []
    for each in callouts:
        stack = _Stack(1, each.height, depths.at(each.depth) - each.height / 2)
        while stacks and stacks[-1].top(top, bottom) + stacks[-1].height > stack.top(top, bottom):
            stack = stacks.pop().join(stack)
        stacks.append(stack)
    middles: list[float] = []
    for stack in stacks:
        y = stack.top(top, bottom)
        for each in callouts[len(middles) : len(middles) + stack.labels]:
            middles.append(y + each.height / 2)
            y += each.height
    return middles


class _Stack(NamedTuple):
    labels: int
    height: float
    wanted_top: float

    def top(self, highest: float, lowest: float) -> float:
        return max(highest, min(self.wanted_top, lowest - self.height))

    def join(self, other: "_Stack") -> "_Stack":
        labels = self.labels + other.labels
        total = self.wanted_top * self.labels + (other.wanted_top - self.height) * other.labels
        return _Stack(labels, self.height + other.height, total / labels)


def draw_callout(
    callout: Callout, x: float, mark: float, middle: float
) -> Iterator[Stroke | Label]:
    """Draw a label around the height `middle`, with a leader to it from (x, mark)."""
    end, reach = x + LEADER - 0.6, len(callout.lines) * LINE / 2 - 0.2
    yield Stroke([(x, mark), (x + 0.6, mark), (end - 0.7, middle), (end, middle)], 0.15, GREY)
    if len(callout.lines) > 1:
        yield Stroke([(end, middle - reach), (end, middle + reach)], 0.15, GREY)
    for index, line in enumerate(callout.lines):
        y = middle + (index - (len(callout.lines) - 1) / 2) * LINE
        yield Label(x + LEADER, y, line, SIZE, "start")
