"""The O(k) solver: weighted isotonic regression on the zigzag y_0 ≥ y_1 ≤ y_2 ≥ y_3 ….

Both passes only add, multiply and compare, so a table of scaled ints stays in ints.
"""

from collections import deque
from functools import partial
from operator import add

from ..arithmetic import Number
from ..data import GroupedData
from ..polygon import Polygon
from ..result import Bounds
from .chain import Chain, Cuts, Solved, chains, cost, proof

Lines = tuple[list[Number], list[Number]]
"""For each node, the line a·y + b with a > 0, whose zero is m_i."""


def solve(data: GroupedData) -> Bounds:
    polygon = data._scaled
    solved = blocks(polygon)
    return Bounds(data, "linear", cost(polygon, solved), partial(proof, polygon, solved))


def blocks(polygon: Polygon) -> Solved:
    """The optimal blocks of each chain."""
    solved = []
    for chain in chains(polygon):
        lines = _forward_from_pin(chain) if chain.pinned[0] else _forward(chain, 0)
        solved.append((chain, _backward(chain, lines)))
    return solved


def _forward(chain: Chain, first: int) -> Lines:
    """Find each m_i: the best y_i if the chain ran from node ``first`` and ended at i.

    The derivative of the best cost so far is increasing and piecewise linear in y_i. Step i
    walks in from one end of it (the left for even i) to its zero, and flattens what it passed.
    That leaves one knot, at m_i, where the derivative changes by the line of node i. So the
    deque need only hold node numbers, and each is pushed and popped once.
    """
    gaps, moments = chain.gaps[first:], chain.moments[first:]
    # The end that step i starts from was flattened at step i − 2: two nodes make up its line.
    a_of = [1] * first + gaps[:1] + list(map(add, gaps, gaps[1:]))
    b_of = [0] * first + moments[:1] + list(map(add, moments, moments[1:]))
    knots: deque[int] = deque()
    push = (knots.appendleft, knots.append)
    for i in range(first, len(a_of) - chain.pinned[1]):
        odd, a, b = i & 1, a_of[i], b_of[i]
        while knots:
            j = knots[-odd]
            knot_a, knot_b = a_of[j], b_of[j]
            if (b * knot_a < a * knot_b) == odd:
                break
            if j & 1 == odd:
                a_of[i], b_of[i] = a, b = a + knot_a, b + knot_b
            else:
                a_of[i], b_of[i] = a, b = a - knot_a, b - knot_b
            del knots[-odd]
        push[odd](i)
    return a_of, b_of


def _forward_from_pin(chain: Chain) -> Lines:
    """The m_i when y_0 = 0 is forced, which means y_1 ≤ 0 and nothing else.

    Below level 0 that constraint is idle, as if the chain began at node 1. Above level 0 it
    keeps node 1 away, as if the chain began at node 2.
    """
    below, above = zip(*_forward(chain, 1)), zip(*_forward(chain, 2))
    lines = [
        low if low[1] > 0 else high if high[1] < 0 else (1, 0) for low, high in zip(below, above)
    ]
    return [a for a, _ in lines], [b for _, b in lines]


def _backward(chain: Chain, lines: Lines) -> Cuts:
    """y_i = max(y_(i+1), m_i) for even i, and min for odd i. A block ends where y changes."""
    a_of, b_of = lines
    n = len(chain.widths)
    a, b = (1, chain.offsets[n]) if chain.pinned[1] else (a_of[n], b_of[n])
    cuts = [n + 1]
    for i in range(n - 1, -1, -1):
        mine, later = b_of[i] * a, b * a_of[i]
        if mine > later if i & 1 else mine < later:
            a, b = a_of[i], b_of[i]
            cuts.append(i + 1)
    cuts.append(0)
    cuts.reverse()
    return cuts
