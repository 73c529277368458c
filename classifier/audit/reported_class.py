"""Reads what a laboratory wrote for a class, and finds the catalogue's entries that it may mean.

A cell holds a symbol, a name, both (`CL (Lean Clay)`), or a borderline pair (`CL/CH`). A symbol may
carry the numbers that the rules `show` beside it, as in `A-6(10)`. Which symbols and names exist is
the rule file's business; only the punctuation between them is known here.
"""

import re
from collections.abc import Iterator
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from classifier.audit.catalogue import BRACKETS, Catalogue, CatalogueEntry, compact, strip_brackets
from classifier.cells import plain
from classifier.language import nodes as n
from classifier.language.ruleset import RuleSet
from classifier.numbers import last_place, own_context

_MAX_LENGTH = 200
_MAX_REMEMBERED = 2000
_EITHER = re.compile(r"[/~〜,、・]|\bor\b|\bto\b|または|又は")
_SEPARATORS = " ,、・:;=/-"
_WORD_EDGE = re.compile(r"(?<![A-Za-z0-9])|(?![A-Za-z0-9])")
_HYPHENATED = re.compile(r"[A-Za-z0-9][-/][A-Za-z0-9]")
_WORD_OF_A_NAME = re.compile(r"[A-Za-z]{4}|[^\W\x00-\x7f]")
# Possessive, so that no `show` template can make the match slow.
_SHOWN_NUMBER = r"([0-9]{1,9}+(?:\.[0-9]{1,9}+)?+)"


class ReportedClass(NamedTuple):
    entries: list[CatalogueEntry]
    """The report is right if any entry is. There are none if the standard has no such class."""
    symbol: str = ""
    """The symbol is empty if no part of the cell is one."""
    names: tuple[str, ...] = ()
    """The names are what is written beside the symbol."""


class ReportedClassReader:
    def __init__(self, catalogue: Catalogue) -> None:
        self.catalogue = catalogue
        self._shown = _shown_form(catalogue.rules)
        self.read = lru_cache(_MAX_REMEMBERED)(self._read)

    def fits(self, name: str, entries: list[CatalogueEntry]) -> bool:
        """Return True if a name fits one of the classes. It may repeat the symbol, or be a pair."""
        filter_by_name = self.catalogue.filter_by_name
        if filter_by_name(entries, name):
            return True
        written = self.read(name)
        if not written.symbol:
            return all(filter_by_name(entries, each) for each in _EITHER.split(plain(name)))
        symbols = {entry.outcome.symbol for entry in entries}
        is_same_symbol = any(entry.outcome.symbol in symbols for entry in written.entries)
        return is_same_symbol and all(filter_by_name(entries, each) for each in written.names)

    def _read(self, cell: str) -> ReportedClass:
        text = plain(cell).translate(BRACKETS)
        if len(text) > _MAX_LENGTH:
            return ReportedClass([])
        return (
            self._symbols(text)
            or self._name_alone(text)
            or self._pair_with_names(text)
            or self._symbol_with_name(text)
            or ReportedClass([])
        )

    def _symbols(self, text: str) -> ReportedClass | None:
        """Read `CL` or `CL/CH`. Brackets around a pair hold for both symbols."""
        if entries := self._one_symbol(text):
            return ReportedClass(entries, text)
        inner, brackets = strip_brackets(text)
        pair = brackets[0] if brackets else "()"
        # The rule file may have spellings for a pair, and those may be in another case.
        for spelt in (inner, self.catalogue.normalise(inner), self.catalogue.fold_case(inner)):
            members = [self._one_symbol(pair[0] + each + pair[1]) for each in _EITHER.split(spelt)]
            if all(members):
                return ReportedClass([entry for each in members for entry in each], text)
        return None

    def _one_symbol(self, text: str) -> list[CatalogueEntry]:
        return self.catalogue.by_symbol(text) or self._symbol_with_numbers(text)

    def _symbol_with_numbers(self, text: str) -> list[CatalogueEntry]:
        """Read `A-6(10)`. Each number becomes one more row that the sample must meet."""
        if self._shown is None:
            return []
        found = self._shown.pattern.fullmatch(strip_brackets(compact(text))[0])
        if not found:
            return []
        written = dict(zip(self._shown.names, found.groups(), strict=True))
        result = self._shown.result
        entries = self.catalogue.by_symbol(written.pop(result.decision.name))
        rules = self.catalogue.rules
        rows = [_row_for_number(rules, result, k, Decimal(v)) for k, v in written.items()]
        return [entry._replace(path=(*entry.path, *rows)) for entry in entries]

    def _name_alone(self, text: str) -> ReportedClass | None:
        entries = self.catalogue.by_name(text)
        return ReportedClass(entries) if entries else None

    def _pair_with_names(self, text: str) -> ReportedClass | None:
        """Read `Lean clay (CL) / Fat clay (CH)`, or the two names alone."""
        parts = [each.strip() for each in _EITHER.split(text)]
        if len(parts) != 2 or "," in text or "、" in text:
            return None  # a comma more often parts a symbol from its name
        first, second = (self._name_alone(each) or self._symbol_with_name(each) for each in parts)
        if not (first and second):
            return None
        symbol = "/".join(filter(None, [first.symbol, second.symbol]))
        return ReportedClass(first.entries + second.entries, symbol, first.names + second.names)

    def _symbol_with_name(self, text: str) -> ReportedClass | None:
        """Read `CL (Lean Clay)` or `粘土 CL`. The longest symbol wins, so `SC-SM` is not `SC`."""
        cuts = sorted(_cuts(text), key=lambda cut: len(cut.symbol), reverse=True)
        for symbol, name, is_in_a_hyphenated_word in cuts:
            found = self._symbols(symbol) if _WORD_OF_A_NAME.search(name) else None
            if found and (not is_in_a_hyphenated_word or self.catalogue.by_name(name)):
                return found._replace(names=(strip_brackets(name)[0],))
        return None


