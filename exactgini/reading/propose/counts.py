"""Finding tables without incomes: counts by bracket, and percentile limits.

A proposal is a few options, which ``find`` follows as if the user had given them.
"""

import re
from collections.abc import Callable, Sequence
from typing import Any

from ...arithmetic import ratio
from ...errors import InputError, quoted
from ...model.validation import fitting_whole
from ..grid import Area, Grid, Strip, runs
from ..layout import Layout
from ..options import EDGES, INCOMES, OVERALL, Options, columns
from ..words import headers, names
from ..words import vocabulary as words
from ..words.headers import SEARCHED_ROWS
from ..words.numerals import Numerals, is_number
from . import doubts

LEADS = ("population", *EDGES)
_SEARCHED_COLUMNS, _SAMPLE = 12, 50
_PARTS = ("share", "percent", "percentage", "pct", "percentdistribution", "percentoftotal")


def proposal(grid: Grid, options: Options, numerals: Numerals) -> dict[str, Any] | None:
    """None if the file shows no such table, or has incomes that it would be a loss to ignore."""
    given = columns(options)
    is_asked = any(given.get(role, "").lower() == "none" for role in INCOMES)
    named = {role: x for role, x in given.items() if x.lower() != "none"}
    texts = (
        x for role, x in named.items() if role == "population" or not is_number(x.split(",")[0])
    )
    wanted = [x for x in texts if headers.anywhere(grid, x)]
    row, header = headers.find(grid, wanted, False) or (0, [])
    taken = {j for x in wanted for j in headers.matching(header, x)}
    below = range(row + 1, min(row + _SAMPLE, len(grid.rows)))
    roles = {
        j: _role(x)
        for j, x in enumerate(header)
        if j not in taken and any(map(is_number, grid.down(below, j)))
    }
    side = _bracket_side(grid)
    roles |= {
        j: "share" for j in roles if words.key(header[j]) == "share" and not (side or is_asked)
    }
    sizes = next((x for said in words.SIZES if (x := [j for j in roles if roles[j] == said])), [])
    sizes = [] if words.is_gpinter(header) or "population" in given else sizes
    has_many = len(headers.matching(header, named.get("population", ""))) > 2
    has_incomes = {"mean", "total", "share", "L", "top share", "top mean"} & set(roles.values())
    is_edged = bool(named.keys() & EDGES)
    if has_many and (
        is_edged or names.is_bracket(header[headers.matching(header, named["population"])[1]])
    ):
        return {}
    if found := _across(grid, named, is_asked):
        return found
    if not is_asked and (has_incomes or headers.families(header)):
        return None
    if "population" in named or len(sizes) == 1:
        has_edges = is_edged or set(roles.values()).intersection(EDGES)
        if not is_asked and ("income" in roles.values() or not (has_edges or side)):
            return None
        return {"population": header[sizes[0]]} if sizes else {}
    if side:
        return _beside_brackets(grid, side, numerals)
    return {} if is_edged else _limits(grid, header, roles, is_asked)


def is_wide(grid: Grid, layout: Layout, options: Options) -> bool:
    """Whether a lone column of means is rather the overall mean of each row's brackets."""
    if layout.across or len(layout.lead.columns) > 1 or layout.cells.keys() & EDGES:
        return False
    group = layout.areas.get("group")
    texts = grid.down(group.rows[:_SAMPLE], group.columns[0]) if group else []
    is_ranked = group and names.parts_of(layout.header[group.columns[0]])
    if is_ranked or any(names.parse(x).kind in (*names.RANKED, "money") for x in texts):
        return False
    return bool(_across(grid, columns(options), False))


def _role(header: str) -> str | None:
    """Beside brackets, a bare share is one of people."""
    word = words.key(header.replace("%", "percent"))
    if word.removeprefix("cumulative") not in _PARTS:
        return words.role(header)
    return "population share" if word in _PARTS else "p"


def _is_money(grid: Grid, texts: Sequence[str], last_row: int) -> bool:
    """Ranges may be of anything, so a currency or a heading must speak of income."""
    headings = (x for row in grid.rows[:last_row][:SEARCHED_ROWS] for x in row if x)
    return any(names.parse(x).kind == "money" for x in texts) or any(
        words.role(x) == "bracket" or words.speaks_of_income(x) for x in headings
    )


