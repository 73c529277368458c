"""Checks that every name exists and is used as its kind allows: a number, a condition and so on."""

from collections.abc import Iterable
from functools import cache
from itertools import islice, product

from classifier.language import nodes as n
from classifier.language.diagnostics import RuleFault
from classifier.language.printer import print_expression
from classifier.language.ruleset import RuleSet, every_row
from classifier.language.slips import slip_in_name
from classifier.numbers import NP
from classifier.text import Text, clip, did_you_mean

# Each function has its fewest and its most arguments.
FUNCTIONS = {
    "min": (2, 100),
    "max": (2, 100),
    "abs": (1, 1),
    "round": (1, 1),
    "sqrt": (1, 1),
    "log10": (1, 1),
    "neg": (1, 1),
    "ln": (1, 1),
    "exp": (1, 1),
    "sin": (1, 1),
    "cos": (1, 1),
    "tan": (1, 1),
}
# No definition may have these names. The list never grows, since stored files may have any other.
RESERVED = frozenset({"min", "max", "abs", "round", "sqrt", "log10", "neg"})
PLOT_AXES = {"triangle": 3, "plasticity": 2}
_MAX_SYMBOLS = 5000

NUMBER = Text("a number", "数値")
CONDITION = Text("a condition", "条件")
CHOICE = Text("a choice", "選択項目")
DECISION = Text("a decision", "判定")
TABLE = Text("a table", "表")
_MEASURE = Text("a measure", "測定項目")
_KINDS = {n.Choice: CHOICE, n.Decision: DECISION, n.ClassSymbol: DECISION, n.PointTable: TABLE}
_CURES = {
    CONDITION: Text(
        "Compare a number, as in fines < 50, or test a word, as in origin is peat.",
        "数値は fines < 50 のように比較し、選択項目や判定は origin is peat のように調べます。",
    ),
    NUMBER: Text(
        "Use a measure, a threshold or a number. Test choices and decisions with 'is'.",
        "測定項目、しきい値、数値を書いてください。選択項目や判定は is で調べます。",
    ),
    DECISION: Text("Name a 'decide' or a 'refine'.", "decide か refine の名前を書いてください。"),
    _MEASURE: Text("Declare it with 'measure'.", "measure で宣言した名前を書いてください。"),
    TABLE: Text(
        "Call a table, or min, max, abs, round, sqrt, log10, ln, exp, sin, cos or tan.",
        "表の名前か、min、max、abs、round、sqrt、log10、ln、exp、sin、cos、tan を書いてください。",
    ),
}


def expressions_of(statement: n.Node) -> list[n.Expression]:
    found: Iterable[n.Expression | None] = ()
    match statement:
        case n.Let() | n.Derive():
            found = [statement.value]
        case n.Bound():
            found = [statement.value, statement.guard]
        case n.Check():
            found = [statement.condition]
        case n.Decision():
            found = [row.condition for row in every_row(statement)]
        case n.ClassLevel() | n.ClassSymbol():
            found = [statement.guard]
    return [expression for expression in found if expression]


def check_kinds(rules: RuleSet, order: list[str]) -> None:
    checker = _Checker(rules)
    for decision in rules.decisions.values():  # first, since symbols are worked out from them
        for part in (part for row in every_row(decision) for part in row.parts):
            if not isinstance(checker.find(part.at, part.name), n.Decision):
                found = _KINDS.get(type(rules.definitions[part.name]), NUMBER)
                raise _kind_error(part.at, found, DECISION)
    for name in order:
        checker.check_definition(rules.definitions[name])
    for statement in rules.statements:
        checker.check_statement(statement)


def _kind_error(at: n.Span, found: Text, wanted: Text) -> RuleFault:
    problem = Text(
        f"this is {found}, but {wanted} is needed",
        f"ここには{wanted.ja}が必要ですが、{found.ja}です",
    )
    return RuleFault(at, problem, _CURES[wanted])


def _not_among_error(at: n.Span, word: str, known: Iterable[str]) -> RuleFault:
    known = list(known)
    options = clip(", ".join(known))
    return RuleFault(
        at,
        Text(f"'{clip(word)}' is not possible here", f"ここに「{clip(word)}」は使えません"),
        Text(f"Choose from: {options}.", f"次から選んでください: {options}"),
    )


