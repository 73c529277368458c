"""Lists the files that an input holds: itself, a folder's tree, or a zip's members."""

import lzma
import os
import shutil
import sys
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, nullcontext, suppress
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO, NamedTuple

from classifier.errors import InputError, os_reason
from classifier.text import Text, clip

MAX_UNPACKED = 2_000_000_000
SUFFIXES = frozenset(
    {".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods", ".json", ".jsonl", ".ndjson"}
    | {".xml", ".ags", ".zip"}
)
STDIN = "-"
WORKBOOK_STARTS = (b"PK\3\4", b"\xd0\xcf\x11\xe0")
_MAX_ZIPS_DEEP = 3

Opener = Callable[[], AbstractContextManager[IO[bytes]]]


class File(NamedTuple):
    name: str
    """The name starts with the input as it was typed."""
    path: PurePosixPath
    """The path is absolute, so that the files of one delivery meet however they were named."""
    size: int
    open: Opener
    is_named: bool = True
    """A file is named if the user gave it, and not if it was only found in a folder or a zip."""


@contextmanager
def as_input_error() -> Iterator[None]:
    """Turn the errors of the system and of damaged archives into an InputError."""
    try:
        yield
    except OSError as problem:
        raise InputError(os_reason(problem)) from None
    except (
        zipfile.BadZipFile,
        zlib.error,
        lzma.LZMAError,
        EOFError,
        NotImplementedError,
        UnicodeError,
    ) as problem:
        raise damaged_file_error(problem) from None


def damaged_file_error(problem: Exception) -> InputError:
    cause = clip(problem) or type(problem).__name__
    return InputError(
        Text(
            f"the file is damaged or locked with a password ({cause}). Save or fetch it again.",
            f"ファイルが壊れているか、パスワードで保護されています（{cause}）。"
            "保存し直すか、取得し直してください。",
        )
    )


def open_zip(stream: IO[bytes], already: int = 0) -> zipfile.ZipFile:
    try:
        archive = zipfile.ZipFile(stream)
    except (ValueError, OverflowError) as problem:
        raise damaged_file_error(problem) from None
    if already + sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED:
        raise InputError(
            Text(
                "it unpacks to more than the limit of 2 GB. Split it, or save it as CSV.",
                "展開すると上限の 2 GB を超えます。分割するか、CSV で保存してください。",
            )
        )
    return archive


def from_stream(name: str, stream: IO[bytes]) -> File:
    def rewind() -> AbstractContextManager[IO[bytes]]:
        stream.seek(0)
        return nullcontext(stream)

    return File(name, PurePosixPath("/", name), stream.seek(0, os.SEEK_END), rewind)


def list_files(typed: str, cleanup: ExitStack) -> Iterator[File]:
    path = Path(typed)
    if typed == STDIN:
        yield _spool(typed, sys.stdin.buffer, cleanup)
    elif typed and path.is_dir():
        yield from _walk_folder(typed)
    elif path.is_file():
        yield _file_on_disk(typed)
    else:
        with path.open("rb") as pipe:
            yield _spool(typed, pipe, cleanup)


def unpack(file: File, cleanup: ExitStack, depth: int = 0, already: int = 0) -> list[File]:
    """List a zip's members, or else the file itself. Nothing is written under a member's name."""
    if not (file.is_named or file.path.suffix.lower() == ".zip") or depth >= _MAX_ZIPS_DEEP:
        return [file]
    with file.open() as stream:
        if stream.read(2) != b"PK" or _is_workbook(open_zip(stream, already)):
            return [file]
    archive = open_zip(cleanup.enter_context(file.open()))
    named = sorted(((_member_name(m), m) for m in archive.infolist()), key=lambda each: each[0])
    members = [(name, member) for name, member in named if name and not name.endswith("/")]
    already += sum(member.file_size for _, member in members)
    found = []
    for name, member in members:
        if not any(map(_is_clutter, name.split("/"))):
            opener = partial(_open_member, archive, member)
            inner = File(f"{file.name}/{name}", file.path / name, member.file_size, opener, False)
            try:
                with as_input_error():
                    inside = unpack(inner, cleanup, depth + 1, already)
            except InputError as problem:
                inside = [inner._replace(open=partial(_fail, problem))]
            already += sum(each.size for each in inside if each is not inner)
            found += inside
    return found


def _fail(problem: InputError) -> IO[bytes]:
    """Raise a faulty member's error only when it is opened, so that the others are still read."""
    raise problem


def _is_workbook(archive: zipfile.ZipFile) -> bool:
    return not {"[Content_Types].xml", "mimetype"}.isdisjoint(archive.namelist())


def _is_clutter(name: str) -> bool:
    """Return True for hidden files, Excel's lock files, and what macOS adds to a zip."""
    return name not in (".", "..") and name.startswith((".", "~$", "__MACOSX"))


def _member_name(member: zipfile.ZipInfo) -> str:
    name = member.orig_filename
    if not member.flag_bits & 0x800:  # no UTF-8 flag, so Python took the name as cp437
        for encoding in ("utf-8", "cp932"):
            with suppress(UnicodeError):
                name = name.encode("cp437").decode(encoding)
                break
    return name.replace("\\", "/").lstrip("/")


def _open_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> IO[bytes]:
    try:
        return archive.open(member)
    except (RuntimeError, ValueError) as problem:
        raise damaged_file_error(problem) from None


def _spool(name: str, pipe: IO[bytes], cleanup: ExitStack) -> File:
    """Copy a pipe to a temporary file, since finding the encoding takes a second pass."""
    copy = cleanup.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
    shutil.copyfileobj(pipe, copy)
    return from_stream(name, copy)


def _file_on_disk(name: str, *, is_named: bool = True) -> File:
    path = Path(name)
    size = path.stat().st_size if path.is_file() else 0
    absolute = PurePosixPath(path.resolve().as_posix())
    shown = os.fsencode(name).decode("utf-8", "replace") if os.name == "posix" else name
    return File(shown, absolute, size, lambda: path.open("rb"), is_named)


def _walk_folder(root: str) -> Iterator[File]:
    unreadable: list[OSError] = []
    for folder, subfolders, names in os.walk(root, onerror=unreadable.append):
        subfolders[:] = sorted(name for name in subfolders if not _is_clutter(name))
        for name in sorted(names):
            path = os.path.join(folder, name)  # noqa: PTH118 (keeps the root as typed)
            if not _is_clutter(name) and Path(path).is_file():
                yield _file_on_disk(path, is_named=False)
    for problem in unreadable:
        yield _file_on_disk(problem.filename)
