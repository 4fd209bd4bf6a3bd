"""From a table's figures to a ``GroupedData``, and to outer bounds if they are rounded."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import accumulate, compress, pairwise, repeat
from typing import NamedTuple

from ...arithmetic import Number, decimal, ratio
from ...arithmetic.convert import as_fraction
from ...arithmetic.forms import Form
from ...certificates.outer_bounds import OuterBounds, confidence_statement
from ...errors import InputError
from ...model import construction
from ...model.bracket_data import BracketData
from ...model.grouped_data import GroupedData, as_relative, table_of
from ...model.interval_table import IntervalTable
from ...model.validation import NOT_CONVEX, UNSORTED
from ...solvers import intervals, linear
from ..cut.cutout import Cutout
from ..options import EDGES, ERRORS, INCOMES, confidence
from ..reading import Reading
from ..words.names import parse
from ..words.numerals import Numerals, is_blank
from .counts import CountReader
from .figures import REVERSED, Column, Figures, Reader, edges_of, per_head
from .incomes import IncomeReader
from .limits import LimitReader


@dataclass(frozen=True)
class Table:
    """One table of a file. ``data`` is None if it was refused, and ``error`` then says why.

    With ``rounding``, a table that is out of order only within its rounding has ``outer``
    bounds, no ``data`` and no ``error``.
    """

    labels: dict[str, str] = field(hash=False)
    data: GroupedData[Fraction] | BracketData | None
    error: str | None
    notes: tuple[str, ...]
    outer: OuterBounds | None = None
    lines: Mapping[str, Fraction] = field(default_factory=dict, hash=False, repr=False)
    """The table's figure in each column that the option ``lines`` names."""
    advice: Sequence[str] = field(default=(), compare=False, repr=False)
    """For the command line: the lines that follow the error."""


class Assembler:
    """Turns each cutout of one file into a ``Table``."""

    def __init__(self, reading: Reading, numerals: Numerals) -> None:
        options = reading.options
        self._incomes = IncomeReader(reading, numerals)
        kind = LimitReader if reading.role in EDGES else CountReader
        self._brackets = kind(reading, numerals)
        self._lines = options.get("lines", ())
        self._may_lack = not (reading.cells.keys().isdisjoint(EDGES) or options.get("nested"))

    def __call__(self, table: Cutout) -> Table:
        has_incomes = table.role in INCOMES and not (self._may_lack and _lacks_means(table))
        reader = self._incomes if has_incomes else self._brackets
        reader.start(table)
        self._last: Reader = reader
        data: GroupedData[Fraction] | BracketData | None
        try:
            lines = {x: as_fraction(reader.line(x)) for x in self._lines} if self._lines else {}
            if has_incomes:
                figures = _ordered(self._incomes.read(), reader)
                reader.positions = figures.positions
                data, outer = _build(figures, reader)
            else:
                data, outer = self._brackets.build(), None
        except InputError as refusal:
            return Table(table.labels, None, _placed(refusal, reader), tuple(reader.notes))
        notes = (*reader.notes, *(data.notes if data else ()))
        return Table(table.labels, data, None, notes, outer, lines)

    def names(self, most: int) -> list[str]:
        """Of the groups of the last table, in its order; none if it has more than ``most``."""
        reader = self._last
        if len(reader.positions) > most:
            return []
        return ["" if i is None else reader.table.names[i] for i in reader.positions]


def _placed(refusal: InputError, reader: Reader) -> str:
    error = str(refusal).replace(UNSORTED, _advice(reader))
    groups = (g for g in refusal.groups if g <= len(reader.positions))
    places = "; ".join(f"group {g} is {reader.place(reader.positions[g - 1])}" for g in groups)
    return f"{error} [{places}]" if places else error


def _lacks_means(table: Cutout) -> bool:
    """Whether brackets that have people and edges stand without their means."""
    strips = table.strips
    if table.role != "mean":
        return False
    sizes = strips["population"].texts if "population" in strips else repeat("1")
    rows = zip(strips["mean"].texts, sizes, table.names)
    blank = [name for mean, size, name in rows if is_blank(mean) and size.strip("0.,%")]
    edges = (x for role in EDGES if role in strips for x in strips[role].texts)
    has_edges = sum(not is_blank(x) for x in edges) >= len(table.names) - 1
    return has_edges and any(parse(x).kind not in ("total", "statistic") for x in blank)


def _advice(reader: Reader) -> str:
    if reader.groups.spans or reader.reading.kinds.keys() & {"income", "group"}:
        return "The groups must be ranked by these very figures."
    return "The groups must not overlap in income, as regions do, and must be listed in order."


def _ordered(figures: Figures, reader: Reader) -> Figures:
    sizes, incomes, options = figures.sizes.values, figures.incomes.values, reader.options
    means = list(compress(incomes, sizes))
    if figures.kind != "mean":
        means = list(map(ratio, means, compress(sizes, sizes)))
    if means == (rising := sorted(means)) or min(sizes) < 0:
        return figures
    ranges = list(_mean_ranges(figures).values()) if reader.has_intervals else []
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
    occupied = list(compress(order, sizes))
    for slot, (_, i) in zip(occupied, sorted(zip(means, occupied))):
        order[slot] = i
    return figures.take(order)


