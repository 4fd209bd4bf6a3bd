"""Build each ``Table`` from its figures, with outer bounds if they are rounded or estimated."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import accumulate, compress, pairwise, repeat
from operator import mul

from ...arithmetic import Number, ratio
from ...arithmetic.convert import as_fraction
from ...arithmetic.forms import Form
from ...arithmetic.working import absolute
from ...certificates.outer_bounds import OuterBounds
from ...errors import InputError
from ...model import construction
from ...model.bracket_data import BracketData
from ...model.grouped_data import GroupedData, as_relative, table_of, working
from ...model.validation import NEEDS_MEAN, NOT_CONVEX, UNSORTED, shown
from ...solvers import linear
from ..cut.raw_table import RawTable
from ..options import EDGES, INCOMES, named
from ..reading import Reading
from ..words.names import parse
from ..words.numerals import Numerals, is_blank
from .counts import CountReader
from .figures import REVERSED, Figures, edges_of, per_head
from .incomes import IncomeReader
from .limits import LimitReader
from .outer import ONLY_OUTER, HiddenPeople, Known, mean_ranges, outer_of_incomes
from .reader import Reader


@dataclass(frozen=True)
class Table:
    """A Table is one table of a file, with its labels and the notes on how it was read.

    ``data`` is None if the table was refused, and ``error`` then says why. With the option
    ``rounding``, a table that is out of order only within its rounding has ``outer`` bounds, no
    ``data`` and no ``error``.
    """

    labels: dict[str, str] = field(hash=False)
    data: GroupedData[Fraction] | BracketData | None
    error: str | None
    notes: tuple[str, ...]
    outer: OuterBounds | None = None
    lines: Mapping[str, Fraction] = field(default_factory=dict, hash=False, repr=False)
    """This maps each column that the option ``lines`` names to the table's figure in it."""


class Assembler:
    """An Assembler turns each ``RawTable`` of one file into a ``Table``."""

    def __init__(self, reading: Reading, numerals: Numerals) -> None:
        options = reading.options
        self.used: set[str] = set()
        """These are the options that have taken effect on some table."""
        self._incomes = IncomeReader(reading, numerals, self.used)
        kind = LimitReader if reading.role in EDGES else CountReader
        self._brackets = kind(reading, numerals, self.used)
        self._extras, self._is_given = reading.guessed_extras, reading.role in named(options)
        self.has_left_out_extras = False
        self._lines = options.get("lines", ())
        self._may_lack = reading.has(*EDGES) and not reading.is_nested

    def __call__(self, table: RawTable) -> Table:
        """Build one table.

        If guessed edges or a guessed overall figure make it fail, it may be built without them,
        with a note. That is done if the options name the main figures, or if the edges lack the
        overall mean that they need.
        """
        found = self._assembled(table)
        extras = [x for x in self._extras if x in table.series_of] if found.error else []
        if not extras or not (self._is_given or str(found.error).startswith(NEEDS_MEAN)):
            return found
        series_of = {role: x for role, x in table.series_of.items() if role not in extras}
        plain = self._assembled(replace(table, series_of=series_of))
        if plain.error:
            return found
        self.has_left_out_extras = True
        what = " and the ".join(x.replace("_", " ") for x in extras).replace("edge", "edges")
        note = f"left out the {what} that the file has: {found.error}"
        return replace(plain, notes=(*plain.notes, note))

    def _assembled(self, table: RawTable, as_counts: bool = False) -> Table:
        as_counts = as_counts or (self._may_lack and _lacks_means(table))
        has_incomes = table.role in INCOMES and not as_counts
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
                data, outer = self._brackets.build()
        except InputError as refusal:
            if isinstance(refusal, HiddenPeople) and self._may_lack and table.role == "mean":
                return self._assembled(table, as_counts=True)  # its edges confine them
            return Table(table.labels, None, _placed(refusal, reader), tuple(reader.notes))
        if isinstance(data, GroupedData) and not reader.has_head_counts:
            working(data).has_shares_of_people = True
        notes = (*reader.notes, *(data.notes if data else ()))
        return Table(table.labels, data, None, notes, outer, lines)

    def names(self, table: RawTable) -> list[str]:
        """Return the names of a table's groups, in the order in which the groups are solved."""
        self(table)
        return ["" if i is None else table.names[i] for i in self._last.positions]


def _placed(refusal: InputError, reader: Reader) -> str:
    error = str(refusal).replace(UNSORTED, _advice(reader))
    groups = (g for g in refusal.groups if g <= len(reader.positions))
    places = "; ".join(f"group {g} is {reader.place(reader.positions[g - 1])}" for g in groups)
    return f"{error} [{places}]" if places else error


def _lacks_means(table: RawTable) -> bool:
    """Tell whether a table has all its edges, but lacks the mean of a bracket with people."""
    series_of = table.series_of
    if table.role != "mean":
        return False
    sizes = series_of["population"].texts if "population" in series_of else repeat("1")
    rows = zip(series_of["mean"].texts, sizes, table.names)
    blank = [name for mean, size, name in rows if is_blank(mean) and size.strip("0.,%")]
    edges = (x for role in EDGES if role in series_of for x in series_of[role].texts)
    has_edges = sum(not is_blank(x) for x in edges) >= len(table.names) - 1
    return has_edges and any(parse(x).kind not in ("total", "statistic") for x in blank)


