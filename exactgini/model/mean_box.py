"""An ``IntervalTable`` as ranges of ranks and of means, to which linear bounds apply."""

from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from operator import gt, mul

from ..arithmetic import ZERO, Number, ratio
from ..arithmetic.forms import Form
from .interval_table import IntervalTable, Range
from .polygon import Edges, Polygon


@dataclass(frozen=True)
class MeanBox:
    """It holds every table of the ``IntervalTable`` that it comes from.

    ``ranks`` has the range of each p_i, and ``widths`` the greatest h_i. The ``lows`` and the
    ``highs`` of the means both rise. ``mean`` is the overall one, if that is fixed.
    """

    ranks: list[Range]
    widths: list[Number]
    lows: list[Number]
    highs: list[Number]
    floor: Number | None
    cap: Number | None
    edges: Edges
    mean: Number | None

    @property
    def has_exact_sizes(self) -> bool:
        return all(low == high for low, high in self.ranks)

    @property
    def has_debts(self) -> bool:
        return self.floor is None or self.floor < 0

    def average(self, means: list[Number]) -> Number:
        found: Number = sum(map(mul, self.widths, means))
        return found

    def table(self, means: list[Number]) -> Polygon:
        return Polygon(self.widths, means, self.floor, self.cap, self.edges)

    @cached_property
    def nodes(self) -> list[int]:
        """For each group, the place of its left reach; its right one is next. An edge has two."""
        return [*accumulate((1 + (i in self.edges) for i in range(1, len(self.lows))), initial=0)]

    @cached_property
    def prices(self) -> list[Number]:
        """What floor, cap and edges add to D, for each square of a reach."""
        found: list[Number] = [ZERO] * (self.nodes[-1] + 2)
        found[0], found[-1] = -(self.floor or 0), self.cap or 0
        for i, (below, above) in self.edges.items():
            found[self.nodes[i] - 1], found[self.nodes[i]] = below, -above
        return found


def mean_box(table: IntervalTable) -> MeanBox | None:
    """None if no valid table lies in it."""
    _, sizes, incomes = table.columns
    small, large = [max(x.low, ZERO) for x in sizes], [x.high for x in sizes]
    few, many = sum(small), sum(large)
    below = list(zip(accumulate(small, initial=0), accumulate(large, initial=0)))
    ranks: list[Range] = [
        (a and ratio(a, a + many - b), b and ratio(b, b + few - a)) for a, b in below
    ]
    ranks[-1] = 1, 1  # even if every size may be 0
    widths: list[Number] = [ratio(b, b + few - a) for a, b in zip(small, large)]
    lows, highs = [x.low for x in incomes], [x.high for x in incomes]
    if not table.income_is_mean:
        lows = [min(ratio(x, a), ratio(x, b)) for x, a, b in zip(lows, small, large)]
        highs = [max(ratio(x, a), ratio(x, b)) for x, a, b in zip(highs, small, large)]
    whole = table.whole
    unit = table.unit(sum(incomes, Form(ZERO)) if whole is None else Form(whole))
    money, least, most = table.known
    edges = {i: ((unit * a).high, (unit * b).low) for i, (a, b) in money.items()}
    floor = None if least is None else (unit * least).low
    cap = None if most is None else (unit * most).high
    for i, (end, start) in edges.items():
        highs[i - 1], lows[i] = min(highs[i - 1], end), max(lows[i], start)
    lows[0] = lows[0] if floor is None else max(lows[0], floor)
    highs[-1] = highs[-1] if cap is None else min(highs[-1], cap)
    lows, highs = [*accumulate(lows, max)], [*accumulate(highs[::-1], min)][::-1]
    mean: Number | None = ratio(whole, many) if whole is not None and few == many else None
    if table.income_is_mean and table.mean and table.mean[0] == table.mean[1] and few == many:
        mean = table.mean[0]
    box = MeanBox(ranks, widths, lows, highs, floor, cap, edges, mean)
    is_reached = mean is None or (box.average(lows) <= mean <= box.average(highs) and mean > 0)
    is_reached &= highs[-1] > 0
    return box if is_reached and not any(map(gt, lows, highs)) else None
