"""Translates click's own texts, which are the help's headings and the usage errors."""

import re
from collections.abc import Sequence

import click

from classifier.text import Lang, clip, pick

_HELP_IN_JAPANESE = {
    "Usage:": "使い方:",
    "Options:": "オプション:",
    "Commands:": "コマンド:",
    "Show this message and exit.": "この説明を表示します。",
    "Show the version and exit.": "バージョンを表示します。",
    "[OPTIONS]": "[オプション]",
    "COMMAND [ARGS]...": "コマンド [引数]...",
    "[required]": "[必須]",
}


class TranslatedContext(click.Context):
    def get_help(self) -> str:
        text = super().get_help()
        if self.obj == "ja":
            for english, japanese in _HELP_IN_JAPANESE.items():
                text = text.replace(english, japanese)
        return text


def usage_error(problem: click.ClickException, lang: Lang) -> str:
    if isinstance(problem, click.exceptions.NoArgsIsHelpError):
        return problem.format_message()
    context = problem.ctx if isinstance(problem, click.UsageError) else None
    command = context.command_path if context else "soilclass"
    return pick(
        lang,
        f"{clip(problem.format_message(), 200)}\nRun '{command} --help' for the usage.",
        f"{clip(_translate(problem), 200)}\n使い方は「{command} --help」で確認できます。",
    )


def _translate(problem: click.ClickException) -> str:
    """Put an error into Japanese, by its class where possible, since click's wording varies by version."""
    message = problem.format_message()
    quoted = re.findall(r"'([^']*)'", message)
    if isinstance(problem, click.NoSuchOption):
        return f"オプション {problem.option_name} はありません。{_suggest(problem.possibilities)}"
    if isinstance(problem, click.MissingParameter) and problem.param:
        return f"{_name_of(problem.param)} を指定してください。"
    if isinstance(problem, click.BadParameter) and problem.param:
        return f"{_name_of(problem.param)} の値が正しくありません。{_describe_values(problem.param.type)}"
    if isinstance(problem, click.BadOptionUsage):
        cure = "には値を付けられません" if "not take" in message else "には値が必要です"
        return f"オプション {problem.option_name} {cure}。"
    if message.startswith("No such command") and quoted:
        return f"コマンド「{quoted[0]}」はありません。" + _suggest(quoted[1:])
    if message.startswith("Missing command"):
        return "コマンドを指定してください。"
    if extra := re.search(r"extra arguments? \((.*)\)", message):
        return f"余分な引数があります: {extra[1]}"
    return "コマンドの指定に誤りがあります。"


def _name_of(parameter: click.Parameter) -> str:
    if isinstance(parameter, click.Option):
        return parameter.opts[0]
    return (parameter.metavar or parameter.human_readable_name).removesuffix("...")


def _describe_values(kind: object) -> str:
    if isinstance(kind, click.Choice):
        return f"{'、'.join(map(str, kind.choices))} のいずれかにしてください。"
    if isinstance(kind, click.IntRange):
        return f"{kind.min} から {kind.max} までの整数にしてください。"
    return ""


def _suggest(close: Sequence[str] | None) -> str:
    return f"「{close[0]}」の誤りではありませんか。" if close else ""
