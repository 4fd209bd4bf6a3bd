"""The options that say which tables a command works on, shared by bounds, explain and plot."""

import functools
import inspect
import io
import os
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from ..arithmetic.convert import exact_at
from ..certificates.records import NO_TABLE
from ..errors import InputError, quoted
from ..measures.requests import Request
from ..reading import FileTables, NothingSelected, Refusal, Table, read_tables
from ..reading.options import Options, checked
from ..render.backends.terminal import safe
from ..research import paper
from . import output as out
from . import preview, refusals
from .figures import Figures


def _option(panel: str, text: str, *names: str, metavar: str | None = None) -> Any:
    return typer.Option(
        *names, help=text, metavar=metavar, rich_help_panel=panel, show_default=False
    )


_EXAMPLES = (*paper.NAMES, paper.NATION)
_COLUMNS = "Columns: a name, a pattern ('decile*') or a range (B8:F67)"
_KNOWN = "What else is known"
_ERROR = "Sampling error and rounding"
_FILE = "The file"


def _column(text: str) -> Any:
    return _option(_COLUMNS, text, metavar="COLUMN")


FILE = typer.Argument(metavar="FILE", help="CSV, TSV, xlsx, xls or ods; - is standard input.")
Measures = Annotated[
    list[str] | None,
    typer.Option(
        metavar="WHAT=AT",
        help="Bound this too: top=1%, bottom=40%, quantile=0.5, headcount=2.15 or gap=COLUMN.",
    ),
]
Sheet = Annotated[str | None, _option(_FILE, "A sheet's name, or its number from 1.")]
Decimal = Annotated[str | None, _option(_FILE, "The decimal mark.", metavar="point|comma")]
Delimiter = Annotated[str | None, _option(_FILE, "One character, or tab.")]
Encoding = Annotated[str | None, _option(_FILE, "Such as cp1252 or gbk.")]


def require_file(file: str | None) -> None:
    if file not in (None, "-") and not os.path.exists(str(file)):
        raise typer.BadParameter(f"there is no file {quoted(file, 200)}")


def load(
    output: Path | None,
    lines: list[str],
    pools: bool,
    file: Annotated[str | None, FILE] = None,
    example: Annotated[
        str | None, typer.Option(metavar="NAME", help=f"From the paper: {', '.join(_EXAMPLES)}.")
    ] = None,
    select: Annotated[
        list[str] | None,
        typer.Option(
            metavar="LABEL=VALUE",
            help="Keep only these tables or rows, as in year=2008 or 'quantile=D*'.",
        ),
    ] = None,
    population: Annotated[str | None, _column("Group sizes; none for equal groups.")] = None,
    mean: Annotated[str | None, _column("Mean incomes; none for a table of counts.")] = None,
    total: Annotated[str | None, _column("Total incomes.")] = None,
    share: Annotated[str | None, _column("Income shares, which sum to 1 or 100.")] = None,
    cumulative: Annotated[
        bool, _option(_COLUMNS, "Sizes and shares are running totals.", "--cumulative")
    ] = False,
    from_top: Annotated[
        bool, _option(_COLUMNS, "The running totals start from the richest.", "--from-top")
    ] = False,
    edge: Annotated[
        str | None, _column("Upper edges, bracket text, or a list of numbers; none ignores edges.")
    ] = None,
    lower_edge: Annotated[str | None, _column("Lower edges.")] = None,
    group: Annotated[
        str | None,
        _column("Group names, or a list such as 'Bottom 90%,Top 10%'; none ignores them."),
    ] = None,
    nested: Annotated[
        bool, _option(_COLUMNS, "Use groups that lie inside others, such as a top 5%.", "--nested")
    ] = False,
    by: Annotated[
        list[str] | None, _column("Labels that tell tables apart; may be repeated. Or none.")
    ] = None,
    floor: Annotated[
        str, _option(_KNOWN, "Lowest income, or none. By default 0.", metavar="NUMBER")
    ] = "0",
    cap: Annotated[str | None, _option(_KNOWN, "Highest income.", metavar="NUMBER")] = None,
    median: Annotated[
        str | None, _option(_KNOWN, "The median income.", metavar="COLUMN|NUMBER")
    ] = None,
    overall_mean: Annotated[
        str | None,
        _option(_KNOWN, "For counts, and for amounts beside shares.", metavar="COLUMN|NUMBER"),
    ] = None,
    overall_total: Annotated[
        str | None, _option(_KNOWN, "Total income, in place of the mean.", metavar="COLUMN|NUMBER")
    ] = None,
    standard_error: Annotated[
        str | None,
        _option(
            _ERROR, "Of each mean, share, count or limit; adds confidence bounds.", metavar="COLUMN"
        ),
    ] = None,
    margin: Annotated[
        str | None,
        _option(_ERROR, "Margins of error, in place of standard errors.", metavar="COLUMN"),
    ] = None,
    margin_level: Annotated[
        str | None, _option(_ERROR, "The level of the margins. By default 90.", metavar="PERCENT")
    ] = None,
    sample_size: Annotated[
        str | None,
        _option(_ERROR, "For counts from a simple random sample.", metavar="COLUMN|NUMBER"),
    ] = None,
    confidence: Annotated[
        str | None, _option(_ERROR, "The level of the bounds. By default 95.", metavar="PERCENT")
    ] = None,
    rounding: Annotated[
        bool, _option(_ERROR, "Add outer bounds, which allow for rounded figures.", "--rounding")
    ] = False,
    precision: Annotated[
        list[str] | None,
        _option(
            _ERROR, "The unit of rounding, as in mean=100 or population=0.", metavar="WHAT=STEP"
        ),
    ] = None,
    sort: Annotated[bool, _option(_FILE, "Sort the groups by mean income.", "--sort")] = False,
    tables: Annotated[
        Literal["rows", "columns"] | None, _option(_FILE, "Where each table lies.")
    ] = None,
    sheet: Sheet = None,
    decimal: Decimal = None,
    delimiter: Delimiter = None,
    encoding: Encoding = None,
) -> Iterator[Table]:
    options: Any = {
        name: value for name, value in locals().items() if name in Options.__annotations__
    }
    options |= {"by": by or (), "select": _pairs(select, "--select")}
    options["precision"] = {name: x[-1] for name, x in _pairs(precision, "--precision").items()}
    options |= {name: _limit(options[name], name) for name in ("floor", "cap")}
    if file and example:
        raise typer.BadParameter("give a FILE or --example NAME, not both")
    require_file(file)
    if example not in (None, *_EXAMPLES):
        raise typer.BadParameter(f"--example must be one of {', '.join(_EXAMPLES)}")
    try:
        checked(options)
    except InputError as error:
        raise typer.BadParameter(str(error)) from None
    out.protect(file, output)
    if example:
        return _told(lambda: _example(example, options))
    if file is None:
        return _told(lambda: _typed(Figures(options)))
    return _told(lambda: FileTables(sys.stdin.buffer if file == "-" else file, options), file)


