"""Writes the report as one HTML file that prints on A4."""

from markupsafe import Markup, escape

from classifier.output.html.rendering import render
from classifier.output.report.layout import Document, Figures, Table
from classifier.output.wrapping import BREAK_HERE
from classifier.text import Lang, printable


def render_document(document: Document, lang: Lang) -> str:
    footer = _escape_for_css(document.footer)
    return _render("document.html", document, lang, footer=footer, has_anchors=True)


def render_sections(document: Document, lang: Lang) -> Markup:
    """Render the pages alone, to stand inside the workbench."""
    return Markup(_render("sections.html", document, lang, has_anchors=False))


def _render(template: str, document: Document, lang: Lang, **context: object) -> str:
    return render(
        "classifier.output.html",
        template,
        lang,
        document=document,
        break_lines=_break_lines,
        is_table=lambda block: isinstance(block, Table),
        is_figures=lambda block: isinstance(block, Figures),
        **context,
    )


def _break_lines(text: str) -> Markup:
    """Keep the text's line breaks, and let a name break only between its parts."""
    lines = []
    for line in text.split("\n"):
        pieces = [escape(printable(piece)) for piece in line.split(BREAK_HERE)]
        lines.append(
            Markup("").join(Markup("<span>{}</span>").format(p) for p in pieces)
            if pieces[1:]
            else pieces[0]
        )
    return Markup("<br>").join(lines)


def _escape_for_css(text: str) -> Markup:
    """Write every character as its code, so that no text can end the string or the style."""
    return Markup("".join(f"\\{ord(character):06x}" for character in printable(text)))
