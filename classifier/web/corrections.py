"""Applies the user's corrections to the samples that were read. The files themselves never change."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from classifier.cells import read_text
from classifier.headings import units, vocabulary
from classifier.readers.inspection import ColumnUse, FileReport
from classifier.sample import Sample
from classifier.text import Message, clip, note


def keys_of(samples: Iterable[Sample]) -> list[str]:
    """Give each sample a key. It includes the id, so a replaced file cannot misplace a correction."""
    seen: Counter[str] = Counter()
    keys = []
    for sample in samples:
        file, place = sample.source[0] if sample.source else ("", "")
        key = f"{file}|{place}|{sample.id or ''}"
        seen[key] += 1
        keys.append(key if seen[key] == 1 else f"{key}|{seen[key]}")
    return keys


def correct(sample: Sample, cells: Mapping[str, str], reports: Sequence[FileReport]) -> Sample:
    """Correct the sample's values, and its original columns too, since a download shows those."""
    columns = dict(sample.columns)
    files = {source.file for source in sample.source}
    uses = [use for report in reports if report.file in files for use in report.columns.values()]
    for field, cell in cells.items():
        own = [use for use in uses if use.field == field and use.heading in columns]
        columns.update({use.heading: _add_unit(use, cell) for use in own})
        if not own:
            columns[vocabulary.label(field) if uses else field] = cell
    notes = [_describe(field, sample.values.get(field), cell) for field, cell in cells.items()]
    return replace(
        sample,
        values={**sample.values, **cells},
        columns=columns,
        unshown=tuple(each for each in sample.unshown if each[0] not in cells),
        messages=(*sample.messages, *notes),
    )


def _add_unit(use: ColumnUse, cell: str) -> str:
    """Write the field's standard unit after a number whose column is headed with another unit."""
    ours = vocabulary.unit(use.field or "")
    is_other_unit = use.unit and ours and units.factor(use.unit, ours) != 1
    return f"{cell} {ours}" if is_other_unit and cell[-1:].isdigit() else cell


def _describe(field: str, was: object, now: str) -> Message:
    before, after = clip(read_text(was) or ""), clip(now)
    return note(
        "corrected",
        f"{field} was corrected by hand from '{before}' to '{after}'.",
        f"{vocabulary.label(field)}を手入力で訂正しました（「{before}」→「{after}」）。",
    )
