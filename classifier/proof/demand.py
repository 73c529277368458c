"""Says in formulas when the engine asks for each name, and when a decision then fails.

A decision need only be sound for the samples that reach it. This follows the order of
engine/program.py exactly, since `diff` must know that a sample fails as well as that it does not.
"""

from collections.abc import Iterator

from classifier.engine.closures import OnDemand
from classifier.language import nodes as n
from classifier.proof.encoding import Encoding
from classifier.proof.formula import Formula, all_of, any_of, negation


class Demand:
    def __init__(self, encoding: Encoding) -> None:
        self._encoding = encoding
        self._rules = rules = encoding.rules
        self._users: dict[str, list[str]] = {}
        self._symbols = [d for d in rules.definitions.values() if isinstance(d, n.ClassSymbol)]
        for user in rules.definitions:
            for name in dict.fromkeys(rules.mentions(self._expressions_of(user))):
                self._users.setdefault(name, []).append(user)
        self._inserters: dict[str, list[n.Row]] = {}
        for decision in rules.decisions.values():
            for row in (*decision.rows, decision.unknown):
                for part in row.parts:
                    self._inserters.setdefault(part.name, []).append(row)
        self.asked: dict[str, Formula] = OnDemand(lambda name: any_of(*self._ways_to_ask(name)))
        """Each name's formula says that the engine evaluates the name."""
        self._spelled: dict[tuple[str, bool], Formula] = OnDemand(
            lambda key: any_of(*self._ways_to_spell(*key))
        )

    def fails(self, decision: n.Decision) -> Formula:
        """Say that the sample reaches a decision, and matches no row or several."""
        truths = [self._encoding.truth[each] for each in self._rules.expressions(decision.name)]
        ways = [all_of(*(truth.false for truth in truths))]
        ways += [
            all_of(truth.true, any_of(*(earlier.true for earlier in truths[:index])))
            for index, truth in enumerate(truths)
        ]
        return all_of(any_of(*ways), self.asked[decision.name])

    def _expressions_of(self, name: str) -> list[n.Expression]:
        """Return what is evaluated for a name. A symbol's decisions are left to `_ways_to_spell`."""
        definition = self._rules.definitions[name]
        if isinstance(definition, n.ClassSymbol):
            return [definition.guard] if definition.guard else []
        return self._rules.expressions(name)

    def _ways_to_ask(self, name: str) -> Iterator[Formula]:
        rules = self._rules
        yield name in rules.reported
        if decision := rules.decisions.get(name):
            yield self._spelled[name, False]
            if not decision.is_refinement:
                yield self._spelled[name, True]
        yield from (self._reaches(level.guard, name) for level in rules.levels if level.guard)
        yield from (self._reaches(check.condition, name) for check in rules.checks)
        for user in self._users.get(name, ()):
            here = any_of(*(self._reaches(each, name) for each in self._expressions_of(user)))
            if here is not False:
                yield all_of(here, self.asked[user])

    def _ways_to_spell(self, name: str, unrefined: bool) -> Iterator[Formula]:
        """Yield the ways for a decision to be on the path of a class that the engine spells."""
        rules, encoding = self._rules, self._encoding
        if not unrefined:
            yield name in rules.reported
            yield rules.result is not None and rules.result.decision.name == name
        for level in rules.levels:
            if (level.view.decision.name, level.view.unrefined) == (name, unrefined):
                yield encoding.holds(level.guard)
        for symbol in self._symbols:
            if (symbol.view.decision.name, symbol.view.unrefined) == (name, unrefined):
                yield all_of(encoding.holds(symbol.guard), self.asked[symbol.name])
        for row in self._inserters.get(name, ()):
            yield all_of(encoding.is_taken(row, unrefined), self._spelled[row.decision, unrefined])

    def _reaches(self, node: n.Expression, name: str) -> Formula:
        """Say that evaluating a node gets as far as a name. It stops once the answer is certain."""
        if isinstance(node, n.Name):
            return node.name == name and not node.given
        if name not in self._rules.mentions([node]):
            return False
        encoding = self._encoding
        ways: list[Formula] = []
        goes_on: list[Formula] = []
        if isinstance(node, n.First):
            for value, guard in node.alternatives:
                in_guard = self._reaches(guard, name) if guard else False
                in_value = all_of(encoding.holds(guard), self._reaches(value, name))
                ways.append(all_of(*goes_on, any_of(in_guard, in_value)))
                goes_on.append(negation(all_of(encoding.holds(guard), encoding.is_known(value))))
            return any_of(*ways)
        for child in n.children(node):
            ways.append(all_of(*goes_on, self._reaches(child, name)))
            if isinstance(node, n.Junction):
                truth = encoding.truth[child]
                goes_on.append(negation(truth.false if node.operator == "and" else truth.true))
            elif isinstance(node, n.Call | n.Compare):
                goes_on.append(encoding.quantity[child].is_number)
        return any_of(*ways)
