"""Defines the syntax tree. Nodes are never changed once built, and compare by identity."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Literal, NamedTuple, dataclass_transform

from classifier.text import Level, Message, Text, ja

MISSING = "missing"
AS_NUMBER = " (number)"
"""In a formula, a decision's name has this suffix, which no rule file can write or should show."""
PLACEHOLDER = re.compile(r"\{([^{}]*)\}")


class RuleFile(NamedTuple):
    name: str
    text: str


class Span(NamedTuple):
    file: RuleFile
    line: int
    column: int
    length: int

    @property
    def line_text(self) -> str:
        return self.file.text.split("\n")[self.line - 1]

    def __str__(self) -> str:
        return f"{self.file.name}:{self.line}"


@dataclass_transform(frozen_default=True, eq_default=False)
class _Frozen:
    def __init_subclass__(cls) -> None:
        # Type checkers hold nodes frozen; doing so at run time would slow every start.
        dataclass(eq=False, repr=False)(cls)


class Node(_Frozen):
    at: Span


class Number(Node):
    value: Decimal


class NotPlastic(Node):
    """This node is the literal NP."""


class Word(Node):
    """A Word is one of a choice's words, as the value that a `derive` gives the choice."""

    word: str


class Name(Node):
    name: str
    given: bool = False


def placeholder_name(at: Span, written: str) -> Name:
    """Return the name that a match of PLACEHOLDER stands for."""
    return Name(at, written.removeprefix("given "), written.startswith("given "))


def inserted_in(at: Span, text: str) -> list[Name]:
    """Return the names that a message inserts, in either of its languages."""
    return [placeholder_name(at, written) for written in PLACEHOLDER.findall(text + ja(text))]


class Call(Node):
    """A Call is arithmetic (`function` is the operator, or `neg`), a function or a table look-up."""

    function: str
    arguments: tuple[Expression, ...]


class Compare(Node):
    operator: str
    left: Expression
    right: Expression


class Is(Node):
    """An Is tests for a choice's word, a decision's symbol, NP or `missing`."""

    subject: Name
    states: tuple[str, ...]


class Not(Node):
    operand: Expression


class Junction(Node):
    operator: Literal["and", "or"]
    operands: tuple[Expression, ...]


class Alternative(NamedTuple):
    value: Expression
    guard: Expression | None


class First(Node):
    """A First takes the value of the first alternative that has one."""

    alternatives: tuple[Alternative, ...]


Expression = Number | NotPlastic | Word | Name | Call | Compare | Is | Not | Junction | First


class Details(NamedTuple):
    short: str | None = None
    unit: str = ""
    low: Decimal | None = None
    above: Decimal | None = None
    high: Decimal | None = None
    takes_np: bool = False
    scatter: Decimal | None = None
    assume: Decimal | None = None
    ask: tuple[Name, ...] = ()
    decimals: int | None = None
    figures: int | None = None
    source: Text | None = None
    estimate: Text | None = None
    ignores_bad_cells: bool = False


NO_DETAILS = Details()


class Header(Node):
    name: str
    title: Text
    edition: str


class Use(Node):
    """A `use` takes in a file's statements or, with an alias, builds on a whole standard."""

    path: str
    alias: str | None = None


class Extends(Node):
    path: str


class NewDefault(Node):
    name: str
    word: Name


class Replacement(Node):
    statement: Node


def without_replace(statement: Node) -> Node:
    """Return what follows `replace`, or any other statement as it is."""
    return statement.statement if isinstance(statement, Replacement) else statement


class Measure(Node):
    name: str
    label: Text
    details: Details
    view_of: str = ""
    """A view is a used standard's own treatment of the field named here, and has no column."""


class UnclearWord(NamedTuple):
    """An unclear word has spellings that could mean any of several words of a choice."""

    spellings: tuple[str, ...]
    words: tuple[str, ...]


class SymbolInitial(NamedTuple):
    text: str
    may_stand_alone: bool
    word: str


class ChoiceSymbols(NamedTuple):
    """A symbol that tells a choice's word is an initial, letters, perhaps a number, and the ending."""

    initials: tuple[SymbolInitial, ...]
    letters: str
    ending: str


class Choice(Node):
    """A choice is an observation with an assumed word, or an option with a default one."""

    name: str
    label: Text
    words: dict[str, tuple[str, ...]]
    default: str | None
    is_option: bool
    unclear: tuple[UnclearWord, ...] = ()
    symbols: ChoiceSymbols | None = None
    view_of: str = ""


