"""This module writes formulas with cases as rows of plain amsmath, which MathJax and KaTeX read
too.
"""

import re
from collections.abc import Iterable, Sequence
from itertools import pairwise

from ..document import CaseList, Mathematics
from . import tex_math, tex_text
from .tex_sizes import width

_LINE = 68
"""This many digits of 5 pt fit on a line 345 pt wide, after the equals sign."""
_APART = r"\quad"
_BETWEEN = 1
_PAGE_POINTS, _DISPLAY_POINTS = 490, 350
"""These heights, in points, are needed because a display cannot break across pages.

A formula higher than ``_PAGE_POINTS`` is cut into displays of at most ``_DISPLAY_POINTS``.
"""


def _pieces(text: str, room: float) -> list[str]:
    """Cut LaTeX that is wider than ``room`` before each +, − or inequality outside all brackets."""
    depth, cuts = 0, [0]
    for mark in re.finditer(
        r"[{(]|[})]| (?=[-+<>] |\\[gln]eq )", text if width(text) > room else ""
    ):
        if mark[0] in "{(":
            depth += 1
        elif mark[0] in "})":
            depth -= 1
        elif not depth:
            cuts.append(mark.end())
    return [text[a:b].strip() for a, b in pairwise([*cuts, len(text)])]


def _packed(parts: Iterable[str], room: float) -> list[str]:
    rows: list[str] = []
    for part in (piece for whole in parts for piece in _pieces(whole, room)):
        if rows and width(rows[-1] + part) <= room:
            rows[-1] += f" {part}"
        else:
            rows.append(part)
    return rows


def _formula(terms: Sequence[Mathematics]) -> list[str]:
    first, *rest = map(tex_math.value, terms)
    return [first, *(x if x.startswith("-") else f"+ {x}" for x in rest)]


def _conditions(conditions: Sequence[Mathematics]) -> list[str]:
    found = [f"{tex_math.value(x)},\\;" for x in conditions]
    if found:
        found[0] = rf"\text{{if }} {found[0]}"
        found[-1] = found[-1].removesuffix(r",\;")
    return found


def _rows(formula: list[str], conditions: list[str], room: float) -> list[str]:
    """Return the rows of LaTeX for one case, with all rows after the first indented."""
    rows = _packed(formula, room - 2)
    rows[1:] = [f"{_APART} {x}" for x in rows[1:]]
    rest, apart = conditions[:], f" {_APART} "
    while rest and width(rows[-1] + apart + rest[0]) <= room:
        rows[-1] += apart + rest.pop(0)
        apart = " "
    return [*rows, *(rf"\qquad {x}" for x in _packed(rest, room - 4))]


def _height(rows: list[str]) -> int:
    return _BETWEEN + sum(26 if r"\frac" in row else 14 for row in rows)


def displays(block: CaseList, may_overflow: bool = False) -> list[str]:
    """Return a formula with cases as LaTeX displays, each with one large brace.

    The formula goes on in a further display where a page is full. Return an empty list if a single
    term or condition is wider than a line, unless ``may_overflow`` is set.
    """
    name = tex_text.math(block.name)
    room = _LINE - 5 - width(name)
    cases = [_rows(_formula(terms), _conditions(tests), room) for terms, tests in block.cases]
    if not may_overflow and max(width(row) for rows in cases for row in rows) > room + 1:
        return []
    if len(cases) == 1 == len(cases[0]):
        return [f"{name} = {cases[0][0]}"]
    pages: list[list[list[str]]] = [[]]
    is_long = sum(map(_height, cases)) > _PAGE_POINTS
    for rows in cases:
        if is_long and pages[-1] and sum(map(_height, [*pages[-1], rows])) > _DISPLAY_POINTS:
            pages.append([])
        pages[-1].append(rows)
    found: list[str] = []
    for page in pages:
        start = rf"\phantom{{{name} ={{}}}}" if found else f"{name} ="
        written = (" \\\\[-2pt]\n".join(f"&{row}" for row in rows) for rows in page)
        body = f" \\\\[{_BETWEEN}pt]\n".join(written)
        found.append(f"{start} \\left\\{{\\begin{{aligned}}\n{body}\n\\end{{aligned}}\\right.")
    return found
