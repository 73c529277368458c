"""Reads a rule file and the files that it uses."""

import os
import posixpath
from collections.abc import Callable, Mapping
from functools import partial
from itertools import count
from pathlib import Path, PureWindowsPath
from typing import NamedTuple

from classifier.decoding import decode
from classifier.errors import RuleError, os_reason
from classifier.language import linker, shipped
from classifier.language.cautions import cells_read_differently, unknown_insertions
from classifier.language.composing import compose, count_statements
from classifier.language.diagnostics import RuleFault
from classifier.language.nodes import Extends, RuleFile, Use
from classifier.language.parser import ParsedFile, parse
from classifier.language.ruleset import RuleSet, StoredRules
from classifier.language.sharing import share
from classifier.text import Text, clip, did_you_mean, in_file

MAX_BYTES = 1_000_000
MAX_USE_DEPTH = 100
MAX_LINKS = 1000
_JOIN_FILES = Text("Join some of the files.", "ファイルをまとめてください。")
_EXAMPLES = {"use": 'use "common/measures.rules"', "extends": 'extends "jgs0051.rules"'}


class _LocatedFile(NamedTuple):
    file: RuleFile
    path: Path | None
    """Only a user's file on disk has a path, and its `use` may look beside it."""
    is_shipped: bool = False


_Resolver = Callable[[Use | Extends, _LocatedFile], _LocatedFile]


def load(standard: str | os.PathLike[str]) -> RuleSet:
    """Load a shipped standard by its name, or a rule file by its path."""
    name = os.fspath(standard)
    if isinstance(standard, str) and name in shipped.standard_names():
        name += shipped.SUFFIX
        file = _read(shipped.folder("rules") / name, name)
        return _load_with_links(_LocatedFile(file, None, is_shipped=True), _resolve)
    path = Path(name)
    if path.suffix != shipped.SUFFIX and not os.path.isfile(path):  # noqa: PTH113 (never raises)
        known = ", ".join(shipped.standard_names())
        hint = did_you_mean(name, shipped.standard_names())
        raise RuleError(
            Text(
                f"'{clip(name)}' is neither a rule file nor a standard ({known}). {hint}".strip(),
                f"「{clip(name)}」という規則ファイルや基準はありません（基準: {known}）。{hint.ja}",
            )
        )
    return _load_with_links(_LocatedFile(_read(path, name), path), _resolve)


def restore(stored: StoredRules) -> RuleSet:
    """Load stored rules again in another process, whatever has become of their files."""
    files = {file.name: file for file in stored.files}
    links = dict(stored.links)

    def locate(name: str) -> _LocatedFile:
        return _LocatedFile(files[name], None, name in stored.shipped_names)

    main = locate(stored.files[0].name)
    return _load_with_links(main, lambda link, user: locate(links[user.file.name, link.path]))


def load_texts(texts: Mapping[str, str]) -> RuleSet:
    """Load the first of some rule texts. Its `use` reaches only the others and the shipped files."""
    files = {
        name: _decode_file(text.encode("utf-8", "replace"), name) for name, text in texts.items()
    }
    main = _LocatedFile(next(iter(files.values())), None)
    return _load_with_links(main, partial(_resolve, texts=files))


def _read(path: Path, name: str) -> RuleFile:
    try:
        with path.open("rb") as stream:
            return _decode_file(stream.read(MAX_BYTES + 1), name)
    except OSError as problem:
        raise RuleError(in_file(name, os_reason(problem))) from None


def _decode_file(data: bytes, name: str) -> RuleFile:
    if len(data) > MAX_BYTES:
        too_large = Text(
            "larger than the limit of 1 MB for a rule file. Split it with 'use'.",
            "規則ファイルの上限 1 MB を超えています。use で分割してください。",
        )
        raise RuleError(in_file(name, too_large))
    return RuleFile(name, decode(data, "cp932").replace("\r\n", "\n").replace("\r", "\n"))


