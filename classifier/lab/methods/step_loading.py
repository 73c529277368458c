"""Finds e, mv, cv, k, Cc and pc from consolidation by step loading, JIS A 1217."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from classifier.fields.field import Field
from classifier.lab.consolidation import oedometer
from classifier.lab.consolidation.audit import audit_curve, audit_stages
from classifier.lab.consolidation.compression_curve import CHOICES, Consolidation, add_cc_and_pc
from classifier.lab.consolidation.oedometer import (
    CV,
    MINUTES_A_DAY,
    MV,
    E,
    K,
    P,
    RingSpecimen,
    check_height,
    permeability,
    permeability_line,
    specimen_of,
)
from classifier.lab.consolidation.stages import (
    CORRECTED_ZERO,
    DIAL,
    PRESSURE,
    T90,
    LoadingStage,
    StageFigures,
    stages_of,
)
from classifier.lab.consolidation.time_fitting import (
    FEWEST_READINGS,
    TV50,
    TV90,
    TimeFit,
    by_curve_rule,
    by_root_t,
    corrected_zero,
)
from classifier.lab.lab_test import (
    Cells,
    Figures,
    LabTest,
    Method,
    Row,
    TemplateSheet,
    WorkedLine,
    at_figures,
    at_places,
)
from classifier.lab.readings import MINUTES, read_choice, refusal
from classifier.sample import Reading
from classifier.text import Message, Text, join_list, warning

CV_METHOD = Field("cv_method", Text("cv method", "圧密係数の求め方"))
_CV_METHODS = {"root_t": "√t sqrtt ルートt taylor", "curve_rule": "curve 曲線定規"}
_CV_WORDS = {
    "root_t": Text("cv by the √t method", "圧密係数は √t 法"),
    "curve_rule": Text("cv by the curve rule", "圧密係数は曲線定規法"),
}
_CLOSEST_STAGES = 0.001  # log cycles
_MM_A_CM = 10
_DIAL_PLAY = 0.05  # mm by which a dial may go back under a greater load
_RATIO = Field("primary_ratio", Text("primary ratio", "一次圧密比"), "r")
_CV_CORRECTED = Field("cv_corrected", Text("cv′"), unit="cm²/d")


@dataclass(kw_only=True)
class StepLoading(Consolidation):
    specimen: RingSpecimen
    stages: list[StageFigures]
    stages_by_root_t: list[StageFigures]
    """The audit checks a laboratory against its own √t lines, whatever the user has chosen."""


def reduce(readings: list[Reading], cells: Cells) -> StepLoading:
    cv_method = read_choice(cells, CV_METHOD, _CV_METHODS) or "root_t"
    specimen, given = specimen_of(readings, cells), stages_of(readings)
    by_method = {each: list(_work_stages(given, specimen, each)) for each in {cv_method, "root_t"}}
    stages = by_method[cv_method]
    reduction = StepLoading(
        methods=[Method(CV_METHOD.name, cv_method, _CV_WORDS[cv_method])],
        columns=(P, E, MV, T90, CV, K, _RATIO, _CV_CORRECTED),
        rows=[_row(each) for each in stages],
        working=[*specimen.working, *(line for s in stages for line in _working(s, specimen))],
        messages=list(_without_cv(stages)),
        points=[(each.stage.pressure, each.e) for each in stages],
        specimen=specimen,
        stages=stages,
        stages_by_root_t=by_method["root_t"],
    )
    add_cc_and_pc(reduction, cells, _CLOSEST_STAGES)
    return reduction


def audit(reduction: StepLoading, reported: Figures) -> Iterator[Message]:
    yield from audit_stages(reduction.stages_by_root_t, reduction.specimen)
    yield from audit_curve(reduction, reported)


def _work_stages(
    stages: list[LoadingStage], specimen: RingSpecimen, cv_method: str
) -> Iterator[StageFigures]:
    height, pressure = specimen.height, 0.0
    for stage, start in zip(stages, _starting_dials(stages), strict=True):
        increase = stage.pressure - pressure
        if not increase and not pressure:
            continue  # the dial before any load
        settlement = (stage.final - start) / _MM_A_CM
        _check_direction(stage, start, is_further_load=0 < pressure < stage.pressure)
        check_height(specimen, height - settlement, stage.rows[-1], DIAL)
        mean_height = height - settlement / 2
        fit = _fit(stage, cv_method) if increase > 0 else None
        t90 = fit.t90 if fit else stage.t90 if increase > 0 else None
        cv = TV90 * (mean_height / 2) ** 2 * MINUTES_A_DAY / t90 if t90 else None
        mv = settlement / mean_height / increase if increase else None
        height -= settlement
        e, k = specimen.void_ratio(height), permeability(cv, mv)
        yield StageFigures(
            stage, increase, start, settlement, height, mean_height, e, mv, fit, t90, cv, k
        )
        pressure = stage.pressure


def _starting_dials(stages: list[LoadingStage]) -> list[float]:
    """Return the dial reading that each stage's compression is counted from."""
    later = [stage.final for stage in stages[:-1]]
    if all(stage.at_loading == 0 for stage in stages):  # the dial was set to 0 for every stage
        later = [0.0] * len(later)
    return [_first_dial(stages[0]), *later]


