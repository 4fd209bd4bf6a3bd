"""Find the rows of figures below a header, leaving out units, footnotes and sources."""

import re
from collections.abc import Sequence
from itertools import islice

from ...errors import InputError, listing
from ..grid import Grid
from . import names
from . import vocabulary as words
from .numerals import is_blank, is_number

_LONGEST_NAME = 80


def rows_below(grid: Grid, header: int, used: Sequence[int]) -> tuple[list[int], list[int]]:
    """Return the rows of data below a header, and the rows of text that were passed over.

    A row that may be a group with missing figures is kept, so that it gives an error later.
    """
    rows: list[int] = []
    passed = []
    titles = grid.rows[header]
    for row, cells in enumerate(islice(grid.rows, header + 1, None), header + 1):
        first = cells[0] or next(filter(None, cells), "")
        if not first or cells == titles:
            continue
        may_be_text = len(first) > _LONGEST_NAME or not first[0].isdigit()
        if (not rows and _is_units(cells, used)) or (may_be_text and _is_note(cells, first, used)):
            passed.append(row)
        else:
            rows.append(row)
    if len(rows) > 2 and _numbers_the_columns(grid, rows):
        passed.append(rows.pop(0))
    while len(rows) > 1 and _is_trailing_text(grid, rows[-1], used):
        passed.append(rows.pop())
    return rows, sorted(passed)


def required_rows(
    grid: Grid, header: int, used: Sequence[int]
) -> tuple[list[int], tuple[str, ...]]:
    """Return the rows of data below a header, and a note on any rows of text passed over.

    Refuse a header that has no rows of data below it.
    """
    rows, passed = rows_below(grid, header, used)
    if not rows:
        raise InputError("there are no rows of figures below the header")
    numbers = f"row{'s' if passed[1:] else ''} {listing([str(x + 1) for x in passed], 3)}"
    return rows, (f"passed over the text in {numbers}",) if passed else ()


def too_long(grid: Grid, header: int, rows: Sequence[int]) -> str | None:
    """Return an error message if a row has more cells than the header, and otherwise None."""
    width = grid.lengths[header]
    for row in rows if width < grid.width else ():
        if any(grid.rows[row][width:]):
            return (
                f"row {row + 1} has more cells than the header in row {header + 1}; put quotation "
                "marks around figures that contain commas, or give the --delimiter"
            )
    return None


def _is_units(cells: Sequence[str], used: Sequence[int]) -> bool:
    own = [cells[j] for j in used if cells[j]]
    return bool(own) and all(map(words.UNIT_LINE.fullmatch, own))


def _is_note(cells: Sequence[str], first: str, used: Sequence[int]) -> bool:
    if len(first) > _LONGEST_NAME and sum(map(bool, cells)) == 1:
        return True
    if not words.MAY_BE_NOTE.match(first):
        return False
    return words.is_footnote(first, (is_number(cells[j]) for j in used))


def _numbers_the_columns(grid: Grid, rows: Sequence[int]) -> bool:
    """Tell whether the first row only numbers the columns, as 1, 2, 3 or A, 1, 2 does."""
    cells, below = grid.filled(rows[0]), grid.filled(rows[1])
    numbers = cells[1:] if cells[0] == "A" else cells
    if len(cells) < 3 or numbers != [str(i) for i in range(1, len(numbers) + 1)]:
        return False
    if cells[0] == "A":
        return below[0] != "B" and sum(grid.filled(row)[0] == "A" for row in rows[:50]) < 2
    return not is_number(below[0])


def _is_trailing_text(grid: Grid, row: int, used: Sequence[int]) -> bool:
    cells, filled, follows_a_row = grid.rows[row], grid.filled(row), bool(grid.filled(row - 1))
    if _has_figures(cells, used) or _may_be_a_group(filled, follows_a_row):
        return False
    text = " ".join(filled)
    is_prose = len(text.split()) > 5 or text.endswith(".") or re.search(r":|©|^\W*\w\W+\w", text)
    has_name = any(x for j, x in enumerate(cells) if j not in used)
    stands_apart = not follows_a_row or (not has_name and len(text.split()) > 2)
    return bool(is_prose or stands_apart or not re.search(r"\w", text))


def _has_figures(cells: Sequence[str], used: Sequence[int]) -> bool:
    """Tell whether a row has a figure in a used column, or a stand-in such as #DIV/0! or n/a."""
    has_error = any(cells[j].startswith("#") and len(cells[j]) < 10 for j in used)
    has_blank_mark = any(is_blank(x) for x in cells if x)
    return has_error or has_blank_mark or any(is_number(cells[j]) for j in used)


def _may_be_a_group(filled: Sequence[str], follows_a_row: bool) -> bool:
    kind = names.parse(filled[0]).kind
    if kind in ("number", *names.RANKED) or len(filled) > 3:
        return True
    if kind == "money" and len(" ".join(filled)) < 40:
        return True
    are_marks = len(filled) > 1 and all(len(x.split()) < 3 for x in filled[1:])
    return are_marks and follows_a_row and len(filled[0]) < 30  # marks for suppressed figures
