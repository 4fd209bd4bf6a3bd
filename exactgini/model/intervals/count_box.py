"""``CountBox``: a table of counts whose figures are only known to lie in intervals."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from ... import limits
from ...arithmetic import ZERO, Number, ratio
from ...errors import InputError
from .. import validation
from ..bracket_data import BracketData, Limits, counts, income_ranges
from ..pieces import Pieces, Range, require
from . import bands, binomial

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
    sample_size: int | None = None
    ranks: tuple[Range, ...] | None = None
    """With a sample size: confidence limits for the share of people below each edge."""

    def sampled(self, sample_size: int, level: Number) -> "CountBox":
        """The box of the populations from which these counts may be a simple random sample."""
        ranks = binomial.rank_limits(self.observed_ranks, sample_size, level)
        return replace(self, sample_size=sample_size, ranks=tuple(ranks))

    @property
    def observed_ranks(self) -> list[Range]:
        validation.occupied([high for _, high in self.population])
        return bands.rank_ranges(self.population, self.whole)[1:-1]

    @cached_property
    def pieces(self) -> Pieces:
        """Pieces that hold every population of the box."""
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
        if self.ranks is not None:
            ranks = [(0, 0), *map(self._rank_within, self.ranks, self.edges), (1, 1)]
        means = {
            i: x
            for i, x in self.means.items()
            if (lows[i - 1] is not None or i == 1) and (highs[i - 1] is not None or i == last)
        }
        table = bands.band(ranks, (lows, highs), means, self.median)
        if not sum(x.least for x in table.budgets) + (table.income(table.free, table.lows) or 0):
            table = bands.band(ranks, (lows, highs), {}, self.median)  # the means may all be 0
        table.add_mean(self._positive_mean(table))
        return table

    def _positive_mean(self, table: Pieces) -> Range | None:
        """An interval of the overall mean that reaches 0 is cut to what the counts allow."""
        if self.mean is None or self.mean[0] > 0 or self.mean[1] <= 0:
            return self.mean
        least = table.income(range(len(table.widths)), table.lows)
        if least is None or least < 0:
            raise InputError(
                "the interval of the overall mean holds 0, so with debts there is no finite upper "
                "bound; give the mean more precisely"
            )
        return (min(least, self.mean[1]), self.mean[1]) if least else None

    def _rank_within(self, rank: Range, edge: Limits) -> Range:
        """A rank's range; but 0 at an edge under the floor, and 1 at one over the cap."""
        low, high = edge
        if self.floor is not None and high is not None and high < self.floor:
            return 0, 0
        return (1, 1) if self.cap is not None and low is not None and low > self.cap else rank

    def _sizes_within(
        self, lows: Sequence[Number | None], highs: Sequence[Number | None]
    ) -> list[Range]:
        """The ranges of the sizes, with 0 for a bracket beyond the floor or the cap."""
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
        for size, (low, high) in zip(given.population, self.ranks or self.observed_ranks):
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
