"""Lists the short headings that have more than one meaning, and what in a table tells them apart.

readers/tables/checking/meanings.py weighs the signs.
"""

from collections.abc import Callable, Mapping
from decimal import Decimal
from typing import NamedTuple

from classifier.text import Text

Numbers = Mapping[str, Decimal]
"""These are one row's numbers by field. A formula raises KeyError if the row lacks one."""


class Meaning(NamedTuple):
    """A meaning lists its signs, from the strongest. The patterns match a heading or its field."""

    field: str | None
    label: Text | None = None
    """A meaning that is none of our fields has only a label."""
    formula: Callable[[Numbers], Decimal] | None = None
    """The column's numbers follow from the other columns in this way."""
    has_unit: bool = False
    """The column states a unit, which the other meanings do not have."""
    next_to: str = ""
    """Such a column is the nearest on the left or on the right."""
    as_pair_next_to: str = ""
    """Such a column is the nearest to a pair, as Cu and Cc are."""
    beside: str = ""
    """Such a column is anywhere in the table, or such a label is over this one."""
    under: int | None = None
    """The column's numbers are mostly under this."""


class TwoMeanings(NamedTuple):
    ours: Meaning
    others: tuple[Meaning, ...]
    needs_a_sign: bool = False
    """Without any sign the column has our meaning, unless this is set."""


def _porosity(row: Numbers) -> Decimal:
    if "e" in row or "e0" in row:
        e = row["e"] if "e" in row else row["e0"]
    elif "rho_d" in row or "rho_t" in row:
        dry = row["rho_d"] if "rho_d" in row else row["rho_t"] / (1 + row["w"] / 100)
        e = row["rho_s"] / dry - 1
    else:
        e = row["w"] * row["rho_s"] / 100  # if it is saturated
    return 100 * e / (1 + e)


def _fines(row: Numbers) -> Decimal:
    return row["silt"] + row["clay"] if "clay" in row else 100 - row["gravel"] - row["sand"]


_GRADING_RESULT = "d[1-6]0|d_max|uc|uc_prime"
_FRACTION_OR_SIEVE = r"stone|(\w+_)?(gravel|sand)|fines|silt|clay|passing_.*"
_CONSOLIDATION = "pc'?|py|e0|c[srv]|mv|ocr|圧密降伏応力.*"
_STRENGTH = "qu|phi|φu?|内部摩擦角.*"
_SOIL_WATER = "pwp|awc|paw|dul|fieldcapacity|(permanent)?wiltingpoint|圃場容水量"

TWO_MEANINGS = {
    "pl": TwoMeanings(
        Meaning("wp", formula=lambda row: row["wl"] - row["ip"], beside="wl"),
        (
            Meaning(
                None, Text("the liquefaction index", "液状化指数"),
                beside=r"(.*[^a-z])?fl(min|l?[^a-z].*)?|fs|fos|.*safety.*|.*安全率.*|csr.*|crr.*|cyclic.*|lpi|"
                ".*液状化.*|.*liquef.*|.*せん断応力比.*|動的せん断強度比.*",
            ),
            Meaning(
                None, Text("a pressuremeter's limit pressure", "孔内載荷試験の破壊圧"),
                beside="em|py|.*pressuremeter.*|孔内.*載荷.*",
            ),
        ),
    ),
    "n": TwoMeanings(
        Meaning("n_value"),
        (
            Meaning(None, Text("the porosity", "間隙率"), _porosity),
            Meaning(
                None, Text("the porosity or another quantity", "間隙率などの別の量"), has_unit=True, under=1,
            ),
            Meaning(
                None, Text("the parameter of a retention curve", "水分特性曲線の係数"),
                beside="alpha|α|(theta|θ)r|.*genuchten.*",
            ),
        ),
    ),
    "cc": TwoMeanings(
        Meaning(
            "uc_prime", formula=lambda row: row["d30"] ** 2 / (row["d10"] * row["d60"]),
            next_to=_GRADING_RESULT, as_pair_next_to=_FRACTION_OR_SIEVE,
        ),
        (
            Meaning("compression_index", next_to="pc"),
            Meaning(None, Text("the compression index", "圧縮指数"), next_to=f"{_CONSOLIDATION}|{_STRENGTH}"),
        ),
        needs_a_sign=True,
    ),
    "cu": TwoMeanings(
        Meaning(
            "uc", formula=lambda row: row["d60"] / row["d10"],
            next_to=_GRADING_RESULT, as_pair_next_to=_FRACTION_OR_SIEVE,
        ),
        (
            Meaning(None, Text("a strength", "せん断強さ"), has_unit=True, next_to=f"{_CONSOLIDATION}|{_STRENGTH}"),
            Meaning(None, Text("copper", "銅の含有量"), next_to="pb|zn|cd|ni|hg|fe|mn"),
        ),
        needs_a_sign=True,
    ),
    "e": TwoMeanings(
        Meaning("e"),
        (Meaning(None, Text("a modulus or another quantity", "変形係数などの別の量"), has_unit=True),),
    ),
    "fc": TwoMeanings(
        Meaning("fines", formula=_fines, beside="wl|ip|pl|塑性限界|plasticlimit|n_value|d50"),
        (Meaning(None, Text("the field capacity", "圃場容水量"), beside=f"wp|{_SOIL_WATER}"),),
    ),
    "wp": TwoMeanings(
        Meaning("wp", beside="wl|ip"),
        (Meaning(None, Text("the wilting point", "しおれ点"), beside=f"fc|{_SOIL_WATER}"),),
    ),
    "ll": TwoMeanings(
        Meaning("wl", beside="pl|ip"),
        (Meaning(None, Text("the lower limit of available water", "有効水分の下限"), beside="dul"),),
    ),
    "wl": TwoMeanings(
        Meaning("wl", beside="wp|ip"),
        (Meaning(None, Text("a water level", "水位"), under=10),),
    ),
}  # fmt: skip

OF_OTHER_SCALES = "(.*[^a-z])?mud([^a-z].*)?|very(fine|coarse)(sand|silt).*|usda.*|wentworth.*|含泥率|泥分|極[細粗]粒砂"
"""Beside such a heading, sand, silt and clay are a geologist's or an agronomist's, with other boundaries."""
