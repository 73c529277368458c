"""Chooses a borehole's water level from the readings in its log."""

from decimal import Decimal
from xml.etree.ElementTree import Element

from classifier.borehole import WaterLevel
from classifier.cells import number_in, plain
from classifier.numbers import show
from classifier.text import Message, Text, clip, warning

# In m. Beyond these a number stands for no reading, as -99.99, 999.99 and -9999 do.
_HIGHEST, _DEEPEST = -99, 999
# 水位種別コード: its first digit says what was in the hole, and a second of 1 that it held no water.
_CLEAR_WATER, _DRY = "1", "1"


def water_level(root: Element, doubts: list[Message]) -> WaterLevel | None:
    """Return the shallowest reading in clear water, else the shallowest, and 0 if above ground (convention)."""
    clear, others = [], []
    for reading in root.iter("孔内水位"):
        typed = (reading.findtext("孔内水位_孔内水位") or reading.text or "").strip()
        depth = number_in(typed)
        code = plain(reading.findtext("孔内水位_水位種別コード") or "").strip()
        if depth is None and any(map(str.isdigit, typed)):
            doubts.append(_faulty_reading(typed))
        if depth is None or not _HIGHEST < depth < _DEEPEST or code[1:] == _DRY:
            continue
        if len(code) == 2 and code[0] == _CLEAR_WATER:
            clear.append(depth)
        else:
            others.append(depth)
    readings = clear or others
    if not readings:
        return None
    depth, count = min(readings), len(readings)
    if count == 1:
        en, ja = "its one reading", "測定値"
    else:
        en, ja = f"the shallowest of {count} readings", f"{count} 回の測定のうち最も浅い値"
    if clear:
        en, ja = f"{en} in clear water", f"清水での{ja}"
    if depth < 0:
        above = show(depth.copy_abs())
        return WaterLevel(
            Decimal(0), Text(f"{en}, {above} m above ground", f"{ja}、地表より {above} m 上")
        )
    return WaterLevel(depth, Text(en, ja))


def _faulty_reading(typed: str) -> Message:
    return warning(
        "faulty_log",
        f"the water level '{clip(typed)}' is not used. Write it as a number, in m below ground.",
        f"孔内水位「{clip(typed)}」は読み取れないため使いません。地表からの深さ（m）を数値だけで書いてください。",
    )
