"""Shows how each file was read and what became of each column, for `inspect`."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import Any, NamedTuple

from classifier.headings import vocabulary
from classifier.output.records.view import FlatRow, table
from classifier.readers.inspection import ColumnUse, FileReport
from classifier.text import PATH_LENGTH, Lang, Text, clip, join_list, pick, printable, say

COLUMN_HEADINGS = (
    Text("heading", "見出し"),
    Text("field", "項目"),
    Text("unit", "単位"),
    Text("first value", "最初の値"),
    Text("why not used", "使わない理由"),
)
_SHOWN_LENGTH = 40


class InspectedLine(NamedTuple):
    report: FileReport
    column: ColumnUse | None
    """A file that is not a table has one line, with no column."""


def list_lines(reports: Iterable[FileReport]) -> Iterator[InspectedLine]:
    for report in reports:
        columns = report.shown_columns()
        yield from (InspectedLine(report, column) for column in columns)
        if not columns:
            yield InspectedLine(report, None)


def describe_layout(report: FileReport) -> Text:
    """Describe a file's layout, as in "cp932, headings in row 3, one sample a row"."""
    parts = [(report.encoding or "").removesuffix("-sig")]
    if report.sheet is not None:
        parts.append(Text(f"sheet {clip(report.sheet)}", f"シート「{clip(report.sheet)}」"))
    if place := report.headings_at:
        parts.append(Text(f"headings in {place}", f"見出しは {say(place, 'ja')}"))
        if report.is_turned:
            parts.append(Text("one sample a column", "1 列が 1 試料"))
        elif report.is_long:
            parts.append(Text("one reading a row", "1 行が 1 測定値"))
        else:
            parts.append(Text("one sample a row", "1 行が 1 試料"))
    else:
        parts.append(report.taken_for)
    return join_list(filter(None, parts))


class InspectionView:
    columns: Sequence[str] = ("file", "sheet", "heading", "field", "unit", "example", "reason")

    def __init__(self, lang: Lang) -> None:
        self.lang = lang

    def record(self, item: InspectedLine) -> dict[str, Any]:
        return dict(zip(self.columns, self.flat(item).result_cells, strict=True))

    def flat(self, item: InspectedLine) -> FlatRow:
        report, use = item
        if use is None:
            cells = [None, None, None, None, say(report.taken_for, self.lang)]
        else:
            reason = say(use.reason, self.lang) or None
            cells = [use.heading, use.field, use.unit or None, use.example, reason]
        is_finding = bool(use and use.has_numbers and not (use.field or use.is_computed))
        return FlatRow({}, [report.file, report.sheet, *cells], is_finding)

    def reasons(self, item: InspectedLine) -> Iterable[Sequence[str]]:
        return ()

    def text(self, items: Iterable[InspectedLine]) -> Iterator[str]:
        headings = [say(each, self.lang) for each in COLUMN_HEADINGS]
        has_unused = False
        for _, group in groupby(items, key=lambda item: id(item.report)):
            lines = list(group)
            report = lines[0].report
            yield printable(
                f"{clip(report.file, PATH_LENGTH)}: {say(describe_layout(report), self.lang)}"
            )
            uses = [line.column for line in lines if line.column]
            if uses:
                yield f"\n{table(headings, [self._format_row(use) for use in uses])}\n"
            has_unused = has_unused or any(not use.field for use in uses)
        if has_unused:
            yield pick(
                self.lang,
                'To say what a column is, add --column "HEADING=FIELD". To keep your choices, write them\n'
                "with -o columns.csv, correct its field column, and give --columns columns.csv.",
                '列の項目を指定するには --column "見出し=項目" を付けます。毎回同じ様式なら、-o columns.csv で\n'
                "書き出して field 列を直し、--columns columns.csv を付けてください。",
            )

    def _format_row(self, use: ColumnUse) -> list[str]:
        field = use.field or ""
        return [
            clip(" ".join(use.heading.split()), _SHOWN_LENGTH),
            pick(self.lang, field, vocabulary.label(field)),
            use.unit,
            clip(use.example or "", _SHOWN_LENGTH),
            say(use.reason, self.lang),
        ]
