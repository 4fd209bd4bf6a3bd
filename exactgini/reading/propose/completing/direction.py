"""Whether each row of a block is a table, or each column."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from ...grid import Series
from ...reading import Reading
from ...sheet import Columns, Sheet, is_ordered
from ...words import bracket_names, headers, labels, limit_names, names
from ...words import vocabulary as words

_SAMPLE = 30
Rule = Callable[[Sheet, Reading], bool | None]
"""True if a table is a row, False if it is a column, and None if the rule cannot tell."""


def added(sheet: Sheet, reading: Reading) -> Reading:
    for rule in _OF_INCOMES if reading.has_incomes else _WITHOUT_INCOMES:
        across = rule(sheet, reading)
        if across is not None:
            return replace(reading, across=across)
    doubt = f"each row of {reading.main_name} may be a table, or each column (--tables)"
    return replace(reading, across=True).doubting(doubt)


def _as_told(sheet: Sheet, reading: Reading) -> bool | None:
    told = reading.options.get("tables")
    return told == "rows" if told else None


def _along_the_names(sheet: Sheet, reading: Reading) -> bool | None:
    group = reading.areas.get("group")
    if group is None:
        return None
    return len(group.rows) == 1 < min(len(group.columns), len(reading.main_area.columns))


def _along_a_single_line(sheet: Sheet, reading: Reading) -> bool | None:
    rows, columns = reading.main_area
    return len(columns) > 1 if 1 in (len(rows), len(columns)) else None


def _along_a_header_of_groups(sheet: Sheet, reading: Reading) -> bool | None:
    own = reading.main_area.columns
    if labels.count_from_one([reading.header[j] for j in own]):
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
    """A list of edges or of names fits one direction. Without one, the header decides."""
    titles = [reading.header[j] for j in reading.main_area.columns]
    is_headed = not reading.is_ranged and not any(map(words.has_a_year, titles))
    lists = [x.texts for x in reading.cells.values() if isinstance(x, Series) and len(x.texts) > 1]
    if not lists:
        beside = map(Columns(sheet, reading).texts, reading.unused)
        return is_headed and not any(bracket_names.is_bracket(x) for own in beside for x in own)
    fits_columns, fits_rows = (0 <= len(x) - len(lists[0]) <= 2 for x in reading.main_area)
    return (is_headed or None) if fits_rows and fits_columns else fits_rows


def _along_listed_names(sheet: Sheet, reading: Reading) -> bool | None:
    group, (rows, columns) = reading.cells.get("group"), reading.main_area
    if not isinstance(group, Series) or len(rows) == len(columns):
        return None
    return len(group.texts) == len(columns)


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
)
