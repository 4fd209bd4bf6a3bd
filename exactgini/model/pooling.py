"""Several tables as one population. docs/mathematics/pooling.md derives the bounds.

With A(X, Y) = E|X − Y|/2, the mean times the Gini coefficient is Σ Σ w_j w_l A(X_j, X_l).
"""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from math import lcm
from operator import itemgetter
from typing import Any

from ..arithmetic import ZERO, Number, ratio, total
from ..arithmetic.working import floor, fraction
from ..values import lazy
from . import formulas, spans
from .filling import Side, fill
from .pieces import Pieces
from .polygon import Point, Polygon, neighbours
from .spans import People, Span

_EXACT_BITS = 40_000
"""With more than this in all unlike denominators, the upper bound is rounded outwards."""
_GRID, _PLACES = 10**50, 10**30

Stratum = tuple[Any, Any]
"""A share of people, and their income."""


class Part:
    """A table in money as a share of all people, with the populations that bound its effect.

    ``mean`` is None where the table leaves it open. ``upper`` is the table's own upper bound.
    """

    def __init__(
        self, weight: Number, table: Polygon | Pieces, upper: Number, slopes: Sequence[Number] = ()
    ) -> None:
        self.weight, self.table, self.upper, self._slopes = weight, table, upper, slopes
        self.mean: Number | None = None
        if isinstance(table, Polygon):
            self.mean = table.L[-1]
        elif not table.free:
            self.mean = ratio(total(x.least for x in table.budgets), table.p[-1])

    @lazy
    def most_equal(self) -> list[Span]:
        if isinstance(table := self.table, Pieces):
            return self._of_counts(table, "lower").spans
        return [Span(self.weight * h, x, x) for h, x in zip(table.widths, table.means)]

    @lazy
    def widest(self) -> People:
        """People who are above every population of the table in convex order."""
        if isinstance(table := self.table, Pieces):
            return self._of_counts(table, "upper")
        return self._under(table, formulas.corners(table, zip(*neighbours(table))))

    @lazy
    def extremal(self) -> People:
        """Those who have the table's own upper bound."""
        if isinstance(table := self.table, Pieces):
            return self.widest
        return self._under(table, formulas.vertices(table, self._slopes))

    def _under(self, table: Polygon, corners: Iterable[Point]) -> People:
        """Those whose Lorenz curve is the greatest convex one under these corners and the table."""
        hull = _lower_hull([*corners, *zip(table.p, table.L)])
        steps = ((c - a, ratio(d - b, c - a)) for (a, b), (c, d) in pairwise(hull))
        owned, owed = table.L[-1] - hull[-1][1], -hull[0][1]
        found = [Span(self.weight * run, x, x) for run, x in steps]
        return People(found, self.weight * owned, self.weight * owed)

    def _of_counts(self, table: Pieces, side: Side) -> People:
        """Each known income, given most or least equally. The other brackets stay ranges."""
        means: list[Any] = table.lows[:]
        for budget in table.budgets:
            fill(table, side, budget.pieces, budget.least, means)
        found, owned, owed, free = [], ZERO, ZERO, set(table.free)
        for j, (low, mean, high) in enumerate(zip(table.lows, means, table.highs)):
            people = self.weight * ratio(table.widths[j], table.p[-1])
            if j in free:
                found.append(Span(people, mean, high))
            elif side == "lower":
                found.append(Span(people, mean, mean))
            else:
                poor = people * formulas.lower_share(low, mean, high)
                ends: Any = (poor, low), (people - poor, high)
                own = [Span(share, x, x) for share, x in ends if share]
                rest = people * mean - sum(x.people * x.low for x in own)
                found, owned, owed = found + own, owned + max(rest, 0), owed + max(-rest, 0)
        return People(found, owned, owed)


