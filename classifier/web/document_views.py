"""Answers made from the report's parts, and the files to download."""

import base64
import io
from collections.abc import Sequence
from typing import Any

from classifier.audit.auditor import Auditor
from classifier.borehole import BoringLog
from classifier.classification.result import Classification
from classifier.errors import InputError
from classifier.output.html.report import render_document, render_sections
from classifier.output.records import formats
from classifier.output.records.view import View
from classifier.output.report.job import ReportJob
from classifier.output.report.parts import PARTS
from classifier.output.report.report import document
from classifier.output.views.audit import AuditView
from classifier.output.views.classify import ResultsView
from classifier.text import Message, Text, say
from classifier.web.request import Answer, PageRequest

# The parts that each tab shows, and whether it shows them for one borehole at a time.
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


def parts(request: PageRequest) -> Answer:
    tab = request.text("tab")
    names, is_by_borehole = _TABS.get(tab, ((), False))
    loaded = request.loaded()
    job = _job(request, loaded.results(request.work), loaded.log_index.logs)
    boreholes = job.boreholes if is_by_borehole else []
    chosen = min(request.number("borehole"), max(len(boreholes) - 1, 0))
    if boreholes:
        _, samples, log = boreholes[chosen]
        job = _job(request, [each.result for each in samples], [log] if log else [])
    found = document(job, names)
    html = request.html(
        "parts_tab.html",
        tab=tab,
        boreholes=boreholes,
        chosen=chosen,
        sections=render_sections(found, request.lang) if found.parts else "",
        footer=found.footer,
    )
    return {"html": html}


def report(request: PageRequest) -> Answer:
    loaded, work = request.loaded(), request.work
    job = _job(request, loaded.results(work), loaded.log_index.logs)
    found = document(job, [name for name in PARTS if name not in work.parts_left_out])
    if not found.parts:
        raise InputError(_NOTHING)
    if request.text("kind") == "html":
        return _file(
            request, render_document(found, request.lang).encode("utf-8", "backslashreplace")
        )
    from classifier.output.excel.report import write_report

    stream = io.BytesIO()
    messages = write_report(stream, found, request.lang, request.png)
    return _file(request, stream.getvalue(), messages)


def results(request: PageRequest) -> Answer:
    """The records of `classify`, or of `audit`."""
    loaded, lang, kind = request.loaded(), request.lang, request.text("kind")
    rules = loaded.classifier.rules
    view: View[Any] = ResultsView(rules, lang)
    items: list[Any] = loaded.results(request.work)
    if not items:
        raise InputError(_NOTHING)
    if request.asked.get("audit"):
        view, items = AuditView(rules, lang), list(map(Auditor(loaded.classifier).audit, items))
    if kind == "xlsx":
        from classifier.output.excel.results import write_results

        stream = io.BytesIO()
        messages = write_results(stream, view, items, lang)
        return _file(request, stream.getvalue(), messages)
    text = io.StringIO()
    formats.write(text, "csv" if kind == "csv" else "jsonl", view, items)
    encoding = "utf-8-sig" if kind == "csv" else "utf-8"
    return _file(request, text.getvalue().encode(encoding, "backslashreplace"))


def template(request: PageRequest) -> Answer:
    from classifier.output.excel.template import write_workbook

    stream = io.BytesIO()
    write_workbook(stream)
    return _file(request, stream.getvalue())


def _job(
    request: PageRequest, results: Sequence[Classification], logs: Sequence[BoringLog]
) -> ReportJob:
    job = ReportJob(request.loaded().classifier, results, request.lang, logs)
    job.defaults = {name: text for name, text in request.work.heading.items() if text.strip()}
    return job


def _file(request: PageRequest, content: bytes, messages: Sequence[Message] = ()) -> Answer:
    said = [say(each.text, request.lang) for each in messages]
    return {"file": base64.b64encode(content).decode("ascii"), "messages": said}
