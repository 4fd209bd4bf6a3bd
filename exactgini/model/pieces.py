"""What a table says of the income at each rank: stretches of ranks with ranges of incomes."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate, compress, pairwise
from operator import mul
from typing import Any, NamedTuple

from ..arithmetic import Number, ratio
from ..errors import InputError
from .formulas import parted_means
from .validation import check_income, shown

Ends = list[Number | None]
"""None is an open end."""
Range = tuple[Number, Number]
Layer = tuple[Sequence[int], Number, Number | None]
"""Pieces that rise together, from one income to another."""


class Budget(NamedTuple):
    """Pieces whose joint income is known to lie from ``least`` to ``most``."""

    pieces: Sequence[int]
    least: Number
    most: Number


class Pieces:
    """Piece j runs from the rank ``p[j]`` to ``p[j + 1]``, and belongs to ``groups[j]``.

    Its incomes lie from ``lows[j]`` to ``highs[j]``, and both lists rise. Where a rank or an edge
    is uncertain, the ranges of neighbours overlap. Each known mean makes one of the ``budgets``,
    and the overall mean the last. The other pieces are ``free``.
    """

    __slots__ = ("budgets", "free", "groups", "highs", "lows", "overlaps", "p", "widths")

    def __init__(
        self, groups: list[int], widths: list[Number], lows: Ends, highs: Ends, overlaps: bool
    ) -> None:
        self.groups, self.widths, self.lows, self.highs = groups, widths, lows, highs
        self.overlaps = overlaps
        self.p: list[Number] = [0, *accumulate(widths)]
        self.budgets: list[Budget] = []
        self.free: Sequence[int] = range(len(widths))

    def copy(self) -> Pieces:
        other = Pieces(self.groups[:], self.widths[:], self.lows[:], self.highs[:], self.overlaps)
        other.budgets, other.free = self.budgets[:], self.free
        return other

    def piece_at(self, rank: Number) -> int:
        """The j with p[j] < rank ≤ p[j + 1], or 0."""
        return bisect_left(self.p, rank, 1) - 1

    def cut(self, rank: Number) -> int:
        """Make a piece end at this rank. Gives the number of pieces below it."""
        j = bisect_left(self.p, rank)
        if self.p[j] == rank:
            return j
        self.widths[j - 1 : j] = rank - self.p[j - 1], self.p[j] - rank
        self.p.insert(j, rank)
        columns: list[Any] = [self.groups, self.lows, self.highs]
        for column in columns:
            column.insert(j, column[j - 1])
        self.budgets = [x._replace(pieces=_with_twin(x.pieces, j - 1)) for x in self.budgets]
        self.free = _with_twin(self.free, j - 1)
        return j

    def keep_below(self, count: int, income: Number) -> None:
        """Give the first ``count`` pieces at most this income."""
        self.highs[:count] = (income if x is None else min(x, income) for x in self.highs[:count])

    def keep_above(self, first: int, income: Number) -> None:
        """The pieces from ``first`` on have at least this income."""
        self.lows[first:] = (income if x is None else max(x, income) for x in self.lows[first:])

    def income(self, pieces: Sequence[int], ends: Sequence[Number | None]) -> Number | None:
        """Of these pieces, with everyone at these ends."""
        widths = self.widths
        if len(pieces) < len(widths):
            widths, ends = [widths[j] for j in pieces], [ends[j] for j in pieces]
        if ends and (ends[0] is None or ends[-1] is None):
            return None
        found: Number = sum(map(mul, widths, ends))
        return found

    def layers(self, members: Sequence[int], starts: Sequence[Any]) -> Iterator[Layer]:
        """The steps in which one common income rises through these pieces, from ``starts``."""
        if not self.overlaps:
            return (((j,), starts[j], self.highs[j]) for j in members)
        lows = [starts[j] for j in members]
        highs = [x for j in members if (x := self.highs[j]) is not None]
        steps: Any = pairwise([*sorted({*lows, *highs}), None])
        found = ((members[bisect_right(highs, a) : bisect_right(lows, a)], a, b) for a, b in steps)
        return iter([layer for layer in found if layer[0]])

    def add_mean(self, mean: Range | None) -> None:
        """The overall mean makes a budget of the free pieces. The bounds must then be finite."""
        people, budgets = self.p[-1], self.budgets
        known = sum(x.least for x in budgets), sum(x.most for x in budgets)
        least, most = self.income(self.free, self.lows), self.income(self.free, self.highs)
        if mean is not None:
            check_income(mean[0])
            low = None if least is None else ratio(known[0] + least, people)
            high = None if most is None else ratio(known[1] + most, people)
            require(mean, low, high, "the overall mean")
            if self.free:
                rest = mean[0] * people - known[1], mean[1] * people - known[0]
                budgets.append(Budget(self.free, *clipped(rest, least, most)))
            self.free = []
        elif most is not None:
            check_income(known[1] + most)
        if self.lows[0] is None or self.lows[0] < 0:
            self._check_debts()

    def _check_debts(self) -> None:
        """Refuse debts that leave no finite upper bound."""
        least = self.income(self.free, self.lows)
        if least is None or least + sum(x.least for x in self.budgets) <= 0:
            raise InputError(
                "debts could bring the total income to 0, so there is no finite upper bound; "
                "give the overall mean, or a higher floor"
            )
        for budget in self.budgets:
            if self.lows[budget.pieces[0]] is None and self.highs[budget.pieces[-1]] is None:
                raise InputError(
                    "with neither floor nor cap, debts and fortunes can grow without end, so there "
                    "is no finite upper bound; give either, or the mean of an open bracket"
                )


def _with_twin(pieces: Sequence[int], cut: int) -> list[int]:
    """The same pieces, after one of all has become two."""
    return [j for j in pieces if j <= cut] + [j + 1 for j in pieces if j >= cut]


def clipped(ends: Range, low: Number | None, high: Number | None) -> Range:
    return ends[0] if low is None else max(ends[0], low), ends[1] if high is None else min(
        ends[1], high
    )


def of_counts(
    sizes: list[Number],
    ranges: tuple[Ends, Ends],
    means: Mapping[int, Number],
    median: Number | None,
    overlaps: bool,
) -> Pieces:
    """The brackets that have people; a median cuts the one that holds it in two."""
    lows, highs = ranges
    for group, own in means.items():
        require(
            (own, own), lows[group - 1], highs[group - 1], f"the mean of bracket {group}", group
        )
        if own in (lows[group - 1], highs[group - 1]):  # then everyone in it has that income
            lows[group - 1] = highs[group - 1] = own
    groups, widths = list(compress(range(1, len(sizes) + 1), sizes)), list(compress(sizes, sizes))
    table = Pieces(
        groups, widths, list(compress(lows, sizes)), list(compress(highs, sizes)), overlaps
    )
    if median is not None:
        require((median, median), *_possible_medians(table, means), "the median")
        below = table.cut(ratio(table.p[-1], 2))
        table.keep_below(below, median)
        table.keep_above(below, median)
    if means:
        members: dict[int, list[int]] = {}
        for j, group in enumerate(table.groups):
            members.setdefault(group if group in means else 0, []).append(j)
        table.free = members.pop(0, [])
        incomes = {group: sizes[group - 1] * mean for group, mean in means.items()}
        table.budgets = [Budget(x, incomes[group], incomes[group]) for group, x in members.items()]
    return table


def _possible_medians(
    table: Pieces, means: Mapping[int, Number]
) -> tuple[Number | None, Number | None]:
    half = ratio(table.p[-1], 2)
    j = table.piece_at(half)
    below, above = half - table.p[j], table.p[j + 1] - half
    if not above:
        least, most = table.lows[j], table.highs[j + 1]
        return means.get(table.groups[j], least), means.get(table.groups[j + 1], most)
    if (own := means.get(table.groups[j])) is None:
        return table.lows[j], table.highs[j]
    return parted_means(table.lows[j], table.highs[j], table.widths[j] * own, below, above)


def require(x: Range, low: Number | None, high: Number | None, what: str, *groups: int) -> None:
    """That some value of an interval lies between two ends."""
    if (low is not None and x[1] < low) or (high is not None and x[0] > high):
        ends = [
            f"{side} {shown(end)}"
            for side, end in (("at least", low), ("at most", high))
            if end is not None
        ]
        given = shown(x[0]) if x[0] == x[1] else f"{shown(x[0])} to {shown(x[1])}"
        raise InputError(
            f"{what} ({given}) does not fit the table: it must be {' and '.join(ends)}. "
            "Check that it has the same unit, and covers the same people.",
            *groups,
        )
