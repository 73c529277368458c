"""Lets a file define a name that a file which it uses has too. Each then means its own.

So a later release can add `total` to common/measures.rules, and a user's file that has a `total`
goes on working. The used file's is renamed `measures.total`.
"""

from collections.abc import Callable, Iterator
from functools import cache
from pathlib import PurePosixPath
from typing import Any

from classifier.language import nodes as n
from classifier.language.parser import ParsedFile
from classifier.language.rewriting import rename

_Reach = Callable[[ParsedFile], list[ParsedFile]]


def merge_scopes(main: ParsedFile) -> Iterator[tuple[ParsedFile, n.Node]]:
    """Yield the statements of a file and of all that it takes in, under names that do not clash."""
    statements = list(main.walk_statements())
    reach: _Reach = cache(ParsedFile.included_files)
    names: dict[ParsedFile, dict[str, str]] = {file: {} for file, _ in statements}
    for name, winner, loser in _find_shadowed(statements, n.Definition, reach):
        for file, own in names.items():
            if file is loser or (loser in reach(file) and _sees_past(file, winner, loser, reach)):
                own[name] = f"{PurePosixPath(loser.file.name).stem}.{name}"
    statements = [(file, rename(each, names[file])) for file, each in statements]
    overruled = {(loser, name) for name, _, loser in _find_shadowed(statements, n.Derive, reach)}
    for file, statement in statements:
        if not (isinstance(statement, n.Derive) and (file, statement.name) in overruled):
            yield file, statement


def _find_shadowed(
    statements: list[tuple[ParsedFile, n.Node]], kind: Any, reach: _Reach
) -> Iterator[tuple[str, ParsedFile, ParsedFile]]:
    """Yield each shared name with the files that keep and lose it. Ties are left to the linker."""
    owners: dict[str, dict[ParsedFile, None]] = {}
    for file, statement in statements:
        if isinstance(statement, kind):
            owners.setdefault(statement.name, {})[file] = None
    for name, files in owners.items():
        for loser in files:
            above = (file for file in files if file is not loser and _outranks(file, loser, reach))
            if winner := next(above, None):
                yield name, winner, loser


def _outranks(file: ParsedFile, other: ParsedFile, reach: _Reach) -> bool:
    if file.is_shipped != other.is_shipped:
        return other.is_shipped
    return other in reach(file)


def _sees_past(file: ParsedFile, winner: ParsedFile, loser: ParsedFile, reach: _Reach) -> bool:
    """Return True if, in a file between the two, the name means the loser's definition."""
    if loser.is_shipped and not file.is_shipped:
        return False
    return winner not in reach(file)
