"""Read counts by bracket as brackets that do not overlap.

Totals and subtotals are left out, and running totals are turned into their differences.
"""

import re
from dataclasses import replace
from itertools import pairwise
from typing import Any

from ...arithmetic import Number
from ...arithmetic.forms import Form
from ...arithmetic.working import absolute, simplest
from ...errors import InputError
from ...model.bracket_data import Limits
from ...model.validation import shown
from ..options import EDGES
from ..words import bracket_names
from ..words import vocabulary as words
from ..words.numerals import is_number
from . import wholes
from .brackets import BracketReader, Brackets
from .figures import REVERSED, Column, Figures, by_brackets, edges_of

_MOST_NESTED = 200
"""A table with more rows than this is not searched for subtotals.

Brackets that overlap are still refused.
"""


class CountReader(BracketReader):
    _last: tuple[object, dict[int, Number]] = None, {}
    """This caches the previous table's lower and upper edges, and the boundaries they gave."""

    def _read(self) -> Brackets:
        if not self.reading.has(*EDGES):
            raise InputError("counts without incomes need their brackets; give them with --edge")
        self.positions = positions = self._arrange(False).positions
        sizes, printed = self._sizes(positions)
        estimates = sizes
        if self.error_role and self.table.role == "population":
            self._add_errors(estimates := replace(sizes), positions)
        figures = Figures(positions, sizes, estimates, "mean", self._edges(positions))
        is_running = self.reading.sizes_run
        if figures.edges is not self._last[0]:
            figures = self._rising(by_brackets(figures, self.table.names, self.notes))
            if len(figures.edges) == 2 and len(positions) <= _MOST_NESTED:
                figures = self._separate(figures, is_running)
            self.positions = figures.positions
            self._last = figures.edges, self._boundaries(figures)
        edges, sizes, estimates = self._last[1], figures.sizes, figures.incomes
        if is_running:
            sizes, estimates, below = self._from_running(figures)
        else:
            below = False
            if printed:
                self._check_sizes(sizes.values, printed)
        if len(positions) < len(self.table.names):
            _check_total(sizes.values, wholes.total_row(self, "population"))
        lowest = self.table.names[figures.positions[0] or 0]
        if lowest and self.options["floor"] == 0 and bracket_names.LOSSES.search(lowest):
            self.notes.append("losses count as incomes of 0, unless you give --floor")
        means = self._means(figures) if self.table.role == "mean" else {}
        by_bracket: list[Any] = [*self._in_money(edges, figures), means]
        if below:  # a bracket was put before the first
            self.positions = [None, *self.positions]
            by_bracket = [{i + 1: x for i, x in own.items()} for own in by_bracket]
        return Brackets(estimates, by_bracket[0], by_bracket[1], by_bracket[2], sizes)

    def _in_money(
        self, edges: dict[int, Number], figures: Figures
    ) -> tuple[dict[int, Number], dict[int, Limits]]:
        """Return the edges times any unit in their header, and their ranges for outer bounds.

        The ranges are empty if no outer bounds are asked for.
        """
        if unit := self._unit():
            edges = {i: x * unit for i, x in edges.items()}
        if not self.has_intervals:
            return edges, {}
        radii = {i: x.radius * (unit or 1) for i, x in edges_of(figures).items()}
        return edges, {i: (x - radii.get(i, 0), x + radii.get(i, 0)) for i, x in edges.items()}

    def _means(self, figures: Figures) -> dict[int, Form]:
        own = [i for i in figures.positions if i is not None]
        column, printed = self._column("mean", "income", own, range(len(own)))
        self._add_errors(column, own, printed.blanks)
        self.notes.append("some means are blank, so those brackets are known by their edges alone")
        return {i + 1: x for i, x in enumerate(column.forms()) if i not in printed.blanks}

    def _unit(self) -> int | None:
        """Return the factor for edges under a header such as "Income ($000)", or None.

        The factor applies only if the brackets' names do not show thousands themselves.
        """
        header = self.table.unit
        if not (header and words.speaks_of_income(header)) or self.table.role == "mean":
            return None
        units = (n for x, n in words.UNITS_OF_MONEY.items() if re.search(x, header, re.I))
        unit = next(units, None)
        if unit is None or any(re.search(r"\d\W?\d{3}|\d ?[kmt]\w*$", x) for x in self.table.names):
            return None
        self.notes.append(f"multiplied the edges by {unit:,}, as their header says")
        return unit

    def _rising(self, figures: Figures) -> Figures:
        known = [x.centre for x in next(iter(figures.edges.values())) if x]
        if not known or known[0] <= known[-1]:
            return figures
        self.notes.append(REVERSED)
        return figures.take(range(len(figures.positions))[::-1])

    def _separate(self, figures: Figures, is_running: bool) -> Figures:
        """Return the brackets in order, without the rows that are sums of other rows.

        Refuse a row that is no bracket and, unless the counts are running totals, a bracket that
        contains others. So only the first and last brackets may be open.
        """
        while not is_running and (i := self._subtotal(figures)) is not None:
            self.notes.append(f"left out {self.place(figures.positions[i])}, the total of others")
            figures = figures.take([j for j in range(len(figures.positions)) if j != i])
        figures = by_brackets(figures, self.table.names, self.notes)
        for i, position in enumerate(figures.positions):
            text = self._edge_text(position)
            if not _has_an_edge(figures, i):
                if text and not (is_number(text) or bracket_names.NO_INCOME.match(text)):
                    raise InputError(
                        f"{self.place(position)} is no income bracket; leave it out with --select "
                        "or a cell range"
                    )
            elif text and _inside(figures, i) and not (is_running or _starts_a_step(text)):
                raise InputError(
                    f"{self.place(position)} contains other brackets; give --cumulative"
                )
        return figures

    def _edge_text(self, position: int | None) -> str:
        series_of = self.table.series_of
        return series_of["edge" if "edge" in series_of else "lower_edge"].texts[position or 0]

    def _subtotal(self, figures: Figures) -> int | None:
        sizes = figures.sizes.values
        for i, position in enumerate(figures.positions):
            text = self._edge_text(position)
            if bracket_names.NO_INCOME.match(text) or _starts_a_step(text):
                continue
            others = [j for j in range(len(sizes)) if j != i]
            parts = _inside(figures, i) if _has_an_edge(figures, i) else others
            if len(parts) > 1 and _is_sum(sizes[i], [sizes[j] for j in parts]):
                return i
        return None

    def _boundaries(self, figures: Figures) -> dict[int, Number]:
        """Return each bracket's upper edge. Refuse a missing edge, or a gap between brackets."""
        edges = {i: simplest(x.centre) for i, x in edges_of(figures).items()}
        count, sides = len(figures.positions), figures.edges
        for i in range(1, count):
            own = (self.table.names[x or 0] for x in figures.positions[i - 1 : i + 1])
            if i not in edges and all(map(bracket_names.NO_INCOME.match, own)):
                edges[i] = 0  # between losses and no income
            if i not in edges:
                raise InputError(
                    f"the upper edge of bracket {i} is missing; fill it in, or merge the bracket "
                    "with the next",
                    i,
                )
        neighbours = zip(sides.get("edge", ()), sides.get("lower_edge", [])[1:])
        for i, (end, start) in enumerate(neighbours, 1):
            gap = start.centre - end.centre if start and end else 0
            if gap > 1 and (str(gap).rstrip("0") != "1" or 4 * gap > edges[i]):
                raise InputError(
                    f"no bracket holds the incomes between brackets {i} and {i + 1}; add the "
                    "missing one, with the count 0 if it is empty",
                    i,
                    i + 1,
                )
        is_listed = list(sides) == ["edge"] and self.table.series_of["edge"].area is None
        if is_listed and count in edges and not edges[1]:
            raise InputError(
                "--edge lists upper edges, and this list starts at 0 and has no open end; if "
                "these are lower edges, give --lower-edge"
            )
        return edges

    def _from_running(self, figures: Figures) -> tuple[Column, Column, bool]:
        """Turn running totals into the sizes of the brackets.

        Return the sizes without their sampling errors, the sizes with them, and whether a bracket
        was added before the first.

        People whom the running totals leave out are put in an open bracket beyond the last edge.
        """
        self.use("cumulative")
        is_from_top = self._runs_from_the_top(figures)
        has_room = (0 if is_from_top else len(figures.positions)) in self._last[1]
        is_at_the_floor = is_from_top and self._last[1].get(0) == self.options["floor"]
        found = []
        for column in (figures.sizes, figures.incomes):
            steps, counted = self._steps(column, figures, is_from_top)
            rest = wholes.rest(self, column, counted, has_room and not is_at_the_floor, is_from_top)
            added = [rest] if rest else []
            found.append([*added, *steps] if is_from_top else [*steps, *added])
        if len(found[0]) < len(found[1]):  # only the errors leave room for more people
            found[0].insert(0 if is_from_top else len(found[0]), Form(0))
        is_longer = len(found[0]) > len(figures.positions)
        if is_longer:
            end = "bottom" if is_from_top else "top"
            self.notes.append(f"took the rest of the people as an open {end} bracket")
        return Column.of(found[0]), Column.of(found[1]), is_longer and is_from_top

    def _runs_from_the_top(self, figures: Figures) -> bool:
        """Tell whether the running totals start from the richest.

        They do if the user says so, or if the brackets have names such as "$5,000 and over".
        """
        highs = figures.edges.get("edge", [])
        are_open_above = len(figures.edges) == 2 and len(highs) > 1 and not highs[-2]
        return bool(self.use("from_top") or are_open_above)

    def _steps(
        self, column: Column, figures: Figures, is_from_top: bool
    ) -> tuple[list[Form], Form]:
        """Return the differences of running totals, and how many people they cover in all."""
        running = column.forms()
        if not is_from_top:
            return [b - a for a, b in pairwise([Form(0), *running])], running[-1]
        highs = [None] * len(running) if self.options.get("from_top") else figures.edges["edge"]
        later = [*running[1:], Form(0)]
        steps = [x if high else x - y for x, y, high in zip(running, later, highs)]
        first_open = next(i for i, high in enumerate(highs) if not high)
        return steps, sum(running[: first_open + 1], Form(0))


