"""Answers with documents: the report's parts as tabs, the user guide, and the files to download.

The report, the audit and Excel are imported where they are used, so that the page starts sooner.
"""

import base64
import io
import re
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from classifier.borehole import BoringLog
from classifier.classification.result import Classification
from classifier.errors import InputError
from classifier.language import shipped
from classifier.output.records import formats
from classifier.output.records.view import View
from classifier.output.views.classify import ResultsView
from classifier.text import Message, Text, say
from classifier.web.request import Answer, PageRequest, PartsQuery, ReportQuery, ResultsQuery

if TYPE_CHECKING:
    from classifier.output.report.job import ReportJob

# Each tab shows these parts of the report, and some tabs show one borehole at a time.
_TABS = {
    "audit": (("audit",), False),
    "figures": (("boreholes", "sheets"), True),
    "layers": (("layers",), False),
    "tests": (("tests",), True),
}
_NOTHING = Text(
    "There is nothing to write. Load some samples, and choose a part that they allow.",
    "出力する内容がありません。試料を読み込み、そのデータで作れる部分を選んでください。",
)


def show_parts(request: PageRequest) -> Answer:
    from classifier.output.html.report import render_sections
    from classifier.output.report.report import lay_out_report

    query = PartsQuery.read(request.members)
    names, is_by_borehole = _TABS[query.tab]
    loaded = request.load_samples()
    job = _make_job(request, loaded.results(request.work), loaded.log_index.logs)
    boreholes = job.boreholes if is_by_borehole else []
    chosen = min(query.borehole, max(len(boreholes) - 1, 0))
    if boreholes:
        _, samples, log = boreholes[chosen]
        job = _make_job(request, [each.result for each in samples], [log] if log else [])
    found = lay_out_report(job, names)
    html = request.render(
        "parts_tab.html",
        tab=query.tab,
        boreholes=boreholes,
        chosen=chosen,
        sections=render_sections(found, request.lang) if found.parts else "",
        footer=found.footer,
    )
    return {"html": html}


def show_guide(_: PageRequest) -> Answer:
    from markdown_it import MarkdownIt

    text = (shipped.folder("docs") / "guide.ja.md").read_text(encoding="utf-8")
    # Comments mark the examples that tests run. The page can reach no other file, so it has no links.
    text = re.sub(r"(?m)^<!--.*-->$", "", text)
    text = re.sub(r"\[([^\]\n]*)\]\([^)\n]*\)", r"\1", text)
    return {"html": MarkdownIt("js-default").render(text)}


def download_report(request: PageRequest) -> Answer:
    from classifier.output.html.report import render_document
    from classifier.output.report.parts import PARTS
    from classifier.output.report.report import lay_out_report

    query = ReportQuery.read(request.members)
    loaded, work = request.load_samples(), request.work
    job = _make_job(request, loaded.results(work), loaded.log_index.logs)
    found = lay_out_report(job, [name for name in PARTS if name not in work.parts_left_out])
    if not found.parts:
        raise InputError(_NOTHING)
    if query.kind == "html":
        html = render_document(found, request.lang)
        return _offer_file(request, html.encode("utf-8", "backslashreplace"))
    from classifier.output.excel.report import write_report

    stream = io.BytesIO()
    messages = write_report(stream, found, request.lang, request.png)
    return _offer_file(request, stream.getvalue(), messages)


def download_results(request: PageRequest) -> Answer:
    """Write the records of `classify`, or those of `audit`."""
    query = ResultsQuery.read(request.members)
    loaded, lang, kind = request.load_samples(), request.lang, query.kind
    rules = loaded.classifier.rules
    view: View[Any] = ResultsView(rules, lang)
    items: list[Any] = loaded.results(request.work)
    if not items:
        raise InputError(_NOTHING)
    if query.audit:
        from classifier.audit.auditor import Auditor
        from classifier.output.views.audit import AuditView

        view, items = AuditView(rules, lang), list(map(Auditor(loaded.classifier).audit, items))
    if kind == "xlsx":
        from classifier.output.excel.results import write_results

        stream = io.BytesIO()
        messages = write_results(stream, view, items, lang)
        return _offer_file(request, stream.getvalue(), messages)
    text = io.StringIO()
    formats.write(text, kind, view, items)
    encoding = "utf-8-sig" if kind == "csv" else "utf-8"
    return _offer_file(request, text.getvalue().encode(encoding, "backslashreplace"))


def download_template(request: PageRequest) -> Answer:
    from classifier.output.excel.template import write_workbook

    stream = io.BytesIO()
    write_workbook(stream)
    return _offer_file(request, stream.getvalue())


def _make_job(
    request: PageRequest, results: Sequence[Classification], logs: Sequence[BoringLog]
) -> "ReportJob":
    from classifier.output.report.job import ReportJob

    job = ReportJob(request.load_samples().classifier, results, request.lang, logs)
    job.defaults = {name: text for name, text in request.work.heading.items() if text.strip()}
    return job


def _offer_file(request: PageRequest, content: bytes, messages: Sequence[Message] = ()) -> Answer:
    said = [say(each.text, request.lang) for each in messages]
    return {"file": base64.b64encode(content).decode("ascii"), "messages": said}
