"""Tells which of a table's cells name a field. Every guess about layout starts from this."""

import re
from collections.abc import Sequence
from copy import copy
from decimal import Decimal
from functools import lru_cache
from itertools import pairwise

from classifier.cells import number_in, plain
from classifier.headings.choices import ColumnChoices
from classifier.headings.sieves import NUMBERED
from classifier.lab.curve import SPLIT, size_of
from classifier.readers.inspection import ReadingPlan
from classifier.readers.tables.grid import text_of
from classifier.sample import OF_THE_JOB

_OTHER_SIEVES = ("9.5", "19", "26.5", "37.5", "53", "4.76", "0.84", "0.42", "0.105", "0.074")
_RARE_SIEVES = frozenset(map(NUMBERED.get, ("70", "120", "170", "270", "325")))
USUAL_SIEVES = frozenset([*NUMBERED.values(), *map(Decimal, _OTHER_SIEVES)]) - _RARE_SIEVES
RANGE_ENDS = ("自", "至", "上限", "下限", "from", "to")
_GRADES = ("粗", "中", "細", "coarse", "crs", "medium", "med", "fine")
_MICROMETRE_SIEVES = frozenset(map(Decimal, (850, 425, 250, 106)))
_NUMBERED_NAME = re.compile(r"(?i)(?:no\.? ?|#)([0-9]+)")


_UNITLESS_SIEVE = re.compile(
    r"(?i)(?P<words>[a-z%_ ]*(?:pass|passing|finer|retained|sieve)[_ ]*)?(?P<number>[0-9.]+)(?:[ (%)]|sieve)*"
)


class HeadingCells:
    """HeadingCells, passed around as `known`, recognises our headings and the user's choices."""

    def __init__(self, plan: ReadingPlan) -> None:
        self.headings, self.choices = plan.headings, plan.choices
        self.recognise = lru_cache(4096)(plan.headings.recognise)
        self._field = lru_cache(4096)(self._look_up_field)

    def with_choices(self, choices: ColumnChoices) -> "HeadingCells":
        """Return a copy with other choices, which shares what has been recognised."""
        other = copy(self)
        other.choices, other._field = choices, lru_cache(4096)(other._look_up_field)
        return other

    def field(self, cell: object) -> str | None:
        return self._field(text_of(cell))

    def _look_up_field(self, text: str) -> str | None:
        if not text or bare_number(text) is not None:
            return None
        if chosen := self.choices.field(text):
            return chosen
        if text in ("c", "C"):
            return None  # more often a sample than the cohesion
        heading = self.recognise(text)
        if heading and heading.field in OF_THE_JOB:
            return None  # these stand in titles, and so are no sign of a table
        if heading is None or (heading.is_weak and size_of(heading.field or "")):
            return None  # P4 is more often a sample than a sieve
        return heading.field

    def fields(self, cells: Sequence[object]) -> list[str]:
        """Return the different fields that the cells name. A series of sieves counts as one."""
        if _are_sample_numbers(cells):
            cells = [cell for cell in cells if not _NUMBERED_NAME.fullmatch(plain(text_of(cell)))]
        found = dict.fromkeys(filter(None, map(self.field, cells)))
        return [*found, "sieves"] if is_sieve_series(cells) else list(found)

    def is_id_heading(self, text: str) -> bool:
        heading = self.recognise(text) if text else None
        is_ours = bool(heading and heading.field == "id" and not heading.is_weak)
        return is_ours or (bool(text) and self.choices.field(text) == "id")


def bare_number(text: str) -> Decimal | None:
    """Return the number that the text spells with a decimal point or comma, or else None."""
    return number_in(text.replace(",", "."))


def is_number(cell: object) -> bool:
    return bare_number(text_of(cell)) is not None


def is_range_end(text: str) -> bool:
    return text.casefold() in RANGE_ENDS


def is_grade(text: str) -> bool:
    """Return True for a word such as 粗 or Fine, which names a part of the fraction above it."""
    return plain(text).casefold().strip(" .(%)") in _GRADES


def _are_sample_numbers(cells: Sequence[object]) -> bool:
    """Return True for `No.3, No.4, No.5`: there is no sieve No.3, so No.4 is none either."""
    names = (_NUMBERED_NAME.fullmatch(plain(text_of(cell)[:20])) for cell in cells)
    numbers = [name[1] for name in names if name]
    return "200" not in numbers and any(number not in NUMBERED for number in numbers)


def is_sieve_series(cells: Sequence[object]) -> bool:
    """Return True for bare numbers in order, several of them usual sieves: `2, 0.85, 0.425`."""
    sizes = list(dict.fromkeys(size for cell in cells if (size := bare_number(text_of(cell)))))
    usual = USUAL_SIEVES.intersection(sizes)
    is_in_order = len({a < b for a, b in pairwise(sizes)}) == 1
    in_millimetres = len(usual) > 1 and min(usual) < 1 and (is_in_order or len(usual) > 4)
    in_micrometres = len(_MICROMETRE_SIEVES.intersection(sizes)) > 1
    return in_millimetres or in_micrometres or are_sieve_numbers(cells)


def may_be_sieves(cells: Sequence[object]) -> bool:
    """Return True for a series of sieves, or for any falling run of numbers that reaches 2 mm."""
    numbers = [bare_number(text_of(cell)) or 0 for cell in cells]
    # 3, 2, 1 only counts down.
    steps = [pair for pair in pairwise(numbers) if pair not in ((3, 2), (2, 1))]
    return is_sieve_series(cells) or any(
        0 < fine <= SPLIT and fine < coarse for coarse, fine in steps
    )


def are_sieve_numbers(cells: Sequence[object]) -> bool:
    """Return True for ASTM's sieve numbers without No.: `4, 10, 40, 200` or `% Passing 200`."""
    found = [
        each for cell in cells if (each := _UNITLESS_SIEVE.fullmatch(plain(text_of(cell)[:60])))
    ]
    numbers = [each["number"] for each in found]
    if "200" not in numbers or not all(number in NUMBERED for number in numbers):
        return False
    if all(each["words"] for each in found):
        return True
    is_rising = numbers == sorted(set(numbers), key=int)
    return is_rising and len(numbers) > 2 and not {"4", "10"}.isdisjoint(numbers)


def insert_number_sign(text: str) -> str:
    found = _UNITLESS_SIEVE.fullmatch(plain(text[:60]))
    return f"{found['words'] or ''} No.{found['number']}" if found else text
