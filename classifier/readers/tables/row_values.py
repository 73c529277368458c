"""Turns the cells under some headings into a sample's values."""

import re
from collections.abc import Iterator, Sequence

from classifier.cells import (
    BadCell,
    Unreadable,
    as_written,
    cache_by_cell,
    is_blank,
    is_np,
    is_pan,
    keep_written,
    match_key,
    merge_cells,
    number_in,
    plain,
    read_depth,
)
from classifier.fields.two_meanings import TWO_MEANINGS
from classifier.headings import units, vocabulary
from classifier.headings.by_size import SAME_SIEVE
from classifier.headings.heading import Heading
from classifier.lab.curve import SIZES_AND_COEFFICIENTS, size_of
from classifier.numbers import EXACT, mean, tidy
from classifier.readers.conventions import LIMITS, meaning_of_minus_one
from classifier.readers.tables import long_tables
from classifier.readers.tables.checking.columns import check_columns
from classifier.readers.tables.column_fields import (
    SettledColumn,
    column_warnings,
    default_title,
    find_read_as,
    guess_columns,
    settle_columns,
)
from classifier.readers.tables.fraction_parts import PART_FIELDS, add_sums, are_astm
from classifier.readers.tables.grid import MergedCell, text_at, text_of, value_of
from classifier.readers.tables.group_labels import names_depth
from classifier.readers.tables.heading_cells import HeadingCells
from classifier.readers.tables.retained import convert_to_passing, is_retained
from classifier.readers.tables.row_kinds import is_unit_label
from classifier.readers.tables.stacked_headings import Column
from classifier.sample import DESCRIPTIVE, OF_THE_JOB, Sample
from classifier.text import Message, Text, error, warning

_TEXTS = (*DESCRIPTIVE, *OF_THE_JOB)
_ID_AND_DEPTH = re.compile(
    r"(.+?)\s*((?:[(（]|\s)\s*(?:[GＧ].?[LＬ].?\W?)?\d+[.．]\d[^()（）]*[)）]?)", re.DOTALL
)
_COMMA_NUMBER = re.compile(r"[+-]?[0-9][0-9.,]* ?%?")
_RANGE = re.compile(r"~|[0-9m] ?- ?[0-9]")
_DECIMAL_COMMA = re.compile(r"[0-9],[0-9]{1,2}(?![0-9])")
_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2}(?:([.,])[0-9]{3})(?:\1[0-9]{3})*((?!\1)[.,][0-9]+)?")
_MERGED = Text(
    "one cell is merged over two fractions. Give each its own value",
    "1 つのセルが 2 つの粒度区分にまたがっています。それぞれの値を書いてください",
)


