"""This module describes in words the second tables that a statement builds from the table it is
given.
"""

from collections.abc import Callable, Iterable

from ...arithmetic.written import Pieces, Written
from ..checking.formula import Node, as_node
from ..checking.second_tables import Built, Knowing
from ..checking.table import GenericTable
from ..values import Values

_EQUAL_PARTS = {2: "halves", 4: "quartiles", 5: "quintiles", 10: "deciles", 20: "ventiles"}
Show = Callable[[Node], Written]


def listed(items: Iterable[Pieces]) -> Pieces:
    """Join items into a phrase of the form "a, b and c"."""
    *first, last = items
    start = [x for item in first for x in (", ", *item)][1:]
    return (*start, " and ", *last) if start else last


def _runs_of_groups(table: GenericTable) -> list[list[int]]:
    """Return, for each group of a merged table, the original groups that it is made of."""
    if table.parent is None:
        return [[i] for i in table.groups]
    runs, j = _runs_of_groups(table.parent), table.merger
    return [*runs[: j - 1], runs[j - 1] + runs[j], *runs[j + 1 :]]


def merger(table: GenericTable) -> Pieces:
    """Describe a table that comes from the statement's own table by joining groups."""
    sizes = set(map(Values.of_numbers(), table.h.values())) if table.shape.population else set()
    if len(sizes) == 1 and table.k + 1 in _EQUAL_PARTS:
        return (f"its {_EQUAL_PARTS[table.k + 1]}",)
    runs = [x for x in _runs_of_groups(table) if len(x) > 1]
    if len(runs) == 1 and len(runs[0]) == 2:
        return (f"the table with the groups {runs[0][0]} and {runs[0][1]} joined",)
    return ("the table that joins the groups ", *listed((f"{x[0]}–{x[-1]}",) for x in runs))


def built(table: Built, show: Show) -> Pieces:
    """Describe a table by its sizes and means."""
    sizes, means = (Written("list", tuple(map(show, x))) for x in (table.sizes, table.means))
    if sizes.args == tuple(map(show, GenericTable(table.shape).h.values())):
        return ("the table with the same sizes and the means ", means)
    return ("the table with the sizes ", sizes, " and the means ", means)


def knowing(known: Knowing, name: str, show: Show) -> Pieces:
    """Describe a copy of the table ``name`` that has been given a floor, a cap or edges."""
    found: list[Pieces] = []
    if known.floor is None:
        found.append(("no floor",))
    elif known.floor is not as_node(0):
        found.append(("a floor of ", show(known.floor)))
    if known.cap is not None:
        found.append(("a cap of ", show(known.cap)))
    edges = enumerate(known.edges, 1)
    found += [("the edge ", show(x), f" above group {i}") for i, x in edges if x is not None]
    return (f"{name} with ", *listed(found))
