"""Defines the `soilclass` command, and those of its subcommands that take no samples."""

import sys
from pathlib import Path

import click

from classifier.cli import options, rule_commands, sample_commands
from classifier.cli.destination import refusal, replace_file, replace_text_file
from classifier.cli.layers_command import layers
from classifier.cli.reduce_command import reduce
from classifier.cli.report_command import report
from classifier.cli.run import NothingRead
from classifier.cli.usage import TranslatedContext, usage_error
from classifier.text import Lang, Text, clip, pick, say

_DEFAULT_PORT = 8051


@click.group(
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    help=Text(
        "Classify soils from readable rule files.\n\n"
        "An INPUT is a file, a folder, - for standard input, or name=value:\n\n"
        "  soilclass classify gravel=12 sand=55 wl=38 wp=21",
        "規則ファイルに従って地盤材料を分類します。\n\n"
        "INPUT はファイル、フォルダー、-（標準入力）、または 項目=値 です。\n\n"
        "  soilclass classify 礫分=12 砂分=55 液性限界=38 塑性限界=21",
    ),
)
@click.version_option(package_name="soilclass", message="soilclass %(version)s")
@options.lang
def soilclass() -> None:
    pass


@soilclass.command(
    help=Text(
        "Write a sheet to fill in, as CSV or xlsx.", "入力用のひな形（CSV か xlsx）を作ります。"
    )
)
@click.argument("out", type=options.PATH)
@options.lang
@click.pass_obj
def template(lang: Lang, out: str) -> None:
    from classifier.output.excel import template as sheets

    suffix = Path(out).suffix.lower()
    if suffix not in (".csv", ".xlsx"):
        raise refusal(
            out, "end the name with .csv or .xlsx.", "名前の末尾を .csv か .xlsx にしてください。"
        )
    if Path(out).exists():
        raise refusal(
            out,
            "it exists, and may hold your results. Give another name.",
            "既にあります。入力済みの結果を消さないよう、別の名前にしてください。",
        )
    if suffix == ".csv":
        with replace_text_file(out, for_excel=True) as stream:
            sheets.write_csv(stream)
    else:
        with replace_file(out) as file:
            sheets.write_workbook(file)
    done = pick(
        lang,
        "Wrote {}. Write over the example rows, or under them.",
        "{} を作りました。例の行に上書きするか、その下に入力してください。",
    )
    print(done.format(clip(out)), file=sys.stderr)


@soilclass.command(
    help=Text("Open the workbench in a browser.", "ブラウザーで使う作業画面を開きます。")
)
@options.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=_DEFAULT_PORT,
    metavar="N",
    en=f"Port on 127.0.0.1; {_DEFAULT_PORT} by default, or 0 for any free one.",
    ja=f"127.0.0.1 のポート番号。既定は {_DEFAULT_PORT}、0 なら空いている番号。",
)
@options.lang
@click.pass_obj
def serve(lang: Lang, port: int) -> None:
    from classifier.web.server import serve as run_server

    run_server(port, lang)


for _command in (*sample_commands.COMMANDS, report, layers, reduce, rule_commands.rules):
    soilclass.add_command(_command)


def run(arguments: list[str] | None, lang: Lang) -> int:
    helps = {command: command.help for command in _every_command(soilclass)}
    for command, text in helps.items():
        command.help = say(text or "", lang)
        command.context_class = TranslatedContext
    try:
        # click would expand wildcards in -o too. Inputs are expanded in arguments.py.
        status = soilclass.main(
            arguments, "soilclass", standalone_mode=False, obj=lang, windows_expand_args=False
        )
        return status or 0
    except click.Abort:
        raise KeyboardInterrupt from None
    except click.ClickException as problem:
        print(usage_error(problem, lang), file=sys.stderr)
        return 2
    except NothingRead:
        return 2
    finally:
        for command, text in helps.items():
            command.help = text


def _every_command(command: click.Command) -> list[click.Command]:
    inner = command.commands.values() if isinstance(command, click.Group) else ()
    return [command, *(each for one in inner for each in _every_command(one))]
