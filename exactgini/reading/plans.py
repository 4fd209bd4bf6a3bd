"""Which cells play which role, from the user's options and from the headers."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..errors import InputError, quoted
from . import brackets, headers
from . import vocabulary as words
from .grid import Grid, is_range, letters
from .numerals import is_number
from .options import Options

ROLE_NAMES = {"upper": "edges", "lower": "lower edges", "bracket": "edges", "income": "incomes"}
_SIZE_ROLES = ("population", "population share", "p")
_EDGE_ROLES = ("upper", "lower", "bracket")
RUNNING = {"population": "p", "share": "L", "total": "L", "income": "L"}
_OPTIONS = {
    **dict.fromkeys(_SIZE_ROLES, "population"),
    "upper": "edge",
    "bracket": "edge",
    "lower": "lower-edge",
    "L": "share",
}


class Area(NamedTuple):
    """``rows`` is None for a named column, which takes the rows of the incomes."""

    columns: list[int]
    rows: list[int] | None = None


@dataclass
class Plan:
    """``areas`` starts with the incomes. ``header`` names each column of the grid."""

    areas: dict[str, Area]
    header: list[str]
    rows: list[int]
    passed_over: list[int] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)

    @property
    def income(self) -> Area:
        return next(iter(self.areas.values()))

    @property
    def used(self) -> set[int]:
        return {j for area in self.areas.values() for j in area.columns}

    def name(self, column: int) -> str:
        text = self.header[column] if column < len(self.header) else ""
        return " ".join(text.split())

    def label(self, column: int) -> str:
        name = self.name(column)
        is_unique = name and sum(" ".join(x.split()) == name for x in self.header) == 1
        return name if is_unique else f"{name} {letters(column)}".strip()

    def where(self, area: Area) -> str:
        if area.rows is not None:
            return headers.span(area.columns, area.rows)
        ends = dict.fromkeys(self.name(j) for j in (area.columns[0], area.columns[-1]))
        return " to ".join(quoted(name, 30) for name in ends)

    def mismatch(self, role: str) -> InputError:
        return InputError(
            f"the {ROLE_NAMES.get(role, role)} in {self.where(self.areas[role])} and the incomes "
            f"in {self.where(self.income)} differ in shape; give one figure for each group"
        )

    def locate(self, grid: Grid, name: str) -> Area:
        """A name, pattern or cell range, as cells."""
        found = headers.matching(self.header, name)
        if found:
            return Area(found)
        if is_range(name):
            rows, columns = grid.area(name)
            return Area(list(columns), list(rows))
        raise headers.not_found(grid, [name])


def make(grid: Grid, options: Options) -> Plan | None:
    """None if no header is recognised and the user named no income column."""
    given = {role: x for role, x in options.columns.items() if x.lower() != "none"}
    names = [x for x in (*given.values(), *options.by_columns) if not is_range(x)]
    income = next((role for role in ("mean", "total", "share") if role in given), None)
    if income and is_range(given[income]):
        plan = _around_range(grid, given[income], names)
        recognised = {
            role: area
            for role, area in _by_role(plan.header).items()
            if role in _SIZE_ROLES[:2] and len(grid.area(given[income])[1]) == 1
        }
    else:
        headers.unwrap(grid)
        row = headers.find(grid, names, needs_income=income is None)
        if row is None:
            if names:
                raise headers.not_found(grid, names)
            return None
        plan = Plan({}, list(grid.rows[row]), [row])
        if not plan.header[0]:  # a corner cell is often merged with those above it
            plan.header[0] = _corner(grid, row)
        recognised = _recognise(grid, row, plan)
    named = {role: plan.locate(grid, name) for role, name in given.items()}
    for role, area in named.items():
        if len({plan.name(j) for j in area.columns}) < len(area.columns) and area.rows is None:
            places = " and ".join(map(letters, area.columns[:12]))
            raise InputError(f"{quoted(given[role])} heads the columns {places}; give a cell range")
    plan.areas = _choose(plan, named, recognised, options)
    if plan.income.rows is None:
        figures = [
            j for r, area in plan.areas.items() for j in area.columns if r not in _EDGE_ROLES
        ]
        plan.rows, plan.passed_over = headers.body(grid, plan.rows[0], figures)
        if not plan.rows:
            raise InputError("there are no rows of figures below the header")
        _add_brackets(grid, plan, options)
    return plan


def _corner(grid: Grid, row: int) -> str:
    above = (r for r in range(row - 1, -1, -1) if len(grid.filled(r)) > 1)
    return next(filter(None, (grid.text(r, 0) for r in above)), "")


def _around_range(grid: Grid, text: str, names: list[str]) -> Plan:
    rows, columns = grid.area(text)
    if not any(grid.text(row, j) for row in rows for j in columns):
        raise InputError(f"the range {text} is empty")
    band = headers.above(grid, rows[0], columns[0])
    width = max(map(len, grid.rows))
    header = [next(filter(None, (grid.text(r, j) for r in band)), "") for j in range(width)]
    if names and (row := headers.find(grid, names, needs_income=False)) is not None:
        header = list(grid.rows[row])
    return Plan({}, header, [row for row in rows if grid.filled(row)])


def _by_role(header: Sequence[str]) -> dict[str, Area]:
    found: dict[str, Area] = {}
    for j, text in enumerate(header):
        if role := words.role(text):
            found.setdefault(role, Area([])).columns.append(j)
    return found


def _recognise(grid: Grid, row: int, plan: Plan) -> dict[str, Area]:
    header = grid.rows[row]
    found: dict[str, Area] = {}
    band = [row, *(r for r in range(row - 1, -1, -1) if grid.filled(r))]
    for columns in headers.families(header):
        over = (headers.title(grid, [row, r], columns[0]) for r in band[1:3])
        stem = words.numbered(header[columns[0]])
        role = words.role_in(stem[0] if stem else "") or next(
            (x for x in map(words.role_in, over) if x in ("mean", "share")), "income"
        )
        if role in (*headers.INCOME_ROLES, "income") and set(found) - {"population", "upper"}:
            others = f"{letters(min(columns))} to {letters(max(columns))}"
            plan.remarks.append(f"the columns {others} hold groups too, and were not used")
        else:
            found.setdefault(role, Area(columns))
    if set(found) - {"population", "upper"}:
        return found
    found = _by_role(header)
    keys = {words.key(text): j for j, text in enumerate(header)}
    if "p" in keys and set(keys) & {"thr", "bracketsh", "bracketavg", "topsh", "topavg"}:
        found["fractile"] = found.pop("p")
        found.pop("population", None)
        found.pop("mean", None)
        if "bracketavg" in keys:
            found["mean"] = Area([keys["bracketavg"]])
    return found


def _choose(
    plan: Plan, named: dict[str, Area], recognised: dict[str, Area], options: Options
) -> dict[str, Area]:
    """One income role, at most one size role, and the edges. What the user named comes first."""
    taken = {j for area in named.values() for j in area.columns}
    free = {r: a for r, a in recognised.items() if not taken & set(a.columns)}
    incomes: tuple[str, ...] = (*headers.INCOME_ROLES, "income")
    if "p" in free and "L" in free and not set(_SIZE_ROLES[:2]) & {*free, *named}:
        incomes = ("L", *incomes)
    chosen: dict[str, Area] = {}
    for roles in (incomes, ("fractile", *_SIZE_ROLES), ("upper",), ("lower",), ("bracket",)):
        role = next((r for source in (named, free) for r in roles if r in source), None)
        is_edge = roles[0] in _EDGE_ROLES
        if role is None or (role not in named and _is_declined(role, is_edge, options)):
            if not chosen:
                raise InputError("name the incomes with --mean, --total or --share")
            continue
        area = named.get(role) or free[role]
        if role not in named and len(area.columns) > 1 and words.role(plan.name(area.columns[0])):
            places = " and ".join(
                f"{letters(j)} ({quoted(plan.name(j))})" for j in area.columns[:6]
            )
            raise InputError(
                f"the columns {places} could each be the {role}; pick one with "
                f"--{_OPTIONS.get(role, role)}, by name or cell range"
            )
        by_header = words.role(plan.name(area.columns[0]))
        if role in RUNNING and by_header == RUNNING[role]:
            role = RUNNING[role]
        elif (role, by_header) == ("population", "population share"):
            role = "population share"
        chosen[role] = area
    return chosen


def _is_declined(role: str, is_edge: bool, options: Options) -> bool:
    """``--population none`` and ``--edge none`` turn recognised columns off."""
    if is_edge:
        return options.edge is not None or options.lower_edge is not None
    return role in _SIZE_ROLES and options.population is not None


def _add_brackets(grid: Grid, plan: Plan, options: Options) -> None:
    """Use group names as edges if they are amounts of money."""
    if set(plan.areas) & set(_EDGE_ROLES) or options.edge or len(plan.income.columns) > 1:
        return
    for j in sorted(set(range(len(plan.header))) - plan.used):
        texts = [grid.text(row, j) for row in plan.rows[:100]]
        if 2 * sum(brackets.is_money(x) and not is_number(x) for x in texts) > len(texts):
            plan.areas["bracket"] = Area([j])
            return
