"""Lays out the audit: where the laboratory's symbols and figures do not follow from the numbers."""

from collections import Counter
from collections.abc import Iterator, Sequence
from decimal import Decimal

from classifier.audit.against_log import log_difference
from classifier.audit.auditor import COUNTED, Auditor, AuditResult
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
    auditor, results = Auditor(job.classifier), [each.result for each in job.samples]
    items = [auditor.audit(result) for result in results]
    blocks: list[Block] = []
    if any(map(_has_something_to_audit, items)):
        findings = sorted((item for item in items if item.is_finding), key=view.rank)
        blocks += _count_verdicts(job, items), Paragraph(job.say(_FINDINGS), "heading")
        blocks.append(
            _list_findings(job, findings) if findings else Paragraph(job.say(_NO_FINDINGS))
        )
    against_log = [view.log_cells(result, job.lang) for result in results if log_difference(result)]
    if against_log:
        rows = [[Cell(text, align="left") for text in row] for row in against_log]
        blocks += (
            Paragraph(job.say(_AGAINST_LOG), "heading"),
            Paragraph(job.say(view.log_count(len(rows)))),
            Table(_LOG_WIDTHS, [_heading_cells(job, view.LOG_HEADINGS), *rows], heading_rows=1),
        )
    if blocks:
        yield Section(job.say(TITLE), job.heading(job.samples), blocks, starts_a_sheet=False)


def _has_something_to_audit(item: AuditResult) -> bool:
    is_judged = item.verdict not in ("unlabelled", "invalid")
    return bool(is_judged or item.reported_symbol or item.messages)


def _heading_cells(job: ReportJob, labels: Sequence[Text]) -> list[Cell]:
    return [Cell(job.say(label), "heading") for label in labels]


def _count_verdicts(job: ReportJob, items: Sequence[AuditResult]) -> Table:
    counts = Counter(key for item in items for key in item.counted_as)
    labels = view.HEADINGS[0], Text("samples", "試料数"), Text("meaning", "意味")
    rows = [
        [
            Cell(job.say(label)),
            Cell(Decimal(counts[key])),
            Cell(job.say(_MEANINGS[key]), align="left"),
        ]
        for key, label in COUNTED.items()
        if counts[key]
    ]
    return Table((40, 20, 126), [_heading_cells(job, labels), *rows], heading_rows=1)


def _list_findings(job: ReportJob, items: Sequence[AuditResult]) -> Table:
    rows = [_heading_cells(job, view.HEADINGS)]
    for item in items:
        verdict, *others = view.finding_cells(item, job.lang)
        why = "\n".join(
            printable(job.remove_folders(line)) for line in view.grounds(item, job.lang)
        )
        rows.append(
            [
                Cell(verdict, is_marked=item.verdict in ("differs", "invalid")),
                *map(Cell, others),
                Cell(why, "small", "left"),
            ]
        )
    return Table(_FINDING_WIDTHS, rows, heading_rows=1)
