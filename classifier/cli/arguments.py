"""Interprets what was typed: the paths, wildcards and name=value pairs of the inputs, and --column."""

import glob
import os
import re
from collections.abc import Iterable, Iterator

from classifier.errors import InputError
from classifier.text import PATH_LENGTH, Text, at, clip

_LOCK_FILE = "~$"
# A slash makes an input a path, except in a unit: qc (MN/m²)=10.
_PAIR = re.compile(r"((?:[^=＝/\\(]|\([^=＝()\\]*\))+)[=＝](.*)", re.DOTALL)


def split_inputs(inputs: Iterable[str]) -> tuple[list[str], list[tuple[str, str]]]:
    """Return the paths among the inputs, and the name=value pairs."""
    paths: list[str] = []
    pairs = []
    for typed in inputs:
        pair = _PAIR.fullmatch(typed)
        if pair and not os.path.exists(typed):  # noqa: PTH110 (never raises)
            pairs.append((pair[1], pair[2]))
        else:
            paths += expand_wildcards([typed])
    return paths, pairs


def expand_wildcards(inputs: Iterable[str]) -> Iterator[str]:
    """Expand the wildcards that Windows leaves to us, but not in a name that exists, as `B[1].csv` may."""
    for typed in inputs:
        if os.path.lexists(typed):
            yield typed
            continue
        path = os.path.expanduser(typed)  # noqa: PTH111 (keeps the rest as typed)
        # To a user of Windows, brackets are part of a name.
        patterns = (path.replace("[", "[[]"), path)
        found = next(filter(None, (glob.glob(each, recursive=True) for each in patterns)), [])  # noqa: PTH207
        names = sorted(name for name in found if not os.path.basename(name).startswith(_LOCK_FILE))  # noqa: PTH119
        yield from names or [typed]


def refuse_stray_quote(typed: str) -> None:
    """Refuse a path that PowerShell 5 has spoilt: it passes `'my job\\' -o x` as `my job" -o x`."""
    if '"' in typed and not any(map(os.path.lexists, expand_wildcards([typed]))):
        name = clip(typed.partition('"')[0], PATH_LENGTH)
        cure = Text(
            'a path cannot hold ". PowerShell puts one there when a name with a space ends with \\. '
            f"Remove the last \\, as in '{name}'.",
            'パスに " は使えません。PowerShell では、空白を含む名前の末尾に \\ があるとこうなります。'
            f"'{name}' のように、末尾の \\ を削除してください。",
        )
        raise InputError(at(clip(typed, PATH_LENGTH), cure))


def is_pair(typed: str) -> bool:
    return bool(_PAIR.fullmatch(typed))


def parse_columns(typed: Iterable[str]) -> dict[str, str]:
    """Split each HEADING=FIELD at its last equals sign, since a heading may have one too."""
    pairs = {}
    for each in typed:
        pair = re.fullmatch(r"(.*\S.*)[=＝](.*)", each, re.DOTALL)
        if not pair:
            raise InputError(
                Text(
                    f"--column {clip(each)}: write HEADING=FIELD, as in --column Z=depth.",
                    f"--column {clip(each)}: 「--column 小石=礫分」のように、見出し=項目 の形で指定してください。",
                )
            )
        pairs[pair[1].strip()] = pair[2]
    return pairs
