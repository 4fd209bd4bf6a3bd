"""This module writes a ``Written`` formula as LaTeX, in rows that break only between terms."""

import re

from ...arithmetic.written import BREAK, CLOSE, OPEN, Printer, Written, number, terms_of, unmarked
from . import tex_text
from .tex_sizes import width

_LINE = 64
"""This many digits of 5 pt fit on a line 345 pt wide, with room for the box that ends a proof."""
_WIDEST_FRACTION, _WIDEST_INLINE, _WIDEST_LEFT = 44, 22, 26
_FRACTION_BINDS = 3
"""A fraction with a bar binds this tightly, so that it needs no brackets as a factor."""


class _TexPrinter(Printer):
    """This class writes a formula as LaTeX mathematics."""

    def __init__(self, widest_fraction: int = _WIDEST_FRACTION) -> None:
        self._widest_fraction = widest_fraction

    def _is_wide(self, x: Written) -> bool:
        return max(width(self.unbroken(y)) for y in x.args) > self._widest_fraction

    def binding(self, x: Written) -> int:
        has_a_bar = x.op == "/" or (x.op == "number" and x.label.denominator > 1)
        return _FRACTION_BINDS if has_a_bar and x.size < 20 else super().binding(x)

    def bracketed(self, text: str) -> str:
        if r"\frac" in text:
            return rf"\Bigl({OPEN}{text}{CLOSE}\Bigr)"
        return super().bracketed(text)

    def sign(self, text: str) -> str:
        return tex_text.math(text)

    def words(self, text: str) -> str:
        return rf"\text{{{tex_text.markup(text)}}}"

    def number(self, x: Written) -> str:
        top, _, bottom = super().number(x).partition("/")
        return rf"\frac{{{top}}}{{{bottom}}}" if bottom else top

    def letter(self, x: Written) -> str:
        name = re.sub(r"\^\*\^\{", "^{*", tex_text.math(x.label))
        return f"{name}_{{{self.unbroken(x.args[0])}}}" if x.args else name

    def tag(self, x: Written) -> str:
        return rf"\mathrm{{{x.label}}}"

    def symbol(self, x: Written) -> str:
        import sympy

        from . import sympy_tex

        return f"{{{sympy_tex.whole(sympy.Symbol(x.label))}}}"

    def product(self, x: Written) -> str:
        found = self.within(x.args[0], "*")
        for factor in x.args[1:]:
            text = self.within(factor, "*")
            found += (r"\," if text[:2].isalpha() else " ") + text
        return found

    def quotient(self, x: Written) -> str:
        """Write a quotient as a fraction with a bar, unless it is too wide to stay unbroken."""
        top, bottom = x.args
        if not self._is_wide(x):
            above, below = (str(y) if y.op == "number" else self.unbroken(y) for y in x.args)
            return rf"\frac{{{above}}}{{{below}}}"
        if bottom.op == "number" and bottom.label:
            factors = list(top.args) if top.op == "*" else [top]
            first = factors.pop(0).label if factors[0].op == "number" else 1
            return self.product(Written("*", (number(first / bottom.label), *factors)))
        return super().quotient(x)

    def power(self, x: Written) -> str:
        base = self.within(x.args[0], "letter")
        if x.args[0].op in ("letter", "symbol") and re.search(r"[\^']", base):
            base = f"({base})"
        return f"{base}^{{{x.label}}}"

    def sqrt(self, x: Written) -> str:
        if self._is_wide(x):
            return self.bracketed(self.marked(x.args[0])) + "^{1/2}"
        return rf"\sqrt{{{self.unbroken(x.args[0])}}}"

    def abs(self, x: Written) -> str:
        return rf"\lvert {OPEN}{self.marked(x.args[0])}{CLOSE}\rvert "

    def over(self, x: Written) -> str:
        term, first, last = self.within(x.args[0], "/"), *map(self.unbroken, x.args[1:])
        if x.label == "+":
            return rf"\sum_{{i={first}}}^{{{last}}} {term}"
        return rf"\{x.label}_{{{first} \le i \le {last}}} {term}"


def inline(x: Written) -> str:
    """Return a formula as LaTeX for running text, where TeX itself breaks it after a sign."""
    return unmarked(_TexPrinter(_WIDEST_INLINE).marked(x).replace(f", {BREAK}", r",\allowbreak "))


def _rows(marked: str, room: float) -> list[str]:
    """Break a formula between terms into rows that fit ``room``, indenting all but the first."""
    rows: list[str] = []
    for term in terms_of(marked, lambda x: width(x) <= room - 4):
        if rows and width(rows[-1] + term) <= room:
            rows[-1] += f" {term}"
        else:
            rows.append(rf"\qquad {{}}{term}" if rows else term)
    return rows


def display(x: Written, end: str = "") -> str:
    """Return a formula, followed by the text ``end``, as LaTeX for a display.

    A chain of equations or inequalities that is too wide gets a row for each link.
    """
    printer = _TexPrinter()
    if width(whole := printer.unbroken(x)) <= _LINE:
        return whole + end
    first, *others = map(printer.marked, x.args if x.op == "chain" else [x])
    links = [f"{printer.sign(sign)} {y}" for sign, y in zip(x.label if others else (), others)]
    if len(links) > 1 and x.args[-1] == number(0):
        links[-2:] = [f"{links[-2]} {BREAK}{links[-1]}"]
    left = width(unmarked(first))
    if links and left <= _WIDEST_LEFT:
        rows = [f"&{row}" for link in links for row in _rows(link, _LINE - left)]
        rows[0] = f"{unmarked(first)} {rows[0]}"
    else:
        rows = [f"&{row}" for row in _rows(first, _LINE)]
        rows += [rf"&\quad {row}" for link in links for row in _rows(link, _LINE - 2)]
    body = " \\\\\n".join(rows)
    return f"\\begin{{aligned}}[b]\n{body}{end}\n\\end{{aligned}}"
