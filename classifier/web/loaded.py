"""Reads and classifies the work's files.

The samples are kept between requests, so that a correction classifies only one sample again.
"""

import io
from collections.abc import Mapping, Sequence
from dataclasses import replace

from classifier.classification.classifier import Classifier, joint_headings, shipped_headings
from classifier.classification.result import Classification
from classifier.headings.choices import ColumnChoices
from classifier.readers.files import from_stream
from classifier.readers.inputs import Inputs
from classifier.readers.inspection import select_reports
from classifier.sample import DEPTHS, Sample
from classifier.text import Message
from classifier.web.corrections import correct, keys_of
from classifier.web.work import Work

PASTED = "貼り付け (pasted)"
"""Pasted text has one file name in both languages, since corrections are kept under that name."""
_PLACING = ("borehole", *DEPTHS)


def reading_key(work: Work) -> object:
    """Return all that the reading of the files depends on, apart from the rules."""
    return work.files, work.pasted, work.merge, work.columns, work.sheets, work.defaults


class LoadedSamples:
    def __init__(
        self, work: Work, contents: Mapping[str, bytes], classifiers: Sequence[Classifier]
    ) -> None:
        """Read the files for the last classifier. Any others only add the headings that they know."""
        self.key, self.classifier = reading_key(work), classifiers[-1]
        self.notices: list[Message] = []
        files = [from_stream(each.path, io.BytesIO(contents[each.id])) for each in work.files]
        if work.pasted.strip():
            files.append(from_stream(PASTED, io.BytesIO(work.pasted.encode("utf-8", "replace"))))
        headings = joint_headings(classifiers)
        choices = ColumnChoices(work.columns, headings, shipped_headings)
        inputs = Inputs(headings, None, self.notices.append, choices, work.sheets)
        inputs.takes_logs_alone = True
        defaults = {name: cell for name, cell in work.defaults.items() if cell.strip()}
        found = list(inputs.samples(files, merge=work.merge, defaults=defaults)) if files else []
        self.samples = dict(zip(keys_of(found), found, strict=True))
        """The samples are kept by key as they were read, without corrections."""
        self.reports = select_reports(inputs.plan.reports)
        self.log_index = inputs.log_index
        self._results: dict[str, tuple[Mapping[str, str], Classification]] = {}

    def sample(self, key: str, work: Work) -> Sample:
        """Return the sample with its corrections applied."""
        cells = work.corrections.get(key)
        if not cells:
            return self.samples[key]
        sample = correct(self.samples[key], cells, self.reports)
        if cells.keys().isdisjoint(_PLACING):
            return sample
        return self.log_index.place_in_log(replace(sample, log=None))

    def result(self, key: str, work: Work) -> Classification:
        cells = work.corrections.get(key, {})
        if key not in self._results or self._results[key][0] != cells:
            self._results[key] = cells, self.classifier.classify_sample(self.sample(key, work))
        return self._results[key][1]

    def results(self, work: Work) -> list[Classification]:
        return [self.result(key, work) for key in self.samples]