class _Cut(NamedTuple):
    symbol: str
    name: str
    is_in_a_hyphenated_word: bool


def _cuts(text: str) -> Iterator[_Cut]:
    """Yield every way to cut the text between two words, with the symbol first or last."""
    text = strip_brackets(text)[0]
    for edge in _WORD_EDGE.finditer(text):
        at = edge.start()
        head, tail = text[:at].strip(_SEPARATORS), text[at:].strip(_SEPARATORS)
        if head and tail:
            is_hyphenated = bool(_HYPHENATED.search(text[max(at - 2, 0) : at + 2]))
            yield _Cut(head, tail, is_hyphenated)
            yield _Cut(tail, head, is_hyphenated)


class _ShownForm(NamedTuple):
    result: n.ResultOf
    pattern: re.Pattern[str]
    names: list[str]
    """The names say what each group of the pattern holds."""


def _shown_form(rules: RuleSet) -> _ShownForm | None:
    """Turn the `show` template into a pattern, if it holds only the symbol and numbers."""
    result = rules.result
    if not (result and result.show):
        return None
    pieces = n.PLACEHOLDER.split(result.show)
    names = [n.placeholder_name(result.at, each).name for each in pieces[1::2]]
    words = [k for k in names if isinstance(rules.definitions[k], n.Decision | n.Choice)]
    if words != [result.decision.name]:
        return None
    pattern = re.escape(compact(pieces[0]))
    for name, after in zip(names, pieces[2::2], strict=True):
        pattern += "(.+?)" if name == result.decision.name else _SHOWN_NUMBER
        pattern += re.escape(compact(after))
    return _ShownForm(result, re.compile(pattern), names)


@own_context
def _row_for_number(rules: RuleSet, result: n.ResultOf, name: str, written: Decimal) -> n.Row:
    at, details = rules.definitions[name].at, rules.details(name)

    def compare(operator: str, number: Decimal) -> n.Compare:
        return n.Compare(at, operator, n.Name(at, name), n.Number(at, number))

    condition: n.Expression = compare("=", written)
    is_rounded_for_show = details.decimals is not None or details.figures is not None
    if is_rounded_for_show or last_place(written) < 1:
        half = last_place(written) / 2
        ends = compare(">=", written - half), compare("<", written + half)
        condition = n.Junction(at, "and", ends)
    return n.Row(at, "also", condition, None, decision=result.decision.name)
