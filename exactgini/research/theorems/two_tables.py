"""Two results that compare tables: written proofs, and what each says about one exact table."""

from collections.abc import Iterator
from itertools import pairwise

from ...arithmetic import Number, ratio
from ...model import formulas
from ...model.polygon import Polygon
from ...solvers import chain, linear
from .cases import Instance
from .steps import ProofStep, argument


def joining() -> Iterator[ProofStep]:
    yield argument(
        "The joined table has the points of the first but one. So each Lorenz curve through the "
        "first table's points passes through the joined one's too."
    )
    yield argument("By Theorem 1, each $GU$ is the supremum of $G$ over its table's curves.")


def knowing_more() -> Iterator[ProofStep]:
    yield argument(
        "A population that keeps to the narrower floor, cap and edges keeps to the wider ones too. "
        "By the population bounds, each $GU$ is the supremum of $G$ over its table's populations."
    )
    yield argument("The formula for $GL$ has the sizes and the means alone.")


def _upper(polygon: Polygon) -> Number:
    return formulas.lower(polygon) + chain.cost(polygon, linear.blocks(polygon))


def joining_lowers_no_bound(case: Instance) -> bool:
    points = list(zip(case.polygon.p, case.polygon.L))
    joined = (Polygon.through(points[:j] + points[j + 1 :]) for j in range(1, len(points) - 1))
    return all(_upper(x) >= _upper(case.polygon) for x in joined)


def knowing_raises_no_bound(case: Instance) -> bool:
    """It adds a higher floor, a lower cap and edges, one after another."""
    own = case.polygon
    floor = own.means[0] - 1 if own.floor is None else ratio(own.floor + own.means[0], 2)
    cap = 2 * own.means[-1] if own.cap is None else ratio(own.cap + own.means[-1], 2)
    edges = {i: (x, x) for i, x in enumerate(case.slopes, 1) if i % 2} | dict(own.edges)
    known = [(floor, own.cap, own.edges), (floor, cap, own.edges), (floor, cap, edges)]
    tables = [own, *(Polygon(own.widths, own.means, *x) for x in known)]
    return all(a >= b for a, b in pairwise(map(_upper, tables)))
