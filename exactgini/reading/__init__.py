"""Read published tables from CSV, TSV, xlsx, xls and ods files and from DataFrames.

The steps are:

bytes → grid → (propose) → readings → (cut) → tables → (audit) → bounds, or a choice

A *grid* holds the cells of a file as text. A *reading* is one interpretation of the grid: it gives
cells their *roles*, such as "mean", "population" or "edge", which are mostly named after the
options. The *main area* of a reading holds the figures that make tables, which are the incomes if
there are any. Cutting collects the cells of each table. The *audit* checks a reading against the
rest of the file. If no one reading passes, the user is asked to choose.

A *name* says which group a figure belongs to, as "Top 10%" does. A *label* says which table it
belongs to, as a year does. A *rank* is a place in the population, from 0 for the poorest to 100 for
the richest. An *edge* is an income that bounds a group or a bracket.
"""

import os
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple, Unpack

from ..errors import InputError
from . import advice, blocks, tidy, usage
from .advice import Change, Suggestion
from .audit import cautions, own_gini, unused
from .candidate import MOST_AUDITED, Candidate, NothingSelected
from .choice import Outcome, choose
from .files import Source, read_bytes
from .grid import Grid
from .options import WARNING, Options, as_text, checked, columns, command, flag
from .propose.blocks import from_options
from .reading import Reading
from .sheet import Sheet
from .tables.assembly import Table
from .words import headers

__all__ = [
    "WARNING",
    "FileTables",
    "Help",
    "NothingSelected",
    "Refusal",
    "Table",
    "read_bytes",
    "read_tables",
]

_OF_THE_FILE = ("sheet", "decimal", "delimiter", "encoding")


def read_tables(
    source: Any,
    *,
    progress: Callable[[Iterable[Any]], Iterable[Any]] = iter,
    **options: Unpack[Options],
) -> list[Table]:
    """Read each table of a file (a path or an open file) or of a pandas, polars or pyarrow table.

    The options are those of ``exactgini bounds``, with underscores, such as ``mean="income"`` or
    ``nested=True``. ``select`` and ``precision`` take dicts.

    A file that cannot be read, or can be read in several ways, raises ``InputError``. A table in
    it that is refused comes back with its ``error``. Either may end with a command that would work.
    The first of each table's ``notes`` says how the file was read.
    """
    file = os.fspath(source) if isinstance(source, str | os.PathLike) else "FILE"
    try:
        found = FileTables(source, options)
    except Refusal as refusal:
        raise InputError(f"{refusal}{_in_words(refusal.help, file, checked(options))}") from None
    tables = list(progress(found))
    notes, more = found.notes, _in_words(found.help, file, checked(options))
    return [
        replace(table, notes=(*notes, *table.notes), error=table.error and table.error + more)
        for table in tables
    ]


class Help(NamedTuple):
    """This class holds the help for a user whose file gives no bounds.

    That is the cells to look at, and at most one command to try.
    """

    corner: tuple[Grid, blocks.FigureBlock] | None = None
    suggestion: Suggestion | None = None
    microdata: Change | None = None
    """These are the options to suggest for ``exactgini gini``, if each row seems to be a person."""
    roles: tuple[str, ...] = ("mean", "population")
    """These are the options that the user most likely needs to fill in."""


def _in_words(found: Help, file: str, given: Options) -> str:
    if found.suggestion:
        suggested = command("bounds", file, {**given, **found.suggestion.change})
        return f"\nThis reading fits the file:\n{suggested}"
    if found.microdata:
        suggested = command("gini", file, found.microdata)
        return f"\nIf each row is a person or a household:\n{suggested}"
    return f"\nTo see its cells: {command('show', file, {})}" if found.corner else ""


class Refusal(InputError):
    """A Refusal is the error raised when no reading of a file can be solved.

    Its ``help`` says what the user can try next.
    """

    def __init__(self, reason: str, found: Help) -> None:
        super().__init__(reason)
        self.help = found


