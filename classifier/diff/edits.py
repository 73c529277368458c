"""Lists the lines in which two rule sets' statements differ.

Layout, comments, order and examples are no difference.
"""

from collections import Counter
from collections.abc import Iterator
from decimal import Decimal
from typing import Literal, NamedTuple

from classifier.language import nodes as n
from classifier.language.printer import print_meaning, print_number, print_row
from classifier.language.rewriting import rename
from classifier.language.ruleset import RuleSet
from classifier.language.sharing import LINKED_LENT
from classifier.text import ja

Bearing = Literal["class", "reading", "audit", "wording"]
"""A line can change a class, how a file is read, what `audit` accepts, or only words."""

_KEYWORDS = {
    n.Threshold: "threshold",
    n.Let: "let",
    n.Derive: "derive",
    n.Measure: "measure",
    n.Choice: "choice",
    n.PointTable: "table",
    n.Decision: "decide",
    n.Bound: "bound",
    n.CurveDeclaration: "curve",
    n.ClassLevel: "level",
    n.Plot: "plot",
}
_SEVERITIES = {"error": "refuse", "warning": "warn", "note": "note"}


class StatementLine(NamedTuple):
    bearing: Bearing
    text: str


class Edit(NamedTuple):
    """An edit holds the statements of one title, before and after."""

    title: str
    was: list[n.Node]
    now: list[n.Node]
    removed: list[StatementLine]
    added: list[StatementLine]

    @property
    def at(self) -> n.Span:
        """Return the place of the first statement that has a new line."""
        changed = (each for each in self.now if not set(_lines(each)).isdisjoint(self.added))
        return next(changed, (self.now or self.was)[0]).at

    @property
    def bearings(self) -> set[Bearing]:
        return {line.bearing for line in (*self.removed, *self.added)}


def edits(old: RuleSet, new: RuleSet) -> Iterator[Edit]:
    before, after = _by_title(old), _by_title(new)
    old_names, new_names = _usual_names(old), _usual_names(new)
    for title in after | before:
        was, now = before.get(title, []), after.get(title, [])
        a = [line for each in was for line in _lines(rename(each, old_names))]
        b = [line for each in now for line in _lines(rename(each, new_names))]
        if sorted(a) != sorted(b) or not (was and now):
            yield Edit(title, was, now, _only_in(a, b), _only_in(b, a))


def _only_in(lines: list[StatementLine], others: list[StatementLine]) -> list[StatementLine]:
    unmatched = Counter(lines) - Counter(others)
    return list(unmatched.elements())


def _usual_names(rules: RuleSet) -> dict[str, str]:
    """Map the copies that `use … as` makes of fields and of `let`s to the names that were written."""
    names = {name: rules.field_behind(name) for name in rules.definitions}
    names |= {
        name: name.removeprefix(f"{rules.header.name}.").removesuffix(LINKED_LENT)
        for name in names
        if name.endswith(LINKED_LENT)
    }
    return {name: usual for name, usual in names.items() if usual != name}


def _by_title(rules: RuleSet) -> dict[str, list[n.Node]]:
    """Group the statements, but for the copies that read just as their originals do."""
    names = _usual_names(rules)

    def is_copy(statement: n.Node) -> bool:
        return vars(statement).get("name") in names or bool(vars(statement).get("owner"))

    def as_written(statement: n.Node) -> tuple[object, ...]:
        usual = rename(statement, names)
        return _title(usual), *_lines(usual)

    originals = {as_written(s) for s in rules.statements if not is_copy(s)} if names else set()
    # A view with no `derive` of its own is given one that only reads the cell.
    cells = {each for each in rules.derives.values() if each.at == rules.definitions[each.name].at}
    found: dict[str, list[n.Node]] = {}
    for statement in rules.statements:
        is_repeat = is_copy(statement) and (
            statement in cells or as_written(statement) in originals
        )
        if (title := _title(statement)) and not is_repeat:
            found.setdefault(title, []).append(statement)
    return found


def _title(statement: n.Node) -> str | None:
    match statement:
        case n.Check():
            return f"{_SEVERITIES[statement.level]} {statement.code}"
        case n.ResultOf():
            return "result"
        case n.ReportedNames():
            return "report"
        case n.Spelling():
            return f"spelling {statement.usual}"
    keyword = _KEYWORDS.get(type(statement))
    return keyword and f"{keyword} {vars(statement)['name']}"


def _lines(statement: n.Node) -> Iterator[StatementLine]:
    is_remark = isinstance(statement, n.Check) and statement.level != "error"
    for text in print_meaning(statement):
        yield StatementLine("wording" if is_remark else "class", text)
    parts = vars(statement)
    # A field's label and unit tell which column is its own, and how to convert it.
    naming: Bearing = "reading" if isinstance(statement, n.Measure | n.Choice) else "wording"
    if "label" in parts and (parts["label"], ja(parts["label"])) != (parts["name"],) * 2:
        yield StatementLine(naming, f"label {_quote(parts['label'])}")
    for word, value in parts["details"]._asdict().items() if "details" in parts else ():
        if value and word in ("short", "unit"):
            yield StatementLine(naming, f'{word} "{value}"')
        elif detail := _detail(word, value):
            yield StatementLine("wording", f"{word} {detail}")
    yield from _further_lines(statement)


def _detail(word: str, value: object) -> str | None:
    if word in ("source", "estimate") and isinstance(value, str):
        return _quote(value)
    if word in ("scatter", "decimals", "figures") and isinstance(value, Decimal | int):
        return print_number(Decimal(value))
    if word == "ask" and isinstance(value, tuple):
        return ", ".join(one.name for one in value)
    return None


def _further_lines(statement: n.Node) -> Iterator[StatementLine]:
    match statement:
        case n.Choice():
            for word, spellings in statement.words.items():
                yield from (StatementLine("reading", f'{word} "{each}"') for each in spellings)
            for spellings, words in statement.unclear:
                for each in spellings:
                    yield StatementLine("reading", f'unclear "{each}" as {" or ".join(words)}')
            yield StatementLine("audit", "option" if statement.is_option else "choice")
        case n.Decision():
            yield StatementLine("wording", f"source {_quote(statement.source)}")
            yield from (StatementLine("audit", print_row(row)) for row in statement.also)
            for row in (*statement.rows, statement.unknown):
                if row.remark and row.outcome:
                    remark = f"{_SEVERITIES[row.remark.level]} {row.remark.code}"
                    text = f'"{row.outcome.symbol}" with {remark} {_quote(row.remark.text)}'
                    yield StatementLine("wording", text)
        case n.Check():
            yield StatementLine("wording", _quote(statement.text))
        case n.Spelling():
            yield from (StatementLine("audit", f'"{each}"') for each in statement.variants)
        case n.ClassLevel() if statement.brackets:
            yield StatementLine("audit", f'brackets "{statement.brackets}"')
        case n.ResultOf() if statement.show:
            yield StatementLine("class", f'show "{statement.show}"')
        case n.ReportedNames():
            yield from (StatementLine("class", one.name) for one in statement.names)
        case n.CurveDeclaration():
            for label, size in statement.classes:
                yield StatementLine("wording", f"{_quote(label)} to {print_number(size)}")
        case n.Plot():
            axes, (decision, unrefined) = (one.name for one in statement.axes), statement.view
            view = f"unrefined {decision.name}" if unrefined else decision.name
            yield StatementLine("wording", f"of {', '.join(axes)} shows {view}")


def _quote(text: str) -> str:
    return " ".join(f'"{each}"' for each in dict.fromkeys([ja(text), str(text)]))
