"""Solving a file's tables one at a time, with a tally for the notes and the exit status."""

from collections.abc import Iterable, Iterator
from typing import Any

import typer

from .. import solvers
from ..certificates.bracket_result import BracketBounds, ends
from ..certificates.records import Record
from ..errors import ExactGiniError
from ..measures import Request
from ..reading import Table
from ..render.pages.brackets import OPEN_TOP
from . import output as out
from .sources import requests


class Tally:
    def __init__(self) -> None:
        self.tables = self.refused = 0
        self._first, self._notes = Record(), dict[str, None]()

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
        asked = requests(texts)
        for table in tables:
            self.tables += 1
            yield self._record(table, method, asked)
        out.Notes().tell(*self._notes)

    def _record(self, table: Table, method: solvers.Method, asked: dict[str, Request]) -> Record:
        data: Any = table.data
        if table.error is not None:
            return self.refuse(Record(table.labels, error=table.error))
        try:
            result, measures = data and solvers.bounds(data, method), {}
            for text, x in asked.items() if data else ():
                measures[text] = x.compute(data, table.lines.get(x.column, x.at))
        except ExactGiniError as error:
            return self.refuse(Record(table.labels, error=str(error)))
        if asked and table.outer:
            self._notes["the measures are about the printed figures, and have no outer bounds"] = (
                None
            )
        if isinstance(result, BracketBounds) and ends(result)["upper"].escapes:
            self._notes[f"{OPEN_TOP} (--overall-mean, --overall-total, --cap)"] = None
        return Record(table.labels, result, table.outer, None, measures)

    def exit_if_refused(self) -> None:
        if self.refused:
            where = out.describe(self._first.labels)
            count = f"refused {self.refused:,} of {self.tables:,} tables; the first is {where}: "
            out.tell("error", count * (self.tables > 1) + str(self._first.error))
            raise typer.Exit(1)
