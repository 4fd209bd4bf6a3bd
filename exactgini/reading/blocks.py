"""Find the blocks of figures in a sheet, and the block likeliest to hold income groups."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from .grid import Area, Grid, runs
from .words import bracket_names, names
from .words import vocabulary as words
from .words.headers import is_data
from .words.numerals import is_blank, is_number

_MOST_CELLS, _SAMPLE, _HEADING_ROWS = 30_000, 40, 10


class FigureBlock(NamedTuple):
    """A FigureBlock is a set of neighbouring rows of figures, with the rows of text above them."""

    area: Area
    heading: Sequence[int]


def blocks(grid: Grid) -> Iterator[FigureBlock]:
    """Yield the blocks of figures in a sheet, from the top down.

    Only the start of a long sheet is searched, and a block that reaches the last searched row is
    taken to run to the end of the sheet.
    """
    seen = min(len(grid.rows), max(_MOST_CELLS // max(grid.width, 1), _SAMPLE))
    figures = [r for r in range(seen) if is_data(grid.rows[r]) and not _numbers_columns(grid, r)]
    have_figures = set(figures)
    for run in runs(figures):
        above = range(max(run[0] - _HEADING_ROWS, 0), run[0])
        heading = [r for r in above if r not in have_figures and any(grid.rows[r])]
        end = len(grid.rows) + grid.rows_left_out if run[-1] + 1 == seen else run[-1] + 1
        rows = range(run[0], end)
        for columns in _columns_of_figures(grid, run[:_SAMPLE]):
            if len(rows) * len(columns) > 1:
                yield FigureBlock(Area(rows, columns), heading)


def _numbers_columns(grid: Grid, row: int) -> bool:
    texts = grid.filled(row)
    return len(texts) > 5 and texts == [str(i) for i in range(1, len(texts) + 1)]


def _columns_of_figures(grid: Grid, rows: Sequence[int]) -> list[range]:
    """Return the ranges of columns with figures in these rows. A column of text ends a range."""
    found: list[list[int]] = [[]]
    for j in range(grid.width):
        texts = [x for x in grid.down(rows, j) if not is_blank(x)]
        if 2 * sum(map(is_number, texts)) > len(texts):
            found[-1].append(j)
        elif texts:
            found.append([])
    return [range(x[0], x[-1] + 1) for x in found if x]


def title(grid: Grid) -> str:
    """Return the title of a sheet, joined from the first lines that hold a lone text."""
    lines = (grid.filled(r) for r in range(min(len(grid.rows), _HEADING_ROWS)))
    alone = [x[0] for x in lines if 0 < len(x) <= 2 and not any(map(is_number, x))]
    return " ".join(" ".join(alone[:3]).split())


def likelihood(grid: Grid, block: FigureBlock) -> tuple[int, int]:
    """Return a key by which to sort blocks by how likely they are to hold income groups.

    Its first part scores the words around the block, and its second is the block's width, up to 4.
    """
    rows, columns = block.area
    first_rows = grid.rows[rows[0] : rows[:_SAMPLE][-1] + 1]
    beside = [x for cells in first_rows for x in cells[: columns[0]][-8:] if x]
    above = [x for r in block.heading for x in grid.filled(r)[:_SAMPLE]]
    texts = [x for x in {*beside, *above} if not is_number(x)]
    score = 4 * (sum(map(names.is_ranked, texts)) > 2)
    score += 2 * any(map(names.speaks_of_quantiles, texts))
    score += 2 * (sum(map(bracket_names.is_bracket, texts)) > 2)
    score += any(map(words.speaks_of_income, texts))
    return score if len(rows) > 2 or len(columns) > 2 else 0, min(len(columns), 4)


def likeliest(grids: Sequence[Grid]) -> list[tuple[Grid, FigureBlock]]:
    """Return each sheet's block that is likeliest to hold income groups, the likeliest first.

    Of two that score alike, the earlier comes first.
    """
    found = []
    for grid in grids:
        rated = [(likelihood(grid, x), x) for x in list(blocks(grid))[:_SAMPLE]]
        if rated:
            found.append((grid, *max(rated, key=lambda pair: pair[0])))
    found.sort(key=lambda x: x[1], reverse=True)
    return [(grid, block) for grid, _, block in found]
