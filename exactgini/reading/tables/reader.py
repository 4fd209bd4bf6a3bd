"""Read the cells of one table as numbers, each with the precision to which it was printed."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import repeat
from typing import Any

from ...arithmetic import Number, ratio
from ...arithmetic.convert import exact_at, exact_or_none
from ...arithmetic.forms import Form
from ...arithmetic.parsing import decimal_parts
from ...arithmetic.working import absolute, simplest
from ...arithmetic.working import floor as whole_part
from ...errors import InputError, quoted
from ...model.validation import fitting_whole, shown
from ..cut.raw_table import RawTable
from ..grid import Series
from ..options import EDGES, ERRORS, INCOMES, LINE, OVERALL, WARNING, columns, has_intervals
from ..reading import Reading, SizeKind
from ..words import bracket_names, ranks
from ..words.numerals import Numerals, Printed, is_blank, is_number
from . import codes, sampling
from .figures import Column, per_head
from .units import Units, nearest_whole

_NO_GROUPS = ranks.Groups(())
_WORDS = {"share": "income share", "edge": "upper edge"}
_OPEN_ENDS = frozenset({"inf", "+inf", "-inf", "infinity", "∞", "open", "and over", "or more", "+"})


def _in_words(role: str) -> str:
    return _WORDS.get(role) or role.replace("_", " ")


def _is_bracket_text(text: str) -> bool:
    has_digits = any(map(str.isdigit, text))
    return not is_number(text) and bool(has_digits or bracket_names.NO_INCOME.match(text))


def _are_hundreds(printed: Printed) -> bool:
    """Tell whether a column has over two figures, all whole numbers that end in 00.

    That is seldom chance, and suggests that they were rounded to hundreds.
    """
    if printed.exponent != 0 or len(printed.values) <= 2:
        return False
    return not any(whole_part(x) % 100 for x in printed.values)


class Reader(Units):
    """A Reader turns the cells of a file's tables into numbers, and collects notes on them.

    It works on one table at a time, and ``start`` moves it to the next.
    """

    table: RawTable
    notes: list[str]
    groups: ranks.Groups
    positions: Sequence[int | None]
    """These are the groups' indices in ``table``, in the order solved, for error messages."""
    has_fixed_edges = False
    """This is true if the edges come from the names of brackets or from the user's list.

    Edges in a column of figures may instead be estimates.
    """

    def __init__(self, reading: Reading, numerals: Numerals, used: set[str]) -> None:
        options = reading.options
        self.used = used
        """These are the options that have taken effect on some table."""
        self.reading, self.numerals, self.options = reading, numerals, options
        self.has_intervals = has_intervals(options)
        self.is_mean_named = not columns(options).keys().isdisjoint(OVERALL)
        self._sized = reading.sizes_said
        self.error_role = next((x for x in ERRORS if x in reading.cells), None)
        self._has_edges = reading.has(*EDGES)
        self._last_edges: tuple[object, dict[str, list[Form | None]]] = None, {}
        floor, cap = (exact_or_none(options.get(x), x) for x in ("floor", "cap"))
        self._ends = floor if floor is None else simplest(floor), cap

    def start(self, table: RawTable) -> None:
        self.table, self.notes, self.groups, self.positions = table, [], _NO_GROUPS, ()

    def use(self, option: str) -> Any:
        """Return the value of an option, and mark the option as used."""
        self.used.add(option)
        return self.options.get(option)

    def warn(self, text: str) -> None:
        self.notes.append(WARNING + text)

    def _arrange(self, nested: bool) -> ranks.Groups:
        table = self.table
        self.groups = ranks.arrange(table.names, table.unit, self._sized, nested)
        self.notes += self.groups.notes
        return self.groups

    def place(self, position: int | None) -> str:
        return "found by subtraction" if position is None else self.table.place(position)

    def _series(self, role: str, positions: Sequence[int]) -> Series:
        self.used.add(role)
        series = self.table.series_of[role]
        return series if positions == range(len(series.texts)) else series.take(positions)

    def step(self, what: str) -> Any:
        """Return the unit of rounding that --precision gives for one kind of figure, or None.

        A unit given for "mean" or "total" applies to the overall mean or total if the groups have
        no such figures of their own.
        """
        series_of, steps = self.table.series_of, self.options["precision"]
        to_overall = [x for x in INCOMES if x not in series_of and f"overall_{x}" in series_of]
        keys = [what]
        if what == "income":
            keys = [self.table.role, what, *(x for x in INCOMES if x not in to_overall)]
        elif what.removeprefix("overall-") in to_overall:
            keys.append(what.removeprefix("overall-"))
        key = next((x for x in keys if x in steps), None)
        if key is not None:
            self.used.update((f"precision {key}", f"precision {what}"))
        return steps.get(key or "")

    def _radii(self, printed: Printed, what: str, precision: str) -> list[Number]:
        """Return how far each figure may be from its printed value; empty without --rounding."""
        is_all_blank = len(printed.blanks) == len(printed.values)
        if not self.options["rounding"] or precision == "sample-size" or is_all_blank:
            return []
        step = self.step(precision)
        radius = printed.half_unit
        if step is not None:
            radius = ratio(absolute(exact_at(step, "--precision")), 2)
        told = f"to within {shown(radius)}" if radius else "as exact"
        self.notes.append(f"took each {what} {told} (--precision {precision}=STEP changes that)")
        if step is None and precision == "income" and _are_hundreds(printed):
            self.warn(f"each {what} ends in 00; if so rounded, give --precision")
        exact = {*printed.blanks, *(printed.fractions if step is None else ())}
        return [0 if i in exact else radius for i in range(len(printed.values))]

    def _column(
        self, role: str, precision: str, positions: Sequence[int], may_lack: Sequence[int] = ()
    ) -> tuple[Column, Printed]:
        series, what = self._series(role, positions), _in_words(role)
        printed = self._printed(series, what, may_lack)
        radii = self._radii(printed, what, precision) if self.options["rounding"] else ()
        return Column(printed.values, radii), printed

    def _printed(self, series: Series, what: str, may_lack: Sequence[int]) -> Printed:
        """Return the numbers of a series, refusing blanks and codes for figures not computed.

        A blank is allowed at the indices in ``may_lack``.
        """
        printed = self.numerals.column(series, what)
        if printed.blanks and (missing := set(printed.blanks).difference(may_lack)):
            i = min(missing)
            raise InputError(
                f"the {what} of group {i + 1} is missing in {series.place(i)}; fill it in, or "
                "merge the group with the one beside it"
            )
        if min(printed.values) <= codes.HIGHEST_CODE:
            for i, value in enumerate(printed.values):
                if value in codes.NOT_COMPUTED:
                    raise InputError(
                        f"the {what} in {series.place(i)} is {codes.description(value)}"
                    )
        return printed

    def scalar(self, role: str) -> Form | None:
        """Return the one figure that a role has for the whole table, or None if there is none."""
        series = self.table.series_of.get(role)
        if series is None:
            return None
        self.used.add(role)
        what = _in_words(role)
        if series.area is None:
            digits = decimal_parts(series.texts[0].strip())
            typed = Printed([exact_at(series.texts[0], what)], digits and digits[1])
            return Column(typed.values, self._radii(typed, what, role.replace("_", "-"))).forms()[0]
        if is_blank(series.texts[0]):
            if not self.reading.is_tidy:  # tidy CSV has these columns for every table
                self.notes.append(f"the {what} is blank, and so is not used")
            return None
        return self._column(role, role.replace("_", "-"), range(1))[0].forms()[0]

    def median(self) -> Form | None:
        """Return the table's median, or None if it is missing or is a US Census Bureau code."""
        series = self.table.series_of.get("median")
        if series is None:
            return None
        self.table.series_of["median"] = series._replace(texts=codes.as_numbers(series.texts))
        found = self.scalar("median")
        if found and (code := codes.description(found.centre, found.centre, self.title(series, 0))):
            self.notes.append(f"left out the median {code}")
            return None
        return found

    def outer_floor(self, lowest: Form | None, floor: Number | None) -> Number | None:
        """Return the floor to use for outer bounds.

        If the first lower edge stands in for the floor, that edge is rounded too, so its lowest
        possible value is returned.
        """
        given = self.options["floor"]
        is_edge = lowest and not given and (lowest.centre or given is None)
        return lowest.low if lowest and is_edge else floor

    def line(self, column: str) -> Number:
        series = self.table.series_of[LINE + column]
        what = f"figure under {quoted(column)}" if self.options.get("pools") else "poverty line"
        if is_blank(series.texts[0]):
            raise InputError(f"the {what} is missing in {series.place(0)}; fill it in")
        first, *others = self._printed(series, what, ()).values
        if others and others[0] != first:
            raise InputError(
                f"the {what} must be one figure for the whole table, but it differs between "
                f"{series.place(0)} and {series.place(1)}"
            )
        return first

    def ends(self, lowest: Number | None) -> tuple[Number | None, Number | None]:
        """Return the floor and the cap of the table's incomes.

        ``lowest``, the first lower edge, stands in for a floor that was not given.
        """
        least, cap = self._ends
        self.used.add("cap")
        if self.reading.is_tidy and least == 0:
            least = (own := self.scalar("floor")) and own.centre
        if lowest is None or least:
            self.used.add("floor")
            return least, cap
        if lowest:
            self.notes.append(f"took the first lower edge, {shown(lowest)}, as the floor")
        return lowest, cap

    @property
    def has_head_counts(self) -> bool:
        are_counts = self.reading.meaning.sizes is SizeKind.COUNTS
        return are_counts and self.reading.has("population") and not self.calls_shares("population")

    def overall_mean(self, sizes: Column) -> Form | None:
        income = self.scalar("overall_total")
        if income is None:
            return self.scalar("overall_mean")
        if not self.has_head_counts or max(sizes.values) < 1:
            raise InputError("--overall-total needs head counts; beside shares give --overall-mean")
        return per_head(income, sizes)

    def _add_errors(
        self, estimates: Column, positions: Sequence[int], empty: Sequence[int] = ()
    ) -> None:
        """Widen the radii of ``estimates`` to confidence intervals that all hold at once.

        Nothing changes if the table has no standard errors or margins of error.
        """
        if (role := self.error_role) is None:
            return
        series, words = self._series(role, positions), self.reading.meaning.error_titles
        texts = ["" if i in empty else sampling.unsigned(x) for i, x in enumerate(series.texts)]
        series = Series(texts, series.area)
        printed = self._printed(series, _in_words(role), empty)
        rounding = printed.half_unit if self.options["rounding"] else 0
        errors = [0 if i in empty else x + rounding for i, x in enumerate(printed.values)]
        is_share = self.table.role == "share"
        whole = self.whole_of(self.table.role) or (
            nearest_whole(estimates.values) if is_share else None
        )
        own = sampling.amounts(errors, printed, series, words, estimates.values, whole, self.notes)
        count = max(len(self.groups.positions), len(positions))
        if self.groups.is_nested and self.groups.total is not None:
            count += 1
        if self.table.role == "population" and (0, 0) in zip(estimates.values, printed.values):
            self.warn(sampling.EMPTY_BRACKET)
        self.used.update(("confidence", "margin_level"))
        z = sampling.factor(role, words, count, self.options, self.notes)
        estimates.radii = [r + z * e for r, e in zip(estimates.radii or repeat(0), own)]

    def _sizes(self, positions: Sequence[int]) -> tuple[Column, Printed | None]:
        """Return the groups' sizes: from their cells, else from their names, else all equal.

        The second value is the sizes as printed, or None if no cells hold them.
        """
        if "population" in self.table.series_of:
            return self._column("population", "population", positions)
        texts = [self.table.names[i] for i in positions] if self.options["rounding"] else []
        if texts and all(x.endswith("%") and is_number(x) for x in texts):
            printed = self.numerals.column(Series(texts, None), "population")
            if sum(printed.values) == 100:  # names such as "30%" are figures, and rounded like them
                return Column(printed.values, self._radii(printed, *["population"] * 2)), None
        if not (self.groups.is_equal or self.options.get("population")):
            self.notes.append("took the groups' sizes from their names")
            return Column([high - low for low, high in self.groups.spans]), None
        self.notes.append("there is no population column, so the groups are taken as equal")
        return Column([1] * len(positions)), None

    def _edges(self, positions: Sequence[int]) -> dict[str, list[Form | None]]:
        """Return the groups' lower and upper edges, with None where one is unknown.

        The last result is cached, because the tables of one file often share their edges.
        """
        if not self._has_edges:
            return {}
        key = positions, [x.texts for role in EDGES if (x := self.table.series_of.get(role))]
        if self.options["rounding"] or key != self._last_edges[0]:
            before = len(self.notes)
            edges = self._read_edges(positions)
            self._last_edges = key if len(self.notes) == before else None, edges
        return self._last_edges[1]

    def _read_edges(self, positions: Sequence[int]) -> dict[str, list[Form | None]]:
        """Parse the groups' edges as numbers.

        Edges from the user's list or from the names of brackets are exact, unless --precision is
        given for edges.
        """
        found: dict[str, list[Form | None]] = {}
        for role in EDGES:
            if role not in self.table.series_of:
                continue
            series = self._series(role, positions)
            texts = ["" if x.lower() in _OPEN_ENDS else x for x in series.texts]
            sides, is_exact = {role: texts}, series.area is None
            if 2 * sum(map(_is_bracket_text, texts)) > len(texts):
                pairs = list(map(bracket_names.edges, texts))
                if None in pairs:
                    raise InputError(
                        f"cannot read {quoted(texts[pairs.index(None)])} in "
                        f"{series.place(pairs.index(None))} as an income bracket, such as "
                        "'$5,000 under $10,000'; correct it, or list the edges with --edge"
                    )
                lows, highs = ([pair[i] for pair in pairs if pair] for i in (0, 1))
                sides, is_exact = {"lower_edge": lows, "edge": highs}, True
            for side, own in sides.items():
                printed = self.numerals.column(Series(own, series.area), "edge")
                is_unrounded = is_exact and "edge" not in self.options["precision"]
                radii = [] if is_unrounded else self._radii(printed, _in_words(side), "edge")
                blanks = set(printed.blanks)
                forms = enumerate(Column(printed.values, radii).forms())
                found[side] = [None if i in blanks else x for i, x in forms]
                if not is_exact and self.table.role in INCOMES:
                    self._leave_out_codes(found[side], series)
            self.has_fixed_edges = is_exact
        return found

    def _leave_out_codes(self, edges: list[Form | None], series: Series) -> None:
        """Replace the edges that are US Census Bureau codes by None, with a note.

        A code gives only a range, and beside incomes an edge must be known exactly.
        """
        highest = max((x.centre for x in edges if x), default=0)
        for i, value in [(i, x.centre) for i, x in enumerate(edges) if x]:
            if code := codes.description(value, highest, self.title(series, i)):
                self.notes.append(f"left out the edge {code}")
                edges[i] = None

    def _check_whole(self, values: list[Number], printed: Printed, what: str) -> None:
        """Refuse shares that miss 1 and 100 by more than rounding."""
        amount = sum(values)
        wholes = (100,) if printed.is_percent else (1, 100)
        if amount in wholes:
            return
        slack, most = len(values) * printed.half_unit, 2
        if self.groups.spans:  # names show that no group is missing
            slack, most = max(slack, ratio(amount, 1000)), 5
        whole = fitting_whole(amount, slack, most)
        if whole not in wholes:
            missed = " and ".join(map(str, wholes))
            raise InputError(
                f"the {what} sum to {shown(amount)}, which misses {missed} by more than rounding; "
                "a group may be missing or counted twice"
            )
        self.notes.append(f"normalised {what} that miss {whole} by rounding")

    def _check_sizes(self, sizes: list[Number], printed: Printed) -> None:
        if min(sizes) < 0:
            return  # the table's own validation names the group
        people, are_small = sum(sizes), 0 < max(sizes) < 1
        is_said = self.reading.meaning.sizes is SizeKind.SHARES or printed.is_percent
        if is_said or (are_small and fitting_whole(people, len(sizes) * printed.half_unit)):
            self._check_whole(sizes, printed, "population shares")
        elif are_small and people < 1 and not self.groups.spans:
            self.notes.append(
                f"the population sums to {shown(people)}; if these are shares, a group is missing"
            )
