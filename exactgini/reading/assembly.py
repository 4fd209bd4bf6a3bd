"""From a table's figures to a ``GroupedData``, and to outer bounds if they are rounded."""

from dataclasses import dataclass, field
from fractions import Fraction
from itertools import accumulate, pairwise
from typing import TYPE_CHECKING, Any

from ..arithmetic import Number, floor, ratio
from ..arithmetic.convert import exact_or_none
from ..arithmetic.forms import Form
from ..errors import InputError
from ..model.grouped_data import GroupedData
from ..model.validation import UNSORTED, shown
from .figures import REVERSED, Column, Figures, Reader

if TYPE_CHECKING:
    from ..certificates.outer_bounds import OuterBounds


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


def assemble(reader: Reader) -> Table:
    figures = data = outer = error = None
    try:
        figures = _ordered(reader.read(), reader)
        data, outer = _build(figures, reader)
    except InputError as refusal:
        error = str(refusal).replace(UNSORTED, _advice(reader))
        if figures and refusal.groups:
            places = (
                f"group {g} is {reader.place(figures.positions[g - 1])}" for g in refusal.groups
            )
            error += f" [{'; '.join(places)}]"
    return Table(
        reader.table.labels, data, error, (*reader.notes, *(data.notes if data else ())), outer
    )


def _advice(reader: Reader) -> str:
    """Sorting is right only for classes of income that are merely listed out of order."""
    layout = reader.layout
    rounding = "" if reader.options["rounding"] else " If rounding is the cause, give --rounding."
    if reader.groups.spans or layout.kinds.keys() & {"income", "group"} or "edge" in layout.cells:
        return f"The groups must be ranked by these very figures.{rounding}"
    if (any(reader.table.names) and not layout.across) or any(
        layout.header[j] for j in layout.unused
    ):
        return (
            "The groups must not overlap in income, as regions do. Remove any row that is no "
            "group, part several tables with --by, and list each from poorest to richest."
        )
    return "If each row is a class of income, and only their order is wrong, give --sort."


def _ordered(figures: Figures, reader: Reader) -> Figures:
    sizes, incomes, options = figures.sizes.values, figures.incomes.values, reader.options
    if min(sizes) < 0 or not any(sizes):
        return figures
    occupied = range(len(sizes)) if all(sizes) else [i for i, h in enumerate(sizes) if h]
    means = [
        incomes[i] if figures.kind == "mean" else ratio(incomes[i], sizes[i]) for i in occupied
    ]
    if means == (rising := sorted(means)):
        return figures
    ranges = list(_mean_ranges(figures).values()) if options["rounding"] else []
    may_rise, may_fall = (
        bool(x) and all(a.low <= b.high for a, b in pairwise(x)) for x in (ranges, ranges[::-1])
    )
    # A concave cumulative curve is more likely a mistake than a curve counted from the top.
    may_turn = figures.kind != "L" and not (
        reader.groups.is_anchored or reader.groups.is_nested or may_rise
    )
    if may_turn and (may_fall or means[::-1] == rising):
        reader.notes.append(REVERSED)
        return figures.take(range(len(sizes))[::-1])
    if not options.get("sort"):
        return figures
    reader.notes.append("sorted the groups by mean income")
    order = list(range(len(sizes)))
    for slot, (_, i) in zip(occupied, sorted(zip(means, occupied))):
        order[slot] = i
    return figures.take(order)


def _mean_ranges(figures: Figures) -> dict[int, Form]:
    """The mean of each group that surely has people."""
    pairs = enumerate(zip(figures.sizes.forms(), figures.incomes.forms()), 1)
    return {g: x if figures.kind == "mean" else x / h for g, (h, x) in pairs if h.low > 0}


def edges_of(figures: Figures, reader: Reader) -> dict[int, Form]:
    """Each boundary's edge by the group below it; 0 is the lowest group's lower edge."""
    found: dict[int, Form] = {}
    for side, shift in (("edge", 1), ("lower_edge", 0)):
        for i, edge in enumerate(figures.edges.get(side, ()), shift):
            if edge is None:
                continue
            if i in found and edge.centre < found[i].centre:
                raise InputError(
                    f"group {i + 1} starts at {shown(edge.centre)}, below the end of group {i} "
                    f"({shown(found[i].centre)}); leave out brackets that contain others",
                    i,
                    i + 1,
                )
            # Of "to 9,999" and "from 10,000", or "to 10,000" and "from 10,001", the round one.
            if i not in found or found[i].centre != 10 * floor(ratio(found[i].centre, 10)):
                found[i] = edge
    return found


