"""This module turns the record of what a user's function does into one formula to print and prove.

Wherever the function gives an answer, the formula gives the same one. So a table is left out only
where the function raises an error. Tables on which no formula can describe the function are not
left out: a claim then also says that there is no such table, and a hypothesis is not used.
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
    """Return the user's own sympy symbols that occur in the formulas."""
    return [x.label for x in nodes(roots) if x.op == "symbol"]


def formulas_in(tree: Tree) -> list[Node]:
    """Return all conditions and all results in the tree of a traced function."""
    if isinstance(tree, Fork):
        return [tree.condition, *formulas_in(tree.if_so), *formulas_in(tree.if_not)]
    if isinstance(tree, Guarded):
        return [tree.guard.condition, *formulas_in(tree.rest)]
    return [tree]


def assumptions(roots: Sequence[Node]) -> Iterator[Node]:
    """Yield the conditions on signs with which the user's own symbols were declared."""
    for symbol in symbols(roots):
        x, zero = Node("symbol", label=symbol), as_node(0)
        if symbol.is_nonnegative:
            yield below(zero, x) if symbol.is_positive else at_most(zero, x)
        if symbol.is_nonpositive:
            yield below(x, zero) if symbol.is_negative else at_most(x, zero)


def failed_guard(tree: Tree, values: Values) -> Guard | None:
    """Follow one table through a traced function's tree; return the guard it fails, or None."""
    while not isinstance(tree, Node):
        if isinstance(tree, Fork):
            tree = tree.if_so if values.holds(tree.condition) else tree.if_not
        elif values.holds(tree.guard.condition):
            tree = tree.rest
        else:
            return tree.guard
    return None


def _settled(condition: Node) -> Node:
    """Return TRUE or FALSE for a condition on constants alone, and else the condition itself."""
    if varying([condition]):
        return condition
    return TRUE if Values.of_numbers().holds(condition) else FALSE


def _either(condition: Node, if_so: Node, if_not: Node) -> Node:
    """Return the claim that is ``if_so`` where the condition holds, and ``if_not`` elsewhere."""
    if if_so is if_not:
        return if_so
    if if_not is FALSE:
        return all_of([condition, if_so])
    if if_so is FALSE:
        return all_of([negation(condition), if_not])
    return all_of([implies(condition, if_so), implies(negation(condition), if_not)])


def premise_of(claim: Node) -> Node:
    """Return the condition under which a claim says anything, that is, some premise holds."""
    premises = [premise for premise, _ in relations(claim)]
    return any_of(premises) if premises and TRUE not in premises else TRUE


class Stating:
    """This class turns the trees of traced functions into formulas.

    ``left_out`` collects the reasons for which tables are left out. ``is_theorem`` tells whether a
    formula is proved, so that what always holds is not made a premise.
    """

    def __init__(self, is_theorem: Callable[[Node], bool]) -> None:
        self._is_theorem = is_theorem
        self.left_out: list[str] = []

    def _in_doubt(self, guard: Guard, context: Node) -> Node:
        """Return the part of a guard's condition that is not proved from ``context``.

        If such a part is left and its failure raises an error, add the reason to ``left_out``.
        """
        whole = guard.condition
        listed = [whole] if is_validity(whole) else parts(whole)
        found = all_of(x for x in listed if not self._is_theorem(implies(context, x)))
        if found is not TRUE and guard.raises and guard.reason not in self.left_out:
            self.left_out.append(guard.reason)
        return found

    def claim(self, tree: Tree, context: Node) -> Node:
        """Return what a traced statement asserts on the tables that meet ``context``."""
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
        """Return the condition that a table meets a traced hypothesis, or raise ``Untraceable``."""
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
        """Return the formula of a traced quantity, and the condition under which it has a value."""
        return _choices(tree) or as_node(0), self.hypothesis(_without_ends(tree), context)


def _tested_values(condition: Node) -> set[Node]:
    return {x.args[0] for x in nodes([condition]) if x.op == "=="}


def _without_ends(tree: Tree) -> Tree:
    if isinstance(tree, Fork):
        return Fork(tree.condition, _without_ends(tree.if_so), _without_ends(tree.if_not))
    return Guarded(tree.guard, _without_ends(tree.rest)) if isinstance(tree, Guarded) else TRUE


def _choices(tree: Tree) -> Node | None:
    """Return the results of a tree's branches as one formula, or None if no table reaches one."""
    if isinstance(tree, Guarded):
        return None if tree.guard.condition is FALSE else _choices(tree.rest)
    if isinstance(tree, Node):
        return tree
    if_so, if_not = _choices(tree.if_so), _choices(tree.if_not)
    if if_so is None or if_not is None or if_so is if_not:
        return if_so or if_not
    return Node("choice", tree.condition, if_so, if_not)


def claims(whole: Node, premise: Node = TRUE) -> list[Node]:
    """Split a claim into the parts that are proved one by one, each with its own premises."""
    if whole.op == "and" and not is_validity(whole):
        return list(dict.fromkeys(x for part in whole.args for x in claims(part, premise)))
    if whole.op == "implies":
        return claims(whole.args[1], all_of([premise, whole.args[0]]))
    return [implies(premise, whole)]


def relations(claim: Node, premise: Node = TRUE) -> Iterator[tuple[Node, Node]]:
    """Yield a pair of a premise and a relation for each relation of a claim.

    ``Or(Not(a), b)`` counts as the relation b with the premise a.
    """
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
