"""``IntervalTable``: a table whose figures are only known to lie in intervals."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import accumulate, pairwise

from ... import limits
from ...arithmetic import ONE, ZERO, Number, ratio
from ...arithmetic.forms import Form
from ...errors import InputError
from .. import validation
from ..pieces import Range
from ..polygon import Edges, Polygon


@dataclass(frozen=True)
class IntervalTable:
    """``income`` holds means, or else shares or totals; ``cumulative`` names running totals.

    Shares are known to sum to ``whole``, if that is given.
    """

    population: Sequence[Range]
    income: Sequence[Range]
    income_is_mean: bool
    cumulative: tuple[str, ...] = ()
    mean: Range | None = None
    edges: Mapping[int, Range] = field(default_factory=dict)
    floor: Number | None = ZERO
    cap: Number | None = None
    whole: Number | None = None

    def _key(self) -> tuple[object, ...]:
        columns = tuple(self.population), tuple(self.income), tuple(sorted(self.edges.items()))
        known = self.mean, self.floor, self.cap, self.whole
        return *columns, self.income_is_mean, self.cumulative, *known

    def __eq__(self, other: object) -> bool:
        return isinstance(other, IntervalTable) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    @cached_property
    def polygon(self) -> Polygon:
        """One polygon of affine forms that encloses every valid table in the box."""
        validation.check_lengths(self.population, self.income, "income")
        limits.require(len(self.population), limits.ROUNDED_GROUPS, "groups for outer bounds")
        groups, sizes, incomes = self.columns
        means = incomes if self.income_is_mean else [s / h for s, h in zip(incomes, sizes)]
        unit = self.unit(sum(incomes, Form(ZERO)))
        edges, floor, cap = self.known
        edges = {i: (unit * below, unit * above) for i, (below, above) in edges.items()}
        floor, cap = (None if x is None else unit * x for x in (floor, cap))
        polygon = Polygon([*sizes], [*means], floor, cap, edges)
        if not self.income_is_mean:
            polygon.L = [0, *accumulate(incomes)]
        _check_some_table_is_valid(groups, polygon)
        return polygon

    @cached_property
    def columns(self) -> tuple[list[int], list[Form], list[Form]]:
        """The groups that may have people, with their sizes and incomes."""
        sizes, incomes = self._forms("population"), self._forms("income")
        groups = self._occupied(sizes, incomes)
        return groups, [sizes[g - 1] for g in groups], [incomes[g - 1] for g in groups]

    @cached_property
    def known(self) -> tuple[Edges, Number | None, Number | None]:
        """Edges, floor and cap in money, as far as they hold for every table in the box.

        A group's incomes are below the highest that its edge can be, and above the lowest.
        """
        (lows, floor, _), (highs, _, cap) = (
            validation.place_edges(
                self.columns[0], {i: (x, x) for i, x in ends}, self.floor, self.cap
            )
            for ends in self._edge_ends()
        )
        return {i: (highs[i][0], lows[i][1]) for i in lows}, floor, cap

    @property
    def needs_unit(self) -> bool:
        """Whether shares stand beside amounts of money."""
        return not self.income_is_mean and bool(self.edges or self.floor or self.cap is not None)

    def narrowed(self) -> "IntervalTable":
        """The part of the box in which the edges and the unit of money are at their centres."""
        lows, highs = map(dict, self._edge_ends())
        edges = {i: _centre((lows[i], highs[i])) for i in lows}
        if not self.needs_unit:
            return replace(self, edges=edges)
        income = sum(self.columns[2], Form(ZERO))
        whole = self.whole or (income.centre if income.centre > 0 else income.high)
        return replace(self, edges=edges, mean=self.mean and _centre(self.mean), whole=whole)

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

    def unit(self, income: Form) -> Form:
        """What one unit of money is at the scale of the polygon's means."""
        if not self.needs_unit:
            return Form(ONE)
        if self.mean is None:
            raise InputError(validation.NEEDS_MEAN)
        money = sum(self.columns[1], Form(ZERO)) * Form.between(self.mean, "mean")
        if money.low <= 0:
            raise InputError("the interval for the overall mean is too wide; it must stay above 0")
        return income / money


def _centre(ends: Range) -> Range:
    return (ratio(sum(ends), 2),) * 2


def _check_some_table_is_valid(groups: Sequence[int], polygon: Polygon) -> None:
    """Raise ``InputError`` if no values in the intervals keep the order, floor, cap and edges."""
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
