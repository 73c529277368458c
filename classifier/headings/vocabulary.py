"""Gathers every field, and lists the words in a heading that name no field.

A field's own headings stand with it, in fields/table.py or in its test's module under lab/.
"""

from classifier.fields.field import Field
from classifier.fields.table import PASSING, RETAINED_SHARES, SAMPLE_FIELDS, SIZE
from classifier.fields.two_meanings import TWO_MEANINGS
from classifier.lab.curve import point_field, size_of
from classifier.lab.methods import LAB_TESTS

_COLUMNS = (SIZE, PASSING, *RETAINED_SHARES, *(f for t in LAB_TESTS.values() for f in t.columns))
READINGS = {field.name: field for field in _COLUMNS if field.name not in SAMPLE_FIELDS}
"""These fields mean something only in a table of raw readings."""
_OF_WHOLE_TESTS = {f.name: f for test in LAB_TESTS.values() for f in (*test.gives, *test.choices)}
FIELDS = SAMPLE_FIELDS | READINGS | _OF_WHOLE_TESTS

# A column headed by a standard's name holds the classes reported under that standard.
STANDARDS = {
    "uscs": "USCS|USC|unified|unified system|unified soil classification system",
    "aashto": "AASHTO|AASHTO group",
    "jgs0051": "JGS",
}

# Words that name no field, by what they do in a heading.
SMALL_WORDS = {
    "filler": "含有量|content|fraction|of|the|and|or|by weight|by mass|sample|soil|value|unit|単位|試料|"
    "採取|及び|および|と|の|"
    "natural|nat|US|std|standard|土質試験結果|試験結果|自然|"
    "in situ|in place|as received|一般|粒度|粒度組成|粒度構成|粒度特性|"
    "粒度分布|gradation|コンシステンシー|コンシステンシー特性|コンシステンシー限界|atterberg|atterberg limits",
    "share": "含有率|percent|pct|percentage|百分率|率|割合",
    "label": "no|number|id|name|番号|名",
    "range": "to|under|over|less|greater|than|below|above|plus|minus|以上|以下|未満|超|から|分|size|粒径",
    "sieve": "passing|pass|finer|through|sieve|ふるい|フルイ|篩|通過",
    "retained": "retained|ret|retained on|残留",
    "cumulative": "cumulative|cum|加積|累積|累加",
    "mass": "mass|weight|質量|重量",
}

# What two fields in one heading come to, as in `Silt & Clay` and `試料番号（深さ）`.
TOGETHER: dict[frozenset[str | None], str] = {
    frozenset({"silt", "clay"}): "fines",
    frozenset({"fines", "silt", "clay"}): "fines",
    frozenset({"id", "depth"}): "id",
    frozenset({"compression_index", "uc_prime"}): "compression_index",  # 圧縮指数 Cc
    frozenset({"c", "uc"}): "c",  # 粘着力 cu
    frozenset({"depth", "depth_to"}): "depth_to",
    frozenset({"reported_symbol", "reported_name"}): "reported_name",
}

# The parts that a fraction may be given in, from the coarsest.
PARTS = {
    "gravel": ("coarse_gravel", "medium_gravel", "fine_gravel"),
    "sand": ("coarse_sand", "medium_sand", "fine_sand"),
}

# Alone, each of these symbols is no field. It becomes this one if its table shows that it is.
AMBIGUOUS = {symbol: each.ours.field for symbol, each in TWO_MEANINGS.items() if each.needs_a_sign}

# In mm. A heading that states other bounds means another quantity.
FRACTION_BOUNDS = {
    name: tuple(filter(None, field.sizes)) for name, field in FIELDS.items() if field.sizes
}

FORMER_SIEVES = {"0.074": "0.075", "4.76": "4.75", "76.2": "75", "76": "75"}


def find_field(name: str) -> Field:
    """Return the field of any name. One that no table lists is as the shipped rules declare it."""
    return FIELDS.get(name) or (point_field(name) if size_of(name) else Field(name))


def label(name: str) -> str:
    """Return a field's Japanese label."""
    return find_field(name).label.ja


def unit(name: str) -> str:
    return FIELDS[name].unit if name in FIELDS else ""
