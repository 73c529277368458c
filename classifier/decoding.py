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
# These are rare in Japanese at large, but often the only kanji in a table of soils.
_SOIL_KANJI = "礫篩壤堊滓濘"


def look_up_codec(name: str) -> str:
    """Return the codec for an encoding that a user named, or raise InputError."""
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
    """Return the likeliest encoding of a seekable stream, or None if no usual one fits.

    Plain text with a stray byte passes as UTF-8, so that only the stray byte is lost.
    """
    if name := _guess_encoding(stream):
        return name
    return "utf-8" if _has_only_stray_bytes(_non_ascii_lines(stream)) else None


def decode(data: bytes, fallback: str) -> str:
    return data.decode(_guess_encoding(io.BytesIO(data)) or fallback, "replace")


def _guess_encoding(stream: IO[bytes]) -> str | None:
    stream.seek(0)
    head = stream.read(_CHUNK)
    for mark, name in _MARKS:
        if head.startswith(mark):
            return name
    if head.count(0) > len(head) // 8:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    evidence = _non_ascii_lines(stream)
    if _can_decode(stream, "utf-8") and not _is_utf8_by_chance(evidence):
        return "utf-8"
    ranked = sorted(
        ((_score_decoding(evidence.decode(name, "replace"), name), name) for name in _CANDIDATES),
        key=lambda scored: -scored[0],
    )
    score, name = ranked[0]
    return name if score > 0 else None


def _has_only_stray_bytes(evidence: bytes) -> bool:
    """Return True if all is ASCII but for one byte, or for Western signs as in 20°C."""
    strays = re.sub(rb"[\0-\x7f]+", b"", evidence).decode("cp1252", "replace")
    return len(strays) == 1 or not any(map(str.isalpha, strays))


def _is_utf8_by_chance(evidence: bytes) -> bool:
    """Return True if the UTF-8 reading has only lone foreign letters, in no Western word.

    粘 in EUC-JP is Ǵ in UTF-8, and ﾚｷ in cp932 is ڷ.
    """
    text = evidence.decode("utf-8", "replace")
    foreign = set(re.sub("[\0-\x7f]+", "", text))
    if len(foreign) > 2 or re.search("[A-Za-z ][^\0-\x7f]|[^\0-\x7f][A-Za-z. ]", text):
        return False
    return bool(foreign) and all(
        re.match("[\xe0-\u02af\u0530-\u07ff]", each) and each.isalpha() for each in foreign
    )


def _read_chunks(stream: IO[bytes]) -> Iterator[bytes]:
    stream.seek(0)
    return iter(lambda: stream.read(_CHUNK), b"")


def _can_decode(stream: IO[bytes], name: str) -> bool:
    decoder = codecs.getincrementaldecoder(name)()
    try:
        for chunk in _read_chunks(stream):
            decoder.decode(chunk)
        decoder.decode(b"", final=True)
    except UnicodeError:
        return False
    return True


def _non_ascii_lines(stream: IO[bytes]) -> bytes:
    evidence = b""
    for chunk in _read_chunks(stream):
        if not chunk.isascii():
            evidence += b"\n".join(line for line in chunk.splitlines() if not line.isascii())
            if len(evidence) > _CHUNK:
                break
    return evidence


def _score_decoding(text: str, encoding: str) -> float:
    """Score decoded text. A wrong encoding gives damage, rare kanji and stray half-width kana."""
    score = 0.2 * sum(map(len, re.findall("[ｦ-ﾟ]{2,}", text)))
    if damage := text.count(DAMAGED):
        score -= 0.5 + 2 * (damage - 1)  # the first may be a stray byte
    for run in re.finditer(f"[^\0-\x7fｦ-ﾟ{DAMAGED}]+", text):
        if encoding == "utf-8":
            score += sum(map(_weight_in_utf8, run[0]))
        elif _is_part_of_a_western_word(run, encoding):
            score -= 0.5
        else:
            score += sum(map(_weight_in_japanese, run[0]))
    return score


def _is_part_of_a_western_word(run: re.Match[str], encoding: str) -> bool:
    """Return True for the 痴 of driller痴: cp932 takes cp1252's ’ and the next s for one kanji."""
    if len(run[0]) > 1 or not run[0].encode(encoding, "ignore")[1:].isalpha():
        return False
    before, after = run.string[run.start() - 1 : run.start()], run.string[run.end() : run.end() + 2]
    return bool(re.match("[a-z]", before) or re.match(" ?[a-z]", after))


def _weight_in_utf8(character: str) -> float:
    """Weigh a character as evidence: two bytes often make one by chance, but three seldom do."""
    if len(character.encode()) == 2:
        return 0.75 if character <= "\xff" else 0.15
    return 2 if _weight_in_japanese(character) == 1 else 1


def _weight_in_japanese(character: str) -> float:
    lead = character.encode("cp932", "ignore")[:1]
    if b"\x81" <= lead <= b"\x98" or character in _SOIL_KANJI:  # kana, signs, everyday kanji
        return 1
    is_kanji = "一" <= character <= "\ufaff" and character.isalpha()
    return 0.25 if lead and is_kanji else -0.5