class Columns:
    """Columns reads rows under settled headings. `used` and `numeric` are lists of indexes."""

    def __init__(
        self,
        columns: list[Column],
        known: HeadingCells,
        rows: Sequence[list[object]],
        decimal_mark: str = "",
    ) -> None:
        """Settle the columns. Each guess is checked against `rows`, the table's first."""
        guessed = guess_columns(columns, known, rows)
        self.settled = settle_columns(check_columns(guessed, rows, known), known)
        self.titles = [column.title for column in self.settled]
        self.keys = [
            _key_for(column, number, known) for number, column in enumerate(self.settled, 1)
        ]
        self.used = [i for i, column in enumerate(self.settled) if column.heading.field]
        self.numeric = [i for i in self.used if self.keys[i] not in _TEXTS]
        self.id_index = self.keys.index("id") if "id" in self.keys else 0
        self.computed = frozenset(
            k for k, c in zip(self.keys, self.settled, strict=True) if c.is_computed
        )
        self.is_long = bool(long_tables.tests_in(self.keys))
        self._columns, self._known, self._mark = columns, known, decimal_mark
        self._read_as_places = find_read_as(self.titles)
        written = set(map(self._read_as_in, rows))
        self._by_read_as = {written.pop(): self} if len(written) == 1 else {}
        self._column_messages = column_warnings(self.settled, known)
        self._converting = {
            i: cache_by_cell(heading.convert)
            for i in self.numeric
            if (heading := self.settled[i].heading).converts
        }
        self._may_be_minus_one = [k for k in self.keys if k in (*LIMITS, *SIZES_AND_COEFFICIENTS)]
        self._unit_columns = {i for i in self.numeric if self._has_unit_column(i, rows)}
        self._is_simple = len(set(self.keys)) == len(self.keys) and not self._unit_columns
        self.depth_in_id = self._find_depth_in_id(known)
        self.shown = {*self.keys, *(["depth"] if self.depth_in_id else [])}
        parts = [t for t, key in zip(self.titles, self.keys, strict=True) if key in PART_FIELDS]
        self._has_parts = bool(parts)
        self._sum_prefix = "astm_" if are_astm(self.keys, parts) else ""

    def _read_as_in(self, cells: list[object]) -> tuple[str, ...]:
        return tuple(text_at(cells, index) for index in self._read_as_places)

    def _columns_for(self, cells: list[object]) -> "Columns":
        """Return the columns as a row's own `read_as` has them: our output may join several files."""
        key = self._read_as_in(cells)
        if key not in self._by_read_as:
            self._by_read_as[key] = Columns(self._columns, self._known, [cells], self._mark)
        return self._by_read_as[key]

    def _has_unit_column(self, index: int, rows: Sequence[list[object]]) -> bool:
        """Return True if the next column gives each row's unit, under `unit` or `depth unit`."""
        if index + 1 == len(self.settled) or not self.settled[index].heading.our_unit:
            return False
        if not any(units.is_unit(text_at(row, index + 1)) for row in rows):
            return False  # it may be a geological unit
        own, next_one = (match_key(each.source.title) for each in self.settled[index : index + 2])
        return not self.settled[index].has_chosen_unit and is_unit_label(next_one.removeprefix(own))

    def _in_own_unit(self, index: int, value: object, unit: str) -> object:
        heading = self.settled[index].heading
        if is_blank(value) or is_np(value) or is_blank(unit):
            return heading.convert(value)
        if units.factor(unit.strip("()"), heading.our_unit) is None:
            return Unreadable(
                f"{as_written(value)} {unit}", units.cannot_convert(unit, heading.our_unit)
            )
        return heading._replace(unit=unit.strip("()")).convert(value)

    def _find_depth_in_id(self, known: HeadingCells) -> Heading | None:
        """Return the heading for a depth that follows the id, as under `試料番号（深さ）`."""
        for title, heading, *_ in self.settled:
            if heading.field == "id" and names_depth(title):
                return known.headings.in_unit(heading._replace(field="depth"), heading.unit)
        return None

    def read_row(
        self, cells: list[object], *, are_text: bool
    ) -> tuple[dict[str, object], list[Message]]:
        if self._read_as_places and (own := self._columns_for(cells)) is not self:
            return own.read_row(cells, are_text=are_text)
        messages = self._column_messages.copy()
        if are_text and self._is_simple and not self._may_have_decimal_comma(cells):
            values = dict(zip(self.keys, cells))  # noqa: B905 (the keyword is slow)
            for index, convert in self._converting.items():
                if index < len(cells):
                    values[self.keys[index]] = convert(cells[index])
        else:
            values = self._read_cell_by_cell(cells)
            messages += _check_descriptions(values)
        for key in self._may_be_minus_one:
            cell = values.get(key)
            if cell and not str(cell)[0].isdigit() and _is_minus_one(cell):
                values[key] = meaning_of_minus_one(key)
                messages.append(_minus_one_warning(key, values[key]))
        if self.depth_in_id and (both := _ID_AND_DEPTH.fullmatch(str(values.get("id") or ""))):
            values["id"] = both[1]
            values["depth"] = values.get("depth") or self.depth_in_id.convert(both[2].strip())
        if self.is_long and "size" in values and not number_in(values["size"]):
            values["size"] = next(filter(is_pan, map(text_of, cells)), values["size"])
        if self._has_parts:
            messages += add_sums(values, self._sum_prefix)
        return values, messages

    def finish_samples(self, rows: Iterator[Sample]) -> Iterator[Sample]:
        """Join a long table's rows into samples, and turn percent retained into percent passing."""
        if self.is_long:
            rows = long_tables.gather_samples(rows, dict(zip(self.titles, self.keys, strict=True)))
        if any(is_retained(key) or key in long_tables.RETAINED_FIELDS for key in self.keys):
            rows = map(convert_to_passing, rows)
        return rows

    def _may_have_decimal_comma(self, cells: list[object]) -> bool:
        return self._mark == "," or "," in "".join(cells)  # type: ignore[arg-type]

    def _read_cell_by_cell(self, cells: list[object]) -> dict[str, object]:
        values: dict[str, object] = {}
        owners: dict[MergedCell, str] = {}
        strengths = []
        for index, (key, cell) in enumerate(zip(self.keys, cells, strict=False)):
            value = value_of(cell)
            if isinstance(cell, MergedCell) and (owner := owners.setdefault(cell, key)) != key:
                if {owner, key} == {"silt", "clay"}:
                    key, value = "fines", values.pop(owner, None)
                elif number_in(value) and _are_different_fractions(owner, key):
                    values[owner] = value = Unreadable(str(value), _MERGED)
                elif number_in(value) is not None or owner in DESCRIPTIVE:
                    continue
            if isinstance(value, str) and key not in _TEXTS:
                value = keep_written(_normalise_decimal_mark(value, self._mark), value)
            if key == "depth_to" and plain(str(value)) in ("~", "〜"):
                continue
            if index in self._unit_columns:
                value = self._in_own_unit(index, value, text_at(cells, index + 1))
            elif index in self._converting:
                value = self._converting[index](value)
            if key == "qu" and (number := number_in(value)) is not None:
                strengths.append(number)  # the official summary has a row for each specimen
                values[key] = tidy(mean(strengths)) if len(strengths) > 1 else value
            elif key == "depth" and (depths := _pick_depth_range(values.get(key), value)):
                values[key] = depths
            elif key == "size" and (size := _pick_opening(values.get(key), value)):
                values[key] = size
            else:
                values[key] = merge_cells(values[key], value) if key in values else value
        return values


