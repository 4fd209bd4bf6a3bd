"""A table in its widths h_i and gaps g_i, in which closed forms are short."""

from collections.abc import Iterable
from functools import cached_property
from itertools import accumulate
from typing import Any

import sympy

from ...arithmetic import Number, exact, free_symbols, is_rational, ratio
from ...arithmetic.terms import expression
from ...model.construction import entries
from ...model.polygon import Polygon
from ..chain import Chain

_ALPHABETS = ("h g e beta mu", "w d u b m", "H G E B M", "hh gg ee bb mm")


class Letters:
    """``meanings`` gives each letter in the user's symbols, or in the letters after it.

    g_i is the gap from β_i up to the next mean, edge or cap; g_0 starts at the floor. e_i is the
    gap from an edge up to the mean of group i + 1. A width that is a number stays one.
    """

    def __init__(self, scaled: Polygon) -> None:
        taken = {str(s).partition("_")[0] for x in entries(scaled) for s in free_symbols(x)}
        names = next((x.split() for x in _ALPHABETS if not taken & set(x.split())), None)
        self._h, self._g, self._e, beta, mu = names or _ALPHABETS[-1].split()
        self._polygon, self._people = scaled, scaled.p[-1]
        mean = ratio(scaled.L[-1], scaled.p[-1])
        self._mu = sympy.Symbol(mu, positive=True) if free_symbols(mean) else expression(mean)
        self._betas = [sympy.Symbol(f"{beta}_{i}", real=True) for i in range(1, scaled.k + 2)]
        self._gaps: dict[sympy.Symbol, sympy.Expr] = {}
        self._rest = {b: self._relative(m) for b, m in zip(self._betas, scaled.means)}
        self.widths: list[Number] = []
        for i, size in enumerate(scaled.widths, 1):
            share, letter = ratio(size, self._people), sympy.Symbol(f"{self._h}_{i}", positive=True)
            self._rest |= {} if is_rational(share) else {letter: expression(share)}
            self.widths.append(share if is_rational(share) else exact(letter))
        self._rest |= {self._mu: expression(mean)} if self._mu.is_Symbol else {}

    def _relative(self, income: Number) -> sympy.Expr:
        return expression(income) / self._mu

    def chain(self, own: Chain) -> Chain:
        """The same chain in letters."""
        first, count, edges = own.first, len(own.widths), self._polygon.edges
        levels = self._betas[first : first + count]
        low, high = map(self._relative, (own.weights[0], own.weights[-1]))
        below = low if first == 0 or first in edges else self._betas[first - 1]
        is_last = first + count > self._polygon.k or first + count in edges
        levels = [below, *levels, high if is_last else self._betas[first + count]]
        gaps: list[Number] = []
        for node in range(count + 1):
            name = self._e if node == 0 and first in edges else self._g
            letter = sympy.Symbol(f"{name}_{first + node}", nonnegative=True)
            is_pinned = own.pinned[0] if node == 0 else own.pinned[1] and node == count
            self._gaps |= {} if is_pinned else {letter: levels[node + 1] - levels[node]}
            gaps.append(0 if is_pinned else exact(letter))
        *means, top = accumulate(gaps)
        ends = (None if pinned else x for pinned, x in zip(own.pinned, (0, top)))
        return Chain(first, self.widths[first : first + count], means, *ends)

    def polygon(self) -> Polygon:
        """The whole table in letters, in the paper's setting. A gap that is always 0 stays 0."""
        steps = zip([0, *self._polygon.means], self._polygon.means, [0, *self._betas], self._betas)
        gaps: list[Number] = []
        for i, (low, high, below, above) in enumerate(steps):
            letter = sympy.Symbol(f"{self._g}_{i}", nonnegative=True)
            self._gaps |= {} if low == high else {letter: above - below}
            gaps.append(0 if low == high else exact(letter))
        return Polygon(self.widths, list(accumulate(gaps)))

    @property
    def meanings(self) -> dict[sympy.Symbol, sympy.Expr]:
        return self._gaps | self._rest

    def used_by(self, formulas: Iterable[Any]) -> dict[sympy.Symbol, sympy.Expr]:
        """The meanings that a reader of these formulas needs."""
        wanted, found = {s for x in formulas for s in x.free_symbols}, {}
        for letter, meaning in self.meanings.items():
            if letter in wanted:
                found[letter] = meaning
                wanted |= meaning.free_symbols
        return found

    @cached_property
    def _values(self) -> dict[sympy.Symbol, sympy.Expr]:
        values: dict[sympy.Symbol, sympy.Expr] = {}
        for letter, meaning in reversed(self.meanings.items()):
            values[letter] = meaning.xreplace(values)
        return values

    def in_symbols(self, x: Any) -> Any:
        """With the user's symbols put in, and nothing multiplied out. Call it last."""
        return x.xreplace(self._values)

    def number(self, x: Number) -> Number:
        """The same as a working number, in lowest terms."""
        return exact(self.in_symbols(expression(x)))
