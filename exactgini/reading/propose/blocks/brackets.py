"""Find counts of people, or shares of people, that stand beside income brackets."""

from collections.abc import Callable, Iterator, Sequence
from math import inf

from ....arithmetic import ratio
from ....model.validation import fitting_whole
from ...grid import Area, Grid, runs
from ...options import EDGES, MAIN_ROLES, Options, denies_incomes, named
from ...reading import Reading
from ...sheet import Sheet
from ...words import body, bracket_names, headers, headings, names
from ...words import vocabulary as words
from ...words.headers import SEARCHED_ROWS
from ...words.numerals import is_number
from . import from_options, side_names

_SEARCHED_COLUMNS, _SAMPLE = 12, 50


def blocks(sheet: Sheet, options: Options) -> Iterator[list[Reading]]:
    """Yield the readings of counts by bracket."""
    grid, given = sheet.grid, from_options.pointing(sheet.grid, options)
    side = _bracket_side(grid)
    if "population" in given:
        reading = from_options.without_incomes(grid, options)
        if denies_incomes(options) or side or _has_edges(reading):
            yield [reading]
        return
    if named(options).keys().isdisjoint(MAIN_ROLES):
        yield from _across(grid, options)
    yield from _by_header(grid, options, side is not None)
    if side:
        yield from _beside(sheet, options, side)


def are_given(grid: Grid, options: Options) -> bool:
    """Tell whether the options ask for counts: edges, and more than two columns of sizes."""
    given = named(options)
    if "population" not in given or given.keys().isdisjoint(EDGES):
        return False
    found = headers.find(grid, [given["population"]], False)
    return found is not None and len(headers.matching(found[1], given["population"])) > 2


def _has_edges(reading: Reading) -> bool:
    if reading.has(*EDGES):
        return True
    titles = (reading.header[j] for j in reading.main_area.columns)
    return any(map(bracket_names.is_bracket, titles)) or _has_edge_column(reading.header)


def _has_edge_column(header: Sequence[str]) -> bool:
    return any(words.role(x) in EDGES for x in header)


def _is_money(grid: Grid, texts: Sequence[str], last_row: int) -> bool:
    """Tell whether a currency sign or a heading says that the ranges in ``texts`` are of income."""
    above = (x for row in grid.rows[:last_row][:SEARCHED_ROWS] for x in row if x)
    return any(names.parse(x).kind == "money" for x in texts) or any(
        words.role(x) == "bracket" or words.speaks_of_income(x) or words.names_gini(x)
        for x in above
    )


def _across(grid: Grid, options: Options) -> Iterator[list[Reading]]:
    """Yield the reading of counts below a header row of brackets, with a table in each row."""
    for row, cells in headers.rows_of_text(grid):
        found = [j for j, x in enumerate(cells) if bracket_names.is_bracket(x)]
        if len(found) < 3 or not _is_money(grid, cells, row + 1):
            continue
        first = found[0]
        if first > 0 and bracket_names.NO_INCOME.match(cells[first - 1]):
            first -= 1
        own = [j for j in range(first, found[-1] + 1) if words.subject(cells[j]) != "error"]
        if rows := body.rows_below(grid, row, own)[0]:
            counts = Area(rows, own)
            yield [from_options.without_incomes(grid, options, population=counts, tables="rows")]
            return


def _by_header(grid: Grid, options: Options, has_brackets: bool) -> Iterator[list[Reading]]:
    """Yield the readings of a column that is headed as sizes, beside brackets or edges."""
    found = headers.find(grid, from_options.wanted(grid, options), False)
    if found is None or options.get("population") or words.is_gpinter(found[1]):
        return
    row, header = found
    is_edged = not named(options).keys().isdisjoint(EDGES) or _has_edge_column(header)
    if not (has_brackets or is_edged or denies_incomes(options)):
        return
    role_of = words.role_beside_brackets if has_brackets or denies_incomes(options) else _size_role
    below = range(row + 1, min(row + _SAMPLE, len(grid.rows)))
    numeric = [x for j, x in enumerate(header) if any(map(is_number, grid.down(below, j)))]
    for role in words.SIZES:
        sizes = [x for x in numeric if role_of(x) == role]
        if len(sizes) == 1:
            yield [from_options.without_incomes(grid, options, population=sizes[0])]


