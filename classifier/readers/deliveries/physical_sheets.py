"""Names the elements of the summary, the classification sheet and the physical tests' sheets.

Each function is given one sample's 試験情報, and returns its results or its readings.
"""

from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from xml.etree.ElementTree import Element

from classifier.cells import is_blank, number_in
from classifier.headings.recognition import Headings
from classifier.lab.curve import SIZE_FIELDS, field_name
from classifier.numbers import EXACT, own_context, tidy
from classifier.readers.deliveries.elements import (
    has_every_mass,
    is_not_obtained,
    mean_of,
    number_at,
    read_results,
    read_value,
    readings_in,
    tin_at,
    values_at,
)
from classifier.readers.xml_files import texts_in
from classifier.sample import LabRun, Reading, Source

_MICROMETRE = Decimal("0.001")
_LARGEST_FINE_SIEVE = 2
LIMITS = {"wl": "液性限界", "wp": "塑性限界", "ip": "塑性指数"}
RESULTS = LIMITS | {
    "stone": "石分",
    "gravel": "礫分",
    "sand": "砂分",
    "fines": "細粒分",
    "silt": "シルト分",
    "clay": "粘土分",
    "d_max": "最大粒径",
    "uc": "均等係数",
    "d10": "D10",
    "d50": "D50",
    "w": "自然含水比",
    "rho_t": "湿潤密度",
    "rho_s": "土粒子密度",
    "rho_d_max": "最大乾燥密度",
    "reported_symbol": "分類記号",
    "reported_name": "地盤材料の分類名|地盤材料の分類",
}
_MECHANICAL_RESULTS = {
    "compression_index": "圧縮指数",
    "pc": "圧密降伏応力",
    "w_opt": "最適含水比",
    "k15": "透水係数",  # as written: 3.00 prescribes cm/s, but summaries copy the sheets' m/s
}
_BY_SPECIMEN = {"qu": "一軸圧縮強さ", "failure_strain": "破壊ひずみ"}
_STRENGTHS = (
    {"c": "せん断強さ_全応力", "phi": "せん断抵抗角_全応力"},
    {"c_eff": "せん断強さ_有効応力", "phi_eff": "せん断抵抗角_有効応力"},
)
_FROM_CURVE = {
    field: f"粒径加積曲線_{tag}"
    for field, tag in {
        "stone": "石分の重量百分率",
        "fines": "ふるい通過百分率75",
        "passing": "ふるい通過百分率2",
        "silt": "シルト分",
        "clay": "粘土分",
        "d_max": "最大粒径",
        "uc": "均等係数",
        "uc_prime": "曲率係数",
        "rho_s": "土粒子密度",
        **{name: f"粒径{percent}" for name, percent in SIZE_FIELDS.items()},
    }.items()
}


def summary(test: Element) -> dict[str, object]:
    values = texts_in(test, RESULTS | _MECHANICAL_RESULTS)
    for field, tag in _BY_SPECIMEN.items():
        if mean := mean_of(test.iter(tag)):
            values[field] = tidy(mean)
    for tags in _STRENGTHS:
        # Of several shear tests, both of a pair come from the first that has one.
        pairs = (texts_in(shear, tags) for shear in test.iter("せん断"))
        values |= next(filter(None, pairs), {})
    for other in test.iter("その他"):
        for name, value in zip(other.iter("項目名"), other.iter("試験値"), strict=False):
            heading = Headings().recognise(name.text or "")
            is_wanted = heading and heading.field in ("fines", "uc_prime", *SIZE_FIELDS)
            if heading and heading.field and is_wanted and number_in(value.text) is not None:
                values.setdefault(heading.field, heading.convert(value.text))
    return values


def shear_tests(test: Element, source: Source) -> Iterator[LabRun]:
    """Yield each shear test that a summary lists, as a run with no readings."""
    for shear in test.iter("せん断"):
        figures = read_results(texts_in(shear, _STRENGTHS[0]))
        if any(map(number_in, figures.values())):  # A pair of zeros only fills the form.
            named = (read_value(shear.findtext(f"せん断試験条件{end}")) for end in ("コード", ""))
            yield LabRun("triaxial", (), figures, source, condition=" ".join(filter(None, named)))


