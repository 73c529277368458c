"""Reads every sheet of a workbook that holds samples, and merges readings into their samples."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from typing import IO, TypeVar, get_args

from classifier.cells import match_key
from classifier.errors import InputError, NoSamples
from classifier.headings.recognition import Headings
from classifier.readers import files
from classifier.readers.inspection import ReadingPlan
from classifier.readers.merge import merge_samples, warn_of_namesakes
from classifier.readers.tables import table
from classifier.readers.tables.grid import Grid, Worksheet, fill_merged_cells
from classifier.sample import DEPTHS, Sample
from classifier.text import Lang, Message, Text, at, clip, note, say

RESULTS = Text("results", "結果")
FOR_PRINTING = Text("results to print", "結果（印刷用）")
REASONS = Text("reasons", "根拠")
"""Our own workbooks have these sheets. The later two repeat the first, so they are not read."""

_T = TypeVar("_T")


def read(name: str, stream: IO[bytes], plan: ReadingPlan) -> Iterator[Sample]:
    sheets: dict[str, list[Sample]] = {}
    problems: list[NoSamples] = []
    first_report = len(plan.reports)
    for sheet in _select_sheets(name, stream, plan):
        if _repeats_results(sheet.name, sheets):
            continue
        sheets[sheet.name] = []
        filled: list[int] = []
        grid = Grid(name, fill_merged_cells(sheet, filled), sheet.name)
        try:
            sheets[sheet.name] += table.read(grid, plan)
        except NoSamples as problem:
            problems.append(problem)
        if sheets[sheet.name] and (count := sum(index in sheet.hidden_rows for index in filled)):
            plan.notify(_prefix_file(name, _hidden_rows_note(sheet.name, count)))
    # A sheet that only lists ids is not a table of samples.
    titles = [title for title, found in sheets.items() if found]
    kept = [title for title in titles if _has_results(sheets[title][0], plan.headings)] or titles
    if not kept:
        raise problems[0] if problems else files.damaged_file_error(ValueError("no sheets"))
    reports = plan.reports[first_report:]
    plan.reports[first_report:] = [
        each for each in reports if each.sheet in kept or each.has_content()
    ]
    examples = [each.sheet for each in reports if each.example_rows]
    if names := clip(", ".join(title for title in sheets if title not in (*kept, *examples))):
        skipped = note("sheets_skipped", f"no samples on: {names}", f"試料のないシート: {names}")
        plan.notify(_prefix_file(name, skipped))
    return _merge_readings([sample for title in kept for sample in sheets[title]])


def open_sheets(stream: IO[bytes]) -> Iterator[Worksheet]:
    stream.seek(0)
    if stream.read(2) != b"PK":
        from classifier.readers.tables.spreadsheets.xls import sheets
    elif "mimetype" in files.open_zip(stream).namelist():
        from classifier.readers.tables.spreadsheets.ods import sheets
    else:
        from classifier.readers.tables.spreadsheets.xlsx import sheets
    stream.seek(0)
    for sheet in _catch_damage(sheets(stream)):
        yield sheet._replace(rows=_catch_damage(sheet.rows))


def _catch_damage(items: Iterable[_T]) -> Iterator[_T]:
    try:
        yield from items
    except (InputError, MemoryError):
        raise
    except Exception as problem:  # the workbook libraries raise anything on a damaged file
        raise files.damaged_file_error(problem) from None


def _prefix_file(name: str, message: Message) -> Message:
    return message._replace(text=at(name, message.text))


def _select_sheets(name: str, stream: IO[bytes], plan: ReadingPlan) -> Iterator[Worksheet]:
    """Yield the sheets that the user named, or else all that are not hidden."""
    asked = {match_key(each): each for each in plan.sheets}
    passed_over = []
    is_any_read = False
    for sheet in open_sheets(stream):
        key = match_key(sheet.name)
        if key in asked:
            plan.sheets_found.add(asked[key])
        if key in asked or not (asked or sheet.is_hidden):
            is_any_read = True
            yield sheet
        else:
            passed_over.append(sheet.name)
    names = clip(", ".join(passed_over), 300)
    if asked and not is_any_read:
        wanted = clip(", ".join(plan.sheets))
        raise NoSamples(
            Text(
                f"it has no sheet '{wanted}'. Its sheets are: {names}",
                f"シート「{wanted}」はありません。あるのは次のシートです: {names}",
            )
        )
    if passed_over and not asked:
        hidden = note(
            "sheets_skipped",
            f"hidden sheets are not read: {names}. --sheet NAME reads one.",
            f"非表示のシートは読みません: {names}。読むには --sheet で名前を指定してください。",
        )
        plan.notify(_prefix_file(name, hidden))


def _hidden_rows_note(sheet: str, count: int) -> Message:
    return note(
        "hidden_rows",
        f"hidden rows that were read on sheet {clip(sheet)}: {count}",
        f"シート「{clip(sheet)}」の非表示の {count} 行も読みました。",
    )


def _has_results(sample: Sample, headings: Headings) -> bool:
    fields = (found.field for key in sample.values if (found := headings.recognise(key)))
    return sample.is_long or any(field not in ("id", "borehole", *DEPTHS) for field in fields)


def _merge_readings(samples: list[Sample]) -> Iterator[Sample]:
    """Merge only the samples that have readings or a curve, so that repeat tests stay apart."""
    listed = Counter((each.borehole, each.id) for each in samples if not each.is_long)
    repeated = {name for (_, name), count in listed.items() if count > 1}
    detailed = {sample.id for sample in samples if sample.is_long} - repeated
    together = iter(merge_samples(sample for sample in samples if sample.id in detailed))
    upcoming = next(together, None)
    for sample in samples:
        if sample.id not in detailed:
            yield warn_of_namesakes(sample) if sample.is_long else sample
        elif upcoming and upcoming.source[0] is sample.source[0]:
            yield upcoming
            upcoming = next(together, None)


def _repeats_results(name: str, earlier: Collection[str]) -> bool:
    """Return True if the sheet only repeats or explains an earlier sheet of results."""
    stem = re.sub(r" \([0-9]+\)$", "", name)  # a sheet that overflows goes on in another
    return any(
        say(RESULTS, lang) in earlier and stem in (say(FOR_PRINTING, lang), say(REASONS, lang))
        for lang in get_args(Lang)
    )
