"""Published tables in: CSV, TSV, xlsx, xls, ods and DataFrames.

bytes → grid → (propose) → readings → (cut) → tables → (audit) → bounds, or a choice
"""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any, Unpack

from ..errors import InputError
from . import tidy
from .advice import advise, description
from .audit import own_gini, unused
from .choice import Audited, Outcome, choose
from .files import Source, read_bytes
from .grid import Grid
from .options import Options, as_text, checked, columns
from .propose.blocks import spelled
from .propose.blocks.unnamed import NO_WORD
from .sheet import Sheet
from .tables.assembly import Table
from .trial import NothingSelected, Trial
from .words import headers
from .words.numerals import Numerals

__all__ = [
    "WARNING",
    "FileTables",
    "NothingSelected",
    "Refusal",
    "Table",
    "read_bytes",
    "read_tables",
]

WARNING = "warning: "
"""How a note starts if a check speaks against what the user has spelled out."""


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
    it that is refused comes back with its ``error``. Both list the options that would work. The
    first of each table's ``notes`` says how the file was read.
    """
    found = FileTables(source, options)
    tables = list(progress(found))
    notes, advice = found.notes, "".join(f"\n{line}" for line in found.advice)
    return [
        replace(table, notes=(*notes, *table.notes), error=table.error and table.error + advice)
        for table in tables
    ]


class Refusal(InputError):
    """No reading of a file is solved. Its text ends with the ``advice``."""

    def __init__(self, reason: str, advice: Sequence[str]) -> None:
        super().__init__("\n".join([reason, *advice]))
        self.reason, self.advice = reason, advice

    def __reduce__(self) -> tuple[Any, ...]:
        return Refusal, (self.reason, self.advice)


class FileTables:
    """The tables of a file, one at a time. ``notes`` is complete after the last.

    ``advice`` offers other readings where many tables of this one are not valid.
    """

    def __init__(self, source: Any, given: Options, name: str | None = None) -> None:
        self._options = options = checked(given)
        self._name = name or (
            os.fspath(source) if isinstance(source, str | os.PathLike) else "FILE"
        )
        self._source = Source(source, options)
        self._grid = grid = self._source.grid
        self._warnings: list[str] = []
        self.advice: list[str] = []
        known = None if columns(options) or options["by"] else tidy.reading(grid, options)
        self._is_tidy = known is not None
        try:
            if known:
                self.trial = Trial(Sheet(grid, Numerals(grid, ".")), known, is_screened=False)
            else:
                self.trial = self._chosen(Sheet(grid, Numerals(grid, options.get("decimal"))))
            if self.trial.error:
                raise self.trial.error
        except Refusal:
            raise
        except InputError as error:
            raise type(error)(f"{error} [read {grid.origin}]") from None

    def _chosen(self, sheet: Sheet) -> Trial:
        if not any(map(any, sheet.grid.rows)):
            raise InputError("the file is empty")
        spelled.check(sheet.grid, self._options)
        outcome = choose(sheet, self._options)
        chosen = outcome.chosen
        if chosen is None or 4 * chosen.trial.valid < 3 * len(chosen.trial.sample):
            self.advice = advise(self._source, sheet, outcome, self._options, self._name)
        if chosen is None:
            return self._without_numbers(outcome)
        self._warnings = chosen.findings.warnings
        chosen.trial.notes += own_gini.notes(chosen.trial) + unused.notes(chosen.trial)
        return chosen.trial

    def _without_numbers(self, outcome: Outcome) -> Trial:
        """The nearest reading, if its tables each have an error to show. Else a refusal."""
        nearest = _nearest(outcome)
        if nearest and not outcome.open:
            if isinstance(nearest.trial.error, NothingSelected):
                raise nearest.trial.error
            if not nearest.trial.error and (nearest.is_damaged or nearest.has_only_faulty_names):
                return nearest.trial
        reason = _reason(outcome, nearest, self._grid, bool(self.advice))
        raise Refusal(f"{reason} [read {self._grid.origin}]", self.advice)

    def __iter__(self) -> Iterator[Table]:
        return self.trial.tables()

    @property
    def notes(self) -> tuple[str, ...]:
        reading = self.trial.reading
        shape = "a table a column" if len(reading.lead.columns) > 1 else "a group a row"
        how = [f"read {self._grid.origin}", *self.trial.numerals.notes.values()]
        how.append("a table a row" if reading.across else shape)
        if not self._is_tidy:
            how.append(f"to repeat: {as_text(reading.as_options())}")
        warnings = (WARNING + text for text in self._warnings)
        return "; ".join(how), *warnings, *dict.fromkeys(self.trial.notes)


def _nearest(outcome: Outcome) -> Audited | None:
    with_evidence = [x for x in outcome.tried if x.trial.reading.doubt != NO_WORD]
    damaged = [x for x in with_evidence if x.is_damaged]
    return next(iter(damaged or with_evidence), None)


def _reason(outcome: Outcome, nearest: Audited | None, grid: Grid, has_advice: bool) -> str:
    if nearest is None and not any(map(headers.is_data, grid.rows)):
        return f"there are no rows of figures; {headers.described(grid)}"
    if nearest is None:
        reason = f"cannot tell which figures are the incomes of groups; {headers.described(grid)}"
        if has_advice:
            return reason
        return (
            f"{reason}. Name them with --mean, --total or --share, and the group sizes with "
            "--population, by header or as a range such as B2:B6."
        )
    if outcome.open:
        doubts = (x.trial.reading.doubt for x in outcome.open)
        return next(filter(None, doubts), "the file can be read in several ways")
    if nearest.trial.error:
        return nearest.reason
    return f"{nearest.reason}. The nearest reading takes {description.taken(nearest.trial.reading)}"
