"""Tells a shipped standard from an edited copy that still goes by its name and edition.

Each file is judged by itself, since a copy of one file uses today's versions of the others.
"""

import hashlib
from functools import cache, lru_cache

from classifier.language import shipped
from classifier.language.nodes import Header, RuleFile
from classifier.language.parser import parse
from classifier.language.ruleset import RuleSet
from classifier.text import PATH_LENGTH, Message, clip, warning

# Saving a file as Shift_JIS turns the second sign of each pair into the first.
_TWINS = (("－", "−"), ("～", "〜"), ("―", "—"))


def digest(text: str) -> str:
    """Hash a rule text, so that the result is the same however an editor has saved it."""
    text = text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n").rstrip()
    for saved, written in _TWINS:
        text = text.replace(saved, written)
    return hashlib.sha256(text.encode("utf-8", "replace")).hexdigest()


@lru_cache(16)
def edited_standards(rules: RuleSet) -> dict[Header, RuleFile]:
    """Map each edited standard among the rules to the first of its files that is edited."""
    changed = [file for file in rules.files if not _is_released(file)]
    found = {}
    for file in rules.files if changed else ():
        parts = _files_reached_from(rules, file)
        edited = next((each for each in changed if each.name in parts), None)
        if edited and (header := _header_of(rules, file)) and _is_a_shipped_edition(header):
            found[header] = edited
    return found


def is_edited(rules: RuleSet, header: Header) -> bool:
    return any(each.at.file == header.at.file for each in edited_standards(rules))


def load_warnings(rules: RuleSet) -> list[Message]:
    """Return every warning for whoever loads the rules."""
    edited = edited_standards(rules).items()
    return [_edited_warning(header, file) for header, file in edited] + rules.warnings


def _edited_warning(header: Header, edited: RuleFile) -> Message:
    place = f"{clip(header.at.file.name, PATH_LENGTH)}:{header.at.line}"
    file = clip(edited.name, PATH_LENGTH)
    return warning(
        "edited_rules",
        f'{place}: these rules go by the shipped {header.name}, edition "{header.edition}", but '
        f"{file} has been edited. Change the edition, so that nobody takes their results for "
        "the standard's.",
        f"{place}: 同梱の {header.name} と同じ版「{header.edition}」のままですが、{file} は"
        "編集されています。基準どおりの結果と誤解されないよう、edition を書き換えてください。",
    )


def _files_reached_from(rules: RuleSet, file: RuleFile) -> list[str]:
    names = [file.name]
    for name in names:
        used = {target for (user, _), target in rules.stored.links if user == name}
        names.extend(used.difference(names))
    return names


def _header_of(rules: RuleSet, file: RuleFile) -> Header | None:
    return rules.header if file == rules.header.at.file else _parse_header(file)


def _parse_header(file: RuleFile) -> Header | None:
    return next((each for each in parse(file) if isinstance(each, Header)), None)


def _is_released(file: RuleFile) -> bool:
    own = digest(file.text)
    return own in _todays_digests() or any(own == each["digest"] for each in _earlier_files())


def _is_a_shipped_edition(header: Header) -> bool:
    earlier = {(each.get("standard"), each.get("edition")) for each in _earlier_files()}
    if (header.name, header.edition) in earlier:
        return True
    path = shipped.rule_files().get(header.name + shipped.SUFFIX)
    if path is None:
        return False
    todays = _parse_header(RuleFile(path.name, path.read_text(encoding="utf-8")))
    return todays is not None and todays.edition == header.edition


@cache
def _todays_digests() -> set[str]:
    return {digest(path.read_text(encoding="utf-8")) for path in shipped.rule_files().values()}


@cache
def _earlier_files() -> list[dict[str, str]]:
    import tomllib

    text = (shipped.folder("rules") / "releases.toml").read_text(encoding="utf-8")
    return [file for release in tomllib.loads(text).values() for file in release.values()]
