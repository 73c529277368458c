"""Defines how a reader reports on a file as a whole, apart from its samples."""

from collections.abc import Callable

from classifier.errors import InputError
from classifier.text import Message

Notify = Callable[[Message], None]


class NoSamples(InputError):
    """The file is sound, but is not about samples."""