def _first_dial(stage: LoadingStage) -> float:
    """Return d0. The cap beds in under the first load, so the reading at t = 0 is a last resort."""
    if stage.d0 is not None:
        return stage.d0
    if len(stage.points) >= FEWEST_READINGS:
        return corrected_zero(stage.points)
    return stage.at_loading or 0.0


def _check_direction(stage: LoadingStage, start: float, *, is_further_load: bool) -> None:
    """Refuse a dial that goes back by more than a clay may swell under light loads."""
    if is_further_load and stage.final < start - _DIAL_PLAY:
        why = Text(
            f"it is below {start:g}, where the stage began, though the load rose. "
            "The dial must count compression upwards, and run on from stage to stage",
            f"荷重が増えたのに、この段階の始めの読み {start:g} より小さくなっています。"
            "圧縮を正とし、前の段階から続く読みにしてください",
        )
        raise refusal(stage.rows[-1], DIAL, why)


def _fit(stage: LoadingStage, cv_method: str) -> TimeFit | None:
    if len(stage.points) < FEWEST_READINGS:
        return None
    if cv_method == "curve_rule":
        return by_curve_rule(stage.points)
    return by_root_t(stage.points, stage.d0, stage.t90, stage.d90)


def _primary_ratio(figures: StageFigures) -> float | None:
    fit = figures.fit
    if fit is None or figures.settlement <= 0 or fit.d100 <= fit.d0:
        return None
    return (fit.d100 - fit.d0) / _MM_A_CM / figures.settlement


def _row(figures: StageFigures) -> Row:
    def round_to(value: float | None, digits: int) -> Decimal | None:
        return None if value is None else at_figures(value, digits)

    ratio = _primary_ratio(figures)
    return {
        "p": at_figures(figures.stage.pressure, 6),
        "e": at_places(figures.e, 3),
        "mv": round_to(figures.mv, 3),
        "t90": round_to(figures.t90, 3),
        "cv": round_to(figures.cv, 4),
        "k": round_to(figures.k, 3),
        "primary_ratio": at_places(ratio, 3) if ratio else None,
        "cv_corrected": at_figures(ratio * figures.cv, 4) if ratio and figures.cv else None,
    }


def _working(figures: StageFigures, specimen: RingSpecimen) -> Iterator[WorkedLine]:
    stage, fit, mv, cv = figures.stage, figures.fit, figures.mv, figures.cv
    of, mean = f" (p = {stage.pressure:g})", f"{figures.mean_height:.4f}"
    settlement = f"{figures.settlement:.4f}"
    dials = f"(df − di)/10 = ({stage.final:g} − {round(figures.start, 4):g})/10"
    yield WorkedLine(f"ΔH{of}", dials, f"{settlement} cm")
    voids = f"H/Hs − 1 = {figures.height:.4f}/{specimen.solid_height:.4f} − 1"
    yield WorkedLine(f"e{of}", voids, str(at_places(figures.e, 3)))
    if mv is not None:
        formula = f"(ΔH/Hm)/Δp = ({settlement}/{mean})/{figures.increase:g}"
        yield WorkedLine(f"mv{of}", formula, f"{mv:.2e} m²/kN")
    if cv is None or figures.t90 is None:
        return
    name, factor, minutes = (
        ("t50", TV50, fit.t50) if fit and fit.t50 else ("t90", TV90, figures.t90)
    )
    yield WorkedLine(name + of, _timing_words(figures), f"{minutes:.3g} min")
    formula = f"{factor} (Hm/2)² 1440/{name} = {factor}×({mean}/2)²×1440/{minutes:.4g}"
    yield WorkedLine(f"cv{of}", formula, f"{at_figures(cv, 4)} cm²/d")
    if mv and figures.k:
        yield permeability_line(f"k{of}", cv, mv, figures.k)
    if fit and (ratio := _primary_ratio(figures)):
        formula = f"(d100 − d0)/(10 ΔH) = ({fit.d100:.4f} − {fit.d0:.4f})/(10×{settlement})"
        yield WorkedLine(f"r{of}", formula, f"{ratio:.3f}")
        formula = f"r cv = {ratio:.3f}×{at_figures(cv, 4)}"
        yield WorkedLine(f"cv′{of}", formula, f"{at_figures(ratio * cv, 4)} cm²/d")


