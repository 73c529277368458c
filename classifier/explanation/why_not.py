"""Finds what stands between a sample and a symbol that it did not get."""

from collections.abc import Iterable
from decimal import Decimal
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from classifier.engine.arithmetic import MIRRORED, NEGATED
from classifier.engine.closures import OnDemand
from classifier.engine.grounds import Fact, facts
from classifier.engine.paths import Path, every_path, possible_rows, spell
from classifier.engine.values import Values
from classifier.explanation.notes import ExplanationLine
from classifier.explanation.wording import SIGNS, Wording, choice_word, short, symbol_words
from classifier.language import nodes as n
from classifier.language.ruleset import RuleSet
from classifier.numbers import EXACT, show, trim_zeros
from classifier.text import Lang, join_list, pick, say

# The cheapest path is shown. A missing test costs least, then a number, then a word or an option.
_UNKNOWN_COST, _NUMBER_COST, _WORD_COST, _DECIDED_COST = 0.1, 1.0, 2.5, 10.0
_MAX_PATHS = 5000


class Obstacle(NamedTuple):
    """An obstacle is a fact that is not as `row` needs it. A row for missing data has no fact."""

    row: n.Row
    fact: Fact | None
    wanted: bool


class ObstacleFinder:
    """A finder lists obstacles. If `lenient`, a path may leave out a refinement that is known."""

    def __init__(self, values: Values, *, lenient: bool = False) -> None:
        self.values = values
        self.lenient = lenient
        self._under = OnDemand(self._find)

    def nearest(self, paths: Iterable[Path]) -> list[Obstacle]:
        return self._cheapest(self._merge(map(self._of_row, path)) for path in paths)

    def lines(self, obstacles: list[Obstacle], lang: Lang) -> list[ExplanationLine]:
        wording, rules = Wording(self.values, lang), self.values.rules
        lines: dict[str, ExplanationLine] = {}
        for row, fact, wanted in obstacles:
            if fact is None:
                now = pick(lang, "this is decided", "判定できている")
                need = pick(
                    lang, "written only when a test is missing", "試験が足りないときだけの記号"
                )
            else:
                now = say(join_list(wording.because([fact])), lang)
                need = self._need(fact, wanted, wording, lang)
            lines.setdefault(
                now + need,
                ExplanationLine(say(rules.label(row.decision), lang), now, need, str(row.at)),
            )
        return list(lines.values())

    def _need(self, fact: Fact, wanted: bool, wording: Wording, lang: Lang) -> str:
        if isinstance(fact, n.Is):
            return self._need_of_state(fact, wanted, lang)
        left, right = fact.left, fact.right
        operator = fact.operator if wanted else NEGATED[fact.operator]
        if wording.is_constant(left):
            left, operator, right = right, MIRRORED[operator], left
        condition = f"{wording.with_labels(left)} {SIGNS[operator]} {wording.with_labels(right)}"
        need = pick(lang, f"needs {condition}", f"{condition} が必要")
        margin = self._margin(fact)
        if margin is None:
            return need
        if not margin:
            return need + pick(lang, " (exactly on the boundary)", "（ちょうど境界上）")
        return need + pick(lang, f" (off by {show(margin)})", f"（差 {show(margin)}）")

    def _need_of_state(self, fact: n.Is, wanted: bool, lang: Lang) -> str:
        rules, name = self.values.rules, fact.subject.name
        label = short(rules, name, lang)
        states = pick(lang, " or ", "または").join(
            _state_words(rules, name, state, lang) for state in fact.states
        )
        if wanted:
            return pick(
                lang, f"needs {label} to be {states}", f"{label}が「{states}」であることが必要"
            )
        return pick(
            lang, f"needs {label} not to be {states}", f"{label}が「{states}」でないことが必要"
        )

    def _margin(self, fact: Fact | None) -> Decimal | None:
        if not isinstance(fact, n.Compare):
            return None
        left, right = self.values.of(fact.left), self.values.of(fact.right)
        if not (isinstance(left, Decimal) and isinstance(right, Decimal)):
            return None
        return trim_zeros(EXACT.abs(EXACT.subtract(left, right)))

    def _of_row(self, row: n.Row) -> list[Obstacle]:
        if row.condition:
            return self._under[row, row.condition, True]
        may_be_left_out = self.lenient and self.values.rules.decisions[row.decision].is_refinement
        is_met = row.kind == "also" or may_be_left_out or self.values.peek(row.decision) is row
        return [] if is_met else [Obstacle(row, None, True)]

    def _find(self, key: tuple[n.Row, n.Expression, bool]) -> list[Obstacle]:
        row, node, wanted = key
        rules = self.values.rules
        if self.values.of(node) is wanted:
            return []
        match node:
            case n.Junction():
                parts = (self._under[row, each, wanted] for each in node.operands)
                needs_all = (node.operator == "and") is wanted
                return self._merge(parts) if needs_all else self._cheapest(parts)
            case n.Not():
                return self._under[row, node.operand, not wanted]
            case n.Name():
                return self._under[row, rules.expressions(node.name)[0], wanted]
            case n.Is() if node.subject.name in rules.decisions and n.MISSING not in node.states:
                return self._cheapest(
                    self._of_row(other)
                    for other in rules.decisions[node.subject.name].rows
                    if other.outcome and (other.outcome.symbol in node.states) is wanted
                ) or [Obstacle(row, node, wanted)]
            case n.Is() if n.MISSING not in node.states:
                subject = rules.definitions[node.subject.name]
                if isinstance(subject, n.ClassSymbol):
                    found = self._to_symbol(row, subject, node.states, wanted)
                    return found or [Obstacle(row, node, wanted)]
                if found := self._to_derived_word(row, node, wanted):
                    return found
        return [Obstacle(row, fact, wanted) for fact in facts(self.values, node)]

    def _to_symbol(
        self, row: n.Row, symbol: n.ClassSymbol, states: tuple[str, ...], wanted: bool
    ) -> list[Obstacle]:
        """Return the obstacles to another standard's class, down to the numbers behind it."""
        classes = _decided_classes(self.values.rules, symbol.view)
        paths = (path for path, text in classes if (text in states) is wanted)
        finder = ObstacleFinder(self.values, lenient=True) if symbol.view.unrefined else self
        found = finder.nearest(paths)
        applies = self._under[row, symbol.guard, True] if symbol.guard else []
        return self._merge([applies, found])

    def _to_derived_word(self, row: n.Row, test: n.Is, wanted: bool) -> list[Obstacle]:
        """Return the obstacles to deriving the wanted word for a choice that was not given."""
        rules, name = self.values.rules, test.subject.name
        choice = rules.definitions[name]
        if not isinstance(choice, n.Choice) or name in self.values.given or test.subject.given:
            return []
        ways: list[tuple[str | None, list[Obstacle]]] = []
        passed: list[Obstacle] = []
        for value, guard in n.alternatives(rules.formula(name)):
            if isinstance(value, n.Word):
                ways.append((value.word, passed + (self._under[row, guard, True] if guard else [])))
                if guard is None:
                    break
                if self.values.of(guard):
                    passed = passed + self._under[row, guard, False]
        else:
            ways.append((choice.default, passed))
        return self._cheapest(way for word, way in ways if word and (word in test.states) is wanted)

    @staticmethod
    def _merge(parts: Iterable[list[Obstacle]]) -> list[Obstacle]:
        return list(dict.fromkeys(obstacle for part in parts for obstacle in part))

    def _cheapest(self, options: Iterable[list[Obstacle]]) -> list[Obstacle]:
        return min(options, key=lambda each: sum(map(self._cost, each)), default=[])

    def _cost(self, obstacle: Obstacle) -> float:
        if obstacle.fact is None:
            return _DECIDED_COST
        if self.values.of(obstacle.fact) is None:
            return _UNKNOWN_COST
        margin = self._margin(obstacle.fact)
        return (
            _WORD_COST if margin is None else _NUMBER_COST + float(margin) / (float(margin) + 100)
        )


def _state_words(rules: RuleSet, name: str, state: str, lang: Lang) -> str:
    if state == n.MISSING:
        return pick(lang, "missing", "未入力")
    if isinstance(rules.definitions[name], n.Choice):
        return choice_word(rules, name, state, lang)
    return symbol_words(rules, name, state, lang)


@lru_cache(64)
def _decided_classes(rules: RuleSet, view: n.DecisionView) -> list[tuple[Path, str]]:
    """Return each path that spells a class with no test missing, and its symbol."""

    def options(decision: n.Decision) -> tuple[n.Row, ...]:
        return possible_rows(decision, view.unrefined) if decision.is_refinement else decision.rows

    paths = islice(every_path(rules, view.decision.name, options), _MAX_PATHS)
    return [(path, outcome.symbol) for path in paths if (outcome := spell(rules, path).outcome)]
