"""Exactly where a rule fails on a table with free symbols."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import sympy

from .. import limits
from ..arithmetic import Exact, Number, exact
from ..arithmetic.public_types import Within
from ..arithmetic.terms import expression
from ..errors import NotApplicableError
from ..model.grouped_data import GroupedData, working
from ..model.polygon import gaps_of
from ..quantities import feasible_slopes
from ..solvers import bounds
from ..solvers.closed_forms import breakpoints, empty_regions, valid_tables
from ..solvers.closed_forms.widths_and_gaps import Letters
from ..values import Printable
from .failure_regions import failures
from .rules import Rule, RuleOutcome, UsersRule, apply_rule, find_rule, shortfall_of


@dataclass(frozen=True)
class FailureRange(Printable):
    """A rule on a table with free symbols. It fails exactly ``where``.

    That is a sympy set for one symbol, and a condition for several. ``shortfall`` is Δ* less the
    rule's Δ. Both hold wherever the table is valid and the rule applies.
    """

    rule: str
    data: GroupedData
    shortfall: Exact
    where: Any
    failures: Sequence[tuple[Any, Sequence[Any]]] = field(default=(), repr=False, compare=False)
    """For several symbols: each shortfall, and where it is positive."""
    letters: Mapping[Any, Any] = field(default_factory=dict, repr=False, compare=False)
    assumes_no_ties: bool = field(default=False, repr=False, compare=False)
    """Whether ``failures`` leaves out the tables with equal means."""


def failure_range(
    rule: str | UsersRule, data: GroupedData, *, within: Within | None = None
) -> FailureRange:
    """The shortfall of a rule as a formula in a table's symbols, and where it is positive."""
    working(data)
    chosen = find_rule(rule)
    if not data.symbols:
        raise NotApplicableError("failure_range needs a table with free symbols; try apply_rule")
    if not breakpoints.is_one_parameter(data):
        return _in_several(chosen, apply_rule(rule, data), within or {})
    return _in_one(chosen, data, within or {})


def _in_one(chosen: Rule, data: GroupedData, within: Within) -> FailureRange:
    """Where a rule fails on a table with one symbol."""
    limits.require(data.k + 1, limits.ONE_PARAMETER_GROUPS, "groups in a one-parameter table")
    (symbol,) = data.symbols
    # A user's rule works on sympy expressions, so it must not run while signs are being sampled.
    fixed = None if chosen.formula else chosen.slopes(data)
    sampled = (
        chosen if fixed is None else Rule(chosen.title, lambda _: feasible_slopes(data, fixed))
    )

    def run() -> tuple[Number | None, bool]:
        shortfall = shortfall_of(sampled, data)
        return shortfall, shortfall is not None and shortfall > 0

    cells, tables = breakpoints.sweep(data, within, run)
    at_ends = {
        x: v for x, table in tables.items() if (v := shortfall_of(chosen, table)) is not None
    }
    pieces = [
        breakpoints.Cell(c.where, expression(c.value[0])) for c in cells if c.value[0] is not None
    ]
    if not pieces and not at_ends:
        chosen.slopes(data)
    failing = breakpoints.merged(
        [breakpoints.Cell(cell.where, True) for cell in cells if cell.value[1]],
        {x: True for x, value in at_ends.items() if value > 0},
    )
    where = sympy.Union(*(cell.where for cell in failing))
    return FailureRange(chosen.title, data, _joined(symbol, pieces, at_ends), where)


def _joined(symbol: sympy.Symbol, pieces: list[Any], at_ends: dict[Any, Number]) -> Exact:
    """One formula. An end at which the shortfall jumps is a piece of its own."""
    jumps = {
        x
        for piece in pieces
        for x in {piece.where.inf, piece.where.sup} & set(at_ends)
        if not (limit := piece.value.subs(symbol, x)).is_finite or exact(limit) != at_ends[x]
    }
    pieces = breakpoints.merged(
        pieces, {x: expression(v) for x, v in at_ends.items() if x not in jumps}
    )
    pieces += [breakpoints.Cell(sympy.FiniteSet(x), expression(at_ends[x])) for x in jumps]
    return breakpoints.piecewise(symbol, pieces)


def _in_several(rule: Rule, outcome: RuleOutcome[Any], within: Within) -> FailureRange:
    """Where a rule fails on a table with several symbols.

    Factored formulas where the table has no ties; on ties, the plain difference.
    """
    data = outcome.data
    limits.require(
        data.k + 1, limits.FAILURE_GROUPS, "groups for failure_range with several symbols"
    )
    scaled = working(data).scaled
    best = bounds(data, within=within)
    domain, letters = (
        valid_tables.Domain(scaled, valid_tables.ranges(data, within)),
        Letters(scaled),
    )
    if rule.formula is None:
        pieces = (
            [(expression(exact(x) - exact(outcome.delta)), where) for x, where in best.delta.args]
            if best.delta.is_Piecewise
            else [(expression(exact(best.delta) - exact(outcome.delta)), sympy.true)]
        )
        shown = [(x, [where, x > 0]) for x, where in pieces if x != 0]
        where = sympy.Or(*(sympy.And(*conditions) for _, conditions in shown))
        return FailureRange(rule.title, data, sympy.Piecewise(*pieces), where, shown)

    def own(condition: Any) -> Any:
        x = letters.number(exact(condition.lhs - condition.rhs))
        if isinstance(condition, sympy.Ne):
            return sympy.Ne(expression(x).as_numer_denom()[0], 0)
        return domain.relation(x, isinstance(condition, sympy.Gt))

    polygon = letters.polygon()
    gaps = [g for g in gaps_of(polygon.means) if g]
    no_ties = sympy.And(*(domain.relation(letters.number(g), True) for g in gaps))
    plain, pieces, failing, shown, odd = best.delta - outcome.delta, [], [], [], [~no_ties]
    for one in failures(polygon, rule.formula):
        region = sympy.And(no_ties, *map(own, one.region))
        if empty_regions.is_empty(domain.condition, region):
            continue
        defined = sympy.And(*(own(sympy.Ne(f, 0)) for f in one.divisors))
        pieces.append((expression(letters.number(exact(one.shortfall))), region & defined))
        failing.append(sympy.And(no_ties, defined, *map(own, one.conditions)))
        odd += [region & ~defined]
        shown.append((one.shortfall, one.conditions))
    shortfall = sympy.Piecewise(*pieces, (plain, sympy.Or(*odd)), (0, True), evaluate=False)
    where = sympy.Or(*failing, sympy.And(sympy.Or(*odd), sympy.Gt(plain, 0, evaluate=False)))
    used = letters.used_by(x for formula, conditions in shown for x in (formula, *conditions))
    return FailureRange(rule.title, data, shortfall, where, shown, used, assumes_no_ties=True)
