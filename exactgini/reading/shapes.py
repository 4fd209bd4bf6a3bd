"""The ways to print a table's figures: group by group, cumulatively, or as gpinter wants them."""

from collections.abc import Sequence
from itertools import pairwise

from ..arithmetic import ONE, ZERO
from ..arithmetic.forms import Form
from ..errors import InputError
from ..model.validation import shown
from . import group_names
from .figures import Column, Figure, Figures, Reader, fitting_whole

REVERSED = "the groups run from richest to poorest, and were reversed"


def read(reader: Reader) -> Figures:
    columns = reader.table.columns
    role = next(iter(columns))
    if "fractile" in columns:
        return _gpinter(reader, role)
    if role.startswith("top "):
        raise InputError("topsh and topavg need the column p beside them")
    return _running(reader, role) if role == "L" or "p" in columns else _plain(reader, role)


def _figures(reader: Reader, sizes: Column, incomes: Column, kind: str) -> Figures:
    return Figures(
        reader.table, list(range(len(sizes.values))), sizes, incomes, kind, reader.edges()
    )


def _sizes(reader: Reader) -> Column:
    for role in ("population", "population share"):
        if role in reader.table.columns:
            column = reader.column(role, "population")
            if role == "population" and 2 * column.half_unit == 1 and not column.is_percent:
                # A head count of 0 is exact.
                column.radii = [r if h else ZERO for h, r in zip(column.values, column.radii)]
            return column
    if reader.options.population is None and (named := group_names.sizes(reader.table)):
        reader.notes.append("took the groups' sizes from their names")
        return Column.exactly(named)
    reader.notes.append("there is no population column, so the groups are taken as equal")
    return Column.exactly([ONE] * len(reader.table.names))


def _plain(reader: Reader, role: str) -> Figures:
    sizes = _sizes(reader)
    incomes = reader.column(role, "income", [not h for h in sizes.values])
    figures = _figures(reader, sizes, incomes, role)
    if (i := _total_row(reader, figures)) is not None:
        reader.notes.append(f"left out {figures.place(i + 1)}, which is the total of the others")
        figures = figures.take([j for j in range(len(sizes.values)) if j != i])
    _check_sizes(reader, figures.sizes)
    if role == "income":
        figures.kind = _guess_kind(reader, figures)
    if figures.kind == "share" and (reader.options.floor != 0 or min(figures.incomes.values) >= 0):
        reader.whole(
            figures.incomes, "income shares", "If they are not shares, use --total or --mean."
        )
    return figures


def _total_row(reader: Reader, figures: Figures) -> int | None:
    sizes, incomes = figures.sizes.values, figures.incomes.values
    if figures.kind in ("share", "income") and fitting_whole(sum(incomes), ONE):
        return None
    if any(role.startswith("population") for role in reader.table.columns):
        totals = [h * m for h, m in zip(sizes, incomes)] if figures.kind == "mean" else incomes
        return _unnamed_total(sizes, totals)
    for i in (len(sizes) - 1, 0):
        if (
            figures.kind != "mean"
            and fitting_whole(sum(incomes) - incomes[i], 2 * ONE) == incomes[i]
        ):
            return i
        if figures.kind == "total" and len(sizes) > 2 and 2 * incomes[i] == sum(incomes):
            reader.notes.append(
                f"took {figures.place(i + 1)} as a group, though it equals the sum of the others"
            )
    return None


def _check_sizes(reader: Reader, sizes: Column) -> None:
    if min(sizes.values) < 0:
        return  # the table's own validation names the group
    if "population share" in reader.table.columns or sizes.is_percent:
        reader.whole(sizes, "population shares", "")
    elif max(sizes.values) < 1 and (amount := sum(sizes.values)) not in (0, 1):
        if fitting_whole(amount, len(sizes.values) * sizes.half_unit):
            reader.notes.append("normalised population shares that miss 1 by rounding")
        else:
            reader.notes.append(
                f"the population sums to {shown(amount)}, not 1; is a group missing?"
            )


def _guess_kind(reader: Reader, figures: Figures) -> str:
    """For equal groups, means and shares give the same bounds, but shares can be checked."""
    amount = sum(figures.incomes.values)
    if figures.incomes.is_percent or any(2 * x < 5 * amount < 6 * x for x in (1, 100)):
        return "share"
    if len(set(figures.sizes.values)) > 1 or figures.edges or "median" in reader.table.scalars:
        raise InputError("say whether the incomes are means or totals, with --mean or --total")
    reader.notes.append("took the incomes as means, since they are not shares that sum to 1 or 100")
    return "total"


