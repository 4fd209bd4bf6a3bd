"""This module represents formulas about a table as graphs of operations. As in Coq, x / 0 is 0."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Iterator
from threading import Lock
from typing import Any
from weakref import WeakValueDictionary

from ...arithmetic import ONE, Number
from ...arithmetic.working import Symbolic

COMPARISONS = (">=", ">", "==")
LOGIC = ("and", "or", "not", "implies")
GREATER_FIRST = "the greater side was written first"

_MADE: WeakValueDictionary[object, Node] = WeakValueDictionary()
_MAKING = Lock()


def _operator(op: str, is_reflected: bool = False) -> Callable[[Node, Any], Any]:
    return lambda a, b: Node(op, b, a) if is_reflected else Node(op, a, b)


class Node(Symbolic):
    """This class holds a formula, as an operation on other nodes. Formulas written alike are one
    object.

    ``op`` is one of ``COMPARISONS`` or ``LOGIC``, or:

    - "number": the rational ``label``;
    - "size", "mean", "slope", "split": that of the group or boundary number ``label``;
    - "symbol": any real number;
    - "+", "-", "*", "/", "max", "min", "abs", and "**" with the exponent ``label``;
    - "choice" of (condition, if so, if not);
    - "width" of (all sizes, all means): Δ* of the table ``label``;
    - "name": its first argument, shown as ``label``; the others say what it was computed from;
    - "known", in certificates only: the left side of a comparison, less its right side.

    Two labels keep how the user wrote a comparison, and change no meaning: ``GREATER_FIRST``, and
    on an "or" of one option, the comparison that this option stands for.
    """

    op: str
    args: tuple[Node, ...]
    label: Any

    def __new__(cls, op: str, *given: Any, label: Any = None) -> Node:
        args = tuple(map(as_node, given))
        with _MAKING:
            node = _MADE.get((op, args, label))
            if node is None:
                node = _MADE[op, args, label] = super().__new__(cls)
                node.op, node.args, node.label = op, args, label
        return node

    def __reduce__(self) -> tuple[object, ...]:
        listed = {x: i for i, x in enumerate(nodes([self]))}
        return _rebuilt, ([(x.op, [listed[y] for y in x.args], x.label) for x in listed],)

    __add__, __radd__ = _operator("+"), _operator("+", True)
    __sub__, __rsub__ = _operator("-"), _operator("-", True)
    __mul__, __rmul__ = _operator("*"), _operator("*", True)
    __truediv__, __rtruediv__ = _operator("/"), _operator("/", True)

    def __neg__(self) -> Node:
        return Node("-", 0, self)

    def __pow__(self, power: int) -> Node:
        if power < 0:
            return Node("/", 1, self**-power)
        return Node("**", self, label=power)

    def extreme(self, other: Number, largest: bool) -> Any:
        return Node("max" if largest else "min", self, other)

    def left_apart(self, parts: list[Number]) -> None:
        return None

    def written_as(self, parts: list[Number]) -> Any:
        return self


def as_node(x: Any) -> Node:
    return x if isinstance(x, Node) else Node("number", label=ONE * x)


def _rebuilt(listed: list[tuple[str, list[int], Any]]) -> Node:
    """Rebuild a pickled formula from the list of its nodes, of which the last is the root.

    Each entry names its arguments by their positions in the list.
    """
    made: list[Node] = []
    for op, places, label in listed:
        made.append(Node(op, *(made[i] for i in places), label=label))
    return made[-1]


TRUE, FALSE = Node("and"), Node("or")


def all_of(conditions: Iterable[Node]) -> Node:
    kept = list(dict.fromkeys(x for x in conditions if x is not TRUE))
    return kept[0] if len(kept) == 1 else Node("and", *kept)


def any_of(conditions: Iterable[Node]) -> Node:
    kept = list(dict.fromkeys(x for x in conditions if x is not FALSE))
    return kept[0] if len(kept) == 1 else Node("or", *kept)


def negation(condition: Node) -> Node:
    return condition.args[0] if condition.op == "not" else Node("not", condition)


def implies(premise: Node, claim: Node) -> Node:
    return claim if premise is TRUE or claim is TRUE else Node("implies", premise, claim)


def at_most(a: Any, b: Any) -> Node:
    return Node(">=", b, a)


def below(a: Any, b: Any) -> Node:
    return Node(">", b, a)


def equal(a: Any, b: Any) -> Node:
    return Node("==", a, b)


def is_rewritten(x: Node) -> bool:
    """Tell whether a node is the rewritten form of a comparison that the user wrote.

    A comparison is rewritten if it has a square root or may have an infinite side.
    """
    return x.op == "or" and x.label is not None and len(x.args) == 1


def normal(condition: Node, is_denied: bool = False) -> Node:
    """Return a condition written with "and", "or" and comparisons alone.

    With ``is_denied``, return the negation of the condition, written in that way.
    """
    op, args = condition.op, condition.args
    if op == "not":
        return normal(args[0], not is_denied)
    if is_rewritten(condition):
        return normal(args[0], is_denied)
    if op == "implies":
        return normal(Node("or", Node("not", args[0]), args[1]), is_denied)
    if op in ("and", "or"):
        if is_denied:
            op = "or" if op == "and" else "and"
        return Node(op, *(normal(x, is_denied) for x in args))
    if not is_denied:
        return Node(op, *args)
    a, b = args
    if op == "==":
        return Node("or", below(a, b), below(b, a))
    return below(a, b) if op == ">=" else at_most(a, b)


def parts(condition: Node) -> list[Node]:
    """Return the conditions that an "and" joins, at any depth, or else the condition itself."""
    if condition.op != "and":
        return [condition]
    return [x for part in condition.args for x in parts(part)]


def nodes(roots: Iterable[Node], known: Container[Node] = ()) -> Iterator[Node]:
    """Yield each node of the formulas once, after its arguments, skipping ``known`` nodes.

    The walk does not recurse, since a long sum is a deep graph.
    """
    seen: set[Node] = set()
    stack = [(x, False) for x in reversed([*roots])]
    while stack:
        x, is_ready = stack.pop()
        if is_ready:
            yield x
        elif x not in seen and x not in known:
            seen.add(x)
            stack += [(x, True), *((y, False) for y in reversed(x.args))]


def fold(root: Node, apply: Callable[[Node, list[Any]], Any], known: dict[Node, Any]) -> Any:
    """Compute a value for the formula ``root``, from the leaves upwards.

    ``apply`` gives the value of a node from the values of the node's arguments. ``known`` keeps the
    values for later calls.
    """
    if root not in known:
        for node in nodes([root], known):
            known[node] = apply(node, [known[x] for x in node.args])
    return known[root]


def known_in(ending: Node) -> list[Node]:
    """Return the known comparisons that are used in the formula that ends a case."""
    return [x.args[0] for x in nodes([ending]) if x.op == "known"]


def has(roots: Iterable[Node], *ops: str) -> bool:
    return any(x.op in ops for x in nodes(roots))


def varying(roots: Iterable[Node]) -> set[Node]:
    """Return the nodes of the formulas that are more than arithmetic on constant numbers."""
    found: set[Node] = set()
    for x in nodes(roots):
        is_leaf = not x.args and x.op != "number"
        if is_leaf or x.op == "choice" or not found.isdisjoint(x.args):
            found.add(x)
    return found
