"""Find outer bounds, which allow for the rounding or sampling errors of a table's figures.

Only what the file or the user has stated to be exact is taken as exact.
"""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate, pairwise
from typing import NamedTuple

from ...arithmetic import Number, decimal, ratio
from ...arithmetic.convert import as_fraction, exact_at
from ...arithmetic.forms import Form
from ...certificates.outer_bounds import OuterBounds
from ...errors import InputError
from ...model.bracket_data import BracketData
from ...model.grouped_data import GroupedData
from ...model.intervals.count_box import CountBox
from ...model.intervals.interval_table import IntervalTable
from ...model.pieces import Range
from ...model.validation import fitting_whole, shown
from ...solvers import linear
from ...solvers.intervals import solver
from ..options import confidence
from .figures import Column, Figures
from .reader import Reader

ONLY_OUTER = "only outer bounds, as the printed figures are no valid table: "


class HiddenPeople(InputError):
    """HiddenPeople is the error for a group whose size is rounded to 0.

    The group may still have people, and nothing says what incomes they may have.
    """


class Known(NamedTuple):
    """This class holds what is known of a table beside its sizes and incomes.

    ``lowest`` is the first group's lower edge.
    """

    edges: dict[int, Form]
    floor: Number | None
    cap: Number | None
    lowest: Form | None
    median: Form | None
    mean: Form | None = None


def mean_ranges(figures: Figures) -> dict[int, Form]:
    """Map the number of each group that surely has people to its mean, with the mean's range."""
    pairs = enumerate(zip(figures.sizes.forms(), figures.incomes.forms()), 1)
    return {g: x if figures.kind == "mean" else x / h for g, (h, x) in pairs if h.low > 0}


def ends_of(figure: Form) -> Range:
    return figure.low, figure.high


def outer_of_incomes(
    figures: Figures, known: Known, data: GroupedData[Fraction] | None, reader: Reader
) -> OuterBounds:
    """Return the outer bounds of a table of incomes.

    Shares are required to sum to 1 or 100, unless they cannot, or the bounds would then exclude
    those of the table as printed.
    """
    _check_groups(figures, reader)
    if "sample_size" in reader.table.series_of:
        raise InputError(solver.NEEDS_COUNTS)
    if any(figures.sizes.radii) and any(x is known.median for x in known.edges.values()):
        reader.notes.append("left the median out of the outer bounds, as the sizes are rounded")
        edges = {i: x for i, x in known.edges.items() if x is not known.median}
        known = known._replace(edges=edges)
    box = _box(figures, _without_estimates(known, reader), reader)
    outer = None
    if figures.kind == "share" and reader.calls_shares("share"):
        summed = replace(box, whole=_whole(figures.incomes.values))
        outer = solver.solve(summed) if solver.can_sum_to_its_whole(summed) else None
    if outer is None or (data and not outer.contains(linear.solve(data))):
        outer = solver.solve(box)
    if outer.lower_gap is not None and outer.upper_gap is not None:
        gap = decimal(max(outer.lower_gap, outer.upper_gap, Fraction(1, 10**6)), 6, "up")
        reader.notes.append(f"the outer bounds are within {gap} of the best for their intervals")
    return _stated(outer, reader)


def outer_of_counts(box: CountBox, data: BracketData | None, reader: Reader) -> OuterBounds:
    """Return the outer bounds of a table of counts.

    Shares of people are required to sum to 1 or 100, unless they cannot, or that would exclude the
    table as printed.
    """
    if reader.calls_shares("population"):
        whole = _whole([high for _, high in box.population])
        summed = replace(box, whole=whole)
        can_sum = sum(x for x, _ in box.population) <= whole <= sum(x for _, x in box.population)
        if can_sum and (data is None or summed.holds(data)):
            box = summed
    if "sample_size" not in reader.table.series_of:
        return _stated(solver.of_counts(box), reader)
    if (size := reader.scalar("sample_size")) is None:
        raise InputError("the sample size is missing; fill it in")
    people = sum(high + low for low, high in box.population) * ratio(1, 2)
    if reader.has_head_counts and size.centre > people and not fitting_whole(people, 1):
        reader.warn(
            f"the sample has {shown(size.centre)} people, and the counts only {shown(people)}; if "
            "they are head counts, the sample cannot be larger"
        )
    if box.median:
        reader.warn(solver.SAMPLE_MEDIAN)
    reader.use("confidence")
    return _stated(solver.of_a_sample(box, size.centre, confidence(reader.options)), reader)


