"""This module writes a theorem for every number of groups in Coq, with a proof in the checker's
steps.
"""

from collections.abc import Iterator, Sequence

from ...statements.checking.formula import Node, at_most
from ...statements.every_k import printing
from ...statements.every_k.checker import Case, Certificate, GeneralTheorem, Signed, Way, unknowns
from ...statements.every_k.formula import CURRENT, GL, Index, as_index
from ...statements.every_k.linear import GL_BY_MEANS, UNIT, Linear, Part, linear
from ...statements.every_k.places import Margins, Place, places
from .certificates import signed
from .results import comment
from .terms import CoqTerms, Term, call, number, wrapped

_KINDS = {"1": "Ones", "L": "Heights", "β": "Means"}
_WHOLE = {"n": "INR n", "i": "INR i", "GL": "GL t", "GU": "GU t", "max_h": "max_h t"}
_FIELDS = "cbn [what from to weights column]"


def _after(steps: int, start: str) -> str:
    """Return the Coq natural number that is ``steps`` after ``start``, or before it if negative."""
    for _ in range(abs(steps)):
        start = f"({'S' if steps > 0 else 'pred'} {start})"
    return start


def _index(index: Index) -> str:
    return _after(index.offset, index.base) if index.base else f"{index.offset}%nat"


def _index_at(place: Place, index: Index) -> str:
    """Return an index at a place as a Coq natural number.

    The index i of a middle group counts on from the Coq variable x, and a large n from y.
    """
    base, offset = place.resolved(index)
    if not base:
        return f"{offset}%nat"
    if base == "i":
        return _after(place.margins.low + offset, "x")
    return _after(place.margins.many + offset, "y")


class _Terms(CoqTerms):
    """This class writes formulas about a table with any number n of groups as Coq terms."""

    def _apply(self, node: Node, args: list[Term]) -> Term:
        if node.op == "whole":
            return call(_WHOLE[node.label])
        if node.op == "at":
            name, index = node.label
            return call(f"{name.replace('β', 'beta')} t {_index(index).removesuffix('%nat')}")
        if node.op == "sum":
            return call(f"sum_from {self.range_of(node.label[1:], node.label.body)}")
        if node.args and (index := as_index(node)) and index.base:
            start, steps = call(_WHOLE[index.base]), call(str(abs(index.offset)))
            sign = Node("+" if index.offset > 0 else "-")
            return super()._apply(sign, [start, steps]) if index.offset else start
        return super()._apply(node, args)

    def range_of(self, ends: Sequence[Index], formula: Node) -> str:
        first, last = (_index(x).removesuffix("%nat") for x in ends)
        return f"{first} {last} (fun i => {self(formula)})"


def theorem(name: str, one: GeneralTheorem) -> str:
    """Return the Coq text of a theorem for every number of groups, with its proof."""
    premises, names = ["let n := S (k t) in"], ["n"]
    if one.is_equal:
        premises, names = ["equal_sizes t ->", *premises], ["Sizes", *names]
    if one.least > 1:
        premises.append(f"({one.least} <= n)%nat ->")
        names.append("Least")
    lines = [wrapped(comment(f"The claim: {printing.wording(one).formula}."), "")]
    lines.append(f"Theorem {name} : forall t, papers t -> {' '.join(premises)}")
    lines += [wrapped(f"{_Terms({})(Node('and', *one.claims))}.", "  "), "Proof."]
    lines.append(f"  intros t P {' '.join(names)}.")
    lines.append("  assert (N : S (k t) = n) by reflexivity; clearbody n.")
    for i, (excess, certificate) in enumerate(zip(one.excesses, one.certificates), 1):
        lines += [wrapped(f"assert (C{i} : 0 <= {_Terms({})(excess)}).", "  "), "  {"]
        lines += [
            *(wrapped(x, "    ") for x in _Script(one, linear(excess)).lines(certificate)),
            "  }",
        ]
    return "\n".join([*lines, "  repeat split; lra.", "Qed."])


def _cases(options: Sequence[str]) -> str:
    """Return the Coq step that splits a proof into the given cases, which concern only indices."""
    pattern = "Here"
    for _ in options[1:]:
        pattern = f"[Here|{pattern}]"
    either = " \\/ ".join(f"({x})" for x in options)
    return f"assert ({either})%nat as {pattern} by lia."


