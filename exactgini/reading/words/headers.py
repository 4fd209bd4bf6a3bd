"""Header rows, the columns that a user names, and the rows below and above them."""

import re
from collections.abc import Callable, Sequence
from fnmatch import fnmatchcase
from itertools import islice
from typing import NamedTuple

from ...errors import InputError, quoted
from ..grid import Area, Grid, is_range
from . import names
from . import vocabulary as words
from .numerals import is_blank, is_number

INCOME_ROLES = ("mean", "total", "share", "L", "top share", "top mean", "income")
SEARCHED_ROWS = 200
_UNITS = re.compile(
    r"\(.*\)|\[.*\]|%|percent|number|thousands?|millions?|dollars|[$£€¥]|[A-Z]{3}|:?-{3,}:?"
)


def matching(header: Sequence[str], name: str) -> list[int]:
    """The columns with this name in any case and spacing, or that a pattern or a list names."""
    is_pattern = bool(re.search(r"[*?[]", name))
    tests: list[Callable[[str], bool]] = [
        lambda text: text == " ".join(name.split()),
        lambda text: not is_pattern and words.key(text) == words.key(name) != "",
        lambda text: fnmatchcase(text.casefold(), name.casefold()),
        lambda text: fnmatchcase(words.key(text), re.sub(r"[\s_]", "", name.casefold())),
    ]
    for test in tests:
        if found := [j for j, text in enumerate(header) if text and test(text)]:
            return _in_order(header, found)
    parts = [matching(header, part) for part in name.split(",")] if "," in name else []
    return [j for part in parts for j in part] if all(parts) else []


def anywhere(grid: Grid, name: str) -> bool:
    return any(matching(row, name) for row in grid.rows[:SEARCHED_ROWS])


def _in_order(header: Sequence[str], columns: list[int]) -> list[int]:
    """decile2 comes before decile10, wherever they stand."""
    numbers = {j: found for j in columns if (found := words.numbered(header[j]))}
    if len(numbers) == len(columns) and len({stem for stem, _ in numbers.values()}) == 1:
        return sorted(columns, key=numbers.__getitem__)
    return columns


def numbered_sets(header: Sequence[str]) -> dict[str, list[int]]:
    """Columns such as n1 to n5, by their stem."""
    stems: dict[str, list[int]] = {}
    for j, text in enumerate(header):
        if (found := words.numbered(text)) and found[1] <= 100 and found[0].strip():
            stems.setdefault(found[0], []).append(j)
    return {stem: _in_order(header, x) for stem, x in stems.items() if len(x) > 1}


def families(header: Sequence[str]) -> list[list[int]]:
    """Sets of columns that are a table's groups: q1 to q5, or "Lowest quintile" and so on."""
    found = [
        columns
        for stem, columns in numbered_sets(header).items()
        if names.parse(header[columns[0]]).kind not in ("span", "size", "point")
        and (
            names.parts_of(stem)
            or words.role(stem)
            or re.search(r"\b([qgs]|group)\b", stem.replace("_", " "))
            or words.subject(stem) in ("mean", "share")
        )
    ]
    taken = {j for columns in found for j in columns}
    return sorted(found + group_runs(["" if j in taken else x for j, x in enumerate(header)]))


def group_runs(texts: Sequence[str]) -> list[list[int]]:
    """Runs of neighbouring group names. A name that comes again starts a new run."""
    found: list[list[int]] = [[]]
    for i, text in enumerate(texts):
        name = names.parse(text)
        is_group = name.kind in names.RANKED or (name.kind == "part" and name.span)
        if not is_group or (found[-1] and text == texts[found[-1][0]]):
            found.append([])
        found[-1] += [i] * bool(is_group)
    return [
        run for run in found if run[1:] and (run[2:] or names.parse(texts[run[0]]).kind != "class")
    ]


def is_data(texts: Sequence[str]) -> bool:
    """Whether a row has figures other than years."""
    return any(is_number(x) and not re.fullmatch(r"(19\d|20[0-4])\d\D*", x) for x in texts)


