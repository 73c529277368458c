"""Lists every symbol and name that a rule set can write or accept, with the rows that lead to it."""

from collections.abc import Iterable, Iterator
from functools import cache
from itertools import islice
from typing import NamedTuple

from classifier.cells import plain
from classifier.engine.paths import Path, every_path, spell
from classifier.errors import InputError
from classifier.language.nodes import ClassLevel, DecisionView, Is, Junction, Outcome, Row
from classifier.language.ruleset import RuleSet, every_row
from classifier.text import Text, clip, did_you_mean

_MAX_PATHS = 50_000
BRACKETS = str.maketrans("〔〕【】〈〉《》", "[][]<><>")
_PAIRS = ("()", "[]", "{}", "<>", "「」")
_PUNCTUATION = str.maketrans("", "", ",-.、・")


class CatalogueEntry(NamedTuple):
    path: Path
    outcome: Outcome
    is_partial: bool
    """The rules write a partial class only when a test is missing."""


_Index = dict[str, list[CatalogueEntry]]


class Catalogue:
    def __init__(self, rules: RuleSet) -> None:
        self.rules = rules
        self._spellings = [
            (compact(variant), compact(spelling.usual))
            for spelling in rules.spellings
            for variant in spelling.variants
            if compact(variant)
        ]
        self._classes = (
            self._index(DecisionView(rules.result.decision, False)) if rules.result else {}
        )
        self._levels = [self._level(level) for level in rules.levels]
        self._name_keys = cache(self._keys_of_names)

    @property
    def symbols(self) -> list[str]:
        return list(self._classes)

    def normalise(self, text: str) -> str:
        text = compact(text)
        for variant, usual in self._spellings:
            text = text.replace(variant, usual)
        return text

    def fold_case(self, text: str) -> str:
        text = compact(text).casefold()
        for variant, usual in self._spellings:
            text = text.replace(variant.casefold(), usual.casefold())
        return text

    def by_symbol(self, written: str) -> list[CatalogueEntry]:
        """Look up a symbol. Brackets that mark a level add its classes; others mean nothing."""
        text, brackets = strip_brackets(compact(written))
        pairs = zip(self.rules.levels, self._levels, strict=True)
        marked = [self._classes, *(index for level, index in pairs if level.brackets in brackets)]
        # CS and Cs are different symbols, so case is put aside only as a last resort.
        for find in (self._exactly, self._in_any_case):
            if entries := _or_broader(find(marked, text), find(self._levels, text)):
                return entries
        return []

    def by_name(self, written: str) -> list[CatalogueEntry]:
        classes = self.filter_by_name(_entries([self._classes]), written)
        return _or_broader(classes, self.filter_by_name(_entries(self._levels), written))

    def filter_by_name(
        self, entries: Iterable[CatalogueEntry], written: str
    ) -> list[CatalogueEntry]:
        """Return the entries that a name fits. The name may leave out what ours has in brackets."""
        wanted = self._name_key(strip_brackets(compact(written))[0])
        return [entry for entry in entries if wanted in self._name_keys(entry.outcome)]

    def _name_key(self, name: str) -> str:
        return self.fold_case(name).translate(_PUNCTUATION)

    def _keys_of_names(self, outcome: Outcome) -> set[str]:
        keys = {self._name_key(name) for name in (outcome.name, outcome.name_en)}
        return (keys | {key.partition("(")[0] for key in keys}) - {""}

    def _exactly(self, indexes: list[_Index], text: str) -> list[CatalogueEntry]:
        symbol = self.normalise(text)
        return [entry for index in indexes for entry in index.get(symbol, ())]

    def _in_any_case(self, indexes: list[_Index], text: str) -> list[CatalogueEntry]:
        wanted = self.fold_case(text)
        return [
            entry
            for index in indexes
            for symbol, entries in index.items()
            if symbol.casefold() == wanted
            for entry in entries
        ]

    def _level(self, level: ClassLevel) -> _Index:
        """Index a level's classes, each with one more row which says that the level applies."""
        applies = Row(level.at, "also", level.guard, None, decision=level.view.decision.name)
        return {
            symbol: [entry._replace(path=(*entry.path, applies)) for entry in entries]
            for symbol, entries in self._index(level.view).items()
        }

    def _index(self, view: DecisionView) -> _Index:
        paths = every_path(
            self.rules,
            view.decision.name,
            lambda d: [d.unknown] if view.unrefined and d.is_refinement else every_row(d),
        )
        index: _Index = {}
        for path in islice(paths, _MAX_PATHS):
            outcome, is_partial = spell(self.rules, path)
            if outcome and not _contradicts_itself(path):
                index.setdefault(self.normalise(outcome.symbol), []).append(
                    CatalogueEntry(path, outcome, is_partial)
                )
        return index


def compact(text: str) -> str:
    """Return text in half-width, with ordinary brackets and no spaces."""
    return "".join(plain(text).split()).translate(BRACKETS)


def strip_brackets(text: str) -> tuple[str, list[str]]:
    """Return the text inside the brackets that enclose it, and those pairs of brackets."""
    pairs = []
    while len(text) > 2 and text[0] + text[-1] in _PAIRS:
        if text.find(text[-1]) < text.find(text[0], 1):
            break  # two pairs side by side, as in (A)/(B)
        pairs.append(text[0] + text[-1])
        text = text[1:-1]
    return text, pairs


def _entries(indexes: Iterable[_Index]) -> Iterator[CatalogueEntry]:
    return (entry for index in indexes for entries in index.values() for entry in entries)


def _or_broader(
    classes: list[CatalogueEntry], of_levels: list[CatalogueEntry]
) -> list[CatalogueEntry]:
    """Add the levels' classes if no fully tested sample has this name, since it may be broad."""
    if all(entry.is_partial for entry in classes):
        return classes + of_levels
    return classes


def _contradicts_itself(path: Path) -> bool:
    """Return True if a row needs one symbol of a decision, and the path gives it another."""
    symbols = {
        row.decision: row.outcome.symbol for row in path if row.kind == "when" and row.outcome
    }
    return any(
        symbols.get(test.subject.name, test.states[0]) not in test.states
        for condition in (row.condition for row in path)
        for test in (
            condition.operands
            if isinstance(condition, Junction) and condition.operator == "and"
            else [condition]
        )
        if isinstance(test, Is)
    )


def paths_to(catalogue: Catalogue, symbol: str) -> list[Path]:
    """Return the paths that `--why-not` compares a sample with."""
    entries = catalogue.by_symbol(symbol)
    if not entries:
        standard, hint = catalogue.rules.header.name, did_you_mean(symbol, catalogue.symbols)
        raise InputError(
            Text(
                f"'{clip(symbol)}' is not a symbol of {standard}. {hint}".strip(),
                f"「{clip(symbol)}」は {standard} の分類記号ではありません。{hint.ja}",
            )
        )
    paths = [entry.path for entry in entries]
    return [path for path in paths if all(row.kind != "also" for row in path)] or paths
