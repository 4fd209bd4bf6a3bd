"""``Bounds``: the answer for one table, with its proof."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any

from ..arithmetic import Exact, Number, public, total
from ..arithmetic.convert import exact_at
from ..errors import NotApplicableError
from ..model import formulas
from ..model.grouped_data import GroupedData
from ..values import Printable
from . import checker

if TYPE_CHECKING:
    from .populations import ExtremalPopulation, FinitePopulation

Proof = tuple[list[Number], list[Number]]
"""Slopes and splits, for the normalised polygon."""


class Bounds(Printable):
    """The optimal bounds on the Gini coefficient of ``data``, as ``bounds`` returns them.

    All but ``lower`` and ``upper`` is computed on first use. ``slopes`` and ``splits`` are
    plain tuples, so ``slopes[0]`` is β*_1.
    """

    data: GroupedData
    method: str
    lower: Exact
    upper: Exact
    trace: Any
    """The recursive method's ``Step`` for the whole table; None for the linear method."""
    _lower: Number
    _delta: Number
    _prove: Callable[[], Proof]

    def __init__(
        self,
        data: GroupedData,
        method: str,
        delta: Number,
        prove: Callable[[], Proof],
        trace: Any = None,
    ) -> None:
        lower, symbolic = formulas.lower(data._scaled), data._symbolic
        upper = total([lower, delta]) if symbolic else lower + delta
        self.__dict__.update(
            data=data,
            method=method,
            lower=public(lower, symbolic),
            upper=public(upper, symbolic),
            trace=trace,
            _lower=lower,
            _delta=delta,
            _prove=prove,
        )

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("a result cannot be changed")

    @cached_property
    def _proof(self) -> Proof:
        return self._prove()

    @cached_property
    def delta(self) -> Exact:
        """Δ*, which is ``upper − lower``."""
        return self.data._public(self._delta)

    @cached_property
    def fine_upper(self) -> Exact | None:
        """The bound of Theorem 2; None outside the paper's setting."""
        polygon = self.data._scaled
        if not polygon.is_papers_setting:
            return None
        return self.data._public(total([self._lower, formulas.fine_gap(polygon)]))

    @cached_property
    def slopes(self) -> tuple[Exact, ...]:
        """β*_1, …, β*_k, at which Δ is greatest."""
        return tuple(map(self.data._public, self._proof[0]))

    @cached_property
    def splits(self) -> tuple[Exact, ...]:
        """z_1, …, z_(k+1), at which D is least."""
        return tuple(map(self.data._public, self._proof[1]))

    @cached_property
    def attained(self) -> Any:
        """True if some population has the Gini coefficient ``upper``; False for a supremum."""
        return not any(formulas.escaping_shares(self.data._polygon, self._proof[0]))

    @property
    def domain(self) -> Any:
        """The condition on free symbols under which the result holds; True without symbols."""
        return True

    @cached_property
    def extremal(self) -> ExtremalPopulation:
        """The population that attains ``upper``, or the limit of those that approach it."""
        from .populations import extremal_population

        return extremal_population(self.data, self._proof[0])

    def finite_population(self, epsilon: Any) -> FinitePopulation:
        """Whole people with this table and a Gini coefficient within ε of ``upper``."""
        from .populations import finite_population

        slopes = self._proof[0]
        upper = self._lower + self._delta
        return finite_population(self.data, slopes, upper, exact_at(epsilon, "epsilon"))

    def check(self) -> None:
        """Prove the bounds from the slopes and splits, or raise ``CertificateError``."""
        checker.check_certificate(
            self.data, lower=self.lower, upper=self.upper, slopes=self.slopes, splits=self.splits
        )

    def subs(self, values: Mapping[Any, Any]) -> Bounds:
        """The result for the table with values for its free symbols."""
        raise NotApplicableError("this result has no free symbols")

    def __repr__(self) -> str:
        return f"Bounds(lower={self.lower}, upper={self.upper})"
