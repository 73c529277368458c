"""Raw test readings to the values that a laboratory reports."""

from collections.abc import Iterable, Mapping
from decimal import Decimal

from classifier.lab.cells import is_blank, number_in
from classifier.lab.curve import field_name
from classifier.lab.reductions import grading, moisture, pycnometer
from classifier.lab.reductions.readings import Impossible, Reduced
from classifier.lab.sample import Reading
from classifier.numbers import own_context
from classifier.text import Message, Text

# The hydrometer comes last, since it needs the particle density and the sieves.
_TESTS = ("water_content", "pycnometer", "liquid_limit", "plastic_limit", "sieve", "hydrometer")
_ALONE = {
    "water_content": moisture.water_content,
    "pycnometer": pycnometer.particle_density,
    "liquid_limit": moisture.liquid_limit,
    "plastic_limit": moisture.plastic_limit,
    "sieve": grading.sieve,
}


def by_test(readings: Iterable[Reading]) -> dict[str, list[Reading]]:
    readings = list(readings)
    groups = {test: [each for each in readings if each.test == test] for test in _TESTS}
    return {test: group for test, group in groups.items() if group}


@own_context
def reduce(
    given: Mapping[str, object], readings: Iterable[Reading]
) -> tuple[dict[str, object], dict[str, Text], list[Message]]:
    """The values with those reduced from readings added, where these came from, and any doubts.

    A value that is given stands; `audit` holds it against the readings.
    """
    values, origins, messages = dict(given), {}, []
    for test, group in by_test(readings).items():
        try:
            reduced = reduce_test(test, group, values)
        except Impossible as problem:
            messages.append(problem.message)
            continue
        messages += reduced.doubts
        for field, value in reduced.values.items():
            if is_blank(values.get(field)):
                values[field], origins[field] = value, reduced.origin
    return values, origins, messages


def reduce_test(test: str, readings: list[Reading], values: Mapping[str, object]) -> Reduced:
    if test in _ALONE:
        return _ALONE[test](readings)
    return grading.hydrometer(readings, values.get("rho_s"), share_under_split(values))


def share_under_split(values: Mapping[str, object]) -> Decimal | None:
    share, gravel = (
        number_in(values.get(field_name(grading.SPLIT))),
        number_in(values.get("gravel")),
    )
    return 100 - gravel if share is None and gravel is not None else share
