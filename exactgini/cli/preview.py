"""The first table as it was read, on a terminal, where a person can see a misreading."""

import sys
from collections.abc import Sequence
from fractions import Fraction

from ..arithmetic import decimal
from ..arithmetic.digits import short
from ..model.bracket_data import BracketData
from ..model.grouped_data import GroupedData, working
from ..reading.candidate import Candidate
from ..render.backends import terminal
from ..render.document import Block, Line, Paragraph, PrintedTable, Text
from .output import describe

_ENDS, _MOST_GROUPS, _LONGEST_NAME, _MOST_NAMED = 5, 12, 30, 2_000
_Row = tuple[Fraction, Fraction | None, Fraction | None]
"""A group's size, mean and upper edge."""


def show(candidate: Candidate) -> None:
    if sys.stderr.isatty() and (found := lines(candidate, "The first table as it was read")):
        print("\n".join(found) + "\n", file=sys.stderr)


def lines(candidate: Candidate, what: str) -> list[str]:
    """The first valid table under a line that says ``what`` it is."""
    raw, first = next((x for x in candidate.sample if x.table.data), (None, None))
    if raw is None or first is None or first.data is None:
        return []
    data, count = first.data, first.data.k + 1
    names = candidate.assemble.names(raw) if count <= _MOST_NAMED else []
    names = names if len(names) == count else []
    rows = [_line(i, names, _row(data, i)) for i in _shown(count)]
    if len(rows) < count:
        rows.insert(_ENDS, ["…", "", "", ""])
    is_relative = isinstance(data, GroupedData) and working(data).is_relative
    header = ["group", "size", "mean (all = 1)" if is_relative else "mean", "upper edge"]
    which = f" ({describe(first.labels)})" if first.labels else ""
    blocks: list[Block] = [Paragraph(Text(f"{what}{which}:")), PrintedTable(header, rows)]
    return terminal.render(blocks).splitlines()


def _shown(count: int) -> Sequence[int]:
    return range(count) if count <= _MOST_GROUPS else [*range(_ENDS), *range(count - _ENDS, count)]


def _row(data: GroupedData[Fraction] | BracketData, i: int) -> _Row:
    if isinstance(data, BracketData):
        edge = data.edges[i] if i < data.k else data.cap
        return data.population[i], data.means.get(i + 1), edge[1] if type(edge) is tuple else edge
    table = working(data)
    size = table.public(table.scaled.widths[i] * table.units[0])
    ends = table.scaled.edges.get(i + 1)
    upper = table.income(ends[0]) if ends else None
    return size, table.income(table.scaled.means[i]), upper if i < data.k else data.cap


def _line(i: int, names: Sequence[str], row: _Row) -> list[Line]:
    name = " ".join(names[i].split())[:_LONGEST_NAME] if names else ""
    return [Text(name or str(i + 1)), *map(_number, row)]


def _number(x: Fraction | None) -> str:
    if x is None:
        return ""
    text = short(x)
    return text if "/" not in text and len(text.partition(".")[2]) <= 4 else decimal(x, 4)
