"""Cases as rows of plain amsmath, which MathJax and KaTeX read too."""

import re
from collections.abc import Iterable
from itertools import pairwise

from ..document import Cases
from . import tex_math, tex_text

_LINE = 68
"""Digits of 5 pt that fit on a line 345 pt wide, after the equals sign."""
_APART = r"\quad "
_WIDTHS = (
    (r"\\text\{([^}]*)\}", lambda m: "0" * (len(m[1]) - 1)),
    (r"\\quad", "00"),
    (r"\^\{\w\}(_\{\w+\})|(_\{\w+\})\^\{\w\}", lambda m: m[1] or m[2]),
    (r"\\left|\\right|[_^ ]", ""),
    (r"\\(geq?|leq?|neq?)(?![a-z])|[<>=]", "000"),
    (r"[+-]", "00."),
    (r"\\(?!frac)[a-zA-Z]+|\\;", "0"),
)


def width(text: str) -> float:
    """Of mathematics in display style, in digits. A fraction is as wide as its longer side."""
    for pattern, stand_in in _WIDTHS:
        text = re.sub(pattern, stand_in, text)
    while "{" in text:
        text, fractions = re.subn(
            r"\\frac\{([^{}]*)\}\{([^{}]*)\}", lambda m: max(m[1], m[2], key=len) + ".", text
        )
        plain = re.sub(r"(?<!\\frac)(?<!\})\{([^{}]*)\}", r"\1", text)
        text = plain if fractions or plain != text else re.sub(r"[{}]|\\frac", "", text)
    return len(text) - text.count(".") / 2


def _pieces(text: str, room: float) -> list[str]:
    """Text that is too wide, cut before each sign that is outside all brackets."""
    depth, cuts = 0, [0]
    for mark in re.finditer(
        r"[{(]|[})]| (?=[-+<>] |\\[gln]eq )", text if width(text) > room else ""
    ):
        depth += (mark[0] in "{(") - (mark[0] in "})")
        cuts += [mark.end()] * (mark[0] == " " and not depth)
    return [text[a:b].strip() for a, b in pairwise([*cuts, len(text)])]


def _packed(parts: Iterable[str], room: float) -> list[str]:
    rows: list[str] = []
    for part in (piece for whole in parts for piece in _pieces(whole, room)):
        if rows and width(rows[-1] + part) <= room:
            rows[-1] += f" {part}"
        else:
            rows.append(part)
    return rows


def rows(block: Cases, may_overflow: bool = False) -> list[str] | None:
    """For ``align*``. None if a single term or condition is wider than a line."""
    name, found, widest = tex_text.math(block.name), [], 0.0
    room = _LINE - 3 - width(name)
    for terms, conditions in block.cases:
        first, *rest = map(tex_math.value, terms)
        formula = [first, *(x if x.startswith("-") else f"+ {x}" for x in rest)]
        shown = [
            rf"{_APART}\text{{if }} " * (i == 1) + x + r", \;" * (i < len(conditions))
            for i, x in enumerate(map(tex_math.value, conditions), 1)
        ]
        head, *tail = (x.removesuffix(r" \;") for x in _packed([*formula, *shown], room))
        widest = max(widest, *map(width, [head, *tail]))
        found += [f"{name} &= {head}", *(rf"&\quad {x.removeprefix(_APART)}" for x in tail)]
    return found if may_overflow or widest <= room + 1 else None
