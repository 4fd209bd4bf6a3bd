"""Build the first tables of a reading, for the audit to check and then for the user to receive."""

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
"""The checks see at most this many tables of a file."""


class NothingSelected(InputError):
    """NothingSelected is the error raised when --select matches no table.

    It means that the options are wrong, and not that the file is faulty.
    """


class Assembled(NamedTuple):
    raw: RawTable
    table: Table

    @property
    def has_blanks(self) -> bool:
        """Tell whether the table was refused and has a blank figure.

        Such a failure says nothing about whether the reading is right.
        """
        texts = self.raw.series_of[self.raw.role].texts
        return self.table.error is not None and any(map(is_blank, texts))


class Candidate:
    """A Candidate is a reading together with the first tables that it gives.

    ``error`` is set if the reading cannot be cut into tables. Tables that are built for the audit
    are kept, to be given to the user later.
    """

    def __init__(self, sheet: Sheet, reading: Reading) -> None:
        self.sheet, self.reading = sheet, reading
        self.notes = list(reading.notes)
        self.numerals = copy(sheet.numerals)
        self.numerals.notes = {}
        self.error: InputError | None = None
        self.gini_verdicts: dict[int, str | None] | None = None
        """The audit stores its comparison with the file's own Gini coefficients here.

        It would otherwise solve the tables twice.
        """
        self._built: deque[Assembled] = deque()
        self.assemble = Assembler(reading, self.numerals)
        self._raw_tables = cut(sheet.grid, reading, self.notes)
        self.sample = self._sample()

    def _sample(self) -> list[Assembled]:
        """Return the sample of tables that most checks look at.

        These are the first tables that were not refused with a blank figure or, if there are none,
        simply the first tables.
        """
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
        """Yield the first ``most`` tables at most, building those that have not been built yet."""
        yield from list(islice(self._built, most))
        try:
            for raw in islice(self._raw_tables, max(most - len(self._built), 0)):
                self._built.append(Assembled(raw, self.assemble(raw)))
                yield self._built[-1]
        except InputError as error:
            self.error = error

    def tables(self) -> Iterator[Table]:
        """Yield every table of the reading.

        This can be done only once, because each table is dropped from memory after it has been
        yielded.
        """
        self.sample = []
        self.__dict__.pop("outlines", None)
        while self._built:
            yield self._built.popleft().table
        yield from map(self.assemble, self._raw_tables)

    def options_to_repeat(self) -> dict[str, Any]:
        """Return the options that give this reading again.

        Guessed edges and overall figures are omitted if they could not be used.
        """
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
        """Tell whether the reading has as many tables as the checks can see, or more."""
        return len(list(self.built(MOST_AUDITED))) == MOST_AUDITED

    def has_a_valid_table(self) -> bool:
        """Tell whether a sample of the tables, from all over the file, has a valid one."""
        first = list(self.built(MOST_AUDITED))
        rows = chosen_rows(self.sheet.grid, self.reading, self.reading.all_rows)
        step = len(rows) // len({row for x in first for row in x.raw.rows}) or 1
        spread = map(self.assemble, cut(self.sheet.grid, self.reading, [], step))
        return any(x.error is None for x in chain((x.table for x in first), spread))

    @property
    def valid(self) -> int:
        """Return how many tables of the sample are valid."""
        return sum(x.table.error is None for x in self.sample)

    @cached_property
    def bounds(self) -> list[list[Number | None]]:
        """Return the lower and upper bound of each table of the sample.

        Two readings with the same bounds count as one.
        """
        return [bounds_of(x.table) for x in self.sample]


def bounds_of(table: Table) -> list[Number | None]:
    data: Any = table.data
    return Record(bounds=data and solvers.bounds(data)).numbers()[:2]
