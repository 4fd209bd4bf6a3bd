"""bounds, check, explain and plot."""

import os
import warnings
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Literal

import typer

from .. import limits, solvers
from ..certificates.records import NO_TABLE
from ..errors import CertificateError, InputError
from ..reading import Table, read_bytes, tidy
from ..render import page, paper_page
from ..render.backends import csv_text
from ..render.document import Style, Text
from . import output as out
from .solving import Tally, with_premises, write_records
from .sources import line_columns, load, only, opened, require_file
from .table_options import Measures, TableOptions, with_table_options


@with_table_options
def bounds(
    source: TableOptions,
    method: Annotated[
        solvers.Method, typer.Option(help="recursive is the paper's Algorithm 1.")
    ] = "linear",
    measure: Measures = None,
    midpoint: out.Midpoint = False,
    kind: Annotated[Literal["table", "json", "csv", "latex", "coq"] | None, out.FORMAT] = None,
    exact: out.Exact = False,
    digits: out.Digits = 6,
    standalone: out.Standalone = False,
    output: out.Output = None,
) -> None:
    """The optimal bounds on the Gini coefficient, for each table in a file.

    \b
    exactgini bounds --example china-urban
    exactgini bounds my.csv --exact
    exactgini bounds my.csv --by year --output results.json
    exactgini bounds census.xlsx --mean B8:F67 --rounding
    """
    chosen = out.choose_format(kind, ("json", "csv", "latex", "coq"), output, standalone)
    if measure and chosen == "coq":
        raise typer.BadParameter("--measure goes with every format but coq")
    tally = Tally()
    records = tally.solve(load(source, output, line_columns(measure)), method, measure)
    write_records(records, tally, chosen, Style(digits, exact, midpoint), standalone, output)


@with_table_options
def read(source: TableOptions, output: out.Output = None) -> None:
    """The tables that bounds would solve, as tidy CSV that gives the same bounds.

    \b
    exactgini read census.xlsx --mean B8:F67
    """
    out.choose_format(None, (), output, False)
    found = [
        x if x.data is None or tidy.can_hold(x.data) else replace(x, data=None, error=tidy.NOT_TIDY)
        for x in load(source, output)
    ]
    _tell_of_unused_intervals(found)
    titles = list(dict.fromkeys(name for table in found for name in table.labels))
    if titles[:1] == [tidy.NUMBER]:
        titles.pop(0)
    rows = [
        [str(number), *(Text(table.labels.get(name, "")) for name in titles), *row]
        for number, table in enumerate(found, 1)
        for row in (tidy.rows(table.data) if table.data else ())
    ]
    if rows:
        header = [tidy.NUMBER, *map(Text, titles), *tidy.COLUMNS, *tidy.OF_COUNTS]
        del header[max(map(len, rows)) :]
        rows = [row + [""] * (len(header) - len(row)) for row in rows]
        out.write(csv_text.render([header, *rows]), output)
    tally = Tally()
    tally.tables = len(found)
    for table in (x for x in found if x.data is None):
        tally.refuse(table, table.error or NO_TABLE)
    tally.exit_if_refused()


def check(
    file: Annotated[
        str, typer.Argument(metavar="FILE.json", help="Saved results; - is standard input.")
    ],
) -> None:
    """Prove each bound in saved JSON again, from its certificate and without a solver.

    \b
    exactgini bounds --example china-urban --output results.json
    exactgini check results.json
    """
    from ..render.backends.terminal import safe
    from ..saved.opening import check_each

    require_file(file)
    outcomes = check_each(read_bytes(opened(file), limits.JSON_BYTES))
    lines, proved, failed = [], 0, 0
    for number, (labels, outcome) in enumerate(out.progress("Checking")(outcomes), 1):
        if isinstance(outcome, CertificateError):
            failed, verdict = failed + 1, f"FAILED, {outcome}"
        elif outcome.error is None:
            proved, verdict = proved + 1, "proved"
        else:
            verdict = "no bounds to check; the table was refused"
        name = f"result {number} ({out.describe(labels)})" if labels else f"result {number}"
        lines.append(safe(f"{name}: {verdict}"))
    out.write("\n".join([*lines, f"{proved:,} proved, {failed:,} failed"]), None)
    if failed or not proved:
        raise typer.Exit(1)


