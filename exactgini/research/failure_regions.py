"""Where a rule fails on a table with several symbols.

Each pattern of the optimum is paired with each branch of the rule. The shortfall is never
negative, so on such a region the rule fails exactly where no factor of it is 0.
"""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import product
from typing import Any, NamedTuple

import sympy

from ..arithmetic import Number, exact, generators, terms
from ..arithmetic.terms import Term, expression
from ..arithmetic.working import sign_of
from ..branches import Answers, each_branch
from ..model import formulas
from ..model.polygon import Polygon
from ..solvers.chain import chains
from ..solvers.closed_forms import empty_regions
from ..solvers.closed_forms.blocks import comparison
from ..solvers.closed_forms.patterns import patterns

Signs = dict[sympy.Expr, int]


class Failure(NamedTuple):
    """Where no gap is 0 and the ``conditions`` hold, the rule falls short by ``shortfall`` > 0.

    On the ``region`` that formula holds, and may be 0, unless one of the ``divisors`` is 0.
    """

    shortfall: sympy.Expr
    conditions: list[Any]
    region: list[Any]
    divisors: list[sympy.Expr]


def _factors(x: Number) -> tuple[int, list[tuple[sympy.Expr, int]], list[tuple[sympy.Expr, int]]]:
    """Its sign apart from its factors above and below, without those that are plainly positive."""
    if not isinstance(x, Term):
        return sign_of(x), [], []
    (a, top), (b, bottom) = map(generators.factors, (x.top, x.bottom))
    above, below = ([(f, n) for f, n in side if not f.is_nonnegative] for side in (top, bottom))
    return int(sympy.sign(a * b)), above, below


def _may_have(signs: Signs) -> bool:
    return not empty_regions.is_empty(*(s * f > 0 for f, s in signs.items()), strictly=True)


def _one_branch(
    rule: Callable[[], list[Number]], branch: Answers
) -> tuple[list[Number], Signs, set[sympy.Expr]]:
    """Run a rule, and give its slopes, the signs that were chosen for it, and its divisors."""
    signs: Signs = {}
    divisors: set[sympy.Expr] = set()

    def sign_of_term(term: Term) -> int:
        sign, top, bottom = _factors(term)
        divisors.update(f for f, _ in bottom)
        for factor, power in top + bottom:
            if factor not in signs:
                possible = [x for x in (-1, 1) if _may_have({**signs, factor: x})] or [1]
                signs[factor] = (
                    possible[0] if len(possible) == 1 or branch.answer() else possible[1]
                )
            sign *= signs[factor] ** power
        return sign

    with terms.signs_from(sign_of_term):
        return rule(), signs, divisors


def failures(polygon: Polygon, rule: Callable[[Polygon], list[Number]]) -> Iterator[Failure]:
    """On a polygon in letters."""
    options = [patterns(chain)[0] for chain in chains(polygon)]
    gaps = sorted({s for m in polygon.means for s in expression(m).free_symbols}, key=str)
    branches = each_branch(partial(_one_branch, partial(rule, polygon)))
    for (slopes, signs, asked), choice in product(branches, list(product(*options))):
        slacks = [x for pattern in choice for x in pattern.slacks]
        region = [comparison(x, gaps) for x in (*slacks, *(exact(s * f) for f, s in signs.items()))]
        shortfall = sum(x.cost for x in choice) - formulas.delta(polygon, slopes)
        if shortfall and not empty_regions.is_empty(*region, strictly=True):
            yield _failure(polygon, gaps, slopes, shortfall, region, asked)


def _failure(
    polygon: Polygon,
    gaps: list[sympy.Symbol],
    slopes: list[Number],
    shortfall: Number,
    region: list[Any],
    asked: set[sympy.Expr],
) -> Failure:
    """The conditions under which a rule fails in one region.

    ``asked`` are the factors that the rule divides by.
    """
    no_ties, (_, top, bottom) = [g > 0 for g in gaps], _factors(shortfall)
    may_vanish = [f for f, _ in top if not _keeps_its_sign(f, region)]
    region = [*region, *(sympy.Ne(f, 0) for f in asked)]
    written = partial(_factored, polygon, gaps)
    conditions = [
        sympy.Ne(written(x.lhs), 0) if isinstance(x, sympy.Ne) else x
        for x in _strict([*region, *(sympy.Ne(f, 0) for f in may_vanish)], no_ties)
    ]
    divisors = {*_spreads(polygon, slopes), *(f for f, _ in bottom)}
    unsure = (f for f in divisors if not empty_regions.is_empty(*no_ties, *region, sympy.Eq(f, 0)))
    return Failure(written(expression(shortfall)), conditions, region, sorted(unsure, key=str))


def _spreads(polygon: Polygon, slopes: list[Number]) -> Iterator[sympy.Expr]:
    """The factors of each group's range of incomes, which its triangle divides by."""
    for low, high in polygon.income_ranges(slopes):
        if low is not None and high is not None:
            yield from (f for f, _ in _factors(high - low)[1])


def _factored(polygon: Polygon, gaps: list[sympy.Symbol], x: sympy.Expr) -> sympy.Expr:
    """Each factor sorted by gap. The widths sum to 1, and so do the income shares."""
    ones = {sympy.expand(expression(whole)): sympy.S.One for whole in polygon.point(-1)}
    sign, rest = sympy.factor(x).as_coeff_Mul()
    factors = []
    for factor, power in rest.as_powers_dict().items():
        flip = -1 if sign < 0 and power % 2 and not factor.is_nonnegative else 1
        sign, factor = sign * flip, factor.xreplace(ones) * flip
        if factor.is_Add:
            parts = (
                sympy.factor(c).xreplace(ones) * sympy.Mul(*map(pow, gaps, n))
                for n, c in sympy.Poly(factor, *gaps).terms()
            )
            factor = min(factor, sympy.Add(*parts), key=sympy.count_ops)
        factors.append(factor**power)
    return sympy.Mul(sign, *factors)


def _keeps_its_sign(factor: sympy.Expr, region: list[Any]) -> bool:
    """Solve one condition for a letter and its slack; then all terms may have one sign."""
    slack = sympy.Dummy()
    for side in (sympy.expand(x.lhs - x.rhs) for x in region if isinstance(x, sympy.Ge)):
        for letter in sorted(side.free_symbols, key=str):
            slope = side.diff(letter)
            if not slope.is_Add and not slope.has(letter):
                moved = sympy.expand(factor.subs(letter, letter + (slack - side) / slope))
                signs = {c > 0 for c in moved.as_coefficients_dict().values()}
                if len(signs) == 1 and moved.subs(slack, 0) != 0:
                    return True
    return False


def _strict(conditions: list[Any], given: list[Any]) -> list[Any]:
    """As few of the conditions as will do, with < for ≤ where the others rule out equality."""
    whole = [*given, *conditions]
    sharp = [
        sympy.Gt(x.lhs, x.rhs)
        if isinstance(x, sympy.Ge) and empty_regions.is_empty(*whole, sympy.Eq(x.lhs, x.rhs))
        else x
        for x in dict.fromkeys(conditions)
    ]
    return [sharp[i] for i in empty_regions.needed(sharp, *given)]