def _told(read: Callable[[], Iterable[Table]], file: str = "") -> Iterator[Table]:
    """The tables, and the notes. The last table comes after those, when the file is let go."""
    notes, waiting = out.Notes(), list[Table]()
    try:
        tables = read()
        if isinstance(tables, FileTables):
            refusals.pending.set((tables.help, file))
            preview.show(tables.trial)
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


def _typed(figures: Figures) -> list[Table]:
    """The one table whose figures stand in the options."""
    try:
        read = FileTables(figures.grid, figures.options)
    except InputError as error:
        raise InputError(figures.placed(str(error).removesuffix(" [read the options]"))) from None
    preview.show(read.trial)
    (table,) = read
    notes = map(figures.placed, (*read.notes[1:], *table.notes))
    return [replace(table, notes=tuple(notes), error=table.error and figures.placed(table.error))]


def requests(texts: list[str] | None) -> dict[str, Request]:
    try:
        return {text: Request.of(text) for text in texts or ()}
    except InputError as error:
        raise typer.BadParameter(f"--measure: {error}") from None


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
    """Examples go through the reader, so that each option works on them as on a file."""
    if name in paper.POINTS:
        rows = [("p", "L"), *paper.POINTS[name], ("1/1", "1/1")]
        found = read_tables(io.StringIO("\n".join(map(",".join, rows))), **options)
    elif name == paper.NATION:
        options |= {"by": ["year", "area"], "population": options["population"] or "population"}
        found = read_tables(io.StringIO(paper.nation()), **options)
    else:
        options["by"] = "year"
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


def _prepare_to_pool(reading: dict[str, Any], own: dict[str, Any]) -> None:
    for name in ("rounding", "precision", "standard_error", "margin", "sample_size"):
        if reading[name]:
            option = "--" + name.replace("_", "-")
            raise typer.BadParameter(f"pool takes the figures as exact, and has no {option}")
    if reading["example"] == paper.NATION:
        own.update(size=own["size"] or "size", per=own["per"] or ["year"])


def reads_tables(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the options of ``load``; it receives the tables as its first argument."""
    own = list(inspect.signature(command).parameters.values())[1:]
    shared = list(inspect.signature(load).parameters.values())[3:]
    shared = [p for p in shared if p.name not in [q.name for q in own]]

    @functools.wraps(command)
    def wrapper(**given: Any) -> None:
        reading = {p.name: given.pop(p.name) for p in shared}
        if "group" in given:  # for plot, a whole number is the group j and any other text a column
            texts = given["group"] or ()
            given["group"] = [x for x in texts if x.lstrip("-").isdecimal()]
            reading["group"] = next((x for x in texts if x not in given["group"]), None)
        lines = [x.column for x in requests(given.get("measure")).values() if x.column]
        if "size" in given:
            _prepare_to_pool(reading, given)
            lines += [given["size"]] if given["size"] else []
        command(load(given["output"], lines, "size" in given, **reading), **given)

    parameters = [*shared, *own]
    wrapper.__annotations__ = {p.name: p.annotation for p in parameters}
    wrapper.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    return wrapper
