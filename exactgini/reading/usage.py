"""Tell the user about each option that had no effect.

The step that acts on an option marks it as used. So an option that no step acts on is always
reported, even if it is newly added or is given for a kind of table that ignores it.
"""

from collections.abc import Iterator

from ..arithmetic.convert import exact_at
from ..errors import InputError, quoted
from .candidate import Candidate
from .cut.cutter import cut
from .cut.selection import chosen_rows, selected_column
from .grid import Series
from .options import OVERALL, Options, flag
from .reading import Reading

_NOT_TYPED = ("lines", "pools", "precision", "select")
"""These options are skipped by the general check for unused options.

The first two follow from a command's own options. The others are checked value by value.
"""
_OF_ONE_TABLE = (*OVERALL, "median")


def warnings(candidate: Candidate, given: Options, used: set[str]) -> list[str]:
    """Return a warning for each option that had no effect.

    Raise an error instead where ignoring the option would make the bounds wrong.
    """
    used = used | _in_the_layout(candidate.reading)
    found = [
        f"{flag(name)} was not used"
        for name, value in given.items()
        if _is_set(name, value) and name not in used
    ]
    return [*found, *_steps(candidate.reading, given, used), *_selections(candidate)]


def _is_set(name: str, value: object) -> bool:
    if name == "floor":
        return value != 0
    is_empty = value is None or value is False or value in ([], ["none"])
    return not (is_empty or name in _NOT_TYPED or str(value).lower() == "none")


def _in_the_layout(reading: Reading) -> set[str]:
    """Return the options that took effect when the reading was proposed."""
    used = {"decimal"} | ({"group"} & set(reading.cells))
    if reading.by and reading.options["by"]:
        used.add("by")
    if not reading.is_tidy:
        used.add("tables")
    return used | set(reading.used)


def _steps(reading: Reading, given: Options, used: set[str]) -> Iterator[str]:
    """Yield a warning for each --precision that applies to no figure of the table.

    Raise an error instead if the outer bounds would then leave out a rounding that matters.
    """
    has_default_step = any(x in used and _step_key(x) not in used for x in OVERALL)
    for what, step in given["precision"].items():
        if _step_key(what) in used:
            continue
        text = f"--precision {what}={step} was not used, as the table has no such figure"
        is_needed = what == "population" or (has_default_step and what not in ("edge", "median"))
        if is_needed and exact_at(step, "--precision"):
            raise InputError(f"{text}; the outer bounds would leave that rounding out")
        yield text


def _step_key(what: str) -> str:
    return f"precision {what.replace('_', '-')}"


def _selections(candidate: Candidate) -> Iterator[str]:
    """Yield a warning for each of several --select values that matches nothing.

    Raise an error instead if a group, or a part of a pooled population, would then be lost.
    """
    reading = candidate.reading
    for name, values in reading.options["select"].items():
        for value in values if len(values) > 1 else ():
            if _keeps_something(candidate, name, value):
                continue
            text = f"--select {quoted(f'{name}={value}')} matches nothing"
            picks_groups = not set(selected_column(reading, name)) <= set(reading.by)
            if reading.options.get("pools") or (picks_groups and not reading.across):
                raise InputError(f"{text}, so some people would be left out; correct it")
            yield text


def _keeps_something(candidate: Candidate, name: str, value: str) -> bool:
    grid, whole = candidate.sheet.grid, candidate.reading
    reading = whole.with_options(select={**whole.options["select"], name: [value]})
    if selected_column(reading, name):
        return bool(chosen_rows(grid, reading, reading.all_rows))
    return next(cut(grid, reading, []), None) is not None


def shared_figures(candidate: Candidate) -> list[str]:
    """Return a warning for each single overall mean, total or median given to several tables.

    Raise an error instead if the tables are pooled, since each part has its own figure.
    """
    found = []
    for role in _OF_ONE_TABLE if len(candidate.sample) > 1 else ():
        cells = candidate.reading.cells.get(role)
        if cells is None or candidate.reading.given.get(role) is None:
            continue
        if isinstance(cells, Series) or len(cells.rows) == len(cells.columns) == 1:
            if candidate.reading.options.get("pools"):
                raise InputError(
                    f"{flag(role)} is one figure, and each part of a pool has its own; give the "
                    "column that holds them"
                )
            found.append(f"{flag(role)} is one figure, and was given to each of the tables")
    return found
