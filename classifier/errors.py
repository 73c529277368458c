"""Defines the exceptions that soilclass raises, and describes those that Python raises."""

import errno

from classifier.text import Text, clip


class SoilclassError(Exception):
    """Every error that soilclass raises derives from this class."""


class RuleError(SoilclassError):
    """A rule file cannot be found or loaded."""


class InputError(SoilclassError):
    """A file cannot be read, or a field is not declared."""


class NoSamples(InputError):
    """The file is sound, but is not about samples."""


class OutputError(SoilclassError):
    """A result cannot be written."""


def reason(problem: SoilclassError) -> str:
    """Return the error's text, which carries both languages."""
    text: str = problem.args[0]
    return text


def os_reason(problem: OSError) -> Text:
    """Say what the operating system refused, and give the usual cure."""
    match problem.errno:
        case errno.ENOENT | errno.ENOTDIR:
            return Text(
                "no such file or folder. Check the path.",
                "ファイルまたはフォルダーがありません。パスを確認してください。",
            )
        case errno.EACCES | errno.EPERM | errno.EBUSY:
            return Text(
                "access was refused. If it is open in Excel, close it and try again.",
                "アクセスできません。Excel で開いている場合は、閉じてからやり直してください。",
            )
        case errno.ENOSPC | errno.EFBIG:
            return Text(
                "the disk is full. Free some space and try again.",
                "ディスクの空きがありません。空きを作ってからやり直してください。",
            )
        case errno.EISDIR:
            return Text(
                "this is a folder. Name a file.", "フォルダーです。ファイルを指定してください。"
            )
    return Text(problem.strerror or str(problem))


def describe_fault(problem: Exception) -> Text:
    """Describe an unexpected exception as a bug in soilclass."""
    what = clip(f"{type(problem).__name__}: {problem}")
    return Text(
        f"soilclass has a fault ({what}). Please report it, with what you did and the input.",
        f"soilclass の不具合です（{what}）。行った操作と入力を添えてお知らせください。",
    )