def _across(grid: Grid, named: dict[str, str], is_asked: bool) -> dict[str, Any] | None:
    """A header row of brackets, or of percentiles."""
    for row, cells in enumerate(grid.rows[:SEARCHED_ROWS] if not named.keys() & LEADS else ()):
        if headers.is_data(cells):
            break
        brackets = [j for j, x in enumerate(cells) if names.is_bracket(x)]
        limits = [j for j, x in enumerate(cells) if names.rank(x) not in (None, 100)]
        if len(brackets) > 2 and _is_money(grid, cells, row + 1):
            first, last = brackets[0], brackets[-1]
            first -= first > 0 and bool(names.NO_INCOME.match(cells[first - 1]))
            role, own = (
                "population",
                [j for j in range(first, last + 1) if words.subject(cells[j]) != "error"],
            )
        elif len(limits) > 1 and not any(names.rank(x) == 100 for x in cells):
            role, own = "edge", limits
        else:
            continue
        families = [x for x in headers.families(cells) if not set(x) & set(own)]
        if row + 1 < len(grid.rows) and (is_asked or not families):
            return {role: str(Area(headers.body(grid, row, own)[0], own)), "tables": "rows"}
    return None


def _side(grid: Grid, is_name: Callable[[str], object]) -> Area | None:
    """The column with the most such names, and their rows."""
    sample = range(min(len(grid.rows), SEARCHED_ROWS))
    counted = [
        (sum(bool(is_name(x)) for x in grid.down(sample, j)), -j)
        for j in range(min(grid.width, _SEARCHED_COLUMNS))
    ]
    count, j = max(counted)
    rows = [
        r for r, cells in enumerate(grid.rows) if is_name(cells[-j]) and len(grid.filled(r)) > 1
    ]
    return Area(rows, [-j]) if count > 1 and rows[1:] else None


def _bracket_side(grid: Grid) -> Area | None:
    """The column that names brackets of income."""
    side = _side(grid, names.is_bracket)
    if side is None:
        return None
    texts = grid.down(side.rows[:_SAMPLE], side.columns[0])
    return side if _is_money(grid, texts, side.rows[0]) else None


def _figures(grid: Grid, side: Area) -> dict[int, str | None]:
    """The columns of figures beside names, with what their titles say of them."""
    rows, (own,) = side.rows[:_SAMPLE], side.columns
    found = [j for j in range(grid.width) if j != own and any(map(is_number, grid.down(rows, j)))]
    over = headers.above(grid, Area(rows, found or [own]))[rows[0]]
    header = over.header(grid)
    return {
        j: "population" if _role(header[j]) in words.SIZES[:2] else doubts.subject(grid, over, j)
        for j in found
        if not words.is_identifier(header[j]) or re.search(r"\d{4}", header[j])
    }


def _beside_brackets(grid: Grid, side: Area, numerals: Numerals) -> dict[str, Any] | None:
    """Every row that touches the brackets is kept, so that none is lost in silence."""
    said = _figures(grid, side)
    has_figures = [
        r for r, cells in enumerate(grid.rows) if headers.is_data([cells[j] for j in said])
    ]
    own = set(side.rows)
    blocks = [x for x in runs(sorted({*has_figures, *own})) if own.intersection(x)]
    rows = [r for block in blocks for r in block]
    kept = [j for j, x in said.items() if x == "population"]
    for j in [] if kept else [j for j, x in said.items() if x in (None, "share", "income")]:
        parts = numerals.readable(grid.strip([r for r in blocks[0] if r in own], [j]))
        rest = numerals.readable(grid.strip([r for r in blocks[0] if r not in own] or [0], [j]))
        is_whole = fitting_whole(sum(parts), ratio(len(parts), 2)) or sum(parts) in rest
        kept += [j] * bool(is_whole and not words.speaks_of_income(_title(grid, rows, j)))
    if not said:
        return None
    if not kept:
        named = [j for j in said if "value" in _title(grid, rows, j).lower()]
        where = Area(rows, named or list(said))
        raise InputError(
            f"{side} holds income brackets; if {where} counts their people, give --population "
            f"{where} --mean none, or else name the incomes with --mean, --total or --share"
        )
    group = str(Area(rows, side.columns))
    return {"population": str(Area(rows, kept)), "group": group, "tables": "columns"}


def _title(grid: Grid, rows: Sequence[int], column: int) -> str:
    return headers.above(grid, Area(rows[:1], [column]))[rows[0]].header(grid)[column]


