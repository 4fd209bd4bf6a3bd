"""This module stands in for ``GroupedData`` and ``measures`` while a user's statement is traced."""

from __future__ import annotations

from typing import Any, NamedTuple

from ...arithmetic import is_rational
from ...arithmetic.columns import listed
from ...measures.kinds import KINDS
from ...measures.places import as_rank
from ...model import validation
from ...model.polygon import Polygon
from ..checking.formula import FALSE, Node, all_of, as_node, at_most, below, equal, implies
from ..checking.second_tables import Built, Knowing
from ..checking.table import GenericTable, QuantityName
from .building import Identities, in_shares, over
from .run import NOT_VALID, Untraceable, current
from .sealed import Sealed, SealedValue, number
from .sealed_table import SealedBounds, SealedTable

_OF_ANY_TABLE = ("lower", "z", "w")


class SealedSecond(SealedTable):
    """This class stands in for a table that a statement builds.

    The columns are in the user's units, and the table may have a floor, a cap and edges.
    """

    def __init__(self, knowing: Knowing, sizes: list[Any], mean: Any) -> None:
        super().__init__(knowing.table, has_fractions=True)
        self.knowing, self._sizes, self.mu = knowing, sizes, self.value(mean)
        self.knows_more = knowing != Knowing.nothing(knowing.table)

    population = property(lambda self: tuple(map(self.value, self._sizes)))
    means = property(lambda self: tuple(x * self.mu for x in self.beta))

    @property
    def polygon(self) -> Polygon:
        known: Any = self.knowing
        found, edges = super().polygon, known.edges
        found.floor, found.cap = 0 if known.floor is as_node(0) else known.floor, known.cap
        found.edges = {i: (x, x) for i, x in enumerate(edges, 1) if x is not None}
        return found

    def bounds(self) -> SealedBounds:
        found = super().bounds()
        if self.knows_more:
            found.delta = self.value(self.knowing.width)
            found.upper = found.lower + found.delta
            del found.fine_upper
        return found

    def quantity(self, name: str, *given: Any) -> object:
        if self.knows_more and name not in _OF_ANY_TABLE:
            raise Untraceable(f"quantities.{name} has no formula with a floor, a cap or edges")
        return super().quantity(name, *given)


class Columns(NamedTuple):
    """This class holds the group sizes of a table that a statement builds, and the means or total
    incomes.
    """

    sizes: list[Any]
    incomes: list[Any]
    are_means: bool


class Known(NamedTuple):
    """This class holds the floor, cap and inner edges of a table that a statement builds.

    All are in the user's units.
    """

    floor: Any
    cap: Any
    edges: dict[int, Any]


def _columns(population: Any, incomes: Any, are_means: bool) -> Columns:
    """Return the columns of sizes and incomes as formulas, without the empty groups.

    The arguments are taken apart by the same functions that the library uses without tracing.
    """
    name = "means" if are_means else "income_shares"
    sizes, incomes = listed(population, "population"), listed(incomes, name)
    validation.check_lengths(sizes, incomes, name)
    sizes = list(map(number, sizes))
    is_empty = [_is_empty(x) for x in sizes]
    for income, is_dropped in zip(incomes, is_empty):
        if is_dropped and not are_means:
            current.get().require(equal(number(income), 0), NOT_VALID)
        elif is_dropped and not _is_ordinary(income):
            raise Untraceable("the mean of an empty group may be no number; write 0 for it")
    kept = [i for i, is_dropped in enumerate(is_empty) if not is_dropped]
    if not kept:
        current.get().require(FALSE, NOT_VALID)
    return Columns([sizes[i] for i in kept], [number(incomes[i]) for i in kept], are_means)


def _is_ordinary(x: object) -> bool:
    return not isinstance(x, SealedValue) or x.state == SealedValue(0).state


def _is_empty(size: Any) -> bool:
    """Tell whether a group has no people, so that the library drops the group.

    The run records that a negative size is an error.
    """
    if isinstance(size, Node) and size.op == "size":
        return False
    run = current.get()
    if run.is_certain(below(0, size)):
        return False
    run.require(at_most(0, size), NOT_VALID)
    return not run.fork(below(0, size))