def _advice(reader: Reader) -> str:
    if reader.groups.spans or reader.reading.meaning.incomes_run or reader.reading.meaning.groups:
        return "The groups must be ranked by these very figures."
    return (
        "The groups must not overlap in income, as regions do, and must be listed in order. "
        "If they are income classes in another order, give --sort."
    )


def _ordered(figures: Figures, reader: Reader) -> Figures:
    """Return the figures with the groups from poorest to richest, where that is allowed.

    Groups that run from the richest are reversed. Any other order is changed only with --sort.
    """
    sizes, incomes, may_sort = figures.sizes.values, figures.incomes.values, reader.use("sort")
    means = list(compress(incomes, sizes))
    if figures.kind != "mean":
        means = list(map(ratio, means, compress(sizes, sizes)))
    if means == (rising := sorted(means)) or min(sizes) < 0:
        return figures
    ranges = list(mean_ranges(figures).values()) if reader.has_intervals else []
    may_rise, may_fall = (
        bool(x) and all(a.low <= b.high for a, b in pairwise(x)) for x in (ranges, ranges[::-1])
    )
    # A concave cumulative curve is more likely a mistake than a curve counted from the top.
    has_a_fixed_order = reader.groups.is_anchored or reader.groups.is_nested or figures.kind == "L"
    if not (has_a_fixed_order or may_rise) and (may_fall or means[::-1] == rising):
        reader.notes.append(REVERSED)
        if reader.groups.spans:
            reader.warn("the figures fall as the groups' numbers rise; they may be no incomes")
        return figures.take(range(len(sizes))[::-1])
    if not may_sort:
        return figures
    reader.notes.append("sorted the groups by mean income")
    order = list(range(len(sizes)))
    occupied = list(compress(order, sizes))
    for slot, (_, i) in zip(occupied, sorted(zip(means, occupied))):
        order[slot] = i
    return figures.take(order)


def _build(figures: Figures, reader: Reader) -> tuple[GroupedData | None, OuterBounds | None]:
    """Return the table as printed, and its outer bounds if they are asked for.

    The table is None if the printed figures are not valid and only outer bounds can be given.
    """
    known = _known(figures, reader)
    if not reader.has_intervals:
        return _table(figures, known, reader), None
    try:
        data = _table(figures, known, reader)
    except InputError as error:
        if min(figures.sizes.values) < 0:
            raise
        data, reason = None, str(error).partition(". ")[0]
    outer = outer_of_incomes(figures, known, data, reader)
    if data and 0 in figures.sizes.values and not outer.contains(linear.solve(data)):
        data, reason = None, "a group of the size 0 has a mean"
    if data is None:
        reader.notes.append(ONLY_OUTER + reason)
    return data, outer


def _known(figures: Figures, reader: Reader) -> Known:
    """Collect the edges, floor, cap, median and overall mean of a table of incomes."""
    edges, median = edges_of(figures), reader.median()
    if median:
        edge = edges.setdefault(_group_below_the_median(figures.sizes.values), median)
        if edge.centre != median.centre:
            reader.warn("the median was not used, as the file has another edge in its place")
    lowest = edges.pop(0, None)
    floor, cap = reader.ends(lowest and lowest.centre)
    known = Known(edges, floor, cap, lowest, median)
    if figures.kind == "mean":
        if reader.is_mean_named:
            _check_overall_mean(figures, reader)
        return known
    needs_money = edges or floor or cap is not None or reader.options.get("pools")
    if not (needs_money or reader.is_mean_named):
        return known
    mean = reader.overall_mean(figures.sizes)
    if mean is None and reader.table.role == "total" and "population" in reader.table.series_of:
        mean = per_head(sum(figures.incomes.forms(), Form(0)), figures.sizes)
    return known._replace(mean=mean)


def _check_overall_mean(figures: Figures, reader: Reader) -> None:
    """Refuse an overall mean that contradicts the groups' means by more than 2%.

    The groups' means determine the overall mean, so a given one adds nothing and is only checked.
    """
    given = reader.overall_mean(figures.sizes)
    if given is None or min(figures.sizes.values) < 0:
        return
    totals = map(mul, figures.sizes.forms(), figures.incomes.forms())
    own = per_head(sum(totals, Form(0)), figures.sizes)
    miss = absolute(own.centre - given.centre) - own.radius - given.radius
    if 50 * miss > absolute(given.centre):
        raise InputError(
            f"the overall mean ({shown(given.centre)}) contradicts the groups' means, which give "
            f"{shown(own.centre)}; correct it, or leave it out"
        )
    if miss > 0:
        reader.notes.append(
            "the overall mean misses that of the groups by up to 2%, and is not used"
        )


def _group_below_the_median(sizes: list[Number]) -> int:
    people = [2 * x for x in accumulate(sizes)]
    if sum(sizes) not in people:
        raise InputError("the median lies inside a group, so it is no edge; leave out --median")
    return people.index(sum(sizes)) + 1


def _table(figures: Figures, known: Known, reader: Reader) -> GroupedData[Fraction]:
    sizes, incomes = figures.sizes.values, figures.incomes.values
    edges = {i: x.centre for i, x in known.edges.items()} if known.edges else None
    if figures.kind == "mean":
        data = table_of(construction.from_means(sizes, incomes, edges, known.floor, known.cap))
        return as_relative(data) if reader.reading.is_tidy else data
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
