"""Solving a file's tables one at a time, with a tally for the notes and the exit status."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

import typer

from .. import solvers
from ..certificates.bracket_result import BracketBounds, ends
from ..certificates.premises import Premises
from ..certificates.records import Record
from ..errors import ExactGiniError
from ..measures.requests import Request
from ..reading import Table
from ..render import paper_page
from ..render.backends import csv_text
from ..render.document import Style
from ..render.pages.brackets import OPEN_TOP
from ..render.pages.records import Summary
from . import output as out
from . import refusals
from .sources import requests

T = TypeVar("T")
_MEANS_LITTLE = (
    "the midpoint means little where the upper bound is 1 only for want of a mean; give "
    "--overall-mean"
)


def _measures(table: Table, known: Any, asked: dict[str, Request]) -> dict[str, Any]:
    if known is None or not asked:
        return {}
    return {text: x.compute(known, table.lines.get(x.column, x.at)) for text, x in asked.items()}


class Tally:
    def __init__(self, noun: str = "tables") -> None:
        self._noun = noun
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
        """One table's bounds and measures, or its refusal."""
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
            count = (
                f"refused {self.refused:,} of {self.tables:,} {self._noun}; the first is {where}: "
            )
            error = str(self._first.error)
            refusals.tell(count + error if self.tables > 1 else error)
            raise typer.Exit(1)


def with_premises(results: Iterable[T]) -> Iterator[T]:
    """Yield the results, and then tell what their bounds assume."""
    premises = Premises()
    for result in results:
        premises.add(result)
        yield result
    if premises.sentence:
        out.tell("note", premises.sentence)


def write_records(
    records: Iterable[Record],
    tally: Tally,
    chosen: str,
    style: Style,
    standalone: bool,
    output: Path | None,
) -> None:
    """Write the results in the chosen format, and exit with 1 if a table was refused."""

    def solved() -> Iterator[Record]:
        """Each writer takes all of these before it writes, so a fault leaves nothing behind."""
        has_an_open_top = False
        for record in with_premises(records):
            has_an_open_top = has_an_open_top or (style.midpoint and record.has_an_open_top)
            yield record
        if has_an_open_top:
            out.tell("warning", _MEANS_LITTLE)
        is_one_page = tally.tables == 1 and chosen in ("table", "latex")
        if tally.refused == tally.tables and (output or is_one_page):
            tally.exit_if_refused()

    if chosen == "json":
        from ..saved.writing import spooled

        with spooled(solved()) as parts:
            out.write_parts(parts, output)
    elif chosen == "coq":
        from ..render.coq import to_coq

        results = list(solved())
        if any(record.outer for record in results):
            out.tell("note", "the theorems are about the printed figures, not about outer bounds")
        out.write(to_coq(results), output)
    elif chosen == "csv":
        out.write(csv_text.render(Summary(solved(), style).spreadsheet()), output)
    elif chosen == "latex":
        out.write_page(paper_page(list(solved()), style), chosen, standalone, output)
    else:
        out.write_page(Summary(solved(), style).page(), chosen, standalone, output)
    tally.exit_if_refused()
