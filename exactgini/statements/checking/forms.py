"""This module refuses malformed formulas and tables, before the checker applies any rule
to them.
"""

from collections.abc import Iterable

from ...arithmetic import is_rational
from .formula import COMPARISONS, LOGIC, Node, nodes
from .second_tables import Built, Knowing
from .table import GenericTable, QuantityName, Shape

_ARGUMENTS = {
    **dict.fromkeys(("number", "size", "mean", "slope", "split", "symbol"), 0),
    **dict.fromkeys(("**", "abs", "not", "known"), 1),
    **dict.fromkeys(("-", "/", "implies", *COMPARISONS), 2),
    "choice": 3,
}
_AT_LEAST = {"+": 0, "*": 0, "and": 0, "or": 0, "max": 1, "min": 1, "name": 1, "width": 2}


def require_table(table: object, shape: Shape) -> None:
    """Raise ``ValueError`` unless ``table`` is the table of ``shape``, or is derived from it."""
    if type(table) is Knowing:
        require_table(table.table, shape)
    elif type(table) is GenericTable and table.parent:
        require_table(table.parent, shape)
    elif not (type(table) is GenericTable or type(table) is Built):
        raise ValueError(f"a {type(table).__name__} is no table")
    elif table.shape != shape:
        raise ValueError("it speaks of a table of another shape")


def require_conditions(conditions: Iterable[Node], shape: Shape) -> None:
    """Raise ``ValueError`` unless each formula is a well-formed condition for ``shape``."""
    require_values([Node("choice", x, 0, 0) for x in conditions], shape)


def require_values(values: list[Node], shape: Shape) -> None:
    """Raise ``ValueError`` unless each formula is a well-formed number on tables of ``shape``."""
    for x in nodes([Node("+", *values)]):
        _require_arguments(x)
        if x.op == "number" and not is_rational(x.label):
            raise ValueError("a number is not rational")
        if x.op == "**" and not (type(x.label) is int and x.label >= 0):
            raise ValueError("an exponent is no whole number")
        if x.op == "name":
            require_table(QuantityName(*x.label).table, shape)
        if x.op == "width":
            require_table(x.label, shape)
            if x is not x.label.width:
                raise ValueError("a Δ* is not that of its table")


def _require_arguments(x: Node) -> None:
    """Refuse a wrong number of arguments, and any mix-up of conditions and numbers."""
    count = len(x.args)
    if count != _ARGUMENTS.get(x.op) and count < _AT_LEAST.get(x.op, count + 1):
        raise ValueError(f"a {x.op} cannot have {count} arguments")
    for place, argument in enumerate(x.args):
        takes_a_condition = x.op in (*LOGIC, "known") or (x.op == "choice" and place == 0)
        if takes_a_condition != (argument.op in (*LOGIC, *COMPARISONS)):
            raise ValueError(f"a {x.op} cannot be made of a {argument.op}")
