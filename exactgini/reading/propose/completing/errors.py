"""Collect the headings that describe a table's sampling errors.

They say whether the errors are relative, and at what level of confidence.
"""

from ...grid import Area
from ...options import ERRORS
from ...reading import Reading
from ...sheet import Sheet
from ...words import bracket_names, headings, limit_names, names
from ...words import vocabulary as words
from ...words.numerals import is_number


def added(sheet: Sheet, reading: Reading) -> Reading:
    area = next((reading.areas[role] for role in ERRORS if role in reading.areas), None)
    if area is None:
        return reading
    texts = [*_over(sheet, reading, area), *_beside(sheet, reading, area)]
    titles = " ".join(dict.fromkeys(filter(None, texts))).replace("_", " ")
    return reading.with_meaning(error_titles=words.SIZED_GROUP.sub("", titles))


def _over(sheet: Sheet, reading: Reading, area: Area) -> list[str]:
    """Return the texts above the errors that may describe them.

    These are the column's own header, a row of units under that, and every heading about errors.
    """
    grid, column = sheet.grid, area.columns[0]
    over = headings.over_first_row(grid, area)
    own = [grid.rows[row][column] for row in over.band] or [reading.header[column]]
    further = (*over.texts(grid, column), *(x for row in over.band for x in grid.rows[row][:1]))
    return own + [x for x in further if words.subject(x) == "error"]


def _beside(sheet: Sheet, reading: Reading, area: Area) -> list[str]:
    """Return the texts to the left of errors that have rows of their own, such as their unit."""
    if area.rows[0] in reading.main_area.rows:
        return []
    stub = sheet.grid.rows[area.rows[0]][: area.columns[0]]
    return [x for x in stub if not _names_a_group(x)]


def _names_a_group(text: str) -> bool:
    if words.subject(text) == "error":
        return False
    is_a_limit = limit_names.rank(text) is not None
    return is_number(text) or is_a_limit or names.is_ranked(text) or bracket_names.is_bracket(text)
