"""Gives a name or an expression a digest of its meaning, with all that it rests on.

Two whose digests are equal, in one rule set or in two, have one value for every sample.
"""

import hashlib
from collections.abc import Iterable, Iterator
from functools import lru_cache

from classifier.engine.closures import OnDemand
from classifier.language import nodes as n
from classifier.language.kinds import expressions_of
from classifier.language.printer import print_expression, print_meaning
from classifier.language.ruleset import RuleSet


def digest(lines: Iterable[str]) -> str:
    return hashlib.sha256("\n".join(lines).encode()).hexdigest()[:16]


class Fingerprints:
    def __init__(self, rules: RuleSet) -> None:
        self._rules = rules
        self.of_name: dict[str, str] = OnDemand(self._of_name)
        self.of_range: dict[str, str] = OnDemand(self._of_range)
        """A name's range digest covers all that confines its value while it is missing."""
        self.of_expression: dict[n.Expression, str] = OnDemand(
            lambda node: digest([print_expression(node), *self._beneath([node])])
        )

    def of_stand_in(self, node: n.Expression) -> str:
        return digest([self.of_expression[node], *self._ranges(node)])

    def of_settling(self, node: n.Compare, operator: str) -> str:
        return digest([self.of_stand_in(node.left), operator, self.of_stand_in(node.right)])

    def _of_name(self, name: str) -> str:
        rules = self._rules
        definition = rules.definitions[name]
        statements: list[n.Node] = [definition]
        if name in rules.derives:
            statements.append(rules.derives[name])
        if isinstance(definition, n.ClassSymbol):
            # A refinement that is left out still lends the text of its unknown row.
            refined = definition.view._replace(unrefined=False)
            statements += [rules.decisions[each] for each in rules.spelled_from(refined)]
        lines = [line for statement in statements for line in print_meaning(statement)]
        return digest([name, *lines, *self._beneath(rules.expressions(name))])

    def _of_range(self, name: str) -> str:
        definition = self._rules.definitions[name]
        lines = [self.of_name[name]]
        if isinstance(definition, n.Let):
            lines += self._ranges(definition.value)
        for bound in self._rules.bounds.get(name, ()):
            lines += [*print_meaning(bound), *self._beneath(expressions_of(bound))]
        return digest(lines)

    def _ranges(self, node: n.Expression) -> list[str]:
        return [self.of_range[name] for name in self._rules.mentions([node])]

    def _beneath(self, expressions: Iterable[n.Expression]) -> Iterator[str]:
        for node in n.walk(*expressions):
            if isinstance(node, n.Name) and not node.given:
                yield self.of_name[node.name]
            elif isinstance(node, n.Call) and node.function in self._rules.tables:
                yield self.of_name[node.function]
            elif isinstance(node, n.Compare):
                yield " ".join(self._ranges(node)) if node in self._rules.bounded else "exact"


@lru_cache(maxsize=8)
def fingerprints(rules: RuleSet) -> Fingerprints:
    return Fingerprints(rules)
