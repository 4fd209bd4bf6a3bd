"""Every table of one shape at once: the paper's quantities as formulas."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

from ...arithmetic import ONE, ZERO, Number, maximum, minimum, ratio, total
from ...model import formulas
from ...model.polygon import Polygon, gaps_of
from ..rules import RULES
from .formula import Node, all_of


class Shape(NamedTuple):
    """The tables that a question is about. Without ``population`` the sizes are free."""

    groups: int
    population: tuple[Number, ...] | None = None

    @property
    def shares(self) -> list[Number]:
        assert self.population, "only fixed sizes have shares"
        people = sum(self.population)
        return [ratio(x, people) for x in self.population]


def without(values: Sequence[Any], i: int) -> list[Any]:
    """All but the i-th, counted from 1."""
    return [*values[: i - 1], *values[i:]]


def joined(polygon: Polygon, i: int) -> tuple[list[Number], list[Number]]:
    """The sizes and means, with the groups i and i + 1 as one."""
    h, beta = polygon.h, polygon.beta
    widths, means = without(polygon.widths, i), without(polygon.means, i)
    widths[i - 1] = h[i] + h[i + 1]
    means[i - 1] = ratio(h[i] * beta[i] + h[i + 1] * beta[i + 1], widths[i - 1])
    return widths, means


class GenericTable:
    """The sizes sum to 1, and the overall mean is 1. ``mark`` sets a merged table's names apart.

    ``areas`` and ``duals`` gather each Δ and each D that a statement asks for, as they bound Δ*.
    """

    def __init__(self, columns: Sequence[list[Any]], mark: str = "") -> None:
        widths, means, self.slopes, self.splits, self.best_slopes = columns
        self.mark, self.k = mark, len(widths) - 1
        self.polygon = polygon = Polygon(self._row("h", widths), self._row("β", means))
        polygon.p = [ZERO, *self._row("p", polygon.p[1:-1]), ONE]
        polygon.L = [ZERO, *self._row("L", polygon.L[1:-1]), ONE]
        self.areas: dict[str | tuple[Any, ...], Node] = {}
        self.parent: GenericTable | None = None
        self.duals: list[Any] = []
        self._merged: dict[int, GenericTable] = {}

    @classmethod
    def of(cls, shape: Shape) -> GenericTable:
        def leaves(op: str, count: int) -> list[Any]:
            return [Node(op, label=i) for i in range(count)]

        n = shape.groups
        slopes = [_named(f"β*_{i}", x) for i, x in enumerate(leaves("slope", n - 1), 1)]
        splits = [_named(f"s_{i}", x) for i, x in enumerate(leaves("split", n - 1), 1)]
        widths = shape.shares if shape.population else leaves("size", n)
        return cls([widths, leaves("mean", n), slopes, [*splits, ONE], leaves("best slope", n - 1)])

    def merged(self, i: int) -> GenericTable:
        """The slopes on both sides of the joined group are still feasible."""
        if i not in self._merged:
            rest = (without(x, i) for x in (self.slopes, self.splits, self.best_slopes))
            mark = f"{self.mark},{i}" if self.mark else str(i)
            self._merged[i] = GenericTable([*joined(self.polygon, i), *rest], mark)
            self._merged[i].parent = self
        return self._merged[i]

    def named(self, name: str, x: Any) -> Any:
        return _named(f"{name}^({self.mark})" if self.mark else name, x)

    def _row(self, name: str, values: Iterable[Any]) -> list[Any]:
        return [self.named(f"{name}_{i}", x) for i, x in enumerate(values, 1)]

    @cached_property
    def gaps(self) -> list[Any]:
        return gaps_of(self.polygon.means)

    @cached_property
    def z(self) -> list[Any]:
        return self._row("z", formulas.z(self.polygon))

    @cached_property
    def w(self) -> list[Any]:
        return self._row("w", formulas.w(self.polygon))

    @cached_property
    def B(self) -> list[Any]:
        ends = zip(pairwise(zip(self.z, self.w)), pairwise(self.polygon.means))
        return self._row("B", (Node("chord", *a, *b, *means) for (a, b), means in ends))

    @cached_property
    def condition(self) -> Node:
        """Of Theorem 3."""
        ranges = zip(self.B, pairwise(self.polygon.means))
        return all_of(x for B, (a, b) in ranges for x in (Node(">", B, a), Node(">", b, B)))

    @cached_property
    def lower(self) -> Any:
        return self.named("GL", Node("+", formulas.lower(self.polygon), 0))

    @cached_property
    def width(self) -> Any:
        return self.named("Δ*", self.unknown_width)

    @cached_property
    def unknown_width(self) -> Node:
        return Node("width", *self.polygon.widths, *self.polygon.means, label=self)

    @cached_property
    def upper(self) -> Any:
        return self.named("GU", self.lower + self.width)

    @cached_property
    def fine_gap(self) -> Any:
        return formulas.fine_gap(self.polygon)

    @cached_property
    def fine_upper(self) -> Any:
        return self.named("GU~", self.lower + self.fine_gap)

    def feasible(self, slopes: Sequence[Any]) -> list[Any]:
        """A statement raises an error at slopes that are not, so any value may stand there."""
        ranges = zip(slopes, self.slopes, pairwise(self.polygon.means), strict=True)
        return [x if x is own else minimum(maximum(x, a), b) for x, own, (a, b) in ranges]

    def triangles(self, slopes: Sequence[Any]) -> list[Any]:
        polygon = self.polygon
        *inner, (h, beta, (left, _)) = zip(
            polygon.widths, polygon.means, polygon.income_ranges(slopes)
        )
        found = [Node("triangle", h, left, beta, right) for h, beta, (left, right) in inner]
        return [*found, formulas.triangle(h, left, beta, None)]

    def vertices(self, slopes: Sequence[Any]) -> list[tuple[Any, Any]]:
        """Where a group's two sides are one line, the vertex is the group's last point."""
        found: list[Any] = formulas.vertices(self.polygon, slopes)
        for i, (left, right) in enumerate(self.polygon.income_ranges(slopes)[:-1]):
            is_tie = Node("==", left, right)
            p, L = (Node("choice", is_tie, *x) for x in zip(self.polygon.point(i + 1), found[i]))
            found[i] = p, L
        return found

    def area(self, slopes: Sequence[Any]) -> Node:
        """Δ at these feasible slopes."""
        return Node("area", total(self.triangles(slopes)), label=self)

    def delta(self, slopes: Sequence[Any]) -> Any:
        key = tuple(slopes)
        if key not in self.areas:
            is_own = key == tuple(self.slopes)
            name = "Δ" if is_own else f"Δ_{chr(ord('a') + len(self.areas) % 26)}"
            self.areas[key] = self.named(name, self.area(self.feasible(slopes)))
        return self.areas[key]

    def rule(self, name: str) -> tuple[list[Any], Any]:
        """A published rule's slopes, and their Δ."""
        formula, short = RULES[name].formula, name.title().replace("-", "")
        assert formula, "each published rule has a formula"
        if name not in self.areas:
            self.areas[name] = self.named(f"Δ_({short})", self.area(formula(self.polygon)))
        return formula(self.polygon), self.areas[name]

    def dual(self, splits: Sequence[Any]) -> Any:
        """D at these splits. A statement raises an error if the last is not 1."""
        if list(splits) == self.z:
            return self.named("D(z)", self.fine_gap)
        self.duals.append(self.named("D", formulas.dual(self.polygon, [*splits[:-1], ONE])))
        return self.duals[-1]


def _named(name: str, x: Any) -> Any:
    """A number is shown as itself."""
    return Node("name", x, label=name) if isinstance(x, Node) else x
