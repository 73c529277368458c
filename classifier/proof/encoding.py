"""Translates a rule set into formulas whose models are samples, missing values and NP included.

A non-linear term becomes a free quantity. That admits more samples than are real, so a
contradiction is a proof, while a model is only a lead until the engine confirms it.
"""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from math import gcd
from typing import Any, NamedTuple

from classifier.engine.arithmetic import NEGATED, function
from classifier.engine.closures import OnDemand, default_of
from classifier.language import nodes as n
from classifier.language.printer import print_expression
from classifier.language.ruleset import RuleSet
from classifier.numbers import EXACT, NP
from classifier.proof import arithmetic
from classifier.proof import formula as f
from classifier.proof.fingerprints import digest, fingerprints
from classifier.proof.formula import (
    Flag,
    Formula,
    Linear,
    Quantity,
    all_of,
    any_of,
    implies,
    negation,
)
from classifier.proof.settling import Settling
from classifier.proof.symbols import encode_symbols


class Truth(NamedTuple):
    """A condition has one formula for true and one for false. If neither holds, it is unknown."""

    true: Formula
    false: Formula


def has(field: str, word: str = "") -> Flag:
    """Return the flag that is set when the sample gives the field, or gives it this word."""
    return Flag(f"{field} {word}")


def passes_validation(name: str, details: n.Details) -> Formula:
    """Say that a measure is left out, or is given as something that it accepts."""
    is_within = implies(has(name), arithmetic.within(details, f.variable(name)))
    return all_of(is_within, details.takes_np or negation(has(name, NP)))


class Parameter(NamedTuple):
    """A parameter is a sample's number kept as a variable, so that its proof serves others too."""

    name: str
    is_whole: bool


class NeedsNumbers(Exception):
    """A formula, such as a product, would say less with a parameter than with its number."""


def term_of(number: Decimal | Parameter) -> Linear:
    if isinstance(number, Parameter):
        return f.variable(number.name)
    return f.constant(Fraction(number))


def _constant(value: Decimal | Parameter | str | None) -> Quantity:
    if isinstance(value, Decimal | Parameter):
        return Quantity(True, False, term_of(value))
    return Quantity(False, value is NP, f.constant(0))


class SampleFacts(NamedTuple):
    """These facts are what one sample already has. It may add only the fields in `supplied`."""

    settled: Mapping[str, Any]
    given: Mapping[str, Any]
    supplied: Collection[str]
    parameters: Collection[Parameter] = ()


