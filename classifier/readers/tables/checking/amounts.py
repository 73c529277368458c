"""Checks that a column's unit can be converted, and that its numbers are plausible in that unit."""

from collections.abc import Iterator
from decimal import Decimal

from classifier.fields.field import Field
from classifier.headings import units, vocabulary
from classifier.headings.heading import SIEVE_NUMBER
from classifier.lab.curve import SIZE_FIELDS, size_of
from classifier.lab.methods import LAB_TESTS
from classifier.readers.tables.checking.evidence import Evidence, mostly
from classifier.readers.tables.checking.sieves import points_of_fractions
from classifier.readers.tables.column_fields import SettledColumn, choice_flag, how_to_choose
from classifier.readers.tables.grid import text_at
from classifier.readers.tables.heading_cells import HeadingCells
from classifier.sample import DEPTHS, DESCRIPTIVE, OF_THE_JOB
from classifier.text import Text, clip

_TEST_RESULTS = [field.name for test in LAB_TESTS.values() for field in test.gives]
_FINER_FRACTIONS = ("sand", "astm_sand", "fines", "silt", "clay")
_NEARLY_ONE = Decimal("0.98"), Decimal("1.02")
_HOLDS_UNITS = Text("it holds the units of another column", "ほかの列の単位を書いた列です")
_RATIOS_TO_DOUBT = 3
_SURELY_SAND = Decimal("0.15")  # a D50 in mm, with which fines under 1 % are ordinary
_LIKELY_UNITS = {"mm": "μm", "m": "mm", "%": "g/g", "g/cm3": "kg/m3"}
_TOO_LARGE = 20  # times the largest size that the fractions allow
_MARGIN = 10  # percentage points, so that other boundaries of the fractions raise no doubt

Changes = Iterator[tuple[int, SettledColumn]]


def check_units(evidence: Evidence, known: HeadingCells) -> Changes:
    """Apply the unit in a row of units, or leave the column out if it is one that we do not know."""
    for index, column in enumerate(evidence.columns):
        heading, field, unit = column.heading, column.heading.field, column.source.unit
        if field is None or field in (*DESCRIPTIVE, *OF_THE_JOB):
            continue
        if heading.our_unit and mostly(map(units.is_unit, evidence.texts(index))):
            yield index, column.leave_out(_HOLDS_UNITS, is_expected=True)  # `depth unit`
            continue
        is_settled = column.has_chosen_unit or (column.is_chosen and not heading.our_unit)
        if not unit or is_settled or heading.unit == SIEVE_NUMBER:
            continue
        ours = heading.our_unit or ("%" if size_of(field) else "")
        if units.is_unit(unit):
            if ours and not (heading.unit or size_of(field)):  # under a ditto mark, say
                yield (
                    index,
                    column._replace(heading=known.headings.in_unit(heading, unit) or heading),
                )
        elif ours or (field in vocabulary.FIELDS and units.looks_like_unit(unit)):
            spelt = vocabulary.unit(field) or ours
            cure = how_to_choose(column, field, spelt)
            why = Text(
                f"its unit, {clip(unit)}, is not one that we know. {cure}",
                f"単位「{clip(unit)}」は換算できません。{cure.ja}",
            )
            yield index, column.leave_out(why)


def check_ratios(evidence: Evidence, _: HeadingCells) -> Changes:
    """Doubt fractions that are all at most 1, where nothing else would show them to be ratios.

    With a gravel or a curve beside them, the rules see that they do not add up.
    """
    fields = {
        i: c.heading.field for i, c in _guessed(evidence) if c.heading.field in _FINER_FRACTIONS
    }
    amounts = [amount for index in fields for amount in evidence.amounts(index)]
    if not amounts or max(amounts) > 1:
        return
    rows = evidence.by_field
    if any("gravel" in name or size_of(name) for row in rows for name in row):
        return
    low, high = _NEARLY_ONE
    totals = (_sand_and_fines(row) for row in rows if not row.keys().isdisjoint(_FINER_FRACTIONS))
    are_whole = len(fields) > 1 and mostly(low <= total <= high for total in totals)
    has_limits = any(row.get("wl") or row.get("ip") for row in rows)
    is_sand = any(row.get("d50", 0) > _SURELY_SAND for row in rows)
    if not (are_whole or has_limits or (len(set(amounts)) >= _RATIOS_TO_DOUBT and not is_sand)):
        return
    for index, field in fields.items():
        column = evidence.columns[index]
        as_ratio, as_percent = (choice_flag(column, field or "", unit) for unit in ("g/g", "%"))
        why = Text(
            "its numbers are all at most 1, so they may not be percentages. Multiply them by 100, "
            f"or give {as_ratio}. If they are percentages, give {as_percent}",
            "値がすべて 1 以下で、百分率ではないようです。100 倍するか、"
            f"{as_ratio} を指定してください。百分率なら {as_percent} を指定してください",
        )
        yield index, column.leave_out(why) if are_whole else column.use_with_doubt(why)


