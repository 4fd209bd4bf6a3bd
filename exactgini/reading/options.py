"""Define and check the options by which a user says how to read a file.

docs/reference/tables.md explains each option.
"""

import shlex
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypedDict

from ..arithmetic import Number
from ..arithmetic.columns import listed
from ..arithmetic.convert import exact_at
from ..arithmetic.public_types import Plain
from ..errors import InputError, quoted
from ..solvers.intervals.rounding_and_errors import probability
from .grid import is_range

INCOMES = ("mean", "total", "share")
EDGES = ("edge", "lower_edge")
ERRORS = ("standard_error", "margin")
OVERALL = ("overall_mean", "overall_total")
SCALARS = ("median", "sample_size", *OVERALL, "floor")
MAIN_ROLES = ("population", *EDGES)
"""These are the roles whose figures can make tables where there are no incomes."""
NO_INCOMES = {"mean": "none", "total": None, "share": None}
"""These option values say that a table has no incomes."""
WARNING = "warning: "
"""A note starts with this text if it casts doubt on a table that is solved all the same."""
LINE = "line "
"""This prefix and a column's name make the role of a column that holds a poverty line."""
_PRECISION_KEYS = {
    "p": "population",
    "l": "income",
    **{x: x for x in ("population", "income", *INCOMES, "edge", "median")},
    **{x: x for x in ("overall-mean", "overall-total")},
}


class Options(TypedDict, total=False):
    """This class holds the options for reading a file.

    An option that names columns takes a header, a pattern or a cell range, or several of these with
    commas between them.
    """

    population: str | None
    mean: str | None
    total: str | None
    share: str | None
    group: str | None
    edge: str | Sequence[Plain] | None
    lower_edge: str | Sequence[Plain] | None
    median: Plain
    overall_mean: Plain
    overall_total: Plain
    standard_error: str | None
    margin: str | None
    margin_level: Plain
    sample_size: Plain
    confidence: Plain
    lines: Sequence[str]
    pools: bool
    floor: Plain
    cap: Plain
    by: str | Sequence[str]
    select: Mapping[str, str | Sequence[str]]
    tables: str | None
    cumulative: bool
    from_top: bool
    whole: Plain
    nested: bool
    sort: bool
    sheet: str | int | None
    encoding: str | None
    delimiter: str | None
    decimal: str | None
    rounding: bool
    precision: Mapping[str, Plain]


def checked(options: Options) -> Options:
    """Return the options with their defaults filled in. Refuse invalid or conflicting ones."""
    if unknown := set(options) - set(Options.__annotations__):
        raise InputError(f"read_tables has no option {quoted(min(unknown))}")
    _check_values(options)
    _check_incomes(options)
    _check_sampling(options)
    steps = _steps(options.get("precision", {}))
    options = options | _edge_lists(options)
    return {
        **options,
        "cumulative": bool(options.get("cumulative") or options.get("from_top")),
        "floor": options.get("floor", 0),
        "by": several(options.get("by") or ()),
        "select": {name: several(x) for name, x in options.get("select", {}).items()},
        "precision": steps,
        "rounding": bool(options.get("rounding") or steps),
    }


def _check_values(options: Options) -> None:
    if (decimal := options.get("decimal")) not in (None, ".", ",", "point", "comma"):
        raise InputError(f"--decimal must be point or comma, not {quoted(decimal)}")
    if (tables := options.get("tables")) not in (None, "rows", "columns"):
        raise InputError(f"--tables must be rows or columns, not {quoted(tables)}")
    if (whole := options.get("whole")) is not None and not exact_at(whole, "--whole") > 0:
        raise InputError(f"--whole must be a number above 0, not {quoted(whole)}")
    if not all(isinstance(options.get(x, {}), Mapping) for x in ("precision", "select")):
        raise InputError("precision and select each take a dict")


def _check_incomes(options: Options) -> None:
    incomes = [x for role, x in columns(options).items() if role in INCOMES]
    if len(incomes) > 1 and not (all(map(is_range, incomes)) and len(set(incomes)) > 1):
        raise InputError("give only one of --mean, --total and --share")
    is_running = options.get("cumulative") or options.get("from_top")
    if is_running and str(options.get("mean")).lower() != "none":
        raise InputError("--cumulative goes with --share or --total, not with --mean")


