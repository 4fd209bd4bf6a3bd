"""Finding a header row, the columns that a user names, and the rows below them."""

import re
from collections.abc import Callable, Sequence
from fnmatch import fnmatchcase
from itertools import groupby, zip_longest

from ..errors import InputError, quoted
from . import brackets
from . import vocabulary as words
from .grid import Grid, letters
from .numerals import is_blank, is_number

SEARCHED_ROWS = 200
INCOME_ROLES = ("mean", "total", "share", "L", "top share", "top mean")
_UNITS = re.compile(
    r"\(.*\)|\[.*\]|%|percent|number|thousands?|millions?|dollars|[$£€¥]|[A-Z]{3}|:?-{3,}:?"
)


def matching(header: Sequence[str], name: str) -> list[int]:
    """The columns with this name, in any case and spacing, or that match it as a pattern."""
    is_pattern = "*" in name or "?" in name
    tests: list[Callable[[str], bool]] = [
        lambda text: text == name.strip(),
        lambda text: not is_pattern and words.key(text) == words.key(name) != "",
        lambda text: fnmatchcase(" ".join(text.casefold().split()), name.casefold()),
        lambda text: fnmatchcase(words.key(text), re.sub(r"[\s_]", "", name.casefold())),
    ]
    for test in tests:
        if found := [j for j, text in enumerate(header) if text and test(text)]:
            return _in_order(header, found)
    return []


def _in_order(header: Sequence[str], columns: list[int]) -> list[int]:
    """decile2 comes before decile10, wherever they stand."""
    numbers = {j: found for j in columns if (found := words.numbered(header[j]))}
    if len(numbers) == len(columns) and len({stem for stem, _ in numbers.values()}) == 1:
        return sorted(columns, key=numbers.__getitem__)
    return columns


def families(header: Sequence[str]) -> list[list[int]]:
    """Sets of columns that are a table's groups: q1 to q5, or "Lowest quintile" and so on."""
    stems: dict[str, list[int]] = {}
    for j, text in enumerate(header):
        if (found := words.numbered(text)) and words.is_family(found[0]):
            stems.setdefault(found[0], []).append(j)
    found_sets = [_in_order(header, columns) for columns in stems.values() if len(columns) > 1]
    taken = {j for columns in found_sets for j in columns}
    names = ["" if j in taken else text for j, text in enumerate(header)]
    return sorted(found_sets + group_runs(names))


def group_runs(names: Sequence[str]) -> list[list[int]]:
    """Runs of neighbouring group names. A name that comes again starts a new run."""
    found: list[list[int]] = []
    for is_group, run in groupby(range(len(names)), lambda i: words.is_group(names[i])):
        if is_group:
            first, *rest = run
            found.append([first])
            for i in rest:
                found += [[]] * (names[i] == names[first])
                found[-1] = [*found[-1], i]
    return [run for run in found if len(run) > 1]


def has_figures(grid: Grid, row: int) -> bool:
    return any(map(is_number, grid.rows[row]))


def find(grid: Grid, names: Sequence[str], needs_income: bool) -> int | None:
    """The row that has all the named columns, and an income column if none was named."""
    best, best_score = None, 0
    for row, header in enumerate(grid.rows[:SEARCHED_ROWS]):
        if best is not None and has_figures(grid, row):
            break
        if not all(matching(header, name) for name in names) or _is_title(grid, row):
            continue
        roles = [words.role(text) for text in header]
        sets = families(header)
        is_data = has_figures(grid, row) and any(map(words.is_total, header))
        if needs_income and (is_data or not (sets or set(roles) & set(INCOME_ROLES))):
            continue
        score = 1 + sum(map(bool, roles)) + sum(map(len, sets))
        if score >= best_score:
            best, best_score = row, score
    return best


def _is_title(grid: Grid, row: int) -> bool:
    """One cell of text, over a row that has several and starts with text too."""
    later = range(row + 1, min(row + 6, len(grid.rows)))
    below = next(filter(None, map(grid.filled, later)), [""])
    is_alone = len(grid.filled(row)) == 1 and bool(grid.text(row, 0))
    return is_alone and len(below) > 1 and not is_number(below[0])


def unwrap(grid: Grid) -> None:
    """Join a header that is broken over two rows, such as "Mean" above "income"."""
    for row in range(min(len(grid.rows) - 1, SEARCHED_ROWS)):
        if has_figures(grid, row + 1):
            return
        upper, lower = grid.rows[row : row + 2]
        joined = [f"{a} {b}".strip() for a, b in zip_longest(upper, lower, fillvalue="")]
        known = [sum(bool(words.role(x)) for x in cells) for cells in (joined, upper, lower)]
        has_words = any(x.isalpha() and not is_blank(x) for x in lower)
        if len(grid.filled(row)) > 1 and has_words and known[0] > max(known[1:]):
            grid.rows[row : row + 2] = (), tuple(joined)


