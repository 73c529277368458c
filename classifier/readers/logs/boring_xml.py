"""Reads one boring log's XML, of any version, into its layers, penetration tests and water level."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple
from xml.etree.ElementTree import Element

from classifier.borehole import BoringLog, Layer, PenetrationTest
from classifier.cells import number_in
from classifier.errors import InputError
from classifier.numbers import EXACT, tidy
from classifier.readers.deliveries.elements import mean_of, read_results
from classifier.readers.files import File
from classifier.readers.logs.position import position
from classifier.readers.logs.water_level import water_level
from classifier.readers.xml_files import parse_known, root_and_text, texts_in
from classifier.sample import Sample, Source
from classifier.text import Message, Text, clip, warning

ROOT = "ボーリング情報"
MAX_DEPTH = 10_000
MAX_LAYERS = MAX_PENETRATION_TESTS = 1000
_HEAD = {
    "name": "ボーリング名",
    "project": "調査名",
    "elevation": "孔口標高",
    "angle": "角度|掘進角度",
}
# For each version, a layer's element, and what follows its name in those of the bottom and the field name.
_LAYERS = {
    "地質区分": ("深度", "地質名称1"),
    "土質岩種区分": ("下端深度", "土質岩種区分1"),
    "岩石土区分": ("下端深度", "岩石土名"),
    "工学的地質区分名現場土質名": ("下端深度", "工学的地質区分名現場土質名"),
}
_RESULT = "土質試験結果"
_RESULTS = {
    field: f"{_RESULT}_{tag}"
    for field, tag in {
        "id": "試料番号",
        "depth": "上端深度",
        "depth_to": "下端深度",
        "rho_t": "湿潤密度",
        "rho_s": "土粒子密度",
        "w": "自然含水比",
        "stone": "粒度_石",
        "gravel": "粒度_礫",
        "sand": "粒度_砂",
        "silt": "粒度_シルト",
        "clay": "粒度_粘土",
        "d_max": "粒度_最大粒径",
        "uc": "粒度_均等係数",
        "wl": "液性限界",
        "wp": "塑性限界",
        "ip": "塑性指数",
        "reported_name": "地盤材料名",
        "reported_symbol": "地盤材料記号",
        "compression_index": "圧縮指数",
        "pc": "圧密降伏応力",
    }.items()
}
_SPECIMENS = range(1, 5)
_NO_ELEVATION = tuple(map(Decimal, ("-999.99", "9999.99", "-9999.99")))
_NO_ANGLE = (*_NO_ELEVATION, Decimal("-99.99"), Decimal("999.99"))
_MOST_BLOWS = 1000
_BLOWS_AT_REFUSAL = 50
_LONGEST_DRIVE = 1000  # cm; a sampler that sinks by its own weight may go a few metres


class LogFile(NamedTuple):
    log: BoringLog
    samples: list[Sample]
    """Only version 1.10 holds samples."""
    doubts: list[Message]


def read(file: File, encoding: str | None) -> LogFile | None:
    root = parse_known(*root_and_text(file, encoding), [ROOT])
    if root is None:
        return None
    head = texts_in(root, _HEAD)
    doubts = list(_warn_of_incline(str(head.get("angle", ""))))
    elevation = number_in(head.get("elevation"))
    log = BoringLog(
        str(head.get("name", "")),
        file.name,
        tuple(_layers(root, doubts)),
        tuple(sorted(_penetration_tests(root, doubts))),
        water_level(root, doubts),
        None if elevation in _NO_ELEVATION else elevation,
        *position(root),
        project=str(head.get("project", "")),
    )
    return LogFile(log, list(_samples(root, log)), doubts)


def _warn_of_incline(typed: str) -> Iterator[Message]:
    """Warn of a hole that is not vertical. Nothing is converted, since some write 90 for vertical."""
    angle = number_in(typed.rstrip("°度"))
    if angle and angle not in _NO_ANGLE:
        yield warning(
            "inclined_hole",
            f"the hole is logged at {angle}° from the vertical (掘進角度), so its depths and water level "
            "are lengths along the hole. They are used as written. If the hole is vertical, write 0.",
            f"掘進角度が {angle}° のため、深さと孔内水位は孔に沿った長さです。鉛直の深さには換算していません。"
            "鉛直孔なら、角度を 0 に訂正してください。",
        )


def _layers(root: Element, doubts: list[Message]) -> Iterator[Layer]:
    written = [
        (each.findtext(f"{tag}_{bottom}") or "", (each.findtext(f"{tag}_{name}") or "").strip())
        for tag, (bottom, name) in _LAYERS.items()
        for each in root.iter(tag)
    ]
    written = [(bottom.strip(), name) for bottom, name in written if bottom.strip() or name]
    _refuse_too_many(len(written), MAX_LAYERS, Text("layers", "地層"))
    top = Decimal(0)
    bottoms = [number_in(typed) for typed, _ in written]
    for index, (typed, name) in enumerate(written):
        bottom, later = bottoms[index], bottoms[index + 1 : index + 3]
        if bottom and top < bottom <= MAX_DEPTH and not _overshoots(top, bottom, later):
            yield Layer(top, bottom, name)
            top = bottom
        elif bottom != top:
            is_too_deep = bottom is not None and bottom > MAX_DEPTH
            doubts.append(_too_deep(typed) if is_too_deep else _faulty_layer(name, typed))
            # Where this layer ends is unknown, and so is where the next one starts.
            if later and (end := later[0]) is not None and top < end <= MAX_DEPTH:
                top = end
    if not written:
        doubts.append(
            warning("faulty_log", "the log has no layers.", "柱状図に地層の区分がありません。")
        )


def _overshoots(top: Decimal, bottom: Decimal, later: list[Decimal | None]) -> bool:
    """Return True if the next two layers both end above this one, as when 4.0 is typed as 40."""
    return len(later) == 2 and all(each is not None and top < each < bottom for each in later)


def _penetration_tests(root: Element, doubts: list[Message]) -> Iterator[PenetrationTest]:
    is_in_millimetres = _version(root) >= 4
    tests = list(root.iter("標準貫入試験"))
    _refuse_too_many(len(tests), MAX_PENETRATION_TESTS, Text("penetration tests", "標準貫入試験"))
    for test in tests:
        typed = [
            (test.findtext(f"標準貫入試験_{tag}") or "").strip()
            for tag in ("開始深度", "合計打撃回数", "合計貫入量")
        ]
        top, blows, length = map(number_in, typed)
        if typed[1].endswith("自沈"):
            blows = Decimal(0)
        if length is not None and is_in_millimetres:
            length = length.scaleb(-1, EXACT)
        if length is None and not typed[2] and blows is not None:
            length = Decimal(0) if not blows or _met_refusal(test, blows) else None
        if top is not None and top > MAX_DEPTH:
            doubts.append(_too_deep(typed[0]))
        elif top is None or blows is None or length is None or not _is_possible(top, blows, length):
            if any(typed[1:]):
                doubts.append(_faulty_test(typed))
        else:
            yield PenetrationTest(top, blows, length)


def _is_possible(top: Decimal, blows: Decimal, length: Decimal) -> bool:
    return top >= 0 and 0 <= blows < _MOST_BLOWS and 0 <= length <= _LONGEST_DRIVE


def _met_refusal(test: Element, blows: Decimal) -> bool:
    """Return True if a test whose penetration is left empty could not be driven."""
    return blows >= _BLOWS_AT_REFUSAL or "不能" in (test.findtext("標準貫入試験_備考") or "")


def _version(root: Element) -> Decimal:
    """Return the version that the file states, or else the one that its layers show."""
    has_layers_of_4 = root.find(".//工学的地質区分名現場土質名") is not None
    return number_in(root.get("DTD_version")) or Decimal(4 if has_layers_of_4 else 3)


def _samples(root: Element, log: BoringLog) -> Iterator[Sample]:
    for number, result in enumerate(root.iter(_RESULT), 1):
        values = read_results(texts_in(result, _RESULTS))
        specimens = (each for i in _SPECIMENS for each in result.iter(f"{_RESULT}_一軸圧縮強さ{i}"))
        if qu := mean_of(specimens):
            values["qu"] = tidy(qu)
        if values:
            values = {"borehole": log.name, **values}
            yield Sample(values, (Source(log.file, f"{ROOT}/{_RESULT}[{number}]"),), columns=values)


def _refuse_too_many(count: int, limit: int, what: Text) -> None:
    if count > limit:
        raise InputError(
            Text(
                f"the log has {count:,} {what}, over the limit of {limit:,}, and is not used. "
                "Give each borehole a file of its own.",
                f"{what.ja}の数（{count:,}）が上限の {limit:,} を超えるため、この柱状図は使いません。"
                "ボーリングごとにファイルを分けてください。",
            )
        )


def _too_deep(depth: str) -> Message:
    return warning(
        "faulty_log",
        f"the depth '{clip(depth)}' is over the limit of {MAX_DEPTH:,} m, "
        "so its layer or penetration test is not used. Write it in m.",
        f"深さ「{clip(depth)}」が上限の {MAX_DEPTH:,} m を超えるため、その地層や標準貫入試験は使いません。"
        "m 単位で書いてください。",
    )


def _faulty_layer(name: str, bottom: str) -> Message:
    return warning(
        "faulty_log",
        f"the layer '{clip(name)}' ends at '{clip(bottom)}', which does not fit the layers around it. "
        "Samples there get no layer. Correct its 下端深度.",
        f"地層「{clip(name)}」の下端深度「{clip(bottom)}」が、前後の層の深さと合いません。"
        "この区間の試料には地層を付けません。下端深度を確認してください。",
    )


def _faulty_test(typed: list[str]) -> Message:
    top, blows, length = map(clip, typed)
    return warning(
        "faulty_log",
        f"the penetration test at '{top}' m has '{blows}' blows for '{length}', and is not used. Correct it.",
        f"深さ「{top}」m の標準貫入試験（打撃回数「{blows}」、貫入量「{length}」）は読み取れないため使いません。",
    )
