"""Lists the parts of the report, which have a module each."""

from collections.abc import Iterator
from typing import Protocol

from classifier.output.report.job import ReportJob
from classifier.output.report.layout import Section
from classifier.output.report.parts import audit, boreholes, layers, reasons, sheets, summary, tests
from classifier.text import Text


class PartModule(Protocol):
    TITLE: Text

    def sections(self, job: ReportJob) -> Iterator[Section]:
        """Lay out the part, or yield nothing if the data does not allow it."""


PARTS: dict[str, PartModule] = {
    "summary": summary,
    "sheets": sheets,
    "boreholes": boreholes,
    "layers": layers,
    "tests": tests,
    "audit": audit,
    "reasons": reasons,
}
"""The parts stand in the report's order, under the names that `--parts` takes."""
