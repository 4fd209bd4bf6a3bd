"""One object of a saved result, read with its shape checked. Nothing in it is evaluated."""

import re
from collections.abc import Set
from typing import Any

from .. import limits
from ..arithmetic import Number
from ..arithmetic.surds import surd
from ..arithmetic.working import fraction, simplest
from ..errors import CertificateError, quoted
from ..model.pieces import Range

_DIGITS = r"-?[0-9]+(?:/0*[1-9][0-9]*)?"
_RATIONAL = re.compile(_DIGITS)
_SHORT_RATIONALS = re.compile(r"(?:-?[0-9]{1,600}+(?:/[1-9][0-9]{0,600}+)?+(?:,(?!$)|\Z))++")
_SURD = re.compile(rf"({_DIGITS}) ([+-]) ({_DIGITS})\*sqrt\(([0-9]+)\)")


def number(text: Any, key: str, may_be_root: bool = False) -> Number:
    if isinstance(text, str):
        if len(text) > limits.JSON_DIGITS:
            limits.require(len(text), limits.JSON_DIGITS, f"digits in {key}")
        if _RATIONAL.fullmatch(text):
            return simplest(fraction(text, 10))
        if may_be_root and (match := _SURD.fullmatch(text)):
            a, b, c = (fraction(match[i], 10) for i in (1, 3, 4))
            return surd(a, -b if match[2] == "-" else b, c)
    raise CertificateError("shape", f'{key} must be an exact value in a string, as "71/1125"')


def pair(ends: Any, key: str) -> Range:
    if not isinstance(ends, list) or len(ends) != 2:
        raise CertificateError("shape", f"each interval of {key} must be a pair")
    low, high = (number(end, key) for end in ends)
    if low > high:
        raise CertificateError("shape", f"an interval of {key} is the wrong way round")
    return low, high


def open_pair(ends: Any, key: str) -> tuple[Number | None, Number | None]:
    """A saved pair of which an end may be null."""
    if isinstance(ends, list) and len(ends) == 2 and None in ends:
        low, high = (None if end is None else number(end, key) for end in ends)
        return low, high
    return pair(ends, key)


class Fields:
    """It refuses a key that is not ``known``: a reader might take that for part of the claim."""

    def __init__(self, content: Any, known: Set[str], name: str) -> None:
        if not isinstance(content, dict):
            raise CertificateError("shape", f"{name} is missing, or is not an object")
        if not content.keys() <= known:
            unknown = min(content.keys() - known)
            raise CertificateError("shape", f"{quoted(unknown)} does not belong in {name}")
        self.content = content

    def get(self, key: str, kind: type) -> Any:
        if not isinstance(self.content.get(key), kind):
            raise CertificateError("shape", f"{key} is missing, or is not a {kind.__name__}")
        return self.content[key]

    def part(self, key: str, *known: str) -> "Fields":
        return Fields(self.content.get(key), set(known), key)

    def number(self, key: str, may_be_root: bool = False) -> Number:
        return number(self.content.get(key), key, may_be_root)

    def numbers(self, key: str, may_be_roots: bool = False) -> list[Number]:
        """A saved list of numbers. The texts are dropped, since a large table has millions."""
        texts = self.get(key, list)
        joined = ",".join(texts) if set(map(type, texts)) == {str} else ""
        is_plain = _SHORT_RATIONALS.fullmatch(joined) and joined.count(",") < len(texts)
        found: list[Number]
        if not is_plain:
            found = [number(text, key, may_be_roots) for text in texts]
        else:
            found = [fraction(x) if "/" in x else int(x) for x in texts]
        texts.clear()
        return found

    def optional(self, key: str) -> Number | None:
        return None if self.content.get(key, "") is None else self.number(key)

    def optional_pair(self, key: str) -> Range | None:
        return None if self.content.get(key) is None else pair(self.content[key], key)

    def by_group(self, key: str, groups: int) -> dict[int, Any]:
        found = self.get(key, dict)
        if not all(re.fullmatch("[1-9][0-9]{0,8}", i) and int(i) <= groups for i in found):
            raise CertificateError("shape", f"{key} must be keyed by group")
        return {int(i): x for i, x in found.items()}
