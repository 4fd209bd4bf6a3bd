"""This module states a Coq theorem with short names, such as ``condition t`` and ``papers t2``.

The checker has the conditions that those names stand for written out in full.
"""

from collections.abc import Iterator, Mapping
from typing import Any

from ...statements.checking.checker import Theorem
from ...statements.checking.formula import LOGIC, Node, all_of, implies, nodes, parts
from ...statements.checking.second_tables import Knowing, is_validity
from ...statements.printing.claims import premises_and_end, tidied
from .terms import CoqTerms


class PlainStatement:
    """This class holds a theorem's readable Coq statement, and derives it from the proved claims
    C1, C2, ….
    """

    def __init__(self, one: Theorem, names: Mapping[Any, str]) -> None:
        self._one, self._in_full = one, CoqTerms(names)
        named = (x for x in nodes([one.formula]) if x.op == "name")
        self._tables = {
            x.label.table.condition: x.label.table for x in named if x.label.quantity == "B"
        }
        self._proofs: dict[Node, tuple[Node, str]] = {}
        """Maps each named condition to its short form, and a proof that the two agree."""
        self._hypothesis = self._named(one.hypothesis)
        self._claims = list(map(self._named, tidied(one.claims)))
        calls = {x: x.label for x, _ in self._proofs.values() if x.op == "symbol"}
        self._terms = CoqTerms({**names, **calls})
        self.text = self._terms(implies(self._hypothesis, Node("and", *self._claims)))

    def _named(self, x: Node) -> Node:
        """Return a condition in which each part that has a short name is replaced by the name."""
        if is_validity(x) or x in self._tables:
            self._proofs[x] = self._name(x)
            return self._proofs[x][0]
        return Node(x.op, *map(self._named, x.args), label=x.label) if x.op in LOGIC else x

    def _name(self, x: Node) -> tuple[Node, str]:
        if x in self._tables:
            t, k = self._in_full.table(self._tables[x]), self._tables[x].k
            proof = f"rewrite (condition_in_full {t} {k} eq_refl); clear; cbn [each_from]; "
            return Node("symbol", label=f"condition {t}"), proof + "split; intros; regrouped"
        if isinstance(x.label, Knowing):
            return all_of(parts(x)), "clear; tauto"
        t, name = self._in_full.table(x.label), "papers" if x is x.label.valid else "ranked"
        proof = f"exact ({name}_in_full (k {t}) (h {t}) (beta {t}))"
        return Node("symbol", label=f"{name} {t}"), proof

    def steps(self) -> Iterator[str]:
        """Yield the Coq steps that restate each claim C1, C2, … in place with short names."""
        if not self._proofs:
            return
        for i, (x, (short, proof)) in enumerate(self._proofs.items(), 1):
            yield f"assert (N{i} : ({self._terms(short)}) <-> ({self._in_full(x)})) by ({proof})."
        ends = [premises_and_end(x)[1] for x in self._one.claims]
        valid = [f"C{i}" for i, x in enumerate(ends, 1) if is_validity(x)]
        same = [f"N{i}" for i in range(1, len(self._proofs) + 1)]
        long = [x for x, (short, _) in self._proofs.items() if short.op == "symbol"]
        texts = sorted(map(self._in_full, long), key=len, reverse=True)
        as_atoms = "".join(f"generalize ({x}); " for x in texts)
        for i, claim in enumerate(self._claims, 1):
            given = " ".join(dict.fromkeys([f"C{i}", *valid, *same]))
            stated = self._terms(implies(self._hypothesis, claim))
            yield f"assert (D{i} : {stated}) by (generalize {given}; clear; {as_atoms}tauto)."
        for i in range(1, len(self._claims) + 1):
            yield f"clear C{i}; rename D{i} into C{i}."