def find(grid: Grid, wanted: Sequence[str], needs_income: bool) -> tuple[int, list[str]] | None:
    """The row that has all the named columns, and an income column if none was named."""
    best, best_score = None, 0
    for row, cells in enumerate(grid.rows[:SEARCHED_ROWS]):
        if best and any(map(is_number, cells)):
            break
        header = _unwrapped(grid, row)
        if not all(matching(header, name) for name in wanted) or _is_title(grid, row):
            continue
        roles, sets = list(map(words.role, header)), families(header)
        has_income = sets or set(roles) & set(
            INCOME_ROLES[: 6 + any(x and x != "income" for x in roles)]
        )
        is_row = any(map(is_number, cells)) and (
            is_data(cells) or (not sets and _names_a_group(cells))
        )
        if needs_income and (is_row or not has_income):
            continue
        score = 1 + sum(map(bool, roles)) + sum(map(len, sets))
        if score >= best_score:
            best, best_score = (row, header), score
    return best


def _unwrapped(grid: Grid, row: int) -> list[str]:
    """A header may be broken over two rows, and its corner cell merged with those above it."""
    own = [" ".join(text.split()) for text in grid.rows[row]]
    above = [grid.rows[r] for r in range(row - 1, -1, -1) if len(grid.filled(r)) > 1]
    if above and above[0] is grid.rows[row - 1] and not is_data(above[0]):
        joined = [" ".join(f"{a} {b}".split()) for a, b in zip(above[0], own)]
        known = [
            sum(words.role(x) not in (None, "income") for x in cells)
            for cells in (joined, above[0], own)
        ]
        if known[0] > max(known[1:]):
            own = joined
    own[0] = own[0] or next((" ".join(x[0].split()) for x in above if x[0]), "")
    return own


def _is_title(grid: Grid, row: int) -> bool:
    """One cell of text, over a row that has several and starts with text too."""
    later = range(row + 1, min(row + 6, len(grid.rows)))
    below = next(filter(None, map(grid.filled, later)), [""])
    is_alone = len(grid.filled(row)) == 1 and bool(grid.rows[row][0])
    return is_alone and len(below) > 1 and not is_number(below[0])


