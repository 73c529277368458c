"""Shows the tests of `reduce`: their rows, and their results with the formulas."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from textwrap import indent
from typing import Any, NamedTuple

from classifier.classification.result import Classification
from classifier.explanation import naming
from classifier.explanation.messages import format_messages
from classifier.fields.field import Field
from classifier.headings import vocabulary
from classifier.lab.curve import size_of
from classifier.lab.lab_test import Reduction
from classifier.lab.sample_tests import SampleTest
from classifier.output.records.result_record import identity, message_record, plain
from classifier.output.records.view import FlatRow, table
from classifier.sample import file_name
from classifier.text import Lang, Message, align_columns, join_list, pick, printable, say

_SMALLEST_WRITTEN_OUT = -4


def row_columns(reduction: Reduction, lang: Lang) -> dict[str, str]:
    """Return each column's heading by its key, without the columns that are empty throughout."""
    return {
        field.name: _heading(field, lang)
        for field in reduction.columns
        if any(row.get(field.name) is not None for row in reduction.rows)
    }


def _heading(field: Field, lang: Lang) -> str:
    name = f"{say(field.label, lang)} {field.symbol}".strip()
    if not field.unit:
        return name
    return f"{pick(lang, field.symbol or name, name)} ({field.unit})"


def _rows(reduction: Reduction, lang: Lang) -> tuple[list[str], list[list[str]]]:
    columns = row_columns(reduction, lang)
    rows = [[_format(row.get(key), lang) for key in columns] for row in reduction.rows]
    return list(columns.values()), rows


def _working(reduction: Reduction, lang: Lang) -> list[list[str]]:
    return [[say(part, lang) for part in line] for line in reduction.working]


def _method(reduction: Reduction) -> str | None:
    if not (reduction.rows or reduction.methods):
        return None
    return " ".join(f"{each.key}={each.value}" for each in reduction.methods)


def _format(value: Decimal | str | None, lang: Lang) -> str:
    if not isinstance(value, Decimal):
        return say(value or "", lang)
    return format(value, "e" if value and value.adjusted() < _SMALLEST_WRITTEN_OUT else "f")


def _remarks(test: SampleTest, lang: Lang) -> Iterator[str]:
    """Yield what the laboratory reports, but for a curve's many points, and then the messages."""
    figures = [
        f"{pick(lang, name, vocabulary.label(name))} {_format(value, lang)}"
        for name, value in test.reported.items()
        if not size_of(name)
    ]
    if figures:
        yield pick(lang, "reported: ", "報告値: ") + say(join_list(figures), lang)
    yield from format_messages(test.reduction.messages, lang)


class PlacedTest(NamedTuple):
    sample: Classification
    """The classification names the sample, and has the messages that came of reading it."""
    test: SampleTest

    @property
    def messages(self) -> list[Message]:
        return [*self.sample.context.messages, *self.test.reduction.messages]


class ReductionsView:
    def __init__(self, items: Sequence[PlacedTest], lang: Lang) -> None:
        self.lang = lang
        names = (name for _, test in items for name in (*test.reduction.results, *test.reported))
        # Each sample's hydrometer gives other sizes, so a curve's points stay in `rows`.
        self._fields = [name for name in dict.fromkeys(names) if not size_of(name)]
        self.columns: Sequence[str] = [
            *("id", "borehole", "depth", "test", "method"),
            *(column for name in self._fields for column in (name, f"reported_{name}")),
            *("rows", "messages", "file"),
        ]

    def record(self, item: PlacedTest) -> dict[str, Any]:
        sample, test = item
        return {
            **identity(sample),
            "source": [{"file": file, "place": say(at, self.lang)} for file, at in test.source],
            "test": test.name,
            "method": _method(test.reduction),
            "results": _as_json(test.reduction.results),
            "reported": _as_json(test.reported),
            "rows": [_as_json(row) for row in test.reduction.rows],
            "messages": [message_record(each, self.lang) for each in item.messages],
        }

    def flat(self, item: PlacedTest) -> FlatRow:
        sample, test = item
        cells: list[object] = [sample.about(name) for name in ("id", "borehole", "depth")]
        cells += test.name, _method(test.reduction)
        for name in self._fields:
            cells += test.reduction.results.get(name), test.reported.get(name)
        cells += (
            " | ".join(map(_as_pairs, test.reduction.rows)),
            " | ".join(format_messages(item.messages, self.lang)),
            " | ".join(dict.fromkeys(source.file for source in test.source)),
        )
        return FlatRow({}, cells, any(each.level != "note" for each in test.reduction.messages))

    def reasons(self, item: PlacedTest) -> Iterator[Sequence[str]]:
        test, lang = item.test, self.lang
        title = "  ".join(filter(None, [naming.label(item.sample), say(test.title, lang)]))
        headings, rows = _rows(test.reduction, lang)
        for number, row in enumerate(rows, 1):
            cells = (f"{a} {b}" for a, b in zip(headings, row, strict=True) if b)
            yield [title, str(number), say(join_list(cells), lang)]
        yield from ([title, *line] for line in _working(test.reduction, lang))
        yield from ([title, "", remark] for remark in _remarks(test, lang))

    def text(self, items: Iterable[PlacedTest]) -> Iterator[str]:
        for index, item in enumerate(items):
            block = "\n\n".join(self._paragraphs(item))
            yield f"\n{block}" if index else block

    def _paragraphs(self, item: PlacedTest) -> Iterator[str]:
        test, lang = item.test, self.lang
        files = ", ".join(dict.fromkeys(map(file_name, test.source)))
        title = naming.label(item.sample), say(test.title, lang), _method(test.reduction), files
        yield printable("   ".join(filter(None, title)))
        headings, rows = _rows(test.reduction, lang)
        if rows:
            yield indent(table(headings, rows, range(len(headings))), "  ")
        for lines in (align_columns(_working(test.reduction, lang)), list(_remarks(test, lang))):
            if lines:
                yield "\n".join(f"  {printable(line)}" for line in lines)


def _as_json(values: Mapping[str, Decimal | str | None]) -> dict[str, object]:
    """Return the values for a record, in which a word is the same in every language."""
    return {k: plain(v) if isinstance(v, Decimal) else v and str(v) for k, v in values.items()}


def _as_pairs(row: Mapping[str, Decimal | str | None]) -> str:
    return " ".join(f"{k}={_format(v, 'en')}" for k, v in row.items() if v is not None)
