"""One request from the page, with all that its answer is made from."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from classifier.output.html import rendering
from classifier.text import Lang
from classifier.web.loaded import LoadedSamples
from classifier.web.work import Work

Answer = dict[str, Any]


@dataclass
class PageRequest:
    work: Work
    lang: Lang
    asked: Mapping[str, Any]
    """What is particular to the action, such as a sample's key."""
    contents: Mapping[str, bytes]
    loaded: Callable[[], LoadedSamples]
    png: Callable[[Any], bytes] | None

    def text(self, name: str) -> str:
        return str(self.asked.get(name) or "")

    def number(self, name: str) -> int:
        value = self.asked.get(name)
        return value if isinstance(value, int) and value > 0 else 0

    def html(self, template: str, **context: object) -> str:
        return rendering.render("classifier.web", template, self.lang, work=self.work, **context)
