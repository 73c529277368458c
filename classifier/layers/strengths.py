"""Sorts a sample's c and φ by the kind of shear test, since UU and CD strengths have no common mean."""

import re
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from classifier.cells import number_in, plain, read_text
from classifier.classification.result import Classification
from classifier.fields.field import Field
from classifier.fields.table import SAMPLE_FIELDS
from classifier.lab.methods.triaxial import CONDITION, TOTAL, TRIAXIAL, Triaxial, condition_named
from classifier.lab.sample_tests import SampleTests
from classifier.sample import LabRun
from classifier.text import Text

PLAIN = TOTAL.fields
_KINDS = {"UU": "UU", "CU": "CU", "CUb": "CU", "CD": "CD"}
_TEST_CODE = re.compile(r"B\d{4}")


def _field_of_kind(name: str, kind: str) -> Field:
    field = SAMPLE_FIELDS[name]
    label = Text(f"{kind} {field.label}", f"{field.label.ja}（{kind}）")
    return Field(f"{name}_{kind.lower()}", label, field.symbol, field.unit, places=field.places)


_FIELDS = {(name, kind): _field_of_kind(name, kind) for kind in _KINDS.values() for name in PLAIN}
BY_KIND = {field.name: field for field in _FIELDS.values()}
"""Only a layer has these fields, so no heading or rule file needs to know them."""


class Strength(NamedTuple):
    kind: str
    """The kind is UU, CU or CD, the code of another shear test, or empty if it is unknown."""
    figures: Mapping[str, Decimal]

    def by_kind(self) -> dict[str, Decimal]:
        return {
            field.name: number
            for name, number in self.figures.items()
            if (field := _FIELDS.get((name, self.kind)))
        }


def strengths_of(result: Classification, numbers: Mapping[str, Decimal]) -> list[Strength]:
    """Return the strength from each of a sample's shear tests. `numbers` has its plain c and φ."""
    rules = result.rules
    # A user's rules may have a `c` of their own, which another unit gives away.
    if any(rules.details(k).unit != SAMPLE_FIELDS[k].unit for k in PLAIN if k in rules.definitions):
        return []
    stated = _kind_named(result.sample.values.get(CONDITION.name)) if result.sample else ""
    tests = result.context.tests
    found = (tests and _of_tests(tests, stated)) or [Strength(stated, _figures_in(numbers))]
    # The same sheet may have been given twice, as in a folder and its zip.
    return [each for index, each in enumerate(found) if each.figures and each not in found[:index]]


def _of_tests(tests: SampleTests, stated: str) -> list[Strength]:
    """Take each kind from the tests' own reports, else from the summary, else from the readings."""
    runs = tests.runs_of(TRIAXIAL.name)
    listed = [
        Strength(_kind_named(run.condition) or stated, _figures_in(run.reported))
        for run in runs
        if not run.readings
    ]
    reported, computed = [], []
    for run in (run for run in runs if run.readings):
        figures = _figures_in(run.reported)
        kind = _kind_of_run(tests, run) or stated or next(_kinds_listed(listed, figures), "")
        if figures:
            reported.append(Strength(kind, figures))
        elif run.stands_in:
            computed.append(Strength(kind, _figures_in(tests.reduction_of(run).results)))
    found = reported
    for others in (listed, computed):
        found = [*found, *(each for each in others if not _is_among(each, found))]
    return [each for each in found if each.figures]


def _kind_of_run(tests: SampleTests, run: LabRun) -> str:
    """Return the kind that a sheet states, and reduce its readings only if it states none."""
    if kind := _kind_named(run.condition):
        return kind
    reduction = tests.reduction_of(run)
    return _kind_named(reduction.condition) if isinstance(reduction, Triaxial) else ""


def _kinds_listed(listed: Sequence[Strength], figures: Mapping[str, Decimal]) -> Iterator[str]:
    """Yield the kinds that the summary gives a test with these figures, or gives its only test."""
    return (each.kind for each in listed if len(listed) == 1 or each.figures == figures)


def _is_among(strength: Strength, found: Sequence[Strength]) -> bool:
    """Return True if the strength may be another account of a test that has been found."""
    return any(each.kind == strength.kind or not (each.kind and strength.kind) for each in found)


def _kind_named(cell: object) -> str:
    """Return the kind that a cell names. A leading code wins over the words after it."""
    code = _TEST_CODE.match(plain(read_text(cell) or "").upper())
    if condition := condition_named(code[0] if code else cell):
        return _KINDS[condition]
    return code[0] if code else ""


def _figures_in(cells: Mapping[str, object]) -> dict[str, Decimal]:
    numbers = {name: number_in(cells.get(name)) for name in PLAIN}
    return {name: number for name, number in numbers.items() if number is not None}
