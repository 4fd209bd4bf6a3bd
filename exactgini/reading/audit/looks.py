"""Check whether the figures look like another kind than the reading takes them for.

They may be an overall figure, answers of yes or no, running totals, edges or ranks.
"""

from itertools import pairwise

from ...arithmetic import ratio
from ..candidate import Candidate
from ..sheet import Outline, is_ordered
from ..words import names
from ..words import vocabulary as words
from . import own_figures, unused

_TOO_MANY_FOR_CHANCE = 5
_RUNNING = "(--cumulative or --from-top)"


def is_not_one_value(candidate: Candidate) -> str | None:
    """Object if every row of a table has the same figure, though another column varies."""
    reading, sheet = candidate.reading, candidate.sheet
    tables = [x for x in candidate.outlines if len(x.figures) > 1]
    if reading.across or not tables or any(len(set(x.figures)) > 1 for x in tables):
        return None
    others = (sheet.figures(tables[0].rows, [j]) for j in unused.numeric_columns(candidate))
    if (reading.has_incomes and reading.has("edge")) or any(len(set(x)) > 1 for x in others):
        return f"{reading.main_name} is the same on every row of a table, as an overall figure is"
    return None


def is_not_yes_or_no(candidate: Candidate) -> str | None:
    """Object to incomes that are all 0 or 1, as the answers of a survey are."""
    figures = {x for table in candidate.outlines for x in table.figures}
    if candidate.reading.has_incomes and len(candidate.outlines) > 1 and figures == {0, 1}:
        return f"{candidate.reading.main_name} holds only 0 and 1, as answers of yes or no do"
    return None


def does_not_end_at_the_whole(candidate: Candidate) -> str | None:
    """Object to means or counts that end at 100 in every table, as running shares do."""
    reading = candidate.reading
    tables = [x.figures for x in candidate.outlines if len(x.figures) > 2]
    if reading.is_running or reading.role not in ("mean", "total", "population") or not tables:
        return None
    is_running = all(is_ordered(x) and max(x) in (1, 100) and x.count(max(x)) == 1 for x in tables)
    if reading.role == "population":
        is_running = is_running and all(x[-1] == max(x) and len(set(x)) == len(x) for x in tables)
    elif len(tables) < 2:
        return None
    if is_running:
        end = f"ends at {max(tables[0])} in each table"
        return f"{reading.main_name} {end}, as running shares do {_RUNNING}"
    return None


def has_no_running_sums(candidate: Candidate) -> str | None:
    """Object to totals that look like running ones."""
    return grow_together(candidate) if candidate.reading.role == "total" else None


def grow_together(candidate: Candidate) -> str | None:
    """Return an objection if each table's sizes and incomes would be valid as running totals."""
    reading = candidate.reading
    if reading.is_running or "population" not in reading.cells:
        return None
    tables = [x for x in candidate.outlines if x.figures and not x.groups.spans]
    if tables and all(_runs(x, words.role(reading.title) == "total") for x in tables):
        return f"the sizes and {reading.main_name} grow together, as running totals do {_RUNNING}"
    return None


def _runs(table: Outline, is_headed: bool) -> bool:
    """Tell whether a table's sizes and incomes look like running totals.

    Their differences must make a valid table too, and that must be unlikely to be chance.
    ``is_headed`` says that the header calls the incomes totals.
    """
    if len(table.sizes) != len(table.figures) or len(set(table.sizes)) < max(len(table.sizes), 3):
        return False
    points = [(0, 0), *sorted(zip(table.sizes, table.figures))]
    slopes = [ratio(y - x, b - a) for (a, x), (b, y) in pairwise(points) if b != a]
    ends_at_the_whole = max(table.sizes) in (1, 100) and not is_headed
    is_no_chance = ends_at_the_whole or len(table.sizes) >= _TOO_MANY_FOR_CHANCE
    return is_no_chance and is_ordered(table.sizes) and is_ordered(slopes)


def is_not_limits(candidate: Candidate) -> str | None:
    """Object if each table's middle figure equals the median that the file gives.

    The figures are then percentile edges, and not the incomes of groups.
    """
    reading = candidate.reading
    if not reading.has_incomes:
        return None
    # Five figures are more often the means of fifths, of which the third is near the median too.
    odd = [x for x in candidate.outlines if len(x.figures) % 2 and len(x.figures) != 5]
    medians = [own_figures.overall(candidate, x, "median") for x in odd]
    if odd and medians == [x.figures[len(x.figures) // 2] for x in odd]:
        return f"the middle of {reading.main_name} is the file's median, so these are edges"
    return None


def has_no_ranks_as_edges(candidate: Candidate) -> str | None:
    """Object if the column that is taken as edges only numbers the groups."""
    reading = candidate.reading
    if reading.role != "population" or reading.across:
        return None
    for j in reading.columns_of("edge"):
        values = candidate.sheet.figures(candidate.outlines[0].rows, [j])
        title, are_1_to_n = reading.header[j], values == list(range(1, len(values) + 1))
        if values and (names.heads_groups(title) or (are_1_to_n and not words.role(title))):
            return f"{unused.where(candidate, j)} numbers the groups, and holds no edges"
    return None
