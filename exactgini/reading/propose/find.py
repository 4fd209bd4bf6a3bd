"""The one step that guesses: from headers, names and the user's options to a ``Layout``."""

from collections.abc import Sequence

from ...errors import InputError, quoted
from ..grid import Area, Grid, Strip, is_range, letters
from ..layout import Layout
from ..options import INCOMES, SCALARS, Options, columns
from ..words import headers, names
from ..words import vocabulary as words
from ..words.numerals import Numerals, is_number
from . import beside, counts, doubts, sides


def find(grid: Grid, options: Options, numerals: Numerals, notes: list[str]) -> Layout:
    if not any(map(any, grid.rows)):
        raise InputError("the file is empty")
    finder = _Finder(grid, options, notes)
    layout = finder.layout
    beside.complete(grid, layout, options, numerals, notes)
    if not layout.has_incomes:
        counts.complete(grid, layout, finder.header_row, notes)
    doubts.settle(grid, layout, options, numerals, notes)
    return layout


def _listed(role: str, text: str, grid: Grid) -> Strip | None:
    """Figures or names that stand in the option itself."""
    if "*" in text:
        return None
    if role in SCALARS:
        return Strip([text]) if is_number(text) else None
    texts = [x.strip() for x in text.split(",")]
    if role == "group":
        is_list = len(texts) > 1 and all(
            names.parse(x).kind in (*names.RANKED, "point") for x in texts
        )
        is_list = is_list and not any(headers.matching(row, text) for row in grid.rows[:20])
    else:
        is_list = role.endswith("edge") and all(is_number(x) or not x for x in texts)
    is_header = any(text in row for row in grid.rows[:1])
    return Strip(texts) if is_list and not is_header else None


class _Finder:
    def __init__(self, grid: Grid, options: Options, notes: list[str]) -> None:
        self.grid, self.options, self.notes, self.header_row = grid, options, notes, 0
        self.given = columns(options)
        listed = {r: x for r, text in self.given.items() if (x := _listed(r, text, grid))}
        self.named = {
            r: x for r, x in self.given.items() if x.lower() != "none" and r not in listed
        }
        by = [x for x in options["by"] if x.lower() != "none"]
        self.layout = layout = self._incomes(
            [x for x in (*self.named.values(), *by) if not is_range(x)]
        )
        layout.cells |= {r: self._locate(x) for r, x in self.named.items() if r not in layout.cells}
        layout.cells |= listed
        layout.by = [j for name in by for j in self._locate(name).columns]
        layout.nested = bool(options.get("nested"))
        for role, area in layout.leads.items():
            kept = [j for j in area.columns if layout.header[j] or any(grid.down(area.rows, j))]
            layout.cells[role] = area._replace(columns=kept)

    def _incomes(self, wanted: list[str]) -> Layout:
        grid, leads = self.grid, {r: x for r, x in self.named.items() if r in INCOMES}
        if not leads and self.given.keys() & INCOMES:  # --mean none
            role = next((x for x in counts.LEADS if x in self.named), "")
            if not role:
                raise InputError("name the counts with --population, or the limits with --edge")
            leads = {role: self.named[role]}
        found = headers.find(grid, wanted, not leads) if wanted or not leads else None
        if leads and all(map(is_range, leads.values())):
            areas = {role: grid.area(text) for role, text in leads.items()}
            first = next(iter(areas.values()))
            over = headers.above(grid, first)[min(first.rows)]
            return Layout({**areas}, found[1] if found else over.header(grid), True)
        if found is None:
            if leads or not (layout := sides.find(grid, self.named, self.options, self.notes)):
                raise headers.not_found(grid, wanted)
            return layout
        self.header_row, header = found
        layout = self.layout = Layout({"income": Area([], [])}, header, False)
        taken = {j for text in self.named.values() for j in self._locate(text).columns}
        role, own = next(
            ((r, self._locate(x).columns) for r, x in leads.items()), None
        ) or self._recognised(taken)
        sizes = [j for j, x in enumerate(header) if words.role(x) in words.SIZES and len(own) == 1]
        rows, passed = headers.body(grid, self.header_row, [*own, *sizes[:1]])
        if passed:
            listed = ", ".join(str(row + 1) for row in passed[:3]) + ", …" * (len(passed) > 3)
            self.notes.append(f"passed over the text in row{'s' * (len(passed) > 1)} {listed}")
        layout.cells = {role: Area(rows, own)}
        return layout

    def _locate(self, text: str) -> Area:
        header = self.layout.header
        if found := headers.matching(header, text):
            if len({header[j] for j in found}) < len(found):
                places = " and ".join(map(letters, found[:12]))
                raise InputError(f"{quoted(text)} heads the columns {places}; give a cell range")
            return Area(self.layout.lead.rows, found)
        if not is_range(text):
            raise headers.not_found(self.grid, [text])
        area = self.grid.area(text)
        return (
            area._replace(rows=self.layout.lead.rows)
            if area.rows == self.layout.lead.rows
            else area
        )

    def _recognised(self, taken: set[int]) -> tuple[str, Sequence[int]]:
        """The first set of columns that are groups' incomes; else the best single column."""
        header, sets = self.layout.header, []
        for family in headers.families(header):
            over = headers.above(self.grid, Area([self.header_row + 1], family))[
                self.header_row + 1
            ]
            said = doubts.subject(self.grid, over, family[0])
            if said in (None, *headers.INCOME_ROLES) and not taken & set(family):
                sets.append((said or "income", family))
            elif said not in ("population", "edge") or not sets:
                self.notes.append(doubts.aside(self._ends(family), said))
        for _, family in sets[1:]:
            self.notes.append(
                f"the columns {self._ends(family)} hold groups too, and were not used"
            )
        roles = [None if j in taken else words.role(text) for j, text in enumerate(header)]
        if "bracketavg" in (keys := list(map(words.key, header))) and "p" in keys:
            return "mean", [keys.index("bracketavg")]
        is_curve = "p" in roles and not {*roles, *self.named} & set(words.SIZES[:2])
        order = [*["L"] * is_curve, *headers.INCOME_ROLES[words.is_gpinter(header) :]]
        sets += [
            (role, beside.only(header, roles, [role]))
            for role in order
            if role in roles and not sets
        ][:1]
        if not sets:
            why = f"{self.notes[0]}; " if self.notes else ""
            limits = ", or the limits with --edge, --group P20,P40,… and --mean none" * (
                "limits" in why
            )
            raise InputError(f"{why}name the incomes with --mean, --total or --share{limits}")
        self.layout.kinds |= {"income": "L"} if sets[0][0] == "L" else {}
        return words.OPTIONS.get(sets[0][0], sets[0][0]), sets[0][1]

    def _ends(self, family: Sequence[int]) -> str:
        return f"{letters(min(family))} to {letters(max(family))}"
