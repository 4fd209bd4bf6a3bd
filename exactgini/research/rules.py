"""The rules of Mehran (1975) and Silber (1990), which Shi and Zhang refute.

Each picks feasible slopes, so GL + Δ at them is at most the optimal upper bound, and is not
an upper bound itself where it is less.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, cast

from ..arithmetic import E, Number, exact, free_symbols, maximum, minimum, ratio, total
from ..arithmetic.public_types import Condition, Given
from ..certificates.populations import FinitePopulation
from ..certificates.result import Bounds
from ..errors import InputError, NotApplicableError, quoted
from ..model import formulas
from ..model.grouped_data import GroupedData, working
from ..model.polygon import Polygon
from ..quantities import feasible_slopes, papers_polygon
from ..solvers import bounds, linear
from ..solvers.chain import cost
from ..values import Printable, lazy

UsersRule = Callable[[GroupedData[Any]], Iterable[Given]]


def mehran(polygon: Polygon) -> list[Number]:
    """β*_i = (L(p_i) − c_i)/(p_i − d_i), moved into [β_i, β_(i+1)]. Mehran's d, c are z, w."""
    slopes: list[Number] = []
    for i, d, c in zip(range(1, polygon.k + 1), formulas.z(polygon), formulas.w(polygon)):
        if polygon.p[i] == d:
            raise NotApplicableError(
                f"Mehran's general rule divides by zero here, since p_{i} = d_{i}. "
                "For equal groups his rule is mehran-equal."
            )
        slope = maximum(ratio(polygon.L[i] - c, polygon.p[i] - d), polygon.beta[i])
        slopes.append(minimum(slope, polygon.beta[i + 1]))
    return slopes


def mehran_equal(polygon: Polygon) -> list[Number]:
    """β*_i = β_(k + 2 − 2⌊(k + 2 − i)/2⌋), for groups of equal size."""
    for i, h in enumerate(polygon.widths, 1):
        if h != polygon.widths[0]:
            raise NotApplicableError(
                f"Mehran's equal-width rule needs equal groups, but groups 1 and {i} differ"
            )
    k = polygon.k
    return [polygon.beta[k + 2 - 2 * ((k + 2 - i) // 2)] for i in range(1, k + 1)]


def silber(polygon: Polygon) -> list[Number]:
    """β*_i = (L(p_(i+1)) − L(p_(i−1)))/(p_(i+1) − p_(i−1))."""
    p, L = polygon.p, polygon.L
    return [ratio(L[i + 1] - L[i - 1], p[i + 1] - p[i - 1]) for i in range(1, polygon.k + 1)]


class Rule(NamedTuple):
    """A rule that picks slopes. A published one has a ``formula``, which statements can use too."""

    title: str
    slopes: Callable[[GroupedData], list[Number]]
    formula: Callable[[Polygon], list[Number]] | None = None
    needs_equal_groups: bool = False


def _published(
    title: str, formula: Callable[[Polygon], list[Number]], needs_equal_groups: bool = False
) -> Rule:
    return Rule(
        title, lambda data: formula(papers_polygon(data, title)), formula, needs_equal_groups
    )


RULES = {
    "mehran": _published("Mehran's rule", mehran),
    "mehran-equal": _published("Mehran's equal-width rule", mehran_equal, needs_equal_groups=True),
    "silber": _published("Silber's rule", silber),
}
"""The published rules. The library, the command line and the tracer all read this list."""


def find_rule(rule: str | UsersRule) -> Rule:
    if callable(rule):
        title = f"The rule {getattr(rule, '__name__', 'given')}"
        return Rule(title, lambda data: feasible_slopes(data, rule(data)))
    if rule not in RULES:
        raise InputError(f"there is no rule {quoted(rule)}; choose from {', '.join(RULES)}")
    return RULES[rule]


@dataclass(frozen=True)
class RuleOutcome(Printable, Generic[E]):
    """What a rule gives on a table. ``claimed`` is GL + Δ at its slopes: not a valid bound."""

    rule: str
    data: GroupedData[E]
    slopes: tuple[E, ...]
    delta: E
    claimed: E

    @lazy
    def optimal(self) -> Bounds[E]:
        return bounds(self.data)

    @lazy
    def shortfall(self) -> E:
        """Δ* less the rule's Δ."""
        if self.data.symbols:
            return cast(E, self.optimal.delta - self.delta)
        return working(self.data).public(exact(self.optimal.delta) - exact(self.delta))

    @property
    def fails(self) -> Condition:
        """Whether some population with this table has a Gini coefficient above ``claimed``."""
        return self.shortfall > 0 if self.data.symbols else bool(exact(self.shortfall) > 0)

    @lazy
    def witness(self) -> FinitePopulation[E] | None:
        """Such a population, with at least half the shortfall; None if the rule is right."""
        if self.fails is False:
            return None
        return self.optimal.finite_population(self.shortfall / 2)


def apply_rule(rule: str | UsersRule, data: GroupedData[E]) -> RuleOutcome[E]:
    """Apply ``"mehran"``, ``"mehran-equal"``, ``"silber"``, or a function from table to slopes.

    >>> outcome = apply_rule("silber", GroupedData.from_means([1, 1], [1, 2]))
    >>> outcome.delta, outcome.optimal.delta, outcome.fails
    (Fraction(5, 36), Fraction(1, 6), True)
    """
    title, choose, *_ = find_rule(rule)
    slopes = choose(data)
    polygon, show = working(data).polygon, working(data).public
    terms = formulas.triangles(polygon, slopes)
    if data.symbols:
        terms = list(map(_zero_when_flat, terms, polygon.income_ranges(slopes)))
    delta = total(terms)
    claimed = total([formulas.lower(polygon), delta])
    return RuleOutcome(title, data, tuple(map(show, slopes)), show(delta), show(claimed))


def _zero_when_flat(term: Number, sides: tuple[Number | None, Number | None]) -> Number:
    """Keep the paper's 0/0 = 0 in force when values are substituted later."""
    import sympy

    from ..arithmetic.terms import expression

    if sides[0] is None or sides[1] is None or not free_symbols(term):
        return term
    flat = sympy.Eq(expression(sides[1] - sides[0]), 0)
    return exact(sympy.Piecewise((0, flat), (expression(term), True)))


def shortfall_of(rule: Rule, data: GroupedData) -> Number | None:
    """Δ* less the rule's Δ; None where the rule does not apply."""
    try:
        slopes = rule.slopes(data)
    except NotApplicableError:
        return None
    return cost(working(data).scaled, linear.blocks(working(data).scaled)) - formulas.delta(
        working(data).polygon, slopes
    )
