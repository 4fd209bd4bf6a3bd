"""Percentile limits as a table of counts: 10% lie below P10, 40% between P10 and P50, and so on."""

from itertools import pairwise

from ...arithmetic import Number, ratio
from ...errors import InputError
from ..words import limit_names, names
from ..words.numerals import is_blank
from .brackets import BracketReader, Brackets


class LimitReader(BracketReader):
    def _read(self) -> Brackets:
        at = self._positions_by_rank()
        values = self._column(self.table.role, "edge", list(at.values()))[0].values
        marks = sorted({0, 100, *at})
        self.notes.append("took the figures as percentile limits, and their ranks from the names")
        edges = {marks.index(rank): x for rank, x in zip(at, values)}
        return [b - a for a, b in pairwise(marks)], edges, {}

    def _positions_by_rank(self) -> dict[Number, int]:
        table, at = self.table, dict[Number, int]()
        for i, rank in enumerate(self._ranks()):
            if rank is None and names.parse(table.names[i]).kind in ("statistic", "total"):
                continue
            if rank is None or not 0 <= rank <= 100 or at.setdefault(rank, i) != i:
                raise InputError(
                    f"the name of the limit in {table.place(i)} gives it no rank of its own; list "
                    "the ranks, as in --group P10,P50,P90"
                )
        texts = table.strips[table.role].texts
        at = {rank: at[rank] for rank in sorted(at) if not is_blank(texts[at[rank]])}
        if not at.keys() - {0, 100}:
            raise InputError("the limits are all missing")
        if max(at) < 1:
            raise InputError("the ranks are all below 1%; write them as percentages")
        if any(map(is_blank, texts[:-1])):
            self.notes.append("passed over blank limits")
        return at

    def _ranks(self) -> list[Number | None]:
        table = self.table
        if self.reading.kinds.get("group") == "p":
            return [100 * names.parse(x).value for x in table.names]
        is_upper = table.role == "edge"
        side = "upper" if is_upper else "lower"
        found = [limit_names.rank(x, table.unit, side) for x in table.names]
        if any(found) or not self.options.get("population"):
            return found
        texts = table.strips[table.role].texts  # --population none: equal groups lie between them
        if not is_upper:
            return [ratio(100 * i, len(texts)) for i in range(len(texts))]
        parts = len(texts) if is_blank(texts[-1]) else len(texts) + 1
        return [ratio(100 * i, parts) for i in range(1, len(texts) + 1)]
