"""The patterns of blocks that can be optimal on a chain in letters, and where each one is.

A pattern is optimal where its slack constraints hold and its multipliers are not negative.
Each condition is multiplied by the gaps that it would divide by, so that it can be tested on
ties too. A block without weight can slide until it joins its neighbour. So some pattern with
no such zero is optimal, unless the whole chain has no weight.
"""

from collections.abc import Callable, Iterator
from functools import cache
from itertools import combinations, pairwise
from typing import Any, NamedTuple

import sympy

from ... import limits
from ...arithmetic import Number, generators, ratio, surely_less
from ...arithmetic.terms import Term, expression
from ..chain import Chain, Cuts, block_costs
from . import empty_regions
from .blocks import Blocks, is_free, places, tidy

_LONGEST_TERM = 22


class Pattern(NamedTuple):
    """It is optimal where its ``weights`` are positive and its ``slacks`` are not negative.

    ``cuts`` is empty for a chain whose gaps are all 0. ``written`` has the slacks for a reader.
    """

    chain: Chain
    cuts: Cuts
    weights: list[Number]
    slacks: list[Number]
    written: Callable[[], list[Any]]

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
        kept = empty_regions.needed(self.relations[: len(self.slacks)], *no_ties)
        written = [x for i, x in enumerate(self.written()) if i in kept]
        return [written[i] for i in empty_regions.needed(written, *no_ties)]

    @property
    def cost(self) -> Number:
        return sum(map(ratio, *block_costs(self.chain, self.cuts))) if self.cuts else 0

    @property
    def terms(self) -> list[sympy.Expr]:
        """The same cost, written block by block."""
        return [x for a, b in pairwise(self.cuts) if b > a + 1 for x in terms(self.chain, a, b)]


def patterns(chain: Chain) -> tuple[list[Pattern], list[Pattern]]:
    """Those that are optimal on an open set, and those that are needed only on ties."""
    nodes, blocks = len(chain.gaps), Blocks(chain)
    inner = (c for size in range(nodes) for c in combinations(range(1, nodes), size))
    found = [_pattern(blocks, [0, *c, nodes]) for c in inner if c or not all(chain.pinned)]
    found = [x for x in found if not any(surely_less(slack, 0) for slack in x.slacks)]
    main = [x for x in found if not empty_regions.is_empty(*x.relations, strictly=True)]
    if not all(chain.pinned):
        kept = _with_slides(chain, [x.cuts for x in main])
        found = [x for x in found if x.cuts in kept]
    if not any(chain.pinned):
        found.append(Pattern(chain, [], [], [-sum(chain.gaps)], list))
    first, ties = empty_regions.covering([sympy.And(*x.relations) for x in found], sympy.true)
    return [found[i] for i in first], [found[i] for i in ties]


def open_patterns(chain: Chain) -> list[Pattern]:
    """Those that may be optimal on an open set, for a long chain whose widths are numbers.

    They grow block by block, and one that cannot go on is dropped. They cover the ties too, if a
    block without weight costs nothing: its reaches may then be as long as its neighbours need.
    """
    blocks = Blocks(chain)

    @cache
    def is_possible(cuts: tuple[int, ...]) -> bool:
        slacks = [x.slack for place in places(list(cuts)) for x in blocks.at(place)]
        if any(surely_less(x, 0) or _is_never_positive(x) for x in slacks):
            return False
        return not (slacks and empty_regions.is_empty(*map(_not_negative, slacks), strictly=True))

    found, growing = [], [[0]]
    while growing:
        cuts = growing.pop()
        if cuts[-1] == blocks.nodes:
            found.append(_pattern(blocks, cuts))
            limits.require(len(found), limits.CASES, "cases in a closed form")
        for end in range(cuts[-1] + 1, blocks.nodes + 1):
            tails = ((*cuts[-n:], end) for n in (1, 2, 3))
            if blocks.is_whole(cuts[-1], end) and all(map(is_possible, tails)):
                growing.append([*cuts, end])
    return found


def _is_never_positive(x: Number) -> bool:
    return isinstance(x, Term) and x.evident_sign() == -1


def _not_negative(x: Number) -> Any:
    top = generators.as_sympy(x.top) if isinstance(x, Term) else expression(x)
    return sympy.Ge(top, 0, evaluate=False)


def _pattern(blocks: Blocks, cuts: Cuts) -> Pattern:
    own = places(cuts)
    weights = [x for ends in pairwise(cuts) if (x := blocks.block(*ends).weight) is not None]
    slacks = [x.slack for place in own for x in blocks.at(place)]
    return Pattern(
        blocks.chain, cuts, weights, slacks, lambda: [x for p in own for x in blocks.written(p)]
    )


def _with_slides(chain: Chain, main: list[Cuts]) -> list[Cuts]:
    found = main[:]
    for cuts in found:
        found += [x for x in _slides(chain, cuts) if x not in found]
    return found


def _slides(chain: Chain, cuts: Cuts) -> Iterator[Cuts]:
    """The patterns that take over when a block loses its weight and joins a neighbour."""
    for start, end in pairwise(cuts):
        if is_free(chain, start, end):
            for joined in sorted({start, end} - {cuts[0], cuts[-1]}):
                yield [cut for cut in cuts if cut != joined]


def terms(chain: Chain, start: int, end: int) -> Iterator[sympy.Expr]:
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
            -(sympy.Add(*(g[i] * tidy((c[i] - c[centre]) * (-1) ** start) for i in nodes)) ** 2)
            / weight
        )
