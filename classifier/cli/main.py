"""Runs the command line, and turns whatever goes wrong into a message, never a traceback."""

import contextlib
import gc
import os
import signal
import sys
from collections.abc import Iterator

from classifier.cli import console
from classifier.errors import SoilclassError, describe_fault, os_reason, reason
from classifier.text import Text, say

_COULD_NOT_RUN = 2
_INTERRUPTED = 130
_PIPE_CLOSED = 141
# With Python's default of 700, one batch of rows would be searched for cycles again and again.
_OBJECTS_PER_COLLECTION = 20_000


def main(arguments: list[str] | None = None) -> int:
    lang = console.detect_language(sys.argv[1:] if arguments is None else arguments)
    problem: str
    try:
        console.prepare()
        # Unwinding on a kill, as on Ctrl-C, removes the half-written file.
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        with _pause_collection():
            from classifier.cli.commands import run

        status = run(arguments, lang)
        sys.stdout.flush()
        gc.freeze()  # or Python searches all that is left for cycles as it exits
        return status
    except KeyboardInterrupt:
        problem, status = Text("Interrupted.", "中断しました。"), _INTERRUPTED
    except (console.PipeClosed, BrokenPipeError):
        problem, status = Text(""), _PIPE_CLOSED
    except SoilclassError as failure:
        problem, status = reason(failure), _COULD_NOT_RUN
    except OSError as failure:
        problem, status = os_reason(failure), _COULD_NOT_RUN
    except MemoryError:
        problem = Text(
            "Out of memory. Split the input.", "メモリが足りません。入力を分割してください。"
        )
        status = _COULD_NOT_RUN
    except Exception as failure:
        problem, status = describe_fault(failure), _COULD_NOT_RUN
    _drop_unwritable_output()
    with contextlib.suppress(OSError):
        if problem:
            print(say(problem, lang), file=sys.stderr)
    return status


@contextlib.contextmanager
def _pause_collection() -> Iterator[None]:
    """Pause the garbage collector for imports, which make many objects and no garbage."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.set_threshold(_OBJECTS_PER_COLLECTION)
        gc.enable()


def _drop_unwritable_output() -> None:
    """Discard output that cannot be written, or Python would complain of it as it exits."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
