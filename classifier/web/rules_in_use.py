"""Loads the rules that the workbench classifies under, never opening a path that the page names."""

from functools import cache, lru_cache

from classifier.classification.classifier import Classifier
from classifier.errors import RuleError
from classifier.language import nodes as n
from classifier.language import shipped
from classifier.language.kinds import expressions_of
from classifier.language.loader import load, load_texts
from classifier.language.ruleset import RuleSet
from classifier.text import Text
from classifier.web.work import OWN_RULES, Work


def classifier_of(work: Work) -> Classifier:
    return own_classifier(work) if work.standard == OWN_RULES else shipped_classifier(work.standard)


@cache
def shipped_classifier(name: str) -> Classifier:
    if name not in shipped.standard_names():
        raise RuleError(Text("Choose a standard from the list.", "基準を一覧から選んでください。"))
    return Classifier(load(name))


def own_classifier(work: Work) -> Classifier:
    return _load_own(((work.editor_name, work.rules), *work.other_rules.items()))


@lru_cache(4)
def _load_own(texts: tuple[tuple[str, str], ...]) -> Classifier:
    return Classifier(load_texts(dict(texts)))


@lru_cache(16)
def fields_used(rules: RuleSet) -> tuple[list[n.Measure | n.Choice], list[n.Measure | n.Choice]]:
    """Return the fields that the rules read directly, and those from which these can be derived."""
    # A decision taken from another standard has a prefix, and counts only if a rule tests it.
    roots = [*filter(str.isidentifier, rules.decisions), *rules.reported]
    roots += [rules.result.decision.name] if rules.result else []
    roots += [one.name for name in rules.reach(roots) for one in rules.details(name).ask]
    used = rules.reach(roots, parts=True)
    direct = rules.mentions(
        each
        for name in used
        if name not in rules.fields or name in rules.reported
        for each in expressions_of(rules.defining_statement(name))
    )
    direct += [one.name for name in direct for one in rules.details(name).ask]
    fields = [field for name, field in rules.fields.items() if name in used]
    return [f for f in fields if f.name in direct], [f for f in fields if f.name not in direct]
