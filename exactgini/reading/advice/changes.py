"""Small changes to the options of a reading that did not work. Each is tried before it is shown.

A change says something about the file. None of them only silences a check.
"""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from ...arithmetic import ratio
from ...arithmetic.digits import short
from ...model.validation import fitting_whole
from ..audit import block, looks, unused
from ..grid import Area
from ..options import EDGES, INCOMES, NO_INCOMES, Options
from ..sheet import is_ordered
from ..trial import Trial
from ..words import names
from ..words import vocabulary as words

Change = Any
"""Options to put over those of the reading."""
_FEWEST_EDGES = 4
_MOST_SETS, _MOST_COLUMNS = 4, 2


def of(trial: Trial, given: Options, works: bool) -> Iterator[Change]:
    if not trial.sample or trial.reading.options.get("sort"):
        return
    finders = [_debts, _nested]
    if not works:
        finders += [_running, _limits, _one_set, _sizes, _labels, _order]
    for find in finders:
        for change in find(trial):
            if not _contradicts(change, given):
                yield change


def _contradicts(change: Change, given: Options) -> bool:
    """The user's own options stand. Only what their figures are may be put in doubt."""
    return any(given.get(name) for name in change if name not in (*INCOMES, "select"))


def _lead(trial: Trial) -> str:
    return trial.reading.spelled(trial.reading.lead)


def _is_headed(trial: Trial) -> bool:
    """Whether a header says what the figures are."""
    return bool(words.kind_of_income(trial.reading.header[trial.reading.lead.columns[0]]))


def _debts(trial: Trial) -> Iterator[Change]:
    reading = trial.reading
    has_debts = any(min(x.figures) < 0 for x in trial.glances if x.figures)
    may_help = (has_debts or reading.is_running) and trial.valid < len(trial.sample)
    if reading.has_incomes and reading.options["floor"] == 0 and may_help:
        yield {"floor": None}


def _running(trial: Trial) -> Iterator[Change]:
    reading, first = trial.reading, trial.glances[0]
    if reading.options.get("from_top") or reading.role in EDGES:
        return
    if reading.is_running:
        if reading.options.get("cumulative") and not trial.valid:
            yield {"from_top": True}
    elif reading.role == "population":
        is_odd = not trial.valid or looks.does_not_end_at_the_whole(trial, reading.options)
        if is_odd and is_ordered(first.figures[1:]):
            yield {"cumulative": True}
    elif is_ordered(first.figures) and fitting_whole(max(first.figures), 1, 1):
        yield {"mean": None, "total": None, "share": _lead(trial), "cumulative": True}
    elif reading.role != "mean" and not first.groups.spans and looks.may_run(first):
        yield {"cumulative": True}


def _limits(trial: Trial) -> Iterator[Change]:
    """n − 1 figures for n groups are the limits between them."""
    reading, table = trial.reading, trial.glances[0].cutout
    if not reading.has_incomes or "population" in reading.cells or _is_headed(trial):
        return
    groups = len(table.names) + 1
    as_limits = {**NO_INCOMES, "edge": _lead(trial)}
    if groups == (names.parse(table.names[0]).parts or names.parts_of(table.unit)):
        yield as_limits
    elif looks.is_not_limits(trial, reading.options):
        ranks = (f"P{short(ratio(100 * i, groups))}" for i in range(1, groups))
        yield as_limits | {"group": ",".join(ranks)}


def _one_set(trial: Trial) -> Iterator[Change]:
    """Of deciles, quintiles and so on in one column, as D1 and QU1."""
    reading, first = trial.reading, trial.glances[0]
    if not first.fault or reading.across or len(reading.columns_of("group")) != 1:
        return
    stems = [re.fullmatch(r"([^\W\d]+ ?)\d+", x) for x in first.cutout.names]
    distinct = list(dict.fromkeys(x[1] for x in stems if x))
    title = reading.label(reading.columns_of("group")[0])
    for stem in distinct if 1 < len(distinct) <= _MOST_SETS else ():
        starts_another = any(x != stem and x.startswith(stem) for x in distinct)
        pattern = f"{stem}[0-9]*" if starts_another else f"{stem}*"
        yield {"select": {**reading.options["select"], title: [pattern]}}


