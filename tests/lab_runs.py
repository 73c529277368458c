"""Runs one laboratory test by itself."""

from decimal import Decimal
from typing import NamedTuple

from classifier.lab.lab_test import Reduction
from classifier.lab.methods import LAB_TESTS
from classifier.lab.sample_tests import reduce_run
from classifier.numbers import own_context
from classifier.sample import LabRun, Reading


class Outcome(NamedTuple):
    run: LabRun
    reduction: Reduction

    @property
    def messages(self):
        return self.reduction.messages

    @own_context
    def audit(self):
        if self.reduction.has_error:
            return []
        return list(LAB_TESTS[self.run.test].audit(self.reduction, self.run.reported))


def outcome_of(run, cells=None):
    return Outcome(run, reduce_run(run, cells or {}))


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
