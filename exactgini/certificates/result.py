"""``Bounds``: the answer for one table, with its proof."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Generic, NamedTuple

from ..arithmetic import E, Number, ratio, total
from ..arithmetic.convert import exact_at
from ..arithmetic.public_types import Condition, Given
from ..errors import NotApplicableError
from ..model import formulas
from ..model.grouped_data import GroupedData, working
from ..values import Immutable, lazy
from . import checker

if TYPE_CHECKING:
    from sympy import Expr

    from .populations import ExtremalPopulation, FinitePopulation

Proof = tuple[list[Number], list[Number]]
"""Slopes and splits, for the normalised polygon."""


@dataclass(slots=True)
class Solution:
    """What a solver found, in working numbers. The proof is built when it is first needed.

    ``attained`` is None where only the proof can tell.
    """

    lower: Number
    delta: Number
    prove: Callable[[], Proof]
    attained: bool | None = None
    _proof: Proof | None = None

    @property
    def proof(self) -> Proof:
        self._proof = self.passing_proof()
        return self._proof

    def passing_proof(self) -> Proof:
        """The slopes and the splits, for one use.

        It is not kept if it had to be built, as it may take more memory than its table.
        """
        return self._proof or self.prove()


class Case(NamedTuple):
    """The upper bound is ``formula`` where ``condition`` holds.

    Each of the ``blocks`` lists groups whose triangles make one term of Δ*. A case ``on_ties`` is
    needed only where two incomes of the table coincide.
    """

    formula: Expr
    condition: Any
    blocks: tuple[tuple[int, ...], ...]
    on_ties: bool


class Bounds(Immutable, Generic[E]):
    """The optimal bounds on the Gini coefficient of ``data``, as ``bounds`` returns them.

    All but ``lower`` and ``upper`` is computed on first use. ``slopes`` and ``splits`` are plain
    tuples, so ``slopes[0]`` is β*_1. Results with the same table and bounds are equal.
    """

    _data: GroupedData[E]
    _method: str
    _solution: Solution
    _trace: Any

    def __init__(
        self, data: GroupedData[E], method: str, found: Solution, trace: Any = None
    ) -> None:
        self.__dict__.update(_data=data, _method=method, _solution=found, _trace=trace)

    @property
    def data(self) -> GroupedData[E]:
        return self._data

    @property
    def method(self) -> str:
        """``"linear"``, ``"recursive"``, or ``"saved"`` for a result that was read from JSON."""
        return self._method

    @property
    def trace(self) -> Any:
        """The recursive method's ``Step`` for the whole table; None for the linear method."""
        return self._trace

    @lazy
    def lower(self) -> E:
        """GL."""
        return working(self._data).public(self._solution.lower)

    @lazy
    def upper(self) -> E:
        """GU, which is GL + Δ*."""
        return working(self._data).public(total([self._solution.lower, self._solution.delta]))

    @lazy
    def delta(self) -> E:
        """Δ*, which is ``upper − lower``."""
        return working(self._data).public(self._solution.delta)

    @lazy
    def midpoint(self) -> E:
        """The mean of the two bounds. No other single figure has a smaller greatest error."""
        found = self._solution
        return working(self._data).public(total([found.lower, ratio(found.delta, 2)]))

    @lazy
    def fine_upper(self) -> E | None:
        """The bound of Theorem 2; None outside the paper's setting."""
        table = working(self._data)
        if not table.scaled.is_papers_setting:
            return None
        return table.public(formulas.fine_upper(table.scaled))

    @lazy
    def slopes(self) -> tuple[E, ...]:
        """β*_1, …, β*_k, at which Δ is greatest."""
        return tuple(map(working(self._data).public, self._solution.proof[0]))

    @lazy
    def splits(self) -> tuple[E, ...]:
        """z_1, …, z_(k+1), at which D is least."""
        return tuple(map(working(self._data).public, self._solution.proof[1]))

    @property
    def attained(self) -> Condition:
        """True if some population has the Gini coefficient ``upper``; False for a supremum."""
        found = self._solution
        if found.attained is not None:
            return found.attained
        return not any(formulas.escaping_shares(working(self._data).polygon, found.proof[0]))

    @property
    def domain(self) -> Condition:
        """The condition on free symbols under which the result holds; True without symbols."""
        return True

    @lazy
    def cases(self) -> tuple[Case, ...]:
        """The pieces of a closed form, the main ones first; empty without free symbols."""
        return ()

    @lazy
    def extremal(self) -> ExtremalPopulation[E]:
        """The population that attains ``upper``, or the limit of those that approach it."""
        from .populations import extremal_population

        return extremal_population(self._data, self._solution.proof[0])

    def finite_population(self, epsilon: Given) -> FinitePopulation[E]:
        """Whole people with this table and a Gini coefficient within ε of ``upper``."""
        from .populations import finite_population

        found = self._solution
        upper = found.lower + found.delta
        return finite_population(self._data, found.proof[0], upper, exact_at(epsilon, "epsilon"))

    def check(self) -> None:
        """Prove the bounds from the slopes and splits, or raise ``CertificateError``."""
        checker.check_certificate(
            self._data, lower=self.lower, upper=self.upper, slopes=self.slopes, splits=self.splits
        )

    def subs(self, values: Mapping[Any, Given]) -> Bounds:
        """The result for the table with values for its free symbols."""
        raise NotApplicableError("this result has no free symbols")

    def _key(self) -> tuple[object, ...]:
        return self._data, self.lower, self.upper, self.domain

    def __repr__(self) -> str:
        return f"Bounds(lower={self.lower}, upper={self.upper})"


def solution(result: Bounds) -> Solution:
    """The way into a result for the other layers."""
    return result._solution
