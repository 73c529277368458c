"""Lists the units that a heading or a cell may state, and converts cells from them.

`convert_cell("30-31.5", "ft", "m")` gives "9.144-9.6012". Every number in a cell is converted,
whether the cell is a single value, a range or a limit such as <75.
"""

import re
from decimal import Decimal
from functools import lru_cache
from itertools import pairwise

from classifier.cells import LOOKALIKES, is_blank, is_np, plain, read_limit
from classifier.numbers import EXACT, ROUNDED, parse_decimal, to_figures, trim_zeros
from classifier.text import Text, clip

# For each kind of quantity, its units and their sizes. Spellings of one unit share a line.
_KINDS = {
    "share": {"%|g/100g": "1", "g/kg|mg/g|‰|permil": "0.1", "g/g|kg/kg": "100"},
    "length": {
        "mm|millimetre|millimetres|millimeter|millimeters": "1",
        "μm|um|micron|microns|micrometre|micrometres|micrometer|micrometers": "0.001",
        "cm": "10",
        "m|meter|meters|metre|metres|メ-トル|mbgl|mbgs": "1000",
        "ft|feet|foot|ftbgl": "304.8",
        "in|inch|inches": "25.4",
    },
    "density": {
        "g/cm3|mg/m3|t/m3|g/cc|gm/cc|gm/cm3|gf/cm3|tf/m3|g/ml|kg/dm3|kg/l": "1",
        "kg/m3|g/l": "0.001",
        "pcf|lb/ft3|lbs/ft3": "0.0160185",
    },
    "pressure": {
        "n/m2|pa": "0.001",
        "kn/m2|kpa": "1",
        "bar|bars": "100",
        "mpa|mn/m2|n/mm2": "1000",
        "kgf/cm2|kg/cm2": "98.0665",
        "tf/m2|t/m2": "9.80665",
        "psf|lb/ft2": "0.0478803",
        "ksf": "47.8803",
        "tsf": "95.7605",
        "psi|lb/in2": "6.89476",
    },
    "force": {"n": "1", "kn": "1000", "kgf": "9.80665"},
    "area": {"cm2": "1", "mm2": "0.01", "m2": "10000"},
    "volume": {"cm3|ml": "1", "mm3": "0.001", "m3": "1000000"},
    "angle": {"°|deg|degrees": "1"},
    "mass": {"g": "1", "kg": "1000"},
    "time": {"min": "60", "s|sec": "1"},
    "speed": {"m/s|m/sec": "1", "cm/s|cm/sec": "0.01"},
    "compressibility": {"m2/kn": "1", "m2/mn": "0.001", "cm2/kgf": "0.0101972"},
    "rate of consolidation": {"cm2/d|cm2/day": "1", "cm2/min": "1440", "m2/d|m2/day": "10000"},
    "temperature": {"°c": "1"},
    "unit weight": {"kn/m3": "1"},
    "count": {"回|回/30cm|blows/ft|blows/30cm|blows/300mm|blows/0.3m|bpf": "1"},
}
_SIZES = {
    spelling: (kind, Decimal(size))
    for kind, units in _KINDS.items()
    for spellings, size in units.items()
    for spelling in spellings.split("|")
}
_LONGEST_FIRST = sorted(_SIZES, key=len, reverse=True)
COMPOUND = "|".join(re.escape(unit) for unit in _LONGEST_FIRST if "/" in unit)
SIMPLE = "|".join(re.escape(unit) for unit in _LONGEST_FIRST if "/" not in unit)

# These are units that nothing converts: any quotient or power, and the names listed.
_UNKNOWN = re.compile(
    r"[^/]{1,8}/[^/]{1,8}(/[^/]{1,8})?|[×x*]?10-?[0-9]+.{0,8}|(vol|v)\.?%|%(vol|v)\.?"
    r"|φ|phi|φ(units?|scale)|phi(units?|scale)|div|divs|divisions?|目盛り?|pp[mbt]|[mc]?mol|meq|mv|"
    r"atm|torr|mmhg|[gh]pa|ksi|ksc|lbs?|lbf|oz|tons?|tonnes?|tf|mg|km|dm|nm|yd|fathoms?|mils?|ratio|decimal|割"
)
_NEGATIVE_POWER = re.compile(
    r"(?i)(?<![a-z])(k?g|mg|kn|c?m3?)[ ·・.]*(k?g|[cd]?m|l|s)-([123])(?![0-9])"
)
_BY_WEIGHT = re.compile(
    r"(?i)(?<![a-z])(?:wt|w/w)\.? ?%|% ?(?:dry )?(?:wt|w/w)(?![a-z])\.?|(?:^|(?<=\())(?:mass|重量|質量) ?%"
)

_MAX_CELL_LENGTH = 60
_FIGURES = 12
_MAX_REMEMBERED = 200
# The pattern is compiled when first used, which spares the start-up.
_AMOUNT = (
    rf"(?i)(?<![0-9])(?<![0-9]\.)(?<!gl\.)([0-9]+\.?[0-9]*(?:e[-+]?[0-9]{{1,2}})?|(?<![a-z])\.[0-9]+)"
    rf" ?({COMPOUND}|{SIMPLE}|'|\")?(?![a-z/])"
)
_BARE_NUMBERS = re.compile(r"[-0-9.~〜() ]*")
_FEET_AND_INCHES = re.compile(r"([0-9]{1,4})' ?-? ?([0-9]{1,2})(?:\"|'')")
_FRACTION = re.compile(r"(?<![0-9./])(?:([0-9]{1,4})(?: +|-))?([13])/([24])(?![0-9])")
VULGAR_FRACTIONS = str.maketrans({"½": " 1/2", "¼": " 1/4", "¾": " 3/4", "⅜": " 3/8", "⅝": " 5/8"})
_UNTOUCHED = re.compile(r"(?i)(?:[-+~〜()<>=≦≧≤≥\s]|g\.?l\.?|to|以上|以下|未満|超過?|測定不能)*")
_MARKS = {"'": "ft", '"': "in"}


