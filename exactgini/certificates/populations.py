"""The population behind an upper bound, and finite populations that come close to it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from math import isqrt, lcm
from typing import Generic, NamedTuple, TypeVar, cast

from .. import limits
from ..arithmetic import ZERO, E, Number, exact, floor, is_rational, public, ratio, total
from ..arithmetic.working import fraction
from ..errors import InputError, NotApplicableError
from ..model import formulas
from ..model.grouped_data import GroupedData, working
from ..model.polygon import Polygon
from ..values import Printable

S = TypeVar("S", covariant=True)
NOT_ATTAINED = "no finite population attains this bound; give an epsilon above 0"


class Stratum(NamedTuple, Generic[S, E]):
    """People of one group with one income. ``size`` is a share or a head count."""

    group: int
    size: S
    income: E


@dataclass(frozen=True)
class ExtremalPopulation(Printable, Generic[E]):
    """Each group at no more than two incomes; sizes are shares of the population.

    ``elite_share`` of all income goes to a vanishing few at the top, and ``debt_share`` is
    owed by a vanishing few at the bottom. The bound is attained when both are 0.
    """

    strata: tuple[Stratum[E, E], ...]
    elite_share: E
    debt_share: E


@dataclass(frozen=True)
class FinitePopulation(Printable, Generic[E]):
    """Whole people, from poorest to richest; sizes are head counts."""

    strata: tuple[Stratum[int, E], ...]

    @property
    def size(self) -> int:
        return sum(stratum.size for stratum in self.strata)

    @property
    def gini(self) -> E:
        """From the definition: Σ |x − y| over all pairs of people, over 2 n² μ."""
        value = gini([(stratum.size, exact(stratum.income)) for stratum in self.strata])
        return cast(E, public(value, hasattr(self.strata[0].income, "free_symbols")))

    def incomes(self) -> list[E]:
        """One income for each person."""
        limits.require(self.size, limits.LISTED_PEOPLE, "people to list", "Use .strata instead.")
        return [stratum.income for stratum in self.strata for _ in range(stratum.size)]


def gini(people: Sequence[tuple[Number, Number]]) -> Number:
    """The Gini coefficient of (count, income) pairs.

    In the sum of |x − y| over pairs, an income is added once for each poorer person and
    subtracted once for each richer one.
    """
    everyone = sum(count for count, _ in people)
    poorer: Number = 0
    terms = []
    for count, income in sorted(people, key=lambda pair: pair[1]):
        richer = everyone - poorer - count
        terms.append(count * (poorer - richer) * income)
        poorer += count
    return ratio(total(terms), everyone * total(count * income for count, income in people))


def at_the_ends(
    polygon: Polygon, ranges: Iterable[tuple[Number | None, Number | None]]
) -> Iterator[tuple[int, Number, Number]]:
    """Each group's people at the two ends of its range of incomes, as group, size and income."""
    for i, (left, right) in enumerate(ranges, 1):
        low = polygon.h[i] * formulas.lower_share(left, polygon.beta[i], right)
        for size, income in ((low, left), (polygon.h[i] - low, right)):
            if size and income is not None:
                yield i, size, income


def extremal_population(data: GroupedData[E], slopes: Sequence[Number]) -> ExtremalPopulation[E]:
    polygon, mu, show = working(data).polygon, exact(data.mu), working(data).public
    ranges = polygon.income_ranges(slopes)
    strata = [Stratum(i, show(size), show(x * mu)) for i, size, x in at_the_ends(polygon, ranges)]
    owed, owned = formulas.escaping_shares(polygon, slopes)
    return ExtremalPopulation(
        tuple(strata), working(data).public(owned), working(data).public(owed)
    )


def finite_population(
    data: GroupedData[E], slopes: Sequence[Number], upper: Number, epsilon: Number
) -> FinitePopulation[E]:
    """Take more and more people until their Gini coefficient is within ε of ``upper``."""
    polygon, mu = working(data).polygon, exact(data.mu)
    if not all(map(is_rational, polygon.widths)):
        raise NotApplicableError("no finite population has irrational population shares")
    if epsilon < 0:
        raise InputError("epsilon must not be negative")
    size = lcm(*(int(fraction(h).denominator) for h in polygon.widths))
    if not epsilon:
        size = _attaining_size(data, slopes)
    ranges = polygon.income_ranges(slopes)
    while True:
        strata = [
            (i, count, income)
            for i, (left, right) in enumerate(ranges, 1)
            for count, income in _people(floor(polygon.h[i] * size), left, polygon.beta[i], right)
            if count
        ]
        shortfall = upper - gini([(count, income) for _, count, income in strata])
        if shortfall <= epsilon:
            return FinitePopulation(
                tuple(Stratum(i, count, working(data).public(x * mu)) for i, count, x in strata)
            )
        size *= max(2, isqrt(floor(ratio(shortfall, epsilon))))


def _attaining_size(data: GroupedData, slopes: Sequence[Number]) -> int:
    extremal = extremal_population(data, slopes)
    shares = [exact(stratum.size) for stratum in extremal.strata]
    if extremal.elite_share or extremal.debt_share or not all(map(is_rational, shares)):
        raise NotApplicableError(NOT_ATTAINED)
    return lcm(*(int(fraction(share).denominator) for share in shares))


def _people(
    size: int, left: Number | None, beta: Number, right: Number | None
) -> Iterator[tuple[int, Number]]:
    """As many people as possible at the two ends, and at most one who keeps the mean exact."""
    if left is None or right is None:
        low, high = (0, size - 1) if left is None else (size - 1, 0)
    else:
        share = formulas.lower_share(left, beta, right)
        low, high = floor(size * share), floor(size * (1 - share))
    left, right = (ZERO if x is None else x for x in (left, right))
    yield low, left
    yield size - low - high, size * beta - low * left - high * right
    yield high, right
