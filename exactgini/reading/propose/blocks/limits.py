"""Find percentile edges, which are the incomes at ranks such as P10, P50 and P90.

They may lie below a header row of percentiles, in a column that is headed as edges, or beside a
column of the percentiles' names.
"""

from collections.abc import Iterator, Sequence

from ....arithmetic import Number
from ....errors import quoted
from ...grid import Area, Grid
from ...options import EDGES, Options, denies_incomes, named
from ...reading import Reading
from ...sheet import Sheet
from ...words import body, headers, limit_names, names
from ...words import vocabulary as words
from ...words.numerals import is_number
from . import brackets, from_options


def blocks(sheet: Sheet, options: Options) -> Iterator[list[Reading]]:
    grid = sheet.grid
    if "population" in named(options):
        return
    if not from_options.pointing(grid, options).keys().isdisjoint(EDGES):
        yield [from_options.without_incomes(grid, options)]
        return
    yield from _across(grid, options)
    yield from _headed(grid, options)
    yield from _beside_names(grid, options)


def _across(grid: Grid, options: Options) -> Iterator[list[Reading]]:
    """Yield the readings whose headers name percentiles."""
    for row, cells in headers.rows_of_text(grid):
        ranks = {j: x for j, text in enumerate(cells) if (x := limit_names.rank(text)) is not None}
        has_percentiles = bool(ranks)
        ranks = dict(sorted((ranks | _quantile_limits(cells)).items()))
        if len(ranks) < 2 or 100 in ranks.values():
            continue
        rows = body.rows_below(grid, row, list(ranks))[0]
        if not rows:
            continue
        is_said = has_percentiles or words.subject(cells[min(ranks)]) == "edge"
        has_groups = any(ranks.keys().isdisjoint(x) for x in headers.families(cells))
        if denies_incomes(options) or (is_said and not has_groups):
            yield [
                from_options.without_incomes(grid, options, edge=Area(rows, own), tables="rows")
                for own in _series(ranks)
            ]
        return


def _quantile_limits(header: Sequence[str]) -> dict[int, Number]:
    """Map columns such as quintile1 to quintile4 to the ranks of the edges that they hold.

    Four such columns lie between five groups, so their ranks are 20, 40, 60 and 80.
    """
    for stem, columns in headers.numbered_sets(header).items():
        is_complete = names.parts_of(stem) == len(columns) + 1
        if is_complete and words.subject(stem) in (None, "edge", "income"):
            ranks = {j: limit_names.rank(header[j], "", "upper") for j in columns}
            return {j: x for j, x in ranks.items() if x is not None}
    return {}


def _series(ranks: dict[int, Number]) -> list[list[int]]:
    """Split columns of percentile edges into the sets that could each make a table.

    All columns make one set unless a rank comes twice. Then each run of rising ranks is a set.
    """
    if len(set(ranks.values())) == len(ranks):
        return [list(ranks)]
    found: list[list[int]] = []
    for j, rank in ranks.items():
        if not found or rank <= ranks[found[-1][-1]]:
            found.append([])
        found[-1].append(j)
    return [run for run in found if len(run) > 1]


def _headed(grid: Grid, options: Options) -> Iterator[list[Reading]]:
    """Yield the reading of one column of edges, beside a column that numbers the groups."""
    row, header = headers.find(grid, from_options.wanted(grid, options), False) or (0, [])
    unit = next((j for j, x in enumerate(header) if names.heads_groups(x)), None)
    if unit is None and not words.is_gpinter(header):
        return
    parts = None if unit is None else names.parts_of(header[unit])
    counts = _counts_of_figures(grid, row)
    numeric = [j for j in counts if j != unit]
    found = [
        j for j in numeric if words.role(header[j]) in EDGES or words.subject(header[j]) == "edge"
    ]
    if not found and ((parts == 100 and unit in counts) or denies_incomes(options)):
        found = [j for j in numeric if _may_be_limits(header[j])]
    if len(found) != 1:
        return
    name = header[found[0]]
    side = _side(name, counts[found[0]], parts)
    reading = from_options.without_incomes(grid, options, **{side or "edge": name})
    if side is None:
        doubt = f"{quoted(name)} may be a group's upper edge (--edge) or its lower (--lower-edge)"
        reading = reading.doubting(doubt)
    yield [reading]


def _counts_of_figures(grid: Grid, header_row: int) -> dict[int, int]:
    """Count the figures of each column in the first rows below the header.

    Columns that have none are left out.
    """
    below = range(header_row + 1, min(header_row + headers.SEARCHED_ROWS, len(grid.rows)))
    counts = {j: sum(map(is_number, grid.down(below, j))) for j in range(grid.width)}
    return {j: count for j, count in counts.items() if count}


def _may_be_limits(header: str) -> bool:
    return not words.is_identifier(header) and words.subject(header) in (None, "income")


def _side(name: str, count: int, parts: int | None) -> str | None:
    if words.role(name) == "lower_edge" or "lower" in name.lower():
        return "lower_edge"
    has_one_less = parts is not None and count % parts != 0
    return "edge" if words.UPPER_SIDE.search(name) or has_one_less else None


def _beside_names(grid: Grid, options: Options) -> Iterator[list[Reading]]:
    """Yield the readings with the names of percentiles down the side."""
    side = brackets.side_of(grid, lambda text: limit_names.rank(text) is not None, names.MOST_NAMES)
    if side is None:
        return
    said = brackets.subjects_beside(grid, side)
    kept = [j for j, subject in said.items() if subject in (None, "edge", "income")]
    texts = set(grid.down(range(len(grid.rows)), side.columns[0]))
    # The top group, or any group that is no edge, shows that the figures are incomes.
    ranks = {limit_names.rank(x) for x in texts if names.is_ranked(x) or limit_names.rank(x)}
    has_groups = 100 in ranks or None in ranks
    if kept and (denies_incomes(options) or not has_groups):
        cells = {"edge": Area(side.rows, kept), "group": side}
        yield [from_options.without_incomes(grid, options, **cells, tables="columns")]
