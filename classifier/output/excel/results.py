"""Writes a command's results as a workbook: a sheet for programs, the reasons, and one to print."""

import pickle
import re
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import chain, islice
from pathlib import PurePath
from typing import IO, TypeVar

from classifier.cells import plain
from classifier.errors import OutputError
from classifier.explanation.naming import rules_line, rules_name
from classifier.headings.recognition import Headings
from classifier.language.ruleset import RuleSet
from classifier.output.excel.report_rows import FORM, style_cell
from classifier.output.excel.results_to_print import choose_listing
from classifier.output.excel.writer import MAX_ROWS, PLAIN, Sheet, Style, Workbook
from classifier.output.records.spool import SpooledTable, spool
from classifier.output.records.view import FlatRow, RuledView, View
from classifier.output.report.layout import Cell
from classifier.readers.earlier_results import without_prefix
from classifier.readers.tables.workbook import FOR_PRINTING, REASONS, RESULTS
from classifier.sample import DESCRIPTIVE
from classifier.text import Lang, Message, Text, pick, say, width

_Item = TypeVar("_Item")
_NUMBER = re.compile(r"-?(0|[1-9][0-9]{0,11})(\.[0-9]{1,15})?")
_FINDING = Style(fill="FFE699")
_MEASURED_ROWS, _MEASURED_ROWS_TO_PRINT = 200, 2000
_TOO_MANY_ROWS = Text(
    f"Excel holds {MAX_ROWS:,} rows at most. Write CSV instead.",
    f"Excel の上限は {MAX_ROWS:,} 行です。CSV で出力してください。",
)

_REASON = Style(vertical="top", is_fitted=True)
_REASON_WIDTHS = {
    Text("sample", "試料"): 46,
    Text("step", "判定"): 20,
    Text("because", "根拠"): 70,
    Text("outcome", "結果"): 36,
    Text("rule", "規則"): 28,
}

_TO_PRINT = FORM._replace(size=9, border="box")
_IN_MEMORY = 1 << 22
_NARROWEST, _WIDEST, _WIDEST_HEADING = 5, 30, 8  # in digits; longer text is wrapped
_DIGIT_TO_PRINT = 0.88  # in digits of the normal font
_PORTRAIT_WIDTH = 110


def write_results(
    stream: IO[bytes], view: View[_Item], items: Iterable[_Item], lang: Lang
) -> list[Message]:
    """Write the workbook, and return a warning if a cell was too long for Excel."""
    rule_sets = view.rule_sets if isinstance(view, RuledView) else ()
    # Each sheet names the rules, since it is often printed without the others.
    footer = rules_line(rule_sets[-1], lang) if rule_sets else ""
    listing, book = choose_listing(view, lang), Workbook(lang)

    def add_list(title: str) -> Sheet:
        sheet = book.add_sheet(say(title, lang))
        sheet.set_up_printing(footer, is_landscape=True, has_grid=True)
        sheet.repeat_first_row()
        return sheet

    def add_reasons() -> Sheet:
        sheet = add_list(REASONS)
        sheet.start_list((say(each, lang) for each in _REASON_WIDTHS), _REASON_WIDTHS.values())
        return sheet

    def flatten_items(reasons: Sheet, to_print: _RowsToPrint) -> Iterator[FlatRow]:
        """Yield the first sheet's rows, and fill the other two in the same pass."""
        for rules in rule_sets:
            reasons.append_wrapped([(text, _REASON) for text in _describe_rules(rules, lang)])
        for count, item in enumerate(items, 1):
            if count >= MAX_ROWS:
                raise OutputError(_TOO_MANY_ROWS)
            for cells in listing.rows(item) if listing else ():
                to_print.add(cells)
            for row in view.reasons(item):
                if reasons.row_count == MAX_ROWS:
                    reasons = add_reasons()
                reasons.append_wrapped([(text, _REASON) for text in row])
            yield view.flat(item)

    with book.save_to(stream), tempfile.SpooledTemporaryFile(_IN_MEMORY) as file:
        results, to_print = add_list(RESULTS), _RowsToPrint(file)
        with spool(flatten_items(add_reasons(), to_print), view.columns) as table:
            _write_table(results, table)
        if listing:
            to_print.write(book, say(FOR_PRINTING, lang), listing.headings, footer)
    return book.warnings()


