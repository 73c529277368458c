"""Joins a standard with those that it extends or builds on, into one list of statements.

Nothing after this knows of scopes. `extends` puts the base's statements first, and then `replace`
swaps some of them. `use "jgs0051.rules" as jgs` brings that standard's definitions under names such
as `jgs.major`; borrowing.py says how the two then share the one sample.
"""

from dataclasses import dataclass, field

from classifier.cells import plain
from classifier.language import nodes as n
from classifier.language.borrowing import ABOUT_THE_SAMPLE, Field, borrow
from classifier.language.built_ins import resolve_built_ins
from classifier.language.diagnostics import RuleFault
from classifier.language.parser import ParsedFile
from classifier.language.reaching import reach_lent_copies, unreached_warnings
from classifier.language.replacing import apply_replacements, identity
from classifier.language.rewriting import rename
from classifier.language.shadowing import merge_scopes
from classifier.language.words_and_symbols import resolve_level_tests, resolve_words
from classifier.text import Message, Text, at, clip

MAX_STATEMENTS = 200_000


@dataclass
class ComposedStandard:
    lineage: list[n.Header]
    """The lineage is the standard's own header, then those of the standards that it extends."""
    statements: list[n.Node] = field(default_factory=list)
    texts: set[str] = field(default_factory=set)
    """These are the texts of the files that the statements came from."""
    base_examples: list[n.Example] = field(default_factory=list)
    warnings: list[Message] = field(default_factory=list)


def count_statements(main: ParsedFile, counted: dict[ParsedFile, int]) -> int:
    """Refuse too many statements before any is copied. A standard counts each time it is used."""
    if main not in counted:
        statements = list(main.walk_statements())
        count = len(statements)
        for file, link in statements:
            if link in file.targets:
                count += count_statements(file.targets[link], counted)
                _refuse_too_many(count, link)
        counted[main] = count
    return counted[main]


def compose(main: ParsedFile, done: dict[ParsedFile, ComposedStandard]) -> ComposedStandard:
    """Compose a file's standard. `done` caches the standards that several others rest on."""
    if main in done:
        return done[main]
    scoped = list(merge_scopes(main))
    standard = ComposedStandard([_find_header(main, [statement for _, statement in scoped])])
    links = [(link, file.targets[link]) for file, link in scoped if link in file.targets]
    _refuse_repeated_links([link for link, _ in links])
    inherited: set[str] = set()
    for link, other in sorted(((link, compose(target, done)) for link, target in links), key=_rank):
        standard.warnings += other.warnings
        if isinstance(link, n.Use):
            alias = link.alias or ""
            standard.statements = borrow(
                standard.statements, standard.texts, other.statements, alias
            )
        else:
            _extend(standard, other)
            inherited = set(other.texts)
        standard.texts |= other.texts
    own = [
        statement
        for file, statement in scoped
        if statement not in file.targets
        and file.file.text not in inherited
        and not (file.file.text in standard.texts and isinstance(statement, ABOUT_THE_SAMPLE))
    ]
    own = resolve_built_ins(own, standard.statements)
    own = reach_lent_copies(resolve_words(own, standard.statements), standard.statements)
    standard.warnings += unreached_warnings(own, standard.statements)
    _add_own(standard, own, inherited)
    standard.texts |= {file.file.text for file, _ in scoped}
    done[main] = standard
    return standard


def _rank(link: tuple[n.Node, ComposedStandard]) -> tuple[int, str, str]:
    """Order the links, since the first lends the bare fields: the base, then the least amended."""
    statement, other = link
    if isinstance(statement, n.Use):
        return len(other.lineage), other.lineage[0].name, statement.alias or ""
    return 0, "", ""


def _find_header(main: ParsedFile, statements: list[n.Node]) -> n.Header:
    headers = [each for each in statements if isinstance(each, n.Header)]
    own = [header for header in headers if header.at.file is main.file]
    if not own:
        example = 'standard my-rules "社内基準" edition "2026"'
        raise RuleFault(
            n.Span(main.file, 1, 1, 1),
            Text("this file does not name its standard", "基準の名前が書かれていません"),
            Text(
                f"Start it with a line like: {example}", f"先頭に次のような行が必要です: {example}"
            ),
        )
    for use in (each for each in main.statements if isinstance(each, n.Use) and not each.alias):
        if any(header.at.file is main.targets[use].file for header in headers):
            raise RuleFault(
                use.at,
                Text("that file is a whole standard", "このファイルは 1 つの基準全体です"),
                Text(
                    "To amend it, write 'extends' for 'use'. To build on its classes, add 'as' and a name.",
                    "基準を改めるなら use を extends に変え、その分類を利用するなら as と名前を続けてください。",
                ),
            )
    return own[0]


