"""Describes what `rules check` can find in a rule file, and words why a proof failed."""

from typing import Literal, NamedTuple

from classifier.engine.values import Given
from classifier.language import nodes as n
from classifier.proof.witness import Unproved
from classifier.text import Text, clip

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


class Finding(NamedTuple):
    kind: Kind
    at: n.Span
    text: Text
    rows: tuple[n.Row, ...] = ()
    sample: Given | None = None


def why_unproved(unproved: Unproved) -> Text:
    named = [clip(name) for name in unproved.names[:_MAX_NAMED]]
    en, japanese = ", ".join(named), "、".join(named)
    match unproved.cause:
        case "formula":
            return Text(
                f"the prover cannot follow {en} exactly",
                f"{japanese} の計算は、証明では正確に扱えません",
            )
        case "curve":
            return Text(
                f"it turns on what is read from the curve through {en}",
                f"{japanese} を通る曲線から読み取る値に左右されます",
            )
        case "digits":
            return Text(
                "it turns on values with more digits than are kept",
                "扱える桁数を超える細かい値に左右されます",
            )
        case "reading":
            return Text(
                f"{en} is read differently from a file",
                f"{japanese} の読み取り方が異なります",
            )
    return Text("there are too many cases to go through", "場合分けが多すぎて調べきれません")
