"""Solving a file's tables one at a time, with a tally for the notes and the exit status."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

import typer

from .. import solvers
from ..certificates.bracket_result import BracketBounds, ends
from ..certificates.records import Record
from ..errors import ExactGiniError
from ..measures.requests import Request
from ..reading import Table
from ..render.pages.brackets import OPEN_TOP
from . import output as out
from .sources import requests


def _measures(table: Table, known: Any, asked: dict[str, Request]) -> dict[str, Any]:
    if known is None or not asked:
        return {}
    return {text: x.compute(known, table.lines.get(x.column, x.at)) for text, x in asked.items()}


class Tally:
    def __init__(self) -> None:
        self.tables = self.refused = 0
        self._first, self._notes = Table({}, None, None, ()), dict[str, None]()

    def refuse(self, table: Table, error: str) -> Record:
        if not self.refused:
            self._first = replace(table, error=error)
        self.refused += 1
        return Record(table.labels, error=error)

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
            return self.refuse(table, table.error)
        try:
            result = data and solvers.bounds(data, method)
            measures = _measures(table, data, asked)
            outer_measures = _measures(table, table.outer, asked)
        except ExactGiniError as error:
            return self.refuse(table, str(error))
        if isinstance(result, BracketBounds) and ends(result)["upper"].escapes:
            self._notes[f"{OPEN_TOP} (--overall-mean, --overall-total, --cap)"] = None
        return Record(table.labels, result, table.outer, None, measures, outer_measures)

    def exit_if_refused(self) -> None:
        if self.refused:
            where = out.describe(self._first.labels)
            count = f"refused {self.refused:,} of {self.tables:,} tables; the first is {where}: "
            error = str(self._first.error)
            out.tell("error", count + error if self.tables > 1 else error, self._first.advice)
            raise typer.Exit(1)
