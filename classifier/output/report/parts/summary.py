"""Lays out the 土質試験結果一覧表, with a page for every six samples of a borehole.

`classify` reads its workbook back, so every label here is one that the table reader knows.
"""

from collections.abc import Iterator

from classifier.cells import read_text
from classifier.classification.result import Classification
from classifier.lab.methods.triaxial import CONDITION, Triaxial
from classifier.output.report.heights import note_height, room_under_heading, stretch_rows
from classifier.output.report.job import ReportJob
from classifier.output.report.layout import Cell, Section, Table
from classifier.output.report.sample_table import (
    SAMPLE_WIDTH,
    SAMPLES_A_PAGE,
    FormRow,
    SamplePage,
    is_of_grading,
    sample_pages,
)
from classifier.output.wrapping import BREAK_HERE
from classifier.text import Text

TITLE = Text("Summary of soil tests", "土質試験結果一覧表")

_LOADING = {
    "step_loading": Text("step loading", "段階載荷"),
    "constant_strain": Text("constant strain", "定ひずみ速度"),
}
_GENERAL = ("rho_t", "rho_d", "rho_s", "w", "e", "sr")
_GRADING = ("stone", "gravel", "sand", "silt", "clay", "fines", "d_max", "uc")
_SIZES = ("d50", "d20", "d10")
"""Offices add these sizes for liquefaction and permeability."""
_CONSISTENCY = ("wl", "wp", "ip")
_CONSOLIDATION = ("compression_index", "pc")
_UNCONFINED = ("qu", "failure_strain", "e50")
_SHEAR = ("c", "phi", "c_eff", "phi_eff")
_COMPACTION = ("rho_d_max", "w_opt")
_PERMEABILITY = ("k15",)
ON_THE_FORM = (
    *_GENERAL, *_GRADING, *_SIZES, *_CONSISTENCY,
    *_CONSOLIDATION, *_UNCONFINED, *_SHEAR, *_COMPACTION, *_PERMEABILITY,
)  # fmt: skip
_LABEL_WIDTHS = {"ja": (16, 42, 11), "en": (18.5, 40.5, 10)}


def sections(job: ReportJob) -> Iterator[Section]:
    for page in sample_pages(job):
        heading, remarks = page.heading(), page.remarks()
        widths = [*_LABEL_WIDTHS[job.lang], *[SAMPLE_WIDTH] * SAMPLES_A_PAGE]
        table = Table(widths, list(_lay_out_rows(page)), heading_rows=2)
        room = room_under_heading(heading) - note_height(remarks)
        yield Section(job.say(TITLE), heading, [stretch_rows(table, room), remarks])


def _lay_out_rows(page: SamplePage) -> Iterator[list[Cell]]:
    for row in page.sample_rows():
        label, *cells = row.lay_out()
        yield [label._replace(across=label.across + 1), *cells]
    for title, rows in _group_rows(page):
        for index, row in enumerate(rows):
            group = [Cell(page.job.say(title), "small", down=len(rows))] if index == 0 else []
            yield [*group, *row.lay_out()]


def _group_rows(page: SamplePage) -> Iterator[tuple[Text, list[FormRow]]]:
    def rows(*fields: str) -> list[FormRow]:
        return [page.row(field) for field in fields]

    further = page.further_fields(ON_THE_FORM)
    for column in page.columns:
        column.values = column.phases() | column.values
    grading = list(filter(is_of_grading, further))
    others = [name for name in further if name not in grading]
    classes = page.class_rows() if page.job.rules.result else []
    method = page.text_row(Text("Method", "試験方法"), map(_consolidation_method, page.results))
    condition = page.text_row(Text("Condition", "試験条件"), map(_shear_condition, page.results))

    yield Text("General", "一般"), rows(*_GENERAL)
    yield Text("Grading", "粒度"), rows(*_GRADING, *grading, *filter(page.has, _SIZES))
    yield Text("Consistency", f"コンシス{BREAK_HERE}テンシー{BREAK_HERE}特性"), rows(*_CONSISTENCY)
    yield Text("Classification", "分類"), [*rows(*others), *classes]
    yield Text("Consolidation", "圧密"), [method, *rows(*_CONSOLIDATION)]
    yield Text("Unconfined compression", "一軸圧縮"), rows(*_UNCONFINED)
    yield Text("Shear", "せん断"), [condition, *rows(*_SHEAR)]
    if any(map(page.has, _COMPACTION)):
        yield Text("Compaction", "締固め"), rows(*_COMPACTION)
    if any(map(page.has, _PERMEABILITY)):
        yield Text("Permeability", "透水"), rows(*_PERMEABILITY)


def _consolidation_method(result: Classification) -> str | None:
    tests = result.context.tests
    return next((words for test, words in _LOADING.items() if tests and tests.has(test)), None)


def _shear_condition(result: Classification) -> str | None:
    """Return UU, CU, CUb or CD."""
    tests = result.context.tests
    for reduction in tests.reductions_of("triaxial") if tests else ():
        if isinstance(reduction, Triaxial):
            return reduction.condition
    return read_text(result.sample.values.get(CONDITION.name)) if result.sample else None
