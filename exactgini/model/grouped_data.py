"""``GroupedData``: a validated, immutable table."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, Generic, SupportsIndex, TypedDict, TypeVar, Unpack, overload

from .. import limits
from ..arithmetic import E, free_symbols, is_missing, public, ratio
from ..arithmetic.columns import listed
from ..arithmetic.convert import count, exact_at, exact_column
from ..arithmetic.parsing import whole_numbers
from ..arithmetic.public_types import ByGroup, Given, Plain
from ..errors import InputError
from ..values import Immutable, lazy
from . import construction, samples, validation
from .bracket_data import BracketData
from .indexed import Indexed
from .working_table import WorkingTable

if TYPE_CHECKING:
    from sympy import Expr, Symbol

T = TypeVar("T")


class _Known(TypedDict, Generic[T], total=False):
    edges: ByGroup[T]
    floor: T
    cap: T


class _KnownWithMean(_Known[T], total=False):
    mean: T


class GroupedData(Immutable, Generic[E]):
    """Group sizes and mean incomes, from the poorest group to the richest.

    Build one with ``from_means``, ``from_shares``, ``from_lorenz``, ``from_sample``,
    ``from_curve`` or ``symbolic``. There are k + 1 groups, with the paper's symbols and indices.

    >>> data = GroupedData.from_means([3, 1], [3, 10])
    >>> data.beta[1], data.L[1]
    (Fraction(12, 19), Fraction(9, 19))
    """

    _working: WorkingTable[E]

    def __init__(self) -> None:
        raise InputError("build a table with GroupedData.from_means, from_shares or from_lorenz")

    @overload
    @classmethod
    def from_means(
        cls, population: Iterable[Plain], means: Iterable[Plain], **known: Unpack[_Known[Plain]]
    ) -> GroupedData[Fraction]: ...
    @overload
    @classmethod
    def from_means(
        cls, population: Iterable[Given], means: Iterable[Given], **known: Unpack[_Known[Given]]
    ) -> GroupedData[Expr]: ...
    @classmethod
    def from_means(
        cls,
        population: Iterable[object],
        means: Iterable[object],
        *,
        edges: object = None,
        floor: object = 0,
        cap: object = None,
    ) -> GroupedData[Any]:
        """A table from group sizes (counts, fractions or percentages) and mean incomes.

        Parameters
        ----------
        edges
            Known upper edges: ``{group: edge}``, or a list with None where unknown.
        floor, cap
            The lowest and the highest possible income; None for no limit.
        """
        sizes = listed(population, "population")
        incomes = listed(means, "means")
        validation.check_lengths(sizes, incomes, "means")
        if construction.is_papers_setting(edges, floor, cap):
            w, m = whole_numbers(sizes), whole_numbers(incomes)
            if w and m and (built := construction.plain(w[0], m[0], (w[1], m[1]))):
                return table_of(built, cls)
        sizes = exact_column(sizes, "population")
        if not all(sizes):
            incomes = [0 if not h and is_missing(m) else m for h, m in zip(sizes, incomes)]
        return table_of(
            construction.from_means(sizes, exact_column(incomes, "mean"), edges, floor, cap), cls
        )

    @overload
    @classmethod
    def from_shares(
        cls,
        population: Iterable[Plain],
        income_shares: Iterable[Plain],
        **known: Unpack[_KnownWithMean[Plain]],
    ) -> GroupedData[Fraction]: ...
    @overload
    @classmethod
    def from_shares(
        cls,
        population: Iterable[Given],
        income_shares: Iterable[Given],
        **known: Unpack[_KnownWithMean[Given]],
    ) -> GroupedData[Expr]: ...
    @classmethod
    def from_shares(
        cls,
        population: Iterable[object],
        income_shares: Iterable[object],
        *,
        mean: object = None,
        edges: object = None,
        floor: object = 0,
        cap: object = None,
    ) -> GroupedData[Any]:
        """A table from group sizes and each group's part of all income, in any unit.

        Edges, a cap and a floor other than 0 or None need the overall ``mean``.
        """
        sizes, shares = listed(population, "population"), listed(income_shares, "income_shares")
        validation.check_lengths(sizes, shares, "income_shares")
        sizes, shares = exact_column(sizes, "population"), exact_column(shares, "income share")
        return table_of(
            construction.from_totals(sizes, shares, mean, edges, floor, cap, "income per head"), cls
        )

    @overload
    @classmethod
    def from_lorenz(
        cls, points: Iterable[Iterable[Plain]], **known: Unpack[_KnownWithMean[Plain]]
    ) -> GroupedData[Fraction]: ...
    @overload
    @classmethod
    def from_lorenz(
        cls, points: Iterable[Iterable[Given]], **known: Unpack[_KnownWithMean[Given]]
    ) -> GroupedData[Expr]: ...
    @classmethod
    def from_lorenz(
        cls,
        points: Iterable[object],
        *,
        mean: object = None,
        edges: object = None,
        floor: object = 0,
        cap: object = None,
    ) -> GroupedData[Any]:
        """A table from points (p, L(p)) of its Lorenz curve; (0, 0) and (1, 1) are optional."""
        corners = construction.corners(points)
        sizes = [b[0] - a[0] for a, b in pairwise(corners)]
        shares = [b[1] - a[1] for a, b in pairwise(corners)]
        return table_of(
            construction.from_totals(
                sizes, shares, mean, edges, floor, cap, "slope", validation.NOT_CONVEX
            ),
            cls,
        )

    @classmethod
    def from_sample(
        cls,
        incomes: Iterable[Plain],
        weights: Iterable[Plain] | None = None,
        *,
        groups: SupportsIndex | Iterable[Plain] = 10,
    ) -> GroupedData[Fraction]:
        """Group individual incomes into so many equal groups, or at these ranks.

        The weight of a person on a boundary is divided. If anyone has debts, there is no floor;
        a single group then has the lowest income as its floor.
        """
        people, per_person, per_income = samples.ranked(incomes, weights)
        sizes, means = samples.grouped(people, groups)
        floor = 0 if people.means[0] >= 0 else None if means[1:] else people.means[0] * per_income
        sizes, means = [h * per_person for h in sizes], [m * per_income for m in means]
        return table_of(construction.from_means(sizes, means, None, floor, None), cls)

    @classmethod
    def from_curve(
        cls, curve: Expr, variable: Symbol, points: SupportsIndex | Iterable[Given]
    ) -> GroupedData:
        """Group a sympy Lorenz curve at the given values of p, or into that many equal groups."""
        import sympy

        from ..arithmetic.terms import without_floats

        if not isinstance(curve, sympy.Expr) or not isinstance(variable, sympy.Symbol):
            raise InputError("from_curve takes a sympy expression and the sympy symbol for p")
        curve = without_floats(curve)
        if not isinstance(points, Iterable):
            groups = _group_count(points)
            points = [Fraction(i, groups) for i in range(1, groups)]
        for end, side in ((0, "+"), (1, "-")):
            value = curve.subs(variable, end)
            try:
                value = sympy.limit(curve, variable, end, side) if value is sympy.nan else value
            except NotImplementedError:
                continue  # only the inner points enter the table
            if not value.free_symbols and exact_at(value, f"L({end})") != end:
                raise InputError(f"a Lorenz curve has L({end}) = {end}, but this one has {value}")
        inner = [public(p, True) for p in exact_column(listed(points, "points"), "p")]
        return cls.from_lorenz([(p, curve.subs(variable, p)) for p in inner if p not in (0, 1)])

    @classmethod
    def symbolic(cls, groups: SupportsIndex) -> GroupedData[Expr]:
        """The generic table, in the real symbols p_1, …, p_k and L_1, …, L_k."""
        import sympy

        groups = _group_count(groups)
        return cls.from_lorenz(
            [sympy.symbols(f"p_{i} L_{i}", real=True) for i in range(1, groups)] or [(1, 1)]
        )

    def subs(self, values: Mapping[Any, Any]) -> GroupedData:
        """The table with values for some or all of its symbols, given by symbol or by name."""
        from ..arithmetic.substitution import substitution

        put = substitution(self.symbols, values)
        data = GroupedData.from_means(
            [put(h) for h in self.population],
            [put(m) for m in self.means],
            edges={i: [put(x) for x in pair] for i, pair in self._working.edge_pairs().items()},
            floor=put(self.floor),
            cap=put(self.cap),
        )
        return as_relative(data) if self._working.is_relative else data

    @property
    def k(self) -> int:
        """One less than the number of groups."""
        return self._working.scaled.k

    @lazy
    def population(self) -> tuple[E, ...]:
        """The group sizes, in the unit given."""
        return tuple(
            self._working.public(h * self._working.units[0]) for h in self._working.scaled.widths
        )

    @lazy
    def means(self) -> tuple[E, ...]:
        """The mean incomes; relative to the overall mean if only shares were given."""
        return tuple(map(self._working.income, self._working.scaled.means))

    @property
    def mu(self) -> E:
        """μ, the overall mean income."""
        return self._working.income(ratio(self._working.scaled.L[-1], self._working.scaled.p[-1]))

    @lazy
    def p(self) -> Indexed[E]:
        """p_0, …, p_(k+1): cumulative population shares."""
        return self._working.indexed("p", 0, self._working.polygon.p)

    @lazy
    def L(self) -> Indexed[E]:
        """L(p_0), …, L(p_(k+1)): cumulative income shares."""
        return self._working.indexed("L", 0, self._working.polygon.L)

    @lazy
    def beta(self) -> Indexed[E]:
        """β_1, …, β_(k+1): each group's mean over μ."""
        return self._working.indexed("beta", 1, self._working.polygon.means)

    @property
    def floor(self) -> E | None:
        floor = self._working.scaled.floor
        return None if floor is None else self._working.income(floor)

    @property
    def cap(self) -> E | None:
        cap = self._working.scaled.cap
        return None if cap is None else self._working.income(cap)

    @property
    def edges(self) -> Mapping[int, E | tuple[E, E]]:
        """Known upper edges by group; a pair where an empty bracket follows the group."""
        pairs = self._working.edge_pairs().items()
        return MappingProxyType({i: a if a == b else (a, b) for i, (a, b) in pairs})

    @lazy
    def symbols(self) -> tuple[Symbol, ...]:
        """The table's free symbols, sorted by name."""
        entries = construction.entries(self._working.scaled) if self._working.symbolic else []
        return tuple(sorted({s for x in entries for s in free_symbols(x)}, key=str))

    @property
    def notes(self) -> tuple[str, ...]:
        """What was done to the figures as given, such as dropping an empty group."""
        return self._working.notes

    def _key(self) -> tuple[object, ...]:
        return self.p, self.means, self.floor, self.cap, tuple(self.edges.items())

    def __repr__(self) -> str:
        return f"<GroupedData of {self.k + 1:,} groups>"


