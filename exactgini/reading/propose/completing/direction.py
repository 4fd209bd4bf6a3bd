"""Whether each row of a block is a table, or each column."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from ...grid import Series
from ...reading import Reading
from ...sheet import Columns, Sheet, is_ordered
from ...words import bracket_names, headers, limit_names, names
from ...words import vocabulary as words

_SAMPLE = 30
Rule = Callable[[Sheet, Reading], bool | None]
"""True if a table is a row, False if it is a column, and None if the rule cannot tell."""


def added(sheet: Sheet, reading: Reading) -> Reading:
    for rule in _OF_INCOMES if reading.has_incomes else _WITHOUT_INCOMES:
        across = rule(sheet, reading)
        if across is not None:
            return replace(reading, across=across)
    doubt = f"each row of {reading.main_text} may be a table, or each column (--tables)"
    return replace(reading, across=True).doubting(doubt)


def _as_told(sheet: Sheet, reading: Reading) -> bool | None:
    told = reading.options.get("tables")
    return told == "rows" if told else None


def _along_the_names(sheet: Sheet, reading: Reading) -> bool | None:
    group = reading.areas.get("group")
    return len(group.rows) == 1 < len(group.columns) if group else None


def _along_a_single_line(sheet: Sheet, reading: Reading) -> bool | None:
    rows, columns = reading.main_area
    return len(columns) > 1 if 1 in (len(rows), len(columns)) else None


def _along_a_header_of_groups(sheet: Sheet, reading: Reading) -> bool | None:
    own = reading.main_area.columns
    numbers = [reading.header[j].split()[:1] for j in own]
    if numbers == [[str(i)] for i in range(1, len(own) + 1)]:
        return True
    families = headers.families(reading.header)
    return any(2 * len(set(own) & set(x)) > min(len(own), len(x)) for x in families) or None


def _along_the_sizes(sheet: Sheet, reading: Reading) -> bool | None:
    sizes = reading.areas.get("population")
    return len(sizes.columns) > 1 if sizes and 1 in map(len, sizes) else None


def _along_a_column_of_groups(sheet: Sheet, reading: Reading) -> bool | None:
    columns, first = Columns(sheet, reading), reading.main_area.columns[0]
    for j in reading.unused:
        title = reading.header[j]
        is_size = words.role(title) in words.SIZES and not reading.is_ranged
        if columns.is_ranked(j) or (j < first and (is_size or names.heads_groups(title))):
            return False
    return None


def _as_the_figures_rise(sheet: Sheet, reading: Reading) -> bool | None:
    rows, own = Columns(sheet, reading).rows[:_SAMPLE], reading.main_area.columns
    in_rows = [is_ordered(sheet.figures([row], own)) for row in rows]
    in_columns = [is_ordered(sheet.figures(rows, [j])) for j in own[:_SAMPLE]]
    for across, mine, other in ((True, in_rows, in_columns), (False, in_columns, in_rows)):
        if 5 * sum(mine) >= 4 * len(mine) and 2 * sum(other) <= len(other):
            return across
    return None


def _along_a_header_of_brackets(sheet: Sheet, reading: Reading) -> bool | None:
    titles = [reading.header[j] for j in reading.main_area.columns]
    known = sum(
        bracket_names.is_bracket(x) or limit_names.rank(x, "", "upper") is not None for x in titles
    )
    return 2 * known > len(titles) or None


def _along_the_edges(sheet: Sheet, reading: Reading) -> bool | None:
    edges = reading.areas.get("edge") or reading.areas.get("lower_edge")
    return len(edges.columns) > 1 if edges and reading.role == "population" else None


def _along_a_list(sheet: Sheet, reading: Reading) -> bool | None:
    """A list of edges or of names fits one direction."""
    lists = (x for x in reading.cells.values() if isinstance(x, Series) and len(x.texts) > 1)
    listed = next(lists, None)
    if listed is None:
        return None
    fits_rows, fits_columns = (
        0 <= len(line) - len(listed.texts) <= 2 for line in reversed(reading.main_area)
    )
    if fits_rows and fits_columns:
        return _is_headed(reading) or None
    return fits_rows


def _along_listed_names(sheet: Sheet, reading: Reading) -> bool | None:
    group, (rows, columns) = reading.cells.get("group"), reading.main_area
    if not isinstance(group, Series) or len(rows) == len(columns):
        return None
    return len(group.texts) == len(columns)


def _without_a_list(sheet: Sheet, reading: Reading) -> bool | None:
    if any(isinstance(x, Series) and len(x.texts) > 1 for x in reading.cells.values()):
        return None
    columns = Columns(sheet, reading)
    has_brackets = any(any(map(bracket_names.is_bracket, columns.texts(j))) for j in reading.unused)
    return _is_headed(reading) and not has_brackets


def _is_headed(reading: Reading) -> bool:
    """Whether the columns have names that are no years."""
    titles = [reading.header[j] for j in reading.main_area.columns]
    return not reading.is_ranged and not any(map(words.has_a_year, titles))


_FIRST: Sequence[Rule] = (_as_told, _along_the_names, _along_a_single_line)
_OF_INCOMES: Sequence[Rule] = (
    *_FIRST,
    _along_a_header_of_groups,
    _along_the_sizes,
    _along_a_column_of_groups,
    _along_listed_names,
    _as_the_figures_rise,
)
_WITHOUT_INCOMES: Sequence[Rule] = (
    *_FIRST,
    _along_a_header_of_brackets,
    _along_the_edges,
    _along_a_list,
    _without_a_list,
)
