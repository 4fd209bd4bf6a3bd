"""Bounds for tables with free symbols: one closed form for each region."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from itertools import product
from typing import Any

import sympy

from ... import limits
from ...arithmetic import ZERO, Exact, Number, is_rational, total
from ...arithmetic.public_types import Given, Within
from ...arithmetic.terms import expression
from ...arithmetic.working import ratio
from ...certificates.result import Bounds
from ...model.grouped_data import GroupedData, working
from ...values import lazy
from .. import linear
from ..chain import best_slopes, chains, cost, groups_of, multipliers, proof, reaches, split_lengths
from . import breakpoints, empty_regions, valid_tables
from .given_sizes import Sized
from .patterns import Pattern, patterns
from .result import ClosedForm, Groups, piecewise
from .widths_and_gaps import Letters


def solve(data: GroupedData, within: Within) -> Bounds[Any]:
    """The closed form, by the method for this table's symbols and size."""
    given = valid_tables.ranges(data, within)
    if breakpoints.is_one_parameter(data):
        limits.require(data.k + 1, limits.ONE_PARAMETER_GROUPS, "groups in a one-parameter table")
        return _OneParameter(data, within)
    polygon = working(data).scaled
    has_sizes = all(is_rational(ratio(h, polygon.p[-1])) for h in polygon.widths)
    limits.require(
        data.k + 1,
        limits.SIZED_GROUPS if has_sizes else limits.GENERIC_GROUPS,
        "groups in a table with free symbols",
        f"It may have {limits.SIZED_GROUPS} if its sizes are rational numbers, and more with one "
        "symbol, in rational functions with rational coefficients.",
    )
    if data.k + 1 > limits.GENERIC_GROUPS:
        return _Long(data, given)
    return ManyParameters(data, given)


class _Solved(ClosedForm):
    def subs(self, values: Mapping[Any, Given]) -> Bounds:
        data = self.data.subs(values)
        return solve(data, {}) if data.symbols else linear.solve(data)


class _Long(Sized, _Solved):
    pass


class _OneParameter(_Solved):
    """Δ* is continuous and bounded, so each formula also holds at the ends of its interval."""

    _within: Within

    def __init__(self, data: GroupedData, within: Within) -> None:
        self.__dict__.update(_data=data, _within=within)
        blocks: dict[sympy.Expr, Groups] = {}

        def run(table: GroupedData) -> list[Number]:
            delta = cost(working(table).scaled, solved := linear.blocks(working(table).scaled))
            blocks.setdefault(expression(delta), groups_of(solved))
            return [delta]

        (deltas,) = self._swept(run)
        (symbol,) = data.symbols
        parts = sympy.Union(*(cell.where for cell in deltas))
        parts = parts.args if isinstance(parts, sympy.Union) else [parts]
        domain = sympy.Or(*(part.as_relational(symbol) for part in parts))
        pieces = zip(self._pieces(deltas), deltas)
        self._fill(
            data,
            domain,
            [
                (x, where, blocks[expression(x)], cell.where.is_FiniteSet)
                for (x, where), cell in pieces
            ],
        )

    def _swept(
        self, run: Callable[[GroupedData], list[Number]]
    ) -> list[list[breakpoints.Cell[Number]]]:
        """For each of the numbers that ``run`` gives, its formula on each interval."""
        cells, tables = breakpoints.sweep(self.data, self._within, lambda: run(self.data))
        ends = {end for cell in cells for end in (cell.where.inf, cell.where.sup)}
        isolated = {x: run(table) for x, table in tables.items() if x not in ends}
        count = len(cells[0].value if cells else next(iter(isolated.values())))
        return [
            breakpoints.merged(
                [breakpoints.Cell(cell.where, cell.value[i]) for cell in cells],
                {x: isolated[x][i] if x in isolated else ZERO for x in tables},
            )
            for i in range(count)
        ]

    def _pieces(self, cells: list[breakpoints.Cell[Number]]) -> list[tuple[Number, Any]]:
        return [
            (cell.value, breakpoints.condition(self.data.symbols[0], cell.where)) for cell in cells
        ]

    @lazy
    def _slopes_and_splits(self) -> list[Exact]:
        def run(table: GroupedData) -> list[Number]:
            slopes, splits = proof(working(table).scaled, linear.blocks(working(table).scaled))
            return slopes + splits

        return [
            piecewise((expression(x), where) for x, where in self._pieces(cells))
            for cells in self._swept(run)
        ]

    @property
    def slopes(self) -> tuple[Exact, ...]:
        return tuple(self._slopes_and_splits[: self.data.k])

    @property
    def splits(self) -> tuple[Exact, ...]:
        return tuple(self._slopes_and_splits[self.data.k :])


