"""From a table's figures to a ``GroupedData``, and to outer bounds if they are rounded."""

from dataclasses import dataclass, field
from fractions import Fraction
from itertools import accumulate, pairwise
from operator import le
from typing import TYPE_CHECKING, Any

from ..arithmetic import ZERO
from ..arithmetic.convert import exact_at
from ..errors import InputError
from ..model.grouped_data import GroupedData
from ..model.validation import shown
from . import group_names, shapes
from .figures import Column, Figure, Figures, Reader
from .grid import Cutout
from .numerals import Numerals
from .options import Options

if TYPE_CHECKING:
    from ..certificates.outer_bounds import OuterBounds

Edge = tuple[Figure, Figure]
"""A value and its radius."""


@dataclass(frozen=True)
class Table:
    """One table of a file. ``data`` is None if it was refused, and ``error`` then says why.

    With ``rounding``, a table that is out of order only within its rounding has ``outer``
    bounds, no ``data`` and no ``error``.
    """

    labels: dict[str, str] = field(hash=False)
    data: GroupedData[Fraction] | None
    error: str | None
    notes: tuple[str, ...]
    outer: "OuterBounds | None" = None


def assemble(cutout: Cutout, numerals: Numerals, options: Options) -> Table:
    notes: list[str] = []
    figures = data = outer = error = None
    try:
        reader = Reader(group_names.without_other_rows(cutout, notes), numerals, options, notes)
        figures = _ordered(shapes.read(reader), reader)
        data, outer = _build(figures, reader)
    except InputError as refusal:
        places = [f"group {g} is {figures.place(g)}" for g in refusal.groups if figures]
        error = str(refusal) + f" [{'; '.join(places)}]" * bool(places)
    return Table(cutout.labels, data, error, (*notes, *(data.notes if data else ())), outer)


def _ordered(figures: Figures, reader: Reader) -> Figures:
    sizes, incomes = figures.sizes.values, figures.incomes.values
    if min(sizes) < 0 or not any(sizes):
        return figures
    occupied = [i for i, h in enumerate(sizes) if h]
    means = [incomes[i] if figures.kind == "mean" else incomes[i] / sizes[i] for i in occupied]
    if all(map(le, means, means[1:])):
        return figures
    # A concave cumulative curve is more likely a mistake than a curve counted from the top.
    falling = all(map(le, means[1:], means)) or _falls_within_rounding(figures, reader.options)
    if falling and figures.kind != "L":
        reader.notes.append(shapes.REVERSED)
        return figures.take(list(range(len(sizes)))[::-1])
    if not reader.options.sort:
        return figures
    reader.notes.append("sorted the groups by mean income")
    order = list(range(len(sizes)))
    for slot, (_, i) in zip(occupied, sorted(zip(means, occupied))):
        order[slot] = i
    return figures.take(order)


def _falls_within_rounding(figures: Figures, options: Options) -> bool:
    if not options.wants_outer:
        return False
    ranges = list(_mean_ranges(figures).values())
    falls = all(later[0] <= earlier[1] for earlier, later in pairwise(ranges))
    return bool(ranges and falls and ranges[-1][1] < ranges[0][0])


def _mean_ranges(figures: Figures) -> dict[int, tuple[Figure, Figure]]:
    """The lowest and the highest mean of each group that surely has people."""
    found = {}
    for group, (sizes, incomes) in enumerate(
        zip(_ranges(figures.sizes), _ranges(figures.incomes)), 1
    ):
        if sizes[0] > 0:
            means = incomes if figures.kind == "mean" else [x / h for x in incomes for h in sizes]
            found[group] = min(means), max(means)
    return found


def _check_outer_applies(figures: Figures, options: Options) -> None:
    """Outer bounds need to know which groups there are, and in what order."""
    for group, (size, radius) in enumerate(zip(figures.sizes.values, figures.sizes.radii), 1):
        if radius and not size:
            raise InputError(
                f"the size of group {group} is rounded to 0, which may hide people; remove the "
                "group if it is empty, or merge it with the one beside it",
                group,
            )
    for (first, below), (second, above) in pairwise(_mean_ranges(figures).items()):
        if options.sort and below[1] > above[0]:
            raise InputError(
                f"within their rounding, groups {first} and {second} could be in either order; "
                "list the groups in their true order and leave out --sort",
                first,
                second,
            )


def _ranges(column: Column) -> list[tuple[Figure, Figure]]:
    return [(x - radius, x + radius) for x, radius in zip(column.values, column.radii)]


