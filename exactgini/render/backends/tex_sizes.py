"""This module estimates the printed width of mathematics, and writes long numbers that TeX can
break.
"""

import re
from fractions import Fraction

from ..document import Mathematics, Matrix, pieces, plain

_WIDTHS = (
    (r"\\text\{([^}]*)\}", lambda m: "0" * (len(m[1]) - 1)),
    (r"\\qquad", "0000"),
    (r"\\quad", "00"),
    (r"G[LU]", "000."),
    (r"\^\{\w\}(_\{\w+\})|(_\{\w+\})\^\{\w\}", lambda m: m[1] or m[2]),
    (r"\\left|\\right|\\Big[lr]|\\,|[_^ ]", ""),
    (r"\\(geq?|leq?|neq?)(?![a-z])|[<>=]", "000"),
    (r"[+-]", "00."),
    (r"\\(?!frac)[a-zA-Z]+|\\;", "0"),
)


def width(text: str) -> float:
    """Estimate the width of displayed LaTeX mathematics, in digits. A full stop counts as half."""
    for pattern, stand_in in _WIDTHS:
        text = re.sub(pattern, stand_in, text)
    while "{" in text:
        text, fractions = re.subn(
            r"\\frac\{([^{}]*)\}\{([^{}]*)\}", lambda m: max(m[1], m[2], key=len) + ".", text
        )
        plain = re.sub(r"(?<!\\frac)(?<!\})\{([^{}]*)\}", r"\1", text)
        text = plain if fractions or plain != text else re.sub(r"[{}]|\\frac", "", text)
    return len(text) - text.count(".") / 2


def size(x: Mathematics) -> int:
    """Return a generous estimate of the printed width of a value, in digits."""
    if isinstance(x, Matrix):
        columns = max(size(x.a), size(x.c)) + max(size(x.b), size(x.d))
        return 24 + columns + max(size(x.x0), size(x.y0))
    if pieces(x):
        return 4 + sum(max(map(size, column)) for column in zip(*pieces(x)))
    if isinstance(x, tuple):
        return sum(size(part) + 2 for part in x)
    if isinstance(x, int | Fraction):
        return 1 + max(map(len, plain(x).split("/")))
    if getattr(x, "is_Mul", False) or getattr(x, "is_Rational", False):
        from sympy import fraction

        return 2 + max(len(re.sub("[*_]", "", str(side))) for side in fraction(x))
    parts = getattr(x, "args", ())
    if parts and any(getattr(x, f"is_{kind}") for kind in ("Add", "Relational", "Boolean")):
        return sum(size(part) + 2 for part in parts)
    return len(plain(x).replace("_", ""))


def breakable_digits(text: str) -> str:
    return re.sub(r"(\d{5})(?=\d)", r"\1\\allowbreak ", text)


def rational(x: int | Fraction, room: int | None) -> str:
    top, _, bottom = plain(x).lstrip("-").partition("/")
    sign = "-" if x < 0 else ""
    if room is not None and size(x) > room:
        return sign + breakable_digits(rf"{top}/\allowbreak {bottom}" if bottom else top)
    return sign + (rf"\frac{{{top}}}{{{bottom}}}" if bottom else top)
