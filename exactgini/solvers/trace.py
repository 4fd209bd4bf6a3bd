"""The recursive solver's work, as objects that a user can walk."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property, partial

from .. import limits
from ..arithmetic import Exact
from ..certificates.result import Bounds
from ..errors import NotApplicableError
from ..model import affine, formulas
from ..model.affine import AffineMap
from ..model.grouped_data import GroupedData
from ..model.indexed import Indexed
from ..quantities import papers_polygon
from ..values import Printable
from . import recursive


def solve(data: GroupedData) -> Bounds:
    most = limits.RECURSIVE_IRRATIONAL_GROUPS if data._symbolic else limits.RECURSIVE_GROUPS
    limits.require(data.k + 1, most, "groups for the recursive method", "Use the linear method.")
    if data.symbols:
        raise NotApplicableError("the recursive method needs numbers; use the linear method")
    memo: recursive.Memo = {}
    root = recursive.solve(papers_polygon(data, "the recursive method"), 1, memo)
    prove = partial(recursive.proof, root, memo)
    return Bounds(data, "recursive", root.value, prove, Step(root, memo, data._symbolic))


@dataclass(frozen=True)
class Branch(Printable):
    """The case β*_(j−1) = β*_j = β_j of Theorem 4. A side without area has no map or step."""

    j: int
    value: Exact
    slopes: tuple[Exact, ...]
    left_map: AffineMap | None
    left: Step | None
    right_map: AffineMap | None
    right: Step | None


class Step(Printable):
    """One call of Algorithm 1, in its own coordinates, in which its groups end at (1, 1)."""

    def __init__(self, problem: recursive.Problem, memo: recursive.Memo, symbolic: bool) -> None:
        self._problem = problem
        self._memo = memo
        self.data = GroupedData._of(problem.polygon, symbolic=symbolic)
        self.groups = range(problem.first, problem.first + problem.polygon.k + 1)
        self.condition = problem.winner is None
        self.winner = problem.winner

    @property
    def z(self) -> Indexed:
        return self.data._indexed("z", 1, formulas.z(self._problem.polygon))

    @property
    def w(self) -> Indexed:
        return self.data._indexed("w", 1, formulas.w(self._problem.polygon))

    @property
    def B(self) -> Indexed:
        return self.data._indexed("B", 1, formulas.B(self._problem.polygon))

    @property
    def value(self) -> Exact:
        """Δ* of this problem."""
        return self.data._public(self._problem.value)

    @property
    def slopes(self) -> tuple[Exact, ...]:
        return tuple(map(self.data._public, recursive.best_slopes(self._problem, self._memo)))

    @cached_property
    def branches(self) -> tuple[Branch, ...]:
        """The branches j = 1, …, k + 1; none if the condition holds."""
        return () if self.condition else tuple(map(self._branch, range(1, self.data.k + 2)))

    @property
    def memo(self) -> dict[tuple[int, int], Exact]:
        """M(i, j): Δ* of the mapped points i, …, j, for each sub-problem that was solved."""
        return {key: self.data._public(self._memo[key].value) for key in sorted(self._memo)}

    def _branch(self, j: int) -> Branch:
        both = recursive.sides(self._problem, j, self._memo)
        value = self.data._public(recursive.branch_value(both))
        slopes = tuple(
            map(self.data._public, recursive.branch_slopes(self._problem, j, self._memo))
        )
        return Branch(j, value, slopes, *self._side(both[0]), *self._side(both[1]))

    def _side(self, side: recursive.Side | None) -> tuple[AffineMap | None, Step | None]:
        if side is None:
            return None, None
        step = Step(side.problem, self._memo, self.data._symbolic)
        return affine.converted(side.map, self.data._public), step

    def __repr__(self) -> str:
        return f"<Step for groups {self.groups[0]} to {self.groups[-1]}>"
