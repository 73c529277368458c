"""Reads any mix of inputs, going by what each file holds rather than by its name."""

import io
import re
from collections.abc import Callable, Container, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace
from pathlib import PurePath
from typing import IO

from classifier import decoding
from classifier.cells import is_blank
from classifier.errors import InputError, NoSamples, reason
from classifier.headings.choices import ColumnChoices
from classifier.headings.recognition import Headings
from classifier.readers import files
from classifier.readers.conventions import mend_sample
from classifier.readers.files import File
from classifier.readers.inspection import FileReport, ReadingPlan, summarise_reports
from classifier.readers.logs.placing import LogIndex
from classifier.sample import Sample, delivery_folder
from classifier.text import Message, Notify, Text, at, clip, in_file, message_in_file, note

Progress = Callable[[int, int], None]
"""A progress callback takes the bytes read so far, and the bytes in all."""

_AGS = re.compile(
    r'"GROUP" *,|GROUP *, *\w{4}[, ]*[\r\n]+HEADING|"\*\*\??\w+"|\*\*\??\w{4}[, ]*[\r\n]'
)
_JSON = re.compile(r'\{\s*["}]|\[\s*[{\[\]]')
_JSON_SUFFIXES = (".json", ".jsonl", ".ndjson")
_AGS_FILE = Text("an AGS file", "AGS ファイル")
_DELIVERY = Text("a sheet of a 電子納品 delivery", "電子納品のデータ")
_SKIPPED = Text(
    "skipped: it holds no results that we read",
    "読み取り対象の試験結果がないため、読み飛ばしました",
)
_LOG = Text("a boring log", "ボーリング柱状図")
_LOGS_ALONE = Text(
    "a boring log holds no test results. Give the samples' table or TEST folder with it; "
    "'soilclass layers' lists a log's layers.",
    "ボーリング柱状図には試験結果がありません。試料の表か TEST フォルダーと一緒に指定してください。"
    "地層の一覧は soilclass layers で表示できます。",
)
_START = 4096
_LOG_ROOTS = [
    "<ボーリング情報".encode(each)
    for each in ("cp932", "utf-8", "utf-16-le", "utf-16-be", "euc_jp")
]
_UNREAD = Text("not read", "読めませんでした")