@with_table_options
def explain(
    source: TableOptions,
    kind: Annotated[Literal["table", "latex"] | None, out.FORMAT] = None,
    exact: out.Exact = False,
    digits: out.Digits = 6,
    standalone: out.Standalone = False,
    output: out.Output = None,
) -> None:
    """The worked solution of one table: the paper's quantities, the optimum and its proof.

    \b
    exactgini explain --example mehran-2
    exactgini explain --example china-rural --select year=2007 --standalone
    """
    from ..render.pages.explain import explain as work

    chosen = out.choose_format(kind, ["latex"], output, standalone)
    found = list(load(source, output))
    (data,) = with_premises([only(found)])
    _tell_of_unused_intervals(found)
    blocks = (paper_page if chosen == "latex" else page)(work(data), Style(digits, exact))
    out.write_page(blocks, chosen, standalone, output)


def _tell_of_unused_intervals(tables: Sequence[Table]) -> None:
    if any(x.outer for x in tables):
        out.tell("warning", "rounding and errors were not used: this shows the printed figures")


@with_table_options
def plot(
    source: TableOptions,
    figure: Annotated[
        Literal["lorenz", "decomposition", "trend"] | None,
        typer.Option("--kind", help="By default lorenz for one table, and trend for several."),
    ] = None,
    group: Annotated[
        list[str] | None,
        typer.Option(
            metavar="J|COLUMN",
            help="The group j of the decomposition, or the column of group names.",
        ),
    ] = None,
    band: Annotated[
        bool, typer.Option("--band", help="Shade where any Lorenz curve with the table must lie.")
    ] = False,
    kind: Annotated[Literal["png", "svg", "pdf", "latex"] | None, out.FORMAT] = None,
    standalone: out.Standalone = False,
    output: out.Output = None,
) -> None:
    """A figure, as PNG, SVG, PDF or pgfplots source.

    \b
    exactgini plot --example mehran-1 --output lorenz.png
    exactgini plot --example mehran-1 --group 2 --output decomposition.pdf
    exactgini plot --example china-urban --output trend.tex
    """
    from ..render.pages import plots

    chosen = _picture_format(kind, output, standalone)
    numbers = [x for x in group or () if x.lstrip("-").isdecimal()]
    source = replace(source, group=next((x for x in group or () if x not in numbers), None))
    j = int(numbers[-1][:10]) if numbers else None
    if j is not None and j < 1:
        raise typer.BadParameter("--group J must be 1 or more")
    found, tally = list(load(source, output)), Tally()
    figure = figure or ("decomposition" if numbers else "trend" if len(found) > 1 else "lorenz")
    if (figure == "decomposition") != (j is not None):
        raise typer.BadParameter("--kind decomposition and --group J go together")
    if band and figure != "lorenz":
        raise typer.BadParameter("--band goes with the Lorenz figure of one table")
    if figure != "lorenz":
        _tell_of_unused_intervals(found)
    if figure == "trend":
        picture = plots.trend_of_records(list(with_premises(tally.solve(found))))
    else:
        (data,) = with_premises([only(found)])
        if j:
            picture = plots.plot_decomposition(data, j)
        else:
            picture = plots.with_outer_title(plots.plot_lorenz(data, band=band), found[0].outer)
    os.environ.pop("MPLBACKEND", None)  # a notebook's choice of screen; a file needs none
    with warnings.catch_warnings(record=True) as raised:
        warnings.simplefilter("always", UserWarning)
        out.write(picture.encode(chosen, standalone), output)
    out.Notes().tell(*(str(x.message) for x in raised if x.category is UserWarning))
    tally.exit_if_refused()


def _picture_format(kind: str | None, output: Path | None, standalone: bool) -> str:
    """The format of a figure, from --format or from the ending of --output."""
    from ..render import figures

    if kind is None and output is None and not standalone:
        raise typer.BadParameter("give --output FILE, ending in .png, .svg, .pdf or .tex")
    try:
        chosen = kind or (figures.format_of(output) if output else "latex")
    except InputError as error:
        raise typer.BadParameter(str(error)) from None
    chosen = "tex" if chosen == "latex" else chosen
    if standalone and chosen != "tex":
        raise typer.BadParameter("--standalone goes with --format latex")
    return chosen
