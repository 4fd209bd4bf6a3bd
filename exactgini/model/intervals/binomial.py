"""Exact (Clopper–Pearson) confidence limits for the ranks of edges, from a simple random sample.

The number of sampled people below an edge is binomial, so no normality is needed.
"""

from collections.abc import Sequence
from functools import lru_cache

from ...arithmetic import Number, floor, ratio
from ...arithmetic.working import fraction
from ..pieces import Range

_GRID = 10**6
"""Limits are multiples of one over this, rounded outwards."""


def rank_limits(observed: Sequence[Range], n: int, level: Number) -> list[Range]:
    """Limits for the k inner ranks that all hold together with at least this probability."""
    tail = ratio(1 - level, 2 * max(len(observed), 1))
    return [
        (_lowest(below, n, tail), 1 - _lowest(above, n, tail))
        for below, above in _fewest_people(observed, n)
    ]


def are_limits(ranks: Sequence[Range], observed: Sequence[Range], n: int, level: Number) -> bool:
    """Whether these ranges are proved to be at least as wide as the exact limits."""
    tail = ratio(1 - level, 2 * max(len(observed), 1))
    return len(ranks) == len(observed) and all(
        _is_unlikely(below, n, low, tail) and _is_unlikely(above, n, 1 - high, tail)
        for (low, high), (below, above) in zip(ranks, _fewest_people(observed, n))
    )


def _fewest_people(observed: Sequence[Range], n: int) -> list[tuple[int, int]]:
    """For each edge, the fewest of the n who lie below it, and the fewest who lie above."""
    return [(floor(n * low), floor(n * (1 - high))) for low, high in observed]


@lru_cache(maxsize=10_000)
def _lowest(count: int, n: int, tail: Number) -> Number:
    """The greatest share on the grid at which so high a count is still unlikely."""
    low, high = 0, count * _GRID // n + 1
    while high - low > 1:
        middle = (low + high) // 2
        if _is_unlikely(count, n, ratio(middle, _GRID), tail):
            low = middle
        else:
            high = middle
    return ratio(low, _GRID)


def _is_unlikely(count: int, n: int, share: Number, tail: Number) -> bool:
    """Whether Arb proves P(at least ``count`` of n) ≤ ``tail``. The share 0 needs no proof."""
    from flint import arb, ctx

    if share <= 0 or n * share >= count:
        return bool(share == 0)
    with ctx.workprec(96):
        p, most = (arb(int(x.numerator)) / int(x.denominator) for x in map(fraction, (share, tail)))
        odds, found = p / (1 - p), arb(0)
        ways = arb(n + 1).lgamma() - arb(count + 1).lgamma() - arb(n - count + 1).lgamma()
        term = (ways + count * p.log() + (n - count) * (1 - p).log()).exp()
        for people in range(count, n + 1):
            step = odds * (n - people) / (people + 1)  # it falls, so the rest is geometric at most
            if found + term / (1 - step) <= most:
                return True
            found, term = found + term, term * step
            if found > most:
                break
    return False
