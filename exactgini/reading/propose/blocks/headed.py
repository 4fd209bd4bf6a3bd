"""Find incomes under a header row that names incomes, or that names a group for each column."""

from collections.abc import Iterator, Sequence

from ...grid import Area, Grid, letters
from ...options import Options
from ...reading import Reading
from ...sheet import Columns, Sheet
from ...words import body, headers, headings
from ...words import vocabulary as words
from . import from_options

_SEARCHED_ROWS = 40


def blocks(sheet: Sheet, options: Options) -> Iterator[list[Reading]]:
    """Yield the readings of incomes below a header row, the likeliest first.

    Sets of columns with a group each come first, and then single columns of means, totals, shares
    and so on.
    """
    grid = sheet.grid
    found = headers.find(grid, from_options.wanted(grid, options), True)
    if found is None:
        return
    named = from_options.pointing(grid, options).values()
    taken = {j for text in named for j in headers.matching(found[1], text)}
    sets, notes = _sets(grid, found, taken)
    choices = [(role, [columns]) for role, columns in sets] + _single(found[1], taken, options)
    for role, alternatives in choices:
        option = words.OPTIONS.get(role, role)
        readings = [
            from_options.below_header(grid, options, found, option, x) for x in alternatives
        ]
        if role == "income":
            readings = [x for x in readings if Columns(sheet, x).is_numeric(x.main_area.columns[0])]
        if readings:
            yield [x.with_meaning(incomes_run=role == "L").noting(*notes) for x in readings]


def _sets(
    grid: Grid, found: tuple[int, list[str]], taken: set[int]
) -> tuple[list[tuple[str, list[int]]], list[str]]:
    """Return the sets of columns that hold one group's income each, with their roles, and notes.

    The notes name every such set but the first, and the sets that are headed as other statistics.
    """
    row, header = found
    sets: list[tuple[str, list[int]]] = []
    notes = []
    for family in headers.families(header):
        said = headings.over_first_row(grid, Area([row + 1], family)).subject(grid, family[0])
        ends = f"{letters(min(family))} to {letters(max(family))}"
        stem = words.numbered(header[family[0]])
        if stem and words.role(stem[0]) in words.SIZES:
            continue
        if said in (None, *headers.INCOME_ROLES) and taken.isdisjoint(family):
            if sets:
                notes.append(f"the columns {ends} hold groups too, and were not used")
            sets.append((said or "income", family))
        elif said in ("error", "other"):
            notes.append(f"set aside {ends}, headed as {words.SUBJECT_NAMES[said]}")
    return sets, notes


def _single(
    header: Sequence[str], taken: set[int], options: Options
) -> list[tuple[str, list[list[int]]]]:
    """Return each role of incomes that the header names, with its columns, the likeliest first."""
    roles = [None if j in taken else words.role(text) for j, text in enumerate(header)]
    order = list(headers.INCOME_ROLES)
    keys = list(map(words.key, header))
    if words.is_gpinter(header):
        if "bracketavg" in keys:
            return [("mean", [[keys.index("bracketavg")]])]
        order.remove("mean")  # its "average" is the overall mean
    has_sizes = options.get("population") or not set(roles).isdisjoint(words.SIZES[:2])
    if "p" in roles and not has_sizes:
        order.remove("L")
        order.insert(0, "L")
    return [(x, [[j] for j, role in enumerate(roles) if role == x]) for x in order if x in roles]


def numbered_blocks(sheet: Sheet, options: Options) -> Iterator[list[Reading]]:
    """Yield the reading of columns headed 1 to n, under a title that speaks of n groups.

    An example is 1 to 5 under a title that speaks of fifths.
    """
    grid = sheet.grid
    for row, cells in enumerate(grid.rows[:_SEARCHED_ROWS]):
        columns = _counted(cells)
        titles = [x for r in range(row + 1) for x in grid.filled(r)]
        if not headings.numbers_groups([cells[j] for j in columns], titles):
            continue
        rows, _ = body.rows_below(grid, row, columns)
        if not rows:
            return
        over = headings.over_first_row(grid, Area(rows, columns))
        said = over.subject(grid, columns[0])
        if said in (None, *headers.INCOME_ROLES):
            role = words.OPTIONS.get(said or "", said or "income")
            reading = Reading({role: Area(rows, columns)}, over.header(grid), options, True, row)
            reading = reading.with_meaning(incomes_run=said == "L")
            yield [from_options.with_named_cells(grid, reading)]
        return


def _counted(cells: Sequence[str]) -> list[int]:
    """Return the columns whose cells start with 1, 2, 3 and so on, in that order."""
    found: list[int] = []
    for j, text in enumerate(cells):
        if text.split()[:1] == [str(len(found) + 1)]:
            found.append(j)
    return found
