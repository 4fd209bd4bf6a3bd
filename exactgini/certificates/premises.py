"""The premises of every bound, as one sentence. No cell can show them, so they are always said."""

from collections.abc import Iterable, Mapping
from typing import Any

from ..arithmetic import exact, is_rational
from ..arithmetic.digits import short
from ..measures import Measure, is_relative
from ..measures.kinds import KINDS
from ..model.bracket_data import BracketData
from ..model.grouped_data import GroupedData, working
from .outer_bounds import OuterBounds
from .pooled_bounds import PooledBounds
from .records import Record

_MOST_EDGES = 6


class Premises:
    """Collects the floors, caps and edges of results. Of each it keeps two kinds at most."""

    def __init__(self) -> None:
        self._seen: dict[str, set[Any]] = {"floor": set(), "cap": set(), "edges": set()}
        self._has_relative_quantiles = False

    def add(self, x: Any) -> None:
        """Note what a table, a result, a measure or a collection of these rests on."""
        if isinstance(x, Record):
            self.add([x.bounds or x.outer, *x.measures.values(), *x.outer_measures.values()])
        elif isinstance(x, GroupedData) and working(x).scaled.is_papers_setting:
            if not x.symbols:  # a formula in the paper's setting is about no one's figures
                self._note(0, None, ())
        elif isinstance(x, GroupedData | BracketData):
            self._note(x.floor, x.cap, x.edges)
        elif isinstance(x, OuterBounds):
            self._note(x.intervals.floor, x.intervals.cap, x.intervals.edges)
        elif isinstance(x, PooledBounds):
            self.add([part.bounds for part in x.parts])
        elif isinstance(x, list | tuple | Mapping):
            for each in x.values() if isinstance(x, Mapping) else x:
                self.add(each)
        elif x is not None:
            if isinstance(x, Measure) and KINDS[x.name].is_an_income and is_relative(x.data):
                self._has_relative_quantiles = True
            self.add(x.data)

    def _note(self, floor: Any, cap: Any, edges: Iterable[Any]) -> None:
        listed = tuple(edges.values() if isinstance(edges, Mapping) else edges)
        for seen, x in zip(self._seen.values(), (floor, cap, listed)):
            if len(seen) < 2:
                seen.add(x)

    @property
    def sentence(self) -> str:
        """The sentence, without its first capital and its full stop; or "" if nothing was added."""
        if not self._seen["floor"]:
            return ""
        floor, cap = (self._end(name) for name in ("floor", "cap"))
        text = "the bounds assume that the groups are ranked by the income solved, "
        text += f"with {floor}, {cap} and {self._edges()}"
        if self._has_relative_quantiles:
            text += "; as only shares are known, quantiles are in multiples of the mean"
        return text

    def _end(self, name: str) -> str:
        if len(self._seen[name]) > 1:
            return f"each table's own {name}"
        (x,) = self._seen[name]
        if x is None:
            return f"no {name}"
        return f"a {name} of {short(exact(x))}" if _is_a_figure(x) else f"the given {name}"

    def _edges(self) -> str:
        if len(self._seen["edges"]) > 1:
            return "each table's own edges"
        (edges,) = self._seen["edges"]
        if not edges:
            return "no edges"
        if len(edges) > _MOST_EDGES or not all(map(_is_a_figure, edges)):
            return f"the {len(edges):,} given edges" if edges[1:] else "the given edge"
        figures = ", ".join(short(exact(x)) for x in edges)
        return f"the edge{'s' if edges[1:] else ''} {figures}"


def _is_a_figure(x: object) -> bool:
    """Whether it is one rational number, and neither an interval nor a formula."""
    return not isinstance(x, tuple) and is_rational(exact(x))
