"""Recognises rows that are not samples: totals, notes, a borehole's name, a label and its value."""

import re
from collections.abc import Sequence
from itertools import pairwise

from classifier.cells import is_blank, is_np, plain
from classifier.headings.units import is_unit, looks_like_unit
from classifier.lab.curve import size_of
from classifier.readers.tables.grid import text_of, value_of
from classifier.readers.tables.heading_cells import HeadingCells
from classifier.sample import OF_THE_JOB

_NOTE = re.compile(
    r"[※*#注(]|[0-9]\) ?\D{4}|備考|以下余白|特記|出典|(notes?|source|remarks?)\b|.*[。:]|.*\S \S+ \S",
    re.I,
)
_TOTALS = frozenset(
    {"合計", "総計", "小計", "計", "平均", "平均値", "最大", "最大値", "最小", "最小値", "標準偏差"}
    | {"中央値", "変動係数", "規格値", "基準値", "データ数"}
    | {"total", "totals", "sum", "average", "mean", "median", "minimum", "maximum"}
)
_NUMBERING = r"(?:no\.? ?|#)?[a-z]{0,3}[0-9]*[ -]?(?:no\.? ?)?[0-9]+[a-z']?(?:-[0-9]+)?"
# `plain` turns the ー of ボーリング into a dash.
_BOREHOLE = re.compile(
    rf"(?:bore ?hole|boring|bor|b\.?h|ボ-リング(?:孔|地点)?)[ .:_-]*{_NUMBERING}孔?|{_NUMBERING} ?号?孔",
    re.I,
)
_BRACKETS = "【】[]<>〈〉《》()■□●○◆◇・ "
# What may follow the name: `Bor.No.2 (標高 5.2m)`, or `No.2孔 孔口標高 5.2m`.
_REMARK = re.compile(r"[(（].*|\s(?:孔口|標高|地盤高|[GＧ][HＨ]|T\.?P|EL|Elev).*", re.DOTALL)
_MAX_NAME_LENGTH = 60
_SHORT_WORD = re.compile(r"[a-zα-ω°][a-zα-ω.]{0,9}[23]?")
_QUALIFIERS = frozenset(
    {"av", "ave", "avg", "average", "mean", "total", "peak", "dry", "wet", "wash", "lab", "field"}
    | {
        "test",
        "tested",
        "measured",
        "calc",
        "cone",
        "cup",
        "casagrande",
        "unitless",
        "index",
        "blows",
    }
)
DITTO = ("〃", "同上", "同左")


def distinct_texts(cells: Sequence[object]) -> list[str]:
    """Return each text in the cells once, so that a merged cell counts once."""
    return list(dict.fromkeys(filter(None, map(text_of, cells))))


def is_total(cell: object) -> bool:
    text = cell if type(cell) is str else value_of(cell)
    return (
        type(text) is str and not text[-1:].isdigit() and "".join(text.split()).lower() in _TOTALS
    )


def are_units(cells: Sequence[object]) -> bool:
    texts = [text for text in distinct_texts(cells) if not (is_blank(text) or text in DITTO)]
    return any(map(is_unit_label, texts)) or sum(map(looks_like_unit, texts)) * 2 >= len(texts) > 0


def are_unknown_units(known: HeadingCells, cells: Sequence[object]) -> bool:
    """Return True for `-, zork, -` under some headings: only short words, and no id before them."""
    texts = [text for text in distinct_texts(cells) if not is_blank(text)]
    return (
        bool(texts)
        and is_blank(text_of(cells[0]))
        and all(may_be_unit(known, text) for text in texts)
    )


def may_be_unit(known: HeadingCells, text: str) -> bool:
    """Return True for a short word in a row of units that is no symbol, and says nothing else that we know."""
    word = plain(text).strip("()[]").lower()
    is_other = is_np(word) or is_blank(word) or is_unit_label(word) or known.field(text)
    return bool(_SHORT_WORD.fullmatch(word)) and not (is_other or word.strip(".") in _QUALIFIERS)


def is_unit_label(text: str) -> bool:
    return "".join(text.split()).casefold().strip("()（）[]") in ("単位", "unit", "units")


def looks_like_note(text: str) -> bool:
    return bool(_NOTE.match(plain(text)))


def borehole_name(text: str) -> str | None:
    """Read `Bor.No.1`, `BH2`, `【ボーリング No.1】` or `No.1孔`, but not `B-1`: it may be a sample."""
    name = _REMARK.sub("", text.strip(_BRACKETS)).strip(_BRACKETS)
    return name if len(name) < _MAX_NAME_LENGTH and _BOREHOLE.fullmatch(plain(name)) else None


def labelled_values(known: HeadingCells, cells: Sequence[object]) -> dict[str, object]:
    """Read `地点名, B-1` or `Depth: 4.5 m`, in a form's head or foot, as values by field."""
    texts = distinct_texts(cells)
    in_one_cell = [text.replace("：", ":").partition(":")[::2] for text in texts]
    pairs = [(label, value.strip()) for label, value in in_one_cell if value.strip()]
    found: dict[str, object] = {}
    for label, value in (*pairs, *pairwise(texts)):
        is_label = known.field(label) or _is_job_label(known, label)
        heading = known.recognise(label) if is_label else None
        if heading and heading.field and not heading.is_weak and _is_value(known, value):
            found.setdefault(heading.field, heading.convert(value))
    return found


def is_form_head(known: HeadingCells, cells: Sequence[object]) -> bool:
    """Return True for labels with a value each, such as `地点名, B-1, 試験者, 山田`."""
    texts = distinct_texts(cells)
    is_borehole_first = bool(texts) and known.field(texts[0]) == "borehole"
    return is_borehole_first and any(_is_job_label(known, text) for text in texts[1:3])


def _is_job_label(known: HeadingCells, text: str) -> bool:
    heading = known.recognise(text)
    return bool(heading and heading.field in OF_THE_JOB)


def _is_value(known: HeadingCells, text: str) -> bool:
    """Return True if the text is not another label. After 地点名, No.4 is a name and no sieve."""
    field = known.field(text)
    is_label = bool(field and not size_of(field)) or text.endswith((":", "："))
    is_label = is_label or _is_job_label(known, text)
    return not (is_label or is_blank(text) or is_unit(text))
