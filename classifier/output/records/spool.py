"""Holds rows on disk until every column is known, so that memory does not grow with the file."""

import pickle
import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from typing import NamedTuple, TypeVar

from classifier.output.records.view import FlatRow
from classifier.readers.tables.earlier_results import CLASH_PREFIX

_BATCH = 100
_IN_MEMORY = 1 << 22

_Packed = TypeVar("_Packed")
_PackedRow = tuple[list[object], Sequence[object], bool]


class SpooledTable(NamedTuple):
    headings: list[str]
    rows: Iterator[tuple[list[object], bool]]
    """Each row comes with whether it is a finding."""


@contextmanager
def spool(flats: Iterable[FlatRow], ours: Sequence[str]) -> Iterator[SpooledTable]:
    with spool_batches(flats, ours, _pack_cells) as (headings, batches):
        rows = (
            ([*user_cells, *[None] * missing, *result_cells], is_finding)
            for batch, missing in batches
            for user_cells, result_cells, is_finding in batch
        )
        yield SpooledTable(headings, rows)


@contextmanager
def spool_batches(
    flats: Iterable[FlatRow],
    ours: Sequence[str],
    pack: Callable[[list[FlatRow], list[str]], _Packed],
) -> Iterator[tuple[list[str], Iterator[tuple[_Packed, int]]]]:
    """Give the headings, and each batch of rows with how many of the user's columns it lacks.

    `pack` takes a batch and the user's columns so far. Those found later go after them.
    """
    theirs: dict[str, object] = {}
    flats = iter(flats)
    with tempfile.SpooledTemporaryFile(_IN_MEMORY) as file:
        widths = []
        while batch := list(islice(flats, _BATCH)):
            for flat in batch:
                theirs.update(flat.user_columns)
            pickle.dump(pack(batch, list(theirs)), file)
            widths.append(len(theirs))
        file.seek(0)
        headings = list(theirs)
        for name in ours:
            while name in headings:
                name = CLASH_PREFIX + name
            headings.append(name)
        yield headings, ((pickle.load(file), len(theirs) - width) for width in widths)


def _pack_cells(batch: list[FlatRow], theirs: list[str]) -> list[_PackedRow]:
    return [(list(map(own.get, theirs)), ours, is_finding) for own, ours, is_finding in batch]