def _describe_rules(rules: RuleSet, lang: Lang) -> list[str]:
    """Name the rules in a row of the reasons, as programs count on the other sheets and rows."""
    file, digest = PurePath(rules.files[0].name).name, f"SHA-256 {rules.hash[:12]}"
    sample, step = pick(lang, "(all)", "（全試料）"), pick(lang, "rules", "規則")
    return [sample, step, rules_name(rules, lang), digest, file]


def _write_table(sheet: Sheet, table: SpooledTable) -> None:
    """Write the first sheet. The user's numbers, which were read as text, become numbers again."""
    headings, rows, results = table
    head = list(islice(rows, _MEASURED_ROWS))
    columns = zip(headings, *(cells for cells, _ in head), strict=True)
    sheet.start_list(headings, (max(width(str(c or "")) for c in each) + 3 for each in columns))
    fields = [
        each and each.field for each in map(Headings().recognise, map(without_prefix, headings))
    ]
    numeric = [i for i, field in enumerate(fields) if i not in results and field not in DESCRIPTIVE]
    for cells, is_finding in chain(head, rows):
        for index in numeric:
            if isinstance(text := cells[index], str) and _NUMBER.fullmatch(text := plain(text)):
                cells[index] = Decimal(text)
        sheet.append((cell, _FINDING if is_finding else PLAIN) for cell in cells)
    sheet.add_filter()


class _RowsToPrint:
    """The rows to print wait in a file until it is known which columns have anything in them."""

    def __init__(self, file: IO[bytes]) -> None:
        self.file, self.count = file, 0
        self.widths: dict[int, int] = {}
        self.styles: dict[Style, int] = {}
        """The file holds each style's number, which is quicker to store."""

    def add(self, cells: Sequence[Cell]) -> None:
        row = []
        for index, cell in enumerate(cells):
            is_measured = self.count < _MEASURED_ROWS_TO_PRINT or index not in self.widths
            if is_measured and cell.value not in (None, ""):
                self.widths[index] = max(self.widths.get(index, 0), _longest_line(cell.text))
            value: str | float | None
            if isinstance(cell.value, Decimal):
                value, style = float(cell.value), style_cell(cell, _TO_PRINT, "right")
            else:
                value, style = cell.value, style_cell(cell, _TO_PRINT, cell.align)
            row.append((value, self.styles.setdefault(style, len(self.styles))))
        pickle.dump(row, self.file)
        self.count += 1

    def write(self, book: Workbook, title: str, headings: Sequence[str], footer: str) -> None:
        kept = sorted(self.widths) or range(len(headings))
        widths = [self._column_width(index, headings[index]) for index in kept]
        styles, heading = list(self.styles), style_cell(Cell(role="heading"), _TO_PRINT, "center")
        self.file.seek(0)
        for first in range(0, max(self.count, 1), MAX_ROWS - 1):
            sheet = book.add_sheet(title)
            sheet.set_widths(widths)
            sheet.set_up_printing(footer, is_landscape=sum(widths) > _PORTRAIT_WIDTH)
            sheet.repeat_first_row()
            sheet.append_wrapped([(headings[index], heading) for index in kept])
            for _ in range(min(self.count - first, MAX_ROWS - 1)):
                row = pickle.load(self.file)
                sheet.append_wrapped([(row[index][0], styles[row[index][1]]) for index in kept])

    def _column_width(self, index: int, heading: str) -> float:
        of_heading = min(_longest_line(heading), _WIDEST_HEADING)
        digits = max(_NARROWEST, of_heading, min(self.widths.get(index, 0), _WIDEST))
        return digits * _DIGIT_TO_PRINT + 1.5


def _longest_line(text: str) -> int:
    return max(map(width, text.split("\n")))
