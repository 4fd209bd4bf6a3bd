"""``IntervalTable``: a table whose figures are only known to lie in intervals."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, pairwise

from .. import limits
from ..arithmetic import ONE, ZERO, Number
from ..arithmetic.forms import Form
from ..errors import InputError
from . import validation
from .polygon import Polygon

Range = tuple[Number, Number]


@dataclass(frozen=True)
class IntervalTable:
    """``income`` holds means, or else shares or totals; ``cumulative`` names running totals."""

    population: Sequence[Range]
    income: Sequence[Range]
    income_is_mean: bool
    cumulative: tuple[str, ...] = ()
    mean: Range | None = None
    edges: Mapping[int, Range] = field(default_factory=dict)
    floor: Number | None = ZERO
    cap: Number | None = None

    def _key(self) -> tuple[object, ...]:
        columns = tuple(self.population), tuple(self.income), tuple(sorted(self.edges.items()))
        return *columns, self.income_is_mean, self.cumulative, self.mean, self.floor, self.cap

    def __eq__(self, other: object) -> bool:
        return isinstance(other, IntervalTable) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def polygon(self) -> Polygon:
        """One polygon of affine forms that encloses every valid table in the box."""
        validation.check_lengths(self.population, self.income, "income")
        limits.require(len(self.population), limits.ROUNDED_GROUPS, "groups for outer bounds")
        sizes, incomes = self._forms("population"), self._forms("income")
        groups = self._occupied(sizes, incomes)
        sizes, incomes = ([column[g - 1] for g in groups] for column in (sizes, incomes))
        means = incomes if self.income_is_mean else [s / h for s, h in zip(incomes, sizes)]
        unit = self._unit(sizes, incomes)
        # A group's incomes are below the highest that its edge can be, and above the lowest.
        (lows, floor, _), (highs, _, cap) = (
            validation.place_edges(groups, {i: (x, x) for i, x in ends}, self.floor, self.cap)
            for ends in self._edge_ends()
        )
        edges = {i: (unit * highs[i][0], unit * lows[i][1]) for i in lows}
        floor, cap = (None if x is None else unit * x for x in (floor, cap))
        polygon = Polygon([*sizes], [*means], floor, cap, edges)
        if not self.income_is_mean:
            polygon.L = [0, *accumulate(incomes)]
        _check_some_table_is_valid(groups, polygon)
        return polygon

    def _edge_ends(self) -> tuple[list[tuple[int, Number]], list[tuple[int, Number]]]:
        """The lowest and the highest that each edge can be, given that the edges rise."""
        groups = sorted(self.edges)
        lows = accumulate((self.edges[i][0] for i in groups), max)
        highs = accumulate((self.edges[i][1] for i in reversed(groups)), min)
        return list(zip(groups, lows)), list(zip(reversed(groups), highs))

    def _forms(self, name: str) -> list[Form]:
        forms = [Form.between(ends, (name, i)) for i, ends in enumerate(getattr(self, name))]
        if name in self.cumulative:
            return [b - a for a, b in pairwise([Form(ZERO), *forms])]
        return forms

    def _occupied(self, sizes: list[Form], incomes: list[Form]) -> list[int]:
        groups = validation.occupied([size.high for size in sizes])
        for group, (size, income) in enumerate(zip(sizes, incomes), 1):
            if not self.income_is_mean and size.low <= 0 and (size.high or income.centre):
                raise InputError(
                    f"group {group} may have no people, so its mean has no limit; merge it with "
                    "the group beside it, or state a finer precision for the population",
                    group,
                )
        return groups

    def _unit(self, sizes: list[Form], incomes: list[Form]) -> Form:
        """What one unit of money is at the scale of the polygon's means."""
        if self.income_is_mean or not (self.edges or self.floor or self.cap is not None):
            return Form(ONE)
        if self.mean is None:
            raise InputError(validation.NEEDS_MEAN)
        money = sum(sizes, Form(ZERO)) * Form.between(self.mean, "mean")
        if money.low <= 0:
            raise InputError("the interval for the overall mean is too wide; it must stay above 0")
        return sum(incomes, Form(ZERO)) / money


def _check_some_table_is_valid(groups: Sequence[int], polygon: Polygon) -> None:
    least, reason = (
        (None, "") if polygon.floor is None else (Form.of(polygon.floor).low, "the floor")
    )
    for i, (group, mean) in enumerate(zip(groups, map(Form.of, polygon.means)), 1):
        if least is not None and mean.high < least:
            raise InputError(
                f"the mean of group {group} is below {reason} by more than rounding explains. "
                + (validation.UNSORTED if i > 1 else "For debts and losses give --floor."),
                group,
            )
        if least is None or mean.low > least:
            least, reason = mean.low, f"that of group {group}"
        most = polygon.edges[i][0] if i in polygon.edges else polygon.cap
        if most is not None and Form.of(most).high < least:
            raise InputError(
                f"the mean of group {group} is above its upper edge or the cap by more than "
                "rounding explains; correct one of them",
                group,
            )
        if i in polygon.edges and Form.of(polygon.edges[i][1]).low > least:
            least, reason = Form.of(polygon.edges[i][1]).low, f"the upper edge of group {group}"
    if polygon.floor is None and polygon.cap is None and not polygon.k:
        raise InputError(validation.UNBOUNDED)
    validation.check_income(Form.of(polygon.L[-1]).high)