class _Checker:
    def __init__(self, rules: RuleSet) -> None:
        self.rules = rules
        self.rests_on_decision: set[str] = set()

    def check_definition(self, definition: n.Definition) -> None:
        if isinstance(definition, n.Let) and self.kind_of(definition.value) is CONDITION:
            self.rules.conditions.add(definition.name)
        used = self.rules.mentions(expressions_of(definition))
        is_decision = isinstance(definition, n.Decision | n.ClassSymbol)
        if is_decision or self.rests_on_decision.intersection(used):
            self.rests_on_decision.add(definition.name)

    def check_statement(self, statement: n.Node) -> None:
        match statement:
            case n.Measure():
                self.expect_measures(statement.details.ask)
            case n.Derive() if isinstance(
                choice := self.find(statement.at, statement.name), n.Choice
            ):
                self.check_words(statement.value, choice)
                self.refuse_decisions_in(statement)
            case n.Derive() | n.Bound():
                self.expect_measures([n.Name(statement.at, statement.name)])
                if isinstance(statement, n.Bound):
                    self.expect(statement.guard, CONDITION)
                else:
                    self.expect_measures(statement.details.ask)
                self.expect(statement.value, NUMBER)
                self.refuse_decisions_in(statement)
            case n.Check():
                self.expect(statement.condition, CONDITION)
                self.refuse_decisions_in(statement)
                self.check_placeholders(statement.at, statement.text + statement.text.ja)
                for name in n.PLACEHOLDER.findall(statement.text + statement.text.ja):
                    self.refuse_decision(n.Name(statement.at, name.removeprefix("given ")))
            case n.Decision():
                for row in every_row(statement):
                    self.expect(row.condition, CONDITION)
            case n.ClassLevel():
                self.expect(statement.view.decision, DECISION)
                self.expect(statement.guard, CONDITION)
            case n.ResultOf():
                self.expect(statement.decision, DECISION)
                self.check_placeholders(statement.at, statement.show or "")
            case n.ReportedNames():
                for one in statement.names:
                    if self.kind_of(one) is not DECISION:
                        self.expect(one, NUMBER)
            case n.Plot():
                self.check_plot(statement)
            case n.Example():
                curve = self.rules.curve
                for setting in (*statement.given, *statement.values):
                    if not (curve and setting.field.name.startswith(f"{curve.name}_")):
                        self.find(setting.field.at, setting.field.name)

    def check_words(self, value: n.Expression, choice: n.Choice) -> None:
        """Check that a choice is derived only from its words, or from a choice with no others."""
        for option, guard in n.alternatives(value):
            self.expect(guard, CONDITION)
            source = self.rules.definitions.get(option.name) if isinstance(option, n.Name) else None
            is_choice = isinstance(source, n.Choice) and source.words.keys() <= choice.words.keys()
            if not (is_choice or (isinstance(option, n.Word) and option.word in choice.words)):
                known = [*choice.words, f"given {choice.name}"]
                raise _not_among_error(option.at, print_expression(option), known)

    def check_plot(self, plot: n.Plot) -> None:
        if PLOT_AXES.get(plot.name) != len(plot.axes):
            forms = ["plot triangle of LEFT, RIGHT, TOP", "plot plasticity of X, Y"]
            raise _not_among_error(plot.at, plot.name, forms)
        self.expect_measures(plot.axes)
        self.expect(plot.view.decision, DECISION)

    def find(self, at: n.Span, name: str, others: Iterable[str] = ()) -> n.Definition:
        if name in self.rules.definitions:
            return self.rules.definitions[name]
        known = dict.fromkeys(each.removesuffix(n.AS_NUMBER) for each in self.rules.definitions)
        cure = (
            slip_in_name(name, known)
            or did_you_mean(name, [*known, *others])
            or Text(
                "Define it with 'measure', 'threshold', 'let' or 'decide', or 'use' a file that does.",
                "measure、threshold、let、decide で定義するか、定義のあるファイルを use してください。",
            )
        )
        meant = name.rstrip("0").rstrip(".") if "." in name and name.endswith("0") else None
        for other, definition in self.rules.definitions.items():
            if isinstance(definition, n.Choice) and name in definition.words:
                meant = f"{other} is {name}"
            elif name.casefold() in (other.casefold(), definition.label.ja) and not meant:
                meant = other
        if meant:
            cure = Text(f"Write '{meant}'.", f"「{meant}」と書いてください。")
        raise RuleFault(
            at, Text(f"unknown name '{clip(name)}'", f"「{clip(name)}」は定義されていません"), cure
        )

    def expect_measures(self, names: Iterable[n.Name]) -> None:
        for one in names:
            if not isinstance(self.find(one.at, one.name), n.Measure):
                raise _kind_error(
                    one.at, Text("not given by a sample", "入力できない名前"), _MEASURE
                )

    def check_placeholders(self, at: n.Span, text: str) -> None:
        for name in n.PLACEHOLDER.findall(text):
            one = n.placeholder_name(at, name)
            if self.kind_of(one) in (CONDITION, TABLE):
                raise _kind_error(at, self.kind_of(one), NUMBER)

    def refuse_decisions_in(self, statement: n.Node) -> None:
        for node in n.walk(*expressions_of(statement)):
            if isinstance(node, n.Name):
                self.refuse_decision(node)

    def refuse_decision(self, one: n.Name) -> None:
        if one.name in self.rests_on_decision:
            raise RuleFault(
                one.at,
                Text(
                    "data is derived and checked before any decision is made",
                    "データの導出と検査は、判定より先に行われます",
                ),
                Text(
                    "Use measures here, or put 'with warn' on the decision's row.",
                    "ここでは測定項目を使うか、判定の行に with warn を付けてください。",
                ),
            )

    def expect(self, node: n.Expression | None, wanted: Text) -> None:
        if node and (found := self.kind_of(node)) is not wanted:
            raise _kind_error(node.at, found, wanted)

    def kind_of(self, node: n.Expression) -> Text:
        match node:
            case n.Number() | n.NotPlastic():
                return NUMBER
            case n.Name():
                definition = self.find(node.at, node.name)
                if node.given and not isinstance(definition, n.Choice):
                    self.expect_measures([node])
                if node.name in self.rules.conditions:
                    return CONDITION
                return _KINDS.get(type(definition), NUMBER)
            case n.First():
                first = self.kind_of(node.alternatives[0].value)
                kind = CONDITION if first is CONDITION else NUMBER
                for value, guard in node.alternatives:
                    self.expect(value, kind)
                    self.expect(guard, CONDITION)
                return kind
            case n.Is():
                self.check_states(node)
                return CONDITION
            case n.Call() if node.function not in "+-*/^":
                self.check_call(node)
        operands = NUMBER if isinstance(node, n.Call | n.Compare) else CONDITION
        for child in n.children(node):
            if isinstance(child, n.NotPlastic):
                raise _not_among_error(child.at, NP, ["NAME is NP", "NAME is not NP"])
            self.expect(child, operands)
        return NUMBER if isinstance(node, n.Call) else CONDITION

    def check_call(self, node: n.Call) -> None:
        if node.function not in FUNCTIONS:
            self.find(node.at, node.function, FUNCTIONS)
            self.expect(n.Name(node.at, node.function), TABLE)
        fewest, most = FUNCTIONS.get(node.function, (1, 1))
        if not fewest <= len(node.arguments) <= most:
            raise RuleFault(
                node.at,
                Text("wrong number of arguments", "引数の数が違います"),
                Text(
                    "min and max take two or more; the others take one.",
                    "min と max は 2 つ以上、ほかは 1 つです。",
                ),
            )

    def check_states(self, node: n.Is) -> None:
        if self.kind_of(node.subject) is TABLE:
            raise _kind_error(node.subject.at, TABLE, NUMBER)
        definition = self.rules.definitions[node.subject.name]
        known = [NP] if self.kind_of(node.subject) is NUMBER else []
        if isinstance(definition, n.Choice):
            known = list(definition.words)
        elif isinstance(definition, n.Decision):
            known = [row.outcome.symbol for row in definition.rows if row.outcome]
        elif isinstance(definition, n.ClassSymbol):
            known = _list_symbols(self.rules, definition.view) or list(node.states)
        for state in node.states:
            if state not in (*known, n.MISSING):
                raise _not_among_error(node.at, state, dict.fromkeys([*known, n.MISSING]))


class _TooManySymbols(Exception):
    pass


def _list_symbols(rules: RuleSet, view: n.DecisionView) -> list[str] | None:
    """List every symbol that a decision can give, so that a test for any other can be refused.

    Conditions are ignored, and the sample is taken as fully decided. Return None for too many.
    """

    @cache
    def spell(name: str) -> list[str]:
        decision = rules.decisions[name]
        rows = decision.rows
        if decision.is_refinement:
            rows = (decision.unknown,) if view.unrefined else (*rows, decision.unknown)
        found: dict[str, None] = {}
        for template in (row.outcome.symbol for row in rows if row.outcome):
            pieces = n.PLACEHOLDER.split(template)  # text, a decision's name, text, and so on
            choices = [spell(piece) if i % 2 else [piece] for i, piece in enumerate(pieces)]
            ways = list(islice(product(*choices), _MAX_SYMBOLS))
            found.update(dict.fromkeys(map("".join, ways)))
            if max(len(ways), len(found)) >= _MAX_SYMBOLS:
                raise _TooManySymbols
        return list(found)

    try:
        return spell(view.decision.name)
    except _TooManySymbols:
        return None
