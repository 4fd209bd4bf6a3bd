"""Where a rule fails: searches over small tables, and exact ranges of parameters."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import cycle, islice, pairwise
from random import Random
from typing import Any, SupportsIndex

from .. import limits
from ..arithmetic import Exact, Number, exact, free_symbols, ratio
from ..arithmetic.convert import count
from ..errors import InputError, NotApplicableError
from ..model import formulas
from ..model.grouped_data import GroupedData, working
from ..quantities import feasible_slopes
from ..solvers import bounds, linear
from ..solvers.chain import cost
from ..values import Printable
from . import small_tables
from .climbing import Space, Table, climb
from .rules import RULES, Rule, RuleOutcome, UsersRule, apply_rule, find_rule

_CLIMBED_GROUPS = (3, 2, 4, 5)
_STEPS = 250


def _shortfall(rule: Rule, data: GroupedData) -> Number | None:
    """Δ* less the rule's Δ; None where the rule does not apply."""
    try:
        slopes = rule.slopes(data)
    except NotApplicableError:
        return None
    return cost(working(data).scaled, linear.blocks(working(data).scaled)) - formulas.delta(
        working(data).polygon, slopes
    )


def find_counterexample(
    rule: str | UsersRule,
    *,
    worst: bool = False,
    budget: SupportsIndex = 20_000,
    groups: SupportsIndex | None = None,
    progress: Callable[[Iterable[Any]], Iterable[Any]] = iter,
) -> RuleOutcome[Fraction] | None:
    """The smallest table on which a rule fails, or the ``worst`` that is found.

    Tables have whole populations and distinct positive whole means. The ``budget`` smallest, by
    the sum of all their entries, come first. If the rule is right on those, or with ``worst``, a
    seeded search climbs the shortfall over at most half as many more. None means that the rule is
    right on all. A user's rule maps a table to its slopes, and raises ``NotApplicableError`` to
    pass over one.

    >>> find_counterexample("mehran").shortfall
    Fraction(1, 72)
    """
    search = _Search(find_rule(rule))
    budget, is_equal = count(budget, "budget", 1), rule == "mehran-equal"
    if groups is not None:
        groups = count(groups, "groups", 2)
        limits.require(groups, limits.SEARCHED_GROUPS, "groups in a search")
    for table in progress(islice(small_tables.in_order(equal=is_equal, groups=groups), budget)):
        if search.shortfall(table) and not worst:
            break
    if worst or not search.worst:
        counts = cycle([groups] if groups else _CLIMBED_GROUPS)
        for turn, n in enumerate(islice(counts, budget // (2 * _STEPS))):
            search.climb(Space(n, [1] * n if is_equal else None, least_gap=1, digits=6), turn)
    if not search.has_applied:
        title = search.rule.title
        raise NotApplicableError(f"{title} applies to none of the {budget:,} tables tried")
    return apply_rule(rule, search.worst) if search.worst else None


class _Search:
    """Keeps the table with the largest shortfall."""

    def __init__(self, rule: Rule) -> None:
        self.rule, self.has_applied = rule, False
        self.worst: GroupedData | None = None
        self._largest: Number = 0

    def shortfall(self, table: Table) -> Number | None:
        population, means = map(tuple, table)
        data = GroupedData.from_means(population, means)
        try:
            found = _shortfall(self.rule, data)
        except InputError as error:
            raise InputError(f"on population {population} with means {means}: {error}") from None
        if found is not None:
            self.has_applied = True
            if found > self._largest:
                self.worst, self._largest = data, found
        return found

    def climb(self, space: Space, seed: int) -> None:
        random = Random(seed)
        list(climb(self.shortfall, space.draw(random), space, random, _STEPS))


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
    rule: str | UsersRule, data: GroupedData, *, within: Mapping[Any, tuple[Any, Any]] | None = None
) -> FailureRange:
    """The shortfall of a rule as a formula in a table's symbols, and where it is positive."""
    import sympy

    from ..arithmetic.terms import expression
    from ..solvers import sweep

    working(data)
    chosen = find_rule(rule)
    if not data.symbols:
        raise NotApplicableError("failure_range needs a table with free symbols; try apply_rule")
    if not sweep.is_one_parameter(data):
        return _in_several(chosen, apply_rule(rule, data), within or {})
    limits.require(data.k + 1, limits.ONE_PARAMETER_GROUPS, "groups in a one-parameter table")
    (symbol,) = data.symbols
    # A user's rule works on sympy expressions, so it must not run while signs are being sampled.
    fixed = None if isinstance(rule, str) else chosen.slopes(data)
    sampled = (
        chosen if fixed is None else Rule(chosen.title, lambda _: feasible_slopes(data, fixed))
    )

    def run() -> tuple[Number | None, bool]:
        shortfall = _shortfall(sampled, data)
        return shortfall, shortfall is not None and shortfall > 0

    cells, tables = sweep.sweep(data, within or {}, run)
    at_ends = {x: v for x, table in tables.items() if (v := _shortfall(chosen, table)) is not None}
    pieces = [sweep.Cell(c.where, expression(c.value[0])) for c in cells if c.value[0] is not None]
    if not pieces and not at_ends:
        chosen.slopes(data)
    jumps = {
        x
        for piece in pieces
        for x in {piece.where.inf, piece.where.sup} & set(at_ends)
        if not (limit := piece.value.subs(symbol, x)).is_finite or exact(limit) != at_ends[x]
    }
    pieces = sweep.merged(pieces, {x: expression(v) for x, v in at_ends.items() if x not in jumps})
    pieces += [sweep.Cell(sympy.FiniteSet(x), expression(at_ends[x])) for x in jumps]
    failing = sweep.merged(
        [sweep.Cell(cell.where, True) for cell in cells if cell.value[1]],
        {x: True for x, value in at_ends.items() if value > 0},
    )
    where = sympy.Union(*(cell.where for cell in failing))
    return FailureRange(chosen.title, data, sweep.piecewise(symbol, pieces), where)


def _in_several(
    rule: Rule, outcome: RuleOutcome[Any], within: Mapping[Any, tuple[Any, Any]]
) -> FailureRange:
    """Factored formulas where the table has no ties; on ties, the plain difference."""
    import sympy

    from ..arithmetic.terms import expression
    from ..solvers import domains, regions
    from ..solvers.letters import Letters
    from .failure_regions import failures

    data = outcome.data
    limits.require(
        data.k + 1, limits.FAILURE_GROUPS, "groups for failure_range with several symbols"
    )
    scaled = working(data).scaled
    if rule is RULES["mehran"] and any(free_symbols(ratio(h, scaled.p[-1])) for h in scaled.widths):
        what = "groups for Mehran's general rule with symbols in their sizes"
        limits.require(data.k + 1, limits.MEHRAN_FAILURE_GROUPS, what, "Give the sizes as numbers.")
    best = bounds(data, within=within)
    domain, letters = domains.Domain(scaled, domains.ranges(data, within)), Letters(scaled)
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
    gaps = [b - a for a, b in pairwise([0, *polygon.means]) if b != a]
    no_ties = sympy.And(*(domain.relation(letters.number(g), True) for g in gaps))
    plain, pieces, failing, shown, odd = best.delta - outcome.delta, [], [], [], [~no_ties]
    for one in failures(polygon, rule.formula):
        region = sympy.And(no_ties, *map(own, one.region))
        if regions.is_empty(domain.condition, region):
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
