"""Check a reading against the means, medians, totals and edges that the file itself gives.

Statistical offices weight people and households differently, so only a wide miss counts against a
reading.
"""

from collections.abc import Callable, Iterator, Sequence

from ... import measures
from ...arithmetic import Number, exact, ratio
from ...arithmetic.working import absolute
from ...errors import quoted
from ...model.grouped_data import GroupedData, working
from ...model.validation import shown
from ..candidate import Candidate
from ..options import EDGES
from ..sheet import Outline
from ..words import names
from ..words import vocabulary as words
from . import unused

_MISS = ratio(1, 10)
_UNITS = [ratio(10**n, 10**9) for n in range(19)]
"""These powers of ten are tried as the unit of the incomes, when comparing them with edges.

Edges in dollars may stand beside totals in millions.
"""
_MOST_GROUPS = 2_000
_OVERALL: dict[str, Callable[[str], object]] = {
    "mean": lambda text: words.role(text) == "mean",
    "median": lambda text: words.MEDIAN.fullmatch(words.bare(text)),
}


def overall(candidate: Candidate, table: Outline, what: str) -> Number | None:
    """Return the mean or median that the file gives for all people of a table, or None.

    ``what`` is "mean" or "median". The figure may stand in an unused column or in a row of the
    table.
    """
    reading, is_it = candidate.reading, _OVERALL[what]
    columns = [j for j in reading.unused if is_it(reading.header[j])]
    if len(columns) == 1:
        values = set(candidate.sheet.figures(table.raw.rows[:_MOST_GROUPS], columns))
        if len(values) == 1:
            return values.pop()
    if what == "mean":
        return _in_a_row(candidate, table, "mean", lambda text: is_it(text) or words.is_total(text))
    return _in_a_row(candidate, table, "mean", is_it)


def _in_a_row(
    candidate: Candidate, table: Outline, role: str, is_it: Callable[[str], object]
) -> Number | None:
    """Return the figure for ``role`` in the one row whose name passes ``is_it``, or None.

    The row must be one of the table's rows that is not a group, or lie just above or below the
    table.
    """
    raw = table.raw
    if len(raw.names) > _MOST_GROUPS or role not in raw.series_of:
        return None
    series, kept = raw.series_of[role], set(table.groups.positions)
    own = [i for i, name in enumerate(raw.names) if i not in kept and is_it(name)]
    values = candidate.sheet.numerals.readable(series.take(own)) if own else []
    if not own and role == raw.role:
        near = (raw.rows[0] - 1, raw.rows[-1] + 1)
        touching = (r for r in unused.rows_beside(candidate) if r in near)
        rows = [r for r in touching if is_it(unused.row_name(candidate, r))]
        cells = candidate.sheet.grid.rows
        for j in candidate.reading.by:  # the total of another year is not this table's
            rows = [r for r in rows if cells[r][j] in ("", cells[raw.rows[0]][j])]
        values = candidate.sheet.figures(rows, raw.columns)
    return values[0] if len(values) == 1 else None


def _in_money(candidate: Candidate) -> Iterator[tuple[Outline, GroupedData]]:
    for table, built in zip(candidate.outlines, candidate.sample):
        data = built.table.data
        if isinstance(data, GroupedData) and table.raw.role == "mean" and table.figures:
            yield table, data


def _verdict(misses: Sequence[str | None]) -> str | None:
    """Return the first message of a mismatch if most tables have one, and otherwise None."""
    found = [x for x in misses if x]
    return found[0] if 2 * len(found) > len(misses) else None


def _is_near(value: Number, low: Number, high: Number) -> bool:
    slack = _MISS * absolute(value)
    return low - slack <= value <= high + slack


def mean_agrees(candidate: Candidate) -> str | None:
    misses = []
    for table, data in _in_money(candidate):
        if (mean := overall(candidate, table, "mean")) is None:
            continue
        own, added = exact(data.mu), sum(table.figures)  # a row of totals may just add the means
        agrees = _is_near(mean, own, own) or _is_near(mean, added, added)
        text = f"the file's own mean is {shown(mean)}, and that of the groups is {shown(own)}"
        misses.append(None if agrees else text)
    return _verdict(misses)


def median_agrees(candidate: Candidate) -> str | None:
    misses = []
    for table, data in _in_money(candidate):
        if (median := overall(candidate, table, "median")) is None or working(data).is_relative:
            continue
        possible = measures.quantile(data, "1/2")
        agrees = _is_near(median, exact(possible.lower), exact(possible.upper))
        misses.append(None if agrees else f"the file's own median, {shown(median)}, does not fit")
    return _verdict(misses)


def totals_agree(candidate: Candidate) -> str | None:
    """Object if the groups' sizes or total incomes do not add up to the file's own total.

    A table of counts is skipped here, because its total is checked more strictly when it is built.
    """
    if not candidate.reading.has_incomes or candidate.reading.is_running:
        return None
    misses = []
    for table in candidate.outlines:
        for role, parts in (("population", table.sizes), ("total", table.figures)):
            whole = _in_a_row(candidate, table, role, lambda x: names.parse(x).kind == "total")
            if whole is None or not parts or table.groups.is_nested:
                continue
            added = sum(parts)
            text = f"the groups add up to {shown(added)}, and the file's total is {shown(whole)}"
            misses.append(None if _is_near(whole, added, added) else text)
    return _verdict(misses)


def thresholds_agree(candidate: Candidate) -> str | None:
    reading = candidate.reading
    if reading.across or not reading.has_incomes or any(reading.given.get(x) for x in EDGES):
        return None
    for j in unused.numeric_columns(candidate):
        if words.subject(reading.header[j]) == "edge" and _verdict(list(_misfits(candidate, j))):
            return f"the groups' means do not lie between the edges in {quoted(reading.header[j])}"
    return None


def _misfits(candidate: Candidate, column: int) -> Iterator[str | None]:
    for table in candidate.outlines:
        means, limits = _per_head(table, candidate), candidate.sheet.figures(table.rows, [column])
        if means and len(limits) == len(means):
            fits = any(_interleave(limits, [unit * m for m in means]) for unit in _UNITS)
            yield None if fits else "miss"


def _per_head(table: Outline, candidate: Candidate) -> list[Number]:
    if table.groups.is_nested or candidate.reading.is_running:
        return []
    if table.raw.role == "mean":
        return table.figures
    is_counted = table.raw.role == "total" and "population" in table.raw.series_of
    return list(map(ratio, table.figures, table.sizes)) if is_counted and all(table.sizes) else []


def _interleave(limits: Sequence[Number], means: Sequence[Number]) -> bool:
    """Tell whether ``limits`` can be the lower or upper edges of groups with these means."""
    pairs = sorted(zip(limits, means))
    as_lower = [x for limit, mean in pairs for x in (limit, mean)][1:]  # debts may lie below 0
    as_upper = [x for limit, mean in pairs for x in (mean, limit)]
    return as_lower == sorted(as_lower) or as_upper == sorted(as_upper)
