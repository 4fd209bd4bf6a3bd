"""Find the header row, the columns that a user names, and the sets of columns that are groups."""

import re
from collections.abc import Callable, Iterator, Sequence
from fnmatch import fnmatchcase

from ...errors import InputError, listing, quoted
from ..grid import Grid, is_range
from . import names
from . import vocabulary as words
from .numerals import is_number

INCOME_ROLES = ("mean", "total", "share", "L", "top share", "top mean", "income")
SEARCHED_ROWS = 200


def matching(header: Sequence[str], name: str) -> list[int]:
    """Return the columns that ``name`` matches in a header.

    ``name`` is a header in any case and spacing, a pattern, or several of these with commas between
    them.
    """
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
    """Sort numbered columns by number, so that decile2 comes before decile10 wherever they stand.

    Columns that are not all of one numbered set keep their order.
    """
    numbers = {j: found for j in columns if (found := words.numbered(header[j]))}
    if len(numbers) == len(columns) and len({stem for stem, _ in numbers.values()}) == 1:
        return sorted(columns, key=numbers.__getitem__)
    return columns


def numbered_sets(header: Sequence[str]) -> dict[str, list[int]]:
    """Map each stem that several numbered headers share to their columns, as "n" for n1 to n5."""
    stems: dict[str, list[int]] = {}
    for j, text in enumerate(header):
        if (found := words.numbered(text)) and found[1] <= 100 and found[0].strip():
            stems.setdefault(found[0], []).append(j)
    return {stem: _in_order(header, x) for stem, x in stems.items() if len(x) > 1}


def families(header: Sequence[str]) -> list[list[int]]:
    """Return the sets of columns in which each column is one group of a table.

    Examples are q1 to q5, and "Lowest quintile" to "Highest quintile".
    """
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
    """Return the indices of each run of neighbouring group names in ``texts``.

    A new run starts where the first name of a run comes again.
    """
    texts = names.with_numerals(texts)
    found: list[list[int]] = [[]]
    for i, text in enumerate(texts):
        name = names.parse(text)
        is_group = name.kind in names.RANKED or (name.kind == "part" and name.span)
        if not is_group or (found[-1] and text == texts[found[-1][0]]):
            found.append([])
        if is_group:
            found[-1].append(i)
    return [run for run in found if len(run) >= _shortest_run(texts, run)]


def _shortest_run(texts: Sequence[str], run: Sequence[int]) -> int:
    """Return how many columns a run of names needs to count as a set of groups.

    Names of classes need three, since "Low" and "High" alone are more likely the ends of a range.
    """
    return 3 if run and names.parse(texts[run[0]]).kind == "class" else 2


def is_data(texts: Sequence[str]) -> bool:
    """Tell whether a row has figures other than years."""
    return any(is_number(x) and not re.fullmatch(r"(19\d|20[0-4])\d\D*", x) for x in texts)


def find(grid: Grid, wanted: Sequence[str], needs_income: bool) -> tuple[int, list[str]] | None:
    """Return the index and the texts of the likeliest header row, or None.

    The row must have all the ``wanted`` columns and, if ``needs_income``, name incomes or a set of
    groups.
    """
    best, best_score = None, 0
    for row, cells in enumerate(grid.rows[:SEARCHED_ROWS]):
        if best and any(map(is_number, cells)):
            break
        header = _unwrapped(grid, row)
        if not all(matching(header, name) for name in wanted) or _is_title(grid, row):
            continue
        sets = families(header)
        if needs_income and (_is_row_of_data(cells, sets) or not (sets or _has_income(header))):
            continue
        score = 1 + sum(bool(words.role(x)) for x in header) + sum(map(len, sets))
        if score >= best_score:
            best, best_score = (row, header), score
    return best


def _has_income(header: Sequence[str]) -> bool:
    """Tell whether a header row names incomes.

    A bare "Income" counts only beside a second known word, such as "Households" or "Decile".
    """
    roles = set(map(words.role, header)) - {None}
    if roles == {"income"}:
        return any(map(names.speaks_of_quantiles, header))
    return not roles.isdisjoint(INCOME_ROLES)


def _is_row_of_data(cells: Sequence[str], sets: list[list[int]]) -> bool:
    if not any(map(is_number, cells)):
        return False
    return is_data(cells) or (not sets and any(map(names.is_ranked, cells)))


def _unwrapped(grid: Grid, row: int) -> list[str]:
    """Return a row's texts as a header, joined with the row above if the header spans both.

    An empty first cell is filled from above, as the corner cell is often merged.
    """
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
    """Tell whether a row is a title.

    A title is one text, over a row that has several cells and starts with text too.
    """
    later = range(row + 1, min(row + 6, len(grid.rows)))
    below = next(filter(None, map(grid.filled, later)), [""])
    is_alone = len(grid.filled(row)) == 1 and bool(grid.rows[row][0])
    return is_alone and len(below) > 1 and not is_number(below[0])


def described(grid: Grid) -> str:
    """Describe the row that is most like a header, for an error message."""
    start = range(min(len(grid.rows), SEARCHED_ROWS))
    first = next((row for row in start if is_data(grid.rows[row][1:])), len(start) - 1)
    likely = max(range(max(first, 1)), key=lambda row: len(grid.filled(row)))
    return f"row {likely + 1} has {listing([quoted(x, 24) for x in grid.filled(likely)], 12)}"


def no_such_column(grid: Grid, wanted: Sequence[str]) -> InputError:
    for name in wanted:
        if not anywhere(grid, name):
            message = f"there is no column {quoted(name)}; {described(grid)}"
            if is_range(f"{name}:{name}"):
                message += f". For one cell write {name}:{name}"
            return InputError(message)
    return InputError(f"no row has all of {listing(list(map(quoted, wanted)), 12)} as headers")


def rows_of_text(grid: Grid) -> Iterator[tuple[int, Sequence[str]]]:
    """Yield the index and the cells of each row above the first row of figures."""
    for row, cells in enumerate(grid.rows[:SEARCHED_ROWS]):
        if is_data(cells):
            return
        yield row, cells
