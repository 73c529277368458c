"""What the readers keep of how each file was read, for `inspect` and for the line on unused columns."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from classifier.headings.choices import ColumnChoices
from classifier.headings.recognition import Headings
from classifier.readers.problems import Notify
from classifier.text import (
    Message,
    Text,
    clip,
    did_you_mean,
    listed,
    note,
    warning,
)

_MOST_NAMED = 30


@dataclass
class ColumnUse:
    heading: str
    field: str | None
    unit: str
    reason: str
    """Why it is not used, if it is not."""
    is_chosen: bool = False
    standard: str = ""
    """The standard that its heading names, if that is not the one in use."""
    example: str | None = None
    has_numbers: bool = False


@dataclass
class FileReport:
    """One table, or one file of another kind."""

    file: str
    taken_for: str
    sheet: str | None = None
    encoding: str | None = None
    headings_at: str = ""
    is_turned: bool = False
    is_long: bool = False
    has_failed: bool = False
    columns: dict[object, ColumnUse] = field(default_factory=dict)
    example_rows: list[int] = field(default_factory=list)
    """Where the template's unchanged examples were."""

    def has_content(self) -> bool:
        """Whether a sheet that gave no sample is still worth reporting, as a cover is not."""
        return bool(self.example_rows) or sum(use.has_numbers for use in self.columns.values()) > 1

    def shown_columns(self) -> list[ColumnUse]:
        """Without those that have neither a heading nor a value."""
        return [
            use
            for use in self.columns.values()
            if use.example is not None or not use.heading.startswith("column_")
        ]


@dataclass
class ReadingPlan:
    headings: Headings
    choices: ColumnChoices
    sheets: Sequence[str]
    """The only sheets to read, if any are named."""
    notify: Notify
    reports: list[FileReport] = field(default_factory=list)
    sheets_found: set[str] = field(default_factory=set)

    def unmet_requests(self) -> Iterator[Message]:
        """Once every file has been read: the headings and sheets that none of them had."""
        seen = [use.heading for report in self.reports for use in report.columns.values()]
        for heading in self.choices.not_found():
            name, hint = clip(heading), did_you_mean(heading, map(clip, seen))
            yield warning(
                "no_such_column",
                f"No file has a column headed '{name}'. {hint}".strip(),
                f"見出しが「{name}」の列は、どのファイルにもありません。{hint.ja}",
            )
        for sheet in self.sheets:
            if sheet not in self.sheets_found:
                yield warning(
                    "no_such_sheet",
                    f"No workbook has a sheet '{clip(sheet)}'.",
                    f"シート「{clip(sheet)}」は、どのブックにもありません。",
                )


def worth_showing(reports: Sequence[FileReport]) -> list[FileReport]:
    """A file's tables if it has any with columns, or else the last word on it."""
    by_file: dict[str, list[FileReport]] = {}
    for report in reports:
        by_file.setdefault(report.file, []).append(report)
    return [
        report
        for own in by_file.values()
        for report in [each for each in own if each.shown_columns()] or own[-1:]
    ]


def notes_on(reports: Sequence[FileReport]) -> Iterator[Message]:
    """What to tell of one file, once, whatever the number of its tables."""
    columns = [use for report in reports for use in report.columns.values()]
    unused = [
        use.heading for use in columns if use.has_numbers and not (use.field or use.is_chosen)
    ]
    if unused:
        yield _unused_columns(unused)
    if other := next((use for use in columns if use.field and use.standard), None):
        yield _other_standard(other)
    if examples := [_example_rows(report) for report in reports if report.example_rows]:
        yield _examples_skipped(examples)


def _unused_columns(headings: list[str]) -> Message:
    distinct = [clip(heading, 40) for heading in dict.fromkeys(headings)]
    names = listed(distinct if len(distinct) <= _MOST_NAMED else [*distinct[:_MOST_NAMED], "…"])
    return note(
        "unused_columns",
        f"columns of numbers not used: {names}. 'soilclass inspect' shows why, and --column "
        "gives one a field.",
        f"使わなかった数値の列: {names.ja}。理由は soilclass inspect で確認でき、"
        "--column で項目を指定できます。",
    )


def _other_standard(use: ColumnUse) -> Message:
    heading = clip(use.heading)
    return note(
        "other_standard",
        f"the column '{heading}' holds classes of {use.standard}. To compare like with like, "
        f"give --standard {use.standard}.",
        f"列「{heading}」は {use.standard} の分類です。同じ基準で比べるには "
        f"--standard {use.standard} を指定してください。",
    )


def _example_rows(report: FileReport) -> str:
    first, *others = report.example_rows
    is_run = others == list(range(first + 1, first + 1 + len(others)))
    rows = (
        f"{first}–{others[-1]}" if others and is_run else ", ".join(map(str, report.example_rows))
    )
    sheet = f"{clip(report.sheet)} " if report.sheet else ""
    return Text(f"{sheet}{'rows' if others else 'row'} {rows}", f"{sheet}{rows} 行目")


def _examples_skipped(places: list[str]) -> Message:
    where = listed(places)
    return note(
        "examples_skipped",
        f"the template's example rows are unchanged, so they are skipped: {where}",
        f"ひな形の例の行がそのまま残っていたので、読み飛ばしました: {where.ja}",
    )