def _whole(shares: Sequence[Number]) -> Number:
    """Return 1 or 100, whichever is the sum of figures that are already known to be shares."""
    return 1 if sum(shares) < 10 else 100


def _stated(outer: OuterBounds, reader: Reader) -> OuterBounds:
    if reader.error_role:
        outer = replace(outer, confidence=as_fraction(confidence(reader.options)))
    reader.use("rounding")
    is_sampled = outer.confidence is not None
    if is_sampled and outer.intervals.mean and reader.table.role != "total":
        reader.warn(solver.SAMPLE_MEAN)
    reader.notes.append(outer.assumptions)
    return outer


def _check_groups(figures: Figures, reader: Reader) -> None:
    """Refuse groups that may hide people, or that --sort could put in either order.

    Outer bounds cannot allow for those.
    """
    for group, (size, income) in enumerate(zip(figures.sizes.forms(), figures.incomes.values), 1):
        if size.error and not size.centre and not (income and figures.kind == "mean"):
            raise HiddenPeople(
                f"the size of group {group} is rounded to 0, which may hide people; remove the "
                "group if it is empty, or merge it with the one beside it",
                group,
            )
    for (first, below), (second, above) in pairwise(mean_ranges(figures).items()):
        if reader.options.get("sort") and below.high > above.low:
            raise InputError(
                f"within their rounding, groups {first} and {second} could be in either order; "
                "list the groups in their true order and leave out --sort",
                first,
                second,
            )


def _without_estimates(known: Known, reader: Reader) -> Known:
    """Return ``known`` without the median and estimated edges, if the table has sampling errors.

    Those figures are estimates too, but no errors are given for them.
    """
    if not reader.error_role:
        return known
    step = reader.step("edge")
    are_fixed = reader.has_fixed_edges or (step is not None and not exact_at(step, "--precision"))
    edges = {i: x for i, x in known.edges.items() if are_fixed and x is not known.median}
    if len(edges) < len(known.edges):
        reader.notes.append(
            "left estimated edges out of the outer bounds; for brackets that are fixed by "
            "design, give --precision edge=0"
        )
    if are_fixed or known.lowest is None:
        return known._replace(edges=edges)
    floor = reader.ends(None)[0] if known.lowest.centre >= 0 else None
    return known._replace(edges=edges, floor=floor, lowest=None)


def _box(figures: Figures, known: Known, reader: Reader) -> IntervalTable:
    columns = {"population": figures.sizes, "income": figures.incomes}
    return IntervalTable(
        [(max(a, 0), b) for a, b in _ranges(figures.sizes, reader.calls_shares("population"))],
        _ranges(figures.incomes, reader.calls_shares("share")),
        figures.kind == "mean",
        tuple(name for name, column in columns.items() if column.running is not None),
        ends_of(known.mean) if known.mean else None,
        {i: ends_of(x) for i, x in known.edges.items()},
        reader.outer_floor(known.lowest, known.floor),
        known.cap,
    )


def _ranges(column: Column, are_shares: bool) -> list[Range]:
    """Return the interval in which each figure of a column lies.

    If the file had running totals, the intervals are those of the running totals. A last running
    share of 1 or 100 is exact.
    """
    if column.running is not None:
        totals = list(accumulate(column.values))
        radii = [column.running] * len(totals)
        if are_shares and totals[-1] in (1, 100):
            radii[-1] = 0
        column = Column(totals, radii)
    return list(map(ends_of, column.forms()))