class Inputs:
    """Inputs reads one run's files. An unreadable file goes into `failures`, and the rest go on."""

    def __init__(
        self,
        headings: Headings,
        encoding: str | None = None,
        notify: Notify = lambda _: None,
        choices: ColumnChoices | None = None,
        sheets: Sequence[str] = (),
    ) -> None:
        self.plan = ReadingPlan(headings, choices or ColumnChoices({}, headings), sheets, notify)
        self.encoding = decoding.look_up_codec(encoding) if encoding else None
        self.notify = notify
        self.failures: list[str] = []
        self.log_index = LogIndex()
        self.takes_logs_alone = False
        """Set this if boring logs without any sample are enough for the command."""
        self.has_read_ags = False
        self._total_bytes = 0
        self._done_bytes = 0
        self._on_progress: Progress | None = None
        self._skipped = 0
        self._filed_under: dict[PurePath, PurePath] = {}

    def samples(
        self,
        inputs: Sequence[str | File],
        *,
        merge: bool = False,
        defaults: Mapping[str, object] | None = None,
        on_progress: Progress | None = None,
    ) -> Iterator[Sample]:
        """Yield the samples of all the inputs. `defaults` fill what a sample leaves empty."""
        self._on_progress = on_progress
        samples: Iterable[Sample] = map(mend_sample, self._read(inputs))
        if merge:
            from classifier.readers.merge import merge_samples

            samples = map(mend_sample, merge_samples(samples))
        for sample in samples:
            yield self.log_index.place_in_log(
                _fill_defaults(sample, defaults) if defaults else sample
            )
        for message in self.log_index.warn_of_unused_logs():
            self.notify(message)

    def _report_progress(self, into_file: int = 0) -> None:
        if self._on_progress:
            self._on_progress(self._done_bytes + into_file, self._total_bytes)

    def _read(self, inputs: Sequence[str | File]) -> Iterator[Sample]:
        with ExitStack() as cleanup:
            listed = [file for each in inputs for file in self._list_files(each, cleanup)]
            self._total_bytes = sum(file.size for file in listed)
            any_read = False
            # Logs come first, so that each sample finds its own as it is read.
            in_logs = {file: self._read_log(file) for file in listed if _is_log(file)}
            self._find_copied_folders(listed, in_logs)
            for group in _group_files(listed, in_logs):
                for sample in self._read_group(group, in_logs):
                    any_read = True
                    yield sample
        for message in self.plan.check_requests():
            self.notify(message)
        if count := self._skipped:
            self.notify(
                note(
                    "files_skipped",
                    f"Files skipped because they hold no results that we read: {count}.",
                    f"読み取り対象の試験結果がないファイル {count} 件を読み飛ばしました。",
                )
            )
        is_enough = any_read or (self.takes_logs_alone and self.log_index.logs)
        if not is_enough and not self.failures:
            names = clip(", ".join(each if isinstance(each, str) else each.name for each in inputs))
            cause = Text(
                "no samples found. Give a table, a TEST folder or an AGS file.",
                "試料が見つかりません。表、TEST フォルダー、AGS ファイルのいずれかを指定してください。",
            )
            self._fail(names, _LOGS_ALONE if in_logs else cause)

    def _find_copied_folders(self, listed: list[File], logs: Container[File]) -> None:
        """Take TEST/TEST for the outer folder copied into itself, if that has no sheets or logs."""
        xml = [file for file in listed if _is_xml(file)]
        sheets = [(file, delivery_folder(file.path)) for file in xml if file not in logs]
        for folder in {folder for _, folder in sheets}:
            outer = folder
            while outer.name.upper() == outer.parent.name.upper() == "TEST" and not (
                any(self._is_sheet(file) for file, own in sheets if own == outer.parent)
                or any(file.path.is_relative_to(outer.parent) for file in xml if file in logs)
            ):
                outer = outer.parent
            self._filed_under[folder] = outer

    def _is_sheet(self, file: File) -> bool:
        from classifier.readers.deliveries import data_sheets

        with suppress(InputError), files.as_input_error():
            return data_sheets.is_sheet(file, self.encoding)
        return True  # It fails later, in its turn.

    def _read_group(
        self, group: list[File], in_logs: Mapping[File, list[Sample]]
    ) -> Iterable[Sample]:
        if group[0] in in_logs:
            return in_logs[group[0]]
        return self._read_delivery(group) if _is_xml(group[0]) else self._read_file(group[0])

    def _read_log(self, file: File) -> list[Sample]:
        """Read a boring log. A faulty one is only a warning, since no sample's class rests on it."""
        from classifier.readers.logs import boring_xml

        self._done_bytes += file.size
        try:
            with files.as_input_error():
                found = boring_xml.read(file, self.encoding)
        except InputError as problem:
            self._record_kind(file.name, at(_UNREAD, reason(problem)))
            self.notify(Message("warning", "faulty_log", in_file(file.name, reason(problem))))
            return []
        if found is None:
            self._skip(file)
            return []
        self._record_kind(file.name, at(_LOG, clip(found.log.name)))
        for doubt in found.doubts:
            self.notify(message_in_file(file.name, doubt))
        self.log_index.add(found.log, file.path)
        return [self.log_index.put_in(sample, found.log) for sample in found.samples]

    def _list_files(self, given: str | File, cleanup: ExitStack) -> list[File]:
        found: list[File] = []
        with self._catch_failure(given if isinstance(given, str) else given.name):
            for file in files.list_files(given, cleanup) if isinstance(given, str) else [given]:
                with self._catch_failure(file.name):
                    found += files.unpack(file, cleanup)
        wanted = []
        for file in found:
            if file.is_named or file.path.suffix.lower() in files.SUFFIXES:
                wanted.append(file)
            else:
                self._skip(file)
        return wanted

    def _record_kind(self, name: str, kind: str) -> None:
        self.plan.reports.append(FileReport(name, kind))

    def _skip(self, file: File) -> None:
        self._skipped += 1
        self._record_kind(file.name, _SKIPPED)

    def _fail(self, name: str, cause: str) -> None:
        self.plan.reports.append(FileReport(name, at(_UNREAD, cause), has_failed=True))
        self.failures.append(in_file(name, cause))
        self.notify(Message("error", "unreadable_file", self.failures[-1]))

    @contextmanager
    def _catch_failure(self, name: str) -> Iterator[None]:
        try:
            with files.as_input_error():
                yield
        except InputError as problem:
            self._fail(name, reason(problem))

    def _read_delivery(self, group: list[File]) -> Iterator[Sample]:
        from classifier.readers.deliveries import data_sheets, joining

        entries = []
        for file in group:
            with self._catch_failure(file.name), self._skip_unless_named(file):
                found = data_sheets.read(file, self.encoding)
                if found:
                    root = found[0].source.place.partition("/")[0]
                    self._record_kind(file.name, at(_DELIVERY, root))
                else:
                    self._skip(file)
                entries += found
            self._done_bytes += file.size
            self._report_progress()
        folder = delivery_folder(group[0].path)
        return joining.join_sheets(entries, self._filed_under.get(folder, folder))

    def _read_file(self, file: File) -> Iterator[Sample]:
        first_report = len(self.plan.reports)
        with self._catch_failure(file.name), file.open() as stream, self._skip_unless_named(file):
            for count, sample in enumerate(self._read_by_content(file, stream)):
                if count % 200 == 0:
                    self._report_progress(stream.tell())
                yield sample
            for message in summarise_reports(self.plan.reports[first_report:]):
                self.notify(message_in_file(file.name, message))
        self._done_bytes += file.size

    @contextmanager
    def _skip_unless_named(self, file: File) -> Iterator[None]:
        """Skip a file that has no samples, unless the user named it: a folder holds all sorts."""
        try:
            yield
        except NoSamples as problem:
            if file.is_named:
                raise
            self._skip(file)
            if file.path.suffix.lower() != ".txt":
                self.notify(Message("warning", "no_samples", in_file(file.name, reason(problem))))

    def _read_by_content(self, file: File, stream: IO[bytes]) -> Iterable[Sample]:
        start = stream.read(_START)
        if start.startswith(files.WORKBOOK_STARTS):
            from classifier.readers.tables import workbook

            return workbook.read(file.name, stream, self.plan)
        text = decoding.decode(start, "latin-1").lstrip("\ufeff \t\r\n")
        if text.startswith("%PDF") or len(re.findall("[\0-\x08]", text)) > 3 + len(text) // 200:
            raise NoSamples(
                Text(
                    "this is not a format that we read. Use CSV, Excel, JSON, 電子納品 XML or AGS.",
                    "読み取れない形式です。CSV、Excel、JSON、電子納品 XML、AGS のいずれかにしてください。",
                )
            )
        if re.match(r"<[?!]|<\w[^,;\t\n]*>\s*(\n|<\w)", text):
            return self._read_delivery([file._replace(size=0)])
        if file.path.suffix.lower() == ".ags" or _AGS.match(text):
            from classifier.readers.ags import samples as ags

            samples = list(ags.read(file.name, stream, self.encoding, self.notify))
            self._record_kind(file.name, _AGS_FILE)
            self.has_read_ags = True
            return samples
        is_json = bool(_JSON.match(text)) or file.path.suffix.lower() in _JSON_SUFFIXES
        return self._read_text(file, stream, is_json=is_json)

    def _read_text(self, file: File, stream: IO[bytes], *, is_json: bool) -> Iterator[Sample]:
        from classifier.readers.tables import delimited, json_records, table
        from classifier.readers.tables.heading_cells import HeadingCells

        encoding = self.encoding or decoding.detect(stream)
        if encoding is None:
            raise InputError(
                Text(
                    "its encoding is not UTF-8, cp932, UTF-16 or EUC-JP. Name it, as in "
                    "--encoding cp1252, or save the file as UTF-8.",
                    "文字コードが UTF-8、cp932、UTF-16、EUC-JP のどれでもありません。"
                    "--encoding で指定するか、UTF-8 で保存し直してください。",
                )
            )
        stream.seek(0)
        lines = io.TextIOWrapper(stream, encoding, "replace", newline="")
        try:
            if is_json:
                yield from json_records.read(file.name, lines, encoding, self.plan)
            else:
                grid = delimited.read(file.name, lines, HeadingCells(self.plan).field)
                yield from table.read(grid._replace(encoding=encoding), self.plan)
        finally:
            lines.detach()


def _is_xml(file: File) -> bool:
    return file.path.suffix.lower() == ".xml"


def _is_log(file: File) -> bool:
    """Look for a log's root element. A file that will not open fails later, in its turn."""
    if not (file.is_named or _is_xml(file)):
        return False
    with suppress(InputError), files.as_input_error(), file.open() as stream:
        start = stream.read(_START)
        is_empty_log = not start.strip() and file.path.name.upper().startswith("BED")
        return is_empty_log or any(mark in start for mark in _LOG_ROOTS)
    return False


def _fill_defaults(sample: Sample, defaults: Mapping[str, object]) -> Sample:
    extra = {k: v for k, v in defaults.items() if is_blank(sample.values.get(k))}
    return replace(
        sample, values={**sample.values, **extra}, unshown=(*sample.unshown, *extra.items())
    )


def _group_files(listed: list[File], logs: Container[File]) -> Iterable[list[File]]:
    """Group each delivery's XML files together, and leave every other file by itself."""
    groups: dict[object, list[File]] = {}
    for index, file in enumerate(listed):
        is_sheet = _is_xml(file) and file not in logs
        groups.setdefault(delivery_folder(file.path) if is_sheet else index, []).append(file)
    return groups.values()
