"""Weigh the words that support a reading: those on who the groups are, and what the figures are.

That numbers rise, or sum to 100, is no evidence alone. It only confirms a hint in words.
"""

import re
from collections.abc import Sequence
from dataclasses import replace

from ...model.validation import fitting_whole
from ..options import EDGES, named
from ..reading import Evidence, Reading, Strength
from ..sheet import Columns, Outline, Sheet
from ..words import headings, limit_names, names, spans
from ..words import vocabulary as words
from .completing.kinds import outlines

_NAMES = 100


def weighed(sheet: Sheet, reading: Reading) -> Reading | None:
    """Return the reading with its evidence filled in, or None if no word supports it."""
    if reading.is_given:
        return replace(reading, evidence=Evidence(Strength.NAMED, Strength.NAMED))
    first = next(outlines(sheet, reading, 1), None)
    if first is None:  # the audit will say why it cannot be cut
        return replace(reading, evidence=Evidence(Strength.HINTED, Strength.HINTED))
    texts = _texts(sheet, reading, first)
    figures = _of_figures(reading, texts)
    groups = _of_groups(reading, first, texts, figures)
    if not named(reading.given).keys().isdisjoint(("population", "group")):
        groups = max(groups, Strength.HINTED)
    if groups or (figures and _may_be_a_bare_list(sheet, reading)):
        return replace(reading, evidence=Evidence(groups, figures))
    return None


def _texts(sheet: Sheet, reading: Reading, first: Outline) -> list[str]:
    """Return the texts to search for evidence.

    These are the headers of the cells that are used, the titles over them, and the group names,
    labels and first figure of the first table.
    """
    grid, table = sheet.grid, first.raw
    used = {j for area in reading.areas.values() for j in area.columns}
    top = min(reading.main_area.rows) if reading.is_ranged else reading.header_row
    titles = grid.titles(top)
    if reading.is_ranged:
        over = headings.over_first_row(grid, reading.main_area)
        titles = list(set(titles) - set(reading.header))
        titles += over.texts(grid, reading.main_area.columns[0])
    own = [*table.names[:_NAMES], *table.labels.values(), *table.series_of[table.role].texts[:1]]
    return [*(reading.header[j] for j in sorted(used)), *titles, *own]


def _of_figures(reading: Reading, texts: Sequence[str]) -> Strength:
    has_gini = any(map(words.names_gini, (*texts, *reading.header)))
    has_money = any(words.speaks_of_income(x) or names.parse(x).kind == "money" for x in texts)
    if has_gini or has_money or words.is_gpinter(reading.header):
        return Strength.NAMED
    kinds = ("mean", "total", "share", "L")
    is_worded = any(words.role(x) in kinds or words.subject(x) in kinds for x in texts)
    return Strength.HINTED if is_worded else Strength.NONE


def _of_groups(reading: Reading, first: Outline, texts: list[str], figures: Strength) -> Strength:
    if any(map(names.speaks_of_quantiles, texts)):
        return Strength.NAMED
    if reading.role in EDGES:
        return _of_limits(first, figures)
    if words.is_gpinter(reading.header):
        return Strength.NAMED
    if not reading.has_incomes:
        return Strength.HINTED  # a finder has seen their edges
    return max(_of_sizes(reading), _of_names(reading, first, figures))


def _of_limits(first: Outline, figures: Strength) -> Strength:
    """Return how clearly the names of the edges speak of percentiles.

    As a rule some rank must be a usual one, such as 50 or 90, since "P1" may be a party or a
    participant.
    """
    ranks = [limit_names.rank(x, first.raw.unit, "upper") for x in first.raw.names]
    if not figures and len(ranks) < 99 and ranks == list(range(1, len(ranks) + 1)):
        return Strength.NONE  # they number the participants of a study
    has_usual = any(rank in (20, 25, 50, 75, 80, 90, 95, 99) for rank in ranks)
    return Strength.HINTED if has_usual or first.raw.unit == "p" else Strength.NONE


def _of_sizes(reading: Reading) -> Strength:
    sizes = reading.columns_of("population")
    if not sizes:
        return Strength.NONE
    is_named = words.speaks_of_people(reading.header[sizes[0]]) or reading.is_running
    return Strength.NAMED if is_named else Strength.HINTED


def _of_names(reading: Reading, first: Outline, figures: Strength) -> Strength:
    """Return how clearly the names say that the rows or columns are income groups."""
    texts = names.with_numerals(first.raw.names[:_NAMES])
    parsed = list(map(names.parse, texts))
    if _name_ranks(parsed, texts) or reading.meaning.groups in spans.IN_PERCENT:
        return Strength.NAMED
    are_shares = bool(first.figures and fitting_whole(sum(first.figures), 2))
    if sum(x.kind in names.RANKED for x in parsed) < 2 and not reading.across:
        is_hinted = any(words.OF_THE_POOR.search(words.plain(x)) for x in texts)
        return Strength.HINTED if is_hinted else Strength.NONE
    is_dated = words.is_dated(first.raw.labels.get("column", ""))
    are_thirds = [words.key(x) for x in texts] == ["q1", "q2", "q3"]
    is_borne_out = figures or (len(texts) > 2 and (are_shares or is_dated or are_thirds))
    return Strength.HINTED if is_borne_out else Strength.NONE


def _name_ranks(parsed: Sequence[names.Name], texts: Sequence[str]) -> bool:
    """Tell whether the names give ranks, as "Top 10%" does, or a whole set such as Q1 to Q5."""
    if sum(x.kind in ("span", "ranks", "size", "money") for x in parsed) > 1:
        return True
    if any(x.kind == "range" and x.span and x.span[1] == 100 for x in parsed):
        return True
    ordinals = [text for x, text in zip(parsed, texts) if x.kind == "ordinal"]
    is_coded = all(re.fullmatch(r"(qu?|d|dec)\d+", words.key(x)) for x in ordinals)
    if is_coded:
        return max((x.value for x in parsed if x.kind == "ordinal"), default=0) in (5, 9, 10)
    return len(ordinals) in (5, 10) and any(x.is_anchored for x in parsed)


def _has_groups_across(reading: Reading) -> bool:
    """Tell whether unused headers name groups, so that each row is more likely a table itself."""
    titles = [reading.header[j] for j in reading.unused]
    return sum(bool(names.parse(x).kind) or any(map(str.isdigit, x)) for x in titles) > 1


def _may_be_a_bare_list(sheet: Sheet, reading: Reading) -> bool:
    """Tell whether figures may be the incomes of groups, though no word says who the groups are.

    Names of firms or goods beside the figures would count against that.
    """
    group, role = reading.columns_of("group"), words.role(reading.title)
    if words.speaks_of_income(reading.title):
        return True
    if not group:
        return role != "total" or not reading.unused
    if words.OF_GROUPS.search(words.plain(reading.header[group[0]])):
        return True
    own = Columns(sheet, reading).texts(group[0])
    are_means = role == "mean" and not _has_groups_across(reading)
    return are_means or (role != "total" and len(set(own)) < len(own))
