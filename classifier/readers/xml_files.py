"""Parses the national XML formats, which say Shift_JIS whatever they hold and name a DTD that is never fetched."""

import re
from collections.abc import Container, Mapping
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from classifier import decoding
from classifier.errors import InputError, NoSamples
from classifier.readers.files import File
from classifier.text import Text, clip

MAX_BYTES = 100_000_000


def parse_known(tag: str, text: str, roots: Container[str]) -> Element | None:
    """Return the root element, or None if it is not one of `roots`."""
    if tag and tag not in roots and "<!ENTITY" not in text:
        return None
    root = element_of(text)
    return root if root.tag in roots else None


def root_and_text(file: File, encoding: str | None) -> tuple[str, str]:
    """Return the root element's name, found without parsing, and the whole text."""
    with file.open() as stream:
        data = stream.read(MAX_BYTES + 1) if file.size <= MAX_BYTES else None
    if data is None or len(data) > MAX_BYTES:
        raise InputError(
            Text("larger than the limit of 100 MB for XML.", "XML の上限 100 MB を超えています。")
        )
    # The declaration is no guide: many files declare Shift_JIS and hold UTF-8.
    text = data.decode(encoding, "replace") if encoding else decoding.decode(data, "cp932")
    text = re.sub(r"\A\s*<\?xml[^>]*>", "", text.rstrip("\x1a\0"))
    first = re.search(r"<([^\s?!/>]+)", re.sub(r"(?s)<!--.*?-->", "", text[:20_000]))
    if first and _is_diggs(first[1]):
        raise NoSamples(
            Text(
                "this is DIGGS XML, which we do not read. Ask for the results as AGS or as a table.",
                "DIGGS 形式の XML は読み取れません。AGS 形式か表（CSV、Excel）で出力し直してください。",
            )
        )
    return first[1] if first else "", text


def element_of(text: str) -> Element:
    try:
        root: Element = fromstring(text)
    except DefusedXmlException:
        raise InputError(
            Text(
                "it declares XML entities, and the limit is none. Remove the <!ENTITY> lines.",
                "XML の実体宣言は受け付けません。<!ENTITY> の行を削除してください。",
            )
        ) from None
    except (ParseError, ValueError) as problem:
        cause = clip(problem)
        raise InputError(
            Text(
                f"not well-formed XML ({cause}). Ask the laboratory for the file again.",
                f"XML の形式が正しくありません（{cause}）。納品元にファイルを確認してください。",
            )
        ) from None
    return root


def _is_diggs(root: str) -> bool:
    return root.rpartition(":")[2].lower() == "diggs"


def texts_in(element: Element | None, tags: Mapping[str, str]) -> dict[str, object]:
    """Return the first text under each field's tag. Tags of several versions are separated by |."""
    texts: dict[str, str] = {}
    for each in () if element is None else element.iter():
        if each.text and not each.text.isspace():
            texts.setdefault(each.tag, each.text.strip())
    return {
        field: texts[tag]
        for field, names in tags.items()
        for tag in names.split("|")
        if tag in texts
    }
