"""Checks a triaxial test's reported strengths, c and φ against its specimens.

c and φ are a judgement, so they are flagged only when no fit of any likely specimens comes near.
"""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from statistics import fmean

from classifier.cells import number_in
from classifier.fields.table import SAMPLE_FIELDS
from classifier.lab.lab_test import at_places
from classifier.lab.shear.envelopes import FITS, Envelope, MohrCircle
from classifier.lab.shear.stress_strain import is_at_peak, is_strength
from classifier.lab.shear.triaxial_specimen import TriaxialSpecimen
from classifier.lab.tolerance import DOES_NOT_FOLLOW, is_near, mismatch
from classifier.numbers import show
from classifier.text import Message, Text, warning

_PHI_SLACK = 2.0
# Turning a line by that angle about the circles moves c by about this share of their radius.
_C_SLACK_SHARE, _LEAST_C_SLACK = 0.08, 2.0
# With more specimens, one left out hardly moves the line, and trying each would be slow.
_MOST_SPECIMENS = 20


def specimen_mismatches(specimen: TriaxialSpecimen) -> Iterator[Message]:
    cells, peak = specimen.given.first.cells, specimen.peak
    strength = number_in(cells.get("reported_strength"))
    strain = number_in(cells.get("reported_failure_strain"))
    if strength is not None and not is_strength(strength, peak.stress):
        yield mismatch(Text("strength", "圧縮強さ"), strength, at_places(peak.stress, 1))
    elif strain is not None and not is_at_peak(strain, specimen.curve, peak):
        yield mismatch(SAMPLE_FIELDS["failure_strain"].term, strain, at_places(peak.strain, 2))


def envelope_mismatches(
    fields: tuple[str, str],
    reported: Mapping[str, Decimal],
    sheet_cells: Mapping[str, object],
    circles: list[MohrCircle],
    ours: Envelope,
) -> Iterator[Message]:
    """Check c and φ, and also the overconsolidated pair that a sheet may give beside them."""
    pairs = [[reported.get(field) for field in fields]]
    second = [number_in(sheet_cells.get(f"second_range_{field}")) for field in fields]
    if second != [None, None]:
        pairs.append(second)
    fits = [ours] + [
        envelope
        for chosen in _likely_sets(circles, has_two_ranges=len(pairs) > 1)
        for fit in FITS.values()
        if (envelope := fit(chosen))
    ]
    slack = max(_LEAST_C_SLACK, _C_SLACK_SHARE * fmean(each.radius for each in circles))
    for c, phi in pairs:
        if not any(
            _is_absent_or_near(c, fit.c, slack) and _is_absent_or_near(phi, fit.phi, _PHI_SLACK)
            for fit in fits
        ):
            yield _no_fit_near(fields, c, phi, ours)


def _likely_sets(circles: list[MohrCircle], *, has_two_ranges: bool) -> Iterator[list[MohrCircle]]:
    yield circles
    ordered = sorted(circles)
    for index in range(len(ordered)) if 1 < len(ordered) <= _MOST_SPECIMENS else ():
        yield ordered[:index] + ordered[index + 1 :]
        if has_two_ranges and index:
            yield ordered[:index]
            yield ordered[index:]


def _is_absent_or_near(reported: Decimal | None, value: float, slack: float) -> bool:
    return reported is None or is_near(reported, value, slack)


def _no_fit_near(
    fields: tuple[str, str], c: Decimal | None, phi: Decimal | None, ours: Envelope
) -> Message:
    given = [
        (SAMPLE_FIELDS[field].term, show(reported), str(at_places(value, 1)))
        for field, reported, value in zip(fields, (c, phi), (ours.c, ours.phi), strict=True)
        if reported is not None
    ]
    names, theirs, values = zip(*given, strict=True)
    verb = "are" if len(given) > 1 else "is"
    return warning(
        DOES_NOT_FOLLOW,
        f"{' and '.join(names)} {verb} reported as {' and '.join(theirs)}, but {verb} "
        f"{' and '.join(values)} by the readings (strength_fit={ours.fit}). "
        "No other fit comes near, even with a specimen left out.",
        f"{'と'.join(name.ja for name in names)}の報告値は {'、'.join(theirs)} ですが、測定値からは "
        f"{'、'.join(values)} になります（strength_fit={ours.fit}）。"
        "ほかの求め方でも、供試体を 1 個除いても、近い値になりません。",
    )
