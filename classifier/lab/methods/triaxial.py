"""Finds each specimen's strength, and c and φ, by triaxial compression, JGS 0521 to 0524."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from classifier.cells import is_blank, plain
from classifier.fields.field import Field
from classifier.fields.table import SAMPLE_FIELDS
from classifier.lab.lab_test import (
    Cells,
    Figures,
    LabTest,
    Method,
    Reduction,
    Row,
    TemplateSheet,
    at_places,
)
from classifier.lab.readings import (
    COMPRESSION,
    DIAMETER,
    FORCE,
    HEIGHT,
    SPECIMEN,
    match_choice,
    operators_choices,
    optional_number,
    read_choice,
    read_name,
    refusal,
)
from classifier.lab.shear.envelopes import FITS, Envelope, MohrCircle, envelope_working
from classifier.lab.shear.specimens import CONFINING, SPECIMEN_COLUMN, specimens_in
from classifier.lab.shear.triaxial_audit import envelope_mismatches, specimen_mismatches
from classifier.lab.shear.triaxial_specimen import (
    CONSOLIDATION_HEIGHT,
    CONSOLIDATION_VOLUME,
    EXCESS_PRESSURE,
    VOLUME_CHANGE,
    VOLUME_STRAIN,
    TriaxialSpecimen,
    reduce_specimen,
    specimen_working,
)
from classifier.sample import Reading
from classifier.text import Message, Text, clip, note, warning

CONDITION = Field(
    "triaxial_condition", Text("triaxial condition", "三軸試験条件"), words="せん断試験条件"
)
STRENGTH_FIT = Field("strength_fit", Text("strength fit", "強度定数の求め方"))
LEAVE_OUT = Field("leave_out", Text("leave out", "除外する供試体"))

_CONDITIONS = {
    "UU": "b0521 jgs0521 非圧密非排水",
    "CU": "b0522 jgs0522 圧密非排水",
    "CUb": "b0523 jgs0523 cubar cu' c\u0304u\u0304 cu\u0304 c\u016b",
    "CD": "b0524 jgs0524 圧密排水",
}
_CONDITION_WORDS = {
    "UU": Text("unconsolidated undrained (UU)", "非圧密非排水（UU）"),
    "CU": Text("consolidated undrained (CU)", "圧密非排水（CU）"),
    "CUb": Text(
        "consolidated undrained, with pore pressure (CUb)", "圧密非排水・間隙水圧測定（CUb）"
    ),
    "CD": Text("consolidated drained (CD)", "圧密排水（CD）"),
}
_FITS = {"circles": "モール円", "level": "水平", "origin": "原点", "strength": "強度増加"}
_FIT_WORDS = {
    "circles": Text(
        "a least-squares envelope of the circles", "モールの応力円の包絡線（最小二乗法）"
    ),
    "level": Text("a level envelope (φ = 0)", "水平な包絡線（φ = 0）"),
    "origin": Text("an envelope through the origin (c = 0)", "原点を通る包絡線（c = 0）"),
    "strength": Text("a line of strength against pressure", "圧縮強さと側方向応力の回帰直線"),
}
_COLUMNS = (
    SPECIMEN_COLUMN,
    Field(CONFINING.name, Text("lateral stress", "側方向応力"), CONFINING.symbol, CONFINING.unit),
    Field("strength", Text("strength", "圧縮強さ"), "q", "kN/m²"),
    Field("strain", Text("axial strain", "軸ひずみ"), "εf", "%"),
)
_EFFECTIVE_COLUMNS = (
    EXCESS_PRESSURE,
    Field("sigma_r_eff", Text("effective lateral stress", "有効側方向応力"), "σr′", "kN/m²"),
)
_USUAL_SPECIMENS = 3
_NO_CONDITION = note(
    "condition_unknown",
    "The kind of test is not given. For a UU test, whose φ is taken as 0, give triaxial_condition=UU.",
    "試験条件の指定がありません。φ = 0 とする UU 試験なら triaxial_condition=UU を指定してください。",
)


class StressKind(NamedTuple):
    fields: tuple[str, str]
    prime: str
    fit_key: str

    def circles(self, specimens: list[TriaxialSpecimen]) -> list[MohrCircle]:
        circles = (each.effective if self.prime else each.total for each in specimens)
        return [circle for circle in circles if circle]

    def method(self, fit: str) -> Method:
        c, phi, words = f"c{self.prime}", f"φ{self.prime}", _FIT_WORDS[fit]
        text = Text(f"{c} and {phi} from {words}", f"{c} と {phi} は{words.ja}による")
        return Method(self.fit_key, fit, text)


TOTAL = StressKind(("c", "phi"), "", "strength_fit")
EFFECTIVE = StressKind(("c_eff", "phi_eff"), "′", "effective_fit")


@dataclass(kw_only=True)
class Triaxial(Reduction):
    condition: str | None
    specimens: list[TriaxialSpecimen]
    left_out: list[str]
    envelopes: dict[StressKind, Envelope]


def reduce(readings: list[Reading], cells: Cells) -> Triaxial:
    condition = read_choice(cells, CONDITION, _CONDITIONS) or _condition_of(readings)
    given = specimens_in(readings, CONFINING, CONSOLIDATION_VOLUME, CONSOLIDATION_HEIGHT)
    specimens = [reduce_specimen(each, condition) for each in given]
    omitted = _left_out(cells, [each.name for each in given])
    used = [each for each in specimens if each.given.name not in omitted]
    doubts = [each.given.about(doubt) for each in specimens for doubt in each.doubts]
    fit = read_choice(cells, STRENGTH_FIT, _FITS) or ("level" if condition == "UU" else None)
    if not condition and not fit:
        doubts.append(_NO_CONDITION)
    if len(used) < _USUAL_SPECIMENS:
        doubts.append(_few_specimens(len(used)))
    methods = [Method(CONDITION.name, condition, _CONDITION_WORDS[condition])] if condition else []
    working = [line for each in specimens for line in specimen_working(each)]
    results: dict[str, Decimal | str] = {}
    envelopes = {}
    # The level and strength fits have no meaning in effective stress.
    for kind, wanted in ((TOTAL, fit), (EFFECTIVE, fit if fit in ("circles", "origin") else None)):
        circles = kind.circles(used)
        if circles and (envelope := _envelope(kind, circles, wanted, doubts)):
            envelopes[kind] = envelope
            results[kind.fields[0]] = at_places(envelope.c, 1)
            results[kind.fields[1]] = at_places(envelope.phi, 1)
            methods.append(kind.method(envelope.fit))
            working += envelope_working(envelope, circles, kind.prime)
    if omitted:
        names = ",".join(omitted)
        words = Text(f"without specimen {clip(names)}", f"供試体 {clip(names)} を除く")
        methods.append(Method(LEAVE_OUT.name, names, words))
    columns = (*_COLUMNS, *(_EFFECTIVE_COLUMNS if condition == "CUb" else ()))
    return Triaxial(
        results=results,
        methods=methods,
        columns=columns,
        rows=[{each.name: row[each.name] for each in columns} for row in map(_row, specimens)],
        working=working,
        messages=doubts,
        condition=condition,
        specimens=specimens,
        left_out=omitted,
        envelopes=envelopes,
    )


def _left_out(cells: Cells, names: list[str]) -> list[str]:
    cell = cells.get(LEAVE_OUT.name)
    if is_blank(cell):
        return []
    typed = [read_name(cell)]
    if typed[0] not in names:
        typed = [read_name(each) for each in re.split(r"[\s,;、・+]+", plain(str(cell))) if each]
    if not set(typed) < set(names):
        listed = ", ".join(names[:10])
        why = Text(
            f"it must name some of the specimens {listed}, and not all",
            f"供試体 {listed} の中から、1 個以上を残して指定してください",
        )
        raise refusal(operators_choices(cells), LEAVE_OUT, why)
    return [name for name in names if name in typed]


def condition_named(cell: object) -> str | None:
    """Return the kind of test that a cell names, alone or as in 土の圧密排水(CD)三軸圧縮試験."""
    if is_blank(cell):
        return None
    parts = re.split(r"[\s()\[\]]|土の|三軸(?:圧縮)?(?:試験)?", plain(str(cell)))
    named = {match_choice(each, _CONDITIONS) for each in parts} - {None}
    if "CUb" in named:
        named.discard("CU")  # It is 圧密非排水 too.
    is_clear = len(named) == 1 and "一面" not in str(cell)  # A box shear test may say CD as well.
    return match_choice(cell, _CONDITIONS) or (named.pop() if is_clear else None)


def _condition_of(readings: list[Reading]) -> str | None:
    """Return the kind of test by the sheet's code, or else by what was measured."""

    def is_measured(column: Field) -> bool:
        return any(optional_number(reading, column) for reading in readings)

    if coded := match_choice(readings[0].cells.get(CONDITION.name), _CONDITIONS):
        return coded
    if is_measured(VOLUME_CHANGE):
        return "CD"
    if is_measured(EXCESS_PRESSURE):
        return "CUb"
    if is_measured(CONSOLIDATION_VOLUME) or is_measured(CONSOLIDATION_HEIGHT):
        return "CU"
    return None


