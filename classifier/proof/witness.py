"""Looks for a valid sample, in round numbers, that meets some goal."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from fractions import Fraction

from classifier.engine.values import Given
from classifier.language import nodes as n
from classifier.numbers import NP, ROUNDED, to_figures, trimmed
from classifier.proof.elimination import round_solution
from classifier.proof.encoding import Encoding, has
from classifier.proof.formula import Formula
from classifier.proof.solver import Model, solve

_FIGURES = 20


def validity(encoding: Encoding, level: str = "error") -> list[Formula]:
    return encoding.valid(check for check in encoding.rules.checks if check.level == level)


def model(goals: Sequence[Formula], encodings: Sequence[Encoding], deadline: float) -> Model | None:
    """None is a proof that no sample which all the rule sets accept meets the goals."""
    formulas = list(goals)
    for encoding in encodings:
        rest = validity(encoding) + (encoding.bounds() if encoding.loose else [])
        formulas += [*encoding.in_range(encoding.rules.fields), *encoding.definitions, *rest]
    return solve(formulas, deadline)


def samples(
    goals: Sequence[Formula], encodings: Sequence[Encoding], deadline: float
) -> Iterator[Given] | None:
    """Leads for the engine to confirm, the likeliest-looking first; None if there can be none."""
    any_model = model(goals, encodings, deadline)
    if any_model is None:
        return None
    fields = {name: field for each in encodings for name, field in each.rules.fields.items()}

    def leads() -> Iterator[Given]:
        unremarkable = [formula for each in encodings for formula in validity(each, "warning")]
        for found in (model([*goals, *unremarkable], encodings, deadline), any_model):
            if found:
                yield from sorted(_roundings(found, fields, deadline), key=lambda s: len(typed(s)))

    return leads()


def typed(sample: Given) -> str:
    """As it would be typed after `soilclass explain`."""
    return " ".join(
        f"{name}={value:f}" if isinstance(value, Decimal) else f"{name}={value}"
        for name, value in sample.items()
    )


def _roundings(
    found: Model, fields: dict[str, n.Measure | n.Choice], deadline: float
) -> Iterator[Given]:
    """Whichever value is fixed first comes out roundest, so each gets a turn."""
    words: Given = {}
    numbers = []
    for name, field in fields.items():
        options = field.words if isinstance(field, n.Choice) else [NP]
        if word := next((each for each in options if has(name, each).name in found.flags), None):
            words[name] = word
        elif has(name).name in found.flags:
            numbers.append(name)
    for turn in range(min(len(numbers), 6) or 1):
        solution = round_solution(found.atoms, numbers[turn:] + numbers[:turn], deadline)
        values = words | {name: _decimal(solution.get(name, Fraction(1))) for name in numbers}
        yield {name: values[name] for name in fields if name in values}


def _decimal(value: Fraction) -> Decimal:
    exact = ROUNDED.divide(Decimal(value.numerator), Decimal(value.denominator))
    return Decimal(f"{trimmed(to_figures(exact, _FIGURES)):f}")