def _timing_words(figures: StageFigures) -> Text:
    fit = figures.fit
    if fit is None or (figures.stage.t90 and not fit.t50):
        return Text("as recorded", "記録値")
    if fit.t50:
        ends = f"d0 = {fit.d0:.4f}, d100 = {fit.d100:.4f} mm"
        return Text(f"curve rule, {ends}", f"曲線定規法 {ends}")
    ends = f"d0 = {fit.d0:.4f}, d90 = {fit.d90:.4f} mm"
    if figures.stage.d90 is not None and math.isclose(figures.stage.d90, fit.d90, abs_tol=1e-6):
        return Text(f"√t method, the recorded line, {ends}", f"√t 法（記録された直線） {ends}")
    return Text(f"√t method, steepest early chord, {ends}", f"√t 法（初期の最急勾配） {ends}")


def _without_cv(stages: list[StageFigures]) -> Iterator[Message]:
    """Warn of the stages with no cv, but for those that have only their last reading."""
    pressures = join_list(
        f"{each.stage.pressure:g}"
        for each in stages
        if each.increase > 0 and each.cv is None and len(each.stage.points) > 1
    )
    if pressures:
        yield warning(
            "no_cv",
            f"No cv at {pressures} kN/m²: the readings are too few, or do not level off. "
            "Give the stage's t90.",
            f"{pressures.ja} kN/m² の段階は、測定が少ないか沈下が収束していないため、圧密係数が求まりません。"
            "その段階の t90 を入力してください。",
        )


_TEMPLATE = TemplateSheet(
    "段階載荷圧密",
    "id specimen_height specimen_diameter dry_mass rho_s pressure minutes dial t90 corrected_zero",
    (
        "例-4 2 6 60 2.68 10 0 0 _ _",
        "例-4 _ _ _ _ _ 1440 0.095 _ _",
        "例-4 _ _ _ _ 20 1440 0.206 _ _",
        "例-4 _ _ _ _ 40 1440 0.380 _ _",
        "例-4 _ _ _ _ 80 1440 0.752 _ _",
        "例-4 _ _ _ _ 160 0.1 0.895 _ _",
        "例-4 _ _ _ _ _ 0.25 0.954 _ _",
        "例-4 _ _ _ _ _ 0.5 1.022 _ _",
        "例-4 _ _ _ _ _ 1 1.117 _ _",
        "例-4 _ _ _ _ _ 2 1.252 _ _",
        "例-4 _ _ _ _ _ 4 1.423 _ _",
        "例-4 _ _ _ _ _ 7 1.551 _ _",
        "例-4 _ _ _ _ _ 10 1.607 _ _",
        "例-4 _ _ _ _ _ 15 1.642 _ _",
        "例-4 _ _ _ _ _ 30 1.666 _ _",
        "例-4 _ _ _ _ _ 60 1.685 _ _",
        "例-4 _ _ _ _ _ 1440 1.782 _ _",
        "例-4 _ _ _ _ 320 0.1 1.965 _ _",
        "例-4 _ _ _ _ _ 0.25 2.043 _ _",
        "例-4 _ _ _ _ _ 0.5 2.131 _ _",
        "例-4 _ _ _ _ _ 1 2.257 _ _",
        "例-4 _ _ _ _ _ 2 2.432 _ _",
        "例-4 _ _ _ _ _ 4 2.644 _ _",
        "例-4 _ _ _ _ _ 7 2.790 _ _",
        "例-4 _ _ _ _ _ 10 2.848 _ _",
        "例-4 _ _ _ _ _ 15 2.881 _ _",
        "例-4 _ _ _ _ _ 30 2.907 _ _",
        "例-4 _ _ _ _ _ 60 2.929 _ _",
        "例-4 _ _ _ _ _ 1440 3.048 _ _",
        "例-4 _ _ _ _ 640 1440 4.236 _ _",
        "例-4 _ _ _ _ 1280 1440 5.345 _ _",
        "例-4 _ _ _ _ 10 1440 4.197 _ _",
    ),
)
STEP_LOADING = LabTest(
    name="step_loading",
    shown_as="consolidation",
    title=oedometer.TITLE,
    required=(DIAL, PRESSURE),
    optional=(MINUTES, *oedometer.RING, T90, CORRECTED_ZERO),
    choices=(*CHOICES, CV_METHOD),
    gives=oedometer.RESULTS,
    reduce=reduce,
    audit=audit,
    template=_TEMPLATE,
    is_logged=True,
)
