"""Adds 粗・中・細 parts up to gravel and sand, where a table does not give the sums."""

from collections.abc import Collection
from decimal import Decimal

from classifier.cells import is_blank, number_in
from classifier.headings.vocabulary import PARTS, label
from classifier.numbers import own_context
from classifier.readers.conventions import is_whole
from classifier.text import Message, warning

PART_FIELDS = frozenset(part for parts in PARTS.values() for part in parts)
_ASTM_PARTS = PART_FIELDS - {"medium_gravel"}


def are_astm(fields: Collection[str], titles: Collection[str]) -> bool:
    """Return True if the parts, headed `titles`, are ASTM's: three sands but only two gravels."""
    return PART_FIELDS.intersection(fields) == _ASTM_PARTS and all(map(str.isascii, titles))


@own_context
def add_sums(values: dict[str, object], prefix: str) -> list[Message]:
    """Add up the parts. An empty part is unknown, so its sum counts only if all comes to 100."""
    sums: dict[str, Decimal | None] = {}
    incomplete = []
    for fraction, parts in PARTS.items():
        whole = prefix + fraction
        wanted = [part for part in parts if not prefix or part in _ASTM_PARTS]
        known = [number for part in wanted if (number := number_in(values.get(part))) is not None]
        if is_blank(values.get(whole)) and any(not is_blank(values.get(p)) for p in wanted):
            sums[whole] = sum(known, Decimal(0))
            if len(known) < len(wanted):
                incomplete.append(whole)
    given = (number_in(values.get(prefix + fraction)) for fraction in PARTS)
    fines = number_in(values.get("fines"))
    finest = [fines] if fines is not None else [number_in(values.get(f)) for f in ("silt", "clay")]
    if incomplete and is_whole(*sums.values(), *given, *finest):
        incomplete = []
    values.update({whole: total for whole, total in sums.items() if whole not in incomplete})
    return [_not_summed_warning(whole) for whole in incomplete]


def _not_summed_warning(fraction: str) -> Message:
    return warning(
        "parts_not_summed",
        f"A coarse, medium or fine part of {fraction} is missing, so the parts are not added up. "
        "Write 0 where there is none.",
        f"{label(fraction)}の粗・中・細の一部に値がないため、合計していません。ないときは 0 と書いてください。",
    )
