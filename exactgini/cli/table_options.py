"""The options that say which tables a command works on."""

import functools
import inspect
from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, Any, Literal

import typer

from ..research import paper


def _option(panel: str, text: str, *names: str, metavar: str | None = None) -> Any:
    return typer.Option(
        *names, help=text, metavar=metavar, rich_help_panel=panel, show_default=False
    )


EXAMPLES = (*paper.NAMES, paper.NATION)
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
        help="Bound this too: top=1%, bottom=40%, quantile=0.5, the poverty rate headcount=2.15, "
        "or gap=COLUMN.",
    ),
]
Sheet = Annotated[str | None, _option(_FILE, "A sheet's name, or its number from 1.")]
Decimal = Annotated[str | None, _option(_FILE, "The decimal mark.", metavar="point|comma")]
Delimiter = Annotated[str | None, _option(_FILE, "One character, or tab.")]
Encoding = Annotated[str | None, _option(_FILE, "Such as cp1252 or gbk.")]


@dataclass(frozen=True)
class TableOptions:
    """As they were typed. All but ``file`` and ``example`` are options of ``read_tables`` too."""

    file: Annotated[str | None, FILE] = None
    example: Annotated[
        str | None, typer.Option(metavar="NAME", help=f"From the paper: {', '.join(EXAMPLES)}.")
    ] = None
    select: Annotated[
        list[str] | None,
        typer.Option(
            metavar="LABEL=VALUE",
            help="Keep only these tables or rows, as in year=2008 or 'quantile=D*'.",
        ),
    ] = None
    population: Annotated[str | None, _column("Group sizes; none for equal groups.")] = None
    mean: Annotated[str | None, _column("Mean incomes; none for a table of counts.")] = None
    total: Annotated[str | None, _column("Total incomes.")] = None
    share: Annotated[str | None, _column("Income shares, which sum to 1 or 100.")] = None
    cumulative: Annotated[
        bool, _option(_COLUMNS, "Sizes and shares are running totals.", "--cumulative")
    ] = False
    from_top: Annotated[
        bool, _option(_COLUMNS, "The running totals start from the richest.", "--from-top")
    ] = False
    whole: Annotated[
        str | None,
        _option(
            _COLUMNS, "What running sizes reach with everyone: 100, 1 or a count.", metavar="N"
        ),
    ] = None
    edge: Annotated[
        str | None, _column("Upper edges, bracket text, or a list of numbers; none ignores edges.")
    ] = None
    lower_edge: Annotated[str | None, _column("Lower edges.")] = None
    group: Annotated[
        str | None,
        _column("Group names, or a list such as 'Bottom 90%,Top 10%'; none ignores them."),
    ] = None
    nested: Annotated[
        bool, _option(_COLUMNS, "Use groups that lie inside others, such as a top 5%.", "--nested")
    ] = False
    by: Annotated[
        list[str] | None, _column("Labels that tell tables apart; may be repeated. Or none.")
    ] = None
    floor: Annotated[
        str, _option(_KNOWN, "Lowest income, or none. By default 0.", metavar="NUMBER")
    ] = "0"
    cap: Annotated[str | None, _option(_KNOWN, "Highest income.", metavar="NUMBER")] = None
    median: Annotated[
        str | None, _option(_KNOWN, "The median income.", metavar="COLUMN|NUMBER")
    ] = None
    overall_mean: Annotated[
        str | None,
        _option(_KNOWN, "For counts, and for amounts beside shares.", metavar="COLUMN|NUMBER"),
    ] = None
    overall_total: Annotated[
        str | None, _option(_KNOWN, "Total income, in place of the mean.", metavar="COLUMN|NUMBER")
    ] = None
    standard_error: Annotated[
        str | None,
        _option(
            _ERROR, "Of each mean, share, count or limit; adds confidence bounds.", metavar="COLUMN"
        ),
    ] = None
    margin: Annotated[
        str | None,
        _option(_ERROR, "Margins of error, in place of standard errors.", metavar="COLUMN"),
    ] = None
    margin_level: Annotated[
        str | None, _option(_ERROR, "The level of the margins. By default 90.", metavar="PERCENT")
    ] = None
    sample_size: Annotated[
        str | None,
        _option(_ERROR, "For counts from a simple random sample.", metavar="COLUMN|NUMBER"),
    ] = None
    confidence: Annotated[
        str | None, _option(_ERROR, "The level of the bounds. By default 95.", metavar="PERCENT")
    ] = None
    rounding: Annotated[
        bool, _option(_ERROR, "Add outer bounds, which allow for rounded figures.", "--rounding")
    ] = False
    precision: Annotated[
        list[str] | None,
        _option(
            _ERROR, "The unit of rounding, as in mean=100 or population=0.", metavar="WHAT=STEP"
        ),
    ] = None
    sort: Annotated[bool, _option(_FILE, "Sort the groups by mean income.", "--sort")] = False
    tables: Annotated[
        Literal["rows", "columns"] | None, _option(_FILE, "Where each table lies.")
    ] = None
    sheet: Sheet = None
    decimal: Decimal = None
    delimiter: Delimiter = None
    encoding: Encoding = None


def with_table_options(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command these options. It receives them as its first argument, ``source``.

    An option of its own takes the place of one with the same name.
    """
    own = {name: x for name, x in inspect.signature(command).parameters.items() if name != "source"}
    shared = {
        name: x for name, x in inspect.signature(TableOptions).parameters.items() if name not in own
    }

    @functools.wraps(command)
    def wrapper(**given: Any) -> None:
        command(TableOptions(**{name: given.pop(name) for name in shared}), **given)

    parameters = [*shared.values(), *own.values()]
    wrapper.__annotations__ = {x.name: x.annotation for x in parameters}
    wrapper.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    return wrapper
