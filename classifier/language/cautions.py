"""Warns of what loads, since a stored file may rely on it, but is probably not what was meant."""

from collections.abc import Iterator, Sequence

from classifier.cells import match_key, plain
from classifier.language import nodes as n
from classifier.language.borrowing import fields_behind
from classifier.language.ruleset import RuleSet, every_row
from classifier.text import Message, Text, at, clip, did_you_mean


def unknown_insertions(rules: RuleSet) -> Iterator[Message]:
    """Warn of a `{name}` in a row's remark that names nothing, and so is shown as it stands."""
    for row in (row for each in rules.decisions.values() for row in every_row(each)):
        for one in n.inserted_in(row.at, row.remark.text) if row.remark else ():
            name = one.name
            if name not in rules.definitions:
                cure = did_you_mean(name, [k for k in rules.definitions if " " not in k]) or Text(
                    "Correct the name, or use other brackets.",
                    "名前を直すか、別のかっこを使ってください。",
                )
                text = Text(
                    f"there is no '{clip(name)}' to insert in this row's message. {cure}",
                    f"この行のメッセージに埋め込む「{clip(name)}」がありません。{cure.ja}",
                )
                yield Message("warning", "nothing_to_insert", at(str(row.at), text))


def cells_read_differently(statements: Sequence[n.Node]) -> Iterator[Message]:
    """Warn where a used standard would read a cell otherwise than the one field that reads it here."""
    fields = {each.name: each for each in statements if isinstance(each, n.Measure | n.Choice)}
    for view, field in fields_behind(statements).items():
        if field in fields and (what := _difference(fields[view], fields[field])):
            name, place = clip(field), fields[field].at
            text = Text(
                f"'{name}' is read as {place} says, which differs from this in {what}. "
                "This standard may then give another result than it does alone. Rename one of the two.",
                f"「{name}」は {place} の定義で読み込まれ、この定義とは{what.ja}が異なります。"
                "単独で使うときと結果が変わることがあります。どちらかの名前を変えてください。",
            )
            yield Message("warning", "read_differently", at(str(fields[view].at), text))


def _difference(view: n.Measure | n.Choice, field: n.Measure | n.Choice) -> Text | None:
    if isinstance(view, n.Choice) and isinstance(field, n.Choice):
        read_as = {match_key(s): word for word, own in field.words.items() for s in (*own, word)}
        for word, spellings in view.words.items():
            for each in spellings:
                if read_as.get(match_key(each), word) != word:
                    return Text(f"the meaning of '{clip(each)}'", f"「{clip(each)}」の意味")
    elif isinstance(view, n.Measure) and isinstance(field, n.Measure):
        if view.details.unit and plain(view.details.unit) != plain(field.details.unit):
            return Text("its unit", "単位")
        if field.details.ignores_bad_cells and not view.details.ignores_bad_cells:
            return Text("'or ignored'", "「or ignored」の有無")
    return None