def _normalise_decimal_mark(cell: str, mark: str) -> object:
    """Rewrite 12,5 or 1.234,5 with a decimal point. `mark` is the file's decimal mark, if known."""
    text = plain(cell)
    if ("," not in text and mark != ",") or is_blank(text) or not _COMMA_NUMBER.fullmatch(text):
        is_range = bool(_RANGE.search(text)) and (mark == "," or bool(_DECIMAL_COMMA.search(text)))
        return re.sub(r"(?<=\d),(?=\d)", ".", cell) if is_range else cell
    grouped = _THOUSANDS.fullmatch(text.rstrip(" %"))
    if not grouped:
        return text.replace(",", ".")
    if grouped[2] or text.count(grouped[1]) > 1 or (grouped[1], mark) == (",", "."):
        return text.replace(grouped[1], "").replace(",", ".")
    if grouped[1] == mark:
        return text.replace(",", ".")
    why = Text(
        f"its '{grouped[1]}' could mark decimals or thousands. Write all numbers like 1234.5",
        f"「{grouped[1]}」が小数点か桁区切りか分かりません。数値は 1234.5 の形にそろえてください",
    )
    return Unreadable(cell, why)


@cache_by_cell
def _is_minus_one(cell: object) -> bool:
    return number_in(cell) == -1


def _are_different_fractions(*keys: str) -> bool:
    """Return True for gravel and sand, say, but not for the fines and their silt."""
    fractions = {"fines" if key in ("silt", "clay") else key.removeprefix("astm_") for key in keys}
    return len(fractions & {"stone", "gravel", "sand", "fines"}) > 1


def _pick_depth_range(one: object, other: object) -> object:
    """Return the range if one cell has `1.0～1.5` and the other only its top, or else None."""
    if one is None:
        return None
    try:
        (top, bottom), (other_top, other_bottom) = read_depth(one), read_depth(other)
    except BadCell:
        return None
    if top is None or top != other_top or (bottom is None) == (other_bottom is None):
        return None
    return other if bottom is None else one


def _pick_opening(one: object, other: object) -> object:
    """Return a sieve's opening if the other cell is only its name, as No.200 is of 0.074 mm."""
    named = [cell for cell in (one, other) if number_in(as_written(cell)) is None]
    openings = [cell for cell in (one, other) if number_in(cell) and cell not in named]
    sizes = list(filter(None, map(number_in, (one, other))))
    is_one_sieve = bool(sizes) and max(sizes) <= EXACT.multiply(min(sizes), SAME_SIEVE)
    return openings[-1] if openings and is_one_sieve else None


def _check_descriptions(values: dict[str, object]) -> Iterator[Message]:
    """Report an id that Excel made a date, or two ids that differ, since no rule looks at them."""
    for key in DESCRIPTIVE:
        if isinstance(cell := values.get(key), Unreadable):
            en = f"{key} is '{cell}': {cell.why}"
            ja = f"{vocabulary.label(key)}「{cell}」: {cell.why.ja}。"
            if cell.code == "contradiction":
                yield error(
                    cell.code,
                    f"{en}, or leave its column out with --column HEADING=",
                    f"{ja}「--column 見出し=」で片方の列を除くこともできます。",
                )
            else:
                yield warning(cell.code, f"{en}.", ja)


def _minus_one_warning(field: str, meaning: object) -> Message:
    return warning(
        "minus_one",
        f"{field} is -1, which is read as {meaning or 'not obtained'}, as in 電子納品.",
        f"{vocabulary.label(field)}の -1 は、電子納品の慣例どおり「{meaning or '値なし'}」と読みました。",
    )


def _key_for(column: SettledColumn, number: int, known: HeadingCells) -> str:
    """Key a column by its field, or else its title, unless that would be misread out of context."""
    if column.heading.field:
        return column.heading.field
    alone = known.recognise(column.title)
    field = alone.field if alone and alone.field else ""
    is_sieve = bool(size_of(field)) or is_retained(field)
    # With no rules known yet, a symbol such as n may become a field later.
    is_symbol = column.title.casefold() in TWO_MEANINGS or not column.heading.is_expected
    is_withheld = column.is_withheld and (field or column.is_chosen or is_symbol)
    return default_title(number) if is_sieve or is_withheld else column.title
