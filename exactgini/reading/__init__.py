"""Published tables in: CSV, TSV, xlsx, xls, ods and DataFrames.

bytes → grid → (find) → layout → (cut) → cutouts → (figures, assembly) → tables
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import islice
from typing import Any, Unpack

from ..errors import InputError, quoted
from . import tidy
from .cut import cut
from .files import Source, read_bytes
from .files import text as text_files
from .layout import Layout
from .options import INCOMES, NO_INCOMES, Options, checked, columns
from .propose import counts, doubts
from .propose.find import find
from .tables.assembly import Assembler, Table
from .words.numerals import Numerals

__all__ = ["Reading", "Table", "read_bytes", "read_tables"]

_TRIED, _MANY_ROWS = 5, 100_000


def read_tables(
    source: Any,
    *,
    progress: Callable[[Iterable[Any]], Iterable[Any]] = iter,
    **options: Unpack[Options],
) -> list[Table]:
    """Read each table of a file (a path or an open file) or of a pandas, polars or pyarrow table.

    The options are those of ``exactgini bounds``, with underscores, such as ``mean="income"`` or
    ``nested=True``. ``select`` and ``precision`` take dicts.

    A file that cannot be read raises ``InputError``. A table in it that is refused comes back
    with its ``error``. The first of each table's ``notes`` says how the file was read.
    """
    reading = Reading(source, options)
    tables = list(progress(reading))
    notes = reading.notes
    return [replace(table, notes=(*notes, *table.notes)) for table in tables]


class NothingSelected(InputError):
    """--select matches no table, which is a wrong call and not a faulty file."""


class Reading:
    """The tables of a file, one at a time. ``notes`` is complete after the last."""

    def __init__(self, source: Any, given: Options) -> None:
        self._options = options = checked(given)
        self._grid = grid = Source(source, options).grid
        self._remarks: list[str] = []
        known = None if columns(options) or options["by"] else tidy.layout(grid)
        self._is_tidy = bool(known)
        self._numerals = Numerals(grid, "." if known else options.get("decimal"))
        try:
            self._layout = known or self._found()
        except InputError as error:
            raise type(error)(f"{error} [read {grid.origin}]") from None

    def _found(self) -> Layout:
        """A table of incomes if there is one; else, one of counts or of limits."""
        grid, options, numerals = self._grid, self._options, self._numerals
        named = [x.lower() for role, x in columns(options).items() if role in INCOMES]
        if not any(map(any, grid.rows)) or named not in ([], ["none"]):
            return find(grid, options, numerals, self._remarks)
        failure = layout = None
        try:
            layout = None if named else find(grid, options, numerals, self._remarks)
        except InputError as error:
            failure = error
        if layout and not counts.is_wide(grid, layout, options) and self._has_a_table(layout):
            return layout
        proposed = counts.proposal(grid, options, numerals)
        if proposed is None and layout:
            return layout
        if proposed is None and failure:
            raise failure
        self._remarks.clear()
        given: Any = {
            name: x for name, x in options.items() if x is not None and name not in INCOMES
        }
        merged: Any = options | (proposed or {}) | given | NO_INCOMES
        return find(grid, merged, numerals, self._remarks)

    def _has_a_table(self, layout: Layout) -> bool:
        if not layout.across and len(layout.lead.rows) > _MANY_ROWS:
            return True  # no table of brackets is that long, and a trial would double the work
        first = islice(cut(self._grid, layout, self._options, []), _TRIED)
        options = self._options | {"rounding": False}
        errors = [x.error for x in map(Assembler(layout, self._numerals, options), first)]
        return not errors or not all(errors)

    def __iter__(self) -> Iterator[Table]:
        layout, options, remarks, cutout = self._layout, self._options, self._remarks, None
        cutouts = cut(self._grid, layout, options, remarks)
        assemble = Assembler(layout, self._numerals, options)
        for cutout in (
            cutouts if self._is_tidy else doubts.screened(cutouts, layout, options, remarks)
        ):
            yield assemble(cutout)
        if cutout is None and options["select"]:
            first = next(cut(self._grid, layout, options | {"select": {}}, []), None)
            labels = ", ".join(f"{k}={x}" for k, x in first.labels.items()) if first else ""
            raise NothingSelected(
                f"--select matches no table; the first one has {quoted(labels or 'no labels', 200)}"
            )
        if cutout is None:
            raise InputError(remarks[-1] if remarks else "the file holds no groups")

    @property
    def notes(self) -> tuple[str, ...]:
        layout = self._layout
        many = "a table a row" if layout.across else "a table a column"
        shape = many if layout.across or len(layout.lead.columns) > 1 else "a group a row"
        again = "" if self._is_tidy else f"; to repeat: {layout.as_options(self._options)}"
        how = "; ".join([f"read {self._grid.origin}", *self._numerals.notes.values(), shape])
        return how + again, *dict.fromkeys(self._remarks)
