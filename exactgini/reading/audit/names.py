"""Check the groups' names: there must be five fifths or ten tenths, and no rank covered twice."""

from ...errors import quoted
from ..candidate import Candidate
from ..options import EDGES
from ..words import names
from ..words import vocabulary as words
from . import unused

_NAMES = 100


def can_be_arranged(candidate: Candidate) -> str | None:
    """Object if the groups' names cannot be put in order in any of the sampled tables.

    If only some tables have such names, each of those reports its own error.
    """
    faults = [x.fault for x in candidate.outlines]
    return faults[0] if all(faults) else None


def cover_everyone(candidate: Candidate) -> str | None:
    return next((x.groups.fault for x in candidate.outlines if x.groups.fault), None)


def are_no_figures(candidate: Candidate) -> str | None:
    for j in () if candidate.reading.across else candidate.reading.columns_of("group"):
        if words.has_a_year(candidate.reading.header[j]) and candidate.columns.is_numeric(j):
            return f"{unused.where(candidate, j)} holds figures, not the names of groups"
    return None


def are_no_statistics(candidate: Candidate) -> str | None:
    own = candidate.outlines[0].raw.names[:_NAMES]
    found = [x for x in own if words.subject(x) == "other" and not names.is_ranked(x)]
    if 2 * len(found) > len(own):
        return f"names such as {quoted(found[0])} are those of statistics, not of groups"
    return None


def are_no_places(candidate: Candidate) -> str | None:
    """Object to regions or years as groups, since they overlap in income."""
    reading, first = candidate.reading, candidate.outlines[0]
    has_edges = reading.has(*EDGES)
    if reading.across or first.groups.spans or has_edges or len(first.rows) < 2:
        return None
    for j in (*reading.unused, *reading.columns_of("group")):
        texts = candidate.sheet.grid.down(first.rows, j)
        if words.names_a_place_or_time(reading.header[j]) and len(set(texts)) == len(texts):
            label = unused.where(candidate, j)
            return f"each row has its own {label}, so the rows are no income groups"
    return None
