"""When a decision is asked for. A decision need only be sound for the samples that reach it."""

from classifier.engine.compiler import OnDemand
from classifier.language.nodes import PLACEHOLDER, Row
from classifier.proof.encoding import Encoding
from classifier.proof.formula import Formula, all_of, any_of


def demands(encoding: Encoding) -> dict[str, Formula]:
    """For each decision or value, a formula that holds whenever the engine evaluates it."""
    rules = encoding.rules
    outright: dict[str, list[Formula]] = {name: [True] for name in rules.reported}
    if rules.result:
        shown = PLACEHOLDER.findall(rules.result.show or "")
        outright |= {name: [True] for name in (rules.result.decision.name, *shown)}
    for level in rules.levels:
        guard = encoding.truth[level.guard].true if level.guard else True
        outright.setdefault(level.view.decision.name, []).append(guard)
        outright |= {name: [True] for name in rules.mentions([level.guard])}
    users: dict[str, list[tuple[str, Row | None]]] = {}
    for name, used in rules.uses.items():
        for other in dict.fromkeys(used if name not in rules.fields else ()):
            users.setdefault(other, []).append((name, None))
    for name, decision in rules.decisions.items():
        for row in (*decision.rows, decision.unknown):
            # An unrefined level takes a refinement's unknown row whatever the sample.
            is_always = decision.is_refinement and row is decision.unknown
            for part in row.parts:
                users.setdefault(part.name, []).append((name, None if is_always else row))

    def demand(name: str) -> Formula:
        through = (
            all_of(encoding.chosen[row] if row else True, found[user])
            for user, row in users.get(name, ())
        )
        return any_of(*outright.get(name, ()), *through)

    found = OnDemand(demand)
    return found
