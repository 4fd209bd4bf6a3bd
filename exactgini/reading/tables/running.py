"""Turn running totals into separate groups. They may start from the poorest or the richest."""

from dataclasses import replace
from itertools import pairwise

from ...arithmetic import Number, ratio
from ...arithmetic.forms import Form
from ...arithmetic.working import absolute
from ...errors import InputError
from ...model.validation import fitting_whole, shown
from ..words.numerals import Printed
from . import wholes
from .figures import REVERSED, Column, Figures
from .reader import Reader


def differences(reader: Reader, figures: Figures, sizes: Printed, incomes: Printed) -> Figures:
    """Return the groups that lie between successive running totals.

    The first point (0, 0) may be missing from the file. So may the last point (1, 1), if both the
    sizes and the incomes are running totals.
    """
    has_p, has_L = reader.reading.sizes_run, reader.reading.meaning.incomes_run
    figures = _rising(reader, figures, has_p)
    curves = {}
    if has_p:
        curves["population"] = figures.sizes, sizes
    if has_L:
        curves["income"] = figures.incomes, incomes
        figures = replace(figures, kind="L")
    reader.use("cumulative")
    is_from_top = reader.use("from_top") or _edges_fall(figures)
    ends = _missing_end(reader, figures) if has_p and has_L else None
    if ends:
        point = ", ".join(shown(x.centre) for x in ends)
        reader.notes.append(f"completed the curve with the point ({point})")
        figures.positions = [*figures.positions, None]
        figures.edges = {side: [*own, None] for side, own in figures.edges.items()}
    for i, (name, (column, printed)) in enumerate(curves.items()):
        if not ends:
            _check_end(reader, name, column, printed, reader.place(figures.positions[-1]))
        _subtract(column, ends[i] if ends else None)
    if not is_from_top:
        return figures
    reader.notes.append("took the running totals as counted from the richest down")
    return figures.take(range(len(figures.positions))[::-1])


def _rising(reader: Reader, figures: Figures, has_p: bool) -> Figures:
    """Return the running totals in rising order, without a first point at (0, 0)."""
    totals = (figures.sizes if has_p else figures.incomes).values
    order = list(range(len(totals)))
    if totals[0] > totals[-1]:
        order.reverse()
        if not reader.options.get("from_top"):
            reader.notes.append(REVERSED)
    if has_p and not totals[order[0]] and not figures.incomes.values[order[0]] and len(order) > 1:
        order.pop(0)
    elif not has_p and not totals[order[0]]:
        reader.notes.append("took the first cumulative share, 0, as a group without income")
    return figures.take(order)


def _edges_fall(figures: Figures) -> bool:
    known = [x.centre for x in figures.edges.get("lower_edge", ()) if x]
    return len(known) > 1 and known[0] > known[-1]


def _missing_end(reader: Reader, figures: Figures) -> tuple[Form, Form] | None:
    """Return the totals of all people and all income, if both running columns stop short of them.

    Otherwise return None.
    """
    role, columns = reader.table.role, (figures.sizes, figures.incomes)
    lasts = [x.values[-1] for x in columns]
    has_signs = reader.has_percent_signs("population") or reader.has_percent_signs(role)
    if set(lasts) <= {1, 100} and not (has_signs or reader.options.get("whole")):
        return None
    people, income = (wholes.of(reader, *x) for x in zip(("population", role), columns))
    if role != "total" and not (people and income) and 0 < min(lasts) <= max(lasts) < 100:
        people = people or _like_the_shares(reader, lasts, income)
        income = income or (people if people.centre in (1, 100) else None)
    if people and income and lasts[0] < people.centre and 0 < lasts[1] < income.centre:
        are_alike = has_signs or people.centre == income.centre or reader.options.get("whole")
        if are_alike or not reader.calls_shares("population"):
            return people, income
    return None


def _like_the_shares(reader: Reader, lasts: list[Number], income: Form | None) -> Form:
    """Return the total of all people for running sizes that have no unit.

    The sizes are taken to have the same whole as the income shares beside them, which stop short of
    it. If that is not safe, raise an error that asks for --whole.
    """
    whole = income or (Form(1) if max(lasts) < 1 else None)
    if whole is None or reader.unit_title("population"):
        raise wholes.question(Form(lasts[0]))
    if lasts[0] < whole.centre and lasts[1] < whole.centre:
        reader.warn(f"took the running sizes as shares of {shown(whole.centre)}; see --whole")
    return whole


def _check_end(reader: Reader, name: str, column: Column, printed: Printed, place: str) -> None:
    """Refuse running totals that do not end at their whole, which for shares is 1 or 100."""
    role, value = reader.table.role if name == "income" else name, column.values[-1]
    slack = min(len(column.values) * printed.half_unit, ratio(value, 500))
    may_be_shares = reader.calls_shares(role) or fitting_whole(value, slack)
    is_stated = reader.has_percent_signs(role) or not may_be_shares
    is_given = role == "population" and reader.options.get("whole")
    whole = wholes.of(reader, role, column) if is_stated or is_given else None
    if whole is None and reader.table.role == "total":
        return
    end = fitting_whole(value, slack) if whole is None else whole.centre
    if end is None or (whole and absolute(value - end) > max(slack, ratio(end, 100_000))):
        raise InputError(
            f"the cumulative {name} ends at {shown(value)} in {place}, not at "
            f"{shown(whole.centre) if whole else '1 or 100'}; a group may be missing"
        )
    if end != value:
        reader.notes.append(f"normalised a cumulative {name} that misses {shown(end)} by rounding")


def _subtract(column: Column, whole: Form | None) -> None:
    forms = [Form(0), *column.forms()]
    if whole:
        forms.append(whole)
    steps = Column.of([b - a for a, b in pairwise(forms)])
    column.values, column.radii = steps.values, steps.radii
    column.running = max(x.error for x in forms)
