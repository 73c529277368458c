"""Joins the sheets of one 電子納品 delivery into samples."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from decimal import Decimal
from pathlib import PurePath

from classifier.cells import is_blank, merge_cells, number_in, plain
from classifier.headings.vocabulary import label
from classifier.lab.curve import PREFIX, SIZES_AND_COEFFICIENTS
from classifier.lab.grading import FRACTIONS
from classifier.lab.methods import LAB_TESTS, RESULTS_UNDER_ANY_RULES
from classifier.lab.tolerance import figures_agree
from classifier.numbers import own_context, show
from classifier.readers.deliveries.data_sheets import DataSheet
from classifier.sample import DESCRIPTIVE, Filing, LabRun, Sample, file_name
from classifier.text import Message, Text, clip, ja, warning

# Programs count on the columns of `classify -o`, so no later result becomes one.
_WITHOUT_COLUMNS = RESULTS_UNDER_ANY_RULES - {"rho_t", "qu", "rho_d_max"}
# A summary gives one of a sheet's two pairs of c and φ, and k in either unit, so those prove nothing.
_CHECKED_IN_SUMMARY = ("compression_index", "pc", "qu", "rho_d_max", "w_opt")
_SUMMARY_ALLOWANCE = Decimal("0.01")  # of the sheet's figure


def join_sheets(sheets: list[DataSheet], delivery: PurePath) -> Iterator[Sample]:
    sheets = list({each.source: each for each in sheets}.values())
    mechanical = [each for each in sheets if each.is_mechanical]
    sheets = [each for each in sheets if not each.is_mechanical]
    serials = {_identity(sheet): sheet.serial for sheet in sheets if sheet.serial is not None}
    samples: dict[tuple[str, object], list[list[DataSheet]]] = {}
    for sheet in sorted(sheets, key=_kind):
        serial = serials.get(_identity(sheet)) if sheet.serial is None else sheet.serial
        identity = _identity(sheet) if serial is None else serial
        _add(sheet, samples.setdefault((sheet.folder, identity), []))
    for sheet in mechanical:
        _add_mechanical(sheet, samples)
    for key in sorted(samples, key=lambda k: (k[0], k[1] if isinstance(k[1], Decimal) else 0)):
        for group in samples[key]:
            yield _sample(group, Filing(delivery, key[0]))


def _kind(sheet: DataSheet) -> tuple[int, str]:
    return sheet.rank, sheet.source.place.partition("/")[0]


def _add(sheet: DataSheet, groups: list[list[DataSheet]]) -> None:
    """Add the sheet to its sample's group, or start one.

    A serial may be used twice, by a slip or because two jobs' files share a folder. So two sheets
    of one kind that name different samples are never one sample.
    """
    same = (group for group in groups if any(_identity(each) == _identity(sheet) for each in group))
    free = (group for group in groups if all(_kind(each) != _kind(sheet) for each in group))
    if group := next(same, None) or next(free, None):
        group.append(sheet)
    else:
        groups.append([sheet])


def _add_mechanical(
    sheet: DataSheet, samples: dict[tuple[str, object], list[list[DataSheet]]]
) -> None:
    """Add the sheet to the sample with its id or depth, since its フォルダ名 may be another borehole's."""
    _, name, depth = _identity(sheet)
    folders = list(dict.fromkeys(filter(None, (sheet.holder, sheet.folder))))

    def likeness(identity: object, group: list[DataSheet]) -> int:
        has_id = bool(name) and any(_identity(each)[1] == name for each in group)
        has_depth = depth is not None and any(_identity(each)[2] == depth for each in group)
        return sum((has_id, has_depth, identity == sheet.serial))

    scored = [
        (likeness(identity, group), group)
        for wanted in folders or [""]
        for (folder, identity), groups in samples.items()
        if folder == wanted
        for group in groups
    ]
    score, group = max(scored, key=lambda each: each[0], default=(0, []))
    if score >= (2 if name or depth is not None else 1):
        group.append(sheet)
    else:
        identity = _identity(sheet) if sheet.serial is None else sheet.serial
        samples.setdefault((folders[0] if folders else "", identity), []).append([sheet])


def _identity(sheet: DataSheet) -> tuple[object, ...]:
    values = sheet.values
    return sheet.folder, plain(str(values.get("id", ""))), number_in(values.get("depth"))


@own_context
def _sample(sheets: list[DataSheet], filing: Filing) -> Sample:
    mechanical = [each for each in sheets if each.is_mechanical]
    physical = [each for each in sheets if not each.is_mechanical]
    values, zeros, messages = _join_values(physical or mechanical[:1])
    columns = [f for f in values if not f.startswith(PREFIX) and f not in _WITHOUT_COLUMNS]
    messages += [_misfiled_warning(each) for each in mechanical if _is_misfiled(each)]
    messages += _add_mechanical_results(values, mechanical)
    runs = [replace(run, stands_in=_is_needed(run, values)) for s in sheets for run in s.runs]
    job = {field: cell for sheet in reversed(sheets) for field, cell in sheet.job.items()}
    return Sample(
        zeros | values | job,
        tuple(sheet.source for sheet in sheets),
        tuple(messages),
        {field: values[field] for field in columns},
        is_long=any(run.stands_in and LAB_TESTS[run.test].decides_class for run in runs),
        filing=filing,
        runs=tuple(runs),
        unshown=tuple((field, cell) for field, cell in values.items() if field not in columns),
    )


