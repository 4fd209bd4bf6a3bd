"""Warnings about a reading that is solved: premises that the file's words put in doubt."""

from ...errors import listing, quoted
from ..options import Options
from ..reading import Strength
from ..trial import Trial
from ..words import headings, names
from ..words import vocabulary as words
from . import unused

_PREMISE = "the upper bound holds only for the income by which the groups are ranked"
_TITLE_ROWS = 12


def found(trial: Trial, given: Options) -> list[str]:
    general = [ranks_by_another_income(trial) or shares_its_groups(trial)]
    general.append(takes_unknown_figures_as_means(trial, given))
    return list(filter(None, general))


def _titles(trial: Trial) -> list[str]:
    """What the figures of the first tables are called, where tables can share their groups."""
    reading = trial.reading
    if reading.across:
        is_stub = len(reading.by) == 1 and not words.is_identifier(reading.header[reading.by[0]])
        return [x for one in trial.glances for x in one.cutout.labels.values()] if is_stub else []
    return [reading.header[j] for j in reading.lead.columns]


def ranks_by_another_income(trial: Trial) -> str | None:
    reading, grid = trial.reading, trial.sheet.grid
    if not reading.has_incomes:
        return None
    top = min(reading.lead.rows)
    texts = [x for row in range(min(top, _TITLE_ROWS)) for x in grid.filled(row)]
    texts += [*reading.header, *trial.glances[0].cutout.names[:1]]
    texts += [x for row in grid.rows[-_TITLE_ROWS:] for x in row[:1]]
    ranking = next(filter(None, map(words.ranking_income, texts)), None)
    if ranking is None:
        return None
    over = headings.over_first_row(grid, reading.lead).texts(grid, reading.lead.columns[0])
    nearest = [x for x in over if words.income_concept(x)][:1]
    for text in [x for x in _titles(trial) if words.income_concept(x)] or nearest:
        concept = words.income_concept(text)
        if concept and words.are_different_incomes(concept, ranking):
            return f"the groups are ranked by {ranking}, and {quoted(text)} is solved; {_PREMISE}"
    return None


def shares_its_groups(trial: Trial) -> str | None:
    reading = trial.reading
    titles = _titles(trial) if reading.has_incomes else []
    if titles and not reading.across:
        titles += [reading.header[j] for j in unused.numeric_columns(trial)]
    kinds = {words.income_concept(x): x for x in reversed(titles)}
    different = [quoted(x) for kind, x in reversed(kinds.items()) if kind not in (None, "income")]
    if len(different) < 2:
        return None
    return f"{listing(different, 3)} share one set of groups; {_PREMISE}"


def takes_unknown_figures_as_means(trial: Trial, given: Options) -> str | None:
    reading = trial.reading
    if reading.role != "mean" or not reading.are_means_guessed or reading.is_spelled_by(given):
        return None
    title = reading.header[reading.lead.columns[0]]
    is_known = words.subject(title) or words.is_dated(title) or names.parse(title).kind
    if reading.evidence.figures > Strength.NONE and (is_known or len(reading.lead.columns) > 1):
        return None
    where = quoted(title) if title and not reading.across else str(reading.lead)
    return f"no word says what the figures in {where} are, and they were taken as mean incomes"
