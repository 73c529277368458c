"""Reads one XML file of a delivery. The two tables here list the root elements that we know."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from decimal import Decimal
from itertools import islice
from typing import NamedTuple
from xml.etree.ElementTree import Element

from classifier.cells import number_in
from classifier.errors import InputError, reason
from classifier.lab.methods import LAB_TESTS
from classifier.lab.readings import ImpossibleReading
from classifier.lab.sample_tests import MAX_LOGGED_READINGS
from classifier.readers.deliveries import mechanical_sheets as mechanical
from classifier.readers.deliveries import physical_sheets as physical
from classifier.readers.deliveries import shear_sheets as shear
from classifier.readers.deliveries.elements import read_results
from classifier.readers.files import File
from classifier.readers.xml_files import element_of, parse_known, root_and_text, texts_in
from classifier.sample import LabRun, Reading, Source
from classifier.text import ja

_Results = Callable[[Element], Mapping[str, object]]
_Readings = Callable[[Element], Iterable[Reading]]


def _results_under(path: str, tags: Mapping[str, str]) -> _Results:
    return lambda test: texts_in(test.find(path), tags)


_SUMMARY, _SHEET = "SOILTESTLIST", "データシート情報"
# Each has its rank, its results and its readings. Where sheets disagree, the lowest rank is used.
_PHYSICAL: dict[str, tuple[int, _Results, _Readings | None]] = {
    f"地盤材料の工学的分類{_SHEET}": (0, _results_under(".", physical.RESULTS), None),
    _SUMMARY: (1, physical.summary, None),
    f"土の粒度試験{_SHEET}": (2, physical.grading, physical.grading_readings),
    f"土の液性限界塑性限界試験{_SHEET}": (
        2, _results_under("試験結果", physical.LIMITS), physical.limit_readings,
    ),
    f"土の細粒分含有率試験{_SHEET}": (
        3, _results_under("試験結果", {"fines": "細粒分含有率", "d_max": "試料の最大粒径"}), physical.fines_readings,
    ),
    f"土の含水比試験{_SHEET}": (2, _results_under(".", {"w": "平均値w"}), physical.water_readings),
    f"土粒子の密度試験{_SHEET}": (
        2, _results_under(".", {"rho_s": "土粒子密度の平均値"}), physical.flask_readings,
    ),
}  # fmt: skip
# Each has its test, its results and its readings.
_MECHANICAL: dict[str, tuple[str, _Results, _Readings]] = {
    f"土の湿潤密度試験{_SHEET}": ("wet_density", mechanical.wet_density, mechanical.wet_density_readings),
    f"突固めによる土の締固め試験{_SHEET}": ("compaction", mechanical.compaction, mechanical.compaction_readings),
    f"土の透水試験{_SHEET}": ("permeability", mechanical.permeability, mechanical.permeability_readings),
    f"土の段階載荷による圧密試験{_SHEET}": (
        "step_loading", mechanical.consolidation, mechanical.consolidation_readings,
    ),
    f"土の一軸圧縮試験{_SHEET}": ("unconfined", shear.unconfined, shear.unconfined_readings),
    f"土の三軸圧縮試験UU_CU_CUb_CD{_SHEET}": ("triaxial", shear.triaxial, shear.triaxial_readings),
}  # fmt: skip
_DRAWING = "グラフ"
_LONG_RUNS = ("軸圧縮過程", "圧密量測定", "圧密過程")
_PLACE = {
    "id": "試料番号",
    "borehole": "地点名",
    "depth": "上端深度",
    "depth_to": "下端深度",
    "folder": "フォルダ名",
    "serial": "試料連番",
}
_JOB = {
    "project": "調査名|調査件名",
    "date": "整理年月日|試験開始年月日|試験終了年月日",
    "tester": "整理担当者|試験者",
}


class DataSheet(NamedTuple):
    """A data sheet is what one file says of one sample."""

    rank: int
    source: Source
    folder: str
    serial: Decimal | None
    values: Mapping[str, object]
    job: Mapping[str, object]
    """The job is the sheet's project, date and tester."""
    runs: list[LabRun]
    holder: str | None = None
    """A mechanical test's file lies in this BRG or SIT folder, which may not be the one it names."""

    @property
    def is_mechanical(self) -> bool:
        return self.holder is not None


