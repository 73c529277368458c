"""Puts the statement after `replace` in the place of the one that it names."""

from dataclasses import replace

from classifier.language import nodes as n
from classifier.language.builder import check_word
from classifier.language.diagnostics import RuleFault
from classifier.text import Text, clip, did_you_mean


def identity(statement: n.Node) -> tuple[str, str] | None:
    """Return the kind and name of a statement that a standard may have only once, or else None."""
    if isinstance(statement, n.Definition | n.NewDefault):
        return "name", statement.name
    if isinstance(statement, n.Derive | n.ClassLevel | n.Plot):
        return type(statement).__name__, statement.name
    once = {n.Header: "standard", n.ResultOf: "result", n.CurveDeclaration: "curve"}
    return ("once", once[type(statement)]) if type(statement) in once else None


def apply_replacements(statements: list[n.Node], replacements: list[n.Node]) -> list[n.Node]:
    current = dict(enumerate(statements))
    places: dict[tuple[str, str], list[int]] = {}
    for place, statement in current.items():
        if target := _target(statement):
            places.setdefault(target, []).append(place)
    for new in replacements:
        named = places.get(_target(new) or ("", ""), [])
        old = [at for at in named if at in current and current[at].at.file is not new.at.file]
        if not old:
            others = [each for each in current.values() if each.at.file is not new.at.file]
            raise _no_target_error(new, list(current.values()), others)
        current[old[0]] = _replace_statement(current[old[0]], new)
        for place in old[1:]:  # several checks may share a code, and the new one stands for all
            del current[place]
    return list(current.values())


def _target(statement: n.Node) -> tuple[str, str] | None:
    if isinstance(statement, n.Check):
        return statement.level, statement.code
    return identity(statement)


def _replace_statement(old: n.Node, new: n.Node) -> n.Node:
    """Return the new statement, with the old label or details where it leaves them out."""
    if isinstance(new, n.NewDefault):
        return _replace_default(old, new)
    if isinstance(new, n.Definition) and isinstance(old, n.Definition):
        if new.label == new.label.ja == new.name:
            new = replace(new, label=old.label)
        if isinstance(new, n.Let) and isinstance(old, n.Let) and new.details == n.NO_DETAILS:
            new = replace(new, details=old.details._replace(source=None))
    if isinstance(new, n.Decision) and isinstance(old, n.Decision) and new.gives_numbers:
        new = replace(new, details=old.details) if new.details == n.NO_DETAILS else new
    return new


def _replace_default(old: n.Node, new: n.NewDefault) -> n.Choice:
    if not isinstance(old, n.Choice):
        raise RuleFault(
            new.at,
            Text(
                f"'{clip(new.name)}' is not an option",
                f"「{clip(new.name)}」は選択肢ではありません",
            ),
            Text(
                "Write its whole definition after 'replace'.",
                "replace に続けて、定義全体を書いてください。",
            ),
        )
    return replace(old, at=new.at, default=check_word(new.word, old.words))


def _no_target_error(new: n.Node, statements: list[n.Node], others: list[n.Node]) -> RuleFault:
    kind, name = _target(new) or ("", "")
    if any(_target(each) == (kind, name) for each in statements):
        return RuleFault(
            new.at,
            Text(
                f"'{clip(name)}' is already defined or replaced in this file",
                f"「{clip(name)}」は、このファイルで既に定義または置き換えされています",
            ),
            Text("Keep one of the two.", "どちらか一方だけを残してください。"),
        )
    known = [target[1] for each in others if (target := _target(each)) and target[0] == kind]
    labelled = [
        each.name for each in others if isinstance(each, n.Definition) and each.label.ja == name
    ]
    cure = did_you_mean(labelled[0] if labelled else name, known) or Text(
        "To add it, leave out 'replace'. To amend a standard, name it with 'extends'.",
        "新しく追加するなら replace を外してください。基準を改めるには extends でその基準を指定します。",
    )
    return RuleFault(
        new.at,
        Text(f"there is no '{clip(name)}' to replace", f"置き換える「{clip(name)}」がありません"),
        cure,
    )
