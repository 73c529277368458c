"""Finds the columns that soilclass itself added to a table, so that its output reads back.

The results lie around `status, needs, messages`, after the user's own columns. Where those would
not be read as they were, for lack of their row of units or of a --column, `read_as` follows.
"""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress

from classifier.fields.field import properties_columns
from classifier.sample import Unshown

CLASH_PREFIX = "soilclass_"
"""One of our columns gets this before its name if the user has a column of that name."""
CLASS_COLUMNS = ("symbol", "name", "name_en")
STATUS_COLUMNS = ("status", "needs", "messages")
READ_AS = "read_as"
"""This column holds choices as --column takes them, in JSON: {"Z": "depth (ft)", "n": ""}."""
_OF_OTHER_COMMANDS = ("verdict", "differences", "explanation")


def find_columns(titles: Sequence[str], reported: Sequence[str]) -> dict[int, str]:
    """Return the name of each of our columns, by its index. The rules in use write `reported`."""
    names = list(map(without_prefix, titles))
    found: dict[int, str] = {}
    for status in _find_runs(names, STATUS_COLUMNS):
        orders = (reported, properties_columns())
        earliest = max(found, default=-1) + 1
        classes = [i for i in _find_runs(names[:status], CLASS_COLUMNS) if i >= earliest]
        first = min(_first_in_order(names, earliest, status, order) for order in orders)
        end = status + len(STATUS_COLUMNS)
        of_properties = () if classes else orders[1]
        later = {*_OF_OTHER_COMMANDS, *reported, *of_properties} - set(names[first:status])
        while end < len(names) and names[end] in later:
            later.remove(names[end])
            end += 1
        found |= {i: names[i] for i in range(classes[-1] if classes else first, end)}
    return found


def write_choices(choices: Mapping[str, str]) -> str:
    return json.dumps(choices, ensure_ascii=False)


def read_choices(cells: Iterable[object]) -> dict[str, str]:
    """Return the choices in some cells of `read_as`. A cell that holds anything else gives none."""
    choices: dict[str, str] = {}
    for cell in cells:
        with suppress(ValueError, AttributeError, RecursionError):
            choices |= {title: str(field) for title, field in json.loads(str(cell)).items()}
    return choices


def join_unshown(parts: Iterable[Unshown]) -> Unshown:
    """Join the `unshown` of rows that are merged."""
    pairs = [pair for part in parts for pair in part]
    joined = dict(reversed(pairs))
    if READ_AS in joined:
        joined[READ_AS] = write_choices(
            read_choices(cell for name, cell in pairs if name == READ_AS)
        )
    return tuple((name, joined[name]) for name in dict(pairs))


def without_prefix(title: str) -> str:
    while title.startswith(CLASH_PREFIX):
        title = title.removeprefix(CLASH_PREFIX)
    return title


def _find_runs(names: list[str], run: Sequence[str]) -> Iterator[int]:
    return (
        i for i, name in enumerate(names) if name == run[0] and names[i : i + len(run)] == [*run]
    )


def _first_in_order(names: list[str], earliest: int, status: int, order: Sequence[str]) -> int:
    """Walk left from `status` for as long as the columns are the reported ones, in their order."""
    first, limit = status, len(order)
    while first > earliest and names[first - 1] in order[:limit]:
        first -= 1
        limit = order.index(names[first])
    return first
