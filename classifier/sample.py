"""Defines the `Sample` that every reader gives: its cells as the file has them, not yet validated."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import PurePath
from typing import NamedTuple

from classifier.borehole import PlaceInLog
from classifier.cells import BadCell, read_depth, read_text
from classifier.text import Message, Text, clip, ja

DESCRIPTIVE = ("id", "borehole", "reported_symbol", "reported_name", "layer", "field_name")
OF_THE_JOB = ("project", "date", "tester")
"""These fields head a document's pages, and nothing else depends on them."""
DEPTHS = ("depth", "depth_to")
Unshown = tuple[tuple[str, object], ...]


class Source(NamedTuple):
    file: str
    place: str


def file_name(source: Source) -> str:
    """Return the file's name without its folders, whichever system wrote the path."""
    return source.file.replace("\\", "/").rpartition("/")[2]


class Reading(NamedTuple):
    """A reading is one row of a test's raw measurements."""

    test: str
    cells: Mapping[str, object]
    place: str


@dataclass(frozen=True, eq=False)
class LabRun:
    """A run is one laboratory test that was made on a sample."""

    test: str
    """This is the test's name in `lab.methods.LAB_TESTS`."""
    readings: Iterable[Reading]
    reported: Mapping[str, object]
    """The laboratory's own results are among these cells, in our units."""
    sheet: Source | None = None
    """A run has a sheet if it comes from a delivery, and none if it comes from a table."""
    stands_in: bool = True
    """A run that stands in is reduced at once, and its results fill the sample's blank cells."""
    condition: str = ""
    """A delivery names the kind of a shear test, by its code or in words."""


class Filing(NamedTuple):
    """A delivery keeps a sample under its TEST folder, in a folder such as BRG0002."""

    delivery: PurePath
    folder: str


@dataclass(frozen=True, init=False)
class Sample:
    """One sample read from a file.

    `values` holds its cells by field name, or by heading where no reader knows the column.
    `values`, `source`, `id`, `borehole` and `depth` are public. The rest is internal:

    - `columns` has the cells as they were typed, by heading.
    - `readings` has a table's raw readings, and `runs` has a delivery's tests.
    - `is_long` says that the sample spans several rows. Its `source` is then the first of them.
    - `filing` is its folder in a delivery, and `log` is its place in its boring log.
    - `computed` has the keys of the `values` that an earlier run of soilclass wrote as its results.
    - `unshown` has what `columns` lacks to give the same values again, such as a title's borehole.
    """

    values: Mapping[str, object]
    source: tuple[Source, ...] = ()
    messages: tuple[Message, ...] = ()
    columns: Mapping[str, object] = field(default_factory=dict, repr=False)
    readings: tuple[Reading, ...] = field(default=(), repr=False)
    is_long: bool = field(default=False, repr=False)
    filing: Filing | None = field(default=None, repr=False)
    log: PlaceInLog | None = field(default=None, repr=False)
    runs: tuple[LabRun, ...] = field(default=(), repr=False)
    computed: frozenset[str] = field(default=frozenset(), repr=False)
    unshown: Unshown = field(default=(), repr=False)

    def __init__(
        self,
        values: Mapping[str, object],
        source: tuple[Source, ...] = (),
        messages: tuple[Message, ...] = (),
        columns: Mapping[str, object] | None = None,
        readings: tuple[Reading, ...] = (),
        is_long: bool = False,
        filing: Filing | None = None,
        log: PlaceInLog | None = None,
        runs: tuple[LabRun, ...] = (),
        computed: frozenset[str] = frozenset(),
        unshown: Unshown = (),
    ) -> None:
        # A frozen dataclass's own __init__ sets the fields one by one, which shows in a long table.
        fields = {
            "values": values,
            "source": source,
            "messages": messages,
            "columns": {} if columns is None else columns,
            "readings": readings,
            "is_long": is_long,
            "filing": filing,
            "log": log,
            "runs": runs,
            "computed": computed,
            "unshown": unshown,
        }
        object.__setattr__(self, "__dict__", fields)

    @property
    def id(self) -> str | None:
        return read_text(self.values.get("id"))

    @property
    def borehole(self) -> str | None:
        return read_text(self.values.get("borehole"))

    @property
    def depth(self) -> float | None:
        try:
            top, _ = read_depth(self.values.get("depth"))
        except BadCell:
            return None
        return None if top is None else float(top)


def delivery_folder(file: PurePath) -> PurePath:
    """Return the TEST folder that a delivery's file belongs to, whatever it has been renamed."""
    folder = file.parent
    is_inner = folder.parent.name == "TEST" and folder.name.upper() != "TEST"
    return folder.parent if is_inner or re.fullmatch(r"(?i)(BRG|SIT)\d+", folder.name) else folder


def whereabouts(source: tuple[Source, ...], name: str | None) -> Text:
    """Return the sample's place for a message, such as `site.csv, row 12 (P-3)`."""
    places = [part for part in (source[0] if source else ()) if part]
    suffix = (f" ({clip(name)})" if places else clip(name)) if name else ""
    return Text(", ".join(places) + suffix, " ".join(map(ja, places)) + suffix)
