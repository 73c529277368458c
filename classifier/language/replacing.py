"""Puts the statement after `replace` in the place of the one that it names."""

from collections.abc import Iterator
from dataclasses import replace

from classifier.language import nodes as n
from classifier.language.builder import check_word
from classifier.language.diagnostics import RuleFault
from classifier.language.printer import print_number
from classifier.text import Message, Text, at, clip, did_you_mean


def identity(statement: n.Node) -> tuple[str, str] | None:
    """Return the kind and name of a statement that a standard may have only once, or else None."""
    if isinstance(statement, n.Definition | n.NewDefault):
        return "name", statement.name
    if isinstance(statement, n.Derive | n.ClassLevel | n.Plot):
        return type(statement).__name__, statement.name
    once = {n.Header: "standard", n.ResultOf: "result", n.CurveDeclaration: "curve"}
    return ("once", once[type(statement)]) if type(statement) in once else None


def apply_replacements(
    statements: list[n.Node], replacements: list[n.Node], warnings: list[Message]
) -> list[n.Node]:
    current = dict(enumerate(statements))
    places: dict[tuple[str, str], list[int]] = {}
    for place, statement in current.items():
        if target := target_of(statement):
            places.setdefault(target, []).append(place)
    for new in replacements:
        named = places.get(target_of(new) or ("", ""), [])
        old = [k for k in named if k in current and current[k].at.file is not new.at.file]
        if not old:
            others = [each for each in current.values() if each.at.file is not new.at.file]
            raise _no_target_error(new, list(current.values()), others)
        warnings += _lost_details(current[old[0]], new)
        current[old[0]] = _replace_statement(current[old[0]], new)
        for place in old[1:]:  # several checks may share a code, and the new one stands for all
            del current[place]
    return list(current.values())


def target_of(statement: n.Node) -> tuple[str, str] | None:
    """Return the kind and name by which `replace` finds a statement."""
    if isinstance(statement, n.Check):
        # A refusal decides a used standard's result, so only `jgs.CODE` reaches it.
        is_private = statement.owner and statement.level == "error"
        return (
            statement.level,
            f"{statement.owner}.{statement.code}" if is_private else statement.code,
        )
    return identity(statement)


def _replace_statement(old: n.Node, new: n.Node) -> n.Node:
    """Return the new statement, with the old label or details where it leaves them out."""
    if isinstance(new, n.NewDefault):
        return _replace_default(old, new)
    if isinstance(new, n.Check) and isinstance(old, n.Check) and new.level == "error":
        return replace(new, code=old.code, owner=old.owner)
    if isinstance(new, n.Measure | n.Choice) and isinstance(old, n.Measure | n.Choice):
        new = replace(new, view_of=old.view_of)
    if isinstance(new, n.Definition) and isinstance(old, n.Definition):
        if new.label == new.label.ja == new.name:
            new = replace(new, label=old.label)
        if isinstance(new, n.Let) and isinstance(old, n.Let) and new.details == n.NO_DETAILS:
            new = replace(new, details=old.details._replace(source=None))
    if isinstance(new, n.Decision) and isinstance(old, n.Decision) and new.gives_numbers:
        new = replace(new, details=old.details) if new.details == n.NO_DETAILS else new
    return new


def _lost_details(old: n.Node, new: n.Node) -> Iterator[Message]:
    """Warn if a new measure leaves out the old one's unit or an end of its range."""
    if not (isinstance(old, n.Measure) and isinstance(new, n.Measure)):
        return
    was, now = old.details, new.details
    lost = [f'unit "{clip(was.unit)}"'] if was.unit and not now.unit else []
    ends = {"from": was.low, "above": was.above} if now.low is now.above is None else {}
    ends |= {"to": was.high} if now.high is None else {}
    lost += [f"{word} {print_number(end)}" for word, end in ends.items() if end is not None]
    if lost:
        words = " ".join(lost)
        text = Text(
            f"this leaves out the base's '{words}', which therefore no longer holds. "
            "To keep it, write it on this line too.",
            f"元の基準の「{words}」が書かれていないため、この指定はなくなります。"
            "残すには、この行にも書いてください。",
        )
        yield Message("warning", "loses_details", at(str(new.at), text))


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
    kind, name = target_of(new) or ("", "")
    if any(target_of(each) == (kind, name) for each in statements):
        return RuleFault(
            new.at,
            Text(
                f"'{clip(name)}' is already defined or replaced in this file",
                f"「{clip(name)}」は、このファイルで既に定義または置き換えされています",
            ),
            Text("Keep one of the two.", "どちらか一方だけを残してください。"),
        )
    known = [target[1] for each in others if (target := target_of(each)) and target[0] == kind]
    known = [each for each in known if " " not in each]  # no file can write the others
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