def _check_total(sizes: list[Number], everyone: Form | None) -> None:
    """Refuse counts that miss their total. Percentages may stand beside a total in people."""
    total = everyone and everyone.centre
    if total and not any(_is_sum(whole, sizes) for whole in (total, 100, 1)):
        raise InputError(
            f"the brackets hold {shown(sum(sizes))}, and their total is {shown(total)}; one may "
            "be missing or counted twice"
        )


def _is_sum(whole: Number, parts: list[Number]) -> bool:
    """Tell whether ``parts`` add up to ``whole``, within 1% or the rounding of whole numbers."""
    miss = absolute(sum(parts) - whole)
    return 100 * miss <= whole or (whole >= 100 and 2 * miss <= len(parts))


def _starts_a_step(text: str) -> bool:
    """Tell whether a text gives only the start of its bracket, as "from 5,000" does."""
    return bool(re.search(r"from\D*[\d.,]+$|^[\d.,]+$", text))


def _has_an_edge(figures: Figures, i: int) -> bool:
    return any(side[i] for side in figures.edges.values())


def _inside(figures: Figures, i: int) -> list[int]:
    """Return the indices of the other brackets that lie inside bracket ``i``."""
    ends = list(zip(figures.edges["lower_edge"], figures.edges["edge"]))
    return [j for j, own in enumerate(ends) if j != i and _is_inside(*own, *ends[i])]


def _is_inside(low: Form | None, high: Form | None, start: Form | None, end: Form | None) -> bool:
    """Tell whether the bracket from ``low`` to ``high`` lies in that from ``start`` to ``end``.

    None stands for an open end. A row with neither edge lies inside no bracket.
    """
    return bool(
        (low or high)
        and (start is None or (low and low.centre >= start.centre))
        and (end is None or (high and high.centre <= end.centre))
    )