def _edges(figures: Figures, reader: Reader) -> dict[int, Edge]:
    """Each boundary's edge by the group below it; 0 is the lowest group's lower edge."""
    found: dict[int, Edge] = {}
    for side, shift in (("upper", 1), ("lower", 0)):
        column = figures.edges.get(side, Column([], []))
        for i, (value, radius) in enumerate(zip(column.values, column.radii), shift):
            if value is None:
                continue
            if i in found and value < found[i][0]:
                raise InputError(
                    f"group {i + 1} starts at {shown(value)}, below the end of group {i} "
                    f"({shown(found[i][0])}); leave out brackets that contain others",
                    i,
                    i + 1,
                )
            # Of "to 9,999" and "from 10,000", or "to 10,000" and "from 10,001", the round one.
            if i not in found or found[i][0] % 10:
                found[i] = value, radius
    if median := reader.scalar("median"):
        people = list(accumulate(figures.sizes.values))
        if people[-1] / 2 not in people:
            raise InputError("the median lies inside a group, so it is no edge; leave out --median")
        found.setdefault(people.index(people[-1] / 2) + 1, (median.values[0], median.radii[0]))
    return found


def _build(figures: Figures, reader: Reader) -> tuple[GroupedData | None, "OuterBounds | None"]:
    options, edges = reader.options, _edges(figures, reader)
    floor, cap = (
        None if x is None else exact_at(x, "floor or cap") for x in (options.floor, options.cap)
    )
    lowest = edges.pop(0, None)
    if lowest and (floor is None or floor == 0):
        floor = lowest[0]
        reader.notes += [f"took the first lower edge, {shown(floor)}, as the floor"] * bool(floor)
    else:
        lowest = None
    sizes, incomes = figures.sizes.values, figures.incomes.values
    known: dict[str, Any] = {
        "edges": {i: x for i, (x, _) in edges.items()},
        "floor": floor,
        "cap": cap,
    }
    mean = None
    if figures.kind != "mean" and (edges or floor or cap is not None or options.overall_mean):
        mean = reader.scalar("overall mean")
        if mean is None and figures.kind == "total" and "population" in reader.table.columns:
            mean = _mean_of_totals(figures)
    try:
        if figures.kind == "mean":
            data = GroupedData.from_means(sizes, incomes, **known)
        elif figures.kind == "L" and not (edges or floor or cap is not None or mean):
            data = _from_curve(figures, floor)
        else:
            data = GroupedData.from_shares(sizes, incomes, mean=mean and mean.values[0], **known)
    except InputError as error:
        if not options.wants_outer or min(sizes) < 0:
            raise
        data, reason = None, error
    if not options.wants_outer:
        return data, None
    if lowest and lowest[0]:
        floor = lowest[0] - lowest[1]
    _check_outer_applies(figures, options)
    outer = _outer(figures, mean, edges, floor, cap)
    if data is None:
        reader.notes.append(
            f"only outer bounds, as the printed figures are not a valid table: {reason}"
        )
    return data, outer


def _mean_of_totals(figures: Figures) -> Column:
    """Totals beside head counts are amounts of money, so they give the overall mean."""
    (h0, h1), (t0, t1) = (map(sum, zip(*_ranges(c))) for c in (figures.sizes, figures.incomes))
    if h0 <= 0:
        h0 = h1 = sum(figures.sizes.values) or 1
    mean = sum(figures.incomes.values) / (sum(figures.sizes.values) or 1)
    return Column([mean], [max(t1 / h0 - mean, mean - t0 / h1)])


def _from_curve(figures: Figures, floor: Figure | None) -> GroupedData:
    """Through ``from_lorenz``, whose errors speak of the curve."""
    p, L = (list(accumulate(c.values)) for c in (figures.sizes, figures.incomes))
    if min(figures.sizes.values) <= 0 or L[-1] <= 0:
        return GroupedData.from_shares(figures.sizes.values, figures.incomes.values, floor=floor)
    return GroupedData.from_lorenz([(x / p[-1], y / L[-1]) for x, y in zip(p, L)], floor=floor)


def _outer(
    figures: Figures, mean: Column | None, edges: dict[int, Edge], floor: Figure, cap: Figure
) -> "OuterBounds":
    from ..model.interval_table import IntervalTable
    from ..solvers import intervals

    ranges, cumulative = [], []
    for name, column in (("population", figures.sizes), ("income", figures.incomes)):
        if column.running is not None:
            *inner, last = accumulate(column.values)
            end = ZERO if last in (1, 100) else column.running
            column = Column([*inner, last], [*[column.running] * len(inner), end])
            cumulative.append(name)
        ranges.append(_ranges(column))
    edge_ranges = {i: (x - radius, x + radius) for i, (x, radius) in edges.items()}
    overall = _ranges(mean)[0] if mean else None
    is_mean = figures.kind == "mean"
    box = IntervalTable(
        ranges[0], ranges[1], is_mean, tuple(cumulative), overall, edge_ranges, floor, cap
    )
    return intervals.solve(box)
