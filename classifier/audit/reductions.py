"""A sample in, each of its tests that has readings out: worked through, beside what the laboratory reports."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from typing import NamedTuple

from classifier.cells import BadCell, read_number
from classifier.lab.mechanical.running import RunOutcome, outcome_of, runs_of
from classifier.lab.physical import physical_outcomes
from classifier.lab.reduced import ReducedTest
from classifier.lab.reduction import reduce_readings
from classifier.readers.conventions import GRADING
from classifier.sample import Reading, Sample, Source
from classifier.text import Message


class SampleTest(NamedTuple):
    test: str
    """Such as `grading` or `triaxial`."""
    source: tuple[Source, ...]
    reduced: ReducedTest | None
    """None if an impossible reading left nothing."""
    reported: Mapping[str, Decimal | str]
    messages: list[Message]
    mechanical: RunOutcome | None = None
    """What a mechanical test's charts and audit are given."""

    @property
    def results(self) -> Mapping[str, Decimal | str]:
        return self.reduced.results if self.reduced else {}

    @property
    def has_error(self) -> bool:
        return any(message.level == "error" for message in self.messages)


def reductions_of(sample: Sample) -> list[SampleTest]:
    """The physical tests, then the mechanical ones."""
    cells, _, _ = reduce_readings(sample.values, sample.readings)
    return [*_physical(sample, cells), *_mechanical(sample, cells)]


def _physical(sample: Sample, cells: Mapping[str, object]) -> Iterator[SampleTest]:
    for sheet in sample.sheets:
        yield from _tests_in(sheet.readings, (sheet.source,), cells, sheet.values)
    of_sheets = {id(reading) for sheet in sample.sheets for reading in sheet.readings}
    of_tables = [reading for reading in sample.readings if id(reading) not in of_sheets]
    yield from _tests_in(of_tables, sample.source, cells, sample.values)


def _tests_in(
    readings: Sequence[Reading],
    source: tuple[Source, ...],
    cells: Mapping[str, object],
    reported: Mapping[str, object],
) -> Iterator[SampleTest]:
    for test, reduced, messages, lab_results in physical_outcomes(readings, cells, reported):
        yield SampleTest(test, source, reduced, _figures(lab_results), messages)


def _figures(cells: Mapping[str, object]) -> dict[str, Decimal | str]:
    """The numbers and NP. A size of 0 is how a sheet says "not obtained"."""
    figures = {}
    for name, cell in cells.items():
        with suppress(BadCell):
            value = read_number(cell)
            if value is not None and not (name in GRADING and value == 0):
                figures[name] = value
    return figures


def _mechanical(sample: Sample, cells: Mapping[str, object]) -> Iterator[SampleTest]:
    for run in runs_of(sample):
        outcome = outcome_of(run, cells)
        if outcome.reduced or outcome.messages:
            source = (run.source,) if run in sample.runs else sample.source
            yield SampleTest(
                outcome.form.test, source, outcome.reduced, run.reported, outcome.messages, outcome
            )
