"""Defines what a laboratory test declares, and what it gives back.

The readers, the template and every command know a test by its `LabTest` alone.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Generic, NamedTuple, TypeVar

from classifier.fields.field import Field
from classifier.numbers import to_figures, to_places
from classifier.sample import Reading
from classifier.text import Message, Text

Cells = Mapping[str, object]
"""A test is given the sample's cells, in which earlier tests have filled the blanks."""
Figures = Mapping[str, Decimal]
Row = dict[str, Decimal | str | None]
_FROM_READINGS = Text("the test's readings", "試験の測定値から")


class WorkedLine(NamedTuple):
    """A line of working reads like `qu | 10 P/A0 = 10×434.1/44.18 | 98.3 kN/m²`."""

    label: str
    formula: str
    value: str


def mean_line(label: str, terms: Sequence[object], value: str) -> WorkedLine:
    formula = f"({' + '.join(map(str, terms))})/{len(terms)}"
    return WorkedLine(label, Text(f"mean = {formula}", f"平均 = {formula}"), value)


class Method(NamedTuple):
    """A method is one construction or fit. Records give it as `key=value`, and reports in words."""

    key: str
    value: str
    words: Text


@dataclass(kw_only=True)
class Reduction:
    """A reduction is all that follows from one test's readings.

    A test whose charts or audit need more has a subclass with further fields.
    """

    results: dict[str, Decimal | str] = field(default_factory=dict)
    """The results are rounded as a laboratory reports them."""
    origin: Text = _FROM_READINGS
    """`explain` shows this as the source of a value that the readings gave."""
    methods: list[Method] = field(default_factory=list)
    columns: Sequence[Field] = ()
    rows: list[Row] = field(default_factory=list)
    """Each tin, sieve, stage or specimen has a row, keyed by the names of `columns`."""
    working: list[WorkedLine] = field(default_factory=list)
    messages: list[Message] = field(default_factory=list)

    @property
    def has_error(self) -> bool:
        return any(message.level == "error" for message in self.messages)


class TemplateSheet(NamedTuple):
    """Fields and example rows are separated by spaces, with _ for an empty cell.

    An example's id starts with 例-. Never change a released example: a stored template's rows are
    left out only while they match it.
    """

    title: str
    fields: str
    examples: tuple[str, ...]


class WholeTest(NamedTuple):
    """Some tests are shown as the parts of one, as sieving and the hydrometer are of grading."""

    name: str
    title: Text
    gives: tuple[Field, ...]
    complete: Callable[[Reduction, Decimal], None]
    """This adds what the parts give together. It is also given how far a curve may dip."""
    gives_curve: bool = False


_Reduction = TypeVar("_Reduction", bound=Reduction)


@dataclass(frozen=True, kw_only=True)
class LabTest(Generic[_Reduction]):
    name: str
    title: Text
    required: tuple[Field, ...]
    """A table with these columns holds the test, and each row that fills the first of them is a reading."""
    optional: tuple[Field, ...] = ()
    choices: tuple[Field, ...] = ()
    """The operator's choices hold for the whole test, so `reduce` finds them in the sample's cells."""
    gives: tuple[Field, ...]
    reduce: Callable[[list[Reading], Cells], _Reduction]
    """This raises ImpossibleReading where the readings give no result."""
    audit: Callable[[_Reduction, Figures], Iterable[Message]]
    """This warns of each of the laboratory's figures that does not follow. See tolerance.py."""
    template: TemplateSheet | None = None
    decides_class: bool = False
    """True makes an impossible reading an error. A rule file must declare the results to get them.

    False makes it a warning, and puts the results among the sample's values under any rules.
    """
    is_logged: bool = False
    """A logger writes far more readings than a person does."""
    shown_as: str = ""
    """Records give this name in place of `name`, where a test has several forms."""
    part_of: WholeTest | None = None

    @property
    def columns(self) -> tuple[Field, ...]:
        return *self.required, *self.optional


def at_places(value: float, places: int) -> Decimal:
    """Round a result that was fitted in floats, before anything else sees it."""
    return to_places(Decimal(repr(value)), places)


def at_figures(value: float, figures: int) -> Decimal:
    return Decimal(f"{to_figures(Decimal(repr(value)), figures):f}")
