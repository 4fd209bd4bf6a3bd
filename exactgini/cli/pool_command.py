"""pool."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Annotated, Literal

import typer

from ..certificates.pooled_bounds import PooledBounds
from ..certificates.records import Record
from ..errors import ExactGiniError, quoted
from ..reading import Table
from ..render.document import Style
from ..render.pages.records import speaks_of_time, telling_labels
from ..solvers import pooling
from . import output as out
from .solving import Tally, write_records
from .sources import reads_tables

_MOST_NAMED = 8


@reads_tables
def pool(
    found: Iterator[Table],
    size: Annotated[
        str | None,
        typer.Option(metavar="COLUMN", help="Each part's people. By default its own head counts."),
    ] = None,
    per: Annotated[
        list[str] | None,
        typer.Option(
            metavar="LABEL", help="Pool the tables that share this label; may be repeated."
        ),
    ] = None,
    kind: Annotated[Literal["table", "json", "csv", "latex"] | None, out.FORMAT] = None,
    exact: out.Exact = False,
    digits: out.Digits = 6,
    standalone: out.Standalone = False,
    output: out.Output = None,
) -> None:
    """Bounds for several tables as one population, such as regions as a nation.

    \b
    exactgini pool --example china
    exactgini pool regions.csv --per year
    exactgini pool shares.csv --overall-mean mean --size people
    """
    chosen = out.choose_format(kind, ("json", "csv", "latex"), output, standalone)
    tally = Tally("pools")
    records = [_record(*x, size, tally) for x in _pools(list(found), per or [])]
    _tell_of_parts([x.bounds for x in records if isinstance(x.bounds, PooledBounds)])
    write_records(records, tally, chosen, Style(digits, exact), standalone, output)


def _pools(
    tables: Sequence[Table], per: Sequence[str]
) -> Iterable[tuple[dict[str, str], list[Table]]]:
    names = [_label(x, tables[0]) for x in per]
    pools: dict[tuple[str, ...], list[Table]] = {}
    for table in tables:
        pools.setdefault(tuple(table.labels.get(x, "") for x in names), []).append(table)
    for name in tables[0].labels:
        is_mixed = any(len({x.labels.get(name) for x in parts}) > 1 for parts in pools.values())
        if is_mixed and speaks_of_time(name):
            out.tell("warning", f"a pool has several values of {quoted(name)}; --per parts them")
    return ((dict(zip(names, key)), parts) for key, parts in pools.items())


def _label(wanted: str, table: Table) -> str:
    for name in table.labels:
        if name.casefold() == wanted.strip().casefold():
            return name
    known = ", ".join(map(quoted, table.labels)) or "none"
    raise typer.BadParameter(f"--per {quoted(wanted)} is no label; they are {known}. --by adds one")


def _record(labels: dict[str, str], parts: list[Table], size: str | None, tally: Tally) -> Record:
    tally.tables += 1
    own = [{name: x for name, x in part.labels.items() if name not in labels} for part in parts]
    sizes = [part.lines.get(size) for part in parts] if size else None
    try:
        return Record(labels, pooling.of_parts(own, parts, sizes))
    except ExactGiniError as error:
        return tally.refuse(Table(labels, None, None, ()), str(error))


def _names(result: PooledBounds) -> list[str]:
    shown = telling_labels([x.labels for x in result.parts])
    differing = [x for x in shown if len({part.labels.get(x) for part in result.parts}) > 1]
    return [", ".join(part.labels.get(x, "") for x in differing) for part in result.parts]


def _possible_totals(result: PooledBounds) -> Iterator[str]:
    """A row for the whole beside its parts would count everyone twice."""
    people = sum(x.size for x in result.parts)
    for i, part in enumerate(result.parts):
        if len(result.parts) > 2 and 200 * abs(2 * part.size - people) <= people:
            yield _names(result)[i]


def _tell_of_parts(results: Sequence[PooledBounds]) -> None:
    if results and any(names := _names(results[0])):
        listed = [*names[:_MOST_NAMED], "…"] if len(names) > _MOST_NAMED else names
        out.tell("note", f"the first pool has the parts: {'; '.join(listed)}")
    totals = dict.fromkeys(name for x in results for name in _possible_totals(x))
    for name in list(totals)[:_MOST_NAMED]:
        text = f"{quoted(name)} has as many people as the other parts together"
        out.tell("warning", f"{text}; if it is their total, leave it out with --select")
