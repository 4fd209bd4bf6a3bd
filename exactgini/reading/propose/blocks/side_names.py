"""Find figures beside group names that run down the side. Each column of figures is a table."""

from collections.abc import Iterator, Sequence

from ...grid import Area, Grid, is_range, runs
from ...options import Options
from ...reading import Reading
from ...sheet import Sheet
from ...words import headers, headings, labels, names
from ...words import vocabulary as words
from ...words.numerals import is_number
from . import from_options

_NAME_COLUMNS, _TITLE_ROWS, _SAMPLE = 12, 10, 1_000
_SEARCHED_NAMES = 2_000


def blocks(sheet: Sheet, options: Options) -> Iterator[list[Reading]]:
    """Yield the reading of the figures beside the column that has the most group names."""
    grid = sheet.grid
    candidates = ((named_rows(grid, j), j) for j in _sides(grid, options))
    rows, side = max(candidates, key=lambda x: len(x[0]), default=([], 0))
    numeric = [
        j for j in range(side + 1, grid.width) if any(is_number(grid.rows[r][j]) for r in rows)
    ]
    if not numeric:
        return
    above = headings.above(grid, Area(rows, numeric))
    header = above[rows[0]].header(grid)
    taken = {j for x in from_options.wanted(grid, options) for j in headers.matching(header, x)}
    figures = [j for j in numeric if j not in taken and not is_label(grid, rows, j, header[j])]
    areas, notes = _by_subject(grid, above, Area(rows, figures), side, header)
    if areas.keys() - {"population"}:
        yield [from_options.with_named_cells(grid, _reading(areas, notes, side, header, options))]


def _reading(
    areas: dict[str, Area], notes: list[str], side: int, header: Sequence[str], options: Options
) -> Reading:
    sizes = areas.pop("population", None)
    if "L" in areas and len(areas) > 1:
        notes.append(f"set aside {areas.pop('L')}, headed as running totals")
    cells = {words.OPTIONS.get(subject, subject): area for subject, area in areas.items()}
    reading = Reading(cells, header, options, True, notes=tuple(notes))
    reading = reading.with_cells(group=Area(reading.all_rows, [side]))
    if sizes and options.get("population") is None:
        reading = reading.with_cells(population=sizes)
    return reading.with_meaning(incomes_run="L" in areas)


def _sides(grid: Grid, options: Options) -> Sequence[int]:
    given = from_options.pointing(grid, options).get("group")
    if given is None:
        return range(min(grid.width, _NAME_COLUMNS))
    if is_range(given):
        return grid.area(given).columns
    return next(filter(None, (headers.matching(row, given) for row in grid.rows[:50])), [])


def named_rows(grid: Grid, column: int) -> list[int]:
    """Return the rows in which this column has a run of group names with figures beside them.

    Under a header such as "Decile", a bare number such as 3 counts as a name.
    """
    texts = names.with_numerals(grid.down(range(len(grid.rows)), column))
    takes_numbers, distinct = _is_numbered_under_a_title(grid, texts), list(dict.fromkeys(texts))
    if not takes_numbers and not any(map(_may_name_groups, distinct[:_SEARCHED_NAMES])):
        return []
    if len(distinct) > names.MOST_NAMES and not names.parse(texts[len(texts) // 2]).span:
        return []
    found: list[list[int]] = [[]]
    for row, text in enumerate(texts):
        name = names.parse(text)
        takes_numbers = takes_numbers or names.heads_groups(text)
        if _is_a_group(name, takes_numbers, bool(found[-1])):
            if found[-1] or len(grid.filled(row)) > 1:
                found[-1].append(row)
        elif any(grid.rows[row]):
            found.append([])
    return [row for run in found if len(run) > 1 for row in run]


def _may_name_groups(text: str) -> bool:
    if text.replace(".", "", 1).isdecimal():  # most cells; it saves reading them as names
        return False
    return names.heads_groups(text) or _is_a_group(names.parse(text), False, False)


def _is_a_group(name: names.Name, takes_numbers: bool, follows_a_group: bool) -> bool:
    if name.kind == "number":
        return takes_numbers and name.value <= 100
    if name.kind == "point":
        return takes_numbers or follows_a_group
    return name.kind in (*names.RANKED, "part")


def _is_numbered_under_a_title(grid: Grid, texts: Sequence[str]) -> bool:
    if "1" not in texts[:_TITLE_ROWS]:
        return False
    start = end = texts.index("1")
    while end < len(texts) and texts[end] == str(end - start + 1):
        end += 1
    return headings.numbers_groups(texts[start:end], grid.titles(start))


def is_label(grid: Grid, rows: Sequence[int], column: int, title: str) -> bool:
    """Tell whether a column of numbers holds labels that tell tables apart, as years do."""
    if words.is_identifier(title):
        return not any(map(str.isdigit, title))
    return labels.holds_years(title, grid.down(rows[:_SAMPLE], column))


def _by_subject(
    grid: Grid, above: dict[int, headings.Above], block: Area, side: int, header: Sequence[str]
) -> tuple[dict[str, Area], list[str]]:
    """Sort the block's cells into areas of incomes and of sizes, by what their headings say.

    Return those areas, and notes on the cells that were set aside.
    """
    rows: dict[str, list[int]] = {}
    columns: dict[str, set[int]] = {}
    notes = []
    for run in runs(block.rows):
        said = _subjects(grid, above[run[0]], block.columns, side, header)
        for subject in dict.fromkeys(said.values()):
            own = [j for j in block.columns if said[j] == subject]
            if subject in ("population", *headers.INCOME_ROLES):
                rows.setdefault(subject, []).extend(run)
                columns.setdefault(subject, set()).update(own)
            elif subject != "beside":
                notes.append(
                    f"set aside {Area(run, own)}, headed as {words.SUBJECT_NAMES[subject]}"
                )
    return {x: Area(rows[x], sorted(columns[x])) for x in rows}, notes


def _subjects(
    grid: Grid, over: headings.Above, columns: Sequence[int], side: int, header: Sequence[str]
) -> dict[int, str]:
    """Map each column to what its headings say that it holds, by default "income".

    A column of sizes gets the value "beside": it makes no table itself, and a later step takes it
    as the tables' sizes.
    """
    own = {j: words.subject(over.title(grid, j)) for j in columns}
    has_named_incomes = not {"mean", "share"}.isdisjoint(own.values())
    found = {}
    for j in columns:
        if words.role(header[j]) in words.SIZES:
            found[j] = "beside"
        elif has_named_incomes and not own[j] and not words.is_dated(header[j]):
            found[j] = "other"
        else:
            found[j] = over.subject(grid, j, side) or "income"
    return found
