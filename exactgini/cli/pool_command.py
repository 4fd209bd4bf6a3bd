"""pool: several tables as one population, with warnings of parts that may not belong."""

import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain
from typing import Annotated, Literal

import typer

from ..certificates.pooled_bounds import PooledBounds
from ..certificates.records import Record
from ..errors import ExactGiniError, InputError, listing, quoted
from ..measures.requests import Request
from ..reading import Table
from ..reading.options import flag
from ..reading.words import vocabulary
from ..render.document import Style
from ..render.pages.records import label_names, speaks_of_time, telling_labels
from ..research import paper
from ..solvers import pooling
from . import output as out
from .solving import Tally, write_records
from .sources import line_columns, load, requests
from .table_options import Measures, TableOptions, with_table_options

_MOST_NAMED = 8


@with_table_options
def pool(
    source: TableOptions,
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
    measure: Measures = None,
    midpoint: out.Midpoint = False,
    kind: Annotated[Literal["table", "json", "csv", "latex"] | None, out.FORMAT] = None,
    exact: out.Exact = False,
    digits: out.Digits = 6,
    standalone: out.Standalone = False,
    output: out.Output = None,
) -> None:
    """Bounds for several tables as one population, such as regions as a nation.

    \b
    exactgini pool --example china
    exactgini pool regions.csv --per year --measure headcount=2.15
    exactgini pool shares.csv --overall-mean mean --size people
    """
    chosen = out.choose_format(kind, ("json", "csv", "latex"), output, standalone)
    for name in ("rounding", "precision", "standard_error", "margin", "sample_size"):
        if getattr(source, name):
            raise typer.BadParameter(f"pool takes the figures as exact, and has no {flag(name)}")
    if source.example == paper.NATION:
        size, per = size or "size", per or ["year"]
    columns = [*line_columns(measure), *([size] if size else [])]
    found, tally = load(source, output, columns, pools=True), Tally("pools")
    pools, asked = _pools(list(found), per or []), requests(measure)
    records = [_record(labels, parts, size, asked, tally) for labels, parts in pools]
    _tell_of_parts(records)
    write_records(records, tally, chosen, Style(digits, exact, midpoint), standalone, output)


def _pools(
    tables: Sequence[Table], per: Sequence[str]
) -> Iterable[tuple[dict[str, str], list[Table]]]:
    """Each pool's labels with its parts. Warns of parts that differ in time or in money."""
    names = [_label(x, tables[0]) for x in per]
    pools: dict[tuple[str, ...], list[Table]] = {}
    for table in tables:
        pools.setdefault(tuple(table.labels.get(x, "") for x in names), []).append(table)
    for name in tables[0].labels:
        is_mixed = any(len({x.labels.get(name) for x in parts}) > 1 for parts in pools.values())
        if is_mixed and vocabulary.CURRENCY.search(name):
            out.tell("warning", f"the parts differ in {quoted(name)}, and must be in one money")
        if is_mixed and speaks_of_time(name):
            out.tell("warning", f"a pool has several values of {quoted(name)}; --per parts them")
    return ((dict(zip(names, key)), parts) for key, parts in pools.items())


def _label(wanted: str, table: Table) -> str:
    for name in table.labels:
        if name.casefold() == wanted.strip().casefold():
            return name
    known = ", ".join(map(quoted, table.labels)) or "none"
    raise typer.BadParameter(f"--per {quoted(wanted)} is no label; they are {known}. --by adds one")


def _record(
    labels: dict[str, str],
    parts: list[Table],
    size: str | None,
    asked: dict[str, Request],
    tally: Tally,
) -> Record:
    tally.tables += 1
    own = [{name: x for name, x in part.labels.items() if name not in labels} for part in parts]
    sizes = [part.lines.get(size) for part in parts] if size else None
    try:
        with warnings.catch_warnings(record=True, action="always") as raised:
            result = pooling.of_parts(own, parts, sizes)
        for warning in raised:
            if warning.category is pooling.MayBeShares:  # sizes of 1 are what a file says they are
                out.tell("warning", str(warning.message))
        measures = {text: x.compute(result, _place(x, parts)) for text, x in asked.items()}
        return Record(labels, result, measures=measures)
    except ExactGiniError as error:
        return tally.refuse(Table(labels, None, None, ()), str(error))


def _place(request: Request, parts: Sequence[Table]) -> object:
    """The rank or the line of a measure. A column must give all parts one line."""
    places = {part.lines.get(request.column, request.at) for part in parts}
    if len(places) > 1:
        raise InputError(f"{quoted(request.column)} differs between the parts; a pool has one line")
    return places.pop()


def _names(result: PooledBounds) -> list[str]:
    shown = telling_labels([x.labels for x in result.parts])
    differing = [x for x in shown if len({part.labels.get(x) for part in result.parts}) > 1]
    return [", ".join(part.labels.get(x, "") for x in differing) for part in result.parts]


def _possible_totals(result: PooledBounds) -> Iterator[str]:
    """Each part that may be the whole, which would count everyone twice; and why."""
    people = sum(x.size for x in result.parts)
    for part, name in zip(result.parts, _names(result)):
        if len(result.parts) > 2 and 200 * abs(2 * part.size - people) <= people:
            yield f"{quoted(name)} has as many people as the other parts together"
        elif any(
            vocabulary.is_total(x) or vocabulary.WHOLE_AREA.fullmatch(x) for x in name.split(", ")
        ):
            yield f"{quoted(name)} is named as a whole"


def _tell_of_parts(records: Sequence[Record]) -> None:
    pools = [(x.labels, x.bounds) for x in records if isinstance(x.bounds, PooledBounds)]
    if pools and any(names := _names(pools[0][1])):
        listed = [*names[:_MOST_NAMED], "…"] if len(names) > _MOST_NAMED else names
        out.tell("note", f"the first pool has the parts: {'; '.join(listed)}")
    totals = dict.fromkeys(text for _, x in pools for text in _possible_totals(x))
    for text in list(totals)[:_MOST_NAMED]:
        out.tell("warning", f"{text}; if it is their total, leave it out with --select")
    timed = [(labels, x) for labels, x in pools if labels and all(map(speaks_of_time, labels))]
    for text in list(_missing_parts(timed))[:_MOST_NAMED]:
        out.tell("warning", text)


def _missing_parts(pools: Sequence[tuple[Mapping[str, str], PooledBounds]]) -> Iterator[str]:
    """For each period that lacks a part which another has. Its bounds are of other people."""
    labels = [[part.labels for part in x.parts] for _, x in pools]
    shown = [x for x in label_names(chain(*labels)) if not speaks_of_time(x)]
    differing = [x for x in shown if any(len({y.get(x) for y in own}) > 1 for own in labels)]
    names = [[", ".join(x.get(name, "") for name in differing[:2]) for x in own] for own in labels]
    everyone = dict.fromkeys(chain(*names))
    for (period, _), own in zip(pools, map(set, names)):
        if missing := [quoted(x) for x in everyone if x not in own]:
            yield f"{out.describe(period)} lacks {listing(missing, 4)}, which other pools have"
