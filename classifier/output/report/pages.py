"""What the report and the workbench share: templates, and samples made ready for them."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from pathlib import PurePath
from typing import NamedTuple

from classifier.audit.auditor import COUNTED, Auditor, AuditResult
from classifier.borehole import BoringLog
from classifier.classification.classifier import Classifier
from classifier.output.charts import planes
from classifier.output.charts.plotted import PlottedSample, add_legend
from classifier.output.charts.shapes import LEGEND, Chart
from classifier.output.views import audit as audit_view
from classifier.sample import delivery_folder
from classifier.text import Lang, Text, clip, pick


class Borehole(NamedTuple):
    name: str
    plotted_samples: list[PlottedSample]
    log: BoringLog | None


class AuditFindings(NamedTuple):
    items: list[tuple[PlottedSample, AuditResult]]
    counts: list[tuple[Text, int]]


def boreholes(
    plotted_samples: Iterable[PlottedSample], lang: Lang, logs: Iterable[BoringLog] = ()
) -> list[Borehole]:
    """Every site has a No.1, so boreholes from different files or deliveries stay apart.

    Samples that share a log are of one borehole. Logs without samples come last.
    """
    groups: dict[BoringLog | tuple[str, PurePath], list[PlottedSample]] = {}
    for each in plotted_samples:
        sample = each.result.sample
        if sample and sample.log:
            groups.setdefault(sample.log.log, []).append(each)
            continue
        file = PurePath(sample.source[0].file if sample and sample.source else "")
        origin = delivery_folder(file).parent if sample and sample.filing else file
        groups.setdefault((each.result.about("borehole") or "", origin), []).append(each)
    for log in logs:
        groups.setdefault(log, [])
    places = [
        _name_and_origin(key, group) if isinstance(key, BoringLog) else key
        for key, group in groups.items()
    ]
    return [
        Borehole(title, group, key if isinstance(key, BoringLog) else None)
        for title, (key, group) in zip(_titles(places, lang), groups.items(), strict=True)
    ]


def _name_and_origin(log: BoringLog, samples: Sequence[PlottedSample]) -> tuple[str, PurePath]:
    name = samples[0].result.about("borehole") if samples else None
    file = PurePath(log.file)
    return name or log.name, file.parent.parent if file.parent.name.upper() == "DATA" else file


def _titles(places: Sequence[tuple[str, PurePath]], lang: Lang) -> Iterator[str]:
    """Namesakes are told apart by their file or delivery, and failing that by a number."""
    repeats = Counter(name for name, _ in places)
    seen: Counter[str] = Counter()
    for name, origin in places:
        title = clip(name, 60) or pick(lang, "(no borehole)", "（地点名なし）")
        if repeats[name] > 1 and origin.name:
            title += f" [{clip(origin.name, 40)}]"
        seen[title] += 1
        yield title if seen[title] == 1 else f"{title} #{seen[title]}"


def findings(
    classifier: Classifier, plotted_samples: Sequence[PlottedSample]
) -> AuditFindings | None:
    """None where nothing was reported that could be audited."""
    auditor = Auditor(classifier)
    items = [(each, auditor.audit(each.result)) for each in plotted_samples]
    if not any(item.reported_symbol or item.messages or _is_judged(item) for _, item in items):
        return None
    counts = Counter(key for _, item in items for key in item.counted_as)
    return AuditFindings(
        sorted((pair for pair in items if pair[1].is_finding), key=lambda p: audit_view.rank(p[1])),
        [(label, counts[key]) for key, label in COUNTED.items() if counts[key]],
    )


def _is_judged(item: AuditResult) -> bool:
    return item.verdict not in ("unlabelled", "invalid")


def overview(
    classifier: Classifier, groups: Sequence[Borehole], lang: Lang, width: float
) -> list[Chart]:
    """Every sample, with a marker for each borehole if there are markers enough."""
    is_keyed = 1 < len(groups) <= len(LEGEND)
    marked = [
        (each, i if is_keyed else 0)
        for i, group in enumerate(groups)
        for each in group.plotted_samples
    ]
    charts = [
        draw(classifier, marked, lang, width) for draw in (planes.triangle, planes.plasticity)
    ]
    if (usual := planes.in_usual_range(classifier, marked)) != marked:
        # Peat stretches the chart until ordinary soils crowd into its corner.
        charts.append(planes.plasticity(classifier, usual, lang, width))
        charts[-1].title = pick(lang, "Plasticity chart, usual range", "塑性図（通常の範囲）")
    for chart in charts:
        add_legend(chart, [group.name for group in groups] if is_keyed else [], 2.6)
    return charts