def _limits(
    grid: Grid, header: Sequence[str], roles: dict[int, str | None], is_asked: bool
) -> dict[str, Any] | None:
    """A column that is headed as limits, or figures beside percentiles."""
    headed = [j for j in roles if roles[j] in EDGES or words.subject(header[j]) == "edge"]
    unit = next((j for j, x in enumerate(header) if names.parts_of(x) and j not in headed), None)
    parts = None if unit is None else names.parts_of(header[unit])
    if parts == 100 and unit in roles and not headed:
        headed = [j for j in roles if j != unit and not words.is_identifier(header[j])]
    if len(headed) == 1 and (words.is_gpinter(header) or any(map(names.heads_groups, header))):
        name = header[headed[0]]
        is_lower = roles[headed[0]] == "lower_edge" or "lower" in name.lower()
        count = sum(is_number(cells[headed[0]]) for cells in grid.rows[:SEARCHED_ROWS])
        if not (is_lower or re.search("upper|top|max", name, re.I) or count % (parts or 1)):
            raise InputError(
                f"say whether {quoted(name)} has each group's upper limit or its lower one, "
                "with --edge or --lower-edge, and add --mean none"
            )
        return {"lower_edge" if is_lower else "edge": name}
    side = _side(grid, lambda text: names.rank(text) is not None)
    if side is None:
        return None
    texts = grid.down(range(len(grid.rows)), side.columns[0])
    has_groups = any(names.parse(x).kind in names.RANKED for x in texts if names.rank(x) is None)
    kept = [j for j, x in _figures(grid, side).items() if x in (None, "edge", "income")]
    if not kept or (not is_asked and (has_groups or 100 in map(names.rank, texts))):
        return None
    return {"edge": str(Area(side.rows, kept)), "group": str(side), "tables": "columns"}


def runs_across(grid: Grid, layout: Layout) -> bool:
    """Where counts or limits fill several rows and several columns."""
    rows, own = layout.lead
    titles = [layout.header[j] for j in own]
    if 2 * sum(names.is_bracket(x) or names.rank(x) is not None for x in titles) > len(own):
        return True
    listed = next((x for x in layout.cells.values() if isinstance(x, Strip) and x.texts[1:]), None)
    edges = layout.areas.get("edge") or layout.areas.get("lower_edge")
    if "population" in layout.leads and edges:
        return len(edges.columns) > 1
    fits = [0 <= n - len(listed.texts) <= 2 if listed else False for n in (len(own), len(rows))]
    is_headed = not (layout.is_ranged or any(re.search(r"\b(19|20)\d\d\b", x) for x in titles))
    if all(fits) and not is_headed:
        raise InputError("the edges fit the rows and the columns; give --tables rows or columns")
    return fits[0] if listed else is_headed and not _bracket_side(grid)


def complete(grid: Grid, layout: Layout, header_row: int, notes: list[str]) -> None:
    """Edges from the names, and a mean from a row that is called so."""
    (role, (rows, own)), group = *layout.leads.items(), layout.areas.get("group")
    if role == "population" and not layout.cells.keys() & EDGES:
        if layout.across and not group:
            over = (
                headers.above(grid, Area(rows[:1], own))[rows[0]].band if layout.is_ranged else ()
            )
            group = Area(over[:1] or [header_row], own)
        if not group:
            raise InputError("counts need the edges of their brackets; give --edge")
        layout.cells["edge"] = group
    if role == "population" and (said := _role(layout.header[own[0]])) in words.SIZES:
        layout.kinds.setdefault("population", str(said))
    for j in [] if layout.across or role != "population" else layout.unused:
        title = layout.header[j]
        if not (
            _role(title) or words.subject(title) in ("error", "other") or words.is_identifier(title)
        ) and is_number(grid.rows[rows[-1]][j]):
            notes.append(f"{quoted(layout.label(j))} is not used; --mean or --total takes incomes")
    listed = layout.cells.get("edge")
    if layout.across and isinstance(listed, Strip) and len(own) == len(listed.texts) + 2:
        _drop_total(grid, layout, notes)
    if group and not (layout.across or layout.cells.keys() & OVERALL):
        near = range(max(rows[0] - 3, 0), min(rows[-1] + 4, len(grid.rows)))
        texts = zip(near, grid.down(near, group.columns[0]))
        means = [
            r for r, x in texts if names.parse(x).kind == "statistic" and words.subject(x) == "mean"
        ]
        if len(means) == 1 and not layout.by and len(runs(rows)) == 1:
            layout.cells["overall_mean"] = Area(means, own)
            notes.append(f"took the overall mean from row {means[0] + 1}")


def _drop_total(grid: Grid, layout: Layout, notes: list[str]) -> None:
    """One column too many for the edges, which is the sum of the others."""
    rows, own = layout.lead
    sample = [Numerals(grid, None).readable(grid.strip([r], own)) for r in rows[:_SAMPLE]]
    for i in (0, -1):
        if any(sample) and all(2 * x[i] == sum(x) for x in sample if len(x) == len(own)):
            notes.append(f"left out {quoted(layout.label(own[i]))}, the total of the others")
            layout.cells["population"] = Area(rows, [j for j in own if j != own[i]])
            return
