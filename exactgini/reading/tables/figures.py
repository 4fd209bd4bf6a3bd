"""Hold the sizes, incomes and edges of one table, once they have been read as numbers."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise, repeat

from ...arithmetic import Number, ratio
from ...arithmetic.forms import Form
from ...arithmetic.working import floor
from ...errors import InputError
from ...model.validation import shown
from ..words import bracket_names

REVERSED = "the groups run from richest to poorest, and were reversed"


@dataclass(slots=True)
class Column:
    """A Column holds a figure for each group, and how far each may be from its true value.

    Those distances are the ``radii``, which are empty if all figures are exact or no outer bounds
    are asked for.
    """

    values: list[Number]
    radii: Sequence[Number] = ()
    running: Number | None = None
    """If the values are differences of running totals, this is how far those totals may be off."""

    @classmethod
    def of(cls, forms: Sequence[Form]) -> Column:
        return cls([x.centre for x in forms], [x.error for x in forms])

    def forms(self) -> list[Form]:
        return [Form(x, error=r) for x, r in zip(self.values, self.radii or repeat(0))]

    def take(self, order: Sequence[int]) -> Column:
        return Column(
            [self.values[i] for i in order], self.radii and [self.radii[i] for i in order]
        )


@dataclass(slots=True)
class Figures:
    """This class holds the sizes, incomes and edges of one table's groups, as numbers.

    ``kind`` is the role of the incomes, such as "mean". ``positions`` gives each group's index in
    the ``RawTable``, or None for a group that has no cells of its own.
    """

    positions: Sequence[int | None]
    sizes: Column
    incomes: Column
    kind: str
    edges: dict[str, list[Form | None]] = field(default_factory=dict)

    def take(self, order: Sequence[int]) -> Figures:
        edges = {side: [own[i] for i in order] for side, own in self.edges.items()}
        positions = [self.positions[i] for i in order]
        return Figures(
            positions, self.sizes.take(order), self.incomes.take(order), self.kind, edges
        )


def _bracket_key(low: Number | None, high: Number | None) -> tuple[int, Number]:
    """Return the key that sorts brackets by their edges.

    A row with no edge, such as "No income", comes first, and then a bracket that is open below.
    """
    if low is not None:
        return 2, low
    return (0, 0) if high is None else (1, high)


def _are_disjoint(ends: Sequence[tuple[Number | None, Number | None]]) -> bool:
    edged = [pair for pair in ends if pair != (None, None)]
    return all(
        high is not None and low is not None and high <= low
        for (_, high), (low, _) in pairwise(edged)
    )


def per_head(income: Form, sizes: Column) -> Form:
    people = sum(sizes.forms(), Form(0))
    return income / (people if people.low > 0 else people.centre or 1)


def edges_of(figures: Figures) -> dict[int, Form]:
    """Map each group's number, from 1, to the edge above it.

    The key 0 has the lowest group's lower edge. Refuse a group that starts below the end of the one
    before.
    """
    if not figures.edges:
        return {}
    found = {i: x for i, x in enumerate(figures.edges.get("edge", ()), 1) if x is not None}
    for i, start in enumerate(figures.edges.get("lower_edge", ())):
        if start is None:
            continue
        end = found.setdefault(i, start)
        if start.centre < end.centre:
            raise InputError(
                f"group {i + 1} starts at {shown(start.centre)}, below the end of group {i} "
                f"({shown(end.centre)}); leave out brackets that contain others",
                i,
                i + 1,
            )
        # Of "to 9,999" and "from 10,000", or "to 10,000" and "from 10,001", the round one.
        if end.centre != 10 * floor(ratio(end.centre, 10)):
            found[i] = start
    return found


def by_brackets(figures: Figures, names: Sequence[str], notes: list[str]) -> Figures:
    """Sort the groups by their edges, if they have lower and upper edges and do not overlap."""
    if len(figures.edges) < 2:
        return figures
    pairs = list(zip(figures.edges["lower_edge"], figures.edges["edge"]))
    ends = [(low and low.centre, high and high.centre) for low, high in pairs]
    texts = [names[position or 0] for position in figures.positions]
    if any(x == (None, None) and not bracket_names.NO_INCOME.match(y) for x, y in zip(ends, texts)):
        return figures
    order = sorted(range(len(ends)), key=lambda i: _bracket_key(*ends[i]))
    if order == list(range(len(ends))) or not _are_disjoint([ends[i] for i in order]):
        return figures
    is_reversed = order == sorted(order, reverse=True)
    notes.append(REVERSED if is_reversed else "put the brackets in the order of their edges")
    return figures.take(order)
