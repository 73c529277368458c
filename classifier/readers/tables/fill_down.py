"""Fills in what a table writes once for the rows below: a borehole, a ditto mark, a form's head."""

from collections.abc import Sequence

from classifier.readers.merge import CARRIED, LEFT_EMPTY
from classifier.readers.tables import row_kinds
from classifier.readers.tables.grid import text_of
from classifier.readers.tables.heading_cells import HeadingCells
from classifier.sample import DEPTHS, DESCRIPTIVE, OF_THE_JOB
from classifier.text import Message, clip, note

_STAYS_EMPTY = note(
    LEFT_EMPTY,
    "The borehole is empty. Other rows repeat theirs, so it is not taken from the row above.",
    "地点名が空欄です。ほかの行は同じ地点名を繰り返して書いているため、上の行からは引き継いでいません。",
)


class FillDown:
    def __init__(self, known: HeadingCells) -> None:
        self._known = known
        self._above: dict[str, object] = {}
        self._section: object = None
        self._job: dict[str, object] = {}
        self.is_written_once = True
        """If the table repeats its borehole on every row, an empty cell stays empty."""
        self.form_head: dict[str, object] = {}
        """A form's head gives the id and depth above a table of one sample's readings."""

    def read_title(self, cells: Sequence[object]) -> None:
        """Remember what a row above the headings says of the rows below."""
        texts = row_kinds.distinct_texts(cells)
        if len(texts) == 1 and (name := row_kinds.borehole_name(texts[0])):
            self.start_section(name)
            return
        labelled = row_kinds.labelled_values(self._known, cells)
        if _is_one_name(labelled.get("borehole")):
            self.start_section(labelled["borehole"])
        elif row_kinds.is_form_head(self._known, cells):
            self.start_section(None)  # left empty, it is not that of the page before
        self._job |= {k: v for k, v in labelled.items() if k in OF_THE_JOB}
        self.form_head |= {k: v for k, v in labelled.items() if k in ("id", *DEPTHS)}

    def read_section_row(self, cells: Sequence[object], borehole_cell: str) -> bool:
        """Start a borehole's section if a row without values names one, and return True if so."""
        texts = row_kinds.distinct_texts(cells)
        name: object = None
        if len(texts) == 1:
            # Where samples go by BH1 and BH2, one with no values was not tested.
            ids_are_boreholes = row_kinds.borehole_name(text_of(self._above.get("id")))
            name = None if ids_are_boreholes else row_kinds.borehole_name(texts[0])
            if borehole_cell and not row_kinds.looks_like_note(borehole_cell):
                name = name or borehole_cell
        if not name and len(texts) <= 2:
            name = row_kinds.labelled_values(self._known, cells).get("borehole")
        if name:
            self.start_section(name)
        return bool(name)

    def start_section(self, borehole: object) -> None:
        self._section = borehole
        self._above = {}

    def fill_from_form_head(self, values: dict[str, object]) -> None:
        """Fill a row from the form's head, until a row has an id of its own."""
        if text_of(values.get("id")):
            self.form_head = {}
        values.update({k: v for k, v in self.form_head.items() if not text_of(values.get(k))})

    def fill(self, values: dict[str, object]) -> Message | None:
        """Fill a row's gaps, and return a note if its borehole was taken from the row above."""
        for name, cell in self._job.items():
            values[name] = values.get(name) or cell
        for name in DESCRIPTIVE:
            if name in values and values[name] in row_kinds.DITTO:
                values[name] = self._above.get(name)
        above, self._above = self._above.get("borehole"), values
        if above and not (self.is_written_once or self._section or text_of(values.get("borehole"))):
            return _STAYS_EMPTY
        above = above if self.is_written_once else None
        if not (above or self._section) or text_of(values.get("borehole")):
            return None
        values["borehole"] = above or self._section
        if values["borehole"] is self._section:
            return None
        return note(
            CARRIED,
            f"The borehole is empty, so it is taken to be {clip(above)}, as before it.",
            f"地点名が空欄なので、前の試料と同じ「{clip(above)}」としました。",
        )


def _is_one_name(borehole: object) -> bool:
    """Return True for one borehole, and False for a title's list such as `No.1～No.3`."""
    return bool(borehole) and not any(mark in str(borehole) for mark in "~～〜,、・")
