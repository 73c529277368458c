"""Groups samples by layer, and computes the statistics of each layer's values.

A layer is a group of the engineer's own `layer` column if there is one, and else a layer of a log.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from statistics import stdev
from typing import NamedTuple

from classifier.borehole import BoringLog, Layer, PenetrationTest
from classifier.cells import is_blank, plain
from classifier.classification.result import Classification
from classifier.layers.layer_values import N_VALUE, SampleNumbers, numbers_of
from classifier.layers.strengths import BY_KIND, PLAIN
from classifier.numbers import mean, own_context, tidy


class Statistics(NamedTuple):
    n: int
    min: Decimal
    mean: Decimal
    max: Decimal
    sd: Decimal | None
    """The standard deviation divides by n − 1, so a single value has none."""


class LayerSummary(NamedTuple):
    name: str
    log: BoringLog | None
    """A group of the `layer` column has no log, top or bottom."""
    top: Decimal | None
    bottom: Decimal | None
    results: list[Classification]
    """The results include the invalid ones, though those give no values."""
    values: dict[str, Statistics]
    least_n_values: int
    """This many of the N-values are only a lower limit (貫入不能)."""
    fields: tuple[str, ...]
    """The fields are those of `values`, and c and φ even where they are left out for mixing kinds."""

    @property
    def symbols(self) -> dict[str, int]:
        """Count the samples of each symbol, the commonest first."""
        return dict(Counter(each.symbol for each in self.results if each.symbol).most_common())


class LayerTable(NamedTuple):
    layers: list[LayerSummary]
    left_out: list[Classification]
    """The samples that are left out are in no layer."""
    is_by_group: bool


def by_layer(results: Sequence[Classification], logs: Iterable[BoringLog] = ()) -> LayerTable:
    """Sum up the results by layer. `logs` sets the order, and adds the logs with no samples."""
    if any(map(_group_name, results)):
        return _by_group(results)
    return _by_log(results, logs)


@own_context
def statistics_of(numbers: Sequence[Decimal]) -> Statistics:
    spread = tidy(stdev(numbers)) if len(numbers) > 1 else None
    return Statistics(len(numbers), min(numbers), tidy(mean(numbers)), max(numbers), spread)


def _group_name(result: Classification) -> str:
    name = result.about("layer")
    return "" if is_blank(name) else str(name)


def _by_group(results: Sequence[Classification]) -> LayerTable:
    groups: dict[str, list[Classification]] = {}
    for result in results:
        groups.setdefault(plain(_group_name(result)), []).append(result)
    left_out = groups.pop("", [])
    layers = [
        LayerSummary(_group_name(members[0]), None, None, None, members, *_values(members, []))
        for members in groups.values()
    ]
    return LayerTable(layers, left_out, is_by_group=True)


def _by_log(results: Sequence[Classification], logs: Iterable[BoringLog]) -> LayerTable:
    distinct = {_content(log): log for log in logs}
    members: dict[object, dict[Layer, list[Classification]]] = {}
    left_out = []
    for result in results:
        place = result.log
        if place:
            distinct.setdefault(_content(place.log), place.log)
        if place and place.layer:
            members.setdefault(_content(place.log), {}).setdefault(place.layer, []).append(result)
        else:
            left_out.append(result)
    layers = [
        summary
        for content, log in distinct.items()
        for summary in _summaries(log, members.get(content, {}))
    ]
    return LayerTable(layers, left_out, is_by_group=False)


def _content(log: BoringLog) -> object:
    """Return a key that is equal for copies of one log, as in a folder and its zip."""
    return log.name, log.project, log.elevation, log.layers, log.tests


def _summaries(log: BoringLog, members: dict[Layer, list[Classification]]) -> list[LayerSummary]:
    tests: dict[Layer | None, list[PenetrationTest]] = {}
    for test in log.tests:
        tests.setdefault(log.layer_of(test.top, test.bottom), []).append(test)
    summaries = []
    for layer in log.layers:
        results = members.get(layer, [])
        values = _values(results, tests.get(layer, []))
        summaries.append(LayerSummary(layer.name, log, layer.top, layer.bottom, results, *values))
    return summaries


def _values(
    results: list[Classification], tests: list[PenetrationTest]
) -> tuple[dict[str, Statistics], int, tuple[str, ...]]:
    """Return each field's statistics, how many N-values are only a lower limit, and the fields.

    The N-values are those of `tests`, unless a sample gives its own.
    """
    samples = [numbers_of(each) for each in results if each.status != "invalid"]
    columns: dict[str, list[Decimal]] = {name: [] for name in _field_order(results, samples)}
    for sample in samples:
        for name, number in sample.numbers.items():
            columns[name].append(number)
    least = sum(sample.is_n_least for sample in samples)
    if tests and not any(sample.is_n_own for sample in samples):
        columns[N_VALUE] = [each.n_value for each in tests]
        least = sum(each.is_refusal for each in tests)
    strengths = [each for sample in samples for each in sample.strengths]
    by_kind = [each.by_kind() for each in strengths]
    for name in BY_KIND:
        columns.setdefault(name, [each[name] for each in by_kind if name in each])
    fields = tuple(name for name, numbers in columns.items() if numbers)
    mixed = PLAIN if len({each.kind for each in strengths}) > 1 else ()
    values = {name: statistics_of(columns[name]) for name in fields if name not in mixed}
    return values, least, fields


def _field_order(results: list[Classification], samples: list[SampleNumbers]) -> Iterator[str]:
    """Yield the fields in one order for every layer, whichever tests its first sample had."""
    yield N_VALUE
    if results:
        yield from results[0].rules.fields
        yield from results[0].rules.reported
    for sample in samples:
        yield from sample.numbers
