"""Names a result for people: its sample, its class, its status, what it lacks and its rules."""

from decimal import Decimal

from classifier.classification.result import Classification
from classifier.explanation.trace import figure
from classifier.explanation.wording import Wording
from classifier.language.editions import edited_standards, is_edited
from classifier.language.nodes import Header, Name, Row
from classifier.language.ruleset import RuleSet
from classifier.numbers import show
from classifier.text import Lang, Text, clip, join_list, pick, say

EDITED_MARK = Text("[edited: not the shipped rules]", "［編集あり：同梱の規則と異なります］")

STATUSES = {
    "classified": Text("classified", "分類済み"),
    "partial": Text("partial", "試験不足"),
    "invalid": Text("invalid", "データ不備"),
}


def label(result: Classification) -> str:
    """Return a sample's borehole, id and depth as one label."""
    depth = result.about("depth")
    borehole, name = result.about("borehole"), result.about("id")
    parts = None if name and borehole and borehole in name else borehole, name
    return "  ".join(filter(None, [*parts, None if depth is None else f"{show(depth)} m"]))


def title(result: Classification, lang: Lang, *, with_symbol: bool = True) -> str:
    status = "" if result.status == "classified" else f"[{say(STATUSES[result.status], lang)}]"
    symbol = shown_symbol(result) if with_symbol else ""
    parts = label(result), symbol, class_name(result, lang), status
    return "  ".join(filter(None, parts)) or say(result.rules.header.title, lang)


def format_needs_to_type(result: Classification, lang: Lang) -> str:
    """List the fields that a result lacks: in English by the names to type, else by label."""
    return say(join_list(Text(name, result.rules.label(name).ja) for name in result.needs()), lang)


def format_needs(result: Classification, lang: Lang) -> str:
    """List the fields that a result lacks by their labels, for use in a sentence."""
    return say(join_list(map(result.rules.label, result.needs())), lang)


def class_of(result: Classification, lang: Lang) -> str:
    if result.outcome:
        return f"{result.outcome.symbol} {result.outcome.name}"
    return f"[{say(STATUSES[result.status], lang)}]"


def class_name(result: Classification, lang: Lang) -> str:
    """Return the name of a class. English readers get the Japanese name beside the English."""
    _, name, english = result.outcome or ("", "", "")
    return name if lang == "ja" or name == english else f"{name}  {english}"


def remarked_levels(result: Classification, lang: Lang) -> dict[str, str]:
    """Return the class of each level whose row has a remark that the symbol alone would hide."""
    remarked = {row.decision for row in result.evaluation.chosen_rows if row.remark}
    return {
        level.name: f"{outcome.symbol} {pick(lang, outcome.name_en, outcome.name)}"
        for level, outcome in zip(result.rules.levels, result.evaluation.levels, strict=False)
        if level.view.decision.name in remarked and outcome and outcome.symbol != result.symbol
    }


def shown_symbol(result: Classification) -> str:
    """Return the symbol with whatever the rules show beside it, as in A-6(10)."""
    statement = result.rules.result
    if not (result.outcome and statement and statement.show):
        return result.symbol or ""
    values, rules = result.rule_values, result.rules
    wording = Wording(values, "en")

    def write(one: Name) -> str:
        value, details = values.of(one), rules.details(one.name)
        if isinstance(value, Row) and value.number is not None:
            value = value.number
        if isinstance(value, Decimal) and (details.decimals is not None or details.figures):
            return figure(rules, one.name, value)
        return "?" if value is None else wording.value(one)

    shown = wording.fill(statement.show, statement.at, write)
    return result.outcome.symbol if "?" in shown else shown


def rules_line(rules: RuleSet, lang: Lang) -> str:
    return pick(lang, "Rules: ", "規則: ") + rules_name(rules, lang)


def rules_name(rules: RuleSet, lang: Lang) -> str:
    """Name the standard and what it amends, and mark whatever is an edited copy."""
    own, *bases = (_standard_name(rules, header, lang) for header in rules.lineage)
    clauses = [pick(lang, f", amending {base}", f"、{base}を一部変更") for base in bases[:1]]
    clauses += [pick(lang, f", which amends {base}", f"、その元は{base}") for base in bases[1:]]
    named = [header.at.file for header in rules.lineage]
    for header in edited_standards(rules):
        if header.at.file not in named:
            used = _standard_name(rules, header, lang)
            clauses.append(pick(lang, f", using {used}", f"、{used}を使用"))
    return own + "".join(clauses)


def _standard_name(rules: RuleSet, header: Header, lang: Lang) -> str:
    title, name, edition = clip(say(header.title, lang)), clip(header.name), clip(header.edition)
    text = pick(lang, f"{title} ({name}, {edition})", f"{title}（{name}、{edition}）")
    if is_edited(rules, header):
        return text + pick(lang, " ", "") + say(EDITED_MARK, lang)
    return text
