"""This module writes sympy objects as LaTeX, either whole or in a form that TeX can break across
lines.
"""

import re
from fractions import Fraction
from typing import Any

import sympy
from sympy.printing.latex import LatexPrinter

from . import tex_sizes, tex_text
from .sympy_text import PositiveFirst, as_range


class _TexPrinter(PositiveFirst, LatexPrinter):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__({"ln_notation": True})

    def _print_Symbol(self, x: Any, style: str = "plain") -> str:
        """Set a name as mathematics if it is letters, digits and subscripts, and else as text."""
        if re.fullmatch(r"[A-Za-z][A-Za-z0-9]*(_[A-Za-z0-9]+)*", x.name):
            return str(super()._print_Symbol(x, style))
        return rf"\text{{{tex_text.escape(x.name)}}}"

    def _print_Letter(self, x: Any) -> str:
        text = tex_text.math(re.sub(r"_\((\w\w+)\)", r"_(\\mathrm{\1})", x.name))
        return re.sub(r"\^\*\^\{", "^{*", text)

    def _print_Pow(self, x: Any) -> str:
        if x.base.is_Symbol and x.exp.is_positive and re.search(r"[*^]", x.base.name):
            return f"({self._print(x.base)})^{{{self._print(x.exp)}}}"
        return str(super()._print_Pow(x))

    def _print_And(self, x: Any) -> str:
        if pair := as_range(x):
            first, second = (r"\le" if "=" in part.rel_op else "<" for part in pair)
            low, middle, high = map(self._print, (pair[0].lts, pair[0].gts, pair[1].gts))
            return f"{low} {first} {middle} {second} {high}"
        parts = (
            f"({self._print(c)})" if isinstance(c, sympy.Or | sympy.Implies) else self._print(c)
            for c in x.args
        )
        return r",\; ".join(parts)


class _Breakable(_TexPrinter):
    """This class writes sympy objects as LaTeX that can break across lines.

    Long quotients are written with a slash, and nothing long is put inside braces.
    """

    def __init__(self, room: int) -> None:
        super().__init__()
        self.room = room * 3 // 4

    def _print_Rational(self, x: Any) -> str:
        return tex_sizes.rational(Fraction(int(x.p), int(x.q)), self.room)

    def _print_Mul(self, x: Any) -> str:
        top, bottom = sympy.fraction(x)
        if bottom == 1 or tex_sizes.size(x) <= self.room:
            return str(super()._print_Mul(x))
        sign = "- " if top.could_extract_minus_sign() and not top.is_Add else ""
        top = -top if sign else top
        above = f"({self._print(top)})" if top.is_Add else self._print(top)
        return rf"{sign}{above} \mathbin{{/}} ({self._print(bottom)})"

    def _print_Pow(self, x: Any) -> str:
        if tex_sizes.size(x) <= self.room:
            return str(super()._print_Pow(x))
        return f"({self._print(x.base)})^{{{_TexPrinter().doprint(x.exp)}}}"

    def _print_Piecewise(self, x: Any) -> str:
        cases = (
            rf"{self._print(value)}\allowbreak\text{{ if }} {self._print(where)}"
            for value, where in x.args
        )
        return "[" + r";\allowbreak\ ".join(cases) + "]"

    def _print_ComplexRootOf(self, x: Any) -> str:
        return rf"\operatorname{{CRootOf}}({self._print(x.expr)}, {x.index})"


def whole(x: sympy.Basic) -> str:
    return str(_TexPrinter().doprint(x))


def breakable(x: sympy.Basic, room: int) -> str:
    text = re.sub(r"\\(left|right)(?![a-z])", "", _Breakable(room).doprint(x))
    return re.sub(r"(?<=[)}\d]) +(?=\()|(?<=,) |(?<=\\;) ", r"\\allowbreak ", text)
