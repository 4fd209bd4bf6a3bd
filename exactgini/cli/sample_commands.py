"""gini, the one command for microdata."""

import json
from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from ..arithmetic import fraction_text
from ..arithmetic.convert import as_fraction
from ..arithmetic.working import fraction
from ..errors import InputError
from ..model import samples
from ..reading import microdata
from ..reading.options import checked
from ..reading.sheet import Sheet
from ..render.backends import csv_text
from ..render.document import Line, PrintedTable, Style, Text
from . import output as out
from . import sources, table_options


def _column(text: str) -> Any:
    return typer.Option(help=text, metavar="COLUMN", show_default=False)


def gini(
    file: Annotated[str, table_options.FILE],
    income: Annotated[str | None, _column("Each person's income; negative for debts.")] = None,
    weight: Annotated[str | None, _column("Each person's weight; by default 1.")] = None,
    by: Annotated[
        list[str] | None, _column("One coefficient for each label; may be repeated.")
    ] = None,
    skip_missing: Annotated[
        bool,
        typer.Option("--skip-missing", help="Leave out rows without an income, and count them."),
    ] = False,
    sheet: table_options.Sheet = None,
    decimal: table_options.Decimal = None,
    delimiter: table_options.Delimiter = None,
    encoding: table_options.Encoding = None,
    kind: Annotated[Literal["table", "json", "csv", "latex"] | None, out.FORMAT] = None,
    exact: out.Exact = False,
    digits: out.Digits = 6,
    standalone: out.Standalone = False,
    output: out.Output = None,
) -> None:
    """The exact Gini coefficient of individual incomes, with no factor n/(n - 1).

    \b
    exactgini gini survey.csv --income income --weight weight --by year
    """
    chosen = out.choose_format(kind, ("json", "csv", "latex"), output, standalone)
    sources.require_file(file)
    out.protect(file, output)
    wanted = [x for x in (income, weight, *(by or ())) if x]
    options = checked(
        {
            "sheet": sheet,
            "decimal": decimal,
            "delimiter": delimiter,
            "encoding": encoding,
            "by": wanted,
        }
    )
    grid = sources.cells_of(file, options).grid
    cells, notes, found = Sheet.of(grid, decimal), list[str](), []
    asked = microdata.MicrodataOptions(income, weight, by or (), skip_missing)
    for one in microdata.samples(cells, asked, notes):
        entry: dict[str, Any] = {"labels": one.labels, "rows": len(one.incomes)}
        try:
            found.append(
                entry | {"gini": fraction_text(samples.coefficient(one.incomes, one.weights))}
            )
        except InputError as error:
            found.append(entry | {"error": str(error)})
    out.Notes().tell("; ".join([f"read {grid.origin}", *cells.numerals.notes.values()]), *notes)
    errors = [x for x in found if "error" in x]
    if len(errors) < len(found):
        _write(found, chosen, Style(digits, exact), standalone, output)
    if errors:
        where = out.describe(errors[0]["labels"])
        raise InputError(f"{where}: {errors[0]['error']}" if where else errors[0]["error"])


def _write(
    found: list[dict[str, Any]], kind: str, style: Style, standalone: bool, output: Path | None
) -> None:
    """Write the coefficients in the chosen format."""
    if kind == "json":
        out.write(json.dumps({"format": 1, "results": found}, indent=1), output)
        return
    rows: list[list[Line]] = [
        [
            *map(Text, x["labels"].values()),
            str(x["rows"]),
            style.number(as_fraction(fraction(x["gini"]))) if "gini" in x else "",
        ]
        for x in found
    ]
    names = [Text(f"label_{x}" if x in ("rows", "gini") else x) for x in found[0]["labels"]]
    table = PrintedTable([*names, "rows", "gini"], rows, len(names))
    if kind == "csv":
        out.write(csv_text.render([table.header, *rows]), output)
    else:
        out.write_page([table], kind, standalone, output)
