"""Whether a table lies in a box of intervals."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate
from typing import Any

from ...arithmetic import ONE, Number, ratio
from ..pieces import Range
from ..polygon import Polygon
from ..working_table import WorkingTable
from .interval_table import IntervalTable


def lies_in(box: IntervalTable, table: WorkingTable[Any], sums_to_whole: bool) -> bool:
    """Whether a table lies in the box.

    Sizes and shares may be at any scale. The table must know all that the box knows.
    """
    polygon, groups = table.scaled.rescaled(ONE, table.units[1]), box.columns[0]
    if len(groups) != polygon.k + 1:  # the table may lack the groups that may be empty
        fewer = [(0, 0) if low <= 0 else (low, high) for low, high in box.population]
        is_new = fewer != list(box.population) and any(high for _, high in fewer)
        return is_new and lies_in(replace(box, population=fewer), table, sums_to_whole)
    sizes: list[Number] = [0] * len(box.population)
    totals = sizes[:]
    for group, size, mean in zip(groups, polygon.widths, polygon.means):
        sizes[group - 1], totals[group - 1] = size, size * mean
    if box.income_is_mean:
        has_incomes = _fits(polygon.means, [box.income[g - 1] for g in groups], ONE)
    else:
        scale = ratio(box.whole, polygon.L[-1]) if box.whole and sums_to_whole else None
        has_incomes = _fits(_running(box, "income", totals), box.income, scale)
    has_sizes = _fits(_running(box, "population", sizes), box.population)
    return has_incomes and has_sizes and _has_the_mean(box, polygon) and _knows(box, polygon)


def _has_the_mean(box: IntervalTable, polygon: Polygon) -> bool:
    if box.mean is None or not (box.income_is_mean or box.needs_unit):
        return True
    return _fits([ratio(polygon.L[-1], polygon.p[-1])], [box.mean], ONE)


def _knows(box: IntervalTable, polygon: Polygon) -> bool:
    """The box's floor, cap and edges."""
    edges, floor, cap = box.known
    if floor is not None and (polygon.floor is None or polygon.floor < floor):
        return False
    if cap is not None and (polygon.cap is None or polygon.cap > cap):
        return False
    return all(
        i in polygon.edges and polygon.edges[i][0] <= below and polygon.edges[i][1] >= above
        for i, (below, above) in edges.items()
    )


def _running(box: IntervalTable, name: str, values: Sequence[Number]) -> Sequence[Number]:
    return list(accumulate(values)) if name in box.cumulative else values


def _fits(values: Sequence[Number], ranges: Sequence[Range], scale: Number | None = None) -> bool:
    """Whether the values, times a scale, lie in the ranges. The default scale is the greatest."""
    if scale is None:
        scale = min(ratio(high if x > 0 else low, x) for x, (low, high) in zip(values, ranges) if x)
    return scale > 0 and all(low <= scale * x <= high for x, (low, high) in zip(values, ranges))
