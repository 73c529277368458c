"""Finds the small changes, within a measure's `scatter`, that would give another symbol."""

from decimal import Decimal
from typing import NamedTuple

from classifier.engine.paths import chosen_path, spell
from classifier.engine.program import Evaluation, Program
from classifier.engine.values import RowFault, Values
from classifier.language.nodes import Measure
from classifier.numbers import own_context


class NearBoundary(NamedTuple):
    name: str
    change: Decimal
    symbol: str


@own_context
def near_boundaries(program: Program, values: Values, evaluation: Evaluation) -> list[NearBoundary]:
    """Return the smallest change that gives each other symbol, smallest first."""
    rules, now = program.rules, evaluation.final_class.outcome
    if rules.result is None or now is None:
        return []
    root = rules.result.decision.name
    used = rules.reach(row.decision for row in evaluation.path)

    def other_symbol(measure: Measure, change: Decimal) -> str | None:
        value, details = values[measure.name] + change, measure.details
        if (details.low is not None and value < details.low) or (
            details.high is not None and value > details.high
        ):
            return None
        limits = {name: limit for name, limit in values.limits.items() if name != measure.name}
        moved = program.start(values.given | {measure.name: value}, limits)
        moved.suppose({measure.name: value})
        try:
            found = spell(rules, chosen_path(moved, root))
        except (RowFault, ArithmeticError):
            return None
        is_other = found.outcome and found.partial == evaluation.final_class.partial
        return found.outcome.symbol if found.outcome and is_other else None

    found = []
    for name, measure in rules.fields.items():
        if name not in used or not isinstance(measure, Measure) or not measure.details.scatter:
            continue
        if not isinstance(values.peek(name), Decimal):
            continue
        scatter = measure.details.scatter
        # Laboratories report to 0.1, or to a tenth of a smaller scatter.
        step = Decimal(1).scaleb(min(-1, (scatter / 5).adjusted()))
        for unit in (step, -step):
            near, far, symbol = 0, int(scatter / step) + 1, None
            middle = far - 1
            while near + 1 < far:
                other = other_symbol(measure, middle * unit)
                if other == now.symbol:
                    near = middle
                else:
                    far, symbol = middle, other
                middle = (near + far) // 2
            if symbol:
                found.append((far * step / scatter, NearBoundary(name, far * unit, symbol)))
    nearest: dict[str, NearBoundary] = {}
    for _, flip in sorted(found, key=lambda each: each[0]):
        nearest.setdefault(flip.symbol, flip)
    return list(nearest.values())