def read(file: File, encoding: str | None) -> list[DataSheet]:
    """Return the file's sheets, or none if it holds no test that we read."""
    tag, text = root_and_text(file, encoding)
    if tag in _MECHANICAL:
        return [_read_mechanical(file, tag, text)]
    root = parse_known(tag, text, _PHYSICAL)
    if root is None:
        return []
    rank, results, readings_of = _PHYSICAL[root.tag]
    place, job = (texts_in(root.find("標題情報"), tags) for tags in (_PLACE, _JOB))
    sheets = []
    for number, test in enumerate(root.findall("試験情報"), 1):
        values = place | texts_in(test, _PLACE) | read_results(results(test))
        index = f"[{number}]" if root.tag == _SUMMARY else ""
        source = Source(file.name, f"{root.tag}/試験情報{index}")
        readings = list(readings_of(test)) if readings_of else []
        runs = [
            LabRun(name, own, values, source)
            for name in LAB_TESTS
            if (own := [each for each in readings if each.test == name])
        ]
        runs += physical.shear_tests(test, source)
        sheets.append(DataSheet(rank, source, *_take_filing(values), values, job, runs))
    return sheets


def is_sheet(file: File, encoding: str | None) -> bool:
    """Return True if the file's root is one that we read, unlike that of a delivery's index."""
    tag, _ = root_and_text(file, encoding)
    return tag in _PHYSICAL or tag in _MECHANICAL


def _take_filing(values: dict[str, object]) -> tuple[str, Decimal | None]:
    """Take the folder and the serial out of the values."""
    folder = str(values.pop("folder", None) or values.get("borehole") or "").upper()
    return folder, number_in(values.pop("serial", None))


def _read_mechanical(file: File, tag: str, text: str) -> DataSheet:
    """Read the results from the sheet less its long runs of readings, so that classifying stays quick."""
    test, results, readings_of = _MECHANICAL[tag]
    brief = text = _cut_out(_DRAWING, text)
    for each in _LONG_RUNS:
        brief = _cut_out(each, brief)
    root, source = element_of(brief), Source(file.name, f"{tag}/試験情報")
    place, job = (texts_in(root.find("標題情報"), tags) for tags in (_PLACE, _JOB))
    code = (root.findtext("標題情報/試験コード") or "").strip()
    run = LabRun(test, _UnreadReadings(readings_of, text), results(root), source, condition=code)
    folder = file.path.parent.name.upper()
    holder = folder if re.fullmatch(r"(BRG|SIT)\d+", folder) else ""
    return DataSheet(0, source, *_take_filing(place), place, job, [run], holder)


class _UnreadReadings:
    """These readings are parsed only when their test is reduced."""

    def __init__(self, readings_of: _Readings, text: str) -> None:
        self._readings_of, self._text = readings_of, text

    def __iter__(self) -> Iterator[Reading]:
        try:
            root = element_of(self._text)
        except InputError as problem:
            why = reason(problem)
            raise ImpossibleReading(Reading("", {}, "XML"), why, ja(why)) from None
        return islice(self._readings_of(root), MAX_LOGGED_READINGS + 1)  # enough to refuse it


def _cut_out(tag: str, text: str) -> str:
    """Cut the elements out as text, since parsing them is most of a sheet's cost."""
    opening, closing = re.compile(rf"<{tag}(?:\s[^<>]*)?(?<!/)>"), f"</{tag}>"
    kept, position = [], 0
    while found := opening.search(text, position):
        end = text.find(closing, found.end())
        if end < 0 or opening.search(text, found.end(), end):
            break  # left for the parser to judge
        kept.append(text[position : found.start()])
        position = end + len(closing)
    return "".join([*kept, text[position:]])
