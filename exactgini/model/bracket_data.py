"""``BracketData``: how many people each income bracket holds, without all their means."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import accumulate
from operator import gt
from types import MappingProxyType
from typing import Any, NamedTuple

from .. import limits
from ..arithmetic import Number, is_missing, is_rational
from ..arithmetic.columns import listed, listed_rows
from ..arithmetic.convert import as_fraction, exact_at
from ..arithmetic.public_types import ByGroup, Plain
from ..arithmetic.working import simplest
from ..errors import InputError, NotApplicableError
from ..values import Immutable, lazy
from . import validation
from .pieces import Ends, Pieces, of_counts

Limits = tuple[Number | None, Number | None]
"""The lowest and the highest that an edge can be; None for no limit."""


class BracketData(Immutable):
    """Counts or percentages of people by income bracket, from the poorest to the richest.

    Parameters
    ----------
    edges
        The k incomes that part the k + 1 brackets. A bracket holds both its ends. An edge that
        is only known to lie in a range, as a top-coded percentile is, is a pair (low, high) in
        which one end may be None.
    floor, cap
        The lowest and the highest possible income; None for no limit.
    mean, median
        Of all the people, if known.
    means
        ``{bracket: mean}`` for those that are known, with brackets numbered from 1.

    Examples
    --------
    >>> BracketData([5, 3, 2], [10, 20], mean=16).edges
    (Fraction(10, 1), Fraction(20, 1))
    """

    _given: "Counts"
    _pieces: Pieces
    notes: tuple[str, ...] = ()
    symbols: tuple[()] = ()

    def __init__(
        self,
        population: Iterable[Plain],
        edges: Iterable[Plain | Sequence[Plain]],
        *,
        floor: Plain = 0,
        cap: Plain = None,
        mean: Plain = None,
        means: ByGroup[Plain] = None,
        median: Plain = None,
    ) -> None:
        sizes = _column(listed(population, "population"), "population of bracket")
        inner = _edges(listed_rows(edges, "edges"))
        limits.require(len(sizes), limits.GROUPS, "brackets")
        if not sizes or min(sizes) < 0 or not any(sizes):
            validation.occupied(sizes)
        validation.check_edge_count(len(sizes), len(inner))
        given = Counts(
            sizes,
            inner,
            _optional(floor, "floor"),
            _optional(cap, "cap"),
            _optional(mean, "the overall mean"),
            _known_means(means, sizes),
            _optional(median, "the median"),
        )
        overlaps = tuple in set(map(type, inner))
        if overlaps and given.means:
            raise NotApplicableError("the means of brackets need exact edges; use outer_bounds")
        ranges = _ranges(given, overlaps)
        pieces = of_counts(sizes, ranges, given.means, given.median, overlaps)
        pieces.add_mean(None if given.mean is None else (given.mean, given.mean))
        self.__dict__.update(_given=given, _pieces=pieces)

    @property
    def k(self) -> int:
        """One less than the number of brackets."""
        return len(self._given.edges)

    @lazy
    def population(self) -> tuple[Fraction, ...]:
        return tuple(map(as_fraction, self._given.population))

    @lazy
    def edges(self) -> tuple[Any, ...]:
        """Each a ``Fraction``, or the pair that was given."""
        edges = self._given.edges
        return tuple(tuple(map(_public, x)) if type(x) is tuple else as_fraction(x) for x in edges)

    @property
    def means(self) -> Mapping[int, Fraction]:
        return MappingProxyType({i: as_fraction(x) for i, x in self._given.means.items()})

    @property
    def floor(self) -> Fraction | None:
        return _public(self._given.floor)

    @property
    def cap(self) -> Fraction | None:
        return _public(self._given.cap)

    @property
    def mean(self) -> Fraction | None:
        return _public(self._given.mean)

    @property
    def median(self) -> Fraction | None:
        return _public(self._given.median)

    def _key(self) -> tuple[object, ...]:
        people = sum(self.population)
        known = self.floor, self.cap, self.mean, self.median, tuple(self.means.items())
        return tuple(h / people for h in self.population), self.edges, *known

    def __repr__(self) -> str:
        return f"<BracketData of {self.k + 1:,} brackets>"


class Counts(NamedTuple):
    """The arguments of a ``BracketData``, in working numbers."""

    population: list[Number]
    edges: list[Any]
    """Each a number, or ``Limits``."""
    floor: Number | None
    cap: Number | None
    mean: Number | None
    means: dict[int, Number]
    median: Number | None

    @property
    def limits(self) -> list[Limits]:
        return [x if type(x) is tuple else (x, x) for x in self.edges]


def counts(data: BracketData) -> Counts:
    return data._given


def pieces(data: BracketData) -> Pieces:
    """The pieces of a table of counts. Other layers reach its numbers only in this way."""
    return data._pieces


def _public(x: Number | None) -> Fraction | None:
    return None if x is None else as_fraction(x)


def _rational(value: object, place: str, *groups: int) -> Number:
    number = value if type(value) is int else simplest(exact_at(value, place, *groups))
    if not is_rational(number):
        raise NotApplicableError(f"{place}: a table of counts takes rational numbers only")
    return number


def _optional(value: object, place: str) -> Number | None:
    return None if value is None else _rational(value, place)


def _column(values: list[Any], name: str) -> list[Number]:
    if set(map(type, values)) <= {int}:
        return values
    return [_rational(x, f"{name} {i}", i) for i, x in enumerate(values, 1)]


def _edges(values: list[Any]) -> list[Any]:
    if set(map(type, values)) <= {int}:
        return values
    return [_edge(x, i) for i, x in enumerate(values, 1)]


def _edge(value: Any, bracket: int) -> Number | Limits:
    place = f"upper edge of bracket {bracket}"
    if not isinstance(value, list | tuple):
        return _rational(value, place, bracket)
    if len(value) != 2:
        raise InputError(f"{place} must be a number, or a pair (low, high)", bracket)
    low, high = (_optional(x, place) for x in value)
    if low is not None and high is not None and high < low:
        raise InputError(f"{place}: the lower end comes first", bracket)
    return low if low is not None and low == high else (low, high)


def _known_means(means: object, sizes: list[Number]) -> dict[int, Number]:
    """The known means by bracket. That of an empty bracket is dropped."""
    if means is None:
        return {}
    if not isinstance(means, Mapping):
        validation.check_lengths(sizes, column := listed(means, "means"), "means")
        means = dict(enumerate(column, 1))
    given = ((validation.group_number(i, len(sizes), "means"), x) for i, x in means.items())
    known = sorted((pair for pair in given if not is_missing(pair[1])), key=lambda pair: pair[0])
    return {i: _rational(x, f"mean of bracket {i}", i) for i, x in known if sizes[i - 1]}


def _ranges(given: Counts, overlaps: bool) -> tuple[Ends, Ends]:
    edges, floor, cap = given.edges, given.floor, given.cap
    if not overlaps and not any(map(gt, edges, edges[1:])):
        chain = [x for x in (floor, *edges[:1], *edges[-1:], cap) if x is not None]
        if chain == sorted(chain):
            return [floor, *edges], [*edges, cap]
    return income_ranges(given.population, given.limits, floor, cap)


def income_ranges(
    sizes: Sequence[Number], edges: Sequence[Limits], floor: Number | None, cap: Number | None
) -> tuple[Ends, Ends]:
    """The lowest and the highest income of each bracket."""
    _check_order(edges)
    lows: Ends = list(accumulate([floor, *(low for low, _ in edges)], _higher))
    highs: Ends = list(accumulate([cap, *(high for _, high in reversed(edges))], _lower))[::-1]
    for i, (size, low, high) in enumerate(zip(sizes, lows, highs), 1):
        if size > 0 and low is not None and high is not None and high < low:
            raise InputError(
                f"bracket {i} has people, but lies below the floor or above the cap. For debts "
                "and losses give the lowest possible income: --floor (floor= in Python).",
                i,
            )
    return lows, highs


def _check_order(edges: Sequence[Limits]) -> None:
    reached = None
    for i, (low, high) in enumerate(edges, 1):
        if reached is not None and high is not None and high < reached:
            raise InputError(
                f"the upper edge of bracket {i} ({validation.shown(high)}) is below that of "
                f"bracket {i - 1}; list the brackets from poorest to richest",
                i - 1,
                i,
            )
        reached = _higher(reached, low)


def _higher(a: Number | None, b: Number | None) -> Number | None:
    return max((x for x in (a, b) if x is not None), default=None)


def _lower(a: Number | None, b: Number | None) -> Number | None:
    return min((x for x in (a, b) if x is not None), default=None)