def _lower_hull(points: Iterable[Point]) -> list[Point]:
    """The corners of the greatest convex curve under these points."""
    hull: list[Point] = []
    for x, y in sorted(points):
        if hull and hull[-1][0] == x:
            continue
        while len(hull) > 1:
            (a, b), (c, d) = hull[-2:]
            if (d - b) * (x - c) < (y - d) * (c - a):
                break
            hull.pop()
        hull.append((x, y))
    return hull


def _strata(own: Sequence[Span]) -> list[Stratum]:
    return [(x.people, x.low) for x in own]


def _differences(groups: Sequence[Sequence[Stratum]]) -> Number:
    """Σ w w′ |x − x′| over all pairs, by one sort. Each list is summed apart, to stay short."""
    strata = sorted(((x, w, j) for j, own in enumerate(groups) for w, x in own), key=itemgetter(0))
    scale = lcm(*{int(w.denominator) for _, w, _ in strata})
    counts = [w.numerator * (scale // w.denominator) for _, w, _ in strata]
    sums, excess = [ZERO] * len(groups), -sum(counts)
    for (x, w, j), count in zip(strata, counts):
        sums[j] += w * x * (excess + count)  # those below, less those above
        excess += 2 * count
    return ratio(total(sums), scale)


def overall_mean(parts: Sequence[Part]) -> Number:
    return total(x.weight * (x.mean or 0) for x in parts)


def _has_all_means(parts: Sequence[Part]) -> bool:
    return all(x.mean is not None for x in parts)


def lower(parts: Sequence[Part]) -> Number:
    """The least Gini coefficient: everyone is as near to the others as their table allows."""
    if not _has_all_means(parts):
        return spans.least_gini([span for x in parts for span in x.most_equal])
    return ratio(_differences([_strata(x.most_equal) for x in parts]), overall_mean(parts))


def _rest(part: Part, people: People) -> Number:
    """Its own optimum in place of its own pairs, and its vanishing few against the other parts."""
    own = part.weight**2 * (part.mean or 0) * part.upper - _differences([_strata(people.spans)])
    return own + (1 - part.weight) * (people.owned + people.owed)


def _on_grid(x: Number, step: Number, is_up: bool) -> Number:
    return step * (-floor(-ratio(x, step)) if is_up else floor(ratio(x, step)))


def _rounded(parts: Sequence[Part], everyone: Sequence[People], is_up: bool) -> Number:
    """The sum rises with each share, and each pair's difference is wrong by less than one step."""
    share, step = ratio(1, _GRID), ratio(min(x.mean or 0 for x in parts), _GRID)
    strata = [
        (_on_grid(w, share, is_up), floor(ratio(x, step)))
        for own in everyone
        for w, x, _ in own.spans
    ]
    error = sum(w for w, _ in strata) ** 2
    pairs = step * (_differences([strata]) + (error if is_up else -error))
    rest = total(_on_grid(_rest(*x), step, is_up) for x in zip(parts, everyone))
    return _on_grid(ratio(pairs + rest, overall_mean(parts)), ratio(1, _PLACES), is_up)


def _gini(parts: Sequence[Part], everyone: Sequence[People], is_up: bool) -> Number:
    strata = [_strata(x.spans) for x in everyone]
    denominators = {fraction(x).denominator for own in strata for pair in own for x in pair}
    if sum(x.bit_length() for x in denominators) > _EXACT_BITS:
        return _rounded(parts, everyone, is_up)
    pairs = _differences(strata)
    return ratio(pairs + total(map(_rest, parts, everyone)), overall_mean(parts))


def upper(parts: Sequence[Part]) -> tuple[Number, Number]:
    """The bound, and the value that the parts' own extremal populations reach together."""
    widest, extremal = [x.widest for x in parts], [x.extremal for x in parts]
    if not _has_all_means(parts):
        bound = spans.greatest_gini(People.together(widest))
        return bound, spans.reached_gini(People.together(extremal), bound)
    if len(parts) == 1:
        return parts[0].upper, parts[0].upper
    return _gini(parts, widest, is_up=True), _gini(parts, extremal, is_up=False)