def _envelope(
    kind: StressKind, circles: list[MohrCircle], wanted: str | None, doubts: list[Message]
) -> Envelope | None:
    """Fit the envelope as wanted. By default fit the circles, unless they give a negative c or φ."""
    envelope = FITS[wanted or "circles"](circles)
    if envelope is None:
        doubts.append(_no_envelope(kind, wanted or "circles"))
        return None
    for field, value, cure in zip(
        kind.fields, (envelope.c, envelope.phi), ("origin", "level"), strict=True
    ):
        if (shown := at_places(value, 1)) < 0:
            has_meaning = kind is TOTAL or cure == "origin"
            other = FITS[cure](circles) if has_meaning and not wanted else None
            doubts.append(_negative(field, shown, envelope.fit, other))
            return other or envelope
    return envelope


def _row(specimen: TriaxialSpecimen) -> Row:
    excess, effective = specimen.excess_at_peak, specimen.effective
    return {
        "specimen": specimen.given.name,
        "sigma_c": optional_number(specimen.given.first, CONFINING),
        "strength": at_places(specimen.peak.stress, 1),
        "strain": at_places(specimen.peak.strain, 2),
        "excess_pressure": None if excess is None else at_places(excess, 1),
        "sigma_r_eff": at_places(effective.lateral, 1) if effective else None,
    }


