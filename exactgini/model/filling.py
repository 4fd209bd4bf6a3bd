"""The most equal and the least equal way to give pieces an income.

Of all populations with that income, the two are extreme for every point of the Lorenz curve.
"""

from collections.abc import Sequence
from typing import Any, Literal

from ..arithmetic import Number, ratio
from .pieces import Pieces

Side = Literal["lower", "upper"]
"""Of the Gini coefficient: "lower" is the most equal."""


def fill(
    table: Pieces, side: Side, members: Sequence[int], income: Number, means: list[Any]
) -> Number:
    """Raise these means from their lows until they have the income.

    Gives twice the rank at which the last unit of income was given.
    """
    if side == "lower":
        return _evenly(table, members, income, means)
    return _from_the_top(table, members, income, means)


def doubled_rank(table: Pieces, run: Sequence[int]) -> Number:
    """Twice the mean rank of the people in these pieces."""
    p = table.p
    if len(run) == 1:
        return p[run[0]] + p[run[0] + 1]
    return ratio(sum(table.widths[j] * (p[j] + p[j + 1]) for j in run), people_in(table, run))


def people_in(table: Pieces, run: Sequence[int]) -> Number:
    return table.widths[run[0]] if len(run) == 1 else sum(table.widths[j] for j in run)


def _evenly(table: Pieces, members: Sequence[int], income: Number, means: list[Any]) -> Number:
    """Move everyone as near as they can come to one common income."""
    if means[members[0]] is None:
        _start_without_a_floor(table, members, income, means)
    rest = income - (table.income(members, means) or 0)
    run: Sequence[int] = members[:1]
    for run, start, stop in table.layers(members, means):
        people = people_in(table, run)
        is_last = stop is None or rest <= (room := people * (stop - start))
        level = start + ratio(rest, people) if is_last else stop
        for j in run:
            means[j] = level
        if is_last:
            break
        rest -= room
    return doubled_rank(table, run)


def _start_without_a_floor(
    table: Pieces, members: Sequence[int], income: Number, means: list[Any]
) -> None:
    """The open pieces start low enough to take whatever the others leave."""
    owing, others = (
        [j for j in members if means[j] is None],
        [j for j in members if means[j] is not None],
    )
    rest = income - (table.income(others, means) or 0)
    levels = [
        ratio(rest, people_in(table, owing)),
        table.highs[owing[0]],
        *(means[j] for j in others[:1]),
    ]
    start = min(x for x in levels if x is not None)
    for j in owing:
        means[j] = start


def _from_the_top(
    table: Pieces, members: Sequence[int], income: Number, means: list[Any]
) -> Number:
    """Make everyone above some rank as rich as they can be, and everyone below it as poor."""
    first, widths = members[0], table.widths
    if means[first] is None:  # a vanishing few owe whatever the others have too much
        for j in members:
            means[j] = table.highs[j]
        means[first] += ratio(income - (table.income(members, means) or 0), widths[first])
        return 0
    rest = income - (table.income(members, means) or 0)
    for j in reversed(members):
        high, low = table.highs[j], means[j]
        if high is None or rest <= (room := widths[j] * (high - low)):
            break
        means[j], rest = high, rest - room
    means[j] = low + ratio(rest, widths[j])
    raised = 0 if high is None or not rest else ratio(rest, high - low)
    return 2 * (table.p[j + 1] - raised)
