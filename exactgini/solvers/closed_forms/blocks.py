"""The blocks that a chain in letters can have, with the conditions in and between them."""

from functools import cache
from itertools import pairwise
from typing import Any, NamedTuple

import sympy

from ...arithmetic import Number
from ...arithmetic.terms import Term, expression
from ..chain import Chain, Cuts, multipliers, reaches


class Condition(NamedTuple):
    """``slack`` is not negative. ``sides`` is another way to say so, where there is one."""

    slack: Number
    sides: tuple[sympy.Expr, sympy.Expr] | None = None


class Block(NamedTuple):
    """The nodes from ``start`` up to ``end``. ``weight`` is None unless its level is free."""

    start: int
    end: int
    weight: Number | None
    reaches: list[Number]
    multipliers: list[Number]

    @property
    def scale(self) -> Number:
        """What its reaches divide by."""
        return 1 if self.weight is None else self.weight


class Blocks:
    """The blocks of one chain, and their conditions. Each is worked out once."""

    def __init__(self, chain: Chain) -> None:
        self.chain, self.nodes = chain, len(chain.gaps)
        self.block, self.inside = cache(self._block), cache(self._inside)
        self.between, self.written = cache(self._between), cache(self._write)

    def is_whole(self, start: int, end: int) -> bool:
        """A block with a multiplier that is always 0 is the same as its two parts."""
        if all(self.chain.pinned) and end - start == self.nodes:
            return False
        return all(self.block(start, end).multipliers)

    def _block(self, start: int, end: int) -> Block:
        chain = self.chain
        cuts = [*range(start + 1), *range(end, self.nodes + 1)]
        r = reaches(chain, cuts)
        weight = sum(chain.gaps[start:end]) if is_free(chain, start, end) else None
        return Block(start, end, weight, r[start:end], multipliers(chain, cuts, r)[start + 1 : end])

    def _inside(self, start: int, end: int) -> list[Condition]:
        block = self.block(start, end)
        slacks = (x * block.scale for x in block.multipliers)
        return [Condition(x) for x in slacks if not _surely_holds(x)]

    def _between(self, start: int, cut: int, end: int) -> list[Condition]:
        left, right = self.block(start, cut), self.block(cut, end)
        a, b, h = left.reaches[-1], right.reaches[0], self.chain.widths[cut - 1]
        slack = (a + b - h) * left.scale * right.scale
        if _surely_holds(slack):
            return []
        if left.weight is None or right.weight is None:
            return [Condition(slack)]
        return [Condition(slack, (expression(a) + expression(b), expression(h)))]

    def _write(self, place: tuple[int, ...]) -> list[Any]:
        gaps, found = [expression(g) for g in self.chain.gaps if g], []
        for slack, sides in self.at(place):
            ways = [comparison(slack, gaps)]
            if sides:
                ways.append(sympy.Ge(*sides, evaluate=False))
            found.append(min(ways, key=sympy.count_ops))
        return found

    def at(self, place: tuple[int, ...]) -> list[Condition]:
        """The conditions inside one block, from its two cuts, or between two, from three."""
        return self.inside(*place) if len(place) == 2 else self.between(*place)


def places(cuts: Cuts) -> list[tuple[int, ...]]:
    """Each block and each meeting of two, in the order of the groups."""
    found: list[tuple[int, ...]] = []
    for i, ends in enumerate(pairwise(cuts)):
        if i:
            found.append((cuts[i - 1], *ends))
        found.append(ends)
    return found


def _surely_holds(slack: Number) -> bool:
    return slack.evident_sign() == 1 if isinstance(slack, Term) else slack >= 0


def is_free(chain: Chain, start: int, end: int) -> bool:
    return end - start > 1 and chain.pinned_node(start, end) is None


def comparison(x: Number, gaps: list[sympy.Symbol]) -> Any:
    """``x ≥ 0`` where no gap is 0, sorted by gap and with the negative terms on the other side."""
    _, factors = expression(x).as_content_primitive()
    kept = [f for f in sympy.Mul.make_args(factors) if not f.is_nonnegative]
    _, formula = sympy.expand(sympy.Mul(*kept)).as_content_primitive()
    by_gap = sympy.collect(formula, gaps, evaluate=False)
    terms = [
        term
        for g, c in by_gap.items()
        for term in (sympy.Add.make_args(c) if g == 1 else [tidy(c) * g])
    ]
    right = -sympy.Add(*(term for term in terms if term.as_coeff_Mul()[0] < 0))
    return sympy.Ge(sympy.Add(*terms) + right, right, evaluate=False)


def tidy(x: sympy.Expr) -> sympy.Expr:
    """Factored, with most signs inside brackets positive."""
    signs = [1 if term.as_coeff_Mul()[0] > 0 else -1 for term in sympy.Add.make_args(x)]
    return x if sum(signs) >= 0 else sympy.Mul(-1, -x, evaluate=False)
