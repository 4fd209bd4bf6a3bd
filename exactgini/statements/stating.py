"""From what a function does to the one formula that is printed and proved.

A division by zero excuses the relation that has it, so the formula gets a hypothesis for each.
Arithmetic with an infinite B_i is not excused: that B_i is finite becomes part of the claim.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from .checking.formula import (
    COMPARISONS,
    FALSE,
    TRUE,
    Node,
    all_of,
    any_of,
    as_node,
    at_most,
    below,
    equal,
    fold,
    implies,
    negation,
    nodes,
    parts,
)
from .checking.second_tables import is_validity
from .tracing.sealed import Untraceable, is_B, where_infinite
from .tracing.tracing import Fork


def _needs(root: Node, own: Callable[[Node], Node]) -> Node:
    """All that ``own`` asks of the nodes that the function computes.

    A branch that is not chosen asks nothing. Nor does the inside of one of the library's
    quantities, but for Mehran's slopes, which it refuses where they divide by zero.
    """

    def apply(node: Node, found: list[Node]) -> Node:
        if node.op == "name" and node.label.quantity != "mehran":
            found = found[1:]
        elif node.op == "choice":
            chosen = node.args[0]
            found = [found[0], implies(chosen, found[1]), implies(negation(chosen), found[2])]
        elif node.op in COMPARISONS:  # the tracer has made it right for a side that is infinite
            found = [x for x, side in zip(found, node.args) if not is_B(side)]
        return all_of(x for condition in [*found, own(node)] for x in parts(condition))

    needed: Node = fold(root, apply, {})
    return needed


def _divides(node: Node) -> Node:
    if node.op != "/" or (node.args[1].op == "number" and node.args[1].label):
        return TRUE
    return negation(equal(node.args[1], 0))


def _is_finite(node: Node) -> Node:
    infinite = where_infinite(node)
    return TRUE if infinite is FALSE else negation(infinite)


def all_finite(x: Node) -> Node:
    """The condition that x computes with no infinite B_i."""
    return _needs(x, _is_finite)


def symbols(roots: Sequence[Node]) -> list[Any]:
    return [x.label for x in nodes(roots) if x.op == "symbol"]


def assumptions(roots: Sequence[Node]) -> Iterator[Node]:
    """The signs that the user's own symbols were declared with."""
    for symbol in symbols(roots):
        x, zero = Node("symbol", label=symbol), as_node(0)
        if symbol.is_nonnegative:
            yield below(zero, x) if symbol.is_positive else at_most(zero, x)
        if symbol.is_nonpositive:
            yield below(x, zero) if symbol.is_negative else at_most(x, zero)


def _either(condition: Node, if_so: Node, if_not: Node) -> Node:
    if if_not is FALSE:
        return all_of([condition, if_so])
    if if_so is FALSE:
        return all_of([negation(condition), if_not])
    return all_of([implies(condition, if_so), implies(negation(condition), if_not)])


class Stating:
    """``is_theorem`` tells whether a formula is proved, so that what always holds is left out.

    ``has_excuses`` says that some tables were excused for a division by zero, and
    ``supposes_validity`` that some were because a second table is not valid on them.
    """

    def __init__(self, is_theorem: Callable[[Node], bool]) -> None:
        self._is_theorem = is_theorem
        self.has_excuses = self.supposes_validity = False

    def _in_doubt(self, needs: Node, context: Node) -> Node:
        return all_of(x for x in parts(needs) if not self._is_theorem(implies(context, x)))

    def excuse(self, x: Node, context: Node) -> Node:
        """The condition that x divides by no zero, as far as the context leaves that open."""
        found = self._in_doubt(_needs(x, _divides), context)
        self.has_excuses |= found is not TRUE
        return found

    def finite(self, x: Node, context: Node) -> Node:
        """The same for the condition that x computes with no infinite B_i."""
        return self._in_doubt(all_finite(x), context)

    def claim(self, tree: Fork | Node, context: Node) -> Node:
        """What a statement says on the tables that meet the context."""
        if isinstance(tree, Node) and tree.op == "and":
            return all_of(self.claim(x, context) for x in tree.args)
        if isinstance(tree, Node) and tree.op == "implies":
            tree = Fork(tree.args[0], tree.args[1], TRUE)
        first = tree.condition if isinstance(tree, Fork) else tree
        excuse = self.excuse(first, context)
        context = all_of([context, excuse])
        said = first
        if isinstance(tree, Fork) and is_validity(first):
            said = implies(first, self.claim(tree.if_so, all_of([context, first])))
            if self._is_theorem(implies(context, first)):
                said = all_of([first, said])
            else:
                self.supposes_validity = True
        elif isinstance(tree, Fork):
            if_so = self.claim(tree.if_so, all_of([context, first]))
            said = _either(
                first, if_so, self.claim(tree.if_not, all_of([context, negation(first)]))
            )
        return implies(excuse, all_of([self.finite(first, context), said]))

    def hypothesis(self, tree: Fork | Node, context: Node = TRUE) -> Node:
        """Which tables meet ``given``. One on which it divides by zero does not."""
        first = tree.condition if isinstance(tree, Fork) else tree
        excuse = self.excuse(first, context)
        if self.finite(first, context) is not TRUE:
            raise Untraceable("it computes with a $B_i$ that may be infinite")
        if isinstance(tree, Node):
            return all_of([excuse, tree])
        ways = []
        for answer, rest in ((first, tree.if_so), (negation(first), tree.if_not)):
            if (asked := self.hypothesis(rest, all_of([context, answer]))) is not FALSE:
                ways.append(all_of([answer, asked]))
        return all_of([excuse, any_of(ways)]) if ways else FALSE


def has_second_tables(claim: Node) -> bool:
    return any(map(is_validity, nodes([claim])))


def claims(whole: Node) -> list[Node]:
    """The parts that are proved one by one. In each, its second tables are supposed valid."""
    if not has_second_tables(whole):
        return parts(whole)
    return list(dict.fromkeys(implies(premise, x) for premise, x in relations(whole)))


def relations(claim: Node, premise: Node = TRUE) -> Iterator[tuple[Node, Node]]:
    """Each relation of a claim, after its premise. ``Or(Not(a), b)`` has the premise a."""
    denied = [x for x in claim.args if claim.op == "or" and x.op == "not"]
    if claim.op == "and" and not is_validity(claim):
        for part in claim.args:
            yield from relations(part, premise)
    elif claim.op == "implies":
        yield from relations(claim.args[1], all_of([premise, claim.args[0]]))
    elif denied and len(denied) < len(claim.args):
        rest = any_of(x for x in claim.args if x not in denied)
        yield from relations(rest, all_of([premise, *map(negation, denied)]))
    else:
        yield premise, claim
