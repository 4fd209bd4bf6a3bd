"""``Candidate``: a reading's first tables, cut and built, for the audit and then for the user."""

from collections import deque
from collections.abc import Iterator
from copy import copy
from functools import cached_property
from itertools import chain, islice
from typing import Any, NamedTuple

from .. import solvers
from ..arithmetic import Number
from ..certificates.records import Record
from ..errors import InputError, quoted
from .cut.cutter import cut
from .cut.raw_table import RawTable
from .cut.selection import chosen_rows
from .reading import Reading
from .sheet import Columns, Outline, Sheet
from .tables.assembly import Assembler, Table
from .words.numerals import is_blank

_SAMPLE = 50
MOST_AUDITED = 5_000
"""Of a longer panel, the checks see only so many tables."""


class NothingSelected(InputError):
    """--select matches no table, which is a wrong call and not a faulty file."""


class Assembled(NamedTuple):
    raw: RawTable
    table: Table

    @property
    def has_blanks(self) -> bool:
        """Whether it was refused and has a blank figure, which says nothing about the reading."""
        texts = self.raw.series_of[self.raw.role].texts
        return self.table.error is not None and any(map(is_blank, texts))


class Candidate:
    """``error`` is set if the reading cannot be cut. The first tables are kept for the user."""

    def __init__(self, sheet: Sheet, reading: Reading) -> None:
        self.sheet, self.reading = sheet, reading
        self.notes = list(reading.notes)
        self.numerals = copy(sheet.numerals)
        self.numerals.notes = {}
        self.error: InputError | None = None
        self.gini_verdicts: dict[int, str | None] | None = None
        """Kept by the audit, which would otherwise solve the tables twice."""
        self._built: deque[Assembled] = deque()
        self.assemble = Assembler(reading, self.numerals)
        self._raw_tables = cut(sheet.grid, reading, self.notes)
        self.sample = self._sample()

    def _sample(self) -> list[Assembled]:
        """The first tables that have all their figures; else the first ones."""
        complete = (x for x in self.built(MOST_AUDITED) if not x.has_blanks)
        sample = list(islice(complete, _SAMPLE)) or list(islice(self._built, _SAMPLE))
        if not sample and self.error is None:
            self.error = self._why_empty()
        return sample

    def _why_empty(self) -> InputError:
        if not self.reading.options["select"]:
            return InputError(self.notes[-1] if self.notes else "the file holds no groups")
        first = next(cut(self.sheet.grid, self.reading.with_options(select={}), []), None)
        labels = ", ".join(f"{k}={x}" for k, x in first.labels.items()) if first else ""
        return NothingSelected(
            f"--select matches no table; the first one has {quoted(labels or 'no labels', 200)}"
        )

    def built(self, most: int) -> Iterator[Assembled]:
        """Yield at most so many tables, building those that are still missing."""
        yield from list(islice(self._built, most))
        try:
            for raw in islice(self._raw_tables, max(most - len(self._built), 0)):
                self._built.append(Assembled(raw, self.assemble(raw)))
                yield self._built[-1]
        except InputError as error:
            self.error = error

    def tables(self) -> Iterator[Table]:
        """All of them, once. Each is let go when it has been given."""
        self.sample = []
        self.__dict__.pop("outlines", None)
        while self._built:
            yield self._built.popleft().table
        yield from map(self.assemble, self._raw_tables)

    def options_to_repeat(self) -> dict[str, Any]:
        """The options that give this reading again, without extras that could not be used."""
        left_out = self.reading.guessed_extras if self.assemble.has_left_out_extras else []
        return {name: x for name, x in self.reading.as_options().items() if name not in left_out}

    @cached_property
    def outlines(self) -> list[Outline]:
        return [Outline.at(x.raw, self.reading, self.sheet.numerals) for x in self.sample]

    @cached_property
    def columns(self) -> Columns:
        return Columns(self.sheet, self.reading)

    @property
    def is_long(self) -> bool:
        """Whether it has at least as many tables as the checks see."""
        return len(list(self.built(MOST_AUDITED))) == MOST_AUDITED

    def has_a_valid_table(self) -> bool:
        """Whether one of the first tables is valid, or one of as many spread over the file."""
        first = list(self.built(MOST_AUDITED))
        rows = chosen_rows(self.sheet.grid, self.reading, self.reading.all_rows)
        step = len(rows) // len({row for x in first for row in x.raw.rows}) or 1
        spread = map(self.assemble, cut(self.sheet.grid, self.reading, [], step))
        return any(x.error is None for x in chain((x.table for x in first), spread))

    @property
    def valid(self) -> int:
        """How many tables of the sample are."""
        return sum(x.table.error is None for x in self.sample)

    @cached_property
    def bounds(self) -> list[list[Number | None]]:
        """The bounds of the sample. Two readings with the same bounds count as one."""
        return [bounds_of(x.table) for x in self.sample]


def bounds_of(table: Table) -> list[Number | None]:
    data: Any = table.data
    return Record(bounds=data and solvers.bounds(data)).numbers()[:2]