def _known(edges: object, floor: object, cap: object, groups: int) -> Known:
    """Return the user's floor, cap and edges as formulas. The top group's edge counts as a cap."""
    by_group = {i: number(x) for i, x in validation.given_edges(edges, groups) if x is not None}
    floor, cap = (None if x is None else number(x) for x in (floor, cap))
    if groups in by_group:
        top = by_group.pop(groups)
        cap = top if cap is None else Node("min", cap, top)
    return Known(floor, cap, by_group)


def _second(
    population: Any, incomes: Any, are_means: bool, mean: object, *given: object
) -> SealedSecond:
    """Build the stand-in for a new table, and tell the run where the library would refuse it."""
    run = current.get()
    population = listed(population, "population")
    columns = _columns(population, incomes, are_means)
    edges, floor, cap = given
    known = _known(edges, floor, cap, len(population))
    if len(columns.sizes) < len(population) and (known.edges or known.cap is not None) and edges:
        run.expect(FALSE, "its second table may have an empty group beside edges")
    totals = [h * x for h, x in zip(*columns[:2])] if are_means else columns.incomes
    income = Identities(run.table, totals).simplest(sum(totals))
    run.require(below(0, income), NOT_VALID)
    table, overall = in_shares(run.table, *columns)
    if not are_means:
        overall = _overall_mean(mean, known)
    knowing = _in_shares(table, overall, known)
    if not table.k and known.floor is None and known.cap is None:
        run.require(FALSE, NOT_VALID)
    _require_valid(knowing)
    return SealedSecond(knowing, columns.sizes, overall)


def _overall_mean(mean: object, known: Known) -> Any:
    """Return the overall mean of a table given by income shares, or 1 if the user gave none.

    Without a mean, the library accepts no cap, no edges and no floor other than 0.
    """
    run = current.get()
    if mean is not None:
        run.require(below(0, number(mean)), NOT_VALID)
        return number(mean)
    if known.cap is not None or known.edges:
        run.require(FALSE, NOT_VALID)
    if known.floor is not None:
        run.require(equal(known.floor, 0), NOT_VALID)
    return 1


def _in_shares(table: GenericTable, mean: Any, known: Known) -> Knowing:
    """Return the table with its floor, its cap and its edges as multiples of the mean."""

    def relative(x: Any) -> Node | None:
        if x is None:
            return None
        return as_node(x if is_rational(x) and not x else over(x, mean))

    inner = tuple(relative(known.edges.get(i)) for i in table.boundaries)
    return Knowing(table, relative(known.floor), relative(known.cap), inner)


def _require_valid(knowing: Knowing) -> None:
    """Record in the run the conditions under which the library accepts a table.

    Only a floor rules out negative means.
    """
    run, table = current.get(), knowing.table
    if isinstance(table, Built):
        accepted = all_of([table.ranked, knowing.valid])
        has_no_debts = knowing.floor is as_node(0) or run.is_certain(
            implies(accepted, at_most(0, table.means[0]))
        )
        run.require(table.valid if has_no_debts else table.ranked, NOT_VALID)
    if knowing != Knowing.nothing(table):
        run.require(knowing.valid, NOT_VALID)


class Constructors(Sealed):
    """This class stands in for the class ``GroupedData`` while a user's statement is traced."""

    @staticmethod
    def from_means(
        population: Any, means: Any, *, edges: Any = None, floor: Any = 0, cap: Any = None
    ) -> SealedSecond:
        return _second(population, means, True, None, edges, floor, cap)

    @staticmethod
    def from_shares(
        population: Any,
        income_shares: Any,
        *,
        mean: Any = None,
        edges: Any = None,
        floor: Any = 0,
        cap: Any = None,
    ) -> SealedSecond:
        return _second(population, income_shares, False, mean, edges, floor, cap)


class SealedShare(Sealed):
    """This class stands in for the range of a top or a bottom share, using the library's own
    formulas.
    """

    def __init__(self, name: str, data: SealedTable, p: object) -> None:
        polygon = data.polygon
        if isinstance(p, Sealed) or not all(map(is_rational, polygon.widths)):
            raise Untraceable(f"{name} needs a number as its rank, and sizes from population=")
        rank = as_rank(p)
        table: Any = data.knowing if isinstance(data, SealedSecond) else data.generic
        ends = zip(("least", "greatest"), KINDS[name].of_means(polygon, rank))
        self.lower, self.upper = (
            data.value(Node("name", x.value, label=QuantityName(f"{end}_{name}", table, rank)))
            for end, x in ends
        )
