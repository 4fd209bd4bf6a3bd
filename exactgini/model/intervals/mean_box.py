"""An ``IntervalTable`` as ranges of ranks and of means, to which linear bounds apply."""

from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from operator import gt, mul

from ...arithmetic import ZERO, Number, ratio
from ...arithmetic.forms import Form
from ..pieces import Range
from ..polygon import Edges, Polygon
from .bands import rank_ranges
from .interval_table import IntervalTable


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
        steps = (2 if i in self.edges else 1 for i in range(1, len(self.lows)))
        return [*accumulate(steps, initial=0)]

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
    ranges: list[Range] = [(max(x.low, ZERO), x.high) for x in sizes]
    few = sum(low for low, _ in ranges)
    widths: list[Number] = [ratio(high, high + few - low) for low, high in ranges]
    unit = table.unit(sum(incomes, Form(ZERO)) if table.whole is None else Form(table.whole))
    money, least, most = table.known
    edges = {i: ((unit * a).high, (unit * b).low) for i, (a, b) in money.items()}
    floor = None if least is None else (unit * least).low
    cap = None if most is None else (unit * most).high
    lows, highs = _in_order(*_mean_ranges(table, ranges), floor, cap, edges)
    mean = _fixed_mean(table, ranges)
    box = MeanBox(rank_ranges(ranges), widths, lows, highs, floor, cap, edges, mean)
    if highs[-1] <= 0 or any(map(gt, lows, highs)):
        return None
    is_reached = mean is None or (box.average(lows) <= mean <= box.average(highs) and mean > 0)
    return box if is_reached else None


def _mean_ranges(table: IntervalTable, sizes: list[Range]) -> tuple[list[Number], list[Number]]:
    incomes = table.columns[2]
    if table.income_is_mean:
        return [x.low for x in incomes], [x.high for x in incomes]
    lows: list[Number] = [min(ratio(x.low, h) for h in own) for x, own in zip(incomes, sizes)]
    return lows, [max(ratio(x.high, h) for h in own) for x, own in zip(incomes, sizes)]


def _in_order(
    lows: list[Number], highs: list[Number], floor: Number | None, cap: Number | None, edges: Edges
) -> tuple[list[Number], list[Number]]:
    """What is left of the means' ranges if they rise, and keep to edges, floor and cap."""
    for i, (end, start) in edges.items():
        highs[i - 1], lows[i] = min(highs[i - 1], end), max(lows[i], start)
    if floor is not None:
        lows[0] = max(lows[0], floor)
    if cap is not None:
        highs[-1] = min(highs[-1], cap)
    return [*accumulate(lows, max)], [*accumulate(highs[::-1], min)][::-1]


def _fixed_mean(table: IntervalTable, sizes: list[Range]) -> Number | None:
    if any(low != high for low, high in sizes):
        return None
    if table.income_is_mean:
        return table.mean[0] if table.mean and table.mean[0] == table.mean[1] else None
    return None if table.whole is None else ratio(table.whole, sum(low for low, _ in sizes))