def _nested(trial: Trial) -> Iterator[Change]:
    """Groups inside others. A gap between groups is more likely a lost row than a remainder."""
    reading, first = trial.reading, trial.glances[0]
    spans = sorted(x.span for x in map(names.parse, first.cutout.names[:200]) if x.span)
    has_overlap = any(a[1] > b[0] for a, b in pairwise(spans))
    if reading.is_nested or not reading.has_incomes or not has_overlap:
        return
    is_counted = "population" in reading.cells
    if first.fault or first.groups.fault or is_counted:
        yield {"nested": True}
        if reading.role == "mean" and not is_counted:
            yield {"nested": True, "mean": None, "share": _lead(trial)}


def _sizes(trial: Trial) -> Iterator[Change]:
    """An unexplained column as the groups' sizes, or as their ranks."""
    reading, first = trial.reading, trial.glances[0]
    if "population" in reading.cells or first.groups.spans or not reading.has_incomes:
        return
    for area in block.possible_sizes(trial)[:3]:
        where = reading.spelled(area)
        values = [] if reading.across else trial.sheet.figures(first.rows, area.columns)
        if values and values == sorted(values) and values[-1] in (1, 100):
            yield {"group": where}
        yield {"population": where}
        if reading.role == "share" and not _is_headed(trial):
            yield {"population": where, "share": None, "mean": _lead(trial)}


def _labels(trial: Trial) -> Iterator[Change]:
    """A column of repeating labels may part tables."""
    reading, rows = trial.reading, trial.glances[0].rows
    if reading.across or trial.valid or len(rows) < 4:
        return
    by = [reading.spelled(Area(reading.lead.rows, [j])) for j in reading.by]
    for j in (*reading.unused, *reading.columns_of("group")):
        texts = trial.sheet.grid.down(rows, j)
        sizes = {texts.count(x) for x in set(texts)}
        is_even = len(sizes) == 1 and 2 < min(sizes) < len(texts)
        if is_even and not trial.columns.is_numeric(j):
            yield {"by": [*by, reading.spelled(Area(reading.lead.rows, [j]))], "group": None}


def _order(trial: Trial) -> Iterator[Change]:
    """Sorting is right only for classes of income that are merely listed out of order."""
    reading, first = trial.reading, trial.glances[0]
    is_ranked = first.groups.spans or reading.is_running or "edge" in reading.cells
    has_names = any(first.cutout.names) and not reading.across
    is_bare = words.role(reading.header[reading.lead.columns[0]]) == "income"
    has_more = any(reading.header[j] for j in reading.unused)
    if reading.has_incomes and not (is_ranked or has_names or has_more or is_bare or trial.valid):
        yield {"sort": True}


def edges(trial: Trial) -> Iterator[Change]:
    """Unused columns that may be edges, for a reading that works without them."""
    reading, first = trial.reading, trial.glances[0]
    has_edges = not reading.cells.keys().isdisjoint(EDGES)
    if reading.across or has_edges or reading.role == "share" or len(first.rows) < _FEWEST_EDGES:
        return
    header = reading.header
    columns = [j for j in unused.numeric_columns(trial) if not words.role(header[j])]
    headed = [j for j in columns if words.subject(header[j]) == "edge"]
    columns = headed or [j for j in columns if words.subject(header[j]) is None]
    for j in columns if len(columns) <= _MOST_COLUMNS else ():
        if is_ordered(trial.sheet.figures(first.rows[1:-1], [j])):
            where = reading.spelled(Area(reading.lead.rows, [j]))
            yield from ({"lower_edge": where}, {"edge": where})
