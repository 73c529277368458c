"""Brings in a standard that a file takes with `use … as`, so that it gives what it gives alone.

All its statements come in under the alias. Each of its fields becomes a view, such as `jgs.fines`,
which reads the cell of `fines` but has its own default, `derive` and bounds. The standard also lends
the file a copy of what it says about the sample, under the bare names, and the file may change that
copy freely. At the end, sharing.py merges whatever is still alike.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from classifier.cells import match_key
from classifier.language import nodes as n
from classifier.language.formulas import (
    in_order,
    lets_beneath,
    lets_under_data,
    names_in,
    names_inserted,
)
from classifier.language.linker import curve_points
from classifier.language.replacing import identity
from classifier.language.rewriting import rename
from classifier.language.words_and_symbols import level_symbol

Field = n.Measure | n.Choice
ABOUT_THE_SAMPLE = Field | n.Derive | n.Bound | n.Check | n.CurveDeclaration
LENT = " (lent)"
"""This ends the name of the copy of a `let` that rests on the bare fields. No file can write it."""


def borrow(host: list[n.Node], texts: set[str], used: list[n.Node], alias: str) -> list[n.Node]:
    """Return the host's statements with a used standard's. `texts` are the host's files so far."""
    definitions = {each.name: each for each in used if isinstance(each, n.Definition)}
    points = {each.name: each for each in curve_points(used) if each.name not in definitions}
    names = {name: f"{alias}.{name}" for name in definitions | points}
    views = {name for name, each in definitions.items() if _view_of(each)}
    loan = _choose_loan(host, texts, used, views)
    mentioned = (name for each in loan for name in (*names_in(each), *names_inserted(each)))
    lets, under_data = lets_beneath(mentioned, definitions), lets_under_data(used, definitions)
    lent_names = {
        name: names[name] + (LENT if name in lets else "")
        for name, each in definitions.items()
        if name in views or not isinstance(each, Field)
    }
    statements = [_with_words_of(each, definitions) for each in host]
    for statement in (*used, *points.values()):
        if statement in loan or (isinstance(statement, n.Let) and statement.name in lets):
            statements.append(rename(statement, lent_names))
        if isinstance(statement, n.ClassLevel):
            statements.append(level_symbol(rename(statement, names), alias))
        elif isinstance(statement, Field) and not statement.view_of:
            statements.append(replace(rename(statement, names), view_of=statement.name))
        elif isinstance(statement, n.Let) and statement.sees_bounds is None:
            sees_bounds = statement.name not in under_data
            statements.append(replace(rename(statement, names), sees_bounds=sees_bounds))
        elif isinstance(statement, n.Check):
            owner = f"{alias}.{statement.owner}".rstrip(".")
            statements.append(replace(rename(statement, names), owner=owner))
        elif isinstance(statement, n.Definition | n.Derive | n.Bound | n.Spelling):
            statements.append(rename(statement, names))
    return statements


def _view_of(statement: n.Node) -> str:
    return statement.view_of if isinstance(statement, Field) else ""


def _choose_loan(
    host: list[n.Node], texts: set[str], used: list[n.Node], views: set[str]
) -> set[n.Node]:
    """Return what the used standard says about the sample and the host does not have yet."""
    offered = [
        each
        for each in used
        if isinstance(each, ABOUT_THE_SAMPLE) and each.at.file.text not in texts
        if not (each.owner if isinstance(each, n.Check) else vars(each)["name"] in views)
    ]
    there = {identity(each) for each in host} - {None} if offered else set()
    loan: set[n.Node] = {each for each in offered if identity(each) not in there}
    derives = {each for each in loan if isinstance(each, n.Derive)}
    # Two standards may each derive one field from the other. The host then follows the first.
    if (
        derives
        and in_order([*(each for each in used if isinstance(each, n.Let)), *host, *derives]) is None
    ):
        return loan - derives
    return loan


def _with_words_of(statement: n.Node, definitions: Mapping[str, n.Definition]) -> n.Node:
    """Give a choice of the host's the used standard's further words and spellings, since one cell serves both."""
    if isinstance(statement, n.Choice) and not statement.view_of:
        theirs = definitions.get(statement.name)
        if isinstance(theirs, n.Choice):
            taken = {match_key(s) for word, own in statement.words.items() for s in (word, *own)}
            words = dict(statement.words)
            for word, spellings in theirs.words.items():
                fresh = (each for each in spellings if match_key(each) not in taken)
                words[word] = (*words.get(word, ()), *fresh)
            return statement if words == statement.words else replace(statement, words=words)
    return statement


def fields_behind(statements: Sequence[n.Node]) -> dict[str, str]:
    """Map each view to the field whose cell it reads, however many standards lie between."""
    views = {vars(each)["name"]: field for each in statements if (field := _view_of(each))}
    for name in sorted(views, key=len, reverse=True):
        for _ in range(name.count(".")):
            views[name] = views.get(views[name], views[name])
    return views
