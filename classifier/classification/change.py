"""Finds how one sample's class changes between two rule sets, and the rows at which they part."""

from collections.abc import Iterator, Mapping
from itertools import zip_longest
from typing import NamedTuple

from classifier.classification.result import Classification
from classifier.language import nodes as n


class Change(NamedTuple):
    old: Classification
    new: Classification
    old_row: n.Row | None
    new_row: n.Row | None

    @property
    def keeps_symbol(self) -> bool:
        is_valid = self.old.evaluation.is_valid and self.new.evaluation.is_valid
        return is_valid and self.old.symbol == self.new.symbol


def change(old: Classification, new: Classification) -> Change | None:
    is_same_class = _class(old) == _class(new)
    if is_same_class and not other_differences(old, new):
        return None
    if "invalid" in (old.status, new.status):
        return Change(old, new, None, None)
    before = {row.decision: row for row in old.evaluation.chosen_rows}
    for row in new.evaluation.chosen_rows:
        other = before.get(row.decision)
        if other and _symbol(other) != _symbol(row) and _is_comparable(old, new, row.decision):
            return Change(old, new, other, row)
    if is_same_class:
        return Change(old, new, None, None)
    # Different standards share no decisions: blame the row that writes the first difference.
    slot = 1 if old.symbol == new.symbol else 0
    authors = [list(_authors(each, slot)) for each in (old, new)]
    pairs = zip_longest(*authors, fillvalue=("", None))
    rows = next(([a[1], b[1]] for a, b in pairs if a[0] != b[0]), [])
    if not any(rows):
        rows = [next(iter(each.evaluation.chosen_rows[::-1]), None) for each in (old, new)]
    return Change(old, new, *rows)


def _class(result: Classification) -> object:
    return result.evaluation.is_valid, result.outcome and result.outcome[:2]


def other_differences(old: Classification, new: Classification) -> dict[str, tuple[str, str]]:
    """Compare the status, levels, English name and reported values, if both are of one standard."""
    old_standards = {header.name for header in old.rules.lineage}
    if not any(header.name in old_standards for header in new.rules.lineage):
        return {}
    before, after = (
        {"status": each.status, "name_en": each.outcome and each.outcome.name_en}
        | {name: level and " ".join(level[:2]) for name, level in each.levels().items()}
        | each.reported()
        for each in (old, new)
    )
    return {name: (_text(a), _text(b)) for name, (a, b) in differences(before, after).items()}


def differences(
    before: Mapping[str, object], after: Mapping[str, object]
) -> dict[str, tuple[object, object]]:
    pairs = {name: (before.get(name), after.get(name)) for name in {**before, **after}}
    return {name: (a, b) for name, (a, b) in pairs.items() if a != b}


def _text(value: object) -> str:
    return value if isinstance(value, str) else "—" if value is None else str(value)


def _symbol(row: n.Row) -> tuple[str, ...]:
    return (row.kind, row.outcome.symbol or row.outcome.name) if row.outcome else ()


def _is_comparable(old: Classification, new: Classification, name: str) -> bool:
    """Return True if two decisions of one name are versions of each other."""
    if old.rules.header.name == new.rules.header.name:
        return True
    a, b = ({_symbol(row) for row in each.rules.decisions[name].rows} for each in (old, new))
    return len(a & b) * 2 > len(a | b)


def _authors(result: Classification, slot: int) -> Iterator[tuple[str, n.Row]]:
    """Yield each letter of the symbol (slot 0) or the name (slot 1), with the row that writes it."""
    if not result.outcome:
        return
    rows = {row.decision: row for row in result.evaluation.path}

    def letters(row: n.Row) -> Iterator[tuple[str, n.Row]]:
        pieces = n.PLACEHOLDER.split(row.outcome[slot] if row.outcome else "")
        for index, piece in enumerate(pieces):
            yield from letters(rows[piece]) if index % 2 else ((each, row) for each in piece)

    yield from letters(result.evaluation.path[0])
