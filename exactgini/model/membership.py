"""Whether a table lies in a box of intervals."""

from collections.abc import Sequence
from itertools import accumulate
from typing import Any

from ..arithmetic import ONE, Number, ratio
from .interval_table import IntervalTable, Range
from .working_table import WorkingTable


def lies_in(box: IntervalTable, table: WorkingTable[Any], sums_to_whole: bool) -> bool:
    """Sizes and shares may be at any scale. The table must know all that the box knows."""
    polygon, groups = table.scaled.rescaled(ONE, table.units[1]), box.columns[0]
    if len(groups) != polygon.k + 1:
        return False
    sizes: list[Number] = [0] * len(box.population)
    totals = sizes[:]
    for group, size, mean in zip(groups, polygon.widths, polygon.means):
        sizes[group - 1], totals[group - 1] = size, size * mean
    if box.income_is_mean:
        has_incomes = _fits(polygon.means, [box.income[g - 1] for g in groups], ONE)
    else:
        scale = ratio(box.whole, polygon.L[-1]) if box.whole and sums_to_whole else None
        has_incomes = _fits(_running(box, "income", totals), box.income, scale)
    mean = ratio(polygon.L[-1], polygon.p[-1])
    (edges, floor, cap), is_in_money = box.known, box.income_is_mean or box.needs_unit
    return (
        has_incomes
        and _fits(_running(box, "population", sizes), box.population)
        and (box.mean is None or not is_in_money or _fits([mean], [box.mean], ONE))
        and (floor is None or (polygon.floor is not None and polygon.floor >= floor))
        and (cap is None or (polygon.cap is not None and polygon.cap <= cap))
        and all(
            i in polygon.edges and polygon.edges[i][0] <= below and polygon.edges[i][1] >= above
            for i, (below, above) in edges.items()
        )
    )


def _running(box: IntervalTable, name: str, values: Sequence[Number]) -> Sequence[Number]:
    return list(accumulate(values)) if name in box.cumulative else values


def _fits(values: Sequence[Number], ranges: Sequence[Range], scale: Number | None = None) -> bool:
    """Without a scale, the greatest that the ranges allow is tried."""
    if scale is None:
        scale = min(ratio(ends[x > 0], x) for x, ends in zip(values, ranges) if x)
    return scale > 0 and all(low <= scale * x <= high for x, (low, high) in zip(values, ranges))
