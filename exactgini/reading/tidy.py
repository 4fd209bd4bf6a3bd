"""Write and recognise the tidy CSV that ``exactgini read`` prints.

It has a group in each row, and fixed columns that can be read without a guess.
"""

from collections.abc import Iterator

from ..arithmetic.digits import short
from ..model.bracket_data import BracketData
from ..model.grouped_data import GroupedData, working
from .grid import Area, Grid
from .options import Options
from .reading import Reading

NUMBER = "table"
COLUMNS = ("group", "population", "mean", "upper_edge", "floor")
OF_COUNTS = ("overall_mean", "median")
"""These columns follow ``COLUMNS`` if any table of the file is a table of counts."""


NOT_TIDY = "tidy CSV cannot hold an edge that is known only to be above or below an amount"


def can_hold(data: GroupedData | BracketData) -> bool:
    return not (isinstance(data, BracketData) and any(isinstance(x, tuple) for x in data.edges))


def rows(data: GroupedData | BracketData) -> Iterator[list[str]]:
    return _counts(data) if isinstance(data, BracketData) else _groups(data)


def _counts(data: BracketData) -> Iterator[list[str]]:
    floor, means = "none" if data.floor is None else short(data.floor), data.means
    for i, (size, edge) in enumerate(zip(data.population, (*data.edges, data.cap)), 1):
        figures = size, means.get(i), edge, data.mean, data.median
        texts = ["" if x is None else short(x) for x in figures]
        yield [str(i), *texts[:3], floor, *texts[3:]]


def _groups(data: GroupedData) -> Iterator[list[str]]:
    """Yield a row for each group or empty bracket. The last upper edge is the cap."""
    edges = working(data).edge_pairs() | {data.k + 1: (data.cap, data.cap)}
    floor = "none" if data.floor is None else short(data.floor)
    for group, (size, mean) in enumerate(zip(data.population, data.means), 1):
        edge, start = edges.get(group, (None, None))
        yield [str(group), short(size), short(mean), "" if edge is None else short(edge), floor]
        if start != edge:
            yield ["", "0", "", short(start), floor]


def reading(grid: Grid, options: Options) -> Reading | None:
    """Return the reading of a grid that holds tidy CSV, or None for any other grid.

    Columns are found by their places, because a column of labels may have any name.
    """
    header = grid.rows[0] if len(grid.rows) > 1 else ("",)
    more = OF_COUNTS if header[-2:] == OF_COUNTS else ()
    first = len(header) - len(COLUMNS + more)
    if header[0] != NUMBER or header[first:] != COLUMNS + more:
        return None
    body = [row for row in range(1, len(grid.rows)) if any(grid.rows[row])]
    if not body:
        return None
    places = {"mean": 2, "population": 1, "edge": 3, "floor": 4}
    places |= {name: j for j, name in enumerate(more, len(COLUMNS))}
    cells = {role: Area(body, [first + j]) for role, j in places.items()}
    return Reading(cells, header, options, False, by=range(first))
