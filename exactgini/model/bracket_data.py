"""``BracketData``: how many people each income bracket holds, without all their means."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from itertools import pairwise
from operator import gt
from types import MappingProxyType
from typing import Any, NamedTuple

from .. import limits
from ..arithmetic import Number, is_missing, is_rational
from ..arithmetic.columns import listed
from ..arithmetic.convert import as_fraction, exact_at
from ..arithmetic.public_types import ByGroup, Plain
from ..arithmetic.working import simplest
from ..errors import InputError, NotApplicableError
from ..values import Immutable, lazy
from . import validation
from .pieces import Ends, Pieces


class BracketData(Immutable):
    """Counts or percentages of people by income bracket, from the poorest to the richest.

    Parameters
    ----------
    edges
        The k incomes that part the k + 1 brackets. A bracket holds both its ends.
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
        edges: Iterable[Plain],
        *,
        floor: Plain = 0,
        cap: Plain = None,
        mean: Plain = None,
        means: ByGroup[Plain] = None,
        median: Plain = None,
    ) -> None:
        sizes = _column(listed(population, "population"), "population of bracket")
        inner = _column(listed(edges, "edges"), "upper edge of bracket")
        limits.require(len(sizes), limits.GROUPS, "brackets")
        if not sizes or min(sizes) < 0 or not any(sizes):
            validation.occupied(sizes)
        if len(inner) != len(sizes) - 1:
            raise InputError(
                f"{len(sizes)} brackets have {len(sizes) - 1} edges between them, not "
                f"{len(inner)}; give the two outer ends as floor and cap"
            )
        given = Counts(
            sizes,
            inner,
            _optional(floor, "floor"),
            _optional(cap, "cap"),
            _optional(mean, "the overall mean"),
            _known_means(means, sizes),
            _optional(median, "the median"),
        )
        pieces = Pieces(sizes, *_ranges(given), given.means, given.mean, given.median)
        self.__dict__.update(_given=given, _pieces=pieces)

    @property
    def k(self) -> int:
        """One less than the number of brackets."""
        return len(self._given.edges)

    @lazy
    def population(self) -> tuple[Fraction, ...]:
        return tuple(map(as_fraction, self._given.population))

    @lazy
    def edges(self) -> tuple[Fraction, ...]:
        return tuple(map(as_fraction, self._given.edges))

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
    edges: list[Number]
    floor: Number | None
    cap: Number | None
    mean: Number | None
    means: dict[int, Number]
    median: Number | None


def counts(data: BracketData) -> Counts:
    return data._given


def pieces(data: BracketData) -> Pieces:
    """The way into a table of counts for the other layers."""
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


def _known_means(means: object, sizes: list[Number]) -> dict[int, Number]:
    """An empty bracket has no mean, whatever stands in its place."""
    if means is None:
        return {}
    if not isinstance(means, Mapping):
        validation.check_lengths(sizes, column := listed(means, "means"), "means")
        means = dict(enumerate(column, 1))
    given = ((validation.group_number(i, len(sizes), "means"), x) for i, x in means.items())
    known = sorted((pair for pair in given if not is_missing(pair[1])), key=lambda pair: pair[0])
    return {i: _rational(x, f"mean of bracket {i}", i) for i, x in known if sizes[i - 1]}


def _ranges(given: Counts) -> tuple[Ends, Ends]:
    """The lowest and the highest income of each bracket."""
    edges, floor, cap = given.edges, given.floor, given.cap
    if any(map(gt, edges, edges[1:])):
        i = next(i for i, (a, b) in enumerate(pairwise(edges), 2) if b < a)
        raise InputError(
            f"the upper edge of bracket {i} ({validation.shown(edges[i - 1])}) is below that of "
            f"bracket {i - 1}; list the brackets from poorest to richest",
            i - 1,
            i,
        )
    chain = [x for x in (floor, *edges[:1], *edges[-1:], cap) if x is not None]
    if chain == sorted(chain):
        return [floor, *edges], [*edges, cap]
    lows: Ends = [floor, *(x if floor is None else max(x, floor) for x in edges)]
    highs: Ends = [*(x if cap is None else min(x, cap) for x in edges), cap]
    for i, (size, low, high) in enumerate(zip(given.population, lows, highs), 1):
        if size and low is not None and high is not None and high < low:
            raise InputError(
                f"bracket {i} has people, but lies below the floor or above the cap. For debts "
                "and losses give the lowest possible income: --floor (floor= in Python).",
                i,
            )
    return lows, highs
