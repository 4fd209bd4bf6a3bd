"""From what a function does to the one formula that is printed and proved.

Wherever the function gives an answer, the formula gives the same one. So a table is left out only
where the function raises an error. Where no formula follows the function, nothing is left out: a
claim then also says that there is no such table, and a hypothesis is not used.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from .checking.formula import (
    FALSE,
    TRUE,
    Node,
    all_of,
    any_of,
    as_node,
    at_most,
    below,
    implies,
    negation,
    nodes,
    parts,
    varying,
)
from .checking.second_tables import is_validity
from .tracing.run import Guard, Untraceable
from .tracing.tracing import Fork, Guarded, Tree
from .values import Values


def symbols(roots: Sequence[Node]) -> list[Any]:
    """The user's own symbols in these formulas."""
    return [x.label for x in nodes(roots) if x.op == "symbol"]


def formulas_in(tree: Tree) -> list[Node]:
    """All conditions and ends of a tree."""
    if isinstance(tree, Fork):
        return [tree.condition, *formulas_in(tree.if_so), *formulas_in(tree.if_not)]
    if isinstance(tree, Guarded):
        return [tree.guard.condition, *formulas_in(tree.rest)]
    return [tree]


def assumptions(roots: Sequence[Node]) -> Iterator[Node]:
    """The signs that the user's own symbols were declared with."""
    for symbol in symbols(roots):
        x, zero = Node("symbol", label=symbol), as_node(0)
        if symbol.is_nonnegative:
            yield below(zero, x) if symbol.is_positive else at_most(zero, x)
        if symbol.is_nonpositive:
            yield below(x, zero) if symbol.is_negative else at_most(x, zero)


def failed_guard(tree: Tree, values: Values) -> Guard | None:
    """The guard at which one table stops on its way through a tree, if there is one."""
    while not isinstance(tree, Node):
        if isinstance(tree, Fork):
            tree = tree.if_so if values.holds(tree.condition) else tree.if_not
        elif values.holds(tree.guard.condition):
            tree = tree.rest
        else:
            return tree.guard
    return None


def _settled(condition: Node) -> Node:
    """The condition, or TRUE or FALSE if it is the same on every table."""
    if varying([condition]):
        return condition
    return TRUE if Values.of_numbers().holds(condition) else FALSE


def _either(condition: Node, if_so: Node, if_not: Node) -> Node:
    """The claim that is one formula where the condition holds, and another elsewhere."""
    if if_so is if_not:
        return if_so
    if if_not is FALSE:
        return all_of([condition, if_so])
    if if_so is FALSE:
        return all_of([negation(condition), if_not])
    return all_of([implies(condition, if_so), implies(negation(condition), if_not)])


def premise_of(claim: Node) -> Node:
    """The condition under which a claim says anything."""
    premises = [premise for premise, _ in relations(claim)]
    return any_of(premises) if premises and TRUE not in premises else TRUE


class Stating:
    """Turns trees into formulas, and keeps the reasons for which tables are ``left_out``.

    ``is_theorem`` tells whether a formula is proved, so that what always holds is not supposed.
    """

    def __init__(self, is_theorem: Callable[[Node], bool]) -> None:
        self._is_theorem = is_theorem
        self.left_out: list[str] = []

    def _in_doubt(self, guard: Guard, context: Node) -> Node:
        """The part of a guard's condition that the context leaves open."""
        whole = guard.condition
        listed = [whole] if is_validity(whole) else parts(whole)
        found = all_of(x for x in listed if not self._is_theorem(implies(context, x)))
        if found is not TRUE and guard.raises and guard.reason not in self.left_out:
            self.left_out.append(guard.reason)
        return found

    def claim(self, tree: Tree, context: Node) -> Node:
        """What a statement says on the tables that meet the context."""
        if isinstance(tree, Node):
            return tree
        if isinstance(tree, Fork):
            if_so = self.claim(tree.if_so, all_of([context, tree.condition]))
            if_not = self.claim(tree.if_not, all_of([context, negation(tree.condition)]))
            return _either(tree.condition, _settled(if_so), _settled(if_not))
        guard = tree.guard
        rest = self.claim(tree.rest, all_of([context, guard.condition]))
        if not guard.raises:
            return all_of([self._in_doubt(guard, context), rest])
        if is_validity(guard.condition):  # the facts on a second table need it, proved or not
            is_proved = self._in_doubt(guard, context) is TRUE
            return all_of([guard.condition if is_proved else TRUE, implies(guard.condition, rest)])
        premise = premise_of(rest)
        divisors = {x.args[1] for x in nodes([premise]) if x.op == "/"}
        if premise is not TRUE and divisors.isdisjoint(_tested_values(guard.condition)):
            context = all_of([context, premise])  # the user's own premise may rule the error out
        return implies(self._in_doubt(guard, context), rest)

    def hypothesis(self, tree: Tree, context: Node = TRUE) -> Node:
        """Which tables meet ``given``, or ``Untraceable``."""
        if isinstance(tree, Node):
            return tree
        if isinstance(tree, Fork):
            answers = tree.condition, negation(tree.condition)
            ways = [
                _settled(self.hypothesis(rest, all_of([context, answer])))
                for answer, rest in zip(answers, (tree.if_so, tree.if_not))
            ]
            if ways[0] is ways[1]:
                return ways[0]
            return any_of(all_of([a, x]) for a, x in zip(answers, ways) if x is not FALSE)
        guard = tree.guard
        doubt = self._in_doubt(guard, context)
        if doubt is not TRUE and not guard.raises:
            raise Untraceable(guard.reason)
        if guard.condition is FALSE:
            return FALSE
        rest = self.hypothesis(tree.rest, all_of([context, guard.condition]))
        return all_of([guard.condition if is_validity(guard.condition) else doubt, rest])

    def quantity(self, tree: Tree, context: Node) -> tuple[Node, Node]:
        """The formula of a quantity, and the condition under which it has a value."""
        return _choices(tree) or as_node(0), self.hypothesis(_without_ends(tree), context)


def _tested_values(condition: Node) -> set[Node]:
    return {x.args[0] for x in nodes([condition]) if x.op == "=="}


def _without_ends(tree: Tree) -> Tree:
    if isinstance(tree, Fork):
        return Fork(tree.condition, _without_ends(tree.if_so), _without_ends(tree.if_not))
    return Guarded(tree.guard, _without_ends(tree.rest)) if isinstance(tree, Guarded) else TRUE


def _choices(tree: Tree) -> Node | None:
    """The ends of a tree as one formula, or None if no table gets to an end."""
    if isinstance(tree, Guarded):
        return None if tree.guard.condition is FALSE else _choices(tree.rest)
    if isinstance(tree, Node):
        return tree
    if_so, if_not = _choices(tree.if_so), _choices(tree.if_not)
    if if_so is None or if_not is None or if_so is if_not:
        return if_so or if_not
    return Node("choice", tree.condition, if_so, if_not)


def claims(whole: Node, premise: Node = TRUE) -> list[Node]:
    """The parts of a claim that are proved one by one, each after its own premises."""
    if whole.op == "and" and not is_validity(whole):
        return list(dict.fromkeys(x for part in whole.args for x in claims(part, premise)))
    if whole.op == "implies":
        return claims(whole.args[1], all_of([premise, whole.args[0]]))
    return [implies(premise, whole)]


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
