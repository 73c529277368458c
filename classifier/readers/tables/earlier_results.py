"""Finds the columns that soilclass itself added to a table, so that its output reads back.

They lie around `status, needs, messages`, after the user's own columns.
"""

from collections.abc import Iterator, Sequence

from classifier.fields.field import properties_columns

CLASH_PREFIX = "soilclass_"
"""One of our columns gets this before its name if the user has a column of that name."""
CLASS_COLUMNS = ("symbol", "name", "name_en")
STATUS_COLUMNS = ("status", "needs", "messages")
_OF_OTHER_COMMANDS = ("verdict", "differences", "explanation")


def find_columns(titles: Sequence[str], reported: Sequence[str]) -> dict[int, str]:
    """Return the name of each of our columns, by its index. The rules in use write `reported`."""
    names = list(map(_without_prefix, titles))
    found: dict[int, str] = {}
    for status in _find_runs(names, STATUS_COLUMNS):
        orders = (reported, properties_columns())
        earliest = max(found, default=-1) + 1
        classes = [i for i in _find_runs(names[:status], CLASS_COLUMNS) if i >= earliest]
        first = min(_first_in_order(names, earliest, status, order) for order in orders)
        end = status + len(STATUS_COLUMNS)
        later = {*_OF_OTHER_COMMANDS, *reported, *orders[1]} - set(names[first:status])
        while end < len(names) and names[end] in later:
            later.remove(names[end])
            end += 1
        found |= {i: names[i] for i in range(classes[-1] if classes else first, end)}
    return found


def _without_prefix(title: str) -> str:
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
