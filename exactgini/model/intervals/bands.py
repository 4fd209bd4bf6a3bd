"""Pieces for a table whose figures lie in intervals.

The result holds every population of the box, and may hold others: it knows the range of each rank
and of each income, but not how they depend on one another.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Mapping, Sequence
from itertools import accumulate, pairwise

from ...arithmetic import ZERO, Number, ratio
from ...errors import InputError
from ..pieces import Budget, Ends, Pieces, Range, clipped, require

NO_POPULATION = "no population fits all these intervals; check their units"


def rank_ranges(sizes: Sequence[Range], whole: Number | None = None) -> list[Range]:
    """The least and the greatest p_0, …, p_(k+1), from the range of each group's size."""
    small, large = [max(low, ZERO) for low, _ in sizes], [high for _, high in sizes]
    few, many = sum(small), sum(large)
    below = list(zip(accumulate(small, initial=0), accumulate(large, initial=0)))
    if whole is not None:
        if not few <= whole <= many:
            raise InputError("the counts cannot sum to their whole within their intervals")
        ends = [(max(a, whole - many + b), min(b, whole - few + a)) for a, b in below]
        return [(ratio(a, whole), ratio(b, whole)) for a, b in ends]
    ranks: list[Range] = [
        (a and ratio(a, a + many - b), b and ratio(b, b + few - a)) for a, b in below
    ]
    ranks[-1] = 1, 1  # even if every size may be 0
    return ranks


def band(
    ranks: Sequence[Range],
    ranges: tuple[Ends, Ends],
    means: Mapping[int, Range],
    median: Range | None = None,
) -> Pieces:
    """The pieces for groups whose ranks lie in ranges.

    ``ranges`` are the lowest and the highest income of each group, and both rise.
    """
    earliest, latest = [low for low, _ in ranks], [high for _, high in ranks]
    spans = list(pairwise(sorted({*earliest, *latest})))
    poorest = [bisect_right(latest, start) for start, _ in spans]
    richest = [bisect_left(earliest, stop) for _, stop in spans]
    lows, highs = [ranges[0][i - 1] for i in poorest], [ranges[1][i - 1] for i in richest]
    table = Pieces(poorest, [stop - start for start, stop in spans], lows, highs, True)
    for j, (group, other) in enumerate(zip(poorest, richest)):
        if group == other and group in means:
            least, most = _mean_of_the_core(
                ranks[group - 1], ranks[group], lows[j], highs[j], means[group]
            )
            table.budgets.append(Budget([j], least * table.widths[j], most * table.widths[j]))
    _narrow(table)
    if median is not None:
        below = table.cut(ratio(1, 2))
        require(median, table.lows[below - 1], table.highs[below], "the median")
        table.keep_below(below, median[1])
        table.keep_above(below, median[0])
    _settle(table)
    return table


def _mean_of_the_core(
    start: Range, stop: Range, low: Number | None, high: Number | None, mean: Range
) -> Range:
    """The range of the mean of those surely in a group, whose others may be at its ends."""
    core, before, after = stop[0] - start[1], start[1] - start[0], stop[1] - stop[0]
    least, most = mean
    if after:
        assert high is not None, "only the last group is open above, and it ends at the rank 1"
        least -= ratio(after * max(high - least, 0), core)
    if before:
        assert low is not None, "only the first group is open below, and it starts at the rank 0"
        most += ratio(before * max(most - low, 0), core)
    return clipped((least, most), low, high)


def _narrow(table: Pieces) -> None:
    """Narrow the ranges: nobody below a piece is richer than its mean, and nobody above poorer."""
    for (j,), least, most in table.budgets:
        table.keep_below(j, ratio(most, table.widths[j]))
        table.keep_above(j + 1, ratio(least, table.widths[j]))


def _settle(table: Pieces) -> None:
    """Cut each budget to what its pieces can hold, and refuse a table that nobody fits."""
    for low, high in zip(table.lows, table.highs):
        if low is not None and high is not None and high < low:
            raise InputError(NO_POPULATION)
    for i, (members, least, most) in enumerate(table.budgets):
        possible = table.income(members, table.lows), table.income(members, table.highs)
        least, most = clipped((least, most), *possible)
        if most < least:
            raise InputError(NO_POPULATION)
        table.budgets[i] = Budget(members, least, most)
    taken = {j for budget in table.budgets for j in budget.pieces}
    table.free = [j for j in range(len(table.widths)) if j not in taken]