class CurveDeclaration(Node):
    """A curve declares the percentages `NAME_SIZE`, for every size."""

    name: str
    label: Text
    dip: Decimal
    classes: tuple[tuple[Text, Decimal], ...]
    """Charts label each class of size, which is given with its upper end."""

    def point_label(self, size: str) -> Text:
        return Text(f"{self.label} {size} mm", f"{size}mm{self.label.ja}")


class Threshold(Node):
    name: str
    label: Text
    value: Decimal


class Let(Node):
    name: str
    label: Text
    details: Details
    value: Expression
    sees_bounds: bool | None = None
    """A used standard's `let` keeps what held there. For any other, the linker works it out."""


class Derive(Node):
    name: str
    details: Details
    value: Expression


class Bound(Node):
    name: str
    is_upper: bool
    value: Expression
    guard: Expression | None


class PointTable(Node):
    name: str
    label: Text
    is_log: bool
    points: tuple[tuple[Decimal, Decimal], ...]


class Check(Node):
    level: Level
    code: str
    condition: Expression
    text: Text
    owner: str = ""
    """The owner is the alias of the used standard whose own check this is."""


class Outcome(NamedTuple):
    symbol: str
    name: str
    name_en: str


NO_NUMBER = Outcome("none", "該当なし", "none")
"""This is the outcome of `-> none`, an empty cell among rows that give numbers."""


class Row(Node):
    """A row's `outcome` holds templates, and its `parts` are the decisions that they name."""

    kind: Literal["when", "unknown", "also"]
    condition: Expression | None
    outcome: Outcome | None
    parts: tuple[Name, ...] = ()
    remark: Message | None = None
    decision: str = ""
    number: Decimal | None = None
    """A row that gives a number also has it, as written, for its symbol and names."""


class Decision(Node):
    name: str
    label: Text
    source: Text
    is_refinement: bool
    rows: tuple[Row, ...]
    unknown: Row
    also: tuple[Row, ...]
    details: Details = NO_DETAILS

    @cached_property
    def gives_numbers(self) -> bool:
        return any(row.number is not None for row in self.rows)


class DecisionView(NamedTuple):
    decision: Name
    unrefined: bool


class ClassLevel(Node):
    name: str
    label: Text
    brackets: str
    view: DecisionView
    guard: Expression | None


class ClassSymbol(Node):
    """A ClassSymbol is the symbol of a level or of a composed decision, for `is` to test.

    No rule file writes one. It is unknown while the class is undecided, or the guard is not true.
    """

    name: str
    label: Text
    view: DecisionView
    guard: Expression | None


class ResultOf(Node):
    decision: Name
    capitalised: bool
    show: str | None


class ReportedNames(Node):
    names: tuple[Name, ...]
    come_last: bool = False
    """Columns that come last follow `messages`, so that no older column moves."""


class Plot(Node):
    name: str
    axes: tuple[Name, ...]
    view: DecisionView


class Spelling(Node):
    variants: tuple[str, ...]
    usual: str


class Setting(NamedTuple):
    field: Name
    value: Decimal | str


class Example(Node):
    title: str
    given: tuple[Setting, ...]
    status: str
    symbol: str | None
    name: str | None
    values: tuple[Setting, ...]


Definition = Measure | Choice | Threshold | Let | PointTable | Decision | ClassSymbol


def children(node: Expression) -> tuple[Expression, ...]:
    match node:
        case Call():
            return node.arguments
        case Compare():
            return node.left, node.right
        case Junction():
            return node.operands
        case Is():
            return (node.subject,)
        case Not():
            return (node.operand,)
        case First():
            return tuple(part for pair in node.alternatives for part in pair if part)
    return ()


def walk(*roots: Expression | None) -> Iterator[Expression]:
    """Yield every node of the expressions, in reading order."""
    stack = [root for root in reversed(roots) if root]
    while stack:
        node = stack.pop()
        yield node
        stack.extend(reversed(children(node)))


def alternatives(formula: Expression | None) -> tuple[Alternative, ...]:
    """Return the parts of `A if X else B`. Any other formula is its own only alternative."""
    if isinstance(formula, First):
        return formula.alternatives
    return (Alternative(formula, None),) if formula else ()
