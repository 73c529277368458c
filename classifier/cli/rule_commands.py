"""Defines `soilclass rules` and its commands, which list, amend, copy, check and compare rule files."""

import os
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import click

from classifier.classification.classifier import Classifier
from classifier.cli import options
from classifier.cli.arguments import expand_wildcards
from classifier.cli.command_options import RuleLoader
from classifier.cli.destination import (
    Destination,
    refusal,
    refuse_overwriting,
    replace_file,
    standard_output,
)
from classifier.cli.run import Run
from classifier.errors import RuleError, reason
from classifier.language import shipped
from classifier.language.loader import load
from classifier.output.records.view import table
from classifier.text import PATH_LENGTH, Lang, Text, clip, did_you_mean, pick, printable, say


@click.group(
    help=Text(
        "List, amend, copy, check and compare rule files.",
        "規則ファイルの一覧、一部変更、複製、検査、比較。",
    )
)
@options.lang
def rules() -> None:
    pass


@rules.command("list", help=Text("List the shipped standards.", "同梱の基準を一覧します。"))
@options.lang
@click.pass_obj
def list_standards(lang: Lang) -> None:
    headers = [load(name).header for name in shipped.standard_names()]
    headings = Text("name", "名前"), Text("title", "名称"), Text("edition", "版")
    rows = [[header.name, say(header.title, lang), header.edition] for header in headers]
    with standard_output() as stream:
        print(table([say(heading, lang) for heading in headings], rows), file=stream)


@rules.command(help=Text("Print a standard's rule file.", "基準の規則ファイルを表示します。"))
@click.argument("name", type=options.PATH)
@options.lang
@click.pass_obj
def show(lang: Lang, name: str) -> None:
    lines = RuleLoader(lang).load(name).files[0].text.splitlines()
    with standard_output(as_data=True) as stream:
        stream.writelines(printable(line.expandtabs()) + "\n" for line in lines)


@rules.command(
    help=Text(
        "Start a file that changes a few rules of a standard.",
        "基準の一部だけを変更する規則ファイルのひな形を作ります。",
    )
)
@click.argument("standard", type=options.PATH)
@click.argument("file", type=options.PATH)
@options.lang
@click.pass_obj
def amend(lang: Lang, standard: str, file: str) -> None:
    from classifier.output.amendment import draft_amendment

    target = Path(file)
    if target.suffix != shipped.SUFFIX:
        raise refusal(file, "end the name with .rules.", "名前の末尾を .rules にしてください。")
    if os.path.lexists(target):
        raise refusal(
            file,
            "it exists, and may hold your rules. Give another name.",
            "既にあります。書いた規則を消さないよう、別の名前にしてください。",
        )
    base = RuleLoader(lang).load(standard)
    text = draft_amendment(base, _path_to_base(standard, target), target.name, lang)
    target.parent.mkdir(parents=True, exist_ok=True)
    with replace_file(file) as stream:
        # Older versions of Notepad need the BOM to see UTF-8, and CRLF to see the lines.
        stream.write(text.replace("\n", "\r\n").encode("utf-8-sig", "replace"))
    done = pick(
        lang,
        "Wrote {}. Edit it in Notepad or any text editor; its first lines say how.",
        "{} を作りました。メモ帳などで開き、冒頭の説明に従って編集してください。",
    )
    print(done.format(clip(file, PATH_LENGTH)), file=sys.stderr)


def _path_to_base(standard: str, amendment: Path) -> str:
    """Return the path for `extends`, which looks beside the amendment before the shipped files."""
    if standard in shipped.standard_names():
        name = standard + shipped.SUFFIX
        if (amendment.parent / name).exists():
            raise refusal(
                str(amendment),
                f"a file called {name} in its folder would be taken for the shipped standard. "
                "Give another name or folder; or, to amend that file, give its path as STANDARD.",
                f"同じフォルダーに {name} があると、同梱の基準の代わりにそれが使われます。"
                "別の名前かフォルダーにしてください。そのファイルを元にするなら、STANDARD にそのパスを指定します。",
            )
        return name
    if not standard.endswith(shipped.SUFFIX):
        raise refusal(
            standard,
            "rename it to end with .rules, so that an amendment can name it.",
            "変更の元にするには、名前の末尾を .rules にしてください。",
        )
    try:
        return Path(os.path.relpath(standard, amendment.parent)).as_posix()
    except ValueError:
        raise refusal(
            str(amendment),
            "put it on the same drive as the rules that it amends.",
            "元の規則ファイルと同じドライブに置いてください。",
        ) from None


