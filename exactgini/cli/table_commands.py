"""bounds, check, explain and plot."""

import sys
import warnings
from typing import Annotated, Any, Literal, cast

import typer

from .. import limits, solvers
from ..certificates.bracket_result import BracketBounds, ends
from ..certificates.records import Record
from ..errors import CertificateError, ExactGiniError, InputError
from ..reading import Table, read_bytes, tidy
from ..render import document, page
from ..render.backends import csv_text
from ..render.document import Style, Text
from ..render.pages import records
from ..render.pages.brackets import OPEN_TOP
from . import output as out
from .sources import describe, only, reads_tables, requests, require_file

Method = Literal["linear", "recursive"]


def _solve(
    found: list[Table], method: Method = "linear", texts: list[str] | None = None
) -> list[Record]:
    solved, asked = [], requests(texts)
    for table in out.progress("Solving")(found):
        try:
            result = table.data and solvers.bounds(table.data, method)
            measures = {
                text: x.compute(cast(Any, table.data), table.lines.get(x.column, x.at))
                for text, x in asked.items()
                if table.data
            }
            solved.append(Record(table.labels, result, table.outer, table.error, measures))
        except ExactGiniError as error:
            solved.append(Record(table.labels, error=str(error)))
    return solved


def _exit_if_refused(solved: list[Record]) -> None:
    refused = [record for record in solved if record.error is not None]
    if refused:
        where = describe(dict(refused[0].labels))
        count = f"refused {len(refused):,} of {len(solved):,} tables; the first is {where}: "
        out.tell("error", count * (len(solved) > 1) + str(refused[0].error))
        raise typer.Exit(1)


@reads_tables
def bounds(
    found: list[Table],
    method: Annotated[
        Method, typer.Option(help="recursive is the paper's Algorithm 1.")
    ] = "linear",
    measure: Annotated[
        list[str] | None,
        typer.Option(
            metavar="WHAT=AT",
            help="Bound this too: top=1%, bottom=40%, quantile=0.5, headcount=2.15 or gap=COLUMN.",
        ),
    ] = None,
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
    solved, style = _solve(found, method, measure), Style(digits, exact)
    if measure and any(record.outer for record in solved):
        out.tell("note", "the measures are about the printed figures, and have no outer bounds")
    if any(isinstance(x.bounds, BracketBounds) and ends(x.bounds)["upper"].escapes for x in solved):
        out.tell("note", f"{OPEN_TOP} (--overall-mean, --overall-total, --cap)")
    if output is not None and all(record.error is not None for record in solved):
        _exit_if_refused(solved)
    if chosen == "json":
        from ..saved.writing import to_json

        out.write(to_json(solved), output)
    elif chosen == "coq":
        from ..render import coq_theorems

        if any(record.outer for record in solved):
            out.tell("note", "the theorems are about the printed figures, not about outer bounds")
        out.write(coq_theorems.source(solved), output)
    elif chosen == "csv":
        out.write(csv_text.render(records.spreadsheet(solved, style)), output)
    elif len(solved) > 1 or solved[0].error is None:
        blocks = page(solved, style) if chosen == "latex" else records.document(solved, style)
        out.write_page(blocks, chosen, standalone, output)
    _exit_if_refused(solved)


@reads_tables
def read(found: list[Table], output: out.Output = None) -> None:
    """The tables that bounds would solve, as tidy CSV that gives the same bounds.

    \b
    exactgini read census.xlsx --mean B8:F67
    """
    out.choose_format(None, (), output, False)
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
        out.write(csv_text.render(document.Table(header, rows)), output)
    invalid = "the printed figures are not a valid table"
    _exit_if_refused(
        [Record(x.labels, error=None if x.data else x.error or invalid) for x in found]
    )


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
    content = read_bytes(sys.stdin.buffer if file == "-" else file, limits.JSON_BYTES)
    lines, proved, failed = [], 0, 0
    for number, (labels, outcome) in enumerate(out.progress("Checking")(check_each(content)), 1):
        if isinstance(outcome, CertificateError):
            failed, verdict = failed + 1, f"FAILED, {outcome}"
        elif outcome.error is None:
            proved, verdict = proved + 1, "proved"
        else:
            verdict = "no bounds to check; the table was refused"
        lines.append(safe(f"result {number}{f' ({describe(labels)})' * bool(labels)}: {verdict}"))
    out.write("\n".join([*lines, f"{proved:,} proved, {failed:,} failed"]), None)
    if failed or not proved:
        raise typer.Exit(1)


@reads_tables
def explain(
    found: list[Table],
    kind: Annotated[Literal["table", "latex"] | None, out.FORMAT] = None,
    exact: out.Exact = False,
    digits: out.Digits = 6,
    standalone: out.Standalone = False,
    output: out.Output = None,
) -> None:
    """The worked solution of one table: β, z, w, B, the branches, the optimum and its proof.

    \b
    exactgini explain --example mehran-2
    exactgini explain --example china-rural --select year=2007 --standalone
    """
    from ..render.pages.explain import explain as work

    chosen = out.choose_format(kind, ["latex"], output, standalone)
    out.write_page(page(work(only(found)), Style(digits, exact)), chosen, standalone, output)


@reads_tables
def plot(
    found: list[Table],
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
    from ..render import figures
    from ..render.pages import plots

    if kind is None and output is None and not standalone:
        raise typer.BadParameter("give --output FILE, ending in .png, .svg, .pdf or .tex")
    try:
        chosen = kind or (figures.format_of(output) if output else "latex")
    except InputError as error:
        raise typer.BadParameter(str(error)) from None
    chosen = "tex" if chosen == "latex" else chosen
    if standalone and chosen != "tex":
        raise typer.BadParameter("--standalone goes with --format latex")
    j = int(group[-1][:10]) if group else None
    if j is not None and j < 1:
        raise typer.BadParameter("--group J must be 1 or more")
    figure = figure or ("decomposition" if group else "trend" if len(found) > 1 else "lorenz")
    if (figure == "decomposition") != (j is not None):
        raise typer.BadParameter("--kind decomposition and --group J go together")
    if band and figure != "lorenz":
        raise typer.BadParameter("--band goes with the Lorenz figure of one table")
    solved = _solve(found) if figure == "trend" else []
    if figure == "trend":
        picture = plots.trend_of_records(solved)
    else:
        picture = (
            plots.plot_decomposition(only(found), j)
            if j
            else plots.plot_lorenz(only(found), band=band)
        )
    with warnings.catch_warnings(record=True) as raised:
        warnings.simplefilter("always", UserWarning)
        out.write(picture.encode(chosen, standalone), output)
    if any("missing from" in str(warning.message) for warning in raised):
        out.tell("note", "matplotlib's font lacks letters of the labels; set its font.family")
    _exit_if_refused(solved)