def _few_specimens(count: int) -> Message:
    return note(
        "few_specimens",
        f"c and φ want {_USUAL_SPECIMENS} specimens or more, and have {count}.",
        f"c と φ を求めるには供試体が {_USUAL_SPECIMENS} 個以上必要ですが、{count} 個です。",
    )


def _no_envelope(kind: StressKind, fit: str) -> Message:
    c, phi = f"c{kind.prime}", f"φ{kind.prime}"
    return warning(
        "no_envelope",
        f"These circles give no {c} and {phi} by the fit '{fit}'. "
        "Add a specimen at another sigma_c, or choose another strength_fit.",
        f"これらのモール円からは、求め方「{fit}」で {c} と {phi} を求められません。"
        "側方向応力の異なる供試体を加えるか、strength_fit で別の求め方を指定してください。",
    )


def _negative(field: str, value: Decimal, fit: str, used: Envelope | None) -> Message:
    en, ja = (
        f"The fit '{fit}' gives {field} = {value}",
        f"求め方「{fit}」では {field} が {value} と負になる",
    )
    if used:
        return note(
            "negative_fit",
            f"{en}, so '{used.fit}' is used.",
            f"{ja}ため、「{used.fit}」を使いました。",
        )
    return warning(
        "negative_fit",
        f"{en}. Choose another strength_fit, or a specimen to leave_out.",
        f"{ja}ので、strength_fit で別の求め方を、または leave_out で除く供試体を指定してください。",
    )


def audit(reduction: Triaxial, reported: Figures) -> Iterator[Message]:
    specimens = reduction.specimens
    for each in specimens:
        yield from map(each.given.about, specimen_mismatches(each))
    sheet_cells = specimens[0].given.first.cells
    for kind, ours in reduction.envelopes.items():
        circles = kind.circles(specimens)
        yield from envelope_mismatches(kind.fields, reported, sheet_cells, circles, ours)


_TEMPLATE = TemplateSheet(
    "三軸圧縮",
    "id triaxial_condition specimen_no specimen_height specimen_diameter sigma_c "
    "consolidation_volume consolidation_height compression axial_force excess_pressure "
    "volume_change",
    (
        "例-4 CUb 1 10.00 5.00 50 3.2 0.05 0 0 0 _",
        "例-4 _ _ _ _ _ _ _ 0.10 76 15.2 _",
        "例-4 _ _ _ _ _ _ _ 0.30 118 23.6 _",
        "例-4 _ _ _ _ _ _ _ 0.60 137 26.0 _",
        "例-4 _ _ _ _ _ _ _ 1.00 139 26.8 _",
        "例-4 _ _ _ _ _ _ _ 1.50 140 27.3 _",
        "例-4 _ 2 10.00 5.00 100 7.1 0.12 0 0 0 _",
        "例-4 _ _ _ _ _ _ _ 0.10 118 32.5 _",
        "例-4 _ _ _ _ _ _ _ 0.30 184 50.4 _",
        "例-4 _ _ _ _ _ _ _ 0.60 214 56.1 _",
        "例-4 _ _ _ _ _ _ _ 1.00 218 57.7 _",
        "例-4 _ _ _ _ _ _ _ 1.50 220 58.9 _",
        "例-4 _ 3 10.00 5.00 200 12.6 0.21 0 0 0 _",
        "例-4 _ _ _ _ _ _ _ 0.10 201 66.8 _",
        "例-4 _ _ _ _ _ _ _ 0.30 314 103.9 _",
        "例-4 _ _ _ _ _ _ _ 0.60 365 115.7 _",
        "例-4 _ _ _ _ _ _ _ 1.00 372 119.0 _",
        "例-4 _ _ _ _ _ _ _ 1.50 375 121.4 _",
    ),
)
TRIAXIAL = LabTest(
    name="triaxial",
    title=Text("triaxial compression", "三軸圧縮試験"),
    required=(FORCE, COMPRESSION, CONFINING),
    optional=(
        *(SPECIMEN, HEIGHT, DIAMETER, EXCESS_PRESSURE, VOLUME_CHANGE),
        *(VOLUME_STRAIN, CONSOLIDATION_VOLUME, CONSOLIDATION_HEIGHT),
    ),
    choices=(CONDITION, STRENGTH_FIT, LEAVE_OUT),
    gives=tuple(SAMPLE_FIELDS[name] for name in (*TOTAL.fields, *EFFECTIVE.fields)),
    reduce=reduce,
    audit=audit,
    template=_TEMPLATE,
    is_logged=True,
)
