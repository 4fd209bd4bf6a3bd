"""Build a ``BracketData`` from counts with their edges, or from edges with their ranks."""

from typing import Any, NamedTuple

from ...arithmetic import Number
from ...arithmetic.forms import Form
from ...certificates.outer_bounds import OuterBounds
from ...errors import InputError
from ...model.bracket_data import BracketData, Limits
from ...model.intervals.count_box import CountBox
from ...model.validation import shown
from ...solvers.intervals.solver import SAMPLE_MEDIAN
from .figures import Column
from .outer import ONLY_OUTER, ends_of, outer_of_counts
from .reader import Reader

_FAR = 10
_ESTIMATES = {"population": "population", "mean": "means"}


class Brackets(NamedTuple):
    """This class holds the sizes, edges and known means of a table's brackets.

    Each edge is keyed by the number of the bracket below it. ``printed`` has the edges as printed,
    and ``ranges`` has the intervals in which they lie, for outer bounds.
    """

    sizes: Column
    printed: dict[int, Any]
    ranges: dict[int, Limits]
    means: dict[int, Form]
    people: Column | None = None
    """These are the sizes without their sampling errors, by which an overall total is divided."""


class BracketReader(Reader):
    """A BracketReader is the shared base of the readers of counts and of percentile edges."""

    def _read(self) -> Brackets:
        raise NotImplementedError

    def build(self) -> tuple[BracketData | None, OuterBounds | None]:
        """Return the table as printed, and its outer bounds if they are asked for.

        The table is None if the printed figures are not valid and only outer bounds can be given.
        """
        own = self._read()
        mean, median = self.overall_mean(own.people or own.sizes), self.median()
        floor, cap = self._floor_and_cap(own.printed, len(own.sizes.values))
        try:
            data = self._table(own, floor, cap, mean, median)
        except InputError as error:
            if not self.has_intervals or min(own.sizes.values) < 0:
                raise
            outer = outer_of_counts(self._box(own, floor, mean, median), None, self)
            self.notes.append(ONLY_OUTER + str(error).partition(". ")[0])
            return None, outer
        if not self.has_intervals:
            return data, None
        return data, outer_of_counts(self._box(own, floor, mean, median), data, self)

    def _floor_and_cap(
        self, edges: dict[int, Any], count: int
    ) -> tuple[Number | None, Number | None]:
        floor, cap = self.ends(edges.get(0))
        if (top := edges.get(count)) is not None:
            cap = top if cap is None else min(top, cap)
            self.notes.append(f"took the last upper edge, {shown(top)}, as the cap")
        return floor, cap

    def _table(
        self, own: Brackets, floor: Any, cap: Any, mean: Form | None, median: Form | None
    ) -> BracketData:
        sizes: list[Any] = own.sizes.values
        edges = [own.printed[i] for i in range(1, len(sizes))]
        if mean and edges and type(edges[-1]) is not tuple and 0 < _FAR * edges[-1] < mean.centre:
            self.notes.append("the mean is far above the highest edge; do they have the same unit?")
        known: dict[str, Any] = {"mean": mean and mean.centre, "median": median and median.centre}
        if own.means:
            known["means"] = {i: x.centre for i, x in own.means.items()}
        return BracketData(sizes, edges, floor=floor, cap=cap, **known)

    def _box(
        self, own: Brackets, floor: Number | None, mean: Form | None, median: Form | None
    ) -> CountBox:
        """Return the intervals in which the table's true figures lie, for outer bounds."""
        count, (low, high) = len(own.sizes.values), own.ranges.get(0, (None, None))
        lowest = None if low is None or high is None else Form.between((low, high), "floor")
        caps = self.ends(None)[1], own.ranges.get(count, (0, None))[1]
        if median and self.error_role:
            self.warn(SAMPLE_MEDIAN)
            median = None
        return CountBox(
            tuple((max(x.low, 0), x.high) for x in own.sizes.forms()),
            tuple(own.ranges[i] for i in range(1, count)),
            self.outer_floor(lowest, floor),
            min((x for x in caps if x is not None), default=None),
            ends_of(mean) if mean else None,
            {i: ends_of(x) for i, x in own.means.items() if own.sizes.values[i - 1] or x.centre},
            ends_of(median) if median else None,
            estimated=_ESTIMATES.get(self.table.role, "edges") if self.error_role else None,
        )