def _steps(precision: Mapping[str, Plain]) -> dict[str, Plain]:
    steps = {}
    for key, step in precision.items():
        if (what := _PRECISION_KEYS.get(key.lower().replace("_", "-"))) is None:
            names = "population, mean, share, total, edge, median, overall-mean or overall-total"
            raise InputError(f"--precision takes {names}, not {quoted(key)}")
        steps[what] = step
    return steps


def _edge_lists(options: Options) -> Any:
    """Return the edge options that were given as lists, rewritten as text with commas."""
    return {
        role: ",".join("" if x is None else str(x) for x in listed(given, role))
        for role in EDGES
        if isinstance(given := options.get(role), Iterable) and not isinstance(given, str)
    }


def _check_sampling(options: Options) -> None:
    given = {name for name, x in options.items() if x is not None}
    for pair in (ERRORS, OVERALL, *((x, "sample_size") for x in ERRORS)):
        if given.issuperset(pair):
            raise InputError(f"give only one of {' and '.join(map(flag, pair))}")
    for name, needed in (("confidence", (*ERRORS, "sample_size")), ("margin_level", ERRORS[1:])):
        if name in given:
            probability(options.get(name), flag(name))
            if given.isdisjoint(needed):
                raise InputError(f"{flag(name)} needs {' or '.join(map(flag, needed))}")


def has_intervals(options: Options) -> bool:
    """Tell whether the options ask for outer bounds.

    Those are bounds that allow for rounding or sampling errors in the figures.
    """
    return options["rounding"] or any(options.get(x) is not None for x in (*ERRORS, "sample_size"))


def confidence(options: Options) -> Number:
    return probability(options.get("confidence") or 95, "--confidence")


def several(given: object) -> list[str]:
    return list(map(str, given if isinstance(given, list | tuple) else [given]))


def columns(options: Options) -> dict[str, str]:
    """Map each role that cells can have, such as "mean", to the text that the user gave for it.

    Roles that the user did not give are left out.
    """
    roles = (*INCOMES, "population", "group", *EDGES, *SCALARS[:-1], *ERRORS)
    found = {role: str(x) for role in roles if (x := options.get(role)) is not None}
    return found | {LINE + name: name for name in options.get("lines", ())}


def is_scalar(role: str) -> bool:
    """Tell whether a role has one figure for a whole table, as the median does."""
    return role in SCALARS or role.startswith(LINE)


def named(options: Options) -> dict[str, str]:
    """Map each role to the text that the user gave for it, leaving out roles given as "none"."""
    return {role: text for role, text in columns(options).items() if text.lower() != "none"}


def denies_incomes(options: Options) -> bool:
    """Tell whether the options say that there are no incomes, as ``--mean none`` does."""
    told = {text.lower() for role, text in columns(options).items() if role in INCOMES}
    return told == {"none"}


def flag(name: str) -> str:
    """Return an option's name as it is typed on the command line: --lower-edge for lower_edge."""
    return f"--{name.replace('_', '-')}"


def as_text(options: Mapping[str, Any]) -> str:
    """Return the options as command-line text, quoted for a shell."""
    return shlex.join(as_arguments(options))


def command(name: str, file: str, options: Mapping[str, Any]) -> str:
    """Return a whole ``exactgini`` command that the user can paste into a shell.

    A file name that would look like an option gets "./" before it.
    """
    file = f"./{file}" if file.startswith("-") and file != "-" else file
    return shlex.join(["exactgini", name, file, *as_arguments(options)])


def as_arguments(options: Mapping[str, Any]) -> list[str]:
    """Return the options as a list of command-line arguments."""
    words: list[str] = []
    for name, value in options.items():
        option = flag(name)
        if name in ("lines", "pools"):  # they follow from the command's own options
            continue
        if name == "floor":
            words += [] if value == 0 else [option, "none" if value is None else str(value)]
        elif value is True:
            words.append(option)
        elif isinstance(value, Mapping):
            words += [x for k, v in value.items() for y in several(v) for x in (option, f"{k}={y}")]
        elif value is not None and value is not False:
            words += [x for text in several(value) for x in (option, text)]
    return words
