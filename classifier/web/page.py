"""Renders the workbench's page, with its style and scripts inside it.

The served page and the one-file page differ only in how they reach Python.
"""

import base64
import hashlib
from pathlib import Path

from markupsafe import Markup

from classifier.language import shipped
from classifier.language.loader import load
from classifier.output.html import rendering
from classifier.output.report.parts import PARTS
from classifier.text import Lang
from classifier.web.work import FORMAT, OWN_RULES, VERSION

MAX_FILES_SIZE = 200_000_000
# The scripts share one scope, so their order matters.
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


def read_script(name: str) -> str:
    return (Path(__file__).parent / "scripts" / f"{name}.js").read_text(encoding="utf-8")


def render_page(lang: Lang | None, connection: str, policy: str, embedded: str = "") -> str:
    """Render the page in `lang`, or to follow the browser's language if that is None.

    `connection` is a script that defines `connect(onProgress)`, which returns an async function from
    a request's text to its answer's. `policy` is the Content-Security-Policy that the connection needs,
    with {script} for this page's one script. `embedded` is markup for the connection to read, and loads
    after the script.
    """
    script = "\n".join(['"use strict";', connection, *map(read_script, _SCRIPTS)])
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
        parts={name: part.TITLE for name, part in PARTS.items()},
        settings={
            "format": FORMAT,
            "version": VERSION,
            "ownRules": OWN_RULES,
            "maxSize": MAX_FILES_SIZE,
            "isWholePage": bool(embedded),
        },
    )
