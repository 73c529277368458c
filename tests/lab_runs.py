"""Runs one laboratory test by itself."""

from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from classifier.lab.lab_test import Reduction
from classifier.lab.methods import LAB_TESTS
from classifier.lab.sample_tests import SampleTests, reduce_run
from classifier.sample import LabRun, Reading, Sample


class Outcome(NamedTuple):
    run: LabRun
    cells: dict
    reduction: Reduction

    @property
    def messages(self):
        return self.reduction.messages

    def audit(self):
        """Returns the findings that the laboratory's figures add to the reduction's own messages."""
        run = replace(self.run, sheet=None, stands_in=False)
        tests = SampleTests(Sample(self.cells, runs=(run,)), dip=Decimal(1))
        own = [each.text for each in self.messages]
        return [each for each in tests.audit() if each.text not in own]


def outcome_of(run, cells=None):
    return Outcome(run, cells or {}, reduce_run(run, cells or {}))


def outcome_of_rows(test, rows, reported=None, **cells):
    readings = [Reading(test, row, f"row {number}") for number, row in enumerate(rows, 1)]
    figures = {name: Decimal(str(figure)) for name, figure in (reported or {}).items()}
    return outcome_of(LabRun(test, readings, figures), cells)


def outcome_of_table(sample):
    return outcome_of(LabRun(sample.readings[0].test, sample.readings, {}), sample.values)


def example_fields(test):
    return LAB_TESTS[test].template.fields.split()


def example_rows(test):
    rows = (
        zip(example_fields(test), line.split(), strict=True)
        for line in LAB_TESTS[test].template.examples
    )
    return [{field: cell for field, cell in row if cell != "_"} for row in rows]


def as_csv(rows):
    fields = list(dict.fromkeys(field for row in rows for field in row))
    lines = [fields, *([str(row.get(field, "")) for field in fields] for row in rows)]
    return "\n".join(map(",".join, lines)).replace("例", "P")


def method(reduction):
    return " ".join(f"{each.key}={each.value}" for each in reduction.methods)
