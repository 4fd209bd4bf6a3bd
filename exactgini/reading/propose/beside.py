"""Guessing what stands beside the figures that make tables: names, sizes, edges and labels."""

import re
from collections.abc import Sequence
from itertools import pairwise

from ...arithmetic.working import floor
from ...errors import InputError, quoted
from ..cut import chosen_rows
from ..grid import Area, Grid, letters
from ..layout import Layout
from ..options import EDGES, Options, columns
from ..words import headers, names
from ..words import vocabulary as words
from ..words.labels import continued, is_repeating
from ..words.numerals import Numerals, is_blank, is_number
from . import counts, doubts, sides

_SAMPLE = 1_000


def complete(
    grid: Grid, layout: Layout, options: Options, numerals: Numerals, notes: list[str]
) -> None:
    finder = _Beside(grid, layout, options, numerals, notes)
    layout.across = finder.runs_across()
    finder.add_beside_rows() if layout.across else finder.add_beside_columns()


def only(header: Sequence[str], roles: Sequence[str | None], wanted: Sequence[str]) -> list[int]:
    """The column with the first of these roles that there is."""
    role = next((x for x in wanted if x in roles), "")
    found = [j for j, x in enumerate(roles) if x == role]
    if len(found) > 1:
        places = " and ".join(f"{letters(j)} ({quoted(header[j])})" for j in found[:6])
        option = "mean" if role == "income" else words.OPTIONS.get(role, role).replace("_", "-")
        raise InputError(
            f"the columns {places} could each be the {role.replace('_', ' ')}; pick one with "
            f"--{option}, by name or cell range"
        )
    return found


