"""``GroupedData``: a validated, immutable table."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cached_property
from itertools import pairwise
from types import MappingProxyType
from typing import Any

from .. import limits
from ..arithmetic import ONE, Exact, Number, is_missing, public, ratio
from ..arithmetic.convert import exact_at, exact_column, listed, whole_numbers
from ..errors import InputError
from ..values import Printable
from . import construction, validation
from .indexed import Indexed
from .polygon import Polygon


class GroupedData(Printable):
    """Group sizes and mean incomes, from the poorest group to the richest.

    Build one with ``from_means``, ``from_shares``, ``from_lorenz``, ``from_curve`` or
    ``symbolic``. There are k + 1 groups. The paper's symbols have the paper's indices.

    >>> data = GroupedData.from_means([3, 1], [3, 10])
    >>> data.beta[1], data.L[1]
    (Fraction(12, 19), Fraction(9, 19))
    """

    _scaled: Polygon
    _units: tuple[Number, Number]
    _symbolic: bool
    notes: tuple[str, ...]

    def __init__(self) -> None:
        raise InputError("build a table with GroupedData.from_means, from_shares or from_lorenz")

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("a GroupedData cannot be changed; build a new one")

    @classmethod
    def _of(
        cls,
        polygon: Polygon,
        units: tuple[Number, Number] = (ONE, ONE),
        symbolic: bool = False,
        notes: tuple[str, ...] = (),
    ) -> GroupedData:
        data = object.__new__(cls)
        data.__dict__.update(_scaled=polygon, _units=units, _symbolic=symbolic, notes=notes)
        return data

    @classmethod
    def from_means(
        cls,
        population: Iterable[Any],
        means: Iterable[Any],
        *,
        edges: Any = None,
        floor: Any = 0,
        cap: Any = None,
    ) -> GroupedData:
        """A table from group sizes (counts, fractions or percentages) and mean incomes.

        Parameters
        ----------
        edges
            Known upper edges: ``{group: edge}``, or a list with None where unknown.
        floor, cap
            The lowest and the highest possible income; None for no limit.
        """
        sizes = population[:] if type(population) is list else listed(population, "population")
        incomes = means[:] if type(means) is list else listed(means, "means")
        validation.check_lengths(sizes, incomes, "means")
        plain = edges is None and cap is None and type(floor) is int and floor == 0
        w, m = (whole_numbers(sizes), whole_numbers(incomes)) if plain else (None, None)
        if w and m and construction.is_valid(w[0], m[0]):
            return cls._of(Polygon(w[0], m[0]), (w[1], m[1]))
        sizes = exact_column(sizes, "population")
        if not all(sizes):
            incomes = [0 if not h and is_missing(m) else m for h, m in zip(sizes, incomes)]
        return cls._of(
            *construction.from_means(sizes, exact_column(incomes, "mean"), edges, floor, cap)
        )

    @classmethod
    def from_shares(
        cls,
        population: Iterable[Any],
        income_shares: Iterable[Any],
        *,
        mean: Any = None,
        edges: Any = None,
        floor: Any = 0,
        cap: Any = None,
    ) -> GroupedData:
        """A table from group sizes and each group's part of all income, in any unit.

        Edges, a cap and a floor other than 0 or None need the overall ``mean``.
        """
        sizes, shares = listed(population, "population"), listed(income_shares, "income_shares")
        validation.check_lengths(sizes, shares, "income_shares")
        sizes, shares = exact_column(sizes, "population"), exact_column(shares, "income share")
        return cls._of(
            *construction.from_totals(sizes, shares, mean, edges, floor, cap, "income per head")
        )

    @classmethod
    def from_lorenz(
        cls,
        points: Iterable[Any],
        *,
        mean: Any = None,
        edges: Any = None,
        floor: Any = 0,
        cap: Any = None,
    ) -> GroupedData:
        """A table from points (p, L(p)) of its Lorenz curve; (0, 0) and (1, 1) are optional."""
        corners = construction.corners(points)
        sizes = [b[0] - a[0] for a, b in pairwise(corners)]
        shares = [b[1] - a[1] for a, b in pairwise(corners)]
        return cls._of(
            *construction.from_totals(
                sizes, shares, mean, edges, floor, cap, "slope", validation.NOT_CONVEX
            )
        )

    @classmethod
    def from_curve(cls, curve: Any, variable: Any, points: int | Iterable[Any]) -> GroupedData:
        """Group a sympy Lorenz curve at the given values of p, or into that many equal groups."""
        import sympy

        from ..arithmetic.terms import without_floats

        if not isinstance(curve, sympy.Expr) or not isinstance(variable, sympy.Symbol):
            raise InputError("from_curve takes a sympy expression and the sympy symbol for p")
        curve = without_floats(curve)
        if isinstance(points, int):
            _require_count(points)
            points = [ratio(i, points) for i in range(1, points)]
        for end, side in ((0, "+"), (1, "-")):
            value = curve.subs(variable, end)
            value = sympy.limit(curve, variable, end, side) if value is sympy.nan else value
            if not value.free_symbols and exact_at(value, f"L({end})") != end:
                raise InputError(f"a Lorenz curve has L({end}) = {end}, but this one has {value}")
        inner = [public(p, True) for p in exact_column(listed(points, "points"), "p")]
        return cls.from_lorenz([(p, curve.subs(variable, p)) for p in inner if p not in (0, 1)])

    @classmethod
    def symbolic(cls, groups: int) -> GroupedData:
        """The generic table, in the real symbols p_1, …, p_k and L_1, …, L_k."""
        import sympy

        _require_count(groups)
        return cls.from_lorenz(
            [sympy.symbols(f"p_{i} L_{i}", real=True) for i in range(1, groups)] or [(1, 1)]
        )

    def subs(self, values: Mapping[Any, Any]) -> GroupedData:
        """The table with values for some or all of its symbols, given by symbol or by name."""
        from ..arithmetic.tidy import substitution

        put = substitution(self.symbols, values)
        return GroupedData.from_means(
            [put(h) for h in self.population],
            [put(m) for m in self.means],
            edges={i: [put(x) for x in pair] for i, pair in self._edge_pairs().items()},
            floor=put(self.floor),
            cap=put(self.cap),
        )

    @cached_property
    def _polygon(self) -> Polygon:
        return self._scaled.normalised()

    def _public(self, x: Number) -> Exact:
        return public(x, self._symbolic)

    def _indexed(self, name: str, first: int, values: Iterable[Number]) -> Indexed:
        return Indexed(name, first, map(self._public, values))

    def _income(self, x: Number | None) -> Exact:
        return None if x is None else self._public(x * self._units[1])

    def _edge_pairs(self) -> dict[int, tuple[Exact, Exact]]:
        return {i: (self._income(a), self._income(b)) for i, (a, b) in self._scaled.edges.items()}

    @property
    def k(self) -> int:
        """One less than the number of groups."""
        return self._scaled.k

    @cached_property
    def population(self) -> tuple[Exact, ...]:
        """The group sizes, in the unit given."""
        return tuple(self._public(h * self._units[0]) for h in self._scaled.widths)

    @cached_property
    def means(self) -> tuple[Exact, ...]:
        """The mean incomes; relative to the overall mean if only shares were given."""
        return tuple(map(self._income, self._scaled.means))

    @property
    def mu(self) -> Exact:
        """μ, the overall mean income."""
        return self._income(ratio(self._scaled.L[-1], self._scaled.p[-1]))

    @cached_property
    def p(self) -> Indexed:
        """p_0, …, p_(k+1): cumulative population shares."""
        return self._indexed("p", 0, self._polygon.p)

    @cached_property
    def L(self) -> Indexed:
        """L(p_0), …, L(p_(k+1)): cumulative income shares."""
        return self._indexed("L", 0, self._polygon.L)

    @cached_property
    def beta(self) -> Indexed:
        """β_1, …, β_(k+1): each group's mean over μ."""
        return self._indexed("beta", 1, self._polygon.means)

    @property
    def floor(self) -> Exact | None:
        return self._income(self._scaled.floor)

    @property
    def cap(self) -> Exact | None:
        return self._income(self._scaled.cap)

    @property
    def edges(self) -> Mapping[int, Any]:
        """Known upper edges by group; a pair where an empty bracket follows the group."""
        pairs = self._edge_pairs().items()
        return MappingProxyType({i: a if a == b else (a, b) for i, (a, b) in pairs})

    @cached_property
    def symbols(self) -> tuple[Any, ...]:
        """The table's free symbols, sorted by name."""
        entries = construction.entries(self._scaled) if self._symbolic else []
        return tuple(sorted({s for x in entries for s in getattr(x, "free_symbols", ())}, key=str))

    def _key(self) -> tuple[Any, ...]:
        return self.p, self.means, self.floor, self.cap, tuple(self.edges.items())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, GroupedData) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def __repr__(self) -> str:
        return f"<GroupedData of {self.k + 1:,} groups>"


def require_table(data: object) -> None:
    if not isinstance(data, GroupedData):
        raise InputError(
            f"expected a GroupedData, not a {type(data).__name__}; build one with "
            "GroupedData.from_means, or take the .data of a table from read_tables"
        )


def _require_count(groups: int) -> None:
    if not isinstance(groups, int) or groups < 1:
        raise InputError("the number of groups must be a whole number, 1 or more")
    limits.require(groups, limits.SYMBOLIC_GROUPS, "groups in a symbolic table")