def _mean_ranges(figures: Figures) -> dict[int, Form]:
    """The mean of each group that surely has people."""
    pairs = enumerate(zip(figures.sizes.forms(), figures.incomes.forms()), 1)
    return {g: x if figures.kind == "mean" else x / h for g, (h, x) in pairs if h.low > 0}


def _build(figures: Figures, reader: Reader) -> tuple[GroupedData | None, OuterBounds | None]:
    known = _known(figures, reader)
    if not reader.has_intervals:
        return _table(figures, known, reader), None
    try:
        data = _table(figures, known, reader)
    except InputError as error:
        if min(figures.sizes.values) < 0:
            raise
        data, reason = None, str(error).partition(". ")[0]
    box = _box(figures, reader, known.mean, known.edges, known.outer_floor, known.cap)
    outer = _outer(box, data, figures.kind, reader)
    if data is None:
        reader.notes.append(
            f"only outer bounds, as the printed figures are no valid table: {reason}"
        )
    return data, outer


class _Known(NamedTuple):
    """What a table has beside sizes and incomes. A rounded first edge gives a lower outer floor."""

    edges: dict[int, Form]
    floor: Number | None
    outer_floor: Number | None
    cap: Number | None
    mean: Form | None


def _known(figures: Figures, reader: Reader) -> _Known:
    edges, given = edges_of(figures), reader.options["floor"]
    if median := reader.scalar("median"):
        edges.setdefault(_group_below_the_median(figures.sizes.values), median)
    lowest = edges.pop(0, None)
    floor, cap = reader.ends(lowest and lowest.centre)
    is_edge = lowest and not given and (lowest.centre or given is None)
    outer_floor = lowest.low if lowest and is_edge else floor
    needs_unit = edges or floor or cap is not None
    if figures.kind == "mean" or not (needs_unit or reader.is_mean_named):
        return _Known(edges, floor, outer_floor, cap, None)
    mean = reader.overall_mean(figures.sizes)
    if mean is None and reader.table.role == "total" and "population" in reader.table.strips:
        mean = per_head(sum(figures.incomes.forms(), Form(0)), figures.sizes)
    return _Known(edges, floor, outer_floor, cap, mean)


def _group_below_the_median(sizes: list[Number]) -> int:
    people = [2 * x for x in accumulate(sizes)]
    if sum(sizes) not in people:
        raise InputError("the median lies inside a group, so it is no edge; leave out --median")
    return people.index(sum(sizes)) + 1


def _table(figures: Figures, known: _Known, reader: Reader) -> GroupedData[Fraction]:
    sizes, incomes = figures.sizes.values, figures.incomes.values
    edges = {i: x.centre for i, x in known.edges.items()} if known.edges else None
    if figures.kind == "mean":
        data = table_of(construction.from_means(sizes, incomes, edges, known.floor, known.cap))
        return as_relative(data) if "floor" in reader.table.strips else data
    wording = ["income per head"]
    if figures.kind == "L":
        wording = ["slope", NOT_CONVEX]
        if known.mean is None and min(sizes) > 0 < sum(incomes):  # as points of the unit square
            sizes, incomes = _shares_of(sizes), _shares_of(incomes)
    mean = known.mean and known.mean.centre
    return table_of(
        construction.from_totals(sizes, incomes, mean, edges, known.floor, known.cap, *wording)
    )


def _shares_of(values: list[Number]) -> list[Number]:
    whole = sum(values)
    return [ratio(x, whole) for x in values]


def _outer(
    box: IntervalTable, data: GroupedData[Fraction] | None, kind: str, reader: Reader
) -> OuterBounds:
    """Shares sum to their whole, unless that would shut out the table as it was printed."""
    outer = intervals.solve(intervals.as_shares(box) if kind == "share" else box)
    if outer.intervals.whole and data and not outer.contains(linear.solve(data)):
        outer = intervals.solve(box)
    if outer.lower_gap is not None and outer.upper_gap is not None:
        gap = decimal(max(outer.lower_gap, outer.upper_gap, Fraction(1, 10**6)), 6, "up")
        reader.notes.append(f"the outer bounds are within {gap} of the best for their intervals")
    if not reader.table.strips.keys() & ERRORS:
        return outer
    level = as_fraction(confidence(reader.options))
    reader.notes.append(confidence_statement(level))
    return replace(outer, confidence=level)


def _box(
    figures: Figures,
    reader: Reader,
    mean: Form | None,
    edges: dict[int, Form],
    least: Number | None,
    cap: Number | None,
) -> IntervalTable:
    """Outer bounds need to know which groups there are, and in what order."""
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
    return IntervalTable(
        ranges[0], ranges[1], is_mean, tuple(cumulative), overall, edge_ranges, least, cap
    )
