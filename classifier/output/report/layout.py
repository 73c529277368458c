"""Describes the report's pages, for HTML and Excel alike. Lengths are millimetres on A4."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Literal, NamedTuple

from classifier.numbers import show, to_places
from classifier.output.charts.shapes import Chart

PAGE_WIDTH = 186
PAGE_HEIGHT = 268
"""A page has this much room inside its margins, for its title and heading too."""


class Cell(NamedTuple):
    value: str | Decimal | None = None
    """Text is already in the reader's language. A line break in it is kept."""
    role: Literal["value", "label", "heading", "strong", "small"] = "value"
    align: Literal["left", "center", "right"] = "center"
    across: int = 1
    down: int = 1
    places: int | None = None
    """A number shows this many decimals. A workbook keeps all of it behind them."""
    is_marked: bool = False
    """A marked cell is shaded, as a finding is."""

    @property
    def text(self) -> str:
        if not isinstance(self.value, Decimal):
            return self.value or ""
        return (
            show(self.value) if self.places is None else f"{to_places(self.value, self.places):f}"
        )


class Table(NamedTuple):
    widths: Sequence[float]
    rows: Sequence[Sequence[Cell]]
    """As in HTML, a place that another cell spans has no cell."""
    heading_rows: int = 0
    """The heading rows are repeated when the table goes on to another sheet of paper."""
    is_ruled: bool = True
    row_height: float = 4.6
    """A row is at least this tall, and taller if its text needs it."""


class Figures(NamedTuple):
    """The charts stand side by side, each under its title if `has_titles`."""

    charts: Sequence[Chart]
    has_titles: bool = True


class Paragraph(NamedTuple):
    text: str
    role: Literal["heading", "plain", "note"] = "plain"
    """A heading stays with what follows it."""
    anchor: str = ""
    """On the screen, a sample's marks on the charts link to this anchor."""


Block = Table | Figures | Paragraph


class Section(NamedTuple):
    """A section has a title, the job's heading and blocks, and may fill several pages."""

    title: str
    heading: Sequence[tuple[str, str]]
    """The heading pairs labels, such as 調査件名, with values. Two pairs go on a line."""
    blocks: Sequence[Block]
    starts_a_sheet: bool = True
    """A section that does not start a sheet may follow the one before it on the same paper."""


class Part(NamedTuple):
    name: str
    title: str
    sections: Sequence[Section]


class Document(NamedTuple):
    title: str
    parts: Sequence[Part]
    footer: str
    """The footer names the rules that were used, on every sheet of paper."""

    def charts(self) -> list[Chart]:
        sections = (section for part in self.parts for section in part.sections)
        blocks = (block for section in sections for block in section.blocks)
        return [chart for block in blocks if isinstance(block, Figures) for chart in block.charts]
