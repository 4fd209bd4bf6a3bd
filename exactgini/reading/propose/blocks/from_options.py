"""Find the cells that the user's options point at. An option that points nowhere is an error."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ....errors import InputError, quoted
from ...grid import Area, Grid, Series, is_range, letters
from ...options import (
    EDGES,
    INCOMES,
    MAIN_ROLES,
    NO_INCOMES,
    SCALARS,
    Options,
    named,
)
from ...reading import Reading
from ...words import body, headers, headings, names
from ...words import vocabulary as words
from ...words.numerals import is_number


def with_ranges(grid: Grid, options: Options) -> Options:
    """Return the options with each list of single cells, such as L9,L10, rewritten as ranges.

    A text that also matches a header is left alone, since the header takes precedence.
    """
    changed: Any = {}
    for role, text in pointing(grid, options).items():
        cells = [x.strip() for x in text.split(",")]
        ranges = ",".join(x if ":" in x else f"{x}:{x}" for x in cells)
        may_be_cells = role in SCALARS or (len(cells) > 1 and role in options)
        if may_be_cells and is_range(ranges) and not any(headers.anywhere(grid, x) for x in cells):
            changed[role] = ranges
    return options | changed  # type: ignore[no-any-return]


def check(grid: Grid, options: Options) -> None:
    """Refuse an option that points at no cells, or at a header that several columns share."""
    for text in (*pointing(grid, options).values(), *_by(options)):
        if found := headers.find(grid, [text], False):
            _columns(found[1], text)
        elif is_range(text):
            grid.area(text)
        elif not headers.anywhere(grid, text):
            raise headers.no_such_column(grid, [text])


def pointing(grid: Grid, options: Options) -> dict[str, str]:
    """Return the options that point at cells, and not those that list figures or names."""
    return {role: x for role, x in named(options).items() if not _listed(role, x, grid)}


def wanted(grid: Grid, options: Options) -> list[str]:
    """Return the headers and patterns that the options name, which a header row must contain."""
    return [x for x in (*pointing(grid, options).values(), *_by(options)) if not is_range(x)]


def _by(options: Options) -> list[str]:
    return [x for x in options["by"] if x.lower() != "none"]


def _listed(role: str, text: str, grid: Grid) -> Series | None:
    """Return an option's text as a list of figures or names, or None if it points at cells."""
    if "*" in text:
        return None
    if role in SCALARS:
        return Series([text]) if is_number(text) else None
    texts = [x.strip() for x in text.split(",")]
    if role in EDGES:
        is_list = all(is_number(x) or not x for x in texts) and text not in grid.rows[0]
    elif role in ("group", "population") and len(texts) > 1:
        kinds = (*names.RANKED, "point", "number") if role == "group" else ("number",)
        is_list = all(names.parse(x).kind in kinds for x in names.with_numerals(texts))
        is_list = is_list and not any(headers.matching(row, text) for row in grid.rows[:20])
    else:
        is_list = False
    return Series(texts) if is_list else None


def block(grid: Grid, options: Options) -> Reading:
    """Return the reading whose incomes, counts or percentile edges the options name."""
    given, needed = pointing(grid, options), wanted(grid, options)
    roles = [x for x in given if x in INCOMES] or [x for x in MAIN_ROLES if x in given][:1]
    main_areas = {role: given[role] for role in roles}
    if not main_areas:
        raise InputError("name the counts with --population, or the edges with --edge")
    found = headers.find(grid, needed, False) if needed else None
    if all(map(is_range, main_areas.values())):
        areas = {role: grid.area(text) for role, text in main_areas.items()}
        first = next(iter(areas.values()))
        header = found[1] if found else headings.over_first_row(grid, first).header(grid)
        return with_named_cells(grid, Reading(areas, header, options, True))
    if found is None:
        raise headers.no_such_column(grid, needed)
    role, text = next(iter(main_areas.items()))
    return below_header(grid, options, found, role, _columns(found[1], text))


def without_incomes(grid: Grid, options: Options, **found: Area | str) -> Reading:
    """Return a reading of counts or percentile edges, with no incomes.

    ``found`` holds the options that a finder has guessed. The user's own options take precedence.
    """
    given = {name: x for name, x in options.items() if x is not None}
    texts = {name: str(x) for name, x in found.items()}
    merged: Any = {**options, **texts, **given, **NO_INCOMES}
    return block(grid, merged)


def below_header(
    grid: Grid, options: Options, found: tuple[int, list[str]], role: str, columns: Sequence[int]
) -> Reading:
    """Return a reading that gives these columns a role, in the rows below their header."""
    row, header = found
    used = list(columns)
    if len(used) == 1:
        used += [j for j, x in enumerate(header) if words.role(x) in words.SIZES][:1]
    rows, notes = body.required_rows(grid, row, used)
    reading = Reading({role: Area(rows, columns)}, header, options, False, row, notes=notes)
    return with_named_cells(grid, reading)


def with_named_cells(grid: Grid, reading: Reading) -> Reading:
    """Return the reading with the cells and label columns that its options name added to it.

    Columns that have neither a header nor any content are dropped from its main areas.
    """
    cells = dict(reading.cells)
    for role, text in named(reading.options).items():
        if role not in cells:
            cells[role] = _listed(role, text, grid) or _located(grid, reading, text)
    for role, (rows, columns) in reading.main_areas.items():
        filled = [j for j in columns if reading.header[j] or any(grid.down(rows, j))]
        cells[role] = Area(rows, filled)
    by = [j for name in _by(reading.options) for j in _located(grid, reading, name).columns]
    return replace(reading, cells=cells, by=by)


def _columns(header: Sequence[str], text: str) -> list[int]:
    found = headers.matching(header, text)
    if len({header[j] for j in found}) < len(found):
        places = " and ".join(map(letters, found[:12]))
        raise InputError(f"{quoted(text)} heads the columns {places}; give a cell range")
    return found


def _located(grid: Grid, reading: Reading, text: str) -> Area:
    rows = reading.main_area.rows
    if found := _columns(reading.header, text):
        return Area(rows, found)
    if not is_range(text):
        raise headers.no_such_column(grid, [text])
    area = grid.area(text)
    return area._replace(rows=rows) if area.rows == rows else area
