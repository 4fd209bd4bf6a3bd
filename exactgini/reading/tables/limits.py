"""Read percentile edges as a table of counts.

For example, 10% of the people lie below P10, and 40% between P10 and P50.
"""

from itertools import pairwise
from typing import Any

from ...arithmetic import Number, ratio
from ...errors import InputError
from ...model.bracket_data import Limits
from ..words import limit_names, names, spans
from ..words.numerals import is_blank
from . import codes
from .brackets import BracketReader, Brackets
from .figures import Column


class LimitReader(BracketReader):
    def _read(self) -> Brackets:
        role, series_of = self.table.role, self.table.series_of
        series_of[role] = series_of[role]._replace(texts=codes.as_numbers(series_of[role].texts))
        at = self._positions_by_rank()
        positions, marks = list(at.values()), sorted({0, 100, *at})
        column = self._column(role, "edge", positions)[0]
        coded = self._codes(column.values, positions)
        self._add_errors(column, positions, list(coded))
        self.notes.append("took the figures as percentile edges, and their ranks from the names")
        printed: dict[int, Any] = {}
        ranges: dict[int, Limits] = {}
        for i, (rank, limit) in enumerate(zip(at, column.forms())):
            bracket = marks.index(rank)
            if i not in coded:
                printed[bracket], ranges[bracket] = limit.centre, (limit.low, limit.high)
            elif 0 < rank < 100:  # an estimate beyond a code has no error to widen it by
                printed[bracket] = coded[i]
                ranges[bracket] = (None, None) if self.error_role else coded[i]
        return Brackets(Column([b - a for a, b in pairwise(marks)]), printed, ranges, {})

    def _codes(self, values: list[Number], positions: list[int]) -> dict[int, Limits]:
        """Map the index of each edge that is a US Census Bureau code to the range it stands for."""
        found, series = {}, self.table.series_of[self.table.role]
        for i, (value, position) in enumerate(zip(values, positions)):
            about = value, max(values), self.title(series, position)
            if ends := codes.meaning(*about):
                found[i] = ends
                self.notes.append(f"took the edge {codes.description(*about)}, as just that")
        return found

    def _positions_by_rank(self) -> dict[Number, int]:
        """Map the rank of each edge that is not blank to its position, by rising rank."""
        table, at = self.table, dict[Number, int]()
        for i, rank in enumerate(self._ranks()):
            if rank is None and names.parse(table.names[i]).kind in ("statistic", "total"):
                continue
            if rank is None or not 0 <= rank <= 100 or at.setdefault(rank, i) != i:
                raise InputError(
                    f"the name of the edge in {table.place(i)} gives it no rank of its own; list "
                    "the ranks, as in --group P10,P50,P90"
                )
        texts = table.series_of[table.role].texts
        if 100 in at and (top := names.parse(table.names[at[100]]).span) and top[0] not in at:
            at[top[0]] = at.pop(100)  # as in "Top 5%" after the fourth fifth
            self.notes.append("took the edge of the top group as the income at which it starts")
        at = {rank: at[rank] for rank in sorted(at) if not is_blank(texts[at[rank]])}
        if not at.keys() - {0, 100}:
            raise InputError("the edges are all missing")
        if max(at) < 1:
            raise InputError("the ranks are all below 1%; write them as percentages")
        if any(map(is_blank, texts[:-1])):
            self.notes.append("passed over blank edges")
        return at

    def _ranks(self) -> list[Number | None]:
        """Return each edge's rank in percent, or None where its name gives no rank.

        If no name gives one and the user gave --population none, the ranks are evenly spaced.
        """
        table = self.table
        if self.reading.meaning.groups == spans.STARTS:
            return [100 * names.parse(x).value for x in table.names]
        is_upper = table.role == "edge"
        side = "upper" if is_upper else "lower"
        found = [limit_names.rank(x, table.unit, side) for x in table.names]
        if any(found) or not self.options.get("population"):
            return found
        texts = table.series_of[table.role].texts
        if not is_upper:
            return [ratio(100 * i, len(texts)) for i in range(len(texts))]
        parts = len(texts) if is_blank(texts[-1]) else len(texts) + 1
        return [ratio(100 * i, parts) for i in range(1, len(texts) + 1)]
