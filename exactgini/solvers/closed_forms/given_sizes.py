"""Closed forms for many groups whose sizes are numbers.

The terms of the blocks are never put over one denominator. Each is 0 where its block has no weight,
so ties need no cases of their own.
"""

from collections.abc import Iterable
from functools import cache
from itertools import pairwise, product
from math import prod
from typing import Any

import sympy

from ... import limits
from ...arithmetic import Exact, Number, generators, ratio
from ...arithmetic.terms import Term, expression
from ...certificates.result import Case
from ...model import formulas
from ...model.grouped_data import GroupedData, working
from ...values import lazy
from ..chain import Chain, best_slopes, chains, groups_of, split_lengths
from . import valid_tables
from .blocks import Blocks, is_free
from .patterns import Pattern, open_patterns, terms
from .result import ClosedForm
from .widths_and_gaps import Letters


def _unless(is_zero: sympy.Expr, otherwise: Any, formula: sympy.Expr) -> sympy.Expr:
    if is_zero.is_Rational:
        return formula if is_zero else sympy.S(otherwise)
    where = sympy.Eq(is_zero, 0, evaluate=False)
    return sympy.Piecewise((otherwise, where), (formula, True), evaluate=False)


class Sized(ClosedForm):
    def __init__(self, data: GroupedData, given: valid_tables.Ranges) -> None:
        polygon = working(data).scaled
        domain, letters = valid_tables.Domain(polygon, given), Letters(polygon)
        options = [open_patterns(letters.chain(chain)) for chain in chains(polygon)]
        limits.require(prod(map(len, options)), limits.CASES, "cases in a closed form")
        self.__dict__.update(letters=letters, is_narrowed=bool(given), worded=[*product(*options)])
        lower, cost, cases = expression(formulas.lower(polygon)), cache(self._cost), []
        condition = cache(lambda slack: sympy.Ge(letters.in_symbols(slack), 0, evaluate=False))
        for choice in self.worded:
            delta = sympy.Add(*(cost(x.chain, *ends) for x in choice for ends in pairwise(x.cuts)))
            where = sympy.And(*(condition(_expanded(s)) for x in choice for s in x.slacks))
            blocks = groups_of(x[:2] for x in choice)
            cases.append((delta, Case(lower + delta, where, blocks, False)))
        self._keep(data, domain.condition, cases)

    def _cost(self, chain: Chain, start: int, end: int) -> sympy.Expr:
        if end == start + 1:
            return sympy.S.Zero
        cost = self.letters.in_symbols(sympy.Add(*terms(chain, start, end)))
        if not is_free(chain, start, end):
            return cost
        return _unless(self._own(sum(chain.gaps[start:end])), 0, cost)

    def _own(self, x: Number) -> sympy.Expr:
        """In the user's symbols."""
        return self.letters.in_symbols(expression(x))

    def _by_cases(self, values: Iterable[sympy.Expr]) -> Any:
        pieces = zip(values, (case.condition for case in self.cases))
        return sympy.Piecewise(*pieces, evaluate=False)

    @lazy
    def slopes(self) -> tuple[Exact, ...]:
        """β_i + λ_i/r_i. Where r_i is 0, or its block has no weight, β_i serves."""
        polygon, blocks, rows = working(self.data).polygon, cache(Blocks), []

        @cache
        def steps(chain: Chain, start: int, end: int) -> list[sympy.Expr]:
            block = blocks(chain).block(start, end)
            return [
                _unless(self._own(r * block.scale), 0, self._own(ratio(pull, r))) if r else 0
                for pull, r in zip([0, *block.multipliers], block.reaches)
            ]

        for choice in self.worded:
            slopes = list(map(expression, best_slopes(polygon, [(x.chain, []) for x in choice])))
            for chain, cuts, *_ in choice:
                own = [x for ends in pairwise(cuts) for x in steps(chain, *ends)]
                for i, step in enumerate(own[1:-1], chain.first):
                    slopes[i] += step
            rows.append(slopes)
        return tuple(map(self._by_cases, zip(*rows)))

    @lazy
    def splits(self) -> tuple[Exact, ...]:
        """The splits.

        h_i is cut in the ratio r_(i−1) : r_i, and wholly towards a block without weight.
        """
        polygon, blocks, rows = working(self.data).polygon, cache(Blocks), []

        @cache
        def part(chain: Chain, i: int, left: tuple[int, int], right: tuple[int, int]) -> sympy.Expr:
            below, above = blocks(chain).block(*left), blocks(chain).block(*right)
            a, b = below.reaches[i - 1 - below.start], above.reaches[i - above.start]
            h = chain.widths[i - 1]
            found = self._own(ratio(h * a, a + b))
            for block, share in ((above, 0), (below, expression(h))):
                if block.weight is not None:
                    found = _unless(self._own(block.weight), share, found)
            return found

        for choice in self.worded:
            parts = list(map(expression, split_lengths(polygon, [])))
            for pattern in choice:
                for i, sides in enumerate(pairwise(_block_of_each_node(pattern)), 1):
                    parts[pattern.chain.first + i - 1] = part(pattern.chain, i, *sides)
            rows.append([expression(p) + x for p, x in zip(polygon.p, parts)])
        return tuple(map(self._by_cases, zip(*rows)))


def _block_of_each_node(pattern: Pattern) -> list[tuple[int, int]]:
    return [ends for ends in pairwise(pattern.cuts) for _ in range(*ends)]


def _expanded(slack: Number) -> sympy.Expr:
    return generators.as_sympy(slack.top) if isinstance(slack, Term) else expression(slack)