def working(data: GroupedData[E]) -> WorkingTable[E]:
    """The way into a table for the other layers. It refuses anything that is no table."""
    if not isinstance(data, GroupedData):
        if isinstance(data, BracketData):
            raise InputError(
                "this needs the mean income of each group, and a table of counts lacks them; "
                "bounds and measures take it as it is"
            )
        raise InputError(
            f"expected a GroupedData, not a {type(data).__name__}; build one with "
            "GroupedData.from_means, or take the .data of a table from read_tables"
        )
    return data._working


def table_of(inside: WorkingTable[E], kind: type[GroupedData[Any]] = GroupedData) -> GroupedData[E]:
    """The way back. Nothing is validated."""
    data = object.__new__(kind)
    data.__dict__["_working"] = inside
    return data


def as_relative(data: GroupedData[E]) -> GroupedData[E]:
    """For a table that was written down without its unit: a mean of 1 then stands for none."""
    inside = data._working
    is_one = inside.scaled.L[-1] * inside.units[1] == inside.scaled.p[-1]
    return table_of(replace(inside, is_relative=True)) if is_one else data


def _group_count(value: object) -> int:
    groups = count(value, "the number of groups", 1)
    limits.require(groups, limits.SYMBOLIC_GROUPS, "groups in a symbolic table")
    return groups
