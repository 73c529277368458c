"""Gathers what every part of the report is made from: the classified samples, by borehole."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from pathlib import PurePath
from typing import NamedTuple

from classifier.borehole import BoringLog
from classifier.cells import plain
from classifier.classification.classifier import Classifier
from classifier.classification.result import Classification
from classifier.fields.table import SAMPLE_FIELDS
from classifier.output.charts.plotted import PlottedSample
from classifier.output.report.dates import merge_dates
from classifier.sample import delivery_folder
from classifier.text import Lang, clip, join_list, pick, say

_HEADING = [SAMPLE_FIELDS[name] for name in ("project", "date", "borehole", "tester")]
_MOST_NAMED = 2
_LONGEST = 90
_FOLDER = re.compile(r".*[\\/]")


class Borehole(NamedTuple):
    name: str
    plotted_samples: list[PlottedSample]
    log: BoringLog | None


class ReportJob:
    def __init__(
        self,
        classifier: Classifier,
        results: Iterable[Classification],
        lang: Lang,
        logs: Sequence[BoringLog] = (),
    ) -> None:
        self.classifier, self.rules, self.lang, self.logs = classifier, classifier.rules, lang, logs
        self.samples = [PlottedSample(result, number) for number, result in enumerate(results, 1)]
        self.boreholes = _group_by_borehole(self.samples, logs, lang)
        self.defaults: dict[str, str] = {}
        """A project, date or tester that was given for the whole job replaces the samples' own."""

    def say(self, text: str) -> str:
        return say(text, self.lang)

    def heading(
        self, samples: Sequence[PlottedSample], borehole: Borehole | None = None
    ) -> list[tuple[str, str]]:
        """Return the heading over some samples. What nobody gave is empty, to be written in."""
        found = {field.name: self._summarise_field(samples, field.name) for field in _HEADING}
        if borehole:
            found["borehole"] = borehole.name
            found["project"] = found["project"] or (borehole.log.project if borehole.log else "")
        return [(self.say(f.label).capitalize(), clip(found[f.name], _LONGEST)) for f in _HEADING]

    def remove_folders(self, text: str) -> str:
        """Remove the folders of the author's PC from text that names a file.

        Only the paths that were read are looked for, since any other slash may be a fraction's.
        """
        if _FOLDER.match(text):
            for path in self._paths:
                if path in text:
                    text = text.replace(path, _FOLDER.sub("", path))
        return text

    @cached_property
    def _paths(self) -> list[str]:
        paths = {file.name for file in self.rules.files} | {log.file for log in self.logs}
        for each in self.samples:
            if sample := each.result.sample:
                paths.update(source.file for source in sample.source)
                if sample.log:
                    paths.add(sample.log.log.file)
        return sorted(filter(_FOLDER.match, paths), key=len, reverse=True)

    def _summarise_field(self, samples: Sequence[PlottedSample], name: str) -> str:
        if name in self.defaults:
            return self.defaults[name]
        written = filter(None, (each.result.about(name) for each in samples))
        # A delivery's files often space one project's name differently.
        given = list({"".join(plain(text).split()): text for text in written}.values())
        if name == "date":
            given = merge_dates(given)
        names = self.say(join_list(given[:_MOST_NAMED]))
        if len(given) > _MOST_NAMED:
            return pick(self.lang, f"{names} and others", f"{names} ほか")
        return names


def _group_by_borehole(
    samples: Iterable[PlottedSample], logs: Iterable[BoringLog], lang: Lang
) -> list[Borehole]:
    """Group samples by their log, or else by their borehole's name. Logs without samples come last.

    Every site has a No.1, so boreholes from different files or deliveries stay apart.
    """
    groups: dict[BoringLog | tuple[str, PurePath], list[PlottedSample]] = {}
    for each in samples:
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
        for title, (key, group) in zip(_make_titles(places, lang), groups.items(), strict=True)
    ]


def _name_and_origin(log: BoringLog, samples: Sequence[PlottedSample]) -> tuple[str, PurePath]:
    name = samples[0].result.about("borehole") if samples else None
    file = PurePath(log.file)
    return name or log.name, file.parent.parent if file.parent.name.upper() == "DATA" else file


def _make_titles(places: Sequence[tuple[str, PurePath]], lang: Lang) -> Iterator[str]:
    """Tell boreholes of one name apart by their file or delivery, and failing that by a number."""
    repeats = Counter(name for name, _ in places)
    seen: Counter[str] = Counter()
    for name, origin in places:
        title = clip(name, 60) or pick(lang, "(no borehole)", "（地点名なし）")
        if repeats[name] > 1 and origin.name:
            title += f" [{clip(origin.name, 40)}]"
        seen[title] += 1
        yield title if seen[title] == 1 else f"{title} #{seen[title]}"
