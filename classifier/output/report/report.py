"""Puts the report together from its parts, and holds it to its limits."""

from collections.abc import Iterable, Sequence
from typing import Protocol, TypeVar

from classifier.errors import InputError
from classifier.explanation.naming import rules_line
from classifier.output.report.job import ReportJob
from classifier.output.report.layout import Document, Part
from classifier.output.report.parts import PARTS
from classifier.text import Message, Text, clip, did_you_mean, ja, join_list, warning

_Item = TypeVar("_Item")
MAX_SAMPLES = 100_000
MAX_PICTURES = 10_000
"""The limit is on charts that are drawn as PNG, which takes far longer than SVG."""
_TITLE = Text("Soil test report", "土質試験結果報告書")


class ProgressBar(Protocol):
    def __call__(self, items: Sequence[_Item], /) -> Iterable[_Item]: ...


def parse_part_names(typed: str) -> list[str]:
    """Read names such as `summary,sheets`, and put them in the report's own order."""
    names = typed.replace("、", " ").replace(",", " ").lower().split()
    for name in names or [typed]:
        if name not in PARTS:
            known, hint = ", ".join(PARTS), did_you_mean(name, PARTS)
            raise InputError(
                Text(
                    f"--parts: there is no part '{clip(name)}'. The parts are {known}. {hint}".strip(),
                    f"--parts: 「{clip(name)}」という部分はありません。指定できるのは {known} です。{hint.ja}",
                )
            )
    return [name for name in PARTS if name in names]


def lay_out_report(
    job: ReportJob, names: Sequence[str] = tuple(PARTS), progress: ProgressBar = iter
) -> Document:
    """Lay out those of the named parts that the data allows."""
    check_sample_count(len(job.samples))
    parts = []
    for name in progress(names):
        if sections := list(PARTS[name].sections(job)):
            parts.append(Part(name, job.say(PARTS[name].TITLE), sections))
    footer = f"{rules_line(job.rules, job.lang)} · {job.rules.hash[:12]}"
    return Document(job.say(_TITLE), parts, footer)


def check_sample_count(count: int) -> None:
    if count > MAX_SAMPLES:
        raise InputError(
            Text(
                f"The inputs pass the limit of {MAX_SAMPLES:,} samples for a report. "
                "Report on fewer files at a time, or write a table with 'classify'.",
                f"試料の数が、報告書の上限の {MAX_SAMPLES:,} 件を超えています。"
                "入力を分けて報告書にするか、classify で表に出力してください。",
            )
        )


def check_picture_count(count: int) -> None:
    if count > MAX_PICTURES:
        raise InputError(
            Text(
                f"The report has {count:,} charts, over the limit of {MAX_PICTURES:,} for Excel "
                "or for chart files. Write it as HTML alone, or report on fewer files at a time.",
                f"図が {count:,} 枚あり、Excel や画像ファイルに出力できる上限の {MAX_PICTURES:,} 枚を"
                "超えています。HTML だけに出力するか、入力を分けて報告書にしてください。",
            )
        )


def warn_of_empty_parts(made: Document, names: Sequence[str]) -> Message | None:
    """Return a warning of any parts that were asked for and that the data does not allow."""
    present = {part.name for part in made.parts}
    missing = [
        Text(name, f"{name}（{PARTS[name].TITLE.ja}）") for name in names if name not in present
    ]
    if not missing:
        return None
    names_in_words = join_list(missing)
    return warning(
        "empty_part",
        f"The inputs hold nothing for these parts: {names_in_words}. "
        "Add the files that they need, or choose other parts.",
        f"次の部分に載せるデータがありません: {ja(names_in_words)}。"
        "必要なファイルを加えるか、別の部分を選んでください。",
    )
