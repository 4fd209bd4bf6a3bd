"""Decide what the figures are: margins of error, running totals, shares, means or totals."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from ....arithmetic import Number
from ....errors import InputError, quoted
from ....model.validation import fitting_whole
from ...cut.cutter import cut
from ...cut.selection import statistic_columns
from ...grid import Area
from ...options import EDGES, OVERALL, denies_incomes
from ...reading import Reading, SizeKind
from ...sheet import Outline, Sheet
from ...words import headings, labels, spans
from ...words import vocabulary as words

_SAMPLE, _SEARCHED_TABLES = 30, 300
_MAY_RUN = "no word says whether the figures are running shares (--cumulative)"
_MEANS_OR_TOTALS = "no word says whether the incomes are means or totals (--mean or --total)"


def outlines(sheet: Sheet, reading: Reading, most: int = _SAMPLE) -> Iterator[Outline]:
    """Yield the outlines of a reading's first tables, at most ``most`` of them.

    An error in cutting the tables just ends the outlines, since the audit reports it later.
    """
    try:
        for table in islice(cut(sheet.grid, reading, []), most):
            yield Outline.at(table, reading, sheet.numerals)
    except InputError:
        return


def without_errors(sheet: Sheet, reading: Reading) -> Reading:
    """Return the reading without the margins of error that a range or a pattern took in."""
    if reading.options.get("group") == "none":
        return reading
    for role, area in reading.main_areas.items():
        said = headings.subjects(sheet.grid, area, reading.header, reading.is_ranged)
        errors = [j for j in area.columns if said[j] == "error"]
        if 0 < len(errors) < len(area.columns):
            kept = Area(area.rows, [j for j in area.columns if j not in errors])
            where = reading.option_text(Area(area.rows, errors))
            reading = reading.with_cells(**{role: kept})
            reading = reading.noting(f"set aside {quoted(where)}, headed as margins of error")
    return reading


def running(sheet: Sheet, reading: Reading) -> Reading:
    """Record in the reading whether its sizes and incomes are running totals.

    The headers or --cumulative decide. Also record the unit of the sizes, and deal with a size or a
    mean that is the same on every row.
    """
    sizes, is_told = reading.columns_of("population"), reading.options.get("cumulative")
    role_of = words.role if reading.has_incomes else words.role_beside_brackets
    if sizes and (said := role_of(reading.header[sizes[0]])) in words.SIZES:
        reading = reading.with_meaning(sizes=SizeKind(said))
    title = reading.title
    is_headed = words.role(title) == "L"
    if is_told or (is_headed and "mean" not in reading.cells):
        reading = reading.with_meaning(incomes_run=True)
    if is_headed and not reading.options.get("share") and not words.speaks_of_shares(title):
        reading = reading.with_meaning(shares_are_guessed=True)
    if is_told and "population" in reading.cells and not _has_equal_sizes(sheet, reading):
        reading = reading.with_meaning(sizes=SizeKind.RUNNING)
    reading = _with_the_unit_of_sizes(sheet, reading)
    return _with_repeated_mean(sheet, _without_repeated_size(sheet, reading))


def _with_the_unit_of_sizes(sheet: Sheet, reading: Reading) -> Reading:
    """Record in the reading what the file says about the unit of the groups' sizes."""
    sizes, grid = reading.areas.get("population"), sheet.grid
    if sizes is None:
        return reading
    if reading.sizes_run:
        over = headings.over_first_row(grid, sizes).texts(grid, sizes.columns[0])
        titles = grid.titles(min(sizes.rows) if reading.is_ranged else reading.header_row)
        own = [x for x in (*over, *titles) if x not in reading.header]
        return reading.with_meaning(size_titles=tuple(own))
    # Any title, note or further column could give a unit, in words that are not known here.
    has_nothing_else = not reading.unused and sum(map(any, grid.rows)) == len(sizes.rows) + 1
    is_counted = words.counts_single_people(reading.header[sizes.columns[0]])
    return reading.with_meaning(counts_persons=has_nothing_else and is_counted)


def _has_equal_sizes(sheet: Sheet, reading: Reading) -> bool:
    first = next(outlines(sheet, reading), None)
    return bool(first and reading.has_incomes and len(first.sizes) > len(set(first.sizes)) == 1)


def _without_repeated_size(sheet: Sheet, reading: Reading) -> Reading:
    """Drop a guessed column of sizes that has one figure for groups named as unequal."""
    sizes = reading.areas.get("population")
    is_guessed = sizes and reading.has_incomes and not reading.options.get("population")
    if not (sizes and is_guessed and "group" in reading.cells) or reading.across:
        return reading
    first = next(outlines(sheet, reading), None)
    if first is None or first.groups.is_equal:
        return reading
    texts = first.raw.series_of["population"].texts
    if len(set(first.sizes)) != 1 and not (texts[0] and not any(texts[1:])):
        return reading
    note = f"set aside {quoted(reading.option_text(sizes))}, one figure for unequal groups"
    return reading.without("population").with_meaning(sizes=SizeKind.COUNTS).noting(note)


def _with_repeated_mean(sheet: Sheet, reading: Reading) -> Reading:
    """Take a mean that is the same on every row of a table of counts as its overall mean."""
    if reading.has_incomes or reading.across or reading.has(*OVERALL):
        return reading
    means = [j for j in reading.unused if words.role(reading.header[j]) == "mean"]
    if len(means) != 1 or denies_incomes(reading.given):
        return reading
    own = [sheet.figures(x.rows, means) for x in outlines(sheet, reading)]
    if not any(own) or any(len(set(x)) > 1 for x in own):
        return reading
    note = f"took {quoted(reading.header[means[0]])}, the same on every row, as the overall mean"
    return reading.with_columns("overall_mean", means).noting(note)


