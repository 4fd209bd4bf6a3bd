"""A table of counts in working numbers: stretches of ranks, each with a range of incomes."""

from collections.abc import Mapping, Sequence
from itertools import accumulate, compress
from operator import mul
from typing import NamedTuple

from ..arithmetic import Number, ratio
from ..errors import InputError
from .formulas import parted_means
from .validation import check_income, shown

Ends = list[Number | None]
"""None is an open end."""


class Pool(NamedTuple):
    """Pieces whose joint income is known."""

    pieces: Sequence[int]
    income: Number


class Pieces:
    """The brackets that have people; a median cuts the one that holds it in two.

    Piece j belongs to the bracket ``groups[j]``, and runs from the rank ``p[j]`` to ``p[j + 1]``,
    counted in people. Each known mean makes one of the ``pools``, and the overall mean the last.
    The other pieces are ``free``.
    """

    __slots__ = ("free", "groups", "highs", "lows", "p", "pools", "widths")

    def __init__(
        self,
        sizes: list[Number],
        lows: Ends,
        highs: Ends,
        means: Mapping[int, Number],
        mean: Number | None,
        median: Number | None,
    ) -> None:
        self.groups = list(compress(range(1, len(sizes) + 1), sizes))
        self.widths = list(compress(sizes, sizes))
        self.p: list[Number] = [0, *accumulate(self.widths)]
        for group, own in means.items():
            _require(own, lows[group - 1], highs[group - 1], f"the mean of bracket {group}", group)
            if own in (lows[group - 1], highs[group - 1]):  # then everyone in it has that income
                lows[group - 1] = highs[group - 1] = own
        self.lows, self.highs = list(compress(lows, sizes)), list(compress(highs, sizes))
        if median is not None:
            self._cut(median, means)
        self.pools: list[Pool] = []
        self.free: Sequence[int] = range(len(self.widths))
        if means:
            members: dict[int, list[int]] = {}
            for j, group in enumerate(self.groups):
                members.setdefault(group if group in means else 0, []).append(j)
            self.free = members.pop(0, [])
            self.pools = [Pool(x, sizes[g - 1] * means[g]) for g, x in members.items()]
        self._settle_income(mean)

    def _cut(self, median: Number, means: Mapping[int, Number]) -> None:
        half, p = ratio(self.p[-1], 2), self.p
        j = next(j for j, end in enumerate(p[1:]) if end >= half)
        below, above = half - p[j], p[j + 1] - half
        least, most = self.lows[j], self.highs[j if above else j + 1]
        if not above:
            least, most = means.get(self.groups[j], least), means.get(self.groups[j + 1], most)
        elif (own := means.get(self.groups[j])) is not None:
            least, most = parted_means(least, most, self.widths[j] * own, below, above)
        _require(median, least, most, "the median")
        if above:
            self.widths[j : j + 1] = below, above
            self.p.insert(j + 1, half)
            self.groups.insert(j, self.groups[j])
            self.lows.insert(j, self.lows[j])
            self.highs.insert(j, self.highs[j])
        end, start = self.highs[j], self.lows[j + 1]
        self.highs[j] = median if end is None else min(end, median)
        self.lows[j + 1] = median if start is None else max(start, median)

    def income(self, pieces: Sequence[int], ends: Sequence[Number | None]) -> Number | None:
        """Of these pieces, with everyone at these ends."""
        widths = self.widths
        if len(pieces) < len(widths):
            widths, ends = [widths[j] for j in pieces], [ends[j] for j in pieces]
        if ends and (ends[0] is None or ends[-1] is None):
            return None
        found: Number = sum(map(mul, widths, ends))
        return found

    def _settle_income(self, mean: Number | None) -> None:
        people, known = self.p[-1], sum(pool.income for pool in self.pools)
        least, most = self.income(self.free, self.lows), self.income(self.free, self.highs)
        is_open = [self.lows[0] is None, self.highs[-1] is None]
        if mean is not None:
            check_income(mean)
            ends = (None if x is None else ratio(known + x, people) for x in (least, most))
            _require(mean, next(ends), next(ends), "the overall mean")
            self.pools += [Pool(self.free, mean * people - known)] if self.free else []
            self.free = []
        elif most is not None:
            check_income(known + most)
        has_debts = self.lows[0] is None or self.lows[0] < 0
        if self.free and has_debts and (least is None or known + least <= 0):
            raise InputError(
                "debts could bring the total income to 0, so there is no finite upper bound; "
                "give the overall mean, or a higher floor"
            )
        last = len(self.widths) - 1
        if all(is_open) and any((x.pieces[0], x.pieces[-1]) == (0, last) for x in self.pools):
            raise InputError(
                "with neither floor nor cap, debts and fortunes can grow without end, so there "
                "is no finite upper bound; give either, or the mean of an open bracket"
            )


def _require(x: Number, low: Number | None, high: Number | None, what: str, *groups: int) -> None:
    if (low is not None and x < low) or (high is not None and x > high):
        ends = [
            f"{side} {shown(end)}"
            for side, end in (("at least", low), ("at most", high))
            if end is not None
        ]
        raise InputError(
            f"{what} ({shown(x)}) does not fit the brackets: it must be {' and '.join(ends)}. "
            "Check that it has the unit of the edges, and covers the same people.",
            *groups,
        )