def _running(reader: Reader, role: str) -> Figures:
    """Cumulative columns. (0, 0) may be left out, and so may (1, 1) if both are cumulative."""
    has_p = "p" in reader.table.columns
    incomes = reader.column(role, "income")
    sizes = reader.column("p", "population") if has_p else _sizes(reader)
    lead = (sizes if has_p else incomes).values
    order = list(range(len(lead)))
    if lead[0] > lead[-1]:
        order.reverse()
        reader.notes.append(REVERSED)
    if has_p and not lead[order[0]] and not incomes.values[order[0]] and len(order) > 1:
        order.pop(0)
    elif not has_p and not lead[order[0]]:
        reader.notes.append("took the first cumulative share, 0, as a group without income")
    figures = _figures(reader, sizes, incomes, role).take(order)
    curves = {"population": figures.sizes} if has_p else {}
    curves |= {"income": figures.incomes} if role == "L" else {}
    _close(reader, figures, curves)
    for column in curves.values():
        column.running = max(column.radii)
        column.values = [b - a for a, b in pairwise([ZERO, *column.values])]
        column.radii = [a + b for a, b in pairwise([ZERO, *column.radii])]
    if role == "share":
        reader.whole(figures.incomes, "income shares", "")
    return figures


def _close(reader: Reader, figures: Figures, curves: dict[str, Column]) -> None:
    """See that each curve ends at 1 or 100. If both stop short, the top group is the remainder."""
    last = [column.values[-1] for column in curves.values()]
    whole = 1 if max(last) < 1 else 100
    if (
        len(last) == 2
        and whole // 100 < min(last) <= max(last) < whole
        and reader.options.total is None
    ):
        reader.notes.append(f"completed the curve with the point ({whole}, {whole})")
        figures.positions.append(None)
        for column in (*curves.values(), *figures.edges.values()):
            column.values.append(ONE * whole if column in curves.values() else None)
            column.radii.append(ZERO)
        return
    for (name, column), value in zip(curves.items(), last):
        end = fitting_whole(value, min(len(column.values) * column.half_unit, value / 500))
        if end is None and reader.options.total is None:
            raise InputError(
                f"the cumulative {name} ends at {shown(value)} in "
                f"{figures.place(len(column.values))}, not at 1 or 100; a group may be missing"
            )
        if end not in (None, value):
            reader.notes.append(f"normalised a cumulative {name} that misses {end} by rounding")


def _gpinter(reader: Reader, role: str) -> Figures:
    """Each row is a bracket from its exact fractile p to the next; below the first is the rest."""
    fractiles = reader.numerals.column(reader.table.columns["fractile"], "p")
    starts: list[Figure] = [x and x.value for x in fractiles]
    for i, (start, end) in enumerate(pairwise([*starts, ONE])):
        if start is None or end is None or not 0 <= start < end:
            place = reader.table.place(min(i + (start is not None), len(starts) - 1))
            raise InputError(f"p must rise from 0 and stay below 1, which fails at {place}")
    sizes = [b - a for a, b in pairwise([*starts, ONE])]
    printed = reader.column(role, "income")
    parts = [Form(x, error=radius) for x, radius in zip(printed.values, printed.radii)]
    if role.endswith("mean"):
        weights = sizes if role == "mean" else [1 - p for p in starts]
        parts = [part * weight for part, weight in zip(parts, weights)]
    if role.startswith("top "):
        parts = [a - b for a, b in pairwise([*parts, Form(ZERO)])]
    figures = _figures(reader, Column.exactly(sizes), printed, "total")
    if starts[0]:
        whole = reader.scalar("overall mean") if role.endswith("mean") else Column.exactly([ONE])
        if whole is None:
            raise InputError("brackets that start above p = 0 need the column average")
        parts.insert(0, Form(whole.values[0], error=whole.radii[0]) - sum(parts))
        figures.positions.insert(0, None)
        figures.sizes = Column.exactly([starts[0], *sizes])
        for column in figures.edges.values():
            column.values.insert(0, None)
            column.radii.insert(0, ZERO)
        reader.notes.append("the group below the first p has the remainder of the income")
    elif role.endswith("share"):
        reader.whole(
            Column([part.centre for part in parts], [], None, printed.half_unit),
            "income shares",
            "",
        )
    if role.endswith("mean"):
        parts = [part * (1 / size) for part, size in zip(parts, figures.sizes.values)]
        figures.kind = "mean"
    figures.incomes = Column([part.centre for part in parts], [part.error for part in parts])
    return figures


def _unnamed_total(sizes: Sequence[Figure], totals: Sequence[Figure]) -> int | None:
    """The first or last group, if its people and its income are those of all the others."""
    if len(sizes) < 3:
        return None
    people, income = sum(sizes), sum(totals)
    for i in (len(sizes) - 1, 0):
        close = (
            200 * abs(2 * x[i] - whole) <= abs(x[i])
            for x, whole in ((sizes, people), (totals, income))
        )
        if all(close) and any(t * sizes[i] != totals[i] * h for h, t in zip(sizes, totals)):
            return i
    return None
