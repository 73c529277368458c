"""Answers about samples: the grid, one corrected line, its reasons, and a sample that is typed in."""

from collections import Counter
from collections.abc import Iterable

from classifier.classification.result import Classification
from classifier.errors import InputError
from classifier.explanation.messages import format_messages, messages_of
from classifier.explanation.naming import STATUSES
from classifier.headings import vocabulary
from classifier.lab.curve import PREFIX
from classifier.language import nodes as n
from classifier.language.editions import load_warnings
from classifier.output.charts.plotted import PlottedSample
from classifier.output.charts.shapes import Chart
from classifier.text import Lang, Text
from classifier.web import grid
from classifier.web.loaded import LoadedSamples
from classifier.web.request import Answer, PageRequest
from classifier.web.rules_in_use import classifier_of, fields_used

_CHART_WIDTH = 100


def samples(request: PageRequest) -> Answer:
    loaded, work = request.loaded(), request.work
    rules, columns = loaded.classifier.rules, grid.columns_of(loaded)
    keys = grid.matching(loaded, work, request.text("search"), request.text("only"))
    last_page = max(len(keys) - 1, 0) // grid.PAGE_SIZE
    page = min(request.number("page"), last_page)
    first = page * grid.PAGE_SIZE
    lines = [
        grid.line_of(key, loaded, work, columns) for key in keys[first : first + grid.PAGE_SIZE]
    ]
    html = request.html(
        "grid.html",
        rules=rules,
        notices=[*load_warnings(rules), *loaded.notices],
        lost=[
            key for key, cells in work.corrections.items() if cells and key not in loaded.samples
        ],
        has_samples=bool(loaded.samples),
        identity=grid.IDENTITY,
        columns=columns,
        lines=lines,
        first=first,
        matches=len(keys),
        page=page,
        last_page=last_page,
        remarks=lambda result: _remarks(result, request.lang),
    )
    return {"html": html, "counts": _counts(request, loaded), "total": len(loaded.samples)}


def line(request: PageRequest) -> Answer:
    loaded = request.loaded()
    found = grid.line_of(_key(request, loaded), loaded, request.work, grid.columns_of(loaded))
    html = request.html(
        "line.html", line=found, remarks=lambda result: _remarks(result, request.lang)
    )
    return {"html": html, "counts": _counts(request, loaded)}


def reasons(request: PageRequest) -> Answer:
    loaded = request.loaded()
    return _explained(request, loaded.result(_key(request, loaded), request.work))


def typed_sample(request: PageRequest) -> Answer:
    typed = request.asked.get("cells")
    cells = {k: v for k, v in typed.items() if v} if isinstance(typed, dict) else {}
    return _explained(request, classifier_of(request.work).classify(cells), is_empty=not cells)


def typed_fields(request: PageRequest) -> Answer:
    groups = fields_used(classifier_of(request.work).rules)
    return {"html": request.html("fields.html", groups=groups, is_choice=_is_choice)}


def site_fields(request: PageRequest) -> Answer:
    """What is usually the same for every sample: options, choices, and what no test gives."""
    direct, further = fields_used(classifier_of(request.work).rules)
    of_the_site = [f for f in direct if _is_choice(f) or not _is_a_test_result(f.name)]
    others = [field for field in (*direct, *further) if field not in of_the_site]
    return {"html": request.html("fields.html", groups=(of_the_site, others), is_choice=_is_choice)}


def _is_choice(field: n.Measure | n.Choice) -> bool:
    return isinstance(field, n.Choice)


def _is_a_test_result(name: str) -> bool:
    return name in vocabulary.FIELDS or name.startswith(PREFIX)


def _key(request: PageRequest, loaded: LoadedSamples) -> str:
    if request.text("key") not in loaded.samples:
        raise InputError(
            Text(
                "That sample is no longer in the files.",
                "この試料は、読み込んだファイルにもうありません。",
            )
        )
    return request.text("key")


def _remarks(result: Classification, lang: Lang) -> list[str]:
    return format_messages((each for each in messages_of(result) if each.level != "note"), lang)


def _counts(request: PageRequest, loaded: LoadedSamples) -> str:
    work = request.work
    return request.html(
        "counts.html",
        total=len(loaded.samples),
        counts=_status_counts(loaded.results(work)),
        corrected=sum(len(work.corrections.get(key, ())) for key in loaded.samples),
    )


def _explained(request: PageRequest, result: Classification, *, is_empty: bool = False) -> Answer:
    plotted = PlottedSample(result, 1)
    charts = _charts(request, plotted)
    return {"html": request.html("sample.html", plotted=plotted, charts=charts, is_empty=is_empty)}


def _charts(request: PageRequest, plotted: PlottedSample) -> list[Chart]:
    from classifier.output.charts import planes
    from classifier.output.charts.grading import grading_curves

    classifier, marked, lang = classifier_of(request.work), [(plotted, 1)], request.lang
    drawn = [
        planes.triangle(classifier, marked, lang, _CHART_WIDTH),
        planes.plasticity(classifier, marked, lang, _CHART_WIDTH),
        grading_curves(classifier.rules, marked, lang, 2 * _CHART_WIDTH),
    ]
    return [chart for chart in drawn if chart]


def _status_counts(results: Iterable[Classification]) -> list[tuple[Text, int]]:
    counts: Counter[str] = Counter(each.status for each in results)
    return [(label, counts[status]) for status, label in STATUSES.items() if counts[status]]
