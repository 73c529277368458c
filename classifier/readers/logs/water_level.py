"""Chooses a borehole's water level from the readings in its log."""

import re
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple
from xml.etree.ElementTree import Element

from classifier.borehole import WaterLevel
from classifier.cells import number_in, plain
from classifier.numbers import show
from classifier.text import Message, Text, clip, warning

# In m. Beyond these a number stands for no reading, as -99.99, 999.99 and -9999 do.
_HIGHEST, _DEEPEST = -99, 999
_CLEAR = Text("in clear water", "清水位")
_DRILLED_DRY = Text("in a hole drilled dry", "無水掘りの水位")
_MUD = Text("in drilling mud", "泥水位")
_UNKNOWN = Text("of unknown kind", "水位種別不明")
# 水位種別コード: its first digit says what was in the hole, and a second of 1 that it held no water.
_CODES, _CODE_OF_NO_WATER = {"1": _CLEAR, "2": _MUD}, "1"
_REMARKS = {"清水": _CLEAR, "無水": _DRILLED_DRY, "泥水": _MUD}
# 逸水なし and 水位変動なし speak of something else.
_NO_WATER = re.compile(
    r"(水位|地下水|孔内水|(?<!\w)水)[はがをも:、]?"
    r"(な[しい]|ナシ|無(?!水)|未(確認|検出)|不検出|(認め|確認|検出|観測|測定)(られ|され|でき|出来|せ)?(ず|な[いかし]|不[可能]))"
)
# Beside a real depth, these mean a hole drilled dry, or that there is nothing to remark.
_NO_WATER_AT_ZERO = re.compile("無水位|^(なし|ナシ|無し?)$")
_IN_MUD = Text(
    "was read in drilling mud, which need not stand at the water table",
    "泥水位のため、地下水位とは限りません",
)
_MAYBE_NO_READING = Text(
    "may only mean that there was no reading, or no water",
    "未測定か、水位なしの意味かもしれません",
)


class _Reading(NamedTuple):
    depth: Decimal
    kind: Text


def water_level(root: Element, doubts: list[Message]) -> WaterLevel | None:
    """Return the shallowest reading in clear water, else the shallowest, and 0 if above ground (convention)."""
    every = list(_readings(root, doubts))
    readings = [each for each in every if each.kind in (_CLEAR, _DRILLED_DRY)] or every
    if not readings:
        return None
    depth, kind = min(readings, key=lambda each: (each.depth, each.kind == _MUD))
    if (count := len(readings)) == 1:
        en, ja = f"its one reading {kind}", f"{kind.ja}、測定は 1 回"
    else:
        en = f"the shallowest of {count} readings, {kind}"
        ja = f"{kind.ja}、{count} 回の測定のうち最も浅い値"
    if depth < 0:
        above = show(depth.copy_abs())
        en, ja = f"{en}, {above} m above ground", f"{ja}、地表より {above} m 上"
    doubt = _MAYBE_NO_READING if kind in (_UNKNOWN, _DRILLED_DRY) and not depth else None
    return WaterLevel(max(depth, Decimal(0)), Text(en, ja), _IN_MUD if kind == _MUD else doubt)


def _readings(root: Element, doubts: list[Message]) -> Iterator[_Reading]:
    for reading in root.iter("孔内水位"):
        typed = (reading.findtext("孔内水位_孔内水位") or reading.text or "").strip()
        depth = number_in(typed)
        if depth is None:
            if any(map(str.isdigit, typed)):
                doubts.append(_faulty_reading(typed))
        elif _HIGHEST < depth < _DEEPEST and (kind := _kind_of(reading, depth)):
            yield _Reading(depth, kind)


def _kind_of(reading: Element, depth: Decimal) -> Text | None:
    """Return what was in the hole, by the code or else by the remark, or None if it held no water."""
    code, remark = (
        "".join(plain(reading.findtext(f"孔内水位_水位種別{part}") or "").split())
        for part in ("コード", "備考")
    )
    if code[1:] == _CODE_OF_NO_WATER:
        return None
    if len(code) == 2 and code[0] in _CODES:
        return _CODES[code[0]]
    if _NO_WATER.search(remark) or (not depth and _NO_WATER_AT_ZERO.search(remark)):
        return None
    # A remark such as 泥水位（無水掘りの後） names the level itself with 位, and 泥水なし names no mud.
    words = "|".join(_REMARKS)
    named = re.findall(f"({words})水?位", remark) or re.findall(
        f"({words})(?!なし|無し|[未不]使用|使用前)", remark
    )
    return _REMARKS[named[-1]] if named else _UNKNOWN


def _faulty_reading(typed: str) -> Message:
    return warning(
        "faulty_log",
        f"the water level '{clip(typed)}' is not used. Write it as a number, in m below ground.",
        f"孔内水位「{clip(typed)}」は読み取れないため使いません。地表からの深さ（m）を数値だけで書いてください。",
    )
