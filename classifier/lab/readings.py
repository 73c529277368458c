"""Takes numbers and choices out of raw readings, and refuses an impossible one by name."""

import math
import re
from collections.abc import Mapping, Sequence
from decimal import Decimal

from classifier.cells import BadCell, as_written, is_blank, plain, read_number, read_text
from classifier.fields.field import Field
from classifier.fields.table import SAMPLE_FIELDS
from classifier.sample import Reading
from classifier.text import Message, Text, at, clip

# Several tests have these columns. The others stand with their tests.
RHO_S = SAMPLE_FIELDS["rho_s"]
W = Field("w", Text("water content", "含水比"), "w", "%", sign="not_negative")
"""A reading's water content is that of its tin or specimen, and need not be the natural one."""
MA = Field("ma", Text("ma"), unit="g", reserved="ma")
MB = Field("mb", Text("mb"), unit="g", reserved="mb")
MC = Field("mc", Text("mc"), unit="g", sign="not_negative", reserved="mc")
DRY_MASS = Field(
    "dry_mass", Text("dry mass", "炉乾燥質量"), unit="g", reserved="炉乾燥質量|乾燥質量|全試料の炉乾燥質量"
)  # fmt: skip
MINUTES = Field(
    "minutes", Text("elapsed time", "経過時間"), "t", "min", sign="not_negative",
    reserved="経過時間|elapsed time",
)  # fmt: skip
TEMPERATURE = Field(
    "temperature", Text("temperature", "水温"), "T", "°C", sign="not_negative",
    reserved="水温|温度|測定時水温|T",
)  # fmt: skip
SPECIMEN = Field("specimen_no", Text("specimen no", "供試体番号"), words="供試体No")
HEIGHT = Field(
    "specimen_height", Text("specimen height", "供試体高さ"), unit="cm",
    words="供試体の高さ|供試体長さ|平均高さ|初期高さ|高さ|height",
)  # fmt: skip
DIAMETER = Field(
    "specimen_diameter", Text("specimen diameter", "供試体直径"), unit="cm", words="供試体の直径|平均直径|直径"
)  # fmt: skip
VOLUME = Field("specimen_volume", Text("specimen volume", "供試体の体積"), unit="cm³")
FORCE = Field(
    "axial_force", Text("axial force", "圧縮力"), unit="N", sign="not_negative",
    words="軸圧縮力|荷重|axial load|force|load",
)  # fmt: skip
COMPRESSION = Field(
    "compression", Text("compression", "圧縮量"), unit="cm", sign="not_negative",
    words="軸変位量|軸変位|変位量|axial displacement|displacement",
)  # fmt: skip

PI = Decimal(repr(math.pi))
NEGATIVE = Text("it cannot be negative", "負にはなりません")
NOT_POSITIVE = Text("it must be above 0", "0 より大きいはずです")


class ImpossibleReading(Exception):
    def __init__(self, reading: Reading, en: str, ja: str) -> None:
        self.message = Message("error", "bad_reading", at(reading.place, Text(en, ja)))


def refusal(reading: Reading, field: Field, why: Text) -> ImpossibleReading:
    typed = clip(as_written(reading.cells.get(field.name)))
    return ImpossibleReading(
        reading, f"{field.name} is '{typed}': {why}.", f"{field.label.ja}「{typed}」: {why.ja}。"
    )


def optional_number(reading: Reading, field: Field) -> Decimal | None:
    """Return the field's number, of any sign, or None if the cell is blank."""
    try:
        value = read_number(reading.cells.get(field.name))
    except BadCell as problem:
        raise refusal(reading, field, problem.why) from None
    if isinstance(value, str):
        raise refusal(reading, field, Text("it must be a number", "数値にしてください"))
    return value


def optional_float(reading: Reading, field: Field) -> float | None:
    value = optional_number(reading, field)
    return None if value is None else float(value)


def required_number(reading: Reading, field: Field, *, any_sign: bool = False) -> Decimal:
    """Return the field's number, which must have a sign that the field allows."""
    value = optional_number(reading, field)
    if value is None:
        en, ja = f"{field.name} is missing.", f"{field.label.ja}が未入力です。"
        raise ImpossibleReading(reading, en, ja)
    if value <= 0 and not any_sign:
        if field.sign == "positive":
            raise refusal(reading, field, NOT_POSITIVE)
        if field.sign == "not_negative" and value < 0:
            raise refusal(reading, field, NEGATIVE)
    return value


def fill_in(readings: Sequence[Reading], *fields: Field) -> list[Reading]:
    """Give every reading the fields that hold for the whole test and were written once."""
    names = [field.name for field in fields]
    once: dict[str, object] = {}
    for reading in reversed(readings):
        once |= {name: reading.cells[name] for name in names if name in reading.cells}
    return [reading._replace(cells={**once, **reading.cells}) for reading in readings]


def too_many(first_over: Reading, what: Text, limit: int, cure: Text) -> ImpossibleReading:
    return ImpossibleReading(
        first_over,
        f"The test passes the limit of {limit:,} {what}. {cure}",
        f"1 つの試験の{what.ja}の数が、上限の {limit:,} を超えています。{cure.ja}",
    )


def read_name(cell: object) -> str:
    """Return a specimen's number or a choice as text. A spreadsheet may hand over 1 as 1.0."""
    return clip((read_text(cell) or "").removesuffix(".0"))


def operators_choices(cells: Mapping[str, object]) -> Reading:
    """Return the sample's cells as a reading, so that a bad choice is refused like a bad reading."""
    return Reading("", cells, Text("the operator's choices", "試験者の指定"))


def read_choice(cells: Mapping[str, object], field: Field, words: Mapping[str, str]) -> str | None:
    """Return the word that the operator chose, or None if there is no choice."""
    if is_blank(cells.get(field.name)):
        return None
    if word := match_choice(cells[field.name], words):
        return word
    *others, last = words
    why = Text(
        f"it must be {', '.join(others)} or {last}", f"{'、'.join(others)} か {last} にしてください"
    )
    raise refusal(operators_choices(cells), field, why)


def match_choice(cell: object, words: Mapping[str, str]) -> str | None:
    """Return the word that a cell spells. `words` has each one's other spellings, between spaces."""

    def key(text: str) -> str:
        return re.sub(r"[\s_-]|(の方)?法$", "", plain(text).lower())

    typed = key(read_name(cell))
    for word, spellings in words.items():
        if typed in (key(word), *spellings.split()):
            return word
    return None
