"""Sends results to standard output, or to a file that is replaced only once it is complete."""

import errno
import io
import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, TypeVar

from classifier.cli.console import PipeClosed
from classifier.errors import OutputError, os_reason
from classifier.explanation.messages import LEVELS
from classifier.output.records import formats
from classifier.output.records.view import View
from classifier.text import PATH_LENGTH, Lang, Text, at, clip, say

_Item = TypeVar("_Item")


class Destination:
    def __init__(self, path: str | None, kind: str | None, lang: Lang) -> None:
        self.path, self.lang = None if path == "-" else path, lang
        implied = formats.SUFFIXES.get(Path(self.path).suffix.lower()) if self.path else "table"
        if self.path and not (kind or implied):
            suffixes = ", ".join(formats.SUFFIXES)
            raise refusal(
                self.path,
                f"its extension names no format. End it with one of {suffixes}, or give --format.",
                f"拡張子から形式が分かりません。{suffixes} のいずれかにするか、--format を指定してください。",
            )
        if self.path and kind and implied == "xlsx":
            raise refusal(
                self.path, "a workbook takes no --format.", "xlsx に --format は指定できません。"
            )
        self.kind = kind or implied or "table"

    def write(self, view: View[_Item], items: Iterable[_Item]) -> None:
        if self.path is None:
            with standard_output(as_data=self.kind != "table") as stream:
                formats.write(stream, self.kind, view, items)
        elif self.kind == "xlsx":
            from classifier.output.excel.results import write_results

            with replace_file(self.path) as file:
                messages = write_results(file, view, items, self.lang)
            for message in messages:
                text = at(clip(self.path, PATH_LENGTH), at(LEVELS[message.level], message.text))
                print(say(text, self.lang), file=sys.stderr)
        else:
            with replace_text_file(self.path, for_excel=self.kind == "csv") as stream:
                formats.write(stream, self.kind, view, items)


def refusal(path: str, en: str, ja: str) -> OutputError:
    return OutputError(at(clip(path, PATH_LENGTH), Text(en, ja)))


def refuse_overwriting(path: str | None, inputs: Iterable[str]) -> None:
    """Refuse to write over an input, or over a file in a folder that is being read."""
    if path is None or not Path(path).is_file():
        return
    from classifier.readers.files import STDIN, SUFFIXES

    target = Path(path).resolve()
    for name in inputs:
        if name == STDIN:
            is_input = _is_standard_input(target)
        elif os.path.isdir(name):  # noqa: PTH112 (never raises)
            is_input = target.suffix.lower() in SUFFIXES and target.is_relative_to(
                Path(name).resolve()
            )
        else:
            is_input = os.path.exists(name) and target.samefile(name)  # noqa: PTH110
        if is_input:
            raise refusal(
                path,
                "this is one of the inputs, so it is not overwritten. Give -o another path.",
                "入力ファイルなので上書きしません。-o に別のパスを指定してください。",
            )


def _is_standard_input(target: Path) -> bool:
    try:
        return os.path.samestat(os.fstat(sys.stdin.fileno()), target.stat())
    except OSError:
        return False


@contextmanager
def standard_output(*, as_data: bool = False) -> Iterator[IO[str]]:
    """Open standard output. Data is UTF-8 in any locale, and other text follows the terminal."""
    if as_data and isinstance(sys.stdout, io.TextIOWrapper) and not sys.stdout.isatty():
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace", newline="")
    try:
        yield sys.stdout
        sys.stdout.flush()
    except OSError as problem:
        # Windows reports a closed pipe as an invalid argument.
        if problem.errno in (errno.EPIPE, errno.EINVAL):
            raise PipeClosed from None
        raise OutputError(at(Text("standard output", "標準出力"), os_reason(problem))) from None


@contextmanager
def replace_file(path: str) -> Iterator[IO[bytes]]:
    """Open a temporary file, which takes the place of `path` if the block succeeds."""
    try:
        target = Path(path)
        if target.exists() and not target.is_file():
            with target.open("wb") as device:
                yield device
            return
        target = target.resolve()
        if target.exists():
            target.open("ab").close()  # fails now, not after the run, if Excel holds it
        partial = target.with_name(f".{target.name[:50]}.{os.urandom(4).hex()}.part")
        try:
            with partial.open("xb") as file:
                yield file
            if target.exists():
                partial.chmod(target.stat().st_mode)
            partial.replace(target)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as problem:
        raise OutputError(at(clip(path, PATH_LENGTH), os_reason(problem))) from None


@contextmanager
def replace_text_file(path: str, *, for_excel: bool = False) -> Iterator[IO[str]]:
    encoding = "utf-8-sig" if for_excel else "utf-8"
    with (
        replace_file(path) as file,
        io.TextIOWrapper(file, encoding, "backslashreplace", newline="") as stream,
    ):
        yield stream
