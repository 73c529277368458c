"""Keeps what a run asks of the readers, and their reports of how each file was read.

`inspect` shows the reports, and other commands draw their notes on unused columns from them.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from classifier.headings.choices import ColumnChoices
from classifier.headings.recognition import Headings
from classifier.text import Message, Notify, Text, clip, did_you_mean, join_list, note, warning

_MAX_NAMED = 30


@dataclass
class ColumnUse:
    heading: str
    field: str | None
    unit: str
    reason: str
    """The reason says why the column is not used, if it is not."""
    is_chosen: bool = False
    standard: str = ""
    """The standard is set if the heading names another than the one in use."""
    is_computed: bool = False
    """A computed column is one that soilclass wrote."""
    example: str | None = None
    has_numbers: bool = False


@dataclass
class FileReport:
    """A report covers one table, or one file of another kind."""

    file: str
    taken_for: str
    sheet: str | None = None
    encoding: str | None = None
    headings_at: str = ""
    is_turned: bool = False
    is_long: bool = False
    has_failed: bool = False
    columns: dict[object, ColumnUse] = field(default_factory=dict)
    notes: dict[Message, None] = field(default_factory=dict)
    """The keys are the notes on how columns were read."""
    example_rows: list[int] = field(default_factory=list)
    """These rows held the template's unchanged examples."""

    def has_content(self) -> bool:
        """Return True if a sheet that gave no sample is still worth reporting, unlike a cover."""
        return bool(self.example_rows) or sum(use.has_numbers for use in self.columns.values()) > 1

    def shown_columns(self) -> list[ColumnUse]:
        """Return the columns that have a heading or a value."""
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
    """If any sheets are named, only those are read."""
    notify: Notify
    reports: list[FileReport] = field(default_factory=list)
    sheets_found: set[str] = field(default_factory=set)

    def check_requests(self) -> Iterator[Message]:
        """Warn of the requested headings and sheets that no file had. Call this after reading."""
        seen = [use.heading for report in self.reports for use in report.columns.values()]
        for heading in self.choices.unmatched_headings():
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


def select_reports(reports: Sequence[FileReport]) -> list[FileReport]:
    """Keep each file's tables that have columns, or its last report if it has none."""
    by_file: dict[str, list[FileReport]] = {}
    for report in reports:
        by_file.setdefault(report.file, []).append(report)
    return [
        report
        for own in by_file.values()
        for report in [each for each in own if each.shown_columns()] or own[-1:]
    ]


def summarise_reports(reports: Sequence[FileReport]) -> Iterator[Message]:
    """Yield each note on a file's reports once, however many tables the file has."""
    columns = [use for report in reports for use in report.columns.values()]
    guessed = [use for use in columns if not (use.is_chosen or use.is_computed)]
    yield from {note: None for report in reports for note in report.notes}
    if unused := [use.heading for use in guessed if use.has_numbers and not use.field]:
        yield _unused_columns_note(unused)
    if other := next((use for use in columns if use.field and use.standard), None):
        yield _other_standard_note(other)
    if examples := [_format_example_rows(report) for report in reports if report.example_rows]:
        yield _examples_note(examples)


def _unused_columns_note(headings: list[str]) -> Message:
    distinct = [clip(heading, 40) for heading in dict.fromkeys(headings)]
    names = join_list(distinct if len(distinct) <= _MAX_NAMED else [*distinct[:_MAX_NAMED], "…"])
    return note(
        "unused_columns",
        f"columns of numbers not used: {names}. 'soilclass inspect' shows why, and --column "
        "gives one a field.",
        f"使わなかった数値の列: {names.ja}。理由は soilclass inspect で確認でき、"
        "--column で項目を指定できます。",
    )


def _other_standard_note(use: ColumnUse) -> Message:
    heading = clip(use.heading)
    return note(
        "other_standard",
        f"the column '{heading}' holds classes of {use.standard}. To compare like with like, "
        f"give --standard {use.standard}.",
        f"列「{heading}」は {use.standard} の分類です。同じ基準で比べるには "
        f"--standard {use.standard} を指定してください。",
    )


def _format_example_rows(report: FileReport) -> str:
    first, *others = report.example_rows
    is_run = others == list(range(first + 1, first + 1 + len(others)))
    rows = (
        f"{first}–{others[-1]}" if others and is_run else ", ".join(map(str, report.example_rows))
    )
    sheet = f"{clip(report.sheet)} " if report.sheet else ""
    return Text(f"{sheet}{'rows' if others else 'row'} {rows}", f"{sheet}{rows} 行目")


def _examples_note(places: list[str]) -> Message:
    where = join_list(places)
    return note(
        "examples_skipped",
        f"the template's example rows are unchanged, so they are skipped: {where}",
        f"ひな形の例の行がそのまま残っていたので、読み飛ばしました: {where.ja}",
    )
