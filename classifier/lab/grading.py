"""Joins sieving and the hydrometer into the grading test of JIS A 1204, and reads their curve."""

from collections.abc import Iterator
from decimal import Decimal

from classifier.fields.table import SAMPLE_FIELDS
from classifier.lab.curve import (
    LARGEST_SOIL_GRAIN,
    SIZE_FIELDS,
    Grading,
    field_name,
    grade,
    size_of,
)
from classifier.lab.lab_test import Method, Reduction, WholeTest, WorkedLine
from classifier.numbers import show, to_places
from classifier.text import Text

FRACTIONS = {
    name: [Decimal(size) if size else None for size in SAMPLE_FIELDS[name].sizes or ()]
    for name in ("gravel", "sand", "fines", "silt", "clay")
}
"""Each fraction lies between its two sizes, the finer first."""
_ALL = Decimal(100)
_PCHIP = Method(
    "curve",
    "pchip",
    Text("sizes read from a monotone cubic curve", "粒径は単調な 3 次曲線で補間して読み取り"),
)

_WorkedResult = tuple[str, Decimal, WorkedLine]


def _read_curve(reduction: Reduction, dip: Decimal) -> None:
    points = {
        size: percent
        for name, percent in reduction.results.items()
        if (size := size_of(name)) and isinstance(percent, Decimal)
    }
    if not points:
        return
    ends = {size for sizes in FRACTIONS.values() for size in sizes if size}
    curve = grade(points, dip, sorted(ends - {LARGEST_SOIL_GRAIN}, reverse=True))
    found = [*_fractions(curve), *_sizes(curve), *_coefficients(curve)]
    reduction.results = {name: value for name, value, _ in found} | reduction.results
    reduction.methods.append(_PCHIP)
    reduction.working += (line for _, _, line in found)
    reduction.messages += curve.messages


def _fractions(curve: Grading) -> Iterator[_WorkedResult]:
    if stone := curve.values.get("stone"):
        label = SAMPLE_FIELDS["stone"].label
        yield "stone", stone, WorkedLine(label, curve.origins["stone"], f"{stone} %")
    for name, (bottom, top) in FRACTIONS.items():
        assert top
        is_coarsest = top == LARGEST_SOIL_GRAIN
        upper = _ALL if is_coarsest else curve.values.get(field_name(top))
        lower = curve.values.get(field_name(bottom)) if bottom else Decimal(0)
        if upper is None or lower is None:
            continue
        formula: str = "100" if is_coarsest else f"P({top} mm)"
        if bottom:
            formula += f" − P({bottom} mm) = {upper} − {lower}"
        elif origin := curve.origins.get(field_name(top)):
            formula = Text(f"{formula}: {origin}", f"{formula}: {origin.ja}")
        value = to_places(upper - lower, 1)
        yield name, value, WorkedLine(SAMPLE_FIELDS[name].label, formula, f"{value} %")


def _sizes(curve: Grading) -> Iterator[_WorkedResult]:
    for name in SIZE_FIELDS:
        if size := curve.values.get(name):
            yield name, size, WorkedLine(name.upper(), curve.origins[name], f"{show(size)} mm")


def _coefficients(curve: Grading) -> Iterator[_WorkedResult]:
    d10, d30, d60 = (curve.values.get(name) for name in ("d10", "d30", "d60"))
    if d10 and d30 and d60:
        uc, uc_prime = to_places(d60 / d10, 2), to_places(d30**2 / (d10 * d60), 2)
        yield "uc", uc, WorkedLine("Uc", f"D60/D10 = {show(d60)}/{show(d10)}", str(uc))
        formula = f"D30²/(D10 D60) = {show(d30)}²/({show(d10)}×{show(d60)})"
        yield "uc_prime", uc_prime, WorkedLine("Uc'", formula, str(uc_prime))


GRADING = WholeTest(
    "grading",
    Text("grading", "粒度試験"),
    tuple(SAMPLE_FIELDS[name] for name in ("stone", *FRACTIONS, *SIZE_FIELDS, "uc", "uc_prime")),
    _read_curve,
    gives_curve=True,
)