def check_ranges(evidence: Evidence, known: HeadingCells) -> Changes:
    """Leave out a column whose numbers are mostly outside what its field finds plausible."""
    for index, column in _guessed(evidence, with_units=True):
        field = vocabulary.FIELDS.get(column.heading.field or "")
        if field is None or field.plausible is None or _is_redefined(field, known):
            continue
        if field.name in SIZE_FIELDS and any(row.get("stone") for row in evidence.by_field):
            continue
        low, high = field.plausible
        amounts = evidence.amounts(index)
        is_rare = len(amounts) == 1 and amounts[0] < low  # as the w of one very dry sand is
        if not is_rare and mostly(not low <= amount <= high for amount in amounts):
            cells = zip(evidence.numbers(index), evidence.rows, strict=True)
            odd = next(clip(text_at(row, index)) for n, row in cells if n and not low <= n <= high)
            doubt = Text(
                f"numbers such as {odd} are not plausible for the {field.label}",
                f"{odd} などの値は、{field.label.ja}としては考えられません",
            )
            is_low = max(amounts) < low  # that can be, in a clean gravel
            cure = _how_to_confirm(column, doubt)
            yield index, column.use_with_doubt(cure) if is_low else _leave_out(column, cure, known)


def check_sizes_against_fractions(evidence: Evidence, known: HeadingCells) -> Changes:
    """Leave out a size, such as D50, that is far larger than the fractions allow: it is in μm or φ."""
    for index, column in _guessed(evidence):
        if percent := SIZE_FIELDS.get(column.heading.field or ""):
            answers = []
            for size, row in zip(evidence.numbers(index), evidence.by_field, strict=True):
                above = [
                    at for at, passing in points_of_fractions(row) if passing > percent + _MARGIN
                ]
                if size and above:
                    answers.append(size > min(above) * _TOO_LARGE)
            if mostly(answers, 2):
                doubt = Text(
                    "in mm, its sizes are far larger than the fractions allow",
                    "mm の値としては、粒度組成に比べて大きすぎます",
                )
                yield index, _leave_out(column, _how_to_confirm(column, doubt), known)


def _guessed(evidence: Evidence, *, with_units: bool = False) -> Changes:
    """Yield the columns whose field is our guess, and whose unit is too unless `with_units`."""
    for index, column in enumerate(evidence.columns):
        is_guess = not (column.is_chosen or column.is_computed)
        if column.heading.field and is_guess and (with_units or not column.heading.unit):
            yield index, column


def _is_redefined(field: Field, known: HeadingCells) -> bool:
    """Return True if the rules in use give the field's name to a quantity in another unit."""
    declared = known.headings.declared.get(field.name)
    return declared is not None and declared.unit not in ("", field.unit)


def _sand_and_fines(row: dict[str, Decimal]) -> Decimal:
    fines = row.get("fines", row.get("silt", 0) + row.get("clay", 0))
    return Decimal(row.get("sand", row.get("astm_sand", 0)) + fines)


def _how_to_confirm(column: SettledColumn, doubt: Text) -> Text:
    field = column.heading.field or ""
    flag = choice_flag(column, field)
    why = Text(
        f"{doubt}. If they are right, give {flag}",
        f"{doubt.ja}。正しい値なら {flag} を指定してください",
    )
    if ours := column.heading.our_unit:
        other = choice_flag(column, field, _LIKELY_UNITS.get(ours, ours))
        why = Text(
            f"{why}. If they are in another unit, name it, as in {other}",
            f"{why.ja}。単位が違うときは {other} のように指定します",
        )
    return why


def _leave_out(column: SettledColumn, why: Text, known: HeadingCells) -> SettledColumn:
    field = column.heading.field
    # A column that neither the rules in use nor the audit would read is no cause for a warning.
    declared = known.headings.declared
    is_read = not declared or field in (*declared, *DEPTHS, *_TEST_RESULTS)
    return column.leave_out(why, is_expected=not is_read)
