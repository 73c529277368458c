"""Turns the cells under some headings into a sample's values."""

import re
from collections.abc import Iterable, Iterator

from classifier.lab import vocabulary
from classifier.lab.cells import Unreadable, agreed, is_blank, number_in, plain
from classifier.lab.curve import SIZE_FIELDS, size_of
from classifier.lab.headings import Heading, Headings, sieve_size
from classifier.lab.sample import DESCRIPTIVE, Sample
from classifier.numbers import NP, mean
from classifier.readers import readings
from classifier.readers.grid import Merged, value_of
from classifier.readers.layout import Column, names_depth
from classifier.text import Message, Text, clip, error, warning

_LIMITS = ("wl", "wp", "ip")
_GRADING = (*SIZE_FIELDS, "d_max", "uc", "uc_prime")
_ID_AND_DEPTH = re.compile(
    r"(.+?)\s*((?:[(（]|\s)\s*(?:[GＧ].?[LＬ].?\W?)?\d+[.．]\d[^()（）]*[)）]?)", re.DOTALL
)
_COMMA_NUMBER = re.compile(r"[+-]?[0-9][0-9.,]* ?%?")
_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2}(?:([.,])[0-9]{3})(?:\1[0-9]{3})*((?!\1)[.,][0-9]+)?")


def minus_one(field: str) -> str | None:
    """What the national XML means by -1."""
    return NP if field in _LIMITS else None


class Columns:
    def __init__(self, columns: list[Column], headings: Headings, decimal_mark: str = "") -> None:
        self.messages: list[Message] = []
        """What holds for every sample under these headings."""
        self.titles = _unique(column.title for column in columns)
        self._mark = decimal_mark
        self._headings = self._settled(columns, headings)
        self.keys = [
            heading.field if heading and heading.field else _inert(title, number)
            for number, (title, heading) in enumerate(
                zip(self.titles, self._headings, strict=True), 1
            )
        ]
        self.known = [i for i, heading in enumerate(self._headings) if heading]
        self.numeric = [i for i in self.known if self.keys[i] not in DESCRIPTIVE]
        self._may_be_minus_one = [k for k in self.keys if k in (*_LIMITS, *_GRADING)]
        self._splits_id = any(
            key == "id" and names_depth(title)
            for key, title in zip(self.keys, self.titles, strict=True)
        )
        self._is_plain = len(set(self.keys)) == len(self.keys) and not any(
            heading and heading.factor for heading in self._headings
        )

    def values(
        self, cells: list[object], *, are_text: bool
    ) -> tuple[dict[str, object], list[Message]]:
        messages = self.messages.copy()
        if are_text and self._is_plain and not self._mark_matters(cells):
            values = dict(zip(self.keys, cells, strict=False))
        else:
            values = self._gathered(cells, messages)
        for key in self._may_be_minus_one:
            cell = values.get(key)
            if cell and not str(cell)[0].isdigit() and number_in(cell) == -1:
                values[key] = minus_one(key)
                messages.append(_read_as(key, values[key]))
        if self._splits_id and (both := _ID_AND_DEPTH.fullmatch(str(values.get("id") or ""))):
            values["id"] = both[1]
            values["depth"] = values.get("depth") or both[2].strip()
        return values, messages

    def gathered(self, rows: Iterator[Sample]) -> Iterator[Sample]:
        """The rows as they are, or joined into samples if this is a long table."""
        if not readings.tests_in(self.keys):
            return rows
        return readings.gathered(rows, dict(zip(self.titles, self.keys, strict=True)))

    def _mark_matters(self, cells: list[object]) -> bool:
        return self._mark == "," or "," in "".join(cells)  # type: ignore[arg-type]

    def _gathered(self, cells: list[object], messages: list[Message]) -> dict[str, object]:
        values: dict[str, object] = {}
        owners: dict[Merged, str] = {}
        strengths = []
        for key, heading, cell in zip(self.keys, self._headings, cells, strict=False):
            value = value_of(cell)
            if isinstance(cell, Merged) and (owner := owners.setdefault(cell, key)) != key:
                if {owner, key} == {"silt", "clay"}:
                    key, value = "fines", values.pop(owner, None)
                elif number_in(value) is not None or owner in DESCRIPTIVE:
                    continue
            if isinstance(value, str) and key not in DESCRIPTIVE:
                value = _with_point(value, self._mark)
            if key == "depth_to" and plain(str(value)) in ("~", "〜"):
                continue
            value = heading.converted(value) if heading else value
            if key == "qu" and (number := number_in(value)) is not None:
                strengths.append(number)  # the official summary has a row for each specimen
                values[key] = mean(strengths)
            else:
                values[key] = agreed(values[key], value) if key in values else value
        for key in DESCRIPTIVE:
            if isinstance(cell := values.get(key), Unreadable):
                en, ja = (
                    f"{key} is '{cell}': {cell.why}.",
                    f"{vocabulary.label(key)}「{cell}」: {cell.why.ja}。",
                )
                messages.append(
                    (error if cell.code == "contradiction" else warning)(cell.code, en, ja)
                )
        return values

    def _settled(self, columns: list[Column], headings: Headings) -> list[Heading | None]:
        fields = [heading and heading.field for _, heading in columns]
        plainly = {h.field for _, h in columns if h and not h.is_weak}
        in_use = readings.reading_fields(set(filter(None, fields)))
        settled: list[Heading | None] = []
        for index, (title, heading) in enumerate(columns):
            field = fields[index]
            if heading is None or field in headings.declared:
                pass
            elif field is None:
                heading = self._unused(title, _OTHER_MEANING)
            elif field in vocabulary.AMBIGUOUS:
                meant = vocabulary.AMBIGUOUS[field]
                is_settled = meant not in plainly and _is_among_gradings(fields, index)
                heading = Heading(meant) if is_settled else self._unused(title, _either(meant))
            elif field in vocabulary.READINGS and field not in in_use:
                is_ids = field == "size" and index == 0 and "id" not in plainly
                heading = Heading("id") if is_ids else None
            if heading and heading.is_weak:
                heading = None if field in plainly else heading
                plainly.add(field)
            settled.append(heading)
        return settled

    def _unused(self, title: str, why: Text) -> Heading | None:
        self.messages.append(
            warning(
                "column_not_used",
                f"The column '{clip(title)}' is not used: {why}.",
                f"列「{clip(title)}」は使いません。{why.ja}。",
            )
        )
        return None