def roles(sheet: Sheet, reading: Reading) -> list[Reading]:
    """Return the alternative readings of incomes that no header calls means, totals or shares.

    The labels of their rows may settle the role of some. A reading with no such incomes is returned
    as the only alternative.
    """
    area = reading.main_areas.get("income")
    if area is None:
        return [reading]
    said: dict[int, str] = {}
    for j in statistic_columns(reading):
        texts = zip(area.rows, labels.continued(sheet.grid.down(area.rows, j)))
        said |= {row: kind for row, text in texts if (kind := words.kind_of_income(text))}
    tables = outlines(sheet, reading.with_options(nested=False), _SEARCHED_TABLES)
    unexplained = (x for x in tables if x.raw.role == "income" and x.raw.rows[0] not in said)
    own = list(islice(unexplained, _SAMPLE))

    def taken_as(usual: str) -> Reading:
        return _assigned(reading, [said.get(row, usual) for row in area.rows])

    if not own:
        return [taken_as(min(said.values(), default="mean"))]
    as_shares = taken_as("share").with_meaning(shares_are_guessed=True)
    if reading.meaning.incomes_run or _are_shares(reading, own):
        return [as_shares]
    as_means = taken_as("mean").noting("took the incomes as means, as they do not sum to 1 or 100")
    if _leaves_out_counted_groups(own[0]):
        as_means = as_means.doubting(_MEANS_OR_TOTALS)
    alternatives = [as_means.with_meaning(means_are_guessed=True)]
    if _totals_would_differ(reading, own) or as_means.doubt:
        alternatives.append(taken_as("total").doubting(_MEANS_OR_TOTALS))
    ends = {x.figures[-1] for x in own if x.figures}
    if ends and ends <= {1, 100}:
        sums = as_shares.with_meaning(incomes_run=True).with_options(cumulative=True)
        sums = sums.noting("took the figures as running shares, as each table ends at the whole")
        alternatives.append(sums if len(own) > 1 else sums.doubting(_MAY_RUN))
    return alternatives


def _assigned(reading: Reading, roles: list[str]) -> Reading:
    """Return the reading with each row of its unexplained incomes in the role listed for it."""
    rows, columns = reading.main_areas["income"]
    cells = dict(reading.without("income").cells)
    for role in dict.fromkeys(roles):
        own = [row for row, said in zip(rows, roles) if said == role]
        area = Area(rows if own == rows else own, columns)
        if known := reading.main_areas.get(role):
            area = Area(*(sorted({*a, *b}) for a, b in zip(area, known)))
        cells = {role: area} | cells | {role: area}
    reading = replace(reading, cells=cells)
    return replace(reading, is_ranged=reading.is_ranged or len(reading.main_areas) > 1)


def _are_shares(reading: Reading, tables: Sequence[Outline]) -> bool:
    """Tell whether the unexplained incomes look like shares in at least half of the tables.

    Beside sizes, a column headed "Income" is taken as money, whatever it sums to.
    """
    if "population" in reading.cells and words.role(reading.title):
        return False
    votes = [_looks_like_shares(x) for x in tables if x.figures and not x.fault]
    return 2 * sum(votes) >= len(votes) > 0


def _looks_like_shares(table: Outline) -> bool:
    has_total = fitting_whole(sum(table.figures[:-1]), 2) == table.figures[-1]
    has_signs = "%" in "".join(table.raw.series_of["income"].texts)
    return is_near_a_whole(table.figures) or has_total or has_signs


def is_near_a_whole(values: Sequence[Number]) -> bool:
    """Tell whether values sum near enough to 1 or 100 to be shares.

    The test is loose, since one of them may be mistyped or missing.
    """
    return any(2 * whole < 5 * sum(values) < 6 * whole for whole in (1, 100))


def _leaves_out_counted_groups(table: Outline) -> bool:
    """Tell whether a table with sizes leaves out groups that lie inside other groups.

    The figures of those groups would show whether the incomes are means or totals.
    """
    left_out = len(table.raw.names) - len(table.groups.positions)
    has_inner = left_out > (0 if table.groups.total is None else 1)
    return has_inner and bool(table.groups.spans) and "population" in table.raw.series_of


def _totals_would_differ(reading: Reading, tables: Sequence[Outline]) -> bool:
    sizes = reading.columns_of("population")
    if sizes and "weight" in reading.header[sizes[0]].lower():
        return False  # what is weighted is a mean
    has_money = reading.has(*EDGES, "median")
    if has_money or reading.options.get("cap") or reading.options["floor"] or reading.is_nested:
        return True
    return any(len(set(x.sizes)) > 1 or (sizes and not x.sizes) for x in tables)


def chained(sheet: Sheet, reading: Reading) -> Reading:
    """Return the reading as nested if its shares are of the poorest 20%, 40% and so on.

    Each such group holds the one before. The same goes for shares counted from the top.
    """
    if reading.role != "share" or "population" in reading.areas:
        return reading
    is_told = reading.options.get("cumulative")
    first = next(outlines(sheet, reading.with_options(nested=False, population=None), 1), None)
    if first is None or not (first.fault or (is_told and not (first.groups.spans or first.sizes))):
        return reading
    nested = reading.without("population").with_options(nested=True)
    if is_told:
        nested = nested.with_meaning(sizes=SizeKind.COUNTS, incomes_run=False, groups=spans.RUNNING)
        nested = replace(nested, used=("cumulative",))
    ranks = next(outlines(sheet, nested, 1)).groups.spans
    is_chain = {low for low, _ in ranks} == {0} or {high for _, high in ranks} == {100}
    return nested if is_chain and len(ranks) > 1 else reading