class _Script:
    """This class writes the Coq proof that one formula is not negative, for every number
    of groups.
    """

    def __init__(self, one: GeneralTheorem, form: Linear) -> None:
        self._one, self._form, self._terms = one, form, _Terms({})
        every = (self._term(*x) for _, _, own in form.summands for x in own)
        self._listed = f"[{'; '.join(every)}]"

    def _term(self, kind: str, part: Part) -> str:
        return f"Term {_KINDS[kind]} {self._terms.range_of(part[:2], part.formula)}"

    def lines(self, certificate: Certificate) -> Iterator[str]:
        """Yield the script: write the claim as terms, and then go through the numbers of groups."""
        for i, summand in enumerate(self._form.summands):
            yield from self._as_terms(f"U{i}", *summand)
        width, (margins, cases) = self._terms.argument(self._form.width), certificate
        yield (
            f"enough (0 <= total t {self._listed} + {width} * Delta_star t) by "
            "(cbn [total] in *; unfold GU, Rdiv in *; lra)."
        )
        yield f"clear {' '.join(f'U{i}' for i in range(len(self._form.summands)))}."
        yield _cases([f"n = {x.n}" if x.n else f"{margins.many} <= n" for x in cases])
        for case in cases:
            yield from ["{", *self._case(case, margins), "}"]

    def _as_terms(
        self, name: str, factor: Node, x: Node, terms: list[tuple[str, Part]]
    ) -> Iterator[str]:
        """Yield the Coq steps that write ``factor`` times ``x`` as the sum of its ``terms``."""
        values = " + ".join(f"value t ({self._term(*own)})" for own in terms)
        yield f"assert ({name} : {self._terms(Node('*', factor, x))} = {values})."
        if x is UNIT or x.op == "at":
            top = ", (last_height t P n N)" if x is UNIT else ""
            yield f"{{ unfold value; {_FIELDS}; rewrite sum_from_one{top}; ring. }}"
            return
        _, first, last = GL_BY_MEANS if x is GL else x.label
        length = f"(S {_index(last)} - {_index(first)})%nat"
        others = dict.fromkeys(f"(S {_index(y.last)} - {_index(y.first)})%nat" for _, y in terms)
        steps = ["rewrite (GL_by_means t P n N)"] if x is GL else []
        steps.append(f"unfold value, sum_from; {_FIELDS}")
        steps += [f"replace {y} with {length} by lia" for y in others if y != length]
        yield f"{{ {'; '.join(steps)}; term_by_term. }}"

    def _case(self, case: Case, margins: Margins) -> Iterator[str]:
        """Yield the Coq proof for one number of groups, or for all large numbers."""
        tails = []
        for parts in case.tails:
            own = (f"part {self._terms.range_of(x[:2], x.formula)} j" for x in parts)
            tails.append(f"(fun j => {' + '.join(['0', *own])})")
        given = f"{' '.join(tails)} {str(case.is_above).lower()}"
        yield f"apply (every_k t P n N _ _ {given}); [cbn [in_table what from to]; lia|]."
        if case.n:
            yield "rewrite Here in *; clear Here."
        else:
            start = f"exists y, n = {_after(margins.many, 'y')}"
            yield f"assert ({start}) as [y Count] by (exists (n - {margins.many})%nat; lia)."
            yield "rewrite Count in *; clear Here Count; pose proof (pos_INR y)."
        covered = places(margins, case.n)
        general = f"{margins.low} <= i <= {_after(margins.low, 'y')}"
        yield "intros i Hi."
        yield _cases(
            [general if x.i == CURRENT else f"i = {_index_at(x, CURRENT)}" for x in covered]
        )
        for place, (way, signs) in zip(covered, case.at_places):
            yield from ["{", *self._place(place, case.is_above, way, signs), "}"]

    def _place(
        self, place: Place, is_above: bool, way: Way, signs: Sequence[Signed]
    ) -> Iterator[str]:
        """Yield the Coq proof of each condition at one place (one position of a group)."""
        if place.i == CURRENT:
            low = place.margins.low
            start = f"exists x, i = {_after(low, 'x')}"
            yield f"assert ({start}) as [x ->] by (exists (i - {low})%nat; lia)."
            yield "pose proof (pos_INR x); at_this_place."
        else:
            yield "subst i; at_this_place."
        reach = (
            f"by_{way} _ _ _ _"
            if isinstance(way, str)
            else f"by_share _ _ _ ({number(way)[0]}) ltac:(lra) _ _"
        )
        last = f"(conj _ ({reach}))" if is_above else "_"
        yield f"refine (conj (conj _ (conj _ _)) (conj _ {last}))."
        sizes = "for_equal_sizes t N Sizes" if self._one.is_equal else "for_any_sizes t P N"
        for top, bottom, _ in signs:
            known = {at_most(0, x): _unknown(place, *x.label) for x in unknowns([top, bottom])}
            proofs = " ".join(signed(x, known, self._terms) for x in (top, bottom))
            yield f"{{ refine (by_signs {proofs} _ _); [discriminate|{sizes}]. }}"


def _unknown(place: Place, kind: str, low: Index, high: Index) -> str:
    """Return the Coq proof that one of a certificate's unknowns is not negative."""
    if kind == "max_h":
        return f"(below_max_h t _ N {_index_at(place, high)} ltac:(lia))"
    lemma = "counts_rise" if kind == "count" else "ranks_rise t P _ N"
    return f"({lemma} {_index_at(place, low)} {_index_at(place, high)} ltac:(lia))"