class Encoding:
    def __init__(
        self,
        rules: RuleSet,
        sample: SampleFacts | None = None,
        unvalidated: Mapping[str, n.Details] | None = None,
    ) -> None:
        """Encode the rules. `unvalidated` has the range of each field that can bypass `measure`."""
        self._unvalidated = unvalidated or {}
        self.rules = rules
        self.sample = sample
        self.meanings: dict[str, Callable[[], Iterable[Formula]]] = {}
        """A meaning says what an auxiliary variable or flag stands for, and is always satisfiable."""
        self.definitions = OnDemand[str, list[Formula]](lambda name: list(self.meanings[name]()))
        self.inexact: dict[str, str] = {}
        """An inexact auxiliary is freer than the formula that it stands for, whose text is kept."""
        parameters = sample.parameters if sample else ()
        self.whole = {each.name for each in parameters if each.is_whole}
        self._from_parameters = {each.name for each in parameters}
        """These variables might be constants, had the parameters' numbers been put in."""
        self.truth = OnDemand(self._truth)
        self.quantity = OnDemand(self._quantity)
        self.chosen = OnDemand(self._chosen)
        self.values = OnDemand(self._value)
        self.prints = fingerprints(rules)
        self._settling = Settling(self)
        self._givens = OnDemand(self._given)
        self._states = OnDemand(self._states_of)

    def holds(self, guard: n.Expression | None) -> Formula:
        return self.truth[guard].true if guard else True

    def is_known(self, node: n.Expression) -> Formula:
        if isinstance(node, n.First):
            return any_of(*(all_of(self.holds(g), self.is_known(v)) for v, g in node.alternatives))
        if isinstance(node, n.Word):
            return True
        if isinstance(node, n.Name):
            return any_of(*self.states(node.name, as_given=node.given).values())
        if isinstance(node, n.Compare | n.Is | n.Not | n.Junction):
            return any_of(*self.truth[node])
        return self.quantity[node].is_known

    def states(self, name: str, *, as_given: bool = False) -> dict[str, Formula]:
        """Say when a name has each word, symbol or truth, or NP. The key "" is for a number."""
        return self._states[name, as_given]

    def _states_of(self, key: tuple[str, bool]) -> dict[str, Formula]:
        name, as_given = key
        definition = self.rules.definitions[name]
        cases: list[tuple[str, Formula]]
        if isinstance(definition, n.Decision):
            rows = definition.rows
            cases = [(row.outcome.symbol, self.chosen[row]) for row in rows if row.outcome]
        elif isinstance(definition, n.Choice):
            cases = self._given_words(definition) if as_given else self._words(definition)
        elif isinstance(definition, n.ClassSymbol):
            cases = self._symbols(definition)
        elif name in self.rules.conditions:
            truth = self.truth[n.Name(definition.at, name)]
            cases = [("<true>", truth.true), ("<false>", truth.false)]
        else:
            value = (self._givens if as_given else self.values)[name]
            cases = [("", value.is_number), (NP, value.is_np)]
        states: dict[str, Formula] = {}
        for state, case in cases:
            states[state] = any_of(states.get(state, False), case)
        return states

    def is_taken(self, row: n.Row, unrefined: bool) -> Formula:
        """Say that a path takes a row. An unrefined path takes each refinement's unknown row."""
        if unrefined and self.rules.decisions[row.decision].is_refinement:
            return row.kind == "unknown"
        return self.chosen[row]

    def do_not_fire(self, checks: Iterable[n.Check]) -> list[Formula]:
        return [negation(self.truth[check.condition].true) for check in checks]

    def can_be_given(self, names: Iterable[str]) -> list[Formula]:
        """Say that these fields hold only values that can get as far as the rules."""
        formulas = []
        for name in names:
            field = self.rules.fields[name]
            if isinstance(field, n.Measure):
                ranges = filter(None, [field.details, self._unvalidated.get(name)])
                formulas.append(any_of(*(passes_validation(name, each) for each in ranges)))
        return formulas

    def _known_value(self, name: str) -> Any:
        return None if self.sample is None else self.sample.settled.get(name)

    def _chosen(self, row: n.Row) -> Formula:
        """Say that the engine picks this row, or for an `also` row, that its guard holds."""
        if row.kind == "also":
            return self.holds(row.condition)
        if pinned := self._known_value(row.decision):
            return pinned is row
        rows = self.rules.decisions[row.decision].rows
        truths = {other: self.truth[other.condition] for other in rows if other.condition}
        others = [negation(truth.true) for other, truth in truths.items() if other is not row]
        if row.kind == "when":
            return all_of(truths[row].true, *others)
        return all_of(any_of(*(negation(truth.false) for truth in truths.values())), *others)

    def _truth(self, node: n.Expression) -> Truth:
        match node:
            case n.Compare():
                return self._compare(node)
            case n.Is():
                return self._is(node)
            case n.Not():
                return Truth(*reversed(self.truth[node.operand]))
            case n.Junction():
                trues, falses = zip(*(self.truth[each] for each in node.operands), strict=True)
                if node.operator == "and":
                    return Truth(all_of(*trues), any_of(*falses))
                return Truth(any_of(*trues), all_of(*falses))
            case n.First():
                truths = [self.truth[value] for value, _ in node.alternatives]
                uses = self._uses(node, [any_of(*truth) for truth in truths])
                pairs = list(zip(uses, truths, strict=True))
                return Truth(
                    any_of(*(all_of(used, truth.true) for used, truth in pairs)),
                    any_of(*(all_of(used, truth.false) for used, truth in pairs)),
                )
        assert isinstance(node, n.Name)
        if (pinned := self._known_value(node.name)) is not None:
            return Truth(pinned, not pinned)
        return self.truth[self.rules.expressions(node.name)[0]]

    def _uses(self, node: n.First, known: list[Formula]) -> list[Formula]:
        """Say, for each alternative, that it is the one which gives the value."""
        offers = [
            all_of(self.holds(guard), has_value)
            for (_, guard), has_value in zip(node.alternatives, known, strict=True)
        ]
        return [all_of(offer, *map(negation, offers[:i])) for i, offer in enumerate(offers)]

    def _compare(self, node: n.Compare) -> Truth:
        left, right = self.quantity[node.left], self.quantity[node.right]
        has_numbers = all_of(left.is_number, right.is_number)
        if self.sample is not None or node not in self.rules.bounded:
            return self._compare_terms(left.term, node.operator, right.term, has_numbers)
        terms = self._settling.stand_ins
        is_decidable = any_of(has_numbers, self._is_settled(node, has_numbers))
        return self._compare_terms(terms[node.left], node.operator, terms[node.right], is_decidable)

    def _compare_terms(
        self, left: Linear, operator: str, right: Linear, is_decidable: Formula
    ) -> Truth:
        holds, fails = (
            self._tighten(f.compare(left, each, right)) for each in (operator, NEGATED[operator])
        )
        return Truth(all_of(holds, is_decidable), all_of(fails, is_decidable))

    def _is_settled(self, node: n.Compare, has_numbers: Formula) -> Flag:
        """Return a flag for "bounds settle this comparison", which most proofs never expand."""
        # A comparison and its opposite are settled together.
        operator = min(node.operator, NEGATED[node.operator])
        flag = Flag(f"settled {self.prints.of_settling(node, operator)}")

        def meaning() -> Iterable[Formula]:
            settled = self._settling.is_settled(node)
            if settled is None:
                self.inexact[flag.name] = print_expression(node)
            else:
                yield any_of(has_numbers, negation(flag), settled)
                yield any_of(has_numbers, flag, negation(settled))

        self.meanings.setdefault(flag.name, meaning)
        return flag

    def _tighten(self, formula: Formula) -> Formula:
        """Tighten inequalities on whole numbers: under 41 becomes at most 40."""
        if isinstance(formula, f.Group):
            return (any_of if formula.is_any else all_of)(*map(self._tighten, formula.parts))
        if isinstance(formula, f.Atom) and self._is_tighter_with_numbers(formula):
            raise NeedsNumbers
        if isinstance(formula, f.Atom) and all(name in self.whole for name, _ in formula.terms):
            limit = -(-formula.limit // 1) - 1 if formula.strict else formula.limit // 1
            return f.Atom(formula.terms, Fraction(limit), strict=False)
        return formula

    def _is_tighter_with_numbers(self, atom: f.Atom) -> bool:
        free = {name: factor for name, factor in atom.terms if name not in self._from_parameters}
        if not free or len(free) == len(atom.terms) or not self.whole.issuperset(free):
            return False
        return gcd(*free.values()) > 1 or any(name not in self.whole for name, _ in atom.terms)

    def _might_be_constant(self, term: Linear) -> bool:
        names = [name for name, factor in term.items() if factor and name != f.ONE]
        return bool(self._from_parameters) and self._from_parameters.issuperset(names)

    def _is(self, node: n.Is) -> Truth:
        name = node.subject.name
        states = self.states(name, as_given=node.subject.given)
        holds = [case for state, case in states.items() if state in node.states]
        fails = [case for state, case in states.items() if state not in node.states]
        if isinstance(self.rules.definitions[name], n.ClassSymbol):
            # The same, but it spares the solver holding each of many symbols against each other.
            fails = [all_of(negation(any_of(*holds)), any_of(*states.values()))]
        if n.MISSING in node.states:
            decision = self.rules.decisions.get(name)
            is_missing = negation(any_of(*states.values()))
            holds.append(self.chosen[decision.unknown] if decision else is_missing)
        return Truth(any_of(*holds), any_of(*fails))

    def _symbols(self, symbol: n.ClassSymbol) -> list[tuple[str, Formula]]:
        if (pinned := self._known_value(symbol.name)) is not None:
            return [(pinned, True)]
        spelled = encode_symbols(self.rules, symbol.view, self.is_taken)
        return [(text, all_of(when, self.holds(symbol.guard))) for text, when in spelled.items()]

    def _given_words(self, choice: n.Choice) -> list[tuple[str, Formula]]:
        if self.sample is not None and choice.name not in self.sample.supplied:
            word = self.sample.given.get(choice.name)
            return [(word, True)] if word else []
        words = sorted(choice.words)
        flags = [has(choice.name, word) for word in words]
        # The first flag that is set wins, so the words exclude each other by construction.
        return [(word, all_of(flags[i], *map(negation, flags[:i]))) for i, word in enumerate(words)]

    def _words(self, choice: n.Choice) -> list[tuple[str, Formula]]:
        if (pinned := self._known_value(choice.name)) is not None:
            return [(pinned, True)]
        formula = self.rules.formula(choice.name)
        cases = self._derived_words(formula) if formula else self._given_words(choice)
        if choice.default and self.sample is None:
            cases.append((choice.default, negation(any_of(*(case for _, case in cases)))))
        return cases

    def _derived_words(self, node: n.Expression) -> list[tuple[str, Formula]]:
        if isinstance(node, n.Word):
            return [(node.word, True)]
        if isinstance(node, n.Name):
            return list(self.states(node.name, as_given=node.given).items())
        assert isinstance(node, n.First)
        values = [value for value, _ in node.alternatives]
        uses = self._uses(node, [self.is_known(value) for value in values])
        return [
            (word, all_of(used, case))
            for used, value in zip(uses, values, strict=True)
            for word, case in self._derived_words(value)
        ]

    def _quantity(self, node: n.Expression) -> Quantity:
        match node:
            case n.Number():
                return _constant(node.value)
            case n.Name():
                return (self._givens if node.given else self.values)[node.name]
            case n.Call():
                return self._call(node)
            case n.First():
                values = [self.quantity[value] for value, _ in node.alternatives]
                uses = self._uses(node, [value.is_known for value in values])
                cases = list(zip(uses, values, strict=True))
                return self._one_of(f"first {self.prints.of_expression[node]}", cases)
        return _constant(NP)

    def _given(self, name: str) -> Quantity:
        if self.sample is not None and name not in self.sample.supplied:
            return _constant(self.sample.given.get(name))
        field = self.rules.fields[name]
        is_np = has(name, NP) if isinstance(field, n.Measure) and field.details.takes_np else False
        return Quantity(all_of(has(name), negation(is_np)), is_np, f.variable(name))

    def _value(self, name: str) -> Quantity:
        definition = self.rules.definitions[name]
        if isinstance(definition, n.Threshold):
            return _constant(definition.value)
        if (pinned := self._known_value(name)) is not None:
            return _constant(pinned)
        formula = self.rules.formula(name)
        value = self.quantity[formula] if formula else self._givens[name]
        default = default_of(definition) if isinstance(definition, n.Measure) else None
        if default is None or self.sample is not None:
            return value
        cases = [(negation(value.is_known), _constant(default)), (value.is_known, value)]
        return self._one_of(f"{name} {self.prints.of_name[name]}", cases)

    def _one_of(self, identity: str, cases: list[tuple[Formula, Quantity]]) -> Quantity:
        numbers = [(all_of(used, value.is_number), value.term) for used, value in cases]
        numbers = [(used, term) for used, term in numbers if used is not False]

        def meaning(term: Linear) -> Iterable[Formula]:
            return (implies(used, f.compare(term, "=", each)) for used, each in numbers)

        if len(numbers) <= 1:
            term = numbers[0][1] if numbers else f.constant(0)
        else:
            term = self.auxiliary(identity, meaning, all(self._is_whole(t) for _, t in numbers))
            if any(self._might_be_constant(each) for _, each in numbers):
                self._from_parameters.add(identity)
        return Quantity(
            any_of(*(used for used, _ in numbers)),
            any_of(*(all_of(used, value.is_np) for used, value in cases)),
            term,
        )

    def _call(self, node: n.Call) -> Quantity:
        arguments = [self.quantity[each] for each in node.arguments]
        terms = [argument.term for argument in arguments]
        known = all_of(*(argument.is_number for argument in arguments))
        if (term := arithmetic.linear(node.function, terms)) is not None:
            return Quantity(known, False, term)
        if known is False:
            return _constant(None)
        if known is True and (fixed := self._compute(node.function, terms)):
            return fixed
        table = self.rules.tables.get(node.function)
        name = self.prints.of_name[node.function] if table else node.function
        term = self.result_of(name, terms)
        [identity] = term
        if name in arithmetic.EXTREMES:
            if all(map(self._might_be_constant, terms)):
                self._from_parameters.add(identity)
        elif any(self._might_be_constant(t) and f.as_constant(t) is None for t in terms):
            raise NeedsNumbers
        if not arithmetic.is_exact(name):
            self.inexact.setdefault(identity, print_expression(node))
        if table:
            ends = n.Details(low=table.points[0][0], high=table.points[-1][0])
            return Quantity(all_of(known, arithmetic.within(ends, terms[0])), False, term)
        return Quantity(all_of(known, arithmetic.is_defined(name, terms, identity)), False, term)

    def _compute(self, name: str, terms: list[Linear]) -> Quantity | None:
        """Return the engine's own answer to a call, or None unless all arguments are constants."""
        constants = [each for each in map(f.as_constant, terms) if each is not None]
        if len(constants) < len(terms):
            return None
        try:
            numbers = [EXACT.divide(each.numerator, each.denominator) for each in constants]
            return _constant(function(self.rules, name)(*numbers))
        except ArithmeticError:
            return None

    def round_term(self, term: Linear) -> Linear:
        fixed = self._compute("round", [term])
        return fixed.term if fixed else self.result_of("round", [term])

    def result_of(self, name: str, terms: list[Linear]) -> Linear:
        """Return the one variable for this function of these terms, in any rule set."""
        if name in ("*", "min", "max"):
            terms = sorted(terms, key=f.format_term)
        picks_whole = name in arithmetic.EXTREMES and all(map(self._is_whole, terms))
        return self.auxiliary(
            f"{name} of {digest(map(f.format_term, terms))}",
            lambda result: [arithmetic.relation(name, terms, result)],
            whole=name == "round" or picks_whole,
        )

    def auxiliary(
        self, identity: str, meaning: Callable[[Linear], Iterable[Formula]], whole: bool
    ) -> Linear:
        term = f.variable(identity)
        self.meanings.setdefault(identity, lambda: meaning(term))
        if whole:
            self.whole.add(identity)
        return term

    def _is_whole(self, term: Linear) -> bool:
        return all(
            factor.denominator == 1 and (name == f.ONE or name in self.whole)
            for name, factor in term.items()
        )


def with_definitions(encodings: Sequence[Encoding], *stages: Sequence[Formula]) -> list[Formula]:
    """Return each stage's formulas, followed by the meanings of the auxiliaries that they use."""
    formulas: list[Formula] = []
    seen: set[str] = set()
    for stage in stages:
        while stage:
            formulas += stage
            fresh = set().union(*map(f.names_in, stage)) - seen
            seen |= fresh
            stage = [
                definition
                for name in sorted(fresh)
                for encoding in encodings
                if name in encoding.meanings
                for definition in encoding.definitions[name]
            ]
    return list(dict.fromkeys(formulas))