def _size_role(header: str) -> str | None:
    """Return the role that a header has in a file with edges but no names of brackets.

    There a header that is just "share" may mean a share of income, so it is not taken as sizes.
    """
    return "share" if words.key(header) == "share" else words.role_beside_brackets(header)


def side_of(grid: Grid, is_name: Callable[[str], object], most: float = inf) -> Area | None:
    """Return the cells that pass ``is_name``, in the column that has the most of them.

    Return None if there are fewer than two, or if the column has over ``most`` different texts.
    """
    sample = range(min(len(grid.rows), SEARCHED_ROWS))
    columns = range(min(grid.width, _SEARCHED_COLUMNS))
    counts = [sum(bool(is_name(x)) for x in grid.down(sample, j)) for j in columns]
    j = counts.index(max(counts))
    if counts[j] < 2 or len({cells[j] for cells in grid.rows}) > most:
        return None
    rows = [r for r, cells in enumerate(grid.rows) if is_name(cells[j]) and len(grid.filled(r)) > 1]
    return Area(rows, [j]) if len(rows) > 1 else None


def _bracket_side(grid: Grid) -> Area | None:
    side = side_of(grid, bracket_names.is_bracket)
    if side is None:
        return None
    texts = grid.down(side.rows[:_SAMPLE], side.columns[0])
    return side if _is_money(grid, texts, side.rows[0]) else None


def subjects_beside(grid: Grid, side: Area) -> dict[int, str | None]:
    """Map each column of figures beside the names in ``side`` to what its headings say it holds."""
    rows, (own,) = side.rows[:_SAMPLE], side.columns
    found = [j for j in range(grid.width) if j != own and any(map(is_number, grid.down(rows, j)))]
    over = headings.over_first_row(grid, Area(rows, found or [own]))
    header, said = over.header(grid), {}
    for j in found:
        if not side_names.is_label(grid, side.rows, j, header[j]):
            is_size = words.role_beside_brackets(header[j]) in words.SIZES[:2]
            said[j] = "population" if is_size else over.subject(grid, j)
    return said


def _beside(sheet: Sheet, options: Options, side: Area) -> Iterator[list[Reading]]:
    """Yield the readings of figures that stand beside a column of brackets."""
    grid, said = sheet.grid, subjects_beside(sheet.grid, side)
    parts = _runs_with_brackets(grid, side, list(said))
    rows = [row for run in parts for row in run]
    sizes = [j for j, x in said.items() if x == "population"]
    if not sizes:
        unnamed = _unnamed(grid, rows, said)
        sizes = [j for j in unnamed if _sums_to_a_whole(sheet, parts[0], set(side.rows), j)]
    if sizes:
        cells = {"population": Area(rows, sizes), "group": Area(rows, side.columns)}
        yield [from_options.without_incomes(grid, options, **cells, tables="columns")]


def _runs_with_brackets(grid: Grid, side: Area, columns: Sequence[int]) -> list[list[int]]:
    """Return the runs of consecutive rows that contain brackets.

    Each run includes the rows of figures that touch its brackets, so that no group is lost.
    """
    filled = {
        r for r, cells in enumerate(grid.rows) if headers.is_data([cells[j] for j in columns])
    }
    own = set(side.rows)
    return [run for run in runs(sorted(filled | own)) if not own.isdisjoint(run)]


def _unnamed(grid: Grid, rows: Sequence[int], said: dict[int, str | None]) -> list[int]:
    """Return the columns that could count people, though no header says so.

    If any of them are called "value", only those are returned.
    """
    columns = [j for j, x in said.items() if x in (None, "share", "income")]
    if not columns:
        return []
    header = headings.over_first_row(grid, Area(rows, columns)).header(grid)
    columns = [j for j in columns if not words.speaks_of_income(header[j])]
    return [j for j in columns if "value" in header[j].lower()] or columns


def _sums_to_a_whole(sheet: Sheet, rows: list[int], brackets: set[int], column: int) -> bool:
    """Tell whether a column's figures for the brackets sum to 1, to 100, or to a total.

    The total is a figure in one of the ``rows`` that is not a bracket.
    """
    parts = sheet.figures([r for r in rows if r in brackets], [column])
    others = sheet.figures([r for r in rows if r not in brackets], [column])
    return bool(fitting_whole(sum(parts), ratio(len(parts), 2))) or sum(parts) in others
