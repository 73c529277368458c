"""Names the elements of the sheets for wet density, compaction, permeability and consolidation.

Each function is given the sheet's root, and returns its results in our units, or its readings.
"""

from collections.abc import Iterator
from decimal import Decimal
from xml.etree.ElementTree import Element

from classifier.cells import number_in
from classifier.lab.sample_tests import reduce_run
from classifier.numbers import own_context
from classifier.readers.deliveries.elements import (
    figures_at,
    has_every_mass,
    is_unused,
    mean_of,
    read_value,
    readings_in,
    tin_at,
    values_at,
)
from classifier.sample import LabRun, Reading

_CALLIPERS = {
    "specimen_diameter": (".//平均直径", ("上部直径", "中央部直径", "下部直径")),
    "specimen_height": (".//平均高さ", ("高さ",)),
}
_MOULD = {
    "mould_mass": "試験情報/モールド/モールド質量",
    "mould_volume": "試験情報/モールド/モールド容量",
    "rho_s": "試験情報/試料情報/土粒子の密度",
}
_BESIDE_POINT = {
    "reported_w": "平均含水比",
    "reported_rho_t": "湿潤密度",
    "reported_rho_d": "乾燥密度",
}
_PERMEAMETER = {
    "standpipe_area": ".//スタンドパイプ_断面積",
    "specimen_area": ".//供試体寸法_断面積",
    "specimen_diameter": ".//供試体寸法_直径",
    "specimen_height": ".//供試体寸法_長さ",
}
_HEADS = (
    {"head": "定水位/h", "outflow": "定水位/Q"},
    {"head_at_start": "変水位/h1", "head_at_end": "変水位/h2"},
)
# A figure in cm/s is between so many times the readings' k in m/s.
_AS_IF_IN_CENTIMETRES = (50, 200)
_RING = {
    "specimen_diameter": ".//供試体/試験前/直径",
    "specimen_height": ".//供試体/試験前/高さ",
    "dry_mass": ".//供試体/炉乾燥後/炉乾燥質量",
}
_SOLIDS = {"rho_s": ".//試料情報/土粒子の密度", "solid_height": ".//実質高さ"}
_STAGE = {
    "pressure": "圧密圧力",
    "corrected_zero": "圧密度0読み",
    "dial_at_90": "圧密度90読み",
    "reported_final_dial": "最終読み",
    "reported_settlement": "圧密量",
    "reported_e": "間隙比",
}
_STAGE_FIGURES = {
    "t90": "t90",
    "reported_mv": "体積圧縮係数",
    "reported_cv": "圧密係数",
    "reported_k": "透水係数k",
}


def wet_density(root: Element) -> dict[str, Decimal]:
    return figures_at(root, {"rho_t": "試験情報/平均値/平均値ρt"})


def wet_density_readings(root: Element) -> Iterator[Reading]:
    for number, specimen in enumerate(root.iterfind("試験情報/供試体"), 1):
        mass = values_at(specimen, {"specimen_mass": "供試体の質量"})
        if not is_unused(mass):
            beside = figures_at(
                specimen, {"w": "平均含水比", "reported_rho_t": "試験結果/湿潤密度"}
            )
            yield Reading("wet_density", {**mass, **_size(specimen), **beside}, f"供試体[{number}]")


def _size(specimen: Element) -> dict[str, object]:
    """Return both sizes, if only as None, so that no other specimen's is taken for them."""
    sizes: dict[str, object] = {
        field: read_value(specimen.findtext(path))
        or mean_of(each for tag in tags for each in specimen.iter(tag))
        for field, (path, tags) in _CALLIPERS.items()
    }
    # A specimen that was coated in paraffin has a volume and no sizes.
    volumes = [
        v for each in specimen.iter() if each.tag.endswith("体積") and (v := mean_of([each]))
    ]
    if volumes and not any(map(number_in, sizes.values())):
        sizes["specimen_volume"] = volumes[-1]
    return sizes


def compaction(root: Element) -> dict[str, Decimal]:
    return figures_at(
        root,
        {"rho_d_max": "試験情報/試験結果/最大乾燥密度", "w_opt": "試験情報/試験結果/最適含水比"},
    )


def compaction_readings(root: Element) -> Iterator[Reading]:
    """Yield a reading for each tin of each point."""
    common = values_at(root, _MOULD)
    for number, point in enumerate(root.iterfind("試験情報/測定"), 1):
        filled = values_at(point, {"filled_mould": "試料_モールド質量"})
        if is_unused(filled):
            continue
        cells = {
            **common,
            **filled,
            **figures_at(point, _BESIDE_POINT),
            "compaction_point": str(number),
        }
        tins = map(tin_at, point.iterfind("含水比"))
        used = [tin for tin in tins if not is_unused(tin) and ("w" in tin or has_every_mass(tin))]
        for tin in used or [values_at(point, {"w": "平均含水比"})]:
            yield Reading("compaction", {**cells, **tin}, f"測定[{number}]")


def permeability(root: Element) -> dict[str, Decimal]:
    written = figures_at(root, {"k15": "試験情報/代表値k15"})
    return {field: _in_metres(k, list(permeability_readings(root))) for field, k in written.items()}


def permeability_readings(root: Element) -> Iterator[Reading]:
    common = values_at(root, _PERMEAMETER)
    for number, run in enumerate(root.iterfind("試験情報/測定"), 1):
        blocks = (values_at(run, paths) for paths in _HEADS)
        heads = {
            name: cell for each in blocks if not is_unused(each) for name, cell in each.items()
        }
        if heads:
            cells = (
                common | values_at(run, {"seconds": "t2-t1", "temperature": "測定時の水温"}) | heads
            )
            reading = Reading("permeability", cells, f"測定[{number}]")
            written = figures_at(run, {"reported_k15": "k15"})
            beside = {name: _in_metres(k, [reading]) for name, k in written.items()}
            yield reading._replace(cells={**cells, **beside})


@own_context
def _in_metres(written: Decimal, runs: list[Reading]) -> Decimal:
    """Return k in m/s. The format prescribes cm/s and laboratories write m/s, so the readings decide."""
    ours = reduce_run(LabRun("permeability", runs, {}), {}).results.get("k15")
    low, high = _AS_IF_IN_CENTIMETRES
    return written.scaleb(-2) if ours and low < written / Decimal(ours) < high else written


def consolidation(root: Element) -> dict[str, Decimal]:
    return figures_at(
        root, {"compression_index": ".//試験結果/圧縮指数", "pc": ".//試験結果/圧密降伏応力"}
    )


def consolidation_readings(root: Element) -> Iterator[Reading]:
    """Yield a reading for each pair of time and dial."""
    specimen = {**values_at(root, _RING), **figures_at(root, _SOLIDS)}
    pair = {"dial": "変位計の読み", "minutes": "経過時間"}
    for number, stage in enumerate(root.iterfind(".//載荷"), 1):
        common = {**specimen, **values_at(stage, _STAGE), **figures_at(stage, _STAGE_FIGURES)}
        common["stage"] = str(number)
        for each in readings_in(
            "step_loading", stage.iter("圧密量測定"), pair, tuple(pair), common
        ):
            yield each._replace(place=f"載荷[{number}]/{each.place}")
