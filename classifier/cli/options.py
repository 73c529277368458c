"""Defines the options that several commands share, with help in both languages."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Protocol, TypeVar

import click

from classifier.cli.arguments import is_pair, refuse_stray_quote
from classifier.output.records.formats import FORMATS

_Command = TypeVar("_Command", bound=Callable[..., Any])


class Decorator(Protocol):
    def __call__(self, command: _Command, /) -> _Command: ...


@dataclass
class ReadingOptions:
    """These are the values of the options in `reading`."""

    encoding: str | None
    merge: bool
    column: Sequence[str]
    columns: str | None
    sheet: Sequence[str]


class _PathType(click.types.StringParamType):
    """A path is checked as it is parsed, before click misses the arguments that were joined to it."""

    def __init__(self, *, takes_pairs: bool = False) -> None:
        self._takes_pairs = takes_pairs

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        if not (self._takes_pairs and is_pair(value)):
            refuse_stray_quote(value)
        return super().convert(value, param, ctx)


PATH, PATH_OR_PAIR = _PathType(), _PathType(takes_pairs=True)


def option(*names: str, en: str, ja: str, **settings: Any) -> Decorator:
    class Bilingual(click.Option):
        def get_help_record(self, ctx: click.Context) -> tuple[str, str] | None:
            self.help = ja if ctx.obj == "ja" else en
            return super().get_help_record(ctx)

    return click.option(*names, cls=Bilingual, **settings)


def combine(*decorators: Callable[[Any], Any]) -> Decorator:
    def apply(command: _Command) -> _Command:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return apply


# The value is not exposed, since console.detect_language reads it before click runs.
lang = option(
    "--lang",
    type=click.Choice(["ja", "en"]),
    expose_value=False,
    en="Language of headings and messages. The default follows the locale.",
    ja="見出しとメッセージの言語。省略すると OS の設定に従います。",
)

reading = combine(
    option(
        "--encoding",
        metavar="NAME",
        en="Encoding of text files, where it cannot be detected.",
        ja="テキストファイルの文字コード（自動判別できないとき）。",
    ),
    option(
        "--column",
        multiple=True,
        metavar="HEADING=FIELD",
        en="Say what a column is, as in 'Z=depth (ft)'. With no FIELD it is left out.",
        ja="列の項目を指定します（例: 小石=礫分）。項目を空にすると、その列は使いません。",
    ),
    option(
        "--columns",
        type=PATH,
        metavar="FILE",
        en="The same from a table, such as 'inspect -o columns.csv' writes.",
        ja="列の指定を表から読みます（inspect -o columns.csv で作れます）。",
    ),
    option(
        "--sheet",
        multiple=True,
        metavar="NAME",
        en="Read only this sheet of a workbook, even if it is hidden.",
        ja="ブックのうち、このシートだけを読みます（非表示のシートも可）。",
    ),
    option(
        "--merge",
        is_flag=True,
        en="Join rows that share borehole and id.",
        ja="地点名と試料番号が同じ行を 1 つの試料にまとめます。",
    ),
)

inputs = combine(
    click.argument("inputs", type=PATH_OR_PAIR, nargs=-1, required=True, metavar="INPUT..."),
    option(
        "--standard",
        type=PATH,
        metavar="NAME",
        en="A shipped standard; see 'rules list'.",
        ja="同梱の基準の名前（rules list で一覧できます）。",
    ),
    option(
        "--rules",
        type=PATH,
        metavar="FILE",
        en="A rule file of your own.",
        ja="自作の規則ファイル。",
    ),
    reading,
)

results = combine(
    option("--format", "kind", type=click.Choice(FORMATS), en="Output format.", ja="出力形式。"),
    option(
        "-o",
        "--output",
        type=PATH,
        metavar="OUT",
        en="Write to a file. Its extension picks the format, .xlsx included.",
        ja="ファイルに出力します。形式は拡張子で決まります（.xlsx も可）。",
    ),
)
