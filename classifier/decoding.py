"""Finds the encoding of text that does not declare one."""

import codecs
import io
import re
from collections.abc import Iterator
from typing import IO

from classifier.errors import InputError
from classifier.text import Text, clip

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CANDIDATES = ("utf-8", "cp932", "euc_jis_2004")
_CHUNK = 1 << 16
DAMAGED = "\ufffd"


def checked_encoding(name: str) -> str:
    """The codec for a name that a user typed."""
    try:
        b"    ".decode(name, "replace")
        codec = codecs.lookup(name).name
    except (LookupError, ValueError):
        raise InputError(
            Text(
                f"unknown encoding '{clip(name)}'. Try utf-8, cp932, utf-16 or euc-jp.",
                f"文字コード「{clip(name)}」は使えません。"
                "utf-8、cp932、utf-16、euc-jp などを指定してください。",
            )
        ) from None
    # What Windows calls Shift_JIS is cp932.
    return {"shift_jis": "cp932", "utf-8": "utf-8-sig"}.get(codec, codec)


def detect(stream: IO[bytes]) -> str | None:
    """The likeliest encoding of a seekable stream, or None if no usual one fits."""
    stream.seek(0)
    head = stream.read(_CHUNK)
    for mark, name in _MARKS:
        if head.startswith(mark):
            return name
    if head.count(0) > len(head) // 8:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    if _decodes(stream, "utf-8"):
        return "utf-8"
    evidence = _non_ascii_lines(stream)
    ranked = sorted(
        ((_likeness(evidence.decode(name, "replace"), name), name) for name in _CANDIDATES),
        key=lambda scored: -scored[0],
    )
    score, name = ranked[0]
    return name if score > 0 else None


def decode(data: bytes, fallback: str) -> str:
    return data.decode(detect(io.BytesIO(data)) or fallback, "replace")


def _chunks(stream: IO[bytes]) -> Iterator[bytes]:
    stream.seek(0)
    return iter(lambda: stream.read(_CHUNK), b"")


def _decodes(stream: IO[bytes], name: str) -> bool:
    decoder = codecs.getincrementaldecoder(name)()
    try:
        for chunk in _chunks(stream):
            decoder.decode(chunk)
        decoder.decode(b"", final=True)
    except UnicodeError:
        return False
    return True


def _non_ascii_lines(stream: IO[bytes]) -> bytes:
    evidence = b""
    for chunk in _chunks(stream):
        if not chunk.isascii():
            evidence += b"\n".join(line for line in chunk.splitlines() if not line.isascii())
            if len(evidence) > _CHUNK:
                break
    return evidence


def _likeness(text: str, encoding: str) -> float:
    """Wrong decodings give damage, rare kanji and stray half-width kana."""
    score = 0.1 * sum(map(len, re.findall("[ｦ-ﾟ]{2,}", text)))
    for character in re.sub("[\0-\x7fｦ-ﾟ]+", "", text):
        # Lead bytes up to 0x98 are kana, signs and the everyday kanji.
        everyday = b"\x81" <= character.encode("cp932", "ignore")[:1] <= b"\x98"
        if character == DAMAGED:
            score -= 2
        elif everyday or encoding == "utf-8":
            score += 1
        else:
            score -= 0.5
    return score
