"""Words the reasons for a branch of the tree once, with blanks for each sample's numbers.

"fines 75.7 ≥ 50" becomes "fines __ ≥ 50", so a later sample has only its numbers to write out.
"""

import re
from collections.abc import Callable, Iterable
from decimal import Decimal
from operator import itemgetter
from typing import NamedTuple

from classifier.engine.grounds import Fact, is_about_undecided
from classifier.engine.values import Closure, Values
from classifier.explanation.wording import Wording, format_computed, format_let
from classifier.language import nodes as n
from classifier.numbers import EXACT, SHOWN_FIGURES, show
from classifier.text import Lang

# Blanks are marked by halves of surrogate pairs, which no decoded text can hold.
_OPEN, _CLOSE = "\ud800", "\ud801"
_BLANK = re.compile(f"{_OPEN}([0-9]+){_CLOSE}")
_SHOWN = EXACT.copy()
_SHOWN.prec = SHOWN_FIGURES
_Writer = Callable[[Decimal], str]


class Blanked(NamedTuple):
    pieces: list[str]
    """The pieces are words and blanks by turns."""
    blanks: list[int]
    """Each blank takes the number at this index."""

    def fill(self, numbers: list[str]) -> str:
        pieces = self.pieces.copy()
        pieces[1::2] = [numbers[blank] for blank in self.blanks]
        return "".join(pieces)


def split_at_blanks(marked: str) -> Blanked:
    pieces = _BLANK.split(marked)
    return Blanked(pieces, [int(number) for number in pieces[1::2]])


class TraceTemplate(NamedTuple):
    because: list[list[str] | None]
    """Each row has its reasons with the blanks marked, or None if they cannot be shared."""
    blanks: list[tuple[Closure, _Writer]]
    compared: list[tuple[Closure, Closure]]

    def numbers(self, values: Values) -> list[str] | None:
        """Return what goes in the blanks, or None if this sample needs other words."""
        as_shown = _SHOWN.plus
        for left, right in self.compared:
            a, b = left(values), right(values)
            if as_shown(a) == as_shown(b) and a != b:
                return None  # it takes more figures to tell them apart
        texts = [write(compute(values)) for compute, write in self.blanks]
        # A negative number may need brackets.
        return None if "-" in "".join(texts) else texts


def make_template(values: Values, rows: Iterable[n.Row], lang: Lang) -> TraceTemplate:
    marker = _BlankMarker(values, lang)
    because = [_shared_reasons(marker, row) for row in rows]
    return TraceTemplate(because, list(marker.blanks.values()), list(marker.compared.values()))


def _shared_reasons(marker: Wording, row: n.Row) -> list[str] | None:
    """Return a row's reasons, or None if more than their numbers can differ along a branch."""
    found = marker.row_facts(row)
    # What a sample lacks can differ between samples that answer every comparison alike.
    if not all(_has_its_values(marker.values, fact) for fact in found):
        return None
    texts = marker.because(found)
    # Two reasons that differ only in their blanks are said once if the numbers happen to agree.
    return texts if len({_BLANK.sub("", text) for text in texts}) == len(texts) else None


def _has_its_values(values: Values, fact: Fact) -> bool:
    if is_about_undecided(values, fact):
        return False
    if isinstance(fact, n.Is):
        if values.of(fact.subject) is None:
            # Left out, a derived field is worded by what it comes to, which the path need not settle.
            return values.of(fact) is not None and fact.subject.name not in values.rules.derives
        subject = values.of(fact.subject)
        return not (isinstance(subject, n.Row) and subject.parts)  # nor need it settle the parts
    return all(isinstance(values.of(side), Decimal) for side in (fact.left, fact.right))


class _BlankMarker(Wording):
    """This wording leaves a blank for each number that comes from the sample."""

    def __init__(self, values: Values, lang: Lang) -> None:
        super().__init__(values, lang)
        self.blanks: dict[object, tuple[Closure, _Writer]] = {}
        self.compared: dict[object, tuple[Closure, Closure]] = {}

    def value(self, one: n.Name, figures: int = SHOWN_FIGURES) -> str:
        is_fixed = self.is_constant(one) or self._is_assumed_number(one)
        if is_fixed or not isinstance(self.values.of(one), Decimal):
            return super().value(one, figures)
        is_let = isinstance(self.rules.definitions[one.name], n.Let)
        return self._blank(one, format_let if is_let else show)

    def _computed_number(self, node: n.Expression, figures: int) -> str:
        return self._blank(node, format_computed)

    def _figures(self, left: n.Expression, right: n.Expression) -> int:
        self.compared[_identity(left), _identity(right)] = self._closure(left), self._closure(right)
        return SHOWN_FIGURES

    def _blank(self, node: n.Expression, write: _Writer) -> str:
        key = _identity(node)
        self.blanks.setdefault(key, (self._closure(node), write))
        return f"{_OPEN}{list(self.blanks).index(key)}{_CLOSE}"

    def _closure(self, node: n.Expression) -> Closure:
        is_plain_name = isinstance(node, n.Name) and not node.given
        return itemgetter(_identity(node)) if is_plain_name else self.values.closures[node]


def _identity(node: n.Expression) -> object:
    """Return a key that is the same wherever a name is mentioned."""
    return node.name if isinstance(node, n.Name) and not node.given else node