def _build(figures: Figures, reader: Reader) -> tuple[GroupedData | None, "OuterBounds | None"]:
    options, edges = reader.options, edges_of(figures, reader)
    sizes, incomes = figures.sizes.values, figures.incomes.values
    if median := reader.scalar("median"):
        people = [2 * x for x in accumulate(sizes)]
        if sum(sizes) not in people:
            raise InputError("the median lies inside a group, so it is no edge; leave out --median")
        edges.setdefault(people.index(sum(sizes)) + 1, median)
    least, cap = (
        0 if options["floor"] == 0 else exact_or_none(options["floor"], "floor"),
        exact_or_none(options.get("cap"), "cap"),
    )
    if "floor" in reader.table.strips:
        least = (own := reader.scalar("floor")) and own.centre
    lowest = edges.pop(0, None)
    outer_least = least
    if lowest and not least:
        outer_least = lowest.low if lowest.centre or least is None else least
        least = lowest.centre
        reader.notes += [f"took the first lower edge, {shown(least)}, as the floor"] * bool(least)
    known: dict[str, Any] = {
        "edges": {i: x.centre for i, x in edges.items()} or None,
        "floor": least,
        "cap": cap,
    }
    mean, needs_unit = None, bool(edges or least or cap is not None)
    if figures.kind != "mean" and (needs_unit or options.get("overall_mean")):
        mean = reader.scalar("overall_mean")
        if mean is None and figures.kind == "total" and "population" in reader.table.strips:
            mean = _mean_of_totals(figures)
    try:
        if figures.kind == "mean":
            data = GroupedData.from_means(sizes, incomes, **known)
        elif figures.kind == "L" and not mean and min(sizes) > 0 < sum(incomes):
            p, L = (
                list(accumulate(x)) for x in (sizes, incomes)
            )  # for errors that speak of a curve
            data = GroupedData.from_lorenz(
                [(ratio(x, p[-1]), ratio(y, L[-1])) for x, y in zip(p, L)], **known
            )
        else:
            data = GroupedData.from_shares(sizes, incomes, mean=mean and mean.centre, **known)
    except InputError as error:
        if not options["rounding"] or min(sizes) < 0:
            raise
        data, reason = None, str(error).partition(". ")[0]
    if not options["rounding"]:
        return data, None
    outer = _outer(figures, reader, mean, edges, outer_least, cap)
    if data is None:
        reader.notes.append(
            f"only outer bounds, as the printed figures are no valid table: {reason}"
        )
    return data, outer


def _mean_of_totals(figures: Figures) -> Form:
    """Totals beside head counts are amounts of money, so they give the overall mean."""
    people, income = (sum(x.forms(), Form(0)) for x in (figures.sizes, figures.incomes))
    return income / (people if people.low > 0 else people.centre or 1)


def _outer(
    figures: Figures,
    reader: Reader,
    mean: Form | None,
    edges: dict[int, Form],
    least: Number | None,
    cap: Number | None,
) -> "OuterBounds":
    """Outer bounds need to know which groups there are, and in what order."""
    from ..model.interval_table import IntervalTable
    from ..solvers import intervals

    for group, size in enumerate(figures.sizes.forms(), 1):
        if size.error and not size.centre:
            raise InputError(
                f"the size of group {group} is rounded to 0, which may hide people; remove the "
                "group if it is empty, or merge it with the one beside it",
                group,
            )
    for (first, below), (second, above) in pairwise(_mean_ranges(figures).items()):
        if reader.options.get("sort") and below.high > above.low:
            raise InputError(
                f"within their rounding, groups {first} and {second} could be in either order; "
                "list the groups in their true order and leave out --sort",
                first,
                second,
            )
    ranges, cumulative = [], []
    for name, column in (("population", figures.sizes), ("income", figures.incomes)):
        if column.running is not None:
            *inner, last = accumulate(column.values)
            end = 0 if last in (1, 100) else column.running
            column = Column([*inner, last], [*[column.running] * len(inner), end])
            cumulative.append(name)
        ranges.append([(x.low, x.high) for x in column.forms()])
    edge_ranges = {i: (x.low, x.high) for i, x in edges.items()}
    overall = (mean.low, mean.high) if mean else None
    is_mean = figures.kind == "mean"
    return intervals.solve(
        IntervalTable(
            ranges[0], ranges[1], is_mean, tuple(cumulative), overall, edge_ranges, least, cap
        )
    )
