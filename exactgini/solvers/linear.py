"""The O(k) solver: weighted isotonic regression on the zigzag y_0 ≥ y_1 ≤ y_2 ≥ y_3 ….

It only adds, multiplies and compares, so a table of scaled ints stays in ints.
docs/mathematics/certificate.md proves it.
"""

from functools import partial
from itertools import pairwise
from typing import Any

from .. import limits
from ..arithmetic import E
from ..certificates.result import Bounds, Proof, Solution
from ..model import formulas
from ..model.grouped_data import GroupedData, working
from ..model.polygon import Polygon
from .chain import Chain, Cuts, Solved, centres, chains, cost, is_attained, proof


def solve(data: GroupedData[E]) -> Bounds[E]:
    table = working(data)
    polygon = table.scaled
    solved = blocks(polygon)
    prove = partial(_irrational_proof if table.symbolic else proof, polygon, solved)
    attained = None if table.symbolic else is_attained(polygon, solved)
    return Bounds(
        data, "linear", Solution(formulas.lower(polygon), cost(polygon, solved), prove, attained)
    )


def _irrational_proof(polygon: Polygon, solved: Solved) -> Proof:
    """The slopes and the splits of an irrational table, within a limit.

    A slope is a quadratic in the constants of its block, which soon outgrows sympy.
    """
    import sympy

    from ..arithmetic.generators import as_sympy
    from ..arithmetic.terms import Term

    for chain, cuts in solved:
        for start, end in pairwise(cuts):
            tops = [as_sympy(x.top) for x in chain.weights[start:end] if isinstance(x, Term)]
            constants = {term.as_coeff_Mul()[1] for x in tops for term in sympy.Add.make_args(x)}
            limits.require(
                len(constants),
                limits.CERTIFIED_CONSTANTS,
                "unlike constants in one block of a certificate",
            )
    return proof(polygon, solved)


def blocks(polygon: Polygon) -> Solved:
    """The optimal blocks of each chain."""
    solved = []
    for chain in chains(polygon):
        solved.append((chain, _cuts_from_pin(chain) if chain.pinned[0] else _cuts(chain, 0)))
    return solved


def _cuts(chain: Chain, first: int) -> Cuts:
    """The optimal blocks of the nodes from ``first`` on.

    The derivative of the best cost so far is increasing and piecewise linear in y_i. Step i
    walks in from one end of it (the left for even i) to its zero, and flattens what it passed.
    That leaves one knot: the line a·y + b of the block that would end at node i. A knot passed
    from its own side joins that block. One passed from the other side is a finished block.
    """
    weights, moments, last = chain.weights, chain.moments, len(chain.widths)
    # A deque: the knots lie between the free slots ``near`` and ``far``, which swap at each step.
    # So half the steps push at each end, and the list has room for that.
    knots: list[Any] = [None] * (last + 4)
    odd = first % 2 == 1
    inward = -1 if odd else 1
    near = last // 2 + 1 + odd
    far = near + inward
    cuts, start = [first], first
    for cut in range(first + 1, last + 2 - chain.pinned[1]):
        # The end that a step starts from was flattened two steps ago, so two nodes make its line.
        a, b = weights[cut] - weights[start], moments[cut] - moments[start]
        while (end := near + inward) != far:
            knot_a, knot_b, knot_odd, knot_cut = knots[end]
            if (b * knot_a < a * knot_b) is odd:
                break
            near = end
            if knot_odd is odd:
                a, b = a + knot_a, b + knot_b
            else:
                a, b = a - knot_a, b - knot_b
                cuts.append(knot_cut)
        knots[near] = a, b, odd, cut
        near, far = far, near - inward
        start, odd, inward = cut - 1, not odd, -inward
    if chain.pinned[1]:
        a, b = 1, chain.offsets[last]
    # Backwards from the last level, y_i = max(y_(i+1), m_i) for even i and min for odd i.
    unfinished = []
    for knot_a, knot_b, odd, cut in knots[min(near, far) + 1 : max(near, far)]:
        if b * knot_a < a * knot_b if odd else b * knot_a > a * knot_b:
            unfinished.append(cut)
    return [*cuts, *sorted(unfinished), last + 1]


def _cuts_from_pin(chain: Chain) -> Cuts:
    """The blocks when y_0 = 0 is forced, which means y_1 ≤ 0 and nothing else.

    Below level 0 that constraint is idle, as if the chain began at node 1. Above level 0 it
    keeps node 1 away, as if the chain began at node 2. All other nodes are at level 0.
    """
    found = {0, len(chain.offsets)}
    for first, side in ((1, 1), (2, -1))[: len(chain.widths)]:
        cuts = _cuts(chain, first)
        for block, centre in zip(pairwise(cuts), centres(chain, cuts)):
            if side * centre > 0:
                found.update(block)
    return sorted(found)
