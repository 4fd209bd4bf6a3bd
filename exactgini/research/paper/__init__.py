"""The tables and examples of Shi and Zhang, exactly as printed."""

import csv
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import SupportsIndex

from ...errors import InputError, quoted
from ...model.grouped_data import GroupedData, table_of, working

POINTS = {
    "mehran-1": [("3/10", "1/10"), ("3/5", "4/15"), ("9/10", "8/15")],
    "mehran-2": [("1/4", "1/12"), ("1/2", "1/3"), ("3/4", "7/12")],
    "silber": [("1/4", "1/20"), ("19/20", "3/4")],
}
CHINA = ("china-urban", "china-rural")
NAMES = (*CHINA, *POINTS)
CORRECTED_MEAN = "1499.81"
MISPRINT = (
    "the first mean of rural 2008 is 1599.81, as the paper's Table 2 prints it. That is likely a "
    f"misprint: {CORRECTED_MEAN} gives the bounds of its Table 4"
)


NATION = "china"
URBAN_PERCENT = dict(zip(range(2003, 2009), ("40.53", "41.76", "42.99", "44.34", "45.89", "46.99")))
"""Of China's people: National Bureau of Statistics, as revised after the 2010 census."""
CAVEAT = "urban and rural incomes are defined differently, and are not adjusted for prices"


def nation() -> str:
    """Tables 1 and 2 as one CSV text, with each area's percentage of the people."""
    lines = ["year,area,size,group,population,mean"]
    for year, percent in URBAN_PERCENT.items():
        for area, size in (("urban", percent), ("rural", 100 - Decimal(percent))):
            groups = enumerate(zip(*printed_tables(f"{NATION}-{area}")[year]), 1)
            lines += [f"{year},{area},{size},{i},{h},{mean}" for i, (h, mean) in groups]
    return "\n".join(lines)


def path(name: str) -> Path:
    return Path(__file__).with_name(f"{name}.csv")


@cache
def printed_tables(name: str) -> dict[int, tuple[tuple[str, ...], tuple[str, ...]]]:
    """For each year of Table 1 or 2, the population proportions and the means."""
    rows = list(csv.DictReader(path(name).read_text(encoding="utf-8").splitlines()))
    years = {row["year"]: [r for r in rows if r["year"] == row["year"]] for row in rows}
    return {
        int(year): (tuple(g["population"] for g in groups), tuple(g["mean"] for g in groups))
        for year, groups in years.items()
    }


def examples(name: str) -> dict[int, GroupedData[Fraction]]:
    """The tables of ``"china-urban"`` or ``"china-rural"`` by year, from 2008 down to 2003."""
    if name not in CHINA:
        raise InputError(f"the examples by year are {' and '.join(CHINA)}, not {quoted(name)}")
    return {year: example(name, year) for year in printed_tables(name)}


def example(name: str, year: SupportsIndex | str | None = None) -> GroupedData[Fraction]:
    """``"mehran-1"``, ``"mehran-2"`` or ``"silber"``; or one year of a China table.

    >>> example("china-urban", 2008).k
    7
    """
    if name not in NAMES:
        raise InputError(f"there is no example {quoted(name)}; choose from {', '.join(NAMES)}")
    if name in POINTS:
        if year is not None:
            raise InputError(f"the example {name} has no years")
        return GroupedData.from_lorenz(POINTS[name])
    if str(year) not in map(str, printed_tables(name)):
        raise InputError(f"the example {name} needs a year from 2003 to 2008")
    year = int(str(year))
    data = GroupedData.from_means(*printed_tables(name)[year])
    return table_of(replace(working(data), notes=notes(name, year)))


def notes(name: str, year: int) -> tuple[str, ...]:
    return (MISPRINT,) if (name, year) == ("china-rural", 2008) else ()
