"""Turns the masses that sieves retain into percent passing, by JIS A 1204."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from classifier.cells import is_pan
from classifier.fields.field import Field
from classifier.fields.table import PASSING, SAMPLE_FIELDS, SIZE
from classifier.lab.curve import SPLIT, field_name, point_field, size_of
from classifier.lab.grading import FRACTIONS, GRADING
from classifier.lab.lab_test import (
    Cells,
    Figures,
    LabTest,
    Method,
    Reduction,
    TemplateSheet,
    WorkedLine,
)
from classifier.lab.readings import DRY_MASS, ImpossibleReading, fill_in, refusal, required_number
from classifier.lab.tolerance import check_figure
from classifier.numbers import show, to_places
from classifier.sample import Reading
from classifier.text import Message, Text, warning

RETAINED = Field(
    "retained", Text("retained", "残留質量"), unit="g", sign="not_negative",
    reserved="残留質量|残留試料質量|mass retained|retained mass",
)  # fmt: skip
SUBSAMPLE_MASS = Field(
    "subsample_mass", Text("subsample mass", "分取試料の炉乾燥質量"), unit="g", reserved="分取試料の炉乾燥質量"
)  # fmt: skip

_FINES = SAMPLE_FIELDS["fines"]
_ALLOWANCE = Decimal("0.2")
_ALL = Decimal(100)
_WEIGHING_LOSS = Decimal("0.01")
_WHOLE = Method("sieving", "whole", Text("the whole sample sieved", "全試料のふるい分析"))
_WITH_SUBSAMPLE = Method(
    "sieving",
    "subsample",
    Text(
        "sieving, with a subsample of the finer part",
        "ふるい分析（細かい部分は分取した試料による）",
    ),
)


class _Sieve(NamedTuple):
    retained: Decimal
    total: Decimal
    """The total is what this sieve and the coarser ones of its stack retain."""
    mass: Decimal
    share: Decimal
    """The stack's mass stands for this percentage of the soil."""

    @property
    def passing(self) -> Decimal:
        return self.share * max(1 - self.total / self.mass, Decimal(0))


_ALL_PASSES = _Sieve(Decimal(0), Decimal(0), Decimal(1), _ALL)


def reduce(readings: list[Reading], _: Cells) -> Reduction:
    sieves, doubts = _sieves(readings)
    has_subsample = any(SUBSAMPLE_MASS.name in reading.cells for reading in readings)
    found = Reduction(
        origin=Text("sieve masses", "ふるい分析の残留質量から"),
        methods=[_WITH_SUBSAMPLE if has_subsample else _WHOLE],
        columns=(SIZE, RETAINED, PASSING),
        messages=doubts,
    )
    for size, sieve in sieves.items():
        passing = found.results[field_name(size)] = to_places(sieve.passing, 1)
        found.rows.append({"size": size, "retained": sieve.retained, "passing": passing})
        share = show(sieve.share, 4)
        formula = f"{share} (1 − Σm/ms) = {share}×(1 − {sieve.total}/{sieve.mass})"
        if not sieve.total:
            formula = Text("nothing is retained", "残留なし")
        found.working.append(WorkedLine(f"P({show(size)} mm)", formula, f"{passing} %"))
    return found


def _sieves(readings: list[Reading]) -> tuple[dict[Decimal, _Sieve], list[Message]]:
    """Return the sieves by size, from the coarsest, and any doubts about their masses."""
    readings = fill_in(readings, DRY_MASS, SUBSAMPLE_MASS)
    by_size: dict[Decimal, Reading] = {}
    for reading in readings:
        if "retained" in reading.cells:
            pan = is_pan(reading.cells.get("size"))
            size = Decimal(0) if pan else required_number(reading, SIZE)
            if by_size.setdefault(size, reading) is not reading:
                raise refusal(
                    reading, SIZE, Text("this sieve is given twice", "同じふるいが 2 回あります")
                )
    rows = sorted(by_size.items(), reverse=True)
    if "subsample_mass" not in readings[0].cells:
        return _stack(rows, DRY_MASS, _ALL)
    coarse, doubts = _stack([row for row in rows if row[0] >= SPLIT], DRY_MASS, _ALL)
    share = min((sieve.passing for sieve in coarse.values()), default=_ALL)
    fine, more = _stack([row for row in rows if row[0] < SPLIT], SUBSAMPLE_MASS, share)
    return (coarse or {SPLIT: _ALL_PASSES}) | fine, doubts + more


def _stack(
    rows: list[tuple[Decimal, Reading]], mass_column: Field, share: Decimal
) -> tuple[dict[Decimal, _Sieve], list[Message]]:
    if not rows:
        return {}, []
    mass, total = required_number(rows[0][1], mass_column), Decimal(0)
    sieves = {}
    for size, reading in rows:
        if required_number(reading, mass_column) != mass:
            why = Text(
                f"it is {mass} on another row. Give a subsample's mass as subsample_mass",
                f"ほかの行では {mass} です。分取した試料の質量は「分取試料の炉乾燥質量」に書いてください",
            )
            raise refusal(reading, mass_column, why)
        retained = required_number(reading, RETAINED)
        total += retained
        if size and total > mass * (1 + _WEIGHING_LOSS):
            raise ImpossibleReading(
                reading,
                f"{total} g is retained down to {show(size)} mm, more than the dry mass of {mass} g.",
                f"{show(size)} mm までの残留質量 {total} g が、炉乾燥質量 {mass} g を超えています。",
            )
        if size:
            sieves[size] = _Sieve(retained, total, mass, share)
    has_pan = not rows[-1][0]
    adds_up = abs(total - mass) <= mass * _WEIGHING_LOSS if has_pan else total <= mass
    if adds_up:
        return sieves, []
    return sieves, [
        warning(
            "masses_do_not_add_up",
            f"The retained masses add up to {total} g, but the dry mass is {mass} g.",
            f"残留質量の合計 {total} g が、炉乾燥質量 {mass} g と合いません。",
        )
    ]


def audit(reduction: Reduction, reported: Figures) -> Iterator[Message]:
    """Check each point. The reported fines stand for the finest sieve's point where that is missing."""
    for name, value in reduction.results.items():
        field = point_field(name)
        if name not in reported and size_of(name) == FRACTIONS[_FINES.name][1]:
            field = _FINES
        yield from check_figure(field, reported.get(field.name), value, _ALLOWANCE)


SIEVING = LabTest(
    name="sieving",
    title=Text("sieving", "ふるい分析"),
    required=(RETAINED, SIZE),
    optional=(DRY_MASS, SUBSAMPLE_MASS),
    gives=(_FINES,),
    reduce=reduce,
    audit=audit,
    template=TemplateSheet(
        "ふるい分析",
        "id size retained dry_mass subsample_mass",
        (
            "例-3 4.75 0 500.0 80.00",
            "例-3 2 10.0 _ _",
            "例-3 0.85 1.60 _ _",
            "例-3 0.425 3.20 _ _",
            "例-3 0.25 4.80 _ _",
            "例-3 0.106 10.40 _ _",
            "例-3 0.075 4.00 _ _",
        ),
    ),
    decides_class=True,
    part_of=GRADING,
)
