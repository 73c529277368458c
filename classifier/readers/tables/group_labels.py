"""Reads what a label over several columns says of them: their test, their unit or their kind.

`CBR` over `含水比` makes that the CBR specimen's. `残留率` over sieves makes them percent retained.
"""

import re
from collections.abc import Sequence
from decimal import Decimal

from classifier.cells import match_key, plain
from classifier.headings import units
from classifier.headings.by_size import MASSES, retained_field
from classifier.headings.heading import Heading
from classifier.headings.parts import split_heading
from classifier.readers.tables.grid import MergedCell, text_of
from classifier.sample import DEPTHS
from classifier.text import Text, clip

# The words are spelt as match_key leaves them, so コーン has lost its ー.
_OTHER_TEST = re.compile(
    "cbr|締固|締め固|突固|突き固|コン指数|コン貫入|せん断|剪断|一軸|三軸|圧密|透水|現場密度"
    "|compaction|proctor|shear|triaxial|unconfined|consolidation|permeability|swell"
)
_OF_A_SPECIMEN = ("w", "rho_t", "rho_d", "e", "d_max", "cc", "cu")
_NOT_AS_SAMPLED = re.compile("最適|最大|最小|試験後|optimum|maximum|minimum|(opt|max|min)$")
_ELEVATION = re.compile("標高|elev|reducedlevel")
_WATER_LEVEL = re.compile("(地下|孔内)水位?$|(ground)?water(level|table)?$")
_DEPTH_UNIT = re.compile(r"(?:単位|units?|depths?(?: are)? in)\W{0,3}(cm|ft|feet)\b", re.I)
_NATURAL = re.compile("自然|natural|insitu|wn|nmc|nwc")
_RETAINED, _PASSING = re.compile("残留|retained", re.I), re.compile("通過|passing|finer", re.I)
_CUMULATIVE = re.compile("加積|累積|累加|cum", re.I)
_MASS = re.compile(r"(質量|重量|mass|weight)(?!.*(率|%|percent))|\(g\)", re.I)
_GROUPS_OF = {
    "mm": "(?i)径|size|diam",
    "%": "(?i)粒度|粒径|組成|texture|size|grad|fraction|composition|atterberg|コンシステンシー",
}
_MAX_LABEL_LENGTH = 60


def spread_labels(row: Sequence[object], width: int) -> list[str]:
    """Return the label over each column. Without merged cells, a label holds until the next."""
    texts = [text_of(cell)[:_MAX_LABEL_LENGTH] for cell in row[:width]]
    texts += [""] * (width - len(texts))
    if not any(isinstance(cell, MergedCell) for cell in row):
        _join_letters(texts)
        for index in range(1, width):
            texts[index] = texts[index] or texts[index - 1]
    return texts


def _join_letters(texts: list[str]) -> None:
    """Join a label that runs down the page with one letter a cell: 締, 固, め."""
    letters = "".join(key if len(key := match_key(text)) == 1 else " " for text in texts)
    for found in _OTHER_TEST.finditer(letters):
        last = found.end() + (letters[found.end() :][:1] == "め")
        parts = texts[found.start() : last]
        texts[found.start() : last] = ["".join(parts)] * len(parts)


def is_other_test(label: str) -> bool:
    return bool(_OTHER_TEST.search(match_key(label)))


def exclude_other_test(heading: Heading, own_words: str, labels: Sequence[str]) -> Heading | None:
    """Set the heading aside if it describes another test's specimen. Return None if it does not."""
    test = next(filter(is_other_test, labels), None)
    if not test or heading.field not in _OF_A_SPECIMEN or _NATURAL.search(match_key(own_words)):
        return None
    if heading.field == "cc" and re.search("圧密|consolidation", match_key(test)):
        return Heading("compression_index")
    name = clip(" ".join(test.split()))
    why = Text(f"it belongs to another test, {name}", f"別の試験（{name}）の値です")
    return heading.set_aside(why)


def exclude_other_quantity(
    heading: Heading, own: Sequence[str], labels: Sequence[str]
) -> Heading | None:
    """Set the heading aside if another line makes it 最適 含水比, 標高 上端 or 地下水位 深度.

    `own` are the lines in its own column. `labels` may also have been spread from the left.
    """
    if heading.field in ("w", "rho_t", "rho_d", "e"):
        label = _first_match(_NOT_AS_SAMPLED, own)
    elif heading.field in DEPTHS:
        label = _first_match(_WATER_LEVEL, own)
        if not label and not any(map(names_depth, own)):
            label = _first_match(_ELEVATION, labels)
    else:
        return None
    if label is None:
        return None
    name = clip(" ".join(label.split()))
    why = Text(f"under '{name}' it is another quantity", f"「{name}」の下にあるので別の量です")
    return heading.set_aside(why)


def _first_match(pattern: re.Pattern[str], labels: Sequence[str]) -> str | None:
    return next((label for label in labels if pattern.match(match_key(label))), None)


def names_depth(title: str) -> bool:
    return bool(re.search("深|depth", title, re.IGNORECASE))


def find_depth_unit(titles: str) -> str:
    """Find the unit in a title such as `(単位: cm)` or `Depths in feet`."""
    found = _DEPTH_UNIT.search(plain(titles))
    return found[1] if found else ""


def find_unit(labels: Sequence[str], ours: str) -> str:
    """Find the unit in a label such as `粒径 (μm)` over D10 and D50."""
    for label in labels:
        parts = split_heading(label)
        fitting = [unit for unit in parts.units if units.factor(unit, ours)]
        if fitting and not re.search(r"[0-9]", parts.name):
            return fitting[0]
    return ""


def find_unknown_unit(label: str, heading: Heading | None) -> str:
    """Find a unit that we do not know in a group's label, such as `粒径 (φ)` over D50."""
    _, unit = units.unit_in_brackets(label)
    if heading is None or heading.unit or heading.our_unit not in _GROUPS_OF or units.is_unit(unit):
        return ""
    return unit if may_head(label, heading) else ""


def may_head(label: str, heading: Heading) -> bool:
    """Return False if the label is about something else, and has only spread from the left."""
    about = _GROUPS_OF.get(heading.our_unit)
    return (
        about is None
        or bool(re.search(about, label))
        or (heading.our_unit == "%" and units.is_unit(label))
    )


def apply_sieve_labels(heading: Heading, size: Decimal, labels: Sequence[str]) -> Heading:
    """Make a sieve's column passing or retained, by the nearest label that says either."""
    for label in labels:
        if _PASSING.search(label):
            break
        if _RETAINED.search(label):
            if _MASS.search(plain(label)):
                return Heading(None, why_not=MASSES)
            is_cumulative = bool(_CUMULATIVE.search(label))
            return heading._replace(field=retained_field(size, is_cumulative=is_cumulative))
    return heading
