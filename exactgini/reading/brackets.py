"""One table's cells as a ``BracketData``: counts with edges, or limits with their ranks."""

from itertools import pairwise
from typing import Any

from ..arithmetic import Number, ratio
from ..arithmetic.working import absolute, simplest
from ..errors import InputError
from ..model.bracket_data import BracketData
from ..model.validation import fitting_whole, shown
from . import names
from .figures import REVERSED, Column, Figures, Reader, edges_of
from .numerals import is_blank


class BracketReader(Reader):
    _last: tuple[object, dict[int, Number]] = None, {}
    """The edges of the table before, and the boundaries that they gave."""

    def build(self) -> BracketData:
        if self.has_intervals:
            raise InputError(
                "outer bounds need the mean income of each group; for a table of counts leave "
                "out --rounding and the errors"
            )
        is_counted = self.table.role in ("population", "mean")
        sizes, edges, means = self._counts() if is_counted else self._limits()
        known: dict[str, Any] = dict(zip(("floor", "cap"), self.ends(edges.pop(0, None))))
        if (top := edges.pop(len(sizes), None)) is not None:
            known["cap"] = top if known["cap"] is None else min(top, known["cap"])
            self.notes.append(f"took the last upper edge, {shown(top)}, as the cap")
        for name, form in (
            ("mean", self.overall_mean(Column(sizes))),
            ("median", self.scalar("median")),
        ):
            known[name] = form and form.centre
        known |= {"population": sizes, "edges": [edges[i] for i in range(1, len(sizes))]}
        return BracketData(**known, means=means or None)

    def _counts(self) -> tuple[list[Number], dict[int, Number], dict[int, Any]]:
        table = self.table
        positions = self._arrange(False).positions
        sizes, printed = self._sizes(positions)
        figures = Figures(positions, sizes, sizes, "mean", self._edges(positions))
        self.positions = positions
        if figures.edges is not self._last[0]:
            figures = self._without_total(self._rising(figures))
            self.positions = figures.positions
            self._last = figures.edges, self._boundaries(figures)
        values, edges = figures.sizes.values, dict(self._last[1])
        if self.layout.kinds.get("population") == "p":
            values = self._steps(values, len(values) in edges)
        elif printed:
            self._check_sizes(values, printed)
        if table.role != "mean":
            return values, edges, {}
        own = [i for i in figures.positions if i is not None]
        column, printed = self._column("mean", "income", own, range(len(own)))
        self.notes.append("some means are blank, so those brackets are known by their edges alone")
        means = {i + 1: x for i, x in enumerate(column.values) if i not in printed.blanks}
        return values, edges, means

    def _rising(self, figures: Figures) -> Figures:
        known = [x.centre for x in next(iter(figures.edges.values())) if x]
        if not known or known[0] <= known[-1]:
            return figures
        self.notes.append(REVERSED)
        return figures.take(range(len(figures.positions))[::-1])

    def _without_total(self, figures: Figures) -> Figures:
        """An outer row that has no edge, and as many people as all the others."""
        sizes = figures.sizes.values
        for i in (0, len(sizes) - 1):
            is_open = not any(own[i] for own in figures.edges.values())
            is_named = self.table.names[figures.positions[i] or 0]
            if len(figures.edges) == 2 and is_open and not names.NO_INCOME.match(is_named):
                if 200 * absolute(2 * sizes[i] - sum(sizes)) > sizes[i]:
                    raise InputError(
                        f"{self.place(figures.positions[i])} is no income bracket; leave it out "
                        "with --select or a cell range"
                    )
                self.notes.append(
                    f"left out {self.place(figures.positions[i])}, the total of the others"
                )
                return figures.take([j for j in range(len(sizes)) if j != i])
        return figures

    def _boundaries(self, figures: Figures) -> dict[int, Number]:
        edges = {i: simplest(x.centre) for i, x in edges_of(figures).items()}
        count, sides = len(figures.positions), figures.edges
        for i in range(1, count):
            if i not in edges:
                raise InputError(
                    f"the upper edge of bracket {i} is missing; fill it in, or merge the bracket "
                    "with the next",
                    i,
                )
        for i, (end, start) in enumerate(
            zip(sides.get("edge", ()), sides.get("lower_edge", [])[1:]), 1
        ):
            gap = start.centre - end.centre if start and end else 0
            if gap > 1 and (str(gap).rstrip("0") != "1" or 4 * gap > edges[i]):
                raise InputError(
                    f"no bracket holds the incomes between brackets {i} and {i + 1}; add the "
                    "missing one, with the count 0 if it is empty",
                    i,
                    i + 1,
                )
        if (
            len(sides) == 1
            and count in edges
            and not edges[1]
            and self.table.strips["edge"].area is None
        ):
            raise InputError(
                "--edge lists upper edges, and this list starts at 0 and has no open end; if "
                "these are lower edges, give --lower-edge"
            )
        return edges

    def _steps(self, running: list[Number], is_closed: bool) -> list[Number]:
        """Running shares that stop short of the whole leave an open bracket above the last edge."""
        whole = 1 if running[-1] <= 1 else 100
        is_short = (
            is_closed and running[-1] < whole and not fitting_whole(running[-1], ratio(whole, 200))
        )
        self.notes += [f"took the rest up to {whole} as an open top bracket"] * is_short
        return [b - a for a, b in pairwise([0, *running, *[whole] * is_short])]

    def _limits(self) -> tuple[list[Number], dict[int, Number], dict[int, Any]]:
        table = self.table
        texts = table.strips[table.role].texts
        side = "lower" if table.role == "lower_edge" else "upper"
        found: list[Number | None]
        if self.layout.kinds.get("group") == "p":
            found = [100 * names.parse(x).value for x in table.names]
        else:
            found = [names.rank(x, table.unit, side) for x in table.names]
        if not any(found) and self.options.get("population"):
            parts = len(texts) + (side == "upper" and not is_blank(texts[-1]))
            found = [ratio(100 * (i + (side == "upper")), parts) for i in range(len(texts))]
        at: dict[Number, int] = {}
        for i, rank in enumerate(found):
            if rank is None and names.parse(table.names[i]).kind in ("statistic", "total"):
                continue
            if rank is None or not 0 <= rank <= 100 or at.setdefault(rank, i) != i:
                raise InputError(
                    f"the name of the limit in {table.place(i)} gives it no rank of its own; list "
                    "the ranks, as in --group P10,P50,P90, or give --population none if the "
                    "groups are equal"
                )
        at = {rank: at[rank] for rank in sorted(at) if not is_blank(texts[at[rank]])}
        if not at.keys() - {0, 100}:
            raise InputError("the limits are all missing")
        if max(at) < 1:
            raise InputError("the ranks are all below 1%; write them as percentages")
        self.notes += ["passed over blank limits"] * any(map(is_blank, texts[:-1]))
        values = self._column(table.role, "edge", list(at.values()))[0].values
        marks = sorted({0, 100, *at})
        self.notes.append("took the figures as percentile limits, and their ranks from the names")
        edges = {marks.index(rank): x for rank, x in zip(at, values)}
        return [b - a for a, b in pairwise(marks)], edges, {}
