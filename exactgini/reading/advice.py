"""The one suggestion that a refusal may make: the user's own command, with a few more options.

It has been run, words of the file speak for it, and it passed the audit with every table. Where
two are possible there is none, since the person can look at the sheet.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

from ..errors import InputError
from ..model.validation import fitting_whole
from .audit import audit, cautions, own_gini
from .candidate import Candidate
from .choice import Outcome, choose
from .grid import Grid
from .options import Options, checked
from .sheet import Sheet, is_ordered
from .words import headers, names
from .words import vocabulary as words
from .words.numerals import Numerals

Change = dict[str, Any]
"""Options to put over the user's."""
_MOST_CHANGES, _MOST_SHEETS, _MOST_TABLES, _MOST_CELLS = 2, 3, 500, 200_000
"""The cells are those of all attempts together. These limits let a refusal come soon."""


class Suggestion(NamedTuple):
    change: Change
    candidate: Candidate


def suggestion(
    sheet: Sheet, outcome: Outcome, given: Options, others: list[Grid]
) -> Suggestion | None:
    """For the sheet that was read, or else for one of the ``others``, the likeliest first."""
    search = _ChangeSearch(given)
    found = search.after(sheet, outcome, {}, _MOST_CHANGES)
    for grid in [x for x in others if not x.rows_left_out][:_MOST_SHEETS]:
        other = Sheet(grid, Numerals(grid, given.get("decimal")))
        found = found or search.trying(other, {"sheet": grid.sheet}, 1)
    is_clear = found and all(x.candidate.bounds == found[0].candidate.bounds for x in found)
    return found[0] if is_clear else None


class _ChangeSearch:
    def __init__(self, given: Options) -> None:
        self._given, self._cells_left = given, _MOST_CELLS

    def trying(self, sheet: Sheet, change: Change, more: int) -> list[Suggestion]:
        """The change, if it works; else what works after at most so many ``more``."""
        self._cells_left -= len(sheet.grid.rows) * sheet.grid.width
        if self._cells_left < 0:
            return []
        options: Any = self._given | change
        try:
            outcome = choose(sheet, checked(options))
        except InputError:  # the user's columns are in another sheet
            return []
        if outcome.chosen and _is_sound(outcome.chosen.candidate, self._given):
            return [Suggestion(change, outcome.chosen.candidate)]
        return self.after(sheet, outcome, change, more)

    def after(self, sheet: Sheet, outcome: Outcome, change: Change, more: int) -> list[Suggestion]:
        """What works after a change to the reading that came nearest."""
        nearest = outcome.chosen or outcome.nearest
        if not (more and nearest and nearest.candidate.sample) or nearest.candidate.reading.doubt:
            return []
        changes = (x for find in (_debts, _running, _nested) for x in find(nearest.candidate))
        own = (x for x in changes if not any(self._given.get(y) for y in x))
        return [found for x in own for found in self.trying(sheet, change | x, more - 1)]


def _is_sound(candidate: Candidate, given: Options) -> bool:
    """Whether no check speaks against it, and each table has several groups or a blank cell."""
    tables = list(candidate.built(_MOST_TABLES))
    if len(tables) == _MOST_TABLES or any(audit(candidate)):
        return False
    complete = [x.table for x in tables if not x.has_blanks]
    are_valid = all(x.error is None and (x.data is None or x.data.k) for x in complete)
    return are_valid and not cautions.found(candidate) and not own_gini.tally(candidate).outside


def _debts(candidate: Candidate) -> Iterator[Change]:
    reading = candidate.reading
    has_debts = any(min(x.figures) < 0 for x in candidate.outlines if x.figures)
    if reading.has_incomes and reading.options["floor"] == 0 and has_debts:
        yield {"floor": None}


def _running(candidate: Candidate) -> Iterator[Change]:
    """Propose --cumulative for shares that rise to the whole."""
    reading = candidate.reading
    tables = [x.figures for x in candidate.outlines if x.figures]
    end_at_the_whole = all(is_ordered(x) and fitting_whole(max(x), 0) for x in tables)
    if tables and end_at_the_whole and reading.role == "share" and not reading.is_running:
        yield {"cumulative": True}


def _nested(candidate: Candidate) -> Iterator[Change]:
    """Groups inside others. A gap between groups is more likely a lost row than a remainder."""
    reading, first = candidate.reading, candidate.outlines[0]
    spans = sorted(x.span for x in map(names.parse, first.raw.names[:200]) if x.span)
    has_overlap = any(a[1] > b[0] for a, b in pairwise(spans))
    if has_overlap and first.fault and reading.has_incomes and not reading.is_nested:
        yield {"nested": True}


def for_microdata(grid: Grid) -> Change | None:
    """The options of ``exactgini gini``, if the header speaks of people with an income each."""
    _, header = headers.find(grid, [], False) or (0, [])
    incomes = [x for x in header if words.role(x) == "income"]
    weights = [x for x in header if words.WEIGHT.fullmatch(words.key(x))]
    has_groups = any(names.speaks_of_quantiles(x) or words.role(x) == "bracket" for x in header)
    people = [j for j, x in enumerate(header) if words.names_a_person(x)]
    if len(incomes) != 1 or len(weights) > 1 or has_groups or not people:
        return None
    has_blanks = not all(row[header.index(incomes[0])] for row in grid.rows if row[people[0]])
    return {"income": incomes[0], "weight": next(iter(weights), None), "skip_missing": has_blanks}
