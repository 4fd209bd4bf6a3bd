"""Checks of the groups' names: five fifths, ten tenths, and no rank twice."""

from ...errors import quoted
from ..options import Options
from ..trial import Trial
from ..words import names
from ..words import vocabulary as words
from . import unused

_NAMES = 100


def can_be_arranged(trial: Trial, given: Options) -> str | None:
    """In a panel, one table with a missing group is that table's own error."""
    faults = [x.fault for x in trial.glances]
    return faults[0] if all(faults) else None


def cover_everyone(trial: Trial, given: Options) -> str | None:
    return next((x.groups.fault for x in trial.glances if x.groups.fault), None)


def are_no_figures(trial: Trial, given: Options) -> str | None:
    for j in () if trial.reading.across else trial.reading.columns_of("group"):
        if words.has_a_year(trial.reading.header[j]) and trial.columns.is_numeric(j):
            return f"{unused.where(trial, j)} holds figures, not the names of groups"
    return None


def are_no_statistics(trial: Trial, given: Options) -> str | None:
    own = trial.glances[0].cutout.names[:_NAMES]
    found = [x for x in own if words.subject(x) == "other" and not names.is_ranked(x)]
    if 2 * len(found) > len(own):
        return f"names such as {quoted(found[0])} are those of statistics, not of groups"
    return None


def are_no_places(trial: Trial, given: Options) -> str | None:
    """Regions and years overlap in income, so they are no groups."""
    reading, first = trial.reading, trial.glances[0]
    has_edges = not reading.cells.keys().isdisjoint(("edge", "lower_edge"))
    if reading.across or first.groups.spans or has_edges or len(first.rows) < 2:
        return None
    for j in (*reading.unused, *reading.columns_of("group")):
        texts = trial.sheet.grid.down(first.rows, j)
        if words.names_a_place_or_time(reading.header[j]) and len(set(texts)) == len(texts):
            return (
                f"each row has its own {unused.where(trial, j)}, so the rows are no income groups"
            )
    return None