@own_context
def grading(test: Element) -> dict[str, object]:
    values = texts_in(test, _FROM_CURVE)
    under_2mm, fines = number_in(values.pop("passing", None)), number_in(values.get("fines"))
    if under_2mm is not None and fines is not None and 0 <= fines <= under_2mm:
        values |= {"gravel": 100 - under_2mm, "sand": under_2mm - fines}
    for method in ("ふるい分析", "沈降分析"):
        for point in test.iter(f"粒径加積曲線_{method}"):
            size = number_at(point, f"粒径加積曲線{method}_粒径")
            percent = read_value(point.findtext(f"粒径加積曲線{method}_通過百分率"))
            if size and size > 0 and percent:
                # Two hydrometer sizes may round to the same figure; the first stands.
                values.setdefault(field_name(size), percent)
    return values


def water_readings(test: Element) -> Iterator[Reading]:
    for number, row in enumerate(test.findall("サンプル"), 1):
        if tin := tin_at(row):
            yield Reading("water_content", tin, f"{row.tag}[{number}]")


def limit_readings(test: Element) -> Iterator[Reading]:
    for name, tag in (("liquid_limit", "液性限界試験"), ("plastic_limit", "塑性限界試験")):
        for number, row in enumerate(test.findall(tag), 1):
            tin = tin_at(row, f"{tag}_")
            blows = values_at(row, {"blows": "落下回数"})
            is_trial = blows or is_blank(row.findtext("落下回数"))
            if is_trial and ("w" in tin or has_every_mass(tin)):
                yield Reading(name, blows | tin, f"{tag}[{number}]")


def flask_readings(test: Element) -> Iterator[Reading]:
    tags = {
        "ms": "炉乾燥質量/炉乾燥質量ms",
        "ma": "蒸留水_ピクノメーター質量",
        "mb": "試料_蒸留水_ピクノメーター質量",
        "mf": "ピクノメーター質量",
        "temperature": "mb時の温度",
        "temperature_ma": "ma時の蒸留水の温度",
    }
    return readings_in(
        "particle_density", test.findall("サンプル"), tags, ("mb", "ms", "ma", "temperature")
    )


def fines_readings(test: Element) -> Iterator[Reading]:
    common = values_at(test, {"dry_mass": ".//炉乾燥質量_炉乾燥質量"})
    rows = test.iterfind("ふるい残留分/ふるい")
    return map(_in_millimetres, _sieves(rows, "ふるい残留", "炉乾燥試料の質量", common))


def grading_readings(test: Element) -> Iterator[Reading]:
    whole = values_at(test, {"dry_mass": ".//全試料_炉乾燥質量"})
    yield from _sieves(test.iter("残留分分析"), "残留分分析", "残留試料質量", whole)
    settled = ".//通過分分析試料_沈降分析試料の炉乾燥質量"
    # Without a hydrometer test the fine sieves are in one block or the other, or copied to both.
    for rows, prefix, mass in (
        ("通過分分析_ふるい分析", "通過分分析", settled),
        ("通過分ふるい分析", "通過分ふるい分析", ".//通過試料_炉乾燥質量"),
    ):
        masses: dict[str, object] = {**whole, **values_at(test, {"subsample_mass": mass})}
        if is_not_obtained(test, mass):
            masses["subsample_mass"] = None  # The whole sample's mass must not be taken for it.
        if fine := list(_sieves(test.iter(rows), prefix, "残留試料質量", masses)):
            yield from map(_in_millimetres, fine)
            break
    common = values_at(
        test,
        {
            "dry_mass": settled,
            "meniscus": ".//メニスカス補正値",
            "rho_s": ".//通過分分析_一般情報/土粒子密度",
        },
    )
    tags = {
        "minutes": "経過時間",
        "reading": "浮ひょう小数読",
        "temperature": "測定時水温",
        "effective_depth": "有効深",
        "correction": "補正係数",
        "reported_passing": "通過質量百分率",
    }
    needs = "reading", "minutes", "temperature", "effective_depth"
    yield from readings_in("hydrometer", test.iter("通過分分析_沈降分析"), tags, needs, common)


def _sieves(
    rows: Iterable[Element], prefix: str, retained: str, common: Mapping[str, object]
) -> Iterator[Reading]:
    """Yield a reading for each sieve. One that holds soil is kept without its size, since masses add up."""
    tags = {"size": f"{prefix}_ふるい", "retained": f"{prefix}_{retained}"}
    for reading in readings_in("sieving", rows, tags, ("retained",), common):
        if "size" in reading.cells or number_in(reading.cells["retained"]) != 0:
            yield reading


def _in_millimetres(reading: Reading) -> Reading:
    """Return the reading with its size in mm. Some programs give the sieves under 2 mm in μm."""
    size = number_in(reading.cells.get("size"))
    if size is None or size <= _LARGEST_FINE_SIEVE:
        return reading
    return reading._replace(cells={**reading.cells, "size": EXACT.multiply(size, _MICROMETRE)})
