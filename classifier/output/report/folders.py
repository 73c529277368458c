"""Removes the folders of the author's PC from text that names a file."""

import re
from collections.abc import Callable, Iterator

from classifier.output.report.job import ReportJob

_FOLDER = re.compile(r".*[\\/]")


def folder_remover(job: ReportJob) -> Callable[[str], str]:
    """Goes by the files that were read, since a slash in any other text may be a fraction."""
    paths = sorted({path for path in _paths(job) if _FOLDER.match(path)}, key=len, reverse=True)

    def without_folders(text: str) -> str:
        if _FOLDER.match(text):
            for path in paths:
                if path in text:
                    text = text.replace(path, _FOLDER.sub("", path))
        return text

    return without_folders


def _paths(job: ReportJob) -> Iterator[str]:
    yield from (file.name for file in job.rules.files)
    yield from (log.file for log in job.logs)
    for each in job.samples:
        if sample := each.result.sample:
            yield from (source.file for source in sample.source)
            if sample.log:
                yield sample.log.log.file
