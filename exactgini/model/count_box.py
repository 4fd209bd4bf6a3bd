"""``CountBox``: a table of counts whose figures are only known to lie in intervals."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from .. import limits
from ..arithmetic import ZERO, Number, ratio
from ..errors import InputError
from . import bands, validation
from .bracket_data import BracketData, Limits, counts, income_ranges
from .pieces import Pieces, Range, require

ESTIMATES = ("population", "edges", "means")


@dataclass(frozen=True)
class CountBox:
    """The counts sum to ``whole``, if that is given. An edge may lack an end.

    ``estimated`` names the figures whose intervals are confidence limits, if any are.
    """

    population: tuple[Range, ...]
    edges: tuple[Limits, ...]
    floor: Number | None = ZERO
    cap: Number | None = None
    mean: Range | None = None
    means: Mapping[int, Range] = field(default_factory=dict, hash=False)
    median: Range | None = None
    whole: Number | None = None
    estimated: str | None = None

    @cached_property
    def pieces(self) -> Pieces:
        limits.require(len(self.population), limits.ROUNDED_GROUPS, "groups for outer bounds")
        validation.check_edge_count(len(self.population), len(self.edges))
        validation.occupied([high for _, high in self.population])
        lows, highs = income_ranges(
            [low for low, _ in self.population], self.edges, self.floor, self.cap
        )
        sizes = self._sizes_within(lows, highs)
        for group, mean in self.means.items():
            require(mean, lows[group - 1], highs[group - 1], f"the mean of bracket {group}", group)
        ranks, last = bands.rank_ranges(sizes, self.whole), len(sizes)
        means = {
            i: x
            for i, x in self.means.items()
            if (lows[i - 1] is not None or i == 1) and (highs[i - 1] is not None or i == last)
        }
        table = bands.band(ranks, (lows, highs), means, self.median)
        if not sum(x.least for x in table.budgets) + (table.income(table.free, table.lows) or 0):
            table = bands.band(ranks, (lows, highs), {}, self.median)  # the means may all be 0
        table.add_mean(self.mean)
        return table

    def _sizes_within(
        self, lows: Sequence[Number | None], highs: Sequence[Number | None]
    ) -> list[Range]:
        """A bracket beyond the floor or the cap is empty."""
        sizes: list[Range] = [
            (0, 0) if low is not None and high is not None and high < low else size
            for size, low, high in zip(self.population, lows, highs)
        ]
        if not any(high > 0 for _, high in sizes):
            raise InputError(bands.NO_POPULATION)
        return sizes

    def holds(self, data: BracketData) -> bool:
        """Whether every population with that table is among those that the bounds allow for."""
        given = counts(data)
        if len(given.population) != len(self.population):
            return False
        people, below = sum(given.population), ZERO
        for size, (low, high) in zip(
            given.population, bands.rank_ranges(self.population, self.whole)[1:]
        ):
            below += ratio(size, people)
            if not low <= below <= high:
                return False
        own = [(self.mean, given.mean), (self.median, given.median)]
        own += [(x, given.means.get(i)) for i, x in self.means.items() if given.population[i - 1]]
        pairs = [*zip(self.edges, given.limits), ((self.floor, self.cap), (given.floor, given.cap))]
        return all(_is_inside(ends or (None, None), (x, x)) for ends, x in own) and all(
            _is_inside(*pair) for pair in pairs
        )


def _is_inside(outer: Limits, inner: Limits) -> bool:
    (low, high), (start, stop) = outer, inner
    is_above = low is None or (start is not None and low <= start)
    return is_above and (high is None or (stop is not None and stop <= high))
