"""Decide whether each row of a block of figures is a table, or each column."""

from dataclasses import replace

from ...grid import Series
from ...reading import Reading
from ...sheet import Columns, Sheet, is_ordered
from ...words import bracket_names, headers, labels, limit_names, names
from ...words import vocabulary as words

_SAMPLE = 30


def added(sheet: Sheet, reading: Reading) -> Reading:
    across = _is_across(sheet, reading)
    if across is None:
        doubt = f"each row of {reading.main_name} may be a table, or each column (--tables)"
        return replace(reading, across=True).doubting(doubt)
    return replace(reading, across=across)


def _is_across(sheet: Sheet, reading: Reading) -> bool | None:
    """Return True if each row is a table, False if each column is, and None if nothing tells."""
    rows, columns = reading.main_area
    if told := reading.options.get("tables"):
        return told == "rows"
    if group := reading.areas.get("group"):
        return len(group.rows) == 1 and len(group.columns) > 1 and len(columns) > 1
    if 1 in (len(rows), len(columns)):
        return len(columns) > 1
    return _of_incomes(sheet, reading) if reading.has_incomes else _of_counts(sheet, reading)


def _of_incomes(sheet: Sheet, reading: Reading) -> bool | None:
    """Tell whether each row of incomes is a table, or return None if nothing tells.

    The place of the groups' names or sizes decides. Failing that, the direction in which the
    figures rise does.
    """
    rows, columns = reading.main_area
    sizes, listed = reading.areas.get("population"), reading.cells.get("group")
    if _has_a_header_of_groups(reading):
        return True
    if sizes and 1 in (len(sizes.rows), len(sizes.columns)):
        return len(sizes.columns) > 1
    if _has_a_column_of_groups(sheet, reading):
        return False
    if isinstance(listed, Series) and len(rows) != len(columns):
        return len(listed.texts) == len(columns)
    return _as_the_figures_rise(sheet, reading)


def _has_a_header_of_groups(reading: Reading) -> bool:
    own = reading.main_area.columns
    if labels.count_from_one([reading.header[j] for j in own]):
        return True
    families = headers.families(reading.header)
    return any(2 * len(set(own) & set(x)) > min(len(own), len(x)) for x in families)


def _has_a_column_of_groups(sheet: Sheet, reading: Reading) -> bool:
    columns, first = Columns(sheet, reading), reading.main_area.columns[0]
    for j in reading.unused:
        title = reading.header[j]
        is_size = words.role(title) in words.SIZES and not reading.is_ranged
        if columns.is_ranked(j) or (j < first and (is_size or names.heads_groups(title))):
            return True
    return False


def _as_the_figures_rise(sheet: Sheet, reading: Reading) -> bool | None:
    rows, own = Columns(sheet, reading).rows[:_SAMPLE], reading.main_area.columns
    in_rows = [is_ordered(sheet.figures([row], own)) for row in rows]
    in_columns = [is_ordered(sheet.figures(rows, [j])) for j in own[:_SAMPLE]]
    for across, mine, other in ((True, in_rows, in_columns), (False, in_columns, in_rows)):
        if 5 * sum(mine) >= 4 * len(mine) and 2 * sum(other) <= len(other):
            return across
    return None


def _of_counts(sheet: Sheet, reading: Reading) -> bool | None:
    """Tell whether each row of counts or edges is a table, or return None if nothing tells.

    The place where the brackets or percentiles are named decides, or else the length of a list of
    them in the options.
    """
    titles = [reading.header[j] for j in reading.main_area.columns]
    limits = {x for x in titles if limit_names.rank(x, "", "upper") is not None}
    if 2 * sum(x in limits or bracket_names.is_bracket(x) for x in titles) > len(titles):
        return True
    edges = reading.areas.get("edge") or reading.areas.get("lower_edge")
    if edges and reading.role == "population":
        return len(edges.columns) > 1
    is_headed = not reading.is_ranged and not any(map(words.has_a_year, titles))
    lists = [x.texts for x in reading.cells.values() if isinstance(x, Series) and len(x.texts) > 1]
    if not lists:
        beside = map(Columns(sheet, reading).texts, reading.unused)
        return is_headed and not any(bracket_names.is_bracket(x) for own in beside for x in own)
    fits_columns, fits_rows = (0 <= len(x) - len(lists[0]) <= 2 for x in reading.main_area)
    return (is_headed or None) if fits_rows and fits_columns else fits_rows
