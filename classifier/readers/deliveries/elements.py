"""Reads the values of a sheet's elements. `read_value` alone knows what the format means by -1."""

from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from xml.etree.ElementTree import Element

from classifier.cells import is_blank, number_in
from classifier.headings.vocabulary import FIELDS
from classifier.lab.curve import SIZES_AND_COEFFICIENTS
from classifier.numbers import mean, own_context
from classifier.readers.conventions import is_whole, meaning_of_minus_one
from classifier.sample import Reading

Paths = Mapping[str, str]
"""This maps each field to the path of its element."""
_TIN_MASSES = "ma", "mb", "mc"


def read_value(text: object, field: str = "") -> str | None:
    """Return an element's text, or None if it holds no value.

    -1, however it is written, is NP in a limit, a value where one can be negative, and else "not obtained".
    """
    if is_blank(text):
        return None
    value = str(text).strip()
    if value[0].isdigit() or number_in(value) != -1:
        return value
    return value if field in FIELDS and FIELDS[field].sign == "any" else meaning_of_minus_one(field)


def is_not_obtained(element: Element, path: str) -> bool:
    """Return True if the element at the path is marked -1, rather than filled in or left blank."""
    text = element.findtext(path)
    return not is_blank(text) and read_value(text) is None


def values_at(element: Element, paths: Paths) -> dict[str, str]:
    values = {field: read_value(element.findtext(path), field) for field, path in paths.items()}
    return {field: value for field, value in values.items() if value}


def number_at(element: Element, path: str) -> Decimal | None:
    return number_in(read_value(element.findtext(path)))


def figures_at(element: Element, paths: Paths) -> dict[str, Decimal]:
    """Return the numbers that are above 0, for figures where some programs write 0 for none."""
    numbers = {field: number_at(element, path) for field, path in paths.items()}
    return {field: number for field, number in numbers.items() if number and number > 0}


def mean_of(elements: Iterable[Element]) -> Decimal | None:
    """Return the mean of the numbers that are above 0."""
    numbers = (number_in(read_value(each.text)) for each in elements)
    positive = [number for number in numbers if number and number > 0]
    return mean(positive) if positive else None


def is_unused(cells: Mapping[str, str]) -> bool:
    """Return True if a block is only the form's empty row, which some programs fill with zeros."""
    return all(number_in(cell) == 0 for cell in cells.values())


def readings_in(
    test: str,
    rows: Iterable[Element],
    paths: Paths,
    needs: tuple[str, ...],
    common: Mapping[str, object] | None = None,
) -> Iterator[Reading]:
    """Yield a reading for each row that has the first of `needs`, and marks none of them as not obtained."""
    for number, row in enumerate(rows, 1):
        cells = values_at(row, paths)
        if needs[0] in cells and not any(
            is_not_obtained(row, paths[f]) for f in needs if f not in cells
        ):
            yield Reading(test, {**(common or {}), **cells}, f"{row.tag}[{number}]")


def tin_at(row: Element, prefix: str = "") -> dict[str, str]:
    """Return a tin's cells, or nothing if they give no water content."""
    masses = values_at(row, {field: prefix + field for field in _TIN_MASSES})
    written = values_at(row, {"w": prefix + "w"})
    if is_unused(masses) or "mb" not in masses:
        return written
    if not written and any(is_not_obtained(row, prefix + field) for field in _TIN_MASSES):
        return {}
    # Beside real masses, a w of 0 is only a program's filler.
    return masses if has_every_mass(masses) and is_unused(written) else masses | written


def has_every_mass(tin: Mapping[str, str]) -> bool:
    return all(field in tin for field in _TIN_MASSES)


@own_context
def read_results(texts: Mapping[str, object]) -> dict[str, object]:
    """Return a sample's results, without those that were not obtained."""
    results: dict[str, object] = {}
    for field, text in texts.items():
        value = read_value(text, field)
        if value and not (number_in(value) == 0 and _is_never_zero(field)):
            results[field] = value if isinstance(text, str) else text
    gravel, sand, silt = (number_in(results.get(name)) for name in ("gravel", "sand", "silt"))
    # With no hydrometer test, laboratories put all the fines under シルト分.
    if "clay" not in results and None not in (gravel, sand, silt) and is_whole(gravel, sand, silt):
        results.setdefault("fines", results.pop("silt"))
    return results


def _is_never_zero(field: str) -> bool:
    """Return True if a 0 is only filler. A grain size of 0 is kept, to get the warning that it gets in a table."""
    return (
        field in FIELDS and FIELDS[field].sign == "positive" and field not in SIZES_AND_COEFFICIENTS
    )
