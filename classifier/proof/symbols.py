"""Says in formulas when a decision that builds its symbol from others spells each symbol."""

from collections.abc import Callable
from itertools import product
from math import prod

from classifier.engine.closures import OnDemand
from classifier.language import nodes as n
from classifier.language.ruleset import RuleSet
from classifier.proof.budget import GaveUp
from classifier.proof.formula import Formula, all_of, any_of

_MAX_SYMBOLS = 20_000


def encode_symbols(
    rules: RuleSet, view: n.DecisionView, taken: Callable[[n.Row, bool], Formula]
) -> dict[str, Formula]:
    """Say when each symbol is spelt. A partial class has none. `taken` puts a row on the path."""

    def of_decision(name: str) -> dict[str, Formula]:
        decision = rules.decisions[name]
        ways: dict[str, list[Formula]] = {}
        for row in (*decision.rows, decision.unknown) if decision.is_refinement else decision.rows:
            is_taken = taken(row, view.unrefined)
            if row.outcome is None or is_taken is False:
                continue
            names = list(dict.fromkeys(part.name for part in row.parts))
            if len(ways) + prod(len(symbols[each]) for each in names) > _MAX_SYMBOLS:
                raise GaveUp
            for parts in product(*(symbols[each].items() for each in names)):
                texts = {each: text for each, (text, _) in zip(names, parts, strict=True)}
                way = all_of(is_taken, *(when for _, when in parts))
                ways.setdefault(_fill(row.outcome.symbol, texts), []).append(way)
        return {symbol: any_of(*each) for symbol, each in ways.items()}

    symbols: dict[str, dict[str, Formula]] = OnDemand(of_decision)
    return symbols[view.decision.name]


def _fill(template: str, texts: dict[str, str]) -> str:
    return n.PLACEHOLDER.sub(lambda found: texts[found[1]], template)
