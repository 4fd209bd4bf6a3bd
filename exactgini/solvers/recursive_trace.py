"""The recursive solver's work, as objects that a user can walk."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial

from .. import limits, quantities
from ..arithmetic import E, Exact
from ..arithmetic.infinity import Infinity
from ..certificates.result import Bounds, Solution
from ..errors import NotApplicableError
from ..model import affine, formulas
from ..model.affine import AffineMap
from ..model.grouped_data import GroupedData, table_of, working
from ..model.indexed import Indexed
from ..model.working_table import WorkingTable
from ..quantities import papers_polygon
from ..values import Immutable, Printable, lazy
from . import recursive


def solve(data: GroupedData[E]) -> Bounds[E]:
    """The bounds by the paper's Algorithm 1, with the trace of its steps."""
    table = working(data)
    most = limits.RECURSIVE_IRRATIONAL_GROUPS if table.symbolic else limits.RECURSIVE_GROUPS
    limits.require(data.k + 1, most, "groups for the recursive method", "Use the linear method.")
    if data.symbols:
        raise NotApplicableError("the recursive method needs numbers; use the linear method")
    memo: recursive.Memo = {}
    root = recursive.solve(papers_polygon(data, "the recursive method"), 1, memo)
    prove = partial(recursive.proof, root, memo)
    return Bounds(
        data,
        "recursive",
        Solution(formulas.lower(table.scaled), root.value, prove),
        Step(root, memo, table.symbolic),
    )


@dataclass(frozen=True)
class Branch(Printable):
    """The case β*_(j−1) = β*_j = β_j of Theorem 4. A side without area has no map or step."""

    j: int
    value: Exact
    slopes: tuple[Exact, ...]
    left_map: AffineMap[Exact] | None
    left: Step | None
    right_map: AffineMap[Exact] | None
    right: Step | None


class Step(Immutable):
    """One call of Algorithm 1, in its own coordinates, in which its groups end at (1, 1)."""

    _problem: recursive.Problem
    _memo: recursive.Memo
    _table: WorkingTable

    def __init__(self, problem: recursive.Problem, memo: recursive.Memo, symbolic: bool) -> None:
        table: WorkingTable = WorkingTable(problem.polygon, symbolic=symbolic)
        vars(self).update(_problem=problem, _memo=memo, _table=table)

    @lazy
    def data(self) -> GroupedData:
        return table_of(self._table)

    @property
    def groups(self) -> range:
        return range(self._problem.first, self._problem.first + self.data.k + 1)

    @property
    def winner(self) -> int | None:
        """The best j; None if Theorem 3's condition holds."""
        return self._problem.winner

    @property
    def condition(self) -> bool:
        return self.winner is None

    @property
    def z(self) -> Indexed[Exact]:
        return quantities.z(self.data)

    @property
    def w(self) -> Indexed[Exact]:
        return quantities.w(self.data)

    @property
    def B(self) -> Indexed[Exact | Infinity]:
        return quantities.B(self.data)

    @property
    def value(self) -> Exact:
        """Δ* of this problem."""
        return self._table.public(self._problem.value)

    @property
    def slopes(self) -> tuple[Exact, ...]:
        return tuple(map(self._table.public, recursive.best_slopes(self._problem, self._memo)))

    @lazy
    def branches(self) -> tuple[Branch, ...]:
        """The branches j = 1, …, k + 1; none if the condition holds."""
        return () if self.condition else tuple(map(self._branch, range(1, self.data.k + 2)))

    @property
    def memo(self) -> dict[tuple[int, int], Exact]:
        """M(i, j): Δ* of the mapped points i, …, j, for each sub-problem that was solved."""
        return {key: self._table.public(self._memo[key].value) for key in sorted(self._memo)}

    def _branch(self, j: int) -> Branch:
        both = recursive.sides(self._problem, j, self._memo)
        value = self._table.public(recursive.branch_value(both))
        slopes = map(self._table.public, recursive.branch_slopes(self._problem, j, self._memo))
        return Branch(j, value, tuple(slopes), *self._side(both[0]), *self._side(both[1]))

    def _side(self, side: recursive.Side | None) -> tuple[AffineMap[Exact] | None, Step | None]:
        if side is None:
            return None, None
        step = Step(side.problem, self._memo, self._table.symbolic)
        return affine.converted(side.map, self._table.public), step

    def _key(self) -> tuple[object, ...]:
        return self.groups, self.data

    def __repr__(self) -> str:
        return f"<Step for groups {self.groups[0]} to {self.groups[-1]}>"
