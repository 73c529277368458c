"""Reads a command's inputs, and reports progress, messages and a summary on standard error."""

import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import TYPE_CHECKING, NoReturn, TypeVar

from classifier.borehole import BoringLog
from classifier.cells import merge_cells, plain
from classifier.classification.classifier import Classifier, joint_headings, shipped_headings
from classifier.classification.result import Classification
from classifier.cli.arguments import parse_columns, refuse_stray_quote, split_inputs
from classifier.cli.options import ReadingOptions
from classifier.errors import InputError
from classifier.explanation.messages import LEVELS, messages_of
from classifier.explanation.naming import STATUSES
from classifier.sample import Sample, whereabouts
from classifier.text import Lang, Message, at, join_list, pick, printable, say

if TYPE_CHECKING:
    from tqdm import tqdm

    from classifier.readers.inputs import Inputs

_Item = TypeVar("_Item")
_REPEATS = 20
_ONCE_A_FILE = "unused_columns"


class NothingRead(Exception):
    """Every input failed, and each failure has already been reported."""


class Run:
    def __init__(
        self,
        inputs: Sequence[str],
        classifiers: Sequence[Classifier],
        lang: Lang,
        *,
        quiet: bool = False,
    ) -> None:
        """Start a run. Pass `quiet` if the output itself will show each sample's messages."""
        self.lang, self.quiet = lang, quiet
        self.headings = joint_headings(classifiers)
        self.paths, pairs = split_inputs(inputs)
        self.fields: dict[str, object] = {}
        for name, text in pairs:
            self._add_field(plain(name), text, classifiers)
        self.statuses: Counter[str] = Counter()
        self.unread_files = 0
        self.logs: list[BoringLog] = []
        """The boring logs among the inputs are here once `samples` has been called."""
        self._inputs: Inputs | None = None
        self._warnings: Counter[str] = Counter()
        self._about_columns: set[tuple[str, str]] = set()
        self._bar: tqdm[NoReturn] | None = None

    @property
    def exit_status(self) -> int:
        return int(bool(self.unread_files or self.statuses["invalid"]))

    @property
    def has_read_ags(self) -> bool:
        return self._inputs is not None and self._inputs.has_read_ags

    def _add_field(self, typed: str, text: str, classifiers: Sequence[Classifier]) -> None:
        heading = self.headings.recognise(typed)
        name = heading.field if heading and heading.field else typed
        takers = [each for each in classifiers if each.intake.declares(name)]
        if not takers:
            refuse_stray_quote(typed)  # A pair may have been joined to a folder's name.
            raise classifiers[-1].undeclared_error(typed)
        cell = heading.convert(text) if heading else text
        self.fields[name] = merge_cells(self.fields[name], cell) if name in self.fields else cell
        # With files, a bad value would spoil every row.
        if self.paths:
            for message in takers[0].classify({name: self.fields[name]}).context.messages:
                if message.level == "error":
                    raise InputError(message.text)

    def make_reader(self, reading: ReadingOptions, notify: Callable[[Message], None]) -> "Inputs":
        from classifier.headings.choices import ColumnChoices
        from classifier.readers.inputs import Inputs

        fields = {}
        if reading.columns:
            from classifier.readers import choice_file

            fields = choice_file.read(reading.columns, notify)
        typed = parse_columns(reading.column)
        choices = ColumnChoices(fields | typed, self.headings, shipped_headings)
        return Inputs(self.headings, reading.encoding, notify, choices, reading.sheet)

    def samples(
        self, reading: ReadingOptions, *, takes_logs_alone: bool = False
    ) -> Iterator[Sample]:
        """Return the samples, or raise NothingRead before any output has been written."""
        if not self.paths:
            return iter([Sample(self.fields, columns=self.fields)])
        inputs = self._inputs = self.make_reader(reading, self.tell_of_file)
        inputs.takes_logs_alone = takes_logs_alone
        samples = inputs.samples(
            self.paths, merge=reading.merge, defaults=self.fields, on_progress=self._start_bar()
        )
        first = list(islice(samples, 1))
        self.logs = inputs.log_index.logs
        if not first and not (takes_logs_alone and self.logs):
            raise NothingRead
        return chain(first, samples)

    def _start_bar(self) -> Callable[[int, int], None] | None:
        if not sys.stderr.isatty():
            return None
        from tqdm import tqdm

        self._bar = bar = tqdm(unit="B", unit_scale=True, delay=1, leave=False)

        def advance(done: int, total: int) -> None:
            bar.total = total
            bar.update(max(0, done - bar.n))

        return advance

    def steps(self, items: Sequence[_Item]) -> Iterable[_Item]:
        """Iterate over the items, with a progress bar on a terminal if they take long."""
        from tqdm import tqdm

        return tqdm(items, delay=1, leave=False, disable=None)

    def tally(self, result: Classification) -> Classification:
        """Count a result and report its errors and warnings. Return the same result."""
        self.statuses[result.status] += 1
        if not self.quiet and (messages := messages_of(result)):
            self.tell(result, messages)
        return result

    def tell(self, result: Classification, messages: Iterable[Message]) -> None:
        for message in messages:
            if message.level == "note":
                continue
            where = whereabouts(result.source, result.about("id"))
            if message.code in (
                "column_not_used",
                "column_doubted",
                "misspelt_heading",
                "maybe_astm",
            ):
                file = result.source[0].file
                if (file, message.text) in self._about_columns:
                    continue
                self._about_columns.add((file, message.text))
                where = whereabouts((result.source[0]._replace(place=""),), None)
            self._print(message, where)

    def tell_of_file(self, message: Message) -> None:
        if message.level == "error":
            self.unread_files += 1
        self._print(message, "")

    def _print(self, message: Message, where: str) -> None:
        text = message.text
        if message.level != "error":
            if message.code != _ONCE_A_FILE:
                self._warnings[message.code] += 1
            if self._warnings[message.code] > _REPEATS:
                return
            text = at(LEVELS[message.level], text)
        self.say(say(at(where, text) if where else text, self.lang))

    def say(self, line: str) -> None:
        if self._bar is not None:
            self._bar.clear()
        print(printable(line), file=sys.stderr)

    def finish(self, counts: Iterable[tuple[str, int]] | None = None) -> int:
        """Print the one-line summary, by status unless counts are given. Return the exit status."""
        lang = self.lang
        if self._bar is not None:
            self._bar.close()
            self._bar = None
        for code, count in self._warnings.items():
            if (more := count - _REPEATS) > 0:
                japanese = f"…ほかに同種（{code}）が {more} 件あります。"
                self.say(pick(lang, f"… and {more} more of '{code}'.", japanese))
        counts = counts or ((label, self.statuses[status]) for status, label in STATUSES.items())
        parts = [pick(lang, f"{n} {label}", f"{say(label, lang)} {n}") for label, n in counts if n]
        total = self.statuses.total()
        noun = "sample" if total == 1 else "samples"
        line = pick(lang, f"{total} {noun}: ", f"{total} 試料: ") + say(join_list(parts), lang)
        if unread := self.unread_files:
            line += pick(lang, f"; files not read: {unread}", f"（読めなかったファイル {unread}）")
        self.say(line)
        return self.exit_status
