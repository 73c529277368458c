"""Groups a step-loading test's rows into stages, each with its pressure and its timed dial readings."""

from collections.abc import Sequence
from typing import NamedTuple

from classifier.fields.field import Field
from classifier.lab.consolidation.oedometer import check_time
from classifier.lab.consolidation.time_fitting import TimedDial, TimeFit, thin_out
from classifier.lab.readings import (
    MINUTES,
    fill_in,
    optional_float,
    optional_number,
    refusal,
    required_number,
    too_many,
)
from classifier.sample import Reading
from classifier.text import Text

PRESSURE = Field(
    "pressure", Text("consolidation pressure", "圧密圧力"), unit="kN/m²", sign="not_negative",
    words="載荷圧力",
)  # fmt: skip
DIAL = Field("dial", Text("dial reading", "変位計の読み"), unit="mm", words="変位計読み")
T90 = Field("t90", Text("t90"), unit="min")
CORRECTED_ZERO = Field(
    "corrected_zero", Text("corrected zero", "補正初期値"), unit="mm", words="圧密度0読み|d0"
)
_DIAL_AT_90 = Field("dial_at_90", Text("dial at 90", "圧密度90読み"), unit="mm")
MAX_STAGES = 100


class LoadingStage(NamedTuple):
    """`d0`, `t90` and `d90` are the operator's, where they are recorded."""

    pressure: float
    rows: list[Reading]
    """Only the rows with a dial reading are kept."""
    points: list[TimedDial]
    """The points start after t = 0."""
    at_loading: float | None
    """The dial read this at t = 0."""
    final: float
    d0: float | None
    t90: float | None
    d90: float | None


class StageFigures(NamedTuple):
    """A stage's compression counts from the dial reading `start`. The lengths are in cm."""

    stage: LoadingStage
    increase: float
    start: float
    settlement: float
    height: float
    mean_height: float
    e: float
    mv: float | None
    fit: TimeFit | None
    t90: float | None
    cv: float | None
    k: float | None


def stages_of(readings: Sequence[Reading]) -> list[LoadingStage]:
    """Return the stages. A row with no pressure goes on from the one above, unless it is numbered."""
    groups: list[list[Reading]] = []
    pressure = number = None
    for reading in readings:
        is_new = not groups or reading.cells.get("stage") != number
        if is_new or optional_number(reading, PRESSURE) not in (None, pressure):
            if not groups and not {PRESSURE.name, DIAL.name} & reading.cells.keys():
                continue  # a row for the specimen alone
            pressure = required_number(reading, PRESSURE)
            number = reading.cells.get("stage")
            groups.append([])
        groups[-1].append(reading)
    if len(groups) > MAX_STAGES:
        cure = Text(
            "Write one pressure for all the rows of a stage.",
            "同じ段階の行には、同じ圧密圧力を書いてください。",
        )
        raise too_many(groups[MAX_STAGES][0], Text("stages", "載荷段階"), MAX_STAGES, cure)
    return [_stage(group) for group in groups or [list(readings)]]


def _stage(readings: list[Reading]) -> LoadingStage:
    first = fill_in(readings, T90, CORRECTED_ZERO)[0]
    dials = [(row, dial) for row in readings if (dial := optional_float(row, DIAL)) is not None]
    if not dials:
        required_number(first, DIAL)
    points: list[TimedDial] = []
    for row, dial in dials:
        if len(dials) > 1 or optional_number(row, MINUTES) is not None:
            minutes = float(required_number(row, MINUTES))
            check_time(row, minutes, points[-1][0] if points else 0)
            points.append((minutes, dial))
    t90 = None if optional_number(first, T90) is None else float(required_number(first, T90))
    if t90 and len(points) > 1 and t90 > points[-1][0]:
        why = Text("it is after the stage's last reading", "この段階の最後の測定より後です")
        raise refusal(first, T90, why)
    return LoadingStage(
        float(required_number(first, PRESSURE)),
        [row for row, _ in dials],
        thin_out(points),
        points[0][1] if points and points[0][0] == 0 else None,
        dials[-1][1],
        optional_float(first, CORRECTED_ZERO),
        t90,
        optional_float(first, _DIAL_AT_90),
    )
