"""One table of incomes as separate groups: without its total, and from running or nested sums."""

from dataclasses import replace
from itertools import pairwise
from operator import mul

from ...arithmetic import ratio
from ...arithmetic.forms import Form
from ...arithmetic.working import absolute
from ...errors import InputError
from ...model.validation import fitting_whole, shown
from ..words.numerals import Printed
from . import nesting
from .figures import REVERSED, Column, Figures, Reader


class IncomeReader(Reader):
    def read(self) -> Figures:
        table, kinds = self.table, self.layout.kinds
        groups = self._arrange(self.layout.nested)
        sizes, printed_sizes = self._sizes(groups.positions)
        empty = () if all(sizes.values) else [i for i, h in enumerate(sizes.values) if not h]
        incomes, printed = self._column(table.role, "income", groups.positions, empty)
        self._add_errors(incomes, groups.positions, empty)
        figures = Figures(
            groups.positions, sizes, incomes, table.role, self._edges(groups.positions)
        )
        if "income" in kinds or kinds.get("population") == "p":
            figures = self._differences(figures, printed_sizes, printed)
        elif groups.is_nested:
            figures = self._separated(figures, printed)
        elif not groups.spans and (i := self._unnamed_total(figures)) is not None:
            self.notes.append(
                f"left out {self.place(figures.positions[i])}, the total of the others"
            )
            figures = figures.take([j for j in range(len(sizes.values)) if j != i])
        if printed_sizes and kinds.get("population") != "p":
            self._check_sizes(figures.sizes.values, printed_sizes)
        shares = figures.incomes.values
        if figures.kind == "share" and (self.options["floor"] != 0 or min(shares) >= 0):
            advice = (
                "If they are not shares, give --total or --mean; for running totals, --cumulative."
            )
            self._check_whole(shares, printed, "income shares", advice)
        return figures

    def _unnamed_total(self, figures: Figures) -> int | None:
        """The first or last row, if its people and its income are those of all the others."""
        sizes, incomes, kind = figures.sizes.values, figures.incomes.values, figures.kind
        if len(sizes) < 3 or (kind == "share" and fitting_whole(sum(incomes), 1)):
            return None
        for i in (len(sizes) - 1, 0):
            if "population" in self.table.strips:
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

    def _differences(
        self, figures: Figures, printed_sizes: Printed | None, printed: Printed
    ) -> Figures:
        """Running totals. (0, 0) may be left out, and so may (1, 1) if both columns run."""
        has_p, has_L = self.layout.kinds.get("population") == "p", "income" in self.layout.kinds
        lead = (figures.sizes if has_p else figures.incomes).values
        order = list(range(len(lead)))
        if lead[0] > lead[-1]:
            order.reverse()
            self.notes.append(REVERSED)
        if has_p and not lead[order[0]] and not figures.incomes.values[order[0]] and order[1:]:
            order.pop(0)
        elif not has_p and not lead[order[0]]:
            self.notes.append("took the first cumulative share, 0, as a group without income")
        figures = replace(figures.take(order), kind="L" if has_L else figures.kind)
        curves = {"population": (figures.sizes, printed_sizes or printed)} if has_p else {}
        curves |= {"income": (figures.incomes, printed)} if has_L else {}
        last = [column.values[-1] for column, _ in curves.values()]
        whole, are_shares = 1 if max(last) < 1 else 100, self.table.role != "total"
        is_short = len(last) == 2 and whole // 100 < min(last) <= max(last) < whole and are_shares
        if is_short:
            self.notes.append(f"completed the curve with the point ({whole}, {whole})")
            figures.positions = [*figures.positions, None]
            figures.edges = {side: [*own, None] for side, own in figures.edges.items()}
        for name, (column, own) in curves.items():
            value, forms = column.values[-1], column.forms() + [Form(whole)] * is_short
            end = fitting_whole(value, min(len(forms) * own.half_unit, ratio(value, 500)))
            if end is None and are_shares and not is_short:
                raise InputError(
                    f"the cumulative {name} ends at {shown(value)} in "
                    f"{self.place(figures.positions[-1])}, not at 1 or 100; a group may be missing"
                )
            if end not in (None, value) and not is_short:
                self.notes.append(f"normalised a cumulative {name} that misses {end} by rounding")
            steps = Column.of([b - a for a, b in pairwise([Form(0), *forms])])
            column.values, column.radii = steps.values, steps.radii
            column.running = max(x.error for x in forms)
        return figures

    def _separated(self, figures: Figures, printed: Printed) -> Figures:
        """Nested groups, by subtraction. Each figure counts with its rounding in the checks."""
        spans, role, total = self.groups.spans, figures.kind, self.groups.total
        pieces = nesting.pieces(spans)
        sizes, incomes = figures.sizes.forms(), figures.incomes.forms()
        is_counted = "population" in self.table.strips
        if any(len(spans) in terms for terms in pieces.sums):
            whole = self.scalar("overall_mean") if role == "mean" else None
            if role == "share":
                whole = Form(100 if printed.is_percent or max(printed.values) > 1 else 1)
            if total is not None:
                self._add_errors(column := self._column(role, "income", [total])[0], [total])
                whole = column.forms()[0]
                sizes += self._sizes([total])[0].forms() if is_counted else []
            incomes += [whole] if whole else []
            sizes += [] if is_counted else [Form(100)]
        weights = sizes if role == "mean" else [Form(1)] * len(incomes)
        totals = list(map(mul, incomes, weights))
        rough = [Form(x.centre, error=printed.half_unit) * w for x, w in zip(incomes, weights)]
        for i, terms in pieces.checks.items():
            miss = nesting.added(terms, rough)
            if absolute(miss.centre) > max(miss.error, ratio(absolute(totals[i].centre), 1000)):
                raise InputError(
                    f"{self.place(figures.positions[i])} disagrees with the groups that make it "
                    "up by more than rounding; correct it, or leave out --nested"
                )
        parts = [Form(b - a) for a, b in pieces.spans]
        parts = [nesting.added(terms, sizes) for terms in pieces.sums] if is_counted else parts
        if min(x.low for x in parts) <= 0:
            raise InputError("a group is no larger than one inside it; correct the sizes")
        sums = [nesting.added(terms, totals) for terms in pieces.sums]
        sums = [x / h for x, h in zip(sums, parts)] if role == "mean" else sums
        edges: dict[str, list[Form | None]] = {}
        for side, own in figures.edges.items():
            at = {span[side == "edge"]: x for span, x in zip(spans, own) if x}
            edges[side] = [at.get(span[side == "edge"]) for span in pieces.spans]
        where = dict(zip(spans, figures.positions))
        self.notes.append("parted the nested groups by subtraction")
        return Figures(
            list(map(where.get, pieces.spans)), Column.of(parts), Column.of(sums), role, edges
        )
