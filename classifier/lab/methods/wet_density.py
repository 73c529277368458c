"""Finds the wet density as the mean of the specimens' mass over volume, by JIS A 1225."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from classifier.fields.field import Field
from classifier.fields.table import SAMPLE_FIELDS
from classifier.lab.lab_test import (
    Cells,
    Figures,
    LabTest,
    Method,
    Reduction,
    TemplateSheet,
    WorkedLine,
    mean_line,
)
from classifier.lab.readings import (
    DIAMETER,
    HEIGHT,
    PI,
    SPECIMEN,
    VOLUME,
    ImpossibleReading,
    W,
    fill_in,
    required_number,
)
from classifier.lab.tolerance import check_figure, check_row
from classifier.numbers import mean, show, to_places
from classifier.sample import Reading
from classifier.text import Message, Text

MASS = Field("specimen_mass", Text("specimen mass", "供試体質量"), unit="g", words="供試体の質量")
RHO_T, RHO_D = SAMPLE_FIELDS["rho_t"], SAMPLE_FIELDS["rho_d"]

_ALLOWANCE = Decimal("0.005")  # 0.005 cm of a 3.5 cm diameter, lost in rounding its mean
# These are wider than dry peat and iron ore, so only a wrong unit or a lost digit falls outside.
_LIGHTEST, _HEAVIEST = Decimal("0.05"), Decimal(6)
_CALLIPERS = Method(
    "volume", "callipers", Text("volume measured with callipers", "体積はノギス法による")
)
_RECORDED = Method("volume", "given", Text("volume as recorded", "体積は記録値"))


@dataclass(kw_only=True)
class WetDensity(Reduction):
    specimens: list[tuple[Reading, Decimal]]


def reduce(readings: list[Reading], _: Cells) -> WetDensity:
    has_volume = any(VOLUME.name in reading.cells for reading in readings)
    reduction = WetDensity(
        methods=[_RECORDED if has_volume else _CALLIPERS],
        columns=(Field("volume", Text("V"), unit="cm³"), RHO_T, W, RHO_D),
        specimens=[],
    )
    for number, reading in enumerate(fill_in(readings, HEIGHT, DIAMETER), 1):
        mass = required_number(reading, MASS)
        volume, formula, sizes = _volume(reading)
        grounds = Text(f"{MASS.name} {show(mass)}, {sizes}", f"供試体質量 {show(mass)}、{sizes.ja}")
        rho_t = check_density(reading, mass / volume, grounds)
        volume = to_places(volume, 2)
        reduction.working += [
            WorkedLine(f"V ({number})", formula, f"{volume} cm³"),
            WorkedLine(f"ρt ({number})", f"m/V = {show(mass)}/{volume}", f"{rho_t} g/cm³"),
        ]
        w = rho_d = None
        if W.name in reading.cells:
            w = required_number(reading, W)
            rho_d, line = dry_density(f"ρd ({number})", rho_t, w)
            reduction.working.append(line)
        reduction.specimens.append((reading, rho_t))
        reduction.rows.append({"volume": volume, "rho_t": rho_t, "w": w, "rho_d": rho_d})
    densities = [rho_t for _, rho_t in reduction.specimens]
    value = reduction.results["rho_t"] = to_places(mean(densities), 3)
    reduction.working.append(mean_line("ρt", densities, f"{value} g/cm³"))
    return reduction


def _volume(reading: Reading) -> tuple[Decimal, str, Text]:
    """Return the volume, its formula, and the readings that it came from.

    Only a delivery's sheet gives a volume, for a specimen that was not measured with callipers.
    """
    if VOLUME.name in reading.cells:
        volume = required_number(reading, VOLUME)
        named = Text(f"volume {show(volume)}", f"体積 {show(volume)}")
        return volume, Text("as measured", "測定値"), named
    diameter, height = required_number(reading, DIAMETER), required_number(reading, HEIGHT)
    across, high = show(diameter), show(height)
    named = Text(
        f"specimen_diameter {across}, specimen_height {high}", f"直径 {across}、高さ {high}"
    )
    return PI * diameter**2 * height / 4, f"π D² H/4 = π×{across}²×{high}/4", named


def check_density(reading: Reading, density: Decimal, grounds: Text) -> Decimal:
    """Return the density rounded, or refuse one that no soil has. `grounds` names its readings."""
    if not _LIGHTEST <= density <= _HEAVIEST:
        shown = show(density, 4)
        raise ImpossibleReading(
            reading,
            f"{grounds}: no soil has a density of {shown} g/cm³. Check the values and their units.",
            f"{grounds.ja}: 密度が {shown} g/cm³ となり、土ではあり得ません。値と単位を確認してください。",
        )
    return to_places(density, 3)


def dry_density(label: str, rho_t: Decimal, w: Decimal) -> tuple[Decimal, WorkedLine]:
    rho_d = to_places(rho_t / (1 + w / 100), 3)
    formula = f"ρt/(1 + w/100) = {rho_t}/(1 + {show(w)}/100)"
    return rho_d, WorkedLine(label, formula, f"{rho_d} g/cm³")


def audit(reduction: WetDensity, reported: Figures) -> Iterator[Message]:
    for reading, rho_t in reduction.specimens:
        yield from check_row(RHO_T, reading, rho_t, _ALLOWANCE)
    yield from check_figure(RHO_T, reported.get("rho_t"), reduction.results["rho_t"], _ALLOWANCE)


WET_DENSITY = LabTest(
    name="wet_density",
    title=Text("wet density", "湿潤密度試験"),
    required=(MASS, HEIGHT, DIAMETER),
    optional=(SPECIMEN, W),
    gives=(RHO_T,),
    reduce=reduce,
    audit=audit,
    template=TemplateSheet(
        "湿潤密度",
        "id specimen_no specimen_mass specimen_height specimen_diameter w",
        ("例-4 1 131.62 8.00 3.50 48.2", "例-4 2 130.95 7.98 3.50 49.0"),
    ),
)
