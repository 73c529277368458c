"""Merges rows that are about the same sample."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace

from classifier.cells import BadCell, is_blank, merge_cells, plain, read_depth
from classifier.readers import earlier_results
from classifier.sample import DEPTHS, Sample
from classifier.text import clip, warning

CARRIED = "borehole_carried"
"""A note with this code says that a borehole was taken from the row above."""
LEFT_EMPTY = "borehole_empty"


def merge_samples(samples: Iterable[Sample]) -> list[Sample]:
    """Merge rows by borehole and id. A row with no borehole joins the only sample with its id."""
    samples = list(samples)
    namesakes: dict[str, list[Sample]] = {}
    for sample in samples:
        if sample.borehole:
            namesakes.setdefault(plain(sample.id or ""), []).append(sample)
    groups: list[list[Sample]] = []
    latest: dict[tuple[str, str], list[Sample]] = {}
    for sample in samples:
        name = plain(sample.id or "")
        borehole, sample = _choose_borehole(sample, namesakes.get(name, []) if name else [])
        group = latest.get((borehole, name)) if name else None
        if group is None or _is_repeat(sample, group):
            group = latest[borehole, name] = []
            groups.append(group)
        group.append(sample)
    return [merge_rows(group) for group in groups]


def warn_of_namesakes(sample: Sample) -> Sample:
    name = clip(sample.id)
    unsure = warning(
        "which_borehole",
        f"More than one sample is called {name}, so these values are joined to none. "
        "Give each row its borehole (地点名), and each sample of a borehole its own id.",
        f"試料番号「{name}」の試料が複数あるため、この値はどの試料にも結び付けていません。"
        "各行に地点名を入力し、同じ地点では試料番号が重ならないようにしてください。",
    )
    return replace(sample, messages=(*sample.messages, unsure))


def _choose_borehole(sample: Sample, namesakes: list[Sample]) -> tuple[str, Sample]:
    """Choose the borehole to merge a sample in. `namesakes` share its id and have a borehole."""
    own = plain(sample.borehole or "")
    if not own:
        known = {plain(each.borehole or "") for each in namesakes}
        if len(known) > 1:
            return "", warn_of_namesakes(sample)
        return min(known, default=""), sample
    if not _has_carried_borehole(sample):
        return own, sample
    # Rows under the same headings are other samples, not other tests of this one.
    others = [each for each in namesakes if each.columns.keys() != sample.columns.keys()]
    known = {plain(each.borehole or "") for each in others}
    if len(known) != 1 or own in known or all(map(_has_carried_borehole, others)):
        return own, sample
    messages = tuple(each for each in sample.messages if each.code != CARRIED)
    return min(known), replace(
        sample, values={**sample.values, "borehole": None}, messages=messages
    )


def _has_carried_borehole(sample: Sample) -> bool:
    return any(message.code == CARRIED for message in sample.messages)


def _is_repeat(sample: Sample, group: list[Sample]) -> bool:
    """Return True if the sample repeats a test of the group: two runs must not be pooled."""
    return any(_tests_of(sample) & _tests_of(each) for each in group)


def _tests_of(sample: Sample) -> set[str]:
    """Return the tests whose readings give the sample its values."""
    of_sheets = {run.test for run in sample.runs if run.stands_in}
    return of_sheets | {reading.test for reading in sample.readings}


def _merge_values(name: str, one: object, other: object) -> object:
    if name in DEPTHS:
        with suppress(BadCell):
            (top, bottom), (other_top, other_bottom) = read_depth(one), read_depth(other)
            if top == other_top and (bottom == other_bottom or None in (bottom, other_bottom)):
                return other if bottom is None else one
    return merge_cells(one, other)


def merge_rows(parts: Sequence[Sample]) -> Sample:
    if len(parts) == 1:
        return parts[0]
    values: dict[str, object] = {}
    columns: dict[str, object] = {}
    computed = frozenset().union(*(part.computed for part in parts))
    # An earlier result gives way to a value that another row gives.
    given = {
        name
        for part in parts
        for name in computed - part.computed
        if not is_blank(part.values.get(name))
    }
    for part in parts:
        for name, cell in part.values.items():
            if name in given and name in part.computed:
                continue
            values[name] = _merge_values(name, values[name], cell) if name in values else cell
        for title, cell in part.columns.items():
            if title not in columns or (is_blank(columns[title]) and not is_blank(cell)):
                columns[title] = cell
            elif not is_blank(cell) and merge_cells(columns[title], cell) is not columns[title]:
                columns[title] = str(merge_cells(columns[title], cell))
    return Sample(
        values,
        tuple(source for part in parts for source in part.source),
        tuple(dict.fromkeys(message for part in parts for message in part.messages)),
        columns,
        tuple(reading for part in parts for reading in part.readings),
        any(part.is_long for part in parts),
        next((part.filing for part in parts if part.filing), None),
        next((part.log for part in parts if part.log), None),
        tuple(run for part in parts for run in part.runs),
        computed - given,
        earlier_results.join_unshown(part.unshown for part in parts),
    )
