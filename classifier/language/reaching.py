"""Says how far a file's changes reach, when it builds on a standard with `use … as`.

A change to `jgs.fines` reaches that standard and the file. A change to `fines` reaches only the file.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from classifier.language import nodes as n
from classifier.language.borrowing import LENT, Field, fields_behind
from classifier.language.formulas import names_in
from classifier.language.replacing import target_of
from classifier.language.rewriting import rename
from classifier.text import Message, Text, at, clip


def reach_lent_copies(own: list[n.Node], others: Sequence[n.Node]) -> list[n.Node]:
    """Make a change to `jgs.fines` change the file's `fines` too, unless it changes that itself.

    Examples and plots are about cells, so in them `jgs.fines` is simply `fines`.
    """
    fields = fields_behind(others)
    if not fields:
        return own
    lets = (each.name for each in others if isinstance(each, n.Let) and each.name.endswith(LENT))
    copies = fields | {name.removesuffix(LENT): name for name in lets}
    inner = {each: n.without_replace(each) for each in own}
    changed = {target_of(each) for each in inner.values()}
    replaceable = {target_of(each) for each in others}
    twins: list[n.Node] = []
    for statement, new in sorted(inner.items(), key=lambda each: target_of(each[1]) or ("", "")):
        if isinstance(new, n.Check):
            twin: n.Node = replace(rename(new, copies), code=new.code.rpartition(".")[2])
        elif vars(new).get("name") in copies:
            twin = rename(new, copies)
        else:
            continue
        change = target_of(twin)
        if change is None or change not in changed:
            if isinstance(statement, n.Replacement) and change in replaceable:
                twins.append(n.Replacement(statement.at, twin))
            elif isinstance(statement, n.Derive | n.Bound):
                twins.append(twin)
            changed.add(change)
    twins += _defaults_of_lent_options(own, others)
    return [rename(e, fields) if isinstance(e, n.Example | n.Plot) else e for e in own] + twins


def _defaults_of_lent_options(own: list[n.Node], others: Sequence[n.Node]) -> Iterator[n.Node]:
    """Pass a new default on to the used standards, if the option has no other meaning in the file.

    `rules amend` writes such lines for a standard that is built on another, and they must act.
    """
    written = [n.without_replace(each) for each in own]
    changed, fields = set(map(target_of, written)), fields_behind(others)
    options = [each for each in others if isinstance(each, n.Choice) and each.is_option]
    for new in (each for each in written if isinstance(each, n.NewDefault)):
        if any(_decides_by(each, new.name) for each in (*written, *others)):
            continue
        for view in (each for each in options if fields.get(each.name) == new.name):
            if new.word.name in view.words and target_of(view) not in changed:
                yield n.Replacement(new.at, replace(new, name=view.name))


def unreached_warnings(own: list[n.Node], others: Sequence[n.Node]) -> Iterator[Message]:
    """Warn of a change to a refusal or a field that can only be meant for a used standard."""
    written = [n.without_replace(each) for each in own]
    changed = {target_of(each) for each in written}
    for statement, new in zip(own, written, strict=True):
        theirs: list[str] = []
        if isinstance(new, n.Check) and new.level == "error" and new is not statement:
            checks = (s for s in others if isinstance(s, n.Check) and s.level == new.level)
            theirs = [f"{s.owner}.{s.code}" for s in checks if s.owner and s.code == new.code]
        elif isinstance(new, n.NewDefault | n.Derive | n.Bound):
            views = [s.name for s in others if isinstance(s, Field) and s.view_of == new.name]
            theirs = [view for view in views if any(_reads(each, view) for each in others)]
            # A `replace` of what was only lent is meant for the lender, even if the file reads it too.
            readers = [*others, *(written if new is statement else ())]
            if theirs and any(_decides_by(each, new.name) for each in readers):
                continue
        kind, _ = target_of(new) or ("", "")
        if name := next((clip(each) for each in theirs if (kind, each) not in changed), None):
            alias = name.rpartition(".")[0]
            text = Text(
                f"the standard used as '{alias}' keeps its own, so this line changes nothing in it. "
                f"To change it there, write '{name}'.",
                f"「{alias}」として使う基準は自身の定義に従うため、この行では変わりません。"
                f"変えるには「{name}」と書いてください。",
            )
            yield Message("warning", "changes_nothing", at(str(new.at), text))


def _reads(statement: n.Node, name: str) -> bool:
    return not isinstance(statement, n.Check) and name in names_in(statement)


def _decides_by(statement: n.Node, field: str) -> bool:
    """Return True if one of the file's own results rests directly on a bare field."""
    if isinstance(statement, n.ReportedNames):
        return any(one.name == field for one in statement.names)
    is_own = isinstance(statement, n.Decision | n.Let) and not statement.name.endswith(LENT)
    return is_own and field in names_in(statement)
