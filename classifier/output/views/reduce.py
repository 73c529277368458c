"""The view of `reduce`: each test's rows, and its results with their formulas.

The functions that come before the view word one test for people, and a report can print the same.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from textwrap import indent
from typing import Any, NamedTuple

from classifier.audit.reductions import SampleTest
from classifier.classification.result import Classification
from classifier.explanation import naming
from classifier.explanation.messages import format_messages
from classifier.headings import vocabulary
from classifier.lab.curve import size_of
from classifier.lab.reduced import RowColumn
from classifier.output.records.result_record import identity, message_record, plain
from classifier.output.records.view import FlatRow, table
from classifier.sample import file_name
from classifier.text import Lang, Message, Text, aligned, listed, pick, printable, say

_NAMES = {
    "water_content": Text("water content", "含水比試験"),
    "particle_density": Text("particle density", "土粒子の密度試験"),
    "grading": Text("grading", "粒度試験"),
    "limits": Text("liquid and plastic limits", "液性限界・塑性限界試験"),
    "wet_density": Text("wet density", "湿潤密度試験"),
    "compaction": Text("compaction", "締固め試験"),
    "consolidation": Text("consolidation", "圧密試験"),
    "unconfined": Text("unconfined compression", "一軸圧縮試験"),
    "triaxial": Text("triaxial compression", "三軸圧縮試験"),
    "permeability": Text("permeability", "透水試験"),
}
_SMALLEST_WRITTEN_OUT = -4


class WordedTest(NamedTuple):
    """One test in one language, as plain strings."""

    name: str
    method: str
    headings: list[str]
    rows: list[list[str]]
    """Under `headings`. A column that is empty throughout is left out."""
    working: list[list[str]]
    """Each a label, a formula with its numbers, and a value."""
    remarks: list[str]
    """What the laboratory reports, then the messages."""


def worded(test: SampleTest, lang: Lang) -> WordedTest:
    name = say(_NAMES.get(test.test, test.test), lang)
    remarks = [*_reported_line(test.reported, lang), *format_messages(test.messages, lang)]
    reduced = test.reduced
    if reduced is None:
        return WordedTest(name, "", [], [], [], remarks)
    columns = [
        column
        for column in reduced.columns
        if any(row.get(column.key) is not None for row in reduced.rows)
    ]
    return WordedTest(
        name,
        reduced.method,
        [_heading(column, lang) for column in columns],
        [[_shown(row.get(column.key), lang) for column in columns] for row in reduced.rows],
        [[say(part, lang) for part in line] for line in reduced.working],
        remarks,
    )


def _heading(column: RowColumn, lang: Lang) -> str:
    label = say(column.label, lang)
    return f"{label} ({column.unit})" if column.unit else label


def _shown(value: Decimal | str | None, lang: Lang) -> str:
    if not isinstance(value, Decimal):
        return say(value or "", lang)
    return format(value, "e" if value and value.adjusted() < _SMALLEST_WRITTEN_OUT else "f")


def _reported_line(reported: Mapping[str, Decimal | str], lang: Lang) -> Iterator[str]:
    """A curve's points are too many for a line."""
    figures = [
        f"{pick(lang, name, vocabulary.label(name))} {_shown(value, lang)}"
        for name, value in reported.items()
        if not size_of(name)
    ]
    if figures:
        yield pick(lang, "reported: ", "報告値: ") + say(listed(figures), lang)


class PlacedTest(NamedTuple):
    sample: Classification
    """It says which sample this is, and has the messages that came of reading it."""
    test: SampleTest

    @property
    def messages(self) -> list[Message]:
        return [*self.sample.context.messages, *self.test.messages]


class ReductionsView:
    def __init__(self, items: Sequence[PlacedTest], lang: Lang) -> None:
        self.lang = lang
        names = (name for _, test in items for name in (*test.results, *test.reported))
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
            "test": test.test,
            "method": test.reduced.method if test.reduced else None,
            "results": _as_json(test.results),
            "reported": _as_json(test.reported),
            "rows": [_as_json(row) for row in test.reduced.rows] if test.reduced else [],
            "messages": [message_record(each, self.lang) for each in item.messages],
        }

    def flat(self, item: PlacedTest) -> FlatRow:
        sample, test = item
        cells: list[object] = [sample.about(name) for name in ("id", "borehole", "depth")]
        cells += test.test, test.reduced.method if test.reduced else None
        for name in self._fields:
            cells += test.results.get(name), test.reported.get(name)
        cells += (
            " | ".join(map(_as_pairs, test.reduced.rows if test.reduced else ())),
            " | ".join(format_messages(item.messages, self.lang)),
            " | ".join(dict.fromkeys(source.file for source in test.source)),
        )
        return FlatRow({}, cells, any(each.level != "note" for each in test.messages))

    def reasons(self, item: PlacedTest) -> Iterator[Sequence[str]]:
        words = worded(item.test, self.lang)
        title = "  ".join(filter(None, [naming.label(item.sample), words.name]))
        for number, row in enumerate(words.rows, 1):
            cells = (f"{a} {b}" for a, b in zip(words.headings, row, strict=True) if b)
            yield [title, str(number), say(listed(cells), self.lang)]
        yield from ([title, *line] for line in words.working)
        yield from ([title, "", remark] for remark in words.remarks)

    def text(self, items: Iterable[PlacedTest]) -> Iterator[str]:
        for index, item in enumerate(items):
            block = "\n\n".join(self._paragraphs(item))
            yield f"\n{block}" if index else block

    def _paragraphs(self, item: PlacedTest) -> Iterator[str]:
        words = worded(item.test, self.lang)
        files = ", ".join(dict.fromkeys(map(file_name, item.test.source)))
        title = naming.label(item.sample), words.name, words.method, files
        yield printable("   ".join(filter(None, title)))
        if words.rows:
            yield indent(table(words.headings, words.rows, range(len(words.headings))), "  ")
        for lines in (aligned(words.working), words.remarks):
            if lines:
                yield "\n".join(f"  {printable(line)}" for line in lines)


def _as_json(values: Mapping[str, Decimal | str | None]) -> dict[str, object]:
    """A word is the same in every language."""
    return {k: plain(v) if isinstance(v, Decimal) else v and str(v) for k, v in values.items()}


def _as_pairs(row: Mapping[str, Decimal | str | None]) -> str:
    return " ".join(f"{k}={_shown(v, 'en')}" for k, v in row.items() if v is not None)
