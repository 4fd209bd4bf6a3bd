"""Bounds for tables with free symbols: one closed form for each region."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

import sympy

from .. import limits
from ..arithmetic import ZERO, Exact, Number, exact, generators, total
from ..arithmetic.public_types import Given
from ..arithmetic.terms import Term, expression
from ..certificates.result import Bounds, Proof, Solution
from ..errors import NotApplicableError
from ..model import formulas
from ..model.grouped_data import GroupedData, working
from ..values import lazy
from . import domains, linear, patterns, sweep
from .chain import Solved, cost, proof, reaches

Within = Mapping[Any, tuple[Any, Any]]


def solve(data: GroupedData, within: Within) -> Bounds[Any]:
    given = domains.ranges(data, within)
    if sweep.is_one_parameter(data):
        limits.require(data.k + 1, limits.ONE_PARAMETER_GROUPS, "groups in a one-parameter table")
        return _OneParameter(data, within)
    limits.require(
        data.k + 1,
        limits.GENERIC_GROUPS,
        "groups in a table with free symbols",
        "A larger one may have one symbol, in rational functions with rational coefficients.",
    )
    return _ManyParameters(data, given)


class _Parametric(Bounds):
    """``upper``, ``delta``, slopes and splits are ``Piecewise``; ``attained`` is a condition."""

    _domain: Any

    def _fill(self, data: GroupedData, domain: Any, deltas: list[tuple[Number, Any]]) -> None:
        lower = formulas.lower(working(data).scaled)
        self.__dict__.update(
            _data=data,
            _method="linear",
            _ends=(
                expression(lower),
                _piecewise([(total([lower, delta]), where) for delta, where in deltas]),
            ),
            delta=_piecewise(deltas),
            _trace=None,
            _domain=domain,
            _solution=Solution(lower, ZERO, _needs_numbers),
        )

    @property
    def domain(self) -> Any:
        return self._domain

    @property
    def attained(self) -> Any:
        shares = formulas.escaping_shares(
            working(self.data).polygon, [exact(s) for s in self.slopes]
        )
        return sympy.And(*(sympy.Eq(expression(share), 0) for share in shares))

    def subs(self, values: Mapping[Any, Given]) -> Bounds:
        data = self.data.subs(values)
        return solve(data, {}) if data.symbols else linear.solve(data)


def _needs_numbers() -> Proof:
    raise NotApplicableError("this needs numbers; call result.subs({symbol: value}) first")


def _piecewise(pieces: list[tuple[Number, Any]]) -> sympy.Expr:
    return sympy.Piecewise(*((expression(x), where) for x, where in pieces))


class _OneParameter(_Parametric):
    """Δ* is continuous and bounded, so each formula also holds at the ends of its interval."""

    _within: Within

    def __init__(self, data: GroupedData, within: Within) -> None:
        self.__dict__.update(_data=data, _within=within)
        (deltas,) = self._swept(
            lambda table: [cost(working(table).scaled, linear.blocks(working(table).scaled))]
        )
        (symbol,) = data.symbols
        parts = sympy.Union(*(cell.where for cell in deltas))
        parts = parts.args if isinstance(parts, sympy.Union) else [parts]
        domain = sympy.Or(*(part.as_relational(symbol) for part in parts))
        self._fill(data, domain, self._pieces(deltas))

    def _swept(self, run: Callable[[GroupedData], list[Number]]) -> list[list[sweep.Cell[Number]]]:
        """For each of the numbers that ``run`` gives, its formula on each interval."""
        cells, tables = sweep.sweep(self.data, self._within, lambda: run(self.data))
        ends = {end for cell in cells for end in (cell.where.inf, cell.where.sup)}
        isolated = {x: run(table) for x, table in tables.items() if x not in ends}
        count = len(cells[0].value if cells else next(iter(isolated.values())))
        return [
            sweep.merged(
                [sweep.Cell(cell.where, cell.value[i]) for cell in cells],
                {x: isolated[x][i] if x in isolated else ZERO for x in tables},
            )
            for i in range(count)
        ]

    def _pieces(self, cells: list[sweep.Cell[Number]]) -> list[tuple[Number, Any]]:
        return [(cell.value, sweep.condition(self.data.symbols[0], cell.where)) for cell in cells]

    @lazy
    def _slopes_and_splits(self) -> list[Exact]:
        def run(table: GroupedData) -> list[Number]:
            slopes, splits = proof(working(table).scaled, linear.blocks(working(table).scaled))
            return slopes + splits

        return [_piecewise(self._pieces(cells)) for cells in self._swept(run)]

    @property
    def slopes(self) -> tuple[Exact, ...]:
        return tuple(self._slopes_and_splits[: self.data.k])

    @property
    def splits(self) -> tuple[Exact, ...]:
        return tuple(self._slopes_and_splits[self.data.k :])


class _ManyParameters(_Parametric):
    _regions: list[tuple[Any, Solved]]

    def __init__(self, data: GroupedData, given: domains.Ranges) -> None:
        polygon = working(data).scaled
        domain = domains.Domain(polygon, given)
        self.__dict__.update(_regions=list(patterns.regions(polygon, domain)))
        deltas = [(cost(polygon, pattern), where) for where, pattern in self._regions]
        self._fill(data, domain.condition, deltas)

    @lazy
    def _proofs(self) -> list[tuple[Proof, Any]]:
        return [
            (proof(working(self.data).scaled, pattern), where) for where, pattern in self._regions
        ]

    @lazy
    def slopes(self) -> tuple[Exact, ...]:
        """Where λ_i/r_i is 0/0, any feasible slope serves, so β_i stands in."""
        betas = working(self.data).polygon.means[:-1]
        pieces: list[list[tuple[Number, Any]]] = [[] for _ in betas]
        for ((slopes, _), where), (_, pattern) in zip(self._proofs, self._regions):
            divisors = {
                group: r
                for chain, cuts in pattern
                for group, r in enumerate(reaches(chain, cuts)[1:-1], chain.first)
            }
            for i, (slope, beta) in enumerate(zip(slopes, betas)):
                if slope != beta and isinstance(divisor := divisors.get(i), Term):
                    defined = sympy.Ne(generators.as_sympy(divisor.top), 0)
                    pieces[i] += [(slope, where & defined), (beta, where)]
                else:
                    pieces[i].append((slope, where))
        return tuple(map(_piecewise, pieces))

    @lazy
    def splits(self) -> tuple[Exact, ...]:
        return tuple(
            _piecewise([(splits[i], where) for (_, splits), where in self._proofs])
            for i in range(self.data.k + 1)
        )
