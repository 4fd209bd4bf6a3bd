"""A statement's formulas, as a graph that can be evaluated in any kind of number.

A ``Node`` has the operators of a working number, so ``model.formulas`` can build the graph.
"""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from ...arithmetic import Number
from ...arithmetic.working import Symbolic

LEAVES = ("size", "mean", "slope", "split", "best slope")
COMPARISONS = (">=", ">", "==")


def _operator(op: str, is_reflected: bool = False) -> Callable[[Node, Any], Any]:
    return lambda a, b: Node(op, b, a) if is_reflected else Node(op, a, b)


class Node(Symbolic):
    """An operation on ``args``, which are nodes or rationals. Nodes are equal only if identical.

    ``op`` is arithmetic, logic, one of ``COMPARISONS`` or ``LEAVES``, or:

    - "symbol": any real number that keeps to the assumptions of the sympy symbol in ``label``;
    - "name": its one argument, which is shown as ``label``;
    - "max", "min", "abs", and "choice" of (condition, if so, if not);
    - "triangle" of (h, left slope, mean, right slope), and "chord" of (two points, two means),
      which are Δ_i and B_i, and have formulas of their own on ties;
    - "area": its one argument, which is Δ at feasible slopes of the table in ``label``;
    - "width" of (all sizes, all means): Δ* of the table in ``label``.
    """

    def __init__(self, op: str, *args: Any, label: Any = None) -> None:
        self.op, self.args, self.label = op, args, label

    __add__, __radd__ = _operator("+"), _operator("+", True)
    __sub__, __rsub__ = _operator("-"), _operator("-", True)
    __mul__, __rmul__ = _operator("*"), _operator("*", True)
    __truediv__, __rtruediv__ = _operator("/"), _operator("/", True)

    def __neg__(self) -> Node:
        return Node("*", -1, self)

    def __pow__(self, power: int) -> Node:
        if power < 0:
            return Node("/", 1, self**-power)
        return Node("**", self, power)

    def extreme(self, other: Number, largest: bool) -> Any:
        return Node("max" if largest else "min", self, other)

    def left_apart(self, parts: list[Number]) -> None:
        return None

    def written_as(self, parts: list[Number]) -> Any:
        return self


TRUE, FALSE = Node("and"), Node("or")


def all_of(conditions: Iterable[Node]) -> Node:
    kept = list(dict.fromkeys(x for x in conditions if x is not TRUE))
    if len(kept) < 2:
        return kept[0] if kept else TRUE
    return Node("and", *kept)


def any_of(conditions: Iterable[Node]) -> Node:
    listed = list(conditions)
    return listed[0] if len(listed) == 1 else Node("or", *listed)


def negation(condition: Node) -> Node:
    return condition.args[0] if condition.op == "not" else Node("not", condition)


def at_most(a: Any, b: Any) -> Node:
    return Node(">=", b, a)


def nodes(roots: Iterable[Any], known: Container[Node] = ()) -> Iterator[Node]:
    """Each node once, after its arguments. It does not recurse, since a long sum is deep."""
    seen: set[Node] = set()
    stack = [(x, False) for x in reversed([*roots])]
    while stack:
        x, is_ready = stack.pop()
        if is_ready:
            yield x
        elif isinstance(x, Node) and x not in seen and x not in known:
            seen.add(x)
            stack += [(x, True), *((y, False) for y in reversed(x.args))]


def fold(root: Any, apply: Callable[[Node, list[Any]], Any], known: dict[Node, Any]) -> Any:
    """``apply`` gives a node's value from those of its arguments. ``known`` keeps the values."""
    for node in nodes([root], known):
        known[node] = apply(node, [known[x] if isinstance(x, Node) else x for x in node.args])
    return known[root] if isinstance(root, Node) else root


def has(roots: Iterable[Any], *ops: str) -> bool:
    return any(x.op in ops for x in nodes(roots))


def where_defined(root: Node) -> Node:
    """The condition that it divides by no zero. A branch that is not chosen may do so."""

    def apply(node: Node, found: list[Any]) -> Node:
        parts = [x if isinstance(x, Node) else TRUE for x in found]
        if node.op == "choice":
            chosen = node.args[0]
            branches = [all_of([chosen, parts[1]]), all_of([negation(chosen), parts[2]])]
            return all_of([parts[0], any_of(branches)])
        if node.op == "/" and isinstance(node.args[1], Node):
            parts.append(negation(Node("==", node.args[1], 0)))
        return all_of(parts)

    found: Node = fold(root, apply, {})
    return found


class Clause(NamedTuple):
    """If all ``premises`` hold, so does ``claim``. A statement is a list of these."""

    premises: Sequence[Node]
    claim: Node

    def met(self) -> Node:
        """It says something on the table."""
        whole = all_of([*self.premises, self.claim])
        return all_of([where_defined(whole), *self.premises])

    def broken(self) -> Node:
        return all_of([self.met(), negation(self.claim)])

    def kept(self) -> Node:
        if not self.premises:
            return self.claim
        if self.claim is FALSE:
            return negation(all_of(self.premises))
        return Node("implies", all_of(self.premises), self.claim)


def clauses(stated: Node, premises: Sequence[Node] = ()) -> Iterator[Clause]:
    """``Or(Not(a), b)`` has the premise a, as ``Implies(a, b)`` has."""
    denied = [x for x in stated.args if stated.op == "or" and x.op == "not"]
    if stated.op == "and":
        for part in stated.args:
            yield from clauses(part, premises)
    elif stated.op == "implies":
        yield from clauses(stated.args[1], [*premises, stated.args[0]])
    elif denied and len(denied) < len(stated.args):
        rest = [x for x in stated.args if x not in denied]
        claim = rest[0] if len(rest) == 1 else any_of(rest)
        yield from clauses(claim, [*premises, *map(negation, denied)])
    else:
        yield Clause(premises, stated)