class _Beside:
    def __init__(
        self, grid: Grid, layout: Layout, options: Options, numerals: Numerals, notes: list[str]
    ) -> None:
        self.grid, self.layout, self.options = grid, layout, options
        self.numerals, self.notes, self.given = numerals, notes, columns(options)
        rows = chosen_rows(grid, layout, layout.lead.rows, options)
        self.sample = rows[:_SAMPLE] or layout.lead.rows[:_SAMPLE]

    def _texts(self, column: int) -> list[str]:
        return [x for x in self.grid.down(self.sample, column) if not is_blank(x)]

    def _is_numeric(self, column: int) -> bool:
        texts = self._texts(column)[:100]
        return 2 * sum(map(is_number, texts)) > len(texts)

    def _is_words(self, column: int) -> bool:
        """SDMX's freq and WID's pop hold codes, not sizes."""
        return all(x[0].isalpha() and not is_number(x) for x in self._texts(column) or ["0"])

    def _label_columns(self) -> list[int]:
        header = self.layout.header
        free = [j for j in self.layout.unused if self._texts(j)]
        return [j for j in free if words.is_identifier(header[j]) or not self._is_numeric(j)]

    def _add(self, role: str, found: Sequence[int]) -> None:
        if found and role not in self.given and role not in self.layout.cells:
            rows = [area.rows for area in self.layout.leads.values()]
            self.layout.cells[role] = Area(
                sorted(set().union(*rows)) if rows[1:] else rows[0], found
            )

    def _ranked(self, column: int) -> int:
        """How many cells name ranks. Percentages under "margin" or "growth" are figures."""
        header, texts = self.layout.header[column], self._texts(column)
        is_figure = words.subject(header) in ("error", "other", "mean") or words.role(header) in (
            "share",
            "L",
        )
        kinds = (names.parse(x).kind for x in texts if not (is_figure and is_number(x)))
        return sum(kind in (*names.RANKED, "point", "limit") for kind in kinds)

    def runs_across(self) -> bool:
        layout = self.layout
        rows, own = layout.lead
        if self.options.get("tables"):
            return self.options.get("tables") == "rows"
        if group := layout.areas.get("group"):
            return len(group.rows) == 1 < len(group.columns)
        if len(own) == 1 or len(rows) == 1:
            return len(own) > 1
        if not layout.has_incomes:
            return counts.runs_across(self.grid, layout)
        if any(
            2 * len(set(own) & set(x)) > min(len(own), len(x))
            for x in headers.families(layout.header)
        ):
            return True
        if (sizes := layout.areas.get("population")) and 1 in map(len, sizes):
            return len(sizes.columns) > 1
        for j in layout.unused:
            said = (
                words.role(layout.header[j]) in words.SIZES and j < own[0] and not layout.is_ranged
            )
            if (
                said
                or 2 * self._ranked(j) > len(self.sample)
                or (j < own[0] and names.heads_groups(layout.header[j]))
            ):
                return False
        lines = [self.grid.strip([row], own) for row in self.sample[:30]]
        sides_ = lines, [self.grid.strip(self.sample[:30], [j]) for j in own[:30]]
        votes = [[doubts.is_ordered(self.numerals.readable(x)) for x in side] for side in sides_]
        for across, (mine, other) in ((True, votes), (False, votes[::-1])):
            if 5 * sum(mine) >= 4 * len(mine) and 2 * sum(other) <= len(other):
                return across
        raise InputError(
            f"cannot tell whether each row of {layout.spelled(layout.lead)} is a table, or each "
            "column; give --tables rows or --tables columns"
        )

    def add_beside_rows(self) -> None:
        """A table a row: labels, and the sizes and edges in other sets of columns or in a row."""
        layout, header = self.layout, self.layout.header
        count = len(layout.lead.columns)
        is_plain = layout.has_incomes and not layout.is_ranged
        for stem, family in {} if not is_plain else headers.numbered_sets(header).items():
            said = "population" if words.role(stem) in words.SIZES[:2] else words.subject(stem)
            missing = count - len(family) if set(family) <= set(layout.unused) else None
            if said == "population" and missing == 0:
                self._add("population", family)
            elif said == "edge" and missing in (0, 1) and names.parts_of(stem) not in (None, 100):
                self._add("lower_edge" if "lower" in stem else "edge", family)
        if not self.options["by"]:
            has_first = 0 in layout.unused and len(layout.lead.rows) > 1
            layout.by = self._label_columns() or [0] * has_first
        means = [j for j in layout.unused if words.role(header[j]) == "mean"]
        if len(means) == 1 and not layout.cells.keys() & {"mean", "overall_total"}:
            self._add("overall_mean", means)
        if len(layout.by) == 1 and len(layout.leads) == 1 and layout.has_incomes:
            sides.sort_rows(self.grid, layout, self.options, self.numerals, self.notes)
        self._note_kinds()

    def add_beside_columns(self) -> None:
        """A group a row: its name, size and edges, and the labels that part the tables."""
        layout, header = self.layout, self.layout.header
        if words.is_gpinter(header) and not {"population", "group"} & set(self.given):
            keys = list(map(words.key, header))
            self._add("group", [keys.index("p")])
            self._add("overall_mean", [j for j in layout.unused if keys[j] == "average"])
        roles = [
            words.role(x) if j in layout.unused and not self._is_words(j) else None
            for j, x in enumerate(header)
        ]
        if "population" not in self.given and layout.has_incomes:
            self._add("population", only(header, roles, words.SIZES))
        self._add("group", self._name_columns())
        self._note_kinds()
        if not (layout.is_ranged or set(self.given).intersection(EDGES)):
            self._add_edges()
        if not self.options["by"]:
            layout.by = self._parting_columns()
            if found := [quoted(header[j]) for j in layout.by if len(set(self._texts(j))) > 1]:
                self.notes.append(f"one table for each {', '.join(found)} (--by chooses others)")

    def _rank_scale(self, low: int, high: int) -> str | None:
        """Whether two columns hold each group's first and last rank, and in what unit."""
        starts, ends = ({names.parse(x).value for x in self._texts(j)} for j in (low, high))
        is_chain = (
            min(starts, default=1) == 0 < len(ends) - 1
            and starts - {0} <= ends
            and ends - starts <= {1, 100}
        )
        return {1: "fractions", 100: "percents"}.get(floor(max(ends))) if is_chain else None

    def _name_columns(self) -> list[int]:
        layout, header = self.layout, self.layout.header
        free = [j for j in layout.unused if self._texts(j)]
        best = max(free, key=self._ranked, default=0)
        if free and self._ranked(best) > 1:
            found = [best]
        else:
            for pair in pairwise([] if "population" in layout.cells else free):
                if self._rank_scale(*pair) and (
                    "share" in layout.cells or not words.role(header[pair[0]])
                ):
                    return list(pair)
            found = [j for j in free if names.heads_groups(header[j])]
            texts = [j for j in free if not (self._is_numeric(j) or words.is_identifier(header[j]))]
            found += sorted(texts, key=lambda j: -len(set(self._texts(j))))
        totals = [
            j
            for j in free
            if j not in found[:1]
            and any(map(words.is_total, self._texts(j)))
            and not (words.is_identifier(header[j]) and len(set(self._texts(j))) > 2)
        ]
        return found[:1] + [
            j for j in totals if not found or "" in self.grid.down(self.sample, found[0])
        ]

    def _add_edges(self) -> None:
        layout, header = self.layout, self.layout.header
        group = layout.areas.get("group", Area([], [])).columns
        roles = [
            words.role(x) if j in layout.unused or ([j] == group and not self._ranked(j)) else None
            for j, x in enumerate(header)
        ]
        if group and self._is_numeric(group[0]) and self._texts(group[0])[-1] in ("1", "100"):
            roles = [
                "edge" if x and words.key(text) == "thr" else x for x, text in zip(roles, header)
            ]
        roles = [None if x == "bracket" and self._is_numeric(j) else x for j, x in enumerate(roles)]
        self._add("edge", only(header, roles, ["edge", "bracket"]))
        self._add("lower_edge", only(header, roles, ["lower_edge"]))
        for j in [*group, *layout.unused] if len(layout.lead.columns) == 1 else ():
            money = [
                names.parse(x).kind == "money" and not is_number(x) for x in self._texts(j)[:100]
            ]
            if 2 * sum(money) > len(money) and "lower_edge" not in layout.cells:
                self._add("edge", [j])

    def _parting_columns(self) -> list[int]:
        """Identifying columns, such as a year; and more while a group's name still repeats."""
        layout, grid = self.layout, self.grid
        rows = chosen_rows(grid, layout, layout.lead.rows, self.options)
        texts = {j: continued(grid.down(rows, j)) for j in self._label_columns()}
        by = [
            j for j, x in texts.items() if words.is_identifier(layout.header[j]) and is_repeating(x)
        ]
        group = layout.areas.get("group")
        if (group and 2 * self._ranked(group.columns[0]) > len(self.sample)) or (
            group and names.heads_groups(layout.header[group.columns[0]])
        ):
            own = grid.down(rows, group.columns[0])
            is_flag = re.compile("flag|status|note|comment", re.I).search
            for j in [j for j in texts if j not in by and not is_flag(layout.header[j])]:
                keys = list(zip(own, *(texts[i] for i in by)))
                if len(set(zip(keys, texts[j]))) > len(set(keys)) or (
                    words.names_statistics(layout.header[j]) and len(set(texts[j])) < len(set(own))
                ):
                    by.append(j)
        return sorted(by)

    def _note_kinds(self) -> None:
        layout, header = self.layout, self.layout.header
        sizes = layout.areas.get("population")
        if sizes and (said := words.role(header[sizes.columns[0]])) in words.SIZES:
            layout.kinds["population"] = str(said)
        said = words.role(header[layout.lead.columns[0]])
        if (said == "L" and "mean" not in layout.cells) or self.options.get("cumulative"):
            layout.kinds["income"] = "L"
        if self.options.get("cumulative") and sizes:
            layout.kinds["population"] = "p"
        group = layout.areas.get("group", Area([], [])).columns
        if len(group) == 2 and not layout.across:
            layout.kinds["group"] = self._rank_scale(*group) or ""
        elif group and words.is_gpinter(header) and words.key(header[group[0]]) == "p":
            layout.kinds["group"], layout.nested = (
                "top p" if str(said).startswith("top") else "p",
                True,
            )
        elif str(said).startswith("top "):
            raise InputError("topsh and topavg need the column p beside them")
