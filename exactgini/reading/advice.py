"""Find the one command that may be suggested when a file is refused.

The suggestion is the user's own command with a few more options. It is made only if it has been
tried, words of the file support it, and it passed the audit with every table.
"""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from ..errors import InputError
from ..model.validation import fitting_whole
from .audit import cautions, own_gini
from .candidate import Candidate
from .choice import Audited, Outcome, choose
from .grid import Grid
from .options import EDGES, Options, checked
from .sheet import Sheet, is_ordered
from .words import headers, names
from .words import vocabulary as words

Change = dict[str, Any]
"""A Change holds options that are added to those the user gave, and take precedence."""
_MOST_CHANGES, _MOST_SHEETS, _MOST_TABLES, _MOST_CELLS = 2, 3, 500, 200_000
"""These limits keep the search for a suggestion short, so that a refusal comes soon."""


class Suggestion(NamedTuple):
    change: Change
    candidate: Candidate


def suggestion(
    sheet: Sheet, outcome: Outcome, given: Options, others: Sequence[Grid] = ()
) -> Suggestion | None:
    """Return added options with which the file can be solved, or None if none are found.

    The sheet that was read is tried first, and then the sheets in ``others``, which are listed with
    the likeliest first.
    """
    found = _tried(sheet, given, _mending(outcome), _MOST_CHANGES)
    for grid in [x for x in others if not x.rows_left_out][:_MOST_SHEETS]:
        other = Sheet.of(grid, given.get("decimal"))
        found = found or _tried(other, given, {"sheet": grid.sheet}, _MOST_CHANGES)
    return found


def _tried(sheet: Sheet, given: Options, change: Change, tries: int) -> Suggestion | None:
    """Try the user's options with ``change`` added, and return a suggestion if they work.

    If they do not, add the option that may repair the resulting reading and try again, making at
    most ``tries`` attempts. Return None if nothing works.
    """
    is_large = len(sheet.grid.rows) * sheet.grid.width > _MOST_CELLS
    if is_large or not change or any(map(given.get, change)):
        return None
    options: Any = given | change
    try:
        outcome = choose(sheet, checked(options))
    except InputError:  # the user's columns are in another sheet
        return None
    if outcome.chosen and _is_sound(outcome.chosen):
        return Suggestion(change, outcome.chosen.candidate)
    more = _mending(outcome)
    return _tried(sheet, given, change | more, tries - 1) if more and tries > 1 else None


def _is_sound(chosen: Audited) -> bool:
    """Tell whether a reading is safe to suggest.

    No check may object or warn, and each table must be valid with several groups, unless it was
    refused and has a blank figure.
    """
    candidate, findings = chosen
    tables = list(candidate.built(_MOST_TABLES))
    if len(tables) == _MOST_TABLES or findings.warnings or cautions.found(candidate):
        return False
    complete = [x.table for x in tables if not x.has_blanks]
    are_valid = all(x.error is None and (x.data is None or x.data.k) for x in complete)
    return are_valid and not any(own_gini.verdicts(candidate).values())


def _mending(outcome: Outcome) -> Change:
    """Return the option that may repair the best reading so far, or an empty dict.

    That is ``--floor none`` for negative incomes, ``--cumulative`` for running shares, or
    ``--nested`` for groups that overlap.
    """
    nearest = outcome.chosen or outcome.nearest
    if not (nearest and nearest.candidate.sample):
        return {}
    reading, outlines = nearest.candidate.reading, nearest.candidate.outlines
    if reading.doubt or not reading.has_incomes:
        return {}
    tables = [x.figures for x in outlines if x.figures]
    if reading.options["floor"] == 0 and any(min(x) < 0 for x in tables):
        return {"floor": None}
    end_at_the_whole = all(is_ordered(x) and fitting_whole(max(x), 0) for x in tables)
    if tables and end_at_the_whole and reading.role == "share" and not reading.is_running:
        return {"cumulative": True}
    # A gap between groups is more likely a lost row than a remainder, so only an overlap counts.
    spans = sorted(x.span for x in map(names.parse, outlines[0].raw.names[:200]) if x.span)
    has_overlap = any(a[1] > b[0] for a, b in pairwise(spans))
    return {"nested": True} if has_overlap and outlines[0].fault and not reading.is_nested else {}


def roles_to_fill_in(nearest: Audited | None, reason: str) -> tuple[str, ...]:
    """Return the names of the options that the user should fill in after a refusal.

    They are the options that would spell out the ``nearest`` reading, with "edge" among them if the
    error message ``reason`` speaks of edges.
    """
    reading = nearest.candidate.reading if nearest else None
    role = reading.role if reading and reading.role != "income" else "mean"
    speaks_of_edges = re.search(r"\b(edge|limit|threshold|bracket)s?\b", reason)
    if role in EDGES or (speaks_of_edges and not (reading and reading.has("population"))):
        return ("edge",)
    if role == "population":
        return "population", "edge"
    return (role, "population", "edge") if speaks_of_edges else (role, "population")


def for_microdata(grid: Grid) -> Change | None:
    """Return options for ``exactgini gini`` if the header suggests a person in each row.

    The header must have a column that identifies people and one column of incomes. Otherwise return
    None.
    """
    _, header = headers.find(grid, [], False) or (0, [])
    incomes = [x for x in header if words.role(x) == "income"]
    weights = [x for x in header if words.WEIGHT.fullmatch(words.key(x))]
    has_groups = any(names.speaks_of_quantiles(x) or words.role(x) == "bracket" for x in header)
    people = [j for j, x in enumerate(header) if words.names_a_person(x)]
    if len(incomes) != 1 or len(weights) > 1 or has_groups or not people:
        return None
    has_blanks = not all(row[header.index(incomes[0])] for row in grid.rows if row[people[0]])
    return {"income": incomes[0], "weight": next(iter(weights), None), "skip_missing": has_blanks}
