"""Describes what `rules check` can find in a rule file, and words why a proof failed."""

from typing import Literal, NamedTuple

from classifier.engine.values import Given
from classifier.language import nodes as n
from classifier.proof.witness import Unproved
from classifier.text import Text, clip, join_list

Kind = Literal[
    "gap",
    "overlap",
    "unproved",
    "example",
    "effect",
    "fallback",
    "dead_row",
    "unexampled_row",
    "unused",
]
FAULTS = ("gap", "overlap", "unproved", "example")
_MAX_NAMED = 4
_CAUSES = {
    "formula": Text("the prover cannot follow {} exactly", "{} の計算は、証明では正確に扱えません"),
    "curve": Text(
        "it turns on what is read from the curve through {}",
        "{} を通る曲線から読み取る値に左右されます",
    ),
    "digits": Text(
        "it turns on values with more digits than are kept",
        "扱える桁数を超える細かい値に左右されます",
    ),
    "reading": Text("{} is read differently from a file", "{} の読み取り方が異なります"),
    "size": Text("there are too many cases to go through", "場合分けが多すぎて調べきれません"),
}


class Finding(NamedTuple):
    kind: Kind
    at: n.Span
    text: Text
    rows: tuple[n.Row, ...] = ()
    sample: Given | None = None


def why_unproved(unproved: Unproved) -> Text:
    names, template = join_list(map(clip, unproved.names[:_MAX_NAMED])), _CAUSES[unproved.cause]
    return Text(template.format(names), template.ja.format(names.ja))
