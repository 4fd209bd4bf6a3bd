"""Individual incomes: their Gini coefficient, and their grouping."""

from collections.abc import Iterable
from fractions import Fraction
from itertools import compress, pairwise
from typing import overload

from .. import limits
from ..arithmetic import Exact, Number, free_symbols, is_rational, public, ratio
from ..arithmetic.columns import listed
from ..arithmetic.convert import count, exact_at
from ..arithmetic.parsing import whole_numbers
from ..arithmetic.public_types import Given, Plain
from ..arithmetic.working import ONE, scaled
from ..errors import InputError, NotApplicableError
from . import formulas, validation
from .polygon import Polygon


@overload
def gini(incomes: Iterable[Plain], weights: Iterable[Plain] | None = None) -> Fraction: ...
@overload
def gini(incomes: Iterable[Given], weights: Iterable[Given] | None = None) -> Exact: ...
def gini(incomes: Iterable[object], weights: Iterable[object] | None = None) -> Exact:
    """The exact Gini coefficient: Σ w_i w_j |x_i − x_j| over 2 W² μ, with no factor n/(n − 1).

    Weights may be fractions, and incomes negative as long as their total is positive.

    >>> gini([1, 2, 3, 4]), gini([-1, 3], weights=["0.5", 1])
    (Fraction(1, 4), Fraction(8, 15))
    """
    return public(coefficient(incomes, weights))


def coefficient(incomes: Iterable[object], weights: Iterable[object] | None) -> Number:
    """Each person is a group without inequality inside, so it is GL."""
    return formulas.lower(ranked(incomes, weights)[0])


def ranked(
    incomes: Iterable[object], weights: Iterable[object] | None
) -> tuple[Polygon, Number, Number]:
    """Everyone who has weight, from poorest to richest; then the units of weight and income."""
    values, per_income = _column(incomes, "income")
    sizes, per_person = ([1] * len(values), ONE) if weights is None else _column(weights, "weight")
    if len(sizes) != len(values):
        raise InputError(f"there are {len(values):,} incomes and {len(sizes):,} weights")
    if not any(sizes):
        raise InputError(
            "there is nobody with a weight above 0" if sizes else "there are no incomes"
        )
    if min(sizes) < 0:
        person = next(i for i, size in enumerate(sizes, 1) if size < 0)
        raise InputError(f"the weight of person {person} is negative; correct it", person)
    order = sorted(compress(range(len(values)), sizes), key=values.__getitem__)
    polygon = Polygon([sizes[i] for i in order], [values[i] for i in order])
    validation.check_income(polygon.L[-1])
    return polygon, per_person, per_income


def _column(values: Iterable[object], name: str) -> tuple[list[Number], Number]:
    given = listed(values, f"{name}s")
    if found := given and whole_numbers(given):
        return found
    numbers: list[Number] = [
        exact_at(x, f"{name} of person {i}", i) for i, x in enumerate(given, 1)
    ]
    if any(map(free_symbols, numbers)):
        raise NotApplicableError(f"people are ranked by numbers, and a {name} has free symbols")
    return scaled(numbers) if numbers and all(map(is_rational, numbers)) else (numbers, ONE)


def grouped(people: Polygon, groups: object) -> tuple[list[Number], list[Number]]:
    """The size and the mean of each group. Whoever stands on a boundary is divided."""
    cuts = [rank * people.p[-1] for rank in _ranks(groups)]
    points = [(cut, people.height(cut)) for cut in cuts]
    polygon = Polygon.through(points)
    return polygon.widths, polygon.means


def _ranks(groups: object) -> list[Number]:
    """The ranks at which groups end, from a number of equal groups or from a list."""
    if not isinstance(groups, Iterable):
        number = count(groups, "groups", 1)
        limits.require(number, limits.GROUPS, "groups")
        return [ratio(i, number) for i in range(number + 1)]
    ranks: list[Number] = [exact_at(x, "groups") for x in listed(groups, "groups")]
    if ranks[:1] != [0]:
        ranks.insert(0, 0)
    if ranks[-1] != 1:
        ranks.append(1)
    if not all(a < b for a, b in pairwise(ranks)):
        raise InputError("groups must be a number, or ranks that rise from 0 to 1, as [0.5, 0.9]")
    return ranks
