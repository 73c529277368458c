"""Lays out the table of the summary and the data sheet: one sample a column, six to a page."""

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import groupby
from typing import NamedTuple

from classifier.explanation.naming import STATUSES, format_needs, remarked_levels, shown_symbol
from classifier.fields.table import SAMPLE_FIELDS
from classifier.lab.curve import SIZES_AND_COEFFICIENTS, size_of
from classifier.output.charts.depth_scale import metres
from classifier.output.charts.plotted import PlottedSample
from classifier.output.charts.shapes import LEGEND
from classifier.output.report.class_names import mark_breaks
from classifier.output.report.job import Borehole, ReportJob
from classifier.output.report.layout import Cell, Paragraph
from classifier.output.report.quantities import quantity
from classifier.output.report.sample_values import SampleValues
from classifier.text import Text, clip, join_list

SAMPLES_A_PAGE = len(LEGEND)
SAMPLE_WIDTH = 19.5
_LONGEST_PLAIN_TEXT = 10
_FURTHER_GRADING = ("astm_gravel", "astm_sand", *SIZES_AND_COEFFICIENTS)
_OF_THE_FINER_PART = Text(
    "Fractions other than stone are percentages of the material under 75 mm.",
    "石分以外の粒度は、石分を除いた 75mm 未満の土質材料に対する百分率です。",
)
_UNROUNDED = Text("classified before the numbers were rounded", "丸める前の値で分類")


class FormRow(NamedTuple):
    label: str
    unit: str
    sample_cells: list[Cell]

    def lay_out(self) -> list[Cell]:
        """Return the row's cells, with empty ones for the columns that have no sample."""
        label = Cell(self.label, "label", "left", across=1 if self.unit else 2)
        unit = [Cell(self.unit, "small")] if self.unit else []
        empty = [Cell()] * (SAMPLES_A_PAGE - len(self.sample_cells))
        return [label, *unit, *self.sample_cells, *empty]


class SamplePage:
    """A page holds up to six samples of one borehole."""

    def __init__(self, job: ReportJob, borehole: Borehole, samples: list[PlottedSample]) -> None:
        self.job, self.borehole, self.samples = job, borehole, samples
        self.results = [each.result for each in samples]
        self.columns = [SampleValues(job.classifier, result) for result in self.results]

    def heading(self) -> list[tuple[str, str]]:
        """Return the heading, with the borehole as its samples name it, even if it is not unique."""
        return self.job.heading(self.samples, self.borehole._replace(name=self._borehole_name()))

    def has(self, field: str) -> bool:
        return any(field in each.values for each in self.columns)

    def further_fields(self, shown: Sequence[str]) -> list[str]:
        """Return the fields beyond `shown` that some class on the page rests on."""
        needed = (name for each in self.columns for name in each.needed_fields(shown))
        return [name for name in dict.fromkeys(needed) if name not in shown]

    def row(self, field: str) -> FormRow:
        found, lang = quantity(field, self.job.rules), self.job.lang
        cells = [_shrink_if_long(found.cell(each.values.get(field), lang)) for each in self.columns]
        return FormRow(found.name(lang), found.unit, cells)

    def text_row(self, label: Text, texts: Iterable[str | None]) -> FormRow:
        cells = [_shrink_if_long(Cell(self.job.say(text or ""))) for text in texts]
        return FormRow(self.job.say(label), "", cells)

    def sample_rows(self) -> list[FormRow]:
        ids = self.text_row(Text("Sample No.", "試料番号"), (r.about("id") for r in self.results))
        depths = [_depth_cell(each.about("depth"), each.about("depth_to")) for each in self.results]
        return [ids, FormRow(quantity("depth", self.job.rules).name(self.job.lang), "m", depths)]

    def class_rows(self) -> list[FormRow]:
        names = [Cell(mark_breaks(each, self.job.lang), "small") for each in self.results]
        symbols = [Cell(shown_symbol(each), "strong") for each in self.results]
        return [
            FormRow(self.job.say(Text("Group name", "地盤材料の分類名")), "", names),
            FormRow(self.job.say(Text("Group symbol", "分類記号")), "", symbols),
        ]

    def remarks(self) -> Paragraph:
        """Write the 特記事項, which say what the table alone would hide."""
        samples_by_remark: dict[str, list[str]] = {}
        for each, column in zip(self.samples, self.columns, strict=True):
            for remark in self._remarks_on(column):
                samples_by_remark.setdefault(remark, []).append(_name_sample(each))
        say = self.job.say
        lines = [
            f"{remark} … {say(join_list(names))}" for remark, names in samples_by_remark.items()
        ]
        if self._borehole_name() and self.borehole.name != self._borehole_name():
            lines.insert(0, self.borehole.name)
        first = f"{say(Text('Remarks: ', '特記事項：'))}{say(_OF_THE_FINER_PART)}"
        return Paragraph("\n".join([first, *lines]), "note")

    def _remarks_on(self, column: SampleValues) -> Iterator[str]:
        result, say = column.result, self.job.say
        if column.is_changed_by_rounding():
            yield say(_UNROUNDED)
        yield from remarked_levels(result, self.job.lang).values()
        if result.status == "classified" or not result.rules.result:
            return
        needs = format_needs(result, self.job.lang)
        status = say(STATUSES[result.status])
        yield (
            say(Text(f"{status} (needs {needs})", f"{status}（{needs}が必要）"))
            if needs
            else status
        )

    def _borehole_name(self) -> str:
        return self.results[0].about("borehole") or ""


def sample_pages(job: ReportJob) -> Iterator[SamplePage]:
    for borehole in job.boreholes:
        # Samples that share a log may still spell its name differently.
        for _, group in groupby(borehole.plotted_samples, lambda s: s.result.about("borehole")):
            samples = list(group)
            for start in range(0, len(samples), SAMPLES_A_PAGE):
                yield SamplePage(job, borehole, samples[start : start + SAMPLES_A_PAGE])


def is_of_grading(field: str) -> bool:
    """Return True if a further field's row belongs with the fractions."""
    return field in _FURTHER_GRADING or size_of(field) is not None


def _name_sample(sample: PlottedSample) -> str:
    """Name a sample by its id, or else by its depth."""
    result = sample.result
    depth = result.about("depth")
    if result.about("id") or depth is None:
        return clip(sample.name)
    return f"{metres(depth)} m"


def _shrink_if_long(cell: Cell) -> Cell:
    return cell._replace(role="small") if len(cell.text) > _LONGEST_PLAIN_TEXT else cell


def _depth_cell(top: Decimal | None, bottom: Decimal | None) -> Cell:
    if top is None or bottom is None:
        return Cell(top, "small", places=SAMPLE_FIELDS["depth"].places)
    return Cell(f"{metres(top)}～{metres(bottom)}", "small")
