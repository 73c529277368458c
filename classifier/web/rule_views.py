"""Answers the rules tab: offers a text to start from, finds its faults, and shows what it changes."""

from classifier.classification.classifier import Classifier
from classifier.explanation.naming import class_of
from classifier.language import shipped
from classifier.language.editions import load_warnings
from classifier.output.views.classify import PLACE_HEADINGS
from classifier.web.loaded import LoadedSamples
from classifier.web.request import Answer, PageRequest, RulesQuery
from classifier.web.rules_in_use import own_classifier, shipped_classifier
from classifier.web.work import OWN_RULES

_MOST_SHOWN = 500


def start_amendment(request: PageRequest) -> Answer:
    from classifier.output.amendment import draft_amendment

    name = RulesQuery.read(request.members).base
    base = shipped_classifier(name).rules
    text = draft_amendment(base, name + shipped.SUFFIX, OWN_RULES, request.lang, in_page=True)
    return {"text": text}


def show_shipped_text(request: PageRequest) -> Answer:
    base = shipped_classifier(RulesQuery.read(request.members).base)
    return {"text": base.rules.files[0].text}


def check_syntax(request: PageRequest) -> Answer:
    notices = load_warnings(own_classifier(request.work).rules)
    return {"html": request.render("notices.html", notices=notices)}


def check_rules(request: PageRequest) -> Answer:
    from classifier.check.checker import FAULTS, check
    from classifier.classification.change import change
    from classifier.explanation.parting import describe_change
    from classifier.output.views import check as check_view
    from classifier.output.views.diff_samples import CHANGE_HEADINGS
    from classifier.proof.witness import format_sample

    work, lang = request.work, request.lang
    new = own_classifier(work)
    old = _find_base(new, RulesQuery.read(request.members).base)
    found = check(new)
    loaded = LoadedSamples(work, request.contents, [old, new])
    pairs = (
        (old.classify_sample(loaded.sample(key, work)), loaded.result(key, work))
        for key in loaded.samples
    )
    moved = [each for pair in pairs if (each := change(*pair))]
    faults = [finding for finding in found.findings if finding.kind in FAULTS]
    places = [at for each in faults for at in ([row.at for row in each.rows] or [each.at])]
    html = request.render(
        "check.html",
        checked=found,
        notices=load_warnings(new.rules),
        summary=check_view.summarize(found, lang),
        kinds=check_view.KINDS,
        typed=format_sample,
        edited=work.editor_name,
        base=old.rules.header.title,
        total=len(loaded.samples),
        count=len(moved),
        headings=(*PLACE_HEADINGS[:2], *CHANGE_HEADINGS),
        changes=moved[:_MOST_SHOWN],
        class_of=lambda result: class_of(result, lang),
        parting=lambda each: describe_change(each, lang),
    )
    lines = [at.line for at in places if at.file.name == work.editor_name]
    return {"html": html, "lines": lines, "is_sound": found.is_sound}


def _find_base(own: Classifier, chosen: str) -> Classifier:
    """Return the shipped standard that the rules amend, or else the one that the user chose."""
    for header in own.rules.lineage[1:]:
        if header.name in shipped.standard_names():
            return shipped_classifier(header.name)
    return shipped_classifier(chosen)
