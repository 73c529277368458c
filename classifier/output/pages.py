"""What the report and the workbench share: templates, and samples made ready for them."""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import PurePath
from typing import NamedTuple

from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from classifier.analysis.audit import VERDICTS, Audited, Auditor
from classifier.classification.classifier import Classifier
from classifier.classification.explanation import STATUSES, explain, needed
from classifier.lab.sample import delivery_folder
from classifier.output import audits
from classifier.output.charts import planes
from classifier.output.charts.shapes import LEGEND, Chart
from classifier.output.charts.subject import Subject, add_legend
from classifier.output.charts.svg import inline
from classifier.text import Lang, Text, clip, pick, printable, say


class Borehole(NamedTuple):
    name: str
    subjects: list[Subject]


class Findings(NamedTuple):
    items: list[tuple[Subject, Audited]]
    counts: list[tuple[Text, int]]


@cache
def _environment(package: str, lang: Lang) -> Environment:
    def shown(value: object) -> object:
        if value is None:
            return ""
        is_text = isinstance(value, str) and not isinstance(value, Markup)
        return printable(say(value, lang)) if isinstance(value, str) and is_text else value

    loader = ChoiceLoader([PackageLoader(package), PackageLoader("classifier.output")])
    environment = Environment(
        loader=loader,
        autoescape=True,
        undefined=StrictUndefined,
        finalize=shown,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals |= {
        "lang": lang,
        "t": lambda en, ja: pick(lang, en, ja),
        "svg": inline,
        "clip": clip,
        "explain": lambda result: explain(result, lang),
        "needed": lambda result: needed(result, lang),
        "finding_cells": lambda item: audits.finding_cells(item, lang),
        "grounds": lambda item: audits.grounds(item, lang),
        "FINDING_HEADINGS": audits.HEADINGS,
        "STATUSES": STATUSES,
        "LEGEND": LEGEND,
    }
    return environment


def render(package: str, template: str, lang: Lang, **context: object) -> str:
    return _environment(package, lang).get_template(template).render(context)


def boreholes(subjects: Iterable[Subject], lang: Lang) -> list[Borehole]:
    """Every site has a No.1, so boreholes from different files or deliveries stay apart."""
    groups: dict[tuple[str, str], list[Subject]] = {}
    for each in subjects:
        sample = each.result.sample
        file = PurePath(sample.source[0].file if sample and sample.source else "")
        origin = delivery_folder(file).parent if sample and sample.sheets else file
        groups.setdefault((each.result.about("borehole") or "", str(origin)), []).append(each)
    repeats = Counter(name for name, _ in groups)
    unnamed = pick(lang, "(no borehole)", "（地点名なし）")
    return [
        Borehole(
            (clip(name, 60) or unnamed)
            + f" [{clip(PurePath(origin).name, 40)}]" * (repeats[name] > 1),
            group,
        )
        for (name, origin), group in groups.items()
    ]


def findings(classifier: Classifier, subjects: Sequence[Subject]) -> Findings | None:
    """None where nothing was reported that could be audited."""
    auditor = Auditor(classifier)
    items = [(each, auditor.audit(each.result)) for each in subjects]
    if not any(item.reported_symbol or item.messages or item.obstacles for _, item in items):
        return None
    counts = Counter(item.verdict for _, item in items)
    return Findings(
        sorted((pair for pair in items if pair[1].is_finding), key=lambda p: audits.rank(p[1])),
        [(label, counts[verdict]) for verdict, label in VERDICTS.items() if counts[verdict]],
    )


def overview(
    classifier: Classifier, groups: Sequence[Borehole], lang: Lang, width: float
) -> list[Chart]:
    """Every sample, with a marker for each borehole if there are markers enough."""
    is_keyed = 1 < len(groups) <= len(LEGEND)
    marked = [(each, i * is_keyed) for i, group in enumerate(groups) for each in group.subjects]
    charts = [
        draw(classifier, marked, lang, width) for draw in (planes.triangle, planes.plasticity)
    ]
    if (usual := planes.in_usual_range(classifier, marked)) != marked:
        # Peat stretches the chart until ordinary soils crowd into its corner.
        charts.append(planes.plasticity(classifier, usual, lang, width))
        charts[-1].title = pick(lang, "Plasticity chart, usual range", "塑性図（通常の範囲）")
    for chart in charts:
        add_legend(chart, [group.name for group in groups] * is_keyed, 2.6)
    return charts


def status_counts(subjects: Iterable[Subject]) -> list[tuple[Text, int]]:
    counts: Counter[str] = Counter(each.result.status for each in subjects)
    return [(label, counts[status]) for status, label in STATUSES.items() if counts[status]]