@rules.command(
    help=Text(
        "Copy a standard and all it uses, to edit.",
        "編集用に、基準とそれが使うファイルを複製します。",
    )
)
@click.argument("name", type=options.PATH)
@click.argument("folder", type=options.PATH, metavar="DIR")
@options.lang
def copy(name: str, folder: str) -> None:
    names = shipped.standard_names()
    if name not in names:
        known, hint = ", ".join(names), did_you_mean(name, names)
        raise refusal(
            name,
            f"not a shipped standard ({known}). {hint}",
            f"同梱の基準（{known}）ではありません。{hint.ja}",
        )
    copies = {Path(folder, file.name): file.text.encode() for file in load(name).files}
    for path, content in copies.items():
        if path.exists() and path.read_bytes() != content:
            raise refusal(
                str(path),
                "it exists and differs, so nothing was copied. Give another folder.",
                "内容の違うファイルが既にあるため、複製しませんでした。別のフォルダーを指定してください。",
            )
    for path, content in copies.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        with replace_file(str(path)) as file:
            file.write(content)
    with standard_output() as stream:
        stream.writelines(f"{printable(str(path))}\n" for path in copies)


@rules.command(
    help=Text(
        "Prove that rule files have no gap or overlap, and run their examples.",
        "規則に隙間や重なりがないことを証明し、例を実行します。",
    )
)
@click.argument("files", type=options.PATH, nargs=-1, metavar="[FILE...]")
@options.results
@options.lang
@click.pass_obj
def check(lang: Lang, files: tuple[str, ...], kind: str | None, output: str | None) -> int:
    from classifier.check import checker
    from classifier.output.views.check import CheckView

    destination = Destination(output, kind, lang)
    paths = list(expand_wildcards(files))
    refuse_overwriting(output, paths)
    names = paths or shipped.standard_names()
    loader, found = RuleLoader(lang), []
    for name in names:
        try:
            found.append(checker.check(Classifier(loader.load(name))))
        except RuleError as problem:
            print(say(reason(problem), lang), file=sys.stderr)
    if found:
        destination.write(CheckView(lang), found)
    if len(found) < len(names):
        return 2
    return 0 if all(each.is_sound for each in found) else 1


@rules.command(
    help=Text(
        "Show what changes between two standards or rule files.",
        "2 つの基準や規則ファイルで何が変わるかを示します。",
    )
)
@click.argument("old", type=options.PATH)
@click.argument("new", type=options.PATH)
@click.argument("inputs", type=options.PATH_OR_PAIR, nargs=-1, metavar="[INPUT...]")
@options.reading
@options.results
@options.lang
@click.pass_obj
def diff(
    lang: Lang,
    /,
    old: str,
    new: str,
    inputs: tuple[str, ...],
    kind: str | None,
    output: str | None,
    **reading: Any,
) -> int:
    from classifier.classification.change import Change, change
    from classifier.diff.comparison import compare
    from classifier.output.views.diff_rules import ComparisonView
    from classifier.output.views.diff_samples import ChangesView

    destination = Destination(output, kind, lang)
    loader = RuleLoader(lang)
    before, after = Classifier(loader.load(old)), Classifier(loader.load(new))
    refuse_overwriting(output, [old, new, *expand_wildcards(inputs)])
    if not inputs:
        destination.write(ComparisonView(before.rules, after.rules, lang), [compare(before, after)])
        return 0
    run = Run(inputs, [before, after], lang)
    samples = run.samples(options.ReadingOptions(**reading))
    view = ChangesView(before.rules, after.rules, lang)
    changed = 0

    def find_changes() -> Iterator[Change]:
        nonlocal changed
        for sample in samples:
            view.compared += 1
            was, now = before.classify_sample(sample), after.classify_sample(sample)
            only_old_is_invalid = was.status == "invalid" and now.status != "invalid"
            run.tally(was if only_old_is_invalid else now)
            if found := change(was, now):
                changed += 1
                yield found

    destination.write(view, find_changes())
    counts = {
        Text("changed", "変化あり"): changed,
        Text("unchanged", "変化なし"): view.compared - changed,
    }
    return run.finish(counts.items())
