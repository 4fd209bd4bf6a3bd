"""One table's cells as numbers: sizes, incomes and edges, each with the precision of its print."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise, repeat
from operator import mul

from ..arithmetic import Number, ratio
from ..arithmetic.convert import exact_at
from ..arithmetic.forms import Form
from ..arithmetic.working import absolute
from ..errors import InputError, quoted
from ..model.validation import shown
from . import names, nesting, ranks
from .cut import Cutout
from .grid import Strip
from .layout import Layout
from .numerals import Numerals, Printed, fitting_whole, is_blank, is_number
from .options import Options

REVERSED = "the groups run from richest to poorest, and were reversed"
_WORDS = {"share": "income share", "edge": "upper edge"}
_OPEN_ENDS = frozenset({"inf", "+inf", "-inf", "infinity", "∞", "open", "and over", "or more", "+"})


@dataclass(slots=True)
class Column:
    """Each value is within its radius; ``radii`` is empty if all are exact or none is asked for."""

    values: list[Number]
    radii: Sequence[Number] = ()
    running: Number | None = None
    """The radius of the running totals, if the values are their differences."""

    @classmethod
    def of(cls, forms: Sequence[Form]) -> Column:
        return cls([x.centre for x in forms], [x.error for x in forms])

    def forms(self) -> list[Form]:
        return [Form(x, error=r) for x, r in zip(self.values, self.radii or repeat(0))]

    def take(self, order: Sequence[int]) -> Column:
        return Column(
            [self.values[i] for i in order], self.radii and [self.radii[i] for i in order]
        )


@dataclass(slots=True)
class Figures:
    """``kind`` is the role of the incomes. ``positions`` point into the cutout."""

    positions: Sequence[int | None]
    sizes: Column
    incomes: Column
    kind: str
    edges: dict[str, list[Form | None]] = field(default_factory=dict)

    def take(self, order: Sequence[int]) -> Figures:
        edges = {side: [own[i] for i in order] for side, own in self.edges.items()}
        positions = [self.positions[i] for i in order]
        return Figures(
            positions, self.sizes.take(order), self.incomes.take(order), self.kind, edges
        )


class Reader:
    """Reads the strips of one table, and collects what the user should be told."""

    def __init__(self, table: Cutout, layout: Layout, numerals: Numerals, options: Options) -> None:
        self.table, self.layout, self.numerals, self.options = table, layout, numerals, options
        self.notes: list[str] = []
        self.groups = ranks.Groups(())

    def place(self, position: int | None) -> str:
        return "found by subtraction" if position is None else self.table.place(position)

    def read(self) -> Figures:
        table, kinds = self.table, self.layout.kinds
        given = "given" if "population" in table.strips else self.options.get("population") or ""
        groups = self.groups = ranks.arrange(
            table.names, table.unit, given.lower(), self.layout.nested
        )
        self.notes += groups.notes
        sizes, printed_sizes = self._sizes(groups.positions)
        empty = () if all(sizes.values) else [i for i, h in enumerate(sizes.values) if not h]
        incomes, printed = self._column(table.role, "income", groups.positions, empty)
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

    def _strip(self, role: str, positions: Sequence[int]) -> Strip:
        strip = self.table.strips[role]
        return strip if positions == range(len(strip.texts)) else strip.take(positions)

    def _radii(self, printed: Printed, what: str, precision: str) -> list[Number]:
        if not self.options["rounding"] or len(printed.blanks) == len(printed.values):
            return []
        step = self.options["precision"].get(precision)
        radius = (
            printed.half_unit if step is None else ratio(absolute(exact_at(step, "--precision")), 2)
        )
        told = f"to within {shown(radius)}" if radius else "as exact"
        self.notes.append(f"took each {what} {told} (--precision {precision}=STEP changes that)")
        exact = {*printed.blanks, *(printed.fractions if step is None else ())}
        return [0 if i in exact else radius for i in range(len(printed.values))]

    def _column(
        self, role: str, precision: str, positions: Sequence[int], may_lack: Sequence[int] = ()
    ) -> tuple[Column, Printed]:
        strip, what = self._strip(role, positions), _WORDS.get(role, role.replace("_", " "))
        printed = self.numerals.column(strip, what)
        for i in set(printed.blanks).difference(may_lack) if printed.blanks else ():
            raise InputError(
                f"the {what} of group {i + 1} is missing in {strip.place(i)}; fill it in, or "
                "merge the group with the one beside it"
            )
        return Column(printed.values, self._radii(printed, what, precision)), printed

    def scalar(self, role: str) -> Form | None:
        strip, what = self.table.strips.get(role), role.replace("_", " ")
        if strip is None:
            return None
        if strip.area is None:
            step = self.options["precision"].get(role.replace("_", "-")) or 0
            radius = ratio(absolute(exact_at(step, "--precision")), 2)
            return Form(exact_at(strip.texts[0], what), error=radius)
        if is_blank(strip.texts[0]):
            self.notes += [f"the {what} is blank, and so is not used"] * (role != "floor")
            return None
        return self._column(role, role.replace("_", "-"), [0])[0].forms()[0]

    def _sizes(self, positions: Sequence[int]) -> tuple[Column, Printed | None]:
        if "population" in self.table.strips:
            column, printed = self._column("population", "population", positions)
            is_count = self.layout.kinds.get("population", "population") == "population"
            if column.radii and is_count and printed.exponent == 0 and not printed.is_percent:
                column.radii = [r if h else 0 for h, r in zip(column.values, column.radii)]
            return column, printed
        if not (self.groups.is_equal or self.options.get("population")):
            self.notes.append("took the groups' sizes from their names")
            return Column([high - low for low, high in self.groups.spans]), None
        self.notes.append("there is no population column, so the groups are taken as equal")
        return Column([1] * len(positions)), None

    def _edges(self, positions: Sequence[int]) -> dict[str, list[Form | None]]:
        """Lower and upper edges, with None where unknown. Those in bracket text are exact."""
        found: dict[str, list[Form | None]] = {}
        for role in ("edge", "lower_edge"):
            if role not in self.table.strips:
                continue
            strip = self._strip(role, positions)
            texts = ["" if x.lower() in _OPEN_ENDS else x for x in strip.texts]
            sides, is_exact = {role: texts}, strip.area is None
            if 2 * sum(not is_number(x) and any(map(str.isdigit, x)) for x in texts) > len(texts):
                pairs = list(map(names.bracket, texts))
                if None in pairs:
                    raise InputError(
                        f"cannot read {quoted(texts[pairs.index(None)])} in "
                        f"{strip.place(pairs.index(None))} as an income bracket, such as "
                        "'$5,000 under $10,000'; correct it, or ignore the edges with --edge none"
                    )
                lows, highs = ([pair[i] for pair in pairs if pair] for i in (0, 1))
                sides, is_exact = {"lower_edge": lows, "edge": highs}, True
            for side, own in sides.items():
                printed = self.numerals.column(Strip(own, strip.area), "edge")
                radii = (
                    [] if is_exact else self._radii(printed, _WORDS.get(side, "lower edge"), "edge")
                )
                blanks = set(printed.blanks)
                forms = enumerate(Column(printed.values, radii).forms())
                found[side] = [None if i in blanks else x for i, x in forms]
        return found

    def _check_whole(
        self, values: list[Number], printed: Printed, what: str, advice: str = ""
    ) -> None:
        amount, most = sum(values), 5 if self.groups.spans else 2  # names show that none is missing
        whole = (
            amount
            if amount in (1, 100)
            else fitting_whole(amount, len(values) * printed.half_unit, most)
        )
        if whole is None:
            raise InputError(
                f"the {what} sum to {shown(amount)}, which misses 1 and 100 by more than rounding; "
                f"a group may be missing or counted twice. {advice}".strip()
            )
        if amount != whole:
            self.notes.append(f"normalised {what} that miss {whole} by rounding")

    def _check_sizes(self, sizes: list[Number], printed: Printed) -> None:
        if min(sizes) < 0:
            return  # the table's own validation names the group
        is_part = max(sizes) < 1 and sum(sizes) != 0
        is_said = self.layout.kinds.get("population") == "population share" or printed.is_percent
        if is_said or (is_part and fitting_whole(sum(sizes), len(sizes) * printed.half_unit)):
            self._check_whole(sizes, printed, "population shares")
        elif is_part:
            self.notes.append(
                f"the population sums to {shown(sum(sizes))}, not 1; is a group missing?"
            )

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
                whole = self._column(role, "income", [total])[0].forms()[0]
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
