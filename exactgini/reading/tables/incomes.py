"""Read one table of incomes as groups that do not overlap.

A total is left out, and running totals and nested groups are separated by subtraction.
"""

from operator import mul

from ...arithmetic import Number, ratio
from ...arithmetic.forms import Form
from ...arithmetic.working import absolute
from ...errors import InputError
from ...model.validation import fitting_whole
from ..grid import Percentage
from ..words import vocabulary
from ..words.names import is_ranked
from ..words.numerals import Printed
from . import nesting, running
from .figures import Column, Figures, by_brackets
from .reader import Reader


class IncomeReader(Reader):
    def read(self) -> Figures:
        """Return the table's sizes, incomes and edges, for groups that do not overlap."""
        table = self.table
        groups = self._arrange(bool(self.use("nested")))
        positions = groups.positions
        sizes, printed_sizes = self._sizes(positions)
        empty = () if all(sizes.values) else [i for i, h in enumerate(sizes.values) if not h]
        incomes, printed = self._column(table.role, "income", positions, empty)
        if empty and sizes.radii and self._counts_single_people(printed_sizes):
            empty = [i for i in empty if not incomes.values[i]]
            sizes.radii = [0 if i in empty else r for i, r in enumerate(sizes.radii)]
        self._add_errors(incomes, positions, [i for i in empty if not incomes.values[i]])
        figures = Figures(positions, sizes, incomes, table.role, self._edges(positions))
        if self.reading.is_running:
            figures = running.differences(self, figures, printed_sizes or printed, printed)
        elif groups.is_nested:
            figures = self._separated(figures, printed)
        elif not groups.spans:
            figures = by_brackets(self._without_total(figures), self.table.names, self.notes)
        if printed_sizes and not self.reading.sizes_run:
            self._check_sizes(figures.sizes.values, printed_sizes)
        shares = figures.incomes.values
        if figures.kind == "share" and (self.options["floor"] != 0 or min(shares) >= 0):
            self._check_whole(shares, printed, "income shares")
        return figures

    def _counts_single_people(self, sizes: Printed | None) -> bool:
        """Tell whether the sizes count single people exactly.

        If so, a group that has the size 0 and no income is surely empty.
        """
        if sizes is None or sizes.exponent != 0 or "population" in self.options["precision"]:
            return False
        return self.has_head_counts and self.reading.meaning.counts_persons

    def _without_total(self, figures: Figures) -> Figures:
        i = self._unnamed_total(figures)
        if i is None:
            return figures
        self.notes.append(f"left out {self.place(figures.positions[i])}, the total of the others")
        return figures.take([j for j in range(len(figures.positions)) if j != i])

    def _unnamed_total(self, figures: Figures) -> int | None:
        """Return the index of the first or last row if it is the total of the others, or None.

        The row is recognised by its people and its income, and not by its name.
        """
        sizes, incomes, kind = figures.sizes.values, figures.incomes.values, figures.kind
        if len(sizes) < 3 or (kind == "share" and fitting_whole(sum(incomes), 1)):
            return None
        for i in (len(sizes) - 1, 0):
            if "population" in self.table.series_of:
                if 200 * absolute(2 * sizes[i] - sum(sizes)) > sizes[i]:
                    continue
                totals = list(map(mul, sizes, incomes)) if kind == "mean" else incomes
                is_close = 200 * absolute(2 * totals[i] - sum(totals)) <= absolute(totals[i])
                if is_close and any(t * sizes[i] != totals[i] * h for h, t in zip(sizes, totals)):
                    return i
            elif kind != "mean" and fitting_whole(sum(incomes) - incomes[i], 2) == incomes[i]:
                return i
            elif kind == "total" and 2 * incomes[i] == sum(incomes):
                self.notes.append(
                    f"took {self.place(figures.positions[i])} as a group, though it equals "
                    "the sum of the others"
                )
        return None

    def _separated(self, figures: Figures, printed: Printed) -> Figures:
        """Turn groups that lie inside one another into separate groups, by subtraction."""
        spans, role = self.groups.spans, figures.kind
        pieces = nesting.pieces(spans)
        sizes, incomes = figures.sizes.forms(), figures.incomes.forms()
        if any(len(spans) in terms for terms in pieces.sums):
            sizes += self._everyone()
            incomes += self._all_income(role, printed)
        weights = sizes if role == "mean" else [Form(1)] * len(incomes)
        self._check_overlaps(figures, pieces, list(zip(incomes, weights)), printed.half_unit)
        if "population" in self.table.series_of:
            parts = [nesting.added(terms, sizes) for terms in pieces.sums]
        else:
            parts = [Form(high - low) for low, high in pieces.spans]
        if min(x.low for x in parts) <= 0:
            raise InputError("a group is no larger than one inside it; correct the sizes")
        sums = [nesting.added(terms, list(map(mul, incomes, weights))) for terms in pieces.sums]
        if role == "mean":
            sums = [x / h for x, h in zip(sums, parts)]
        edges = {side: nesting.edges(side, spans, x, pieces) for side, x in figures.edges.items()}
        where = dict(zip(spans, figures.positions))
        self.notes.append("parted the nested groups by subtraction")
        return Figures(
            list(map(where.get, pieces.spans)), Column.of(parts), Column.of(sums), role, edges
        )

    def _everyone(self) -> list[Form]:
        if "population" not in self.table.series_of:
            return [Form(100)]
        total = self.groups.total
        return [] if total is None else self._sizes([total])[0].forms()

    def _all_income(self, role: str, printed: Printed) -> list[Form]:
        """Return the income figure of all groups together in a list, which is empty if unknown."""
        total = self.groups.total
        if total is not None:
            self._add_errors(column := self._column(role, "income", [total])[0], [total])
            return column.forms()
        if role == "share":
            is_percent = printed.is_percent or max(printed.values) > 1
            return [Form(100 if is_percent or self._is_headed_as_percent() else 1)]
        mean = self.scalar("overall_mean") if role == "mean" else None
        return [mean] if mean else []

    def _is_headed_as_percent(self) -> bool:
        series = self.table.series_of["share"]
        is_formatted = any(isinstance(x, Percentage) for x in series.texts)
        has_ranks = is_ranked(title := self.title(series, 0))  # as "Top 1%" has
        return bool(vocabulary.PERCENT.search(title)) and not (is_formatted or has_ranks)

    def _check_overlaps(
        self,
        figures: Figures,
        pieces: nesting.Partition,
        weighted: list[tuple[Form, Form]],
        half_unit: Number,
    ) -> None:
        """Refuse a group that disagrees, beyond rounding, with the groups that make it up."""
        rough = [Form(x.centre, error=half_unit) * weight for x, weight in weighted]
        for i, terms in pieces.checks.items():
            miss = nesting.added(terms, rough)
            if absolute(miss.centre) > max(miss.error, ratio(absolute(rough[i].centre), 1000)):
                raise InputError(
                    f"{self.place(figures.positions[i])} disagrees with the groups that make it "
                    "up by more than rounding; correct it, or leave out --nested"
                )
