"""The samples of a job in; out, where the laboratory's symbols and figures leave the numbers."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from classifier.audit.against_log import log_difference
from classifier.audit.auditor import COUNTED, AuditResult
from classifier.output.report import pages
from classifier.output.report.folders import folder_remover
from classifier.output.report.job import ReportJob
from classifier.output.report.layout import Block, Cell, Paragraph, Section, Table
from classifier.output.views import audit as view
from classifier.text import Text, printable

TITLE = Text("Check of the reported results", "報告値の照合")
_FINDING_WIDTHS = 20, 20, 20, 13, 17, 16, 80
_LOG_WIDTHS = 22, 22, 13, 44, 45, 40
_FINDINGS = Text("Findings", "指摘事項")
_NO_FINDINGS = Text("No findings.", "指摘事項はありません。")
_AGAINST_LOG = Text("Against the boring log", "柱状図との対比")
_MEANINGS = {
    "differs": Text(
        "The reported class does not follow from the numbers.",
        "報告された分類が、試験値から求めた分類と異なります。",
    ),
    "invalid": Text(
        "The values cannot all be right, so no class is given.",
        "試験値に矛盾や誤りがあり、分類できません。",
    ),
    "name_mismatch": Text(
        "The reported name does not fit the reported symbol.",
        "報告された分類名と分類記号が合いません。",
    ),
    "rounding": Text(
        "The classes differ, but rounding of the values could explain it.",
        "分類は異なりますが、試験値の丸めで説明できる差です。",
    ),
    "observed": Text(
        "The reported class rests on an observation, or on a test that is not given.",
        "報告された分類は、観察や、入力にない試験によるものです。",
    ),
    "unlabelled": Text("No class was reported.", "照合する分類の報告がありません。"),
    "agrees": Text(
        "The reported class follows from the numbers.", "報告された分類は試験値と合っています。"
    ),
}


def sections(job: ReportJob) -> Iterator[Section]:
    found = pages.findings(job.classifier, job.samples)
    against_log = _against_log(job)
    if not (found or against_log):
        return
    blocks: list[Block] = []
    if found:
        items = [item for _, item in found.items]
        blocks += _counts(job, found.counts), Paragraph(job.say(_FINDINGS), "heading")
        blocks.append(_findings(job, items) if items else Paragraph(job.say(_NO_FINDINGS)))
    if against_log:
        rows = [[Cell(text, align="left") for text in row] for row in against_log]
        blocks += (
            Paragraph(job.say(_AGAINST_LOG), "heading"),
            Paragraph(job.say(view.log_count(len(rows)))),
            Table(_LOG_WIDTHS, [_headings(job, view.LOG_HEADINGS), *rows], heading_rows=1),
        )
    yield Section(job.say(TITLE), job.heading(job.samples), blocks, starts_a_sheet=False)


def _against_log(job: ReportJob) -> list[list[str]]:
    results = (each.result for each in job.samples)
    return [view.log_cells(result, job.lang) for result in results if log_difference(result)]


def _headings(job: ReportJob, labels: Sequence[Text]) -> list[Cell]:
    return [Cell(job.say(label), "heading") for label in labels]


def _counts(job: ReportJob, counts: Sequence[tuple[Text, int]]) -> Table:
    meanings = {COUNTED[key]: meaning for key, meaning in _MEANINGS.items()}
    labels = view.HEADINGS[0], Text("samples", "試料数"), Text("meaning", "意味")
    rows = [
        [Cell(job.say(label)), Cell(Decimal(count)), Cell(job.say(meanings[label]), align="left")]
        for label, count in counts
    ]
    return Table((40, 20, 126), [_headings(job, labels), *rows], heading_rows=1)


def _findings(job: ReportJob, items: Sequence[AuditResult]) -> Table:
    without_folders = folder_remover(job)
    rows = [_headings(job, view.HEADINGS)]
    for item in items:
        verdict, *others = view.finding_cells(item, job.lang)
        why = "\n".join(printable(without_folders(line)) for line in view.grounds(item, job.lang))
        rows.append(
            [
                Cell(verdict, is_marked=item.verdict in ("differs", "invalid")),
                *map(Cell, others),
                Cell(why, "small", "left"),
            ]
        )
    return Table(_FINDING_WIDTHS, rows, heading_rows=1)
