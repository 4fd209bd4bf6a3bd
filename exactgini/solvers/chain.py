"""The least D as a problem on chains, and its closed form once the blocks are known.

A chain of n groups asks for the least Σ g_i r_i² over r_0, …, r_n with r_(i−1) + r_i ≥ h_i.
A *block* is a run of nodes joined by tight constraints.
docs/mathematics/certificate.md derives all this.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise, repeat
from operator import add, eq, mul, sub

from ..arithmetic import ZERO, Number, free_symbols, is_rational, ratio, sum_of_ratios
from ..certificates.result import Proof
from ..model import formulas
from ..model.polygon import Polygon, neighbours

Cuts = list[int]
"""The first node of each block, and then n + 1."""


class Chain:
    """Neighbouring groups with no known edge and no tie between them.

    A *pinned* end has no floor or no cap: there r = 0, and the gap is stored as 0.
    ``offsets`` are c_i = c_(i−1) + (−1)^i h_i, and ``weights``, ``moments`` and
    ``squares`` are running sums of g_i, g_i c_i and g_i c_i², so a block's sums are differences.
    """

    __slots__ = ("first", "moments", "offsets", "pinned", "squares", "weights", "widths")

    def __init__(
        self,
        first: int,
        widths: list[Number],
        means: list[Number],
        low: Number | None,
        high: Number | None,
    ) -> None:
        self.first = first
        self.widths = widths
        self.pinned = (low is None, high is None)
        self.weights: list[Number] = [
            means[0] if low is None else low,
            *means,
            means[-1] if high is None else high,
        ]
        offsets: list[Number] = [0]
        moments: list[Number] = [0, 0]
        squares: list[Number] = [0, 0]
        c = moment = square = offsets[0]
        below, odd = means[0], True
        for h, above in zip(widths, self.weights[2:]):
            c = c - h if odd else c + h
            product = (above - below) * c
            moment, square = moment + product, square + product * c
            offsets.append(c)
            moments.append(moment)
            squares.append(square)
            below, odd = above, not odd
        self.offsets, self.moments, self.squares = offsets, moments, squares

    @property
    def gaps(self) -> list[Number]:
        return list(map(sub, self.weights[1:], self.weights))

    def pinned_node(self, start: int, end: int) -> int | None:
        """The pinned node of the block from ``start`` up to ``end``, if it has one."""
        if start == 0 and self.pinned[0]:
            return 0
        return end - 1 if end == len(self.offsets) and self.pinned[1] else None


Solved = list[tuple[Chain, Cuts]]


def chains(polygon: Polygon) -> Iterator[Chain]:
    """Cut the table at known edges, and leave out the groups whose incomes must all be equal."""
    widths, means, edges = polygon.widths, polygon.means, polygon.edges
    has_ties = (
        polygon.floor == means[0] or polygon.cap == means[-1] or any(map(eq, means, means[1:]))
    )
    if not (edges or has_ties):
        yield Chain(0, widths, means, polygon.floor, polygon.cap)
        return
    lows, highs = neighbours(polygon)
    flat = [low == mean or mean == high for low, mean, high in zip(lows, means, highs)]
    first = 0
    for end in range(1, len(means) + 1):
        if flat[end - 1]:
            first = end
        elif end == len(means) or end in edges or flat[end]:
            yield Chain(first, widths[first:end], means[first:end], lows[first], highs[end - 1])
            first = end


def block_costs(chain: Chain, cuts: Cuts) -> tuple[list[Number], list[Number]]:
    """Σ g_i (y + c_i)² over each block at its level y, as numerators and denominators."""
    weights, moments, squares = chain.weights, chain.moments, chain.squares
    costs, divisors = [], []
    start, last = cuts[0], cuts[-1]
    for end in cuts[1:]:
        if end - start > 1:
            G, S = weights[end] - weights[start], moments[end] - moments[start]
            Q = squares[end] - squares[start]
            node = chain.pinned_node(start, end) if start == 0 or end == last else None
            if node is None:
                costs.append(Q * G - S * S)
                divisors.append(G)
            else:
                c = chain.offsets[node]
                costs.append(Q - c * (2 * S - c * G))
                divisors.append(1)
        start = end
    return costs, divisors


def centres(chain: Chain, cuts: Cuts) -> Iterator[Number]:
    """−y for each block: the weighted mean of its c_i, or the c_i of its pinned node."""
    weights, moments = chain.weights, chain.moments
    for start, end in pairwise(cuts):
        node = start if end - start == 1 else chain.pinned_node(start, end)
        if node is None:
            yield ratio(moments[end] - moments[start], weights[end] - weights[start])
        else:
            yield chain.offsets[node]


def reaches(chain: Chain, cuts: Cuts) -> list[Number]:
    """r_i = (−1)^i (y + c_i)."""
    c = chain.offsets
    return [
        centre - c[i] if i % 2 else c[i] - centre
        for block, centre in zip(pairwise(cuts), centres(chain, cuts))
        for i in range(*block)
    ]


def multipliers(chain: Chain, cuts: Cuts, r: Sequence[Number]) -> list[Number]:
    """λ_0 = 0, λ_1, …, λ_n, with λ_i + λ_(i+1) = g_i r_i, and 0 between blocks."""
    found: list[Number] = []
    gaps = chain.gaps
    for start, end in pairwise(cuts):
        block = [ZERO]
        for i in range(start, end - 1):
            block.append(gaps[i] * r[i] - block[-1])
        if start == 0 and chain.pinned[0] and end > 1:
            # No equation holds at a pinned node, so λ_1 is free. The block's other end settles
            # it; if that is pinned too, take the least that leaves no λ negative.
            if end == len(r) and chain.pinned[1]:
                shift = -min(block[1::2])
            else:
                rest = gaps[end - 1] * r[end - 1] - block[-1]
                shift = rest if end % 2 == 0 else -rest
            block[1:] = [x + shift if i % 2 else x - shift for i, x in enumerate(block[1:], 1)]
        found += block
    return found


def split_lengths(polygon: Polygon, solved: Solved) -> list[Number]:
    """z_i − p_(i−1) = min(r_(i−1), h_i). A flat group lies wholly on the side of its zero gap.

    With free symbols, cutting h_i in the ratio r_(i−1) : r_i serves as well, and needs no cases.
    """
    lows, _ = neighbours(polygon)
    parts = [h if low == m else ZERO for h, low, m in zip(polygon.widths, lows, polygon.means)]
    for chain, cuts in solved:
        r = reaches(chain, cuts)
        own: Iterable[Number] = map(min, r, chain.widths)
        if not is_rational(chain.squares[-1]) and any(map(free_symbols, r + chain.widths)):
            own = (ratio(h * a, a + b) for h, a, b in zip(chain.widths, r, r[1:]))
        parts[chain.first : chain.first + len(chain.widths)] = own
    return parts


def best_slopes(polygon: Polygon, solved: Solved) -> list[Number]:
    """β*_i = β_i + λ_i/r_i. Beside a flat group it is that group's β, and at an edge the edge."""
    means = polygon.means
    slopes = means[:-1]
    for chain, cuts in solved:
        r = reaches(chain, cuts)
        pull = multipliers(chain, cuts, r)
        last = chain.first + len(chain.widths) - 1
        for i, group in enumerate(range(chain.first, last), 1):
            if cuts and r[i]:
                slopes[group] = means[group] + ratio(pull[i], r[i])
        if last < polygon.k:
            slopes[last] = means[last + 1]
    for i, (edge, _) in polygon.edges.items():
        slopes[i - 1] = edge
    return slopes


