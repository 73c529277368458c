"""Renders the report's and the workbench's Jinja templates in one language, with text escaped."""

from functools import cache

from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from classifier.explanation.naming import (
    STATUSES,
    format_needs_to_type,
    remarked_levels,
    rules_line,
    shown_symbol,
)
from classifier.explanation.notes import explain
from classifier.output.charts.svg import inline
from classifier.text import Lang, clip, pick, printable, say


@cache
def _environment(package: str, lang: Lang) -> Environment:
    def format_value(value: object) -> object:
        if value is None:
            return ""
        if isinstance(value, str) and not isinstance(value, Markup):
            return printable(say(value, lang))
        return value

    loader = ChoiceLoader([PackageLoader(package), PackageLoader("classifier.output.html")])
    environment = Environment(
        loader=loader,
        autoescape=True,
        undefined=StrictUndefined,
        finalize=format_value,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals |= {
        "lang": lang,
        "t": lambda en, ja: pick(lang, en, ja),
        "svg": inline,
        "clip": clip,
        "shown_symbol": shown_symbol,
        "remarked_levels": lambda result: remarked_levels(result, lang).values(),
        "explain": lambda result: explain(result, lang),
        "rules_line": lambda rules: rules_line(rules, lang),
        "needed": lambda result: format_needs_to_type(result, lang),
        "STATUSES": STATUSES,
    }
    return environment


def render(package: str, template: str, lang: Lang, **context: object) -> str:
    return _environment(package, lang).get_template(template).render(context)
