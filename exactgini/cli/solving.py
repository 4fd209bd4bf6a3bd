"""Solving a file's tables one at a time, with a tally for the notes and the exit status."""

from collections.abc import Iterable, Iterator
from typing import Any

import typer

from .. import solvers
from ..certificates.bracket_result import BracketBounds, ends
from ..certificates.records import Record
from ..errors import ExactGiniError
from ..reading import Table
from ..render.pages.brackets import OPEN_TOP
from . import output as out
from .sources import requests


class Tally:
    def __init__(self) -> None:
        self.tables = self.refused = 0
        self._first = Record()

    def refuse(self, record: Record) -> Record:
        self._first = self._first if self.refused else record
        self.refused += 1
        return record

    def solve(
        self,
        tables: Iterable[Table],
        method: solvers.Method = "linear",
        texts: list[str] | None = None,
    ) -> Iterator[Record]:
        asked, notes = requests(texts), dict[str, None]()
        for table in tables:
            self.tables += 1
            data: Any = table.data
            try:
                result = data and solvers.bounds(data, method)
                measures = {}
                for text, x in asked.items() if data else ():
                    measures[text] = x.compute(data, table.lines.get(x.column, x.at))
                record = Record(table.labels, result, table.outer, table.error, measures)
            except ExactGiniError as error:
                record = Record(table.labels, error=str(error))
            if asked and record.outer:
                notes["the measures are about the printed figures, and have no outer bounds"] = None
            if isinstance(record.bounds, BracketBounds) and ends(record.bounds)["upper"].escapes:
                notes[f"{OPEN_TOP} (--overall-mean, --overall-total, --cap)"] = None
            yield record if record.error is None else self.refuse(record)
        out.Notes().tell(*notes)

    def exit_if_refused(self) -> None:
        if self.refused:
            where = out.describe(self._first.labels)
            count = f"refused {self.refused:,} of {self.tables:,} tables; the first is {where}: "
            out.tell("error", count * (self.tables > 1) + str(self._first.error))
            raise typer.Exit(1)