class FileTables:
    """This class reads a file, and yields its tables one at a time when iterated.

    ``notes`` is complete only after the last table. ``help`` holds advice for a file in which many
    tables are not valid.
    """

    def __init__(self, source: Any, given: Options) -> None:
        options = checked(given)
        self._source = Source(source, options)
        self._grid = grid = self._source.grid
        self._options = options = from_options.with_ranges(grid, options)
        self._warnings: list[str] = []
        self._given: Any = options | {x: given.get(x) for x in ("cumulative", "rounding")}
        self.help = Help()
        known = None if columns(options) or options["by"] else tidy.reading(grid, options)
        sheet = Sheet.of(grid, "." if known else options.get("decimal"))
        try:
            self.candidate = Candidate(sheet, known) if known else self._chosen(sheet)
            if self.candidate.error:
                raise self.candidate.error
        except InputError as error:
            reason = f"{error} [read {grid.origin}]"
            if type(error) is not InputError:
                raise type(error)(reason) from None
            corner = next(iter(self._places), None)
            raise Refusal(reason, self.help._replace(corner=corner)) from None
        self._warnings += usage.shared_figures(self.candidate)

    def _chosen(self, sheet: Sheet) -> Candidate:
        """Return the candidate reading to solve and record its warnings, or refuse the file."""
        if not any(map(any, sheet.grid.rows)):
            raise InputError("the file is empty")
        from_options.check(sheet.grid, self._options)
        outcome = choose(sheet, self._options)
        if outcome.chosen is None:
            return self._without_numbers(sheet, outcome)
        candidate = outcome.chosen.candidate
        if 4 * candidate.valid < 3 * len(candidate.sample):
            self.help = Help(suggestion=advice.suggestion(sheet, outcome, self._options))
        self._warnings = outcome.chosen.findings.warnings + cautions.found(candidate)
        candidate.notes += own_gini.notes(candidate) + unused.notes(candidate)
        return candidate

    @cached_property
    def _places(self) -> list[tuple[Grid, blocks.FigureBlock]]:
        return blocks.likeliest([self._grid, *self._source.other_sheets()])

    def _without_numbers(self, sheet: Sheet, outcome: Outcome) -> Candidate:
        """Handle a file for which no reading was chosen, and prepare the help for the user.

        Return the reading that came nearest to passing, if each of its tables has an error to show.
        Otherwise raise ``InputError``.
        """
        nearest = outcome.nearest if not outcome.open else None
        if nearest and isinstance(nearest.candidate.error, NothingSelected):
            raise nearest.candidate.error
        others = [grid for grid, _ in self._places if grid is not self._grid]
        suggestion = advice.suggestion(sheet, outcome, self._options, others)
        microdata = None if suggestion else advice.for_microdata(self._grid)
        if microdata:
            microdata |= {name: self._options.get(name) for name in _OF_THE_FILE}
        reason = _reason(outcome, self._grid)
        roles = advice.roles_to_fill_in(outcome.nearest, reason)
        self.help = Help(next(iter(self._places), None), suggestion, microdata, roles)
        if nearest and nearest.has_tables_to_show:
            return nearest.candidate
        raise InputError(reason)

    def __iter__(self) -> Iterator[Table]:
        warnings = self.candidate.gini_verdicts or {}
        has_a_valid_table = False
        for number, table in enumerate(self.candidate.tables()):
            has_a_valid_table |= table.error is None
            warning = warnings.get(number)
            yield replace(table, notes=(*table.notes, WARNING + warning)) if warning else table
        if has_a_valid_table:
            used = self._source.used | self.candidate.assemble.used
            self._warnings += usage.warnings(self.candidate, self._given, used)

    @property
    def notes(self) -> tuple[str, ...]:
        reading = self.candidate.reading
        shape = "a table a column" if len(reading.main_area.columns) > 1 else "a group a row"
        how = [f"read {self._grid.origin}", *self.candidate.numerals.notes.values()]
        how.append("a table a row" if reading.across else shape)
        if not reading.is_tidy:
            how.append(f"to repeat: {as_text(self.candidate.options_to_repeat())}")
        warnings = (WARNING + text for text in self._warnings)
        return "; ".join(how), *warnings, *dict.fromkeys(self.candidate.notes)


def _reason(outcome: Outcome, grid: Grid) -> str:
    """Return a message that explains why no reading was chosen."""
    nearest = outcome.nearest
    if nearest is None:
        reason = "cannot tell which figures are the incomes of groups"
        if len(grid.rows) < MOST_AUDITED and not any(map(headers.is_data, grid.rows)):
            reason = "there are no rows of figures"
        return f"{reason}; {headers.described(grid)}"
    if outcome.open:
        doubts = (x.candidate.reading.doubt for x in outcome.open)
        ways = " or ".join(_main_option(x.candidate.reading) for x in outcome.open)
        return next(filter(None, doubts), f"the file can be read in several ways: {ways}")
    if nearest.candidate.error or nearest.reason == nearest.candidate.reading.doubt:
        return nearest.reason
    if nearest.is_damaged:
        tried = f"the first {MOST_AUDITED:,} tables are not valid, nor are as many others"
        options = as_text(nearest.candidate.options_to_repeat())
        return f"{tried}; to try all, give {options}. In the first, {nearest.reason}"
    return f"{nearest.reason}, with {_main_option(nearest.candidate.reading)}"


def _main_option(reading: Reading) -> str:
    return f"{reading.main_name} as {flag(reading.role)}"
