"""Runs a sample's laboratory tests, each at most once, so that every command shows one answer.

A result that the laboratory reports is the sample's value. The readings stand in where there is none.
"""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from decimal import Decimal
from typing import NamedTuple

from classifier.cells import BadCell, is_blank, read_number
from classifier.fields.field import Field
from classifier.lab import tins
from classifier.lab.curve import SIZES_AND_COEFFICIENTS, size_of
from classifier.lab.lab_test import Cells, Reduction, WholeTest
from classifier.lab.methods import LAB_TESTS
from classifier.lab.readings import MC, ImpossibleReading, too_many
from classifier.lab.tolerance import DOES_NOT_FOLLOW
from classifier.numbers import NP, own_context
from classifier.sample import LabRun, Sample, Source, file_name
from classifier.text import Message, Text, at, error

MAX_LOGGED_READINGS = 100_000
MAX_READINGS_BY_HAND = 1000
_PART = Field("part", Text("test", "試験"))
_NOT_COMPUTABLE = error(
    "bad_reading",
    "These readings give no result: a value is far too large or too small. Check their units.",
    "この測定値からは計算できません。極端に大きい値や小さい値がないか、単位を確認してください。",
)


class SampleTest(NamedTuple):
    """This holds one test for `reduce` and the report: our reduction, and the laboratory's figures."""

    name: str
    title: Text
    source: tuple[Source, ...]
    reduction: Reduction
    reported: Mapping[str, Decimal | str]


class SampleTests:
    """This holds all of one sample's tests. `dip` is how far the rules let a curve dip, in percent."""

    @own_context
    def __init__(self, sample: Sample, dip: Decimal) -> None:
        self._sample, self._dip = sample, dip
        self._runs = [*sample.runs, *_runs_in_tables(sample)]
        self._reductions: dict[LabRun, Reduction] = {}
        self.cells = dict(sample.values)
        """The sample's cells have the results of readings where they were blank."""
        self.origins: dict[str, Text] = {}
        self.messages: list[Message] = []
        for name in LAB_TESTS:
            for run in self._runs:
                if run.test == name and run.stands_in:
                    self._stand_in(run)
                elif run.test == name and MC in LAB_TESTS[name].columns:
                    self.messages += [_warning_of(run, m) for m in tins.check_tins(run.readings)]

    def reductions_of(self, test: str) -> Iterator[Reduction]:
        return map(self.reduction_of, self.runs_of(test))

    def runs_of(self, test: str) -> list[LabRun]:
        return [run for run in self._runs if run.test == test]

    def has(self, test: str) -> bool:
        return bool(self.runs_of(test))

    @own_context
    def whole_reductions(self) -> list[SampleTest]:
        """Return each test that has readings, with the parts of a whole test joined."""
        tests = []
        for run in self._runs:
            test, parts = LAB_TESTS[run.test], self._parts_beside(run)
            source = (run.sheet,) if run.sheet else self._sample.source
            if whole := test.part_of:
                if run is parts[0]:
                    reduction = self._join(whole, parts)
                    tests.append(
                        SampleTest(
                            whole.name, whole.title, source, reduction, _reported_results(run)
                        )
                    )
            elif (
                (reduction := self.reduction_of(run)).rows
                or reduction.messages
                or reduction.results
            ):
                name = test.shown_as or test.name
                tests.append(
                    SampleTest(name, test.title, source, reduction, _reported_results(run))
                )
        return tests

    @own_context
    def audit(self) -> list[Message]:
        """Return the warnings about readings, and about the figures that do not follow from them."""
        messages = []
        for run in self._runs:
            test, reported = LAB_TESTS[run.test], _reported_results(run)
            if reported.get(test.gives[0].name) is NP:
                continue  # Its readings are trials that were abandoned.
            # Readings that are all a table has are no claim, so their doubts are no findings.
            is_claim = bool(run.sheet) or any(field.name in reported for field in test.gives)
            messages += [
                each
                for each in self._doubts(run)
                if each.level == "warning" and (is_claim or each.code == DOES_NOT_FOLLOW)
            ]
            reduction = self.reduction_of(run)
            if (reduction.rows or reduction.results) and not reduction.has_error:
                figures = {k: v for k, v in reported.items() if isinstance(v, Decimal)}
                messages += [_warning_of(run, each) for each in test.audit(reduction, figures)]
        return messages

    def _stand_in(self, run: LabRun) -> None:
        reduction = self.reduction_of(run)
        self.messages += self._doubts(run)
        for name, value in reduction.results.items():
            if is_blank(self.cells.get(name)):
                self.cells[name], self.origins[name] = value, reduction.origin

    def _doubts(self, run: LabRun) -> Iterator[Message]:
        """Yield the run's messages for its sample. An error stays one if the class rests on the run."""
        is_fatal = run.stands_in and LAB_TESTS[run.test].decides_class
        for each in self.reduction_of(run).messages:
            if each.level != "note":
                found = _warning_of(run, each)
                yield found._replace(level=each.level) if is_fatal else found

    def reduction_of(self, run: LabRun) -> Reduction:
        if run not in self._reductions:
            # A part goes by the earlier parts' own results, as the hydrometer does by the sieves'.
            cells, parts = self.cells, self._parts_beside(run)
            for earlier in parts[: parts.index(run)]:
                cells = cells | self.reduction_of(earlier).results
            reduction = self._reductions[run] = reduce_run(run, cells)
            if not reduction.results and _was_abandoned(run):
                reduction.messages = []
        return self._reductions[run]

    def _parts_beside(self, run: LabRun) -> list[LabRun]:
        """Return the run, among the other parts of its whole test that share its sheet or table."""
        whole = LAB_TESTS[run.test].part_of
        if whole is None:
            return [run]
        return [
            r for r in self._runs if r.sheet == run.sheet and LAB_TESTS[r.test].part_of is whole
        ]

    def _join(self, whole: WholeTest, runs: list[LabRun]) -> Reduction:
        """Join the parts. One stands if another has an error, and where results clash the first does."""
        parts = [self.reduction_of(run) for run in runs]
        columns = {each.name: each for part in parts for each in (_PART, *part.columns)}
        joined = Reduction(columns=list(columns.values()))
        for run, part in zip(runs, parts, strict=True):
            title = Text(run.test, LAB_TESTS[run.test].title.ja)
            joined.results |= {k: v for k, v in part.results.items() if k not in joined.results}
            joined.rows += [dict.fromkeys(columns) | row | {_PART.name: title} for row in part.rows]
            joined.methods += part.methods
            joined.working += part.working
            joined.messages += part.messages
        whole.complete(joined, self._dip)
        return joined