def _load_with_links(main: _LocatedFile, resolve: _Resolver) -> RuleSet:
    parsed: dict[str, ParsedFile] = {}
    links: dict[tuple[str, str], str] = {}
    link_numbers = count(1)

    def visit(found: _LocatedFile, chain: tuple[str, ...]) -> ParsedFile:
        key = _identity(found)
        own = parsed[key] = ParsedFile(found.file, found.is_shipped, parse(found.file))
        for link in (each for each in own.statements if isinstance(each, Use | Extends)):
            _refuse_too_many_links(link, next(link_numbers))
            used = resolve(link, found)
            _refuse_circle_or_depth(link, _identity(used), (*chain, key))
            own.targets[link] = parsed.get(_identity(used)) or visit(used, (*chain, key))
            links[found.file.name, link.path] = own.targets[link].file.name
        return own

    top = visit(main, ())
    count_statements(top, {})
    standard = compose(top, {})
    statements = share(standard.statements, standard.lineage[0].name)
    rules = linker.link(tuple(each.file for each in parsed.values()), statements)
    rules.lineage, rules.base_examples = standard.lineage, standard.base_examples
    cautions = [*cells_read_differently(standard.statements), *unknown_insertions(rules)]
    rules.warnings = list(dict.fromkeys([*standard.warnings, *cautions]))
    shipped_names = frozenset(each.file.name for each in parsed.values() if each.is_shipped)
    rules.stored = StoredRules(rules.files, tuple(links.items()), shipped_names)
    return rules


def _refuse_too_many_links(link: Use | Extends, number: int) -> None:
    if number > MAX_LINKS:
        raise RuleFault(
            link.at,
            Text(
                f"with this, the files pass the limit of {MAX_LINKS:,} 'use' and 'extends' lines",
                f"use と extends の行が、全ファイルの合計で上限の {MAX_LINKS:,} を超えています",
            ),
            _JOIN_FILES,
        )


def _refuse_circle_or_depth(link: Use | Extends, used: str, chain: tuple[str, ...]) -> None:
    word = "use" if isinstance(link, Use) else "extends"
    if used in chain:
        raise RuleFault(
            link.at,
            Text("these files use each other", "ファイルが互いを use しています"),
            Text(f"Remove one '{word}'.", f"どちらかの {word} を削除してください。"),
        )
    if len(chain) > MAX_USE_DEPTH:
        raise RuleFault(
            link.at,
            Text(
                f"'{word}' goes deeper than the limit of {MAX_USE_DEPTH}",
                f"{word} の深さが上限の {MAX_USE_DEPTH} を超えています",
            ),
            _JOIN_FILES,
        )


def _identity(found: _LocatedFile) -> str:
    if found.path:
        return os.path.realpath(found.path)
    return f"shipped:{found.file.name}" if found.is_shipped else found.file.name


def _resolve(
    use: Use | Extends, user: _LocatedFile, texts: Mapping[str, RuleFile] = {}
) -> _LocatedFile:
    wanted = use.path.replace("\\", "/")
    word = "use" if isinstance(use, Use) else "extends"
    if PureWindowsPath(wanted).anchor or not wanted.endswith(shipped.SUFFIX):
        raise RuleFault(
            use.at,
            Text(
                f"'{word}' takes a relative path to a .rules file",
                f"{word} には .rules の相対パスを書きます",
            ),
            Text(f"For example: {_EXAMPLES[word]}", f"例: {_EXAMPLES[word]}"),
        )
    ours = shipped.rule_files()
    beside = user.path.parent / wanted if user.path else None
    if beside and os.path.isfile(beside):  # noqa: PTH113
        found = _LocatedFile(_read(beside, beside.as_posix()), beside)
        # An amendment may be saved under the name of the standard that it amends.
        if wanted not in ours or _identity(found) != _identity(user):
            return found
    relative = posixpath.normpath(posixpath.join(posixpath.dirname(user.file.name), wanted))
    for name in (relative, wanted):
        if name in texts and not (name == user.file.name and name in ours):
            return _LocatedFile(texts[name], None)
        if name in ours:
            return _LocatedFile(_read(ours[name], name), None, is_shipped=True)
    raise RuleFault(
        use.at,
        Text(f"cannot find '{clip(use.path)}'", f"「{clip(use.path)}」が見つかりません"),
        did_you_mean(wanted, ours)
        or Text(
            "Give its path from this file's folder.", "このファイルからの相対パスで書いてください。"
        ),
    )
