"""Warn about a reading that is solved, where the file's words put an assumption in doubt."""

from ...errors import quoted
from ..candidate import Candidate
from ..words import headings, names
from ..words import vocabulary as words
from . import looks

_PREMISE = "the upper bound holds only for the income by which the groups are ranked"
_FOOTNOTE_ROWS = 12


def found(candidate: Candidate) -> list[str]:
    """Return all of this module's warnings for a reading that is solved."""
    checks = (
        ranks_by_another_income,
        takes_unknown_figures_as_means,
        takes_running_totals_as_means,
        takes_medians_as_means,
    )
    return [text for check in checks if (text := check(candidate))]


def _titles(candidate: Candidate) -> list[str]:
    """Return the headers or row labels that say what the figures of the first tables are.

    Several tables may share their groups, and yet each hold another kind of income.
    """
    reading = candidate.reading
    if reading.across:
        labels = (x for one in candidate.outlines for x in one.raw.labels.items())
        return [text for name, text in labels if not words.is_identifier(name)]
    return [reading.header[j] for j in reading.main_area.columns]


def ranks_by_another_income(candidate: Candidate) -> str | None:
    """Warn if the file's words rank the groups by another income than the one solved."""
    reading, grid, area = candidate.reading, candidate.sheet.grid, candidate.reading.main_area
    if not reading.has_incomes:
        return None
    texts = grid.titles(min(area.rows))
    texts += [*reading.header, *candidate.outlines[0].raw.names[:1]]
    texts += [x for row in grid.rows[-_FOOTNOTE_ROWS:] for x in row[:1]]
    ranking = next(filter(None, map(words.ranking_income, texts)), None)
    if ranking is None:
        return None
    over = headings.over_first_row(grid, area).texts(grid, area.columns[0])
    nearest = [x for x in over if words.income_concept(x)][:1]
    for text in [x for x in _titles(candidate) if words.income_concept(x)] or nearest:
        concept = words.income_concept(text)
        if concept and words.are_different_incomes(concept, ranking):
            return f"the groups are ranked by {ranking}, and {quoted(text)} is solved; {_PREMISE}"
    return None


def takes_running_totals_as_means(candidate: Candidate) -> str | None:
    """Warn if no word calls the figures means, and they look like running totals."""
    are_guessed = candidate.reading.meaning.means_are_guessed
    return looks.grow_together(candidate) if are_guessed else None


def takes_medians_as_means(candidate: Candidate) -> str | None:
    """Warn if the figures that are taken as means are headed as medians."""
    reading = candidate.reading
    if reading.role == "mean" and "median" in words.key(reading.title):
        return f"{quoted(reading.title)} is headed as medians, and the bounds need means"
    return None


def takes_unknown_figures_as_means(candidate: Candidate) -> str | None:
    """Warn if no word says that the figures are means."""
    reading = candidate.reading
    if reading.role != "mean" or not reading.meaning.means_are_guessed or reading.is_given:
        return None
    title = reading.title
    is_known = words.subject(title) or words.is_dated(title) or names.parse(title).kind
    if reading.evidence.figures and (is_known or len(reading.main_area.columns) > 1):
        return None
    where = quoted(title) if title and not reading.across else str(reading.main_area)
    return f"no word says what the figures in {where} are, and they were taken as mean incomes"
