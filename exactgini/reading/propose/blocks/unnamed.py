"""Columns of a small file that no word explains, and that could be the incomes of groups."""

from collections.abc import Iterator

from ...options import Options
from ...reading import Reading
from ...sheet import Sheet, is_ordered
from ...words import headers, labels
from ...words import vocabulary as words
from . import spelled

_MOST_ROWS, _MOST_COLUMNS, _FEWEST_GROUPS = 110, 5, 3


def blocks(sheet: Sheet, options: Options) -> Iterator[list[Reading]]:
    grid = sheet.grid
    if len(grid.rows) > _MOST_ROWS or grid.width > _MOST_COLUMNS:
        return
    texts = [(row, list(cells)) for row, cells in headers.rows_of_text(grid) if any(cells)]
    if not texts:
        return
    for j, title in enumerate(texts[-1][1]):
        if not title or words.role(title) or words.subject(title) not in (None, "income", "mean"):
            continue
        reading = spelled.below_header(grid, options, texts[-1], "income", [j])
        rows = reading.lead.rows
        values = sheet.figures(rows, [j])
        is_label = words.is_identifier(title) or labels.is_counter(grid.down(rows, j))
        if len(set(values)) >= _FEWEST_GROUPS and is_ordered(values) and not is_label:
            yield [reading.doubting(NO_WORD)]


NO_WORD = "no word of the file says that it holds groups and their incomes"
