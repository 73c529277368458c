"""Writes a view as an Excel workbook: the results, then the rules and reasons.

report/result_sheet.py adds the third sheet, which is laid out for people.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import chain, islice
from pathlib import PurePath
from typing import IO, Any, TypeVar

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter

from classifier.cells import plain
from classifier.errors import OutputError
from classifier.explanation.rules_used import rules_line, rules_name
from classifier.headings.recognition import Headings
from classifier.language.ruleset import RuleSet
from classifier.output.excel.printing import append_wrapped, set_up_printing
from classifier.output.records.spool import spooled
from classifier.output.records.view import FlatRow, RuledView, View
from classifier.readers.tables.own_sheets import RESULTS
from classifier.sample import DESCRIPTIVE
from classifier.text import Lang, Message, Text, clip, pick, printable, say, warning, width

_Item = TypeVar("_Item")
MAX_ROWS = 1_048_576
_MAX_CELL = 32_767
_WIDTHS_FROM = 200
_MAX_WIDTH = 70
_NUMBER = re.compile(r"-?(0|[1-9][0-9]{0,11})(\.[0-9]{1,15})?")
_HEADING_FILL = PatternFill("solid", fgColor="DDE5EE")
_FINDING_FILL = PatternFill("solid", fgColor="FFE699")
_REASONS = (
    Text("sample", "試料"),
    Text("step", "判定"),
    Text("because", "根拠"),
    Text("outcome", "結果"),
    Text("rule", "規則"),
)
_REASON_WIDTHS = (46, 20, 70, 36, 28)
_TYPE_SIZE = 11


class CellCutter:
    """Cuts text to what a cell of Excel holds, and remembers where."""

    def __init__(self, lang: Lang) -> None:
        self.ending = pick(lang, "… [cut: too long for Excel]", "…［Excel の上限のため以下省略］")
        self.places: list[str] = []

    def fit(self, cells: Iterable[object], sheet: str, row: int) -> list[object]:
        fitting = list(cells)
        for index, cell in enumerate(fitting):
            if isinstance(cell, str):
                units = _cell_text(cell).encode("utf-16-le", "replace")  # as Excel counts
                if len(units) > 2 * _MAX_CELL:
                    kept = units[: 2 * (_MAX_CELL - len(self.ending))]
                    fitting[index] = kept.decode("utf-16-le", "ignore") + self.ending
                    self.places.append(f"{sheet}!{get_column_letter(index + 1)}{row}")
        return fitting

    def warnings(self) -> list[Message]:
        if not self.places:
            return []
        places = clip(", ".join(self.places))
        return [
            warning(
                "cell_cut",
                f"Excel holds {_MAX_CELL:,} characters in a cell, so the text was cut in {places}. "
                "Write CSV or JSON to keep all of it.",
                f"Excel のセルの上限は {_MAX_CELL:,} 文字のため、{places} の末尾を省略しました。"
                "全文を残すには CSV か JSON で出力してください。",
            )
        ]


def write(
    stream: IO[bytes],
    view: View[_Item],
    items: Iterable[_Item],
    lang: Lang,
    add_sheet: Callable[[Workbook, CellCutter, str], None] | None = None,
) -> list[Message]:
    """Returns a warning if a cell was too long for Excel. `add_sheet` is given the footer too."""
    book = Workbook(write_only=True)
    cutter = CellCutter(lang)
    results = book.create_sheet(say(RESULTS, lang))
    rule_sets = view.rule_sets if isinstance(view, RuledView) else ()
    footer = rules_line(rule_sets[-1], lang) if rule_sets else ""
    _set_up_list(results, footer)
    reasons = book.create_sheet(pick(lang, "reasons", "根拠"))
    _set_up_list(reasons, footer)
    start_sheet(reasons, [say(each, lang) for each in _REASONS], _REASON_WIDTHS)
    wrapped = cell_for(reasons, None)
    wrapped.alignment = Alignment(wrap_text=True, vertical="top")

    def add_reason(row: Iterable[object], number: int) -> None:
        cells = [_like(wrapped, each) for each in cutter.fit(row, reasons.title, number)]
        append_wrapped(reasons, number, cells, _REASON_WIDTHS, _TYPE_SIZE)

    for number, rules in enumerate(rule_sets, 2):
        add_reason(_rules_row(rules, lang), number)

    def flats() -> Iterator[FlatRow]:
        nonlocal reasons
        written = 1 + len(rule_sets)
        for count, item in enumerate(items, 1):
            if count >= MAX_ROWS:
                raise OutputError(
                    Text(
                        f"Excel holds {MAX_ROWS:,} rows at most. Write CSV instead.",
                        f"Excel の上限は {MAX_ROWS:,} 行です。CSV で出力してください。",
                    )
                )
            for row in view.reasons(item):
                if written % MAX_ROWS == 0:
                    reasons = book.create_sheet(reasons.title)
                    set_up_printing(reasons, footer, is_landscape=True)
                written += 1
                add_reason(row, (written - 1) % MAX_ROWS + 1)
            yield view.flat(item)

    try:
        with spooled(flats(), view.columns) as (headings, rows):
            _write_results(results, headings, rows, len(view.columns), cutter)
        if add_sheet:
            add_sheet(book, cutter, footer)
        book.save(stream)
    except BaseException:
        abandon(book)
        raise
    return cutter.warnings()


def _set_up_list(sheet: Any, footer: str) -> None:
    """Each sheet names the rules, since it is often printed without the others."""
    set_up_printing(sheet, footer, is_landscape=True)
    sheet.print_title_rows = "1:1"
    sheet.print_options.gridLines = True


def _like(model: Any, value: object) -> Any:
    """Sharing a style is many times quicker than styling each cell."""
    cell = cell_for(model.parent, value)
    cell._style = model._style
    return cell


def _rules_row(rules: RuleSet, lang: Lang) -> list[str]:
    """It heads the reasons, since programs count on the two sheets and on the first one's rows."""
    file, digest = PurePath(rules.files[0].name).name, f"SHA-256 {rules.hash[:12]}"
    return [
        pick(lang, "(all)", "（全試料）"),
        pick(lang, "rules", "規則"),
        rules_name(rules, lang),
        digest,
        file,
    ]


