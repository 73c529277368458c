"""Drafts an amendment of a standard, which changes nothing until it is edited.

Each threshold and option stands as a `replace` line behind a #, so that a first house rule is
one character deleted and one number changed.
"""

import re
from datetime import date

from classifier.cells import plain
from classifier.language import nodes as n
from classifier.language import shipped
from classifier.language.ruleset import RuleSet
from classifier.text import Lang, Text, align_columns, pick, printable, say

_USUAL_NAME = "office"
_OPENING = Text(
    """\
# An amendment of: {title}
#
# Whatever is not written here stays as in {base}, and follows its later corrections.
# What comes after a # is a comment. To change a line below, delete its first # and edit the value.
#
{next_steps}
#
# Every result carries the name, title and edition on the next line. Make them your own.""",
    """\
# 「{title}」の一部を変更する規則
#
# ここに書かないことは {base} のままで、その後の修正も引き継ぎます。
# 「#」から行末まではコメントです。変えたい行の先頭の # を消して、値を書き換えてください。
#
{next_steps}
#
# 次の行の名前、名称、版（edition）は、すべての結果に記録されます。自社のものに書き換えてください。""",
)
_COMMANDS = Text(
    """\
#   check it:           soilclass rules check {file}
#   see what changes:   soilclass rules diff {base} {file}
#   classify with it:   soilclass classify samples.xlsx --rules {file}""",
    """\
#   検査する:       soilclass rules check {file}
#   違いを見る:     soilclass rules diff {base} {file}
#   この規則で分類: soilclass classify 試験結果.xlsx --rules {file}""",
)
_BUTTONS = Text(
    '# Then press "Check and compare" below, and "Classify under these rules".',
    "# 書き換えたら、下の「検査して比較」で確かめ、「この規則で分類する」を押します。",
)
_FULL_TEXT_IN_THE_PAGE = Text("The text of the standard itself", "元の基準の全文")
_CLOSING = Text(
    """\
# ── Formulas and decisions
# Copy the whole statement from "{full_text}", and put "replace" before it.""",
    """\
# ── 式と判定
# 「{full_text}」の表示から文全体を写し、先頭に replace を付けて書き換えます。""",
)


def draft_amendment(
    base: RuleSet, path: str, file_name: str, lang: Lang, *, in_page: bool = False
) -> str:
    """Return the text of a new file, `file_name`, which reaches its base by `path`.

    With `in_page`, its comments name the workbench's buttons instead of commands.
    """
    is_shipped = path in shipped.rule_files()
    words = {
        "title": printable(f"{say(base.header.title, lang)}  {base.header.edition}"),
        "base": _quote_argument(path.removesuffix(shipped.SUFFIX) if is_shipped else path),
        "file": _quote_argument(file_name),
    }
    command = f"soilclass rules show {words['base']}"
    words["full_text"] = say(_FULL_TEXT_IN_THE_PAGE, lang) if in_page else command
    words["next_steps"] = say(_BUTTONS if in_page else _COMMANDS, lang).format(**words)
    title = pick(lang, "House rules", "社内基準")
    header = f'standard {_name_standard(file_name, base)} "{title}" edition "{date.today().year}"'
    # What a standard builds on keeps its own names, which have a prefix and are not replaced.
    own = [each for name, each in base.definitions.items() if name.isidentifier()]
    own.sort(key=lambda each: base.files.index(each.at.file))
    thresholds = [_format_threshold(each, lang) for each in own if isinstance(each, n.Threshold)]
    options = [
        _format_option(each, lang) for each in own if isinstance(each, n.Choice) and each.is_option
    ]
    blocks = [say(_OPENING, lang).format(**words), f'{header}\nextends "{path}"']
    for heading, rows in (
        (Text("Thresholds", "しきい値"), thresholds),
        (Text("Options, when a sample does not say", "選択肢の既定値"), options),
    ):
        if rows:
            blocks.append("\n".join([f"# ── {say(heading, lang)}", *align_columns(rows)]))
    return "\n\n".join([*blocks, say(_CLOSING, lang).format(**words)]) + "\n"


def _quote_argument(name: str) -> str:
    return printable(f'"{name}"' if " " in name else name)


def _name_standard(file_name: str, base: RuleSet) -> str:
    """Name the standard after its file, unless that gives no name, or one that is taken."""
    name = "-".join(re.findall(r"\w+", plain(file_name.removesuffix(shipped.SUFFIX))))
    taken = {*shipped.standard_names(), *(header.name for header in base.lineage)}
    if name and name not in taken:
        return name
    return f"{base.header.name}-{_USUAL_NAME}"


def _format_threshold(threshold: n.Threshold, lang: Lang) -> list[str]:
    remark = _read_comment(threshold.at, lang) or say(threshold.label, lang)
    return [
        f"# replace threshold {threshold.name} = {threshold.value:f}",
        f"# {printable(remark)}" if remark != threshold.name else "",
    ]


def _read_comment(at: n.Span, lang: Lang) -> str:
    """Read the comment on a line, where ── may stand between the Japanese and the English."""
    line = re.sub(r'"[^"]*"', "", at.file.text.split("\n")[at.line - 1])
    japanese, _, english = line.partition("#")[2].partition("──")
    return pick(lang, english or japanese, japanese).strip()


def _format_option(option: n.Choice, lang: Lang) -> list[str]:
    words = [
        f"{word}（{spellings[0]}）" if spellings and lang == "ja" else word
        for word, spellings in option.words.items()
    ]
    return [
        f"# replace default {option.name} = {option.default or next(iter(option.words))}",
        printable(f"# {say(option.label, lang)}: {pick(lang, ', ', '、').join(words)}"),
    ]