def not_found(grid: Grid, wanted: Sequence[str]) -> InputError:
    start = range(min(len(grid.rows), SEARCHED_ROWS))
    first = next((row for row in start if is_data(grid.rows[row])), len(start) - 1)
    likely = max(range(first + 1), key=lambda row: len(grid.filled(row)))
    seen = f"row {likely + 1} has {', '.join(quoted(x, 24) for x in grid.filled(likely)[:12])}"
    for name in wanted:
        if not anywhere(grid, name):
            cell = f". For one cell write {name}:{name}" * is_range(f"{name}:{name}")
            return InputError(f"there is no column {quoted(name)}; {seen}{cell}")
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
    titles = grid.rows[header]
    for row, cells in enumerate(islice(grid.rows, header + 1, None), header + 1):
        first = cells[0] or next(filter(None, cells), "")
        if not first or cells == titles:
            continue
        is_units = (
            not rows
            and any(own := [cells[j] for j in used])
            and all(_UNITS.fullmatch(x) for x in own if x)
        )
        is_prose = len(first) > 80 and len(grid.filled(row)) == 1
        is_marked = not first[0].isdigit() and words.MAY_BE_NOTE.match(first)
        if (
            is_units
            or is_prose
            or (is_marked and words.is_footnote(first, (is_number(cells[j]) for j in used)))
        ):
            passed.append(row)
        else:
            rows.append(row)
    if len(rows) > 2 and _numbers_the_columns(grid, rows):
        passed.append(rows.pop(0))
    while len(rows) > 1 and _is_trailing_text(grid, rows[-1], used):
        passed.append(rows.pop())
    if not rows:
        raise InputError("there are no rows of figures below the header")
    width = grid.lengths[header]
    if width < grid.width and (long := [row for row in rows if any(grid.rows[row][width:])]):
        raise InputError(
            f"row {long[0] + 1} has more cells than the header in row {header + 1}. Put quotation "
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
    cells, filled = grid.rows[row], grid.filled(row)
    if any(
        is_number(cells[j]) or (cells[j].startswith("#") and len(cells[j]) < 10) for j in used
    ) or any(map(is_blank, filled)):
        return False
    text = " ".join(filled)
    kind = names.parse(filled[0]).kind
    if kind in ("number", *names.RANKED) or len(filled) > 3 or (kind == "money" and len(text) < 40):
        return False
    are_marks = len(filled) > 1 and all(len(x.split()) < 3 for x in filled[1:])
    if are_marks and grid.filled(row - 1) and len(filled[0]) < 30:
        return False  # a group's name, and marks for suppressed figures
    is_prose = len(text.split()) > 5 or text.endswith(".") or re.search(r":|©|^\W*\w\W+\w", text)
    has_names = any(x for j, x in enumerate(cells) if j not in used)
    stands_apart = not grid.filled(row - 1) or (not has_names and len(text.split()) > 2)
    return bool(is_prose or stands_apart or not re.search(r"\w", text))


class Above(NamedTuple):
    """What stands over a run of rows: header rows, nearest first, and headings.

    ``outer`` are the headings further up that still apply, such as the table's title.
    """

    band: tuple[int, ...] = ()
    section: str = ""
    outer: tuple[str, ...] = ()

    def header(self, grid: Grid) -> list[str]:
        columns = (grid.down(self.band, j) for j in range(grid.width))
        return [" ".join(next(filter(None, texts), "").split()) for texts in columns]

    def title(self, grid: Grid, column: int) -> str:
        """The text over a column through each header row. A cell spans the blanks to its right."""
        reaches = (
            grid.rows[row][column:0:-1] if depth else [grid.rows[row][column]]
            for depth, row in enumerate(self.band)
        )
        parts = [next(filter(None, reach), "") for reach in reaches]
        return " ".join(" ".join(reversed(parts)).split())


def _names_a_group(texts: Sequence[str]) -> bool:
    return any(names.parse(x).kind in names.RANKED for x in texts)


def above(grid: Grid, area: Area) -> dict[int, Above]:
    """For the first row of each run of an area's rows. Rows of figures are never headers."""
    found, last = {}, -1
    band: list[int] = []
    titles: list[str] = []
    seen: list[str] = []
    for row in sorted(area.rows):
        if row > last + 1 or not row:
            headings, is_open = [], False
            for r in range(last + 1, row):
                texts = [x for j in area.columns if not is_blank(x := grid.rows[r][j])]
                others = [x for x in grid.rows[r] if not is_blank(x)]
                texts = texts or (others if others[1:] and not is_data(others) else [])
                if len(grid.filled(r)) == 1 and not (texts and (area.columns[0] or r == row - 1)):
                    headings += grid.filled(r)
                    seen += grid.filled(r)
                elif (
                    texts
                    and not is_data(texts)
                    and not (
                        is_number(texts[0]) and _names_a_group(grid.rows[r][: min(area.columns)])
                    )
                ):
                    band, titles = ([r, *band], titles) if is_open else ([r], headings)
                    headings, is_open = [], True
                elif texts:
                    headings, is_open = [], False
            # A heading in capitals rules those below it, and so does a new one before a repeat.
            ruling = [x for x in seen if x.isupper()][-1:]
            if headings and headings[-1] in seen[:-1]:
                ruling += seen[len(seen) - 1 - seen[-2::-1].index(headings[-1]) : -1]
            errors = [x for x in ruling if words.subject(x) == "error"]
            outer = (*errors, *(x for x in reversed(titles) if not x.startswith("(")))
            found[row] = Above(tuple(band[:4]), ": ".join(headings), outer)
        last = row
    return found