def abandon(book: Any) -> None:
    """Sheets that are left open print tracebacks when Python collects them."""
    for sheet in book.worksheets:
        for step in (sheet.close, lambda sheet=sheet: sheet._writer.close()):
            try:
                step()
            except Exception:
                continue


def _write_results(
    sheet: Any,
    headings: list[str],
    rows: Iterator[tuple[list[object], bool]],
    ours: int,
    cutter: CellCutter,
) -> None:
    head = list(islice(rows, _WIDTHS_FROM))
    columns = zip(headings, *(cells for cells, _ in head), strict=True)
    widths = [max(width(str(c or "")) for c in each) + 3 for each in columns]
    start_sheet(sheet, cutter.fit(headings, sheet.title, 1), widths)
    recognised = map(Headings().recognise, headings[: len(headings) - ours])
    are_numbers = [not (each and each.field in DESCRIPTIVE) for each in recognised] + [False] * ours
    count = 1
    for cells, is_finding in chain(head, rows):
        row = [
            cell_for(sheet, _as_number(cell) if is_number else cell)
            for cell, is_number in zip(
                cutter.fit(cells, sheet.title, count + 1), are_numbers, strict=True
            )
        ]
        for cell in row if is_finding else ():
            cell.fill = _FINDING_FILL
        sheet.append(row)
        count += 1
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(headings))}{count}"


def start_sheet(sheet: Any, headings: Sequence[object], widths: Iterable[int]) -> None:
    for number, each in enumerate(widths, 1):
        sheet.column_dimensions[get_column_letter(number)].width = min(max(each, 8), _MAX_WIDTH)
    sheet.freeze_panes = "A2"
    cells = [cell_for(sheet, heading) for heading in headings]
    for cell in cells:
        cell.font, cell.fill = Font(bold=True), _HEADING_FILL
    sheet.append(cells)


def cell_for(sheet: Any, value: object) -> Any:
    if isinstance(value, Decimal):
        cell = WriteOnlyCell(sheet, float(value))
        places = -int(value.as_tuple().exponent)
        cell.number_format = "0." + "0" * places if 0 < places < 10 else "General"
    elif value is None or value == "" or isinstance(value, bool | float):
        cell = WriteOnlyCell(sheet, None if value == "" else value)
    else:
        cell = WriteOnlyCell(sheet, _cell_text(value))
        cell.data_type = "s"  # or text that starts with = would be a formula
    return cell


def _cell_text(value: object) -> str:
    return "\n".join(map(printable, str(value).splitlines()))


def _as_number(cell: object) -> object:
    return (
        Decimal(plain(cell)) if isinstance(cell, str) and _NUMBER.fullmatch(plain(cell)) else cell
    )
