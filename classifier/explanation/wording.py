"""Words conditions and formulas with a sample's numbers filled in."""

import re
from collections.abc import Callable
from contextlib import suppress
from decimal import Decimal
from functools import lru_cache

from classifier.engine.arithmetic import MIRRORED, NEGATED
from classifier.engine.grounds import Fact, facts, is_assumed, needs, used_alternative
from classifier.engine.paths import chosen_path, spell
from classifier.engine.values import RowFault, Values
from classifier.explanation.range_words import interval_words, open_number_words, range_words
from classifier.language import nodes as n
from classifier.language.ruleset import RuleSet
from classifier.numbers import EXACT, NP, SHOWN_FIGURES, last_place, show, to_figures, trim_zeros
from classifier.text import Lang, Text, pick, say

SIGNS = {"<": "<", "<=": "≤", ">": ">", ">=": "≥", "=": "=", "!=": "≠"}
_OPERATORS = {"+": "+", "-": "−", "*": "×", "/": "/", "^": "^"}
_FUNCTIONS = {"sqrt": Text("√"), "round": Text("round", "四捨五入"), "abs": Text("abs", "絶対値")}
_PLAIN_WORD = re.compile("[a-z][a-z-]+")
_TENTH = Decimal("0.1")
# The engine keeps a closure for each node that it meets, so a text's names are made only once.
_placeholder_name = lru_cache(1000)(n.placeholder_name)
_BINDING = {"+": 1, "-": 1, "*": 2, "/": 2, "neg": 3, "^": 4}


def short(rules: RuleSet, name: str, lang: Lang) -> str:
    """Return what a name is called in the middle of a formula."""
    definition = rules.definitions[name]
    has_short = isinstance(definition, n.Measure | n.Let) and definition.details.short
    return has_short or say(definition.label, lang)


def choice_word(rules: RuleSet, name: str, word: str, lang: Lang) -> str:
    """Return a choice's word as people say it: `uc_and_curvature` is "Uc and curvature"."""
    choice = rules.definitions[name]
    if lang == "ja" and isinstance(choice, n.Choice) and choice.words.get(word):
        return choice.words[word][0]
    parts = word.split("_")
    return " ".join((part in rules.fields and rules.details(part).short) or part for part in parts)


def is_plain_word(symbol: str) -> bool:
    """Return True if a symbol is only a word for programs, such as `yes`."""
    return bool(_PLAIN_WORD.fullmatch(symbol))


def symbol_words(rules: RuleSet, name: str, symbol: str, lang: Lang) -> str:
    """Word a symbol of the decision `name`. In Japanese, an English word gives way to its name."""
    if lang == "ja" and is_plain_word(symbol) and name in rules.decisions:
        for row in rules.decisions[name].rows:
            if row.outcome and row.outcome.symbol == symbol and not row.outcome.name.isascii():
                return with_part_labels(rules, row.outcome.name, lang)
    return with_part_labels(rules, symbol, lang)


def with_part_labels(rules: RuleSet, template: str, lang: Lang) -> str:
    """Name each decision that a row inserts by its label, where no sample says which row it takes."""

    def label(found: re.Match[str]) -> str:
        name = say(rules.label(found[1]), lang) if found[1] in rules.definitions else found[1]
        return f"〈{name}〉"

    return n.PLACEHOLDER.sub(label, template)


def format_let(value: Decimal, figures: int = SHOWN_FIGURES) -> str:
    """Format the value of a `let`, without the trailing zeros that multiplying piles up."""
    return show(trim_zeros(value) if last_place(value) < _TENTH else value, figures)


def format_computed(value: Decimal, figures: int = SHOWN_FIGURES) -> str:
    return show(trim_zeros(value), figures)


def formula(
    node: n.Expression, name: Callable[[n.Name], str], lang: Lang = "en", binding: int = 0
) -> str:
    """Write arithmetic in one line, with `name` saying how to write each name."""
    if isinstance(node, n.Number):
        return show(node.value, EXACT.prec)
    if isinstance(node, n.Name):
        text = name(node)
        return f"({text})" if binding and text.startswith("-") else text
    if not isinstance(node, n.Call):
        return node.word if isinstance(node, n.Word) else NP
    own = _BINDING.get(node.function)
    if own is None:
        function = say(_FUNCTIONS.get(node.function, node.function), lang)
        return f"{function}({', '.join(formula(each, name, lang) for each in node.arguments)})"
    if node.function == "neg":
        text = "−" + formula(node.arguments[0], name, lang, own)
    else:
        left = formula(node.arguments[0], name, lang, own + 1 if node.function == "^" else own)
        text = left + _OPERATORS[node.function] + formula(node.arguments[1], name, lang, own + 1)
    return f"({text})" if own < binding else text


