"""Merges what a used standard and its host treat alike, and makes each remaining view read its cell.

borrowing.py keeps a used standard wholly apart. Usually nothing differs, and then every view, lent
`let` and second check goes, so that the sample is derived and checked once.
"""

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import replace

from classifier.language import nodes as n
from classifier.language.borrowing import LENT, Field, fields_behind
from classifier.language.formulas import in_order, lets_beneath, lets_under_data
from classifier.language.linker import curve_points
from classifier.language.printer import print_meaning
from classifier.language.rewriting import rename, rewrite
from classifier.language.views import connect_views

LINKED_LENT = ".lent"
"""This ends the name of a lent `let` that stays apart from its original."""


def share(statements: list[n.Node], host: str) -> list[n.Node]:
    """Return the statements as the linker takes them. `host` is the name of the whole standard."""
    fields = fields_behind(statements)
    lent = [s.name for s in statements if isinstance(s, n.Let) and s.name.endswith(LENT)]
    if not fields:
        return statements
    meanings = _Meanings(statements, fields)
    merged = {view: field for view, field in fields.items() if meanings.can_merge(view, field)}
    originals = {name: name.replace(LENT, "") for name in lent}
    merged |= {k: v for k, v in originals.items() if meanings.can_merge(k, v)}
    names = {name: f"{host}.{name.replace(LENT, LINKED_LENT)}" for name in lent} | merged
    checks = {meanings.of_check(s) for s in statements if isinstance(s, n.Check) and not s.owner}
    kept = []
    for statement in statements:
        if isinstance(statement, n.Check) and statement.owner:
            if (meaning := meanings.of_check(statement)) in checks:
                continue
            checks.add(meaning)
        elif isinstance(statement, Field | n.Let | n.Derive | n.Bound) and statement.name in merged:
            continue
        kept.append(rename(statement, names))
    views = {view: field for view, field in fields.items() if view not in merged}
    return _copy_exposed_lets(
        connect_views(kept, views, meanings.definitions) if views else kept, host
    )


def _copy_exposed_lets(statements: list[n.Node], host: str) -> list[n.Node]:
    """Give the host's checks, bounds and derives a copy of each used `let` that sees bounds.

    Nothing under those may see bounds, yet the used standard's own decisions must go on doing so.
    """
    lets = {each.name: each for each in statements if isinstance(each, n.Let)}
    under_data = lets_under_data(statements, lets)

    def compares(name: str) -> bool:
        formulas = (lets[each].value for each in lets_beneath([name], lets))
        return any(isinstance(node, n.Compare) for node in n.walk(*formulas))

    names = {k: f"{host}.{k}" for k in under_data if lets[k].sees_bounds and compares(k)}
    found: list[n.Node] = []
    for statement in statements:
        is_let = isinstance(statement, n.Let) and statement.name in under_data
        if isinstance(statement, n.Let) and statement.name in names:
            # The linker tells comparisons apart by identity, so the copy needs its own.
            found += [statement, rewrite(rename(statement, names), replace)]
        elif is_let or isinstance(statement, n.Derive | n.Bound | n.Check):
            found.append(rename(statement, names))
        else:
            found.append(statement)
    return found


class _Meanings:
    """Meanings tell which names have one value for every sample, whatever they are called."""

    def __init__(self, statements: list[n.Node], fields: Mapping[str, str]) -> None:
        self._fields = fields
        self.definitions: dict[str, n.Definition] = {}
        self._derives: dict[str, n.Derive] = {}
        self._bounds: dict[str, list[n.Bound]] = {}
        for each in statements:
            if isinstance(each, n.Definition):
                self.definitions[each.name] = each
            elif isinstance(each, n.Derive):
                self._derives[each.name] = each
            elif isinstance(each, n.Bound):
                self._bounds.setdefault(each.name, []).append(each)
        # A point of the curve is declared by being mentioned, and its view mentions it.
        mentions = [n.Name(self.definitions[view].at, field) for view, field in fields.items()]
        report = [n.ReportedNames(each.at, (each,)) for each in mentions]
        curves = [each for each in statements if isinstance(each, n.CurveDeclaration)]
        for point in curve_points([*curves, *report]):
            self.definitions.setdefault(point.name, point)
        self._numbers: dict[Hashable, int] = {}
        self._known: dict[str, int] = {}
        order = in_order(statements)
        self._has_circle = order is None
        for name in order or ():  # in order, so that a long chain needs no deep recursion
            self._of_name(name)

    def can_merge(self, name: str, other: str) -> bool:
        # The linker reports a circle or a clash of kinds best in the names that were written.
        ours, theirs = self.definitions[name], self.definitions.get(other)
        if self._has_circle or (isinstance(ours, Field) and type(ours) is not type(theirs)):
            return True
        is_same_value = self._of_name(name) == self._of_name(other)
        return is_same_value and self._of_bounds(name) == self._of_bounds(other)

    def of_check(self, check: n.Check) -> Hashable:
        wording = n.PLACEHOLDER.sub("", check.text + check.text.ja)
        condition = () if self._has_circle else tuple(self._of_expression(check.condition))
        return check.level, check.code, wording, condition

    def _of_bounds(self, name: str) -> set[Hashable]:
        return {
            (bound.is_upper, *self._of_expression(bound.value, bound.guard))
            for bound in self._bounds.get(name, ())
        }

    def _of_cell(self, name: str) -> Hashable:
        field = self.definitions.get(name)
        is_choosy = isinstance(field, n.Measure) and field.details.ignores_bad_cells
        return self._fields.get(name, name), *(print_meaning(field) if field and is_choosy else ())

    def _of_name(self, name: str) -> int:
        if name not in self._known:
            meaning = tuple(self._describe(name))
            self._known[name] = self._numbers.setdefault(meaning, len(self._numbers))
        return self._known[name]

    def _describe(self, name: str) -> Iterator[Hashable]:
        definition = self.definitions.get(name)
        yield type(definition).__name__
        if isinstance(definition, n.Let):
            yield from self._of_expression(definition.value)
        elif isinstance(definition, n.Threshold | n.PointTable):
            yield from print_meaning(definition)
        else:
            yield self._fields.get(name, name)
        if isinstance(definition, n.Choice):
            yield frozenset(definition.words), definition.default
        elif isinstance(definition, n.Measure):
            yield from print_meaning(definition)
        if derive := self._derives.get(name):
            yield from print_meaning(derive)[:-1]  # its range
            yield from self._of_expression(derive.value)

    def _of_expression(self, *roots: n.Expression | None) -> Iterator[Hashable]:
        for node in n.walk(*roots):
            yield type(node).__name__, len(n.children(node))
            match node:
                case n.Name(_, name, is_given):
                    yield self._of_cell(name) if is_given else self._of_name(name)
                case n.Call(_, function):
                    is_table = isinstance(self.definitions.get(function), n.PointTable)
                    yield self._of_name(function) if is_table else function
                case n.First(_, alternatives):
                    yield tuple(guard is None for _, guard in alternatives)
                case n.Compare() | n.Junction():
                    yield node.operator
                case n.Number(_, part) | n.Word(_, part) | n.Is(_, _, part):
                    yield part
