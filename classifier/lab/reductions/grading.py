"""Sieving and sedimentation."""

from decimal import Decimal
from itertools import pairwise

from classifier.lab.curve import field_name
from classifier.lab.headings import is_pan
from classifier.lab.reductions import water
from classifier.lab.reductions.readings import (
    Impossible,
    Reduced,
    carried,
    optional,
    refused,
    required,
)
from classifier.lab.sample import Reading
from classifier.numbers import show, to_figures, to_places
from classifier.text import Message, Text, warning

SPLIT = Decimal(2)
"""What passes this sieve, in mm, is tested as a subsample."""
_ALL = Decimal(100)
_WEIGHING_LOSS = Decimal("0.01")
_GRAVITY = 980
_CYLINDER = 1000
# The hydrometer's correction F, times 10,000, by temperature. It is linear between the points.
_CORRECTIONS = (
    *((8, -5), (12, -5), (13, 0), (16, 0), (17, 5), (19, 5), (20, 10), (22, 10)),
    *((23, 15), (24, 15), (25, 20), (26, 20), (27, 25), (28, 25), (29, 30), (31, 35)),
)


def sieve_passing(readings: list[Reading]) -> tuple[dict[Decimal, Decimal], list[Message]]:
    """Percent passing by size, not yet rounded."""
    readings = carried(readings, "dry_mass", "subsample_mass")
    by_size: dict[Decimal, Reading] = {}
    for reading in readings:
        if "retained" in reading.cells:
            pan = is_pan(reading.cells.get("size"))
            size = Decimal(0) if pan else required(reading, "size", may_be_zero=True)
            if by_size.setdefault(size, reading) is not reading:
                raise refused(
                    reading, "size", Text("this sieve is given twice", "同じふるいが 2 回あります")
                )
    rows = sorted(by_size.items(), reverse=True)
    if "subsample_mass" not in readings[0].cells:
        return _stack(rows, "dry_mass", _ALL)
    coarse, doubts = _stack([row for row in rows if row[0] >= SPLIT], "dry_mass", _ALL)
    share = min(coarse.values(), default=_ALL)
    fine, more = _stack([row for row in rows if row[0] < SPLIT], "subsample_mass", share)
    return (coarse or {SPLIT: _ALL}) | fine, doubts + more


def sieve(readings: list[Reading]) -> Reduced:
    passing, doubts = sieve_passing(readings)
    values = {field_name(size): to_places(percent, 1) for size, percent in passing.items()}
    return Reduced(dict(values), Text("sieve masses", "ふるい分析の残留質量から"), doubts)


def _stack(
    rows: list[tuple[Decimal, Reading]], mass_name: str, share: Decimal
) -> tuple[dict[Decimal, Decimal], list[Message]]:
    if not rows:
        return {}, []
    mass, total = required(rows[0][1], mass_name), Decimal(0)
    passing = {}
    for size, reading in rows:
        if required(reading, mass_name) != mass:
            why = Text(
                f"it is {mass} on another row. Give a subsample's mass as subsample_mass",
                f"ほかの行では {mass} です。分取した試料の質量は「分取試料の炉乾燥質量」に書いてください",
            )
            raise refused(reading, mass_name, why)
        total += required(reading, "retained", may_be_zero=True)
        if size and total > mass * (1 + _WEIGHING_LOSS):
            raise Impossible(
                reading,
                f"{total} g is retained down to {show(size)} mm, more than the dry mass of {mass} g.",
                f"{show(size)} mm までの残留質量 {total} g が、炉乾燥質量 {mass} g を超えています。",
            )
        if size:
            passing[size] = share * max(1 - total / mass, Decimal(0))
    has_pan = not rows[-1][0]
    if abs(total - mass) <= mass * _WEIGHING_LOSS if has_pan else total <= mass:
        return passing, []
    return passing, [
        warning(
            "masses_do_not_add_up",
            f"The retained masses add up to {total} g, but the dry mass is {mass} g.",
            f"残留質量の合計 {total} g が、炉乾燥質量 {mass} g と合いません。",
        )
    ]


def hydrometer(readings: list[Reading], rho_s: object, share: Decimal | None) -> Reduced:
    values: dict[str, Decimal | str] = {}
    doubts = []
    if share is None:
        doubts.append(
            warning(
                "hydrometer_unscaled",
                "No passing_2 is known, so all of the soil is taken to pass 2 mm.",
                "2mm 通過率が不明なため、全量が 2mm を通過するものとして沈降分析を計算しました。",
            )
        )
    for size, percent in hydrometer_points(readings, rho_s, _ALL if share is None else share):
        values.setdefault(field_name(to_figures(size, 3)), to_places(percent, 1))
    return Reduced(values, Text("hydrometer", "沈降分析から"), doubts)


def hydrometer_points(
    readings: list[Reading], rho_s: object, share: Decimal
) -> list[tuple[Decimal, Decimal]]:
    """Size and percent passing for each reading, not yet rounded."""
    points = []
    for reading in carried(readings, "dry_mass", "meniscus"):
        reading = reading._replace(cells={"rho_s": rho_s, **reading.cells})
        degrees, solid = water.temperature(reading), required(reading, "rho_s")
        liquid = water.density(degrees)
        if solid <= liquid:
            raise refused(
                reading, "rho_s", Text("it must exceed that of water", "水の密度より大きいはずです")
            )
        speed = required(reading, "effective_depth") / required(reading, "minutes")
        size = (30 * water.viscosity(degrees) / (_GRAVITY * (solid - liquid)) * speed).sqrt()
        factor = (
            _ALL * _CYLINDER / required(reading, "dry_mass") * solid * liquid / (solid - liquid)
        )
        excess = (
            _scale(reading) + (optional(reading, "meniscus") or 0) + _correction(reading, degrees)
        )
        # The first reading of a pure clay and the last of a sand fall a little outside.
        if not -5 < factor * excess < 110:
            percent = to_places(factor * excess, 1)
            why = Text(f"it gives {percent} % passing", f"通過率が {percent}% になります")
            raise refused(reading, "reading", why)
        points.append((size, share * min(max(factor * excess, Decimal(0)), _ALL) / _ALL))
    return points


def _scale(reading: Reading) -> Decimal:
    """0.0155, which people also write as 1.0155 and as 0155."""
    value = optional(reading, "reading")
    if value is None:
        return required(reading, "reading")
    if "." not in str(reading.cells["reading"]):
        return value.scaleb(-4)
    return value - 1 if value > Decimal("0.5") else value


def _correction(reading: Reading, degrees: Decimal) -> Decimal:
    given = optional(reading, "correction")
    if given is not None:
        return given
    for (t0, f0), (t1, f1) in pairwise(_CORRECTIONS):
        if t0 <= degrees <= t1:
            return (f0 + (f1 - f0) * (degrees - t0) / (t1 - t0)).scaleb(-4)
    span = f"{_CORRECTIONS[0][0]}–{_CORRECTIONS[-1][0]}"
    why = Text(
        f"outside {span} °C, give F in a column headed correction",
        f"{span} ℃の範囲外では「補正係数」の列に F を入力してください",
    )
    raise refused(reading, "temperature", why)