class Wording:
    def __init__(self, values: Values, lang: Lang) -> None:
        self.values = values
        self.rules = values.rules
        self.lang = lang

    def row_facts(self, row: n.Row) -> list[Fact]:
        """Return the facts for which a row was chosen, less those that go without saying."""
        if row.kind == "unknown":
            rows = self.rules.expressions(row.decision)
            return facts(self.values, *(each for each in rows if self.values.of(each) is None))
        found = facts(self.values, row.condition)
        return [fact for fact in found if not self._is_obvious(fact)] or found

    def because(self, found: list[Fact]) -> list[str]:
        """Word each fact once. The facts that are unknown give way to the fields that they lack."""
        unknown = {fact for fact in found if self.values.of(fact) is None}
        lacking = needs(self.values, self.rules.mentions(unknown), even_np=True) if unknown else []
        texts: list[str] = []
        for before, fact in zip([None, *found], found, strict=False):
            if (
                isinstance(before, n.Compare)
                and isinstance(fact, n.Compare)
                and self._is_chain(before, fact)
            ):
                texts[-1] = self._chain(before, fact)
            elif not (lacking and fact in unknown):
                texts.append(self.fact(fact))
        return list(dict.fromkeys([*texts, *map(self._describe_lack, lacking)]))

    def fact(self, fact: Fact) -> str:
        truth = self.values.of(fact)
        if isinstance(fact, n.Is):
            return self._state(fact)
        if truth is None:
            what = f"{self.with_labels(fact.left)} {SIGNS[fact.operator]} {self.with_labels(fact.right)}"
            return pick(self.lang, f"{what} cannot be worked out", f"{what} は計算できない")
        operator = fact.operator if truth else NEGATED[fact.operator]
        left, right = fact.left, fact.right
        if self.is_constant(left):
            left, operator, right = right, MIRRORED[operator], left
        if isinstance(left, n.Name) and self._is_assumed_number(left) and self.is_constant(right):
            return self._assumption(left.name, self.value(left))
        figures = self._figures(left, right)
        if operator == "=" and isinstance(left, n.Name) and self.is_constant(right):
            label, number = self._short(left.name), self._operand(right, figures)
            return pick(self.lang, f"{label} is {number}", f"{label}は {number}")
        return f"{self._operand(left, figures)} {SIGNS[operator]} {self._operand(right, figures)}"

    def value(self, one: n.Name, figures: int = SHOWN_FIGURES) -> str:
        value = self.values.of(one)
        if isinstance(value, n.Row):
            outcome = spell(self.rules, chosen_path(self.values, one.name)).outcome
            return outcome.symbol if outcome else "?"
        if isinstance(value, str) and isinstance(self.rules.definitions[one.name], n.Choice):
            return choice_word(self.rules, one.name, value, self.lang)
        if value is None:
            return say(open_number_words(self.values, one) or "?", self.lang)
        if not isinstance(value, Decimal):
            return str(value)
        is_let = isinstance(self.rules.definitions[one.name], n.Let)
        return format_let(value, figures) if is_let else show(value, figures)

    def fill(self, template: str, at: n.Span, write: Callable[[n.Name], str] | None = None) -> str:
        """Insert the values that a text names. Braces around anything else are only text."""

        def insert(found: re.Match[str]) -> str:
            one = _placeholder_name(at, found[1])
            return (write or self.value)(one) if one.name in self.rules.definitions else found[0]

        return n.PLACEHOLDER.sub(insert, template)

    def with_labels(self, node: n.Expression) -> str:
        def write(one: n.Name) -> str:
            return self.value(one) if self.is_constant(one) else self._short(one.name)

        return formula(node, write, self.lang)

    def with_numbers(self, node: n.Expression) -> str:
        def write(one: n.Name) -> str:
            return f"({self.value(one)})" if self.values.is_open(one) else self.value(one)

        return formula(node, write, self.lang)

    def _short(self, name: str) -> str:
        return short(self.rules, name, self.lang)

    def is_constant(self, node: n.Expression) -> bool:
        if isinstance(node, n.Name):
            return isinstance(self.rules.definitions[node.name], n.Threshold)
        return isinstance(node, n.Number)

    def _is_obvious(self, fact: Fact) -> bool:
        """Return True if a fact only says that a number is neither NP nor missing."""
        if not isinstance(fact, n.Is):
            return False
        if self.values.is_open(fact.subject):
            return not self.values.possible(fact.subject).states
        return isinstance(self.values.of(fact.subject), Decimal)

    def _figures(self, left: n.Expression, right: n.Expression) -> int:
        """Return enough figures for the printed numbers to bear the comparison out."""
        a, b = self.values.of(left), self.values.of(right)
        figures = SHOWN_FIGURES
        if isinstance(a, Decimal) and isinstance(b, Decimal):
            while a != b and to_figures(a, figures) == to_figures(b, figures):
                figures += 1
        return figures

    def _operand(self, node: n.Expression, figures: int) -> str:
        value = self.values.of(node)
        if not isinstance(value, Decimal):
            return self.with_labels(node) + self._range(node)
        if self.is_constant(node):
            return show(value, figures)
        if not isinstance(node, n.Name):
            return f"{self.with_labels(node)} {self._computed_number(node, figures)} = {self.with_numbers(node)}"
        text = f"{self._short(node.name)} {self.value(node, figures)}"
        definition = self.rules.definitions[node.name]
        if isinstance(definition, n.Let):
            used = used_alternative(self.values, definition.value)
            return (
                f"{text} = {self.with_numbers(used.value)}"
                if used and n.children(used.value)
                else text
            )
        return text

    def _computed_number(self, node: n.Expression, figures: int) -> str:
        return format_computed(self.values.of(node), figures)

    def _is_chain(self, low: n.Compare, high: n.Compare) -> bool:
        """Return True if two comparisons were written as one, like 5 <= sand < 15, and both hold."""
        return low.right is high.left and bool(self.values.of(low) and self.values.of(high))

    def _chain(self, low: n.Compare, high: n.Compare) -> str:
        figures = max(self._figures(low.left, low.right), self._figures(high.left, high.right))
        a, b, c = (self._operand(node, figures) for node in (low.left, low.right, high.right))
        return f"{a} {SIGNS[low.operator]} {b} {SIGNS[high.operator]} {c}"

    def _is_assumed_number(self, node: n.Expression) -> bool:
        if not isinstance(node, n.Name) or self.rules.details(node.name).assume is None:
            return False
        is_field = self.rules.field_behind(node.name) in self.rules.fields
        return is_field and is_assumed(self.values, node.name)

    def _assumption(self, name: str, value: str) -> str:
        label = self._short(name)
        spaced = f" {value} " if value.isascii() else value
        return pick(
            self.lang,
            f"{label} not given: taken as {value}",
            f"{label}未入力のため{spaced}とみなす",
        )

    def _range(self, node: n.Expression) -> str:
        return self._in_brackets(range_words(self.values, node))

    def _in_brackets(self, words: Text | None) -> str:
        return pick(self.lang, f" ({words})", f"（{words.ja}）") if words else ""

    def _describe_lack(self, name: str) -> str:
        label = self._short(name)
        if limit := self.values.limits.get(self.rules.field_behind(name)):
            _, numbers = self.values.possible_for(name)
            is_overruled = numbers and not numbers.interval.within(limit.interval)
            used = numbers.interval if numbers and is_overruled else limit.interval
            return label + self._in_brackets(interval_words(used))
        if self.values.peek(name) is NP:
            return f"{label} {NP}"
        return pick(self.lang, f"{label} unknown", f"{label} 不明")

    def _row_words(self, row: n.Row) -> str:
        """Word a row's outcome, with the decisions that it inserts spelt out where they can be."""
        outcome = None
        if row is self.values.peek(row.decision):
            with suppress(RowFault, ArithmeticError):
                outcome = spell(self.rules, chosen_path(self.values, row.decision)).outcome
        symbol, name, english = outcome or row.outcome or ("", "", "")
        return with_part_labels(self.rules, pick(self.lang, english, name) or symbol, self.lang)

    def _open_state(self, fact: n.Is) -> str:
        """Word a subject that limits leave open, though not so far as to leave the test open."""
        name, (states, numbers) = fact.subject.name, self.values.possible(fact.subject)
        if numbers and not states:
            return self._short(name) + self._range(fact.subject)
        rows = [each for each in states if isinstance(each, n.Row) and each.kind == "when"]
        words = [self._row_words(row) for row in rows]
        words += [choice_word(self.rules, name, s, self.lang) for s in states if isinstance(s, str)]
        if numbers or len(words) < len(states):
            return self._describe_lack(name)
        return f"{self._short(name)}: " + pick(self.lang, " or ", "または").join(sorted(words))

    def _state(self, fact: n.Is) -> str:
        name, value = fact.subject.name, self.values.of(fact.subject)
        definition, label = self.rules.definitions[name], self._short(name)
        if isinstance(value, n.Row) and value.kind == "when":
            return f"{label}: {self._row_words(value)}"
        if self.values.is_open(fact.subject) and self.values.of(fact) is not None:
            return self._open_state(fact)
        if value is None or isinstance(value, n.Row):
            return self._describe_lack(name)
        if isinstance(definition, n.ClassSymbol):
            return f"{label}: {value}"
        if not isinstance(definition, n.Choice):
            return f"{label} {self.value(fact.subject)}"
        word = choice_word(self.rules, name, value, self.lang)
        if not definition.is_option and is_assumed(self.values, name):
            return self._assumption(name, word)
        return f"{label}: {word}"