def not_found(grid: Grid, names: Sequence[str]) -> InputError:
    start = range(min(len(grid.rows), SEARCHED_ROWS))
    first = next((row for row in start if has_figures(grid, row)), len(start) - 1)
    likely = max(range(first + 1), key=lambda row: len(grid.filled(row)))
    seen = f"row {likely + 1} has {', '.join(quoted(x, 24) for x in grid.filled(likely)[:12])}"
    for name in names:
        if not any(matching(grid.rows[row], name) for row in start):
            return InputError(f"there is no column {quoted(name)}; {seen}")
    return InputError(
        f"cannot tell which column holds the incomes; {seen}. Name it with --mean, --total or "
        "--share, and the group sizes with --population, by header or as a range such as B2:B6."
    )


def body(grid: Grid, header: int, used: Sequence[int]) -> tuple[list[int], list[int]]:
    """The rows of data below a header, and the rows of text that were passed over.

    A row that may be a group with missing figures is kept, so that it gives an error.
    """
    rows: list[int] = []
    passed = []
    width = len(grid.rows[header])
    for row in range(header + 1, len(grid.rows)):
        cells = grid.rows[row]
        first = next(filter(None, cells), None)
        if first is None or cells == grid.rows[header]:
            continue
        figures = [grid.text(row, j) for j in used]
        is_units = not rows and any(figures) and all(_UNITS.fullmatch(x) for x in figures if x)
        if is_units or words.is_footnote(first, map(is_number, figures)):
            passed.append(row)
        else:
            rows.append(row)
    if len(rows) > 2 and _numbers_the_columns(grid, rows):
        passed.append(rows.pop(0))
    while len(rows) > 1 and _is_trailing_text(grid, rows[-1], used):
        passed.append(rows.pop())
    for row in rows:
        if any(grid.rows[row][width:]):
            raise InputError(
                f"row {row + 1} has more cells than the header in row {header + 1}. Put quotation "
                "marks around figures that contain commas, or give the --delimiter."
            )
    return rows, sorted(passed)


def _numbers_the_columns(grid: Grid, rows: Sequence[int]) -> bool:
    """A first row of 1, 2, 3 or of A, 1, 2, where the rows below do not go on in that way."""
    cells, below = grid.filled(rows[0]), grid.filled(rows[1])
    numbers = cells[cells[0] == "A" :]
    if len(cells) < 3 or numbers != [str(i) for i in range(1, len(numbers) + 1)]:
        return False
    if cells[0] == "A":
        return below[0] != "B" and sum(grid.filled(row)[0] == "A" for row in rows[:50]) < 2
    return not is_number(below[0])


def _is_trailing_text(grid: Grid, row: int, used: Sequence[int]) -> bool:
    filled = grid.filled(row)
    if any(is_number(grid.text(row, j)) for j in used) or any(map(is_blank, filled)):
        return False
    if is_number(filled[0]) or words.is_group(filled[0]) or len(filled) > 3:
        return False
    text = " ".join(filled)
    are_marks = len(filled) > 1 and all(len(x.split()) < 3 for x in filled[1:])
    if are_marks and grid.filled(row - 1) and len(filled[0]) < 30:
        return False  # a group's name, and marks for suppressed figures
    is_prose = len(text.split()) > 5 or text.endswith(".") or re.search(r":|©|^\W*\w\W+\w", text)
    has_names = any(x for j, x in enumerate(grid.rows[row]) if j not in used)
    stands_apart = not grid.filled(row - 1) or (not has_names and len(text.split()) > 2)
    return bool(is_prose or stands_apart or not re.search(r"\w", text)) and not (
        brackets.is_money(text) and len(text) < 40
    )


def above(grid: Grid, row: int, column: int) -> list[int]:
    """The header rows over a cell, nearest first: those above its block of figures."""
    top = next((r for r in range(row) if _is_data(grid, r, column)), row)
    return [r for r in range(top - 1, -1, -1) if len(grid.filled(r)) > 1 or grid.text(r, 1)]


def _is_data(grid: Grid, row: int, column: int) -> bool:
    text = grid.text(row, column)
    years = all(re.fullmatch(r"\d{4}", x) for x in grid.rows[row][1:] if is_number(x))
    return is_number(text) and not years


def title(grid: Grid, rows: Sequence[int], column: int) -> str:
    """The text over a column, through every header row; a spanning cell counts for all below it."""
    parts = []
    for depth, row in enumerate(rows):
        reach = range(column, 0, -1) if depth else [column]
        parts.append(next(filter(None, (grid.text(row, j) for j in reach or [0])), ""))
    return " ".join(" ".join(reversed(parts)).split())


def span(columns: Sequence[int], rows: Sequence[int]) -> str:
    return f"{letters(min(columns))}{rows[0] + 1}:{letters(max(columns))}{rows[-1] + 1}"
