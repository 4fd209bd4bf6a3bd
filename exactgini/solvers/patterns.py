"""Closed forms for tables with several free symbols, one for each pattern of tight constraints.

A pattern is optimal where its slack constraints hold and its multipliers are not negative.
Each condition is multiplied by the gaps that it would divide by, so that it can be tested on
ties too. Some pattern with no such zero is always optimal: a block without weight can slide
until it joins its neighbour.
"""

from collections.abc import Iterator
from itertools import combinations, pairwise, product
from typing import Any

import sympy

from ..arithmetic import Number, exact, is_rational
from ..arithmetic.terms import Term
from ..model.polygon import Polygon
from .chain import Chain, Cuts, Solved, chains, multipliers, reaches
from .domains import Domain


def regions(polygon: Polygon, domain: Domain) -> Iterator[tuple[Any, Solved]]:
    """Each pattern that may be optimal, with the condition under which it is."""
    for choice in product(*(_chain_regions(chain, domain) for chain in chains(polygon))):
        condition = sympy.And(*(where for where, _ in choice))
        if condition is not sympy.false:
            yield condition, [solved for _, solved in choice]


def _chain_regions(chain: Chain, domain: Domain) -> list[tuple[Any, tuple[Chain, Cuts]]]:
    generic, nodes = _generic(chain), len(chain.gaps)
    candidates = {}
    for inner in (c for size in range(nodes) for c in combinations(range(1, nodes), size)):
        if not inner and all(chain.pinned):
            continue
        cuts = [0, *inner, nodes]
        signs = [_sign(x) for x in _conditions(generic, cuts)[1]]
        if "never" not in signs:
            candidates[tuple(cuts)] = signs
    kept = [key for key, signs in candidates.items() if "on ties" not in signs]
    for key in kept:
        kept += [other for other in _slides(chain, key) if other not in kept]
    if all(chain.pinned):
        kept += [key for key in candidates if key not in kept]
    found = []
    for key in filter(candidates.__contains__, kept):
        try:
            weights, slacks = _conditions(chain, list(key))
        except ZeroDivisionError:
            continue  # a block never has weight, so one of its slides takes over
        needed = [
            domain.relation(x) for x, sign in zip(slacks, candidates[key]) if sign != "always"
        ]
        where = sympy.And(*needed, *(domain.relation(x, strict=True) for x in weights))
        found.append((where, (chain, list(key))))
    return found


def _slides(chain: Chain, cuts: tuple[int, ...]) -> Iterator[tuple[int, ...]]:
    """The patterns that take over on ties, when a block loses its weight and joins a neighbour."""
    for start, end in pairwise(cuts):
        if _is_free(chain, start, end):
            for joined in sorted({start, end} - {cuts[0], cuts[-1]}):
                yield tuple(cut for cut in cuts if cut != joined)


def _is_free(chain: Chain, start: int, end: int) -> bool:
    return end - start > 1 and chain.pinned_node(start, end) is None


def _conditions(chain: Chain, cuts: Cuts) -> tuple[list[Number], list[Number]]:
    """The weights that must be positive, and the values that must not be negative."""
    weights, scale = [], []
    for start, end in pairwise(cuts):
        free = _is_free(chain, start, end)
        weights += [sum(chain.gaps[start:end])] * free
        scale += [weights[-1] if free else 1] * (end - start)
    r = reaches(chain, cuts)
    pull = multipliers(chain, cuts, r)
    return weights, [
        (r[i - 1] + r[i] - h) * scale[i - 1] * scale[i] if i in cuts else pull[i] * scale[i]
        for i, h in enumerate(chain.widths, 1)
    ]


def _generic(chain: Chain) -> Chain:
    """The same chain in non-negative gaps and positive widths, where signs can be read off."""
    widths = [
        h if is_rational(h) else exact(sympy.Symbol(f"h_{i}", positive=True))
        for i, h in enumerate(chain.widths)
    ]
    levels: list[Number] = [0]
    for i in range(len(chain.gaps)):
        levels.append(levels[-1] + exact(sympy.Symbol(f"g_{i}", nonnegative=True)))
    low, high = (None if pinned else x for pinned, x in zip(chain.pinned, (0, levels[-1])))
    return Chain(chain.first, widths, levels[1:-1], low, high)


def _sign(x: Number) -> str | None:
    """When a generic value is not negative: always, never, only on ties, or None if it varies."""
    if not isinstance(x, Term):
        return "always" if x >= 0 else "never"
    sign = x.evident_sign()
    if sign is None:
        return None
    return "always" if sign > 0 else "never" if x.surely_negative() else "on ties"