class ManyParameters(_Solved):
    """One pattern for each chain makes a region. ``worded`` has the main ones in letters."""

    _regions: list[tuple[Any, tuple[Pattern, ...]]]

    def __init__(self, data: GroupedData, given: valid_tables.Ranges) -> None:
        polygon = working(data).scaled
        domain, letters = valid_tables.Domain(polygon, given), Letters(polygon)
        lettered = [letters.chain(chain) for chain in chains(polygon)]
        self.__dict__.update(letters=letters, is_narrowed=bool(given))
        options = [patterns(chain) for chain in lettered]
        main = list(product(*(own for own, _ in options)))
        choices = main + [x for x in product(*(a + b for a, b in options)) if x not in main]
        where = [sympy.And(*(self._condition(x, domain) for x in choice)) for choice in choices]
        kept = list(range(len(main))), list(range(len(main), len(choices)))
        if not valid_tables.is_generic(polygon, data.symbols, given) or len(lettered) > 1:
            kept = empty_regions.covering(where, domain.condition)
        self.__dict__.update(_regions=[(where[i], choices[i]) for i in kept[0] + kept[1]])
        cases = [
            (
                total(letters.number(x.cost) for x in choices[i]),
                where[i],
                groups_of(x[:2] for x in choices[i]),
                i in kept[1],
            )
            for i in kept[0] + kept[1]
        ]
        self._fill(data, domain.condition, cases)
        if all(i < len(main) for i in kept[0]):
            self.__dict__.update(worded=[choices[i] for i in kept[0]])

    def _condition(self, pattern: Pattern, domain: valid_tables.Domain) -> Any:
        weak = (domain.relation(self.letters.number(x)) for x in pattern.slacks)
        return sympy.And(
            *weak, *(domain.relation(self.letters.number(x), True) for x in pattern.weights)
        )

    @lazy
    def slopes(self) -> tuple[Exact, ...]:
        """β_i + λ_i/r_i. Where r_i is 0, any feasible slope serves, so β_i stands in."""
        polygon, pieces = working(self.data).polygon, []
        for where, choice in self._regions:
            ends = best_slopes(polygon, [(x.chain, []) for x in choice])
            slopes = list(map(expression, ends))
            for chain, cuts, *_ in (x for x in choice if x.cuts):
                r = reaches(chain, cuts)
                for i, (pull, reach) in enumerate(
                    zip(multipliers(chain, cuts, r)[1:-1], r[1:]), chain.first
                ):
                    if pull and reach:
                        step, divisor = (
                            self.letters.in_symbols(expression(x))
                            for x in (ratio(pull, reach), reach)
                        )
                        slopes[i] += sympy.Piecewise(
                            (0, sympy.Eq(divisor, 0, evaluate=False)), (step, True), evaluate=False
                        )
            pieces.append([(slope, where) for slope in slopes])
        return tuple(map(piecewise, zip(*pieces)))

    @lazy
    def splits(self) -> tuple[Exact, ...]:
        """Cutting h_i in the ratio r_(i−1) : r_i is as good as at r_(i−1), and needs no cases."""
        polygon, pieces = working(self.data).polygon, []
        for where, choice in self._regions:
            parts = list(map(expression, split_lengths(polygon, [])))
            for chain, cuts, *_ in choice:
                r = reaches(chain, cuts) if cuts else [1] * len(chain.gaps)
                for i, (h, a, b) in enumerate(zip(chain.widths, r, r[1:]), chain.first):
                    parts[i] = self.letters.in_symbols(expression(ratio(h * a, a + b)))
            pieces.append([(expression(p) + x, where) for p, x in zip(polygon.p, parts)])
        return tuple(map(piecewise, zip(*pieces)))
