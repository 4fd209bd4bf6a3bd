"""This module writes exact values as LaTeX mathematics, and long ones so that TeX can
break them.
"""

import re
from fractions import Fraction

from ...arithmetic import INFINITY
from ...arithmetic.written import Written
from ..document import Mathematics, Matrix, pieces
from . import tex_written
from .tex_sizes import rational, size

LINE = 55
"""This many digits surely fit on a line 345 pt wide."""


def value(x: Mathematics, room: int | None = None) -> str:
    """Return a value as math-mode LaTeX, which may break across lines if wider than ``room``."""
    if isinstance(x, Written):
        return tex_written.inline(x)
    tight = room is not None and size(x) > room
    if x is INFINITY:
        return r"\infty"
    if isinstance(x, Matrix):
        return _map(x, room if tight else None)
    if isinstance(x, tuple):
        comma = ", " if len(x) == 2 and not tight else r",\allowbreak "
        return "(" + comma.join(value(part, room) for part in x) + ")"
    if isinstance(x, int | Fraction):
        return rational(x, room)
    from . import sympy_tex

    return sympy_tex.breakable(x, room) if room and tight else sympy_tex.whole(x)


def _less(name: str, offset: str) -> str:
    if offset == "0":
        return name
    if re.search(r" [-+] |^-", offset):
        return rf"{name} - \left({offset}\right)"
    return f"{name} - {offset}"


def _map(m: Matrix, room: int | None) -> str:
    """Return an affine map as a LaTeX matrix, or entry by entry if ``room`` limits the width."""
    moved = bool(m.x0)
    if room is None:
        a, b, c, d, x0, y0 = map(value, (m.a, m.b, m.c, m.d, m.x0, m.y0))
        column = rf"{_less('x', x0)} \\[2pt] {_less('y', y0)}" if moved else r"x \\ y"
        return rf"\begin{{pmatrix}} {a} & {b} \\[2pt] {c} & {d} \end{{pmatrix}}" + (
            rf" \begin{{pmatrix}} {column} \end{{pmatrix}}"
        )
    names = {
        "a": m.a,
        "b": m.b,
        "c": m.c,
        "d": m.d,
        **({"x_0": m.x0, "y_0": m.y0} if moved else {}),
    }
    column = r"x - x_0 \\ y - y_0" if moved else r"x \\ y"
    start = r"\begin{pmatrix} a & b \\ c & d \end{pmatrix} "
    start += rf"\begin{{pmatrix}} {column} \end{{pmatrix}}"
    return r",\allowbreak\quad ".join(
        [start, *(f"{n} = {value(x, room)}" for n, x in names.items())]
    )


def fitted(x: Mathematics) -> str:
    """Return a value as math-mode LaTeX for a display, in a box if it is too long for one line."""

    def box(part: Mathematics, share: str, room: int) -> str:
        inner = rf"\raggedright\lineskip=4pt$\displaystyle {value(part, room)}$"
        return rf"\parbox{{{share}\linewidth}}{{{inner}}}"

    if size(x) <= LINE:
        return value(x)
    if not pieces(x):
        return box(x, "0.85", LINE - 10)
    rows = (f"{box(e, '0.42', LINE // 2)} & {box(c, '0.38', LINE // 2)}" for e, c in pieces(x))
    return r"\begin{cases} " + r" \\[12pt] ".join(rows) + r" \end{cases}"
