"""The patterns of blocks that can be optimal on a chain in letters, and where each one is.

A pattern is optimal where its slack constraints hold and its multipliers are not negative.
Each condition is multiplied by the gaps that it would divide by, so that it can be tested on
ties too. A block without weight can slide until it joins its neighbour. So some pattern with
no such zero is optimal, unless the whole chain has no weight.
"""

from collections.abc import Iterator
from itertools import combinations, pairwise
from typing import Any, NamedTuple

import sympy

from ..arithmetic import Number, ratio, surely_less
from ..arithmetic.terms import Term, expression
from . import regions
from .chain import Chain, Cuts, block_costs, multipliers, reaches

_LONGEST_TERM = 22


class Pattern(NamedTuple):
    """It is optimal where its ``weights`` are positive and its ``slacks`` are not negative.

    ``cuts`` is empty for a chain whose gaps are all 0. ``written`` has the slacks for a reader.
    """

    chain: Chain
    cuts: Cuts
    weights: list[Number]
    slacks: list[Number]
    written: list[Any]

    @property
    def relations(self) -> list[Any]:
        return [
            *(expression(x) >= 0 for x in self.slacks),
            *(expression(x) > 0 for x in self.weights),
        ]

    @property
    def shown(self) -> list[Any]:
        """Where no gap is 0, some conditions follow from the others."""
        no_ties = [expression(g) > 0 for g in self.chain.gaps if g]
        kept = regions.needed(self.relations[: len(self.slacks)], *no_ties)
        written = [self.written[i] for i in kept]
        return [written[i] for i in regions.needed(written, *no_ties)]

    @property
    def cost(self) -> Number:
        return sum(map(ratio, *block_costs(self.chain, self.cuts))) if self.cuts else 0

    @property
    def terms(self) -> list[sympy.Expr]:
        """The same cost, written block by block."""
        return [x for a, b in pairwise(self.cuts) if b > a + 1 for x in _terms(self.chain, a, b)]


def patterns(chain: Chain) -> tuple[list[Pattern], list[Pattern]]:
    """Those that are optimal on an open set, and those that are needed only on ties."""
    nodes = len(chain.gaps)
    inner = (c for size in range(nodes) for c in combinations(range(1, nodes), size))
    found = [_pattern(chain, [0, *c, nodes]) for c in inner if c or not all(chain.pinned)]
    found = [x for x in found if not any(surely_less(slack, 0) for slack in x.slacks)]
    main = [x for x in found if not regions.is_empty(*x.relations, strictly=True)]
    kept = [x.cuts for x in main]
    for cuts in kept:
        kept += [x for x in _slides(chain, cuts) if x not in kept]
    found = [x for x in found if x.cuts in kept or all(chain.pinned)]
    found += [] if any(chain.pinned) else [Pattern(chain, [], [], [-sum(chain.gaps)], [])]
    first, ties = regions.covering([sympy.And(*x.relations) for x in found], sympy.true)
    return [found[i] for i in first], [found[i] for i in ties]


def _slides(chain: Chain, cuts: Cuts) -> Iterator[Cuts]:
    """The patterns that take over when a block loses its weight and joins a neighbour."""
    for start, end in pairwise(cuts):
        if _is_free(chain, start, end):
            for joined in sorted({start, end} - {cuts[0], cuts[-1]}):
                yield [cut for cut in cuts if cut != joined]


def _is_free(chain: Chain, start: int, end: int) -> bool:
    return end - start > 1 and chain.pinned_node(start, end) is None


def _pattern(chain: Chain, cuts: Cuts) -> Pattern:
    weights, scale = [], []
    for start, end in pairwise(cuts):
        is_free = _is_free(chain, start, end)
        weights += [sum(chain.gaps[start:end])] * is_free
        scale += [weights[-1] if is_free else 1] * (end - start)
    r = reaches(chain, cuts)
    pull = multipliers(chain, cuts, r)
    slacks, shown = [], []
    gaps = [expression(g) for g in chain.gaps if g]
    for i, h in enumerate(chain.widths, 1):
        slack = (r[i - 1] + r[i] - h) * scale[i - 1] * scale[i] if i in cuts else pull[i] * scale[i]
        if (isinstance(slack, Term) and slack.evident_sign() == 1) or (
            not isinstance(slack, Term) and slack >= 0
        ):
            continue
        slacks.append(slack)
        ways = [comparison(slack, gaps)]
        if i in cuts and scale[i - 1] != 1 != scale[i]:
            sides = sympy.Add(*(expression(x) for x in r[i - 1 : i + 1])), expression(h)
            ways.append(sympy.Ge(*sides, evaluate=False))
        shown.append(min(ways, key=sympy.count_ops))
    return Pattern(chain, cuts, weights, slacks, shown)


def comparison(x: Number, gaps: list[sympy.Symbol]) -> Any:
    """``x ≥ 0`` where no gap is 0, sorted by gap and with the negative terms on the other side."""
    _, factors = expression(x).as_content_primitive()
    kept = [f for f in sympy.Mul.make_args(factors) if not f.is_nonnegative]
    _, formula = sympy.expand(sympy.Mul(*kept)).as_content_primitive()
    by_gap = sympy.collect(formula, gaps, evaluate=False)
    terms = [
        term
        for g, c in by_gap.items()
        for term in (sympy.Add.make_args(c) if g == 1 else [_tidy(c) * g])
    ]
    right = -sympy.Add(*(term for term in terms if term.as_coeff_Mul()[0] < 0))
    return sympy.Ge(sympy.Add(*terms) + right, right, evaluate=False)


def _tidy(x: sympy.Expr) -> sympy.Expr:
    """Factored, with most signs inside brackets positive."""
    signs = [1 if term.as_coeff_Mul()[0] > 0 else -1 for term in sympy.Add.make_args(x)]
    return x if sum(signs) >= 0 else sympy.Mul(-1, -x, evaluate=False)


def _terms(chain: Chain, start: int, end: int) -> Iterator[sympy.Expr]:
    """Σ g_i g_j (c_i − c_j)² over Σ g_i; or Σ g_i (c_i − c_j)² if the node j is pinned."""
    g, c = ([*map(expression, x)] for x in (chain.gaps, chain.offsets))
    nodes, pin = range(start, end), chain.pinned_node(start, end)

    def reach(i: int, j: int) -> sympy.Expr:
        return (c[i] - c[j]) * (-1) ** min(i, j)

    if pin is not None:
        yield from (g[i] * reach(i, pin) ** 2 for i in nodes if reach(i, pin))
        return
    pairs = sympy.Add(*(g[i] * g[j] * reach(i, j) ** 2 for i, j in combinations(nodes, 2)))
    top, weight = min(pairs, sympy.factor(pairs), key=sympy.count_ops), sympy.Add(*g[start:end])
    if sympy.count_ops(top) <= _LONGEST_TERM:
        yield top / weight
    else:  # the same variance, about one node
        centre = start + 1
        yield from (g[i] * reach(i, centre) ** 2 for i in nodes if reach(i, centre))
        yield (
            -(sympy.Add(*(g[i] * _tidy((c[i] - c[centre]) * (-1) ** start) for i in nodes)) ** 2)
            / weight
        )
