"""One table's cells as a ``BracketData``: counts with edges, or limits with their ranks."""

from itertools import pairwise
from typing import Any

from ...arithmetic import Number, ratio
from ...errors import InputError
from ...model.bracket_data import BracketData
from ...model.validation import shown
from ..words import names
from ..words.numerals import is_blank
from .figures import Column, Reader

_FAR = 10
Brackets = tuple[list[Number], dict[int, Number], dict[int, Any]]
"""Sizes, edges by the bracket below them, and the known means."""


class BracketReader(Reader):
    """What tables of counts and of limits share."""

    def _read(self) -> Brackets:
        raise NotImplementedError

    def build(self) -> BracketData:
        if self.has_intervals:
            raise InputError(
                "outer bounds need the mean income of each group; for a table of counts leave "
                "out --rounding and the errors"
            )
        sizes, edges, means = self._read()
        known: dict[str, Any] = dict(zip(("floor", "cap"), self.ends(edges.pop(0, None))))
        if (top := edges.pop(len(sizes), None)) is not None:
            known["cap"] = top if known["cap"] is None else min(top, known["cap"])
            self.notes.append(f"took the last upper edge, {shown(top)}, as the cap")
        for name, form in (
            ("mean", self.overall_mean(Column(sizes))),
            ("median", self.scalar("median")),
        ):
            known[name] = form and form.centre
        if known["mean"] and edges and 0 < _FAR * edges[len(sizes) - 1] < known["mean"]:
            self.notes.append("the mean is far above the highest edge; do they have the same unit?")
        known |= {"population": sizes, "edges": [edges[i] for i in range(1, len(sizes))]}
        return BracketData(**known, means=means or None)


class LimitReader(BracketReader):
    def _read(self) -> Brackets:
        table = self.table
        texts = table.strips[table.role].texts
        side = "lower" if table.role == "lower_edge" else "upper"
        found: list[Number | None]
        if self.layout.kinds.get("group") == "p":
            found = [100 * names.parse(x).value for x in table.names]
        else:
            found = [names.rank(x, table.unit, side) for x in table.names]
        if not any(found) and self.options.get("population"):
            parts = len(texts) + (side == "upper" and not is_blank(texts[-1]))
            found = [ratio(100 * (i + (side == "upper")), parts) for i in range(len(texts))]
        at: dict[Number, int] = {}
        for i, rank in enumerate(found):
            if rank is None and names.parse(table.names[i]).kind in ("statistic", "total"):
                continue
            if rank is None or not 0 <= rank <= 100 or at.setdefault(rank, i) != i:
                raise InputError(
                    f"the name of the limit in {table.place(i)} gives it no rank of its own; list "
                    "the ranks, as in --group P10,P50,P90, or give --population none if the "
                    "groups are equal"
                )
        at = {rank: at[rank] for rank in sorted(at) if not is_blank(texts[at[rank]])}
        if not at.keys() - {0, 100}:
            raise InputError("the limits are all missing")
        if max(at) < 1:
            raise InputError("the ranks are all below 1%; write them as percentages")
        self.notes += ["passed over blank limits"] * any(map(is_blank, texts[:-1]))
        values = self._column(table.role, "edge", list(at.values()))[0].values
        marks = sorted({0, 100, *at})
        self.notes.append("took the figures as percentile limits, and their ranks from the names")
        edges = {marks.index(rank): x for rank, x in zip(at, values)}
        return [b - a for a, b in pairwise(marks)], edges, {}