def respell(text: str) -> str:
    """Write the units of scientific papers as we list them: `g cm-3` as g/cm3, and `wt%` as %."""
    text = _NEGATIVE_POWER.sub(lambda found: f"{found[1]}/{found[2]}{found[3].strip('1')}", text)
    return _BY_WEIGHT.sub("%", text)


@lru_cache(_MAX_REMEMBERED)
def normal_form(unit: str) -> str:
    """Strip a unit or a heading of its case, width and spaces, but keep its punctuation."""
    return "".join(respell(plain(unit.translate(LOOKALIKES))).casefold().split())


def is_unit(text: str) -> bool:
    """Return True if the text is only a unit, such as `%`, `(kN/m²)` or `GL-m`."""
    bare = normal_form(text[:_MAX_CELL_LENGTH]).strip("()").replace(".", "")
    return bare.removeprefix("gl").removeprefix("-").strip("()") in _SIZES


def looks_like_unit(text: str) -> bool:
    """Return True for a unit, whether we can convert it or not: `%`, `(div)` or `cmol/kg`."""
    bare = normal_form(text[:_MAX_CELL_LENGTH]).strip("()")
    is_number_or_mark = is_blank(bare) or is_np(bare) or not re.search(r"[^0-9./\"'-]", bare)
    return is_unit(text) or (not is_number_or_mark and bool(_UNKNOWN.fullmatch(bare)))


def unit_in_brackets(heading: str) -> tuple[str, str]:
    """Split `qu (div)` into its name and its unit. The unit is empty if the brackets hold none."""
    found = re.fullmatch(
        r"(.+?)(?:\(([^()]+)\)|[,_ ] *([^ ,_()]+))", plain(heading.translate(LOOKALIKES))
    )
    unit = found and (found[2] or found[3])
    return (found[1].strip(), unit) if found and unit and looks_like_unit(unit) else (heading, "")


def cannot_convert(unit: str, ours: str) -> Text:
    """Say why a column in this unit is not used."""
    unit = clip(unit)
    return Text(
        f"{unit} cannot be converted to {ours}. Convert the numbers, and the heading",
        f"{unit} は {ours} に換算できません。値を換算して見出しを直してください",
    )


def factor(stated: str, ours: str) -> Decimal | None:
    """Return the multiplier from `stated` to `ours`, or None if they measure different things."""
    stated, ours = normal_form(_MARKS.get(stated, stated)), normal_form(ours)
    if stated == ours:
        return Decimal(1)
    if stated not in _SIZES or ours not in _SIZES or _SIZES[stated][0] != _SIZES[ours][0]:
        return None
    return ROUNDED.divide(_SIZES[stated][1], _SIZES[ours][1])


def _fraction_to_decimal(found: re.Match[str]) -> str:
    """Rewrite a depth such as 2 1/2, which American logs give, as a decimal."""
    return str(EXACT.add(int(found[1] or 0), ROUNDED.divide(int(found[2]), int(found[3]))))


def _are_run_together(amounts: list[re.Match[str]]) -> bool:
    """Return True for `1'040.5`, where one amount starts as the last ends."""
    return any(one.end() == other.start() for one, other in pairwise(amounts))


def convert_cell(cell: object, stated: str, ours: str) -> object:
    """Convert a cell, or leave it as it is if that cannot be done. Its own unit beats `stated`."""
    if isinstance(cell, bool) or not isinstance(cell, str | int | float | Decimal):
        return cell
    text = plain(str(cell).translate(VULGAR_FRACTIONS))
    if len(text) > _MAX_CELL_LENGTH or text == "-1":  # in 電子納品, -1 is a mark and not a quantity
        return cell
    if _BARE_NUMBERS.fullmatch(text) and normal_form(stated or ours) == ours:
        return cell
    if stated and factor(stated, "ft") == 1:
        text = _FRACTION.sub(_fraction_to_decimal, text)
    if "/" in re.sub(COMPOUND, "", text, flags=re.IGNORECASE):
        return cell
    if "," in text and (limit := read_limit(text)):
        text = f"{limit[0]}{limit[1]}"  # its comma marks thousands
    text = _FEET_AND_INCHES.sub(lambda found: f"{int(found[1]) * 12 + int(found[2])}in", text)
    amounts = list(re.finditer(_AMOUNT, text))
    # In `5-6.5 ft` the unit is written once, at the end.
    usual = next((each[2] for each in reversed(amounts) if each[2]), stated or ours)
    numbers = [parse_decimal(each[1]) for each in amounts]
    units = [each[2] or usual for each in amounts]
    factors = [factor(unit, ours) for unit in units]
    if None in numbers or None in factors or all(normal_form(u) == ours for u in units):
        return cell
    if not _UNTOUCHED.fullmatch(re.sub(_AMOUNT, "", text)) or _are_run_together(amounts):
        return cell  # half converted, it could pass for another number
    products = (
        trim_zeros(to_figures(EXACT.multiply(number or 0, by or 0), _FIGURES))
        for number, by in zip(numbers, factors, strict=True)
    )
    converted = re.sub(_AMOUNT, lambda _: f"{next(products):f}", text)
    return Decimal(converted) if converted.replace(".", "", 1).isdigit() else converted
