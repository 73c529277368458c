"""Names the rules in use, in the same words in every output for people."""

from classifier.language.editions import edited_standards, is_edited
from classifier.language.nodes import Header
from classifier.language.ruleset import RuleSet
from classifier.text import Lang, Text, clip, pick, say

EDITED_MARK = Text("[edited: not the shipped rules]", "［編集あり：同梱の規則と異なります］")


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