def groups_of(solved: Iterable[tuple[Chain, Cuts]]) -> tuple[tuple[int, ...], ...]:
    """The groups of each block, numbered as in the table."""
    return tuple(
        tuple(range(chain.first + start + 1, chain.first + end))
        for chain, cuts in solved
        for start, end in pairwise(cuts)
        if end > start + 1
    )


def proof(polygon: Polygon, solved: Solved) -> Proof:
    people = polygon.p[-1]
    per_income = ratio(people, polygon.L[-1])
    slopes: list[Number] = [slope * per_income for slope in best_slopes(polygon, solved)]
    ranks = map(add, polygon.p, split_lengths(polygon, solved))
    return slopes, list(map(mul, ranks, repeat(ratio(1, people))))


def cost(polygon: Polygon, solved: Solved) -> Number:
    """Δ*, if the blocks are optimal."""
    numerators: list[Number] = []
    denominators: list[Number] = []
    for chain, cuts in solved:
        costs, weights = block_costs(chain, cuts)
        numerators += costs
        denominators += weights
    return sum_of_ratios(numerators, denominators, polygon.area)


def is_attained(polygon: Polygon, solved: Solved) -> bool:
    """Whether no income escapes to a vanishing few. At the top, none does if the last λ is 0."""
    if polygon.floor is None:
        return not any(formulas.escaping_shares(polygon, best_slopes(polygon, solved)))
    if not solved or not solved[-1][0].pinned[1]:
        return True
    chain, start = solved[-1][0], solved[-1][1][-2]
    G, S = chain.weights[-1] - chain.weights[start], chain.moments[-1] - chain.moments[start]
    return chain.offsets[-1] * G == S
