"""Holds rows on disk until every column is known, so that memory does not grow with the file."""

import pickle
import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from typing import Generic, NamedTuple, TypeVar

from classifier.output.records.view import FlatRow
from classifier.readers.earlier_results import CLASH_PREFIX

_BATCH = 100
_IN_MEMORY = 1 << 22

_Packed = TypeVar("_Packed")
_PackedRow = tuple[list[object], Sequence[object], list[object], bool]


class SpooledTable(NamedTuple):
    headings: list[str]
    rows: Iterator[tuple[list[object], bool]]
    """Each row comes with whether it is a finding."""
    results: range
    """These are the indexes of the results' columns."""


class Batch(NamedTuple, Generic[_Packed]):
    rows: _Packed
    missing: int
    """The rows lack this many of the user's columns, which only later rows brought."""
    missing_later: int


class SpooledBatches(NamedTuple, Generic[_Packed]):
    headings: list[str]
    batches: Iterator[Batch[_Packed]]
    results: range


@contextmanager
def spool(flats: Iterable[FlatRow], ours: Sequence[str]) -> Iterator[SpooledTable]:
    with spool_batches(flats, ours, _pack_cells) as (headings, batches, results):
        rows = (
            ([*own, *[None] * missing, *result, *later, *[None] * missing_later], is_finding)
            for batch, missing, missing_later in batches
            for own, result, later, is_finding in batch
        )
        yield SpooledTable(headings, rows, results)


@contextmanager
def spool_batches(
    flats: Iterable[FlatRow],
    ours: Sequence[str],
    pack: Callable[[list[FlatRow], list[str], list[str]], _Packed],
) -> Iterator[SpooledBatches[_Packed]]:
    """Give the headings, and the rows in batches.

    `pack` takes a batch, the user's columns so far, and the later columns so far.
    """
    theirs: dict[str, object] = {}
    later: dict[str, object] = {}
    flats = iter(flats)
    with tempfile.SpooledTemporaryFile(_IN_MEMORY) as file:
        widths = []
        while batch := list(islice(flats, _BATCH)):
            for flat in batch:
                theirs.update(flat.user_columns)
                if flat.later_columns:
                    later.update(flat.later_columns)
            pickle.dump(pack(batch, list(theirs), list(later)), file)
            widths.append((len(theirs), len(later)))
        file.seek(0)
        headings = list(theirs)
        for name in (*ours, *later):
            while name in headings:
                name = CLASH_PREFIX + name
            headings.append(name)
        batches = (Batch(pickle.load(file), len(theirs) - a, len(later) - b) for a, b in widths)
        yield SpooledBatches(headings, batches, range(len(theirs), len(theirs) + len(ours)))


def _pack_cells(batch: list[FlatRow], theirs: list[str], later: list[str]) -> list[_PackedRow]:
    return [
        (list(map(own.get, theirs)), ours, list(map(last.get, later)), is_finding)
        for own, ours, is_finding, last in batch
    ]