def _join_values(
    sheets: list[DataSheet],
) -> tuple[dict[str, object], dict[str, object], list[Message]]:
    """Return the values, the sizes that are 0 for "not obtained", and where the sheets disagree."""
    values: dict[str, object] = {}
    origins: dict[str, DataSheet] = {}
    messages: dict[str, Message] = {}
    zeros: dict[str, object] = {}
    for sheet in sheets:
        passed_over = _fields_to_skip(values, sheet.values)
        for field, cell in sheet.values.items():
            if field in SIZES_AND_COEFFICIENTS and number_in(cell) == 0:
                zeros[field] = cell
            elif field not in values:
                if field not in passed_over:
                    values[field], origins[field] = cell, sheet
            elif not field.startswith(PREFIX) and _differs(field, values[field], cell):
                found = _disagreement(
                    field, values[field], origins[field], cell, file_name(sheet.source)
                )
                messages.setdefault(field, found)
    return values, zeros, list(messages.values())


def _add_mechanical_results(values: dict[str, object], sheets: list[DataSheet]) -> list[Message]:
    """Put the sheets' results in place of the summary's, and return where the two disagree."""
    giving: dict[str, list[tuple[DataSheet, Decimal]]] = {}
    for sheet in sheets:
        for field, figure in sheet.runs[0].reported.items():
            giving.setdefault(field, []).append((sheet, Decimal(str(figure))))
    messages = []
    for field, found in giving.items():
        summary, (sheet, figure) = number_in(values.get(field)), found[0]
        if field == "rho_t" and summary:
            continue  # It is a class's input too, so the classification's own sheets keep it.
        values[field] = figure
        if (
            summary
            and field in _CHECKED_IN_SUMMARY
            and not any(
                figures_agree(summary, each, abs(each) * _SUMMARY_ALLOWANCE) for _, each in found
            )
        ):
            place = Text("the summary", "一覧表")
            messages.append(_disagreement(field, show(figure), sheet, show(summary), place))
    return messages


def _is_needed(run: LabRun, values: Mapping[str, object]) -> bool:
    """Return True if the sheet lacks its test's main result, and the sample lacks one of its results."""
    if not run.readings:
        return False
    names = [field.name for field in LAB_TESTS[run.test].gives]
    known = {**values, "fines": _fines(values)}
    return is_blank(run.reported.get(names[0])) and any(known.get(name) is None for name in names)


def _fields_to_skip(values: Mapping[str, object], later: Mapping[str, object]) -> list[str]:
    """Return the fields to leave out of a later sheet, so that two different gradings are not mixed."""
    has_curve = any(field.startswith(PREFIX) for field in values)
    second_curve = [field for field in later if has_curve and field.startswith(PREFIX)]
    ours, theirs = _fines(values), _fines(later)
    is_same = ours is None or theirs is None or ours == theirs
    return second_curve + ([] if is_same else list(FRACTIONS))


def _fines(values: Mapping[str, object]) -> Decimal | None:
    gravel, sand, fines, silt, clay = (number_in(values.get(field)) for field in FRACTIONS)
    if fines is None and silt is not None and clay is not None:
        return silt + clay
    if fines is None and gravel is not None and sand is not None:
        return 100 - gravel - sand
    return fines


def _differs(field: str, one: object, other: object) -> bool:
    a, b = number_in(one), number_in(other)
    if field in DESCRIPTIVE or a is None or b is None:
        return field != "reported_name" and merge_cells(one, other) is not one
    return not figures_agree(a, b)


def _disagreement(field: str, used: object, sheet: DataSheet, other: object, place: str) -> Message:
    a, b, name = clip(used), clip(other), file_name(sheet.source)
    there = ja(place) if isinstance(place, Text) else f"{place} "
    return warning(
        "sheets_disagree",
        f"{field} is {a} in {name} but {b} in {place}. The first is used.",
        f"{label(field)}が {name} では {a}、{there}では {b} です。前者を使いました。",
    )


def _is_misfiled(sheet: DataSheet) -> bool:
    return (
        bool(sheet.holder) and sheet.folder[:3] in ("BRG", "SIT") and sheet.holder != sheet.folder
    )


def _misfiled_warning(sheet: DataSheet) -> Message:
    name, named = file_name(sheet.source), clip(sheet.folder)
    return warning(
        "folder_differs",
        f"{name} lies in {sheet.holder}, but its フォルダ名 is {named}. "
        "It is joined by its id and depth. Check that it is this sample's.",
        f"{name} は {sheet.holder} にありますが、フォルダ名は {named} となっています。"
        "試料番号と深さで結び付けたので、この試料のものか確認してください。",
    )
