"""Names the elements of the sheets for unconfined and triaxial compression.

Each function is given the sheet's root, and returns its results in our units, or its readings.
"""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from xml.etree.ElementTree import Element

from classifier.numbers import EXACT, last_place, mean, own_context, to_places
from classifier.readers.deliveries.elements import (
    Paths,
    figures_at,
    mean_of,
    number_at,
    read_value,
    values_at,
)
from classifier.sample import Reading

_UNCONFINED = {
    "qu": "試験結果/一軸圧縮強さ",
    "failure_strain": "試験結果/破壊ひずみ",
    "e50": "試験結果/変形係数",
}
_MOST_PLACES = 4
# No soil's E50 in MN/m² is so many times its qu in kN/m², so such a figure is in kN/m² too.
_STIFFEST = 3

_STRESSES = (("全応力", "", ""), ("有効応力", "_dash", "_eff"))
_TRIAXIAL_CHANGES = {
    "setup_height": ".//設置飽和過程_軸変位量",
    "setup_volume": ".//設置飽和過程_体積変化量",
    "consolidation_height": ".//圧密後_軸変位量",
    "consolidation_volume": ".//圧密後_体積変化量",
}
_TRIAXIAL_FIGURES = {
    "specimen_volume": ".//初期状態_体積",
    "reported_strength": ".//圧縮強さ_σa_σr_max",
    "reported_failure_strain": ".//軸ひずみεaf",
}
# We do not read u, because some laboratories count the back pressure in it and some do not.
_TRIAXIAL_ROW = {
    "compression": "軸変位量",
    "axial_force": "軸圧縮力",
    "excess_pressure": ".//ue",
    "volume_change": ".//ΔV",
    "volume_strain": ".//εv",
}


@own_context
def unconfined(root: Element) -> dict[str, Decimal]:
    """Return the means of the specimens' results."""
    specimens = [_unconfined_results(specimen) for _, specimen in _specimens(root)]
    means = {}
    for field in _UNCONFINED:
        if values := [each[field] for each in specimens if field in each]:
            places = -min(map(last_place, values)).adjusted()
            means[field] = to_places(mean(values), min(places, _MOST_PLACES))
    return means


@own_context
def _unconfined_results(specimen: Element) -> dict[str, Decimal]:
    results = figures_at(specimen, _UNCONFINED)
    if "qu" in results and results.get("e50", 0) > _STIFFEST * results["qu"]:
        results["e50"] = results["e50"].scaleb(-3)
    return results


def unconfined_readings(root: Element) -> Iterator[Reading]:
    row = {"compression": "圧縮量", "axial_force": "圧縮力"}
    for name, specimen in _specimens(root):
        common = {
            "specimen_no": name,
            **_size(specimen, "初期状態/"),
            **{
                f"reported_{field}": value for field, value in _unconfined_results(specimen).items()
            },
        }
        calibration = number_at(specimen, ".//較正係数") or number_at(specimen, ".//校正係数K")
        yield from _compression_readings("unconfined", specimen, row, common, calibration)


def triaxial(root: Element) -> dict[str, Decimal]:
    """Return c and φ. Of two ranges, they are those of the normally consolidated one."""
    return {field: value for pairs in _ranges(root) for pair in pairs[:1] for field, value in pair}


def _ranges(root: Element) -> Iterator[list[list[tuple[str, Decimal]]]]:
    """Yield the pairs of c and φ in total stress, and then those in effective stress."""
    for stress, dash, ending in _STRESSES:
        pairs = []
        for state in ("正規圧密", "過圧密"):
            path = f"試験情報/強度定数/{stress}/{state}"
            c, phi = (number_at(root, f"{path}_{symbol}{dash}") for symbol in "cφ")
            if c or phi:  # A pair of zeros only fills the form.
                named = (f"c{ending}", c), (f"phi{ending}", phi)
                pairs.append([(field, value) for field, value in named if value is not None])
        yield pairs


def triaxial_readings(root: Element) -> Iterator[Reading]:
    whole_test: dict[str, object] = {
        **values_at(root, {"triaxial_condition": "標題情報/試験コード"})
    }
    for pairs in _ranges(root):
        whole_test |= {
            f"second_range_{field}": value for pair in pairs[1:] for field, value in pair
        }
    for name, specimen in _specimens(root):
        common = {
            **whole_test,
            "specimen_no": name,
            "sigma_c": _confining(specimen),
            **_size(specimen, ".//初期状態_"),
            **values_at(specimen, _TRIAXIAL_CHANGES),
            **figures_at(specimen, _TRIAXIAL_FIGURES),
        }
        calibration = number_at(specimen, ".//荷重計_較正係数") or number_at(
            specimen, ".//荷重計_校正係数"
        )
        yield from _compression_readings("triaxial", specimen, _TRIAXIAL_ROW, common, calibration)


def _confining(specimen: Element) -> object:
    """Return σc. A UU test consolidates nothing, so its sheet may give only the cell pressure."""
    cell = number_at(specimen, "試験条件/セル圧")
    if cell is None or number_at(specimen, "試験条件/圧密応力"):
        return read_value(specimen.findtext("試験条件/圧密応力"))
    return EXACT.subtract(cell, number_at(specimen, "試験条件/背圧") or 0)


def _specimens(root: Element) -> list[tuple[str, Element]]:
    """Return the specimens with their own numbers, or by order where those are missing or repeat."""
    specimens = root.findall("試験情報/供試体")
    names = [(each.findtext("供試体No") or "").strip() for each in specimens]
    if not all(names) or len(set(names)) < len(names):
        names = [str(number) for number in range(1, len(names) + 1)]
    return list(zip(names, specimens, strict=True))


def _size(specimen: Element, prefix: str) -> dict[str, object]:
    """Return both sizes, if only as None, so that no other specimen's is taken for them."""
    return {
        field: read_value(specimen.findtext(f"{prefix}平均{tag}"))
        or mean_of(specimen.iterfind(prefix + tag))
        for field, tag in (("specimen_height", "高さ"), ("specimen_diameter", "直径"))
    }


def _compression_readings(
    test: str,
    specimen: Element,
    paths: Paths,
    common: Mapping[str, object],
    calibration: Decimal | None,
) -> Iterator[Reading]:
    """Yield a specimen's readings. A missing force is the load cell's reading times its calibration."""
    for number, row in enumerate(specimen.iterfind("軸圧縮過程"), 1):
        cells: dict[str, object] = {**values_at(row, paths)}
        gauge = None if "axial_force" in cells else number_at(row, "荷重計の読み")
        if gauge is not None and calibration:
            cells["axial_force"] = EXACT.multiply(gauge, calibration)
        if "axial_force" in cells and "compression" in cells:
            place = f"供試体[{common['specimen_no']}]/{row.tag}[{number}]"
            yield Reading(test, {**common, **cells}, place)
