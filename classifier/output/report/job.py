"""What every part of the report is made from: the classified samples, by borehole."""

from collections.abc import Iterable, Sequence

from classifier.borehole import BoringLog
from classifier.cells import plain
from classifier.classification.classifier import Classifier
from classifier.classification.result import Classification
from classifier.output.charts.plotted import PlottedSample
from classifier.output.report import pages
from classifier.text import Lang, Text, clip, listed, say

_LABELS = {
    "project": Text("Project", "調査件名"),
    "date": Text("Date of test", "試験年月日"),
    "borehole": Text("Borehole", "地点名"),
    "tester": Text("Tested by", "試験者"),
}
_MOST_NAMED = 2
_LONGEST = 90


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
        self.boreholes = pages.boreholes(self.samples, lang, logs)
        self.defaults: dict[str, str] = {}
        """The project, date and tester that were given for the whole job."""

    def say(self, text: str) -> str:
        return say(text, self.lang)

    def heading(
        self, samples: Sequence[PlottedSample], borehole: pages.Borehole | None = None
    ) -> list[tuple[str, str]]:
        """For a section about some samples. What nobody gave is left empty, to be written in."""
        found = {name: self._of(samples, name) for name in _LABELS}
        if borehole:
            found["borehole"] = borehole.name
            found["project"] = found["project"] or (borehole.log.project if borehole.log else "")
        return [(self.say(label), clip(found[name], _LONGEST)) for name, label in _LABELS.items()]

    def _of(self, samples: Sequence[PlottedSample], name: str) -> str:
        written = filter(None, (each.result.about(name) for each in samples))
        # A delivery's files often space one project's name differently.
        given = list({"".join(plain(text).split()): text for text in written}.values())
        if name in self.defaults or not given:
            return self.defaults.get(name, "")
        if name == "date" and len(given) > 1:
            return f"{min(given)}～{max(given)}"
        names = self.say(listed(given[:_MOST_NAMED]))
        return (
            self.say(Text(f"{names} and others", f"{names} ほか")) if given[_MOST_NAMED:] else names
        )
