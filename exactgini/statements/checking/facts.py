"""This module holds the facts that a certificate may use without proof.

Each fact is proved in Coq, in Facts.v or TwoTables.v. The lemma has the fact's name, with a prefix
such as ``quotient_`` where each operation needs its own lemma. A fact holds for every valid table,
whatever formulas it is given as arguments.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from ...arithmetic import Number
from .formula import FALSE, TRUE, Node, all_of, as_node, at_most, below, equal, implies
from .second_tables import Knowing, each
from .table import GenericTable


def options(x: Node) -> Sequence[Node]:
    """Return the values from which a "max", "min" or "abs" node picks the extreme one."""
    return [x.args[0], -x.args[0]] if x.op == "abs" else x.args


def definition(x: Node) -> Node:
    """Return the condition that defines a quotient, choice, maximum, minimum or absolute value."""
    if x.op == "/":
        top, bottom = x.args
        undone = equal(x * bottom, top)
        cases = [(below(0, bottom), undone), (below(bottom, 0), undone)]
        return Node("or", *map(all_of, [*cases, (equal(bottom, 0), equal(x, 0))]))
    if x.op == "choice":
        condition, first, other = x.args
        cases = [(condition, equal(x, first)), (Node("not", condition), equal(x, other))]
        return Node("or", *(Node("and", *case) for case in cases))
    if x.op not in ("max", "min", "abs"):
        raise ValueError(f"a {x.op} has no definition")
    beyond = (at_most(x, y) if x.op == "min" else at_most(y, x) for y in options(x))
    return Node("and", Node("and", *beyond), Node("or", *(equal(x, y) for y in options(x))))


def keeps_sign(x: Node) -> Node:
    """State that a quotient or a minimum of two values is not negative if neither value is."""
    if x.op not in ("/", "min") or len(x.args) != 2:
        raise ValueError("only a quotient or a minimum of two keeps a sign")
    return implies(Node("and", *(at_most(0, y) for y in x.args)), at_most(0, x))


def tie_or_not(x: Node) -> Node:
    return implies(at_most(0, x), Node("or", below(0, x), equal(x, 0)))


def at_most_1(table: GenericTable) -> Node:
    return at_most(table.upper, 1)


def theorem_2(table: GenericTable) -> Node:
    return at_most(table.width, table.fine_gap)


def theorem_3(table: GenericTable) -> Node:
    return implies(table.condition, equal(table.width, table.fine_gap))


def at_B(table: GenericTable) -> Node:
    """State that under the condition of Theorem 3, Δ reaches its maximum Δ* at the slopes B_i."""
    slopes = [table.B(i) for i in table.boundaries]
    return implies(table.condition, equal(table.delta(slopes), table.width))


def at_splits(table: GenericTable, splits: Sequence[Node]) -> Node:
    """State the certificate inequality: Δ* is at most D at the given splits."""
    return at_most(table.width, table.dual(splits))


def cut_alike(table: GenericTable, share: Node) -> Node:
    """State the bound Δ* ≤ D for splits that cut each group at the same ``share`` of its size.

    The top group is not cut. Each maximum in D is replaced by the sum of its two arguments.
    """
    h, g = table.h, table.g
    terms = (h[i] ** 2 * (share**2 * g[i - 1] + (1 - share) ** 2 * g[i]) for i in table.boundaries)
    return at_most(table.width, Node("+", 0, *terms, _top(table)))


def _top(table: GenericTable) -> Node:
    return Node("*", table.h[table.k + 1] ** 2, table.g[table.k])


def top_group(table: GenericTable) -> Node:
    """State that Δ* is not negative, and is at least Δ at the slopes β_i.

    At those slopes only the top group adds to Δ.
    """
    return all_of([at_most(_top(table), table.width), at_most(0, table.width)])


def at_slopes(table: GenericTable, slopes: Sequence[Node]) -> Node:
    """State that if the slopes are feasible, no Δ_i is negative and Δ is at most Δ*."""
    signs = Node("and", *(at_most(0, table.triangle(slopes, i)) for i in table.groups), TRUE)
    return implies(
        table.feasible(slopes), all_of([at_most(table.delta(slopes), table.width), signs])
    )


def by_lesser_gaps(
    table: GenericTable, places: Sequence[Number], weights: Sequence[Number]
) -> Node:
    """State a lower bound on Δ* that, for fixed sizes, is linear apart from its minima.

    Put slope i at the share ``places[i]`` of the gap between its two means. Let a and b be the
    distances from the mean of group i to the slopes below and above it. Then Δ_i = h² ab/(a + b),
    which is at least h² min(ua, (1 − u)b), where u is the group's entry in ``weights``.
    """
    if not len(places) == len(weights) == table.k or not all(
        0 <= x <= 1 for x in [*places, *weights]
    ):
        raise ValueError("each boundary needs a place and a weight from 0 to 1")
    h, g, c = table.h, table.g, [as_node(x) for x in (0, *places)]
    terms = [
        h[i] ** 2 * Node("min", u * ((1 - c[i - 1]) * g[i - 1]), (1 - u) * (c[i] * g[i]))
        for i, u in enumerate(map(as_node, weights), 1)
    ]
    top = h[table.k + 1] ** 2 * ((1 - c[-1]) * g[table.k])
    return at_most(Node("+", 0, *terms, top), table.width)


def joining(table: GenericTable) -> Node:
    """State that joining two groups does not lower GU, as joining rules out no population."""
    if table.parent is None:
        raise ValueError("the table comes from no merger")
    return at_most(table.parent.upper, table.upper)


def known_width(known: Knowing) -> Node:
    return implies(known.valid, at_most(0, known.width))


def knowing_nothing(table: GenericTable) -> Node:
    return equal(Knowing.nothing(table).width, table.width)


def knowing_more(more: Knowing, less: Knowing) -> Node:
    """State that a higher floor, a lower cap and further edges never raise Δ*."""
    if more.table != less.table:
        raise ValueError("the two must have the same groups")

    def narrower(compare: Callable[[Node, Node], Node], own: Any, other: Any) -> Node:
        return TRUE if other is None else FALSE if own is None else compare(own, other)

    floor = narrower(lambda a, b: at_most(b, a), more.floor, less.floor)
    cap = narrower(at_most, more.cap, less.cap)
    edges = each(narrower(equal, *pair) for pair in zip(more.edges, less.edges))
    premise = Node("and", more.valid, less.valid, floor, cap, edges)
    return implies(premise, at_most(more.width, less.width))


_THEOREMS: list[Callable[..., Node]] = [
    *(definition, keeps_sign, tie_or_not, at_most_1, theorem_2, theorem_3, at_splits),
    *(cut_alike, top_group, at_slopes, by_lesser_gaps, joining, at_B),
    *(known_width, knowing_nothing, knowing_more),
]
_BY_NAME = {x.__name__: x for x in _THEOREMS}


def tables_in(name: str) -> int:
    """Return how many of the leading arguments of the fact called ``name`` are tables."""
    kinds = _BY_NAME[name].__annotations__.values()
    return sum(kind in (GenericTable, Knowing) for kind in kinds)


class Fact(NamedTuple):
    """This class holds one use of a fact: the name of a function of this module, and its
    arguments.
    """

    name: str
    arguments: tuple[Any, ...]

    @classmethod
    def of(cls, theorem: Callable[..., Node], *arguments: Any) -> "Fact":
        return cls(theorem.__name__, arguments)

    @property
    def condition(self) -> Node:
        return _BY_NAME[self.name](*self.arguments)
