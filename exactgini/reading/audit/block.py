"""Check a reading against the cells around it, so that no part of the table is left unused."""

from collections.abc import Iterator

from ...errors import quoted
from ..candidate import Candidate
from ..grid import Area
from ..options import EDGES
from ..words import body, bracket_names, headers, labels, names
from ..words import vocabulary as words
from . import unused

_MOST_NAMES, _MOST_UNEXPLAINED = 100, 6


def rows_fit_the_header(candidate: Candidate) -> str | None:
    reading = candidate.reading
    if reading.is_ranged:
        return None
    return body.too_long(candidate.sheet.grid, reading.header_row, reading.main_area.rows)


def solves_no_label(candidate: Candidate) -> str | None:
    for j in candidate.reading.main_area.columns:
        title, texts = candidate.reading.header[j], candidate.columns.texts(j)
        is_named = words.is_identifier(title) and not words.subject(title)
        is_years = labels.holds_years(title, texts)
        if (is_named and not any(map(str.isdigit, title))) or (is_years and len(texts) > 3):
            return f"{unused.where(candidate, j)} holds labels, not figures"
    return None


def leaves_no_sizes(candidate: Candidate) -> str | None:
    """Object to taking the groups as equal if an unexplained column could hold their sizes."""
    reading, first = candidate.reading, candidate.outlines[0]
    is_sized = reading.sizes_said or first.groups.spans
    count = len(first.raw.names)
    are_quantiles = all(names.parts_of(x) == count for x in first.raw.names[:_MOST_NAMES])
    if is_sized or are_quantiles or not reading.has_incomes:
        return None
    for columns in _possible_sizes(candidate):
        where = quoted(reading.option_text(Area(reading.main_area.rows, columns)))
        return f"{where} is not used, and may hold the groups' sizes (--population)"
    return None


def _possible_sizes(candidate: Candidate) -> Iterator[list[int]]:
    """Yield the unused columns, or sets of them, that could be the groups' sizes."""
    reading, first = candidate.reading, candidate.outlines[0]
    if reading.across:
        for stem, family in headers.numbered_sets(reading.header).items():
            fits = set(family) <= set(reading.unused) and len(family) == len(first.raw.names)
            if fits and not words.subject(stem):
                yield family
        return
    for j in unused.unexplained_columns(candidate):
        values = candidate.sheet.figures(first.rows, [j])
        if len(values) == len(first.rows) and len(set(values)) > 1 and min(values) >= 0:
            yield [j]


def leaves_no_bracket(candidate: Candidate) -> str | None:
    """Object if an income bracket just beside the table is left out.

    Leaving the bracket out would turn its neighbour's edge into a floor or a cap.
    """
    reading = candidate.reading
    if not reading.has(*EDGES):
        return None
    if reading.across:
        own = reading.main_area.columns
        are_brackets = any(bracket_names.is_bracket(reading.header[j]) for j in own)
        ends = (min(own) - 1, max(own) + 1) if are_brackets else ()
        beside = [reading.header[j] for j in ends if j in reading.unused]
    else:
        beside = [unused.row_name(candidate, row) for row in unused.rows_beside(candidate)]
    for name in beside:
        is_bracket = bracket_names.is_bracket(name) or bracket_names.NOTHING.match(name)
        if is_bracket and words.subject(name) != "error":
            return f"the bracket {quoted(name)} is left out"
    return None


def is_the_files_subject(candidate: Candidate) -> str | None:
    """Object if few words support the reading and it leaves many columns of figures unexplained."""
    if len(unused.unexplained_columns(candidate)) > _MOST_UNEXPLAINED:
        return holds_nothing_else(candidate)
    return None


def holds_nothing_else(candidate: Candidate) -> str | None:
    """Return a warning if few words support the reading and a column is left unexplained."""
    if candidate.reading.evidence.is_strong or not (left := unused.unexplained_columns(candidate)):
        return None
    where = unused.where(candidate, left[0])
    return f"few words of the file speak of groups and incomes, and nothing explains {where}"