def _refuse_repeated_links(links: list[n.Node]) -> None:
    aliases = [link.alias if isinstance(link, n.Use) else None for link in links]
    for index, link in enumerate(links):
        if aliases[index] in aliases[:index]:
            what = f"as {clip(aliases[index])}" if aliases[index] else "extends"
            raise RuleFault(
                link.at,
                Text(f"this is a second '{what}'", f"「{what}」が 2 回あります"),
                Text(
                    "Extend one standard only, and give each 'use … as' a name of its own.",
                    "extends は 1 つだけにし、use … as にはそれぞれ別の名前を付けてください。",
                ),
            )


def _refuse_too_many(count: int, link: n.Node) -> None:
    if count > MAX_STATEMENTS:
        raise RuleFault(
            link.at,
            Text(
                f"with this, the rules pass the limit of {MAX_STATEMENTS:,} statements",
                f"これを取り込むと、文の数が上限の {MAX_STATEMENTS:,} を超えます",
            ),
            Text("Build on each standard once.", "同じ基準を何度も取り込まないでください。"),
        )


def _extend(standard: ComposedStandard, base: ComposedStandard) -> None:
    standard.lineage += base.lineage
    examples = [each for each in base.statements if isinstance(each, n.Example)]
    standard.base_examples = [*base.base_examples, *examples]
    standard.statements += [s for s in base.statements if not isinstance(s, n.Example | n.Header)]


def _add_own(standard: ComposedStandard, own: list[n.Node], inherited: set[str]) -> None:
    """Add the file's own statements. Only a `replace` changes a statement that is already there."""
    there = {key: each for each in standard.statements if (key := identity(each))}
    reported = _reported_names(own)
    kept, own_names, other_names = [], {}, {}
    for statement in own:
        key = identity(statement)
        other = there.get(key) if key else None
        if key and other and other.at.file.text in inherited and key[0] != "once":
            standard.warnings.append(_no_change_warning(statement, key[1]))
        if other is None:
            kept.append(statement)
        elif isinstance(statement, n.ResultOf):
            kept.append(n.Replacement(statement.at, statement))
        elif isinstance(statement, n.Definition) and isinstance(other, n.Definition):
            name = statement.name
            if _is_same_field(statement, other):
                continue
            if isinstance(statement, Field) or name in reported or not _is_shown(other, standard):
                other_names[name] = f"{standard.lineage[-1].name}.{name}"
            else:
                own_names[name] = f"{standard.lineage[0].name}.{name}"
            kept.append(statement)
    kept = resolve_level_tests([rename(each, own_names) for each in kept], standard.statements)
    standard.base_examples = [rename(each, other_names) for each in standard.base_examples]
    statements = [rename(each, other_names) for each in standard.statements]
    statements += [each for each in kept if not isinstance(each, n.Replacement)]
    replacements = [each.statement for each in kept if isinstance(each, n.Replacement)]
    standard.statements = apply_replacements(statements, replacements, standard.warnings)


def _reported_names(statements: list[n.Node]) -> set[str]:
    lists = (each.names for each in statements if isinstance(each, n.ReportedNames))
    return {one.name for names in lists for one in names}


def _is_shown(definition: n.Definition, standard: ComposedStandard) -> bool:
    """Return True if the name shows in a sample's columns, values or trace, and so must stay."""
    is_seen = isinstance(definition, Field | n.Decision)
    return is_seen or definition.name in _reported_names(standard.statements)


def _is_same_field(own: n.Definition, other: n.Definition) -> bool:
    """Return True if one column can serve both, so that `other` can stand for the two."""
    if isinstance(own, n.Measure) and isinstance(other, n.Measure):
        return plain(own.details.unit) in ("", plain(other.details.unit))
    if isinstance(own, n.Choice) and isinstance(other, n.Choice):
        return own.words.keys() <= other.words.keys()
    return False


def _no_change_warning(statement: n.Node, name: str) -> Message:
    text = Text(
        f"the standard that this extends has '{clip(name)}' too, so this line changes nothing in it. "
        "To change it, write 'replace' at the start of the line.",
        f"「{clip(name)}」は元の基準にもあるため、この行では元の基準は変わりません。"
        "置き換えるには、行の先頭に replace を付けてください。",
    )
    return Message("warning", "changes_nothing", at(str(statement.at), text))
