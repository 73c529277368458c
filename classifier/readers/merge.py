"""Joins rows that are about the same sample."""

from collections.abc import Iterable, Sequence

from classifier.lab.cells import agreed, is_blank
from classifier.lab.sample import Sample


def merged(samples: Iterable[Sample]) -> list[Sample]:
    """Joins by borehole and id. A row with no borehole joins the only one that has its id."""
    samples = list(samples)
    boreholes: dict[str | None, set[str]] = {}
    for sample in samples:
        if sample.borehole:
            boreholes.setdefault(sample.id, set()).add(sample.borehole)
    groups: dict[object, list[Sample]] = {}
    for index, sample in enumerate(samples):
        known = boreholes.get(sample.id, set())
        borehole = sample.borehole or (min(known) if len(known) == 1 else None)
        groups.setdefault((borehole, sample.id) if sample.id else index, []).append(sample)
    return [joined(group) for group in groups.values()]


def joined(parts: Sequence[Sample]) -> Sample:
    if len(parts) == 1:
        return parts[0]
    values: dict[str, object] = {}
    columns: dict[str, object] = {}
    for part in parts:
        for name, cell in part.values.items():
            values[name] = agreed(values[name], cell) if name in values else cell
        for title, cell in part.columns.items():
            if title not in columns or (is_blank(columns[title]) and not is_blank(cell)):
                columns[title] = cell
            elif not is_blank(cell) and agreed(columns[title], cell) is not columns[title]:
                columns[title] = str(agreed(columns[title], cell))
    return Sample(
        values,
        tuple(source for part in parts for source in part.source),
        tuple(dict.fromkeys(message for part in parts for message in part.messages)),
        columns,
        tuple(reading for part in parts for reading in part.readings),
        tuple(sheet for part in parts for sheet in part.sheets),
        any(part.is_long for part in parts),
    )
