"""Running totals as separate groups. They may start from the poorest or from the richest."""

from dataclasses import replace
from itertools import pairwise

from ...arithmetic import ratio
from ...arithmetic.forms import Form
from ...errors import InputError
from ...model.validation import fitting_whole, shown
from ..words.numerals import Printed
from .figures import REVERSED, Column, Figures
from .reader import Reader


def differences(reader: Reader, figures: Figures, sizes: Printed, incomes: Printed) -> Figures:
    """The groups between running totals. (0, 0) may be missing, and (1, 1) if both columns run."""
    has_p, has_L = reader.reading.sizes_run, reader.reading.meaning.incomes_run
    figures = _rising(reader, figures, has_p)
    curves = {}
    if has_p:
        curves["population"] = figures.sizes, sizes
    if has_L:
        curves["income"] = figures.incomes, incomes
        figures = replace(figures, kind="L")
    is_from_top = reader.options.get("from_top") or _edges_fall(figures)
    whole = _missing_end(reader, [column for column, _ in curves.values()])
    if whole:
        reader.notes.append(f"completed the curve with the point ({whole}, {whole})")
        figures.positions = [*figures.positions, None]
        figures.edges = {side: [*own, None] for side, own in figures.edges.items()}
    for name, (column, printed) in curves.items():
        if not whole:
            _check_end(reader, name, column, printed, reader.place(figures.positions[-1]))
        _subtract(column, whole)
    if not is_from_top:
        return figures
    reader.notes.append("took the running totals as counted from the richest down")
    return figures.take(range(len(figures.positions))[::-1])


def _rising(reader: Reader, figures: Figures, has_p: bool) -> Figures:
    """The points in rising order, without a first one at (0, 0)."""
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


def _missing_end(reader: Reader, columns: list[Column]) -> int | None:
    """1 or 100, if both columns are shares that stop short of it."""
    if len(columns) < 2 or reader.table.role == "total":
        return None
    least, most = sorted(column.values[-1] for column in columns)
    if least > 0 and most < 1:
        return 1
    return 100 if least > 1 and most < 100 else None


def _check_end(reader: Reader, name: str, column: Column, printed: Printed, place: str) -> None:
    """Refuse running shares that do not end at 1 or 100."""
    if reader.table.role == "total":
        return
    value = column.values[-1]
    end = fitting_whole(value, min(len(column.values) * printed.half_unit, ratio(value, 500)))
    if end is None:
        raise InputError(
            f"the cumulative {name} ends at {shown(value)} in {place}, not at 1 or 100; a group "
            "may be missing"
        )
    if end != value:
        reader.notes.append(f"normalised a cumulative {name} that misses {end} by rounding")


def _subtract(column: Column, whole: int | None) -> None:
    forms = [Form(0), *column.forms()]
    if whole:
        forms.append(Form(whole))
    steps = Column.of([b - a for a, b in pairwise(forms)])
    column.values, column.radii = steps.values, steps.radii
    column.running = max(x.error for x in forms)
