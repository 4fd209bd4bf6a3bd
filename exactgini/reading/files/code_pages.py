"""Decode bytes as text, by a byte-order mark, as UTF-8, or by guessing a legacy code page."""

import codecs
import re
from collections.abc import Sequence
from itertools import islice

from ...errors import InputError, quoted

_BOMS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LEGACY = ("cp1252", "gb18030", "cp1251", "cp1250", "cp932", "cp950", "cp949", "cp1253", "cp1254")
_SAMPLE = 2**16


def decode(content: bytes, encoding: str | None, names: Sequence[str]) -> tuple[str, str]:
    """Return the decoded text, and a description of the encoding that was used.

    ``names`` are words that the user expects in the text, which help to guess a code page.
    """
    encoding = encoding or _shown_by(content)
    try:
        return content.decode(encoding or "utf-8"), (encoding or "utf-8").removesuffix("-sig")
    except LookupError:
        raise InputError(f"there is no text encoding {quoted(encoding)}") from None
    except UnicodeError:
        if encoding:
            raise InputError(f"the file is not valid {encoding}; give its --encoding") from None
    guess = _guess(content, names)
    try:
        return content.decode(guess), f"{guess} (a guess; --encoding overrides it)"
    except UnicodeError:
        raise InputError("cannot tell how the file is encoded; give its --encoding") from None


def _shown_by(content: bytes) -> str | None:
    """Return the encoding that the bytes themselves show, or None.

    It is shown by a byte-order mark, or by the zeros that UTF-16 puts between plain letters.
    """
    for mark, encoding in _BOMS:
        if content.startswith(mark):
            return encoding
    start = content[:_SAMPLE].rstrip(b"\0")
    if 5 * start.count(0) <= len(start):
        return None
    return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"


def _guess(content: bytes, names: Sequence[str]) -> str:
    """Guess the code page of a file that is not UTF-8.

    Detectors of encodings do badly on a few words among many figures. So the detector sees only the
    words, and two common cases, Western European and Chinese, are settled first.
    """
    from charset_normalizer import from_bytes

    matches = re.finditer(rb"[A-Za-z]*[\x80-\xff][\x40-\xff]*", content)
    words = b" ".join(match[0] for match in islice(matches, 2000))
    possible = _possible(words, names)
    if not possible:
        return "latin-1"
    runs = [len(run) for run in re.findall(rb"[\x80-\xff]+", words)]
    if "cp1252" in possible and max(runs) < 4 and 2 * runs.count(1) >= len(runs):
        return "cp1252"
    if "gb18030" in possible and all(n % 2 == 0 for n in runs) and _is_common_chinese(words):
        return "gb18030"
    best = from_bytes(words, cp_isolation=possible).best()
    return str(best.encoding) if best else possible[0]


def _possible(words: bytes, names: Sequence[str]) -> list[str]:
    """Return the legacy code pages that can decode ``words``.

    If some of them yield all the non-ASCII letters of ``names``, only those are returned.
    """
    readings = {name: words.decode(name, "replace") for name in _LEGACY}
    possible = [name for name, text in readings.items() if "\ufffd" not in text]
    wanted = {c for name in names for c in name.casefold() if not c.isascii()}
    return [name for name in possible if wanted <= set(readings[name].casefold())] or possible


def _is_common_chinese(words: bytes) -> bool:
    """Tell whether nine in ten characters are common Chinese ones (the first level of GB 2312)."""
    first_bytes: list[int] = [pair[0] for pair in re.findall(rb"[\x80-\xff]{2}", words)]
    return 10 * sum(x <= 0xD7 for x in first_bytes) >= 9 * len(first_bytes)
