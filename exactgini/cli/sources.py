"""From a command's options to its tables, with the reader's notes on standard error."""

import io
import os
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import typer

from ..arithmetic.convert import exact_at
from ..certificates.records import NO_TABLE
from ..errors import InputError, quoted
from ..measures.requests import Request
from ..reading import FileTables, NothingSelected, Refusal, Table, read_tables
from ..reading.files import Source
from ..reading.options import Options, checked, flag
from ..render.backends.terminal import safe
from ..research import paper
from . import output as out
from . import preview, refusals
from .figures import TypedFigures
from .table_options import EXAMPLES, TableOptions


def require_file(file: str | None) -> None:
    if file not in (None, "-") and not os.path.exists(str(file)):
        raise typer.BadParameter(f"there is no file {quoted(file, 200)}")


def opened(file: str) -> Any:
    """The name of a file, or standard input for "-"."""
    if file != "-":
        return file
    if sys.stdin is None:
        raise InputError("standard input is closed; name a file, or pipe one in")
    return sys.stdin.buffer


def cells_of(file: str, options: Options) -> Source:
    """Open a file for a command that solves no tables, and warn of options that do not suit it."""
    source = Source(opened(file), options)
    for name in ("sheet", "delimiter", "encoding"):
        if options.get(name) is not None and name not in source.used:
            out.tell("warning", f"{flag(name)} was not used")
    return source


def load(
    source: TableOptions, output: Path | None, lines: Sequence[str] = (), pools: bool = False
) -> Iterator[Table]:
    """Read the tables that the options name. ``lines`` are columns with a figure for each table."""
    options: Any = asdict(source) | {"lines": lines, "pools": pools, "by": source.by or ()}
    file, example = options.pop("file"), options.pop("example")
    steps = _pairs(source.precision, "--precision")
    options["precision"] = {name: x[-1] for name, x in steps.items()}
    options["select"] = _pairs(source.select, "--select")
    options |= {name: _limit(options[name], name) for name in ("floor", "cap")}
    if file and example:
        raise typer.BadParameter("give a FILE or --example NAME, not both")
    require_file(file)
    if example not in (None, *EXAMPLES):
        raise typer.BadParameter(f"--example must be one of {', '.join(EXAMPLES)}")
    try:
        checked(options)
    except InputError as error:
        raise typer.BadParameter(str(error)) from None
    out.protect(file, output)
    if example:
        return _told(lambda: _example(example, options))
    if file is None:
        return _told(lambda: _typed(TypedFigures(options)))
    return _told(lambda: FileTables(opened(file), options), file)


def _told(read: Callable[[], Iterable[Table]], file: str = "") -> Iterator[Table]:
    """The tables, and the notes. The last table comes after those, when the file is let go."""
    notes, waiting = out.Notes(), list[Table]()
    try:
        tables = read()
        if isinstance(tables, FileTables):
            refusals.pending.set((tables.help, file))
            preview.show(tables.candidate)
        for table in out.progress("Working")(tables):
            notes.add(table.labels, table.notes)
            if waiting:
                yield waiting.pop()
            waiting.append(table)
    except NothingSelected as error:
        raise typer.BadParameter(str(error)) from None
    except Refusal as refusal:
        refusals.pending.set((refusal.help, file))
        raise
    notes.tell(*getattr(tables, "notes", ()))
    del tables
    yield from waiting


def _typed(figures: TypedFigures) -> list[Table]:
    """The one table whose figures stand in the options."""
    try:
        read = FileTables(figures.grid, figures.options)
    except InputError as error:
        raise InputError(figures.placed(str(error).removesuffix(" [read the options]"))) from None
    preview.show(read.candidate)
    (table,) = read
    notes = map(figures.placed, (*read.notes[1:], *table.notes))
    return [replace(table, notes=tuple(notes), error=table.error and figures.placed(table.error))]


def requests(texts: list[str] | None) -> dict[str, Request]:
    try:
        return {text: Request.of(text) for text in texts or ()}
    except InputError as error:
        raise typer.BadParameter(f"--measure: {error}") from None


def line_columns(measures: list[str] | None) -> list[str]:
    """The columns in which these measures have their poverty lines."""
    return [x.column for x in requests(measures).values() if x.column]


def _pairs(given: list[str] | None, option: str) -> dict[str, list[str]]:
    pairs: dict[str, list[str]] = {}
    for name, sign, value in (text.partition("=") for text in given or ()):
        if not sign:
            raise typer.BadParameter(f"{option} takes NAME=VALUE")
        pairs.setdefault(name.strip(), []).append(value.strip())
    return pairs


def _limit(text: str | None, name: str) -> Any:
    try:
        return None if text is None or text.lower() == "none" else exact_at(text, f"--{name}")
    except InputError as error:
        raise typer.BadParameter(str(error)) from None


def _example(name: str, options: dict[str, Any]) -> list[Table]:
    """The tables of an example. They go through the reader, so that each option works on them."""
    if name in paper.POINTS:
        rows = [("p", "L"), *paper.POINTS[name], ("1/1", "1/1")]
        found = read_tables(io.StringIO("\n".join(map(",".join, rows))), **options)
    elif name == paper.NATION:
        options["by"] = options["by"] or ["year", "area"]
        options["population"] = options["population"] or "population"
        found = read_tables(io.StringIO(paper.nation()), **options)
    else:
        options["by"] = options["by"] or "year"
        found = read_tables(paper.path(name), **options)
    return [replace(x, notes=x.notes[1:] + _papers_notes(name, x.labels)) for x in found]


def _papers_notes(name: str, labels: Mapping[str, str]) -> tuple[str, ...]:
    year = int(labels.get("year", 0))
    if name != paper.NATION:
        return paper.notes(name, year)
    return paper.CAVEAT, *paper.notes(f"{name}-{labels['area']}", year)


def only(found: Sequence[Table]) -> Any:
    """The data of the one table that a command needs."""
    if len(found) > 1:
        first = next((x for x in found if x.data), found[0])
        telling = {name: x for name, x in first.labels.items() if _differs(name, found)}
        out.tell("error", f"there are {len(found):,} tables; pick one with --select, as in")
        print(safe(refusals.own_command({"select": telling})), file=sys.stderr)
        raise typer.Exit(2)
    if found[0].data is None:
        raise InputError(found[0].error or NO_TABLE)
    return found[0].data


def _differs(label: str, tables: Sequence[Table]) -> bool:
    return len({x.labels.get(label) for x in tables}) > 1
