"""Complete a reading that has a group in each row.

This adds the columns of names, sizes and edges, and the columns of labels that tell the tables
apart.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from ....arithmetic.working import floor
from ....errors import listing, quoted
from ...cut.selection import chosen_rows
from ...options import EDGES, columns, flag
from ...reading import Reading
from ...sheet import Columns, Sheet
from ...words import labels, names, spans
from ...words import vocabulary as words
from ...words.bracket_names import is_bracket
from ...words.numerals import is_number


def added(sheet: Sheet, reading: Reading) -> Reading:
    if reading.across:
        return reading
    look = Columns(sheet, reading)
    reading = _with_gpinters_columns(reading)
    if reading.has_incomes:
        free = [j for j in reading.unused if not look.is_words(j)]
        reading = _with_one_of(reading, "population", _with_role(reading, free, words.SIZES))
    reading = _with_edges(look, _with_names(sheet, look, reading))
    return reading if reading.options["by"] else _with_labels(sheet, look, reading)


def _with_gpinters_columns(reading: Reading) -> Reading:
    is_free = columns(reading.options).keys().isdisjoint(("population", "group"))
    if not (words.is_gpinter(reading.header) and is_free):
        return reading
    keys = list(map(words.key, reading.header))
    reading = reading.with_columns("group", [keys.index("p")])
    return reading.with_columns("overall_mean", [j for j in reading.unused if keys[j] == "average"])


def _with_one_of(reading: Reading, role: str, found: Sequence[int]) -> Reading:
    """Give the role to the first column in ``found``, and record a doubt if there are more."""
    if len(found) > 1 and reading.is_open(role):
        titles = listing([quoted(reading.label(j)) for j in found], 4)
        reading = reading.doubting(f"{titles} could each be the {flag(role)}")
    return reading.with_columns(role, found[:1])


def _with_role(reading: Reading, free: Sequence[int], wanted: Sequence[str]) -> list[int]:
    """Return the ``free`` columns whose headers have the first ``wanted`` role that any has."""
    for role in wanted:
        if found := [j for j in free if words.role(reading.header[j]) == role]:
            return found
    return []


def _with_names(sheet: Sheet, look: Columns, reading: Reading) -> Reading:
    """Return the reading with its column of group names, and their scale if they are ranks."""
    if reading.is_open("group"):
        reading = reading.with_columns("group", _name_columns(sheet, look, reading))
    group = reading.columns_of("group")
    if len(group) == 2:
        return reading.with_meaning(groups=_rank_scale(look, *group) or "")
    if group and words.is_gpinter(reading.header) and words.key(reading.header[group[0]]) == "p":
        is_top = str(words.role(reading.title)).startswith("top")
        scale = spans.TOPS if is_top else spans.STARTS
        return reading.with_meaning(groups=scale).with_options(nested=True)
    return reading


def _name_columns(sheet: Sheet, look: Columns, reading: Reading) -> list[int]:
    """Return the unused columns that best name the groups."""
    free = [j for j in reading.unused if look.texts(j)]
    best = max(free, key=look.ranked, default=None)
    if best is None:
        return []
    if look.ranked(best) < 2:
        if pair := _two_columns_of_ranks(look, reading, free):
            return pair
        best = _likeliest_names(look, reading, free)
    totals = [j for j in free if j != best and _names_a_total(look, j)]
    if best is None:
        return totals
    has_blanks = "" in sheet.grid.down(look.rows, best)
    return [best, *totals] if has_blanks else [best]


def _two_columns_of_ranks(look: Columns, reading: Reading, free: list[int]) -> list[int]:
    if "population" in reading.cells:
        return []
    for low, high in pairwise(free):
        may_be_rank = "share" in reading.cells or not words.role(reading.header[low])
        if may_be_rank and _rank_scale(look, low, high):
            return [low, high]
    return []


def _rank_scale(look: Columns, low: int, high: int) -> str | None:
    """Return the unit of two columns that hold each group's first and last rank.

    The unit is "fractions" or "percents". Return None if the columns hold no such ranks.
    """
    starts, ends = ({names.parse(x).value for x in look.texts(j)} for j in (low, high))
    if min(starts, default=1) != 0 or len(ends) < 2:
        return None
    is_chain = starts - {0} <= ends and ends - starts <= {1, 100}
    return {1: "fractions", 100: "percents"}.get(floor(max(ends))) if is_chain else None


def _likeliest_names(look: Columns, reading: Reading, free: list[int]) -> int | None:
    """Return the column that is likeliest to name the groups, or None.

    A column under a header such as "Decile" is preferred, then one of brackets, and then the column
    of text with the most different values.
    """
    headed = [j for j in free if names.heads_groups(reading.header[j])]
    texts = [j for j in free if not (look.is_numeric(j) or look.is_identifier(j))]
    brackets = [j for j in texts if look.is_mostly(j, is_bracket)]
    if headed:
        return headed[0]
    return max(brackets or texts, key=lambda j: len(set(look.texts(j))), default=None)


def _names_a_total(look: Columns, column: int) -> bool:
    texts = look.texts(column)
    is_label = look.is_identifier(column) and len(set(texts)) > 2
    return not is_label and any(map(words.is_total, texts))


def _with_edges(look: Columns, reading: Reading) -> Reading:
    if reading.is_ranged or not columns(reading.options).keys().isdisjoint(EDGES):
        return reading
    uppers, lowers = _headed_as_edges(look, reading)
    if not (uppers or lowers) and len(reading.main_area.columns) == 1:
        free = (*reading.columns_of("group"), *reading.unused)
        uppers = [j for j in free if look.is_mostly(j, _is_money)][:1]
    return _with_one_of(_with_one_of(reading, "edge", uppers), "lower_edge", lowers)


def _headed_as_edges(look: Columns, reading: Reading) -> tuple[list[int], list[int]]:
    """Return the columns that are headed as upper edges, and those headed as lower edges."""
    group, free = reading.columns_of("group"), reading.unused
    if len(group) == 1 and not look.ranked(group[0]):
        free = sorted([*free, *group])
    free = [j for j in free if words.role(reading.header[j]) != "bracket" or not look.is_numeric(j)]
    uppers = _with_role(reading, free, ["edge", "bracket"])
    lowers = _with_role(reading, free, ["lower_edge"])
    if group and look.is_numeric(group[0]) and look.texts(group[0])[-1] in ("1", "100"):
        ending = [j for j in lowers if words.key(reading.header[j]) == "thr"]  # as its rank does
        return uppers or ending, [j for j in lowers if j not in ending]
    return uppers, lowers


def _is_money(text: str) -> bool:
    """Tell whether a text names money without being just a number, as "Under $5,000" does."""
    return names.parse(text).kind == "money" and not is_number(text)


def _with_labels(sheet: Sheet, look: Columns, reading: Reading) -> Reading:
    """Return the reading with the columns of labels that tell its tables apart.

    Identifying columns, such as a year, are taken first. More are added as long as a group's name
    still repeats within a table.
    """
    candidates = list(filter(look.is_label, reading.unused))
    if not candidates:
        return reading
    rows = chosen_rows(sheet.grid, reading, reading.main_area.rows)
    texts = {j: labels.continued(sheet.grid.down(rows, j)) for j in candidates}
    by = [j for j in candidates if look.is_identifier(j) and labels.is_repeating(texts[j])]
    if _has_known_names(look, reading):
        own = sheet.grid.down(rows, reading.columns_of("group")[0])
        for j in candidates:
            others = [texts[i] for i in by]
            if j not in by and _parts_tables(reading.header[j], texts[j], own, others):
                by.append(j)
    reading = replace(reading, by=sorted(by))
    varying = [quoted(reading.header[j]) for j in reading.by if len(set(look.texts(j))) > 1]
    if varying:
        return reading.noting(f"one table for each {', '.join(varying)} (--by chooses others)")
    return reading


def _has_known_names(look: Columns, reading: Reading) -> bool:
    group = reading.columns_of("group")
    if not group:
        return False
    is_headed = names.heads_groups(reading.header[group[0]])
    return is_headed or look.is_ranked(group[0]) or look.is_mostly(group[0], is_bracket)


def _parts_tables(title: str, texts: list[str], own: list[str], others: list[list[str]]) -> bool:
    if words.FLAG.search(title):
        return False
    keys = list(zip(own, *others))
    tells_repeats_apart = len(set(zip(keys, texts))) > len(set(keys))
    names_statistics = words.names_statistics(title) and len(set(texts)) < len(set(own))
    return tells_repeats_apart or names_statistics
