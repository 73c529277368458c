"""Gives a sample the N-value and water level of its boring log, where it has none of its own."""

from collections.abc import Mapping

from classifier.borehole import PlaceInLog
from classifier.cells import is_blank
from classifier.numbers import show
from classifier.text import Text

LOGGED_FIELDS = ("n_value", "water_table")


def filled_from_log(
    cells: Mapping[str, object], place: PlaceInLog
) -> tuple[dict[str, object], dict[str, Text]]:
    """Return the cells with the log's values added, and the origin of each value that was added."""
    filled, origins = dict(cells), {}
    if (test := place.test) and is_blank(cells.get("n_value")):
        filled["n_value"] = f">={test.blows}" if test.is_refusal else test.n_value
        origins["n_value"] = Text(
            f"boring log: {test.shown} at {show(test.top)} m",
            f"柱状図の深さ {show(test.top)} m の値 {test.shown.ja}",
        )
    if (water := place.log.water) and is_blank(cells.get("water_table")):
        filled["water_table"] = water.depth
        origins["water_table"] = Text(
            f"boring log: {water.basis}", f"柱状図の孔内水位（{water.basis.ja}）"
        )
    return filled, origins