_OTHER_MEANING = Text(
    "it has another unit or size range, or is retained and not passing. Convert it, and its heading",
    "単位や粒径の範囲が違うか、通過率ではなく残留率です。換算して見出しを直してください",
)


def _either(meant: str) -> Text:
    word = vocabulary.label(meant)
    return Text(
        f"it could be either of two quantities. If it is {meant}, head it '{meant}' or '{word}'",
        f"2 通りの意味があります。{word}なら、見出しを「{word}」にしてください",
    )


def _read_as(field: str, meaning: object) -> Message:
    return warning(
        "minus_one",
        f"{field} is -1, which is read as {meaning or 'not obtained'}, as in 電子納品.",
        f"{vocabulary.label(field)}の -1 は、電子納品の慣例どおり「{meaning or '値なし'}」と読みました。",
    )


def _inert(title: str, number: int) -> str:
    """A key that will not be taken for a sieve later, when its neighbours are out of sight."""
    return untitled(number) if sieve_size(title) else title


def untitled(number: int) -> str:
    return f"column_{number}"


def _unique(titles: Iterable[str]) -> list[str]:
    seen: dict[str, None] = {}
    for number, title in enumerate(titles, 1):
        is_taken = not title or title in seen
        seen[f"{title} {untitled(number)}".lstrip() if is_taken else title] = None
    return list(seen)


def _is_among_gradings(fields: list[str | None], index: int) -> bool:
    """Cu and Cc cannot settle each other: together they go by what is on either side of them."""
    sides = [
        next((field for field in side if field not in vocabulary.AMBIGUOUS), None)
        for side in (fields[:index][::-1], fields[index + 1 :])
    ]
    is_pair = (
        sum(field in vocabulary.AMBIGUOUS for field in fields[max(0, index - 1) : index + 2]) > 1
    )
    return "qu" not in sides and any(
        field in _GRADING
        or (is_pair and (field in vocabulary.FRACTION_BOUNDS or size_of(field or "")))
        for field in sides
    )


def _with_point(cell: str, mark: str) -> object:
    """Rewrites decimal commas and thousands marks, where it is plain which they are."""
    text = plain(cell)
    if ("," not in text and mark != ",") or is_blank(text) or not _COMMA_NUMBER.fullmatch(text):
        return re.sub(r"(?<=\d),(?=\d)", ".", cell) if mark == "," and "~" in text else cell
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
