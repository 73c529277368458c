"""Defines the page's requests, and what a view is given to answer one.

A request is one JSON object. It has the members of `Envelope`, a `lang`, and the members of its
action's query.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Literal

from pydantic import Base64Bytes, Field, NonNegativeInt

from classifier.output.charts.shapes import Chart
from classifier.output.html import rendering
from classifier.text import Lang
from classifier.web.loaded import LoadedSamples
from classifier.web.work import Model, Work

Answer = dict[str, object]


class Envelope(Model):
    action: str
    work: Work
    contents: dict[str, Base64Bytes] = Field(default_factory=dict)
    """The page sends each file's content once, under the file's id."""


class OpenQuery(Model):
    saved: str


class GridQuery(Model):
    page: NonNegativeInt = 0
    search: str = ""
    only: Literal["", "problems", "corrected"] = ""


class SampleQuery(Model):
    key: str


class CellsQuery(Model):
    cells: dict[str, str] = Field(default_factory=dict)


class RulesQuery(Model):
    base: str = ""
    """The user chose this shipped standard to amend, to read or to compare with."""


class PartsQuery(Model):
    tab: Literal["audit", "figures", "layers", "tests"]
    borehole: NonNegativeInt = 0


class ReportQuery(Model):
    kind: Literal["html", "xlsx"]


class ResultsQuery(Model):
    kind: Literal["csv", "jsonl", "xlsx"]
    audit: bool = False


@dataclass
class PageRequest:
    members: dict[str, object]
    """A view reads these only through its query's model."""
    work: Work
    lang: Lang
    contents: Mapping[str, bytes]
    load_samples: Callable[[], LoadedSamples]
    png: Callable[[Chart], bytes] | None

    def render(self, template: str, **context: object) -> str:
        return rendering.render("classifier.web", template, self.lang, **context)
