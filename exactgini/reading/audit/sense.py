"""Check that a reading makes plain sense.

For example, it must have several groups, use the column that is named as income, and give valid
tables.
"""

from ...errors import quoted
from ...model.validation import fitting_whole
from ..candidate import Candidate
from ..options import denies_incomes
from ..reading import Strength
from ..words import headings, names
from ..words import vocabulary as words
from . import unused

_MOST_UNNAMED_GROUPS = 200


def _single_groups(candidate: Candidate) -> int:
    if candidate.reading.role in ("edge", "lower_edge"):  # one edge parts two groups
        return 0
    return sum(len(x.groups.positions) < 2 and not x.groups.is_nested for x in candidate.outlines)


def _is_plain(candidate: Candidate) -> bool:
    """Tell whether the file has only sizes, incomes and labels that the user named with --by."""
    reading = candidate.reading
    has_guessed_labels = reading.by and not reading.given["by"]
    return "population" in reading.cells and not (reading.unused or has_guessed_labels)


def has_several_groups(candidate: Candidate) -> str | None:
    if len(candidate.sample) == _single_groups(candidate) == 1 and not _is_plain(candidate):
        return "the table would have one group only"
    return None


def is_no_panel_of_single_groups(candidate: Candidate) -> str | None:
    single = _single_groups(candidate)
    if single > 1 and 3 * single > len(candidate.sample) and not _is_plain(candidate):
        return "many of the tables would have one group only"
    return None


def is_headed_as_what_it_takes(candidate: Candidate) -> str | None:
    reading, grid = candidate.reading, candidate.sheet.grid
    if reading.given.get("group") == "none":
        return None
    for role, area in reading.main_areas.items():
        said = set(headings.subjects(grid, area, reading.header, reading.is_ranged).values())
        if said == {"error"} or (said == {"edge"} and role == "mean"):
            where = quoted(reading.option_text(area))
            return f"{where} is headed as {words.SUBJECT_NAMES[str(*said)]}"
    return None


def uses_the_column_of_incomes(candidate: Candidate) -> str | None:
    """Object to a reading of counts or edges alone while a column of incomes lies unused.

    The user can allow such a reading with --mean none.
    """
    reading, rows = candidate.reading, candidate.outlines[0].rows
    if reading.has_incomes or denies_incomes(reading.given):
        return None
    if reading.across:
        titles = (reading.header[j] for j in unused.numeric_columns(candidate))
        of_groups = [x for x in titles if names.speaks_of_quantiles(x)]
        incomes = [x for x in of_groups if words.subject(x) in ("mean", "share")]
        is_left = len(incomes) > 2 and not reading.is_given
        return f"{quoted(incomes[0])} is named as income, and is not used" if is_left else None
    for j in unused.numeric_columns(candidate):
        is_overall = len(set(candidate.sheet.grid.down(rows, j))) == 1
        if words.role(reading.header[j]) in ("mean", "total", "L", "income") and not is_overall:
            return f"{unused.where(candidate, j)} is named as income, and is not used"
    return None


def uses_the_shares_of_income(candidate: Candidate) -> str | None:
    """Object to using a column headed just "share" if one named as income holds shares too."""
    reading, rows = candidate.reading, candidate.outlines[0].rows
    if reading.across or not reading.has_incomes or words.bare(reading.title) != "share":
        return None
    for j in unused.numeric_columns(candidate):
        values = candidate.sheet.figures(rows, [j])
        are_shares = fitting_whole(sum(values), len(values) // 2)
        if are_shares and words.role(reading.header[j]) == "income":
            return f"{unused.where(candidate, j)} is named as income, and is not used"
    return None


def is_no_microdata(candidate: Candidate) -> str | None:
    reading, first = candidate.reading, candidate.outlines[0]
    is_bare = words.role(reading.title) == "income"
    is_long = len(first.groups.positions) > _MOST_UNNAMED_GROUPS and not first.groups.spans
    if is_bare and is_long and reading.evidence.groups < Strength.NAMED:
        return "so many rows are more likely people than groups"
    return None


def most_tables_are_valid(candidate: Candidate) -> str | None:
    """Object if too many of the sampled tables are not valid.

    Whatever the figures are, a few tables rise by chance and so look valid. Clear words in the file
    outweigh that doubt.
    """
    evidence, invalid = candidate.reading.evidence, len(candidate.sample) - candidate.valid
    if not candidate.valid or (evidence.groups == Strength.NAMED and evidence.figures):
        return None
    allowed = candidate.valid + 1 if evidence.is_strong else candidate.valid - 1
    if invalid > allowed:
        return f"{invalid} of the first {len(candidate.sample)} tables would not be valid"
    return None
