"""Finds the permeability at 15 °C from runs at a constant or a falling head, by JIS A 1218."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from classifier.fields.field import Field
from classifier.fields.table import SAMPLE_FIELDS
from classifier.lab import water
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
    TEMPERATURE,
    ImpossibleReading,
    fill_in,
    refusal,
    required_number,
)
from classifier.lab.tolerance import check_row, is_between, mismatch
from classifier.numbers import mean, show, to_figures, to_places
from classifier.sample import Reading
from classifier.text import Message, Text

SECONDS = Field("seconds", Text("flow time", "測定時間"), unit="s", words="透水時間")
HEAD = Field("head", Text("head", "水位差"), unit="cm", words="水頭差")
OUTFLOW = Field("outflow", Text("outflow", "流出水量"), unit="cm³", words="透水量")
HEAD_AT_START = Field(
    "head_at_start", Text("head at start", "測定開始時の水位差"), unit="cm", words="h1"
)
HEAD_AT_END = Field("head_at_end", Text("head at end", "測定終了時の水位差"), unit="cm", words="h2")
STANDPIPE_AREA = Field(
    "standpipe_area", Text("standpipe area", "スタンドパイプ断面積"), unit="cm²", words="スタンドパイプの断面積"
)  # fmt: skip
AREA = Field(
    "specimen_area",
    Text("specimen area", "供試体断面積"),
    unit="cm²",
    words="供試体の断面積|断面積",
)

_K15 = SAMPLE_FIELDS["k15"]
_STANDARD_DEGREES = Decimal(15)
_ALLOWED_SHARE = Decimal("0.02")  # tables of viscosity differ, and k is rounded twice
# In m/s. Wider than intact rock and open gravel.
_SLOWEST, _FASTEST = Decimal("1e-18"), Decimal(10)
_HEADS = {
    "constant": Text("constant head", "定水位法"),
    "falling": Text("falling head", "変水位法"),
    "constant+falling": Text("constant and falling head", "定水位法と変水位法"),
}


@dataclass(kw_only=True)
class Permeability(Reduction):
    runs: list[tuple[Reading, Decimal]]
    """Each run has its k15."""


def reduce(readings: list[Reading], _: Cells) -> Permeability:
    once = HEIGHT, DIAMETER, AREA, STANDPIPE_AREA, HEAD, TEMPERATURE
    columns = TEMPERATURE, Field("k_t", Text("kT"), unit="m/s"), _K15
    reduction, heads = Permeability(columns=columns, runs=[]), set()
    for number, reading in enumerate(fill_in(readings, *once), 1):
        is_constant = _is_constant_head(reading)
        heads.add("constant" if is_constant else "falling")
        k_t, formula = _constant_head(reading) if is_constant else _falling_head(reading)
        _check_possible(reading, k_t, formula)
        degrees = water.temperature(reading)
        ratio = water.viscosity(degrees) / water.viscosity(_STANDARD_DEGREES)
        k_t, k15 = to_figures(k_t, 4), to_figures(k_t * ratio, 3)
        correction = f"kT·η{show(degrees)}/η15 = {k_t:.3e}×{to_places(ratio, 4)}"
        reduction.working += [
            WorkedLine(f"kT ({number})", formula, f"{k_t:.3e} m/s"),
            WorkedLine(f"k15 ({number})", correction, f"{k15:.2e} m/s"),
        ]
        reduction.runs.append((reading, k15))
        reduction.rows.append({"temperature": degrees, "k_t": k_t, "k15": k15})
    each = [k15 for _, k15 in reduction.runs]
    value = reduction.results["k15"] = to_figures(mean(each), 3)
    reduction.working.append(mean_line("k15", [f"{k:.2e}" for k in each], f"{value:.2e} m/s"))
    head = "+".join(sorted(heads))
    reduction.methods.append(Method("head", head, _HEADS[head]))
    return reduction


def _is_constant_head(reading: Reading) -> bool:
    has_levels = HEAD_AT_START.name in reading.cells or HEAD_AT_END.name in reading.cells
    if not has_levels and OUTFLOW.name not in reading.cells:
        raise ImpossibleReading(
            reading,
            "outflow is missing. For a falling head, give head_at_start and head_at_end.",
            f"{OUTFLOW.label.ja}が未入力です。変水位では{HEAD_AT_START.label.ja}と{HEAD_AT_END.label.ja}を入力してください。",
        )
    return not has_levels or {OUTFLOW.name, HEAD.name} <= reading.cells.keys()


def _constant_head(reading: Reading) -> tuple[Decimal, str]:
    length, outflow, head, seconds = (
        required_number(reading, column) for column in (HEIGHT, OUTFLOW, HEAD, SECONDS)
    )
    area = _area(reading)
    numbers = f"{show(length)}×{show(outflow)}/({show(head)}×{show(area, 4)}×{show(seconds)})"
    return length * outflow / (head * area * seconds) / 100, f"L Q/(h A t)/100 = {numbers}/100"


def _falling_head(reading: Reading) -> tuple[Decimal, str]:
    pipe, length, start, end, seconds = (
        required_number(reading, column)
        for column in (STANDPIPE_AREA, HEIGHT, HEAD_AT_START, HEAD_AT_END, SECONDS)
    )
    if end >= start:
        why = Text(
            f"it must be below head_at_start, {show(start)}",
            f"{HEAD_AT_START.label.ja} {show(start)} より小さいはずです",
        )
        raise refusal(reading, HEAD_AT_END, why)
    area = _area(reading)
    numbers = (
        f"{show(pipe)}×{show(length)}×ln({show(start)}/{show(end)})"
        f"/({show(area, 4)}×{show(seconds)})"
    )
    k_t = pipe * length * (start / end).ln() / (area * seconds) / 100
    return k_t, f"a L ln(h1/h2)/(A t)/100 = {numbers}/100"


def _area(reading: Reading) -> Decimal:
    if AREA.name in reading.cells:
        return required_number(reading, AREA)
    return PI * required_number(reading, DIAMETER) ** 2 / 4


def _check_possible(reading: Reading, k_t: Decimal, formula: str) -> None:
    if not _SLOWEST <= k_t <= _FASTEST:
        raise ImpossibleReading(
            reading,
            f"{formula} = {k_t:.2e} m/s, which no soil has. Check the values and their units.",
            f"{formula} = {k_t:.2e} m/s となり、土ではあり得ません。値と単位を確認してください。",
        )


def audit(reduction: Permeability, reported: Figures) -> Iterator[Message]:
    for reading, k15 in reduction.runs:
        yield from check_row(_K15, reading, k15, k15 * _ALLOWED_SHARE)
    # An operator may leave out the runs before the flow was steady, so any value among them passes.
    each = [k15 for _, k15 in reduction.runs]
    low, high = min(each) * (1 - _ALLOWED_SHARE), max(each) * (1 + _ALLOWED_SHARE)
    if "k15" in reported and not is_between(reported["k15"], low, high):
        yield mismatch(_K15.term, reported["k15"], Decimal(reduction.results["k15"]))


_TEMPLATE = TemplateSheet(
    "透水",
    "id specimen_height specimen_diameter standpipe_area seconds temperature "
    "head_at_start head_at_end head outflow",
    (
        "例-4 12.00 10.00 0.503 21600 18.0 150.0 141.2 _ _",
        "例-4 _ _ _ 25200 18.5 150.0 139.6 _ _",
        "例-4 _ _ _ 28800 19.0 150.0 138.1 _ _",
    ),
)
PERMEABILITY = LabTest(
    name="permeability",
    title=Text("permeability", "透水試験"),
    required=(SECONDS, HEIGHT),
    optional=(
        DIAMETER,
        AREA,
        TEMPERATURE,
        HEAD,
        OUTFLOW,
        HEAD_AT_START,
        HEAD_AT_END,
        STANDPIPE_AREA,
    ),
    gives=(_K15,),
    reduce=reduce,
    audit=audit,
    template=_TEMPLATE,
)
