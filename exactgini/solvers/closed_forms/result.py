"""``ClosedForm``: the bounds of a table with free symbols, as formulas with cases."""

from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import Any

import sympy

from ...arithmetic import ZERO, Number, exact, total
from ...arithmetic.terms import expression
from ...certificates.result import Bounds, Case, Proof, Solution
from ...errors import NotApplicableError
from ...model import formulas
from ...model.grouped_data import GroupedData, working
from ...values import lazy
from .patterns import Pattern
from .widths_and_gaps import Letters

Groups = tuple[tuple[int, ...], ...]
"""The groups of each block."""


class ClosedForm(Bounds):
    """``upper``, ``delta``, slopes and splits are ``Piecewise``; ``attained`` is a condition."""

    _domain: Any
    deltas: list[sympy.Expr]
    """Δ* in each of the ``cases``."""
    is_narrowed = False
    worded: Sequence[tuple[Pattern, ...]] = ()
    """For several symbols, the patterns of each main case, in ``letters``."""
    letters: Letters

    def _fill(
        self, data: GroupedData, domain: Any, found: list[tuple[Number, Any, Groups, bool]]
    ) -> None:
        """Regions with one formula become one case."""
        lower, cases = formulas.lower(working(data).scaled), dict[sympy.Expr, Case]()
        for delta, where, blocks, on_ties in found:
            if same := cases.get(key := expression(delta)):
                cases[key] = same._replace(condition=same.condition | where)
            else:
                cases[key] = Case(expression(total([lower, delta])), where, blocks, on_ties)
        self._keep(data, domain, list(cases.items()))

    def _keep(self, data: GroupedData, domain: Any, cases: list[tuple[sympy.Expr, Case]]) -> None:
        """Each case with its Δ*."""
        self.__dict__.update(
            _data=data,
            _method="linear",
            cases=tuple(case for _, case in cases),
            deltas=[delta for delta, _ in cases],
            _trace=None,
            _domain=domain,
            _solution=Solution(formulas.lower(working(data).scaled), ZERO, _needs_numbers),
        )

    @lazy
    def upper(self) -> Any:
        return self._by_cases(case.formula for case in self.cases)

    @lazy
    def delta(self) -> Any:
        return self._by_cases(self.deltas)

    @lazy
    def midpoint(self) -> Any:
        return self._by_cases(self.lower + delta / 2 for delta in self.deltas)

    def _by_cases(self, values: Iterable[sympy.Expr]) -> Any:
        return sympy.Piecewise(*zip(values, (case.condition for case in self.cases)))

    @property
    def domain(self) -> Any:
        return self._domain

    @property
    def attained(self) -> Any:
        shares = formulas.escaping_shares(
            working(self.data).polygon, [exact(s) for s in self.slopes]
        )
        return sympy.And(*(sympy.Eq(expression(share), 0) for share in shares))


def _needs_numbers() -> Proof:
    raise NotApplicableError("this needs numbers; call result.subs({symbol: value}) first")


def piecewise(pieces: Iterable[tuple[sympy.Expr, Any]]) -> sympy.Expr:
    """A Piecewise with equal neighbours joined, since sympy would multiply their conditions out."""
    runs = groupby(pieces, key=lambda piece: piece[0])
    return sympy.Piecewise(*((x, sympy.Or(*(where for _, where in run))) for x, run in runs))
