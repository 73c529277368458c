"""The workbench's page, with its style and scripts inside it. Only its way of reaching Python differs."""

import base64
import hashlib
from pathlib import Path

from markupsafe import Markup

from classifier.language import shipped
from classifier.language.loader import load
from classifier.output.html import rendering
from classifier.output.report.parts import PARTS
from classifier.output.report.report import part_title
from classifier.text import Lang
from classifier.web.work import FORMAT, OWN_RULES, VERSION

MAX_FILES_SIZE = 200_000_000
# In this order, since they share one scope.
_SCRIPTS = (
    "work",
    "asking",
    "files",
    "samples",
    "reading",
    "documents",
    "rules",
    "typed",
    "saving",
    "frame",
)


def script_text(name: str) -> str:
    return (Path(__file__).parent / "scripts" / f"{name}.js").read_text(encoding="utf-8")


def page(lang: Lang | None, connection: str, policy: str, embedded: str = "") -> str:
    """With no `lang`, the page follows the browser.

    `connection` is a script that defines `connect(onProgress)`, which returns an async function from
    a request's text to its answer's. `policy` is what that needs of the Content-Security-Policy, with
    {script} for this page's one script. `embedded` is markup that it reads, which loads after it.
    """
    script = "\n".join(['"use strict";', connection, *map(script_text, _SCRIPTS)])
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode("ascii")
    names = sorted(shipped.standard_names(), key=lambda name: name != shipped.DEFAULT)
    allowed = policy.format(script=f"'sha256-{digest}'")
    return rendering.render(
        "classifier.web",
        "workbench.html",
        lang or "ja",
        follows_browser=lang is None,
        policy=f"default-src 'none'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; {allowed}",
        script=Markup(script),
        embedded=Markup(embedded),
        standards=[load(name).header for name in names],
        parts={name: part_title(name) for name in PARTS},
        settings={
            "format": FORMAT,
            "version": VERSION,
            "ownRules": OWN_RULES,
            "maxSize": MAX_FILES_SIZE,
            "isWholePage": bool(embedded),
        },
    )
