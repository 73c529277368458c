"""Answers requests about samples: the grid, a corrected line, its reasons, and a typed sample."""

from collections import Counter

from classifier.classification.result import Classification
from classifier.errors import InputError
from classifier.explanation.naming import STATUSES
from classifier.headings import vocabulary
from classifier.lab.curve import PREFIX
from classifier.language import nodes as n
from classifier.language.editions import load_warnings
from classifier.output.charts.plotted import PlottedSample
from classifier.text import Text
from classifier.web import grid
from classifier.web.loaded import LoadedSamples
from classifier.web.request import Answer, CellsQuery, GridQuery, PageRequest, SampleQuery
from classifier.web.rules_in_use import classifier_of, fields_used

_CHART_WIDTH = 100


def show_grid(request: PageRequest) -> Answer:
    query = GridQuery.read(request.members)
    loaded, work = request.load_samples(), request.work
    rules, columns = loaded.classifier.rules, grid.columns_of(loaded)
    keys = grid.filter_keys(loaded, work, query)
    last_page = max(len(keys) - 1, 0) // grid.PAGE_SIZE
    page = min(query.page, last_page)
    first = page * grid.PAGE_SIZE
    shown = keys[first : first + grid.PAGE_SIZE]
    html = request.render(
        "grid.html",
        rules=rules,
        notices=[*load_warnings(rules), *loaded.notices],
        lost=[
            key for key, cells in work.corrections.items() if cells and key not in loaded.samples
        ],
        has_samples=bool(loaded.samples),
        identity=grid.IDENTITY,
        columns=columns,
        lines=[grid.line_of(key, loaded, work, columns, request.lang) for key in shown],
        first=first,
        matches=len(keys),
        page=page,
        last_page=last_page,
    )
    return {"html": html, "counts": _render_counts(request, loaded), "total": len(loaded.samples)}


def show_line(request: PageRequest) -> Answer:
    loaded = request.load_samples()
    key, columns = _read_key(request, loaded), grid.columns_of(loaded)
    found = grid.line_of(key, loaded, request.work, columns, request.lang)
    html = request.render("line.html", line=found)
    return {"html": html, "counts": _render_counts(request, loaded)}


def explain_sample(request: PageRequest) -> Answer:
    loaded = request.load_samples()
    return _explain(request, loaded.result(_read_key(request, loaded), request.work))


def explain_typed_sample(request: PageRequest) -> Answer:
    cells = {name: cell for name, cell in CellsQuery.read(request.members).cells.items() if cell}
    return _explain(request, classifier_of(request.work).classify(cells), is_empty=not cells)


def show_typed_fields(request: PageRequest) -> Answer:
    groups = fields_used(classifier_of(request.work).rules)
    return {"html": request.render("fields.html", groups=groups, is_choice=_is_choice)}


def show_site_fields(request: PageRequest) -> Answer:
    """Offer first the fields that a site's samples share: options, choices, and what no test gives."""
    direct, further = fields_used(classifier_of(request.work).rules)
    of_the_site = [f for f in direct if _is_choice(f) or not _is_a_test_result(f.name)]
    others = [field for field in (*direct, *further) if field not in of_the_site]
    return {
        "html": request.render("fields.html", groups=(of_the_site, others), is_choice=_is_choice)
    }


def _is_choice(field: n.Measure | n.Choice) -> bool:
    return isinstance(field, n.Choice)


def _is_a_test_result(name: str) -> bool:
    return name in vocabulary.FIELDS or name.startswith(PREFIX)


def _read_key(request: PageRequest, loaded: LoadedSamples) -> str:
    key = SampleQuery.read(request.members).key
    if key not in loaded.samples:
        raise InputError(
            Text(
                "That sample is no longer in the files.",
                "この試料は、読み込んだファイルにもうありません。",
            )
        )
    return key


def _render_counts(request: PageRequest, loaded: LoadedSamples) -> str:
    work = request.work
    counts: Counter[str] = Counter(each.status for each in loaded.results(work))
    return request.render(
        "counts.html",
        total=len(loaded.samples),
        counts=[(label, counts[status]) for status, label in STATUSES.items() if counts[status]],
        corrected=sum(len(work.corrections.get(key, ())) for key in loaded.samples),
    )


def _explain(request: PageRequest, result: Classification, *, is_empty: bool = False) -> Answer:
    from classifier.output.charts import planes
    from classifier.output.charts.grading import grading_curves

    plotted = PlottedSample(result, 1)
    classifier, marked, lang = classifier_of(request.work), [(plotted, 1)], request.lang
    drawn = [
        planes.triangle(classifier, marked, lang, _CHART_WIDTH),
        planes.plasticity(classifier, marked, lang, _CHART_WIDTH),
        grading_curves(classifier.rules, marked, lang, 2 * _CHART_WIDTH),
    ]
    charts = [chart for chart in drawn if chart]
    return {
        "html": request.render("sample.html", plotted=plotted, charts=charts, is_empty=is_empty)
    }
