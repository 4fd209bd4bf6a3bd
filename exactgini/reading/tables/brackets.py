"""One table's cells as a ``BracketData``: counts with edges, or limits with their ranks."""

from typing import Any

from ...arithmetic import Number
from ...errors import InputError
from ...model.bracket_data import BracketData
from ...model.validation import shown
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
