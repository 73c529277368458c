"""Answers the page's requests, which request.py defines. Requests and answers are JSON text.

The page sends each file once. If a file is not held here, as after a restart, the answer lists it as
`missing`, and the page sends it again.
"""

import json
from collections.abc import Callable

from classifier.errors import InputError, SoilclassError, describe_fault, reason
from classifier.language.diagnostics import RuleFault
from classifier.output.charts.shapes import Chart
from classifier.text import Lang, say
from classifier.web import document_views, reading_view, rule_views, sample_views
from classifier.web.loaded import LoadedSamples, reading_key
from classifier.web.request import Answer, Envelope, OpenQuery, PageRequest
from classifier.web.rules_in_use import classifier_of
from classifier.web.work import Work, open_work, parse_object

_ACTIONS: dict[str, Callable[[PageRequest], Answer]] = {
    "samples": sample_views.show_grid,
    "line": sample_views.show_line,
    "reasons": sample_views.explain_sample,
    "typed_sample": sample_views.explain_typed_sample,
    "typed_fields": sample_views.show_typed_fields,
    "site_fields": sample_views.show_site_fields,
    "reading": reading_view.show_reading,
    "amendment": rule_views.start_amendment,
    "shipped_text": rule_views.show_shipped_text,
    "syntax": rule_views.check_syntax,
    "checked": rule_views.check_rules,
    "parts": document_views.show_parts,
    "guide": document_views.show_guide,
    "report": document_views.download_report,
    "results": document_views.download_results,
    "template": document_views.download_template,
}


class Workbench:
    def __init__(self, png: Callable[[Chart], bytes] | None = None) -> None:
        """Take `png` to draw a workbook's charts where Pillow is not available."""
        self._png = png
        self._contents: dict[str, bytes] = {}
        self._loaded: LoadedSamples | None = None

    def answer(self, request: str) -> str:
        lang: Lang = "en"
        try:
            members = parse_object(request)
            # A browser that translates the page may set any language, so none is refused.
            lang = "ja" if members.get("lang") == "ja" else "en"
            answer = self._answer(members, lang)
        except SoilclassError as problem:
            answer = {"error": say(reason(problem), lang), "lines": []}
        except Exception as problem:  # the page must go on, so that the work can still be saved
            answer = {"error": say(describe_fault(problem), lang), "lines": []}
        return json.dumps(answer)

    def _answer(self, members: dict[str, object], lang: Lang) -> Answer:
        # Saved work must open even when the work in hand is damaged.
        if members.get("action") == "open":
            return {"work": open_work(OpenQuery.read(members).saved).model_dump()}
        envelope = Envelope.read(members)
        if envelope.action not in _ACTIONS:
            raise InputError(Envelope.describe_fault("action"))
        work, held = envelope.work, self._contents | envelope.contents
        self._contents = {file.id: held[file.id] for file in work.files if file.id in held}
        if missing := [file.id for file in work.files if file.id not in held]:
            return {"missing": missing}
        request = PageRequest(
            members, work, lang, self._contents, lambda: self._load(work), self._png
        )
        try:
            return _ACTIONS[envelope.action](request)
        except RuleFault as problem:
            lines = [problem.at.line] if problem.at.file.name == work.editor_name else []
            return {"error": say(reason(problem), lang), "lines": lines}

    def _load(self, work: Work) -> LoadedSamples:
        classifier, loaded = classifier_of(work), self._loaded
        if loaded is None or loaded.key != reading_key(work) or loaded.classifier is not classifier:
            loaded = self._loaded = LoadedSamples(work, self._contents, [classifier])
        return loaded
