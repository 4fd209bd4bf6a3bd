"""Checks against the rest of the block: nothing of the same kind is left over."""

from ...errors import quoted
from ..grid import Area
from ..options import Options
from ..trial import Trial
from ..words import body, bracket_names, headers, labels, names
from ..words import vocabulary as words
from . import unused

_MOST_NAMES, _MOST_UNEXPLAINED = 100, 6


def rows_fit_the_header(trial: Trial, given: Options) -> str | None:
    reading = trial.reading
    if reading.is_ranged:
        return None
    return body.too_long(trial.sheet.grid, reading.header_row, reading.lead.rows)


def solves_no_label(trial: Trial, given: Options) -> str | None:
    for j in trial.reading.lead.columns:
        title, texts = trial.reading.header[j], trial.columns.texts(j)
        is_named = words.is_identifier(title) and not words.subject(title)
        is_years = labels.are_years(texts) and labels.is_repeating(texts) and not words.role(title)
        if (is_named and not any(map(str.isdigit, title))) or (is_years and len(texts) > 3):
            return f"{unused.where(trial, j)} holds labels, not figures"
    return None


def leaves_no_sizes(trial: Trial, given: Options) -> str | None:
    """Groups are taken as equal only if no unexplained figure could be their size."""
    reading, first = trial.reading, trial.glances[0]
    is_sized = "population" in reading.cells or given.get("population") or first.groups.spans
    count = len(first.cutout.names)
    are_quantiles = all(names.parts_of(x) == count for x in first.cutout.names[:_MOST_NAMES])
    if is_sized or are_quantiles or not reading.has_incomes:
        return None
    found = possible_sizes(trial)
    if found:
        where = quoted(reading.spelled(found[0]))
        return f"{where} is not used, and may hold the groups' sizes (--population)"
    return None


def possible_sizes(trial: Trial) -> list[Area]:
    reading, first = trial.reading, trial.glances[0]
    if reading.across:
        return [
            Area(reading.lead.rows, family)
            for stem, family in headers.numbered_sets(reading.header).items()
            if set(family) <= set(reading.unused)
            and len(family) == len(first.cutout.names)
            and not words.subject(stem)
        ]
    found = []
    for j in unused.unexplained_columns(trial):
        values = trial.sheet.figures(first.rows, [j])
        if len(values) == len(first.rows) and len(set(values)) > 1 and min(values) >= 0:
            found.append(Area(reading.lead.rows, [j]))
    return found


def leaves_no_bracket(trial: Trial, given: Options) -> str | None:
    """A bracket that is left out would make its neighbour's edge a floor or a cap."""
    reading = trial.reading
    if reading.cells.keys().isdisjoint(("edge", "lower_edge")):
        return None
    if reading.across:
        ends = min(reading.lead.columns) - 1, max(reading.lead.columns) + 1
        are_brackets = any(
            bracket_names.is_bracket(reading.header[j]) for j in reading.lead.columns
        )
        beside = [reading.header[j] for j in ends if j in reading.unused and are_brackets]
    else:
        beside = [unused.row_name(trial, row) for row in unused.rows_beside(trial)]
    for name in beside:
        is_bracket = bracket_names.is_bracket(name) or bracket_names.NOTHING.match(name)
        if is_bracket and words.subject(name) != "error":
            return f"the bracket {quoted(name)} is left out"
    return None


def is_the_files_subject(trial: Trial, given: Options) -> str | None:
    """Where few words speak for a reading, it may leave a few columns unexplained, not many."""
    if len(unused.unexplained_columns(trial)) > _MOST_UNEXPLAINED:
        return holds_nothing_else(trial)
    return None


def holds_nothing_else(trial: Trial) -> str | None:
    """Where few words speak for a reading, it should explain every figure of the block."""
    if trial.reading.evidence.is_strong:
        return None
    if columns := unused.unexplained_columns(trial):
        return (
            "few words of the file speak of groups and incomes, and nothing explains "
            f"{unused.where(trial, columns[0])}"
        )
    return None