def _runs_in_tables(sample: Sample) -> Iterator[LabRun]:
    """Yield a run for each test that a table has readings of. The sample's cells are what it reports."""
    tests = {reading.test for reading in sample.readings}
    for name in filter(tests.__contains__, LAB_TESTS):
        yield LabRun(name, [each for each in sample.readings if each.test == name], sample.values)


@own_context
def reduce_run(run: LabRun, cells: Cells) -> Reduction:
    test = LAB_TESTS[run.test]
    if test.is_logged:
        limit = MAX_LOGGED_READINGS
        cure = Text("Thin out the logger's rows.", "記録の行を間引いてください。")
    else:
        limit = MAX_READINGS_BY_HAND
        cure = Text("Give each sample its own id.", "試料ごとに試料番号を付けてください。")
    try:
        readings = list(run.readings)
        if len(readings) > limit:
            raise too_many(readings[limit], Text("readings", "測定値"), limit, cure)
        return test.reduce(readings, cells) if readings else Reduction()
    except ImpossibleReading as problem:
        return Reduction(messages=[problem.message])
    except ArithmeticError:
        return Reduction(messages=[_NOT_COMPUTABLE])


def _reported_results(run: LabRun) -> dict[str, Decimal | str]:
    """Return the laboratory's own results of the test. A size of 0 means "not obtained"."""
    test = LAB_TESTS[run.test]
    names = [field.name for field in (test.part_of or test).gives]
    if test.part_of and test.part_of.gives_curve:
        names += filter(size_of, run.reported)
    figures = {}
    for name in names:
        with suppress(BadCell):
            value = read_number(run.reported.get(name))
            if value is not None and not (value == 0 and name in SIZES_AND_COEFFICIENTS):
                figures[name] = value
    return figures


def _was_abandoned(run: LabRun) -> bool:
    """Return True if the run is one trial of a soil that is reported as NP, and claims no figure."""
    reported = _reported_results(run)
    claimed = reported.get(LAB_TESTS[run.test].gives[0].name, NP)
    return claimed is NP and NP in reported.values() and len(list(run.readings)) == 1


def _warning_of(run: LabRun, message: Message) -> Message:
    text = at(file_name(run.sheet), message.text) if run.sheet else message.text
    return Message("warning", message.code, text)
